"""What one light does to another on the same budget: it neither darkens it nor makes it pulse."""

import random

import numpy as np
import pytest

from tests.bridge.engine.house import House, config_of, outputs
from tests.bridge.engine.rig import PARTS

ON = {"state": "ON"}
SHARINGS = ["one strip", "two outputs", "a fuse each", "a supply", "one strip on a supply"]


def shared(sharing, budget=4000, lengths=(280, 20), **keys):
    """The lights "big" and "small", in that order."""
    keys = {"chip": "WS2812B", "gamma": 2.2, "max_fps": 10} | keys
    big, small = lengths
    segments = [
        {"id": "big", "start": 0, "length": big},
        {"id": "small", "start": big, "length": small},
    ]
    supplies = [{"id": "main", "max_current_ma": budget}]
    if sharing == "a supply":
        strips = [{"id": each["id"], "length": each["length"]} for each in segments]
        return House(*(each | keys | {"supply": "main"} for each in strips), supplies=supplies)
    keys["segments"] = segments
    if sharing == "one strip on a supply":
        return House(keys | {"length": big + small, "supply": "main"}, supplies=supplies)
    half = (big + small) // 2
    return House(
        keys
        | {
            "one strip": {"length": big + small, "max_current_ma": budget},
            "two outputs": {"outputs": outputs(half, half), "max_current_ma": budget},
            "a fuse each": {"outputs": outputs(half, half, max_current_ma=budget / 2)},
        }[sharing]
    )


@pytest.mark.parametrize("sharing", SHARINGS)
@pytest.mark.parametrize("first", ["big", "small"])
def test_a_dim_light_stays_lit_beside_one_that_fills_the_budget(sharing, first):
    house = shared(sharing)
    house.tell(ON | {"brightness": 255 if first == "big" else 1}, first)
    house.tell(ON, "big")
    levels = []
    for brightness in (1, 5, 13, 26, 40, 60, 100):
        house.tell(ON | {"brightness": brightness}, "small")
        house.run(0.3)
        assert house.leds[280:].min() >= 1
        # Above its floor, a strip of its own spends what rounding leaves on some of its pixels.
        assert np.ptp(house.leds[280:]) <= (sharing == "a supply" and brightness > 26)
        fullest = 2 * house.wires[0].chips.current_ma
        assert 0.93 * 4000 <= (fullest if sharing == "a fuse each" else house.current_ma) <= 4000
        assert house.at_rest
        levels.append(house.leds[-1, 0])
    assert levels == sorted(levels) and levels[0] == 1
    assert max(house.totals) <= 4000


@pytest.mark.parametrize("sharing", SHARINGS)
def test_an_effect_just_above_its_floor_keeps_the_pixels_that_it_has_at_the_floor(sharing):
    house = shared(sharing, 2000, (90, 10))
    house.tell(ON, "big")
    for brightness in (1, 20, 23, 25, 27, 30, 35):
        house.tell(ON | {"effect": "rainbow", "brightness": brightness}, "small")
        for _ in range(10):
            house.run(0.1)
            assert house.leds[90:].max(axis=1).min() >= 1
    assert max(house.totals) <= 2000


@pytest.mark.parametrize("sharing", SHARINGS)
def test_a_dim_light_gets_back_its_own_level_when_the_other_goes_off(sharing):
    house = shared(sharing)
    house.tell(ON | {"brightness": 26}, "small")
    alone = house.leds[280:]
    for state in ("ON", "OFF"):
        house.tell({"state": state}, "big")
        house.run(0.3)
    assert (house.leds[280:] == alone).all()


@pytest.mark.parametrize("sharing", ["one strip", "a supply"])
@pytest.mark.parametrize("part", [*PARTS, "SK6812-RGBW"])
def test_a_dim_warm_white_keeps_its_second_die_on_any_chip(part, sharing):
    chip = config_of({"chip": part, "length": 1}).strips[0].chip
    budget = 60 * (chip.idle_ma + 0.04 * chip.die_ma)
    house = shared(sharing, budget, (50, 10), chip=part)
    house.tell(ON, "big")
    house.tell(ON | {"brightness": 1, "color_temp_kelvin": 2200}, "small")
    house.run(0.3)
    assert ((house.leds[50:] > 0).sum(axis=1) >= 2).all()
    assert max(house.totals) <= budget


