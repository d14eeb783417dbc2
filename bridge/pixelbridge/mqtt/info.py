"""The document on `info`: the bridge, and what each of its lights can do."""

import base64
import platform
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from pixelbridge import __version__
from pixelbridge.config.model import BridgeConfig, StripConfig, SupplyConfig
from pixelbridge.layout import Layout
from pixelbridge.lights.color import MAX_KELVIN, MIN_KELVIN
from pixelbridge.lights.state import TRANSITION_STYLES
from pixelbridge.lights.zones import Zone, zone_of
from pixelbridge.mqtt.keys import COMMAND_KEYS

PROTOCOL = 1

Document: TypeAlias = dict[str, Any]


def info(
    bridge: BridgeConfig,
    instance: str,
    board: str | None,
    lights: Sequence[Document],
    supplies: Sequence[Document] = (),
) -> Document:
    return {
        "protocol": PROTOCOL,
        "id": bridge.id,
        "name": bridge.name,
        "instance": instance,
        "versions": {"pixelbridge": __version__, "python": platform.python_version()},
        "board": board,
        "command_keys": COMMAND_KEYS,
        "lights": lights,
        "supplies": supplies,
    }


def supply_info(supply: SupplyConfig, strips: Sequence[str]) -> Document:
    return {
        "id": supply.id,
        "name": supply.name,
        "max_current_ma": supply.max_current_ma,
        "relay": supply.relay is not None,
        "strips": strips,
    }


def lights_info(
    strip: StripConfig,
    effects: Sequence[str],
    palettes: Sequence[str],
    suits: Callable[[str, Zone], bool] = lambda effect, zone: True,
) -> list[Document]:
    """The strip's entry in `info`, and then those of its segments."""
    chip = strip.chip
    gain = strip.gain and {"min": 0, "max": strip.max_gain, "per_channel": strip.gain.per_channel}

    def place(light_id: str) -> Document:
        zone = zone_of(strip, light_id)
        keys: Document = {"start": zone.start, "length": zone.length, "reverse": zone.reverse}
        if strip.is_grid:
            y, x = divmod(zone.start, strip.width)
            keys |= {"x": x, "y": y, "width": zone.width, "height": zone.height}
        return keys | {"effects": [effect for effect in effects if suits(effect, zone)]}

    shared: Document = {
        "chip": {key: getattr(chip, key) for key in ("maker", "part", "ic", "bits", "volts")},
        "output": strip.output.type,
        "color_temp_kelvin": {"min": MIN_KELVIN, "max": MAX_KELVIN},
        # Under a key of its own, since version 0.1.0 of the integration cannot name such controls.
        "segment_gain": gain if strip.has_segment_gain else None,
        "white_kelvin": strip.white_kelvin,
        "gamma": strip.gamma,
        "palettes": palettes,
        "transition_styles": TRANSITION_STYLES,
        "span_segments": strip.span_segments,
        "max_current_ma": _budget_ma(strip),
        "supply": strip.supply,
        "realtime": strip.realtime.protocol if strip.realtime else None,
    }
    whole = {"id": strip.id, "name": strip.name, "strip": None, **place(strip.id), **shared}
    whole |= {"current_gain": gain, "sleep_mode": strip.can_sleep}
    if strip.is_grid and (holes := Layout(strip).leds < 0).any():
        whole["holes"] = base64.b64encode(np.packbits(holes).tobytes()).decode()
    segments = (
        {"id": segment.id, "name": segment.name, "strip": strip.id, **place(segment.id), **shared}
        | {"current_gain": None, "sleep_mode": False}
        for segment in strip.segments
    )
    return [whole, *segments]


def _budget_ma(strip: StripConfig) -> float | None:
    """The light's own, or else the most that the budgets of its outputs let it draw."""
    if strip.max_current_ma or not any(part.max_current_ma for part in strip.outputs):
        return strip.max_current_ma
    wires = strip.wire_configs
    return round(sum(wire.max_current_ma or wire.length * wire.chip.full_ma for wire in wires), 1)
