"""How we stand before core's scene actions, leave them, and give way if core has changed."""

import asyncio
from collections import deque
from types import SimpleNamespace

import pytest
from homeassistant.components import light
from homeassistant.components.homeassistant.scene import HomeAssistantScene
from homeassistant.core import Context, HassJob, callback
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.setup import async_setup_component

from tests.integration.actions import add_entry, call, pass_time, settle, state_of
from tests.integration.fake_bridge import FakeBridge

SCENE = {"light.desk": "on", "number.desk_speed": "9"}
AS_ONE = [("desk", {"state": "ON", "speed": 9})]


@pytest.fixture
async def cores(hass, broker):
    """Core's handlers, from before we are loaded."""
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    return handlers(hass)


@pytest.fixture
async def entry(cores, entry):
    return entry


def handlers(hass):
    services = hass.services.async_services_for_domain("scene")
    return {name: service.job.target for name, service in services.items()}


def wrap_apply(hass):
    """As another integration would. Returns the calls that it sees, and how it leaves."""
    below, seen = hass.services.async_services_for_domain("scene")["apply"], []

    async def apply(service_call):
        seen.append(service_call)
        await below.job.target(service_call)

    hass.services.async_register("scene", "apply", apply, below.schema)
    return seen, lambda: hass.services.async_register(
        "scene", "apply", below.job.target, below.schema
    )


async def test_the_last_bridge_to_go_puts_cores_handlers_back(hass, cores, broker, bridge, entry):
    FakeBridge(broker, "shed")
    second = await add_entry(hass, "shed")
    await hass.config_entries.async_unload(second.entry_id)
    await call(hass, "scene.apply", entities=SCENE)
    assert bridge.commands == AS_ONE

    await hass.config_entries.async_unload(entry.entry_id)
    assert handlers(hass) == cores


@pytest.mark.parametrize("first_to_leave", ["we", "they"])
async def test_a_later_wrapper_keeps_working(hass, cores, bridge, entry, first_to_leave):
    seen, leave = wrap_apply(hass)
    await call(hass, "scene.apply", entities=SCENE)
    assert (len(seen), bridge.commands) == (1, AS_ONE)

    if first_to_leave == "they":
        leave()
    await hass.config_entries.async_unload(entry.entry_id)
    if first_to_leave == "we":
        await call(hass, "scene.apply", entities={})
        assert len(seen) == 2
        leave()
    assert handlers(hass) == cores


async def test_an_earlier_wrapper_may_leave(hass, cores, bridge):
    core = hass.services.async_services_for_domain("scene")["apply"]
    wrap_apply(hass)
    entry = await add_entry(hass)
    bridge.start()
    await settle(hass)
    hass.services.async_register("scene", "apply", cores["apply"], core.schema)
    await call(hass, "scene.apply", entities=SCENE)
    assert bridge.commands == AS_ONE
    await hass.config_entries.async_unload(entry.entry_id)
    assert handlers(hass) == cores


def rename_the_stored_states(monkeypatch):
    async def activate(scene, **options):
        await call(scene.hass, "light.turn_on", "light.desk")
        await call(scene.hass, "number.set_value", "number.desk_speed", value=9)

    monkeypatch.setattr("homeassistant.components.homeassistant.scene.SceneConfig.states", None)
    monkeypatch.setattr(HomeAssistantScene, "extra_state_attributes", {})
    monkeypatch.setattr(HomeAssistantScene, "async_activate", activate)


def move_the_light_options(monkeypatch):
    without = {key: each for key, each in vars(light).items() if key != "process_turn_on_params"}
    monkeypatch.setattr("custom_components.pixelbridge._core.light", SimpleNamespace(**without))


def break_our_plan(monkeypatch):
    monkeypatch.setattr("custom_components.pixelbridge.scene_run.plan", None)


@pytest.mark.parametrize(
    "change", [rename_the_stored_states, move_the_light_options, break_our_plan]
)
async def test_core_applies_a_scene_that_we_cannot(
    hass, entry, bridge, issue_registry, monkeypatch, caplog, change
):
    await call(hass, "scene.create", scene_id="work", entities=SCENE)
    await hass.async_block_till_done()
    change(monkeypatch)
    for _ in range(2):
        await call(hass, "scene.turn_on", "scene.work")
        assert [state_of(hass, each) for each in SCENE] == ["on", "9"]
        await call(hass, "light.turn_off", "light.desk")
    assert [each.translation_key for each in issue_registry.issues.values()] == ["plain_scenes"]
    assert caplog.text.count("entity by entity") == 1

    await hass.config_entries.async_unload(entry.entry_id)
    assert not issue_registry.issues


