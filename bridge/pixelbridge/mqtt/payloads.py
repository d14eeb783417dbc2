"""What the bridge publishes, as JSON documents."""

import json
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from pixelbridge.frames import Rgb
from pixelbridge.lights.reports import LightReport, StripStatus, SupplyStatus
from pixelbridge.lights.state import LightState
from pixelbridge.mqtt.info import PROTOCOL as PROTOCOL
from pixelbridge.mqtt.info import Document as Document
from pixelbridge.mqtt.info import info as info
from pixelbridge.mqtt.info import lights_info as lights_info

ONLINE = b"online"
OFFLINE = b"offline"
MAX_PREVIEW_SAMPLES = 300
MAX_PREVIEW_CELLS = 4096


def encode(document: Document) -> bytes:
    return json.dumps(document).encode()


def state(report: LightReport) -> Document:
    light = report.light
    document = _look(light, report.shows_text) | {
        "color_mode": "color_temp" if light.kelvin else "rgb" if light.white is None else "rgbw",
        "color": _color(light),
        "uses_color": report.uses_color,
        "uses_speed": report.uses_speed,
        "current_gain": _channels(report.gain) if report.gain else None,
        "sleep_mode": report.asleep,
        "realtime": report.streaming,
        "receiving": report.receiving,
        "allow_realtime": report.allow_realtime,
        "mixed": report.parts is not None,
    }
    if light.kelvin:
        document["color_temp"] = light.kelvin
    if report.parts is not None:
        parts = report.parts.items()
        document["segments"] = {name: _look(part, report.shows_text) for name, part in parts}
    return document


def _look(light: LightState, with_text: bool) -> Document:
    """The command that makes a light look so."""
    return {
        "state": "ON" if light.on else "OFF",
        "brightness": light.brightness,
        **({"color_temp_kelvin": light.kelvin} if light.kelvin else {"color": _color(light)}),
        "effect": light.effect,
        "palette": light.palette,
        "speed": light.speed,
        "intensity": light.intensity,
        "painted": light.pixels is not None,
        "spans": light.spans,
        "transition_style": light.transition_style,
        **({"text": light.text} if with_text else {}),
        **({"current_gain": _channels(light.gain)} if light.gain else {}),
    }


def strip_telemetry(status: StripStatus) -> Document:
    return _load([status]) | {
        "fps": round(status.fps, 1),
        "limit_percent": int(status.limit * 100),
        "fault": status.fault,
        "fault_kind": status.fault_kind,
    }


def supply_telemetry(supply: SupplyStatus, statuses: Mapping[str, StripStatus]) -> Document:
    load = _load([statuses[strip_id] for strip_id in supply.strips])
    return load | {"relay": supply.is_on, "fault": supply.fault}


def _load(statuses: Sequence[StripStatus]) -> Document:
    return {
        "current_ma": round(sum(status.current_ma for status in statuses), 1),
        "power_w": round(sum(status.current_ma * status.volts for status in statuses) / 1000, 2),
        "limited": any(status.limit < 1 for status in statuses),
    }


def preview(picture: NDArray[np.uint8], current_ma: float, limited: bool = False) -> Document:
    """`picture` is a run of pixels, or rows of them."""
    length = picture.size // 3
    document: Document = {"length": length}
    # Each sample is the brightest of its pixels, so that a lone spark stays visible.
    if picture.ndim == 3:
        (height, width, _), step = picture.shape, 1
        while -(-width // step) * -(-height // step) > MAX_PREVIEW_CELLS:
            step += 1
        for axis in (0, 1) if step > 1 else ():
            picture = np.maximum.reduceat(picture, range(0, picture.shape[axis], step), axis)
        document |= {"width": picture.shape[1], "height": picture.shape[0]}
    elif length > MAX_PREVIEW_SAMPLES:
        starts = np.arange(MAX_PREVIEW_SAMPLES) * length // MAX_PREVIEW_SAMPLES
        picture = np.maximum.reduceat(picture, starts)
    load = {"current_ma": round(current_ma, 1), "limited": limited}
    return document | {"rgb": picture.tobytes().hex()} | load


def _color(light: LightState) -> dict[str, int]:
    return _channels(light.color) | ({} if light.white is None else {"w": light.white})


def _channels(values: Rgb) -> dict[str, int]:
    return dict(zip("rgb", values, strict=True))
