"""A Home Assistant that ran the released integration keeps its entry, devices and entities."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.integration.actions import settle
from tests.integration.fake_bridge import light_info
from tests.support.released import RELEASES, released_tree

_GAIN = {"min": 0, "max": 15, "per_channel": True}
_WALL = {"part": "N0M68S99IC", "segment_gain": _GAIN, "transition_styles": ["fade", "wipe"]}
_SCREEN = {"width": 16, "height": 8, "length": 128, "effects": ["off", "text", "clock", "image"]}
# What each release's bridge can have beyond the usual lights, and some entities that come of it.
ADDED_TO_INFO = {
    "0.1.0": {},
    "0.2.0": {
        "command_keys": ["segments", "painted", "text", "image", "notify", "allow_realtime"],
        "supplies": [
            {"id": "main", "name": "Main", "max_current_ma": 900, "relay": True, "strips": ["wall"]}
        ],
        "lights": [
            light_info("wall", "Wall", current_gain=_GAIN, supply="main", **_WALL, **_SCREEN),
            light_info("wall_dot", "Dot", strip="wall", length=4, width=2, height=2, **_WALL),
            light_info("bar", "Bar", "SK6812-RGBW", white_kelvin=4000),
        ],
    },
}
SOME_ENTITIES = {
    "0.1.0": {"light.my_shelf", "sensor.my_shelf_estimated_power"},
    "0.2.0": {"text.my_wall_text", "binary_sensor.my_main_relay", "number.my_wall_dot_red_gain"},
}


@pytest.fixture(scope="module", params=RELEASES)
def version(request):
    return request.param


@pytest.fixture(scope="module")
def stored(version, tmp_path_factory):
    tree = shutil.copytree(released_tree(version), tmp_path_factory.mktemp("released") / "tree")
    recorder = shutil.copy(Path(__file__).with_name("record.py"), tree / "tests/integration")
    record = [sys.executable, "-m", "pytest", "-q", recorder]
    environment = os.environ | {"ADDED_TO_INFO": json.dumps(ADDED_TO_INFO[version])}
    subprocess.run(record, cwd=tree, env=environment, check=True)
    return json.loads((tree / "stored.json").read_text())


def restore(hass, stored):
    """Returns the entry, and each entity's device by entity id."""
    entry = MockConfigEntry(domain="pixelbridge", **stored["entry"])
    entry.add_to_hass(hass)
    devices = {
        old_id: dr.async_get(hass).async_get_or_create(
            config_entry_id=entry.entry_id, identifiers=set(map(tuple, identifiers))
        )
        for old_id, identifiers in stored["devices"].items()
    }
    owners = {}
    for entity_id, unique_id, device_id in stored["entities"]:
        domain, name = entity_id.split(".")
        entity = er.async_get(hass).async_get_or_create(
            domain,
            "pixelbridge",
            unique_id,
            config_entry=entry,
            device_id=devices[device_id].id,
            # Renamed by its user, so that an entity that is made anew cannot pass for it.
            suggested_object_id=f"my_{name}",
        )
        owners[entity.entity_id] = entity.device_id
    return entry, owners


async def test_a_released_entry_keeps_every_entity_on_its_device(version, stored, hass, bridge):
    entry, owners = restore(hass, stored)
    assert SOME_ENTITIES[version] <= owners.keys()

    await hass.config_entries.async_setup(entry.entry_id)
    await settle(hass)
    bridge.info = stored["info"]
    bridge.start()
    supply = {"current_ma": 90.5, "power_w": 0.5, "limited": False, "relay": True, "fault": None}
    bridge.publish("telemetry", {"strips": {}, "supplies": {"main": supply}})
    await settle(hass)

    assert entry.state is ConfigEntryState.LOADED
    entities = er.async_get(hass).entities
    working = {state.entity_id for state in hass.states.async_all() if state.state != "unavailable"}
    assert {each: entities[each].device_id for each in owners.keys() & working} == owners
