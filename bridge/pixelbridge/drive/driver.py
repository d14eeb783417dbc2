"""The order of writes that takes the chips from the levels they hold to new ones."""

import numpy as np

from pixelbridge.chips import Codec, GainPulseCodec, Levels
from pixelbridge.outputs.base import Output


class Driver:
    """For chips to which one frame says everything."""

    def __init__(self, codec: Codec, output: Output) -> None:
        self._codec = codec
        self._output = output
        self.shown: Levels | None = None
        """None while it is unknown what the chips hold."""
        self.sleeping_pixels = 0

    def show(self, levels: Levels) -> bool:
        """Returns whether anything had to be written."""
        if self.shown is not None and self.shown.same_as(levels):
            return False
        self._change_to(levels)
        self.shown = levels
        return True

    def refresh(self) -> None:
        if self.shown is not None:
            self._write_frame(self.shown)

    def sleep(self) -> None:
        """Puts the dark pixels at the end to sleep, on chips that can."""

    def wake(self) -> None:
        """Wakes whatever sleeps."""

    def _change_to(self, levels: Levels) -> None:
        self._write_frame(levels)

    def _write_frame(self, levels: Levels) -> None:
        self._output.write(self._codec.frame(levels))


class _DarkFirstDriver(Driver):
    """For chips that want a dark frame after power-on, on an output that sends only frames."""

    def _change_to(self, levels: Levels) -> None:
        if self.shown is None and levels.pwm.any():
            self._write_frame(Levels(np.zeros_like(levels.pwm), levels.gain))
        self._write_frame(levels)


class GainPulseDriver(Driver):
    """For chips that hold their gain between frames, and can sleep."""

    _codec: GainPulseCodec

    def show(self, levels: Levels) -> bool:
        if self.sleeping_pixels == len(levels.pwm) and not levels.pwm.any():
            # Any edge would wake the strip. A new gain waits for the wake, which sets it anyway.
            self.shown = levels
            return False
        return super().show(levels)

    def refresh(self) -> None:
        if self.shown is not None and not self.sleeping_pixels:
            self._set_gain(self.shown)

    def sleep(self) -> None:
        if self.shown is not None and not self.sleeping_pixels:
            self._output.write(self._codec.sleep(self.shown))
            self.sleeping_pixels = dark_tail(self.shown)

    def wake(self) -> None:
        if self.shown is not None and self.sleeping_pixels:
            self._wake_showing(self.shown)

    def _change_to(self, levels: Levels) -> None:
        before = self.shown
        keeps_gain = before is not None and before.same_gain_as(levels)
        if keeps_gain and not self.sleeping_pixels:
            self._write_frame(levels)
            return

        if before is None:
            held = Levels(np.zeros_like(levels.pwm), levels.gain)
        elif (levels.gain > before.gain).any():
            # This frame shows under the old gain and then the new, and outshines neither picture.
            held = Levels(np.minimum(before.pwm, levels.pwm), levels.gain)
        else:
            held = Levels(before.pwm, levels.gain)

        if before is None or self.sleeping_pixels:
            self._wake_showing(held)
        else:
            self._set_gain(held)
        if not held.same_as(levels):
            self._write_frame(levels)

    def _wake_showing(self, levels: Levels) -> None:
        # The gain may not survive sleep, so the woken pixels stay dark until it is set.
        self._output.write(self._codec.wake())
        self.sleeping_pixels = 0
        self._set_gain(levels)

    def _set_gain(self, levels: Levels) -> None:
        self._write_frame(levels)
        self._output.write(self._codec.gain(levels))


def dark_tail(levels: Levels) -> int:
    """How many pixels at the end of the strip are dark."""
    lit = np.flatnonzero(levels.pwm)
    return len(levels.pwm) - (int(lit[-1]) // levels.pwm.shape[1] + 1 if lit.size else 0)


def driver_for(codec: Codec, output: Output, *, dark_first: bool = False) -> Driver:
    if isinstance(codec, GainPulseCodec):
        return GainPulseDriver(codec, output)
    return (_DarkFirstDriver if dark_first else Driver)(codec, output)
