"""An effect along a whole strip, and segments that share their drawings."""

import random

import numpy as np
import pytest

from pixelbridge.lights.saved import SavedStrip, decode_state, encode_state
from tests.bridge.engine.house import House

QUARTERS = [
    {"id": name, "start": 4 * at, "length": 4, "reverse": at == 1} for at, name in enumerate("abcd")
]
SPANNING = {"length": 16, "segments": QUARTERS, "span_segments": True}
HALF_FULL = {"state": "ON", "effect": "progress", "speed": 0, "intensity": 128}


def lit(house):
    return "".join(".#"[int(red > 100)] for red in house.leds[:, 0])


def test_an_effect_sent_to_the_strip_is_one_picture():
    house = House(SPANNING)
    house.tell(HALF_FULL)
    assert lit(house) == "########........"
    house.tell({"color": "blue", "effect": "off"}, "a")
    assert lit(house) == "....####........"
    house.tell(HALF_FULL | {"color": "white"}, "a")
    assert lit(house) == "##..####........"


def test_without_the_key_each_segment_has_its_own():
    house = House(SPANNING | {"span_segments": False})
    house.tell(HALF_FULL)
    assert lit(house) == "##....####..##.."


@pytest.mark.parametrize(
    ("spans", "shown"), [(True, "########........"), (False, "##....####..##..")]
)
def test_an_effect_sent_again_follows_a_changed_config(spans, shown):
    before = House(SPANNING | {"span_segments": not spans})
    before.tell(HALF_FULL)
    house = House(SPANNING | {"span_segments": spans}, state=before.strip.state)
    assert lit(house) == lit(before) != shown
    house.tell({"effect": "progress"})
    assert (lit(house), house.state()["spans"]) == (shown, spans)


def test_it_survives_a_restart_and_a_state_sent_back():
    house = House(SPANNING)
    house.tell(HALF_FULL)
    saved = decode_state(encode_state({"wall": SavedStrip("x", house.strip.state)}))
    assert lit(House(SPANNING, state=saved["wall"].state)) == "########........"
    states = {name: house.state(name) for name in "abcd"}
    house.tell({"color": "red", "effect": "off"})
    for name, state in states.items():
        house.tell(state, name)
    assert lit(house) == "########........"


@pytest.mark.parametrize("effect", ["fire", "scanner", "sunrise"])
@pytest.mark.parametrize(
    ("shape", "segments"),
    [
        ({"length": 20, "span_segments": True}, QUARTERS),
        (
            {"matrix": {"width": 6, "height": 4}},
            [{"id": "a", "x": 1, "y": 1, "width": 3, "height": 2}],
        ),
    ],
)
def test_segments_do_not_show_in_it(shape, segments, effect):
    divided, plain = House(shape | {"segments": segments}), House(shape)
    for command in [
        {"state": "ON", "color": "red"},
        {"effect": effect, "transition": 2},
        {"speed": 250},
        {"palette": "ocean", "transition": 3},
    ]:
        for house in (divided, plain):
            house.tell(command)
            house.skip(1.3)
        assert np.array_equal(divided.leds, plain.leds)
    divided.tell({"effect": "off"}, "a")
    divided.tell({"effect": effect})
    for house in (divided, plain):
        house.skip(2)
    assert np.array_equal(divided.leds, plain.leds)


@pytest.mark.parametrize("seed", range(15))
def test_each_segment_shows_what_a_strip_of_its_own_would(seed):
    chance = random.Random(seed)
    divided = House({"length": 16, "segments": QUARTERS})
    alone = {name: House({"length": 4, "reverse": name == "b"}) for name in "abcd"}
    for _ in range(25):
        command = chance.choice(
            [
                {"effect": chance.choice(["fire", "sunrise", "off"])},
                {"color": chance.choice(["red", "teal"])},
                {"state": chance.choice(["ON", "ON", "OFF"])},
                {"brightness": chance.choice([60, 255])},
                {"speed": chance.choice([128, 250])},
                {"flash": 1},
            ]
        ) | {"transition": chance.choice([0, 0, 2])}
        light, wait = chance.choice(["wall", *"abcd"]), chance.choice([0.3, 3])
        divided.tell(command, light)
        divided.skip(wait)
        for name, house in alone.items():
            if light in ("wall", name):
                house.tell(command)
            house.skip(wait)
        assert np.array_equal(divided.leds, np.concatenate([each.leds for each in alone.values()]))
