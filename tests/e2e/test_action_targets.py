"""Which lights our own actions reach, and how Home Assistant's editor offers them."""

import json
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from tests.e2e.harness.browser import visit
from tests.e2e.harness.client import RefusedError
from tests.e2e.harness.home_assistant import ROOT
from tests.e2e.harness.room import BLUE, DARK, LAMPS, NAMES, RED, SEGMENTS
from tests.e2e.harness.spi_bridge import SpiBridge, strip

TEXTS = json.loads((ROOT / "custom_components/pixelbridge/translations/en.json").read_text())
LEFT, MIDDLE, RIGHT = SEGMENTS
WALL = "light.wall"


@pytest.fixture(scope="module")
def wall(shared_room, tmp_path_factory, broker):
    """A matrix on a second bridge. It shares the den with the shelf, but for that one's right."""
    home = shared_room.home_assistant
    matrix = strip("wall", "WS2812B", 64, matrix={"width": 8, "height": 8})
    with ExitStack() as stack:
        bridge = SpiBridge(tmp_path_factory.mktemp("wall"), broker.port, [matrix], bridge_id="barn")
        stack.enter_context(bridge)
        stack.callback(home.remove_entry, home.add_bridge("barn"))
        for name in ("den", "hall"):
            home.command("config/area_registry/create", name=name)
            stack.callback(home.command, "config/area_registry/delete", area_id=name)
        home.command("config/label_registry/create", name="party")
        stack.callback(home.command, "config/label_registry/delete", label_id="party")
        for light in ("light.shelf", WALL):
            device_id = device_of(home, light)
            home.command("config/device_registry/update", device_id=device_id, area_id="den")
        home.command("config/entity_registry/update", entity_id=RIGHT, area_id="hall")
        home.command("config/entity_registry/update", entity_id="light.floor", labels=["party"])
        yield bridge


def device_of(home_assistant, entity_id):
    return home_assistant.command("config/entity_registry/get", entity_id=entity_id)["device_id"]


@pytest.mark.parametrize(
    ("target", "reached"),
    [
        ({"entity_id": "light.segments"}, NAMES),
        ({"entity_id": "light.floor"}, NAMES),
        ({"label_id": "party"}, NAMES),
        ({"entity_id": "light.house", "exclude": {"entity_id": LEFT}}, ("middle", "right")),
        ({"entity_id": "light.floor", "exclude": {"entity_id": "light.corner"}}, ()),
        ({"entity_id": "all", "exclude": {"entity_id": "light.segments"}}, ()),
        ({"entity_id": "all", "exclude": {"area_id": "hall"}}, ("left", "middle")),
        ({"area_id": "den"}, ("left", "middle")),
        ({"area_id": "hall"}, ("right",)),
        ({"area_id": "den", "exclude": {"entity_id": MIDDLE}}, ("left",)),
    ],
    ids=str,
)
def test_an_action_reaches_the_segments_of_its_target(home_assistant, room, wall, target, reached):
    room.call("pixelbridge.set_effect", **target, speed=40)

    speeds = {each: home_assistant.state(f"number.shelf_{each}_speed")["state"] for each in NAMES}
    assert speeds == {each: "40" if each in reached else "128" for each in NAMES}


@pytest.mark.parametrize("action", ["flash", "notify"])
def test_a_flash_or_a_notification_reaches_a_strip_in_nested_groups(room, action):
    room.call(f"pixelbridge.{action}", entity_id="light.floor", rgb_color=BLUE, duration=600)
    room.bridge.wait_for_wire("shelf", pwm=BLUE)
    room.call("pixelbridge.dismiss", entity_id="light.floor")


def test_an_action_on_several_segments_is_one_command(room):
    since = room.bridge.mqtt.mark()
    room.call("pixelbridge.set_pixels", entity_id=[LEFT, RIGHT], pixels=[RED, RED])
    room.expect(RED, DARK, RED, DARK)
    room.bridge.mqtt.wait_for("+/set", lambda each: "pixels" in each.text, since=since)
    commands = room.bridge.mqtt.on("+/set", since=since)
    assert [each.topic for each in commands if "pixels" in each.text] == ["shelf/set"]

    room.call("pixelbridge.flash", entity_id="light.segments", rgb_color=BLUE, duration=600)
    room.expect(BLUE, BLUE, BLUE, DARK)


