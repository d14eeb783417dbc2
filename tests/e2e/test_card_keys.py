"""The card by keyboard alone and at 375 px, with real keys. One bridge and one page serve all."""

import itertools
import json
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.e2e.harness.browser import logged_in_page, visit
from tests.e2e.harness.client import Client, open_url
from tests.e2e.harness.dashboard import (
    URL_PATH,
    card_for,
    leds_of,
    save_dashboard,
    sections_view,
    show_cards,
    slider,
)
from tests.e2e.harness.spi_bridge import SpiBridge, stairs, strip
from tests.support.waiting import wait_until

PHONE = {"width": 375, "height": 667}
NAMES = ["Kitchen cupboard left", "Kitchen cupboard middle", "Kitchen cupboard right"]
COLOR = ["Color", "Saturation", "White"]
NUMBERS = itertools.count()
STRIPS = [
    strip("wall", "N0M68S40IC", 256, matrix={"width": 32, "height": 8}),
    strip(
        "shelf",
        segments=[
            {"id": f"part_{index}", "name": name, "start": 2 * index, "length": 2}
            for index, name in enumerate(NAMES)
        ],
    ),
    strip("desk", "SK6812-RGBW", gamma=2.2),
    strip("hall", "N0M68S40IC", max_current_ma=100),
    stairs(5),
]
PLAIN = {"brightness": 255, "color": [255, 255, 255], "effect": "off", "palette": "default"}
# What lies on top at the focused element's upper edge is that element.
FOCUS_IS_UNCOVERED = """(card) => {
    const focused = card.shadowRoot.activeElement;
    const {left, top, width} = focused.getBoundingClientRect();
    return focused.contains(card.shadowRoot.elementFromPoint(left + width / 2, top + 2));
}"""


@pytest.fixture(scope="module")
def shared_bridge(tmp_path_factory, shared_instance, broker):
    folder = tmp_path_factory.mktemp("card")
    with SpiBridge(folder, broker.port, STRIPS) as bridge:
        bridge.entry_id = shared_instance.add_bridge(bridge.id)
        yield bridge
        shared_instance.remove_entry(bridge.entry_id)
    assert "Traceback" not in bridge.log, bridge.log


@pytest.fixture
def bridge(shared_bridge):
    return shared_bridge


@pytest.fixture
def send(bridge, home_assistant):
    def send(light_id, **command):
        """The reply to the empty action comes behind every state."""
        bridge.mqtt.command(light_id, command)
        home_assistant.call("pixelbridge.set_effect", entity_id="light.desk")

    return send


@pytest.fixture(scope="module")
def shared_page(browser, shared_instance, shared_bridge):
    with logged_in_page(browser, shared_instance, viewport=PHONE) as page:
        visit(page, save_dashboard(shared_instance, sections_view([])))
        yield page


@pytest.fixture
def page(shared_page):
    shared_page.set_viewport_size(PHONE)
    return shared_page


@pytest.fixture
def show(send, home_assistant, page):
    """Turns a light on, plain but for the command, and returns a new card for it."""

    def show(light_id, compact=False, entity=None, **command):
        send(light_id, **{"state": "ON"} | PLAIN | command)
        # An open page follows its dashboard, which is much quicker than loading it again.
        name = f"Card {next(NUMBERS)}"
        config = card_for(entity or f"light.{light_id}", name=name, compact=compact)
        save_dashboard(home_assistant, sections_view([config]))
        card = page.locator("pixelbridge-card")
        expect(card.get_by_role("group", name=name, exact=True)).to_contain_text("On · ")
        return card

    return show


def menu(card, name):
    return card.get_by_role("combobox", name=name)


def wait_for_state(bridge, light_id, **wanted):
    def state():
        return bridge.mqtt.latest(f"{light_id}/state").json

    wait_until(lambda: wanted.items() <= state().items(), lambda: f"{wanted} in {state()}")


def close_dialog(page):
    dialog = page.get_by_role("dialog")
    expect(dialog.first).to_be_visible()
    page.keyboard.press("Escape")
    expect(dialog).to_have_count(0)


@pytest.mark.parametrize(
    ("light_id", "controls"),
    [
        ("wall", ["Text", "Effect", "Palette", *COLOR, "Speed", "Intensity"]),
        ("desk", ["Effect", "Palette", *COLOR, "White die", "Speed", "Intensity"]),
    ],
)
def test_tab_reaches_all_of_a_compact_card(page, show, light_id, controls):
    card = show(light_id, compact="auto", effect="comet")
    card.get_by_role("switch", name="Power").focus()
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    for name in controls:
        page.keyboard.press("Tab")
        control = card.get_by_label(name, exact=True)
        expect(control).to_be_focused()
        expect(control).to_be_in_viewport(ratio=0.99)


