import probatio
import pytest
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError, Unauthorized

from tests.integration.actions import attributes_of, call

pytestmark = pytest.mark.usefixtures("entry")
RED = {"r": 255, "g": 0, "b": 0}

ACCEPTED = [
    ("set_current_gain", "shelf", {"gain": 0}, {"current_gain": {"r": 0, "g": 0, "b": 0}}),
    ("set_current_gain", "shelf", {"red": "12", "blue": 6}, {"current_gain": {"r": 12, "b": 6}}),
    ("set_current_gain", "desk", {"gain": 20}, {"current_gain": {"r": 20, "g": 20, "b": 20}}),
    (
        "set_current_gain",
        "desk",
        {"red": 2, "green": 2, "blue": 2},
        {"current_gain": {"r": 2, "g": 2, "b": 2}},
    ),
    ("set_sleep_mode", "shelf", {"sleep_mode": "on"}, {"sleep_mode": True}),
    (
        "set_pixels",
        "shelf_left",
        {"pixels": [[255, 0, 0]] * 4, "brightness": 9, "transition": 2},
        {"state": "ON", "pixels": [[255, 0, 0]] * 4, "brightness": 9, "transition": 2},
    ),
    (
        "set_effect",
        "porch",
        {"effect": "fire", "palette": "lava", "speed": 1, "rgb_color": [255, 0, 0]},
        {"state": "ON", "effect": "fire", "palette": "lava", "speed": 1, "color": RED},
    ),
    ("set_effect", "porch", {"palette": "Ocean"}, {"palette": "ocean"}),
    ("set_effect", "porch", {"intensity": 40}, {"intensity": 40}),
    ("set_effect", "porch", {"effect": "off"}, {"effect": "off"}),
    ("flash", "porch", {}, {"flash": 3}),
    ("flash", "porch", {"duration": 5, "rgb_color": [255, 0, 0]}, {"flash": 5, "flash_color": RED}),
]
IMPOSSIBLE = [
    (
        "set_current_gain",
        "porch",
        {"gain": 1},
        "Porch has no current gain: an N0M70S13IC on the spi",
    ),
    ("set_current_gain", "shelf", {"gain": 16}, "Shelf takes a gain from 0 to 15, not 16"),
    ("set_current_gain", "shelf", {"red": 3, "green": -1}, "from 0 to 15, not -1"),
    ("set_current_gain", "shelf", {}, "Give either gain, or"),
    ("set_current_gain", "shelf", {"gain": 1, "red": 1}, "Give either gain, or"),
    ("set_current_gain", "desk", {"red": 1}, "one gain for all three channels"),
    ("set_current_gain", "desk", {"red": 1, "green": 1, "blue": 2}, "one gain for all three"),
    ("set_current_gain", "shelf_left", {"gain": 1}, "Left is a segment.* Target Shelf"),
    ("set_sleep_mode", "shelf_left", {"sleep_mode": True}, "Left is a segment"),
    ("set_sleep_mode", "desk", {"sleep_mode": True}, "Desk cannot sleep: an N0M68S72IC"),
    ("set_pixels", "shelf_left", {"pixels": [[0, 0, 0]] * 5}, "Left has 4 pixels, but 5 were"),
]


async def test_each_action_is_one_command(hass, bridge):
    for action, light_id, data, _ in ACCEPTED:
        await call(hass, f"pixelbridge.{action}", f"light.{light_id}", **data)
    assert bridge.commands == [(light_id, command) for _, light_id, _, command in ACCEPTED]
    assert attributes_of(hass, "light.shelf", "current_gain") == ([12, 0, 6],)


async def test_what_a_light_cannot_do_is_explained_and_never_sent(hass, bridge):
    for action, light_id, data, reason in IMPOSSIBLE:
        with pytest.raises(ServiceValidationError, match=reason):
            await call(hass, f"pixelbridge.{action}", f"light.{light_id}", **data)
    for pixels in ([[256, 0, 0]], [[1, 2]], [255, 0, 0], "red"):
        with pytest.raises(probatio.Invalid):
            await call(hass, "pixelbridge.set_pixels", "light.desk", pixels=pixels)
    for gain in (8.7, True, "high", "nan"):
        with pytest.raises(probatio.Invalid, match="whole number"):
            await call(hass, "pixelbridge.set_current_gain", "light.shelf", gain=gain)
    assert bridge.commands == []


async def test_a_device_as_the_target_means_its_strip(hass, bridge, entity_registry):
    device_id = entity_registry.async_get("light.shelf").device_id
    await call(hass, "pixelbridge.set_sleep_mode", device_id=device_id, sleep_mode=True)
    await call(hass, "pixelbridge.set_current_gain", device_id=device_id, red=1)
    await call(hass, "pixelbridge.set_pixels", device_id=device_id, pixels=[[1, 2, 3]] * 8)
    assert [light_id for light_id, _ in bridge.commands] == ["shelf"] * 3


async def test_all_lights_as_the_target_means_the_strips(hass, bridge):
    await call(hass, "pixelbridge.set_pixels", "all", pixels=[[1, 2, 3]] * 8)
    assert sorted(light_id for light_id, _ in bridge.commands) == ["desk", "porch", "shelf"]


async def test_groups_are_opened_even_if_they_hold_each_other(hass, bridge):
    hass.states.async_set("light.a", "on", {"entity_id": ["light.b", "light.desk", "light.bulb"]})
    hass.states.async_set("light.b", "on", {"entity_id": ["light.a", "light.shelf_left"]})
    await call(hass, "pixelbridge.flash", "light.a")
    assert sorted(light_id for light_id, _ in bridge.commands) == ["desk", "shelf_left"]


async def test_lights_that_cannot_do_it_are_passed_over_unless_named(hass, bridge, entity_registry):
    with pytest.raises(ServiceValidationError, match="Porch has no current gain"):
        await call(hass, "pixelbridge.set_current_gain", ["light.desk", "light.porch"], gain=1)
    porch = entity_registry.async_get("light.porch").device_id
    with pytest.raises(ServiceValidationError, match="Porch has no current gain"):
        await call(hass, "pixelbridge.set_current_gain", device_id=porch, gain=1)
    with pytest.raises(ServiceValidationError, match="not 99"):
        await call(hass, "pixelbridge.set_current_gain", "all", gain=99)
    assert bridge.commands == []
    await call(hass, "pixelbridge.set_current_gain", "all", gain=18)
    assert [light_id for light_id, _ in bridge.commands] == ["desk"]


async def test_a_user_reaches_through_a_group_only_what_they_may_control(
    hass, bridge, hass_read_only_user
):
    hass.states.async_set("light.group", "on", {"entity_id": ["light.desk"]})
    hass_read_only_user.mock_policy({"entities": {"entity_ids": {"light.group": True}}})
    context = Context(user_id=hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await hass.services.async_call(
            "pixelbridge", "flash", {"entity_id": "light.group"}, True, context
        )
    assert bridge.commands == []


async def test_a_refusal_reaches_the_caller(hass, bridge):
    bridge.refusal = "Too hot."
    with pytest.raises(ServiceValidationError, match="for Shelf: Too hot"):
        await call(hass, "pixelbridge.set_current_gain", "light.shelf", gain=3)


async def test_a_groups_odd_members_are_passed_over(hass, bridge):
    hass.states.async_set("light.odd", "on", {"entity_id": [None, "light.desk"]})
    await call(hass, "pixelbridge.set_effect", "light.odd", speed=9)
    assert bridge.commands == [("desk", {"speed": 9})]
