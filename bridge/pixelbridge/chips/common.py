"""Other makers' chips. No datasheet was at hand, so their figures are quoted from elsewhere."""

import math
from functools import partial

from pixelbridge.chips.facts import Chip, Timing, WireFormat

_chip = partial(
    Chip,
    ic=None,
    common_name=None,
    wire=WireFormat.ONE_WIRE,
    bits=8,
    color_order_assumed=False,
    maker="Worldsemi",
    second_hand=True,
)

COMMON_CHIPS: tuple[Chip, ...] = (
    _chip(
        part="WS2812B",
        common_name="NeoPixel",
        other_names=("WS2812", "2812", "2812B", "WS2812B-ECO"),
        timing=Timing(reset_us=280, longest_ns=(550, 1000, 950, 600)),
        color_order="GRB",
        die_ma=18.0,
        idle_ma=0.7,
    ),
    _chip(
        part="WS2812B-V5",
        other_names=("WS2812-V5",),
        timing=Timing(
            one=0b1100, reset_us=280, plain_bit_rate=None, longest_ns=(380, 1000, 1000, 1000)
        ),
        color_order="GRB",
        die_ma=12.0,
        idle_ma=0.6,
    ),
    _chip(
        part="WS2811",
        other_names=("2811",),
        timing=Timing(one=0b1100, reset_us=280, longest_ns=(400, 1150, 750, 800)),
        color_order="RGB",
        color_order_assumed=True,
        die_ma=18.5,
        idle_ma=0.7,
        volts=12.0,
    ),
    _chip(
        part="WS2813",
        other_names=("2813", "WS2813B"),
        timing=Timing(reset_us=300, longest_ns=(450, math.inf, 1000, math.inf)),
        color_order="GRB",
        die_ma=18.0,
        idle_ma=0.6,
    ),
    _chip(
        part="WS2814",
        other_names=("2814", "WS2814-RGBW"),
        # A bit must last 1250 ns, which takes a slightly slower clock.
        timing=Timing(
            one=0b1100,
            reset_us=280,
            clock_hz=3_200_000,
            plain_bit_rate=None,
            longest_ns=(380, 1000, 1000, 1000),
        ),
        color_order="RGBW",
        color_order_assumed=True,
        die_ma=16.5,
        idle_ma=1.0,
        volts=12.0,
    ),
    _chip(
        part="WS2815",
        other_names=("2815", "WS2815B"),
        # At 800 kHz a third of a bit would be too long for a zero.
        timing=Timing(reset_us=300, plain_bit_rate=900_000, longest_ns=(380, 1600, 1600, 420)),
        color_order="GRB",
        color_order_assumed=True,
        die_ma=12.0,
        idle_ma=2.1,
        volts=12.0,
        dies_in_series=True,
    ),
    _chip(
        part="SK6812-RGBW",
        maker="Opsco",
        other_names=(
            "SK6812W",
            "SK6812-RGBWW",
            "SK6812-RGBNW",
            "SK6812-RGBCW",
            "6812-RGBW",
            "NeoPixel RGBW",
        ),
        timing=Timing(one=0b1100, longest_ns=(450, 1050, 750, 750)),
        color_order="GRBW",
        # Some draw half of this. The limiter must not count on it.
        die_ma=20.0,
        idle_ma=1.0,
    ),
    _chip(
        part="APA102",
        maker="APA",
        common_name="DotStar",
        other_names=("APA102C",),
        wire=WireFormat.CLOCKED,
        color_order="BGR",
        color_order_assumed=True,
        die_ma=20.0,
        idle_ma=1.0,
        max_clock_hz=15_000_000,
    ),
)
