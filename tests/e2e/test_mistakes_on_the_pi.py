"""A cloned SD card or a wrong config costs no entity."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.e2e.harness.browser import visit
from tests.e2e.harness.spi_bridge import SpiBridge, strip

RED = [255, 0, 0]


def repairs(home_assistant):
    issues = home_assistant.command("repairs/list_issues")["issues"]
    return {each["translation_key"] for each in issues if each["domain"] == "pixelbridge"}


def registered(home_assistant, bridge):
    kept = ("id", "name", "labels", "disabled_by", "device_id")
    home_assistant.wait_for("sensor.desk_estimated_energy")
    home_assistant.wait_for("switch.desk_sleep")
    entities = home_assistant.entities(bridge.entry_id)
    return {name: [each[key] for key in kept] for name, each in entities.items()}


@pytest.fixture
def bridge(start_bridge):
    return start_bridge(strip("shelf"), strip("desk"))


@pytest.fixture
def clone(tmp_path, broker):
    @contextmanager
    def run(*strips):
        process = SpiBridge(tmp_path / "clone", broker.port, strips)
        process.start()
        try:
            yield
        finally:
            process.stop()

    return run


@pytest.mark.parametrize("strips", [["garage"], ["shelf", "garage"]], ids=["other", "partly"])
def test_a_second_bridge_with_this_id_is_a_repair(home_assistant, bridge, clone, page, strips):
    before = registered(home_assistant, bridge)

    with clone(*map(strip, strips)):
        home_assistant.wait_until(lambda: repairs(home_assistant) == {"duplicate_id"}, "a repair")
        assert registered(home_assistant, bridge) == before
        home_assistant.call("light.turn_on", entity_id="light.desk", rgb_color=RED)
        bridge.wait_for_wire("desk", pwm=RED)
        visit(page, "/config/repairs")
        page.get_by_role("button", name="Two bridges have the ID loft").click()
        expect(page.locator("ha-markdown").filter(has_text="ignores")).to_contain_text("Garage")

    home_assistant.wait_until(lambda: not repairs(home_assistant), "the repair to go")
    assert registered(home_assistant, bridge) == before


def test_a_clone_in_the_place_of_the_bridge_leaves_the_choice_to_the_user(
    home_assistant, bridge, clone, page
):
    before = registered(home_assistant, bridge)
    bridge.stop()
    with clone(strip("garage")):
        home_assistant.wait_for("light.garage", "off")
        home_assistant.wait_for("light.desk", "unavailable")
        assert repairs(home_assistant) == {"missing_lights"}
        assert before.keys() <= home_assistant.entities(bridge.entry_id).keys()

    bridge.start()
    home_assistant.wait_for("light.desk", "off")
    visit(page, "/config/repairs")
    page.get_by_role("button", name="The bridge Loft no longer has some of its lights").click()
    expect(page.locator("ha-markdown").filter(has_text="It lacks")).to_contain_text("light.garage")
    page.get_by_role("button", name="Submit").click()

    home_assistant.wait_until(lambda: not repairs(home_assistant), "the repair to go")
    assert registered(home_assistant, bridge) == before


def test_a_strip_that_was_left_out_returns_as_the_user_had_it(home_assistant, bridge):
    update = "config/entity_registry/update"
    registered(home_assistant, bridge)
    home_assistant.command(update, entity_id="light.desk", new_entity_id="light.mine", name="Mine")
    home_assistant.command(update, entity_id="number.desk_speed", disabled_by="user")
    before = registered(home_assistant, bridge)

    bridge.restart([strip("shelf")])
    home_assistant.wait_until(lambda: not home_assistant.state("light.mine"), "its removal")
    bridge.restart([strip("shelf"), strip("desk")])

    home_assistant.wait_for("light.mine", "off")
    home_assistant.wait_until(lambda: registered(home_assistant, bridge) == before, "all of it")
