"""The kinds of output. Each has a record here, and a module of its type's name in `outputs/`."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, TypeAlias, get_args

import voluptuous as vol

from pixelbridge.chips import CHIPS, Chip, Codec, PlainCodec, spi_codec
from pixelbridge.config import values
from pixelbridge.config.paths import Paths
from pixelbridge.config.values import Validator
from pixelbridge.wording import listed

WS281X_PINS = {10: "SPI0", 12: "PWM0", 18: "PWM0", 13: "PWM1", 19: "PWM1", 21: "PCM"}

# Both of these buses have their clock on GPIO 21.
_BUSES_ON_GPIO_21 = (1, 6)


class _OutputKind(ABC):
    """What the rest of the bridge may ask of any output. Each config key is a field."""

    __slots__ = ()

    type: ClassVar[str]
    is_local: ClassVar[bool] = False
    """Whether it drives this machine's pins."""
    needs_root: ClassVar[bool] = False
    sends_plain_pixels: ClassVar[bool] = False
    """Whether it sends a byte for each die and nothing else, so neither gain nor sleep."""

    @classmethod
    def validators(cls, paths: Paths) -> dict[str, Validator]:
        """The config keys, each with its validator. A field with no default is required."""
        return {}

    def mistakes_with(self, chip: Chip) -> Iterator[tuple[str, str]]:
        """Each key that does not go with the chip, and why."""
        return iter(())

    @property
    @abstractmethod
    def place(self) -> str:
        """What a message calls it."""

    @property
    def label(self) -> str:
        """What tells it from a light's other outputs in a fault."""
        return self.place if self.is_local else self.type

    @property
    def device_file(self) -> str | None:
        """The file that the bridge's user must be allowed to write."""
        return None

    @property
    def spi_bus(self) -> int | None:
        """The number of the SPI bus that carries it, if that can be told."""
        return None

    @property
    def uses_spi(self) -> bool:
        return self.spi_bus is not None

    @property
    def own_gpio(self) -> int | None:
        """The pin that it drives, unless that belongs to an SPI bus."""
        return None

    @property
    def claims(self) -> list[str]:
        """What no second output can use, the most telling first."""
        return []

    @abstractmethod
    def new_codec(self, chip: Chip, length: int, color_order: str) -> Codec:
        """What turns the chips' levels into the bytes that it is given."""


@dataclass(frozen=True, slots=True)
class SpiConfig(_OutputKind):
    type: ClassVar[str] = "spi"
    is_local: ClassVar[bool] = True
    device: str = "/dev/spidev0.0"
    speed_hz: int | None = None
    """Only a clocked chip has a choice."""

    @classmethod
    def validators(cls, paths: Paths) -> dict[str, Validator]:
        return {
            "device": lambda value: str(paths.path(value)),
            "speed_hz": values.whole(100_000, max(chip.max_clock_hz or 0 for chip in CHIPS)),
        }

    def mistakes_with(self, chip: Chip) -> Iterator[tuple[str, str]]:
        if self.speed_hz and not chip.is_clocked:
            why = f"The {chip.part} has no clock input, so its timing fixes the speed."
            yield "speed_hz", f"{why} Remove this key."

    @property
    def place(self) -> str:
        return self.device

    @property
    def device_file(self) -> str:
        return self.device

    @property
    def spi_bus(self) -> int | None:
        for path in (os.path.realpath(self.device), self.device):
            if match := re.fullmatch(r"/dev/spidev(\d{1,5})\.\d+", path):
                return int(match[1])
        return None

    @property
    def uses_spi(self) -> bool:
        return True

    @property
    def claims(self) -> list[str]:
        if (bus := self.spi_bus) is None:
            return [f"the device {os.path.realpath(self.device)}"]
        return [f"the bus SPI{bus}", *(["GPIO 21"] if bus in _BUSES_ON_GPIO_21 else [])]

    def new_codec(self, chip: Chip, length: int, color_order: str) -> Codec:
        return spi_codec(chip, length, color_order, self.speed_hz)


@dataclass(frozen=True, slots=True)
class Ws281xConfig(_OutputKind):
    type: ClassVar[str] = "ws281x"
    is_local: ClassVar[bool] = True
    needs_root: ClassVar[bool] = True
    sends_plain_pixels: ClassVar[bool] = True
    gpio: int = 18

    @classmethod
    def validators(cls, paths: Paths) -> dict[str, Validator]:
        return {"gpio": ws281x_pin}

    def mistakes_with(self, chip: Chip) -> Iterator[tuple[str, str]]:
        if chip.is_clocked or chip.bits > 8:
            why = f"sends plain 24-bit pixels on one wire, which the {chip.part} does not take"
            yield "type", f"ws281x {why}. Use type: spi."
        elif not chip.takes_plain_pixels:
            yield "type", f"The pulses of ws281x miss the {chip.part}'s timing. Use type: spi."

    @property
    def place(self) -> str:
        return f"GPIO {self.gpio}"

    @property
    def spi_bus(self) -> int | None:
        return 0 if WS281X_PINS[self.gpio] == "SPI0" else None

    @property
    def own_gpio(self) -> int | None:
        return None if self.uses_spi else self.gpio

    @property
    def claims(self) -> list[str]:
        unit = WS281X_PINS[self.gpio]
        names = {"SPI0": "the bus SPI0", "PCM": "PCM"}
        return [self.place, names.get(unit, f"the PWM channel {unit}")]

    def new_codec(self, chip: Chip, length: int, color_order: str) -> Codec:
        return PlainCodec(length, color_order)


@dataclass(frozen=True, slots=True)
class SimulatedConfig(_OutputKind):
    type: ClassVar[str] = "simulated"

    @property
    def place(self) -> str:
        return "a simulated output"

    def new_codec(self, chip: Chip, length: int, color_order: str) -> Codec:
        return spi_codec(chip, length, color_order)


OutputConfig: TypeAlias = SpiConfig | Ws281xConfig | SimulatedConfig
"""The table of kinds. One that is not listed here does not exist."""

OUTPUT_KINDS: dict[str, type[OutputConfig]] = {kind.type: kind for kind in get_args(OutputConfig)}


def ws281x_pin(value: object) -> int:
    pin = values.whole(0, 1000)(value)
    if pin not in WS281X_PINS:
        raise vol.Invalid(
            f"ws281x cannot drive GPIO {pin}. Use GPIO {listed(sorted(WS281X_PINS))}, "
            "and mind that these are not the header's pin numbers."
        )
    return pin
