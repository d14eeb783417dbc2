"""Shows dim patterns on one output, whatever its colour order and length turn out to be."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from pixelbridge.chips import WireFormat
from pixelbridge.config.model import StripConfig
from pixelbridge.drive.display import Display
from pixelbridge.errors import OutputError
from pixelbridge.frames import Rgb
from pixelbridge.outputs import Output, create_outputs

_DIM = 0.05
# The lowest gain of a chip with a gain word is dim by itself.
_DIM_AT_LOWEST_GAIN = 0.25


def stretched(strip: StripConfig, reach: int) -> StripConfig:
    """The strip as it is driven here: as long as it could be, with its channels in wire order."""
    return replace(
        strip,
        length=strip.skip + reach,
        skip=0,
        color_order="RGBW"[: strip.chip.channels],
        dimming="pwm",
        dither=False,
        max_current_ma=None,
    )


def parts_of(strip: StripConfig) -> list[StripConfig]:
    """Each output as a line of its own. Any one may use all that the light's budget spares.

    Its own budget still holds.
    """
    skips, parts = [part.skip for part in strip.outputs] or [strip.skip], []
    for wire, skip in zip(strip.wires, skips, strict=True):
        budget = strip.max_current_ma and strip.max_current_ma - strip.idle_ma + wire.idle_ma
        budget = min(filter(None, (budget, wire.max_current_ma)), default=None)
        parts.append(replace(wire, length=wire.length - skip, skip=skip, max_current_ma=budget))
    return parts


class Patterns:
    """`reach` is the number of pixels to drive, after the skipped ones."""

    def __init__(self, strip: StripConfig, reach: int, output: Output) -> None:
        self._strip = strip
        self._display = Display(stretched(strip, reach).wire_configs[0], output)
        self._shape = (strip.skip + reach, strip.chip.channels)
        self._gain: Rgb | None = (strip.gain.ceiling,) * 3 if strip.gain else None
        self._dim = _DIM
        if strip.chip.wire is WireFormat.ONE_WIRE_GAIN_WORD:
            # A pixel beyond our reach takes the gain word as its colour. Zeros leave it dark.
            self._gain, self._dim = (0, 0, 0), _DIM_AT_LOWEST_GAIN

    def show(self, dies: NDArray[np.bool_], lit_dies: int) -> None:
        """`dies` end with the last pixel. `lit_dies` counts those of all outputs."""
        light = np.zeros(self._shape, np.float32)
        light[len(light) - len(dies) :][dies] = self._level(lit_dies)
        self._display.show(light, self._gain)

    def darken(self) -> None:
        self.show(np.zeros(self._shape, np.bool_), 0)

    def _level(self, lit_dies: int) -> float:
        """Dim, and within the budget as long as that leaves something to see."""
        strip = self._strip
        if strip.max_current_ma is None or not lit_dies:
            return self._dim
        die_ma = max(strip.chip.die_ma, strip.chip.white_ma or 0)
        share = (strip.max_current_ma - strip.idle_ma) / (lit_dies * die_ma)
        return min(self._dim, max(int(share * 255), 1) / 255)


def _show_on_all(
    parts: Sequence[StripConfig], patterns: Sequence[Patterns], shares: Sequence[NDArray[np.bool_]]
) -> None:
    """Each output's share has a column for red, green, blue and any white, in that order."""
    # All go dark first, so that two patterns never draw current together.
    for wire in patterns:
        wire.darken()
    lit_dies = sum(int(share.sum()) for share in shares)
    for part, wire, share in zip(parts, patterns, shares, strict=True):
        wire.show(share[:, ["RGBW".index(die) for die in part.color_order]], lit_dies)


@contextmanager
def opened(parts: Sequence[StripConfig], reaches: Sequence[int]) -> Iterator[list[Output]]:
    """Their outputs, which are left dark. Raises OutputError."""
    wires = [each.wire_configs[0] for each in map(stretched, parts, reaches)]
    outputs = list(create_outputs(wires).values())
    with ExitStack() as stack:
        for part, reach, output in zip(parts, reaches, outputs, strict=True):
            output.open()
            stack.callback(output.close)
            stack.callback(_darken, Patterns(part, reach, output))
        yield outputs


def _darken(patterns: Patterns) -> None:
    with suppress(OutputError):
        patterns.darken()
