"""Keeps pulses off an SPI bus that would garble them."""

import functools
import logging
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import numpy as np

from pixelbridge.chips import Levels, spi_codec
from pixelbridge.chips._transfers import transfers_of
from pixelbridge.config.model import WireConfig
from pixelbridge.errors import OutputError, UntrustedBusError
from pixelbridge.frames import WireBytes
from pixelbridge.host._pulses import check_pulses
from pixelbridge.host.bus_timing import (
    MEASURING_SECONDS,
    MOST_STRETCH,
    SETTLING_SECONDS,
    Probe,
    spi_device,
)
from pixelbridge.host.core_clock import check_core_clock, is_known_steady
from pixelbridge.host.findings import Finding, Verdict
from pixelbridge.host.machine import Machine
from pixelbridge.host.transfers import ws281x_buffer_size
from pixelbridge.host.trust import check_dma, check_timing, stretch_limit
from pixelbridge.host.ws281x import _against_gpio_10
from pixelbridge.outputs.base import Output
from pixelbridge.outputs.requirements import import_driver

_LOG = logging.getLogger(__name__)

_REST_SECONDS = 0.5
_RETRY_SECONDS = 0.05
_MOST_LOOKS = 3
# What a write may take beyond its wire's time before it raises a doubt.
_CALL_SECONDS = 0.0002
# On a busy machine many writes are late. Clearing those doubts may take this share of the time,
_CHECKING_SHARE = 0.01
# and this much at a stretch.
_CHECKING_SECONDS = 0.25


@dataclass(slots=True)
class _Record:
    """What this process has learnt of a bus. It outlives an output: `identify` makes many."""

    is_new: bool = True
    was_looked_at: bool = False
    """Closely, for pulses outside the chip's table. That is done once."""
    refusal: str | None = None
    convictions: int = 0
    passes_owed: int = 0
    credit: float = _CHECKING_SECONDS
    credited_at: float = 0.0

    def has_credit(self) -> bool:
        now = time.monotonic()
        earned, self.credited_at = (now - self.credited_at) * _CHECKING_SHARE, now
        self.credit = min(self.credit + earned, _CHECKING_SECONDS)
        return self.credit > 0


@functools.cache
def _record_of(_device: str) -> _Record:
    return _Record()


