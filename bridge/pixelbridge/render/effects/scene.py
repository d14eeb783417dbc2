"""What an effect is told: the shape to fill, the time, and the light's settings."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pixelbridge.render.palettes import Palette

Values: TypeAlias = NDArray[np.floating[Any]]
"""A float32 for each pixel or moving thing. (numpy's types take float32 * float for float64.)"""


@dataclass(slots=True)
class Scene:
    """All that an effect may know. The arrays that it hands out are the effect's to change."""

    length: int
    """The number of pixels, in all rows together."""
    clock: float
    """Wall-clock seconds, run faster or slower by the speed. Far too large for a float32."""
    elapsed: float
    speed: int
    intensity: float
    """From 0 to 1."""
    palette: Palette
    height: int = 1

    @property
    def width(self) -> int:
        return self.length // self.height

    @property
    def size(self) -> float:
        """The side of a square with as many cells."""
        return math.sqrt(self.length)

    @property
    def short_side(self) -> int:
        return min(self.width, self.height)

    @property
    def grain(self) -> float:
        """The size in cells of a fine detail. A larger grid has more details, and larger ones."""
        return math.sqrt(max(self.size / 12, 1))

    def phase(self, period: float) -> float:
        """From 0 to 1, once in `period` seconds at the default speed."""
        return self.clock / period % 1

    def angle(self, period: float) -> float:
        return math.tau * self.phase(period)

    def between(self, low: float, high: float) -> float:
        """`low` at intensity 0, `high` at 255, and equal ratios on the way."""
        return float(low * (high / low) ** self.intensity)

    def crowd(self, sparse: float, dense: float) -> int:
        """How many things to show, with `sparse` pixels each at intensity 0 and `dense` at 255."""
        return 1 + int(self.length / self.between(sparse, dense) + 1.5 * self.intensity)

    def swarm(self, sparse: float, dense: float) -> int:
        """As `crowd`, for things whose size goes with the grain."""
        room = self.grain**2
        return self.crowd(sparse * room, dense * room)

    def pixels(self) -> Values:
        return _counted(self.length).copy()

    def positions(self) -> Values:
        """The middle of each pixel, on a strip that runs from 0 to 1."""
        return _middles(self.length).copy()

    def outward(self) -> Values:
        """How far each pixel is from the strip's middle, with 1 at the ends."""
        return _outward(self.length).copy()

    def cells(self) -> tuple[Values, Values]:
        """x to the right and y upwards, in cells from the middle.

        x is one row and y one column, so that a sum of the two fills the grid.
        """
        x, y = _cells(self.width, self.height)
        return x.copy(), y.copy()

    def places(self) -> tuple[Values, Values]:
        """As `cells`, but from 0 at the left and the bottom to 1 at the right and the top."""
        return _middles(self.width)[None].copy(), _middles(self.height)[::-1, None].copy()

    def polar(self) -> tuple[Values, Values]:
        """For each cell, its distance from the middle in cells, and its direction in turns."""
        distance, turn = _polar(self.width, self.height)
        return distance.copy(), turn.copy()


@lru_cache(maxsize=128)
def _counted(count: int) -> Values:
    return np.arange(count, dtype=np.float32)


@lru_cache(maxsize=128)
def _middles(count: int) -> Values:
    return (np.arange(count, dtype=np.float32) + 0.5) / count


@lru_cache(maxsize=64)
def _outward(count: int) -> Values:
    return np.abs(2 * _middles(count) - 1)


@lru_cache(maxsize=64)
def _cells(width: int, height: int) -> tuple[Values, Values]:
    x, y = (np.arange(count, dtype=np.float32) - (count - 1) / 2 for count in (width, height))
    return x[None], y[::-1, None].copy()


@lru_cache(maxsize=16)
def _polar(width: int, height: int) -> tuple[Values, Values]:
    x, y = _cells(width, height)
    return np.hypot(x, y), np.arctan2(y, x) / np.float32(math.tau)
