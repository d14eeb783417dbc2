"""Takes a close look at a bus that has passed: how late it is, and how much of that is pauses."""

import time
from collections.abc import Callable
from typing import NamedTuple

from pixelbridge.host.bus_timing import _verdict

FINEST_STRETCH = 1.05
"""A Pi's divider adds up to 2%, and timing cannot be trusted with much less than the rest."""

_FEWEST_ROUNDS = 3
_ROUNDS = 12
_PAUSE_SECONDS = 0.004
_LOWER = 4


class Lateness(NamedTuple):
    stretch: float
    """How many times as long as it should a byte takes."""
    by_clocks: float
    """The same without pauses of a fixed length. A pause of whole clocks stays in it."""


def find_lateness(
    seconds_for: Callable[[int, int], float],
    size: int,
    clock_hz: int,
    pause: Callable[[float], None] = time.sleep,
) -> Lateness | None:
    """None unless the bus is late for certain. `seconds_for` takes a size and a clock."""

    def look(size: int, clock_hz: int) -> tuple[float, bool]:
        # Both writes are long enough for DMA.
        short_size, byte = size // 8, 8 / clock_hz
        wire = (size - short_size) * byte
        writes: list[float] = []
        delays: list[float] = []
        while len(writes) < _ROUNDS:
            writes.append(seconds_for(size, clock_hz))
            delays.append(max(seconds_for(short_size, clock_hz), short_size * byte))
            # Load only adds time, so the fastest long write alone is a bound too.
            stretch = min((min(writes) - min(delays)) / wire, min(writes) / (size * byte))
            if stretch <= FINEST_STRETCH and len(writes) >= _FEWEST_ROUNDS:
                return stretch, False
            pause(_PAUSE_SECONDS)
        timing = _verdict(sorted(writes), sorted(delays), wire, FINEST_STRETCH)
        return timing.stretch, bool(timing.is_slow)

    stretch, is_late = look(size, clock_hz)
    if not is_late:
        return None
    # At a lower clock, a pause of a fixed length is that much less of each byte.
    lower, _ = look(size // _LOWER, clock_hz // _LOWER)
    return Lateness(stretch, min(max((_LOWER * lower - stretch) / (_LOWER - 1), 1), stretch))
