"""The settings of one output and the chips on it."""

from dataclasses import dataclass
from typing import Literal

from pixelbridge.chips import Chip, Codec, Gain
from pixelbridge.config.output_kinds import OutputConfig


@dataclass(frozen=True, slots=True, kw_only=True)
class WireConfig:
    """One output of a light. `StripConfig.wire_configs` makes these.

    Released programs pass a one-output `StripConfig` in its place, so that has these members too.
    """

    id: str
    chip: Chip
    length: int
    """Every LED on the wire, the skipped ones too."""
    output: OutputConfig
    color_order: str
    dimming: Literal["pwm", "hybrid"]
    dither: bool
    white_kelvin: int | None
    max_current_ma: float | None
    """The lower of its own budget and its light's."""
    auto_sleep: float | None
    refresh_interval: float | None
    check_bus: bool

    @property
    def gain(self) -> Gain | None:
        """The chip's gain, if this output carries it. Its light may still be unable to set it."""
        return None if self.output.sends_plain_pixels else self.chip.gain

    @property
    def idle_ma(self) -> float:
        """What its chips draw when they are dark and awake."""
        return self.chip.idle_ma * self.length

    def new_codec(self) -> Codec:
        return self.output.new_codec(self.chip, self.length, self.color_order)
