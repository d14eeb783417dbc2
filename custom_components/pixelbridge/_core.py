"""All that the integration assumes about Home Assistant's internals.

Core has no hook for a whole scene, so we stand before its two scene actions. That assumes:

1. A registered action looks up its `job` at each call, and its handler is a coroutine.
2. `scene.apply` has states under `entities`, and a stored scene under `scene_config.states`.
3. `light.process_turn_on_params` turns the data of `light.turn_on` into a light's options.
4. While the bus hands out an event, the announcements of calls wait in its `_event_queue`.
5. A scene makes its calls under its own Context, from tasks that its handler starts, and core
   announces each call before it runs.
6. A group lists its members in the attribute `entity_id`.
7. A scene compares and calls a light as `differs` and `light_data` say.

If one of the first four stops holding, `guarded` raises a repair and core goes on without our
help. The others cannot be seen from here, so the end-to-end tests hold them.
"""

from collections.abc import Awaitable, Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, Protocol, cast

from homeassistant.components import light
from homeassistant.components.light.const import ColorMode
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    CONF_ENTITIES,
    EVENT_CALL_SERVICE,
    EVENT_SERVICE_REGISTERED,
    Platform,
)
from homeassistant.core import DOMAIN as CORE_DOMAIN
from homeassistant.core import (
    Context,
    Event,
    HassJob,
    HassJobType,
    HomeAssistant,
    ServiceCall,
    State,
    callback,
    split_entity_id,
    valid_entity_id,
)
from homeassistant.helpers import issue_registry as ir

from .calls import _async_select
from .const import DOMAIN, LOGGER

SCENE_DOMAINS = (Platform.LIGHT, Platform.NUMBER, Platform.SELECT, Platform.SWITCH, Platform.TEXT)
ATTR_HIDDEN_COLOR = "hidden_color"
SETTINGS = ("palette", "speed", "intensity", "current_gain", "sleep_mode")
"""The attributes of our lights that core knows nothing of, and that a scene brings back."""

_ISSUE = "plain_scenes"
_LEVELS = ("brightness", "effect")
_COLORS = {
    ColorMode.HS: "hs_color",
    ColorMode.COLOR_TEMP: "color_temp_kelvin",
    ColorMode.RGB: "rgb_color",
    ColorMode.RGBW: "rgbw_color",
    ColorMode.RGBWW: "rgbww_color",
    ColorMode.XY: "xy_color",
}

type Handler = Callable[[ServiceCall], Awaitable[Any]]


class Line(NamedTuple):
    """One entity's state in a scene, and that scene's id if it is a stored one."""

    target: State
    scene_id: str | None = None


class Run(Protocol):
    context: Context
    entity_ids: set[str]

    def async_begin(self) -> None: ...
    async def async_settle(self, entity: Any) -> set[str]: ...


RUN: ContextVar[Run | None] = ContextVar(f"{DOMAIN}_scene", default=None)


@callback
def async_current_scene(context: Context | None) -> Run | None:
    """Return the scene that makes the current call, if a scene makes it."""
    run = RUN.get()
    # An automation that the scene sets off inherits the variable, but has a Context of its own.
    return run if run and run.context is context else None


@contextmanager
def guarded(hass: HomeAssistant) -> Iterator[None]:
    """A fault in the block becomes a repair, and never reaches the action's caller."""
    try:
        yield
    except Exception:
        if not ir.async_get(hass).async_get_issue(DOMAIN, _ISSUE):
            LOGGER.exception("Home Assistant is left to apply scenes entity by entity")
        warning = ir.IssueSeverity.WARNING
        ir.async_create_issue(
            hass, DOMAIN, _ISSUE, is_fixable=False, severity=warning, translation_key=_ISSUE
        )


@callback
def async_wrap_scene_actions(
    hass: HomeAssistant, around: Callable[[Handler, ServiceCall], Awaitable[Any]]
) -> ExitStack:
    """Pass each scene action through `around`, until the result is closed."""
    stack, wrapped = ExitStack(), set[str]()

    def wrap(name: str) -> None:
        service = hass.services.async_services_for_domain(Platform.SCENE)[name]
        job = service.job
        # We stay inside a wrapper that comes later, but one that leaves may put core's own back.
        module = getattr(job.target, "func", job.target).__module__
        if name in wrapped and not module.startswith(f"{CORE_DOMAIN}."):
            return
        if job.job_type is not HassJobType.Coroutinefunction:
            raise TypeError(f"The handler of scene.{name} is no coroutine")

        handler = cast("Handler", job.target)

        async def handle(call: ServiceCall) -> Any:
            return await (around(handler, call) if wrapped else handler(call))

        def unwrap() -> None:
            for each in (service, *hass.services.async_services_for_domain("scene").values()):
                if each.job.target is handle:
                    each.job = job

        # Changed in place, it is also undone for whoever wraps the action after us.
        service.job = HassJob(handle, job.name)
        wrapped.add(name)
        stack.callback(unwrap)

    @callback
    def wrap_actions(event: Event | None = None) -> None:
        for name in ("apply", "turn_on"):
            if hass.services.has_service(Platform.SCENE, name):
                with guarded(hass):
                    wrap(name)

    stack.callback(wrapped.clear)
    stack.callback(ir.async_delete_issue, hass, DOMAIN, _ISSUE)
    stack.callback(hass.bus.async_listen(EVENT_SERVICE_REGISTERED, wrap_actions))
    stack.callback(hass.bus.async_listen(EVENT_CALL_SERVICE, _follow_call))
    wrap_actions()
    return stack


