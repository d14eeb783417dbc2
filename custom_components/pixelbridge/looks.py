"""Tells the card what each part of a light shows, which its entities keep only while it is on."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import fields
from functools import partial
from typing import Any

from homeassistant.components.light import EFFECT_OFF
from homeassistant.core import callback
from homeassistant.util.color import color_RGB_to_hs, color_rgbw_to_rgb, color_temperature_to_rgb

from .client import BridgeClient
from .models import LightInfo, Look, Rgb

type Description = dict[str, Any]


class Looks:
    """Sends the looks that change. It does so at once, so they come before a command's answer."""

    def __init__(self, send: Callable[[Mapping[str, Description | None]], None]) -> None:
        self._send = send
        self._sent: dict[str, Description | None] = {}
        self._followed: object = None
        self._listeners = ExitStack()

    @callback
    def async_follow(
        self, client: BridgeClient, light_id: str, segments: Mapping[str, str | None]
    ) -> None:
        """`segments` has the entity id of each of the light's segments, or None to withhold it."""
        if self._followed == (client, light_id, segments):
            return
        self.async_stop()
        self._followed = client, light_id, segments

        def look_at(*part_ids: str) -> dict[str, Description | None]:
            return {
                part_id: _look(client, part_id, segments[part_id])
                if part_id in segments
                else _own_look(client, light_id, segments)
                for part_id in part_ids
            }

        def tell(part_id: str) -> None:
            self._tell(look_at(part_id, light_id))

        for part_id in (light_id, *segments):
            remove = client.async_add_listener(partial(tell, part_id), ("state", part_id))
            self._listeners.callback(remove)
        self._tell(dict.fromkeys(self._sent) | look_at(light_id, *segments))

    @callback
    def async_stop(self) -> None:
        self._listeners.close()
        self._followed = None

    def _tell(self, looks: Mapping[str, Description | None]) -> None:
        if changed := {key: look for key, look in looks.items() if look != self._sent.get(key)}:
            self._sent |= changed
            self._send(changed)


def _look(client: BridgeClient, light_id: str, entity_id: str | None = None) -> Description | None:
    if (state := client.states.get(light_id)) is None:
        return None
    return _describe(client.lights[light_id], state, state.uses_color, state.uses_speed, entity_id)


def _own_look(
    client: BridgeClient, light_id: str, segments: Mapping[str, object]
) -> Description | None:
    """That of the pixels which no segment covers, unless the segments' looks say it all."""
    states = client.states
    if (state := states.get(light_id)) is None:
        return None
    if rest := state.parts.get(light_id):
        plain = rest.effect == EFFECT_OFF and not rest.painted
        like_strip = (rest.effect, rest.palette) == (state.effect, state.palette)
        uses_color = plain or (like_strip and state.uses_color)
        uses_speed = state.uses_speed or not like_strip
        return _describe(client.lights[light_id], rest, uses_color, uses_speed, None)
    # Version 0.1.0 of the bridge reports no parts, but is on if only these pixels are.
    alone = state.on and not any(states[each].on for each in segments if each in states)
    return _look(client, light_id) if not segments or (alone and not state.parts) else None


def _describe(
    light: LightInfo, part: Look, uses_color: bool, uses_speed: bool, entity_id: str | None
) -> Description:
    color = part.color
    if part.kelvin:
        # Among a strip's parts, the bridge gives a white no colour.
        color = _color_of_white(part.kelvin)
    elif part.white is not None:
        color = color_rgbw_to_rgb(*color, part.white)
    rgbw = None if part.white is None else (*part.color, part.white)
    return {field.name: getattr(part, field.name) for field in fields(Look)} | {
        "entity_id": entity_id,
        "color": color,
        "rgbw": rgbw,
        "dies": rgbw or _shared_among_dies(light, color),
        "hs": color_RGB_to_hs(*color),
        "uses_speed": uses_speed,
        "uses_color": uses_color,
    }


def _color_of_white(kelvin: int) -> Rgb:
    red, green, blue = map(round, color_temperature_to_rgb(kelvin))
    return red, green, blue


def _shared_among_dies(light: LightInfo, color: Rgb) -> list[int] | None:
    """About what the bridge makes of a colour: as much as possible from the white die."""
    if light.white_kelvin is None:
        return None
    wanted = [(level / 255) ** light.gamma for level in color]
    die = [(level / 255) ** light.gamma for level in _color_of_white(light.white_kelvin)]
    white = min(level / share for level, share in zip(wanted, die, strict=True) if share)
    rest = [max(level - white * share, 0) for level, share in zip(wanted, die, strict=True)]
    return [round(255 * level ** (1 / light.gamma)) for level in (*rest, white)]
