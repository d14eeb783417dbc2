"""A strip's parts: its segments, and under its own id the pixels that no segment covers."""

import asyncio
from collections.abc import Mapping
from typing import Any

from homeassistant.components.light import ATTR_TRANSITION
from homeassistant.core import Context
from homeassistant.util.async_ import create_eager_task

from .client import BridgeClient
from .commands import Command, color_payload
from .const import TEXT
from .models import LightInfo, Look

ATTR_SEGMENTS = "segments"
ATTR_SPANS = "spans"
COLOR_KEYS = ("color", "color_temp_kelvin")


def color_command(look: Look) -> dict[str, Any]:
    if look.kelvin is None:
        white = {} if look.white is None else {"w": look.white}
        return {"color": color_payload(look.color) | white}
    return {"color_temp_kelvin": look.kelvin}


def restoring(look: Look) -> dict[str, Any]:
    """Return the command that brings a look back. One that is off keeps whatever colour it has."""
    settings = {
        "palette": look.palette,
        "speed": look.speed,
        "intensity": look.intensity,
        **({"current_gain": color_payload(look.gain)} if look.gain else {}),
        **({"transition_style": look.transition_style} if look.transition_style else {}),
    }
    if not look.on:
        return {"state": "OFF", **settings}
    picture = {"brightness": look.brightness, "effect": look.effect, "painted": look.painted}
    if look.spans is not None:
        picture[ATTR_SPANS] = look.spans
    if look.effect == TEXT and look.text is not None:
        picture[TEXT] = look.text
    return {"state": "ON", **color_command(look), **picture, **settings}


def undoing(command: Command, state: Look) -> Command:
    """Return the command that brings a segment back to `state` after `command` to its strip."""
    values = {
        "state": "ON" if state.on else "OFF",
        "brightness": state.brightness,
        "effect": state.effect,
        "palette": state.palette,
        "speed": state.speed,
        "intensity": state.intensity,
        "transition": command.get("transition"),
    }
    undo: dict[str, Any] = {key: value for key, value in values.items() if key in command}
    return undo if command.keys().isdisjoint(COLOR_KEYS) else undo | color_command(state)


async def async_send_with_parts(
    client: BridgeClient,
    light: LightInfo,
    command: Command,
    parts: Mapping[str, Command],
    context: Context | None,
) -> None:
    """Send a command, in place of which some of a strip's parts take their own."""
    if parts and not light.takes_parts:
        sends = _one_by_one(client, light, command, parts)
    else:
        sends = [(light, _message(light, command, parts))]
    await asyncio.gather(
        *(create_eager_task(client.commands.async_send(*each, context)) for each in sends)
    )


def _message(light: LightInfo, command: Command, parts: Mapping[str, Command]) -> Command:
    def at_once(own: Command) -> Command:
        # To the bridge, OFF is no news during a fade out.
        seconds = own.get(ATTR_TRANSITION, command.get(ATTR_TRANSITION))
        cuts = own.get("state") == "OFF" and seconds == 0 and "finish" in light.command_keys
        return {**own, "finish": True} if cuts else own

    segments = {part_id: at_once(own) for part_id, own in parts.items()}
    return {**at_once(command), ATTR_SEGMENTS: segments} if parts else at_once(command)


def _one_by_one(
    client: BridgeClient, strip: LightInfo, command: Command, parts: Mapping[str, Command]
) -> list[tuple[LightInfo, Command]]:
    """Version 0.1.0 of the bridge takes one light at a time: the strip, and then its segments."""
    fade = {key: value for key, value in command.items() if key == ATTR_TRANSITION}
    sends = [(strip, command)]
    for segment in client.segments_of(strip.id):
        if segment.id in parts and segment.id in client.states:
            own = {key: value for key, value in parts[segment.id].items() if key != "painted"}
            undo = dict(undoing(command, client.states[segment.id]))
            if not own.keys().isdisjoint(COLOR_KEYS):
                undo = {key: value for key, value in undo.items() if key not in COLOR_KEYS}
            sends.append((segment, undo | own | fade))
    return [(light, each) for light, each in sends if each != fade]
