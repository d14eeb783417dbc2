"""What a command does to a strip's state."""

from collections.abc import Callable, Collection
from dataclasses import replace

from pixelbridge.config.model import StripConfig
from pixelbridge.errors import CommandError
from pixelbridge.lights._paintings import share_of
from pixelbridge.lights.change import changed
from pixelbridge.lights.checks import Checks
from pixelbridge.lights.command import Command
from pixelbridge.lights.refusals import checked_gain
from pixelbridge.lights.state import IMAGE, LightState, StripState
from pixelbridge.lights.summary import speaking_for, summary
from pixelbridge.lights.zones import Zone, visible_zones, zone_of


class Rules:
    """Owns one strip's zones and checks, and no state. It never changes, so any thread may ask."""

    def __init__(
        self,
        strip: StripConfig,
        effects: Collection[str],
        palettes: Collection[str],
        uses_color: Callable[[LightState], bool] = lambda light: True,
        suits: Callable[[str, Zone], bool] = lambda effect, zone: True,
    ) -> None:
        self._strip = strip
        self._uses_color = uses_color
        self.zones = {light_id: zone_of(strip, light_id) for light_id in strip.light_ids}
        self._visible = tuple(zone.id for zone in visible_zones(strip))
        self._checks = Checks(strip, self.zones, effects, palettes, suits)

    def reach(self, light_id: str) -> tuple[str, ...]:
        """The lights that a command to this one changes."""
        return self._strip.light_ids if light_id == self._strip.id else (light_id,)

    def parts(self, light_id: str) -> tuple[str, ...]:
        """The lights whose pixels this one is made of."""
        return self._visible if light_id == self._strip.id else (light_id,)

    def is_on(self, state: StripState, light_id: str) -> bool:
        return any(state.lights[part].on for part in self.parts(light_id))

    def checked(self, state: StripState, light_id: str, command: Command) -> Command:
        """The command with all that it implies spelt out. Raises CommandError."""
        return self._checks.checked(state, light_id, command)

    def apply(self, state: StripState, light_id: str, command: Command) -> StripState:
        """The state after the command. Raises CommandError."""
        return self.after(state, light_id, self.checked(state, light_id, command))

    def after(self, state: StripState, light_id: str, command: Command) -> StripState:
        """As `apply`, for a command that has been checked."""
        strip, lights, turns_on = self._strip, dict(state.lights), False
        was_on, gain = self.is_on(state, light_id), state.gain
        if light_id == strip.id:
            gain = checked_gain(strip, gain, command)
        for part in self.reach(light_id):
            own, light = command.for_part(part), lights[part]
            on = _power(own, was_on if own is command else light.on)
            turns_on |= bool(on)
            if own is command and command.pixels is not None and part != light_id:
                pixels, whites = share_of(command.pixels, command.whites, self.zones[part])
                own = replace(own, pixels=pixels, whites=whites)
            light = changed(light, own, False if command.sleep_mode else on, self._uses_color)
            if strip.has_segment_gain and (own.current_gain or gain != state.gain):
                own_gain = checked_gain(strip, light.gain or state.gain, own)
                light = replace(light, gain=None if own_gain == gain else own_gain)
            if own.effect == IMAGE and light.image is None and part in self._visible:
                raise CommandError(f"{part} has no picture to show again: send one as image.")
            lights[part] = light
        has_painting = any(lights[part].pixels is not None for part in self.reach(light_id))
        if command.painted and not has_painting and command.color is None:
            raise CommandError(f"{light_id} has no painting to show again: send pixels.")
        if turns_on and command.sleep_mode:
            raise CommandError("A strip cannot turn on and sleep at once: send one of the two.")
        if strip.id not in self._visible:
            # Hidden now, it shows again once the config has other segments.
            any_on = any(lights[part].on for part in self._visible)
            lights[strip.id] = replace(lights[strip.id], on=any_on)

        asleep, allowed = command.sleep_mode, command.allow_realtime
        return StripState(
            lights=lights,
            gain=gain,
            asleep=state.asleep and not turns_on if asleep is None else asleep,
            allow_realtime=state.allow_realtime if allowed is None else allowed,
        )

    def notification(self, state: StripState, light_id: str, look: Command) -> LightState:
        """How a notification looks. What it leaves out is the light's own colour and brightness."""
        light = summary(speaking_for([state.lights[part] for part in self.parts(light_id)]))
        plain = LightState(brightness=light.brightness, text=light.text, image=light.image)
        if any(light.color) or light.white:
            plain = replace(plain, color=light.color, kelvin=light.kelvin, white=light.white)
        if look.effect == IMAGE and look.image is None and light.image is None:
            raise CommandError(f"{light_id} has no picture to show again: send one as image.")
        return changed(plain, look, True, self._uses_color)


def _power(command: Command, was_on: bool) -> bool | None:
    if not command.switches:
        return None
    if command.state == "TOGGLE" and not was_on:
        return command.brightness != 0
    return command.state == "ON" and command.brightness != 0
