"""Reads the bridge's messages. Each is taken whole or not at all, and unknown keys are dropped."""

from typing import Any

import probatio
from homeassistant.helpers.service_info.mqtt import ReceivePayloadType
from homeassistant.util.json import json_loads

from . import schemas
from .const import PROTOCOL
from .models import (
    BridgeInfo,
    GainRange,
    LightInfo,
    LightState,
    Look,
    Preview,
    Reply,
    Rgb,
    SupplyInfo,
    SupplyTelemetry,
    Telemetry,
)
from .schemas import ID_PATTERN as ID_PATTERN

# Version 0.1.0 of the bridge does not say whether an effect takes the colour. These of its do.
_TINTED_EFFECTS = frozenset(
    ("breathe", "chase", "comet", "heartbeat", "progress", "scanner", "sparkle", "twinkle", "wipe")
)
_SAME_IN_A_LOOK = (
    *("brightness", "effect", "palette", "speed", "intensity"),
    *("painted", "spans", "transition_style", "text"),
)


class MalformedPayloadError(Exception):
    """A message is not what the protocol says."""


class UnknownProtocolError(Exception):
    """The bridge speaks another version of the protocol."""

    def __init__(self, version: int) -> None:
        super().__init__(version)
        self.version = version


def parse_status(payload: ReceivePayloadType) -> bool:
    """Return whether the bridge says that it is online."""
    if payload not in (b"online", b"offline"):
        raise MalformedPayloadError("expected online or offline")
    return payload == b"online"


def parse_name(payload: ReceivePayloadType, bridge_id: str) -> str:
    """Return the name from the info of this very bridge, whatever protocol it speaks."""
    identity = _read(schemas.IDENTITY, payload)
    if identity["id"] != bridge_id:
        raise MalformedPayloadError("it describes another bridge")
    return str(identity["name"])


def parse_info(payload: ReceivePayloadType, bridge_id: str) -> BridgeInfo:
    if (version := _read(schemas.VERSIONED, payload)["protocol"]) != PROTOCOL:
        raise UnknownProtocolError(version)
    info = _read(schemas.INFO, payload)
    lights = {light["id"]: _light_info(light, info) for light in info["lights"]}
    if not lights:
        raise MalformedPayloadError("it has no lights")
    if len(lights) != len(info["lights"]):
        raise MalformedPayloadError("two lights have the same id")
    strips = {light.id for light in lights.values() if light.is_strip}
    if any(light.strip_id not in strips for light in lights.values()):
        raise MalformedPayloadError("a segment has no strip")
    return BridgeInfo(
        name=parse_name(payload, bridge_id),
        version=info["versions"]["pixelbridge"],
        board=info["board"],
        lights=lights,
        supplies={supply["id"]: SupplyInfo(**supply) for supply in info["supplies"]},
        instance=info["instance"],
    )


def parse_state(payload: ReceivePayloadType) -> LightState:
    state = _read(schemas.STATE, payload)
    tinted = state["effect"] == "off" or (
        state["palette"] == "default" and state["effect"] in _TINTED_EFFECTS
    )
    return LightState(
        **_look(state),
        asleep=state["sleep_mode"],
        streaming=state["realtime"],
        uses_color=state.get("uses_color", tinted and not state["painted"]),
        uses_speed=state["uses_speed"],
        allow_realtime=state["allow_realtime"],
        receiving=state["receiving"],
        parts={part_id: Look(**_look(part)) for part_id, part in state["segments"].items()},
    )


def check_state(state: LightState, light: LightInfo, strip: LightInfo) -> None:
    """Refuse a state that the light, as its bridge describes it, cannot be in."""
    levels = range(strip.gain.minimum, strip.gain.maximum + 1) if strip.gain else ()
    kelvins = range(light.min_kelvin, light.max_kelvin + 1)
    possible = {
        # A segment has its strip's effect even if it is too small to offer it.
        "effect": state.effect in (*light.effects, *strip.effects),
        "color": state.white is None or light.has_white_die,
        "palette": state.palette in light.palettes,
        "color_temp_kelvin": state.kelvin is None or state.kelvin in kelvins,
        "current_gain": all(each in levels for each in state.gain) if state.gain else not levels,
        "sleep_mode": (state.asleep is not None) == strip.can_sleep,
    }
    for key, fits in possible.items():
        if not fits:
            raise MalformedPayloadError(f"its {key} does not fit the bridge's info")


