"""Our lights among other people's scripts, scenes, areas and voice assistants."""

import signal
from contextlib import contextmanager

import pytest

from tests.e2e.harness.client import RefusedError
from tests.e2e.harness.room import BLUE, DARK, GREEN, GROUPS, LAMPS, RED, SEGMENTS

STRIP, LEFT, MIDDLE, RIGHT = "light.shelf", *SEGMENTS
LIGHTS = [STRIP, *SEGMENTS]
LOOK = ("effect", "palette", "speed", "intensity", "current_gain", "sleep_mode")


def lit(color):
    return {"state": "on", "rgb_color": color, "brightness": 255}


def step(action, **data):
    return {"action": action, "data": data}


@contextmanager
def stored(room, kind, name, config):
    """A script or a scene, saved as its editor does it."""
    home_assistant = room.home_assistant
    home_assistant.rest("POST", f"/api/config/{kind}/config/{name}", config)
    home_assistant.wait_for(f"{kind}.{name}")
    try:
        yield f"{kind}.{name}"
    finally:
        home_assistant.rest("DELETE", f"/api/config/{kind}/config/{name}")
        home_assistant.wait_until(lambda: not home_assistant.state(f"{kind}.{name}"), "it to go")


@contextmanager
def silent(room):
    """To the broker, a stopped process is a bridge that has just lost power."""
    room.bridge.process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        room.bridge.process.send_signal(signal.SIGCONT)


@contextmanager
def commands_to(room):
    """Holds them once the block has ended."""
    mqtt, commands = room.bridge.mqtt, []

    def mark(name):
        room.call("mqtt.publish", topic="pixelbridge/loft/test/mark", payload=name)
        return mqtt.messages.index(mqtt.wait_for("test/mark", lambda m: m.text == name))

    start = mark(f"start {mqtt.mark()}")
    yield commands
    mark(f"end {start}")
    commands += [each.json for each in mqtt.on("+/set", since=start)]


def device_of(room):
    return room.home_assistant.command("config/entity_registry/get", entity_id=STRIP)["device_id"]


@pytest.fixture
def areas(room):
    """The strip's device is in the area `den`, and `hall` is empty."""
    command = room.home_assistant.command
    for name in ("den", "hall"):
        command("config/area_registry/create", name=name)
    command("config/device_registry/update", device_id=device_of(room), area_id="den")
    yield
    for name in ("den", "hall"):
        command("config/area_registry/delete", area_id=name)


@pytest.mark.parametrize("stored_scene", [False, True], ids=["apply", "turn_on"])
def test_a_command_does_not_overtake_the_scene_of_another_script(room, stored_scene):
    entities = {STRIP: lit(RED), LAMPS[0]: lit(RED)}
    room.call("scene.create", scene_id="room", entities=entities)
    scene = {"scene": "scene.room"} if stored_scene else step("scene.apply", entities=entities)
    with stored(room, "script", "mood", {"sequence": [scene]}) as script:
        with commands_to(room) as commands:
            room.run(
                step("script.turn_on", entity_id=script), step("light.turn_off", entity_id=STRIP)
            )
            room.home_assistant.wait_for(script, "off")
        assert [each["state"] for each in commands] == ["ON", "OFF"]
    room.expect(DARK, DARK, DARK, DARK)


@pytest.mark.parametrize(
    "later",
    [
        step("pixelbridge.set_effect", entity_id=LEFT, effect="off", rgb_color=BLUE),
        step("scene.apply", entities={LEFT: lit(BLUE)}),
    ],
    ids=["action", "scene"],
)
def test_commands_keep_their_order_behind_a_state_trigger(room, later):
    """Core announces such calls only after they have begun."""
    first = step("light.turn_on", entity_id=STRIP, exclude={"entity_id": RIGHT}, rgb_color=RED)
    config = {
        "alias": "motion",
        "triggers": [{"trigger": "state", "entity_id": LAMPS[7], "to": "on"}],
        "actions": [step("script.turn_on", entity_id="script.first"), later],
    }
    room.call("light.turn_off", entity_id=LAMPS[7])
    with (
        stored(room, "script", "first", {"sequence": [first]}),
        stored(room, "automation", "motion", config),
    ):
        room.call("light.turn_on", entity_id=LAMPS[7])
        room.expect(BLUE, RED, DARK, RED)


def test_a_scene_that_matches_a_state_which_is_about_to_change_is_sent(room):
    room.send("shelf", state="ON", color=RED)
    room.take(STRIP)
    with stored(room, "script", "out", {"sequence": [step("light.turn_off", entity_id=STRIP)]}):
        room.run(step("script.turn_on", entity_id="script.out"), {"scene": "scene.room"})
    room.expect(RED, RED, RED, RED)


