"""Faults, refresh, and the strip's own thread."""

import threading
from contextlib import contextmanager

import pytest

from pixelbridge.chips import find_chip
from pixelbridge.errors import OutputError
from pixelbridge.lights.command import Command
from tests.bridge.engine.house import House
from tests.bridge.engine.rig import BLUE, DARK, EXACT, PARTS, PLAIN, RED, SLEEPER, Rig, painting
from tests.support.waiting import wait_until


def test_a_failed_output_is_reported_once_and_catches_up(caplog):
    rig = Rig(SLEEPER)
    rig.send(state="ON", color=RED)
    rig.broken = True
    rig.send(color=BLUE, current_gain=(3, 3, 3))
    rig.run(60)
    assert rig.strip.status().fault == "The bus is gone."
    assert [record.levelname for record in caplog.records] == ["ERROR"]

    rig.broken = False
    rig.wire.power_cycle()
    rig.run(2.1)
    assert rig.strip.status().fault is None
    assert rig.pixels == [BLUE] * 4
    assert (rig.wire.gain == 3).all()


def test_a_bug_in_an_output_is_a_fault_like_any_other():
    rig = Rig(PLAIN)
    rig.write = lambda data: 1 / 0
    rig.strip.apply("shelf", Command(state="ON"))
    assert rig.strip.step() == 2
    assert "ZeroDivisionError" in rig.strip.status().fault


@pytest.mark.parametrize("part", PARTS)
def test_refresh_brings_back_picture_and_gain_without_flicker(part):
    gain = {"current_gain": (3, 3, 3)} if find_chip(part).gain else {}
    rig = Rig(part, refresh_interval=5, **gain, **EXACT)
    rig.send(state="ON", pixels=painting(RED, BLUE))
    light, mark = rig.wire.die_ma, len(rig.latches)
    rig.run(21)
    assert rig.kinds_since(mark).count("frame") == 4
    assert all((latch.die_ma == light).all() for latch in rig.latches[mark:])

    rig.wire.power_cycle()
    rig.run(5)
    assert (rig.wire.die_ma == light).all()


def test_refresh_sends_the_gain_during_an_effect_too():
    rig = Rig(SLEEPER, refresh_interval=1, current_gain=(3, 3, 3))
    rig.send(state="ON", effect="rainbow")
    rig.wire.power_cycle()
    rig.run(1.1)
    assert (rig.wire.gain == 3).all()


def test_refresh_does_not_keep_an_off_strip_awake():
    rig = Rig(SLEEPER, refresh_interval=3, auto_sleep=10)
    rig.run(20)
    assert rig.wire.asleep.all()
    assert rig.at_rest


def test_commands_do_not_queue_behind_a_slow_write():
    rig = Rig(PLAIN, 1, **EXACT)
    writing, may_finish, write = threading.Event(), threading.Event(), rig.write

    def slow_write(data):
        writing.set()
        may_finish.wait(30)
        write(data)

    rig.write, mark = slow_write, len(rig.latches)
    rig.strip.start()
    rig.strip.apply("shelf", Command(state="ON"))
    assert writing.wait(30)
    for red in range(200):
        rig.strip.apply("shelf", Command(color=(red, 0, 0)))
    may_finish.set()
    wait_until(lambda: rig.pixels == [(199, 0, 0)])
    assert rig.strip.is_responsive()
    rig.strip.stop()
    assert len(rig.latches) - mark == 2
    assert not rig.strip.is_responsive()


def test_stopping_finishes_a_fade():
    rig = Rig(PLAIN, 1)
    rig.send(state="ON")
    rig.strip.start()
    rig.strip.apply("shelf", Command(state="OFF", transition=100))
    rig.strip.stop()
    assert rig.pixels == [DARK]


def test_a_strip_that_has_stopped_leaves_no_thread_behind():
    before = set(threading.enumerate())
    rig = Rig(PLAIN, 1)
    rig.strip.start()
    rig.strip.stop()
    assert set(threading.enumerate()) <= before


def test_a_long_strip_draws_its_next_frame_while_the_last_is_on_the_wire():
    rig = Rig(PLAIN, 1024, **EXACT)
    rig.send(state="ON", color=DARK)
    rig.send(color=(100, 0, 0), transition=4)
    may_finish, write, mark = threading.Event(), rig.write, len(rig.latches)
    rig.write = lambda data: may_finish.wait(30) and write(data)
    rig.skip(1)
    assert len(rig.latches) == mark

    may_finish.set()
    for _ in range(3):
        rig.skip(1)
    # A quarter, a half and three quarters of the last one's CIE lightness.
    reds = [round(latch.die_ma[-1, 0] / 12 * 255) for latch in rig.latches[mark:]]
    assert reds == [6, 21, 51, 100]


def test_nothing_follows_an_overlapped_write_that_failed():
    rig = Rig(SLEEPER, 1024)
    attempts = []

    def fail(data):
        attempts.append(data)
        raise OutputError("The bus is gone.")

    rig.write = fail
    rig.send(state="ON", effect="rainbow")
    assert rig.strip.status().fault is None  # Nothing has waited for that write yet.
    rig.send(current_gain=(2, 2, 2))
    assert rig.strip.status().fault == "The bus is gone."
    assert len(attempts) == 1

    del rig.write
    rig.skip(2)
    assert (rig.wire.gain == 2).all()
    assert rig.wire.pwm.any()


@pytest.mark.parametrize("look", [{"color": "white"}, {"effect": "rainbow"}])
@pytest.mark.parametrize("length", [4, 1024])
def test_an_only_output_that_hangs_is_a_fault_and_catches_up(length, look, caplog):
    house = House({"length": length})
    house.tell({"state": "ON", **look})
    with hanging(house.wires[0]):
        house.tell({"state": "OFF"})
        house.run(10)
        status = house.strip.status()
        assert status.fault.startswith("A write does not end.")
        assert status.fault_kind == "output"
        assert [record.levelname for record in caplog.records] == ["ERROR"]
        house.tell({"state": "ON", "color": "blue"})
    wait_until(lambda: house.run(2.1) or house.strip.status().fault is None)
    assert (house.leds == BLUE).all()


def test_an_output_that_hangs_as_it_opens_is_a_fault_and_catches_up():
    house = House({"length": 4})
    wire = house.wires[0]
    with hanging(wire, "open"):
        with failing_writes(wire):
            house.tell({"state": "ON", "color": "blue"})
        house.run(10)
        assert house.strip.status().fault.startswith("The device does not open.")
    wait_until(lambda: house.run(2.1) or house.strip.status().fault is None)
    assert (house.leds == BLUE).all()


def test_the_relay_cuts_a_strip_that_cannot_be_darkened():
    supply = {"id": "main", "relay": {"gpio": 17, "on_delay": 0, "off_delay": 10}}
    house = House({"length": 4, "supply": "main"}, supplies=[supply])
    house.tell({"state": "ON"})
    with hanging(house.wires[0]):
        house.tell({"state": "OFF"})
        house.run(11)
        assert house.relay.switched[-1][1] is False


@contextmanager
def failing_writes(wire):
    def fail(_data):
        raise OutputError("Writing failed.")

    write, wire.write = wire.write, fail
    yield
    wire.write = write


@contextmanager
def hanging(wire, method="write"):
    may_end, call = threading.Event(), getattr(wire, method)
    setattr(wire, method, lambda *data: may_end.wait(60) and call(*data))
    try:
        yield
    finally:
        may_end.set()
