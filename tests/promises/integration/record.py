"""Runs among the released commit's tests, and notes what its integration had stored."""

import json
import os
from pathlib import Path

from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from tests.integration.test_config_flow import confirm_discovery

ENTRY_KEYS = ("entry_id", "version", "minor_version", "title", "unique_id", "data", "options")


async def test_record(hass, bridge):
    added = json.loads(os.environ["ADDED_TO_INFO"])
    bridge.info |= added | {"lights": bridge.info["lights"] + added.get("lights", [])}
    entry = await confirm_discovery(hass, bridge)
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    entities = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    stored = {
        "info": bridge.info,
        "entry": {key: entry.as_dict()[key] for key in ENTRY_KEYS},
        "devices": {device.id: sorted(device.identifiers) for device in devices},
        "entities": [(each.entity_id, each.unique_id, each.device_id) for each in entities],
    }
    Path("stored.json").write_text(json.dumps(stored))
