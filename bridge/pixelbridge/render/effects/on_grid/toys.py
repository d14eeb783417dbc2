"""Balls and pendulums on a grid."""

import numpy as np

from pixelbridge.frames import Frame
from pixelbridge.render.effects.bouncing import ball_colors, bounce_heights
from pixelbridge.render.effects.chance import own_phase, scatter
from pixelbridge.render.effects.plane import anywhere, spots
from pixelbridge.render.effects.scene import Scene, Values
from pixelbridge.render.effects.shapes import swell


def _balls(scene: Scene, across: Values, up: Values) -> Frame:
    radius = 1 + scene.short_side / 22
    x, y = anywhere(scene, across, up)
    colors = ball_colors(scene.palette, len(x))
    inside = 1 - 1.5 * (radius - 1) / scene.short_side
    return spots(scene, x * inside, y * inside, radius, colors * np.float32(1.3))


def bouncing_balls(scene: Scene) -> Frame:
    heights = bounce_heights(scene)
    sideways = own_phase(scatter(len(heights), 3), scene.clock / 11)
    return _balls(scene, np.abs(2 * sideways - 1), heights)


def pendulums(scene: Scene) -> Frame:
    count = 2 + round(min(scene.width, 40) * scene.between(0.15, 0.7))
    bob = np.arange(count, dtype=np.float32)
    return _balls(scene, (bob + 0.5) / count, swell((12 + bob) * scene.phase(100)))
