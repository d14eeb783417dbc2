"""What text, the clock and pictures have in common: they change in steps, and rest between."""

from abc import ABC, abstractmethod
from typing import TypedDict, Unpack

from pixelbridge.frames import Frame, Rgb
from pixelbridge.render.palettes import Palette


class _Moment(TypedDict):
    """All that a picture depends on but its colours. It is passed as `Effect.render` takes it."""

    length: int
    height: int
    time: float
    elapsed: float
    speed: int
    intensity: int


class Stepping(ABC):
    @abstractmethod
    def render(self, *, color: Rgb, palette: Palette, **moment: Unpack[_Moment]) -> Frame:
        """The picture row by row, in display values: before gamma and brightness."""

    @abstractmethod
    def holds_for(self, **moment: Unpack[_Moment]) -> float:
        """The seconds until the picture next changes, or infinity."""

    def reading_time(self, *, length: int, height: int, speed: int) -> float:
        """The seconds in which all of it is seen once."""
        return 0.0
