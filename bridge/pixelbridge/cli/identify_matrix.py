"""Finds how a matrix is wired from what a person sees on it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pixelbridge.cli.identify_patterns import Patterns, _show_on_all, parts_of
from pixelbridge.cli.identify_search import Ask
from pixelbridge.config.arrangement import MatrixConfig
from pixelbridge.config.model import StripConfig
from pixelbridge.errors import PixelbridgeError
from pixelbridge.layout import Layout
from pixelbridge.layout.wirings import _matrix
from pixelbridge.outputs.base import Output

_YES_OR_NO = ("yes", "no")
_RIM = "Top edge red, left green, their corner yellow, other edges blue?"
_STRAIGHT = "Are these {count} pixels one straight, unbroken line from red?"
_SIDEWAYS, _UPRIGHT = ("left", "right"), ("up", "down")
_STARTS_AT = {"left": "right", "right": "left", "up": "bottom", "down": "top"}


class MatrixSearch:
    """The strip has its true colour order, and a matrix with the true number of LEDs."""

    def __init__(self, strip: StripConfig, outputs: Sequence[Output], ask: Ask) -> None:
        self._strip = strip
        self._ask = ask
        self._chain = Layout(replace(strip, matrix=None))
        self._parts = parts_of(strip)
        pairs = zip(self._parts, outputs, strict=True)
        self._wires = [Patterns(part, part.length, output) for part, output in pairs]

    def wiring(self, believed: MatrixConfig) -> MatrixConfig:
        if self._looks_right(believed):
            return believed
        found = self._search(believed)
        for candidate in (found, *_snakes(found)):
            if self._looks_right(candidate):
                return candidate
        raise self._misfit("These answers fit no wiring")

    def _search(self, believed: MatrixConfig) -> MatrixConfig:
        leds = self._strip.length
        self._show({"R": [0], "G": [1]})
        along = self._ask("From the red pixel, the green one lies", (*_SIDEWAYS, *_UPRIGHT))
        in_rows = along in _SIDEWAYS
        panel = [believed.width // believed.panels[0], believed.height // believed.panels[1]]
        run, runs = panel if in_rows else panel[::-1]

        run = self._longest_line(np.arange(leds), run)
        if run == leds or leds % run:
            raise self._misfit(f"Its first {'row' if in_rows else 'column'} has {run} pixels")
        self._show({"R": [0], "G": np.arange(1, run), "B": [run]})
        onward = self._ask("From the line, the blue pixel lies", _UPRIGHT if in_rows else _SIDEWAYS)
        serpentine = self._ask("It is beside the end that is", ("red", "green")) == "green"

        # The LEDs that lie in line with the first, for as long as its panel lasts.
        edge = np.arange(0, leds, run)
        edge[1::2] += (run - 1) * serpentine
        runs = self._longest_line(edge, runs)
        if len(edge) % runs:
            raise self._misfit(f"Its first panel has {run * runs} pixels")
        width, height = (run, runs) if in_rows else (runs, run)
        across, down = self._panels(len(edge) // runs, width)
        upright, sideways = (onward, along) if in_rows else (along, onward)
        start: Any = f"{_STARTS_AT[upright]}_{_STARTS_AT[sideways]}"
        direction: Any = "rows" if in_rows else "columns"
        return MatrixConfig(
            width * across, height * down, start, direction, serpentine, (across, down)
        )

    def _longest_line(self, leds: NDArray[np.intp], guess: int) -> int:
        def is_straight(count: int) -> bool:
            self._show({"R": leds[:1], "G": leds[1:count]})
            return self._ask(_STRAIGHT.format(count=count), _YES_OR_NO) == "yes"

        return _largest(is_straight, len(leds), guess)

    def _panels(self, count: int, width: int) -> tuple[int, int]:
        """It asks for pixels, since panels that go on like one have been taken as one."""
        if count == 1:
            return 1, 1
        choices = [str(across * width) for across in _divisors(count)]
        across = int(self._ask("How many pixels wide is the whole matrix?", choices)) // width
        return across, count // across

    def _looks_right(self, matrix: MatrixConfig) -> bool:
        rim = np.full((matrix.height, matrix.width), "")
        rim[-1], rim[:, -1], rim[:, 0], rim[0] = "B", "B", "G", "R"
        rim[0, 0] = "Y"
        chain = replace(self._strip, matrix=matrix, outputs=(), skip=0, reverse=False, offset=0)
        by_led = rim.ravel()[Layout(chain).cells]
        shades = {"R": ["R", "Y"], "G": ["G", "Y"], "B": ["B"]}
        self._show({die: np.flatnonzero(np.isin(by_led, shades[die])) for die in shades})
        return self._ask(_RIM, _YES_OR_NO) == "yes"

    def _show(self, colors: Mapping[str, ArrayLike]) -> None:
        """Takes the LEDs of each colour, as they are counted along the chain."""
        dies = np.zeros((self._strip.length, self._strip.chip.channels), np.bool_)
        for color, leds in colors.items():
            dies[np.asarray(leds, np.intp), "RGB".index(color)] = True
        _show_on_all(self._parts, self._wires, self._chain.apply(dies))

    def _misfit(self, fact: str) -> PixelbridgeError:
        return PixelbridgeError(
            f"{fact} for a matrix of {self._strip.length} LEDs. Check its width and height in the "
            "config, and try again. Panels that are turned, or not chained row by row from the "
            "top left, need a map."
        )


def _snakes(found: MatrixConfig) -> Iterator[MatrixConfig]:
    """Those that begin as `found` does. Panels that went on like one may be several of them."""
    across, down = found.panels
    first_row = found.leds // down
    begins = _matrix(found)[:first_row]
    counts = [count for count in _divisors(found.width) if count > 1 and count % across == 0]
    # Square panels are the usual ones.
    counts.sort(key=lambda count: found.width // count != found.height // down)
    for count in counts if down > 1 else ():
        snake = replace(found, panels=(count, down), panels_serpentine=True)
        if np.array_equal(_matrix(snake)[:first_row], begins):
            yield snake


def _largest(holds: Callable[[int], bool], most: int, guess: int) -> int:
    """The largest count that holds, where 1 does. The guess and divisors of `most` go first."""
    low, high, divisors = 1, most + 1, _divisors(most)
    while high - low > 1:
        likely = [count for count in divisors if low < count < high]
        if low < guess < high:
            count = guess
        elif low == guess or (low in divisors and not likely):
            count = low + 1
        else:
            count = likely[len(likely) // 2] if likely else (low + high) // 2
        low, high = (count, high) if holds(count) else (low, count)
    return low


def _divisors(number: int) -> list[int]:
    return [each for each in range(1, number + 1) if number % each == 0]
