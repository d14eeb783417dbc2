"""What is odd in a map or a gap file, though it can be shown."""

from collections.abc import Iterable, Iterator

import numpy as np

from pixelbridge.config.arrangement import MapFile, MatrixConfig
from pixelbridge.config.model import StripConfig
from pixelbridge.layout.wirings import named_leds
from pixelbridge.wording import listed

_MOST_NAMED = 5
# More LEDs than this hide in no bend.
_LONGEST_JUMP = 100


def layout_warnings(strip: StripConfig) -> list[str]:
    sentences = []
    if strip.map:
        sentences += [f"{strip.map.path} {flaw}" for flaw in _in_map(strip, strip.map)]
    if strip.matrix and (gaps := strip.matrix.gaps):
        sentences += [f"{gaps.path} {flaw}" for flaw in _in_gaps(strip, gaps.cells)]
    return [f"Strip {strip.id}: {sentence}" for sentence in sentences]


def _in_map(strip: StripConfig, led_map: MapFile) -> Iterator[str]:
    entries, cells, matrix = len(led_map.leds), strip.pixels, strip.matrix
    if entries > cells:
        fix = (
            " Check the size."
            if strip.is_grid
            else f" If it is a line with gaps, give length: {entries}."
            " If it is a picture, give its width and height under matrix."
        )
        yield f"has {entries} cells, and the light has room for only {cells}.{fix}"
    elif entries < cells:
        yield f"has {entries} of {cells} cells. Each of the rest is the LED of its own number."
    leds, counts = np.unique(named_leds(led_map, cells), return_counts=True)
    is_real = (leds >= 0) & (leds < strip.length)
    if (doubles := leds[is_real & (counts > 1)]).size:
        yield f"names {_some(doubles.tolist())} more than once. The last cell wins."
    if (strays := leds[leds >= strip.length]).size:
        yield (
            f"names {_some(strays.tolist())}, beyond the last, which is {strip.length - 1}. "
            "Those cells show nowhere; check the length."
        )
    real = leds[is_real].tolist()
    if not real and max(led_map.leds) < 0:
        yield "names no LED, so the strip stays dark. Is it the right file?"
    elif len(real) > 1 and real[-1] - real[-2] > _LONGEST_JUMP:
        yield f"names LED {real[-1]}, far beyond all others. If that stands for no LED, write -1."
    if matrix and (matrix.width, matrix.height) != strip.size:
        yield f"is {strip.width} by {strip.height}, which counts in place of the matrix's size."
    if matrix and matrix != MatrixConfig(matrix.width, matrix.height):
        yield "says where each LED is, so the wiring under matrix is not used."


def _in_gaps(strip: StripConfig, cells: tuple[int, ...]) -> Iterator[str]:
    if len(cells) > strip.pixels:
        yield f"has {len(cells)} cells, and only the first {strip.pixels} are used. Check the size."
    if max(cells[: strip.pixels]) < 1:
        yield "keeps every LED dark. Mark each that should light with a 1."
    if max(cells) > 1:
        yield "has numbers above 1, which count as 1. If it is a map, name it as map."


def _some(leds: Iterable[int]) -> str:
    first, *others = leds
    if not others:
        return f"LED {first}"
    more = len(others) + 1 - _MOST_NAMED
    named = [first, *others][:_MOST_NAMED]
    return f"LEDs {listed([*named, f'{more} more'] if more > 0 else named, 'and')}"
