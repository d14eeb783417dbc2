"""The records that say how a light's LEDs are arranged."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

MAX_CELLS = 65_536


@dataclass(frozen=True, slots=True)
class GapFile:
    """WLED's 2d-gaps.json."""

    path: Path
    cells: tuple[int, ...]
    """Row by row: 1 for an LED, 0 for one that stays dark, and -1 for none."""


@dataclass(frozen=True, slots=True)
class MapFile:
    """WLED's ledmap.json."""

    path: Path
    leds: tuple[int, ...]
    """The LED at each cell, row by row, or a negative number."""
    size: tuple[int, int] | None = None
    """Width and height, if the file gives them."""


@dataclass(frozen=True, slots=True)
class MatrixConfig:
    width: int
    height: int
    start: Literal["top_left", "top_right", "bottom_left", "bottom_right"] = "top_left"
    direction: Literal["rows", "columns"] = "rows"
    serpentine: bool = False
    panels: tuple[int, int] = (1, 1)
    """Across, and down."""
    gaps: GapFile | None = None
    panels_serpentine: bool = False
    """Whether every second row of panels is chained from the right."""

    @property
    def leds(self) -> int:
        cells = self.width * self.height
        return sum(gap >= 0 for gap in self.gaps.cells[:cells]) if self.gaps else cells
