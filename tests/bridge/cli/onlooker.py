"""A person who runs `selftest` beside a virtual strip, and answers only from its light."""

import re
import subprocess
import sys
from itertools import groupby

import numpy as np

from pixelbridge.simulator import virtual_strip
from tests.support.spi_shim import SPI0

_COLORS = ("red", "green", "blue", "white")
# Frames are told by their order here, so the patterns need not pause between them.
_HURRIED = """
import sys
from pixelbridge.cli import main, selftest
selftest.sleep = lambda seconds: None
sys.exit(main())
"""


class Bench:
    """A strip on a device. `flaw(light)` is what its wiring makes of the chips' light."""

    def __init__(self, shim, part, length, *, order=None, device=SPI0, flaw=None, skip=0):
        self.chips = virtual_strip(part, length, color_order=order, on_latch=self._film_it)
        self.most_ma = 0
        self._reader = shim.reader(device)
        self._flaw = flaw or (lambda light: light)
        self._skip = skip
        self._film = []

    def hear(self, write):
        self.chips.feed(write.data, write.clock_hz, **write.wire_faults)

    def watch(self):
        """Each picture since the last look, in milliamps a die."""
        for write in self._reader.read():
            self.hear(write)
        film, self._film = self._film, []
        return film

    def glance(self):
        return self._flaw(self.chips.die_ma)[self._skip :]

    def _film_it(self, chips):
        self._film.append(self.glance())
        self.most_ma = max(self.most_ma, chips.current_ma)


def run_selftest(shim, config, *benches, light="shelf", says=None):
    """Returns the exit status, and all that was said. `says` overrules the eye, by question."""
    command = [sys.executable, "-c", _HURRIED, "selftest", light, "--config", config]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, env=shim.environment, text=True, **pipes) as process:
        told, seen = "", None
        while letter := process.stdout.read(1):
            told += letter
            assert len(told) < 20_000
            if not told.endswith(("): ", "watch: ")):
                continue
            question = told.splitlines()[-1]
            number = int([1, *re.findall(r"look at the LEDs on output (\d)", told)][-1])
            film = benches[number - 1].watch()
            if question.startswith("Press Enter"):
                answer = ""
            elif question.startswith(("Which is it", "What is it")):
                answer = seen
            else:
                overruled = (word for key, word in (says or {}).items() if key in question)
                seen = next(overruled, None) or _look(question, benches[number - 1], film)
                answer = "yes" if seen == "yes" else "no"
            print(answer[:1], file=process.stdin, flush=True)
    for bench in benches:
        bench.watch()
    return process.returncode, told


def _look(question, bench, film):
    """Returns "yes", or the word for what is wrong."""
    light = bench.glance()
    if not np.array_equal(light, bench.glance()):
        return "flicker"
    pixels = [_color(pixel) for pixel in light]
    if match := re.search(r"just the first (\d*)", question):
        return _start(pixels, int(match[1] or 1))
    if match := re.search(r"Is the colour (\w+)", question):
        return "yes" if pixels[0] == match[1] else pixels[0]
    if "very last pixel" in question:
        return _far_end(pixels)
    if "steady white" in question:
        return _whiteness(light)
    for words, judge in (("three steps", _steps), ("fade", _fade), ("go dark", _nap)):
        if words in question:
            return judge(film)
    raise AssertionError(f"An unknown question: {question}")


def _color(pixel):
    """A die that is a hundred times fainter than another goes unseen."""
    lit = np.flatnonzero(pixel > pixel.max() / 100)
    return _COLORS[lit[0]] if len(lit) == 1 else "other" if len(lit) else "nothing"


def _start(pixels, count):
    lit = [color for color in pixels if color != "nothing"]
    if not lit:
        return "nothing"
    if pixels == ["other"] * len(pixels):
        return "white"
    if len(set(lit)) > 1 or "other" in lit:
        return "mixed"
    return "less" if len(lit) < count else "extra" if len(lit) > count else "yes"


def _far_end(pixels):
    if "blue" in pixels:
        return "yes" if pixels[-1] == "blue" else "earlier"
    return "red" if pixels[-1] == "red" else "stops"


def _whiteness(light):
    lit = light[light.any(axis=1), :3]
    tinted = lit.min(axis=1) < 0.8 * lit.max(axis=1)
    return "yes" if not tinted.any() else "yellow" if tinted[-3:].all() else "single"


def _levels(film):
    """The first pixel's brightness, each time that it changes."""
    return [level for level, _ in groupby(round(float(light[0].sum()), 6) for light in film)]


def _steps(film):
    if any(light[4:].any() for light in film):
        return "extra"
    *_, dim, middle, bright, _dark = [0, 0, *_levels(film)]
    return "yes" if 0 < 1.5 * dim < middle < bright / 1.5 else "none"


def _fade(film):
    levels = _levels(film)
    top = int(np.argmax(levels))
    rise, fall = levels[: top + 1], levels[top:]
    if rise != sorted(rise) or fall != sorted(fall, reverse=True) or rise[0] or fall[-1]:
        return "flicker"
    return "yes" if len(rise) > 8 else "steps"


def _nap(film):
    levels = _levels(film)
    before, *pause, after = levels[int(np.flatnonzero(levels)[0]) :]
    if not after:
        return "none"
    return "lit" if any(pause) else "yes" if after == before else "changed"
