"""Fits one light's frames to its budgets: its outputs', its own, and its supply's."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from pixelbridge.config.model import StripConfig
from pixelbridge.drive._drawing import Drawing
from pixelbridge.drive._floors import SURELY, Floor, floors
from pixelbridge.drive.budget import Budget
from pixelbridge.drive.dimming import Gains
from pixelbridge.drive.display import Display, Prepared
from pixelbridge.frames import Frame
from pixelbridge.layout import Layout


class Rationing:
    """Owns the light's `Share`. Only the strip's thread may prepare."""

    def __init__(
        self,
        config: StripConfig,
        layout: Layout,
        supply: Budget | None,
        on_stale: Callable[[], None],
    ) -> None:
        wires = config.wire_configs
        own_ma = (config.max_current_ma or math.inf) - config.idle_ma
        wire_ma = [
            (part.max_current_ma or math.inf) - wire.idle_ma
            for part, wire in zip(config.outputs, wires, strict=False)
            if any(each.max_current_ma for each in config.outputs)
        ]
        self._layout = layout
        self._budget = supply or Budget(math.inf)
        self._motion: object = None
        self._is_limited = bool(supply or config.max_current_ma or wire_ma)
        self.share = self._budget.join(len(wires), own_ma, on_stale, wire_ma)
        self.is_shared = self._is_limited and (supply is not None or len(wires) > 1)
        """Whether wires that are written at different moments draw on one budget."""
        self.sent_ma = self.earlier_ma = [0.0] * len(wires)

    def prepare(
        self,
        displays: Sequence[Display | None],
        lights: list[Frame],
        drawing: Drawing,
        gains: Sequence[Gains],
        peak: float,
        steady: float,
    ) -> list[Prepared | None]:
        """A failed wire's display is None, and so is its frame."""
        with self._budget.lock:
            self._follow(drawing, steady)
            return self._take_turn(displays, lights, drawing, gains, peak)

    def prepare_alone(
        self,
        display: Display,
        light: Frame,
        drawing: Drawing,
        gain: Gains,
        peak: float,
        steady: float,
    ) -> Prepared:
        """For a wire that shares no budget. Its own limiter does for nearly every frame."""
        hold = None
        if drawing.has_still and self._is_limited:
            self._follow(drawing, steady)
            hold = self._held_share if self.share._steadies_itself else None
        frame = display.prepare(light, gain, peak, hold)
        if frame.share == 1 or frame.share >= _needs_floor_below(drawing):
            return frame
        return self.prepare([display], [light], drawing, [gain], peak, steady)[0] or frame

    def _follow(self, drawing: Drawing, steady: float) -> None:
        share, motion = self.share, drawing.motion
        if drawing.is_last:
            return
        if motion is None or motion is not self._motion:
            self._motion = motion
            share._forget_peaks()
            share._has_still = motion is None or drawing.has_still
            share._steadies_itself = motion is not None and drawing.has_still
        share._steady = steady

    def _held_share(self, factor: float) -> float:
        return 1 / self.share._own_peak.note(1 / max(factor, 1e-12), self.share._steady)

    def _take_turn(
        self,
        displays: Sequence[Display | None],
        lights: list[Frame],
        drawing: Drawing,
        gains: Sequence[Gains],
        peak: float,
    ) -> list[Prepared | None]:
        def lazy_floors() -> Iterator[Floor]:
            if drawing.least:
                least = self._layout.apply(np.minimum(drawing.least(), drawing.picture))
                yield from floors(displays, gains, peak, lights, least)

        wires = list(zip(displays, lights, gains, strict=True))
        wanted = [
            each.wanted_ma(light, gain, peak) if each else None for each, light, gain in wires
        ]
        lowest = _needs_floor_below(drawing)
        currents, factor, floor = self.share._allot(wanted, lowest, lazy_floors())
        rounds_down = self.share._steadies_itself and (floor is not None or factor >= lowest)
        frames: list[Prepared | None] = []
        for at, (display, light, gain) in enumerate(wires):
            frame = None
            if display:
                least = floor.least[at] if floor else None
                frame = display._rationed(
                    light, gain, peak, currents[at], factor, least, rounds_down
                )
                currents[at] = display.lit_ma(frame)
            frames.append(frame)
        if self.is_shared:
            self.share._hold(currents)
        self.earlier_ma, self.sent_ma = self.sent_ma, currents
        return frames


def _needs_floor_below(drawing: Drawing) -> float:
    """A floor lights a die from half a count, but a limiter may round down from a whole one."""
    return min(2 * drawing.lowest_share * SURELY, 1)
