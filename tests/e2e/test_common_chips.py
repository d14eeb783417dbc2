"""The other makers' chips, from Home Assistant's actions to the decoded wire."""

from tests.e2e.harness.spi_bridge import halves, strip

ORANGE = [255, 80, 3]


def show_each(home_assistant, bridge, dies):
    for strip_id in bridge.wires:
        light = f"light.{strip_id}"
        home_assistant.call("light.turn_on", entity_id=light, rgb_color=dies[:3])
        bridge.wait_for_wire(strip_id, pwm=dies)
        home_assistant.wait_for(light, "on", color_mode="rgb", rgb_color=dies[:3])
        home_assistant.call("light.turn_off", entity_id=light)
        bridge.wait_for_wire(strip_id, pwm=0)


def test_each_rgb_chip_shows_the_colour_that_was_asked_for(home_assistant, start_bridge):
    one_wire = ("WS2812B", "WS2812B-V5", "WS2811", "WS2813", "WS2815")
    for bridge_id, chips in (("loft", one_wire), ("shed", ["APA102"])):
        strips = (strip(chip.lower().replace("-", "_"), chip, 65) for chip in chips)
        show_each(home_assistant, start_bridge(*strips, bridge_id=bridge_id), ORANGE)


def test_rgbw_chips_use_their_white_die_and_scenes_keep_it(home_assistant, start_bridge):
    bridge = start_bridge(
        strip("shelf", "SK6812-RGBW", 2, white_kelvin=3000, segments=halves("shelf", 2)),
        strip("desk", "WS2814", white_kelvin=6600),
    )
    call = home_assistant.call
    show_each(home_assistant, bridge, [255, 80, 0, 0])

    # A black body at 6600 K is 0.99, 0.95 and 1 in linear sRGB. The white die takes 100 of that.
    call("light.turn_on", entity_id="light.desk", rgb_color=[255, 150, 100])
    bridge.wires["desk"].wait_until(lambda chips: abs(chips.pwm - [156, 55, 0, 100]).max() <= 2)
    call("light.turn_on", entity_id="light.desk", rgbw_color=[9, 9, 9, 200])
    bridge.wait_for_wire("desk", pwm=[9, 9, 9, 200])
    home_assistant.wait_for("light.desk", color_mode="rgbw", rgbw_color=[9, 9, 9, 200])

    call("light.turn_on", entity_id="light.shelf", color_temp_kelvin=3000)
    call("light.turn_on", entity_id="light.shelf_right", rgbw_color=[0, 0, 40, 90])
    dies = [[0, 0, 0, 255], [0, 0, 40, 90]]
    bridge.wait_for_wire("shelf", pwm=dies)
    call("scene.create", scene_id="dies", snapshot_entities=["light.shelf", "light.desk"])
    call("light.turn_on", entity_id=["light.shelf", "light.desk"], color_name="red")
    for strip_id in bridge.wires:
        bridge.wait_for_wire(strip_id, pwm=[255, 0, 0, 0])
    call("scene.turn_on", entity_id="scene.dies")
    bridge.wait_for_wire("shelf", pwm=dies)
    bridge.wait_for_wire("desk", pwm=[9, 9, 9, 200])

    call("pixelbridge.set_pixels", entity_id="light.shelf", pixels=[[1, 2, 3, 4], [0, 0, 0, 9]])
    bridge.wait_for_wire("shelf", pwm=[[1, 2, 3, 4], [0, 0, 0, 9]])
