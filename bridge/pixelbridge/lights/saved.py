"""The format of the state file."""

import base64
import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import voluptuous as vol

from pixelbridge.config.arrangement import MAX_CELLS
from pixelbridge.lights.clip import Clip
from pixelbridge.lights.color import MAX_KELVIN, MIN_KELVIN
from pixelbridge.lights.state import MAX_TEXT_LENGTH, TRANSITION_STYLES, LightState, StripState

FORMAT_VERSION = 3
"""Version 2 lacks `whites`, and version 1 every optional key. Both are read as they are."""


class UnreadableStateError(Exception):
    """Its text completes the sentence "The file ..."."""


@dataclass(frozen=True, slots=True)
class SavedStrip:
    part: str
    """The chip that the gain was meant for."""
    state: StripState


def encode_state(strips: Mapping[str, SavedStrip]) -> bytes:
    entries = {
        strip_id: {
            "chip": saved.part,
            "gain": saved.state.gain,
            "asleep": saved.state.asleep,
            "allow_realtime": saved.state.allow_realtime,
            "lights": {name: _entry(light) for name, light in saved.state.lights.items()},
        }
        for strip_id, saved in strips.items()
    }
    lights = (light for saved in strips.values() for light in saved.state.lights.values())
    # The oldest format that holds it all, so that a user can go back a release.
    version = FORMAT_VERSION if any(light.whites for light in lights) else 2
    return json.dumps({"version": version, "strips": entries}).encode() + b"\n"


def decode_state(
    data: bytes, find_clip: Callable[[str], Clip | None] = lambda digest: None
) -> dict[str, SavedStrip]:
    """Raises UnreadableStateError, and nothing else. The file names each picture by its digest."""
    if not data.strip():
        raise UnreadableStateError("is empty")
    try:
        document = json.loads(data)
        version = document.get("version") if isinstance(document, dict) else None
        if type(version) is int and version > FORMAT_VERSION:
            raise UnreadableStateError("was written by a newer version of Pixelbridge")
        entries = _FILE(document)["strips"]
    except (ValueError, RecursionError, vol.Invalid):
        raise UnreadableStateError("is damaged or cut short") from None
    return {strip_id: _strip(entry, find_clip) for strip_id, entry in entries.items()}


def _entry(light: LightState) -> dict[str, Any]:
    pixels = None if light.pixels is None else base64.b64encode(light.pixels).decode()
    entry = {key: getattr(light, key) for key in map(str, _LIGHT.schema)}
    if whites := entry.pop("whites"):
        entry["whites"] = base64.b64encode(whites).decode()
    return entry | {"pixels": pixels, "image": light.image and light.image.digest}


def _whole(lowest: int, highest: int) -> Any:
    def check(value: object) -> int:
        if type(value) is not int or not lowest <= value <= highest:
            raise vol.Invalid("out of range")
        return value

    return check


def _painting(text: str, bytes_each: int = 3) -> bytes:
    pixels = base64.b64decode(text, validate=True)
    if len(pixels) % bytes_each or len(pixels) > bytes_each * MAX_CELLS:
        raise vol.Invalid("not a painting")
    return pixels


def _strip(entry: dict[str, Any], find_clip: Callable[[str], Clip | None]) -> SavedStrip:
    lights = {
        name: LightState(**light | {"image": light.get("image") and find_clip(light["image"])})
        for name, light in entry.pop("lights").items()
    }
    return SavedStrip(entry.pop("chip"), StripState(lights=lights, **entry))


_BYTE = _whole(0, 255)
_RGB = vol.All([_BYTE], vol.Length(3, 3), vol.Coerce(tuple))
_LIGHT = vol.Schema(
    {
        "on": bool,
        "brightness": _whole(1, 255),
        "color": _RGB,
        "kelvin": vol.Maybe(_whole(MIN_KELVIN, MAX_KELVIN)),
        "pixels": vol.Maybe(vol.All(str, _painting)),
        "effect": str,
        "palette": str,
        "speed": _BYTE,
        "intensity": _BYTE,
        vol.Optional("white"): vol.Maybe(_BYTE),
        vol.Optional("whites"): vol.All(str, lambda text: _painting(text, 2)),
        vol.Optional("spans"): bool,
        vol.Optional("text"): vol.All(str, vol.Length(max=MAX_TEXT_LENGTH)),
        vol.Optional("image"): vol.Maybe(vol.Match(r"[0-9a-f]{32}\Z")),
        vol.Optional("transition_style"): vol.In(TRANSITION_STYLES),
        vol.Optional("gain"): vol.Maybe(_RGB),
    },
    required=True,
)
_STRIP = vol.Schema(
    {
        "chip": str,
        "gain": vol.Maybe(_RGB),
        "asleep": bool,
        vol.Optional("allow_realtime"): bool,
        "lights": {vol.Optional(str): _LIGHT},
    },
    required=True,
)
_FILE = vol.Schema(
    {
        "version": _whole(1, FORMAT_VERSION),
        "strips": {vol.Optional(str): _STRIP},
    },
    required=True,
)
