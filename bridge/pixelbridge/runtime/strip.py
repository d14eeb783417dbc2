"""A running strip: takes commands and streams from any thread, and tells how it is."""

import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pixelbridge.config.model import StripConfig
from pixelbridge.frames import Frame
from pixelbridge.lights.command import Command
from pixelbridge.lights.reports import LightReport, StripStatus
from pixelbridge.lights.rules import Rules
from pixelbridge.lights.state import COLOR_PALETTE, DEFAULT_PALETTE, TEXT, StripState
from pixelbridge.lights.summary import differ, highest_gain, speaking_for, summary
from pixelbridge.outputs.base import Output
from pixelbridge.render.effects import EFFECTS, Effect
from pixelbridge.render.painter import Painter
from pixelbridge.render.palettes import Palette
from pixelbridge.render.scene import Timeline
from pixelbridge.render.timing import Instant
from pixelbridge.runtime.loop import Loop
from pixelbridge.runtime.player import Player
from pixelbridge.runtime.supply import Supply
from pixelbridge.screens.decoding import decode_image

# One picture at a time: the largest takes half of a small Pi's memory.
_DECODING = threading.Lock()
_FIRST_STEP_SECONDS = 1.0
"""How long the rest of the start stands back for the first frame."""


class Strip:
    """One light of the config. Owns its current `Timeline`, its `Player`, and the strip's thread.

    Any thread may call it, since a command only swaps the timeline. The strip's thread runs `step`.
    """

    def __init__(
        self,
        config: StripConfig,
        output: Output | Sequence[Output],
        *,
        palettes: Mapping[str, Palette],
        state: StripState | None = None,
        on_change: Callable[[], None] = lambda: None,
        clock: Callable[[], Instant] = Instant.now,
        effects: Mapping[str, Effect] = EFFECTS,
        supply: Supply | None = None,
    ) -> None:
        """`on_change` hears, on any thread, of news other than an animation's next frame."""
        self.config = config
        self._painter = painter = Painter(config, palettes, effects)
        self.suits = painter.suits
        self.palette_names = tuple(dict.fromkeys((DEFAULT_PALETTE, COLOR_PALETTE, *palettes)))
        self._on_change = on_change
        self._clock = supply.switch.now if supply and supply.switch else clock
        self._lock = threading.Lock()
        state = state or StripState.initial(config)
        self._timeline = Timeline.at_rest(config, state, painter, self._clock())
        self._loop = Loop(f"strip-{config.id}", self.step)
        self._player = Player(config, output, supply, self._loop.nudge)
        self._decoder = ThreadPoolExecutor(1, f"pictures-{config.id}")
        self._was_moving = False
        self._last_fault: str | None = None

    @cached_property
    def effect_names(self) -> tuple[str, ...]:
        return self._painter.offered_effects()

    @cached_property
    def _rules(self) -> Rules:
        """Made for the first command or report, since it loads every effect."""
        painter = self._painter
        return Rules(
            self.config, painter.effect_names, self.palette_names, painter.uses_color, painter.suits
        )

    def open(self, left_showing: StripState | None = None) -> None:
        """Raises OutputError. The strip may be started all the same, and then keeps trying.

        `left_showing` is what an earlier run left on the LEDs, if that is not the strip's state.
        """
        try:
            self._player.open()
        finally:
            now, left = self._clock(), self._timeline
            if left_showing is not None and left_showing != left.state:
                left = Timeline.at_rest(self.config, left_showing, self._painter, now)
            self._player.announce(self._timeline, left, now)

    def start(self) -> None:
        self._loop.start()

    def _wait_for_first_step(self) -> None:
        self._loop._has_stepped.wait(_FIRST_STEP_SECONDS)

    def stop(self) -> None:
        """Leaves the LEDs no brighter than they are, or dark if the config says so."""
        self._decoder.shutdown(wait=False, cancel_futures=True)
        with self._lock:
            self._timeline = self._timeline.held(self._clock())
        if self._loop.stop():
            self._player.close()

    def is_responsive(self) -> bool:
        return self._loop.is_responsive()

    def step(self) -> float:
        """Writes what is due, and returns the seconds until more is. `start` keeps calling it."""
        timeline = self._timeline
        due = self._player.step(timeline, self._clock())
        moving, fault = self._player.is_moving or timeline.shows_stream, self._player.fault
        if not (moving and self._was_moving) or fault != self._last_fault:
            self._was_moving, self._last_fault = moving, fault
            self._on_change()
        return due - self._clock().steady

    def apply(self, light_id: str, command: Command) -> None:
        """Raises CommandError, having changed nothing."""
        if command.needs_decoding:
            command = self._decoded(light_id, command)
        with self._lock:
            timeline, rules = self._timeline, self._rules
            command = rules.checked(timeline.state, light_id, command)
            state, now = rules.after(timeline.state, light_id, command), self._clock()
            if command.sleep_mode is not None and command.sleep_mode == self._sleeps():
                # It asks for what is so already, and the dark end of a lit strip may sleep on.
                command = replace(command, sleep_mode=None)
            timeline = timeline.after(state, rules.reach(light_id), command, now)
            if command.notify:
                look = rules.notification(state, light_id, command.notify)
                timeline = timeline.notified(light_id, look, command.notify.duration, now)
            elif command.notify is False:
                timeline = timeline.dismissed(light_id, now)
            self._timeline = timeline
        self._loop.nudge()
        self._on_change()

    def decode_soon(self, light_id: str, command: Command) -> Future[Command]:
        """The command with its pictures decoded, so that `apply` need not wait for that."""
        decoding = self._decoder.submit(self._decoded, light_id, command)
        decoding.add_done_callback(lambda _: self._on_change())
        return decoding

    def show_stream(self, frame: Frame) -> None:
        self._set_stream(frame)

    def end_stream(self) -> None:
        self._set_stream(None)

    @property
    def state(self) -> StripState:
        return self._timeline.state

    def report(self, light_id: str) -> LightReport:
        timeline, config = self._timeline, self.config
        state = timeline.state
        parts = {part: state.lights[part] for part in self._rules.parts(light_id)}
        lights = list(parts.values())
        light, is_mixed = summary(speaking_for(lights)), differ(lights)
        if is_mixed and config.has_segment_gain:
            parts = {
                name: replace(part, gain=part.gain or state.gain) for name, part in parts.items()
            }
        return LightReport(
            light=light,
            gain=highest_gain(lights, state.gain),
            asleep=self._sleeps() if config.can_sleep else None,
            streaming=light.on and timeline.allowed_stream is not None,
            receiving=timeline.stream is not None,
            allow_realtime=state.allow_realtime if config.realtime else None,
            uses_color=light.pixels is None and self._painter.uses_color(light),
            parts=parts if is_mixed else None,
            uses_speed=self._painter.uses_speed(light, self._rules.zones[light_id]),
            shows_text=TEXT in self.effect_names,
        )

    def status(self) -> StripStatus:
        return self._player.status(self._clock(), self._timeline.shows_stream)

    def preview(self, light_id: str) -> NDArray[np.uint8]:
        """The light's pixels as they were last written, for a screen, in the strip's order.

        On a matrix they come as rows.
        """
        zone = self._rules.zones[light_id]
        colors = zone.crop(self._player.chain.screen_colors())
        return colors.reshape(zone.height, zone.width, 3) if self.config.is_grid else colors

    def _decoded(self, light_id: str, command: Command) -> Command:
        spans = self._rules.checked(self.state, light_id, command).spans
        zone = self._rules.zones[self.config.id if spans else light_id]

        def decoded(look: Command) -> Command:
            if isinstance(look.image, bytes):
                with _DECODING:
                    return replace(look, image=decode_image(look.image, zone.width, zone.height))
            return look

        return replace(decoded(command), notify=command.notify and decoded(command.notify))

    def _sleeps(self) -> bool:
        timeline = self._timeline
        sent_to_sleep = timeline.state.asleep and not timeline.is_flashing(self._clock())
        return sent_to_sleep or self._player.slept_after_wakes == timeline.wakes

    def _set_stream(self, frame: Frame | None) -> None:
        with self._lock:
            before = self._timeline
            self._timeline = replace(before, stream=frame)
        if before.is_on and before.state.allow_realtime:
            self._loop.nudge()
        if (before.stream is None) != (frame is None):
            self._on_change()
