"""Shares the wanted light between the chips' current gain and their duty cycle."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pixelbridge.config.model import WireConfig
from pixelbridge.frames import Frame, Rgb, brightest_channel

# Keeps rounding noise from asking for one gain level more than the light needs.
_SLACK = 1 - 1e-6


def luminance(brightness: float) -> float:
    """The share of full light that looks like this brightness of 255, by CIE 1976 lightness."""
    lightness = brightness * 100 / 255
    return ((lightness + 16) / 116) ** 3 if lightness > 8 else lightness * 27 / 24389


@dataclass(frozen=True, slots=True, eq=False)
class PixelGains:
    levels: NDArray[np.uint8]
    """Shape (pixels, 3)."""


Gains: TypeAlias = Rgb | PixelGains | None


@dataclass(frozen=True, slots=True, eq=False)
class Drive:
    """How the strip is driven at one gain setting and one brightness.

    Each array has a value for each channel or, where the pixels' gains differ, for each die.
    """

    ceiling_ma: NDArray[np.float32]
    """What full light draws on each channel, at the user's gain."""
    gain: NDArray[np.uint8]
    """Each channel's register. With per-pixel dimming, the most that a pixel may use."""
    counts: NDArray[np.float32]
    """Each channel's duty for full light, at that register."""
    faintest: float
    """The least light that gives a duty of one count."""
    even_counts: NDArray[np.float32] | None = None
    """`counts`, if all are the same: one factor is several times faster to apply than three."""
    count_ma: NDArray[np.float64] | None = None
    """What one count of duty draws at `gain`."""
    finest_counts: NDArray[np.float32] = field(default_factory=lambda: np.ones(1, np.float32))
    """`counts` at the lowest gain that a dim pixel is given."""


class Dimmer:
    def __init__(self, strip: WireConfig) -> None:
        self.full_duty: int = 2**strip.chip.bits - 1
        self._curve = np.array(strip.gain.milliamps if strip.gain else [strip.chip.die_ma])
        self._count_ma: NDArray[np.float64] = self._curve / self.full_duty
        self._channels = strip.chip.channels
        self._die_shares = None
        if strip.chip.white_ma:
            self._die_shares = np.array([1, 1, 1, strip.chip.white_ma / strip.chip.die_ma])
        # A light that cannot set its gain matches the chips that were never sent one.
        self._unset_gain = (strip.gain.ceiling if strip.gain else 0,) * self._channels
        self._lowest_lit = int(np.flatnonzero(self._curve)[0])
        self._hybrid = strip.dimming == "hybrid"
        self._per_pixel = self._hybrid and strip.chip.is_clocked
        self.drive = lru_cache(maxsize=2)(self._drive)

    def count_ma(self, gain: NDArray[np.uint8]) -> NDArray[np.float64]:
        """What one count of duty draws at these registers."""
        return self._by_die(self._count_ma.take(gain))

    def duty(self, light: Frame, drive: Drive) -> tuple[Frame, NDArray[np.uint8]]:
        """The unrounded duty of each die, and the registers that it goes with."""
        if not self._per_pixel:
            return light * (
                drive.counts if drive.even_counts is None else drive.even_counts
            ), drive.gain
        ceiling_ma = drive.ceiling_ma[..., 0]
        if not ceiling_ma.any():
            return light * drive.counts, drive.gain
        gain = self._least_gain(brightest_channel(light) * ceiling_ma, drive.gain[..., 0])
        # A segment whose gain is 0 has no current to divide by.
        counts = ceiling_ma / np.maximum(self.count_ma(gain), 1e-12)
        return light * counts.astype(np.float32)[:, None], gain[:, None]

    def _by_die(self, milliamps: NDArray[np.float64]) -> NDArray[np.float64]:
        return milliamps if self._die_shares is None else milliamps * self._die_shares

    def _drive(self, user_gain: Gains, peak: float) -> Drive:
        if isinstance(user_gain, PixelGains):
            ceiling = user_gain.levels
        else:
            ceiling = np.array(user_gain or self._unset_gain, np.uint8)
        ceiling_ma = self._curve[ceiling]
        lowered = self._least_gain(ceiling_ma * peak, ceiling)
        gain = lowered if self._hybrid and not self._per_pixel else ceiling
        counts = self._counts(ceiling_ma, gain)
        finest = counts
        if self._per_pixel:
            finest = self._counts(ceiling_ma, self._least_gain(ceiling_ma * 0, ceiling))
        even = np.array(counts.min()) if counts.min() == counts.max() else None
        return Drive(
            self._by_die(ceiling_ma).astype(np.float32),
            gain,
            counts,
            1 / float(finest.min()),
            even,
            self.count_ma(gain),
            finest,
        )

    def _least_gain(
        self, needed_ma: NDArray[np.floating], ceiling: NDArray[np.uint8] | np.uint8
    ) -> NDArray[np.uint8]:
        gain = self._curve.searchsorted(needed_ma * _SLACK).astype(np.uint8)
        least: NDArray[np.uint8] = np.minimum(np.maximum(gain, self._lowest_lit), ceiling)
        return least

    def _counts(
        self, ceiling_ma: NDArray[np.float64], gain: NDArray[np.uint8]
    ) -> NDArray[np.float32]:
        # A gain of zero can mean no current at all. The duty then still holds the picture.
        boost = np.divide(
            ceiling_ma, self._curve[gain], out=np.ones(gain.shape), where=ceiling_ma > 0
        )
        counts: NDArray[np.float32] = (boost * self.full_duty).astype(np.float32)
        return counts
