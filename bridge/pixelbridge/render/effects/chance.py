"""Randomness that depends only on the clock, and so is the same on every machine."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from pixelbridge.render.effects.scene import Values
from pixelbridge.render.effects.shapes import ease, swell

_PERIOD = 1 << 15
_LAST = np.array(_PERIOD - 1, np.int64)
# A prime, so that the draws of one life come from unrelated parts of the table.
_STRIDE = 1009
_ROW = 5003


def _hashed_table() -> Values:
    # Not numpy's generators: their streams may change from one release to the next.
    bits = np.arange(1, _PERIOD + 1, dtype=np.uint32)
    for multiplier in (0x9E3779B1, 0x85EBCA6B, 0xC2B2AE35):
        bits *= np.uint32(multiplier)
        bits ^= bits >> np.uint32(15)
    # Twice over, so that a slice may start anywhere in the first half.
    return np.tile((bits >> np.uint32(8)).astype(np.float32) / np.float32(1 << 24), 2)


_RANDOM = _hashed_table()
_RANDOM.flags.writeable = False


def scatter(count: int, seed: int, first: int = 0) -> Values:
    """Numbers `first` onwards of the random run that `seed` names, each from 0 to 1."""
    return _run_of(_RANDOM, count, seed, first)


def _run_of(table: Values, count: int, seed: int, first: int) -> Values:
    start = (seed * _STRIDE + first) % _PERIOD
    if count > _PERIOD:
        return np.resize(table[start : start + _PERIOD], count)
    return table[start : start + count]


def luck(column: Values, row: Values, seed: int, first: tuple[int, int] = (0, 0)) -> Values:
    """A number from 0 to 1 for each point of a lattice. `first` is added to its whole numbers."""
    start = (seed * _STRIDE + first[0] + first[1] * _ROW) % _PERIOD
    point = column.astype(np.intp) + (row.astype(np.intp) * _ROW + start)
    return _RANDOM.take(point & (_PERIOD - 1))


def own_phase(luck: Values, clock: float) -> Values:
    """From 0 to 1, about once as `clock` gains 1, at a pace and from a start that `luck` picks."""
    turns = luck.astype(np.float64) * (0.5 * clock + _PERIOD) + 0.75 * clock
    phase: Values = (turns - np.floor(turns)).astype(np.float32)
    return phase


def fresh_hue(turn: float) -> float:
    """A place round a palette for each whole turn. The golden angle keeps it far from the last."""
    return turn * 0.382 % 1


@cache
def _births() -> tuple[Values, Values]:
    """In 64 bits, as the clock is."""
    paces = _RANDOM.astype(np.float64)
    return paces, paces * _PERIOD


class Lives:
    """Things that are born again and again, each at its own pace: about once as `clock` gains 1."""

    def __init__(self, count: int, clock: float, seed: int = 0, first: int = 0) -> None:
        paces, head_starts = _births()
        lived = _run_of(paces, count, seed, first) * (0.5 * clock) + 0.75 * clock
        # Without a head start each, all would be born together at certain readings of the clock.
        lived += _run_of(head_starts, count, seed + 16, first)
        whole = np.floor(lived)
        lived -= whole
        self.age: Values = lived.astype(np.float32)
        """From 0 at birth to 1."""
        # Counted in 64 bits, but a 32-bit Pi takes only its own size of index.
        self._life = (whole.astype(np.int64) & _LAST).astype(np.intp, copy=False)

    def trait(self, which: int) -> Values:
        """A number from 0 to 1 that each thing keeps for life."""
        return _RANDOM[which * _STRIDE :].take(self._life)

    def next_trait(self, which: int) -> Values:
        """What `trait` will be in the next life."""
        return _RANDOM[which * _STRIDE + 1 :].take(self._life)


def clouds(places: Values, *, clock: float, drift: float, seed: int) -> Values:
    """Smooth noise from 0 to 1, at `places` along a line.

    A cloud is about 1 wide, changes about once as `clock` gains 1, and has moved up by `drift`.
    """
    # Finding where the least and the most are is quicker than `min` and `max`.
    first = math.floor(min(places.item(places.argmin()), 0) - drift)
    places = places + (-drift - first)
    knots = Lives(int(places.item(places.argmax())) + 2, clock, seed, first)
    heights = knots.trait(0)
    heights += (knots.next_trait(0) - heights) * ease(knots.age)
    whole = np.floor(places)
    knot = whole.astype(np.intp)
    rises = heights[1:] - heights[:-1]
    return heights.take(knot) + rises.take(knot) * ease(places - whole)


def noise(
    x: Values, y: Values, *, clock: float, drift: tuple[float, float] = (0, 0), seed: int
) -> Values:
    """Smooth noise from 0 to 1 over a grid, for a row of `x` and a column of `y`.

    A lump is about 2 wide, changes about once as `clock` gains 1, and has moved by `drift`.
    """
    if y.size == 1:
        # A line has no lattice to hide, and this takes a third of the time.
        return clouds(x[0] - x[0, 0], clock=2 * clock, drift=drift[0], seed=seed)[None]
    left, columns, along = _spline(x[0], drift[0])
    top, rows, up = _spline(y[:, 0], drift[1])
    heights = swell(own_phase(luck(columns[:, None], rows, seed, (left, top)), clock))
    return up(along(heights).T)


def _spline(places: Values, drift: float) -> tuple[int, Values, Callable[[Values], Values]]:
    """The first knot's number, the knots, and what blends three of their heights for each place.

    Two, as in `clouds`, would show the lattice as squares.
    """
    least = float(places.min())
    first = math.floor(least - drift)
    places = (places - least) + (least - drift - first)
    whole = np.floor(places)
    knot, share = whole.astype(np.intp), (places - whole)[:, None]

    def through(heights: Values) -> Values:
        slope = heights[1:] - heights[:-1]
        start, bend = heights[:-1] + 0.5 * slope, 0.5 * (slope[1:] - slope[:-1])
        start, slope, bend = (part.take(knot, axis=0) for part in (start, slope, bend))
        return start + (slope + bend * share) * share

    return first, np.arange(int(whole.max()) + 3, dtype=np.float32), through
