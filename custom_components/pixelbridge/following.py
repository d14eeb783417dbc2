"""How a platform follows the bridge's list of lights and supplies."""

import asyncio
from collections.abc import Callable, Iterable

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_platform
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity import Entity, EntityDescription

from ._leftovers import async_may_remove
from .client import PixelbridgeConfigEntry
from .models import LightInfo, SupplyInfo

type Owner = LightInfo | SupplyInfo


class BridgeEntity(Entity):
    """It is made anew whenever the bridge describes its owner differently."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(
        self, entry: PixelbridgeConfigEntry, owner: Owner, description: EntityDescription
    ) -> None:
        self.entity_description = description
        self.entry = entry
        self.client = entry.runtime_data
        self.owner = owner


async def async_follow_lights(
    hass: HomeAssistant,
    entry: PixelbridgeConfigEntry,
    entities_of: Callable[[LightInfo], Iterable[BridgeEntity]],
    entities_of_supply: Callable[[SupplyInfo], Iterable[BridgeEntity]] = lambda supply: (),
) -> None:
    """Give each light its entities on the current platform, now and whenever the lights change."""
    client = entry.runtime_data
    platform = entity_platform.async_get_current_platform()
    registry = er.async_get(hass)
    one_at_a_time = asyncio.Lock()
    shown: set[Owner] = set()

    async def update() -> None:
        nonlocal shown
        async with one_at_a_time:
            if client.info is None:
                return
            lights, supplies = client.lights.values(), client.supplies.values()
            before, shown = shown, {*lights, *supplies}
            for entity in list(platform.entities.values()):
                assert isinstance(entity, BridgeEntity)
                if entity.owner not in shown:
                    await platform.async_remove_entity(entity.entity_id)
            groups = (*map(entities_of, lights), *map(entities_of_supply, supplies))
            wanted = {each.unique_id: each for group in groups for each in group}
            for known in er.async_entries_for_config_entry(registry, entry.entry_id):
                is_left_over = known.domain == platform.domain and known.unique_id not in wanted
                if is_left_over and async_may_remove(hass, entry):
                    registry.async_remove(known.entity_id)
            await platform.async_add_entities(
                [each for each in wanted.values() if each.owner not in before]
            )

    @callback
    def schedule_update() -> None:
        entry.async_create_task(hass, update())

    entry.async_on_unload(client.async_add_listener(schedule_update, "info"))
    await update()