class JudgedOutput:
    """Raises UntrustedBusError from `open`, or from the write that finds the bus turned slow."""

    def __init__(self, strip: WireConfig, output: Output) -> None:
        self.measures_until = -math.inf
        """Until then, a long write is this output at work and no sign of a hang."""
        self._strip = strip
        self._output = output
        self._device = spi_device(strip)
        self._record = _record_of(self._device)
        # It keeps the boot files as they first were, since a change needs a reboot.
        self._machine = Machine()
        self._probe: Probe | None = None
        self._limit = MOST_STRETCH
        self._is_steady = self._is_in_doubt = False
        self._written_at = -math.inf
        by_library = strip.output.sends_plain_pixels
        self._librarys_write_size = ws281x_buffer_size(strip.length) if by_library else None

    def open(self) -> None:
        self.close()
        self._output.open()
        try:
            with self._explaining_failures():
                self._judge()
        except OutputError:
            self.close()
            raise
        self._written_at = time.monotonic()

    def write(self, data: WireBytes) -> None:
        probe = self._probe
        if probe is None:
            raise OutputError(f"{self._device} is not open.")
        started = time.monotonic()
        has_rested = started - self._written_at > _REST_SECONDS
        # A clock that is free to drop does so at rest, and the first frame would then be white.
        if self._is_in_doubt or (has_rested and not self._is_steady):
            self._check(probe, darken=False)
            started = time.monotonic()
        self._output.write(data)
        spare = started - time.monotonic()
        for part, clock_hz in transfers_of(data, probe.clock_hz):
            wire = (self._librarys_write_size or len(part)) * 8 / clock_hz
            spare += wire * self._limit + _CALL_SECONDS
        is_late = spare < 0
        if is_late and (has_rested or self._record.has_credit()):
            self._check(probe, darken=True)
        self._written_at = time.monotonic()

    def close(self) -> None:
        probe, self._probe = self._probe, None
        if probe is not None:
            with suppress(OSError):
                probe.close()
        self._output.close()

    def _judge(self) -> None:
        strip, machine, record = self._strip, self._machine, self._record
        dma = check_dma(strip, machine)
        findings = filter(None, (dma, check_core_clock(machine)))
        if faults := [finding for finding in findings if finding.verdict is Verdict.FAULT]:
            raise UntrustedBusError(_refusal(*faults))
        import_driver("spidev", strip.output.type)
        self._probe = probe = Probe(strip, machine)
        self._is_steady, self._limit = is_known_steady(machine), stretch_limit(strip, machine)
        if record.refusal:
            self._retry(probe, record.refusal)
        elif record.is_new:
            time.sleep(0 if self._is_steady else SETTLING_SECONDS)
            # The start waits for one look only. The first write waits for more.
            self._is_in_doubt = not self._measure(probe, darken=False)
            record.is_new = False
            for warning in filter(None, (dma, _against_gpio_10(strip))):
                _LOG.warning("%s", warning.one_line)
        else:
            self._is_in_doubt = True

    def _retry(self, probe: Probe, refusal: str) -> None:
        record = self._record
        if probe.measure(self._limit, _RETRY_SECONDS).is_slow is False:
            record.passes_owed -= 1
        else:
            record.passes_owed = _passes_after(record.convictions)
        if record.passes_owed:
            raise UntrustedBusError(refusal)
        record.refusal = None

    def _check(self, probe: Probe, *, darken: bool) -> None:
        started, self._is_in_doubt = time.monotonic(), False
        with self._explaining_failures():
            if not probe.glance(self._limit):
                for _ in range(_MOST_LOOKS):
                    if self._measure(probe, darken=darken):
                        break
        self._record.credit -= time.monotonic() - started

    def _measure(self, probe: Probe, *, darken: bool) -> bool:
        """False if the machine was too busy to tell."""
        self.measures_until = time.monotonic() + 3 * MEASURING_SECONDS
        timing, record = probe.measure(self._limit), self._record
        if timing.is_slow is False and not record.was_looked_at:
            record.was_looked_at = True
            finding = check_pulses(self._strip, probe, timing, self._machine)
            if finding and finding.verdict is Verdict.NOTE:
                _LOG.warning("%s", finding.one_line)
        if not timing.is_slow:
            return timing.is_slow is not None
        record.refusal = _refusal(check_timing(self._strip, timing, probe.clock_hz, self._machine))
        record.convictions += 1
        record.passes_owed = _passes_after(record.convictions)
        if darken:
            self._darken(probe, timing.stretch)
        self.close()
        raise UntrustedBusError(record.refusal)

    def _darken(self, probe: Probe, stretch: float) -> None:
        """The last frame may show as white. Asked for faster, a dark one leaves at the right pace.

        Should the clock recover meanwhile, its pulses are too short, and still no ones.
        """
        chip, length = self._strip.chip, self._strip.length
        codec = spi_codec(chip, length)
        pwm = np.zeros((length, chip.channels), np.uint8)
        dark, clock_hz = codec.frame(Levels(pwm, pwm[0])), codec.link.clock_hz
        if len(dark) > probe.write_limit:
            # Only ws281x's three clocks a bit fit so many pixels into the buffer.
            dark, clock_hz = np.packbits(np.tile([1, 0, 0], 8 * pwm.size)), probe.clock_hz
        probe.write_at(dark, clock_hz * stretch)

    @contextmanager
    def _explaining_failures(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise OutputError(f"Writing to {self._device} failed: {error.strerror}.") from error


def _passes_after(convictions: int) -> int:
    """Load raises a loose clock for a while, so each relapse makes trust harder to regain."""
    return int(2 * 8 ** (convictions - 1))


def _refusal(*faults: Finding) -> str:
    reasons = " ".join(f"{fault.one_line.removesuffix('.')}." for fault in faults)
    return f"{reasons} Until then the strip gets no data, unless it has check_bus: false."
