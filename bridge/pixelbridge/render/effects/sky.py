"""Short events at random places. A longer strip has more of them, not larger ones."""

import numpy as np

from pixelbridge.frames import Frame, repeated
from pixelbridge.render.effects.chance import Lives, scatter
from pixelbridge.render.effects.effect import Scene, Values, effect
from pixelbridge.render.effects.on_grid import sky as on_grid
from pixelbridge.render.effects.shapes import Patches, cover, dots, shade, swell, unit
from pixelbridge.render.effects.spreads import instead

_SPARKS = 14
_SPARK_SPEEDS = np.linspace(-1, 1, _SPARKS, dtype=np.float32)


def _room_for_detail(scene: Scene) -> float:
    """From 0 to 1. On a short strip one event is the whole picture, and its glitter a strobe."""
    return min(scene.length / 60, 1) ** 2


def _places(scene: Scene, events: Lives) -> Values:
    return events.trait(0) * (scene.length - 1)


@effect(
    "Shooting stars flare up, and burn out in a trail of embers.",
    speed="How fast they fly",
    intensity="How many there are",
    palette="dawn",
    grid=instead(on_grid.meteor),
)
def meteor(scene: Scene) -> Frame:
    stars = Lives(scene.crowd(400, 30), scene.clock / 3, seed=4)
    reach = min(14, 3 + scene.length / 4)
    way = np.copysign(np.float32(1), stars.trait(1) - 0.5)
    head = _places(scene, stars) + way * (stars.age - 0.5) * (4 + 3 * stars.trait(2)) * reach
    trail = Patches(scene.length, head - way * reach, reach)
    behind = reach - trail.offsets * way[:, None]
    flare = unit(2 * swell(stars.age))[:, None]
    heat = unit(trail.total(flare * cover(behind) * unit(1 - (behind - 2) / (2 * reach - 2))))
    # Some pixels cool sooner than others, so the trail crumbles where it lies.
    heat **= 1 + 7 * _room_for_detail(scene) * scatter(scene.length, 5) ** 2
    return shade(scene.palette.along(heat * heat), unit(heat * 1.8))


@effect(
    "Drops land, cling for a moment, and run towards the first pixel.",
    speed="How fast they run",
    intensity="From drizzle to a downpour",
    palette="ice",
    grid=instead(on_grid.rain),
)
def rain(scene: Scene) -> Frame:
    drops = Lives(scene.crowd(50, 5), scene.clock / 2.6, seed=6)
    running = unit(drops.age * 1.5 - 0.5)
    place = np.rint(_places(scene, drops)) - running * running * (12 + 18 * drops.trait(1))
    splash = unit(1 - drops.age * 6)
    level = unit(drops.age * 40) * unit(4 - 4 * drops.age) * (0.6 + 0.4 * splash)
    colors = scene.palette.along(0.4 * drops.trait(2) + 0.6 * splash)
    return dots(scene.length, place, 1.3, shade(colors, level))


@effect(
    "Rings spread over dark water from where drops fall.",
    speed="How fast they spread",
    intensity="How many drops",
    palette="ocean",
    grid=instead(on_grid.ripple),
)
def ripple(scene: Scene) -> Frame:
    drops = Lives(scene.crowd(300, 30), scene.clock / 4, seed=7)
    reach = min(26, 5 + scene.length / 3)
    water = Patches(scene.length, _places(scene, drops), reach)
    # In wavelengths behind the leading edge. Three rings follow it, each fainter.
    behind = ((drops.age[:, None] * reach - np.abs(water.offsets)) / (3 + reach / 12)).clip(0, 3)
    rings = swell(behind) * (1 - behind / 3.5)
    colors = scene.palette.along(0.5 + 0.5 * drops.trait(1) - 0.3 * drops.age)
    frame = water.paint(shade(colors, 1.2 * (1 - drops.age * drops.age)), rings)
    still_water = scene.palette.along(np.zeros(1, np.float32)) * 0.3
    return frame + repeated(still_water, scene.length)


@effect(
    "Rockets climb, and burst into sparks that slow down and glitter.",
    speed="How fast they fly",
    intensity="How many rockets",
    palette="festive",
    grid=instead(on_grid.fireworks),
)
def fireworks(scene: Scene) -> Frame:
    shells = Lives(scene.crowd(300, 35), scene.clock / 4, seed=8)
    size = min(22, 2 + scene.length / 4) * (0.6 + 0.4 * shells.trait(1))
    climb, burst = unit(shells.age / 0.3), unit((shells.age - 0.3) / 0.7)
    centre = _places(scene, shells) - size * (1.5 * (1 - climb) ** 2 + 0.25 * burst * burst)
    spread = size * (1 - (1 - burst) ** 3)
    jitter = Lives(len(size) * _SPARKS, scene.clock * 2.5, seed=9).age.reshape(-1, _SPARKS)
    glitter = 1 - _room_for_detail(scene) * burst[:, None] * swell(jitter)
    # Until the burst all sparks share a place, and together make one faint rocket.
    level = (0.035 * unit(3 * climb) + unit(burst * 12)) * (1 - burst * burst)
    hue = shells.trait(2)[:, None] + 0.07 * np.abs(_SPARK_SPEEDS)
    colors = shade(scene.palette.around(hue.ravel()), (level[:, None] * glitter).ravel())
    sparks = centre[:, None] + spread[:, None] * _SPARK_SPEEDS
    return dots(scene.length, sparks.ravel(), 1, colors)
