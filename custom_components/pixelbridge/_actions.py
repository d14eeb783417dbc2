"""Runs one of our actions: every light's command is made, or refused, before any is sent."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Coroutine, Iterable
from functools import partial
from typing import Any

from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.service import batched_entity_service_call
from homeassistant.helpers.typing import VolDictType
from homeassistant.util.async_ import create_eager_task

from ._names import with_own_names
from ._refusals import LacksFeatureError, UnsuitedError, unsuited
from ._sending import async_deliver
from ._targets import Targets, left_out, segments_of
from .commands import Command
from .const import DOMAIN, IMAGE
from .entity import PixelbridgeEntity

type CommandMaker = Callable[[PixelbridgeEntity, ServiceCall], Coroutine[Any, Any, Command]]
type _Shares = dict[PixelbridgeEntity, list[str]]
"""The lights that get a command, each with the ids of the segments that it spares."""

# The bridge shows these over the whole of a light, so they can spare none of its segments.
_OVERLAYS = ("notify", "dismiss")


@callback
def async_register_action(
    hass: HomeAssistant, name: str, fields: VolDictType | None, make: CommandMaker
) -> None:
    async def handle(call: ServiceCall) -> None:
        targets = Targets(call)
        # Core checks the user's rights, and leaves out what is unavailable.
        run = partial(_async_run, make, targets)
        await batched_entity_service_call(hass, targets.lights, run, targets.call)

    hass.services.async_register(DOMAIN, name, handle, cv.make_entity_service_schema(fields or {}))


async def _async_run(
    make: CommandMaker, targets: Targets, entities: list[Entity], call: ServiceCall
) -> None:
    reached = [each for each in targets.lights.values() if each in entities]
    shares = _shares(targets, reached, is_overlay=call.service in _OVERLAYS)
    lights = [each.light for each in shares]
    commands: dict[PixelbridgeEntity, Command] = {}
    refusals: list[UnsuitedError] = []

    async def prepare(entity: PixelbridgeEntity) -> None:
        try:
            command = await make(entity, with_own_names(call, entity, lights))
            if shares[entity] and _is_for_all_parts(entity, command):
                raise unsuited(entity.light, "cannot_spare")
            commands[entity] = command
        except UnsuitedError as error:
            if targets.is_named(entity):
                raise
            if not isinstance(error, LacksFeatureError) or targets.is_device_named(entity):
                refusals.append(error)

    async def send(together: list[PixelbridgeEntity]) -> None:
        first = together[0]
        if len(together) == 1:
            first.async_set_context(call.context)
            await first.async_send(commands[first], shares[first])
        else:
            strip = first.client.lights[first.light.strip_id]
            parts = {each.light.id: commands[each] for each in together}
            await async_deliver(first.client, strip, {}, parts, call.context)

    await _async_for_each(shares, prepare)
    if refusals and not commands:
        raise refusals[0]
    messages: defaultdict[object, list[PixelbridgeEntity]] = defaultdict(list)
    for entity in (each for each in shares if each in commands):
        joins = _can_be_part(entity, commands[entity])
        messages[(entity.client, entity.light.strip) if joins else entity].append(entity)
    await _async_for_each(messages.values(), send)


async def _async_for_each[T](
    items: Iterable[T], work: Callable[[T], Coroutine[Any, Any, None]]
) -> None:
    """Start in order, let all finish, and then raise the first error."""
    tasks = [create_eager_task(work(each)) for each in items]
    for outcome in await asyncio.gather(*tasks, return_exceptions=True):
        if outcome is not None:
            raise outcome


def _can_be_part(entity: PixelbridgeEntity, command: Command) -> bool:
    """Tell whether this is a segment's command that can go in its strip's `segments`."""
    strip = entity.client.lights[entity.light.strip_id]
    fits = strip.takes_parts and command.keys().isdisjoint((IMAGE, "notify"))
    return fits and not entity.light.is_strip


def _is_for_all_parts(strip: PixelbridgeEntity, command: Command) -> bool:
    return "sleep_mode" in command or ("current_gain" in command and not strip.light.segment_gain)


def _shares(targets: Targets, reached: list[PixelbridgeEntity], *, is_overlay: bool) -> _Shares:
    """A strip's command serves its segments. One that is named gets its own, after the strip's."""
    shares: _Shares = {}
    served: set[PixelbridgeEntity] = set()
    for strip in (each for each in reached if each.light.is_strip):
        segments, spared = segments_of(strip), left_out(strip, targets.call.data)
        served.update(segments)
        if not spared or (strip.light.takes_parts and not is_overlay):
            shares[strip] = [each.light.id for each in spared]
        else:
            shares |= {each: [] for each in segments if each not in spared}
    for segment in (each for each in reached if not each.light.is_strip):
        if segment not in served or targets.is_named(segment):
            shares[segment] = []
    return shares
