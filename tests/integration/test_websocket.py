import pytest
from homeassistant.const import MATCH_ALL
from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.integration.actions import pass_time, settle

PREVIEW = {"length": 2, "rgb": "ff50000000ff", "current_ma": 12.5}


class Viewer:
    """A browser's end of the subscription."""

    def __init__(self, hass, socket):
        self.hass = hass
        self.socket = socket

    async def subscribe(self, entity_id, **options):
        await self.socket.send_json_auto_id(
            {"type": "pixelbridge/subscribe", "entity_id": entity_id, **options}
        )
        return await self.socket.receive_json()

    async def events(self):
        """All that has come since the last look."""
        await settle(self.hass)
        await self.socket.send_json_auto_id({"type": "ping"})
        events = []
        while (message := await self.socket.receive_json())["type"] != "pong":
            events.append(message["event"])
        return events

    async def layout_of(self, entity_id):
        assert (await self.subscribe(entity_id))["success"]
        (event,) = await self.events()
        return event["layout"]


@pytest.fixture
async def viewer(hass, entry, hass_ws_client):
    return Viewer(hass, await hass_ws_client(hass))


@pytest.fixture
def allow_only(hass_admin_user):
    def allow(*entity_ids):
        hass_admin_user.groups = []
        hass_admin_user.mock_policy({"entities": {"entity_ids": dict.fromkeys(entity_ids, True)}})

    return allow


async def is_watched(hass, bridge, light_id="shelf"):
    await settle(hass)
    bridge.received.clear()
    await pass_time(hass, 9)
    return f"{light_id}/watch" in [topic for topic, _ in bridge.received]


async def test_a_strip_is_described_with_its_segments_and_entities(hass, viewer):
    assert await viewer.layout_of("light.shelf") == {
        "length": 8,
        "is_segment": False,
        "max_current_ma": 2000,
        "segments": [
            {"entity_id": "light.shelf_left", "start": 0, "length": 4},
            {"entity_id": "light.shelf_right", "start": 4, "length": 4},
        ],
        "entities": {
            "palette": "select.shelf_palette",
            "speed": "number.shelf_speed",
            "intensity": "number.shelf_intensity",
            "gain_red": "number.shelf_red_gain",
            "gain_green": "number.shelf_green_gain",
            "gain_blue": "number.shelf_blue_gain",
            "sleep": "switch.shelf_sleep",
            "limiter": "binary_sensor.shelf_current_limiter",
            "problem": "binary_sensor.shelf_output_problem",
            "streaming": "binary_sensor.shelf_realtime_stream",
        },
        "settings": {
            "palette": {"names": hass.states.get("select.shelf_palette").attributes["options"]},
            "speed": {"min": 0, "max": 255},
            "intensity": {"min": 0, "max": 255},
            "gain_red": {"min": 0, "max": 15},
            "gain_green": {"min": 0, "max": 15},
            "gain_blue": {"min": 0, "max": 15},
        },
    }


async def test_a_segment_has_its_own_controls_and_its_strips_sensors(viewer):
    layout = await viewer.layout_of("light.shelf_right")

    assert (layout["length"], layout["is_segment"], layout["segments"]) == (4, True, [])
    assert layout["max_current_ma"] == 2000
    assert layout["entities"]["speed"] == "number.shelf_right_speed"
    assert layout["entities"]["problem"] == "binary_sensor.shelf_output_problem"
    assert not {"gain_red", "sleep"} & layout["entities"].keys()


@pytest.mark.parametrize("entity_id", ["light.nowhere", "light.bulb", "switch.shelf_sleep"])
async def test_other_entities_are_refused(hass, viewer, entity_id):
    er.async_get(hass).async_get_or_create("light", "other", "1", suggested_object_id="bulb")

    assert (await viewer.subscribe(entity_id))["error"] == {
        "code": "not_found",
        "message": f"{entity_id} is not a Pixelbridge light",
    }


async def test_previews_reach_the_viewer_and_never_the_event_bus(hass, viewer, bridge):
    await viewer.layout_of("light.shelf")
    recordable = async_capture_events(hass, MATCH_ALL)
    bridge.publish("shelf/preview", PREVIEW)
    bridge.publish("desk/preview", PREVIEW | {"current_ma": 1})

    assert await viewer.events() == [{"preview": PREVIEW}]
    assert recordable == []


async def test_unsubscribing_ends_the_watch(hass, viewer, bridge):
    subscription = (await viewer.subscribe("light.shelf"))["id"]
    await viewer.events()
    assert await is_watched(hass, bridge)

    await viewer.socket.send_json_auto_id(
        {"type": "unsubscribe_events", "subscription": subscription}
    )
    assert (await viewer.socket.receive_json())["success"]
    assert not await is_watched(hass, bridge)
    assert await viewer.events() == []


async def test_the_watch_lasts_until_the_last_viewer_vanishes(hass, viewer, bridge, hass_ws_client):
    other = Viewer(hass, await hass_ws_client(hass))
    await viewer.layout_of("light.shelf")
    await other.layout_of("light.shelf")

    await viewer.socket.close()
    assert await is_watched(hass, bridge)
    await other.socket.close()
    assert not await is_watched(hass, bridge)


async def test_the_subscription_outlasts_a_reload(hass, viewer, bridge, entry):
    layout = await viewer.layout_of("light.shelf")

    await hass.config_entries.async_unload(entry.entry_id)
    assert await viewer.events() == [{"layout": None}]
    await hass.config_entries.async_setup(entry.entry_id)
    assert await viewer.events() == [{"layout": layout}]

    bridge.publish("shelf/preview", PREVIEW)
    assert await viewer.events() == [{"preview": PREVIEW}]


