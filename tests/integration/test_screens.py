"""Text and notifications: the entities, the actions, and scenes."""

import pytest
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component

from tests.integration.actions import attributes_of, call, settle, state_of
from tests.integration.fake_bridge import add_matrix

RED = {"r": 255, "g": 0, "b": 0}
WALL, TEXT = "light.wall", "text.wall_text"


@pytest.fixture
def bridge(bridge):
    return add_matrix(bridge)


@pytest.fixture(autouse=True)
async def scenes(hass, entry):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()


async def show(hass, bridge, effect, text, state="ON"):
    bridge.change("wall", state=state, effect=effect, text=text)
    await settle(hass)


async def test_only_a_matrix_has_a_text_and_takes_messages(hass, bridge):
    assert set(hass.states.async_entity_ids(("text", "notify"))) == {TEXT, "notify.wall"}
    await call(hass, "text.set_value", TEXT, value="Hi")
    await call(hass, "text.set_value", TEXT, value="")
    await call(hass, "notify.send_message", "notify.wall", message="open", title="Door")
    assert [command for _, command in bridge.commands] == [
        {"state": "ON", "text": "Hi"},
        {"text": ""},
        {"notify": {"text": "Door: open"}},
    ]


async def test_a_text_leaves_the_palette_to_the_bridge(hass, bridge):
    await call(hass, "pixelbridge.show_text", WALL, text=21.5, rgb_color=[255, 0, 0])
    command = {"state": "ON", "text": "21.5", "color": RED}
    assert bridge.commands == [("wall", command)]


async def test_any_light_notifies_and_a_device_does_so_once(hass, bridge, entity_registry):
    device_id = entity_registry.async_get("light.shelf").device_id
    await call(hass, "pixelbridge.notify", device_id=device_id, duration=2, rgb_color=[255, 0, 0])
    await call(hass, "pixelbridge.dismiss", "light.shelf_left")
    assert bridge.commands == [
        ("shelf", {"notify": {"duration": 2, "color": RED}}),
        ("shelf_left", {"notify": False}),
    ]


@pytest.mark.parametrize(
    ("action", "light", "data", "sentence"),
    [
        ("show_text", "light.desk", {"text": "Hi"}, "Desk cannot show text"),
        ("notify", "light.desk", {"source": "camera.door"}, "Desk cannot show pictures"),
        ("show_image", WALL, {}, "give either media or source"),
    ],
)
async def test_what_cannot_show_is_refused(hass, bridge, action, light, data, sentence):
    with pytest.raises(ServiceValidationError, match=sentence):
        await call(hass, f"pixelbridge.{action}", light, **data)
    assert bridge.commands == []


async def test_the_released_bridge_is_named_as_too_old(hass, bridge):
    del bridge.info["command_keys"]
    bridge.start()
    await settle(hass)
    for action, data in {
        "show_text": {"text": "Hi"},
        "show_image": {"source": "camera.door"},
        "notify": {},
        "dismiss": {},
        "set_effect": {"transition_style": "wipe"},
    }.items():
        with pytest.raises(ServiceValidationError, match="The bridge of Desk is too old"):
            await call(hass, f"pixelbridge.{action}", "light.desk", **data)


@pytest.mark.parametrize("taken", [[WALL], [TEXT], [TEXT, WALL]])
async def test_a_text_too_long_for_a_state_returns_whole(hass, bridge, taken):
    await show(hass, bridge, "text", "é" * 1000)
    assert state_of(hass, TEXT) == "é" * 254 + "…"
    await call(hass, "scene.create", scene_id="taken", snapshot_entities=taken)
    await show(hass, bridge, "text", "é" * 999)
    await call(hass, "scene.turn_on", "scene.taken")
    await settle(hass)
    ((_, command),) = bridge.commands
    assert (command["state"], command["text"]) == ("ON", "é" * 1000)


async def test_a_scene_shows_no_text_on_a_light_that_it_turns_off(hass, bridge):
    await show(hass, bridge, "clock", "Old")
    assert "text" not in hass.states.get(WALL).attributes
    await call(hass, "scene.apply", entities={TEXT: "New", WALL: "off"})
    assert bridge.commands == [("wall", {"state": "OFF"})]


@pytest.mark.parametrize(
    ("more", "entities"), [({}, {TEXT: "Hi"}), ({"text": "Hi"}, {})], ids=["entity", "attribute"]
)
async def test_a_written_scenes_colour_is_that_of_its_text(hass, bridge, more, entities):
    light = {"state": "on", "rgb_color": [255, 0, 0]} | more
    await call(hass, "scene.apply", entities={WALL: light} | entities)
    ((_, command),) = bridge.commands
    assert (command["text"], command["color"], command.get("effect", "text")) == ("Hi", RED, "text")


async def test_a_segment_may_have_an_effect_that_only_its_strip_offers(hass, bridge):
    bridge.change("wall_dot", state="ON", effect="clock")
    await settle(hass)
    assert attributes_of(hass, "light.wall_dot", "effect") == ("clock",)
