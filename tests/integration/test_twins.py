"""A second bridge with the same id, at the same time or in the first one's place."""

import json

import pytest
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component

from tests.integration.actions import call, pass_time, settle, state_of
from tests.integration.fake_bridge import FakeBridge, light_info

GARAGE = light_info("garage", "![Garage](x)", "WS2812B")


class Clone(FakeBridge):
    """It is the quicker one, and refuses commands for the lights that it lacks."""

    def __init__(self, broker, *lights):
        super().__init__(broker)
        self.info |= {"instance": "c10e", "lights": list(lights)}
        broker.bridges.reverse()

    def receive(self, topic, payload):
        if topic.endswith("/set") and topic.removesuffix("/set") not in self.lights:
            if self.alive:
                request_id = json.loads(payload)["request_id"]
                self.publish("reply", {"request_id": request_id, "error": "No such light."})
        else:
            super().receive(topic, payload)


@pytest.fixture
def everything(entry, entity_registry, device_registry):
    return lambda: ({*entity_registry.entities}, {each.id for each in device_registry.devices})


@pytest.fixture
def issues(issue_registry):
    return lambda: {each.translation_key: each for each in issue_registry.issues.values()}


async def roll_call(hass):
    await settle(hass)
    await pass_time(hass, 4)


async def reload(hass, entry):
    await hass.config_entries.async_reload(entry.entry_id)
    await roll_call(hass)


async def fix(hass, issue):
    assert await async_setup_component(hass, "repairs", {})
    flows = repairs_flow_manager(hass)
    result = await flows.async_init("pixelbridge", context={"issue_id": issue.issue_id})
    if result["type"] == "form":
        result = await flows.async_configure(result["flow_id"], {})
    await settle(hass)
    return result.get("reason")


@pytest.mark.parametrize("shared", [[], [light_info("shelf", "Shelf", "WS2812B")]])
async def test_a_twin_changes_nothing(
    hass, broker, bridge, entry, everything, issues, shared, caplog
):
    before = everything()
    await roll_call(hass)
    clone = Clone(broker, GARAGE, *shared)
    clone.start()
    await roll_call(hass)
    assert everything() == before
    assert (
        issues()["duplicate_id"].translation_placeholders["others"].startswith("` ![Garage](x) `")
    )
    await call(hass, "light.turn_on", "light.desk")
    assert state_of(hass, "light.desk") == "on"
    assert "malformed" not in caplog.text

    clone.stop()
    bridge.start()
    await roll_call(hass)
    assert (everything(), issues()) == (before, {})


async def test_a_command_that_both_refuse_fails(hass, broker, bridge, entry):
    Clone(broker, GARAGE).start()
    await roll_call(hass)
    bridge.refusal = "Too hot."
    with pytest.raises(ServiceValidationError):
        await call(hass, "light.turn_on", "light.desk")


async def test_a_twin_whose_info_was_stored_last_is_not_believed(
    hass, broker, entry, everything, issues
):
    before = everything()
    await hass.config_entries.async_unload(entry.entry_id)
    Clone(broker, GARAGE).start()
    await reload(hass, entry)
    assert (everything(), set(issues())) == (before, {"duplicate_id"})
    assert state_of(hass, "light.desk") == "off"


async def test_a_twin_that_outlives_the_bridge_removes_nothing_unasked(
    hass, broker, bridge, entry, everything, issues
):
    entities, _ = everything()
    clone = Clone(broker, bridge.lights["desk"])
    clone.start()
    await roll_call(hass)
    bridge.stop()
    clone.start()
    await roll_call(hass)
    assert set(issues()) == {"missing_lights"}

    await reload(hass, entry)
    assert everything()[0] == entities
    assert state_of(hass, "light.shelf") == "unavailable"

    assert await fix(hass, issues()["missing_lights"]) is None
    assert everything()[0] == {each for each in entities if "desk" in each}
    assert not issues()


async def test_the_bridge_wins_back_its_place_from_a_stranger(hass, broker, bridge, entry, issues):
    bridge.stop()
    clone = Clone(broker, GARAGE, *(light_info(each, each, "WS2812B") for each in "abc"))
    clone.start()
    await settle(hass)
    assert state_of(hass, "light.desk") == "unavailable"

    bridge.start()
    await roll_call(hass)
    assert state_of(hass, "light.desk") == "off"
    assert await fix(hass, issues()["missing_lights"]) == "two_bridges"
    clone.stop()
    await settle(hass)
    assert await fix(hass, issues()["missing_lights"]) == "no_bridge"

    await hass.config_entries.async_unload(entry.entry_id)
    bridge.start()
    await hass.config_entries.async_remove(entry.entry_id)
    assert not issues()


@pytest.mark.parametrize("meanwhile", ["a power cut", "Home Assistant was away"])
async def test_a_strip_that_went_unseen_goes_once_no_twin_has_answered(
    hass, bridge, entry, entity_registry, issues, meanwhile
):
    if meanwhile != "a power cut":
        await hass.config_entries.async_unload(entry.entry_id)
    bridge.info |= {"instance": "next", "lights": bridge.info["lights"][:-1]}
    bridge.start()
    if meanwhile != "a power cut":
        await hass.config_entries.async_setup(entry.entry_id)
    await settle(hass)
    assert entity_registry.async_get("light.porch")
    await roll_call(hass)
    assert not entity_registry.async_get("light.porch")
    assert (state_of(hass, "light.desk"), issues()) == ("off", {})
