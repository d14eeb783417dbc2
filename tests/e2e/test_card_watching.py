"""The card watches only while it is seen, says what is wrong, and recovers by itself."""

import socket
import sqlite3
import time
from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.e2e.harness.dashboard import (
    card_for,
    leds_of,
    names_of_controls,
    save_dashboard,
    show_cards,
    slider,
)
from tests.e2e.harness.spi_bridge import halves, strip
from tests.support.waiting import free_port, wait_until

RED, GREEN, BLUE, UNLIT = [255, 0, 0], [0, 255, 0], [0, 0, 255], [38, 38, 38]
# Headless Chromium has no tabs to switch between.
SET_HIDDEN = """(hidden) => {
    Object.defineProperty(document, "hidden", {value: hidden, configurable: true});
    document.dispatchEvent(new Event("visibilitychange"));
}"""


@pytest.fixture
def ddp_port():
    return free_port(socket.SOCK_DGRAM)


@pytest.fixture
def bridge(start_bridge, ddp_port):
    realtime = {"bind": "127.0.0.1", "ddp_port": ddp_port}
    return start_bridge(strip("shelf", realtime={"protocol": "ddp"}), realtime=realtime)


@pytest.fixture
def card(page, home_assistant, bridge):
    (card,) = show_cards(page, home_assistant, card_for("light.shelf"))
    assert_live(card, bridge, RED)
    return card


def wait_for_leds(card, color):
    wait_until(lambda: leds_of(card, 8) == [color] * 8, lambda: f"{color}: {leds_of(card, 8)}")


def assert_live(card, bridge, color):
    bridge.mqtt.command("shelf", {"state": "ON", "color": dict(zip("rgb", color, strict=True))})
    wait_for_leds(card, color)
    expect(card.get_by_role("switch", name="Power")).to_be_enabled()
    expect(card.get_by_role("status")).to_be_empty()


def wait_for_silence(bridge, topic, seconds):
    def silent():
        return time.monotonic() - bridge.mqtt.latest(topic).received > seconds

    wait_until(silent, f"{topic} to stop", interval=0.2)


def test_it_watches_only_while_it_is_seen(home_assistant, bridge, page):
    views = {"title": "Strip", "cards": [card_for("light.shelf")]}, {"title": "Other", "cards": []}
    page.goto(save_dashboard(home_assistant, *views))
    card = page.locator("pixelbridge-card")
    assert_live(card, bridge, RED)

    # Home Assistant asks again every 4 s for as long as anyone watches.
    page.evaluate(SET_HIDDEN, True)
    wait_for_silence(bridge, "shelf/watch", 5)
    page.evaluate(SET_HIDDEN, False)
    assert_live(card, bridge, GREEN)

    page.get_by_role("tab", name="Other").click()
    wait_for_silence(bridge, "shelf/watch", 5)
    page.get_by_role("tab", name="Strip").click()
    assert_live(card, bridge, BLUE)


def test_previews_end_with_the_page_and_are_never_recorded(home_assistant, bridge, page, card):
    def recorded():
        """The rows about the strip so far, once a marker shows that the recorder has caught up."""
        marker = f"marker_{time.monotonic_ns()}"
        home_assistant.rest("POST", "/api/events/card_test", {"marker": marker})
        with closing(sqlite3.connect(home_assistant.config_dir / "home-assistant_v2.db")) as db:
            query = "SELECT 1 FROM event_data WHERE instr(shared_data, ?)"
            wait_until(lambda: db.execute(query, [marker]).fetchone(), interval=0.2)
            rows = db.execute("SELECT (SELECT count(*) FROM states) + count(*) FROM events")
            return rows.fetchone()[0], "\n".join(db.iterdump())

    rows_before, _ = recorded()
    since = bridge.mqtt.mark()
    bridge.mqtt.command("shelf", {"effect": "rainbow"})
    wait_until(lambda: len(bridge.mqtt.on("shelf/preview", since=since)) > 60)
    page.close()
    wait_for_silence(bridge, "shelf/preview", 2)

    previews = bridge.mqtt.on("shelf/preview", since=since)
    rows, dump = recorded()
    assert rows - rows_before < len(previews) / 4
    assert not [each for each in previews if each.json["rgb"] in dump]


def test_it_says_when_the_bridge_is_gone_and_recovers(bridge, card):
    bridge.kill()
    expect(card.get_by_role("status")).to_contain_text("The bridge cannot be reached")
    expect(card.get_by_role("button", name="Shelf")).to_contain_text("Unavailable")
    expect(card.locator("input:enabled, select:enabled, [role=switch]:enabled")).to_have_count(0)
    wait_for_leds(card, UNLIT)

    bridge.restart()
    expect(card.get_by_role("switch", name="Power")).to_be_enabled()
    assert_live(card, bridge, GREEN)


