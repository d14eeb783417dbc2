"""Works out the one command that takes a strip, with all its segments, to a scene."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from homeassistant.components.light import ATTR_COLOR_MODE, ATTR_EFFECT
from homeassistant.core import State

from .commands import Command
from .const import TEXT
from .entity import PixelbridgeEntity
from .parts import ATTR_SEGMENTS, ATTR_SPANS, COLOR_KEYS


@dataclass(frozen=True, slots=True, kw_only=True)
class Wish:
    """What a scene wants of one of our entities."""

    entity: PixelbridgeEntity
    target: State
    """As the scene has it, for the entity or for a group that holds it."""
    command: Command
    """Empty to leave the entity as it is."""
    distance: tuple[int, int]
    """The groups between the scene and the entity, and the size of the outermost."""
    controlled: tuple[str, ...]
    """The entities that a user must be allowed to control for it."""

    @property
    def is_direct(self) -> bool:
        return self.distance[0] == 0

    @property
    def is_snapshot_of_strip(self) -> bool:
        return self.is_direct and ATTR_SEGMENTS in self.target.attributes

    @property
    def is_whole(self) -> bool:
        """Tell whether a segment takes nothing from its strip besides."""
        taken = ATTR_COLOR_MODE in self.target.attributes
        return taken or self.command.get("state") != "ON"


def plan(wishes: Iterable[Wish]) -> tuple[Command, dict[str, Command]]:
    """Return the command for the strip, and those that its parts take in place of it."""
    by_key: defaultdict[str, dict[str, Wish]] = defaultdict(dict)
    for wish in sorted(wishes, key=lambda each: (each.distance, each.target.entity_id)):
        by_key[wish.entity.entity_description.key].setdefault(wish.entity.light.id, wish)
    for light_id in by_key.get(TEXT, ()):
        # A colour on its own would end an effect. Beside a text, it is the text's.
        light = by_key.get("light", {}).get(light_id)
        if light and ATTR_EFFECT not in light.target.attributes:
            by_key["light"][light_id] = replace(light, command=_without(light.command, ATTR_EFFECT))

    whole: dict[str, Any] = {}
    aspects = []
    # A light holds its settings too, but their own entities have the last word.
    for key, by_light in sorted(by_key.items(), key=lambda each: each[0] != "light"):
        entity = next(iter(by_light.values())).entity
        of_strip = by_light.pop(entity.light.strip_id, None)
        shared = of_strip.command if of_strip else {}
        whole = _merged((whole, shared))
        shared = _without(shared, *shared.keys() - entity.part_keys)
        aspects.append((key not in ("light", TEXT), shared, _own(of_strip, shared, by_light)))

    parts: dict[str, Command] = {
        part_id: _merged(
            own.get(part_id, shared)
            for _, shared, own in sorted(aspects, key=lambda each: (each[0], part_id in each[2]))
        )
        for part_id in dict.fromkeys(part_id for *_, own in aspects for part_id in own)
    }
    if any(each.get("state") == "ON" for each in (whole, *parts.values())):
        whole.pop("sleep_mode", None)
    elif whole.get("sleep_mode"):
        parts = {part_id: {**each, "state": "OFF"} for part_id, each in parts.items()}
    return _placing_text(whole), {part_id: _placing_text(each) for part_id, each in parts.items()}


def _placing_text(command: Command) -> Command:
    """A snapshot holds the last text under any effect, but in a command a text is to be shown."""
    if TEXT not in command:
        return command
    if command.get("state") == "OFF" or command.get("sleep_mode"):
        return _without(command, TEXT)
    if command.get(ATTR_EFFECT, TEXT) == TEXT:
        return {"state": "ON", **command} if command[TEXT] else command
    # With these keys the bridge reads it as a whole state, and only keeps the text.
    return {"painted": False, **command} if "brightness" in command else _without(command, TEXT)


def _without(command: Command, *keys: str) -> dict[str, Any]:
    return {key: value for key, value in command.items() if key not in keys}


def _merged(commands: Iterable[Command]) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for command in commands:
        for key, value in command.items():
            # Each channel's gain is an entity of its own.
            joins = isinstance(value, dict) and isinstance(merged.get(key), dict)
            merged[key] = merged[key] | value if joins else value
    return merged


def _own(
    of_strip: Wish | None, shared: Command, of_segments: dict[str, Wish]
) -> dict[str, Command]:
    """For one kind of entity, return the commands of the parts that do not follow the strip."""
    own: dict[str, Command] = {}
    if of_strip and of_strip.is_snapshot_of_strip:
        # It knows each part, where a group knows only a mean.
        of_segments = {part_id: each for part_id, each in of_segments.items() if each.is_direct}
        own = of_strip.entity.stored_parts(of_strip.target)
        if shared.get("state") == "OFF":
            own = {part_id: {**each, "state": "OFF"} for part_id, each in own.items()}
    for part_id, wish in of_segments.items():
        inherited = {} if wish.is_whole else own.get(part_id, shared)
        own[part_id] = _over(inherited, wish.command)
    return own


def _over(below: Command, above: Command) -> Command:
    hidden = {"painted", ATTR_SPANS, TEXT} if "effect" in above else set()
    if not above.keys().isdisjoint(COLOR_KEYS):
        hidden.update(COLOR_KEYS)
    return _without(below, *hidden) | dict(above)
