"""The bases of the entities that show a strip's or a supply's telemetry."""

from abc import abstractmethod
from typing import override

from homeassistant.core import callback
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import EntityDescription

from .client import PixelbridgeConfigEntry, Subject
from .const import LOGGER
from .entity import PixelbridgeEntity
from .following import BridgeEntity
from .models import SupplyInfo, SupplyTelemetry, Telemetry
from .registry import supply_identifier

THROTTLE_SECONDS = 10


class _Readout(BridgeEntity):
    """Shows figures that strips and supplies both have."""

    _throttle_seconds: float = THROTTLE_SECONDS

    @property
    @abstractmethod
    def telemetry(self) -> Telemetry | SupplyTelemetry: ...


class TelemetryEntity(PixelbridgeEntity, _Readout):
    @property
    @override
    def telemetry(self) -> Telemetry:
        return self.client.telemetry[self.light.id]

    @property
    @override
    def available(self) -> bool:
        return self.client.available and self.light.id in self.client.telemetry

    @override
    async def async_added_to_hass(self) -> None:
        _async_follow(self, ("telemetry", self.light.id), self._throttle_seconds)


class SupplyEntity(_Readout, BridgeEntity):
    def __init__(
        self, entry: PixelbridgeConfigEntry, supply: SupplyInfo, description: EntityDescription
    ) -> None:
        super().__init__(entry, supply, description)
        identifier = supply_identifier(entry, supply.id)
        self._attr_unique_id = f"{identifier[1]}/{description.key}"
        self._attr_device_info = DeviceInfo(identifiers={identifier})
        self._attr_translation_key = description.key

    @property
    @override
    def telemetry(self) -> SupplyTelemetry:
        return self.client.supply_telemetry[self.owner.id]

    @property
    @override
    def available(self) -> bool:
        return self.client.available and self.owner.id in self.client.supply_telemetry

    @override
    async def async_added_to_hass(self) -> None:
        _async_follow(self, ("supply", self.owner.id), self._throttle_seconds)


@callback
def _async_follow(entity: BridgeEntity, subject: Subject, seconds: float) -> None:
    """Show a change at once, and of those that follow within the seconds only the last."""
    write = entity.async_write_ha_state
    throttle = Debouncer(entity.hass, LOGGER, cooldown=seconds, immediate=True, function=write)

    @callback
    def follow_telemetry() -> None:
        if entity.available:
            throttle.async_schedule_call()

    entity.async_on_remove(throttle.async_shutdown)
    entity.async_on_remove(entity.client.async_add_listener(write))
    entity.async_on_remove(entity.client.async_add_listener(follow_telemetry, subject))
