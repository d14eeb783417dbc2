"""The one table between a light's picture and its wires."""

from functools import cached_property
from itertools import accumulate, pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from pixelbridge.config.model import StripConfig
from pixelbridge.layout.wirings import DARK, Table, cells_of

_Number = TypeVar("_Number", bound=np.generic)


class Layout:
    def __init__(self, strip: StripConfig) -> None:
        self.cells = cells_of(strip)
        """For each LED of all wires in turn, the cell that it shows, or -1."""
        self._pixels = strip.pixels
        self._dark = np.flatnonzero(self.cells == DARK)
        self.is_plain = np.array_equal(self.cells, np.arange(strip.pixels))
        ends = accumulate((wire.length for wire in strip.wire_configs), initial=0)
        self.spans = [slice(start, end) for start, end in pairwise(ends)]
        """Each wire's share of `cells`."""

    def apply(self, picture: NDArray[_Number]) -> list[NDArray[_Number]]:
        """A row for each cell, as a row for each LED of each wire. A dark LED gets zeros."""
        if not self.is_plain:
            picture = picture.take(self.cells, axis=0, mode="clip")
            if self._dark.size:
                picture[self._dark] = 0
        return [picture] if len(self.spans) == 1 else [picture[span] for span in self.spans]

    def picture(self, leds: NDArray[_Number]) -> NDArray[_Number]:
        """A row for each LED of all wires, as a row for each cell. A hole gets zeros."""
        if self.is_plain:
            return leds
        picture = leds.take(self.leds, axis=0, mode="clip")
        picture[self.leds == DARK] = 0
        return picture

    @cached_property
    def leds(self) -> Table:
        """For each cell, an LED that shows it, or -1."""
        leds = np.full(self._pixels, DARK, np.intp)
        lit = np.flatnonzero(self.cells != DARK)[::-1]
        leds[self.cells[lit]] = lit
        return leds
