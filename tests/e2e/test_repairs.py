"""A bus that the bridge stops trusting, as the Repairs page shows it."""

from playwright.sync_api import expect

from tests.e2e.harness.spi_bridge import strip


def test_a_slow_bus_is_a_repair_until_it_is_mended(home_assistant, start_bridge, page):
    def repairs():
        issues = home_assistant.command("repairs/list_issues")["issues"]
        return [each for each in issues if each["domain"] == "pixelbridge"]

    bridge = start_bridge(strip("shelf"))
    bridge.shim.set_wire(bridge.devices["shelf"], slowdown=2.5)
    home_assistant.call("light.turn_on", entity_id="light.shelf", effect="rainbow")
    home_assistant.wait_until(repairs, "a repair")
    fault = home_assistant.wait_for("binary_sensor.shelf_output_problem", "on")["attributes"]

    page.goto("/config/repairs")
    page.get_by_role("button", name="The SPI bus of Shelf is not safe to use").click()
    expect(page.locator("ha-markdown code")).to_contain_text(fault["fault"][-60:])

    bridge.shim.set_wire(bridge.devices["shelf"])
    home_assistant.wait_until(lambda: not repairs(), "the repair to go")
    # What the slow bus carried before the bridge noticed.
    bridge.wires["shelf"].strip.violations.clear()
