"""The base of every entity of a strip or a segment."""

from collections.abc import Iterable, Mapping
from typing import Any, override

from homeassistant.core import State, callback
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import EntityDescription

from ._core import async_current_scene
from ._sending import async_deliver
from .client import PixelbridgeConfigEntry
from .commands import Command
from .const import CHANNELS, TEXT
from .following import BridgeEntity
from .following import async_follow_lights as async_follow_lights
from .lookup import unique_id
from .models import LightInfo, LightState
from .parts import ATTR_SEGMENTS, restoring
from .registry import strip_identifier

# A device's page sorts by name, so related names begin alike. Entity ids do without that.
_OBJECT_IDS = {"palette": "palette", "speed": "speed", "intensity": "intensity"} | {
    "gain": "current gain",
    **{f"gain_{channel}": f"{channel} gain" for channel in CHANNELS},
}


class PixelbridgeEntity(BridgeEntity):
    """One aspect of a strip or of a segment."""

    _unrecorded_attributes = frozenset({ATTR_SEGMENTS, TEXT})
    part_keys: tuple[str, ...] = ()
    """The keys of a command that this entity sets, if each part of a strip has its own."""

    def __init__(
        self, entry: PixelbridgeConfigEntry, light: LightInfo, description: EntityDescription
    ) -> None:
        super().__init__(entry, light, description)
        self.light = light
        self._attr_unique_id = unique_id(entry, light.id, description.key)
        self._attr_device_info = DeviceInfo(identifiers={strip_identifier(entry, light.strip_id)})
        if light.is_strip:
            self._attr_translation_key = description.key
        else:
            self._attr_translation_key = f"segment_{description.key}"
            self._attr_translation_placeholders = {"segment": light.name}

    @property
    def light_state(self) -> LightState:
        return self.client.states[self.light.id]

    @property
    @override
    def available(self) -> bool:
        return self.client.available and self.light.id in self.client.states

    @property
    @override
    def suggested_object_id(self) -> str | None:
        if (words := _OBJECT_IDS.get(self.entity_description.key)) is None:
            return super().suggested_object_id
        return words if self.light.is_strip else f"{self.light.name} {words}"

    @property
    def has_parts(self) -> bool:
        """Tell whether this entity stands for several parts, of which the bridge tells."""
        segments = self.client.segments_of(self.light.id)
        return bool(self.part_keys and segments) and self.light.takes_parts

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        """A snapshot stores each part's value beside the mean. It is None while they agree."""
        if not self.has_parts:
            return {}
        parts = {
            part_id: self._own_keys(restoring(look))
            for part_id, look in self.light_state.parts.items()
        }
        first = next(iter(parts.values()), None)
        return {ATTR_SEGMENTS: parts if any(each != first for each in parts.values()) else None}

    def stored_parts(self, target: State) -> dict[str, Command]:
        """Return what a snapshot of this entity holds for the parts that the strip still has."""
        stored = target.attributes.get(ATTR_SEGMENTS)
        if not isinstance(stored, Mapping):
            return {}
        return {
            part.id: self._own_keys(stored[part.id])
            for part in self.client.parts_of(self.light)
            if isinstance(stored.get(part.id), Mapping)
        }

    def scene_command(self, target: State) -> Command:
        """Return the command that gives the entity this state, or raise ValueError or Invalid."""
        raise ValueError(target.state)

    @override
    async def async_added_to_hass(self) -> None:
        self.async_on_remove(self.client.async_add_listener(self.async_write_ha_state))
        self.async_on_remove(
            self.client.async_add_listener(self._follow_state, ("state", self.light.id))
        )

    async def async_send(self, command: Command, spared: Iterable[str] = ()) -> None:
        """Send a command. That of a strip reaches all its segments but those that are spared."""
        context = self._context
        if scene := async_current_scene(context):
            spared = await scene.async_settle(self)
            if self.light.id in spared:
                return
        parts: dict[str, Command] = {part_id: {} for part_id in spared if self.light.is_strip}
        await async_deliver(self.client, self.light, command, parts, context)

    @callback
    def _follow_state(self) -> None:
        # The logbook then names the user for all that a command changes, not only for its target.
        if cause := self.client.commands.cause(self.light.strip_id):
            self.async_set_context(cause)
        self.async_write_ha_state()

    def _own_keys(self, command: Command) -> Command:
        return {key: command[key] for key in self.part_keys if key in command}
