"""Takes a light's picture to its wires: through the layout, within the budgets, side by side."""

import time
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from pixelbridge.config.model import StripConfig
from pixelbridge.drive._drawing import Drawing
from pixelbridge.drive._rationing import Rationing
from pixelbridge.drive.budget import Budget
from pixelbridge.drive.dimming import Gains, PixelGains
from pixelbridge.drive.display import Prepared
from pixelbridge.frames import Frame
from pixelbridge.layout import Layout
from pixelbridge.lights.state import StripState
from pixelbridge.lights.zones import visible_zones
from pixelbridge.outputs.base import Output
from pixelbridge.outputs.writer import Beat, Writer
from pixelbridge.runtime.wire import Wire

_PATIENCE_SECONDS = 1.0
"""How long the light waits, once, for a write that should have ended."""


class Chain:
    """Owns a light's layout, its share of a current budget, and a `Wire` for each output.

    Only the strip's thread prepares and sends. Any thread may ask for `screen_colors`.
    """

    def __init__(
        self,
        config: StripConfig,
        outputs: Sequence[Output],
        budget: Budget | None,
        on_stale: Callable[[], None],
    ) -> None:
        self._config = config
        self._layout = Layout(config)
        wires = config.wire_configs
        pairs = zip(outputs, wires, strict=True)
        self._writers = [Writer(output, f"wire-{wire.id}") for output, wire in pairs]
        self.wires = list(map(Wire, wires, self._writers))
        self._wires_and_writers = list(zip(self.wires, self._writers, strict=True))
        links = [wire.new_codec().link for wire in wires]
        self._write_seconds = max(link.longest_write * 8 / link.clock_hz for link in links)
        # Overlap delays a command by a frame, so it is only for a wire with no time to spare.
        self._fills_the_wire = self._write_seconds * config.max_fps > 0.75
        self._beat: Beat | None = None

        self._rationing = Rationing(config, self._layout, budget, on_stale)
        self._share = self._rationing.share if self._rationing.is_shared else None
        self._gains_for: tuple[StripState | None, list[Gains]] = (None, [])
        self._last_faintest: tuple[StripState | None, float, float] = (None, 0.0, 0.0)

    @property
    def is_stale(self) -> bool:
        """Whether its part of a budget has changed since the last frame."""
        return self._share is not None and self._share.is_stale()

    def faintest(self, state: StripState, peak: float) -> float:
        for_state, for_peak, faintest = self._last_faintest
        if for_state is not state or for_peak != peak:
            pairs = zip(self.wires, self._gains(state), strict=True)
            faintest = max(wire.display.faintest(gain, peak) for wire, gain in pairs)
            self._last_faintest = state, peak, faintest
        return faintest

    @property
    def shares_a_budget(self) -> bool:
        return self._share is not None

    def wanted(self, picture: Frame, state: StripState, peak: float) -> list[float]:
        """What each wire would draw for the picture, with no budget."""
        wires = zip(self.wires, self._layout.apply(picture), self._gains(state), strict=True)
        return [wire.display.wanted_ma(light, gain, peak) for wire, light, gain in wires]

    def announce(self, wanted: list[float], left_showing: list[float]) -> None:
        if self._share:
            self._share.announce(self._if_open(wanted), left_showing)

    def prepare(
        self, picture: Frame | Drawing, state: StripState, peak: float, steady: float = 0.0
    ) -> list[tuple[Wire, Prepared]]:
        """The next frame of each wire that is open."""
        drawing = picture if isinstance(picture, Drawing) else Drawing(picture)
        lights, gains = self._layout.apply(drawing.picture), self._gains(state)
        if self._share is None:
            ready, prepare = [], self._rationing.prepare_alone
            for at, wire in enumerate(self.wires):
                if wire.is_open:
                    frame = prepare(wire.display, lights[at], drawing, gains[at], peak, steady)
                    ready.append((wire, frame))
            return ready
        displays = [wire.display if wire.is_open else None for wire in self.wires]
        frames = self._rationing.prepare(displays, lights, drawing, gains, peak, steady)
        return [(self.wires[at], frame) for at, frame in enumerate(frames) if frame]

    def send(self, is_animated: bool) -> None:
        """Returns when all is written or, if another frame follows at once, when it is begun."""
        overlaps = is_animated and self._fills_the_wire
        # A wire counts as working again only once a write has ended well.
        goes_on = overlaps and not any(wire.fault and wire.is_open for wire in self.wires)
        keeps_step = goes_on and len(self.wires) > 1
        self._beat = Beat(self._beat, self._write_seconds) if keeps_step else None
        if self._fills_the_wire and not goes_on:
            self._wait()  # For an overlapped frame, so that this one begins on all wires at once.
        for writer in self._writers:
            writer.send(self._beat)
        self._wait(but_the_newest=goes_on)
        if self._share:
            sent_ma = self._rationing.sent_ma
            held = map(max, self._rationing.earlier_ma, sent_ma) if overlaps else sent_ma
            self._share.settle(self._if_open(held))

    def screen_colors(self) -> NDArray[np.uint8]:
        """The picture as it was last written, for a screen."""
        leds = [wire.display.screen_colors(slice(None)) for wire in self.wires]
        return self._layout.picture(np.concatenate(leds))

    def close(self) -> None:
        self._wait()
        for wire in self.wires:
            wire.close()

    def _wait(self, but_the_newest: bool = False) -> None:
        # Waking and setting the gain take four writes.
        deadline = time.monotonic() + _PATIENCE_SECONDS + 4 * self._write_seconds
        for wire, writer in self._wires_and_writers:
            if wire.is_open:
                with wire:
                    writer.wait(deadline, but_the_newest)

    def _if_open(self, currents: Iterable[float]) -> list[float | None]:
        pairs = zip(self.wires, currents, strict=True)
        return [milliamps if wire.is_open else None for wire, milliamps in pairs]

    def _gains(self, state: StripState) -> list[Gains]:
        if self._gains_for[0] is not state:
            self._gains_for = state, self._work_out_gains(state)
        return self._gains_for[1]

    def _work_out_gains(self, state: StripState) -> list[Gains]:
        if state.gain is None or not any(light.gain for light in state.lights.values()):
            return [state.gain] * len(self.wires)
        levels = np.empty((self._config.pixels, 3), np.uint8)
        for zone in visible_zones(self._config):
            levels[zone.cells] = state.lights[zone.id].gain or state.gain
        # An LED that stays dark may have any gain.
        by_led = levels.take(self._layout.cells, axis=0, mode="clip")
        return [PixelGains(by_led[span]) for span in self._layout.spans]
