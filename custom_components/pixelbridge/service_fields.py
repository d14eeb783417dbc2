"""What the actions share: their fields and their errors."""

import probatio
from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_TRANSITION,
    VALID_BRIGHTNESS,
    VALID_TRANSITION,
)
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import ServiceCall
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ._refusals import unsuited
from .calls import async_targets
from .entity import PixelbridgeEntity
from .lookup import async_entity_id

COLOR = probatio.All(probatio.ExactSequence((cv.byte, cv.byte, cv.byte)), probatio.Coerce(tuple))
FADE_FIELDS: VolDictType = {
    probatio.Optional(ATTR_BRIGHTNESS): VALID_BRIGHTNESS,
    probatio.Optional(ATTR_TRANSITION): VALID_TRANSITION,
}


def comes_with_its_strip(entity: PixelbridgeEntity, call: ServiceCall) -> bool:
    """Tell whether this is a segment that nobody named, in a call that reaches its strip too.

    The actions no longer ask this. It remains for programs that use it.
    """
    named = call.data.get(ATTR_ENTITY_ID, ())
    if entity.light.is_strip or entity.entity_id in named:
        return False
    strip = async_entity_id(call.hass, entity.entry, entity.light.strip_id, "light")
    return strip in async_targets(call.hass, call.data)


def refusal(entity: PixelbridgeEntity, key: str, **details: object) -> ServiceValidationError:
    return unsuited(entity.light, key, **details)
