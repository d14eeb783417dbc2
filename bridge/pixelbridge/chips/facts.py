"""The shape of what a datasheet says about a chip."""

import math
from dataclasses import dataclass, replace
from enum import Enum

SUPPLY_VOLTS = 5.0
CLOCK_HZ = 3_250_000
"""Four-bit symbols meet the one-wire timing at this rate, on every Pi's bus clock."""
PLAIN_BIT_RATE = 800_000


class WireFormat(Enum):
    ONE_WIRE = "one wire"
    ONE_WIRE_GAIN_WORD = "one wire, gain word"
    ONE_WIRE_GAIN_PULSE = "one wire, gain pulse"
    CLOCKED = "clock and data"


@dataclass(frozen=True, slots=True)
class Gain:
    milliamps: tuple[float, ...]
    """The current of one die at full duty, by register value."""
    ceiling: int
    """The highest register value that the datasheet recommends for heat."""
    per_channel: bool

    @property
    def highest(self) -> int:
        return len(self.milliamps) - 1


@dataclass(frozen=True, slots=True)
class Timing:
    """How a chip's bits go on one wire. On SPI each is four bits, and a zero is 1000."""

    one: int = 0b1110
    reset_us: int = 250
    clock_hz: int = CLOCK_HZ
    plain_bit_rate: int | None = PLAIN_BIT_RATE
    """For an output that is high for one third of a bit or two. None if no rate will do."""
    longest_ns: tuple[float, float, float, float] = (400, math.inf, 1000, math.inf)
    """How long a zero's high and low, and a one's high and low, may be."""


BRIGHTEK_TIMING = Timing()


@dataclass(frozen=True, slots=True)
class Chip:
    part: str
    ic: str | None
    common_name: str | None
    wire: WireFormat
    bits: int
    color_order: str
    color_order_assumed: bool
    die_ma: float
    idle_ma: float
    asleep_ma: float | None = None
    gain: Gain | None = None
    max_clock_hz: int | None = None
    maker: str = "Brightek"
    volts: float = SUPPLY_VOLTS
    white_ma: float | None = None
    """The white die's full current, where it differs from the others'."""
    dies_in_series: bool = False
    """Then a pixel draws what its brightest die does."""
    timing: Timing = BRIGHTEK_TIMING
    other_names: tuple[str, ...] = ()
    """Found, but not shown."""
    second_hand: bool = False
    """Whether the figures come from quotations of the datasheet, and from other drivers."""
    least_volts: float | None = None
    most_volts: float | None = None
    """The supply that it works on, where a datasheet at hand gives these."""

    @property
    def channels(self) -> int:
        return len(self.color_order)

    @property
    def full_ma(self) -> float:
        """What one pixel draws with every die lit, at the highest gain."""
        dies = [self.die_ma] * 3 + [self.white_ma or self.die_ma] * (self.channels - 3)
        return self.idle_ma + (max(dies) if self.dies_in_series else sum(dies))

    @property
    def has_pixel_gain(self) -> bool:
        return self.gain is not None and self.wire is not WireFormat.ONE_WIRE_GAIN_WORD

    def with_die_ma(self, die_ma: float) -> "Chip":
        """The same part, built for another current."""
        scale = die_ma / self.die_ma
        gain = self.gain and replace(
            self.gain, milliamps=tuple(each * scale for each in self.gain.milliamps)
        )
        white_ma = self.white_ma and self.white_ma * scale
        return replace(self, die_ma=die_ma, white_ma=white_ma, gain=gain)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name in (self.part, self.ic, self.common_name) if name)

    @property
    def spellings(self) -> tuple[str, ...]:
        return (*self.names, *self.other_names)

    @property
    def can_sleep(self) -> bool:
        return self.asleep_ma is not None

    @property
    def starts_dark(self) -> bool:
        """Whether its datasheet asks for a dark frame before any other, after power-on."""
        return self.wire is WireFormat.ONE_WIRE_GAIN_PULSE

    @property
    def is_clocked(self) -> bool:
        return self.wire is WireFormat.CLOCKED

    @property
    def takes_plain_pixels(self) -> bool:
        """Whether a byte a die on one wire, in pulses of thirds, and nothing else will light it."""
        is_plain = self.wire in (WireFormat.ONE_WIRE, WireFormat.ONE_WIRE_GAIN_PULSE)
        return is_plain and self.bits == 8 and self.timing.plain_bit_rate is not None
