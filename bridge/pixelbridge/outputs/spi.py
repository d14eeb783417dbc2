"""Drives a strip through the kernel's spidev."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from pixelbridge.chips._transfers import transfers_of
from pixelbridge.config.model import WireConfig
from pixelbridge.errors import OutputError
from pixelbridge.frames import WireBytes
from pixelbridge.host.transfers import LONGEST_SPI_TRANSFER, spi_write_size
from pixelbridge.outputs.requirements import (
    import_driver,
    require_one_transfer,
    require_spi_buffer,
    spi_device_error,
)


class SpiOutput:
    def __init__(self, strip: WireConfig, device: str) -> None:
        self._strip = strip
        self._device = device
        self._link = strip.new_codec().link
        self._write_size = partial(spi_write_size, strip)
        self._bus: Any = None

    def open(self) -> None:
        self.close()
        if not self._link.may_split:
            require_one_transfer(self._strip.length, self._write_size, LONGEST_SPI_TRANSFER)
        self._bus = import_driver("spidev", "spi").SpiDev()
        try:
            self._configure()
            if not self._link.may_split:
                require_spi_buffer(self._strip.length, self._write_size)
        except OutputError:
            self.close()
            raise

    def write(self, data: WireBytes) -> None:
        if self._bus is None:
            raise OutputError(f"{self._device} is not open.")
        try:
            for part, clock_hz in transfers_of(data, self._link.clock_hz):
                if clock_hz == self._link.clock_hz:
                    # The only call that takes a buffer, keeps its length and releases the GIL.
                    self._bus.writebytes2(part)
                else:
                    # This leaves the device's clock alone, which all who have it open share.
                    self._bus.xfer2(part.tolist(), clock_hz)
        except OSError as error:
            raise OutputError(f"Writing to {self._device} failed: {error.strerror}.") from error
        except SystemError as error:
            # After a short write, spidev returns without setting an exception.
            raise OutputError(f"{self._device} took only part of a write.") from error

    def close(self) -> None:
        bus, self._bus = self._bus, None
        if bus is not None:
            with suppress(OSError):
                bus.close()

    def _configure(self) -> None:
        try:
            self._bus.open_path(self._device)
            # The device keeps whatever its last user set.
            self._bus.mode = 0
            self._bus.bits_per_word = 8
            self._bus.max_speed_hz = self._link.clock_hz
        except OSError as error:
            raise spi_device_error(self._device, error) from error


def outputs_for(wires: Sequence[WireConfig]) -> dict[str, SpiOutput]:
    return {wire.id: SpiOutput(wire, wire.output.place) for wire in wires}
