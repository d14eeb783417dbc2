"""The harm that a faulty bus does to writes that are right."""

import numpy as np
import pytest

from pixelbridge.chips import CHIPS, Levels, find_chip, spi_codec
from pixelbridge.chips._transfers import transfers_of
from pixelbridge.simulator import virtual_strip
from tests.bridge.simulator.waveforms import CLOCK_HZ, RESET, draw, only_violation, pulses

ASKED_HZ = 3_250_000
IDLE_PI_4_HZ = 1_300_000
PICTURE = [[1, 128, 255], [90, 0, 165]]
DARK = [[0, 0, 0]] * 2
NINTH_CLOCKS = ["held", "low"]


def pair(part, length=2):
    return spi_codec(find_chip(part), length), virtual_strip(part, length)


def levels(pwm, gain=(0, 0, 0)):
    return Levels(np.array(pwm, np.uint8), np.array(gain, np.uint8))


def test_a_slow_clock_turns_a_dark_frame_full_white():
    codec, strip = pair("N0M68S40IC", 300)
    strip.feed(codec.frame(levels([[0, 0, 0]] * 300)), IDLE_PI_4_HZ)
    assert (strip.pwm == 255).all()
    assert strip.current_ma == pytest.approx(300 * (3 * 12 + 0.6))


@pytest.mark.parametrize("pause_clocks", [1, 2, 8])
@pytest.mark.parametrize("ninth_clock", NINTH_CLOCKS)
@pytest.mark.parametrize("part", [chip.part for chip in CHIPS if not chip.is_clocked])
def test_a_frame_survives_a_pause_after_each_byte(part, ninth_clock, pause_clocks):
    (codec, strip), chip = pair(part, 50), find_chip(part)
    pwm = np.random.default_rng(0).integers(0, 2**chip.bits, (50, chip.channels), np.uint16)
    frame = codec.frame(Levels(pwm, np.array([3, 5, 7], np.uint8)))
    strip.feed(frame, codec.link.clock_hz, ninth_clock=ninth_clock, pause_clocks=pause_clocks)
    assert (strip.pwm == pwm).all() and strip.frames == 1
    if part == "N0M70S10IC":
        assert (strip.gain == [3, 5, 7]).all()
    if chip.maker == "Brightek" or part == "WS2813":
        assert strip.violations == []
    else:
        # These tables give a longest low. No high is touched.
        assert {text.split()[2] for text in strip.violations} in ({"T0L"}, {"T1L"}, {"T0L", "T1L"})


@pytest.mark.parametrize("bus_mhz", [200, 250, 400, 500, 550])
@pytest.mark.parametrize("ninth_clock", [None, *NINTH_CLOCKS])
def test_the_gain_pulse_holds_on_every_pis_bus_clock(ninth_clock, bus_mhz):
    codec, strip = pair("N0M68S99IC")
    dark = levels(DARK, gain=(3, 5, 7))
    for write in (codec.frame, codec.gain):
        for data, asked_hz in transfers_of(write(dark), ASKED_HZ):
            divider = -(-bus_mhz * 1_000_000 // asked_hz)
            strip.feed(data, bus_mhz * 1e6 / (divider + divider % 2), ninth_clock=ninth_clock)
    assert (strip.pwm.tolist(), strip.gain.tolist()) == (DARK, [[3, 5, 7]] * 2)
    assert strip.violations == []


def test_a_pause_lengthens_only_the_low_at_the_end_of_a_byte():
    codec, strip = pair("WS2812B", 1)
    strip.feed(codec.frame(levels([[0, 0, 0]])), ASKED_HZ, ninth_clock="low", pause_clocks=3)
    assert "T0L is 1846 ns at bit 1" in only_violation(strip)


@pytest.mark.parametrize(
    ("ninth_clock", "complaint"),
    [("held", "a lone pulse of 22.5 us"), ("low", "9 bits were latched")],
)
def test_a_gain_pulse_across_bytes_would_show_the_gain_as_colour(ninth_clock, complaint):
    codec, strip = pair("N0M68S99IC")
    dark = levels(DARK, gain=(3, 5, 7))
    for write in (codec.frame, codec.gain):
        strip.feed(write(dark), ASKED_HZ, ninth_clock=ninth_clock)
    assert strip.pwm.tolist() == [[3, 5, 7]] * 2
    assert (strip.gain == 15).all()
    assert complaint in "".join(strip.violations)


def test_the_reset_in_each_write_saves_a_frame_from_a_line_that_idles_high():
    codec, strip = pair("N0M68S40IC")
    strip.feed(codec.frame(levels(PICTURE)), ASKED_HZ, idle_high=True)
    assert (strip.pwm.tolist(), strip.violations) == (PICTURE, [])


@pytest.mark.parametrize("lead", [[], [(0, 1000)]])
@pytest.mark.parametrize(("idle_high", "first"), [(False, [0, 0, 0]), (True, [0, 128, 0])])
def test_without_that_reset_it_turns_the_first_pixel_green(lead, idle_high, first):
    strip = virtual_strip("N0M68S40IC", 2)
    strip.feed(draw(lead, pulses(bytes(6)), RESET), CLOCK_HZ, idle_high=idle_high)
    assert strip.pwm.tolist() == [first, [0, 0, 0]]


def test_a_line_that_idles_high_wakes_a_sleeping_strip():
    codec, strip = pair("N0M68S99IC")
    strip.feed(codec.sleep(levels(DARK)), ASKED_HZ, idle_high=True)
    assert strip.current_ma == 2 * 1.0
    assert "woke the chips" in only_violation(strip)


@pytest.mark.parametrize("ninth_clock", NINTH_CLOCKS)
def test_a_clocked_strip_minds_none_of_them(ninth_clock):
    codec, strip = pair("N0M68S72IC")
    frame = codec.frame(levels(PICTURE, gain=[[4], [9]]))
    strip.feed(frame, IDLE_PI_4_HZ, ninth_clock=ninth_clock, idle_high=True)
    assert (strip.pwm.tolist(), strip.violations) == (PICTURE, [])
