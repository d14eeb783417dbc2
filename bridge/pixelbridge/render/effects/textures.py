"""Light on and through things, for lines and grids alike."""

import math

import numpy as np

from pixelbridge.frames import Frame
from pixelbridge.render.effects.chance import fresh_hue, noise
from pixelbridge.render.effects.effect import effect
from pixelbridge.render.effects.plane import Amount, distance, paint
from pixelbridge.render.effects.scene import Scene, Values
from pixelbridge.render.effects.shapes import bump, ease, fraction, swell, unit
from pixelbridge.render.effects.spreads import whole


def _scaled(scene: Scene, cells: float) -> tuple[Values, Values]:
    """x and y in lumps of about so many cells, which are larger on a larger light."""
    x, y = scene.cells()
    return x / (cells * scene.grain), y / (cells * scene.grain)


@effect(
    "Fair-weather clouds sail across the sky.",
    speed="How fast they sail",
    intensity="From a clear sky to an overcast one",
    palette="ice",
    grid=whole,
)
def cloudscape(scene: Scene) -> Frame:
    (x, y), clock = _scaled(scene, 3), scene.clock
    vapour = 0.72 * noise(x / 2, y, clock=clock / 24, drift=(clock / 5, 0), seed=12)
    vapour += 0.28 * noise(x * 1.3, y * 2.2, clock=clock / 11, drift=(clock / 1.5, 0), seed=13)
    cloud = ease(unit((vapour - 0.64 + 0.36 * scene.intensity) * 3.6))
    return paint(scene, 0.08 + 0.92 * cloud, 0.65 + 0.35 * cloud)


@effect(
    "A bed of coals glows, and flares where the air passes over it.",
    speed="How fast the glow shifts",
    intensity="How hot the coals are",
    palette="fire",
    grid=whole,
)
def embers(scene: Scene) -> Frame:
    (x, y), clock = _scaled(scene, 1.2), scene.clock
    coals = noise(x, y, clock=clock / 14, seed=14)
    air = noise(x / 5, y / 5, clock=clock / 6, drift=(clock / 4, 0), seed=15)
    heat = unit(coals * (0.4 + air) * scene.between(0.8, 1.9) - 0.15)
    return paint(scene, heat * heat * 1.1, 0.12 + 0.88 * unit(heat * 1.7))


@effect(
    "A net of sunlight wavers on the floor of a pool.",
    speed="How fast it wavers",
    intensity="How fine the net is",
    palette="ocean",
    grid=whole,
)
def pool(scene: Scene) -> Frame:
    (x, y), clock = _scaled(scene, scene.between(8, 2.2)), scene.clock
    one = noise(x, y, clock=clock / 9, drift=(clock / 6, 0), seed=16)
    other = noise(x, y, clock=clock / 8, drift=(-clock / 8, clock / 7), seed=17)
    net = 0.6 / (1 + np.square((one - 0.5) * 15)) + 0.45 / (1 + np.square((other - 0.5) * 13))
    return paint(scene, 0.22 + 0.8 * net, 0.55 + 0.45 * unit(net))


@effect(
    "Veins of colour curl slowly, like inks on water.",
    speed="How fast they curl",
    intensity="How many veins",
    palette="coral",
    grid=whole,
)
def marble(scene: Scene) -> Frame:
    (x, y), clock = _scaled(scene, 6), scene.clock
    swirl = noise(x, y, clock=clock / 22, drift=(clock / 17, 0), seed=18)
    swirl += 0.25 * noise(x * 2.3, y * 2.3, clock=clock / 15, seed=19)
    vein = (swirl + 0.2 * (x + y)) * scene.between(0.7, 3.5) + scene.phase(19)
    return paint(scene, swell(vein), 1 - 0.65 * np.square(bump((fraction(vein) - 0.25) * 9)))


@effect(
    "Flecks of sun fall through leaves that stir in the breeze.",
    speed="How fast they stir",
    intensity="How much sun comes through",
    palette="meadow",
    grid=whole,
)
def dappled(scene: Scene) -> Frame:
    (x, y), clock = _scaled(scene, 2), scene.clock
    sway = 0.7 * math.sin(scene.angle(5.3)) + 0.3 * math.sin(scene.angle(2.3))
    gaps = noise(x, y, clock=clock / 19, drift=(sway, 0.3 * sway), seed=20)
    gaps *= noise(x * 0.7, y * 0.7, clock=clock / 13, drift=(-0.4 * sway, 0), seed=21)
    sun = ease(unit((gaps - scene.between(0.4, 0.08)) * 3.5))
    return paint(scene, sun, 0.2 + 0.5 * unit(gaps * 2) * (1 - sun) + 0.8 * sun)


@effect(
    "Rings from two wandering sources cross, and add up or cancel.",
    speed="How fast the rings spread",
    intensity="How close they are",
    palette="berry",
    grid=whole,
)
def interference(scene: Scene) -> Frame:
    x, rows = scene.cells()
    y = rows if scene.height > 1 else 0.0  # A number spares numpy a broadcast.
    wavelength = scene.between(14, 3.5) * scene.grain

    def rings(sideways: float, upward: float, pace: float) -> Values:
        source_x = 0.45 * scene.width * math.sin(scene.angle(sideways * (1 + scene.width / 60)))
        source_y = 0.45 * scene.height * math.cos(scene.angle(upward))
        away = distance(x - source_x, y - source_y)
        waves: Values = np.cos(away * (math.tau / wavelength) - scene.angle(pace))
        return waves

    both = 0.5 - 0.25 * (rings(29, 37, 3.1) + rings(-43, 23, 4.3))
    return paint(scene, both, 0.15 + 0.85 * both)


def _sine(angle: Amount) -> Amount:
    """numpy would make a float64 of a plain number, and then of all that it is added to."""
    return np.sin(angle) if isinstance(angle, np.ndarray) else math.sin(angle)


@effect(
    "Surf runs up a beach, and slides back over the wet sand.",
    speed="How soon the next wave comes",
    intensity="How far it runs",
    palette="ocean",
    grid=whole,
)
def surf(scene: Scene) -> Frame:
    (across, up), clock = scene.places(), scene.clock
    inland, along = (across, 0.5) if scene.height == 1 else (up, across * scene.width / scene.size)
    water = foam = np.zeros((scene.height, scene.width), np.float32)
    for lag in (0, 1 / 3, 2 / 3):
        wave, age = divmod(clock / 11 + lag, 1)
        start = math.tau * fresh_hue(wave + 9 * lag)
        ragged = 1 + 0.12 * _sine(along * 5 + start) + 0.06 * _sine(along * 13 - 2 * start)
        front = math.sin(math.pi * age**0.7) * scene.between(0.55, 1.2) * ragged
        behind = front - inland
        wet = unit(behind * min(scene.size * 2, 30)) * (min(8 * age, 1) * (1 - age))
        water, foam = water + wet, foam + wet * np.exp(-9 * np.abs(behind))
    return paint(scene, 0.5 - 0.22 * water + 1.1 * foam, 0.2 + 0.45 * water + foam)
