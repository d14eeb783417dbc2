"""A strip with three segments, among other makers' lights and the groups that hold them."""

import json
from contextlib import ExitStack, contextmanager

from tests.e2e.harness.spi_bridge import SpiBridge, strip

NAMES = ("left", "middle", "right")
SEGMENTS = [f"light.shelf_{name}" for name in NAMES]
# Two pixels a segment, and two more that none covers.
SHELF = strip(
    "shelf",
    auto_sleep=False,
    segments=[
        {"id": f"shelf_{name}", "name": name.title(), "start": 2 * index, "length": 2}
        for index, name in enumerate(NAMES)
    ],
)
RED, GREEN, BLUE, DARK = [255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0]
LAMPS = [f"light.lamps_{index}" for index in range(128)]
GROUPS = {
    "light.segments": SEGMENTS,
    "light.corner": ["light.shelf", LAMPS[0]],
    "light.lounge": ["light.corner", LAMPS[1]],
    "light.house": ["light.lounge", "light.segments"],
    "light.floor": ["light.lounge"],
}


class Room:
    def __init__(self, home_assistant, bridge):
        self.home_assistant = home_assistant
        self.bridge = bridge
        self.call = home_assistant.call

    def send(self, light_id, **command):
        """Sends a command over plain MQTT, and waits until Home Assistant knows of it."""
        # Home Assistant does not wait for a command that changes nothing, so this could pass it.
        self.settle()
        self.bridge.mqtt.command(light_id, command)
        self.settle()

    def settle(self):
        """The reply to this empty command comes behind every state."""
        self.call("pixelbridge.set_effect", entity_id="light.shelf")

    def take(self, *entities):
        self.call("scene.create", scene_id="room", snapshot_entities=entities)

    def restore(self, **options):
        self.call("scene.turn_on", entity_id="scene.room", **options)

    def run(self, *steps):
        self.home_assistant.command("execute_script", sequence=steps)

    def attributes(self, entity_id):
        return self.home_assistant.state(entity_id)["attributes"]

    def expect(self, left, middle, right, rest):
        """Once no command is under way, the wire shows these colours."""
        self.settle()
        pixels = [each for each in (left, middle, right, rest) for _ in range(2)]
        self.bridge.wait_for_wire("shelf", pwm=pixels)

    def watch(self, frames=10):
        """The next pictures on the wire that differ from one another."""
        seen = {}

        def has_enough(chips):
            seen[chips.pwm.tobytes()] = chips.pwm.copy()
            return len(seen) >= frames

        self.bridge.wires["shelf"].wait_until(has_enough, f"{frames} pictures")
        return list(seen.values())

    def reset(self):
        plain = {"effect": "off", "palette": "default", "speed": 128, "intensity": 128}
        self.send("shelf", state="ON", brightness=254, color=GREEN, current_gain=15, **plain)
        self.send("shelf", state="OFF", brightness=255, color=[255, 255, 255], flash=0)
        self.expect(DARK, DARK, DARK, DARK)


@contextmanager
def furnished(home_assistant, broker, folder):
    with ExitStack() as stack:
        bridge = stack.enter_context(SpiBridge(folder, broker.port, [SHELF]))
        stack.callback(home_assistant.remove_entry, home_assistant.add_bridge(bridge.id))
        stack.enter_context(_lamps(home_assistant))
        for entity_id, members in GROUPS.items():
            menu = home_assistant.start_flow("group")
            form = home_assistant.answer_flow(menu, next_step_id="light")
            name = entity_id.removeprefix("light.")
            made = home_assistant.answer_flow(form, name=name, entities=members)
            stack.callback(home_assistant.remove_entry, made["result"]["entry_id"])
            home_assistant.wait_for(entity_id)
        yield Room(home_assistant, bridge)


@contextmanager
def _lamps(home_assistant):
    """Home Assistant's own MQTT lights, with an effect and a white that ours lack."""
    lamp = {
        "platform": "light",
        "schema": "json",
        "command_topic": "lamps/set",
        "supported_color_modes": ["rgb", "color_temp"],
        "color_temp_kelvin": True,
        "max_kelvin": 12000,
        "effect": True,
        "effect_list": ["colorloop"],
    }
    device = {
        "device": {"identifiers": ["lamps"], "name": "Lamps"},
        "origin": {"name": "Tests"},
        "components": {
            str(index): lamp | {"name": str(index), "unique_id": f"lamp{index}"}
            for index in range(len(LAMPS))
        },
    }
    topic = "homeassistant/device/lamps/config"
    home_assistant.call("mqtt.publish", topic=topic, payload=json.dumps(device), retain=True)
    try:
        home_assistant.wait_until(lambda: home_assistant.states().keys() >= set(LAMPS), "the lamps")
        home_assistant.call("light.turn_off", entity_id=LAMPS)
        yield
    finally:
        home_assistant.call("mqtt.publish", topic=topic, payload="", retain=True)
        home_assistant.wait_until(
            lambda: home_assistant.states().keys().isdisjoint(LAMPS), "the lamps to go"
        )
