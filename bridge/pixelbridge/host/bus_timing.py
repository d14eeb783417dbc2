"""Tells a bus's real clock from how long writes of zeros take. A strip hears no pulse in them."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from pixelbridge.config.model import SpiConfig, WireConfig
from pixelbridge.frames import WireBytes
from pixelbridge.host.machine import Machine
from pixelbridge.host.transfers import DEFAULT_BUFSIZ, WS281X_CLOCK_HZ, write_limit

MOST_STRETCH = 1.3
"""Beyond this a zero's pulse of 308 ns is longer than the 400 ns that the datasheets allow."""
NINTH_CLOCK = 9 / 8
MEASURING_SECONDS = 0.6
SETTLING_SECONDS = 0.12
"""A governor looks at the load every 0.1 s, and starting Python is a load."""

_LONGEST_WRITE_SECONDS = 0.014
_PAUSE_SECONDS = 0.004
_FEWEST_WRITES = 4
_AGREEING_WRITES = 5
# With fewer, load may by chance delay every short write and spare a long one.
_WRITES_TO_EXPLAIN = 12


@dataclass(frozen=True, slots=True)
class Timing:
    stretch: float
    """How many times as long as it should a write takes. Load may have added to it."""
    is_slow: bool | None
    """None if the machine was too busy to tell."""


def spi_device(strip: WireConfig) -> str:
    return strip.output.device_file or SpiConfig().device


class Probe:
    """A handle of its own on a strip's bus. Raises OSError, or ImportError without spidev."""

    def __init__(self, strip: WireConfig, machine: Machine) -> None:
        # All who have the device open share one clock, so this must be the output's.
        by_library = strip.output.sends_plain_pixels
        self.clock_hz = WS281X_CLOCK_HZ if by_library else strip.new_codec().link.clock_hz
        self.write_limit = write_limit(machine)
        most = int(_LONGEST_WRITE_SECONDS * self.clock_hz / 8)
        self._size = max(16, min(DEFAULT_BUFSIZ, self.write_limit, most))
        self._bus = import_module("spidev").SpiDev()
        try:
            self._bus.open_path(str(machine.path(spi_device(strip))))
            self._bus.max_speed_hz = self.clock_hz
        except OSError:
            self.close()
            raise

    def close(self) -> None:
        self._bus.close()

    def glance(self, limit: float) -> bool:
        """Whether one short write is in time, which proves the bus sound."""
        size = self._size // 4
        return self._seconds_for(size) <= limit * size * 8 / self.clock_hz

    def measure(self, limit: float, seconds: float = MEASURING_SECONDS, least: int = 1) -> Timing:
        unqueued: dict[int, list[float]] = {}

        def seconds_for(size: int) -> float:
            queued = _seconds_queued()
            taken = self._seconds_for(size)
            unqueued.setdefault(size, []).append(taken - (_seconds_queued() - queued))
            return taken

        timing = time_bus(seconds_for, self._size, self.clock_hz, limit, seconds, least)
        if timing.is_slow is not None:
            return timing
        # Less the wait for a CPU, the writes may agree. That can take off too much, so it
        # may convict but not acquit.
        (size, writes), (short_size, delays) = unqueued.items()
        writes = sorted(taken for taken in writes if taken >= size * 8 / self.clock_hz)
        delays = sorted(max(delay, short_size * 8 / self.clock_hz) for delay in delays)
        wire = (size - short_size) * 8 / self.clock_hz
        second = _verdict(writes, delays, wire, limit) if writes else timing
        return second if second.is_slow else timing

    def write_at(self, data: WireBytes, clock_hz: float) -> None:
        self._bus.max_speed_hz = round(clock_hz)
        try:
            self._write(data)
        finally:
            self._bus.max_speed_hz = self.clock_hz

    def _seconds_for(self, size: int) -> float:
        zeros, started = bytes(size), time.monotonic()
        self._write(zeros)
        return time.monotonic() - started

    def _unqueued_seconds_for(self, size: int, clock_hz: int) -> float:
        """Less the wait for a CPU, which may take off too much."""
        queued = _seconds_queued()
        if clock_hz == self.clock_hz:
            taken = self._seconds_for(size)
        else:
            # Not the device's clock: a running bridge shares that, and its frames would be white.
            zeros, started = [0] * size, time.monotonic()
            self._bus.xfer2(zeros, clock_hz)
            taken = time.monotonic() - started
        return taken - (_seconds_queued() - queued)

    def _write(self, data: bytes | WireBytes) -> None:
        try:
            self._bus.writebytes2(data)
        except SystemError as error:
            # After a short write, spidev returns without setting an exception.
            raise OSError(0, "it took only part of a write") from error


def _seconds_queued() -> float:
    """How long this thread has waited for a CPU so far, if the kernel keeps count."""
    try:
        return int(Path("/proc/thread-self/schedstat").read_bytes().split()[1]) / 1e9
    except (OSError, ValueError, IndexError):
        return 0.0


def time_bus(
    seconds_for: Callable[[int], float],
    size: int,
    clock_hz: int,
    limit: float,
    seconds: float,
    least: int = 1,
    pause: Callable[[float], None] = time.sleep,
    now: Callable[[], float] = time.monotonic,
) -> Timing:
    """Load only adds time, so one write within the `limit` acquits. To convict takes them all."""
    short_size, deadline = size // 16, now() + seconds
    wire, short_wire = size * 8 / clock_hz, short_size * 8 / clock_hz
    writes: list[float] = []
    delays: list[float] = []
    while True:
        writes.append(seconds_for(size))
        if min(writes) <= limit * wire and len(writes) >= least:
            return Timing(min(writes) / wire, is_slow=False)
        # Without pauses, the test itself would raise the clock.
        pause(_PAUSE_SECONDS)
        delays.append(seconds_for(short_size))
        # A machine that is slow at every write need not be kept for the whole time.
        is_explained = min(writes) - min(delays) <= limit * (wire - short_wire)
        if now() + min(writes) > deadline or (is_explained and len(writes) >= _WRITES_TO_EXPLAIN):
            return _verdict(sorted(writes), sorted(delays), wire - short_wire, limit)
        pause(_PAUSE_SECONDS)


def _verdict(writes: Sequence[float], delays: Sequence[float], wire: float, limit: float) -> Timing:
    """A short write meets the same delays as a long one, so their difference is the wire's."""
    stretch = (writes[0] - delays[0]) / wire
    usual_delay = delays[round(0.6 * (len(delays) - 1))]
    excess = writes[0] - usual_delay - limit * wire
    # A clock makes the fastest writes agree, and load scatters them.
    agreeing = writes[:_AGREEING_WRITES]
    if len(writes) >= _FEWEST_WRITES and excess > 4 * (agreeing[-1] - agreeing[0]):
        return Timing(stretch, is_slow=True)
    return Timing(stretch, is_slow=False if stretch <= limit else None)
