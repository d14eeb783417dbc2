"""Turns the options of `light.turn_on` into a command."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import probatio
from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
)
from homeassistant.helpers import config_validation as cv
from homeassistant.util.color import color_rgbw_to_rgb, color_temperature_to_rgb

from ._names import _find
from .commands import color_payload
from .const import LOGGER
from .models import GainRange, LightInfo, LightState
from .parts import COLOR_KEYS, color_command

PAINTED = "painted"
"""Shown as the effect while painted pixels are, or a scene would take them for its plain colour."""

SAME_ON_MQTT = (ATTR_BRIGHTNESS, ATTR_COLOR_TEMP_KELVIN, ATTR_EFFECT, ATTR_FLASH, ATTR_TRANSITION)


def own_effect(light: LightInfo, name: str) -> str | None:
    """Return our name for an effect, as a user or another maker writes it, if the light has it."""
    found = _find(name, (*light.effects, PAINTED))
    return found or (EFFECT_OFF if name.lower() in ("none", "solid") else None)


def color_option(state: LightState) -> dict[str, Any]:
    """Return a light's colour as `light.turn_on` takes it."""
    if state.kelvin is not None:
        return {ATTR_COLOR_TEMP_KELVIN: state.kelvin}
    if state.white is not None:
        return {ATTR_RGBW_COLOR: [*state.color, state.white]}
    return {ATTR_RGB_COLOR: list(state.color)}


def switching(state: str, options: Mapping[str, Any]) -> dict[str, Any]:
    return {"state": state} | {key: options[key] for key in SAME_ON_MQTT if key in options}


def turning_on(light: LightInfo, state: LightState, options: Mapping[str, Any]) -> dict[str, Any]:
    command = switching("ON", options)
    if ATTR_RGB_COLOR in options:
        command["color"] = color_payload(options[ATTR_RGB_COLOR])
    if ATTR_RGBW_COLOR in options:
        command["color"] = dict(zip("rgbw", options[ATTR_RGBW_COLOR], strict=True))
    if (kelvin := command.get(ATTR_COLOR_TEMP_KELVIN)) is not None:
        # A group offers the range of all its members together.
        command[ATTR_COLOR_TEMP_KELVIN] = min(max(kelvin, light.min_kelvin), light.max_kelvin)
    if ATTR_FLASH in command:
        return _flashing(command)

    has_color = not command.keys().isdisjoint(COLOR_KEYS)
    if has_color:
        command.setdefault(ATTR_EFFECT, EFFECT_OFF)
    if command.get(ATTR_EFFECT) == PAINTED:
        # A scene holds no pixels. It can only ask for the painting that the bridge still has.
        command[ATTR_EFFECT] = EFFECT_OFF
        if light.takes_parts:
            command[PAINTED] = True
        elif state.painted:
            return {key: value for key, value in command.items() if key not in COLOR_KEYS}
    elif command.get(ATTR_EFFECT) == EFFECT_OFF and not has_color:
        if light.takes_parts:
            command[PAINTED] = False
        elif state.painted:
            command |= color_command(state)
    return command


def _flashing(command: Mapping[str, Any]) -> dict[str, Any]:
    """A flash leaves the light as it was, so a colour beside it is that of the blinks."""
    flash = {ATTR_FLASH: command[ATTR_FLASH]}
    if "color" in command:
        dies = {"w": 0} | command["color"]
        flash["flash_color"] = color_payload(color_rgbw_to_rgb(*(dies[key] for key in "rgbw")))
    elif ATTR_COLOR_TEMP_KELVIN in command:
        red, green, blue = map(round, color_temperature_to_rgb(command[ATTR_COLOR_TEMP_KELVIN]))
        flash["flash_color"] = color_payload((red, green, blue))
    return flash


def _settings(light: LightInfo, stored: Mapping[str, Any]) -> dict[str, Any]:
    """Read what a scene has for a light beyond core's options. A bad value costs only itself."""
    readers: dict[str, Callable[[Any], Any]] = {
        "palette": probatio.All(
            lambda name: _find(str(name), light.palettes) or name, probatio.In(light.palettes)
        ),
        "speed": cv.byte,
        "intensity": cv.byte,
    }
    if light.own_gain:
        readers["current_gain"] = partial(_gain, light.own_gain)
    if light.is_strip and light.can_sleep:
        readers["sleep_mode"] = cv.boolean
    settings = {}
    for key, read in readers.items():
        if (value := stored.get(key)) is not None:
            try:
                settings[key] = read(value)
            except (probatio.Invalid, TypeError, ValueError) as error:
                LOGGER.warning(
                    "A scene cannot give %s the %s %r: %s", light.name, key, value, error
                )
    return settings


def _gain(allowed: GainRange, value: Any) -> dict[str, int]:
    """The bridge may allow less than it did when the scene was stored."""
    if isinstance(value, Mapping):
        value = [value.get(key) for key in "rgb"]
    levels = value if isinstance(value, list | tuple) else [value] * 3
    red, green, blue = (min(max(int(each), allowed.minimum), allowed.maximum) for each in levels)
    if not allowed.per_channel and not red == green == blue:
        raise ValueError("its chip has one gain for all channels")
    return color_payload((red, green, blue))
