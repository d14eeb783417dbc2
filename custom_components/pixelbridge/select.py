"""The palette that a light's effects take their colours from, and how a strip's fades go."""

from collections.abc import Iterator
from typing import override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import PixelbridgeConfigEntry
from .commands import Command
from .entity import PixelbridgeEntity
from .following import async_follow_lights
from .models import LightInfo

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: PixelbridgeConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    def entities_of(light: LightInfo) -> Iterator[PixelbridgeEntity]:
        yield PaletteSelect(entry, light)
        if light.is_strip and light.transition_styles:
            yield TransitionStyleSelect(entry, light)

    await async_follow_lights(hass, entry, entities_of)


class _Choice(PixelbridgeEntity, SelectEntity):
    """The key of its description is also that of its command."""

    _attr_entity_category = EntityCategory.CONFIG

    @override
    def scene_command(self, target: State) -> Command:
        if target.state not in self.options:
            raise ValueError(target.state)
        return {self.entity_description.key: target.state}

    @override
    async def async_select_option(self, option: str) -> None:
        await self.async_send({self.entity_description.key: option})


class PaletteSelect(_Choice, SelectEntity):
    part_keys = ("palette",)

    def __init__(self, entry: PixelbridgeConfigEntry, light: LightInfo) -> None:
        options = list(light.palettes)
        super().__init__(entry, light, SelectEntityDescription(key="palette", options=options))
        self._attr_entity_registry_enabled_default = self.client.shows_settings_of(light)

    @property
    @override
    def current_option(self) -> str:
        return self.light_state.palette


class TransitionStyleSelect(_Choice, SelectEntity):
    part_keys = ("transition_style",)

    def __init__(self, entry: PixelbridgeConfigEntry, light: LightInfo) -> None:
        options = list(light.transition_styles)
        super().__init__(
            entry, light, SelectEntityDescription(key="transition_style", options=options)
        )

    @property
    @override
    def current_option(self) -> str | None:
        return self.light_state.transition_style
