"""One light over time: its brightness, its picture and its flash."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from pixelbridge.drive.dimming import luminance
from pixelbridge.frames import Frame
from pixelbridge.lights.command import Command
from pixelbridge.lights.state import LightState
from pixelbridge.lights.zones import Zone
from pixelbridge.render.crossfade import CrossFade
from pixelbridge.render.effects.effect import Values
from pixelbridge.render.lightness import from_lightness
from pixelbridge.render.painter import Painter
from pixelbridge.render.runs import EffectRun
from pixelbridge.render.sweeps import Sweep, turns_of
from pixelbridge.render.timing import Instant, Ramp
from pixelbridge.render.transitions import Change, brightness_after, picture_after, shown

_SHORT_FADE_SECONDS = 2.0
_LONG_AGO_SECONDS = 1e6


@dataclass(frozen=True, slots=True)
class _Flash:
    start: float = -math.inf
    end: float = -math.inf
    lit_first: bool = True
    picture: CrossFade | None = None
    """Shown at full brightness in place of the light's own."""

    def is_lit(self, steady: float) -> bool:
        return ((steady - self.start) % 1 < 0.5) == self.lit_first


_NO_FLASH = _Flash()


@dataclass(frozen=True, slots=True)
class Track:
    painter: Painter
    zone: Zone
    light: LightState
    brightness: Ramp
    picture: CrossFade
    flash: _Flash = _NO_FLASH
    sweep: Sweep | None = None
    """While it lasts, it says in place of the ramp how bright each pixel is."""
    awaits_start: bool = False
    """Whether the effect was chosen while the light was off, and so begins when that turns on."""
    pictured: LightState | None = None
    """The state that the picture is of, where that is an older one than `light`."""
    level_end: float = field(init=False, repr=False, compare=False)
    """When its brightness last changes."""

    def __post_init__(self) -> None:
        swept = self.sweep.progress.end if self.sweep else -math.inf
        object.__setattr__(self, "level_end", max(self.brightness.end, self.flash.end, swept))

    @classmethod
    def at_rest(cls, painter: Painter, zone: Zone, light: LightState, now: Instant) -> Self:
        # A sunrise that is restored after a power cut should not rise again.
        return cls.beginning(painter, zone, light, now.steady - _LONG_AGO_SECONDS)

    @classmethod
    def beginning(cls, painter: Painter, zone: Zone, light: LightState, began: float) -> Self:
        picture = painter.picture_of(light, zone, began)
        return cls(painter, zone, light, Ramp(shown(light), shown(light)), CrossFade(picture))

    def after(
        self,
        light: LightState,
        command: Command,
        now: Instant,
        seconds: float,
        over: Zone | None = None,
    ) -> "Track":
        """Fades what the command changes, and leaves any other fade running.

        A transition that sweeps does so `over` the light that the command was sent to.
        """
        turns = turns_of(light.transition_style, over or self.zone, self.zone) if seconds else None
        brightness = brightness_after(self.brightness, light, command, now, seconds)
        flash, sweep = self.flash, self.sweep
        if brightness is not self.brightness:
            flash, sweep = _NO_FLASH, self._sweep_after(now, brightness.seconds, turns)
        if command.flash == 0 or (command.switches and not light.on):
            flash = _NO_FLASH
        if command.flash:
            flash = self._flash_for(command, command.flash, now)
        is_named = command.effect is not None or self.awaits_start
        before = replace(self.pictured, on=False) if self.pictured else self.light
        change = Change(before, light, now, seconds, turns, self._is_dark(now), is_named)
        # A light fades out as it was: another look could be far brighter.
        waits = not (light.on or change.is_unseen or command.flash)
        picture = (
            self.picture if waits else picture_after(self.picture, change, self.painter, self.zone)
        )
        awaits_start = not light.on and (light.effect != self.light.effect or self.awaits_start)
        return Track(
            self.painter,
            self.zone,
            light,
            brightness,
            picture,
            flash,
            sweep,
            awaits_start,
            before if waits else None,
        )

    def settled(self) -> "Track":
        brightness = Ramp(self.brightness.target, self.brightness.target)
        picture = CrossFade(self.picture.target)
        return replace(self, brightness=brightness, picture=picture, flash=_NO_FLASH, sweep=None)

    def finished(self) -> "Track":
        """With every fade at its end. A flash goes on."""
        picture = self.picture.target
        if isinstance(picture, EffectRun):
            picture = replace(picture, fades=None)
        return replace(self.settled(), picture=CrossFade(picture), flash=self.flash)

    def held(self, now: Instant) -> "Track":
        """For the last frame: a fade to less light is at its end, and any other where it is."""
        last, ramp = CrossFade(self.picture.target), self.brightness
        picture = last if (last.draw(now) <= self.picture.draw(now)).all() else self.picture
        if ramp.target <= np.min(self._levels(now)):
            return replace(self.settled(), picture=picture)
        return replace(self, picture=picture, flash=_NO_FLASH)

    def still_from(self, streaming: bool) -> float:
        settled = self.level_end
        return max(settled, self.picture.still_from) if self.light.on and not streaming else settled

    def next_change(self, now: Instant, streaming: bool) -> float:
        if now.steady < self.level_end:
            return now.steady
        return self.picture.next_change(now) if self.light.on and not streaming else math.inf

    def likeness(self, now: Instant, streaming: bool) -> Hashable:
        """Equal for two tracks that draw alike from now on."""
        if now.steady < self.flash.end or self._sweeping(now):
            return self.zone
        ramp = self.brightness
        level = ramp if now.steady < ramp.end else ramp.target
        return level, self.zone.reverse, streaming or self.picture.likeness(now)

    def widened(self, now: Instant, streaming: bool) -> "Track":
        """The same over the whole strip, if it shows its part of a picture as large as that."""
        target = self.picture.target
        if now.steady < self.flash.end or self._sweeping(now):
            return self
        if streaming:
            return replace(self, zone=self.painter.whole)
        if (
            isinstance(target, EffectRun)
            and target.window
            and now.steady >= self.picture.progress.end
        ):
            picture = CrossFade(replace(target, window=None))
            return replace(self, zone=self.painter.whole, picture=picture)
        return self

    def peak(self, now: Instant) -> float:
        """The most light that the hardware gain must allow for now."""
        ramp = self.brightness
        if now.steady >= self.level_end:
            return luminance(ramp.target)
        if now.steady < self.flash.end:
            return luminance(self._flash_brightness)
        if sweep := self._sweeping(now):
            return luminance(max(float(sweep.origin.max()), ramp.target))
        # A gain change can dip the light for a frame, so a short fade keeps one gain throughout.
        if now.steady < ramp.end and ramp.seconds <= _SHORT_FADE_SECONDS:
            return luminance(max(ramp.origin, ramp.target))
        return luminance(ramp.at(now.steady))

    def draw(self, now: Instant, faintest: float, stream: Frame | None) -> Frame:
        """The zone's light, in the strip's order. `faintest` is the least that lights a die."""
        return self._lit(now, faintest, stream)[0]

    def _lit(self, now: Instant, faintest: float, stream: Frame | None) -> tuple[Frame, float]:
        """The zone's light, and the share of that at which it reaches its floor."""
        brightness = self._brightness_at(now)
        if not isinstance(brightness, np.ndarray) and brightness == 0:
            return np.zeros((self.zone.length, self.painter.channels), np.float32), 0.0
        brightest, lift = self.painter.white, 1.0
        is_flashing = now.steady < self.flash.end
        notice = self.flash.picture if is_flashing else None
        if is_flashing and stream is not None:
            # A stream blinks only where that would show.
            stream = stream if self.light.on and self.zone.crop(stream).any() else None
        if stream is not None and notice is None:
            picture = self.painter.balanced(self.zone.crop(stream))
        else:
            source = notice or self.picture
            picture = self.zone.turned(source.draw(now))
            if not source.shows_effect(now):
                brightest, lift = float(picture.max()), source.lift(now)
        # A light that is on never rounds down to dark, nor a warm white to red.
        floor = faintest / brightest if brightest > 1e-12 else 0.0
        if lift > 1:
            floor = max(floor, min(floor * lift, 1))
        if isinstance(brightness, np.ndarray):
            levels = np.maximum(from_lightness(brightness / 255), floor) * (brightness > 0)
            swept: Frame = picture * levels.astype(np.float32)[:, None]
            return swept, floor / max(float(levels.max()), floor, 1e-12)
        level = max(luminance(brightness), floor)
        return picture * level, floor / level

    @property
    def _flash_brightness(self) -> int:
        return self.light.brightness if self.flash.picture is None else 255

    def _is_fading(self, now: Instant) -> bool:
        ends = self.brightness.end, self.picture.progress.end
        return now.steady < max(ends) or self._sweeping(now) is not None

    def _moves_until(self, now: Instant, streaming: bool) -> float:
        if self.light.on and streaming:
            return math.inf
        return (
            self.still_from(streaming) if self.next_change(now, streaming) < math.inf else -math.inf
        )

    def _sweeping(self, now: Instant) -> Sweep | None:
        return self.sweep if self.sweep and now.steady < self.sweep.progress.end else None

    def _levels(self, now: Instant) -> Values | float:
        if sweep := self._sweeping(now):
            return sweep.at(now.steady, self.brightness.target)
        return self.brightness.at(now.steady)

    def _is_dark(self, now: Instant) -> bool:
        levels = self._levels(now)
        return not (levels.any() if isinstance(levels, np.ndarray) else levels)

    def _brightness_at(self, now: Instant) -> Values | float:
        if now.steady >= self.level_end:
            return self.brightness.target
        if now.steady < self.flash.end:
            return self._flash_brightness if self.flash.is_lit(now.steady) else 0
        return self._levels(now)

    def _flash_for(self, command: Command, seconds: float, now: Instant) -> _Flash:
        if command.flash_color is None:
            return _Flash(now.steady, now.steady + seconds, not np.any(self._brightness_at(now)))
        still = self.painter.picture_of(
            LightState(color=command.flash_color), self.zone, now.steady
        )
        return _Flash(now.steady, now.steady + seconds, True, CrossFade(still))

    def _sweep_after(self, now: Instant, seconds: float, turns: Values | None) -> Sweep | None:
        if seconds == 0 or (turns is None and not self._sweeping(now)):
            return None
        origin = np.full(self.zone.length, self._levels(now), np.float32)
        return Sweep(origin, turns, Ramp(0.0, 1.0, now.steady, seconds))