def test_a_notification_and_a_painting_spare_an_excluded_segment(room):
    but_left = {"entity_id": "light.shelf", "exclude": {"entity_id": LEFT}}
    room.call("pixelbridge.notify", **but_left, rgb_color=BLUE, duration=600)
    room.expect(DARK, BLUE, BLUE, DARK)
    room.call("pixelbridge.dismiss", **but_left)

    room.call("pixelbridge.set_pixels", **but_left, pixels=[RED] * 8)
    room.expect(DARK, RED, RED, RED)

    with pytest.raises(RefusedError, match="belongs to all of Shelf"):
        room.call("pixelbridge.set_sleep_mode", **but_left, sleep_mode=True)


def test_a_light_that_cannot_show_text_is_passed_over_unless_it_is_named(room, wall):
    room.call("pixelbridge.show_text", area_id="den", text="Den")
    assert room.attributes(WALL)["text"] == "Den"

    with pytest.raises(RefusedError, match="Shelf cannot show text"):
        room.call("pixelbridge.show_text", entity_id=[WALL, "light.shelf"], text="Both")
    assert room.attributes(WALL)["text"] == "Den"

    room.call("pixelbridge.set_effect", area_id="den", effect="Clock")
    assert room.attributes(WALL)["effect"] == "clock"
    room.expect(DARK, DARK, DARK, DARK)


@pytest.mark.parametrize("color", [{"rgb_color": RED}, {"color_temp_kelvin": 2700}], ids=str)
def test_a_colour_for_a_text_ends_the_palette(home_assistant, room, wall, color):
    room.call("pixelbridge.set_effect", entity_id=WALL, effect="plasma", palette="ocean")
    room.call("pixelbridge.show_text", entity_id=WALL, text="1")
    assert home_assistant.state("select.wall_palette")["state"] == "ocean"
    room.call("pixelbridge.show_text", entity_id=WALL, text="1", **color)
    assert home_assistant.state("select.wall_palette")["state"] == "default"


def test_every_displayed_name_is_taken(home_assistant, room, wall):
    palettes = TEXTS["selector"]["palette"]["options"]
    assert palettes.keys() == set(room.attributes("select.wall_palette")["options"])
    styles = TEXTS["selector"]["transition_style"]["options"]
    for key, names in {"palette": palettes, "transition_style": styles}.items():
        for own, name in names.items():
            room.call("pixelbridge.set_effect", entity_id=WALL, **{key: name})
            assert home_assistant.state(f"select.wall_{key}")["state"] == own
    effects = TEXTS["entity"]["light"]["light"]["state_attributes"]["effect"]["state"]
    # This matrix was never sent a picture.
    with pytest.raises(RefusedError, match="no picture"):
        room.call("pixelbridge.set_effect", entity_id=WALL, effect=effects["image"])
    for own in set(room.attributes(WALL)["effect_list"]) - {"image", "text", "off"}:
        room.call("pixelbridge.set_effect", entity_id=WALL, effect=effects[own])
        assert room.attributes(WALL)["effect"] == own
    room.call("light.turn_off", entity_id=WALL)


def test_the_editor_counts_our_lights_and_has_a_menu_of_palettes(home_assistant, room, page):
    devices = [device_of(home_assistant, each) for each in ("light.shelf", LAMPS[0])]
    step = {
        "action": "pixelbridge.set_effect",
        "target": {"device_id": devices},
        "data": {"palette": "default"},
    }
    address = "/api/config/script/config/edited"
    home_assistant.rest("POST", address, {"alias": "Edited", "sequence": [step]})
    try:
        visit(page, "/config/script/edit/edited")
        row = page.locator("ha-automation-action-row")
        expect(row).to_contain_text("Shelf (4)")
        expect(row).to_contain_text("Lamps (0)")
        row.get_by_text("Set effect").click(position={"x": 10, "y": 10})
        page.locator("ha-selector-select").first.click()
        page.get_by_text("Berry").click()
        page.get_by_role("button", name="Save").click()
        home_assistant.wait_until(
            lambda: home_assistant.rest("GET", address)["sequence"][0]["data"] != step["data"],
            "the script to be saved",
        )
        assert home_assistant.rest("GET", address)["sequence"][0]["data"] == {"palette": "berry"}
    finally:
        home_assistant.rest("DELETE", address)
