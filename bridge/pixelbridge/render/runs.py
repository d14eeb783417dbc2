"""What a light shows at full brightness, in linear light: a still or a running effect."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import ClassVar, Protocol, TypeAlias

from pixelbridge.frames import Frame, Rgb
from pixelbridge.lights.change import subject
from pixelbridge.lights.state import LightState
from pixelbridge.lights.zones import Zone
from pixelbridge.render.blend import Blend
from pixelbridge.render.effects import EFFECTS, Effect
from pixelbridge.render.effects.effect import pace
from pixelbridge.render.lightness import mixed
from pixelbridge.render.palettes import Palette
from pixelbridge.render.stepping import Stepping, _Moment
from pixelbridge.render.timing import Instant


class _Painter(Protocol):
    """What a run needs of the `Painter` that made it."""

    last_drawn: tuple[object, Frame] | None

    def show(self, light: LightState) -> Effect | Stepping: ...
    def palette(self, light: LightState) -> Palette: ...
    def to_light(self, colors: Frame) -> Frame: ...
    def _tint(self, light: LightState) -> Rgb: ...


@dataclass(frozen=True, slots=True, eq=False)
class Still:
    window: ClassVar[None] = None
    loops: ClassVar[bool] = False

    frame: Frame
    lift: float = 1.0
    """The counts that the brightest die needs for the second to light too, and the hue to show."""

    @property
    def still_from(self) -> float:
        return -math.inf

    def next_change(self, now: Instant) -> float:
        return math.inf

    def likeness(self, now: Instant) -> Hashable:
        return self.frame.tobytes(), self.lift

    def draw(self, now: Instant) -> Frame:
        return self.frame


@dataclass(frozen=True, slots=True, eq=False)
class EffectRun:
    lift: ClassVar[float] = 1.0

    painter: _Painter
    light: LightState
    length: int
    began: float
    height: int = 1
    window: Zone | None = None
    """The segment that shows its part of this picture of the whole strip."""
    shift: float = 0.0
    """Added to the wall clock, so that a change of speed leaves the motion where it is."""
    fades: tuple[Blend[Palette], Blend[int]] | None = None
    """Of the palette and of the intensity."""
    _show: Effect | Stepping = field(init=False)
    _palette: Palette = field(init=False)
    _color: Rgb = field(init=False)
    _motion_end: float = field(init=False)
    _fades_end: float = field(init=False)

    def __post_init__(self) -> None:
        show = self.painter.show(self.light)
        lasts = math.inf if isinstance(show, Stepping) else show.still_after(self.light.speed)
        fades_end = max((fade.progress.end for fade in self.fades or ()), default=-math.inf)
        object.__setattr__(self, "_show", show)
        object.__setattr__(self, "_palette", self.painter.palette(self.light))
        object.__setattr__(self, "_color", self.painter._tint(self.light))
        object.__setattr__(self, "_motion_end", self.began + lasts)
        object.__setattr__(self, "_fades_end", fades_end)

    @property
    def still_from(self) -> float:
        return max(self._motion_end, self._fades_end)

    @property
    def loops(self) -> bool:
        """Whether it follows the wall clock alone, whenever it began."""
        is_endless = isinstance(self._show, Effect) and self._motion_end == math.inf
        return is_endless and self._show is EFFECTS.get(self.light.effect)

    def next_change(self, now: Instant) -> float:
        """The monotonic time at which the picture is next another: now, later or never."""
        if not isinstance(self._show, Effect) and now.steady >= self._fades_end:
            return now.steady + self._show.holds_for(**self._moment(now, self.light.intensity))
        is_moving = now.steady < self._motion_end or now.steady < self._fades_end
        return now.steady if is_moving else math.inf

    def reading_time(self) -> float:
        if not isinstance(self._show, Stepping):
            return 0.0
        size = {"length": self.length, "height": self.height}
        return self._show.reading_time(**size, speed=self.light.speed)

    def likeness(self, now: Instant) -> Hashable:
        """Equal for two runs that draw alike from now on, but for their windows."""
        light = self.light
        timing = self.shift, self.loops or self.began, now.steady < self._fades_end and self.fades
        settings = self._palette, light.speed, light.intensity
        return subject(light), settings, self.length, self.height, timing

    def draw(self, now: Instant) -> Frame:
        if self.window is None:
            return self._whole(now)
        key, last = (now, self.likeness(now)), self.painter.last_drawn
        if last is None or last[0] != key:
            last = self.painter.last_drawn = key, self._whole(now)
        return self.window.turned(self.window.crop(last[1]))

    def adjusted(self, light: LightState, now: Instant, seconds: float) -> "EffectRun":
        """The same run with other settings. Each that stays keeps its own fade."""
        before, show = self.light, self._show
        palettes, intensities = self.fades or (Blend(self._palette), Blend(before.intensity))
        fades = (
            palettes.toward(self.painter.palette(light), now.steady, seconds),
            intensities.toward(light.intensity, now.steady, seconds),
        )
        if light.speed == before.speed:
            return replace(self, light=light, fades=fades)
        shift, stretch = 0.0, pace(before.speed) / pace(light.speed)
        if not isinstance(show, Stepping):
            shift = (now.wall + self.shift) * stretch - now.wall
            old, new = show.still_after(before.speed), show.still_after(light.speed)
            stretch = new / old if 0 < old < math.inf and 0 < new < math.inf else 1
        began = now.steady - (now.steady - self.began) * stretch
        return replace(self, light=light, fades=fades, shift=shift, began=began)

    def _whole(self, now: Instant) -> Frame:
        if self.fades is None or now.steady >= self._fades_end:
            return self._draw(now, self._palette, self.light.intensity)
        palettes, intensities = self.fades[0].at(now.steady), self.fades[1].at(now.steady)
        return mixed(
            [
                (self._draw(now, palette, intensity), share * weight)
                for palette, share in palettes
                for intensity, weight in intensities
            ]
        )

    def _draw(self, now: Instant, palette: Palette, intensity: int) -> Frame:
        moment = self._moment(now, intensity)
        colors = self._show.render(color=self._color, palette=palette, **moment)
        return self.painter.to_light(colors)

    def _moment(self, now: Instant, intensity: int) -> _Moment:
        return {
            "length": self.length,
            "height": self.height,
            "time": now.wall + self.shift,
            "elapsed": max(now.steady - self.began, 0.0),
            "speed": self.light.speed,
            "intensity": intensity,
        }


Picture: TypeAlias = Still | EffectRun
