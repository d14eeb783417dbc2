"""The card draws a map in its true shape."""

import json

import pytest
from playwright.sync_api import expect

from tests.e2e.harness.dashboard import card_for, leds_of, show_cards
from tests.e2e.harness.spi_bridge import strip
from tests.support.waiting import wait_until

RED, GREEN, BLUE, UNLIT = [255, 0, 0], [0, 255, 0], [0, 0, 255], [38, 38, 38]


def test_a_map_has_its_shape_its_holes_and_its_segments(
    home_assistant, start_bridge, page, tmp_path
):
    ledmap = tmp_path / "ledmap.json"
    ledmap.write_text(json.dumps({"width": 4, "height": 2, "map": [-1, 0, 1, -1, 5, 4, 3, 2]}))
    right = {"id": "right", "name": "Right", "x": 2, "y": 0, "width": 2, "height": 2}
    bridge = start_bridge(strip("arch", length=6, map=str(ledmap), segments=[right]))
    arch, part = show_cards(
        page, home_assistant, card_for("light.arch"), card_for("light.arch_right")
    )

    def wait_for(card, *rows):
        wanted, columns = [led for row in rows for led in row], len(rows[0])
        wait_until(lambda: leds_of(card, columns, 2) == wanted, lambda: leds_of(card, columns, 2))

    bridge.mqtt.command("arch", {"state": "ON", "pixels": [RED] * 4 + [BLUE] * 3 + [GREEN]})
    wait_for(arch, [None, RED, RED, None], [BLUE, BLUE, BLUE, GREEN])
    wait_for(part, [RED, None], [BLUE, GREEN])
    expect(arch.get_by_role("img", name="Live view of 4 × 2 pixels")).to_be_visible()  # noqa: RUF001
    leds = arch.locator("canvas.leds").bounding_box()
    assert leds["width"] == pytest.approx(2 * leds["height"], abs=1)
    outline = arch.locator(".outlines div").bounding_box()
    half = leds | {"x": leds["x"] + leds["width"] / 2, "width": leds["width"] / 2}
    assert outline == pytest.approx(half, abs=1)

    arch.get_by_role("button", name="Right, 2 × 2 pixels at 2, 0").click()  # noqa: RUF001
    wait_for(arch, [None, RED, UNLIT, None], [BLUE, BLUE, UNLIT, UNLIT])
