"""An effect's speed and intensity, and the chips' current gain."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import override

from homeassistant.components.number import NumberEntity, NumberEntityDescription, NumberMode
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import PixelbridgeConfigEntry
from .commands import Command
from .const import CHANNELS
from .entity import PixelbridgeEntity
from .following import async_follow_lights
from .models import GainRange, LightInfo, LightState

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class PixelbridgeNumberDescription(NumberEntityDescription):
    value_fn: Callable[[LightState], int | None]
    command_fn: Callable[[int], Command]
    part_keys: tuple[str, ...] = ()
    channel: str | None = None
    """The key of the one channel whose gain it sets."""


EFFECT_NUMBERS = (
    PixelbridgeNumberDescription(
        key="speed",
        part_keys=("speed",),
        native_min_value=0,
        native_max_value=255,
        value_fn=lambda state: state.speed,
        command_fn=lambda value: {"speed": value},
    ),
    PixelbridgeNumberDescription(
        key="intensity",
        part_keys=("intensity",),
        native_min_value=0,
        native_max_value=255,
        value_fn=lambda state: state.intensity,
        command_fn=lambda value: {"intensity": value},
    ),
)


def _gain_number(
    gain: GainRange, channel: str | None, *, in_parts: bool
) -> PixelbridgeNumberDescription:
    """Describe the gain of one channel, or without a channel that of all three."""
    index = list(CHANNELS).index(channel) if channel else 0
    return PixelbridgeNumberDescription(
        key=f"gain_{channel}" if channel else "gain",
        part_keys=("current_gain",) if in_parts else (),
        channel=channel and CHANNELS[channel],
        native_min_value=gain.minimum,
        native_max_value=gain.maximum,
        value_fn=lambda state: state.gain[index] if state.gain else None,
        command_fn=lambda value: {"current_gain": {CHANNELS[channel]: value} if channel else value},
    )


async def async_setup_entry(
    hass: HomeAssistant,
    entry: PixelbridgeConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    def entities_of(light: LightInfo) -> Iterator[PixelbridgeNumber]:
        for description in EFFECT_NUMBERS:
            yield PixelbridgeNumber(entry, light, description)
        if gain := light.own_gain:
            for channel in CHANNELS if gain.per_channel else [None]:
                description = _gain_number(gain, channel, in_parts=bool(light.segment_gain))
                yield PixelbridgeNumber(entry, light, description)

    await async_follow_lights(hass, entry, entities_of)


class PixelbridgeNumber(PixelbridgeEntity, NumberEntity):
    entity_description: PixelbridgeNumberDescription
    _attr_mode = NumberMode.SLIDER
    _attr_native_step = 1
    _attr_entity_category = EntityCategory.CONFIG

    def __init__(
        self,
        entry: PixelbridgeConfigEntry,
        light: LightInfo,
        description: PixelbridgeNumberDescription,
    ) -> None:
        super().__init__(entry, light, description)
        self.part_keys = description.part_keys
        self._attr_entity_registry_enabled_default = self.client.shows_settings_of(light)

    @property
    @override
    def native_value(self) -> int | None:
        return self.entity_description.value_fn(self.light_state)

    @override
    def scene_command(self, target: State) -> Command:
        if not self.native_min_value <= (value := float(target.state)) <= self.native_max_value:
            raise ValueError(target.state)
        return self.entity_description.command_fn(round(value))

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self.async_send(self.entity_description.command_fn(round(value)))

    @override
    def _own_keys(self, command: Command) -> Command:
        own, channel = super()._own_keys(command), self.entity_description.channel
        if channel and isinstance(gain := own.get("current_gain"), Mapping):
            return {"current_gain": {channel: gain[channel]}} if channel in gain else {}
        return own
