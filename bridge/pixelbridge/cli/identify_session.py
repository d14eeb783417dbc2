"""Takes a light through the searches that suit its shape."""

from bisect import bisect_left
from dataclasses import replace
from typing import TypeAlias

from pixelbridge.cli.identify_chips import with_other_dies
from pixelbridge.cli.identify_matrix import MatrixSearch
from pixelbridge.cli.identify_patterns import opened, parts_of, stretched
from pixelbridge.cli.identify_search import Ask, MisreadError, Search
from pixelbridge.config.model import MAX_PIXELS, StripConfig
from pixelbridge.errors import UnfitOutputError
from pixelbridge.outputs import create_outputs

Settings: TypeAlias = dict[tuple[str | int, ...], object]
"""By their places below the strip in the config."""


class Session:
    def __init__(self, strip: StripConfig, ask: Ask) -> None:
        self.strip = strip
        """With all that has been found so far."""
        self.outgrown_reach: int | None = None
        """What an output can carry, if its strip goes on beyond that."""
        self._ask = ask

    def run(self) -> None:
        self._find_colors()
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
            self.strip = replace(said, color_order=self._color_order(said))
        except MisreadError as misread:
            if (chip := with_other_dies(said)) is None:
                raise
            print(f"Then it may have {chip.channels} dies a pixel. Here is a pattern for that.")
            try:
                order = self._color_order(replace(said, chip=chip))
            except MisreadError:
                raise misread from None
            self.strip = replace(said, chip=with_other_dies(said, order) or chip, color_order=order)

    def _color_order(self, strip: StripConfig) -> str:
        part = next(filter(is_wired, parts_of(strip)))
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
        settings["matrix", "panels"] = dict(zip(("across", "down"), matrix.panels, strict=True))
    elif not (strip.matrix or strip.map):
        shares = {("outputs", at, "length"): part.length for at, part in enumerate(strip.outputs)}
        settings.update(shares.items() or [(("length",), strip.length)])
    return settings | {("color_order",): strip.color_order}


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