def test_a_name_typed_into_a_menu_picks_it_and_opens_no_dialog(bridge, page, show):
    card = show("shelf")
    # Home Assistant has shortcuts on a, c, d, e and m.
    menu(card, "Effect").press_sequentially("meteor")
    wait_for_state(bridge, "shelf", effect="meteor")
    expect(menu(card, "Palette")).to_be_visible()
    page.keyboard.press("Tab")
    page.keyboard.type("candy")
    wait_for_state(bridge, "shelf", palette="candy")
    expect(menu(card, "Palette")).to_be_focused()
    expect(page.get_by_role("dialog")).to_have_count(0)

    page.keyboard.press("Tab")
    page.keyboard.press("e")
    close_dialog(page)


def test_the_menus_are_in_order_and_the_arrows_pass_a_refused_entry(
    bridge, page, show, expected_complaints
):
    expected_complaints.append("no picture")
    card = show("wall", effect="pendulums")
    effects = menu(card, "Effect")
    for name, top in (("Effect", "None"), ("Palette", "Default")):
        first, *rest = menu(card, name).get_by_role("option").all_text_contents()
        assert (first, rest) == (top, sorted(rest, key=str.lower))

    effects.press("ArrowDown")
    expect(card.get_by_role("alert")).to_contain_text("no picture")
    expect(effects).to_have_value("pendulums")
    page.keyboard.press("ArrowDown")
    wait_for_state(bridge, "wall", effect="planet")
    page.keyboard.press("ArrowUp")
    wait_for_state(bridge, "wall", effect="pendulums")
    page.keyboard.press("Tab")
    expect(effects.get_by_role("option", name="Picture")).to_be_enabled()


@pytest.mark.parametrize("least", [204, 252, 255], ids=["20%", "1%", "white"])
def test_each_arrow_changes_a_pale_color(bridge, page, show, least):
    hue = slider(show("shelf", color=[255, least, least]), "Color")

    def color():
        return [bridge.mqtt.latest("shelf/state").json["color"][die] for die in "rgb"]

    hue.focus()
    wait_until(lambda: color() == [255, least, least], color)
    for key in ("ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"):
        before = color()
        page.keyboard.press(key)
        wait_until(lambda before=before: color() != before, f"{key} to change {before}")
    bridge.wait_for_wire("shelf", pwm=color())


@pytest.mark.parametrize("compact", [True, False])
def test_segments_have_their_whole_names(page, show, compact):
    card = show("shelf", compact=compact)
    marks = card.get_by_role("group", name="Segments")
    expect(marks.get_by_role("button")).to_have_text(NAMES)

    marks.get_by_role("button").first.focus()
    for name in NAMES:
        label = marks.get_by_text(name)
        expect(label).to_be_in_viewport(ratio=1)
        assert label.evaluate("label => label.scrollWidth <= label.clientWidth")
        page.keyboard.press("ArrowRight")
    page.keyboard.press("Shift+Enter")
    expect(page.locator("ha-more-info-dialog").get_by_text(NAMES[0]).first).to_be_visible()
    close_dialog(page)


def test_titles_have_room_and_a_segments_is_whole(home_assistant, bridge, page):
    name = "Behind the sofa in the living room, first step"
    halves = [
        card_for("light.shelf", name="Beside Sleep", grid_options={"columns": 6}),
        card_for("light.stairs_step_0", name=name, grid_options={"columns": 6}),
    ]
    save_dashboard(home_assistant, sections_view(halves))
    expect(page.get_by_role("button", name=NAMES[0])).to_be_visible()
    expect(page.get_by_role("img", name="Live view of 1 pixel")).to_be_visible()
    for title in (page.get_by_text(name), page.get_by_text("Beside Sleep")):
        assert title.evaluate("title => title.scrollWidth <= title.clientWidth")


def test_one_of_many_segments_has_its_settings(home_assistant, bridge, page, show):
    card = show("step_1", entity="light.stairs_step_1", effect="rainbow")
    assert home_assistant.state("number.stairs_step_1_speed") is None
    palettes = menu(card, "Palette")
    expect(palettes.get_by_role("option", name="Light's color")).to_have_count(1)

    palettes.press_sequentially("ocean")
    for key in ("Tab", "End", "Tab", "Home", "Tab", "ArrowLeft"):
        page.keyboard.press(key)
    gain = {"r": 14, "g": 15, "b": 15}
    wait_for_state(bridge, "step_1", palette="ocean", speed=255, intensity=0, current_gain=gain)
    wait_for_state(bridge, "step_2", palette="default", speed=128)