@callback
def _follow_call(event: Event) -> None:
    if run := async_current_scene(event.context):
        # Core has accepted the scene and compared its groups, and no slow lamp has held us up.
        run.async_begin()
        if event.data[ATTR_DOMAIN] not in (*SCENE_DOMAINS, CORE_DOMAIN):
            # What a script does, once the scene has started it, is its own business.
            RUN.set(None)


def unannounced_calls(hass: HomeAssistant) -> Iterator[tuple[Any, Any]]:
    """Yield the data and the context of each call that core has yet to announce."""
    with guarded(hass):
        for kind, data, _, context, _ in hass.bus._event_queue:
            if kind == EVENT_CALL_SERVICE:
                yield data, context


def scenes_of(call: ServiceCall) -> Iterator[tuple[str | None, dict[str, State]]]:
    """Yield the id and core's own table of states for each scene that an action applies."""
    if call.service == "apply":
        yield None, call.data[CONF_ENTITIES]
        return
    scenes = {each.entity_id: each for each in call.hass.data[Platform.SCENE].entities}
    for scene_id in sorted(_async_select(call.hass, call.data, scenes) & scenes.keys()):
        if scenes[scene_id].platform.platform_name == CORE_DOMAIN:
            yield scene_id, scenes[scene_id].scene_config.states


def light_options(entity: light.LightEntity, data: dict[str, Any]) -> dict[str, Any]:
    return light.process_turn_on_params(entity.hass, entity, data)


def called(
    hass: HomeAssistant, entity_id: str, above: tuple[str, ...] = ()
) -> Iterator[tuple[str, int]]:
    """Yield whom core calls for a line, and how deep. An old-style group stands for its members."""
    if split_entity_id(entity_id)[0] != "group":
        yield entity_id, len(above)
    elif entity_id not in above:
        for member in _members(hass, entity_id):
            yield from called(hass, member, (*above, entity_id))


def reached(
    hass: HomeAssistant, entity_id: str, above: tuple[str, ...] = ()
) -> Iterator[tuple[str, int]]:
    """Yield an entity and all that it forwards to, each with the number of groups on the way."""
    if entity_id not in above:
        yield entity_id, len(above)
        for member in _members(hass, entity_id):
            yield from reached(hass, member, (*above, entity_id))


def differs(hass: HomeAssistant, entity_id: str, target: State) -> bool:
    """Tell whether an entity differs from a scene's state in what core compares, or a setting."""
    if (now := hass.states.get(entity_id)) is None:
        return False
    keys: list[str] = []
    if now.domain == Platform.LIGHT:
        keys = [*_LEVELS, *_COLORS.values(), *(target.attributes.keys() & SETTINGS)]
        if target.attributes.get(light.ATTR_COLOR_MODE, ColorMode.UNKNOWN) != ColorMode.UNKNOWN:
            keys.append(light.ATTR_COLOR_MODE)
    return now.state != target.state or any(
        now.attributes.get(key) != target.attributes.get(key) for key in keys
    )


def light_data(target: State) -> dict[str, Any]:
    """Return the options of `light.turn_on` for a light that is to be on."""
    given = {key: value for key, value in target.attributes.items() if value is not None}
    mode = target.attributes.get(light.ATTR_COLOR_MODE, ColorMode.UNKNOWN)
    if mode == ColorMode.BRIGHTNESS and isinstance(given.get(ATTR_HIDDEN_COLOR), Mapping):
        given, mode = {**given, **given[ATTR_HIDDEN_COLOR]}, ColorMode.UNKNOWN
    colors = [
        key for each, key in _COLORS.items() if key in given and mode in (each, ColorMode.UNKNOWN)
    ]
    return {key: given[key] for key in (*_LEVELS, *colors[:1]) if key in given}


def _members(hass: HomeAssistant, entity_id: str) -> list[str]:
    state = hass.states.get(entity_id)
    members = state.attributes.get(ATTR_ENTITY_ID) if state else None
    listed = members if isinstance(members, list | tuple | set) else ()
    return [each for each in listed if isinstance(each, str) and valid_entity_id(each)]
