"""What differs between the models of Raspberry Pi."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

SPI0_LINE = "dtparam=spi=on"


@dataclass(frozen=True, slots=True)
class CoreClock:
    """A core clock that drops at idle, and takes the SPI clock with it. In MHz."""

    idle: int
    busy: int
    pinned: int


@dataclass(frozen=True, slots=True)
class BusPins:
    """GPIO numbers, as the bus's overlay has them unless it is told otherwise."""

    miso: int
    data: int
    clock: int
    chip_selects: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Family:
    spi_buses: tuple[int, ...]
    core_clock: CoreClock | None = None
    has_rp1: bool = False
    """The Pi 5's pins hang on an I/O chip, with its own clock and no ws281x support."""
    pins: Mapping[int, BusPins] = field(default_factory=dict, hash=False)
    buses_with_dma: int = 1
    """How many of the enabled buses get DMA. Without an RP1, only SPI0 can."""
    dma_channels: tuple[int, ...] = ()
    """Those that Linux hands out, in its order, on a stock device tree."""

    def overlay(self, bus: int, chip_select: int) -> str:
        """The line of config.txt that creates /dev/spidev<bus>.<chip_select>."""
        if bus == 0:
            return SPI0_LINE
        return f"dtoverlay={self.overlay_name(bus, chip_select + 1)}"

    def overlay_name(self, bus: int, chip_selects: int) -> str:
        return f"spi{bus}-{chip_selects}cs{'-pi5' if self.has_rp1 and bus > 1 else ''}"


EVERY_PI = {0: BusPins(9, 10, 11, (8, 7)), 1: BusPins(19, 20, 21, (18, 17, 16))}
_ON_GPIO_2 = BusPins(1, 2, 3, (0, 24))
_ON_GPIO_6 = BusPins(5, 6, 7, (4, 25))
_ON_GPIO_14 = BusPins(13, 14, 15, (12, 26))
_ON_GPIO_20 = BusPins(19, 20, 21, (18, 27))

_PI_1_2 = Family(
    (0, 1),
    CoreClock(idle=250, busy=250, pinned=250),
    pins=EVERY_PI,
    dma_channels=(2, 4, 5, 8, 9, 10, 11, 12, 13, 14),
)
_PI_3_ZERO = replace(_PI_1_2, core_clock=CoreClock(idle=250, busy=400, pinned=250))
_PI_4 = Family(
    (0, 1, 3, 4, 5, 6),
    CoreClock(idle=200, busy=500, pinned=500),
    pins=EVERY_PI | {3: _ON_GPIO_2, 4: _ON_GPIO_6, 5: _ON_GPIO_14, 6: _ON_GPIO_20},
    dma_channels=(2, 4, 5, 6, 7, 8, 9, 10),
)
_PI_5 = Family(
    (0, 1, 2, 3, 5),
    has_rp1=True,
    pins=EVERY_PI | {2: _ON_GPIO_2, 3: _ON_GPIO_6, 5: _ON_GPIO_14},
    buses_with_dma=4,
)

# What follows "Raspberry Pi" in a model's name, its family, and its sections of config.txt.
_MODELS = (
    ("Zero 2", _PI_3_ZERO, "pi0 pi0w pi02"),
    ("Zero W", _PI_3_ZERO, "pi0 pi0w"),
    ("Zero", _PI_3_ZERO, "pi0"),
    ("Model [AB]", _PI_1_2, "pi1"),
    ("2", _PI_1_2, "pi2"),
    ("3 Model [AB] Plus", _PI_3_ZERO, "pi3 pi3+"),
    ("3", _PI_3_ZERO, "pi3"),
    ("4", _PI_4, "pi4"),
    ("400", _PI_4, "pi4 pi400"),
    ("5", _PI_5, "pi5"),
    ("500", _PI_5, "pi5 pi500"),
    ("Compute Module 0", _PI_3_ZERO, "pi0 pi0w pi02 cm0"),
    ("Compute Module 3 Plus", _PI_3_ZERO, "pi3 pi3+ cm3+"),
    ("Compute Module 3", _PI_3_ZERO, "pi3 cm3"),
    ("Compute Module 4S", _PI_4, "pi4 cm4s"),
    ("Compute Module 4", _PI_4, "pi4 cm4"),
    ("Compute Module 5", _PI_5, "pi5 cm5"),
    ("Compute Module Rev", _PI_1_2, "pi1 cm1"),
)


@dataclass(frozen=True, slots=True)
class Board:
    name: str | None
    family: Family | None = None
    """None for any board that this table does not know."""
    sections: frozenset[str] = frozenset()

    @property
    def is_pi(self) -> bool:
        return self.name is not None and self.name.startswith("Raspberry Pi")


def board_named(name: str | None) -> Board:
    for model, family, sections in _MODELS:
        if name and re.match(rf"Raspberry Pi {model}\b", name):
            return Board(name, family, frozenset(sections.split()))
    return Board(name)
