"""Plays a timeline on a light's wires, and says when the next step is due."""

import logging
import math
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Literal

from pixelbridge.config.model import StripConfig
from pixelbridge.drive._drawing import Drawing
from pixelbridge.drive.display import Display
from pixelbridge.errors import OutputError, UntrustedBusError
from pixelbridge.frames import Frame
from pixelbridge.lights.reports import StripStatus
from pixelbridge.outputs.base import Output
from pixelbridge.render.scene import Timeline
from pixelbridge.render.timing import Instant
from pixelbridge.runtime.chain import Chain
from pixelbridge.runtime.supply import Supply
from pixelbridge.runtime.switch import Plug
from pixelbridge.runtime.wire import Wire

_LOG = logging.getLogger(__name__)

_FPS_WINDOW_SECONDS = 2.0
_LOOK_SECONDS = 0.1


class Player:
    """Owns a light's `Chain` and its hold on a relay, and paces the frames.

    Only the strip's thread calls `step`. Any thread may ask for `status` and the attributes.
    """

    def __init__(
        self,
        config: StripConfig,
        output: Output | Sequence[Output],
        supply: Supply | None = None,
        on_due: Callable[[], None] = lambda: None,
    ) -> None:
        """`on_due` hears, on any thread, that a step is due sooner than the last one said."""
        outputs = output if isinstance(output, Sequence) else [output]
        self.chain = Chain(config, outputs, supply.budget if supply else None, self._notice_stale)
        self.is_moving = False
        self.is_powered = True
        self.slept_after_wakes: int | None = None
        """The timeline's count of wakes when the whole strip last fell asleep."""
        self._config = config
        self._supply = supply
        self._plug = supply.switch.plug(on_due) if supply and supply.switch else None
        self._on_due = on_due
        self._is_animated = False
        self._wakes = 0
        self._frame_times: deque[float] = deque(maxlen=128)
        self._frame_due = -math.inf

    @property
    def display(self) -> Display:
        """That of the first wire."""
        return self.chain.wires[0].display

    @property
    def fault(self) -> str | None:
        faults = [self._told(wire) for wire in self.chain.wires if wire.fault]
        return " ".join(faults) if faults else self._plug.fault if self._plug else None

    def open(self) -> None:
        """Raises OutputError if no wire opens."""
        wires = self.chain.wires
        # Side by side, since each bus is measured as it opens.
        with ThreadPoolExecutor(len(wires), "open") as pool:
            errors = [attempt.exception() for attempt in [pool.submit(w.open) for w in wires]]
        for error in errors:
            if error and (len(wires) == 1 or not isinstance(error, OutputError)):
                raise error
        if all(errors):
            distrusts = any(wire.distrusts_bus for wire in wires)
            raise (UntrustedBusError if distrusts else OutputError)(self.fault)
        for wire, error in zip(wires, errors, strict=True):
            if error:
                _LOG.error("Strip %s: %s The bridge keeps trying.", wire.config.id, error)

    def announce(self, scene: Timeline, left_showing: Timeline, now: Instant) -> None:
        """Tells budget and relay what the first frame will ask, and what the LEDs may show."""
        if self._plug:
            self._plug.announce(_needs_power(self._draw(scene, now)[0].picture, scene, now))
        if self.chain.shares_a_budget:
            self.chain.announce(self._wanted(scene, now), self._wanted(left_showing, now))

    def close(self) -> None:
        self.chain.close()

    def step(self, scene: Timeline, now: Instant) -> float:
        """Does what is due, and returns the monotonic time of the next step, or infinity."""
        wires, due = self.chain.wires, math.inf
        lag = self._plug._lag(now) if self._plug else 0.0
        if [wire for wire in wires if wire.begin_step(now.steady, lag)] or self._plug:
            try:
                due = self._play(scene, now)
            except Exception as error:  # A bug must not end the strip's thread either.
                for wire in wires:
                    if wire.is_open:
                        wire.fail(error)
            finally:
                if self._plug:
                    self._plug.release()
        # Opening sends nothing, so a wire is tried again behind an open relay too.
        retries = [wire.retry_due - lag for wire in wires if not wire.end_step()]
        if len(retries) < len(wires) or not self.is_powered:
            return min(due, *retries) if retries else due
        self.is_moving, self._is_animated, self.slept_after_wakes = False, False, None
        return min(retries)

    def status(self, now: Instant, shows_stream: bool) -> StripStatus:
        wires, moving = self.chain.wires, self.is_moving or shows_stream
        supply = self._supply.status() if self._supply else None
        # A step hears of an open relay only after it has opened.
        is_powered = self.is_powered and not (supply and supply.is_on is False)
        return StripStatus(
            current_ma=sum(wire.display.current_ma() for wire in wires) * is_powered,
            fps=self.fps(now) if moving else 0.0,
            limit=min(wire.display.limit for wire in wires),
            fault=self.fault,
            moving=moving,
            fault_kind=self._fault_kind(),
            volts=self._config.chip.volts,
            supply=supply,
        )

    def fps(self, now: Instant) -> float:
        times = [at for at in self._frame_times.copy() if now.steady - at < _FPS_WINDOW_SECONDS]
        span = times[-1] - times[0] if times else 0
        return (len(times) - 1) / span if span > 0 else 0.0

    def _draw(self, timeline: Timeline, now: Instant) -> tuple[Drawing, float]:
        peak = timeline.peak(now)
        return timeline._drawing(now, self.chain.faintest(timeline.state, peak)), peak

    def _wanted(self, timeline: Timeline, now: Instant) -> list[float]:
        drawing, peak = self._draw(timeline, now)
        return self.chain.wanted(drawing.picture, timeline.state, peak)

    def _play(self, timeline: Timeline, now: Instant) -> float:
        (drawing, peak), plug = self._draw(timeline, now), self._plug
        if plug and not self._draw_power(plug, _needs_power(drawing.picture, timeline, now)):
            # An effect that is dark now may have light to show in a moment.
            return now.steady + _LOOK_SECONDS if timeline.only_loops(now) else math.inf
        chain, due, changed, dithers = self.chain, math.inf, False, False
        wakes, self._wakes = timeline.wakes != self._wakes, timeline.wakes
        for wire, frame in chain.prepare(drawing, timeline.state, peak, now.steady):
            with wire:
                changed |= wire.show(frame, wakes)
                due = min(due, wire.refresh())
                dithers |= wire.display.is_dithering
        if changed:
            self._frame_times.append(now.steady)

        next_change = now.steady if dithers else timeline.next_change(now)
        self._is_animated = next_change <= now.steady
        self.is_moving = next_change < now.steady + _FPS_WINDOW_SECONDS
        chain.send(self._is_animated)
        if self._is_animated or chain.is_stale:
            return min(due, self._next_frame(now))
        if next_change < math.inf:
            # Even a change that is due very soon keeps to max_fps after a frame that was sent.
            earliest = now.steady + 1 / self._config.max_fps if changed else now.steady
            return min(due, max(next_change, earliest))
        return min(due, self._rest(timeline))

    def _draw_power(self, plug: Plug, needs_it: bool) -> bool:
        self.is_powered = plug.acquire(needs_it)
        if plug.take_cut():
            for wire in self.chain.wires:
                wire.forget()
        if not self.is_powered:
            self.is_moving = self._is_animated = False
        return self.is_powered

    def _next_frame(self, now: Instant) -> float:
        interval, late = 1 / self._config.max_fps, now.steady - self._frame_due
        if late >= 0:
            # Counting from when the frame was due keeps the rate exact though each wake is late.
            self._frame_due = (self._frame_due if late < interval else now.steady) + interval
        return self._frame_due

    def _rest(self, timeline: Timeline) -> float:
        if not self._config.can_sleep:
            return math.inf
        due, is_on = math.inf, timeline.is_on
        for wire in self.chain.wires:
            with wire:
                due = min(due, wire.rest(is_on, timeline.state.asleep))
        self.chain.send(is_animated=False)
        drivers = [wire.display.driver for wire in self.chain.wires if wire.is_open]
        if not is_on and all(driver.sleeping_pixels for driver in drivers):
            self.slept_after_wakes = timeline.wakes
        return due

    def _notice_stale(self) -> None:
        # An animation comes round by itself.
        if not self._is_animated:
            self._on_due()

    def _fault_kind(self) -> Literal["bus", "output", "supply"] | None:
        if failed := [wire for wire in self.chain.wires if wire.fault]:
            return "bus" if any(wire.distrusts_bus for wire in failed) else "output"
        return "supply" if self.fault else None

    def _told(self, wire: Wire) -> str:
        wires = self.chain.wires
        if len(wires) == 1:
            return str(wire.fault)
        return f"Output {wires.index(wire) + 1} ({wire.config.output.label}): {wire.fault}"


def _needs_power(picture: Frame, timeline: Timeline, now: Instant) -> bool:
    """A fade or a sunrise gets nowhere without power, since the strip's clock then stands."""
    is_under_way = timeline.next_change(now) < math.inf and not timeline.only_loops(now)
    return is_under_way or bool(picture.any())
