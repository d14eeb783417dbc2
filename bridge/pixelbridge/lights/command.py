"""A request to one light. None means that it leaves a value alone."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from pixelbridge.frames import Rgb
from pixelbridge.lights.clip import Clip


@dataclass(frozen=True, slots=True, kw_only=True)
class Command:
    """Each value is within its own range. Whether the light can do it is checked by `rules`."""

    state: Literal["ON", "OFF", "TOGGLE"] | None = None
    brightness: int | None = None
    brightness_step: int | None = None
    color: Rgb | None = None
    kelvin: int | None = None
    """Set beside `color` when that was mixed from a colour temperature."""
    white: int | None = None
    pixels: bytes | None = None
    """Red, green and blue for each pixel from the first."""
    painted: bool | None = None
    """True shows the last painting, even beside a colour."""
    effect: str | None = None
    palette: str | None = None
    speed: int | None = None
    speed_step: int | None = None
    intensity: int | None = None
    intensity_step: int | None = None
    spans: bool | None = None
    text: str | None = None
    image: bytes | Clip | None = None
    """A picture's file, until it has been decoded."""
    notify: "Command | Literal[False] | None" = None
    """The look of a notification, or False to dismiss."""
    duration: float | None = None
    """In a notification's look only."""
    transition: float | None = None
    transition_style: str | None = None
    finish: bool | None = None
    """Takes every fade to its end at once."""
    flash: float | None = None
    flash_color: Rgb | None = None
    """What a flash blinks in, at full brightness. It is no part of the state."""
    current_gain: tuple[int | None, int | None, int | None] | None = None
    sleep_mode: bool | None = None
    allow_realtime: bool | None = None
    segments: "Mapping[str, Command] | None" = None
    """Commands that parts of the strip take in place of this one. Its own id names the rest."""
    restates: bool = False
    """Whether it is a state, sent back. A segment's state repeats some of its strip's values."""
    whites: bytes | None = None
    """The white dies that `pixels` sets directly, as `_paintings.py` describes."""

    @property
    def switches(self) -> bool:
        """Whether it says if the light is to be on."""
        return self.state is not None or self.brightness == 0 or self.sleep_mode is True

    @property
    def needs_decoding(self) -> bool:
        return isinstance(self.image, bytes) or bool(self.notify and self.notify.needs_decoding)

    def for_part(self, light_id: str) -> "Command":
        own = self.segments.get(light_id) if self.segments else None
        if own is None:
            return self
        return replace(
            own,
            transition=self.transition if own.transition is None else own.transition,
            transition_style=own.transition_style or self.transition_style,
        )
