"""What the actions of one script, automation or click have asked for.

An entity is told only its own share of an action. The rest is in the event that announces it.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import probatio
from homeassistant.components.light import ATTR_EFFECT, ATTR_EFFECT_LIST
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE_DATA,
    ENTITY_MATCH_ALL,
    EVENT_CALL_SERVICE,
    Platform,
)
from homeassistant.core import CALLBACK_TYPE, Context, Event, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids
from homeassistant.util.hass_dict import HassKey
from lru import LRU

from .const import DOMAIN

# Nothing announces that a context has ended, so those that were idle longest make room.
CONTEXTS_KEPT = 256

_TARGET = probatio.Schema(cv.ENTITY_SERVICE_FIELDS, extra=probatio.REMOVE_EXTRA)


@dataclass(frozen=True, slots=True)
class _Action:
    target: Mapping[str, Any]
    entity_ids: set[str]
    batches: dict[object, Any] = field(default_factory=dict)
    """What its lights have to send, by strip."""


@dataclass(slots=True)
class Calls:
    light_data: Mapping[str, Any] = field(default_factory=dict)
    """Of the latest action on lights."""
    offered_effects: set[str] = field(default_factory=set)
    """The effects that were asked of a light or a group that has them."""
    _actions: dict[str, _Action] = field(default_factory=dict)
    """The latest for each light, since a group passes an action on under the same context."""


_CALLS: HassKey[LRU[str, Calls]] = HassKey(f"{DOMAIN}_calls")


@callback
def async_follow_calls(hass: HomeAssistant) -> CALLBACK_TYPE:
    by_context = hass.data[_CALLS] = LRU(CONTEXTS_KEPT)

    @callback
    def is_of_interest(data: Mapping[str, Any]) -> bool:
        return data.get(ATTR_DOMAIN) == Platform.LIGHT

    @callback
    def note(event: Event) -> None:
        try:
            target = _TARGET(data := event.data.get(ATTR_SERVICE_DATA))
        except probatio.Invalid:
            return  # Not one of core's actions on lights.
        action = _Action(target, async_targets(hass, target))
        calls = by_context.setdefault(event.context.id, Calls())
        calls.light_data = data or {}
        calls._actions.update(dict.fromkeys(action.entity_ids, action))
        if isinstance(effect := calls.light_data.get(ATTR_EFFECT), str) and any(
            effect in (state.attributes.get(ATTR_EFFECT_LIST) or ())
            for entity_id in action.entity_ids
            if (state := hass.states.get(entity_id))
        ):
            calls.offered_effects.add(effect)

    return hass.bus.async_listen(EVENT_CALL_SERVICE, note, event_filter=is_of_interest)


@callback
def async_calls(hass: HomeAssistant, context: Context | None) -> Calls:
    return (context and hass.data[_CALLS].get(context.id)) or Calls()


@callback
def async_targets(hass: HomeAssistant, data: Mapping[str, Any]) -> set[str]:
    """Return the entities that an action on lights reaches: by name, area, device or label."""
    if ATTR_ENTITY_ID in data:
        data = {**data, ATTR_ENTITY_ID: cv.comp_entity_ids(data[ATTR_ENTITY_ID])}
    return _async_select(hass, data, hass.states.async_entity_ids(Platform.LIGHT))


@callback
def _async_select(hass: HomeAssistant, target: Mapping[str, Any], every: Iterable[str]) -> set[str]:
    """Spelling `all` out lets core take off what the target excludes."""
    if target.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        target = {**target, ATTR_ENTITY_ID: list(every)}
    selected = async_extract_referenced_entity_ids(hass, TargetSelection(dict(target)))
    return selected.referenced | selected.indirectly_referenced