async def test_the_layout_follows_the_bridges_config(viewer, bridge):
    await viewer.layout_of("light.shelf")
    bridge.lights["shelf_right"].update(start=6, length=2)
    bridge.start()

    segments = (await viewer.events())[-1]["layout"]["segments"]
    assert segments[1] == {"entity_id": "light.shelf_right", "start": 6, "length": 2}


async def test_the_layout_follows_renamed_and_disabled_entities(hass, viewer):
    await viewer.layout_of("light.shelf")
    registry = er.async_get(hass)
    registry.async_update_entity("number.shelf_speed", new_entity_id="number.pace")
    registry.async_update_entity("switch.shelf_sleep", disabled_by=er.RegistryEntryDisabler.USER)

    entities = (await viewer.events())[-1]["layout"]["entities"]
    assert entities["speed"] == "number.pace"
    assert "sleep" not in entities


async def test_a_setting_goes_only_if_the_user_disabled_its_entity(hass, viewer):
    update = er.async_get(hass).async_update_entity
    update("number.shelf_speed", disabled_by=er.RegistryEntryDisabler.INTEGRATION)
    update("number.shelf_intensity", disabled_by=er.RegistryEntryDisabler.USER)

    settings = (await viewer.layout_of("light.shelf"))["settings"]
    assert settings.keys() & {"speed", "intensity"} == {"speed"}


async def test_a_user_sees_only_the_entities_allowed(hass, viewer, bridge, allow_only):
    allow_only("light.shelf", "light.shelf_left", "number.shelf_speed")

    assert (await viewer.subscribe("light.desk"))["error"]["code"] == "unauthorized"
    assert not await is_watched(hass, bridge, "desk")
    layout = await viewer.layout_of("light.shelf")
    assert layout["entities"] == {"speed": "number.shelf_speed"}
    assert list(layout["settings"]) == ["speed"]
    assert [segment["entity_id"] for segment in layout["segments"]] == ["light.shelf_left"]


async def test_previews_stop_when_the_right_is_withdrawn(hass, viewer, bridge, allow_only):
    await viewer.layout_of("light.shelf")
    allow_only("light.desk")
    bridge.publish("shelf/preview", PREVIEW)

    assert await viewer.events() == [{"layout": None}]
    assert not await is_watched(hass, bridge)


async def test_looks_outlast_power_and_come_only_as_they_change(viewer, bridge):
    await viewer.subscribe("light.shelf", looks=True)
    _, first = await viewer.events()
    assert first["looks"].keys() == {"shelf_left", "shelf_right"}

    changes = {"state": "OFF", "brightness": 9, "color": {"r": 0, "g": 0, "b": 255}}
    bridge.publish("shelf_left/state", bridge.states["shelf_left"] | changes)
    look = {"on": False, "brightness": 9, "color": [0, 0, 255], "hs": [240, 100]}
    assert await viewer.events() == [{"looks": {"shelf_left": first["looks"]["shelf_left"] | look}}]


@pytest.mark.parametrize(("effect", "uses_color"), [("off", True), ("fire", False)])
async def test_a_released_bridges_look_tells_if_the_color_shows(viewer, bridge, effect, uses_color):
    state = {key: value for key, value in bridge.states["desk"].items() if key != "uses_color"}
    bridge.publish("desk/state", state | {"effect": effect})
    await viewer.events()
    await viewer.subscribe("light.desk", looks=True)

    assert (await viewer.events())[-1]["looks"]["desk"]["uses_color"] is uses_color


async def test_looks_name_no_hidden_entity_and_stop_with_the_right(viewer, bridge, allow_only):
    allow_only("light.shelf", "light.shelf_left")
    await viewer.subscribe("light.shelf", looks=True)
    looks = (await viewer.events())[-1]["looks"]
    assert [look["entity_id"] for look in looks.values()] == ["light.shelf_left", None]

    allow_only("light.desk")
    bridge.publish("shelf_left/state", bridge.states["shelf_left"] | {"brightness": 9})
    assert await viewer.events() == [{"layout": None}]


async def test_a_segment_of_a_matrix_has_its_rectangle_and_its_own_holes(viewer, bridge):
    # The rows are 1001 and 0010, which is 0x92.
    bridge.lights["shelf"].update(width=4, height=2, holes="kg==")
    bridge.lights["shelf_left"].update(x=0, y=0, width=2, height=2)
    bridge.lights["shelf_right"].update(x=2, y=0, width=2, height=2)
    bridge.start()
    await viewer.events()

    whole = await viewer.layout_of("light.shelf")
    assert whole["grid"] == {"width": 4, "height": 2, "holes": "kg=="}
    assert whole["segments"][1].items() >= {"x": 2, "y": 0, "width": 2, "height": 2}.items()
    # Its rows are 01 and 10, which is 0x60.
    assert (await viewer.layout_of("light.shelf_right"))["grid"]["holes"] == "YA=="


async def test_a_preview_tells_of_the_limiter_if_its_bridge_does(viewer, bridge):
    await viewer.layout_of("light.shelf")
    bridge.publish("shelf/preview", PREVIEW | {"limited": False})

    assert await viewer.events() == [{"preview": PREVIEW | {"limited": False}}]


async def test_the_dies_own_white_lights_that_die_alone(viewer, bridge):
    bridge.lights["desk"].update(white_kelvin=3000, gamma=2.8)
    bridge.start()
    bridge.publish("desk/state", bridge.states["desk"] | {"color_temp_kelvin": 3000})
    await viewer.events()
    await viewer.subscribe("light.desk", looks=True)

    dies = (await viewer.events())[-1]["looks"]["desk"]["dies"]
    assert dies == [0, 0, 0, 255]
