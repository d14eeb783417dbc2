"""One scene action: what it wants of each strip, and the commands that take them there."""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components.light import ATTR_TRANSITION
from homeassistant.const import ATTR_ENTITY_ID, STATE_ON
from homeassistant.core import ServiceCall, callback, split_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity_platform import async_get_platforms

from . import _core
from ._core import SCENE_DOMAINS as SCENE_DOMAINS
from ._core import Line as Line
from ._sending import Place, async_send_if_needed
from .client import BridgeClient
from .const import DOMAIN
from .entity import PixelbridgeEntity
from .scene_plan import Wish, plan

type _Strip = tuple[BridgeClient, str]


class SceneRun:
    def __init__(self, call: ServiceCall, lines: Iterable[Line]) -> None:
        self.context = call.context
        self.entity_ids: set[str] = set()
        self._hass = call.hass
        self._fade = {key: value for key, value in call.data.items() if key == ATTR_TRANSITION}
        self._wishes: defaultdict[_Strip, list[Wish]] = defaultdict(list)
        self._sent: defaultdict[_Strip, list[Wish]] = defaultdict(list)
        ours = {
            entity_id: entity
            for platform in async_get_platforms(self._hass, DOMAIN)
            for entity_id, entity in platform.entities.items()
            if isinstance(entity, PixelbridgeEntity) and entity.available
        }
        for line in lines:
            for called, depth in _core.called(self._hass, line.target.entity_id):
                self._add(line, called, depth, ours)
        self._places = {
            strip: Place(self._hass, *strip, partial(self._async_send, strip))
            for strip in self._wishes
        }

    async def async_around(self, handling: Awaitable[Any]) -> Any:
        """Await core's handler, and then the strips, whether it has called them or not."""
        token = _core.RUN.set(self)
        try:
            response = await handling
            self.async_begin()
        except Exception:
            with suppress(HomeAssistantError):
                await self.async_wait()
            raise
        finally:
            _core.RUN.reset(token)
            for place in self._places.values():
                place.is_open = False
        await self.async_wait()
        return response

    @callback
    def async_begin(self) -> None:
        """Send each strip its command, once."""
        for place in self._places.values():
            place.async_begin()

    async def async_wait(self) -> None:
        """Return once the strips have confirmed what they were sent, and send no more."""
        await asyncio.gather(*(place.async_close() for place in self._places.values()))

    async def async_settle(self, entity: PixelbridgeEntity) -> set[str]:
        """Wait for the entity's strip, and return the lights whose like entity the scene sets.

        A template light hides whom it calls, so its command comes afterwards and spares those.
        """
        strip = entity.client, entity.light.strip_id
        if strip in self._places:
            self.async_begin()
            await self._places[strip].async_close()
        settled = set()
        for wish in self._sent[strip]:
            if wish.entity.entity_description.key == entity.entity_description.key:
                settled.add(wish.entity.light.id)
                if wish.is_snapshot_of_strip:
                    settled.update(each.id for each in entity.client.parts_of(wish.entity.light))
        return settled

    def _add(
        self, line: Line, called: str, depth: int, ours: Mapping[str, PixelbridgeEntity]
    ) -> None:
        target = line.target
        reached = list(_core.reached(self._hass, called))
        # The snapshot of a lit group has only a mean, which would level its members.
        is_mean = target.state == STATE_ON and ATTR_ENTITY_ID in target.attributes
        for entity_id, groups in reached:
            entity = ours.get(entity_id)
            if entity is None or entity.platform.domain != split_entity_id(called)[0]:
                continue
            # Version 0.1.0 of the bridge would restart an effect.
            repeatable = entity.light.takes_parts and not is_mean
            needed = repeatable or _core.differs(self._hass, called, target)
            # What cannot be read is left to core, which then says what is wrong with it.
            with suppress(probatio.Invalid, ValueError):
                command = entity.scene_command(target)
                wish = Wish(
                    entity=entity,
                    target=target,
                    command=command if needed else {},
                    distance=(depth + groups, len(reached)),
                    controlled=tuple(filter(None, (line.scene_id, called, entity_id))),
                )
                self.entity_ids.add(entity_id)
                self._wishes[entity.client, entity.light.strip_id].append(wish)

    async def _async_send(self, strip: _Strip) -> None:
        wishes = self._wishes[strip]
        if self.context.user_id is not None:
            user = await self._hass.auth.async_get_user(self.context.user_id)
            may = partial(user.permissions.check_entity, key=POLICY_CONTROL) if user else None
            wishes = [wish for wish in wishes if may and all(map(may, wish.controlled))]
        with _core.guarded(self._hass):
            command, parts = plan(wishes)
            self._sent[strip] = wishes
        if self._sent[strip] and (command or any(parts.values())):
            await async_send_if_needed(*strip, {**command, **self._fade}, parts, self.context)
