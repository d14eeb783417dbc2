"""An action on lights may reach a strip and its segments, each on its own. They send as one."""

import asyncio

from homeassistant.core import Context

from ._core import async_current_scene, unannounced_calls
from ._sending import Place, async_deliver
from ._targets import left_out, segments_of
from .calls import _Action, _async_note, async_calls
from .commands import Command
from .entity import PixelbridgeEntity


class _Batch:
    """The commands that one action has for the lights of one strip."""

    def __init__(self, entity: PixelbridgeEntity, context: Context | None) -> None:
        self.commands: dict[str, Command] = {}
        self.spared: list[str] = []
        self._client, self._context = entity.client, context
        self._strip = entity.client.lights[entity.light.strip_id]
        self.place = Place(entity.hass, entity.client, self._strip.id, self._async_send)

    async def _async_send(self) -> None:
        command = self.commands.pop(self._strip.id, {})
        own: dict[str, Command] = {part_id: {} for part_id in self.spared} | self.commands
        parts = {part_id: each for part_id, each in own.items() if each != command}
        light = self._strip
        if not command and len(parts) == 1:
            light_id, command = parts.popitem()
            light = self._client.lights[light_id]
        await async_deliver(self._client, light, command, parts, self._context)


async def async_switch(
    entity: PixelbridgeEntity, command: Command, context: Context | None
) -> None:
    strip_id = entity.light.strip_id
    action = await _async_action(entity, context) if entity.client.segments_of(strip_id) else None
    spared = _spared(entity, action) if action and entity.light.is_strip else []
    if action is None or len(action.entity_ids) == 1 or async_current_scene(context):
        await entity.async_send(command, spared)
        return
    batch = action.batches.get((entity.client, strip_id))
    if batch is None or not batch.place.is_open:
        batch = action.batches[entity.client, strip_id] = _Batch(entity, context)
    batch.commands[entity.light.id] = command
    batch.spared += spared
    # Core has started the others by now. One that came later would only cost another command.
    await asyncio.sleep(0)
    batch.place.async_begin()
    await batch.place.async_close()


async def _async_action(entity: PixelbridgeEntity, context: Context | None) -> _Action | None:
    # Waiting for the announcement would let a later command pass, so that is the last resort.
    for call, its_context in unannounced_calls(entity.hass):
        if context and its_context is context:
            _async_note(entity.hass, call, context)
    if entity.entity_id not in async_calls(entity.hass, context)._actions:
        await asyncio.sleep(0)
    return async_calls(entity.hass, context)._actions.pop(entity.entity_id, None)


def _spared(strip: PixelbridgeEntity, action: _Action) -> list[str]:
    """Return the segments that the action leaves out, or calls by themselves."""
    called = [each for each in segments_of(strip) if each.entity_id in action.entity_ids]
    return [each.light.id for each in (*called, *left_out(strip, action.target))]
