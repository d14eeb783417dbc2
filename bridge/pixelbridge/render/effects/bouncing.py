"""The colours and the flight of balls, on a line or a grid."""

import math
from functools import lru_cache

import numpy as np

from pixelbridge.frames import Frame
from pixelbridge.render.effects.chance import Lives
from pixelbridge.render.effects.scene import Scene, Values
from pixelbridge.render.palettes import Palette

_REBOUND = 0.82
"""The share of its speed that a ball keeps at each bounce."""


@lru_cache(maxsize=4)
def ball_colors(palette: Palette, count: int) -> Frame:
    """From all round the palette. The array is shared, so leave it as it is."""
    return palette.around(np.arange(count, dtype=np.float32) / count)


def bounce_heights(scene: Scene) -> Values:
    """From 0 to 1, for each ball."""
    throws = Lives(1 + round(6 * scene.intensity), scene.clock / 13)
    # Each flight is shorter than the last by the same ratio, so a logarithm counts them.
    left = np.maximum(1 - throws.age, 1e-4)
    flight = _REBOUND ** np.floor(np.log(left) / math.log(_REBOUND))
    share = (1 - left / flight) / (1 - _REBOUND)
    heights: Values = 4 * share * (1 - share) * flight * flight
    return heights
