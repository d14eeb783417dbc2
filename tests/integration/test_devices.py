"""Devices and entities follow what the bridge says of itself."""

import pytest
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.helpers import device_registry as dr
from pytest_homeassistant_custom_component.common import async_capture_events
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from tests.integration.actions import add_entry, attributes_of, call, settle, state_of
from tests.integration.fake_bridge import FakeBridge, light_info

pytestmark = pytest.mark.usefixtures("entry")


def devices(hass, entry):
    found = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    return {device.name: device for device in found}


async def restart(hass, bridge):
    bridge.stop()
    bridge.start()
    await settle(hass)


async def test_one_device_for_the_bridge_and_one_for_each_strip(hass, entry, entity_registry):
    found = devices(hass, entry)
    assert set(found) == {"Loft", "Shelf", "Desk", "Porch"}
    loft, shelf = found["Loft"], found["Shelf"]
    assert (loft.sw_version, loft.hw_version) == ("0.1.0", "Raspberry Pi 4 Model B Rev 1.4")
    assert (shelf.manufacturer, shelf.model, shelf.via_device_id) == (
        "Brightek",
        "N0M68S99IC",
        loft.id,
    )
    assert shelf.hw_version == "8 px, spi"
    assert entity_registry.async_get("light.shelf_left").device_id == shelf.id


async def test_two_bridges_may_each_have_a_shelf(hass, broker, bridge):
    cellar = FakeBridge(broker, "cellar")
    cellar.start()
    await add_entry(hass, "cellar")
    await call(hass, "light.turn_on", "light.shelf_2")
    assert (bridge.commands, cellar.commands) == ([], [("shelf", {"state": "ON"})])
    assert (state_of(hass, "light.shelf"), state_of(hass, "light.shelf_2")) == ("off", "on")


async def test_strips_come_and_go(hass, bridge, entry, entity_registry):
    shelf, left = bridge.info["lights"][:2]
    bridge.info["lights"] = [shelf, left, light_info("attic", "Attic", "N0M68S40IC")]
    await restart(hass, bridge)
    assert set(devices(hass, entry)) == {"Loft", "Shelf", "Attic"}
    assert state_of(hass, "light.attic") == "off"
    known = [*entity_registry.entities, *hass.states.async_entity_ids()]
    assert not [each for each in known if "desk" in each or "shelf_right" in each]


@pytest.mark.parametrize(("segments", "enabled"), [(4, True), (5, False)])
async def test_only_few_segments_start_with_settings(
    hass, bridge, entity_registry, segments, enabled
):
    bridge.info["lights"] += [
        light_info(f"step_{index}", f"Step {index}", "N0M70S13IC", strip="porch", length=1)
        for index in range(segments)
    ]
    await restart(hass, bridge)
    for setting in ("number.porch_step_0_speed", "select.porch_step_0_palette"):
        assert entity_registry.async_get(setting).disabled is not enabled
    assert state_of(hass, "light.porch_step_0") == "off"
    assert state_of(hass, "number.porch_speed") == "128"


async def test_a_changed_strip_keeps_its_entity_ids(hass, bridge, entry):
    bridge.lights["shelf"].update(
        name="Books {0}",
        current_gain={"min": 0, "max": 31, "per_channel": True},
        sleep_mode=False,
        palettes=["default", "mine"],
    )
    bridge.lights["shelf_left"]["name"] = "{West}"
    bridge.states.clear()
    await restart(hass, bridge)
    assert "Books {0}" in devices(hass, entry)
    assert attributes_of(hass, "number.shelf_left_speed", "friendly_name") == (
        "Books {0} Speed: {West}",
    )
    assert attributes_of(hass, "number.shelf_red_gain", "max") == (31,)
    assert attributes_of(hass, "select.shelf_palette", "options") == (["default", "mine"],)
    assert hass.states.get("switch.shelf_sleep") is None
    await call(hass, "light.turn_on", "light.shelf")
    assert state_of(hass, "light.shelf") == "on"


async def test_a_segment_moves_to_another_strip(hass, bridge, entry, entity_registry):
    bridge.lights["shelf_left"]["strip"] = "desk"
    await restart(hass, bridge)
    assert (
        entity_registry.async_get("light.shelf_left").device_id == devices(hass, entry)["Desk"].id
    )
    assert state_of(hass, "light.shelf_left") == "off"


async def test_an_update_of_the_bridge_disturbs_no_entity(hass, bridge, entry):
    changes = async_capture_events(hass, EVENT_STATE_CHANGED)
    bridge.info["versions"]["pixelbridge"] = "0.2.0"
    bridge.start()
    await settle(hass)
    assert devices(hass, entry)["Loft"].sw_version == "0.2.0"
    assert changes == []


async def test_an_unknown_protocol_is_a_repair_issue(hass, bridge, entry, issue_registry):
    bridge.publish("info", {"protocol": 2}, retain=True)
    await settle(hass)
    (issue,) = issue_registry.issues.values()
    assert issue.translation_placeholders == {"name": "Loft", "found": "2", "known": "1"}
    assert state_of(hass, "light.shelf") == "unavailable"

    await restart(hass, bridge)
    assert not issue_registry.issues
    assert state_of(hass, "light.shelf") == "off"

    bridge.info["protocol"] = 2
    await hass.config_entries.async_reload(entry.entry_id)
    await settle(hass)
    assert len(issue_registry.issues) == 1
    await hass.config_entries.async_unload(entry.entry_id)
    assert not issue_registry.issues


async def test_diagnostics(hass, hass_client, entry):
    report = await get_diagnostics_for_config_entry(hass, hass_client, entry)
    assert report["address"] == {"base_topic": "pixelbridge", "bridge_id": "loft"}
    assert report["available"]
    assert report["info"]["lights"]["desk"]["part"] == "N0M68S72IC"
    assert report["states"]["shelf"]["gain"] == [15, 15, 15]
    assert report["telemetry"]["shelf"]["current_ma"] == 812.4
