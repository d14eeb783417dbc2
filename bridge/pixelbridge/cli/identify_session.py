"""Takes a light through the searches that suit its shape."""

from bisect import bisect_left
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from pixelbridge.cli.identify_chips import with_other_dies
from pixelbridge.cli.identify_matrix import MatrixSearch
from pixelbridge.cli.identify_patterns import Patterns, _show_on_all, opened, parts_of, stretched
from pixelbridge.cli.identify_search import COLORS, DARK, Ask, MisreadError, Search
from pixelbridge.config.model import MAX_PIXELS, StripConfig
from pixelbridge.errors import UnfitOutputError
from pixelbridge.outputs import create_outputs

Settings: TypeAlias = dict[tuple[str | int, ...], object]
"""By their places below the strip in the config."""

_ON_EVERY_OUTPUT = "On every output, the first pixels are all"


class Session:
    def __init__(self, strip: StripConfig, ask: Ask) -> None:
        self.strip = strip
        """With all that has been found so far."""
        self.outgrown_reach: int | None = None
        """What an output can carry, if its strip goes on beyond that."""
        self._ask = ask

    def run(self) -> None:
        if len(wired := _wired_outputs(self.strip)) > 1:
            print(f"Look at the LEDs on output {wired[0] + 1}.")
        self._find_colors()
        self._find_other_orders()
        strip, matrix = self.strip, self.strip.matrix
        if _has_wiring_to_find(strip) and matrix:
            parts = parts_of(strip)
            print("\nLook at the matrix from the front, the right way up.")
            with opened(parts, [part.length for part in parts]) as outputs:
                found = MatrixSearch(strip, outputs, self._ask).wiring(matrix)
            self.strip = replace(strip, matrix=found)
        elif not (matrix or strip.map):
            self._find_lengths()

    def _find_colors(self) -> None:
        said = self.strip
        try:
            self.strip = _with_first_order(said, self._color_order(said))
        except MisreadError as misread:
            if (chip := with_other_dies(said)) is None:
                raise
            print(f"Then it may have {chip.channels} dies a pixel. Here is a pattern for that.")
            try:
                order = self._color_order(replace(said, chip=chip))
            except MisreadError:
                raise misread from None
            outputs = tuple(
                replace(share, color_order=share.color_order and order) for share in said.outputs
            )
            chip = with_other_dies(said, order) or chip
            self.strip = replace(said, chip=chip, color_order=order, outputs=outputs)

    def _find_other_orders(self) -> None:
        wired = _wired_outputs(self.strip)
        if len(wired) < 2 or self._colors_agree():
            return
        for at in wired[1:]:
            print(f"\nNow look at the LEDs on output {at + 1}.")
            self.strip = _with_order(self.strip, at, self._color_order(self.strip, at))

    def _colors_agree(self) -> bool:
        """A question for each die but the last, however many outputs there are."""
        parts, channels = list(filter(is_wired, parts_of(self.strip))), self.strip.chip.channels
        colors = [*COLORS, "white"][:channels]
        print("\nNow look at all of its outputs.")
        with opened(parts, [part.length for part in parts]) as outputs:
            patterns = list(map(Patterns, parts, [part.length for part in parts], outputs))
            for die, color in enumerate(colors[:-1]):
                pixel = np.arange(channels) == die
                _show_on_all(parts, patterns, [np.tile(pixel, (part.length, 1)) for part in parts])
                if self._ask(_ON_EVERY_OUTPUT, [*colors, DARK, "other"]) != color:
                    return False
        return True

    def _color_order(self, strip: StripConfig, output_index: int | None = None) -> str:
        part = parts_of(strip)[output_index or _wired_outputs(strip)[0]]
        reach = part.length if strip.matrix or strip.map else _reach(part)
        with opened([part], [reach]) as (output,):
            return Search(part, reach, output, self._ask).color_order()

    def _find_lengths(self) -> None:
        strip, lengths = self.strip, []
        for number, part in enumerate(parts_of(strip), 1):
            if len(strip.outputs) > 1 and is_wired(part):
                print(f"\nNow look at the LEDs on output {number}.")
            lengths.append(self._length(part) if is_wired(part) else part.length)
        shares = zip(strip.outputs, lengths, strict=False)
        outputs = tuple(replace(share, length=length) for share, length in shares)
        self.strip = replace(strip, length=sum(lengths), outputs=outputs)

    def _length(self, part: StripConfig) -> int:
        reach = _reach(part)
        with opened([part], [reach]) as (output,):
            length = Search(part, reach, output, self._ask).length()
        if length is None:
            self.outgrown_reach = reach
        return length or part.length


def is_wired(strip: StripConfig) -> bool:
    return any(wire.output.is_local for wire in strip.wire_configs)


def settings_of(strip: StripConfig) -> Settings:
    """Those that a session can find for a light of this shape."""
    settings: Settings = {("chip",): strip.chip.part}
    if _has_wiring_to_find(strip) and (matrix := strip.matrix):
        for key in ("width", "height", "start", "direction", "serpentine"):
            settings["matrix", key] = getattr(matrix, key)
        snakes = {"serpentine": True} if matrix.panels_serpentine else {}
        settings["matrix", "panels"] = {
            "across": matrix.panels[0],
            "down": matrix.panels[1],
            **snakes,
        }
    elif not (strip.matrix or strip.map):
        shares = {("outputs", at, "length"): part.length for at, part in enumerate(strip.outputs)}
        settings.update(shares.items() or [(("length",), strip.length)])
    settings[("color_order",)] = strip.color_order
    for at, part in enumerate(strip.outputs):
        if part.color_order:
            settings["outputs", at, "color_order"] = part.color_order
    return settings


def _wired_outputs(strip: StripConfig) -> list[int]:
    return [at for at, wire in enumerate(strip.wire_configs) if wire.output.is_local]


def _with_first_order(strip: StripConfig, order: str) -> StripConfig:
    """The first output speaks for the light, unless it has an order of its own."""
    first = _wired_outputs(strip)[0]
    if strip.outputs and strip.outputs[first].color_order:
        return _with_order(strip, first, order)
    return replace(strip, color_order=order)


def _with_order(strip: StripConfig, at: int, order: str) -> StripConfig:
    outputs = list(strip.outputs)
    if order != (outputs[at].color_order or strip.color_order):
        outputs[at] = replace(outputs[at], color_order=order)
    return replace(strip, outputs=tuple(outputs))


def _has_wiring_to_find(strip: StripConfig) -> bool:
    """A map tells it, and gaps would break the lines that the search draws."""
    return bool(strip.matrix and not strip.matrix.gaps and not strip.map and min(strip.size) > 1)


def _reach(part: StripConfig) -> int:
    """The most pixels that the output agrees to carry. Opening it sends no pulse."""

    def refuses(length: int) -> bool:
        output = create_outputs(stretched(part, length).wire_configs)[part.id]
        try:
            output.open()
        except UnfitOutputError:
            return True
        output.close()
        return False

    return 1 + bisect_left(range(2, MAX_PIXELS + 1), True, key=refuses)
