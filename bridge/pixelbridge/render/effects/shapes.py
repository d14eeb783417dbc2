"""Curves, and ways to turn them into light."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pixelbridge.frames import Frame
from pixelbridge.render.effects.scene import Values


def _clip(values: Values, low: Values, high: Values) -> Values:
    # `np.clip` spends half its time in Python.
    return np.minimum(np.maximum(values, low), high)


# numpy takes longer to convert a plain number than to work on a thousand values.
_ZERO, _ONE = np.array(0, np.float32), np.array(1, np.float32)
_HALF, _TAU = np.array(0.5, np.float32), np.array(math.tau, np.float32)
_THREE = np.array(3, np.float32)


def unit(values: Values) -> Values:
    return _clip(values, _ZERO, _ONE)


def fraction(values: Values) -> Values:
    return values - np.floor(values)


def ease(share: Values) -> Values:
    """From 0 to 1, with a gentle start and end."""
    eased: Values = share * share * (_THREE - (share + share))
    return eased


def swell(turns: Values) -> Values:
    """From 0 up to 1 and back, once in each turn."""
    level: Values = _HALF - _HALF * np.cos(turns * _TAU)
    return level


def bump(offsets: Values) -> Values:
    """1 at 0, and down to 0 at -1 and 1."""
    return unit(1 - offsets * offsets)


def cover(share: Values) -> Values:
    """The level of a pixel that a moving shape partly covers.

    Two halves give about as much light after gamma as one whole, so the shape does not shimmer.
    """
    level: Values = np.sin(unit(share) * (math.pi / 2))
    return level


def stairs(values: Values, slope: float) -> Values:
    """Rests on each whole number, then climbs to the next in the last `slope` of the way."""
    whole = np.floor(values)
    return whole + ease(unit((values - whole - 1) / slope + 1))


def shade(colors: Frame, levels: Values) -> Frame:
    """Dim each colour by its level, in place."""
    # Several times faster than broadcasting over an axis of three.
    for at in range(colors.shape[-1]):
        channel = colors[..., at]
        channel *= levels
    return colors


def mix(old: Frame, new: Frame, share: Values) -> Frame:
    return old + shade(new - old, share)


def _cycle(size: int, period: int, kind: str) -> NDArray[Any]:
    """0, 1, 2, ... up to the period, again and again."""
    return _long_cycle(size.bit_length(), period, kind)[:size]


@lru_cache(maxsize=32)
def _long_cycle(bits: int, period: int, kind: str) -> NDArray[Any]:
    return (np.arange(1 << bits) % max(period, 1)).astype(kind)


class Patches:
    """The pixels within `reach` of each of some centres: a row for each, so that cost is linear."""

    def __init__(self, length: int, centres: Values, reach: float) -> None:
        centres = np.asarray(centres)
        rows, width = centres.size, max(math.ceil(2 * reach), 0)
        # Here and below, repeating is quicker than broadcasting over short rows.
        centres = centres.repeat(width)
        pixels = np.ceil(centres - reach) + _cycle(rows * width, width, "float32")
        self.offsets: Values = (pixels - centres).reshape(rows, width)
        self._length = length
        # The first and the last bin catch what falls off the strip.
        self._bins = _clip(pixels + _ONE, _ZERO, np.array(length + 1, np.float32)).astype(np.intp)

    def total(self, levels: Values) -> Values:
        """Add up the rows, into one level for each pixel of the strip."""
        return np.bincount(self._bins, levels.ravel(), self._length + 2)[1:-1].astype(np.float32)

    def paint(self, colors: Frame, levels: Values) -> Frame:
        """Add up the rows, each in its own colour."""
        (rows, width), dies = self.offsets.shape, colors.shape[-1]
        if colors.shape != (rows, dies) or levels.shape != (rows, width):
            colors = np.broadcast_to(colors, (rows, dies))
            levels = np.broadcast_to(levels, (rows, width))
        bins = (self._bins * dies).repeat(dies) + _cycle(rows * width * dies, dies, "intp")
        light = colors.repeat(width, axis=0).ravel() * levels.repeat(dies)
        sums = np.bincount(bins, light, (self._length + 2) * dies)
        return sums[dies:-dies].astype(np.float32).reshape(-1, dies)


def dots(length: int, centres: Values, radius: float, colors: Frame) -> Frame:
    """Soft spots of light, which glide between pixels."""
    patches = Patches(length, centres, radius)
    return patches.paint(colors, unit(_ONE - np.square(patches.offsets / radius)))
