"""The chip that a strip probably has, when it proves to have a die more or less than was said."""

from pixelbridge.chips import CHIPS, Chip
from pixelbridge.config.model import StripConfig


def with_other_dies(strip: StripConfig, order: str = "") -> Chip | None:
    """By the voltage, and then by the colour order once that is known."""
    needs_plain = any(wire.output.sends_plain_pixels for wire in strip.wire_configs)
    chips = [
        chip
        for chip in CHIPS
        if chip.second_hand
        and chip.channels != strip.chip.channels
        and chip.is_clocked == strip.chip.is_clocked
        and (chip.takes_plain_pixels or not needs_plain)
    ]

    def fit(chip: Chip) -> tuple[bool, bool, bool]:
        has_order = chip.color_order.replace("W", "") == order.replace("W", "")
        # Only the WS2814A sends its white first.
        is_telling = has_order and order.startswith("W")
        return is_telling, (chip.volts > 5) == (strip.chip.volts > 5), has_order

    return max(chips, key=fit, default=None)