def test_it_recovers_from_a_reload_and_a_restart(home_assistant, bridge, page, card):
    page.evaluate("window.samePage = true")
    home_assistant.rest("POST", f"/api/config/config_entries/entry/{bridge.entry_id}/reload")
    assert_live(card, bridge, GREEN)

    home_assistant.stop()
    expect(card.get_by_role("status")).to_contain_text("connection to Home Assistant is lost")
    wait_for_leds(card, UNLIT)
    home_assistant.start()
    assert_live(card, bridge, BLUE)
    assert page.evaluate("window.samePage")


def test_it_shows_a_stream_and_an_output_fault(bridge, card, ddp_port):
    packet = bytes([0x41, 0, 0x0B, 1, 0, 0, 0, 0, 0, 24, *BLUE * 8])
    with socket.socket(type=socket.SOCK_DGRAM) as sender:

        def streams():
            sender.sendto(packet, ("127.0.0.1", ddp_port))
            said = card.get_by_role("status").inner_text()
            return "A realtime stream is showing" in said and leds_of(card, 8) == [BLUE] * 8

        wait_until(streams)

        def has_only_what_a_stream_obeys():
            gains = ["Red gain", "Green gain", "Blue gain"]
            return (
                streams()
                and card.locator(".summary").inner_text() == "On · 100% · Stream"
                and names_of_controls(card) == ["Sleep", "Power", "Brightness", *gains]
            )

        wait_until(has_only_what_a_stream_obeys)
    assert_live(card, bridge, RED)

    bridge.shim.fail_writes(bridge.devices["shelf"], True)
    slider(card, "Brightness").press("ArrowLeft")
    expect(card.get_by_role("status")).to_contain_text("output is failing")
    expect(card.get_by_role("status")).to_contain_text(bridge.devices["shelf"])
    wait_for_leds(card, UNLIT)
    bridge.shim.fail_writes(bridge.devices["shelf"], False)
    expect(card.get_by_role("status")).to_be_empty()
    wait_until(lambda: leds_of(card, 8)[0][0] > 240)


def test_it_shows_a_relay_that_is_open_closed_or_failing(home_assistant, start_bridge, page):
    supply = {"id": "main", "relay": {"gpio": 17, "on_delay": 0, "off_delay": 0}}
    bridge = start_bridge(strip("shelf", supply="main"), supplies=[supply])
    (card,) = show_cards(page, home_assistant, card_for("light.shelf"))
    expect(card.get_by_text("Relay open")).to_be_visible()
    expect(card.locator(".meter .reading")).to_have_text("0.0 mA")
    card.get_by_role("switch", name="Power").press("Space")
    wait_for_leds(card, [255, 255, 255])
    expect(card.get_by_text("Relay open")).to_be_hidden()

    bridge.stop()
    with bridge.gpio.held(17, "doorbell"):
        bridge.start()
        said = 'The strip\'s relay is failing. GPIO 17 is held by "doorbell"'
        expect(card.get_by_role("status")).to_contain_text(said)
        wait_for_leds(card, UNLIT)
    assert_live(card, bridge, GREEN)


def test_it_works_with_the_first_released_bridge(home_assistant, start_bridge, page):
    shelf = strip("shelf", max_current_ma=100, segments=halves("shelf"))
    bridge = start_bridge(shelf, released="0.1.0")
    (card,) = show_cards(page, home_assistant, card_for("light.shelf"))
    card.get_by_role("switch", name="Power").press("Space")
    expect(card.get_by_text("Limiting")).to_be_visible()
    slider(card, "Color").press("ArrowLeft")
    slider(card, "Color").press("Home")
    wait_for_leds(card, RED)
    card.get_by_role("button", name="Right").press("Enter")
    wait_until(lambda: leds_of(card, 8) == [RED] * 4 + [UNLIT] * 4)
    card.get_by_label("Effect").press_sequentially("rainbow")
    bridge.wait_for_animation("shelf")
    expect(card.locator(".summary")).to_have_text("On · 100% · Rainbow")


def test_a_refusal_is_shown_and_the_control_goes_back(bridge, card, expected_complaints):
    expected_complaints.append("no palette")
    # As from a page that has not yet heard of a change to the bridge's config.
    info = bridge.mqtt.latest("info").json
    info["lights"][0]["palettes"].append("removed")
    bridge.mqtt.publish("info", info)

    card.get_by_label("Effect").select_option("gradient")
    card.get_by_label("Palette").select_option("removed")
    expect(card.get_by_role("alert")).to_contain_text('There is no palette "removed"')
    expect(card.get_by_label("Palette")).to_have_value("default")
    card.get_by_label("Palette").select_option("ocean")
    expect(card.get_by_role("alert")).to_be_empty()
