"""Decides whether what a bridge no longer describes may go, and tells the user why it stays."""

from collections.abc import Iterable

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import issue_registry as ir

from ._claims import Standing
from ._markdown import verbatim
from .client import PixelbridgeConfigEntry
from .const import CONF_BRIDGE_ID, DOMAIN
from .models import BridgeInfo


@callback
def async_known_strips(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> list[str]:
    """Return the ids of the strips that have a device, oldest first."""
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    devices.sort(key=lambda device: device.created_at)
    owners = (name.partition("/")[2] for device in devices for _, name in device.identifiers)
    # The bridge's own identifier names no owner, and a supply's has a colon.
    return [owner for owner in owners if owner and ":" not in owner]


@callback
def async_may_remove(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> bool:
    return entry.runtime_data.claims.standing is Standing.SURE and not _has_asked(hass, entry)


@callback
def async_update_conflicts(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> None:
    claims = entry.runtime_data.claims
    if (info := claims.info) is None:
        return
    about = {"name": entry.title, "id": entry.data[CONF_BRIDGE_ID]}
    if claims.rivals:
        ir.async_create_issue(
            hass,
            DOMAIN,
            _twin_issue(entry),
            is_fixable=False,
            severity=ir.IssueSeverity.ERROR,
            translation_key="duplicate_id",
            translation_placeholders=about
            | {"own": _strips_of([info]), "others": _strips_of(claims.rivals)},
        )
    else:
        async_delete_twin_issue(hass, entry)

    if not (missing := _missing_lights(hass, entry, info)):
        async_delete_question(hass, entry)
    elif claims.standing is Standing.DOUBTED or _has_asked(hass, entry):
        # It outlasts a restart, after which nothing else would recall the doubt.
        ir.async_create_issue(
            hass,
            DOMAIN,
            _question(entry),
            is_fixable=True,
            is_persistent=True,
            data={"entry_id": entry.entry_id},
            severity=ir.IssueSeverity.WARNING,
            translation_key="missing_lights",
            translation_placeholders=about | {"own": _strips_of([info]), "missing": _list(missing)},
        )


@callback
def async_delete_twin_issue(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> None:
    ir.async_delete_issue(hass, DOMAIN, _twin_issue(entry))


@callback
def async_delete_question(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> None:
    ir.async_delete_issue(hass, DOMAIN, _question(entry))


def _missing_lights(
    hass: HomeAssistant, entry: PixelbridgeConfigEntry, info: BridgeInfo
) -> list[str]:
    return [
        entity.entity_id
        for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
        if entity.domain == Platform.LIGHT and entity.unique_id.split("/")[1] not in info.lights
    ]


def _has_asked(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> bool:
    return ir.async_get(hass).async_get_issue(DOMAIN, _question(entry)) is not None


def _strips_of(infos: Iterable[BridgeInfo]) -> str:
    return _list(light.name for info in infos for light in info.lights.values() if light.is_strip)


def _list(names: Iterable[str]) -> str:
    return ", ".join(map(verbatim, names))


def _twin_issue(entry: PixelbridgeConfigEntry) -> str:
    return f"duplicate_id_{entry.entry_id}"


def _question(entry: PixelbridgeConfigEntry) -> str:
    return f"missing_lights_{entry.entry_id}"
