"""People update the bridge and the integration one at a time, in either order."""

import shutil
from contextlib import ExitStack

import pytest
import yaml

from tests.e2e.harness.client import RefusedError
from tests.e2e.harness.home_assistant import ROOT, HomeAssistant
from tests.e2e.harness.log import complaints
from tests.e2e.harness.room import BLUE, DARK, GREEN, NAMES, RED, SEGMENTS, SHELF, Room
from tests.e2e.harness.spi_bridge import SpiBridge, stairs, strip
from tests.support.mosquitto import Mosquitto
from tests.support.released import RELEASES, released_tree

LIGHTS = ["light.shelf", *SEGMENTS]


def use(room):
    """Leaves the strip blue, red, red, red."""
    room.call("light.turn_on", entity_id="light.shelf", rgb_color=RED)
    room.call("light.turn_on", entity_id=SEGMENTS[0], rgb_color=BLUE)
    room.call("light.turn_off", entity_id=SEGMENTS[2])
    room.take(*LIGHTS)
    room.call("pixelbridge.set_effect", entity_id="light.shelf", effect="fire", palette="ocean")
    room.watch()
    room.restore()
    room.settle()
    room.bridge.wires["shelf"].wait_until(
        lambda chips: (chips.pwm[:6:2] == [BLUE, RED, DARK]).all()
    )
    room.call("light.turn_on", entity_id="light.shelf", rgb_color=RED)
    room.call("light.turn_on", entity_id=SEGMENTS[0], rgb_color=BLUE)
    room.call("number.set_value", entity_id="number.shelf_red_gain", value=3)
    room.bridge.wait_for_wire("shelf", gain=[3, 15, 15])
    room.expect(BLUE, RED, RED, RED)


def use_todays(room):
    use(room)
    room.take(*LIGHTS)
    room.run({"scene": "scene.room"}, {"action": "light.turn_off", "entity_id": "light.shelf"})
    room.expect(DARK, DARK, DARK, DARK)
    room.home_assistant.wait_for("sensor.shelf_estimated_energy")

    but_left = {"entity_id": "light.shelf", "exclude": {"entity_id": SEGMENTS[0]}}
    room.call("pixelbridge.set_effect", **but_left, palette="Sakura")
    palettes = [room.home_assistant.state(f"select.shelf_{each}_palette") for each in NAMES]
    assert [each["state"] == "sakura" for each in palettes] == [False, True, True]


def test_this_integration_with_the_first_released_bridge(home_assistant, start_bridge):
    room = Room(home_assistant, start_bridge(SHELF, released="0.1.0"))
    assert "command_keys" not in room.bridge.mqtt.latest("info").json
    use_todays(room)

    newer = {"number.shelf_left_red_gain", "select.shelf_transition_style"}
    assert newer.isdisjoint(home_assistant.entities(room.bridge.entry_id))
    with pytest.raises(RefusedError, match="The bridge of Shelf is too old"):
        room.call("pixelbridge.notify", entity_id="light.shelf", rgb_color=RED)


def test_this_integration_with_the_second_released_bridge(home_assistant, start_bridge):
    wall = strip("wall", "WS2812B", 64, matrix={"width": 8, "height": 8})
    room = Room(home_assistant, start_bridge(SHELF, wall, released="0.2.0"))
    use_todays(room)

    room.call("pixelbridge.set_effect", entity_id="light.wall", effect="plasma", palette="ocean")
    room.call("pixelbridge.show_text", entity_id="light.wall", text="1", rgb_color=RED)
    room.bridge.wires["wall"].wait_until(
        lambda chips: set(map(tuple, chips.pwm.tolist())) == {(*RED,), (*DARK,)}, "red text"
    )


def install(home_assistant, tree):
    link = home_assistant.config_dir / "custom_components"
    link.unlink()
    link.symlink_to(tree / "custom_components")


def store(home_assistant):
    """Saves a scene as the editor does, and a progress bar whose sensor outlasts a restart."""
    folder, states = home_assistant.config_dir, home_assistant.states()
    entities = {each: states[each]["attributes"] | {"state": "on"} for each in LIGHTS}
    (folder / "scenes.yaml").write_text(yaml.dump([{"name": "Old", "entities": entities}]))
    blueprints = folder / "blueprints/automation/pixelbridge"
    shutil.copytree(ROOT / "configs/home-assistant/blueprints", blueprints)
    inputs = {"sensor": "number.shelf_red_gain", "light": "light.bar", "full": 15}
    automation = {"use_blueprint": {"path": "pixelbridge/progress-bar.yaml", "input": inputs}}
    (folder / "automations.yaml").write_text(yaml.dump([automation]))


def identities(home_assistant, entry_id):
    entities = home_assistant.entities(entry_id)
    return {name: (each["id"], each["disabled_by"]) for name, each in entities.items()}


@pytest.mark.parametrize("version", RELEASES)
def test_a_released_integration_with_this_bridge_and_then_its_update(version, tmp_path):
    home_assistant = HomeAssistant(tmp_path / "home-assistant", port=8124)
    install(home_assistant, released_tree(version))
    with ExitStack() as stack:
        broker = stack.enter_context(Mosquitto(tmp_path / "mosquitto"))
        stack.enter_context(home_assistant).add_mqtt(broker.port)
        strips = [SHELF, strip("bar"), stairs(5)]
        bridge = stack.enter_context(SpiBridge(tmp_path / "pi", broker.port, strips))
        entry_id = home_assistant.add_bridge(bridge.id)
        room = Room(home_assistant, bridge)
        use(room)
        store(home_assistant)
        before = identities(home_assistant, entry_id)
        assert before["number.stairs_step_4_speed"][1] is None

        install(home_assistant, ROOT)
        home_assistant.restart()

        # The bar has caught up with 3 of 15, and its light is still off.
        home_assistant.wait_for("number.bar_intensity", "51")
        assert before.items() <= identities(home_assistant, entry_id).items()
        home_assistant.wait_for("number.stairs_step_4_speed", "128")
        room.send("shelf", color=GREEN)
        room.expect(GREEN, GREEN, GREEN, GREEN)
        room.call("scene.turn_on", entity_id="scene.old")
        room.settle()
        bridge.wires["shelf"].wait_until(
            lambda chips: (chips.pwm[:6:2] == [BLUE, RED, RED]).all(), "the stored scene"
        )
        assert home_assistant.state("light.bar")["state"] == "off"
    assert complaints(home_assistant.log) == []
