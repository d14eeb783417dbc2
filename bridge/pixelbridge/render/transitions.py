"""Which fades a command starts. A value that it does not change keeps the one that it has."""

from dataclasses import dataclass, replace

from pixelbridge.lights.change import subject
from pixelbridge.lights.command import Command
from pixelbridge.lights.state import NO_EFFECT, LightState
from pixelbridge.lights.zones import Zone
from pixelbridge.render.crossfade import CrossFade
from pixelbridge.render.effects.effect import Values
from pixelbridge.render.painter import Painter
from pixelbridge.render.runs import EffectRun
from pixelbridge.render.timing import Instant, Ramp


@dataclass(frozen=True, slots=True)
class Change:
    before: LightState
    after: LightState
    now: Instant
    seconds: float
    turns: Values | None
    is_unseen: bool
    names_effect: bool
    """Whether the effect was named in this command, or chosen since the light went off."""


def shown(light: LightState) -> int:
    return light.brightness if light.on else 0


def brightness_after(
    ramp: Ramp, light: LightState, command: Command, now: Instant, seconds: float
) -> Ramp:
    target = shown(light)
    if command.brightness_step and target and ramp.target and ramp.end > now.steady + seconds:
        # In a slow fade, a step moves what is shown as well as where the fade ends.
        level = ramp.at(now.steady)
        level = min(max(level + command.brightness_step, min(level, 1)), 255)
        return Ramp(level, target, now.steady, ramp.end - now.steady)
    if target == ramp.target and not command.sleep_mode:
        return ramp
    return ramp.toward(target, now.steady, seconds)


def picture_after(picture: CrossFade, change: Change, painter: Painter, zone: Zone) -> CrossFade:
    running, before, light, now = picture.target, change.before, change.after, change.now
    turns_on = light.on and not before.on
    if not turns_on and _look(light) == _look(before):
        return picture
    is_same = subject(light) == subject(before) and light.spans == before.spans
    if isinstance(running, EffectRun) and is_same and not (turns_on and change.names_effect):
        run = running.adjusted(light, now, change.seconds)
        if not change.is_unseen:
            return replace(picture, target=run)
        # It falls back into step with other lights, unless it is part of one picture.
        return CrossFade(replace(run, shift=run.shift if light.spans else 0.0, fades=None))
    target = painter.picture_of(light, zone, now.steady)
    turns = None if change.turns is None else zone.turned(change.turns)
    return picture.toward(target, now, 0 if change.is_unseen else change.seconds, turns)


def _look(light: LightState) -> tuple[object, ...]:
    """All that the picture depends on."""
    color = light.color, light.white, light.kelvin is None
    if light.effect == NO_EFFECT:
        return color if light.pixels is None else (light.pixels, light.whites)
    return subject(light), color, light.palette, light.speed, light.intensity, light.spans
