"""The keys of a command, and how each is read."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, Literal

from pixelbridge.config.model import MAX_SEGMENTS, MAX_TRANSITION_SECONDS
from pixelbridge.errors import CommandError
from pixelbridge.lights.color import kelvin_to_rgb
from pixelbridge.lights.command import Command
from pixelbridge.lights.state import TRANSITION_STYLES
from pixelbridge.mqtt._paintings import read_painting
from pixelbridge.mqtt.colors import read_color, read_dies, read_kelvin, read_kelvin_or_mireds
from pixelbridge.mqtt.contents import read_image, read_text
from pixelbridge.mqtt.values import (
    check_keys,
    is_signed,
    read_byte,
    read_level,
    read_name,
    read_percent,
    read_seconds,
    read_step,
    read_switch,
    refusal,
)
from pixelbridge.wording import folded, listed, quoted

MAX_FLASH_SECONDS = 600
MAX_NOTIFY_SECONDS = 3600

_FLASHES = {"short": 2.0, "long": 10.0}
_LEVELS = ("brightness", "speed", "intensity")
_KELVIN_KEYS = ("color_temp_kelvin", "color_temp")
_REPORTED_ONLY = ("realtime", "receiving", "mixed", "uses_color", "uses_speed")
_IN_EVERY_STATE = {"state", "brightness", "effect", "painted"}
_NULL_IN_A_STATE = ("current_gain", "sleep_mode", "allow_realtime")


def read_command(document: dict[str, object]) -> Command:
    """Raises CommandError."""
    if document.keys() >= _IN_EVERY_STATE:
        document = _without_reports(document)
    check_keys("a command", document, (*COMMAND_KEYS, "color_mode", *_REPORTED_ONLY))
    for key in _REPORTED_ONLY:
        if key in document:
            hint = " To let a stream show or not, send allow_realtime." * key.startswith("re")
            raise CommandError(f"{key} is only reported, and cannot be set. Leave it out.{hint}")
    fields = _read_fields(_in_color_mode(document))
    return Command(**fields, restates=document.keys() >= _IN_EVERY_STATE)


def _without_reports(state: dict[str, object]) -> dict[str, object]:
    return {
        key: value
        for key, value in state.items()
        if key not in _REPORTED_ONLY and not (value is None and key in _NULL_IN_A_STATE)
    }


def _in_color_mode(document: dict[str, object]) -> dict[str, object]:
    """A state spells a colour temperature in three ways, and `color_mode` says which counts."""
    if "color_mode" not in document:
        return document
    mode = document["color_mode"]
    if mode not in ("color_temp", "rgb", "rgbw", "hs", "xy"):
        raise refusal("color_mode", '"rgb" or "color_temp"', mode)
    counts: tuple[str, ...] = _KELVIN_KEYS if mode == "color_temp" else ("color",)
    spare = [key for key in ("color", *_KELVIN_KEYS) if key not in counts]
    if not any(key in document for key in counts):
        raise CommandError(f"color_mode {mode} needs {counts[0]} beside it.")
    if mode == "color_temp" and document.get(counts[0]) == document.get(counts[1]):
        spare.append(counts[1])
    return {key: value for key, value in document.items() if key not in ("color_mode", *spare)}


def _read_fields(document: dict[str, object]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    set_by: dict[str, str] = {}
    for key, value in document.items():
        if key == "request_id":
            continue
        field, read = (key, _READERS[key]) if key in _READERS else _OTHER_SPELLINGS[key]
        if key in _LEVELS and is_signed(value):
            field, read = f"{key}_step", read_step
        what = "colour" if field in ("color", "kelvin") else field.removesuffix("_step")
        if set_by.setdefault(what, key) != key:
            raise CommandError(f"{set_by[what]} and {key} both set the {what}. Send one of them.")
        fields[field] = read(key, value)
        if read is read_dies:
            fields[field], fields["white"] = fields[field]
        elif read is read_painting:
            fields[field], fields["whites"] = fields[field]
    if "kelvin" in fields:
        fields["color"] = kelvin_to_rgb(fields["kelvin"])
    return fields


def _read_state(name: str, value: object) -> str:
    if isinstance(value, str) and value.strip().upper() == "TOGGLE":
        return "TOGGLE"
    try:
        return "ON" if read_switch(name, value) else "OFF"
    except CommandError:
        raise refusal(name, '"ON", "OFF" or "TOGGLE"', value) from None


def _read_flash(name: str, value: object) -> float:
    if isinstance(value, str) and value.strip().lower() in _FLASHES:
        return _FLASHES[value.strip().lower()]
    try:
        return read_seconds(name, value, MAX_FLASH_SECONDS)
    except CommandError:
        raise refusal(name, f'"short", "long" or 0 to {MAX_FLASH_SECONDS} seconds', value) from None


def _read_gain(name: str, value: object) -> tuple[int | None, ...]:
    if isinstance(value, list) and len(value) == 3:
        value = dict(zip("rgb", value, strict=True))
    if not isinstance(value, dict):
        return (read_level(name, value),) * 3
    check_keys(name, value, tuple("rgb"))
    if not value:
        raise CommandError(f'{name} names no channel. Send a number, or any of "r", "g" and "b".')
    return tuple(read_level(f"{name}.{key}", value[key]) if key in value else None for key in "rgb")


def _read_style(name: str, value: object) -> str:
    spelling = folded(read_name(name, value)).replace("centre", "center")
    for style in TRANSITION_STYLES:
        if folded(style) == spelling:
            return style
    raise refusal(name, listed(TRANSITION_STYLES), value)


def _read_notify(name: str, value: object) -> Command | Literal[False]:
    if not isinstance(value, dict):
        with suppress(CommandError):
            if not read_switch(name, value):
                return False
        raise refusal(name, 'a look such as {"color": "red", "duration": 5}, or false', value)
    check_keys(name, value, (*_LOOK_KEYS, "duration"))
    try:
        fields = _read_fields({key: item for key, item in value.items() if key != "duration"})
        if "duration" in value:
            fields["duration"] = read_seconds("duration", value["duration"], MAX_NOTIFY_SECONDS)
            if not fields["duration"]:
                raise CommandError("duration must be above 0. To dismiss, send notify: false.")
    except CommandError as error:
        raise CommandError(f"In {name}: {error}") from None
    return Command(**fields)


def _read_segments(name: str, value: object) -> dict[str, Command]:
    if not isinstance(value, dict) or len(value) > MAX_SEGMENTS + 1:
        raise refusal(name, 'an object such as {"shelf_left": {"state": "ON"}}', value)
    commands = {}
    for light_id, document in value.items():
        where = f"{name}.{quoted(light_id)}"
        if not isinstance(document, dict):
            raise refusal(where, "a command in braces", document)
        try:
            for key in (name, "notify", "image", "request_id"):
                if key in document:
                    raise CommandError(f"{key} belongs in the outer command, or in one of its own.")
            commands[light_id] = read_command(document)
        except CommandError as error:
            raise CommandError(f"In {where}: {error}") from None
    return commands


_Reader = Callable[[str, object], Any]

# By the name of the field that each fills.
_READERS: dict[str, _Reader] = {
    "state": _read_state,
    "brightness": read_byte,
    "brightness_step": read_step,
    "color": read_dies,
    "pixels": read_painting,
    "painted": read_switch,
    "effect": read_name,
    "palette": read_name,
    "speed": read_byte,
    "intensity": read_byte,
    "spans": read_switch,
    "text": read_text,
    "image": read_image,
    "notify": _read_notify,
    "transition_style": _read_style,
    "transition": partial(read_seconds, highest=MAX_TRANSITION_SECONDS),
    "finish": read_switch,
    "flash": _read_flash,
    "flash_color": read_color,
    "current_gain": _read_gain,
    "sleep_mode": read_switch,
    "allow_realtime": read_switch,
    "segments": _read_segments,
}
# The last seven are those of Home Assistant's light.turn_on.
_OTHER_SPELLINGS: dict[str, tuple[str, _Reader]] = {
    "color_temp_kelvin": ("kelvin", read_kelvin),
    "color_temp": ("kelvin", read_kelvin_or_mireds),
    "brightness_pct": ("brightness", read_percent),
    "brightness_step_pct": ("brightness_step", partial(read_step, read_size=read_percent)),
    "color_name": ("color", read_color),
    "rgb_color": ("color", partial(read_color, form="rgb")),
    "rgbw_color": ("color", read_dies),
    "hs_color": ("color", partial(read_color, form="hs")),
    "xy_color": ("color", partial(read_color, form="xy")),
}
_LOOK_KEYS = (
    *("color", "brightness", "effect", "palette", "speed", "intensity", "pixels", "text", "image"),
    *(key for key in _OTHER_SPELLINGS if "step" not in key),
)
COMMAND_KEYS = (*_READERS, *_OTHER_SPELLINGS, "request_id")
