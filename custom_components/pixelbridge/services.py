"""The actions for what Home Assistant's lights cannot say, such as gain, sleep and pixels."""

from contextlib import suppress

import probatio
from homeassistant.components.light import (
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    EFFECT_OFF,
)
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.service import remove_entity_service_fields
from homeassistant.helpers.typing import VolDictType

from ._actions import async_register_action
from .commands import Command, color_payload
from .const import CHANNELS
from .entity import PixelbridgeEntity
from .screen_services import SCREEN_ACTIONS
from .service_fields import COLOR as COLOR
from .service_fields import FADE_FIELDS as FADE_FIELDS
from .service_fields import refusal


def _whole_number(value: object) -> int:
    """Read 8, 8.0 or "8". Coercing would also read 8.7 as 8, and true as 1."""
    with suppress(ValueError):
        if (number := float(str(value))).is_integer():
            return int(number)
    raise probatio.Invalid("expected a whole number")


GAIN_FIELDS: VolDictType = {
    probatio.Optional(field): _whole_number for field in ("gain", *CHANNELS)
}
SLEEP_FIELDS: VolDictType = {probatio.Required("sleep_mode"): cv.boolean}
_PIXEL = probatio.Any(
    COLOR, probatio.ExactSequence([cv.byte] * 4), msg="expected 3 or 4 numbers from 0 to 255"
)
PIXEL_FIELDS: VolDictType = {probatio.Required("pixels"): [_PIXEL], **FADE_FIELDS}
EFFECT_FIELDS: VolDictType = {
    probatio.Optional(ATTR_EFFECT): cv.string,
    probatio.Optional("palette"): cv.string,
    probatio.Optional("speed"): cv.byte,
    probatio.Optional("intensity"): cv.byte,
    probatio.Optional(ATTR_RGB_COLOR): COLOR,
    probatio.Optional("transition_style"): cv.string,
    **FADE_FIELDS,
}
FLASH_FIELDS: VolDictType = {
    probatio.Optional("duration", default=3): probatio.All(
        probatio.Coerce(float), probatio.Range(min=1, max=600)
    ),
    probatio.Optional(ATTR_RGB_COLOR): COLOR,
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    for name, fields, make in (
        ("set_current_gain", GAIN_FIELDS, _async_set_current_gain),
        ("set_sleep_mode", SLEEP_FIELDS, _async_set_sleep_mode),
        ("set_pixels", PIXEL_FIELDS, _async_set_pixels),
        ("set_effect", EFFECT_FIELDS, _async_set_effect),
        ("flash", FLASH_FIELDS, _async_flash),
        *SCREEN_ACTIONS,
    ):
        async_register_action(hass, name, fields, make)


async def _async_set_current_gain(entity: PixelbridgeEntity, call: ServiceCall) -> Command:
    if not entity.light.segment_gain:
        _require_strip(entity)
    if (allowed := entity.light.own_gain) is None:
        raise refusal(entity, "no_gain")
    levels = {key: call.data[channel] for channel, key in CHANNELS.items() if channel in call.data}
    if ("gain" in call.data) == bool(levels):
        raise refusal(entity, "gain_or_channels")
    levels = levels or dict.fromkeys(CHANNELS.values(), call.data["gain"])
    for level in levels.values():
        if not allowed.minimum <= level <= allowed.maximum:
            raise refusal(
                entity, "gain_range", gain=level, minimum=allowed.minimum, maximum=allowed.maximum
            )
    if not allowed.per_channel and len({levels.get(key) for key in CHANNELS.values()}) > 1:
        raise refusal(entity, "single_gain")
    return {"current_gain": levels}


async def _async_set_sleep_mode(entity: PixelbridgeEntity, call: ServiceCall) -> Command:
    _require_strip(entity)
    if not entity.light.can_sleep:
        raise refusal(entity, "no_sleep")
    return {"sleep_mode": call.data["sleep_mode"]}


async def _async_set_pixels(entity: PixelbridgeEntity, call: ServiceCall) -> Command:
    if (count := len(call.data["pixels"])) > entity.light.length:
        raise refusal(entity, "too_many_pixels", count=count, length=entity.light.length)
    return {"state": "ON", **remove_entity_service_fields(call)}


async def _async_set_effect(entity: PixelbridgeEntity, call: ServiceCall) -> Command:
    command = remove_entity_service_fields(call)
    if "transition_style" in command and not entity.light.transition_styles:
        raise refusal(entity, "old_bridge")
    if command.get(ATTR_EFFECT, EFFECT_OFF) != EFFECT_OFF:
        command["state"] = "ON"
    if ATTR_RGB_COLOR in command:
        command["color"] = color_payload(command.pop(ATTR_RGB_COLOR))
    return command


async def _async_flash(entity: PixelbridgeEntity, call: ServiceCall) -> Command:
    command = {"flash": call.data["duration"]}
    if ATTR_RGB_COLOR in call.data:
        command["flash_color"] = color_payload(call.data[ATTR_RGB_COLOR])
    return command


def _require_strip(entity: PixelbridgeEntity) -> None:
    if not entity.light.is_strip:
        raise refusal(entity, "strip_only", strip=entity.client.lights[entity.light.strip_id].name)
