"""A whole strip over time."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from pixelbridge.config.model import StripConfig
from pixelbridge.drive._drawing import Drawing
from pixelbridge.frames import Frame
from pixelbridge.lights.change import subject
from pixelbridge.lights.command import Command
from pixelbridge.lights.state import LightState, StripState
from pixelbridge.lights.zones import visible_zones, zone_of
from pixelbridge.render.notices import Notice, with_notice, without_notices
from pixelbridge.render.painter import Painter
from pixelbridge.render.plan import Plan
from pixelbridge.render.runs import EffectRun
from pixelbridge.render.timing import Instant, Ramp
from pixelbridge.render.track import Track


@dataclass(frozen=True, slots=True, eq=False)
class Timeline:
    """A strip's state, a `Track` for each light in it, its notifications and its stream's frame.

    It never changes, so any thread may read it: each command makes a new one as it arrives. The
    strip's thread can skip to the newest, and still start a fade from where the others left it.
    """

    strip: StripConfig
    state: StripState
    tracks: tuple[Track, ...]
    stream: Frame | None = None
    wakes: int = 0
    """Counts the commands that wake the chips, so that a sleep can be told from a later wake."""
    notices: tuple[Notice, ...] = ()
    held_at: Instant | None = None
    """The moment that is drawn, once the strip has been stopped."""
    _ceiling: "Timeline | None" = None
    """What a stop cut short. The state beneath a flash or a notification may be brighter."""
    _last_plan: Plan | None = field(default=None, repr=False)
    """Only saves work. The next timeline starts with it, as a stream makes one for each frame."""

    @classmethod
    def at_rest(cls, strip: StripConfig, state: StripState, painter: Painter, now: Instant) -> Self:
        zones = visible_zones(strip)
        tracks = (Track.at_rest(painter, zone, state.lights[zone.id], now) for zone in zones)
        return cls(strip, state, tuple(tracks))

    def after(
        self, state: StripState, reached: Collection[str], command: Command, now: Instant
    ) -> "Timeline":
        over = self.tracks[0].painter.whole if self.strip.id in reached else None
        tracks = list(self.tracks)
        flashes = False
        for index, track in enumerate(self.tracks):
            if track.zone.id in reached:
                own = command.for_part(track.zone.id)
                seconds = (
                    self.strip.default_transition if own.transition is None else own.transition
                )
                tracks[index] = track.after(state.lights[track.zone.id], own, now, seconds, over)
                tracks[index] = tracks[index].finished() if own.finish else tracks[index]
                flashes |= bool(own.flash)
        turns_on = not self.is_on and any(track.light.on for track in tracks)
        wakes = self.wakes + (turns_on or command.sleep_mode is False or flashes)
        return replace(self, state=state, tracks=_in_step(self.tracks, tracks), wakes=wakes)

    def notified(
        self, light_id: str, look: LightState, seconds: float | None, now: Instant
    ) -> "Timeline":
        """Raises CommandError if too many wait."""
        painter, zone = self.tracks[0].painter, zone_of(self.strip, light_id)
        notices = with_notice(self.notices, painter, zone, look, seconds, now)
        return replace(self, notices=notices, wakes=self.wakes + 1)

    def dismissed(self, light_id: str, now: Instant) -> "Timeline":
        zone = zone_of(self.strip, light_id)
        return replace(self, notices=without_notices(self.notices, zone, now))

    def held(self, now: Instant) -> "Timeline":
        """What to leave on the LEDs: nowhere brighter than now, and with no notification."""
        if self.strip.on_stop == "off":
            tracks = (replace(track.settled(), brightness=Ramp(0, 0)) for track in self.tracks)
        else:
            tracks = (track.held(now) for track in self.tracks)
        ceiling = self if self.is_flashing(now) else None
        return replace(self, tracks=tuple(tracks), notices=(), held_at=now, _ceiling=ceiling)

    def settled(self) -> "Timeline":
        """With every fade, flash and notification at its end."""
        return replace(self, tracks=tuple(track.settled() for track in self.tracks), notices=())

    @property
    def is_on(self) -> bool:
        return any(track.light.on for track in self.tracks)

    @property
    def shows_stream(self) -> bool:
        return self.allowed_stream is not None and self.is_on

    @property
    def allowed_stream(self) -> Frame | None:
        return self.stream if self.state.allow_realtime else None

    def next_change(self, now: Instant) -> float:
        """The monotonic time at which the picture is next another: now, later or never."""
        return math.inf if self.held_at else self._plan(now).next_change(now)

    def is_moving(self, now: Instant) -> bool:
        return self.next_change(now) <= now.steady

    def only_loops(self, now: Instant) -> bool:
        """Whether it moves, and nothing does but effects that follow the wall clock."""
        streaming = self.allowed_stream is not None
        moving = [each for each in self.tracks if each.next_change(now, streaming) < math.inf]
        is_settled = self._plan(now).until == math.inf
        return is_settled and bool(moving) and all(each.picture.target.loops for each in moving)

    def is_flashing(self, now: Instant) -> bool:
        """Whether a flash or a notification shows over the state."""
        is_notified = any(now.steady < notice.end for notice in self.notices)
        return is_notified or any(now.steady < track.flash.end for track in self.tracks)

    def peak(self, now: Instant) -> float:
        now = self.held_at or now
        return self._plan(now).peak(now)

    def draw(self, now: Instant, faintest: float) -> Frame:
        """The picture in linear light, before the layout and the current limiter."""
        return self._drawing(now, faintest).picture

    def _drawing(self, now: Instant, faintest: float) -> Drawing:
        now = self.held_at or now
        drawing = self._plan(now)._drawing(now, faintest, self.allowed_stream)
        drawing.is_last = self.held_at is not None
        if self._ceiling:
            drawing.picture = np.minimum(drawing.picture, self._ceiling.draw(now, faintest))
        return drawing

    def _plan(self, now: Instant) -> Plan:
        streaming = self.allowed_stream is not None
        if plan := self._last_plan:
            tracks, notices, was_streaming = plan.made_of
            is_ours = tracks is self.tracks and notices is self.notices
            if is_ours and was_streaming == streaming and plan.since <= now.steady < plan.until:
                return plan
        plan = Plan(self.tracks, self.notices, streaming, now)
        object.__setattr__(self, "_last_plan", plan)
        return plan


Scene = Timeline


def _in_step(before: Sequence[Track], after: list[Track]) -> tuple[Track, ...]:
    """A part that joins an effect along the strip takes the timing of those that show it."""
    leads: dict[object, EffectRun] = {}
    joining = []
    for index, (old, new) in enumerate(zip(before, after, strict=True)):
        run = new.picture.target
        if isinstance(run, EffectRun) and run.light.spans:
            key = subject(run.light), run.light.speed
            if old.light.on and old.light.spans and subject(old.light) == subject(new.light):
                leads.setdefault(key, run)
            elif new is not old:
                joining.append((index, key, run))
    for index, key, run in joining:
        if lead := leads.get(key):
            target = replace(run, began=lead.began, shift=lead.shift)
            after[index] = replace(
                after[index], picture=replace(after[index].picture, target=target)
            )
    return tuple(after)
