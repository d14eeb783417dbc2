"""Gain, sleep and wake on the decoded wire."""

import numpy as np
import pytest

from tests.bridge.engine.house import House
from tests.bridge.engine.rig import (
    BLUE,
    CLOCKED,
    DARK,
    DEEP,
    EXACT,
    RED,
    SLEEPER,
    WHITE,
    Rig,
    painting,
)


@pytest.mark.parametrize(("part", "ceiling"), [(DEEP, 24), (SLEEPER, 15), (CLOCKED, 9)])
def test_gain_starts_at_the_thermal_ceiling(part, ceiling):
    rig = Rig(part)
    rig.send(state="ON")
    assert (rig.wire.gain == ceiling).all()
    assert rig.report().gain == (ceiling,) * 3


@pytest.mark.parametrize("part", [DEEP, CLOCKED])
def test_allow_high_gain_lifts_the_ceiling(part):
    rig = Rig(part, allow_high_gain=True)
    rig.send(state="ON", current_gain=(31, 31, 31))
    assert (rig.wire.gain == 31).all()


@pytest.mark.parametrize("gain", [0, 3, 9])
@pytest.mark.parametrize("part", [DEEP, SLEEPER, CLOCKED])
def test_a_gain_change_leaves_the_picture(part, gain):
    rig = Rig(part, current_gain=(5, 5, 5), **EXACT)
    rig.send(state="ON", pixels=painting(RED, (1, 2, 3)))
    before = rig.pixels
    rig.wire.on_latch = lambda wire: seen.append(rig.pixels)
    seen = []
    rig.send(current_gain=(gain,) * 3)
    assert seen == [before] * len(seen)
    assert (rig.wire.gain == gain).all()


@pytest.mark.parametrize("part", [DEEP, SLEEPER])
def test_one_channels_gain_leaves_the_others(part):
    rig = Rig(part, 1)
    rig.send(current_gain=(12, None, None))
    rig.send(current_gain=(None, None, 6))
    assert rig.wire.gain.tolist() == [[12, 24 if part == DEEP else 15, 6]]


def test_at_start_the_chips_are_woken_and_stay_dark_until_the_gain_is_set():
    lit = Rig(SLEEPER, current_gain=(2, 2, 2))
    lit.send(state="ON")
    rig = Rig(SLEEPER, state=lit.strip.state)
    assert [(latch.kind, latch.die_ma.any()) for latch in rig.latches] == [
        ("frame", False),
        ("gain", False),
        ("frame", True),
    ]
    assert rig.wire.writes == 5  # The wake, the gain pulse, and those three.


def test_a_sleeping_strip_gets_no_traffic_and_wakes_with_its_new_gain():
    rig = Rig(SLEEPER, refresh_interval=5)
    rig.send(state="ON", color=RED)
    rig.send(sleep_mode=True)
    assert rig.wire.asleep.all()
    assert rig.report().asleep
    assert not rig.report().light.on

    writes, mark = rig.wire.writes, len(rig.latches)
    rig.send(state="OFF")
    rig.send(color=BLUE, current_gain=(3, 3, 3), transition=2)
    rig.send(sleep_mode=True)
    rig.strip.show_stream(np.ones((4, 3), np.float32))
    rig.run(3600)
    rig.strip.end_stream()
    assert rig.wire.writes == writes

    rig.send(state="ON")
    assert rig.kinds_since(mark) == ["wake", "frame", "gain", "frame"]
    assert max(latch.die_ma.max() for latch in rig.latches[mark:]) == pytest.approx(5 * 3 / 17)
    assert rig.pixels == [BLUE] * 4
    assert rig.report().asleep is False


def test_sleep_waits_for_its_fade_and_cuts_a_longer_one_short():
    rig = Rig(SLEEPER)
    rig.send(state="ON")
    rig.send(state="OFF", transition=600)
    rig.send(sleep_mode=True, transition=1)
    rig.run(0.5)
    assert rig.wire.pwm.all()
    rig.run(0.6)
    assert rig.wire.asleep.all()


def test_waking_leaves_the_light_off():
    rig = Rig(SLEEPER, current_gain=(4, 4, 4))
    rig.send(sleep_mode=True)
    rig.send(sleep_mode=False)
    assert not rig.wire.asleep.any()
    assert (rig.wire.gain == 4).all()
    assert rig.pixels == [DARK] * 4


