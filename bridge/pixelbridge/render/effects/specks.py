"""Pixels and small groups that each lead a life of their own."""

import math

import numpy as np

from pixelbridge.frames import Frame, repeated
from pixelbridge.render.effects.chance import Lives, fresh_hue, scatter
from pixelbridge.render.effects.effect import Scene, effect
from pixelbridge.render.effects.on_grid import specks as on_grid
from pixelbridge.render.effects.shapes import dots, ease, mix, shade, swell, unit
from pixelbridge.render.effects.spreads import instead, whole


@effect(
    "Stars fade in and out of the dark.",
    speed="How briefly each shines",
    intensity="How many shine at once",
    grid=whole,
)
def twinkle(scene: Scene) -> Frame:
    stars = Lives(scene.length, scene.clock / 2.8)
    peak = unit((scene.between(0.1, 1.2) - stars.trait(0)) * 20) * (0.5 + 0.5 * stars.trait(1))
    return shade(scene.palette.around(stars.trait(2)), peak * swell(stars.age))


@effect(
    "Sharp glints dance over a steady glow, like sun on frost.",
    speed="How quick the glints are",
    intensity="How many glints",
    grid=whole,
)
def sparkle(scene: Scene) -> Frame:
    # By default under a tenth of the pixels glint at once, which is too little to flash the strip.
    count = max(int(scene.length / scene.between(60, 2)), 1)
    glints = Lives(count, scene.clock / 0.65, seed=1)
    level = unit(np.minimum(40 * glints.age, 1.1 - 1.8 * glints.age)) * unit(0.5 + glints.trait(0))
    pixel = (glints.trait(1) * scene.length).astype(np.intp)
    glint = np.bincount(pixel, level, scene.length)[: scene.length].astype(np.float32)
    return shade(scene.palette.along(scene.positions()), 0.28 + 0.72 * unit(glint))


@effect(
    "A string of coloured bulbs, in two sets that take turns to glow.",
    speed="How fast they take turns",
    intensity="How close the bulbs are",
    palette="festive",
    grid=instead(on_grid.fairy_lights),
)
def fairy_lights(scene: Scene) -> Frame:
    spacing = round(scene.between(9, 1))
    bulb = np.arange(math.ceil(scene.length / spacing), dtype=np.float32)
    colors = scene.palette.around(bulb / len(scene.palette.colors))
    frame = np.zeros((scene.length, 3), np.float32)
    frame[::spacing] = shade(colors, 0.25 + 0.75 * swell(bulb / 2 + scene.phase(4)))
    return frame


@effect(
    "Pixel by pixel, in no order, one colour gives way to the next.",
    speed="How soon the next colour comes",
    intensity="How abruptly each pixel changes",
    palette="rainbow",
    grid=whole,
)
def dissolve(scene: Scene) -> Frame:
    turn, phase = divmod(scene.clock / 4, 1)
    fade = scene.between(0.6, 0.02)
    changed = unit((phase - scatter(scene.length, int(turn)) * (0.85 - fade)) / fade)
    pair = scene.palette.around(np.array([fresh_hue(turn), fresh_hue(turn + 1)], np.float32))
    return mix(repeated(pair[0], scene.length), repeated(pair[1], scene.length), changed)


@effect(
    "Tiles of colour, each of which changes in its own time.",
    speed="How often a tile changes",
    intensity="How small the tiles are",
    palette="coral",
    grid=instead(on_grid.mosaic),
)
def mosaic(scene: Scene) -> Frame:
    size = round(scene.between(36, 1.4))
    tiles = Lives(math.ceil(scene.length / size), scene.clock / 3.5, seed=2)
    old, new = scene.palette.along(tiles.trait(0)), scene.palette.along(tiles.next_trait(0))
    return mix(old, new, ease(unit(tiles.age * 5 - 4))).repeat(size, axis=0)[: scene.length]


@effect(
    "Small lights wander in the dark, glowing and going out.",
    speed="How fast they wander",
    intensity="How many there are",
    palette="meadow",
    grid=instead(on_grid.fireflies),
)
def fireflies(scene: Scene) -> Frame:
    flies = Lives(scene.crowd(60, 5), scene.clock / 6, seed=3)
    path = np.sin((flies.age * (0.6 + flies.trait(0)) + flies.trait(1)) * math.tau)
    place = flies.trait(2) * (scene.length - 1) + path * min(7, 1 + scene.length / 4)
    glow = unit(2 * swell(flies.age)) * (0.3 + 0.7 * swell(3 * flies.age))
    return dots(scene.length, place, 1.5, shade(scene.palette.along(flies.trait(3)), glow))
