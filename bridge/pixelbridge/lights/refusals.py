"""What a light cannot do, and the sentence that says so."""

from collections.abc import Collection, Mapping

from pixelbridge.config.model import StripConfig
from pixelbridge.errors import CommandError
from pixelbridge.frames import Rgb
from pixelbridge.lights.command import Command
from pixelbridge.lights.state import CLOCK, IMAGE, MIN_TEXT_ROWS, NO_EFFECT, TEXT
from pixelbridge.lights.zones import Zone
from pixelbridge.wording import folded, nearest, quoted


class Names:
    """Finds a name as people and dashboards write it."""

    def __init__(self, kind: str, known: Collection[str], others: Mapping[str, str]) -> None:
        self._kind = kind
        self._known = known
        self._by_spelling = {**others, **{folded(name): name for name in known}}

    def find(self, name: str | None) -> str | None:
        if name is None or name in self._known:
            return name
        if found := self._by_spelling.get(folded(name)):
            return found
        match = nearest(name, self._known)
        hint = (
            f"Did you mean {match}?"
            if match
            else f"The bridge's info lists each light's {self._kind}s."
        )
        raise CommandError(f"There is no {self._kind} {quoted(name)}. {hint}")


def check_picture(zone: Zone, command: Command) -> None:
    if command.flash_color is not None and not command.flash:
        raise CommandError("flash_color needs a flash: add the seconds to blink as flash.")
    if command.painted and command.effect not in (None, NO_EFFECT):
        raise CommandError("A painting and an effect cannot show at once: send painted: false.")
    if command.pixels is None:
        return
    count = len(command.pixels) // 3
    if count > zone.length:
        raise CommandError(
            f"pixels has {count} colours, but {zone.id} has {zone.length} pixels: "
            f"send {zone.length} at most."
        )
    if command.effect not in (None, NO_EFFECT):
        raise CommandError("pixels and an effect cannot show at once: send one of the two.")


def named_effect(command: Command) -> str | None:
    """Text and a picture each imply an effect. A state holds its text under any."""
    given = [(TEXT, command.text), (IMAGE, command.image), ("pixels", command.pixels)]
    keys = [key for key, value in given if value is not None and not command.restates]
    if len(keys) > 1:
        raise CommandError(f"{keys[0]} and {keys[1]} cannot show at once: send one of the two.")
    if not keys or keys[0] == "pixels":
        return command.effect
    if command.effect not in (None, keys[0]):
        raise CommandError(
            f"{keys[0]} and the effect {command.effect} cannot show at once: send one of the two."
        )
    return keys[0]


def unsuited(effect: str, zone: Zone) -> CommandError:
    line = "a single column" if zone.height > 1 else "a line"
    shape = f"{zone.width} by {zone.height}" if zone.is_grid else line
    if effect == IMAGE and zone.is_grid:
        return CommandError(
            "Pictures need Pillow, which the bridge lacks. Install Pixelbridge's extra 'pictures'."
        )
    need = f"a matrix of {MIN_TEXT_ROWS} rows or more" if effect in (TEXT, CLOCK) else "a matrix"
    return CommandError(f"{effect} needs {need}, and {zone.id} is {shape}: choose another light.")


def check_hardware(strip: StripConfig, command: Command) -> None:
    chip = strip.chip
    for key, asked, on_chip, on_strip in (
        ("current_gain", command.current_gain, chip.gain is not None, strip.gain is not None),
        ("sleep_mode", command.sleep_mode, chip.can_sleep, strip.can_sleep),
    ):
        if asked is not None and not on_chip:
            raise CommandError(f"The {chip.part} has no {key}: leave that key out.")
        if asked is not None and not on_strip:
            raise CommandError(
                f"The {strip._plain_kind} output cannot carry {key}: "
                "leave that key out, or move the strip to an spi output."
            )
    if command.white and chip.channels == 3:
        raise CommandError(f"The {chip.part} has no white die: leave w out of the colour.")
    if command.whites and chip.channels == 3:
        raise CommandError(f"The {chip.part} has no white die: give each of pixels three values.")
    if command.allow_realtime is not None and strip.realtime is None:
        raise CommandError(
            f"Strip {strip.id} takes no stream: leave allow_realtime out, "
            "or give the strip a realtime key in the bridge's config."
        )


def checked_gain(strip: StripConfig, before: Rgb | None, command: Command) -> Rgb | None:
    facts, part = strip.gain, strip.chip.part
    if command.current_gain is None or before is None or facts is None:
        return before
    red, green, blue = (
        old if new is None else new for old, new in zip(before, command.current_gain, strict=True)
    )
    highest = max(red, green, blue)
    if highest > facts.highest:
        raise CommandError(
            f"current_gain {highest} is beyond the {part}'s range: use 0 to {strip.max_gain}."
        )
    if highest > facts.ceiling and not strip.allow_high_gain:
        raise CommandError(
            f"current_gain {highest} is above the {part}'s thermal ceiling: use 0 to "
            f"{facts.ceiling}, or set allow_high_gain: true in the bridge's config."
        )
    if not facts.per_channel and not red == green == blue:
        raise CommandError(
            f"The {part} has one current_gain for all three channels: send a single number."
        )
    return red, green, blue
