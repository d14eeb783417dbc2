"""A picture, with what a limiter must know to dim it well."""

from collections.abc import Callable
from dataclasses import dataclass

from pixelbridge.frames import Frame


@dataclass(slots=True)
class Drawing:
    picture: Frame
    lowest_share: float = 0.0
    """Dimmed below this, some light that is on would be under its floor."""
    least: Callable[[], Frame] | None = None
    """Gives the picture with every light at its floor."""
    motion: object = None
    """The same object for as long as the picture moves on by itself. None at rest and in a fade."""
    has_still: bool = False
    """Whether a lit part of it stands still beside one that moves."""
    is_last: bool = False
    """Whether the strip has been stopped, and must get no brighter."""
