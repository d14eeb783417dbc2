"""The last step: linear light becomes chip levels, within the budget, and goes on the wire."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pixelbridge.chips import Levels
from pixelbridge.config.model import WireConfig
from pixelbridge.drive.dimming import Dimmer, Drive, Gains
from pixelbridge.drive.dither import Dither
from pixelbridge.drive.driver import driver_for
from pixelbridge.drive.limiter import CurrentLimiter, lit_current, wanted_current
from pixelbridge.drive.screen import to_screen
from pixelbridge.drive.white import WhiteDie
from pixelbridge.frames import Frame, brightest_channel
from pixelbridge.outputs.base import Output


@dataclass(slots=True)
class Prepared:
    levels: Levels
    drive: Drive
    share: float
    count_ma: NDArray[np.float64]
    """What one count of duty draws at the levels' gain."""


class Display:
    """Owns one output's dimming, limiter and dither, and a `Driver` that knows the chips' levels.

    It assumes nothing of what the chips held before. The strip's thread shows; any thread may ask.
    """

    def __init__(self, config: WireConfig, output: Output) -> None:
        self.driver = driver_for(config.new_codec(), output, dark_first=config.chip.starts_dark)
        self.is_dithering = False
        """Whether the last light needs further frames to come out right."""
        self._config = config
        self._dimmer = Dimmer(config)
        self._recommended_ma = self._dimmer.drive(None, 1.0).ceiling_ma
        self._dither = Dither(config.length) if config.dither else None
        self._limiter = None
        if config.max_current_ma is not None:
            self._limiter = CurrentLimiter(config.max_current_ma, config.idle_ma, config.length)
        self._depth = np.min_scalar_type(self._dimmer.full_duty)
        # An array, since numpy compares with a single number three times as slowly.
        self._full = np.full(
            (config.length, config.chip.channels), self._dimmer.full_duty, np.float32
        )
        self._in_series = config.chip.dies_in_series
        self._shown: Prepared | None = None

    def faintest(self, gain: Gains, peak: float) -> float:
        """The least light that does not round to dark."""
        return self._dimmer.drive(gain, peak).faintest

    def show(self, light: Frame, gain: Gains, peak: float = 1.0) -> bool:
        """Returns whether anything had to be written. No light may be above `peak`."""
        return self.write(self.prepare(light, gain, peak))

    def wanted_ma(self, light: Frame, gain: Gains, peak: float) -> float:
        return wanted_current(*self._drawing(light, self._dimmer.drive(gain, peak).ceiling_ma))

    def allow(self, lit_ma: float) -> None:
        """Sets what the dies may draw, in place of the config's budget."""
        self._limiter = self._limiter or CurrentLimiter(math.inf, 0, self._config.length)
        self._limiter.allow(lit_ma)

    def prepare(
        self, light: Frame, gain: Gains, peak: float, hold: Callable[[float], float] | None = None
    ) -> Prepared:
        """`hold` may lower the limiter's factor, to keep it from following an effect."""
        drive, share = self._dimmer.drive(gain, peak), 1.0
        if self._limiter:
            dies, ceiling_ma = self._drawing(light, drive.ceiling_ma)
            share = self._limiter.share(dies, ceiling_ma)
        if hold:
            share = hold(share)
        if share < 1:
            light = light * share
        return self._levels(light, drive, share, self._limiter, hold is not None)

    def _rationed(
        self,
        light: Frame,
        gain: Gains,
        peak: float,
        lit_ma: float,
        factor: float,
        least: Frame | None,
        rounds_down: bool,
    ) -> Prepared:
        """Within `lit_ma`, which is what it draws at `factor` with no die below `least`."""
        limiter = CurrentLimiter(lit_ma, 0, self._config.length)
        drive, share = self._dimmer.drive(gain, peak), 1.0
        if least is not None:
            share = min(max(factor, 0), 1)
            light = np.maximum(light * share, least)
        rest = limiter.share(*self._drawing(light, drive.ceiling_ma))
        light = light * rest if rest < 1 else light
        return self._levels(light, drive, share * rest, limiter, rounds_down)

    def _levels(
        self,
        light: Frame,
        drive: Drive,
        share: float,
        limiter: CurrentLimiter | None,
        rounds_down: bool,
    ) -> Prepared:
        duty, registers = self._dimmer.duty(light, drive)
        count_ma = drive.count_ma if registers is drive.gain else None
        if count_ma is None:
            count_ma = self._dimmer.count_ma(registers)
        if rounds_down and share < 1:
            # Any other rounding depends on what the moving part leaves, and so would shimmer.
            pwm, self.is_dithering = np.floor(duty), False
        else:
            pwm = self._round(duty, count_ma, limiter, limiting=share < 1)
        levels = Levels(np.minimum(pwm, self._full, out=pwm).astype(self._depth), registers)
        return Prepared(levels, drive, share, count_ma)

    def write(self, frame: Prepared) -> bool:
        """Returns whether anything had to be written."""
        wrote = self.driver.show(frame.levels)
        self._shown = frame
        return wrote

    @property
    def limit(self) -> float:
        return self._shown.share if self._shown else 1.0

    def lit_ma(self, frame: Prepared) -> float:
        return lit_current(*self._drawing(frame.levels.pwm, frame.count_ma))

    def current_ma(self) -> float:
        chip, shown = self._config.chip, self._shown
        saved_ma = self.driver.sleeping_pixels * (chip.idle_ma - (chip.asleep_ma or 0))
        return self._config.idle_ma - saved_ma + (self.lit_ma(shown) if shown else 0.0)

    def screen_colors(self, span: slice) -> NDArray[np.uint8]:
        """These pixels for a screen, on which full light at the recommended gain is 255.

        A higher gain takes that place, since a screen would clip it and lose the hue.
        """
        config, shown = self._config, self._shown
        light = np.zeros((config.length, config.chip.channels))
        if shown is not None:
            full_ma = self._recommended_ma
            excess = max(1, float((shown.drive.ceiling_ma / full_ma).max()))
            light += shown.levels.pwm * shown.count_ma / (full_ma * excess)
        if config.white_kelvin:
            white = WhiteDie(config.white_kelvin)
            light = white.merge(light.astype(np.float32)).astype(np.float64)
        return to_screen(light[span])

    def _drawing(
        self, dies: NDArray[Any], milliamps: NDArray[Any]
    ) -> tuple[NDArray[Any], NDArray[Any]]:
        """The dies that decide the current, and what each draws."""
        if self._in_series:
            return brightest_channel(dies)[:, None], milliamps[:1]
        return dies, milliamps

    def _round(
        self,
        duty: Frame,
        count_ma: NDArray[np.float64],
        limiter: CurrentLimiter | None,
        limiting: bool,
    ) -> Frame:
        dither = None if limiting else self._dither
        self.is_dithering = dither is not None and dither.alternates(duty)
        pwm = dither.round(duty) if dither else np.rint(duty)
        if limiter is None:
            return pwm
        dies, each_ma = self._drawing(pwm, count_ma)
        if limiter.fits(dies, each_ma, limiting):
            return pwm
        fitting = limiter.round(*self._drawing(duty, count_ma))
        if not self._in_series:
            return fitting
        # The brightest die is rounded to fit, and the others go with it.
        following: Frame = np.rint(duty * (fitting / np.maximum(duty.max(axis=1)[:, None], 1e-9)))
        return following
