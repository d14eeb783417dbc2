"""Light that stays where it is, and swells or flickers."""

import math

import numpy as np

from pixelbridge.frames import Frame
from pixelbridge.render.effects.chance import clouds
from pixelbridge.render.effects.effect import Scene, effect
from pixelbridge.render.effects.lightning import lightning
from pixelbridge.render.effects.on_grid import glows as on_grid
from pixelbridge.render.effects.shapes import fraction, shade, swell, unit
from pixelbridge.render.effects.spreads import diagonally, from_middle, instead


@effect(
    "The strip brightens and dims like slow breath.",
    speed="How fast it breathes",
    intensity="How far it dims",
    grid=diagonally,
)
def breathe(scene: Scene) -> Frame:
    breath = 0.5 - 0.5 * math.cos(scene.angle(5))
    level = 1 - (0.3 + 0.7 * scene.intensity) * (1 - breath) ** 1.3
    frame = scene.palette.around(scene.positions() * 0.25 + scene.phase(37))
    frame *= level
    return frame


@effect(
    "A double beat spreads from the middle.",
    speed="The pulse rate",
    intensity="How far each beat reaches",
    grid=from_middle,
)
def heartbeat(scene: Scene) -> Frame:
    outward = scene.outward()
    since = fraction(scene.phase(1.6) - 0.16 * outward)
    beats = swell(unit(since / 0.24)) + 0.65 * swell(unit((since - 0.2) / 0.36))
    beats *= unit(1 - np.square(outward / scene.between(0.4, 3.5)))
    return shade(scene.palette.along(beats), 0.16 + 0.84 * beats)


@effect(
    "Warm flames waver, and now and then duck in a draught.",
    speed="How fast they flicker",
    intensity="How strong the draught is",
    palette="flame",
    grid=instead(on_grid.candle),
)
def candle(scene: Scene) -> Frame:
    place, clock = scene.pixels(), scene.clock
    draught = clouds(place / 45, clock=clock / 1.4, drift=0, seed=6)
    flicker = clouds(place / 11, clock=clock * 3, drift=0, seed=7)
    dip = draught * draught * (0.45 + 0.4 * flicker) + 0.15 * flicker
    level = 1 - dip * (0.2 + 0.8 * scene.intensity)
    return shade(scene.palette.along(level * 1.5 - 0.7), level)


@effect(
    "Tongues of flame rise from the first pixel, and cool as they go.",
    speed="How fast they rise",
    intensity="How high they reach",
    palette="fire",
    grid=instead(on_grid.fire),
)
def fire(scene: Scene) -> Frame:
    height, clock = (scene.pixels() + 0.25) / scene.length, scene.clock
    tongues = 0.75 * math.sqrt(scene.length)
    # Stretched towards the top, so that the flames gather speed.
    place, risen = height * (1.3 - 0.4 * height) * tongues, clock * tongues * 0.55
    fuel = 0.65 * clouds(place, clock=clock * 1.5, drift=risen, seed=8)
    fuel += 0.35 * clouds(place * 2.6, clock=clock * 2, drift=risen * 3, seed=9)
    heat = unit(0.6 + fuel * (0.5 + 0.6 * height) - height * scene.between(2.8, 0.5))
    return shade(scene.palette.along(heat * 1.1 - 0.1), unit(heat * 3.2))


@effect(
    "Dark clouds drift by, lit from within by far-off lightning.",
    speed="How fast the storm moves",
    intensity="How often and how widely it strikes",
    palette="ice",
    grid=instead(on_grid.storm),
)
def storm(scene: Scene) -> Frame:
    pixel, clock = scene.pixels(), scene.clock
    cloud = clouds(pixel / 9, clock=clock / 3, drift=clock / 2.5, seed=10)
    flash, place = lightning(scene)
    if flash:
        away = (pixel - place * scene.length) / (8 + scene.length * scene.between(0.12, 0.7))
        lit = swell(unit(0.5 + away / 2)) * (0.6 + 0.8 * cloud) * flash
    else:
        lit = np.zeros_like(cloud)
    return shade(scene.palette.along(lit), 0.14 + 0.34 * cloud + lit)
