"""A picture or an animation, fitted to the matrix."""

import math
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from pixelbridge.frames import Frame, Rgb
from pixelbridge.lights.clip import Clip
from pixelbridge.render.effects.effect import pace
from pixelbridge.render.palettes import Palette
from pixelbridge.render.screens.placing import EARLY, centred
from pixelbridge.render.stepping import Stepping, _Moment
from pixelbridge.screens.decoding import fitted_size


class ImageShow(Stepping):
    def __init__(self, clip: Clip) -> None:
        self._clip = clip

    def render(self, *, color: Rgb, palette: Palette, **moment: Unpack[_Moment]) -> Frame:
        clip, height = self._clip, moment["height"]
        index, width = self._showing(moment)[0], moment["length"] // height
        frames = np.frombuffer(clip.frames, np.uint8).reshape(-1, clip.height, clip.width, 3)
        pixels = frames[index].astype(np.float32) / np.float32(255)
        return centred(_fitted(pixels, width, height), width, height).reshape(-1, 3)

    def holds_for(self, **moment: Unpack[_Moment]) -> float:
        return self._showing(moment)[1] / pace(moment["speed"]) - moment["elapsed"]

    def reading_time(self, *, length: int, height: int, speed: int) -> float:
        return self._ends[-1] / pace(speed)

    @cached_property
    def _ends(self) -> list[float]:
        return list(accumulate(self._clip.delays))

    def _showing(self, moment: _Moment) -> tuple[int, float]:
        """The frame, and the clip's own time at which it ends."""
        ends, last = self._ends, len(self._ends) - 1
        if not last:
            return 0, math.inf
        played, into = divmod((moment["elapsed"] + EARLY) * pace(moment["speed"]), ends[-1])
        index = bisect_right(ends, into)
        if self._clip.plays and (played, index) >= (self._clip.plays - 1, last):
            return last, math.inf
        return index, played * ends[-1] + ends[index]


def _fitted(pixels: NDArray[np.float32], width: int, height: int) -> NDArray[np.float32]:
    """Enlarges by whole factors, which keeps pixel art crisp, and shrinks by averaging."""
    rows, columns = pixels.shape[:2]
    if factor := min(width // columns, height // rows):
        return pixels.repeat(factor, axis=0).repeat(factor, axis=1) if factor > 1 else pixels
    for axis, size in zip((1, 0), fitted_size(columns, rows, width, height), strict=True):
        edges = np.arange(size + 1) * pixels.shape[axis] // size
        counts = np.diff(edges).astype(np.float32).reshape(-1, *(1,) * (2 - axis))
        pixels = np.add.reduceat(pixels, edges[:-1], axis=axis) / counts
    return pixels
