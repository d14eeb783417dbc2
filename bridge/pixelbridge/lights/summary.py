"""The state of a strip with segments, derived from its parts as a light group's is."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import fmean
from typing import TypeVar

from pixelbridge.frames import Rgb
from pixelbridge.lights.color import kelvin_to_rgb
from pixelbridge.lights.state import LightState

_Value = TypeVar("_Value")


def differ(parts: Sequence[LightState]) -> bool:
    """Each part has its own share of a painting, so only whether it has one counts."""
    first = parts[0]
    return any(part is not first and _outline(part) != _outline(first) for part in parts)


def speaking_for(parts: Sequence[LightState]) -> Sequence[LightState]:
    """The lit parts or, with none lit, all that an ON would bring back."""
    return [part for part in parts if part.on] or parts


def summary(parts: Sequence[LightState]) -> LightState:
    """Pass the parts that speak for the strip."""
    if len(parts) == 1:
        return parts[0]
    effect = _commonest(part.effect for part in parts)
    running = [part for part in parts if part.effect == effect]
    kelvins = [part.kelvin for part in parts if part.kelvin]
    kelvin = _mean(kelvins) if len(kelvins) == len(parts) else None
    red, green, blue = map(_mean, zip(*(part.color for part in parts), strict=True))
    sets_white = any(part.white is not None for part in parts)
    is_painted = _commonest(part.pixels is not None for part in running)
    return replace(
        next(part for part in running if (part.pixels is not None) == is_painted),
        brightness=_mean(part.brightness for part in parts),
        color=kelvin_to_rgb(kelvin) if kelvin else (red, green, blue),
        kelvin=kelvin,
        white=_mean(part.white or 0 for part in parts) if sets_white and not kelvin else None,
        palette=_commonest(part.palette for part in running),
        speed=_commonest(part.speed for part in running),
        intensity=_commonest(part.intensity for part in running),
    )


def _outline(light: LightState) -> LightState:
    return light if light.pixels is None else replace(light, pixels=b"", whites=None)


def _mean(values: Iterable[int]) -> int:
    return round(fmean(values))


def _commonest(values: Iterable[_Value]) -> _Value:
    return Counter(values).most_common(1)[0][0]


def highest_gain(parts: Sequence[LightState], strip_gain: Rgb | None) -> Rgb | None:
    if strip_gain is None:
        return None
    red, green, blue = map(max, zip(*(part.gain or strip_gain for part in parts), strict=True))
    return red, green, blue
