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
from homeassistant.core import DOMAIN as CORE_DOMAIN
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
    _generic: Mapping[str, Any] = field(default_factory=dict)
    """The target of an action such as `homeassistant.turn_on`, until it reaches the lights."""


_CALLS: HassKey[LRU[str, Calls]] = HassKey(f"{DOMAIN}_calls")


@callback
def async_follow_calls(hass: HomeAssistant) -> CALLBACK_TYPE:
    hass.data[_CALLS] = LRU(CONTEXTS_KEPT)

    @callback
    def note(event: Event) -> None:
        _async_note(hass, event.data, event.context)

    return hass.bus.async_listen(EVENT_CALL_SERVICE, note)


@callback
def _async_note(hass: HomeAssistant, call: Mapping[str, Any], context: Context) -> None:
    if call.get(ATTR_DOMAIN) not in (Platform.LIGHT, CORE_DOMAIN):
        return
    try:
        target = _TARGET(data := call.get(ATTR_SERVICE_DATA))
    except probatio.Invalid:
        return  # Not one of core's actions on lights.
    calls = hass.data[_CALLS].setdefault(context.id, Calls())
    if call[ATTR_DOMAIN] == CORE_DOMAIN:
        calls._generic = target
        return
    # `homeassistant.turn_on` passes its target on with every light named, as its user did not.
    generic, calls._generic = calls._generic, {}
    is_passed_on = generic and {**generic, ATTR_ENTITY_ID: target.get(ATTR_ENTITY_ID)} == target
    action = _Action(generic if is_passed_on else target, async_targets(hass, target))
    calls.light_data = data or {}
    calls._actions.update(dict.fromkeys(action.entity_ids, action))
    if isinstance(effect := calls.light_data.get(ATTR_EFFECT), str) and any(
        effect in (state.attributes.get(ATTR_EFFECT_LIST) or ())
        for entity_id in action.entity_ids
        if (state := hass.states.get(entity_id))
    ):
        calls.offered_effects.add(effect)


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
