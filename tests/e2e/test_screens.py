"""Text, pictures and notifications, from Home Assistant to the decoded wire of a matrix."""

import random

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.e2e.harness.automations import AUTOMATION, automations
from tests.e2e.harness.dashboard import card_for, names_of_controls, show_cards, slider
from tests.e2e.harness.room import BLUE, GREEN, RED
from tests.e2e.harness.spi_bridge import SpiBridge, strip

WALL, TEXT, CORNER = "light.wall", "text.wall_text", "light.wall_corner"
MEDIA = "media-source://media_source/local/"
STRIPS = [
    strip(
        "wall",
        "N0M68S40IC",
        128,
        matrix={"width": 16, "height": 8},
        segments=[{"id": "corner", "name": "Corner", "x": 14, "y": 0, "width": 2, "height": 2}],
    ),
    strip("desk", "SK6812-RGBW"),
]


@pytest.fixture(scope="module")
def shared_bridge(tmp_path_factory, shared_instance, broker):
    with SpiBridge(tmp_path_factory.mktemp("screens"), broker.port, STRIPS) as bridge:
        entry_id = shared_instance.add_bridge(bridge.id)
        yield bridge
        shared_instance.remove_entry(entry_id)
    assert "Traceback" not in bridge.log, bridge.log


@pytest.fixture
def bridge(shared_bridge, home_assistant):
    plain = {"color": RED, "effect": "off", "intensity": 128, "transition_style": "fade"}
    shared_bridge.mqtt.command("wall", {"text": ""})
    shared_bridge.mqtt.command("wall", {"state": "OFF", "notify": False, **plain})
    home_assistant.call("pixelbridge.set_effect", entity_id=WALL)
    shared_bridge.wait_for_wire("wall", pwm=0)
    return shared_bridge


@pytest.fixture
def media(home_assistant):
    return home_assistant.media


