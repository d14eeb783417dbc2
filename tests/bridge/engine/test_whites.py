"""Colour temperatures at any gamma, hues under a white balance, and paintings with a white die."""

import numpy as np
import pytest

from pixelbridge.errors import CommandError
from pixelbridge.lights.restore import restored_state
from pixelbridge.lights.saved import SavedStrip, decode_state, encode_state
from tests.bridge.engine.house import House, config_of

ON = {"state": "ON"}
WARM = {"color_temp_kelvin": 2700}
RGBW = {"chip": "SK6812-RGBW", "length": 4}


def shown(command, **settings):
    house = House({"length": 2, "gamma": 2.2} | settings)
    house.tell(ON | command)
    return house.leds.astype(int)


@pytest.mark.parametrize("gamma", [0.5, 1, 2.8, 5])
@pytest.mark.parametrize("chip", ["WS2812B", "N0M70S10IC", "SK6812-RGBW"])
def test_a_colour_temperature_is_the_same_white_at_any_gamma(chip, gamma):
    for kelvin in (1000, 2700, 4000, 10_000):
        white = {"color_temp_kelvin": kelvin}
        assert np.abs(shown(white, chip=chip, gamma=gamma) - shown(white, chip=chip)).max() <= 1


@pytest.mark.parametrize("gamma", [1, 2.8])
@pytest.mark.parametrize(
    "command",
    [
        WARM | {"notify": {"duration": 5}},
        {"notify": WARM},
        WARM | {"effect": "progress", "intensity": 255},
        WARM | {"text": "|"},
    ],
)
def test_so_it_is_in_a_notification_an_effect_and_text(command, gamma):
    matrix = {"matrix": {"width": 8, "height": 8}, "length": 64}
    brightest = shown(command, gamma=gamma, **matrix).max(axis=0)
    # An effect's shades follow the gamma, so only the hue is compared.
    assert np.abs(brightest - shown(WARM)[0] * brightest[0] / 255).max() <= 1


def test_the_same_numbers_as_a_colour_still_follow_the_gamma():
    house = House({"length": 1, "gamma": 1})
    house.tell(ON | WARM)
    color = house.state()["color"]
    house.tell({"color": color})
    assert house.leds[0].tolist() == list(color.values())


@pytest.mark.parametrize("balance", [[1, 0.8, 0.6], [1, 0.4, 0.3], [0.3, 1, 1]])
@pytest.mark.parametrize("color", ["orange", [255, 120, 0]])
def test_dim_orange_keeps_its_green_under_a_white_balance(color, balance):
    for brightness in (1, 10, 30):
        leds = shown({"color": color, "brightness": brightness}, white_balance=balance)
        assert leds[:, :2].min() >= 1 and leds.max() < 24


@pytest.mark.parametrize(
    "pixels",
    [
        [[1, 2, 3, 200], [255, 255, 255, 0]],
        [["1", 2, 3, 200], [255, 255, 255, "0%"]],
        ["#010203c8", "FFFFFF00"],
        [{"r": 1, "g": 2, "b": 3, "w": 200}, "0xffffff00"],
    ],
)
def test_a_pixel_with_four_values_sets_the_white_die(pixels):
    dies = [[1, 2, 3, 200], [255, 255, 255, 0], [0] * 4, [0] * 4]
    assert shown({"pixels": pixels}, gamma=1, **RGBW).tolist() == dies
    assert shown({"notify": {"pixels": pixels}}, gamma=1, **RGBW).tolist() == dies


def test_a_pixel_with_three_values_beside_it_shares_its_colour_as_ever():
    leds = shown({"pixels": ["white", [0, 0, 0, 255]]}, **RGBW)
    assert leds[:2].tolist() == [shown({"color": "white"}, **RGBW)[0].tolist(), [0, 0, 0, 255]]


def test_the_whites_are_divided_among_segments_and_come_back_with_the_painting():
    segments = [
        {"id": "left", "start": 0, "length": 2, "reverse": True},
        {"id": "right", "start": 2, "length": 2},
    ]
    house = House(RGBW | {"segments": segments})
    for whites in ([9, 8, 7, 6], [1, 2, 3, 4]):
        house.tell(ON | {"pixels": [[0, 0, 0, white] for white in whites]})
        assert house.leds[:, 3].tolist() == whites
    assert not house.state()["mixed"]
    house.tell({"color": "red"})
    house.tell({"painted": True})
    assert house.leds[:, 3].tolist() == [1, 2, 3, 4]
    house.tell({"pixels": [[0, 0, 0]] * 4})
    assert not house.leds.any()


@pytest.mark.parametrize(
    ("settings", "dies"),
    [
        ({"length": 2}, [[10, 0, 99, 200], [0, 5, 0, 0]]),
        ({"length": 1}, [[10, 0, 99, 200]]),
        ({"length": 2, "chip": "WS2812B"}, [[210, 200, 255], [0, 5, 0]]),
    ],
)
def test_a_saved_painting_returns_with_its_whites(settings, dies):
    before = House(RGBW)
    before.tell(ON | {"pixels": [[10, 0, 99, 200], [0, 5, 0]]})
    stored = encode_state({"wall": SavedStrip("SK6812-RGBW", before.strip.state)})
    config = config_of(RGBW | settings).strips[0]
    after = House(
        RGBW | settings, state=restored_state(config, decode_state(stored)["wall"], [], [])
    )
    assert after.leds.tolist() == dies


def test_a_chip_without_a_white_die_takes_only_whites_of_zero():
    assert shown({"pixels": [[1, 2, 3, 0]]}, gamma=1)[0].tolist() == [1, 2, 3]
    with pytest.raises(CommandError, match="no white die: give each of pixels three values"):
        shown({"pixels": [[1, 2, 3, 4]]})


@pytest.mark.parametrize(
    ("pixel", "told"),
    [
        ([0, 0, 0, 256], r"pixels\[0\].w .* not 256"),
        ([0] * 5, "blue, white"),
        ("12345678", "If it is hex, add a #"),
    ],
)
def test_a_wrong_pixel_is_named(pixel, told):
    with pytest.raises(CommandError, match=told):
        shown({"pixels": [pixel]}, **RGBW)
