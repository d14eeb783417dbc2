"""A gain for each segment, the white die, and transition styles."""

import pytest
from homeassistant.setup import async_setup_component

from tests.integration.actions import attributes_of, call, settle, state_of


@pytest.fixture
def bridge(bridge):
    bridge.info["command_keys"] = ["segments", "painted"]
    for light_id in ("shelf", "shelf_left", "shelf_right"):
        bridge.lights[light_id]["segment_gain"] = bridge.lights["shelf"]["current_gain"]
    bridge.lights["porch"].update(white_kelvin=4000, transition_styles=["fade", "wipe"])
    return bridge


@pytest.fixture(autouse=True)
async def scenes(hass, entry):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()


async def test_a_segment_has_a_gain_of_its_own(hass, bridge):
    await call(hass, "number.set_value", "number.shelf_left_red_gain", value=3)
    await call(hass, "pixelbridge.set_current_gain", "light.shelf_right", blue=4)
    assert bridge.commands == [
        ("shelf_left", {"current_gain": {"r": 3}}),
        ("shelf_right", {"current_gain": {"b": 4}}),
    ]
    assert hass.states.get("number.shelf_left_red_gain").name == "Shelf Red gain: Left"


async def test_a_scene_gives_each_channel_from_the_segment_or_else_the_strip(hass, bridge):
    gains = {"left_red": "1", "red": "7", "green": "8", "left_blue": "2"}
    entities = {f"number.shelf_{name}_gain": value for name, value in gains.items()}
    await call(hass, "scene.apply", entities=entities | {"light.shelf_right": "on"})
    whole = {"current_gain": {"r": 7, "g": 8}}
    segments = {
        "shelf_left": {"current_gain": {"r": 1, "g": 8, "b": 2}},
        "shelf_right": whole | {"state": "ON"},
    }
    assert bridge.commands == [("shelf", whole | {"segments": segments})]


async def test_a_snapshot_of_one_channel_holds_only_that_of_each_part(hass, bridge):
    left = bridge.states["shelf_left"] | {"current_gain": {"r": 3, "g": 15, "b": 9}}
    bridge.change(
        "shelf", segments={"shelf_left": left, "shelf_right": bridge.states["shelf_right"]}
    )
    await settle(hass)
    assert attributes_of(hass, "number.shelf_green_gain", "segments") == (None,)
    assert attributes_of(hass, "number.shelf_red_gain", "segments") == (
        {"shelf_left": {"current_gain": {"r": 3}}, "shelf_right": {"current_gain": {"r": 15}}},
    )


async def test_only_an_rgbw_colour_sets_the_white_die(hass, bridge):
    await call(hass, "light.turn_on", "light.porch", rgbw_color=[1, 2, 3, 200])
    assert attributes_of(hass, "light.porch", "color_mode", "rgbw_color") == (
        "rgbw",
        (1, 2, 3, 200),
    )
    await call(hass, "light.turn_on", "light.porch", hs_color=[0, 50])
    assert attributes_of(hass, "light.porch", "color_mode", "rgbw_color") == ("rgb", None)
    assert [command["color"] for _, command in bridge.commands] == [
        {"r": 1, "g": 2, "b": 3, "w": 200},
        {"r": 255, "g": 128, "b": 128},
    ]
    assert "rgbw" not in attributes_of(hass, "light.desk", "supported_color_modes")[0]


async def test_the_white_die_blinks_as_white(hass, bridge):
    await call(hass, "light.turn_on", "light.porch", rgbw_color=[0, 0, 0, 255], flash="short")
    assert bridge.commands[0][1]["flash_color"] == {"r": 255, "g": 255, "b": 255}


async def test_a_transition_style_can_be_chosen(hass, bridge):
    bridge.change("porch", transition_style="fade")
    await settle(hass)
    assert state_of(hass, "select.porch_transition_style") == "fade"
    assert hass.states.get("select.desk_transition_style") is None
    await call(hass, "select.select_option", "select.porch_transition_style", option="wipe")
    assert bridge.commands == [("porch", {"transition_style": "wipe"})]