def test_typing_goes_on_while_the_bridge_is_away(bridge, page, show):
    card = show("wall")
    field = card.get_by_role("textbox", name="Text")
    field.press_sequentially("Din")
    bridge.stop()
    try:
        expect(field).to_be_disabled()
        page.keyboard.type("ner\n")
        expect(field).to_have_attribute("aria-invalid", "true")
    finally:
        bridge.start()
        expect(card.get_by_role("switch", name="Power")).to_be_enabled()
    page.keyboard.press("Enter")
    wait_for_state(bridge, "wall", text="Dinner")


def test_a_mark_keeps_the_focus_through_a_reload(home_assistant, bridge, page, show, send):
    card = show("shelf")
    mark = card.get_by_role("button", name=NAMES[1])
    mark.focus()
    home_assistant.rest("POST", f"/api/config/config_entries/entry/{bridge.entry_id}/reload")
    home_assistant.wait_for("light.desk")
    send("shelf", brightness=128)
    expect(card.locator(".summary")).to_have_text("On · 50%")
    page.keyboard.press("Enter")
    wait_for_state(bridge, "part_1", state="OFF")


def test_enter_in_the_empty_field_does_nothing(bridge, page, show):
    card = show("wall", effect="text", text="Hello")
    expect(card.get_by_role("img", name="Live view of 32 × 8 pixels")).to_be_visible()  # noqa: RUF001
    field, since = card.get_by_role("textbox", name="Text"), bridge.mqtt.mark()
    field.focus()
    for key in ("Control+A", "Delete", "Enter", "Space", "Enter", "Shift+Tab", "ArrowLeft"):
        page.keyboard.press(key)

    # Actions go in order, so that of the arrow on Brightness would not be the first.
    assert "brightness" in bridge.mqtt.wait_for("wall/set", since=since).json
    expect(field).to_have_value("Hello")


def test_one_white_is_not_mixed_beside_uncovered_pixels(show, send):
    card = show("shelf", color=[255, 0, 0])
    send("part_0", state="OFF")
    send("part_1", brightness=128)
    white = slider(card, "White")
    white.press("ArrowRight")
    expect(white).to_have_attribute("aria-valuetext", "4100 K")
    send("part_1", state="OFF")
    send("part_0", state="OFF")
    expect(card.locator(".summary")).to_have_text("1 of 3 on · 100%")
    expect(white).to_have_attribute("aria-valuetext", "4100 K")


def test_the_pixels_show_the_gain(page, show):
    card = show("shelf", color=[255, 0, 255], current_gain={"r": 8, "g": 1, "b": 5})
    slider(card, "Red gain").focus()
    for key in ("ArrowLeft", "Tab", "ArrowLeft", "Tab", "ArrowLeft"):
        page.keyboard.press(key)
    wait_until(lambda: leds_of(card, 8) == [[0xAA, 0, 0x84]] * 8, lambda: leds_of(card, 8))


def test_limiting_goes_with_the_preview_that_is_within_the_budget(show):
    card = show("hall", effect="rainbow")
    expect(card.get_by_text("Limiting")).to_be_visible()
    slider(card, "Brightness").press("Home")
    # Only a few mA have a decimal point. The tag is read with them, before a sensor could follow.
    said = wait_until(lambda: (text := card.locator(".meter").inner_text()).count(".") and text)
    assert "Limiting" not in said


def test_a_refusal_and_refused_text_outlast_another_control(
    bridge, page, show, expected_complaints
):
    expected_complaints.append("1000|1,000")
    card = show("wall", effect="text", text="Hello")
    field, alert = card.get_by_role("textbox", name="Text"), card.get_by_role("alert")
    field.fill("a" * 1000)
    for key in ("b", "Enter", "Shift+Tab", "ArrowLeft"):
        page.keyboard.press(key)
    expect(card.locator(".summary")).to_contain_text("99%")
    expect(field).to_have_attribute("aria-invalid", "true")
    expect(field).to_have_value("a" * 1000 + "b")
    assert "characters" in alert.inner_text()

    for key in ("Tab", "End", "Backspace", "Enter"):
        page.keyboard.press(key)
    wait_for_state(bridge, "wall", text="a" * 1000)
    expect(alert).to_be_empty()
    expect(field).not_to_have_attribute("aria-invalid", "true")