@pytest.mark.parametrize(
    "look",
    [
        {"state": "OFF"},
        {"state": "ON", "color_temp_kelvin": 2700, "current_gain": 4},
        {"state": "ON", "effect": "waves", "segments": {"shelf_left": {"palette": "lava"}}},
    ],
    ids=["off", "plain", "mixed"],
)
def test_a_silent_bridge_does_not_stop_a_scene_that_it_matches(room, look):
    room.send("shelf", **look)
    room.call("light.turn_on", entity_id=LAMPS[5])
    settings = ["select.shelf_palette", "number.shelf_red_gain", "switch.shelf_sleep"]
    room.take(*LIGHTS, *settings, "light.segments", LAMPS[5])
    room.call("light.turn_off", entity_id=[LAMPS[5], LAMPS[6]])
    with silent(room):
        room.run(
            step("scene.turn_on", entity_id="scene.room", transition=0),
            step("scene.turn_on", entity_id="scene.room"),
            step("light.turn_on", entity_id=LAMPS[6]),
        )
    assert [room.home_assistant.state(each)["state"] for each in LAMPS[5:7]] == ["on", "on"]


def test_a_silent_bridge_does_not_stop_an_action_that_would_change_nothing(room):
    with commands_to(room) as commands, silent(room):
        room.run(
            step("light.turn_off", entity_id=STRIP),
            step("light.turn_off", entity_id=LEFT, transition=2),
            step("light.turn_off", device_id=device_of(room)),
            step("number.set_value", entity_id="number.shelf_speed", value=128),
            step("pixelbridge.set_effect", entity_id="light.segments", palette="default"),
        )
    assert len(commands) == 5


def test_a_scene_takes_a_palette_by_its_displayed_name(room):
    room.call("scene.apply", entities={STRIP: {"state": "on", "palette": "Ocean"}})
    assert room.attributes(STRIP)["palette"] == "ocean"


def test_a_written_scene_that_matches_sends_nothing(room):
    entities = {STRIP: lit(RED), LEFT: "off", "number.shelf_speed": "9"}
    with commands_to(room) as commands:
        room.call("scene.apply", entities=entities)
        room.call("scene.apply", entities=entities)
    assert len(commands) == 1


def test_an_excluded_scene_is_left_out(room):
    room.call("scene.create", scene_id="room", entities={LEFT: lit(RED)})
    room.call("scene.create", scene_id="other", entities={RIGHT: lit(BLUE)})
    scenes = [each for each in room.home_assistant.states() if each.startswith("scene.")]
    scenes.remove("scene.room")
    room.call("scene.turn_on", entity_id="all", exclude={"entity_id": scenes})
    room.expect(RED, DARK, DARK, DARK)
    room.call("scene.delete", entity_id="scene.other")


def test_a_scene_of_an_entity_with_odd_members_works(room):
    home_assistant = room.home_assistant
    odd = {"state": "on", "attributes": {"entity_id": [None]}}
    home_assistant.rest("POST", "/api/states/switch.odd", odd)
    room.call("light.turn_off", entity_id=LAMPS[7])
    room.call("scene.apply", entities={"switch.odd": "on", LAMPS[7]: "on"})
    home_assistant.rest("DELETE", "/api/states/switch.odd")
    assert home_assistant.state(LAMPS[7])["state"] == "on"
    assert home_assistant.command("repairs/list_issues")["issues"] == []


def test_a_step_beside_an_unrelated_group_moves_each_segment_from_its_own_level(room):
    home_assistant = room.home_assistant
    # Core calls the targets in the order of a set, so some of these come before the strip.
    made = []
    for index in range(8):
        form = home_assistant.answer_flow(home_assistant.start_flow("group"), next_step_id="light")
        made.append(home_assistant.answer_flow(form, name=f"other {index}", entities=LAMPS[10:12]))
    groups = [home_assistant.wait_for(f"light.other_{index}")["entity_id"] for index in range(8)]
    room.send("shelf", state="ON", brightness=200)
    room.send("shelf_left", brightness=50)
    with commands_to(room) as commands:
        room.call("light.turn_on", entity_id=[*groups, *LIGHTS], brightness_step=-20)
    for each in made:
        home_assistant.remove_entry(each["result"]["entry_id"])
    assert [room.attributes(each)["brightness"] for each in SEGMENTS] == [30, 180, 180]
    assert len(commands) == 1


@pytest.mark.usefixtures("areas")
@pytest.mark.parametrize(
    "target", [{"area_id": "den"}, {"entity_id": "all"}, {"entity_id": STRIP}], ids=str
)
def test_an_excluded_segment_stays(room, target):
    room.send("shelf", state="ON", color=RED)
    # `all` reaches the groups too, and core's groups pass no exclusion on.
    room.call("light.turn_off", **target, exclude={"entity_id": [LEFT, *GROUPS]})
    room.expect(RED, DARK, DARK, DARK)


@pytest.mark.usefixtures("areas")
@pytest.mark.parametrize("action", ["light.turn_off", "homeassistant.turn_off"])
def test_a_segment_in_another_area_stays_unless_its_strip_is_named(room, action):
    room.home_assistant.command("config/entity_registry/update", entity_id=MIDDLE, area_id="hall")
    room.send("shelf", state="ON", color=RED)
    room.call(action, area_id="den")
    room.expect(DARK, RED, DARK, DARK)
    room.call(action, area_id="den", entity_id=STRIP)
    room.expect(DARK, DARK, DARK, DARK)


