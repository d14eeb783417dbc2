"""Fits a saved state to the strip as it is configured now."""

from collections.abc import Collection
from dataclasses import replace

from pixelbridge.config.model import StripConfig
from pixelbridge.frames import Rgb
from pixelbridge.lights._paintings import fitted
from pixelbridge.lights.saved import SavedStrip
from pixelbridge.lights.state import (
    COLOR_PALETTE,
    DEFAULT_PALETTE,
    IMAGE,
    NO_EFFECT,
    LightState,
    StripState,
)
from pixelbridge.lights.zones import zone_of


def restored_state(
    strip: StripConfig,
    saved: SavedStrip | None,
    effects: Collection[str],
    palettes: Collection[str],
) -> StripState:
    """The state that the strip starts in."""
    saved = saved or SavedStrip(strip.chip.part, StripState.initial(strip))
    # A new segment goes on with what its pixels showed as part of the strip.
    inherited = replace(saved.state.lights.get(strip.id, LightState()), pixels=None, whites=None)
    lights, palettes = {}, (*palettes, COLOR_PALETTE)
    gain = _gain(strip, saved.part, saved.state.gain)
    keeps_own_gains = strip.has_segment_gain and bool(strip.segments)
    for light_id in strip.light_ids:
        light = saved.state.lights.get(light_id, inherited)
        is_there = light.effect in effects and (light.effect != IMAGE or light.image is not None)
        own_gain = _gain(strip, saved.part, light.gain) if light.gain and keeps_own_gains else gain
        if light.white is not None and strip.chip.channels == 3:
            red, green, blue = (min(channel + light.white, 255) for channel in light.color)
            light = replace(light, color=(red, green, blue), white=None)
        if light.pixels is not None:
            length = zone_of(strip, light_id).length
            pixels, whites = fitted(light.pixels, light.whites, length, strip.chip.channels)
            light = replace(light, pixels=pixels, whites=whites)
        lights[light_id] = replace(
            light,
            on=light.on if strip.restore == "last" else strip.restore == "on",
            effect=light.effect if is_there else NO_EFFECT,
            spans=light.spans and is_there,
            gain=own_gain if own_gain != gain else None,
            palette=light.palette if light.palette in palettes else DEFAULT_PALETTE,
        )
    lit = any(light.on for light in lights.values())
    asleep = saved.state.asleep and strip.can_sleep and not lit
    return replace(saved.state, lights=lights, gain=gain, asleep=asleep)


def _gain(strip: StripConfig, part: str, levels: Rgb | None) -> Rgb | None:
    facts, highest = strip.gain, strip.max_gain
    # On another chip, the same register value is another current.
    if levels is None or facts is None or highest is None or part != strip.chip.part:
        return strip.current_gain
    if not facts.per_channel:
        highest = min(highest, *levels)
    red, green, blue = (min(level, highest) for level in levels)
    return red, green, blue
