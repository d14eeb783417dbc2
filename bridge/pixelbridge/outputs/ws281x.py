"""Drives plain pixels of 24 or 32 bits through rpi_ws281x, on PWM, PCM or SPI."""

import threading
import time
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from pixelbridge.chips.facts import PLAIN_BIT_RATE
from pixelbridge.config.model import WireConfig, Ws281xConfig
from pixelbridge.config.output_kinds import WS281X_PINS
from pixelbridge.errors import OutputError, UntrustedBusError
from pixelbridge.frames import WireBytes
from pixelbridge.host.dma import NO_DMA_CHANNEL, free_dma_channels
from pixelbridge.host.machine import Machine
from pixelbridge.outputs.ws281x_library import Channel, Peripheral, Session

_UNITS = {
    "PWM0": (Peripheral.PWM, 0),
    "PWM1": (Peripheral.PWM, 1),
    "PCM": (Peripheral.PCM, 0),
    "SPI0": (Peripheral.SPI, 0),
}


class _DmaChannels:
    """Gives each peripheral a channel that neither Linux nor the other peripheral has."""

    def __init__(self, peripherals: Collection[Peripheral]) -> None:
        self._has_pwm = Peripheral.PWM in peripherals
        self._taken: dict[Peripheral, int] = {}
        self._lock = threading.Lock()

    def take(self, peripheral: Peripheral) -> int:
        if peripheral is Peripheral.SPI:
            return 0  # The library leaves DMA to the kernel's driver there.
        free = free_dma_channels(Machine())
        if peripheral is Peripheral.PCM and self._has_pwm:
            free = free[1:]
        with self._lock:
            self._taken.pop(peripheral, None)
            for channel in free:
                if channel not in self._taken.values():
                    self._taken[peripheral] = channel
                    return channel
        raise UntrustedBusError(NO_DMA_CHANNEL.one_line)


class _Transmitter:
    """One peripheral. The two PWM channels leave in one transfer, so they share one of these."""

    def __init__(
        self, peripheral: Peripheral, channels: Mapping[int, Channel], dma: _DmaChannels
    ) -> None:
        self._peripheral = peripheral
        self._channels = channels
        self._dma = dma
        self._words = {number: np.zeros(c.length, np.uint32) for number, c in channels.items()}
        self._session: Session | None = None
        self._open: set[int] = set()
        self._unsent: set[int] = set()
        self._free_at = 0.0
        self._changed = threading.Condition()

    def open(self, number: int) -> None:
        with self._changed:
            self._running_session()
            self._open.add(number)

    def write(self, number: int, data: WireBytes) -> None:
        """Whichever strip first finds the wire free sends the newest pixels of both."""
        pixels = data.reshape(-1, self._channels[number].dies).astype(np.uint32)
        words = pixels[:, 0] << 16 | pixels[:, 1] << 8 | pixels[:, 2]
        if pixels.shape[1] == 4:
            words |= pixels[:, 3] << 24  # The library sends the top byte last.
        with self._changed:
            if number not in self._open:
                raise OutputError("The ws281x output is not open.")
            self._words[number][:] = words
            self._unsent.add(number)
            while number in self._unsent:
                # An early render would overwrite the buffer that is still being sent.
                if (busy := self._free_at - time.monotonic()) > 0:
                    self._changed.wait(busy)
                else:
                    self._render()

    def close(self, number: int) -> None:
        with self._changed:
            self._open.discard(number)
            if not self._open:
                self._finish()

    def _render(self) -> None:
        session = self._running_session()
        try:
            session.render(self._words)
        except OutputError:
            # A DMA error stays until the next init, whoever else has the peripheral open.
            self._finish()
            raise
        self._free_at = time.monotonic() + session.frame_seconds
        self._unsent.clear()
        self._changed.notify_all()

    def _running_session(self) -> Session:
        if self._session is None:
            dma = self._dma.take(self._peripheral)
            self._session = Session(self._peripheral, self._channels, dma)
        return self._session

    def _finish(self) -> None:
        session, self._session = self._session, None
        if session is not None:
            # The last frame needs its reset before the peripheral stops.
            time.sleep(max(0.0, self._free_at - time.monotonic()))
            session.finish()


class Ws281xOutput:
    def __init__(self, transmitter: _Transmitter, channel: int) -> None:
        self._transmitter = transmitter
        self._channel = channel

    def open(self) -> None:
        self._transmitter.open(self._channel)

    def write(self, data: WireBytes) -> None:
        self._transmitter.write(self._channel, data)

    def close(self) -> None:
        self._transmitter.close(self._channel)


def ws281x_outputs(strips: Sequence[WireConfig]) -> dict[str, Ws281xOutput]:
    """The outputs of those strips that ask for ws281x, by id."""
    channels: dict[Peripheral, dict[int, Channel]] = {}
    places: dict[str, tuple[Peripheral, int]] = {}
    for strip in strips:
        if isinstance(strip.output, Ws281xConfig):
            gpio = strip.output.gpio
            peripheral, number = places[strip.id] = _UNITS[WS281X_PINS[gpio]]
            bit_rate = strip.chip.timing.plain_bit_rate or PLAIN_BIT_RATE
            channel = Channel(gpio, strip.length, strip.chip.channels, bit_rate)
            channels.setdefault(peripheral, {})[number] = channel
    dma = _DmaChannels(channels)
    transmitters = {unit: _Transmitter(unit, channels[unit], dma) for unit in channels}
    return {
        strip_id: Ws281xOutput(transmitters[peripheral], number)
        for strip_id, (peripheral, number) in places.items()
    }


outputs_for = ws281x_outputs
