"""Makes one strip's pictures, with its gamma, white balance, palettes and effects."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pixelbridge.config.model import StripConfig
from pixelbridge.drive.white import WhiteDie
from pixelbridge.frames import Frame, Rgb
from pixelbridge.lights._paintings import dies_of
from pixelbridge.lights.color import _KELVIN_GAMMA
from pixelbridge.lights.state import (
    CLOCK,
    COLOR_PALETTE,
    IMAGE,
    MIN_TEXT_ROWS,
    NO_EFFECT,
    TEXT,
    LightState,
)
from pixelbridge.lights.zones import Zone, zone_of
from pixelbridge.render.effects import EFFECTS, Effect
from pixelbridge.render.palettes import PALETTES, Palette, shades_of
from pixelbridge.render.runs import EffectRun, Picture, Still
from pixelbridge.render.stepping import Stepping
from pixelbridge.screens.decoding import has_pillow
from pixelbridge.screens.lettering import Font

_SCREENS = (TEXT, CLOCK, IMAGE)
_NEARLY_DARK = np.array(1e-12, np.float32)
_MAX_LIFT = 6
"""Enough for a white of 1700 K. In a purer colour, the lesser die is not missed."""
_MAX_BALANCED_LIFT = 4 * _MAX_LIFT


class Painter:
    def __init__(
        self,
        strip: StripConfig,
        palettes: Mapping[str, Palette],
        effects: Mapping[str, Effect] = EFFECTS,
    ) -> None:
        self.palettes = palettes
        self.white = max(strip.white_balance)
        self.channels = strip.chip.channels
        self.whole = zone_of(strip, strip.id)
        self.last_drawn: tuple[object, Frame] | None = None
        """Lets the segments that an effect spans share one drawing of it."""
        self._effects = effects
        self._font_file = strip.font
        self._gamma = np.array(strip.gamma, np.float32)
        self._kelvin_power = _KELVIN_GAMMA / strip.gamma
        self._deepens = strip.gamma > 1
        self._white_die = WhiteDie(strip.white_kelvin) if strip.white_kelvin else None
        shares = (*strip.white_balance, 1.0)[: self.channels]
        balanced = any(share != 1 for share in shares)
        self._balance = np.array(shares, np.float32) if balanced else None

    @property
    def effect_names(self) -> tuple[str, ...]:
        return (NO_EFFECT, *sorted((*self._effects, *_SCREENS)))

    def _offers(self, effect: str) -> bool:
        """Whether it is among `offered_effects`, which would load them all."""
        is_known = effect in (NO_EFFECT, *_SCREENS) or effect in self._effects
        return is_known and self.suits(effect, self.whole)

    def offered_effects(self) -> tuple[str, ...]:
        """Those that suit the whole strip."""
        return tuple(name for name in self.effect_names if self.suits(name, self.whole))

    def suits(self, effect: str, zone: Zone) -> bool:
        """Whether a light of this shape offers the effect."""
        if effect in (TEXT, CLOCK):
            return zone.is_grid and zone.height >= MIN_TEXT_ROWS
        if effect == IMAGE:
            return zone.is_grid and has_pillow()
        return effect == NO_EFFECT or zone.is_grid or not self._effects[effect].needs_grid

    def balanced(self, light: Frame) -> Frame:
        """Linear light as the strip's dies give it."""
        if self._white_die and light.shape[1] == 3:
            light = self._white_die.split(light)
        return light if self._balance is None else light * self._balance

    def to_light(self, colors: Frame) -> Frame:
        if not self._deepens:
            return self.balanced(colors**self._gamma)
        # numpy's power takes five times as long over zeros, which many effects are full of.
        light: Frame = colors + _NEARLY_DARK
        np.minimum(np.power(light, self._gamma, out=light), colors, out=light)
        return self.balanced(light)

    def show(self, light: LightState) -> Effect | Stepping:
        if light.effect not in _SCREENS:
            return self._effects[light.effect]
        from pixelbridge.render.screens import ClockShow, ImageShow, TextShow

        if light.effect == IMAGE and light.image:
            return ImageShow(light.image)
        return ClockShow(self._font) if light.effect == CLOCK else TextShow(self._font, light.text)

    def uses_color(self, light: LightState) -> bool:
        """Whether the light's effect, if it has one, is drawn in the light's colour."""
        if light.effect in (NO_EFFECT, IMAGE):
            return light.effect == NO_EFFECT
        takes_it = light.palette == COLOR_PALETTE or self._own_palette(light) is None
        return takes_it and light.palette not in self.palettes

    def uses_speed(self, light: LightState, zone: Zone) -> bool:
        """Text that fits and a still picture have nothing to move."""
        if light.effect == NO_EFFECT:
            return False
        show, zone = self.show(light), self.whole if light.spans else zone
        if isinstance(show, Stepping):
            return show.reading_time(length=zone.length, height=zone.height, speed=light.speed) > 0
        return True

    def palette(self, light: LightState) -> Palette:
        """The one that the light's effect is drawn in."""
        own = self._own_palette(light)
        if light.palette in self.palettes:
            return self.palettes[light.palette]
        if own and light.palette != COLOR_PALETTE:
            return PALETTES[own]
        return shades_of(self._color(light)) if own else Palette((self._color(light),))

    def picture(
        self,
        light: LightState,
        length: int,
        began: float,
        height: int = 1,
        window: Zone | None = None,
    ) -> Picture:
        if light.effect != NO_EFFECT:
            return EffectRun(self, light, length, began, height, window)
        if light.pixels is not None:
            dies, sets_white = dies_of(light.pixels, light.whites, length)
            colors = dies.astype(np.float32) / np.float32(255)
            frame = self.to_light(colors[:, :3])
            if sets_white.any():
                frame[sets_white] = self.to_light(colors[sets_white])
            return Still(frame)
        color = light.color if light.white is None else (*light.color, light.white)
        colors = np.array([color], np.float32) / np.float32(255)
        if light.kelvin:
            colors **= self._kelvin_power
        frame = self.to_light(colors.repeat(length, axis=0))
        return Still(frame, _lift_for(frame[0], self._balance))

    def picture_of(self, light: LightState, zone: Zone, began: float) -> Picture:
        if light.spans and zone != self.whole:
            return self.picture(light, self.whole.length, began, self.whole.height, zone)
        return self.picture(light, zone.length, began, zone.height)

    @cached_property
    def _font(self) -> Font:
        from pixelbridge.screens.fonts import load_font

        return load_font(self._font_file)

    def _own_palette(self, light: LightState) -> str | None:
        has_none = light.effect in (NO_EFFECT, *_SCREENS)
        return None if has_none else self._effects[light.effect].own_palette

    def _tint(self, light: LightState) -> Rgb:
        """The light's colour, or the one that this strip's gamma makes its colour temperature."""
        if not light.kelvin:
            return light.color
        red, green, blue = (round(255 * (each / 255) ** self._kelvin_power) for each in light.color)
        return red, green, blue

    def _color(self, light: LightState) -> Rgb:
        """Effects draw in three channels, so a white that was set directly is mixed in."""
        if not (light.white and self._white_die):
            return self._tint(light)
        dies = (
            np.array([[*light.color, light.white]], np.float32) / np.float32(255)
        ) ** self._gamma
        red, green, blue = (self._white_die.merge(dies)[0] ** (1 / self._gamma) * 255).tolist()
        return round(red), round(green), round(blue)


def _lift_for(dies: NDArray[np.float32], balance: NDArray[np.float32] | None) -> float:
    """A second die that counts in the colour itself counts after its white balance too."""
    *_, second, first = sorted(dies.tolist())
    *_, plain_second, plain_first = sorted((dies if balance is None else dies / balance).tolist())
    most = _MAX_BALANCED_LIFT if plain_first <= plain_second * _MAX_LIFT else _MAX_LIFT
    return float(first / second) if 0 < first <= second * most else 1.0
