"""One `ws2811_t` of the rpi_ws281x library, from its init to its fini."""

import ctypes
import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from pixelbridge.errors import OutputError, UnfitOutputError
from pixelbridge.host._ws281x_board import knows_board
from pixelbridge.host.transfers import LONGEST_SPI_TRANSFER, WS281X_CLOCK_HZ, longest_dma_transfer
from pixelbridge.host.transfers import ws281x_buffer_size as buffer_size
from pixelbridge.outputs.requirements import (
    _NEW_UNIT,
    import_driver,
    require_one_transfer,
    require_spi_buffer,
)

_BIT_RATE = WS281X_CLOCK_HZ // 3
_RESET_SECONDS = 310e-6


class Peripheral(Enum):
    PWM = "PWM"
    PCM = "PCM"
    SPI = "SPI"


@dataclass(frozen=True, slots=True)
class Channel:
    gpio: int
    length: int
    dies: int = 3
    bit_rate: int = _BIT_RATE


class Session:
    """Raises OutputError. Not safe for threads."""

    def __init__(self, peripheral: Peripheral, channels: Mapping[int, Channel], dma: int) -> None:
        # Not PixelStrip, which has one channel, and crashes at exit after a failed start.
        self._ws = ws = import_driver("_rpi_ws281x", "ws281x")
        # The module's own wrappers keep the GIL while they wait for the wire; ctypes lets it go.
        self._c = ctypes.CDLL(ws.__file__)
        if not knows_board(ws):
            raise UnfitOutputError(
                "The rpi_ws281x library does not support this board. It knows the Raspberry Pi "
                "Zero to 4, but not every revision, and no Pi 5. Use the spi output, "
                "which works on every Pi."
            )
        longest = max(channel.length for channel in channels.values())
        _check_machine(peripheral, longest)
        self.frame_seconds = _frame_seconds(peripheral, channels.values())
        """How long after `render` returns the next one may begin."""
        self._handle = ws.new_ws2811_t()
        self._address = ctypes.c_void_p(int(self._handle))
        ws.ws2811_t_freq_set(self._handle, _bit_rate(peripheral, channels.values()))
        ws.ws2811_t_dmanum_set(self._handle, dma)
        for number, channel in channels.items():
            settings = ws.ws2811_channel_get(self._handle, number)
            ws.ws2811_channel_t_gpionum_set(settings, channel.gpio)
            ws.ws2811_channel_t_count_set(settings, channel.length)
            # These two pass bytes through unchanged; the codec has ordered the colours.
            ws.ws2811_channel_t_brightness_set(settings, 255)
            strip_type = ws.SK6812_STRIP_RGBW if channel.dies == 4 else ws.WS2811_STRIP_RGB
            ws.ws2811_channel_t_strip_type_set(settings, strip_type)
        if status := self._c.ws2811_init(self._address):
            ws.delete_ws2811_t(self._handle)
            raise OutputError(
                f"rpi_ws281x cannot start {peripheral.value}: {ws.ws2811_get_return_t_str(status)}."
                " 'pixelbridge doctor' checks the usual causes."
            )

    def render(self, words: Mapping[int, NDArray[np.uint32]]) -> None:
        """Starts to send each channel's pixels."""
        ws = self._ws
        for number, pixels in words.items():
            leds = ws.ws2811_channel_t_leds_get(ws.ws2811_channel_get(self._handle, number))
            ctypes.memmove(int(leds), pixels.ctypes.data, pixels.nbytes)
        # The library would time its pause from the last render of any session, not of this one.
        ws.ws2811_t_render_wait_time_set(self._handle, 0)
        # It fills the buffer before it waits, and so would overwrite a transfer that is late.
        if status := self._c.ws2811_wait(self._address) or self._c.ws2811_render(self._address):
            raise OutputError(f"rpi_ws281x cannot send: {ws.ws2811_get_return_t_str(status)}.")

    def finish(self) -> None:
        self._c.ws2811_fini(self._address)
        self._ws.delete_ws2811_t(self._handle)


def _bit_rate(peripheral: Peripheral, channels: Collection[Channel]) -> int:
    """Both PWM channels have one clock, and an SPI bus is measured at the usual rate."""
    return _BIT_RATE if peripheral is Peripheral.SPI else min(each.bit_rate for each in channels)


def _frame_seconds(peripheral: Peripheral, channels: Collection[Channel]) -> float:
    if peripheral is Peripheral.SPI:
        return _RESET_SECONDS
    buffer = buffer_size(max(each.length for each in channels))
    bits = max(8 * each.dies * each.length for each in channels)
    return max(buffer * 8 / WS281X_CLOCK_HZ, bits / _BIT_RATE + _RESET_SECONDS)


def _check_machine(peripheral: Peripheral, length: int) -> None:
    # Checked first, because a failed init leaks what it had opened, and we retry for ever.
    if peripheral is Peripheral.SPI:
        require_one_transfer(length, buffer_size, LONGEST_SPI_TRANSFER)
        if not all(map(_may_use, ("/dev/spidev0.0", "/dev/gpiomem"))):
            raise OutputError(
                "The ws281x output on GPIO 10 needs /dev/spidev0.0 and /dev/gpiomem. Add "
                "dtparam=spi=on to config.txt, run: "
                'sudo usermod -aG spi,gpio "$USER", and reboot. '
                f"{_NEW_UNIT} The spi output drives the same pin, and better."
            )
        require_spi_buffer(length, buffer_size)
        return
    require_one_transfer(length, buffer_size, longest_dma_transfer(peripheral.value))
    if not _may_use("/dev/mem"):
        raise UnfitOutputError(
            f"The ws281x output needs root for {peripheral.value}, to reach /dev/mem. Run the "
            f"bridge as root, or use the spi output, which needs no root. {_NEW_UNIT}"
        )


def _may_use(device: str) -> bool:
    return os.access(device, os.R_OK | os.W_OK)
