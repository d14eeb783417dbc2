"""What an SPI controller makes of a write, faults included."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from pixelbridge.frames import WireBytes

NinthClock: TypeAlias = Literal["held", "low"]


@dataclass(frozen=True, slots=True)
class Bus:
    clock_hz: float
    """The rate on the wire, which may be lower than the one asked for."""
    ninth_clock: NinthClock | None = None
    """Without DMA, a Pi rests after each byte. The line may hold its level meanwhile, or fall."""
    idle_high: bool = False
    """Whether the data line is high between writes."""
    pause_clocks: int = 1
    """How long the rest of `ninth_clock` lasts. Nobody has measured a Pi 5's, if it has one."""

    def line(self, data: WireBytes) -> WireBytes:
        """The level of the data line at each clock, eight to a byte."""
        if self.ninth_clock is None:
            return data
        bits = np.unpackbits(data).reshape(-1, 8)
        rest = bits[:, -1:] * (self.ninth_clock == "held")
        return np.packbits(np.hstack([bits, rest.repeat(self.pause_clocks, axis=1)]))
