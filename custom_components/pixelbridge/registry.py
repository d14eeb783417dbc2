"""Keeps Home Assistant's devices and repair issues in step with a bridge's info."""

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import issue_registry as ir

from ._leftovers import async_may_remove
from .client import PixelbridgeConfigEntry
from .const import DOMAIN, PROTOCOL
from .models import LightInfo


def strip_identifier(entry: PixelbridgeConfigEntry, strip_id: str) -> tuple[str, str]:
    return DOMAIN, f"{entry.entry_id}/{strip_id}"


def supply_identifier(entry: PixelbridgeConfigEntry, supply_id: str) -> tuple[str, str]:
    # A supply may have the id of a strip, but no id has a colon.
    return DOMAIN, f"{entry.entry_id}/supply:{supply_id}"


@callback
def async_update_devices(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> None:
    if (info := entry.runtime_data.info) is None:
        return
    devices = dr.async_get(hass)
    bridge = devices.async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={(DOMAIN, entry.entry_id)},
        name=info.name,
        manufacturer="Pixelbridge",
        model="Bridge",
        hw_version=info.board,
        sw_version=info.version,
    )
    current = {bridge.id}
    for light in info.lights.values():
        if light.is_strip:
            strip = devices.async_get_or_create(
                config_entry_id=entry.entry_id,
                identifiers={strip_identifier(entry, light.id)},
                name=light.name,
                manufacturer=light.maker,
                model=light.part,
                model_id=light.ic,
                hw_version=f"{_size(light)}, {light.output}",
                sw_version=info.version,
                via_device_id=bridge.id,
            )
            current.add(strip.id)
    for supply in info.supplies.values():
        device = devices.async_get_or_create(
            config_entry_id=entry.entry_id,
            identifiers={supply_identifier(entry, supply.id)},
            name=supply.name,
            model="Power supply",
            via_device_id=bridge.id,
        )
        current.add(device.id)
    for device in dr.async_entries_for_config_entry(devices, entry.entry_id):
        if device.id not in current and async_may_remove(hass, entry):
            devices.async_remove_device(device.id)


@callback
def async_update_issue(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> None:
    if (version := entry.runtime_data.unknown_protocol) is None:
        async_delete_issue(hass, entry)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        _issue_id(entry),
        is_fixable=False,
        severity=ir.IssueSeverity.ERROR,
        translation_key="unknown_protocol",
        translation_placeholders={
            "name": entry.title,
            "found": str(version),
            "known": str(PROTOCOL),
        },
    )


@callback
def async_delete_issue(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> None:
    ir.async_delete_issue(hass, DOMAIN, _issue_id(entry))


def _size(strip: LightInfo) -> str:
    if strip.width:
        return f"{strip.width} \N{MULTIPLICATION SIGN} {strip.height}"
    return f"{strip.length} px"


def _issue_id(entry: PixelbridgeConfigEntry) -> str:
    return f"unknown_protocol_{entry.entry_id}"
