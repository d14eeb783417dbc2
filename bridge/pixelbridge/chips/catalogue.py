"""Brightek's chips, one record each, and how any chip is found by name."""

import re

from pixelbridge.chips.common import COMMON_CHIPS
from pixelbridge.chips.facts import Chip, Gain, WireFormat
from pixelbridge.wording import folded, nearest

BRIGHTEK_CHIPS: tuple[Chip, ...] = (
    Chip(
        part="N0M70S10IC",
        ic="9818",
        common_name=None,
        wire=WireFormat.ONE_WIRE_GAIN_WORD,
        bits=16,
        color_order="RGB",
        color_order_assumed=False,
        die_ma=6.5,
        idle_ma=0.25,
        gain=Gain((*(0.2 * (level + 1) for level in range(31)), 6.5), ceiling=24, per_channel=True),
        least_volts=3.5,
        most_volts=5.5,
    ),
    Chip(
        part="N0M70S13IC",
        ic="6805",
        common_name="SK6805",
        wire=WireFormat.ONE_WIRE,
        bits=8,
        color_order="GRB",
        color_order_assumed=True,
        die_ma=5.0,
        idle_ma=0.25,
        least_volts=3.7,
        most_volts=5.5,
    ),
    Chip(
        part="N0M68S40IC",
        ic="6812",
        common_name="SK6812",
        wire=WireFormat.ONE_WIRE,
        bits=8,
        color_order="GRB",
        color_order_assumed=True,
        die_ma=12.0,
        idle_ma=0.6,
        least_volts=3.7,
        most_volts=5.5,
    ),
    Chip(
        part="N0M68S99IC",
        ic=None,
        common_name=None,
        wire=WireFormat.ONE_WIRE_GAIN_PULSE,
        bits=8,
        color_order="RGB",
        color_order_assumed=False,
        die_ma=5.0,
        idle_ma=1.0,
        asleep_ma=0.005,
        # The top bit weighs ten seventeenths, not eight.
        gain=Gain(
            tuple(5.0 * (10 * (level // 8) + level % 8) / 17 for level in range(16)),
            ceiling=15,
            per_channel=True,
        ),
        least_volts=3.3,
        most_volts=5.5,
    ),
    Chip(
        part="N0M68S72IC",
        ic="9822",
        common_name="SK9822",
        wire=WireFormat.CLOCKED,
        bits=8,
        color_order="BGR",
        color_order_assumed=True,
        die_ma=18.0,
        idle_ma=1.0,
        gain=Gain((*(0.581 * level for level in range(31)), 18.0), ceiling=9, per_channel=False),
        max_clock_hz=15_000_000,
        most_volts=5.3,
    ),
)

CHIPS: tuple[Chip, ...] = (*BRIGHTEK_CHIPS, *COMMON_CHIPS)


def _spelling(name: str) -> str:
    # Some datasheets print the part number's zero as the letter O.
    return folded(name).replace("o", "0")


def find_chip(name: str) -> Chip | None:
    """The chip with this part number, IC number or common name."""
    wanted = _spelling(name)
    return next((chip for chip in CHIPS if wanted in map(_spelling, chip.spellings)), None)


def nearest_chip_name(word: str) -> str | None:
    """The name that was probably meant, but never that of a chip that would garble the strip."""
    fitting = {
        _spelling(name): name if name in chip.names else chip.part
        for chip in CHIPS
        for name in chip.spellings
        if _may_mean(_spelling(word), chip, _spelling(name))
    }
    match = nearest(_spelling(word), fitting)
    return fitting[match] if match else None


def _may_mean(word: str, chip: Chip, name: str) -> bool:
    number, dies = _number_and_rest(word)
    if ("w" in dies or "rgb" in dies) and (4 if "w" in dies else 3) != chip.channels:
        return False
    # A WS2801 or an APA106 is no slip for its neighbour: it has another protocol.
    digits = None if chip.second_hand else 2
    return number[:digits] == _number_and_rest(name)[0][:digits]


def _number_and_rest(spelling: str) -> tuple[str, str]:
    number = re.search(r"\d{2,}", spelling)
    return (number[0], spelling[number.end() :]) if number else ("", spelling)
