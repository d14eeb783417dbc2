"""Strips with a white die, on the decoded wire."""

import numpy as np
import pytest

from pixelbridge.lights.color import kelvin_to_rgb
from pixelbridge.lights.restore import restored_state
from pixelbridge.lights.saved import SavedStrip, decode_state, encode_state
from pixelbridge.render.effects import EFFECTS
from tests.bridge.engine.house import House, config_of

ON = {"state": "ON", "brightness": 255}
GAMMA = 2.2


def rgbw(length=4, state=None, **settings):
    return House({"chip": "SK6812-RGBW", "length": length, "gamma": GAMMA} | settings, state=state)


def color(*channels):
    return ON | {"color": dict(zip("rgbw", channels, strict=False))}


def mixed(leds, kelvin=4000):
    """The duty of three dies that look like these four."""
    return leds[:, :3] + leds[:, 3:] * (np.array(kelvin_to_rgb(kelvin)) / 255) ** GAMMA


@pytest.mark.parametrize("kelvin", [2000, 2700, 4000, 6500, 10_000])
def test_the_white_die_takes_all_that_it_can_and_the_colour_stays(kelvin):
    pixels = np.random.default_rng(kelvin).integers(0, 256, (300, 3))
    house = rgbw(300, white_kelvin=kelvin)
    house.tell(ON | {"pixels": pixels.tolist()})
    assert np.abs(mixed(house.leds, kelvin) - 255 * (pixels / 255) ** GAMMA).max() <= 1
    # More white would need less than nothing from one of the others.
    assert not house.leds[:, :3].min(axis=1).any()


@pytest.mark.parametrize("part", ["SK6812-RGBW", "WS2814"])
@pytest.mark.parametrize("kelvin", [2700, 4000, 6500])
def test_the_dies_own_white_lights_it_alone(part, kelvin):
    house = rgbw(chip=part, white_kelvin=kelvin)
    house.tell(ON | {"color_temp_kelvin": kelvin})
    assert house.leds.tolist() == [[0, 0, 0, 255]] * 4


def test_warmer_white_adds_red_and_cooler_white_adds_blue():
    house = rgbw()
    house.tell(ON | {"color_temp_kelvin": 2700})
    red, green, blue, white = house.leds[0]
    assert red > green > blue == 0 < white
    house.tell({"color_temp_kelvin": 6500})
    red, green, blue, white = house.leds[0]
    assert white > blue > green > red == 0


@pytest.mark.parametrize("pure", [(255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0)])
@pytest.mark.parametrize("kelvin", [2000, 4000])
def test_a_saturated_colour_gets_no_white(pure, kelvin):
    house = rgbw(white_kelvin=kelvin)
    house.tell(color(*pure))
    assert house.leds[0].tolist() == [*pure, 0]


def test_w_sets_the_dies_directly_until_the_next_plain_colour():
    house = rgbw(gamma=1)
    house.tell(color(10, 20, 30, 200))
    assert house.leds[0].tolist() == [10, 20, 30, 200]
    assert (house.state()["color_mode"], house.state()["color"]["w"]) == ("rgbw", 200)
    house.tell(color(255, 255, 255, 0))
    assert house.leds[0].tolist() == [255, 255, 255, 0]
    house.tell(color(255, 255, 255))
    assert house.leds[0, 3] == 255
    assert "w" not in house.state()["color"]


def test_a_fade_passes_from_a_colour_to_the_white_die():
    house = rgbw()
    house.tell(color(255, 0, 0))
    house.tell(color(0, 0, 0, 255) | {"transition": 1})
    steps = []
    for _ in range(20):
        house.skip(0.06)
        steps.append(house.leds[0])
    red, green, blue, white = np.array(steps).T
    assert (np.diff(red) <= 0).all()
    assert (np.diff(white) >= 0).all()
    assert not green.any()
    assert not blue.any()
    assert len(set(white)) > 10
    assert steps[-1].tolist() == [0, 0, 0, 255]


