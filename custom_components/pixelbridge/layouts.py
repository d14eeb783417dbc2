"""Describes a light to the card: its shape, its segments and its entities."""

from base64 import b64decode, b64encode
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from homeassistant.const import Platform
from homeassistant.helpers import entity_registry as er

from .const import CHANNELS, DOMAIN
from .lookup import FoundLight, unique_id
from .models import LightInfo

LIGHT_ENTITIES = ("palette", "speed", "intensity")
STRIP_CONTROLS = ("gain", "gain_red", "gain_green", "gain_blue", "sleep")
STRIP_SENSORS = ("limiter", "problem", "streaming")
_SUPPLY_SENSORS = ("relay", "relay_problem")


def describe(found: FoundLight, visible: Callable[[str, str], str | None]) -> dict[str, Any]:
    """`visible` gives the entity id for a key and a light's id, if the user may see it."""
    light = found.light
    strip = found.client.lights[light.strip_id]
    own_keys = LIGHT_ENTITIES + STRIP_CONTROLS
    owners = dict.fromkeys(own_keys, light.id) | dict.fromkeys(STRIP_SENSORS, strip.id)
    if strip.supply:
        owners |= dict.fromkeys(_SUPPLY_SENSORS, f"supply:{strip.supply}")
    layout: dict[str, Any] = {
        "length": light.length,
        "is_segment": light.strip is not None,
        "max_current_ma": strip.max_current_ma,
        "segments": [
            {"entity_id": entity_id} | _place(segment)
            for segment in found.client.segments_of(light.id)
            if (entity_id := visible("light", segment.id))
        ],
        "entities": {
            key: entity_id for key, owner in owners.items() if (entity_id := visible(key, owner))
        },
        "settings": {
            key: values
            for key, values in _settings_of(light).items()
            if visible(key, light.id) or _started_disabled(found, key)
        },
    }
    if light.width and light.height:
        holes = strip.holes and _crop(
            strip.holes, strip.width or 0, light.x, light.y, light.width, light.height
        )
        layout["grid"] = {"width": light.width, "height": light.height, "holes": holes}
    return layout


def _settings_of(light: LightInfo) -> dict[str, dict[str, Any]]:
    """The values that each setting takes, by the key of its entity."""
    byte = {"min": 0, "max": 255}
    gains = {}
    if gain := light.own_gain:
        keys = [f"gain_{channel}" for channel in CHANNELS] if gain.per_channel else ["gain"]
        gains = {key: {"min": gain.minimum, "max": gain.maximum} for key in keys}
    return {"palette": {"names": list(light.palettes)}, "speed": byte, "intensity": byte, **gains}


def _started_disabled(found: FoundLight, key: str) -> bool:
    """Such an entity only spares the house a flood. One that the user disabled is unwanted."""
    registry = er.async_get(found.hass)
    platform = Platform.SELECT if key == "palette" else Platform.NUMBER
    own_id = unique_id(found.entry, found.light.id, key)
    entity = registry.async_get(registry.async_get_entity_id(platform, DOMAIN, own_id) or "")
    return entity is not None and entity.disabled_by is er.RegistryEntryDisabler.INTEGRATION


def _place(segment: LightInfo) -> dict[str, Any]:
    rectangle = ("x", "y", "width", "height") if segment.width else ()
    return {key: getattr(segment, key) for key in ("start", "length", *rectangle)}


@lru_cache(maxsize=32)
def _crop(holes: str, stride: int, x: int, y: int, width: int, height: int) -> str:
    """A rectangle's bits, out of those of a grid that is `stride` cells wide."""
    whole = "".join(f"{byte:08b}" for byte in b64decode(holes))
    starts = (row * stride + x for row in range(y, y + height))
    bits = "".join(whole[start : start + width] for start in starts)
    size = (width * height + 7) // 8
    return b64encode(int(bits.ljust(8 * size, "0"), 2).to_bytes(size)).decode()
