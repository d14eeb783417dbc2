"""Applies a scene to each strip as one command, worked out from what the scene holds.

Core calls a scene's entities one by one, in no fixed order, and leaves out those that match. Sent
on like that, a strip would overwrite its segments, and a palette would arrive without the fade.
"""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from homeassistant.core import Context, HomeAssistant, ServiceCall, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.loader import async_get_integration
from homeassistant.util.hass_dict import HassKey

from . import _core
from ._core import async_current_scene as async_current_scene
from .calls import async_follow_calls
from .const import DOMAIN
from .parts import undoing as undoing
from .scene_run import SceneRun

SCENE_TURNS = 0
"""Nothing counts turns of the event loop. The name remains for programs that import it."""

_FOLLOWING: HassKey[ExitStack] = HassKey(f"{DOMAIN}_scenes")


async def async_follow_scenes(hass: HomeAssistant) -> None:
    # Core then compares a scene's groups before a strip can have changed their state.
    for domain in _core.SCENE_DOMAINS:
        with _core.guarded(hass):
            await (await async_get_integration(hass, domain)).async_get_platform("reproduce_state")
    if _FOLLOWING not in hass.data:
        hass.data[_FOLLOWING] = _core.async_wrap_scene_actions(hass, _async_run_scene)
        hass.data[_FOLLOWING].callback(async_follow_calls(hass))


@callback
def _async_leave_scenes(hass: HomeAssistant) -> None:
    hass.data.pop(_FOLLOWING, ExitStack()).close()


@callback
def async_scene_entities(hass: HomeAssistant, context: Context | None) -> set[str]:
    """Return those of our entities that the scene holds, if a scene makes the current call."""
    run = async_current_scene(context)
    return run.entity_ids if run else set()


async def _async_run_scene(handler: _core.Handler, call: ServiceCall) -> Any:
    run = None
    with _core.guarded(call.hass):
        run = SceneRun(call, _lines(call))
    return await (run.async_around(handler(call)) if run and run.entity_ids else handler(call))


def _lines(call: ServiceCall) -> Iterator[_core.Line]:
    """Scenes that are turned on together count as one."""
    registry = er.async_get(call.hass)
    for scene_id, states in _core.scenes_of(call):
        for entity_id, target in list(states.items()):
            known = registry.async_get(entity_id)
            if known and (known.platform, known.domain) == (DOMAIN, "notify"):
                # The editor adds it with its device. Core can do nothing with it but warn.
                del states[entity_id]
            else:
                yield _core.Line(target, scene_id)
