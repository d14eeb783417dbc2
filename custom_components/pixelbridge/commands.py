"""Sends commands, and turns the bridge's reply to each into a return or a translated error."""

import asyncio
from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.core import Context, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.json import json_dumps
from homeassistant.util.ulid import ulid_now

from .const import CHANNELS, DOMAIN, IMAGE
from .models import LightInfo, Reply, Rgb
from .topics import BridgeTopics

REPLY_TIMEOUT = 10
DECODING_TIME = 30
"""How long the bridge may take over a picture, while later commands wait behind it."""
STRIP_HEAD_START = 0
"""No command is held back. This, `held` and `async_hold` remain for programs that use them."""

type Command = Mapping[str, Any]


def color_payload(color: Rgb) -> dict[str, int]:
    return dict(zip(CHANNELS.values(), color, strict=True))


class Commands:
    def __init__(self, topics: BridgeTopics) -> None:
        self._topics = topics
        self._waiting: dict[str, asyncio.Future[Reply | None]] = {}
        self._causes: dict[str, tuple[str, Context | None]] = {}
        self._pictures: dict[str, str] = {}
        self._reserved: dict[str, Callable[[], None]] = {}
        self.held: list[str] = []

    async def async_hold(self, entity_id: str) -> None:
        """Return at once."""

    def cause(self, strip_id: str) -> Context | None:
        """Return who caused a state that arrives now: the bridge answers commands in order."""
        return next((cause for strip, cause in self._causes.values() if strip == strip_id), None)

    def is_busy(self, strip_id: str) -> bool:
        """Tell whether a command is under way, so that the strip's state may be out of date.

        One that has its place reserved leaves now.
        """
        self._make_way(strip_id)
        return any(strip == strip_id for strip, _ in self._causes.values())

    @callback
    def async_reserve(self, strip_id: str, send: Callable[[], None]) -> None:
        """Have `send` called before the strip's next command leaves."""
        self._make_way(strip_id)
        self._reserved[strip_id] = send

    async def async_post(self, light: LightInfo, command: Command) -> None:
        """Send a command whose reply nobody waits for."""
        self._make_way(light.strip_id)
        await self._async_publish(light, command, ulid_now())

    async def async_send(
        self, light: LightInfo, command: Command, context: Context | None = None
    ) -> None:
        """Return once the bridge has applied the command and published the new states."""
        self._make_way(light.strip_id)
        reply = await self._async_request(light, command, context)
        if reply is None:
            raise HomeAssistantError(
                translation_domain=DOMAIN,
                translation_key="no_reply",
                translation_placeholders={"name": light.name},
            )
        if reply.error is not None:
            raise ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key="refused",
                translation_placeholders={"name": light.name, "reason": reply.error},
            )

    @callback
    def async_resolve(self, reply: Reply) -> None:
        self._causes.pop(reply.request_id, None)
        if (waiter := self._waiting.get(reply.request_id)) and not waiter.done():
            waiter.set_result(reply)

    @callback
    def async_abandon(self) -> None:
        """Stop waiting for replies that can no longer come."""
        for waiter in self._waiting.values():
            if not waiter.done():
                waiter.set_result(None)

    def _make_way(self, strip_id: str) -> None:
        if send := self._reserved.pop(strip_id, None):
            send()

    async def _async_publish(self, light: LightInfo, command: Command, request_id: str) -> None:
        payload = json_dumps({**command, "request_id": request_id})
        await self._topics.async_publish(f"{light.id}/set", payload)

    async def _async_request(
        self, light: LightInfo, command: Command, context: Context | None
    ) -> Reply | None:
        request_id = ulid_now()
        waiter: asyncio.Future[Reply | None] = self._topics.hass.loop.create_future()
        self._waiting[request_id] = waiter
        self._causes[request_id] = light.strip_id, context
        if IMAGE in command or IMAGE in (command.get("notify") or ()):
            self._pictures[request_id] = light.strip_id
        decoding = DECODING_TIME if light.strip_id in self._pictures.values() else 0
        try:
            async with asyncio.timeout(REPLY_TIMEOUT + decoding):
                await self._async_publish(light, command, request_id)
                return await waiter
        except TimeoutError:
            return None
        finally:
            del self._waiting[request_id]
            self._causes.pop(request_id, None)
            self._pictures.pop(request_id, None)