@pytest.mark.parametrize("style", ["fade", "wipe"])
def test_the_white_die_fades_from_dark_to_bright_as_the_others_do(style):
    house = rgbw()
    house.tell(color(20, 20, 20, 20))
    house.tell(color(255, 255, 255, 255) | {"transition": 1, "transition_style": style})
    seen = set()
    for _ in range(20):
        house.skip(0.05)
        assert (house.leds == house.leds[:, :1]).all()
        seen.update(house.leds[:, 3].tolist())
    assert len(seen) > 5


@pytest.mark.parametrize("effect", EFFECTS)
def test_an_effect_looks_as_it_does_on_three_dies(effect):
    shape = {"matrix": {"width": 8, "height": 8}}
    four, three = rgbw(64, **shape), rgbw(64, chip="WS2812B", **shape)
    for house in (four, three):
        house.tell(color(255, 200, 150) | {"effect": effect})
    for _ in range(5):
        for house in (four, three):
            house.skip(0.7)
        assert np.abs(mixed(four.leds) - three.leds).max() <= 1.5
        assert not four.leds[:, :3].min(axis=1).any()


def test_an_effect_takes_a_white_that_was_set_directly():
    house = rgbw()
    house.tell(color(0, 0, 0, 255) | {"effect": "breathe"})
    house.skip(1)
    assert house.leds[:, 3].min() > 0
    assert house.leds[:, :3].max() <= 1


@pytest.mark.parametrize(
    "look",
    [
        color(255, 255, 255),
        color(0, 0, 0, 255),
        color(0, 0, 0, 9),
        color(255, 128, 128),
        ON | {"color_temp_kelvin": 2200},
        ON | {"color_temp_kelvin": 2700},
        ON | {"color_temp_kelvin": 6500},
    ],
    ids=str,
)
def test_dimming_falls_steadily_to_a_floor_that_is_neither_dark_nor_a_bare_colour(look):
    house, currents = rgbw(), []
    for brightness in (1, 2, 5, 10, 30, 100, 255):
        house.tell(look | {"brightness": brightness})
        assert house.leds[0, 3] > 0 or house.leds[0, 1] > 0
        currents.append(house.current_ma)
    assert currents == sorted(currents)


def test_dither_gives_the_white_die_its_fraction_of_a_count():
    house, duties = rgbw(dither=True), []
    house.tell(color(0, 0, 0, 255) | {"brightness": 30})
    for _ in range(16):
        house.skip(house.due - house.steady)
        duties.append(house.leds[0])
    lightness = 30 * 100 / 255
    wanted = 255 * ((lightness + 16) / 116) ** 3
    assert np.mean(duties, axis=0) == pytest.approx([0, 0, 0, wanted], abs=0.07)


def test_a_preview_shows_the_colour_of_all_four_dies():
    house = rgbw(white_kelvin=2700)
    house.tell(color(200, 150, 120))
    assert house.strip.preview("wall").tolist() == [pytest.approx([200, 150, 120], abs=2)] * 4
    house.tell(color(0, 0, 0, 255))
    assert house.strip.preview("wall").tolist() == [list(kelvin_to_rgb(2700))] * 4


def test_each_segment_has_a_white_of_its_own():
    halves = [{"id": name, "start": 2 * n, "length": 2} for n, name in enumerate("ab")]
    house = rgbw(segments=halves, gamma=1)
    house.tell(color(0, 0, 0, 99), "a")
    house.tell(color(0, 0, 255), "b")
    assert house.leds.tolist() == [[0, 0, 0, 99]] * 2 + [[0, 0, 255, 0]] * 2


@pytest.mark.parametrize(("part", "shown"), [("WS2814", [10, 20, 30, 200]), ("WS2812B", None)])
def test_a_saved_white_returns_on_a_white_die_or_mixed_from_the_others(part, shown):
    before = rgbw(gamma=1)
    before.tell(color(10, 20, 30, 200))
    stored = encode_state({"wall": SavedStrip("SK6812-RGBW", before.strip.state)})
    settings = {"chip": part, "gamma": 1, "length": 4}
    state = restored_state(config_of(settings).strips[0], decode_state(stored)["wall"], [], [])
    after = rgbw(state=state, **settings)
    after.skip(1)
    assert after.leds[0].tolist() == (shown or [210, 220, 230])
    assert ("w" in after.state()["color"]) == bool(shown)
