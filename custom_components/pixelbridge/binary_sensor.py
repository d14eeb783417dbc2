"""Whether something fails, a limiter is at work, a relay is closed, or a stream is there."""

from collections.abc import Iterator
from typing import override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .client import PixelbridgeConfigEntry
from .entity import PixelbridgeEntity
from .following import async_follow_lights
from .models import LightInfo, SupplyInfo
from .telemetry_entity import SupplyEntity, TelemetryEntity, _Readout

PARALLEL_UPDATES = 0

PROBLEM = BinarySensorEntityDescription(
    key="problem",
    device_class=BinarySensorDeviceClass.PROBLEM,
    entity_category=EntityCategory.DIAGNOSTIC,
)
LIMITER = BinarySensorEntityDescription(key="limiter", entity_category=EntityCategory.DIAGNOSTIC)
STREAMING = BinarySensorEntityDescription(
    key="streaming", device_class=BinarySensorDeviceClass.RUNNING
)
RECEIVING = BinarySensorEntityDescription(key="receiving")
RELAY = BinarySensorEntityDescription(key="relay", device_class=BinarySensorDeviceClass.POWER)
RELAY_PROBLEM = BinarySensorEntityDescription(
    key="relay_problem",
    device_class=BinarySensorDeviceClass.PROBLEM,
    entity_category=EntityCategory.DIAGNOSTIC,
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: PixelbridgeConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    def entities_of(light: LightInfo) -> Iterator[PixelbridgeEntity]:
        if not light.is_strip:
            return
        yield ProblemSensor(entry, light, PROBLEM)
        if light.has_limiter:
            yield LimiterSensor(entry, light, LIMITER)
        if light.realtime is not None:
            yield StreamingSensor(entry, light, STREAMING)
        if light.can_refuse_streams:
            yield ReceivingSensor(entry, light, RECEIVING)

    def entities_of_supply(supply: SupplyInfo) -> Iterator[SupplyEntity]:
        if supply.max_current_ma is not None:
            yield SupplyLimiterSensor(entry, supply, LIMITER)
        if supply.relay:
            yield RelaySensor(entry, supply, RELAY)
            yield RelayProblemSensor(entry, supply, RELAY_PROBLEM)

    await async_follow_lights(hass, entry, entities_of, entities_of_supply)


class _Fault(_Readout, BinarySensorEntity):
    _throttle_seconds = 0

    @property
    @override
    def is_on(self) -> bool:
        return self.telemetry.fault is not None

    @property
    @override
    def extra_state_attributes(self) -> dict[str, str | None]:
        return {"fault": self.telemetry.fault}


class _Limiting(_Readout, BinarySensorEntity):
    @property
    @override
    def is_on(self) -> bool:
        return self.telemetry.limited


class ProblemSensor(_Fault, TelemetryEntity, BinarySensorEntity):
    """Writes to a strip fail."""


class LimiterSensor(_Limiting, TelemetryEntity, BinarySensorEntity):
    """A budget dims a strip."""


class StreamingSensor(PixelbridgeEntity, BinarySensorEntity):
    @property
    @override
    def is_on(self) -> bool:
        return self.light_state.streaming


class ReceivingSensor(PixelbridgeEntity, BinarySensorEntity):
    @property
    @override
    def is_on(self) -> bool:
        return self.light_state.receiving


class SupplyLimiterSensor(_Limiting, SupplyEntity, BinarySensorEntity):
    """A budget dims one of a supply's strips."""


class RelaySensor(SupplyEntity, BinarySensorEntity):
    _throttle_seconds = 0

    @property
    @override
    def is_on(self) -> bool | None:
        return self.telemetry.relay


class RelayProblemSensor(_Fault, SupplyEntity, BinarySensorEntity):
    """A relay's pin cannot be set."""
