"""Colour that flows over the whole strip."""

import math

import numpy as np

from pixelbridge.frames import Frame, repeated
from pixelbridge.render.effects.chance import clouds
from pixelbridge.render.effects.effect import Scene, effect, still_at_speed_zero
from pixelbridge.render.effects.on_grid import washes as on_grid
from pixelbridge.render.effects.shapes import ease, fraction, shade, stairs, swell, unit
from pixelbridge.render.effects.spreads import diagonally, instead, upwards


@effect(
    "The whole spectrum slides along the strip.",
    speed="How fast it slides",
    intensity="How many rainbows fit",
    palette="rainbow",
    grid=diagonally,
)
def rainbow(scene: Scene) -> Frame:
    return scene.palette.around(scene.positions() * scene.between(1 / 6, 6) - scene.phase(8))


@effect(
    "The palette lies from end to end, and sways.",
    speed="How fast it sways; still at 0",
    intensity="From the palette's middle alone to four runs of it",
    palette="sunset",
    still_after=still_at_speed_zero,
    grid=upwards,
)
def gradient(scene: Scene) -> Frame:
    position = scene.positions()
    if scene.speed:
        position += np.sin(position * math.pi) * (0.28 * math.sin(scene.angle(10)))
    runs = (position - 0.5) * scene.between(1 / 4, 4) + 0.5
    return scene.palette.along(1 - np.abs(2 * fraction(runs / 2) - 1))


@effect(
    "The whole strip takes each colour of the palette in turn.",
    speed="How soon the next colour comes",
    intensity="From one long blend to quick changes",
    palette="rainbow",
)
def color_cycle(scene: Scene) -> Frame:
    count = len(scene.palette.colors)
    step = np.array([scene.phase(2.5 * count) * count], np.float32)
    color = scene.palette.around(stairs(step, scene.between(1, 0.15)) / count)
    return repeated(color, scene.length)


@effect(
    "Swells roll in, cross each other and break into pale crests.",
    speed="How fast they roll",
    intensity="From a long swell to a short chop",
    palette="ocean",
    grid=instead(on_grid.waves),
)
def waves(scene: Scene) -> Frame:
    place = scene.pixels() / scene.between(110, 14)
    rolling = swell(place - scene.phase(3.7))
    height = 0.55 * rolling * rolling
    height += 0.27 * swell(place * 0.61 - scene.phase(8.9))
    height += 0.18 * swell(place * 2.3 + scene.phase(4.3))
    return shade(scene.palette.along(height), 0.55 + 0.45 * height)


@effect(
    "Bands of colour well up, fold and swallow each other.",
    speed="How fast they fold",
    intensity="How tightly they fold",
    palette="neon",
    grid=instead(on_grid.plasma),
)
def plasma(scene: Scene) -> Frame:
    place = scene.pixels() / (4 + math.sqrt(scene.length))
    bend = np.sin(place * 0.57 - scene.angle(13.1))
    field = np.sin(place + 1.6 * bend + scene.angle(7.9)) + np.sin(place * 0.41 - scene.angle(5.3))
    return scene.palette.along(swell(field * scene.between(0.12, 1.2) + scene.phase(23)))


@effect(
    "Curtains of light drift in the dark, shot through with fine rays.",
    speed="How fast they drift",
    intensity="How much of the sky they cover",
    palette="aurora",
    grid=instead(on_grid.aurora),
)
def aurora(scene: Scene) -> Frame:
    place, clock = scene.pixels() / (6 + 1.2 * math.sqrt(scene.length)), scene.clock
    curtain = clouds(place, clock=clock / 4, drift=clock / 7, seed=1)
    rays = clouds(place * 6, clock=clock / 1.3, drift=-clock / 1.5, seed=2)
    hue = clouds(place * 0.6, clock=clock / 6, drift=-clock / 13, seed=3)
    cover = ease(unit(curtain * 1.5 + (scene.intensity - 0.7)))
    return shade(scene.palette.along(hue * hue * 1.1), (0.08 + 0.92 * cover) * (0.6 + 0.4 * rays))


@effect(
    "Glowing blobs rise and sink, merge and part, as in a lava lamp.",
    speed="How fast they move",
    intensity="How large they grow",
    palette="lava",
    grid=instead(on_grid.lava),
)
def lava(scene: Scene) -> Frame:
    place, clock = scene.pixels() / (3 + math.sqrt(scene.length)), scene.clock
    field = clouds(place, clock=clock / 9, drift=clock / 4, seed=4)
    field += clouds(place * 0.8, clock=clock / 11, drift=-clock / 6, seed=5)
    depth = field - (1.3 - 0.7 * scene.intensity)
    return shade(scene.palette.along(depth * 1.05 + 0.3), 0.3 + 0.7 * ease(unit(depth * 7 + 0.5)))