def parse_telemetry(payload: ReceivePayloadType) -> dict[str, Telemetry]:
    strips = _read(schemas.TELEMETRY, payload)["strips"]
    return {strip_id: Telemetry(**figures) for strip_id, figures in strips.items()}


def parse_supply_telemetry(payload: ReceivePayloadType) -> dict[str, SupplyTelemetry]:
    supplies = _read(schemas.TELEMETRY, payload)["supplies"]
    return {supply_id: SupplyTelemetry(**figures) for supply_id, figures in supplies.items()}


def parse_reply(payload: ReceivePayloadType) -> Reply:
    return Reply(**_read(schemas.REPLY, payload))


def parse_preview(payload: ReceivePayloadType) -> Preview:
    preview = Preview(**_read(schemas.PREVIEW, payload))
    samples = len(preview.rgb) // 6
    if preview.width is None and preview.height is None:
        if samples > 300:
            raise MalformedPayloadError("a line has 300 samples at most")
    elif samples != (preview.width or 0) * (preview.height or 0):
        raise MalformedPayloadError("its rgb does not fill its width and height")
    return preview


def _read(schema: probatio.Schema, payload: ReceivePayloadType) -> dict[str, Any]:
    try:
        return dict(schema(json_loads(payload)))
    except (ValueError, probatio.Invalid) as error:
        raise MalformedPayloadError(str(error)) from error


def _rgb(channels: dict[str, int]) -> Rgb:
    return channels["r"], channels["g"], channels["b"]


def _look(state: dict[str, Any]) -> dict[str, Any]:
    return {
        **{key: state[key] for key in _SAME_IN_A_LOOK},
        "on": state["state"] == "ON",
        "color": _rgb(state["color"]),
        "kelvin": state["color_temp_kelvin"],
        "white": state["color"].get("w"),
        "gain": state["current_gain"] and _rgb(state["current_gain"]),
    }


def _gain_range(gain: dict[str, Any] | None) -> GainRange | None:
    return GainRange(gain["min"], gain["max"], gain["per_channel"]) if gain else None


def _light_info(light: dict[str, Any], bridge: dict[str, Any]) -> LightInfo:
    ranges = (light[key] for key in ("current_gain", "segment_gain", "color_temp_kelvin"))
    if any(span and span["min"] > span["max"] for span in ranges):
        raise MalformedPayloadError("a range ends before it starts")
    return LightInfo(
        id=light["id"],
        name=light["name"],
        strip=light["strip"],
        start=light["start"],
        length=light["length"],
        reverse=light["reverse"],
        maker=light["chip"]["maker"],
        part=light["chip"]["part"],
        ic=light["chip"]["ic"],
        output=light["output"],
        gain=_gain_range(light["current_gain"]),
        segment_gain=_gain_range(light["segment_gain"]),
        has_white_die=light["white_kelvin"] is not None,
        white_kelvin=light["white_kelvin"],
        gamma=light["gamma"],
        supply=light["supply"],
        can_sleep=light["sleep_mode"],
        min_kelvin=light["color_temp_kelvin"]["min"],
        max_kelvin=light["color_temp_kelvin"]["max"],
        effects=tuple(light["effects"]),
        palettes=tuple(light["palettes"]),
        max_current_ma=light["max_current_ma"],
        realtime=light["realtime"],
        shares_a_budget=any(
            each["id"] == light["supply"] and each["max_current_ma"] for each in bridge["supplies"]
        ),
        transition_styles=tuple(light["transition_styles"]),
        command_keys=tuple(bridge["command_keys"]),
        **{key: light[key] for key in ("width", "height", "x", "y", "holes") if light.get(key)},
    )
