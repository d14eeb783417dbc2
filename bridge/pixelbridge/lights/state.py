"""What the user has asked of a strip. This is what the bridge saves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from pixelbridge.config.model import StripConfig
from pixelbridge.frames import Rgb
from pixelbridge.lights.clip import Clip

NO_EFFECT = "off"
TEXT = "text"
CLOCK = "clock"
IMAGE = "image"
TRANSITION_STYLES = ("fade", "wipe", "wipe_back", "center", "dissolve")
MAX_TEXT_LENGTH = 1000
MIN_TEXT_ROWS = 7
DEFAULT_PALETTE = "default"
COLOR_PALETTE = "color"
"""Shades of the light's own colour."""


@dataclass(frozen=True, slots=True, kw_only=True)
class LightState:
    on: bool = False
    brightness: int = 255
    """From 1 to 255, also while the light is off."""
    color: Rgb = (255, 255, 255)
    kelvin: int | None = None
    white: int | None = None
    """The white die, where it was set directly. Otherwise it takes its share of the colour."""
    pixels: bytes | None = None
    """A painting, shown in place of the colour: three bytes a pixel, and dark beyond its end."""
    last_pixels: bytes | None = field(default=None, compare=False)
    """The painting that something else has replaced. It is not saved."""
    effect: str = NO_EFFECT
    palette: str = DEFAULT_PALETTE
    speed: int = 128
    intensity: int = 128
    spans: bool = False
    """Whether the effect is its part of one picture along the whole strip."""
    text: str = ""
    image: Clip | None = None
    transition_style: str = TRANSITION_STYLES[0]
    gain: Rgb | None = None
    """Where it differs from the strip's."""
    whites: bytes | None = None
    """The white dies that the painting sets directly, as `_paintings.py` describes."""
    last_whites: bytes | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class StripState:
    lights: Mapping[str, LightState]
    """By light id. The strip's own entry lights the pixels that no segment covers."""
    gain: Rgb | None
    asleep: bool = False
    """Sleep that was asked for, which `auto_sleep` is not."""
    allow_realtime: bool = True

    @classmethod
    def initial(cls, strip: StripConfig) -> Self:
        return cls(lights=dict.fromkeys(strip.light_ids, LightState()), gain=strip.current_gain)
