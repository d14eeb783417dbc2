"""The codecs against bytes written out from the datasheets."""

import re

import numpy as np
import pytest

from pixelbridge.chips import CHIPS, Levels, PlainCodec, find_chip, spi_codec
from pixelbridge.chips._transfers import transfers_of

ONE_WIRE_PARTS = ["N0M70S10IC", "N0M70S13IC", "N0M68S40IC", "N0M68S99IC"]


def levels(pixels, gain=(0, 0, 0)):
    return Levels(np.array(pixels, np.uint16), np.array(gain, np.uint8))


def bit_string(wire):
    return "".join(f"{byte:08b}" for byte in bytes(wire))


def data_of(wire):
    """The data bytes of a write that holds nothing but symbols between two resets."""
    symbols = re.fullmatch("0{813,}((?:1000|1110)+)0{813,}", bit_string(wire))[1]
    bits = "".join("1" if symbol == "1110" else "0" for symbol in re.findall("....", symbols))
    return int(bits, 2).to_bytes(len(bits) // 8, "big").hex(" ")


def codec(part, length, order=None):
    return spi_codec(find_chip(part), length, order)


@pytest.mark.parametrize("part", ["N0M70S13IC", "N0M68S40IC"])
def test_plain_chips_take_green_first(part):
    wire = codec(part, 2).frame(levels([[0x12, 0x34, 0x56], [0xFF, 0, 0x81]]))
    assert data_of(wire) == "34 12 56 00 ff 81"


def test_color_order_can_be_overridden():
    assert data_of(codec("6812", 1, "BRG").frame(levels([[1, 2, 3]]))) == "03 01 02"


@pytest.mark.parametrize(
    ("gain", "word"),
    [((31, 0, 0), "f8 00"), ((0, 31, 0), "07 c0"), ((0, 0, 31), "00 3e"), ((24, 24, 24), "c6 30")],
)
def test_9818_takes_48_bits_a_pixel_and_then_the_gain_word(gain, word):
    wire = codec("9818", 2).frame(levels([[0x1234, 0xFFFF, 1], [0, 0x8000, 0x00FF]], gain))
    assert data_of(wire) == f"12 34 ff ff 00 01 00 00 80 00 00 ff {word}"


def test_gain_follows_the_color_order():
    assert data_of(codec("9818", 1, "GRB").frame(levels([[0, 0, 0]], (31, 0, 0))))[-5:] == "07 c0"


def test_the_datasheets_sleep_example():
    pixels = [[0x10, 0x0F, 0xFF], [0x23, 0x56, 0x78], [0, 0, 0], [0, 0, 0]]
    wire = codec("N0M68S99IC", 4).sleep(levels(pixels))
    assert data_of(wire) == "10 0f ff 23 56 78 00 00 00 00 00 00 5a"


def test_gain_is_a_20_us_pulse_between_resets_and_then_four_bits_a_channel():
    write = codec("N0M68S99IC", 2).gain(levels([[9, 9, 9]] * 2, (15, 8, 1)))
    pulse, gains = transfers_of(write.copy(), 3_250_000)
    runs = re.fullmatch("(0+)(1+)(0+)", bit_string(pulse.data)).groups()
    before, high, after = (len(run) * 1e6 / pulse.clock_hz for run in runs)
    assert (before > 250, high, after > 250) == (True, 20, True)
    assert (data_of(gains.data), gains.clock_hz) == ("0f 08 01 0f 08 01", 3_250_000)


@pytest.mark.parametrize(
    "chip", [chip for chip in CHIPS if not chip.is_clocked], ids=lambda chip: chip.part
)
def test_no_high_pulse_spans_two_bytes(chip):
    strip = spi_codec(chip, 256)
    every_value = levels([[value * 257] * chip.channels for value in range(256)], (15, 10, 5))
    writes = [strip.frame(every_value).copy()]
    if chip.can_sleep:
        writes += [strip.gain(every_value), strip.sleep(every_value), strip.wake()]
    for write in writes:
        for data, _ in transfers_of(write, strip.link.clock_hz):
            assert data.any() and not (data & 1).any()


def test_an_output_with_one_clock_gets_the_same_pulse_at_that_clock():
    wire = bit_string(codec("N0M68S99IC", 2).gain(levels([[9, 9, 9]] * 2, (15, 8, 1))))
    before, pulse, rest = re.fullmatch("(0+)(1+)(0.*)", wire).groups()
    assert len(before) / 3.25 > 250
    assert len(pulse) / 3.25 == pytest.approx(20)
    rest = rest[len(rest) % 8 :]
    assert data_of(int(rest, 2).to_bytes(len(rest) // 8, "big")) == "0f 08 01 0f 08 01"


def test_wake_is_one_short_pulse_and_over_a_millisecond_of_quiet():
    pulse, quiet = re.fullmatch("0+(1+)(0+)", bit_string(codec("N0M68S99IC", 4).wake())).groups()
    assert len(pulse) / 3.25 < 1
    assert len(quiet) / 3.25 > 1000


@pytest.mark.parametrize(("length", "end"), [(1, 5), (16, 5), (17, 6), (65, 9), (1024, 68)])
def test_9822_frame(length, end):
    wire = codec("SK9822", length).frame(levels([[0x11, 0x22, 0x33]] * length, (9, 9, 9)))
    assert bytes(wire) == bytes(4) + bytes.fromhex("e9 33 22 11") * length + bytes(end)


def test_9822_gain_may_differ_by_pixel():
    wire = codec("9822", 2).frame(levels([[1, 2, 3], [4, 5, 6]], [[1], [31]]))
    assert bytes(wire)[4:12].hex(" ") == "e1 03 02 01 ff 06 05 04"


def test_plain_codec_gives_bare_bytes_in_wire_order():
    assert bytes(PlainCodec(2, "GRB").frame(levels([[1, 2, 3], [4, 5, 6]]))) == b"\2\1\3\5\4\6"


@pytest.mark.parametrize("bus_mhz", [200, 250, 400, 500, 550])
@pytest.mark.parametrize("part", ONE_WIRE_PARTS)
def test_one_wire_timing_holds_on_every_pis_bus_clock(part, bus_mhz):
    strip = codec(part, 2)
    divider = -(-bus_mhz * 1_000_000 // strip.link.clock_hz)
    bit_ns = 1000 * (divider + divider % 2) / bus_mhz
    wire = bit_string(strip.frame(levels([[0xAA, 0x0F, 0xF0], [0, 0xFF, 0x55]], (1, 2, 3))))

    assert (len(wire) - len(wire.lstrip("0"))) * bit_ns > 250_000
    assert (len(wire) - len(wire.rstrip("0"))) * bit_ns > 250_000
    symbols = {
        (len(high) * bit_ns, len(low) * bit_ns)
        for high, low in re.findall("(1+)(0+)", wire.strip("0"))
    }
    (zero_high, zero_low), (one_high, one_low) = sorted(symbols)
    assert 200 <= zero_high <= 400
    assert 800 <= zero_low < 20_000
    assert 800 <= one_high <= 1000
    assert 200 <= one_low < 20_000
    assert min(zero_high + zero_low, one_high + one_low) >= 1200


@pytest.mark.parametrize("length", [1, 65, 1024])
@pytest.mark.parametrize("chip", CHIPS, ids=lambda chip: chip.part)
def test_the_link_names_the_longest_write(chip, length):
    strip, dark = spi_codec(chip, length), levels([[0] * chip.channels] * length)
    writes = [strip.frame(dark)]
    if chip.can_sleep:
        writes += [strip.gain(dark), strip.sleep(dark), strip.wake()]
    assert max(map(len, writes)) == strip.link.longest_write
    assert strip.link.may_split == (chip.part in ("N0M68S72IC", "APA102"))
    # Shorter writes go without DMA on a Pi, and get a gap after each byte.
    assert strip.link.may_split or min(map(len, writes)) >= 96


@pytest.mark.parametrize(
    ("name", "part"),
    [("NOM70S10IC", "N0M70S10IC"), ("9822", "N0M68S72IC"), (" sk6812", "N0M68S40IC")],
)
def test_a_chip_is_found_by_any_of_its_names(name, part):
    assert find_chip(name).part == part


@pytest.mark.parametrize(
    ("part", "level", "milliamps"),
    [
        ("N0M70S10IC", 0, 0.2),
        ("N0M70S10IC", 24, 5.0),
        ("N0M70S10IC", 31, 6.5),
        ("N0M68S99IC", 7, 5 * 7 / 17),
        ("N0M68S99IC", 8, 5 * 10 / 17),
        ("N0M68S99IC", 15, 5),
        ("N0M68S72IC", 0, 0),
        ("N0M68S72IC", 9, 5.229),
        ("N0M68S72IC", 31, 18),
    ],
)
def test_gain_curves_are_the_datasheets(part, level, milliamps):
    assert find_chip(part).gain.milliamps[level] == pytest.approx(milliamps)