async def test_a_bus_that_we_cannot_read_costs_no_action(hass, bridge, entry, issue_registry):
    class Unreadable(deque):
        def __iter__(self):
            raise TypeError

    hass.bus._event_queue = Unreadable()
    await call(hass, "light.turn_on", "light.shelf")
    assert bridge.commands == [("shelf", {"state": "ON"})]
    assert [each.translation_key for each in issue_registry.issues.values()] == ["plain_scenes"]


async def test_a_handler_of_another_kind_is_left_alone(hass, cores, issue_registry):
    service = hass.services.async_services_for_domain("scene")["apply"]
    job = service.job = HassJob(callback(lambda service_call: None))
    await add_entry(hass)
    assert service.job is job
    assert [each.translation_key for each in issue_registry.issues.values()] == ["plain_scenes"]


async def test_a_scene_that_core_refuses_never_leaves(hass, entry, bridge, hass_read_only_user):
    for name in ("mine", "yours"):
        await call(hass, "scene.create", scene_id=name, entities=SCENE)
    await hass.async_block_till_done()
    allowed = dict.fromkeys([*SCENE, "scene.mine"], True)
    hass_read_only_user.mock_policy({"entities": {"entity_ids": allowed}})
    target, context = {"entity_id": ["scene.mine", "scene.yours"]}, Context(hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await hass.services.async_call("scene", "turn_on", target, True, context)
    await call(hass, "light.turn_off", "light.desk")
    assert bridge.commands == [("desk", {"state": "OFF"})]


async def test_a_silent_bridge_fails_a_scene_that_needs_it(hass, entry, bridge):
    bridge.alive = False
    await call(hass, "scene.apply", entities={"light.desk": "off"})
    scene = hass.loop.create_task(call(hass, "scene.apply", entities=SCENE))
    while not bridge.commands:
        await asyncio.sleep(0)
    await pass_time(hass, 11)
    with pytest.raises(HomeAssistantError, match="did not confirm"):
        scene.result()


async def test_a_bad_setting_costs_only_itself(hass, entry, bridge, caplog):
    line = {"state": "on", "palette": "gone", "speed": 40, "current_gain": [99, 99, 99]}
    uneven = {"state": "off", "current_gain": {"r": 1, "g": 2, "b": 3}}
    for each in (line, uneven):
        await call(hass, "scene.apply", entities={"light.desk": each})
    assert [command for _, command in bridge.commands] == [
        {"state": "ON", "speed": 40, "current_gain": dict.fromkeys("rgb", 20)},
        {"state": "OFF"},
    ]
    assert "cannot give Desk the palette 'gone'" in caplog.text
    assert "one gain for all channels" in caplog.text


async def test_a_released_snapshot_still_leaves_the_gain_alone(hass, entry, bridge):
    line = {"state": "on", "supported_features": 44, "current_gain": [3, 3, 3], "sleep_mode": None}
    await call(hass, "scene.apply", entities={"light.desk": line})
    assert bridge.commands == [("desk", {"state": "ON"})]


@pytest.mark.parametrize("elsewhere", [["left"], ["left", "right"]])
async def test_a_listeners_action_on_an_area_spares_segments_elsewhere(
    hass, entry, area_registry, device_registry, entity_registry, elsewhere
):
    """Core announces a call that is made from within an event only after it has begun."""
    den, hall = (area_registry.async_create(name).id for name in ("Den", "Hall"))
    device_registry.async_update_device(
        entity_registry.async_get("light.shelf").device_id, area_id=den
    )
    for name in ("left", "right"):
        area_id = hall if name in elsewhere else den
        entity_registry.async_update_entity(f"light.shelf_{name}", area_id=area_id)
    await call(hass, "light.turn_on", "light.shelf")

    async def leave(event):
        await call(hass, "light.turn_off", area_id=den)

    hass.bus.async_listen("left", leave)
    hass.bus.async_fire("left")
    await settle(hass)
    assert [
        name for name in ("left", "right") if state_of(hass, f"light.shelf_{name}") == "on"
    ] == elsewhere
