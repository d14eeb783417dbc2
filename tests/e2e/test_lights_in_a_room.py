"""A strip beside its segments and other makers' lights, by the light entity's contract."""

import pytest

from tests.e2e.harness.client import RefusedError
from tests.e2e.harness.room import BLUE, DARK, GREEN, RED, SEGMENTS


def test_dimmer_is_dimmer(room):
    room.send("shelf", state="ON", color=RED, segments={"shelf": {}})
    room.call("light.turn_on", entity_id=SEGMENTS, brightness=30)
    assert room.attributes("light.shelf")["brightness"] == 30
    room.call("light.turn_on", entity_id="light.shelf", brightness_step_pct=-10)
    assert [room.attributes(each)["brightness"] for each in SEGMENTS] == [5, 5, 5]
    room.bridge.wires["shelf"].wait_until(lambda chips: 0 < chips.pwm.max() < 10)


def test_an_action_on_the_whole_device_steps_each_segment_from_its_own_level(room):
    room.send("shelf", state="ON", brightness=200)
    room.send("shelf_left", brightness=50)
    device = room.home_assistant.command("config/entity_registry/get", entity_id="light.shelf")
    room.call("light.turn_on", device_id=device["device_id"], brightness_step=-20)
    assert [room.attributes(each)["brightness"] for each in SEGMENTS] == [30, 180, 180]


def test_steps_of_a_script_apply_in_their_order(room):
    def turn_on(entity_id, color):
        return {"action": "light.turn_on", "entity_id": entity_id, "data": {"rgb_color": color}}

    room.run(turn_on(SEGMENTS[2], GREEN), turn_on("light.shelf", RED), turn_on(SEGMENTS[0], BLUE))
    room.expect(BLUE, RED, RED, RED)


def test_a_group_may_ask_for_what_only_another_member_has(room):
    room.call("light.turn_on", entity_id="light.house", effect="colorloop", rgb_color=BLUE)
    room.expect(BLUE, BLUE, BLUE, BLUE)
    room.call("light.turn_on", entity_id="light.corner", color_temp_kelvin=12000)
    assert room.attributes("light.shelf")["color_temp_kelvin"] == 10000
    with pytest.raises(RefusedError, match="colorloop"):
        room.call("light.turn_on", entity_id="light.shelf", effect="colorloop")


def flash_red(room):
    wire = room.bridge.wires["shelf"]
    frames = wire.record()
    room.call("light.turn_on", entity_id="light.shelf", flash="short", rgb_color=RED)
    wire.wait_until(lambda _: [RED] * 8 in frames, "a red blink")


def test_a_flash_leaves_an_off_light_off(room):
    flash_red(room)
    assert room.home_assistant.state("light.shelf")["state"] == "off"
    room.expect(DARK, DARK, DARK, DARK)


def test_a_flash_leaves_an_effect_running(room):
    room.send("shelf", state="ON", effect="rainbow")
    flash_red(room)
    room.watch()
    assert room.attributes("light.shelf")["effect"] == "rainbow"


@pytest.mark.parametrize(("effect", "mode"), [("rainbow", "brightness"), ("breathe", "rgb")])
def test_the_colour_mode_says_what_an_effect_takes(room, effect, mode):
    room.call("light.turn_on", entity_id="light.shelf", effect=effect)
    assert room.attributes("light.shelf")["color_mode"] == mode


def test_no_effect_clears_painted_pixels_and_a_snapshot_brings_them_back(room):
    room.send("shelf", state="ON", color=RED)
    room.call("pixelbridge.set_pixels", entity_id=SEGMENTS[0], pixels=[BLUE, BLUE])
    room.take("light.shelf", *SEGMENTS)
    room.expect(BLUE, RED, RED, RED)
    room.call("light.turn_on", entity_id="light.shelf", effect="off")
    room.expect(RED, RED, RED, RED)
    room.restore()
    room.expect(BLUE, RED, RED, RED)


def test_the_logbook_names_the_user_on_the_segments(room):
    home_assistant = room.home_assistant
    user = home_assistant.command("auth/current_user")["id"]
    since = home_assistant.state(SEGMENTS[0])["last_updated"]
    room.call("light.turn_on", entity_id="light.shelf")

    def lines():
        found = home_assistant.command("logbook/get_events", start_time=since, entity_ids=SEGMENTS)
        lit = [each for each in found if each["state"] == "on"]
        return len(lit) == len(SEGMENTS) and lit

    assert {each.get("context_user_id") for each in home_assistant.wait_until(lines, "it")} == {
        user
    }


def test_adapting_each_lit_segment_leaves_the_others_off(room):
    """Adaptive Lighting calls `light.turn_on` for each of its lights that is on."""
    room.send("shelf", state="ON", segments={"shelf_left": {"state": "OFF"}, "shelf": {}})
    for segment in SEGMENTS:
        if room.home_assistant.state(segment)["state"] == "on":
            room.call("light.turn_on", entity_id=segment, rgb_color=RED)
    room.expect(DARK, RED, RED, DARK)
