"""The card shows what the light does now, part by part, and only the controls that change it."""

import time

from playwright.sync_api import expect

from tests.e2e.harness.dashboard import card_for, names_of_controls, show_cards, slider
from tests.e2e.harness.spi_bridge import halves, strip
from tests.support.waiting import wait_until

RED, BLUE = {"r": 255, "g": 0, "b": 0}, {"r": 0, "g": 0, "b": 255}
COLOR, TUNING = ["Color", "Saturation", "White"], ["Speed", "Intensity"]
# The knob writes its place into the style, whoever moves it.
RECORD_KNOB = """(input) => {
    window.places = [];
    new MutationObserver(() => places.push(input.valueAsNumber))
        .observe(input.parentElement, {attributeFilter: ["style"]});
}"""


def summary(card):
    return card.locator(".summary")


def test_controls_come_and_go_with_what_they_would_change(home_assistant, start_bridge, page):
    bridge = start_bridge(strip("porch", "N0M70S13IC"))
    (card,) = show_cards(page, home_assistant, card_for("light.porch"))

    for command, controls in (
        ({"state": "ON"}, COLOR),
        ({"effect": "rainbow"}, ["Palette", *TUNING]),
        ({"palette": "color"}, ["Palette", *COLOR, *TUNING]),
        ({"pixels": [[9, 9, 9]]}, []),
        ({"effect": "comet", "palette": "default"}, ["Palette", *COLOR, *TUNING]),
    ):
        bridge.mqtt.command("porch", command)
        names = ["Power", "Brightness", "Effect", *controls]
        wait_until(lambda names=names: names_of_controls(card) == names, names)

    bridge.mqtt.command("porch", {"state": "OFF", "brightness": 102, "color": BLUE})
    expect(summary(card)).to_have_text("Off · returns at 40%, Comet")
    page.reload()
    expect(slider(card, "Brightness")).to_have_value("40")
    expect(slider(card, "Color")).to_have_value("240")


def test_segments_that_differ_are_shown_so(home_assistant, start_bridge, page):
    bridge = start_bridge(strip("porch", length=10, segments=halves("porch")))
    (card,) = show_cards(page, home_assistant, card_for("light.porch"))
    bridge.mqtt.command("porch", {"state": "ON", "effect": "rainbow"})
    expect(summary(card)).to_have_text("On · 100% · Rainbow")

    for side in ("left", "right"):
        bridge.mqtt.command(f"porch_{side}", {"brightness": 26, "color": RED, "effect": "off"})
    # The last two pixels are in no segment, and keep the rainbow.
    expect(summary(card)).to_have_text("On · 10–100% · Mixed")  # noqa: RUF001
    expect(card.get_by_label("Effect").locator(":checked")).to_have_text("Mixed")
    expect(slider(card, "Color")).to_have_attribute("aria-valuetext", "Mixed")

    slider(card, "Color").fill("240")
    slider(card, "Brightness").fill("100")
    bridge.wait_for_wire("porch", pwm=[0, 0, 255])
    card.get_by_role("button", name="Left", pressed=True).click()
    expect(summary(card)).to_have_text("1 of 2 on · 100%")


def test_the_light_follows_a_drag_and_the_knob_never_goes_back(home_assistant, start_bridge, page):
    bridge = start_bridge(strip("porch", default_transition=600))
    bridge.mqtt.command("porch", {"state": "ON", "transition": 0})
    (card,) = show_cards(page, home_assistant, card_for("light.porch"))
    dimmer = slider(card, "Brightness")
    expect(summary(card)).to_have_text("On · 100%")
    dimmer.evaluate(RECORD_KNOB)
    box, since, began = dimmer.bounding_box(), bridge.mqtt.mark(), time.monotonic()

    page.mouse.move(box["x"] + box["width"] - 10, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 20, steps=30)
    bridge.wires["porch"].wait_until(lambda leds: leds.pwm.max() < 60)
    page.mouse.move(box["x"], box["y"] + 20, steps=30)
    page.mouse.up()
    # Power waits for the drag's last step, which would turn the light on again.
    card.get_by_role("switch", name="Power").click()
    expect(summary(card)).to_have_text("Off · returns at 1%")

    places = page.evaluate("places")
    assert places == sorted(places, reverse=True)
    assert places[-1] == 1
    assert len(bridge.mqtt.on("porch/set", since=since)) <= 1 + 5 * (time.monotonic() - began)


def test_each_of_64_segments_is_within_reach_on_a_phone(home_assistant, start_bridge, new_page):
    keys = [{"id": f"key_{n}", "start": n, "length": 1} for n in range(64)]
    bridge = start_bridge(strip("piano", length=64, segments=keys))
    page = new_page(viewport={"width": 375, "height": 667}, has_touch=True, is_mobile=True)
    (card,) = show_cards(page, home_assistant, card_for("light.piano"))

    def wait_for_lit(*pixels):
        bridge.wires["piano"].wait_until(lambda leds: (*leds.pwm[:, 0].nonzero()[0],) == pixels)

    mark = card.get_by_role("button", name="Key 40,")
    mark.tap()
    wait_for_lit(40)
    box = mark.bounding_box()
    assert min(box["width"], box["height"]) >= 32
    assert card.bounding_box()["height"] < 250

    mark.press("ArrowRight")
    page.keyboard.press("Space")
    wait_for_lit(40, 41)
    page.keyboard.press("Tab")
    expect(slider(card, "Brightness")).to_be_focused()

    mark.hover()
    page.mouse.down()
    expect(page.locator("ha-more-info-dialog").get_by_text("Key 40").first).to_be_visible()
    page.mouse.up()
    expect(summary(card)).to_have_text("2 of 64 on · 100%")
