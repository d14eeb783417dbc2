"""Bridges and strips coming, changing and going."""

import re

from tests.e2e.harness.log import complaints
from tests.e2e.harness.spi_bridge import halves, stairs, strip
from tests.support.mqtt_probe import MqttProbe

RED, BLUE = [255, 0, 0], [0, 0, 255]


def devices(home_assistant, bridge):
    return {
        device["name"]: device
        for device in home_assistant.command("config/device_registry/list")
        if bridge.entry_id in device["config_entries"]
    }


def test_two_bridges_may_each_have_a_shelf(home_assistant, start_bridge):
    bridges = [start_bridge(strip("shelf"), bridge_id=name) for name in ("loft", "barn")]

    for bridge, colour in zip(bridges, (RED, BLUE), strict=True):
        entities = home_assistant.entities(bridge.entry_id)
        [light] = [name for name in entities if name.startswith("light.")]
        home_assistant.call("light.turn_on", entity_id=light, rgb_color=colour)

    bridges[1].wait_for_wire("shelf", pwm=BLUE)
    bridges[0].wait_for_wire("shelf", pwm=RED)


def test_a_strip_is_a_device_behind_its_bridge(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf"))

    found = devices(home_assistant, bridge)

    assert found.keys() == {"Loft", "Shelf"}
    assert found["Loft"]["sw_version"] == bridge.mqtt.latest("info").json["versions"]["pixelbridge"]
    assert found["Shelf"]["via_device_id"] == found["Loft"]["id"]
    assert found["Shelf"]["manufacturer"] == "Brightek"
    assert "N0M68S99IC" in (found["Shelf"]["model"], found["Shelf"]["model_id"])


def test_a_matrix_is_described_by_its_sides(home_assistant, start_bridge):
    bridge = start_bridge(strip("wall", length=256, matrix={"width": 32, "height": 8}))

    size = devices(home_assistant, bridge)["Wall"]["hw_version"]
    assert size == "32 \N{MULTIPLICATION SIGN} 8, spi"
    home_assistant.wait_for("number.wall_red_gain", friendly_name="Wall Red gain")


def test_the_settings_of_many_segments_start_disabled(home_assistant, start_bridge):
    bridge = start_bridge(stairs(4))

    def enabled(step):
        return {
            name
            for name, each in home_assistant.entities(bridge.entry_id).items()
            if re.search(f"_step_{step}(_|$)", name) and not each["disabled_by"]
        }

    home_assistant.wait_until(lambda: len(enabled(3)) == 7, "a light and its six settings")
    before = enabled("[0-3]")

    bridge.restart([stairs(64)])

    for name in ("number.stairs_step_63_blue_gain", "select.stairs_step_63_palette"):
        home_assistant.wait_until(
            lambda name=name: name in home_assistant.entities(bridge.entry_id), name
        )
    home_assistant.wait_for("light.stairs_step_63", "off")
    assert enabled(r"\d+") == before | {f"light.stairs_step_{index}" for index in range(64)}
    home_assistant.wait_for("number.stairs_speed", "128")


def test_strips_that_are_added_renamed_or_removed_follow(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf", segments=halves("shelf")), strip("desk", "N0M68S72IC"))

    bridge.restart([strip("shelf", name="Books"), strip("porch", "N0M68S72IC")])

    home_assistant.wait_for("light.porch", "off")
    home_assistant.wait_for("light.shelf", "off", friendly_name="Books")
    home_assistant.wait_until(
        lambda: not {"light.desk", "light.shelf_left"} & home_assistant.states().keys(), "removal"
    )
    assert devices(home_assistant, bridge).keys() == {"Loft", "Books", "Porch"}
    home_assistant.call("light.turn_on", entity_id="light.porch", rgb_color=RED)
    bridge.wait_for_wire("porch", pwm=RED)


def test_a_deleted_bridge_that_is_dead_leaves_nothing_behind(home_assistant, broker, start_bridge):
    bridge = start_bridge(strip("shelf"))
    bridge.kill()
    home_assistant.wait_for("light.shelf", "unavailable")

    home_assistant.remove_entry(bridge.entry_id)

    with MqttProbe(broker.port, "pixelbridge/loft") as newcomer:
        newcomer.publish("get")
        newcomer.wait_for("get")
        assert [message.topic for message in newcomer.messages if message.retained] == []
    assert home_assistant.state("light.shelf") is None
    assert home_assistant.discovered_bridges() == {}


def test_a_bridge_under_another_base_topic_is_added_by_hand(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf"), confirm=False, mqtt={"base_topic": "house/leds"})

    form = home_assistant.start_flow("pixelbridge")
    home_assistant.answer_flow(form, bridge_id="loft", base_topic="house/leds")

    home_assistant.wait_for("light.shelf", "off")
    home_assistant.call("light.turn_on", entity_id="light.shelf", rgb_color=RED)
    bridge.wait_for_wire("shelf", pwm=RED)


def test_diagnostics_describe_the_strips(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf"))

    report = home_assistant.rest("GET", f"/api/diagnostics/config_entry/{bridge.entry_id}")

    assert "N0M68S99IC" in str(report["data"])


def test_a_malformed_state_is_logged_once_and_changes_nothing(
    home_assistant, start_bridge, expected_complaints
):
    bridge = start_bridge(strip("shelf"))
    expected_complaints.append("shelf/state")
    logged = len(home_assistant.log)

    for _ in range(3):
        bridge.mqtt.publish("shelf/state", {"state": "ON", "brightness": "bright"})
    # The reply to this comes behind those.
    home_assistant.call("number.set_value", entity_id="number.shelf_speed", value=1)

    home_assistant.wait_until(lambda: complaints(home_assistant.log[logged:]), "the warning")
    assert len(complaints(home_assistant.log[logged:])) == 1
    assert home_assistant.state("light.shelf")["state"] == "off"
