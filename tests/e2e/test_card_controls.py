"""From the card's controls in Chromium to the decoded wire, and from the strip back to the card."""

import re

import pytest
from playwright.sync_api import expect

from tests.e2e.harness.dashboard import card_for, leds_of, names_of_controls, show_cards, slider
from tests.e2e.harness.spi_bridge import strip
from tests.support.waiting import wait_until

HALVES = [
    {"id": "left", "name": "Left", "start": 0, "length": 2},
    {"id": "right", "name": "Right", "start": 4, "length": 4, "reverse": True},
]
RED, GREEN, BLUE, DARK = [255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0]
UNLIT = [38, 38, 38]


@pytest.fixture
def bridge(start_bridge):
    return start_bridge(
        strip("shelf", max_current_ma=100, auto_sleep=False),
        strip("desk", "N0M68S72IC"),
        strip("porch", "N0M70S13IC", segments=HALVES),
    )


@pytest.fixture
def shelf(page, home_assistant, bridge):
    (card,) = show_cards(page, home_assistant, card_for("light.shelf"))
    expect(slider(card, "Color")).to_be_enabled()
    return card


def wait_for_color(wire, color):
    wire.wait_until(lambda leds: (leds.pwm == color).all(), f"every pixel to be {color}")


def test_every_control_reaches_the_wire(home_assistant, bridge, page):
    shelf, desk = show_cards(page, home_assistant, card_for("light.shelf"), card_for("light.desk"))
    wire = bridge.wires["shelf"]

    shelf.get_by_role("switch", name="Power").click()
    wire.wait_until(lambda leds: leds.pwm.all())
    slider(shelf, "Color").fill("240")
    wait_for_color(wire, BLUE)
    expect(slider(shelf, "Saturation")).to_have_value("100")
    slider(shelf, "Saturation").fill("80")
    wait_for_color(wire, [51, 51, 255])
    slider(shelf, "Brightness").fill("50")
    # Half the lightness is 18.6% of the light.
    wire.wait_until(lambda leds: (leds.pwm[:, 2] == 47).all())
    slider(shelf, "White").fill("2000")
    wire.wait_until(lambda leds: (leds.pwm[:, 0] > 4 * leds.pwm[:, 2]).all())

    for name, level in (("Red gain", "3"), ("Green gain", "7"), ("Blue gain", "11")):
        slider(shelf, name).fill(level)
    wire.wait_until(lambda leds: (leds.gain == [3, 7, 11]).all())
    shelf.get_by_role("switch", name="Sleep").click()
    wire.wait_until(lambda leds: leds.asleep.all())
    expect(shelf).to_contain_text("Asleep")
    shelf.get_by_role("switch", name="Sleep", checked=True).click()
    wire.wait_until(lambda leds: not leds.asleep.any())

    slider(desk, "Gain").fill("4")
    desk.get_by_role("switch", name="Power").click()
    bridge.wires["desk"].wait_until(lambda leds: leds.pwm.all() and (leds.gain == 4).all())
    desk.get_by_role("switch", name="Power", checked=True).click()
    wait_for_color(bridge.wires["desk"], DARK)


def test_an_effect_is_chosen_tuned_tinted_and_ended(home_assistant, bridge, shelf):
    wire = bridge.wires["shelf"]
    shelf.get_by_label("Effect").select_option(label="Progress")
    expect(shelf).to_contain_text("On · 100% · Progress")
    slider(shelf, "Speed").fill("0")
    slider(shelf, "Intensity").fill("64")
    slider(shelf, "Color").fill("120")
    wait_for_color(wire, [GREEN] * 2 + [[0, 2, 0]] + [DARK] * 5)

    shelf.get_by_label("Palette").select_option(label="Lava")
    wire.wait_until(lambda leds: leds.pwm[0, 0] > leds.pwm[0, 1])
    expect(slider(shelf, "Color")).to_be_hidden()
    shelf.get_by_label("Effect").select_option(label="None")
    wait_for_color(wire, GREEN)

    home_assistant.call("pixelbridge.set_pixels", entity_id="light.shelf", pixels=[RED])
    expect(shelf.get_by_label("Effect")).to_have_value("painted")
    shelf.get_by_label("Effect").select_option(label="None")
    wait_for_color(wire, GREEN)


def test_each_light_has_only_the_controls_it_can_use(home_assistant, bridge, page):
    shelf, desk, porch, bare = show_cards(
        page,
        home_assistant,
        *(card_for(f"light.{each}") for each in ("shelf", "desk", "porch")),
        card_for("light.shelf", hide=["color", "effect", "gain", "sleep", "current"]),
    )
    common = ["Brightness", "Effect", "Color", "Saturation", "White"]
    for card, names in (
        (shelf, ["Sleep", "Power", *common, "Red gain", "Green gain", "Blue gain"]),
        (desk, ["Power", *common, "Gain"]),
        (porch, ["Power", *common]),
        (bare, ["Power", "Brightness"]),
    ):
        expect(card.get_by_role("img", name="Live view of 8 pixels")).to_be_visible()
        wait_until(lambda card=card, names=names: names_of_controls(card) == names, names)
    expect(slider(desk, "Gain")).to_have_attribute("max", "9")
    expect(page.get_by_role("meter")).to_have_count(1)


