"""Keeps every frame within the supply's budget."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pixelbridge.frames import Frame

_WELL_USED = 0.96
_EXACT_IN_FLOAT32 = 2**24
_GOLDEN_RATIO = 0.6180339887


def lit_current(pwm: NDArray[Any], count_ma: NDArray[np.float64]) -> float:
    """What the dies draw. `count_ma` has one value a channel, one a pixel, or one a die."""
    if (each_ma := _even(count_ma)) is not None:
        return _total(pwm) * each_ma
    return _weighted_sum(pwm.astype(np.float64), count_ma)


def wanted_current(light: Frame, ceiling_ma: NDArray[np.float32]) -> float:
    return _weighted_sum(light, ceiling_ma)


def _even(count_ma: NDArray[np.float64]) -> float | None:
    """What a count draws on any die, in the usual case that all are alike."""
    if count_ma.ndim > 1:
        return None
    values: list[float] = count_ma.tolist()
    return values[0] if values.count(values[0]) == len(values) else None


@lru_cache(maxsize=32)
def _scatter(pixels: int, channels: int) -> NDArray[np.float32]:
    return (np.arange(pixels) * _GOLDEN_RATIO % 1).astype(np.float32).repeat(channels)


def _total(pwm: NDArray[Any]) -> float:
    """Exact for whole counts, and for most strips in a third of a plain sum's time."""
    total = float(pwm.ravel().dot(_ones(pwm.size)))
    return total if total < _EXACT_IN_FLOAT32 else float(np.add.reduce(pwm, None, np.float64))


@lru_cache(maxsize=32)
def _ones(count: int) -> NDArray[np.float32]:
    return np.ones(count, np.float32)


def _weighted_sum(values: NDArray[Any], weights: NDArray[Any]) -> float:
    if weights.ndim == 1:
        return float(np.add.reduce(values.dot(weights)))
    return float((weights.T @ values if weights.shape[1] == 1 else weights * values).sum())


class CurrentLimiter:
    def __init__(self, budget_ma: float, idle_ma: float, length: int) -> None:
        self.allow(budget_ma - idle_ma)
        self._length = length

    def allow(self, lit_ma: float) -> None:
        """Sets what the dies may draw from now on."""
        # The margins absorb the rounding of float64 sums, and of float32 light.
        self._available_ma = max(lit_ma, 0) * (1 - 1e-9)
        self._aim_ma = self._available_ma * (1 - 1e-4)
        self._ample_ma = self._available_ma * 0.95

    def share(self, light: Frame, ceiling_ma: NDArray[np.float32]) -> float:
        """The one factor for all channels, so that hue is kept, at which the light fits."""
        # Most frames are well within the budget, which a rough sum shows in a third of the time.
        if ceiling_ma.ndim == 1 and _total(light) * max(ceiling_ma.tolist()) < self._ample_ma:
            return 1.0
        wanted_ma = wanted_current(light, ceiling_ma)
        return self._aim_ma / wanted_ma if wanted_ma > self._aim_ma else 1.0

    def fits(self, pwm: Frame, count_ma: NDArray[np.float64], limiting: bool) -> bool:
        """Whether the rounded duty is within the budget and, if limited, makes good use of it."""
        least_ma = _WELL_USED * self._available_ma if limiting else 0
        return least_ma <= lit_current(pwm, count_ma) <= self._available_ma

    def round(self, duty: Frame, count_ma: NDArray[np.float64]) -> Frame:
        """Whole counts that fit, for a duty that fits before it is rounded."""
        pwm: Frame = np.floor(duty, order="C")
        if self.fits(pwm, count_ma, limiting=True):
            return pwm
        # At a few counts a die, rounding down wastes much of the budget. Round up again as many
        # dies as it allows, scattered along the strip and each as often as its fraction asks.
        fraction = (duty - pwm).ravel()
        dies = np.flatnonzero(fraction > 0)
        turns = _scatter(self._length, duty.shape[1]) - fraction
        dies = turns.argsort() if dies.size == turns.size else dies[turns[dies].argsort()]
        spare_ma = self._available_ma - lit_current(pwm, count_ma)
        if (each_ma := _even(count_ma)) is not None:
            affordable = int(spare_ma / each_ma) if each_ma else dies.size
        else:
            costs = np.broadcast_to(count_ma, duty.shape).ravel()[dies].cumsum()
            affordable = int(costs.searchsorted(spare_ma, side="right"))
        pwm.reshape(-1)[dies[: max(affordable, 0)]] += 1
        return pwm
