"""The helpers that users draw their own effects with."""

import numpy as np
import pytest

from pixelbridge.render.effects.kit import Scene, dots, shade, unit
from pixelbridge.render.effects.shapes import Patches
from pixelbridge.render.palettes import PALETTES, Palette


def floats(values):
    return np.array(values, np.float32)


@pytest.mark.parametrize("radius", [0.5, 1, 1.3, 6])
@pytest.mark.parametrize("count", [0, 1, 3, 40])
@pytest.mark.parametrize("dies", [3, 4])
def test_dots_add_up_and_what_falls_off_the_strip_is_lost(radius, count, dies):
    chance = np.random.default_rng(count)
    centres, colors = floats(chance.uniform(-8, 28, count)), floats(chance.random((count, dies)))
    expected = np.zeros((20, dies))
    for centre, color in zip(centres, colors, strict=True):
        for pixel in range(20):
            expected[pixel] += color * max(1 - ((pixel - centre) / radius) ** 2, 0)
    assert dots(20, centres, radius, colors) == pytest.approx(expected, abs=1e-4)


def test_one_colour_or_one_row_of_levels_serves_all_patches():
    lit = dots(4, floats([0, 3]), 1, floats([[1, 0.5, 0]]))
    assert lit.tolist() == [[1, 0.5, 0], [0, 0, 0], [0, 0, 0], [1, 0.5, 0]]
    lit = Patches(4, floats([1, 3]), 1).paint(floats([[1, 0, 0], [0, 0, 1]]), floats([0.5, 1]))
    assert lit.tolist() == [[0.5, 0, 0], [1, 0, 0], [0, 0, 0.5], [0, 0, 1]]


def test_one_dot_needs_no_rows():
    assert dots(3, 1.0, 1, floats([1, 0.5, 0])).tolist() == [[0, 0, 0], [1, 0.5, 0], [0, 0, 0]]


@pytest.mark.parametrize("radius", [-0.3, -0.5, -3])
def test_a_dot_that_has_shrunk_away_is_dark(radius):
    assert dots(3, floats([1]), radius, floats([[1, 1, 1]])).tolist() == [[0, 0, 0]] * 3


@pytest.mark.parametrize("palette", [Palette(((255, 0, 0),)), Palette(((255, 0, 0), (0, 0, 9)))])
def test_a_palette_of_any_size_takes_a_plain_number(palette):
    assert palette.along(0.0).tolist() == palette.around(0.0).tolist() == [1, 0, 0]


def test_shade_dims_every_die():
    assert shade(np.ones((2, 4), np.float32), floats([0.5, 0])).tolist() == [[0.5] * 4, [0] * 4]


def test_unit_leaves_what_it_is_given_as_it_was():
    values = floats([-2, 0.25, 7])
    assert unit(values).tolist() == [0, 0.25, 1]
    assert values.tolist() == [-2, 0.25, 7]


def test_unit_takes_a_plain_number():
    assert [unit(value) for value in (-2, 0.25, 7.0)] == [0, 0.25, 1]


def test_an_effect_may_change_the_arrays_that_a_scene_hands_out():
    scene = Scene(4, 0, 0, 128, 0.5, PALETTES["fire"])
    for values in (scene.outward(), *scene.cells()):
        values += 9
    assert scene.outward().tolist() == [0.75, 0.25, 0.25, 0.75]
    assert [each.tolist() for each in scene.cells()] == [[[-1.5, -0.5, 0.5, 1.5]], [[0]]]
