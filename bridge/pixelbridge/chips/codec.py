"""What every codec takes and gives."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pixelbridge.frames import WireBytes


@dataclass(frozen=True, slots=True, eq=False)
class Levels:
    """The register values of a whole strip, in red, green, blue, white order."""

    pwm: NDArray[np.unsignedinteger[Any]]
    """Shape (pixels, dies), as deep as the chip."""
    gain: NDArray[np.uint8]
    """Shape (dies,) for the strip's channels, or a row a pixel. Zeros on a chip without gain."""

    def same_as(self, other: "Levels") -> bool:
        return self.pwm.tobytes() == other.pwm.tobytes() and self.same_gain_as(other)

    def same_gain_as(self, other: "Levels") -> bool:
        return self.gain.tobytes() == other.gain.tobytes()


@dataclass(frozen=True, slots=True)
class Link:
    """What a codec asks of the bus that carries its bytes."""

    clock_hz: int
    longest_write: int
    may_split: bool


class Codec(ABC):
    """Turns levels into bytes. It reuses its buffers, so write a result before the next call."""

    link: Link

    def __init__(self, color_order: str) -> None:
        self._channels = ["RGBW".index(letter) for letter in color_order]
        self._is_in_order = self._channels == sorted(self._channels)

    @abstractmethod
    def frame(self, levels: Levels) -> WireBytes:
        """One write that shows the levels."""

    def _reorder(self, pwm: NDArray[Any], into: NDArray[Any]) -> None:
        if self._is_in_order:
            into[:] = pwm
            return
        # Three strided copies are several times faster than one fancy index.
        for position, channel in enumerate(self._channels):
            into[:, position] = pwm[:, channel]
