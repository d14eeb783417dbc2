"""What a command does to one part of a strip."""

from collections.abc import Callable
from dataclasses import replace

from pixelbridge.lights.clip import Clip
from pixelbridge.lights.command import Command
from pixelbridge.lights.state import CLOCK, DEFAULT_PALETTE, IMAGE, NO_EFFECT, TEXT, LightState


def changed(
    light: LightState,
    command: Command,
    on: bool | None,
    uses_color: Callable[[LightState], bool],
) -> LightState:
    """`on` is what the command's state comes to, and its pixels are the part's own."""
    brightness = _stepped(light.brightness, command.brightness, command.brightness_step)
    before, image = light, command.image
    light = replace(
        light,
        on=(light.on if on is None else on) and brightness > 0,
        brightness=brightness or light.brightness,
        effect=command.effect or light.effect,
        palette=command.palette or light.palette,
        speed=_stepped(light.speed, command.speed, command.speed_step),
        intensity=_stepped(light.intensity, command.intensity, command.intensity_step),
        text=light.text if command.text is None else command.text,
        image=image if isinstance(image, Clip) else light.image,
        transition_style=command.transition_style or light.transition_style,
    )
    if command.color is not None:
        light = replace(light, color=command.color, kelvin=command.kelvin, white=command.white)
        if command.effect is None and command.palette is None and not uses_color(light):
            light = replace(light, effect=NO_EFFECT)
        if command.effect in (TEXT, CLOCK) and command.palette is None:
            # The palette of an earlier effect would hide the colour.
            light = light if uses_color(light) else replace(light, palette=DEFAULT_PALETTE)
    light = _with_painting(light, command)
    spans = light.spans and subject(light) == subject(before)
    spans = light.effect != NO_EFFECT and (spans if command.spans is None else command.spans)
    return light if spans == light.spans else replace(light, spans=spans)


def subject(light: LightState) -> tuple[object, ...]:
    """What the light's effect shows, whatever its settings."""
    return light.effect, light.effect == TEXT and light.text, light.effect == IMAGE and light.image


def _stepped(before: int, level: int | None, step: int | None) -> int:
    return min(max(before + (step or 0), 0), 255) if level is None else level


def _with_painting(light: LightState, command: Command) -> LightState:
    shown = light.pixels, light.whites
    last = (light.last_pixels, light.last_whites) if light.pixels is None else shown
    recalls = command.painted and command.pixels is None
    pixels, whites = last if recalls else (command.pixels, command.whites)
    if pixels is not None:
        return replace(light, pixels=pixels, whites=whites, effect=NO_EFFECT)
    is_replaced = command.color is not None or command.painted is False or light.effect != NO_EFFECT
    if light.pixels is not None and is_replaced:
        return replace(light, pixels=None, whites=None, last_pixels=last[0], last_whites=last[1])
    return light