def wait_for_letter(bridge, letter, color):
    """An L is a stem with a bar at its foot, and a T one with a bar on top."""

    def shows(chips):
        pixels = chips.pwm.reshape(8, 16, 3)
        lit = pixels.any(axis=2)
        if not lit.any() or (pixels[lit] != color).any():
            return False
        glyph = lit[np.ix_(lit.any(axis=1), lit.any(axis=0))]
        height, width = glyph.shape
        bar, stem = (-1, 0) if letter == "L" else (0, width // 2)
        is_bare = glyph.sum() == height + width - 1
        return height > width > 2 and glyph[bar].all() and glyph[:, stem].all() and is_bare

    bridge.wires["wall"].wait_until(shows, f"the letter {letter} in {color}")


def test_text_shows_and_messages_pass_over_it(home_assistant, bridge):
    call = home_assistant.call
    call("text.set_value", entity_id=TEXT, value="L")
    wait_for_letter(bridge, "L", RED)
    call("pixelbridge.show_text", entity_id=WALL, text="T", rgb_color=BLUE)
    wait_for_letter(bridge, "T", BLUE)

    call("pixelbridge.notify", entity_id=WALL, text="L", rgb_color=GREEN, duration=600)
    wait_for_letter(bridge, "L", GREEN)
    call("pixelbridge.dismiss", entity_id=WALL)
    wait_for_letter(bridge, "T", BLUE)

    call("light.turn_off", entity_id=WALL)
    call("notify.send_message", entity_id="notify.wall", message="L")
    wait_for_letter(bridge, "L", BLUE)
    assert [home_assistant.state(each)["state"] for each in (WALL, TEXT)] == ["off", "T"]


def test_a_line_that_is_off_notifies_and_goes_dark_again(home_assistant, bridge):
    frames = bridge.wires["desk"].record()
    home_assistant.call("pixelbridge.notify", entity_id="light.desk", rgb_color=BLUE, duration=1)
    bridge.wires["desk"].wait_until(
        lambda chips: [*BLUE, 0] in [frame[0] for frame in frames] and not chips.pwm.any()
    )


@pytest.mark.parametrize("side", [8, 1000], ids=["small", "over 1 MiB"])
def test_a_gif_from_the_media_browser_plays(home_assistant, bridge, media, side):
    frames = []
    for color in (RED, GREEN, BLUE):
        # All of the palette is one colour, which hides the noise that makes the file large.
        frames.append(Image.frombytes("P", (side, side), random.randbytes(side**2)))
        frames[-1].putpalette(color * 256)
    options = {"save_all": True, "optimize": False, "duration": 100, "loop": 0}
    frames[0].save(media / "lights.gif", append_images=frames[1:], **options)
    assert ((media / "lights.gif").stat().st_size > 2**20) == (side > 8)

    picked = {"media_content_id": f"{MEDIA}lights.gif", "media_content_type": "image/gif"}
    home_assistant.call("pixelbridge.show_image", entity_id=WALL, media=picked)
    for color in (RED, GREEN, BLUE, RED):
        bridge.wait_for_wire("wall", pwm=([[0] * 3] * 4 + [color] * 8 + [[0] * 3] * 4) * 8)


def test_a_cameras_picture_is_a_notification(home_assistant, bridge, media):
    Image.new("RGB", (640, 320), "lime").save(media / "door.png")
    flow = home_assistant.start_flow("local_file")
    made = home_assistant.answer_flow(flow, file_path=str(media / "door.png"))
    entry_id = made["result"]["entry_id"]
    (camera,) = home_assistant.wait_until(lambda: home_assistant.entities(entry_id), "a camera")
    home_assistant.wait_for(camera)
    home_assistant.call("pixelbridge.notify", entity_id=WALL, source=camera, duration=600)
    home_assistant.remove_entry(entry_id)
    bridge.wait_for_wire("wall", pwm=GREEN)


@pytest.mark.parametrize("taken", [[WALL], [TEXT, CORNER, WALL, "select.wall_transition_style"]])
def test_scenes_bring_back_text_the_clock_and_a_picture(home_assistant, bridge, media, taken):
    call = home_assistant.call
    Image.new("RGB", (16, 8), "blue").save(media / "blue.png")
    call("pixelbridge.show_text", entity_id=WALL, text="L")
    call("scene.create", scene_id="text", snapshot_entities=taken)
    call("light.turn_on", entity_id=WALL, effect="clock")
    call("scene.create", scene_id="clock", snapshot_entities=taken)
    call("pixelbridge.show_image", entity_id=WALL, media=f"{MEDIA}blue.png")
    call("scene.create", scene_id="picture", snapshot_entities=taken)

    def restore(scene):
        call("pixelbridge.show_text", entity_id=WALL, text="T")
        wait_for_letter(bridge, "T", RED)
        call("scene.turn_on", entity_id=f"scene.{scene}")

    restore("text")
    wait_for_letter(bridge, "L", RED)
    restore("picture")
    bridge.wait_for_wire("wall", pwm=BLUE)
    restore("clock")
    home_assistant.wait_for(WALL, effect="clock", segments=None)
    home_assistant.wait_for(TEXT, "L" if TEXT in taken else "T")


def test_a_transition_style_wipes_the_light_on(home_assistant, bridge):
    call = home_assistant.call
    call("select.select_option", entity_id="select.wall_transition_style", option="wipe")
    call("light.turn_on", entity_id=WALL, transition=5)
    bridge.wires["wall"].wait_until(lambda chips: chips.pwm[0, 0] > 99 and chips.pwm[-1, 0] == 0)
    call("light.turn_off", entity_id=WALL)


def test_the_blueprint_keeps_a_reading_on_the_matrix_and_gives_way(home_assistant, bridge):
    call = home_assistant.call

    def measure(value, unit="°C"):
        state = {"state": value, "attributes": {"unit_of_measurement": unit} if unit else {}}
        home_assistant.rest("POST", "/api/states/sensor.outside", state)
        home_assistant.wait_for(AUTOMATION, current=0)
        call("pixelbridge.set_effect", entity_id=WALL)

    def shown():
        attributes = home_assistant.state(WALL)["attributes"]
        return attributes.get("text", attributes["effect"])

    with automations(home_assistant) as automate:
        automate("sensor-on-a-matrix", sensor="sensor.outside", light=WALL, decimals=2)
        measure("3")
        assert home_assistant.state(WALL)["state"] == "off"
        call("light.turn_on", entity_id=WALL)
        home_assistant.wait_for(WALL, text="3.00°C")
        for value, unit, text in (
            ("-0.001", "°C", "0.00°C"),
            ("unavailable", None, "--"),
            ("21.499", None, "21.50"),
            ("unknown", None, "--"),
            ("21.125", "°C", "21.13°C"),
            ("70", "°F", "70.00°F"),
            ("nan", "°F", "--"),
            ("calm", "km/h", "calm"),
            ("8", "km/h", "8.00 km/h"),
            ("1.2", "kW", "1.20 kW"),
        ):
            measure(value, unit)
            home_assistant.wait_for(WALL, text=text)

        call("light.turn_off", entity_id=WALL)
        measure("7", "W")
        call("light.turn_on", entity_id=WALL)
        home_assistant.wait_for(WALL, text="7.00 W")
        call("pixelbridge.set_effect", entity_id=WALL, effect="plasma", palette="ocean")
        call("light.turn_on", entity_id=WALL, rgb_color=[0, 255, 0])
        home_assistant.wait_for(WALL, text="7.00 W", rgb_color=[0, 255, 0])

        call("light.turn_on", entity_id=WALL, effect="clock")
        measure("8", "W")
        assert shown() == "clock"
        call("light.turn_on", entity_id=WALL, effect="text")
        home_assistant.wait_for(WALL, text="8.00 W")
        call("text.set_value", entity_id=TEXT, value="42")
        measure("9", "W")
        assert shown() == "42"
        call("text.set_value", entity_id=TEXT, value="")
        home_assistant.wait_for(WALL, text="9.00 W")


def test_the_card_has_a_text_field_and_the_white_die(home_assistant, bridge, media, page):
    wall, desk = show_cards(page, home_assistant, card_for(WALL), card_for("light.desk"))
    field = wall.get_by_role("textbox", name="Text")

    def wait_for_controls(*names):
        wanted = ["Power", "Brightness", "Effect", *names]
        home_assistant.wait_until(
            lambda: names_of_controls(wall) == wanted, lambda: names_of_controls(wall)
        )

    colors = ("Palette", "Color", "Saturation", "White")
    field.fill("L")
    home_assistant.call("pixelbridge.show_text", entity_id=WALL, text="T")
    wait_for_controls(*colors)
    field.press("Enter")
    wait_for_letter(bridge, "L", RED)

    markup = '<b id="bold">&amp; {{ 1 }}</b>'
    home_assistant.call("pixelbridge.show_text", entity_id=WALL, text=markup)
    expect(field).to_have_value(markup)
    expect(page.locator("#bold")).to_have_count(0)
    wait_for_controls(*colors, "Speed")

    wall.get_by_role("combobox", name="Effect").select_option("clock")
    wait_for_controls(*colors, "Hours")
    wall.get_by_role("combobox", name="Hours").select_option("12 hours")
    home_assistant.wait_for("number.wall_intensity", "0")
    Image.new("RGB", (16, 8), "blue").save(media / "blue.png")
    home_assistant.call("pixelbridge.show_image", entity_id=WALL, media=f"{MEDIA}blue.png")
    wait_for_controls()

    expect(desk.get_by_role("textbox")).to_have_count(0)
    home_assistant.call("light.turn_on", entity_id="light.desk", rgb_color=[255, 200, 200])
    expect(slider(desk, "Saturation")).to_have_value("22")
    slider(desk, "White die").fill("90")
    # The other dies keep what a white of 4000 K leaves of that pink.
    bridge.wait_for_wire("desk", pwm=[7, 0, 39, 90])
