"""The verdict on a bus, against many kinds of load and on a clock that the test turns."""

import random

import numpy as np
import pytest

from pixelbridge.chips import CHIPS, Levels
from pixelbridge.host._lateness import find_lateness
from pixelbridge.host._pulses import judge_pulses
from pixelbridge.host.bus_timing import MEASURING_SECONDS, MOST_STRETCH, time_bus
from pixelbridge.host.findings import Verdict
from pixelbridge.host.machine import Machine
from pixelbridge.simulator import virtual_strip
from tests.bridge.host.pis import PI_4, PI_5, config_with, pi

LOADS = {
    "idle": lambda chance: chance.uniform(0.0001, 0.0002),
    "slow CPU": lambda chance: chance.uniform(0.004, 0.0045),
    "time slices": lambda chance: 0.004 * chance.randrange(4),
    "always queued": lambda chance: chance.uniform(0.004, 0.03),
    "swamped": lambda chance: chance.expovariate(1 / 0.04),
}


def judge(stretch, load, seed):
    chance, clock = random.Random(seed), [0.0]

    def spend(seconds):
        seconds += LOADS[load](chance)
        clock[0] += seconds
        return seconds

    def write(size):
        return spend(size * 8 / 3_250_000 * stretch)

    timing = time_bus(
        write, 4096, 3_250_000, MOST_STRETCH, MEASURING_SECONDS, pause=spend, now=lambda: clock[0]
    )
    return timing, clock[0]


@pytest.mark.parametrize("load", LOADS)
def test_no_load_convicts_a_sound_bus(load):
    assert not any(judge(1.014, load, seed)[0].is_slow for seed in range(3000))


@pytest.mark.parametrize("load", ["idle", "slow CPU"])
@pytest.mark.parametrize("stretch", [1.6, 2.5], ids=["idle Pi 3", "idle Pi 4"])
def test_a_slow_bus_is_convicted_and_measured_in_time(load, stretch):
    for seed in range(100):
        timing, seconds = judge(stretch, load, seed)
        assert timing.is_slow and timing.stretch == pytest.approx(stretch, rel=0.05)
        assert seconds < 0.7


def test_a_slow_cpu_is_cleared_without_the_whole_wait():
    timing, seconds = judge(1.014, "slow CPU", seed=0)
    assert timing.is_slow is False and seconds < MEASURING_SECONDS * 0.75


def look_closely(load, seed, slowdown=1.014, clocks=8, pause_ns=0, clock_hz=3_250_000):
    chance = random.Random(seed)

    def write(size, hz):
        return size * (clocks * slowdown / hz + pause_ns / 1e9) + LOADS[load](chance)

    return find_lateness(write, 4096, clock_hz, pause=lambda _: None)


@pytest.mark.parametrize("load", LOADS)
def test_no_load_makes_a_sound_bus_late(load):
    assert not any(look_closely(load, seed) for seed in range(3000))


@pytest.mark.parametrize(("slowdown", "pause_ns"), [(1.1, 0), (1.25, 0), (1, 300), (1.1, 300)])
def test_a_lower_clock_parts_a_slow_clock_from_a_fixed_pause(slowdown, pause_ns):
    for seed in range(100):
        found = look_closely("idle", seed, slowdown, pause_ns=pause_ns)
        assert found.stretch == pytest.approx(slowdown + pause_ns / 2461, abs=0.01)
        assert found.by_clocks == pytest.approx(slowdown, abs=0.025)


@pytest.mark.parametrize("part", [chip.part for chip in CHIPS if not chip.is_clocked])
@pytest.mark.parametrize(
    ("model", "bus", "slowdown", "ninth_clock"),
    [
        (PI_4, 0, 1.07, None),
        (PI_4, 0, 1.1, None),
        (PI_4, 0, 1.125, None),
        (PI_4, 0, 1.28, None),
        (PI_4, 4, 1, "low"),
        (PI_4, 4, 1.15, "low"),
        (PI_5, 0, 1.008, "low"),
        (PI_5, 0, 1.2, None),
    ],
)
def test_the_warning_comes_where_a_virtual_strip_complains(
    tmp_path, part, model, bus, slowdown, ninth_clock
):
    (strip,) = config_with(part, 1, device=f"/dev/spidev{bus}.0").wires
    codec, chips = strip.new_codec(), virtual_strip(part, 1)
    pwm = np.full((1, strip.chip.channels), 0b00011011, f"u{strip.chip.bits // 8}")
    frame, clock_hz = codec.frame(Levels(pwm, np.full(3, 9, np.uint8))), codec.link.clock_hz
    chips.feed(frame, clock_hz / slowdown, ninth_clock=ninth_clock)

    lateness = look_closely("idle", 0, slowdown, 9 if ninth_clock else 8, clock_hz=clock_hz)
    finding = judge_pulses(strip, lateness, clock_hz, Machine(pi(tmp_path, model)))
    assert finding.verdict is (Verdict.NOTE if chips.violations else Verdict.OK)
