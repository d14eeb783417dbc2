"""Which of our lights an action reaches. Core resolves the target, and we open light groups."""

from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID, CONF_EXCLUDE, Platform
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.helpers.target import (
    SelectedEntities,
    TargetSelection,
    async_extract_referenced_entity_ids,
)

from ._core import _members
from .const import DOMAIN
from .entity import PixelbridgeEntity


class Targets:
    def __init__(self, call: ServiceCall) -> None:
        self._hass = call.hass
        self.lights = _our_lights(call.hass)
        """All of our lights, by entity id, whether the action reaches them or not."""
        self._named = _entity_ids(call.data)
        self._data = dict(call.data)
        if exclude := self._data.pop(CONF_EXCLUDE, None):
            members, _ = self._open_groups(_select(self._hass, exclude))
            self._data[CONF_EXCLUDE] = {
                **exclude,
                ATTR_ENTITY_ID: [*_entity_ids(exclude), *members],
            }
        selected = _select(self._hass, self._data)
        members, groups = self._open_groups(selected)
        if members:
            self._data[ATTR_ENTITY_ID] = sorted((selected.referenced | members) - groups)
        self.call = ServiceCall(call.hass, call.domain, call.service, self._data, call.context)
        """The call, with our lights in the place of their groups."""

    def is_named(self, entity: PixelbridgeEntity) -> bool:
        return entity.entity_id in self._named

    def is_device_named(self, entity: PixelbridgeEntity) -> bool:
        device = entity.device_entry
        return device is not None and device.id in self._data.get(ATTR_DEVICE_ID, ())

    def _open_groups(self, selected: SelectedEntities) -> tuple[set[str], set[str]]:
        """Return our lights in the selected light groups, however deep, and those groups."""
        members: set[str] = set()
        groups: set[str] = set()
        waiting = selected.referenced | selected.indirectly_referenced
        while waiting := waiting - groups - self.lights.keys():
            entity_id = waiting.pop()
            if listed := _listed_in(self._hass, entity_id):
                groups.add(entity_id)
                waiting |= _without_excluded(self._hass, self._data, listed)
                members |= waiting & self.lights.keys()
        return members, groups


def segments_of(strip: PixelbridgeEntity) -> list[PixelbridgeEntity]:
    return [
        each
        for each in _our_lights(strip.hass).values()
        if each.client is strip.client and each.light.strip == strip.light.id
    ]


def left_out(strip: PixelbridgeEntity, target: Mapping[str, Any]) -> list[PixelbridgeEntity]:
    """Return a strip's segments that the target excludes, or that lie outside its areas."""
    segments, selected = segments_of(strip), _select(strip.hass, target)
    kept = _without_excluded(strip.hass, target, (each.entity_id for each in segments))
    areas = selected.referenced_areas
    if strip.entity_id not in selected.referenced and _area_of(strip) in areas:
        reached = selected.referenced | selected.indirectly_referenced
        elsewhere = (each for each in segments if _area_of(each) not in {None, *areas})
        kept -= {each.entity_id for each in elsewhere} - reached
    return [each for each in segments if each.entity_id not in kept]


def _select(hass: HomeAssistant, target: Mapping[str, Any]) -> SelectedEntities:
    return async_extract_referenced_entity_ids(hass, TargetSelection(dict(target)))


def _without_excluded(
    hass: HomeAssistant, target: Mapping[str, Any], entity_ids: Iterable[str]
) -> set[str]:
    narrowed = {ATTR_ENTITY_ID: list(entity_ids), CONF_EXCLUDE: target.get(CONF_EXCLUDE)}
    return _select(hass, narrowed).referenced


def _entity_ids(target: Mapping[str, Any]) -> list[str]:
    """Core has made it a list, unless it is `all` or `none`."""
    given = target.get(ATTR_ENTITY_ID)
    return given if isinstance(given, list) else []


def _our_lights(hass: HomeAssistant) -> dict[str, PixelbridgeEntity]:
    return {
        entity_id: entity
        for platform in async_get_platforms(hass, DOMAIN)
        if platform.domain == Platform.LIGHT
        for entity_id, entity in platform.entities.items()
        if isinstance(entity, PixelbridgeEntity)
    }


def _listed_in(hass: HomeAssistant, entity_id: str) -> list[str]:
    """A light group forwards only the actions of `light`, and core's helpers do not open it."""
    return _members(hass, entity_id) if entity_id.startswith(f"{Platform.LIGHT}.") else []


def _area_of(entity: PixelbridgeEntity) -> str | None:
    """An entity's own copy of its device does not follow a move."""
    entry = er.async_get(entity.hass).entities[entity.entity_id]
    return er.async_get_effective_area_id(entity.hass, entry)
