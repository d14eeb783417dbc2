"""The counts below which a limiter does not dim a die, so that a light that is on stays lit."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from pixelbridge.drive.dimming import Gains
from pixelbridge.drive.display import Display
from pixelbridge.drive.limiter import wanted_current
from pixelbridge.frames import Frame, brightest_channel

Load: TypeAlias = tuple[list[float], Sequence[float | None]]
"""For each wire, the current that no factor dims, and the current that one does."""

# A whole count must survive the limiter's margins, and then being rounded down.
SURELY = 1.001
_ONE = np.ones(1, np.float32)


class Floor:
    """Of all the wires of one frame. A failed wire's display is None."""

    def __init__(
        self,
        displays: Sequence[Display | None],
        gains: Sequence[Gains],
        peak: float,
        lights: Sequence[Frame],
        least: list[Frame],
    ) -> None:
        self._wires = list(zip(displays, gains, lights, least, strict=True))
        self._peak = peak
        self.least = least

    def load(self, factor: float) -> Load:
        """What the frame draws at about this factor: the dies that it would put under are fixed."""
        fixed: list[float] = []
        wanted: list[float | None] = []
        for display, gain, light, least in self._wires:
            if display is None:
                fixed.append(0.0)
                wanted.append(None)
                continue
            ceiling_ma = display._dimmer.drive(gain, self._peak).ceiling_ma
            least, _ = display._drawing(least, ceiling_ma)
            light, ceiling_ma = display._drawing(light, ceiling_ma)
            is_under = light * factor < least
            fixed.append(wanted_current(least * is_under, ceiling_ma))
            wanted.append(wanted_current(light * ~is_under, ceiling_ma))
        return fixed, wanted


def floors(
    displays: Sequence[Display | None],
    gains: Sequence[Gains],
    peak: float,
    lights: Sequence[Frame],
    least: Sequence[Frame],
) -> Iterator[Floor]:
    """The one that keeps each hue, then for a tighter budget one count of each brightest die."""
    pairs = zip(displays, gains, strict=True)
    finest = [
        each._dimmer.drive(gain, peak).finest_counts if each else _ONE for each, gain in pairs
    ]
    counts = [np.rint(light * each) for light, each in zip(least, finest, strict=True)]
    for _ in range(2):
        whole = [count * (SURELY / each) for count, each in zip(counts, finest, strict=True)]
        yield Floor(displays, gains, peak, lights, whole)
        counts = [
            np.minimum(count, 1) * (count == brightest_channel(count)[:, None]) for count in counts
        ]
