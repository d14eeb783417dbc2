"""Moments, and values that move between them."""

import math
import time
from dataclasses import dataclass, field
from typing import Self


@dataclass(frozen=True, slots=True)
class Instant:
    steady: float
    """Monotonic seconds. Fades use these, since a Pi's wall clock jumps after boot."""
    wall: float
    """Unix seconds. Looping effects use these, so that separate bridges move in step."""

    @classmethod
    def now(cls) -> Self:
        return cls(time.monotonic(), time.time())


@dataclass(frozen=True, slots=True)
class Ramp:
    """A straight line from one value to another, on the monotonic clock."""

    origin: float
    target: float
    start: float = -math.inf
    seconds: float = 0.0
    end: float = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        end = -math.inf if self.origin == self.target else self.start + self.seconds
        object.__setattr__(self, "end", end)

    def at(self, steady: float) -> float:
        if steady >= self.end:
            return self.target
        if steady <= self.start:
            return self.origin
        return self.origin + (self.target - self.origin) * (steady - self.start) / self.seconds

    def toward(self, target: float, steady: float, seconds: float) -> "Ramp":
        """Sets off anew from wherever this ramp has got to."""
        return Ramp(self.at(steady), target, steady, seconds)


FINISHED = Ramp(1.0, 1.0)
