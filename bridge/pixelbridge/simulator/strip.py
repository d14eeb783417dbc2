"""What every virtual strip holds: its registers, its current and its complaints."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pixelbridge.frames import WireBytes
from pixelbridge.simulator.bus import Bus, NinthClock
from pixelbridge.simulator.parts import Part

MAX_VIOLATIONS = 100

Latch: TypeAlias = Literal["frame", "gain", "sleep", "wake"]


class VirtualStrip(ABC):
    """Its arrays are replaced and never changed, so a reader may keep them, on any thread."""

    pwm: NDArray[np.int32]
    """Shape (pixels, 3), in red, green, blue order. A white die is a fourth column."""
    gain: NDArray[np.int32] | None
    """Shaped like `pwm`; None on a part without gain."""
    asleep: NDArray[np.bool_]

    def __init__(
        self,
        part: Part,
        length: int,
        color_order: str,
        on_latch: Callable[["VirtualStrip"], None] | None,
    ) -> None:
        self.length = length
        self.on_latch = on_latch
        """Called in each state that the strip passes through; `last_latch` says which."""
        self.last_latch: Latch | None = None
        self.writes = 0
        self.frames = 0
        self.violations: list[str] = []
        """The newest MAX_VIOLATIONS of `violation_count`."""
        self.violation_count = 0
        self._part = part
        self._die_ma = np.array(part.die_ma)
        self._rgb = [color_order.index(letter) for letter in "RGBW"[: part.dies]]
        self.power_cycle()

    def power_cycle(self) -> None:
        """Dark, awake and at the highest gain, which is the worst that a sheet leaves open."""
        highest = len(self._die_ma) - 1
        self.pwm = np.zeros((self.length, self._part.dies), np.int32)
        self.gain = np.full((self.length, 3), highest, np.int32) if highest else None
        self.asleep = np.zeros(self.length, np.bool_)

    def feed(
        self,
        data: bytes | WireBytes,
        clock_hz: float,
        *,
        ninth_clock: NinthClock | None = None,
        idle_high: bool = False,
        pause_clocks: int = 1,
    ) -> None:
        """Takes one SPI write. The bus pauses between writes, for a time that nobody knows."""
        self.writes += 1
        if len(data):
            bus = Bus(clock_hz, ninth_clock, idle_high, pause_clocks)
            self._decode(np.frombuffer(data, np.uint8), bus)

    @property
    def die_ma(self) -> NDArray[np.float64]:
        """The mean current through each die, to which its light is proportional."""
        full = self._die_ma[0 if self.gain is None else self.gain]
        return np.asarray(self.pwm / self._part.full_duty * full, np.float64)

    @property
    def current_ma(self) -> float:
        sleeping = int(self.asleep.sum())
        idle = (self.length - sleeping) * self._part.idle_ma + sleeping * self._part.asleep_ma
        lit = self.die_ma.max(axis=1) if self._part.in_series else self.die_ma
        return idle + float(lit.sum())

    @abstractmethod
    def _decode(self, data: WireBytes, bus: Bus) -> None: ...

    def _set_pwm(self, in_wire_order: NDArray[Any]) -> None:
        self.pwm = _with_first(self.pwm, in_wire_order[:, self._rgb])

    def _set_gain(self, gain: NDArray[Any]) -> None:
        assert self.gain is not None
        self.gain = _with_first(self.gain, gain)

    def _latched(self, latch: Latch) -> None:
        self.last_latch = latch
        if self.on_latch:
            self.on_latch(self)

    def _violate(self, what: str) -> None:
        self.violation_count += 1
        self.violations = [*self.violations[1 - MAX_VIOLATIONS :], f"write {self.writes}: {what}"]


def _with_first(registers: NDArray[np.int32], values: NDArray[Any]) -> NDArray[np.int32]:
    """Pixels that the data never reached keep what they had."""
    changed = registers.copy()
    changed[: len(values)] = values[: len(changed)]
    return changed
