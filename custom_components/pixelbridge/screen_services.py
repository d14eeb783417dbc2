"""The actions that show text, a picture or a notification."""

from typing import Any

import probatio
from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    VALID_BRIGHTNESS,
)
from homeassistant.core import ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.service import remove_entity_service_fields
from homeassistant.helpers.typing import VolDictType

from .commands import Command, color_payload
from .const import IMAGE, TEXT
from .entity import PixelbridgeEntity
from .picture_sources import ENTITY_DOMAINS, async_picture, media_id_of
from .service_fields import COLOR, FADE_FIELDS, refusal

_MEDIA = "media"
_SOURCE = "source"


def _media_id(value: Any) -> str:
    """Read what the media selector gives, or its id alone."""
    return cv.string(value.get("media_content_id") if isinstance(value, dict) else value)


_PICTURE_FIELDS: VolDictType = {
    probatio.Exclusive(_MEDIA, "picture"): _media_id,
    probatio.Exclusive(_SOURCE, "picture"): cv.entity_domain(list(ENTITY_DOMAINS)),
    probatio.Optional("speed"): cv.byte,
}
_LOOK_FIELDS: VolDictType = {
    probatio.Exclusive(ATTR_RGB_COLOR, "color"): COLOR,
    probatio.Exclusive(ATTR_COLOR_TEMP_KELVIN, "color"): cv.positive_int,
    probatio.Optional("palette"): cv.string,
    probatio.Optional("speed"): cv.byte,
}
_NOTIFY_FIELDS: VolDictType = {
    probatio.Optional("duration"): probatio.All(
        probatio.Coerce(float), probatio.Range(min=0, max=3600, min_included=False)
    ),
    probatio.Optional(TEXT): cv.string,
    probatio.Optional(ATTR_BRIGHTNESS): VALID_BRIGHTNESS,
    probatio.Optional(ATTR_EFFECT): cv.string,
    probatio.Optional("intensity"): cv.byte,
    **_LOOK_FIELDS,
    **_PICTURE_FIELDS,
}
_TEXT_FIELDS: VolDictType = {probatio.Required(TEXT): cv.string, **_LOOK_FIELDS, **FADE_FIELDS}
_IMAGE_FIELDS: VolDictType = {**_PICTURE_FIELDS, **FADE_FIELDS}


async def _async_show_text(entity: PixelbridgeEntity, call: ServiceCall) -> Command:
    return {"state": "ON", **await _async_look(entity, call, TEXT)}


async def _async_show_image(entity: PixelbridgeEntity, call: ServiceCall) -> Command:
    look = await _async_look(entity, call, IMAGE)
    if IMAGE not in look:
        raise refusal(entity, "picture_needed")
    return {"state": "ON", **look}


async def _async_notify(entity: PixelbridgeEntity, call: ServiceCall) -> Command:
    return {"notify": await _async_look(entity, call, "notify")}


async def _async_dismiss(entity: PixelbridgeEntity, call: ServiceCall) -> Command:
    _require_key(entity, "notify")
    return {"notify": False}


async def _async_look(entity: PixelbridgeEntity, call: ServiceCall, key: str) -> dict[str, Any]:
    """Return the call's fields as the keys of a command. The bridge must know `key`."""
    _require_key(entity, key)
    light, look = entity.light, remove_entity_service_fields(call)
    if ATTR_RGB_COLOR in look:
        look["color"] = color_payload(look.pop(ATTR_RGB_COLOR))
    if TEXT in look and not light.shows_text:
        raise refusal(entity, "no_text")
    media_id = media_id_of(look.pop(_SOURCE)) if _SOURCE in look else look.pop(_MEDIA, None)
    if media_id is not None:
        if IMAGE not in light.effects or not light.width or not light.height:
            raise refusal(entity, "no_pictures")
        size = light.width, light.height
        look[IMAGE] = await async_picture(call.hass, media_id, size, call.context)
    return look


def _require_key(entity: PixelbridgeEntity, key: str) -> None:
    if key not in entity.light.command_keys:
        raise refusal(entity, "old_bridge")


SCREEN_ACTIONS = (
    ("show_text", _TEXT_FIELDS, _async_show_text),
    ("show_image", _IMAGE_FIELDS, _async_show_image),
    ("notify", _NOTIFY_FIELDS, _async_notify),
    ("dismiss", None, _async_dismiss),
)
