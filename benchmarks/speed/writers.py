"""Each library's fastest way from 8-bit pixels to a write. They need the stand-in for SPI."""

import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial
from typing import TypeAlias

import numpy as np
import spidev
from neopixel_spi import NeoPixel_SPI
from numpy.typing import NDArray
from pi5neo import Pi5Neo
from rpi5_ws2812.ws2812 import WS2812SpiDriver

from benchmarks.speed.figures import PIXELS
from pixelbridge.chips import CHIPS, Chip, Levels
from pixelbridge.config.model import SpiConfig, StripConfig
from pixelbridge.outputs import create_outputs
from pixelbridge.render.effects import EFFECTS

Pixels: TypeAlias = NDArray[np.uint8]

PLAIN_CHIP = next(chip for chip in CHIPS if chip.part == "N0M68S40IC")
"""It takes what the other libraries send: 24 bits a pixel, green first."""


def rainbow_frames(count: int = 32) -> list[Pixels]:
    """Real pictures. On noise, rpi5-ws2812 would lose time to mispredicted branches."""
    render = partial(
        EFFECTS["rainbow"].render, speed=128, intensity=128, color=(255, 255, 255), palette=None
    )
    frames = (render(length=PIXELS, time=step / 10, elapsed=step / 10) for step in range(count))
    return [np.rint(frame * 255).astype(np.uint8) for frame in frames]


class Writer(ABC):
    name: str

    @abstractmethod
    def load(self, pixels: Pixels) -> None:
        """Puts the pixels into the library's own form. This is not counted."""

    @abstractmethod
    def write(self) -> None: ...

    def time(self, frames: Sequence[Pixels]) -> list[float]:
        seconds = []
        for pixels in frames:
            self.load(pixels)
            started = time.thread_time()
            self.write()
            seconds.append(time.thread_time() - started)
        return seconds


class OurWriter(Writer):
    def __init__(self, chip: Chip = PLAIN_CHIP) -> None:
        self.name = f"Pixelbridge, {chip.part}"
        strip = StripConfig.with_defaults("strip", chip, PIXELS, SpiConfig())
        self._codec = strip.new_codec()
        self._output = create_outputs(strip.wire_configs)["strip"]
        self._output.open()
        self._is_deep = chip.bits == 16
        self._gain = np.array(strip.current_gain or (0, 0, 0), np.uint8)

    def load(self, pixels: Pixels) -> None:
        pwm = pixels * np.uint16(257) if self._is_deep else pixels.copy()
        self._levels = Levels(pwm, self._gain)

    def write(self) -> None:
        self._output.write(self._codec.frame(self._levels))


class Rpi5Writer(Writer):
    name = "rpi5-ws2812"

    def __init__(self) -> None:
        self._driver = WS2812SpiDriver(spi_bus=0, spi_device=0, led_count=PIXELS)

    def load(self, pixels: Pixels) -> None:
        self._green_first = np.ascontiguousarray(pixels[:, [1, 0, 2]])

    def write(self) -> None:
        self._driver.write(self._green_first)


class AdafruitWriter(Writer):
    name = "neopixel_spi"

    def __init__(self) -> None:
        self._strip = NeoPixel_SPI(_SpidevBus(), PIXELS, auto_write=False)

    def load(self, pixels: Pixels) -> None:
        self._strip[:] = pixels.tolist()

    def write(self) -> None:
        self._strip.show()


class Pi5NeoWriter(Writer):
    name = "Pi5Neo"

    def __init__(self) -> None:
        self._strip = Pi5Neo("/dev/spidev0.0", PIXELS, quiet_mode=True)

    def load(self, pixels: Pixels) -> None:
        for index, color in enumerate(pixels.tolist()):
            self._strip.set_led_color(index, *color)

    def write(self) -> None:
        self._strip.update_strip(sleep_duration=None)


class _SpidevBus:
    """Stands for busio.SPI, which needs a board, and gives Adafruit the others' write path."""

    def __init__(self) -> None:
        self._device = spidev.SpiDev(0, 0)
        self.write = self._device.writebytes2

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        """Nothing else uses the bus."""

    def configure(self, *, baudrate: int, **_: int) -> None:
        self._device.max_speed_hz = baudrate