def test_the_keyboard_reaches_and_works_everything(bridge, page, shelf):
    wire, keyboard = bridge.wires["shelf"], page.keyboard
    shelf.get_by_role("button", name="Shelf").focus()
    for name in names_of_controls(shelf):
        keyboard.press("Tab")
        expect(shelf.get_by_label(name, exact=True)).to_be_focused()

    # Each press counts, although the answers to earlier ones arrive in between.
    for _ in range(6):
        keyboard.press("ArrowLeft", delay=30)
    wire.wait_until(lambda leds: (leds.gain == [15, 15, 9]).all())
    shelf.get_by_label("Power").press("Space")
    wire.wait_until(lambda leds: leds.pwm.all())
    expect(slider(shelf, "Brightness")).to_have_attribute("aria-valuetext", "100%")
    shelf.get_by_label("Effect").press("ArrowDown")
    bridge.mqtt.wait_for("shelf/state", lambda message: message.json["effect"] != "off")


def test_the_mouse_clicks_and_drags(bridge, page, shelf):
    wire = bridge.wires["shelf"]
    slider(shelf, "Color").click(position={"x": 8, "y": 15})
    wait_for_color(wire, RED)

    box = slider(shelf, "Red gain").bounding_box()
    page.mouse.move(box["x"] + box["width"] - 9, box["y"] + 15)
    page.mouse.down()
    page.mouse.move(box["x"], box["y"] + 15, steps=3)
    bridge.mqtt.command("shelf", {"brightness": 128})
    expect(shelf).to_contain_text("On · 50%")
    expect(slider(shelf, "Red gain")).to_have_value("0")
    page.mouse.up()
    wire.wait_until(lambda leds: (leds.gain == [0, 15, 15]).all())


def test_a_finger_taps_drags_and_scrolls_past(home_assistant, bridge, new_page):
    page = new_page(viewport={"width": 320, "height": 480}, has_touch=True, is_mobile=True)
    (shelf,) = show_cards(page, home_assistant, card_for("light.shelf", compact=False))
    expect(slider(shelf, "Color")).to_be_visible()
    screen, hue = page.context.new_cdp_session(page), slider(shelf, "Color")

    def swipe(right, down):
        x, y = 160, hue.bounding_box()["y"] + 15
        for step, kind in enumerate(["touchStart", *["touchMove"] * 5, "touchEnd"]):
            finger = {"x": x + right * step / 5, "y": y + down * step / 5}
            fingers = [] if kind == "touchEnd" else [finger]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    slider(shelf, "Brightness").tap()
    expect(shelf).to_contain_text(re.compile(r"On · 5[01]%"))
    swipe(right=-155, down=0)
    bridge.wires["shelf"].wait_until(lambda leds: leds.pwm[0].nonzero()[0].tolist() == [0])

    # Actions go in order, so this one comes after the last of the drag.
    slider(shelf, "Red gain").fill("9")
    bridge.wait_for_wire("shelf", gain=[9, 15, 15])
    bridge.mqtt.wait_for("shelf/set", lambda each: "current_gain" in each.json)

    since = bridge.mqtt.mark()
    swipe(right=0, down=-120)
    page.wait_for_function("scrollY > 0")
    slider(shelf, "Red gain").fill("7")
    sent = bridge.mqtt.wait_for("shelf/set", lambda each: "current_gain" in each.json, since=since)
    assert bridge.mqtt.on("shelf/set", since=since) == [sent]


def test_it_shows_the_real_pixels_and_marks_the_segments(home_assistant, bridge, page):
    porch, right = show_cards(
        page, home_assistant, card_for("light.porch"), card_for("light.porch_right")
    )
    bridge.mqtt.command("left", {"state": "ON", "color": {"r": 255, "g": 0, "b": 0}})
    bridge.mqtt.command("right", {"state": "ON", "pixels": [GREEN, BLUE]})
    expected = [RED, RED, UNLIT, UNLIT, UNLIT, UNLIT, BLUE, GREEN]
    wait_until(lambda: leds_of(porch, 8) == expected, lambda: leds_of(porch, 8))
    wait_until(lambda: leds_of(right, 4) == expected[4:], lambda: leds_of(right, 4))

    mark = porch.get_by_role("button", name="Right, pixels 4 to 7")
    leds, box = porch.locator("canvas.leds").bounding_box(), mark.bounding_box()
    assert box["x"] == pytest.approx(leds["x"] + leds["width"] / 2, abs=1)
    assert box["width"] == pytest.approx(leds["width"] / 2, abs=1)
    mark.click()
    wait_until(lambda: leds_of(porch, 8) == [RED] * 2 + [UNLIT] * 6)
    expect(mark).to_have_attribute("aria-pressed", "false")
    mark.click(button="right")
    expect(page.locator("ha-more-info-dialog").get_by_text("Right").first).to_be_visible()


def test_it_shows_the_current_against_the_budget(bridge, shelf):
    meter = shelf.get_by_role("meter", name="Estimated current")
    # Eight pixels idle at 1 mA each, and a die draws 5 mA.
    expect(meter).to_have_attribute("aria-valuetext", "8.0 mA of 100 mA")
    bridge.mqtt.command("shelf", {"state": "ON", "color": {"r": 255, "g": 0, "b": 0}})
    expect(meter).to_have_attribute("aria-valuetext", "48 mA of 100 mA")
    expect(meter).to_have_attribute("aria-valuenow", "48")
    expect(shelf.get_by_text("Limiting")).to_be_hidden()

    bridge.mqtt.command("shelf", {"color": {"r": 255, "g": 255, "b": 255}})
    expect(shelf.get_by_text("Limiting")).to_be_visible()
