"""Gain, sleep, pixels and flashes, through their actions and their entities."""

import pytest

from tests.e2e.harness.client import RefusedError
from tests.e2e.harness.spi_bridge import strip

ORANGE, BLUE = [255, 80, 3], [0, 0, 255]


@pytest.mark.parametrize(("chip", "step"), [("N0M68S99IC", 1), ("N0M70S10IC", 257)])
def test_gain_changes_by_channel_and_leaves_the_picture(home_assistant, start_bridge, chip, step):
    bridge = start_bridge(strip("shelf", chip))
    picture = [level * step for level in ORANGE]
    home_assistant.call("light.turn_on", entity_id="light.shelf", rgb_color=ORANGE)

    home_assistant.call("pixelbridge.set_current_gain", entity_id="light.shelf", gain=8)
    bridge.wait_for_wire("shelf", gain=[8, 8, 8], pwm=picture)

    home_assistant.call("pixelbridge.set_current_gain", entity_id="light.shelf", red=12, blue=6)
    bridge.wait_for_wire("shelf", gain=[12, 8, 6], pwm=picture)

    home_assistant.call("number.set_value", entity_id="number.shelf_green_gain", value=1)
    bridge.wait_for_wire("shelf", gain=[12, 1, 6], pwm=picture)
    home_assistant.wait_for("light.shelf", "on", current_gain=[12, 1, 6])


def test_the_clocked_chip_has_one_gain_up_to_its_ceiling(home_assistant, start_bridge):
    bridge = start_bridge(strip("desk", "N0M68S72IC"))
    home_assistant.wait_for("number.desk_current_gain", "9", max=9)
    home_assistant.call("light.turn_on", entity_id="light.desk", rgb_color=ORANGE)

    home_assistant.call("number.set_value", entity_id="number.desk_current_gain", value=4)
    bridge.wait_for_wire("desk", gain=4, pwm=ORANGE)

    home_assistant.call("pixelbridge.set_current_gain", entity_id="light.desk", gain=7)
    bridge.wait_for_wire("desk", gain=7, pwm=ORANGE)
    home_assistant.wait_for("number.desk_current_gain", "7")


def test_a_strip_sleeps_and_wakes_with_its_gain(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf", current_gain=5, auto_sleep=False))
    home_assistant.call("light.turn_on", entity_id="light.shelf", rgb_color=ORANGE)

    home_assistant.call("pixelbridge.set_sleep_mode", entity_id="light.shelf", sleep_mode=True)
    bridge.wait_for_wire("shelf", asleep=True)
    home_assistant.wait_for("light.shelf", "off", sleep_mode=True)
    home_assistant.wait_for("switch.shelf_sleep", "on")

    home_assistant.call("switch.turn_off", entity_id="switch.shelf_sleep")
    bridge.wait_for_wire("shelf", asleep=False, pwm=0)
    home_assistant.wait_for("light.shelf", "off", sleep_mode=False)

    home_assistant.call("switch.turn_on", entity_id="switch.shelf_sleep")
    bridge.wait_for_wire("shelf", asleep=True)

    home_assistant.call("light.turn_on", entity_id="light.shelf")
    bridge.wait_for_wire("shelf", asleep=False, pwm=ORANGE, gain=5)
    home_assistant.wait_for("switch.shelf_sleep", "off")


def test_sleep_that_comes_by_itself_is_reported(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf", auto_sleep=1))
    home_assistant.call("light.turn_on", entity_id="light.shelf")
    home_assistant.wait_for("switch.shelf_sleep", "off")

    home_assistant.call("light.turn_off", entity_id="light.shelf")

    home_assistant.wait_for("switch.shelf_sleep", "on")
    bridge.wait_for_wire("shelf", asleep=True)


def test_pixels_are_painted_from_the_first_and_the_rest_are_dark(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf", "N0M68S40IC", 5))
    pixels = [[255, 0, 0], [0, 255, 0], [1, 2, 3]]

    home_assistant.call("pixelbridge.set_pixels", entity_id="light.shelf", pixels=pixels)

    bridge.wait_for_wire("shelf", pwm=[*pixels, [0, 0, 0], [0, 0, 0]])
    home_assistant.wait_for("light.shelf", "on")


def test_a_flash_in_another_colour_leaves_the_light_as_it_was(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf"))
    home_assistant.call("light.turn_on", entity_id="light.shelf", rgb_color=ORANGE)
    bridge.wait_for_wire("shelf", pwm=ORANGE)
    frames = bridge.wires["shelf"].record()

    home_assistant.call("pixelbridge.flash", entity_id="light.shelf", duration=2, rgb_color=BLUE)

    bridge.wires["shelf"].wait_until(
        lambda _: BLUE in [frame[0] for frame in frames], "a blue blink"
    )
    bridge.wait_for_wire("shelf", pwm=ORANGE)
    home_assistant.wait_for("light.shelf", "on", rgb_color=ORANGE)


@pytest.mark.parametrize(
    ("chip", "action", "fields", "reason"),
    [
        ("N0M68S40IC", "set_current_gain", {"gain": 3}, "has no current gain"),
        ("N0M68S72IC", "set_current_gain", {"gain": 10}, "from 0 to 9"),
        ("N0M68S72IC", "set_current_gain", {"red": 3}, "one gain for all three"),
        ("N0M70S10IC", "set_sleep_mode", {"sleep_mode": True}, "cannot sleep"),
        ("N0M68S99IC", "set_pixels", {"pixels": [ORANGE] * 9}, "has 8 pixels"),
    ],
)
def test_what_a_chip_cannot_do_is_refused_with_the_reason(
    home_assistant, start_bridge, chip, action, fields, reason
):
    start_bridge(strip("shelf", chip, auto_sleep=False))
    before = home_assistant.state("light.shelf")

    with pytest.raises(RefusedError, match=reason) as refusal:
        home_assistant.call(f"pixelbridge.{action}", entity_id="light.shelf", **fields)

    assert refusal.value.code == "service_validation_error"
    assert home_assistant.state("light.shelf") == before


def test_a_refusal_by_the_bridge_reaches_the_caller(home_assistant, start_bridge):
    start_bridge(strip("shelf"))

    with pytest.raises(RefusedError, match=r"The bridge refused.*rainbow"):
        home_assistant.call("light.turn_on", entity_id="light.shelf", effect="rainbo")

    assert home_assistant.state("light.shelf")["state"] == "off"