def test_an_off_strip_sleeps_by_itself_without_a_change_to_save():
    rig = Rig(SLEEPER, auto_sleep=10)
    state = rig.strip.state
    rig.run(9.9)
    assert not rig.wire.asleep.any()
    changes = rig.changes
    rig.run(0.2)
    assert rig.wire.asleep.all()
    assert rig.report().asleep
    assert rig.changes > changes
    assert rig.strip.state == state
    assert rig.strip.status().current_ma == pytest.approx(4 * 0.005)

    rig.send(sleep_mode=False)
    assert rig.report().asleep is False
    rig.run(9.9)
    assert not rig.wire.asleep.any()
    rig.run(0.2)
    assert rig.wire.asleep.all()


def test_a_lit_strip_puts_its_dark_tail_to_sleep_and_wakes_it_without_a_blink():
    rig = Rig(SLEEPER, 5, auto_sleep=10, current_gain=(4, 4, 4))
    rig.send(state="ON", pixels=painting(RED, DARK, RED))
    rig.run(11)
    assert rig.wire.asleep.tolist() == [False, False, False, True, True]
    assert rig.report().asleep is False
    assert rig.at_rest

    mark = len(rig.latches)
    rig.send(color=WHITE)
    assert rig.pixels == [WHITE] * 5
    for latch in rig.latches[mark:]:
        assert latch.die_ma[0, 0] == latch.die_ma.max() == pytest.approx(5 * 4 / 17)


def test_auto_sleep_can_be_switched_off():
    rig = Rig(SLEEPER, auto_sleep=None)
    rig.run(3600)
    assert not rig.wire.asleep.any()


def test_a_slow_fade_is_not_stillness():
    rig = Rig(SLEEPER, auto_sleep=1, max_fps=5)
    rig.send(state="ON", pixels=painting(RED), transition=6553)
    rig.run(30)
    assert not rig.wire.asleep.any()


@pytest.mark.parametrize("beside", [{}, {"sleep_mode": True}])
def test_a_sleeping_strip_wakes_for_a_flash_says_so_and_sleeps_again(beside):
    rig = Rig(SLEEPER, auto_sleep=None)
    rig.send(sleep_mode=True)
    state = rig.strip.state
    rig.send(flash=2, flash_color=RED, **beside)
    assert rig.pixels == [RED] * 4
    assert rig.report().asleep is False
    assert rig.strip.state == state

    changes = rig.changes
    rig.run(2.1)
    assert rig.wire.asleep.all()
    assert rig.report().asleep
    assert rig.changes > changes


@pytest.mark.parametrize("pause_clocks", [1, 3])
@pytest.mark.parametrize("ninth_clock", ["held", "low"])
def test_gain_sleep_and_wake_survive_a_pause_after_each_byte(ninth_clock, pause_clocks):
    rig = Rig(SLEEPER, bus={"ninth_clock": ninth_clock, "pause_clocks": pause_clocks}, **EXACT)
    rig.tell({"current_gain": {"r": 3, "g": 5, "b": 7}})
    assert (rig.wire.gain == [3, 5, 7]).all()
    rig.run(11)
    assert rig.wire.asleep.all()
    assert not any(latch.die_ma.any() for latch in rig.latches)

    rig.tell({"state": "ON", "color": {"r": 255, "g": 0, "b": 0}})
    assert rig.pixels == [RED] * 4
    assert (rig.wire.gain == [3, 5, 7]).all() and not rig.wire.asleep.any()


@pytest.mark.parametrize("output", ["spi", "ws281x"])
def test_the_first_frame_after_power_on_is_dark(output):
    wall = {"chip": SLEEPER, "length": 4, "output": output}
    lit = House(wall)
    lit.tell({"state": "ON"})
    restored = House(wall, state=lit.strip.state)
    assert restored.totals[0] == 4 * 1.0 and restored.leds.all()

    house = House(wall | {"supply": "main"}, supplies=[{"id": "main", "relay": {"gpio": 17}}])
    for _ in range(2):
        house.totals.clear()
        house.tell({"state": "ON"})
        house.run(5)
        assert house.relay.switched[-1][1] is True
        assert house.totals[0] == 4 * 1.0 and house.leds.all()
        house.tell({"state": "OFF"})
        house.run(600)
        assert house.relay.switched[-1][1] is False
