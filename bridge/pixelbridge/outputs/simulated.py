"""Sends the bytes that SPI would get to a virtual strip."""

import logging
import time
from collections.abc import Sequence

from pixelbridge.chips._transfers import transfers_of
from pixelbridge.config.model import WireConfig
from pixelbridge.frames import WireBytes
from pixelbridge.simulator import virtual_strip

_LOGGER = logging.getLogger(__name__)
_SECONDS_BETWEEN_WARNINGS = 60.0


class SimulatedOutput:
    def __init__(self, strip: WireConfig) -> None:
        self.strip = virtual_strip(strip.chip.part, strip.length)
        self._id = strip.id
        self._clock_hz = strip.new_codec().link.clock_hz
        self._reported = 0
        self._quiet_until = 0.0

    def open(self) -> None:
        pass

    def write(self, data: WireBytes) -> None:
        done_at = time.monotonic()
        for part, clock_hz in transfers_of(data, self._clock_hz):
            done_at += len(part) * 8 / clock_hz
            self.strip.feed(part, clock_hz)
        self._report_violations()
        time.sleep(max(0.0, done_at - time.monotonic()))

    def close(self) -> None:
        pass

    def _report_violations(self) -> None:
        count = self.strip.violation_count
        if count > self._reported and time.monotonic() >= self._quiet_until:
            _LOGGER.warning(
                "%s: wire violation (%d so far): %s", self._id, count, self.strip.violations[-1]
            )
            self._reported = count
            self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_WARNINGS


def outputs_for(wires: Sequence[WireConfig]) -> dict[str, SimulatedOutput]:
    return {wire.id: SimulatedOutput(wire) for wire in wires}
