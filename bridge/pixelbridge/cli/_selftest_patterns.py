"""What `selftest` shows on one output, through the bridge's own dimming, limiter and driver."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pixelbridge.chips import Chip, Levels, WireFormat
from pixelbridge.config.model import StripConfig
from pixelbridge.drive.display import Display
from pixelbridge.errors import ConfigError
from pixelbridge.frames import Frame, Rgb
from pixelbridge.outputs import Output

COLORS = ("red", "green", "blue", "white")

_FIRST_PIXELS = 4
_DIM = 0.05
_DIM_AT_LOW_GAIN = 0.25
_STEP_SECONDS = 1.5
_FADE_SECONDS = 5.0
_SLEEP_SECONDS = 3.0


def check_budget(part: StripConfig) -> None:
    """Patterns that the limiter keeps dark would be taken for a fault in the wiring."""
    wire = part.wire_configs[0]
    least_ma = _FIRST_PIXELS * _most_die_ma(wire.chip) / 255
    if wire.max_current_ma is not None and wire.max_current_ma < wire.idle_ma + least_ma:
        raise ConfigError(
            f"The pixels on {wire.output.place} may draw {wire.max_current_ma:g} mA, and draw "
            f"{wire.idle_ma:g} mA when dark, which leaves too little to light them. Raise "
            "max_current_ma on the output, the strip or its supply."
        )


class Patterns:
    """`part` is one of a light's `parts_of`. `pause` takes seconds."""

    def __init__(self, part: StripConfig, output: Output, pause: Callable[[float], None]) -> None:
        self.first_pixels = min(_FIRST_PIXELS, part.length)
        self._part = part
        self._wire = wire = part.wire_configs[0]
        self._output = output
        self._pause = pause
        self._die_ma = _most_die_ma(wire.chip)
        self._gain: Rgb | None = (wire.gain.ceiling,) * 3 if wire.gain else None
        self._dim = _DIM
        if wire.chip.wire is WireFormat.ONE_WIRE_GAIN_WORD:
            # A pixel beyond `length` takes the gain word as its colour. Zeros leave it dark.
            self._gain, self._dim = (0, 0, 0), _DIM_AT_LOW_GAIN
        self.use_order(wire.color_order)

    def use_order(self, color_order: str) -> None:
        self._wire = replace(self._wire, color_order=color_order)
        self._display = self._plain_display()

    def clear(self) -> None:
        self._display.show(self._dies(slice(0), "red"), self._gain)

    def color(self, color: str) -> None:
        self._display.show(self._dimmed(self._first(color), self._dim), self._gain)

    def last_pixel(self) -> None:
        """Red all along, and blue on the last."""
        dies = self._all_along("red")
        dies[-1, :3] = (0, 0, 1)
        self._display.show(self._dimmed(dies, self._dim), self._gain)

    def white(self) -> None:
        self._display.show(self._dimmed(self._all_along(*COLORS[:3]), self._dim), self._gain)

    def gain_steps(self) -> None:
        """One duty at three gains, so a chip that ignores gain shows no step."""
        assert self._wire.gain
        light, ceiling = (
            self._dimmed(self._first("green"), _DIM_AT_LOW_GAIN),
            self._wire.gain.ceiling,
        )
        for gain in (1, ceiling // 3, ceiling):
            self._display.show(light, (gain,) * 3)
            self._pause(_STEP_SECONDS)
        self.clear()

    def fade(self) -> None:
        """With the light's own `dimming` and `dither`, which decide how smooth it is."""
        wire, link = self._wire, self._wire.new_codec().link
        display, light = Display(wire, self._output), self._dimmed(self._first("green"), _DIM)
        gain = (wire.gain.ceiling,) * 3 if wire.gain else None
        on_wire = link.longest_write * 8 / link.clock_hz
        period = max(1 / self._part.max_fps, on_wire)
        half = math.ceil(_FADE_SECONDS / 2 / period)
        for frame in range(-half, half + 1):
            display.show(light * (1 - abs(frame) / half) ** 2, gain, float(light.max()))
            self._pause(period - on_wire)
        # The other one no longer knows what the chips hold.
        self._display = self._plain_display()

    def sleep_and_wake(self) -> None:
        """At a low gain, so a chip that wakes without it is much brighter."""
        light, gain = self._dimmed(self._first("green"), _DIM_AT_LOW_GAIN), (3, 3, 3)
        self._display.show(light, gain)
        self._pause(_STEP_SECONDS)
        self._display.show(light * 0, gain)
        self._display.driver.sleep()
        self._pause(_SLEEP_SECONDS)
        self._display.show(light, gain)
        self._pause(_STEP_SECONDS)

    def darken(self) -> None:
        """For the end: a frame and no gain after it, which another chip would show as colour."""
        pwm = np.zeros((self._wire.length, self._wire.chip.channels), np.uint8)
        self._display.driver.wake()
        self._output.write(self._wire.new_codec().frame(Levels(pwm, pwm[0])))

    def _plain_display(self) -> Display:
        return Display(replace(self._wire, dimming="pwm", dither=False), self._output)

    def _first(self, color: str) -> Frame:
        return self._dies(slice(self._part.skip, self._part.skip + self.first_pixels), color)

    def _all_along(self, *colors: str) -> Frame:
        """Where the budget would leave too little to see, every so many pixels, from the last."""
        wanted_ma = self._part.length * len(colors) * self._dim / 4 * self._die_ma
        every = math.ceil(wanted_ma / self._spare_ma) or 1
        first = self._part.skip + (self._part.length - 1) % every
        return self._dies(slice(first, None, every), *colors)

    def _dies(self, pixels: slice, *colors: str) -> Frame:
        dies = np.zeros((self._wire.length, self._wire.chip.channels), np.float32)
        dies[pixels, [COLORS.index(color) for color in colors]] = 1
        return dies

    def _dimmed(self, dies: Frame, level: float) -> Frame:
        """Within the budget at any gain, so the limiter has nothing to even out."""
        counts = int(min(level, self._spare_ma / (float(dies.sum()) * self._die_ma)) * 255)
        return dies * (max(counts, 1) / 255)

    @property
    def _spare_ma(self) -> float:
        return max((self._wire.max_current_ma or math.inf) - self._wire.idle_ma, 1e-3)


def _most_die_ma(chip: Chip) -> float:
    return max(chip.die_ma, chip.white_ma or 0)
