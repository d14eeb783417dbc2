"""When a strip's command leaves, and whether it has to."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine, Mapping
from typing import Any

from homeassistant.components.light import ATTR_EFFECT, ATTR_TRANSITION, EFFECT_OFF
from homeassistant.core import Context, HomeAssistant, callback

from .client import BridgeClient
from .commands import Command
from .const import TEXT
from .models import LightInfo, Look
from .parts import ATTR_SEGMENTS, COLOR_KEYS, _message, async_send_with_parts, restoring

_GAIN = "current_gain"


class Place:
    """A command that is still being put together. It leaves before any later one to its strip."""

    def __init__(
        self,
        hass: HomeAssistant,
        client: BridgeClient,
        strip_id: str,
        send: Callable[[], Coroutine[Any, Any, None]],
    ) -> None:
        self.is_open = True
        self._hass, self._send = hass, send
        self._sending: list[asyncio.Task[None]] = []
        client.commands.async_reserve(strip_id, self.async_begin)

    @callback
    def async_begin(self) -> None:
        if self.is_open:
            self.is_open = False
            self._sending.append(self._hass.async_create_task(self._send()))

    @callback
    def async_close(self) -> Awaitable[object]:
        """Give the place up, unless the command has left. Await the result for its reply."""
        self.is_open = False
        return asyncio.shield(asyncio.gather(*self._sending))


async def async_deliver(
    client: BridgeClient,
    light: LightInfo,
    command: Command,
    parts: Mapping[str, Command],
    context: Context | None,
) -> None:
    """Send an action's command. One that would change nothing is not waited for."""
    strip = client.lights[light.strip_id]
    wanted = (command, parts) if light.is_strip else ({}, {light.id: command})
    # An empty command asks for nothing but the reply.
    is_one = light.takes_parts if parts else bool(command)
    # Given again, an effect may begin to span the segments, and a text may end the palette.
    is_plain = not any(
        TEXT in each or each.get(ATTR_EFFECT, EFFECT_OFF) != EFFECT_OFF
        for each in (command, *parts.values())
    )
    if is_one and is_plain and _has_all(client, strip, *wanted):
        await client.commands.async_post(light, _message(light, command, parts))
    else:
        await async_send_with_parts(client, light, command, parts, context)


async def async_send_if_needed(
    client: BridgeClient,
    strip_id: str,
    command: Command,
    parts: Mapping[str, Command],
    context: Context,
) -> None:
    """A strip that is as it should be is not waited for, so its bridge may as well be silent."""
    strip = client.lights[strip_id]
    if not _has_all(client, strip, command, parts):
        await async_send_with_parts(client, strip, command, parts, context)
        return
    # A light that is off may still be fading out, which its state does not tell.
    message = _message(strip, command, parts)
    if any("finish" in each for each in (message, *message.get(ATTR_SEGMENTS, {}).values())):
        await client.commands.async_post(strip, message)


def _has_all(
    client: BridgeClient, strip: LightInfo, command: Command, parts: Mapping[str, Command]
) -> bool:
    if client.commands.is_busy(strip.id) or (state := client.states.get(strip.id)) is None:
        return False
    segments = client.segments_of(strip.id)
    of_strip: dict[str, Any] = {"sleep_mode": state.asleep, "allow_realtime": state.allow_realtime}
    if not strip.segment_gain:
        of_strip[_GAIN] = restoring(state).get(_GAIN)
    shared = {key: command[key] for key in of_strip if key in command}
    # Version 0.1.0 of the bridge keeps a state for the strip beside those of its segments.
    for part in client.parts_of(strip) if strip.takes_parts else [strip, *segments]:
        look = state.parts.get(part.id) or client.states.get(part.id)
        if look is None or not _has(look, of_strip, {**shared, **parts.get(part.id, command)}):
            return False
    # That version does not tell whether the pixels outside the segments are lit.
    is_told = strip.takes_parts or not segments
    return is_told or command.get("state") != "ON" or strip not in client.parts_of(strip)


def _has(look: Look, of_strip: Command, command: Command) -> bool:
    now = {**restoring(look), TEXT: look.text or "", **of_strip}
    wanted = {key: value for key, value in command.items() if key != ATTR_TRANSITION}
    if wanted.get(TEXT):
        wanted.setdefault(ATTR_EFFECT, TEXT)
    if not wanted.keys().isdisjoint(COLOR_KEYS):
        wanted.setdefault("painted", False)
    if (gain := wanted.get(_GAIN)) is not None and now.get(_GAIN):
        wanted[_GAIN] = now[_GAIN] | (dict.fromkeys("rgb", gain) if isinstance(gain, int) else gain)
    return all(now.get(key) == value for key, value in wanted.items())
