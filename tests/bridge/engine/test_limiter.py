"""The current limiter's promises, in every state that the wire passes through."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pixelbridge.chips import find_chip
from pixelbridge.config.model import SegmentConfig
from tests.bridge.effects.filming import FOR_LINES
from tests.bridge.engine.rig import CLOCKED, DEEP, PARTS, PLAIN, SLEEPER, Rig

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=120)
colors = st.tuples(*[st.integers(0, 255)] * 3)


def commands(chip, length):
    keys = {
        "state": st.sampled_from(["ON", "ON", "ON", "OFF"]),
        "brightness": st.integers(1, 255) | st.just(255),
        "color": colors,
        "transition": st.sampled_from([0, 0.1, 3]),
        "flash": st.just(1),
    }
    if chip.gain:
        level = st.integers(0, chip.gain.highest)
        same = level.map(lambda value: (value,) * 3)
        keys["current_gain"] = st.tuples(level, level, level) if chip.gain.per_channel else same
    pictures = st.fixed_dictionaries({"effect": st.sampled_from(["off", *FOR_LINES])}) | (
        st.lists(colors, max_size=min(length, 12)).map(
            lambda pixels: {"pixels": bytes(sum(pixels, ()))}
        )
    )
    usual = st.builds(dict.__or__, st.fixed_dictionaries({}, optional=keys), pictures | st.just({}))
    return usual | st.just({"sleep_mode": True}) if chip.can_sleep else usual


@pytest.mark.parametrize("part", PARTS)
@seeded
@given(data=st.data())
def test_no_state_of_the_wire_passes_the_budget(part, data):
    chip, length = find_chip(part), data.draw(st.sampled_from([2, 7, 60, 300]))
    share = data.draw(st.sampled_from([0, 0.002, 0.01, 0.05, 0.2, 0.6]))
    budget = length * (chip.idle_ma + share * 3 * chip.die_ma)
    rig = Rig(
        part,
        length,
        max_current_ma=budget,
        allow_high_gain=True,
        dimming=data.draw(st.sampled_from(["pwm", "hybrid"])) if chip.gain else "pwm",
        dither=data.draw(st.booleans()),
        segments=data.draw(st.sampled_from([(), (SegmentConfig("end", "End", 1, 1),)])),
        auto_sleep=0.1 if chip.can_sleep else None,
        max_fps=20,
    )
    rig.send(state="ON")
    for command in data.draw(st.lists(commands(chip, length), min_size=1, max_size=6)):
        rig.send(**command)
        rig.run(0.25)
    assert max(latch.current_ma for latch in rig.latches) <= budget


@pytest.mark.parametrize("part", PARTS)
@seeded
@given(
    length=st.sampled_from([30, 144, 1024]),
    share=st.floats(0.001, 0.08),
    color=colors.map(lambda color: (255, *color[1:])),
    hybrid=st.booleans(),
)
def test_a_limited_strip_uses_its_budget_and_keeps_its_hue(part, length, share, color, hybrid):
    chip = find_chip(part)
    budget = length * (chip.idle_ma + share * 3 * chip.die_ma)
    dimming = "hybrid" if hybrid and chip.gain else "pwm"
    rig = Rig(part, length, max_current_ma=budget, gamma=1, dimming=dimming)
    rig.send(state="ON", color=color)

    assert rig.strip.status().limit < 1
    assert 0.95 * budget <= rig.wire.current_ma <= budget
    assert rig.strip.status().current_ma == pytest.approx(rig.wire.current_ma, rel=0.005)
    counts = rig.wire.pwm.mean(axis=0)
    assert counts == pytest.approx(np.array(color) / 255 * counts[0], abs=1.01)


@pytest.mark.parametrize(
    ("part", "low", "high"), [(DEEP, 2, 24), (SLEEPER, 2, 15), (CLOCKED, 1, 9)]
)
def test_500_white_pixels_stay_within_2_a_while_the_gain_is_raised(part, low, high):
    rig = Rig(part, 500, max_current_ma=2000, current_gain=(low,) * 3)
    rig.send(state="ON")
    for gain in (high, low, high):
        rig.send(current_gain=(gain,) * 3)
    assert max(latch.current_ma for latch in rig.latches) <= 2000
    assert rig.wire.current_ma >= 0.93 * 2000


def test_a_frame_within_the_budget_is_untouched():
    rig = Rig(PLAIN, 10, max_current_ma=200, gamma=1)
    rig.send(state="ON", color=(255, 100, 0))
    assert rig.pixels == [(255, 100, 0)] * 10
    assert rig.strip.status().limit == 1


@pytest.mark.parametrize("load", [0.9, 0.949, 0.951, 0.999, 1.001, 1.05])
@pytest.mark.parametrize("color", [(255, 255, 255), (255, 0, 0), (0, 0, 255)])
def test_limiting_begins_at_the_budget_whichever_die_has_the_most_gain(load, color):
    settings = {"current_gain": (20, 10, 2), "dimming": "pwm"}
    free = Rig(DEEP, 1000, **settings)
    free.send(state="ON", color=color)
    idle_ma = 1000 * find_chip(DEEP).idle_ma
    budget = idle_ma + (free.wire.current_ma - idle_ma) / load
    rig = Rig(DEEP, 1000, max_current_ma=budget, **settings)
    rig.send(state="ON", color=color)
    assert rig.wire.current_ma <= budget
    assert (rig.pixels == free.pixels) == (load < 1)


def test_a_limited_white_stays_even_where_there_are_counts_to_spare():
    rig = Rig(PLAIN, 100, max_current_ma=1000)
    rig.send(state="ON")
    assert rig.pixels == [(66, 66, 66)] * 100
