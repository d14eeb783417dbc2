"""Home Assistant's light actions, followed to the decoded wire."""

import numpy as np

from tests.e2e.harness.spi_bridge import strip

ORANGE = [255, 80, 3]
DARK = [0, 0, 0]
# From the datasheets: how many levels stand for one 8-bit step, the gain ceiling, and sleep.
CHIPS = {
    "N0M70S10IC": (257, [24, 24, 24], None),
    "N0M70S13IC": (1, None, None),
    "N0M68S40IC": (1, None, None),
    "N0M68S99IC": (1, [15, 15, 15], False),
    "N0M68S72IC": (1, [9, 9, 9], None),
}


def test_each_chip_shows_the_colour_that_was_asked_for(home_assistant, start_bridge):
    bridge = start_bridge(*(strip(chip.lower(), chip, 65) for chip in CHIPS))

    for chip, (step, gain, sleep_mode) in CHIPS.items():
        strip_id = chip.lower()
        light = f"light.{strip_id}"
        home_assistant.call("light.turn_on", entity_id=light, rgb_color=ORANGE, brightness=255)
        chips = bridge.wait_for_wire(strip_id, pwm=np.multiply(ORANGE, step))
        assert gain is None or (chips.gain == gain).all()
        home_assistant.wait_for(
            light, "on", rgb_color=ORANGE, brightness=255, current_gain=gain, sleep_mode=sleep_mode
        )

        home_assistant.call("light.turn_off", entity_id=light)
        bridge.wait_for_wire(strip_id, pwm=DARK)
        home_assistant.wait_for(light, "off")
        assert chips.violations == []


def test_toggling_keeps_colour_and_brightness(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf"))
    # CIE lightness 50 is 18.4% of the light.
    half_lit = [0, 47, 0]
    home_assistant.call("light.turn_on", entity_id="light.shelf", color_name="lime", brightness=128)
    bridge.wait_for_wire("shelf", pwm=half_lit)

    home_assistant.call("light.toggle", entity_id="light.shelf")
    bridge.wait_for_wire("shelf", pwm=DARK)
    home_assistant.call("light.toggle", entity_id="light.shelf")

    bridge.wait_for_wire("shelf", pwm=half_lit)
    home_assistant.wait_for("light.shelf", "on", brightness=128, rgb_color=[0, 255, 0])


def test_a_warm_white_is_mixed_from_red_green_and_blue(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf"))

    home_assistant.call("light.turn_on", entity_id="light.shelf", color_temp_kelvin=2700)

    red, green, blue = bridge.wires["shelf"].wait_until(lambda chips: chips.pwm.any()).pwm[0]
    assert 255 == red > green > blue > 0
    home_assistant.wait_for("light.shelf", "on", color_mode="color_temp", color_temp_kelvin=2700)


def test_the_longest_fade_reports_its_target_and_can_be_interrupted(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf", "N0M70S10IC"))

    home_assistant.call("light.turn_on", entity_id="light.shelf", brightness=255, transition=6553)

    home_assistant.wait_for("light.shelf", "on", brightness=255)
    assert bridge.wait_for_animation("shelf").pwm.max() < 1000
    home_assistant.call("light.turn_on", entity_id="light.shelf", brightness=254, transition=0.2)
    bridge.wires["shelf"].wait_until(lambda chips: chips.pwm.min() > 60000)


def test_a_flash_blinks_and_returns_to_the_light(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf"))
    home_assistant.call("light.turn_on", entity_id="light.shelf", rgb_color=ORANGE)
    bridge.wait_for_wire("shelf", pwm=ORANGE)
    frames = bridge.wires["shelf"].record()

    home_assistant.call("light.turn_on", entity_id="light.shelf", flash="short")

    bridge.wires["shelf"].wait_until(
        lambda _: np.diff([True, *map(np.any, frames)]).sum() == 4, "two blinks"
    )
    bridge.wait_for_wire("shelf", pwm=ORANGE)


def test_a_change_over_plain_mqtt_appears(home_assistant, start_bridge):
    bridge = start_bridge(strip("shelf"))

    bridge.mqtt.command(
        "shelf",
        {"state": "ON", "brightness": 77, "color": {"h": 240, "s": 100}, "current_gain": {"g": 3}},
    )

    home_assistant.wait_for(
        "light.shelf", "on", brightness=77, rgb_color=[0, 0, 255], current_gain=[15, 3, 15]
    )
    home_assistant.wait_for("number.shelf_green_gain", "3")