def test_an_arrow_on_the_white_die_is_a_step(bridge, show, send):
    card = show("desk")
    die, wire = slider(card, "White die"), bridge.wires["desk"]
    for color, saturation in (([255, 128, 128], "50%"), ([255, 255, 255], "0%")):
        send("desk", state="OFF")
        bridge.wait_for_wire("desk", pwm=0)
        send("desk", state="ON", color=color)
        wire.wait_until(lambda leds: leds.pwm.any())
        expect(slider(card, "Saturation")).to_have_attribute("aria-valuetext", saturation)
        expect(die).to_have_attribute("aria-valuetext", "Auto")
        before, level = wire.strip.pwm[0].tolist(), int(die.input_value())

        die.press("ArrowLeft")
        wire.wait_until(lambda leds, before=before: leds.pwm[0].tolist() != before)
        expect(die).to_have_attribute("aria-valuetext", str(level - 1))
        assert wire.strip.pwm[0].tolist() == pytest.approx(before, abs=12)


def test_two_quick_presses_switch_twice(bridge, page, show):
    card = show("shelf")
    power = card.get_by_role("switch", name="Power")
    mark = card.get_by_role("button", name=NAMES[0])

    def expect_off_and_on(light_id, act):
        since = bridge.mqtt.mark()
        act()
        wait_until(lambda: len(bridge.mqtt.on(f"{light_id}/set", since=since)) == 2)
        sent = bridge.mqtt.on(f"{light_id}/set", since=since)
        assert [each.json["state"] for each in sent] == ["OFF", "ON"]

    expect_off_and_on("shelf", power.dblclick)
    expect_off_and_on("shelf", lambda: [page.keyboard.press("Space") for _ in range(2)])
    expect_off_and_on("part_0", mark.dblclick)


def test_compact_has_a_way_back_to_automatic(home_assistant, bridge, new_page):
    page = new_page()
    view = sections_view([card_for("light.desk", compact=True)])
    visit(page, save_dashboard(home_assistant, view) + "?edit=1")
    editor = page.locator("hui-dialog-edit-card")

    def saved():
        (view,) = home_assistant.command("lovelace/config", url_path=URL_PATH)["views"]
        return view["sections"][0]["cards"][0].get("compact")

    for shown, compact in (("Always", False), ("Never", "auto")):
        page.locator("hui-card-edit-mode .card-overlay .control").press("Enter")
        editor.get_by_role("radio", name=shown, checked=True).press("ArrowDown")
        editor.get_by_role("button", name="Save").press("Enter")
        wait_until(lambda compact=compact: saved() == compact, saved)
        expect(editor.get_by_role("radio")).to_have_count(0)


def test_going_back_never_puts_the_focus_under_the_top_bar(page, show):
    page.set_viewport_size(PHONE | {"height": 300})
    card = show("shelf", effect="comet")
    slider(card, "Blue gain").focus()
    assert page.evaluate("scrollY") > 300
    title = card.locator("button.title")

    while not title.evaluate("title => title.matches(':focus')"):
        page.keyboard.press("Shift+Tab")
        assert card.evaluate(FOCUS_IS_UNCOVERED)


@pytest.fixture
def guest(home_assistant):
    """Home Assistant as a user who may only look."""
    made = home_assistant.command(
        "config/auth/create", name="Guest", group_ids=["system-read-only"]
    )
    user_id, login = made["user"]["id"], {"username": "guest", "password": "guest"}
    home_assistant.command("config/auth_provider/homeassistant/create", user_id=user_id, **login)
    guest = Client(home_assistant.port)
    client = {"client_id": f"{guest.url}/"}
    start = {"handler": ["homeassistant", None], "redirect_uri": f"{guest.url}/"}
    flow = guest.rest("POST", "/auth/login_flow", client | start)
    code = guest.rest("POST", f"/auth/login_flow/{flow['flow_id']}", client | login)["result"]
    grant = client | {"grant_type": "authorization_code", "code": code}
    with open_url(f"{guest.url}/auth/token", urlencode(grant).encode()) as response:
        guest.token = json.load(response)["access_token"]
    yield guest
    home_assistant.command("config/auth/delete", user_id=user_id)


def test_a_user_without_rights_is_told_in_a_sentence(home_assistant, send, browser, guest):
    send("desk", state="ON")
    with logged_in_page(browser, guest) as page:
        (card,) = show_cards(page, home_assistant, card_for("light.desk"))
        power = card.get_by_role("switch", name="Power", checked=True)
        power.press("Space")
        expect(card.get_by_role("alert")).to_have_text(
            "You may not control this light. An administrator can allow it."
        )
        expect(power).to_be_visible()
