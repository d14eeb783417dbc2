"""Checks a command against the light that it is sent to, before any state is touched."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

from pixelbridge.config.model import StripConfig
from pixelbridge.errors import CommandError
from pixelbridge.lights._paintings import lights_white
from pixelbridge.lights.command import Command
from pixelbridge.lights.refusals import (
    Names,
    check_hardware,
    check_picture,
    named_effect,
    unsuited,
)
from pixelbridge.lights.state import DEFAULT_PALETTE, NO_EFFECT, StripState
from pixelbridge.lights.zones import Zone
from pixelbridge.wording import did_you_mean, quoted

_NO_EFFECT_WORDS = ("none", "noeffect", "solid", "solidcolor", "static", "")


class Checks:
    def __init__(
        self,
        strip: StripConfig,
        zones: Mapping[str, Zone],
        effects: Collection[str],
        palettes: Collection[str],
        suits: Callable[[str, Zone], bool],
    ) -> None:
        self._strip = strip
        self._zones = zones
        self._effects = Names("effect", effects, dict.fromkeys(_NO_EFFECT_WORDS, NO_EFFECT))
        self._palettes = Names("palette", palettes, {"none": DEFAULT_PALETTE})
        self._suits = suits
        gain = () if strip.has_segment_gain else ("current_gain",)
        self._strip_keys = (*gain, "sleep_mode", "allow_realtime", "segments")

    def checked(
        self, state: StripState, light_id: str, command: Command, outer: Command | None = None
    ) -> Command:
        """The command with its names as the bridge spells them, and all that it implies."""
        strip = self._strip
        if light_id not in self._zones:
            hint = did_you_mean(light_id, self._zones)
            raise CommandError(f"Strip {strip.id} has no light {quoted(light_id)}. {hint}")
        command = self._spelt_out(command)
        if strip.segments and command.spans is None and command.effect:
            is_for_all = command.effect == outer.effect if outer else light_id == strip.id
            command = replace(command, spans=strip.span_segments) if is_for_all else command
        # A segment may have from its strip an effect that it does not offer, and a scene names it.
        if command.effect != state.lights[light_id].effect or command.needs_decoding:
            is_inherited = command.spans or outer or command.restates
            self._check_shape(strip.id if is_inherited else light_id, command)
        check_picture(self._zones[light_id], command)
        check_hardware(strip, command)
        if command.notify:
            look = self._spelt_out(command.notify)
            self._check_shape(light_id, look)
            check_picture(self._zones[light_id], look)
            check_hardware(strip, look)
            command = replace(command, notify=look)
        if outer or light_id != strip.id:
            return self._without_strip_keys(command)
        if not command.segments:
            return command
        parts = command.segments.items()
        segments = {part: self.checked(state, part, own, command) for part, own in parts}
        return replace(command, segments=segments)

    def _spelt_out(self, command: Command) -> Command:
        effect, palette = self._effects.find(command.effect), self._palettes.find(command.palette)
        white = command.white if self._strip.chip.channels == 4 else command.white or None
        if (effect, palette, white) != (command.effect, command.palette, command.white):
            command = replace(command, effect=effect, palette=palette, white=white)
        if command.whites and self._strip.chip.channels == 3 and not lights_white(command.whites):
            command = replace(command, whites=None)
        implied = named_effect(command)
        return command if implied == effect else replace(command, effect=implied)

    def _check_shape(self, light_id: str, command: Command) -> None:
        zone = self._zones[light_id]
        if command.effect and not self._suits(command.effect, zone):
            raise unsuited(command.effect, zone)

    def _without_strip_keys(self, command: Command) -> Command:
        given = [key for key in self._strip_keys if getattr(command, key) is not None]
        if given and (not command.restates or command.segments):
            raise CommandError(
                f"{given[-1]} belongs to the whole strip: send it to {self._strip.id}."
            )
        dropped: dict[str, Any] = dict.fromkeys(given)
        return replace(command, **dropped) if given else command
