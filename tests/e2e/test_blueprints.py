"""Each blueprint, run by a real Home Assistant, as seen on the decoded wire."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from itertools import groupby

import pytest

from tests.e2e.harness.automations import AUTOMATION, automations
from tests.e2e.harness.spi_bridge import strip
from tests.support.waiting import wait_until

RED, GREEN, BLUE, DARK = [255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0]
WARM_WHITE = [255, 240, 215]
EVERY_DAY = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


@pytest.fixture
def bridge(start_bridge):
    end = {"id": "end", "name": "End", "start": 8, "length": 2}
    # Falling asleep would change the state that is compared before and after a flash.
    desk = strip("desk", length=10, segments=[end], auto_sleep=False)
    return start_bridge(strip("shelf", length=10), desk)


@pytest.fixture
def automate(home_assistant, bridge):
    with automations(home_assistant) as make:
        yield make


def wait_for_pixels(bridge, pixels, strip_id="shelf"):
    bridge.wires[strip_id].wait_until(lambda leds: (leds.pwm == pixels).all(), str(pixels))


def test_the_sunrise_comes_on_time_and_ends_in_plain_daylight(home_assistant, bridge, automate):
    frames = bridge.wires["shelf"].record()

    def alarm_is_set_in_time():
        begins = datetime.now(UTC) + timedelta(seconds=5)
        inputs = {"begins": f"{begins:%H:%M:%S}", "weekdays": EVERY_DAY, "minutes": 0.1}
        automate("sunrise-alarm", light="light.shelf", **inputs)
        return begins - datetime.now(UTC) > timedelta(seconds=1)

    wait_until(alarm_is_set_in_time)
    home_assistant.wait_for("light.shelf", "on", effect="off", rgb_color=WARM_WHITE)
    wait_for_pixels(bridge, WARM_WHITE)

    middle = [frame[5] for frame in frames if any(frame[5])]
    red, green, blue = middle[0]
    assert green + blue < red < 100
    assert [sum(color) for color in middle] == sorted(sum(color) for color in middle)
    assert len({tuple(color) for color in middle}) > 10


def test_a_sunrise_spares_a_lit_light_and_ends_with_off(home_assistant, bridge, automate):
    past = datetime.now(UTC) - timedelta(hours=1)
    automate("sunrise-alarm", light="light.shelf", begins=f"{past:%H:%M:%S}", brightness=80)
    run = {"entity_id": AUTOMATION, "skip_condition": False}
    home_assistant.call("light.turn_on", entity_id="light.shelf", rgb_color=BLUE)
    home_assistant.call("automation.trigger", **run)
    assert home_assistant.state("light.shelf")["attributes"]["rgb_color"] == BLUE

    home_assistant.call("light.turn_off", entity_id="light.shelf")
    with ThreadPoolExecutor() as pool:
        # The action returns when the automation has ended.
        ended = pool.submit(home_assistant.call, "automation.trigger", **run)
        home_assistant.wait_for("light.shelf", "on", effect="sunrise", brightness=204)
        # Half an hour, by the table in docs/effects.md.
        home_assistant.wait_for("number.shelf_speed", "27")
        home_assistant.call("light.turn_off", entity_id="light.shelf")
        ended.result()

    assert home_assistant.state("light.shelf")["state"] == "off"
    home_assistant.call("light.turn_on", entity_id="light.shelf", brightness=255)
    wait_for_pixels(bridge, WARM_WHITE)


@pytest.fixture
def ring(home_assistant, bridge, automate):
    """Rings, waits for the last blue blink to end, and returns how many blinks the desk showed."""
    doorbell = [{"trigger": "event", "event_type": "doorbell"}]
    automate("notification-flash", when=doorbell, lights=["light.desk"], color=BLUE, blinks=2)
    wire = bridge.wires["desk"]

    def ring(times=1):
        frames, before = wire.record(), states()
        for _ in range(times):
            home_assistant.rest("POST", "/api/events/doorbell")
        wire.wait_until(lambda _: [BLUE] * 10 in frames, "a blink")
        home_assistant.wait_for(AUTOMATION, current=0)
        wire.wait_until(lambda leds: not (leds.pwm == BLUE).all(), "the last blink to end")
        assert states() == before
        return sum(is_blue for is_blue, _ in groupby(frame == [BLUE] * 10 for frame in frames))

    def states():
        return [bridge.mqtt.latest(f"{light}/state").json for light in ("desk", "end")]

    return ring


def test_two_flashes_in_a_row_restore_a_painting_and_a_segment(bridge, ring):
    bridge.mqtt.command("desk", {"state": "ON", "pixels": [RED, GREEN]})
    bridge.mqtt.command("end", {"state": "ON", "color": {"r": 9, "g": 8, "b": 7}})
    bridge.mqtt.command("desk", {})

    assert ring(times=2) > 2
    wait_for_pixels(bridge, [RED, GREEN] + [DARK] * 6 + [[9, 8, 7]] * 2, "desk")


def test_a_flash_leaves_an_off_light_off_with_its_colour(home_assistant, bridge, ring):
    bridge.mqtt.command("desk", {"state": "OFF", "color": {"r": 255, "g": 0, "b": 0}})
    bridge.mqtt.command("end", {})

    ring()
    wait_for_pixels(bridge, DARK, "desk")
    home_assistant.call("light.turn_on", entity_id="light.desk")
    wait_for_pixels(bridge, RED, "desk")


def test_an_effect_runs_on_after_a_flash(bridge, ring):
    bridge.mqtt.command("desk", {"state": "ON", "effect": "rainbow"})
    bridge.mqtt.command("end", {})

    ring()
    frames = bridge.wires["desk"].record()
    bridge.wires["desk"].wait_until(lambda _: len({str(frame) for frame in frames}) > 10)


def measure(home_assistant, value):
    home_assistant.rest("POST", "/api/states/sensor.tank", {"state": str(value)})


def test_the_bar_follows_the_sensor(home_assistant, bridge, automate):
    automate(
        "progress-bar", sensor="sensor.tank", light="light.shelf", empty=10, full=60, color=RED
    )

    for value, lit in ((20, 2), (500, 10), ("unavailable", 0), (40.0, 6), (-5, 0), (50, 8)):
        measure(home_assistant, value)
        wait_for_pixels(bridge, [RED] * lit + [DARK] * (10 - lit))

    bridge.stop()
    home_assistant.wait_for("light.shelf", "unavailable")
    measure(home_assistant, 30)
    bridge.restart()
    wait_for_pixels(bridge, [RED] * 4 + [DARK] * 6)


def test_a_countdown_can_leave_an_off_light_off(home_assistant, bridge, automate):
    inputs = {"empty": 100, "full": 0, "color": GREEN, "turn_on": False}
    automate("progress-bar", sensor="sensor.tank", light="light.shelf", **inputs)
    home_assistant.call("light.turn_on", entity_id="light.shelf")
    measure(home_assistant, 80)
    wait_for_pixels(bridge, [GREEN] * 2 + [DARK] * 8)

    home_assistant.call("light.turn_off", entity_id="light.shelf")
    measure(home_assistant, 20)
    home_assistant.wait_for("number.shelf_intensity", "204")
    assert home_assistant.state("light.shelf")["state"] == "off"
    home_assistant.call("light.turn_on", entity_id="light.shelf")
    wait_for_pixels(bridge, [GREEN] * 8 + [DARK] * 2)