def test_a_budget_too_tight_for_the_hue_still_lights_each_pixel():
    free = shared("one strip")
    budget = free.current_ma + 300 * 3.2 * free.strip.config.chip.die_ma / 255
    house = shared("one strip", budget)
    house.tell(ON, "big")
    house.tell(ON | {"brightness": 1, "color": [255, 120, 120]}, "small")
    assert house.leds.max(axis=1).min() >= 1
    assert max(house.totals) <= budget


@pytest.mark.parametrize("sharing", SHARINGS)
@pytest.mark.parametrize("seed", range(3))
def test_both_stay_lit_and_within_the_budget_whatever_they_are_sent(sharing, seed):
    chance = random.Random(seed)
    part = chance.choice(PARTS)
    chip = config_of({"chip": part, "length": 1}).strips[0].chip
    budget = 60 * (chip.idle_ma + chance.choice([0.04, 0.3]) * chip.die_ma)
    house = shared(sharing, budget, (40, 20), chip=part, dither=seed == 2)
    plain = {}
    for _ in range(15):
        light, effect = chance.choice(["big", "small"]), chance.choice(["off", "off", "fire"])
        command = {
            "brightness": chance.choice([1, 10, 30, 255]),
            "color": chance.choice(["white", "orange", "navy"]),
            "effect": effect,
            "transition": chance.choice([0, 0.2]),
        }
        house.tell(ON | command, light)
        house.run(0.5)
        plain[light] = effect == "off"
        for name, leds in (("big", house.leds[:40]), ("small", house.leds[40:])):
            assert not plain.get(name) or leds.max(axis=1).min() >= 1
    assert max(house.totals) <= budget


def watch(house, seconds):
    """The duty of the first LED and of the last."""
    seen = []
    for _ in range(int(seconds * 4)):
        house.skip(0.25)
        seen.append(house.leds[[0, -1]].max(axis=1))
    return np.array(seen).T


@pytest.mark.parametrize("sharing", SHARINGS)
@pytest.mark.parametrize("look", [{"effect": "breathe", "palette": "color"}, {"flash": 30}])
def test_plain_white_holds_still_beside_a_light_that_moves(sharing, look):
    house = shared(sharing, 1200, (40, 20))
    house.tell(ON, "big")
    house.tell(ON | look, "small")
    watch(house, 6)
    white, moving = watch(house, 10)
    assert np.ptp(white) <= 1
    assert moving.max() > 3 * moving.min()
    assert 0.93 * 1200 <= max(house.totals) <= 1200

    house.tell({"state": "OFF"}, "small")
    house.run(0.3)
    assert house.leds[0, 0] > white[0] or sharing == "a fuse each"
    assert house.at_rest


@pytest.mark.parametrize("sharing", ["one strip", "a supply"])
def test_a_stop_leaves_the_white_no_brighter(sharing):
    house = shared(sharing, 1200, (40, 20))
    house.tell(ON, "big")
    house.tell(ON | {"effect": "breathe", "palette": "color"}, "small")
    watch(house, 7.5)
    before = house.leds
    for strip in house.strips.values():
        strip.stop()
    house.step()
    assert (house.leds <= before).all()


def test_white_slowly_takes_back_what_a_stream_no_longer_uses():
    house = shared("a supply", 1200, (40, 20), realtime="ddp")
    for light in house.strips:
        house.tell(ON, light)
    house.strips["small"].show_stream(np.ones((20, 3), np.float32))
    house.step()
    house.strips["small"].show_stream(np.full((20, 3), 0.5, np.float32))
    levels = []
    for _ in range(220):
        house.skip(1)
        levels.append(int(house.leds[0, 0]))
    assert len(set(levels[:55])) == 1
    assert np.diff(levels).max() == 1
    assert house.current_ma >= 0.97 * 1200


def test_white_follows_a_fade_beside_it():
    house = shared("a supply", 1200, (40, 20))
    for light in house.strips:
        house.tell(ON, light)
    house.tell({"state": "OFF", "transition": 4}, "small")
    for _ in range(16):
        house.skip(0.25)
        assert house.current_ma >= 0.93 * 1200
