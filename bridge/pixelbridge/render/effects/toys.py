"""Things that fall, bounce and swing."""

import math

import numpy as np

from pixelbridge.frames import Frame
from pixelbridge.render.effects.bouncing import ball_colors, bounce_heights
from pixelbridge.render.effects.effect import Scene, Values, effect
from pixelbridge.render.effects.on_grid import toys as on_grid
from pixelbridge.render.effects.shapes import cover, dots, shade, swell, unit
from pixelbridge.render.effects.spreads import instead, upwards


def _balls(scene: Scene, heights: Values) -> Frame:
    """A ball at each height from 0 to 1, in colours from all round the palette."""
    # A short strip has room for few: more would only flicker.
    heights = heights[: 1 + scene.length // 6]
    colors = ball_colors(scene.palette, len(heights))
    # On the shortest strips they travel past the end, or they would not seem to move.
    return dots(scene.length, heights * max(scene.length - 1, 3), 1.5 + scene.length / 120, colors)


@effect(
    "Balls are thrown up from the first pixel, and bounce until they rest.",
    speed="How fast they fly",
    intensity="How many balls, up to 7 if there is room",
    palette="rainbow",
    grid=instead(on_grid.bouncing_balls),
)
def bouncing_balls(scene: Scene) -> Frame:
    return _balls(scene, bounce_heights(scene))


@effect(
    "Pendulums of different lengths fall out of step, weave, and meet again.",
    speed="How fast they swing",
    intensity="How many pendulums, up to 10 if there is room",
    palette="rainbow",
    grid=instead(on_grid.pendulums),
)
def pendulums(scene: Scene) -> Frame:
    swings = np.arange(8, 10 + round(8 * scene.intensity), dtype=np.float32)
    return _balls(scene, swell(swings * scene.phase(60)))


@effect(
    "Blocks drop in from the far end and pile up. The full pile fades away.",
    speed="How fast they drop",
    intensity="How many blocks make a pile",
    palette="neon",
    grid=upwards,
)
def stack(scene: Scene) -> Frame:
    count = min(round(scene.between(3, 27)), scene.length)
    # Time is counted in block lengths of fall. The last block falls 1, the one before it 2, ...
    falls, pause = count * (count + 1) / 2, 3 + count
    left = falls - scene.phase(2 + 1.1 * count) * (falls + pause)
    waiting = math.ceil((math.sqrt(1 + 8 * max(left, 0)) - 1) / 2)
    landed = count - waiting
    falling = landed + left - waiting * (waiting - 1) / 2

    size, pixel = scene.length / count, scene.pixels()
    level = unit(landed * size - pixel)
    block = np.minimum(np.floor(pixel / size), landed)
    if waiting:
        level += unit((falling + 1) * size - pixel) - unit(falling * size - pixel)
    level = cover(level) * min(2 + 2 * left / pause, 1)
    return shade(scene.palette.along(block / max(count - 1, 1)), level)
