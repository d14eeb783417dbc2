"""Actions and scenes that take a device with all its entities, and what it leaves behind."""

import pytest

from tests.e2e.harness.client import RefusedError
from tests.e2e.harness.spi_bridge import strip


def device_of(home_assistant, entity_id):
    return home_assistant.command("config/entity_registry/get", entity_id=entity_id)["device_id"]


def test_a_colour_for_64_segments_is_one_command(home_assistant, start_bridge):
    segments = [{"id": f"step_{at}", "start": at, "length": 1} for at in range(64)]
    bridge = start_bridge(strip("stairs", "WS2812B", 64, segments=segments))
    device = device_of(home_assistant, "light.stairs")
    home_assistant.call("light.turn_on", device_id=device, rgb_color=[255, 0, 0])
    bridge.wait_for_wire("stairs", pwm=[255, 0, 0])
    home_assistant.call("light.turn_off", entity_id="light.stairs")
    bridge.mqtt.wait_for("stairs/set", lambda message: message.json["state"] == "OFF")
    assert [each.json["state"] for each in bridge.mqtt.on("+/set")] == ["ON", "OFF"]


def test_a_scene_from_the_editor_with_a_matrix_logs_no_warning(home_assistant, start_bridge):
    wall = strip("wall", "WS2812B", 64, matrix={"width": 8, "height": 8})
    bridge = start_bridge(wall)
    device = device_of(home_assistant, "light.wall")
    home_assistant.wait_for("notify.wall")
    home_assistant.call("pixelbridge.show_text", entity_id="light.wall", text="Hello")
    entities = home_assistant.as_the_scene_editor_stores(device)
    assert "notify.wall" in entities
    home_assistant.call("scene.create", scene_id="wall", entities=entities)
    logged = len(home_assistant.log)
    for scene in ({"entity_id": "scene.wall"}, {"entities": entities}):
        home_assistant.call("light.turn_off", entity_id="light.wall")
        home_assistant.call("scene.apply" if "entities" in scene else "scene.turn_on", **scene)
        home_assistant.wait_for("light.wall", "on", text="Hello")
    home_assistant.call("scene.delete", entity_id="scene.wall")

    # The log is written in order, by a thread of its own.
    home_assistant.call("system_log.write", message="The scenes are over", level="warning")
    home_assistant.wait_until(lambda: "scenes are over" in home_assistant.log[logged:], "the log")
    assert "reproduce state" not in home_assistant.log[logged:]
    home_assistant.call("notify.send_message", device_id=device, message="Still here")
    bridge.mqtt.wait_for("wall/set", lambda message: "notify" in message.json)


def test_cores_handlers_are_back_once_the_last_bridge_is_removed(
    home_assistant, start_bridge, expected_complaints
):
    def traceback_of_a_scene():
        """Core stumbles over this group, and its traceback shows who had called it."""
        logged = len(home_assistant.log)
        with pytest.raises(RefusedError):
            home_assistant.call("scene.apply", entities={"group.odd": "on"})
        home_assistant.wait_until(lambda: "in apply_service" in home_assistant.log[logged:], "it")
        return home_assistant.log[logged:]

    expected_complaints.append("in apply_service")
    odd = {"state": "off", "attributes": {"entity_id": [None]}}
    home_assistant.rest("POST", "/api/states/group.odd", odd)
    bridge = start_bridge(strip("shelf"))
    assert "custom_components/pixelbridge" in traceback_of_a_scene()
    home_assistant.remove_entry(bridge.entry_id)
    assert "custom_components/pixelbridge" not in traceback_of_a_scene()
    home_assistant.rest("DELETE", "/api/states/group.odd")
