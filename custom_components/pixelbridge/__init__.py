"""Shows the LED strips of a Pixelbridge as lights."""

from functools import partial

from homeassistant.components import mqtt
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.hass_dict import HassKey

from ._leftovers import (
    async_delete_question,
    async_delete_twin_issue,
    async_known_strips,
    async_update_conflicts,
)
from ._target_picker import async_describe_targets
from .bus_issues import async_follow_bus_faults
from .client import BridgeClient, PixelbridgeConfigEntry
from .const import DOMAIN
from .frontend import async_register_card, async_remove_card
from .lookup import PLATFORMS
from .probe import async_forget
from .registry import async_delete_issue, async_update_devices, async_update_issue
from .scenes import _async_leave_scenes, async_follow_scenes
from .services import async_setup_services
from .websocket import async_register_websocket

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

_LOADED: HassKey[set[str]] = HassKey(f"{DOMAIN}_loaded")


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    async_setup_services(hass)
    await async_describe_targets(hass)
    async_register_websocket(hass)
    await async_register_card(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> bool:
    if not await mqtt.async_wait_for_mqtt_client(hass):
        raise ConfigEntryNotReady(translation_domain=DOMAIN, translation_key="no_mqtt")

    # The card leaves with the last entry, and `async_setup` does not run again for a new one.
    await async_register_card(hass)

    hass.data.setdefault(_LOADED, set()).add(entry.entry_id)
    entry.async_on_unload(partial(_async_leave, hass, entry))
    await async_follow_scenes(hass)

    # Nothing waits for the bridge: its entities come whenever it describes itself.
    known_strips = partial(async_known_strips, hass, entry)
    client = entry.runtime_data = BridgeClient(hass, entry.data, known_strips)
    for update in (async_update_conflicts, async_update_devices, async_update_issue):
        entry.async_on_unload(client.async_add_listener(partial(update, hass, entry), "info"))
    for delete in (async_delete_issue, async_delete_twin_issue):
        entry.async_on_unload(partial(delete, hass, entry))
    async_follow_bus_faults(hass, entry)
    entry.async_on_unload(client.async_stop)
    await client.async_start()
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> bool:
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> None:
    async_delete_question(hass, entry)
    await async_forget(hass, entry.data)
    if not hass.config_entries.async_entries(DOMAIN, include_ignore=False):
        await async_remove_card(hass)


@callback
def _async_leave(hass: HomeAssistant, entry: PixelbridgeConfigEntry) -> None:
    hass.data[_LOADED].discard(entry.entry_id)
    if not hass.data[_LOADED]:
        _async_leave_scenes(hass)