def test_a_label_on_the_strip_alone_reaches_its_segments(room):
    command = room.home_assistant.command
    command("config/label_registry/create", name="cosy")
    command("config/entity_registry/update", entity_id=STRIP, labels=["cosy"])
    room.call("light.turn_on", label_id="cosy", rgb_color=RED)
    command("config/label_registry/delete", label_id="cosy")
    room.expect(RED, RED, RED, RED)


def test_a_scene_from_the_editor_holds_the_whole_look(room):
    def looks():
        return [[room.attributes(each)[key] for key in LOOK] for each in LIGHTS]

    room.send("shelf", state="ON", effect="waves", palette="ocean", speed=40, current_gain=6)
    room.send("shelf_left", palette="lava", intensity=3, current_gain=2)
    before = looks()
    assert before[2] == ["waves", "ocean", 40, 128, [6, 6, 6], False]
    entities = room.home_assistant.as_the_scene_editor_stores(device_of(room))
    with stored(room, "scene", "sea", {"name": "sea", "entities": entities}) as scene:
        for change in ({"palette": "forest", "speed": 1, "current_gain": 15}, {"sleep_mode": True}):
            room.send("shelf", **change)
            room.call("scene.turn_on", entity_id=scene)
            assert looks() == before
    room.bridge.wait_for_wire("shelf", gain=[[2] * 3] * 2 + [[6] * 3] * 6)


def test_a_snapshot_of_the_light_alone_holds_sleep_and_each_segments_settings(room):
    room.send("shelf_left", speed=7)
    room.send("shelf", sleep_mode=True)
    room.take(STRIP)
    room.send("shelf", state="ON", speed=200)
    room.restore()
    room.bridge.wait_for_wire("shelf", asleep=True)
    assert [room.attributes(each)["speed"] for each in SEGMENTS] == [7, 128, 128]


def test_a_settings_own_entity_wins_over_the_light(room):
    left = {"state": "on", "effect": "waves", "palette": "ocean", "speed": 40}
    room.call("scene.apply", entities={LEFT: left, "select.shelf_palette": "lava"})
    assert [room.attributes(LEFT)[key] for key in LOOK[:3]] == ["waves", "lava", 40]


def test_the_strip_claims_no_effect_while_its_segments_differ(room):
    room.send("shelf", state="ON", color=GREEN)
    room.send("shelf", effect="fire", segments={"shelf_right": {}})
    assert room.attributes(STRIP)["effect"] is None
    room.take(STRIP)
    room.send("shelf", effect="rainbow")
    assert room.attributes(STRIP)["effect"] == "rainbow"
    room.restore()
    assert [room.attributes(each)["effect"] for each in LIGHTS] == [None, "fire", "fire", "off"]


def test_a_strip_and_its_segments_count_twice_as_a_light_group_and_its_members_do(room):
    """A voice assistant makes a call for each light that it was given."""
    for whole in (STRIP, "light.segments"):
        room.send("shelf", state="ON", brightness=200)
        room.call("light.turn_on", entity_id=whole, brightness_step=-50)
        room.call("light.turn_on", entity_id=LEFT, brightness_step=-50)
        assert [room.attributes(each)["brightness"] for each in SEGMENTS] == [100, 150, 150]


def test_alexa_makes_a_light_warmer_that_was_never_given_a_colour(room):
    room.call("light.turn_on", entity_id=STRIP)
    header = {
        "namespace": "Alexa.ColorTemperatureController",
        "name": "DecreaseColorTemperature",
        "payloadVersion": "3",
        "messageId": "1",
    }
    directive = {"header": header, "endpoint": {"endpointId": "light#shelf"}, "payload": {}}
    answer = room.home_assistant.rest("POST", "/api/alexa/smart_home", {"directive": directive})
    assert answer["event"]["header"]["name"] == "Response"
    room.home_assistant.wait_for(STRIP, "on", color_mode="color_temp", color_temp_kelvin=6000)


@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("light.turn_off", {"entity_id": STRIP}),
        ("light.turn_off", {"entity_id": LIGHTS}),
        ("scene.apply", {"entities": dict.fromkeys(LIGHTS, "off")}),
    ],
    ids=["the strip", "all its lights", "a scene"],
)
def test_no_transition_cuts_a_fade_out_short(room, action, data):
    room.send("shelf", state="ON", color=RED)
    room.expect(RED, RED, RED, RED)
    room.call("light.turn_off", entity_id=STRIP, transition=1800)
    room.call(action, **data, transition=0)
    room.expect(DARK, DARK, DARK, DARK)


def test_a_mistake_in_an_action_on_the_whole_device_is_reported(room):
    with pytest.raises(RefusedError, match="disco"):
        room.call("light.turn_on", device_id=device_of(room), effect="disco")
