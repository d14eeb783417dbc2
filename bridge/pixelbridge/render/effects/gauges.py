"""Effects that tell something: how late it is, or how far a job has come."""

import numpy as np

from pixelbridge.frames import Frame
from pixelbridge.render.effects.effect import Scene, effect, still_at_speed_zero
from pixelbridge.render.effects.shapes import shade, swell, unit
from pixelbridge.render.effects.spreads import from_middle, lengthways


def sunrise_seconds(speed: int) -> float:
    """An hour at speed 0 and five seconds at 255. Blueprints invert this formula."""
    return float(3600 / 720 ** (speed / 255))


@effect(
    "Dawn spreads from the middle, through red and gold to warm white. It runs once, and holds.",
    speed="How soon it is day, from 1 hour to 5 seconds",
    intensity="How far the ends lag behind the middle",
    palette="dawn",
    still_after=sunrise_seconds,
    grid=from_middle,
)
def sunrise(scene: Scene) -> Frame:
    to_come = max(1 - scene.elapsed / sunrise_seconds(scene.speed), 0)
    outward = scene.outward()
    day = unit(1 - to_come * (1 + 1.5 * scene.intensity * outward * outward))
    return shade(scene.palette.along(day), np.sqrt(day))


@effect(
    "A bar that shows a value.",
    speed="How fast a sheen runs along the bar; still at 0",
    intensity="The value: 0 is empty, and 255 is full",
    still_after=still_at_speed_zero,
    grid=lengthways,
)
def progress(scene: Scene) -> Frame:
    filled, pixel = scene.intensity * scene.length, scene.pixels()
    level = unit(filled - pixel)
    if scene.speed:
        sheen = swell(unit(scene.phase(3) * 3.5 - 2 * pixel / max(filled, 1)))
        level *= 0.7 + 0.3 * sheen
    return shade(scene.palette.along(scene.positions()), level)
