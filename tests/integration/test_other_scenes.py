"""Random scenes and scripts over other integrations' entities, with and without us."""

import asyncio
import logging
import random

import pytest
from homeassistant.components.light import ColorMode, LightEntity, LightEntityFeature
from homeassistant.const import MATCH_ALL
from homeassistant.core import Context, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import setup_test_component_platform

from tests.integration.actions import add_entry, call, settle, state_of

LAMPS = [f"light.{name}" for name in ("quick", "slow", "slower", "broken")]
LIGHTS = [*LAMPS, "light.pair", "light.nested", "group.old", "light.missing"]
ODD = {"switch.odd": [None], "switch.number": 7, "switch.circle": ["switch.circle", "no id"]}
OTHERS = ["input_boolean.guest", "input_number.level", *ODD]
SCENES = ["scene.one", "scene.two", "scene.three"]


class Lamp(LightEntity):
    _attr_should_poll = False
    _attr_color_mode = ColorMode.RGB
    _attr_supported_features = LightEntityFeature.TRANSITION

    def __init__(self, name, turns):
        self._attr_name, self._turns = name, turns
        self._attr_supported_color_modes = {ColorMode.RGB}
        self.reset()

    def reset(self):
        self._attr_is_on, self._attr_brightness, self._attr_rgb_color = False, 255, (9, 9, 9)

    async def async_turn_on(self, **options):
        if self.name == "broken":
            raise HomeAssistantError("The lamp is broken")
        await self._async_change(True, options)

    async def async_turn_off(self, **options):
        await self._async_change(False, options)

    async def _async_change(self, on, options):
        for _ in range(self._turns):
            await asyncio.sleep(0)
        self._attr_is_on = on
        self._attr_brightness = options.get("brightness", self._attr_brightness)
        self._attr_rgb_color = options.get("rgb_color", self._attr_rgb_color)
        self.async_write_ha_state()


@pytest.fixture
async def lamps(hass, bridge):
    lamps = [Lamp(name.removeprefix("light."), 3 * at) for at, name in enumerate(LAMPS)]
    setup_test_component_platform(hass, "light", lamps)
    groups = {"pair": LAMPS[:2], "nested": ["light.pair", LAMPS[2]]}
    config = {
        "light": [
            {"platform": "test"},
            *({"platform": "group", "name": key, "entities": its} for key, its in groups.items()),
        ],
        "group": {"old": {"entities": [LAMPS[1], "light.pair", "input_boolean.guest"]}},
        "input_boolean": {"guest": {}},
        "input_number": {"level": {"min": 0, "max": 10}},
    }
    for domain in ("homeassistant", "scene", "switch", *config):
        assert await async_setup_component(hass, domain, config)
    for entity_id, members in ODD.items():
        hass.states.async_set(entity_id, "on", {"entity_id": members})
    await settle(hass)
    return lamps


def random_lines(dice):
    def line(entity_id):
        if entity_id == "input_number.level":
            return dice.choice(["3", "7", "99", "many"])
        attributes = [
            {},
            {"brightness": dice.choice([0, 40, 200, "much"])},
            {"rgb_color": [dice.randrange(256), 0, 0], "palette": "ocean"},
            {"color_mode": "hs"},
            {"entity_id": [None], "segments": 5},
        ]
        return {"state": dice.choice(["on", "on", "off", "dim"]), **dice.choice(attributes)}

    return {each: line(each) for each in dice.sample([*LIGHTS, *OTHERS], dice.randint(1, 5))}


def random_step(dice, depth=0):
    def action(name, **data):
        return {"action": name, "data": data, "continue_on_error": dice.random() < 0.7}

    fade = dice.choice([{}, {"transition": 2}])
    scenes = dice.choice(["all", "none", "scene.missing", *SCENES, dice.sample(SCENES, 2)])
    lights = dice.sample(LIGHTS, dice.randint(1, 3))
    match dice.randrange(6 if depth else 8):
        case 0 | 1:
            return action("scene.apply", entities=random_lines(dice), **fade)
        case 2:
            return action("scene.turn_on", entity_id=scenes, **fade)
        case 3:
            return action("homeassistant.turn_on", entity_id=[dice.choice(SCENES), *lights])
        case 4:
            return action("light.turn_on", entity_id=lights, brightness_step=-20, **fade)
        case 5:
            return action(dice.choice(["light.toggle", "light.turn_off"]), entity_id=lights)
    return {"parallel": [random_step(dice, 1) for _ in range(3)]}


async def story(hass, lamps, caplog, seed):
    """All that happens in a house that starts from the same state, in its order."""
    dice, told, contexts = random.Random(seed), [], {}
    for lamp in lamps:
        lamp.reset()
        lamp.async_write_ha_state()
    await call(hass, "input_boolean.turn_off", "input_boolean.guest")
    await call(hass, "input_number.set_value", "input_number.level", value=0)
    for scene in SCENES:
        await call(hass, "scene.create", scene_id=scene[6:], entities=random_lines(dice))
    await settle(hass)

    @callback
    def note(event):
        data = dict(event.data)
        if event.event_type == "state_changed":
            state = data["new_state"]
            # A scene's state is the time.
            data = state.entity_id, state.domain == "scene" or (state.state, state.attributes)
        told.append((event.event_type, data, contexts.setdefault(event.context.id, len(contexts))))

    stop = hass.bus.async_listen(MATCH_ALL, note)
    caplog.clear()
    for _ in range(20):
        steps = cv.SCRIPT_SCHEMA([random_step(dice) for _ in range(dice.randint(1, 4))])
        script = Script(hass, steps, "Story", "test")
        try:
            told.append((await script.async_run(context=Context())).service_response)
        except Exception as error:
            told.append((type(error), str(error)))
        await settle(hass)
        told.append([state_of(hass, each) for each in (*LIGHTS[:-1], *OTHERS)])
    stop()
    warnings = [each for each in caplog.records if each.levelno >= logging.WARNING]
    return told + [each.getMessage() for each in warnings if each.name != "asyncio"]


@pytest.mark.parametrize("seed", range(4))
async def test_the_house_behaves_as_if_we_were_not_installed(hass, bridge, lamps, caplog, seed):
    # The first time, core loads what it needs, which changes the order.
    await story(hass, lamps, caplog, seed)
    alone = await story(hass, lamps, caplog, seed)
    assert {"state_changed", "call_service"} <= {each[0] for each in alone if each}

    await add_entry(hass)
    bridge.start()
    await settle(hass)
    assert state_of(hass, "light.shelf") == "off"

    assert await story(hass, lamps, caplog, seed) == alone
    assert bridge.commands == []
