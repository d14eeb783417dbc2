"""The schema of the whole config file."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import voluptuous as vol

from pixelbridge.config import values
from pixelbridge.config.broker import TLS_PORT as TLS_PORT
from pixelbridge.config.broker import broker_settings
from pixelbridge.config.broker import port as port
from pixelbridge.config.mistakes import KeyPath, dotted, explain, raise_any
from pixelbridge.config.model import (
    BridgeConfig,
    Config,
    RealtimeConfig,
    StripConfig,
    default_name,
)
from pixelbridge.config.paths import Paths, default_state_dir
from pixelbridge.config.shapes import each, section, sequence
from pixelbridge.config.strips import output_places, strip_schema
from pixelbridge.config.supplies import supplies_schema, supply_mistakes
from pixelbridge.frames import Rgb

CONFIG_VERSION = 1

_MAX_STRIPS = 256
_MAX_PALETTES = 256


def parse_config(
    document: object,
    folder: Path = Path(),
    source: str = "config",
    lines: Mapping[KeyPath, int] | None = None,
) -> Config:
    """Raises ConfigError. Relative paths start at `folder`; `source` and `lines` place mistakes."""
    paths = Paths(folder)
    keys = section(
        {
            "bridge": lambda value: _bridge(value, paths),
            "mqtt": lambda value: broker_settings(value, paths),
            "strips": sequence(strip_schema(paths), "strips", 1, _MAX_STRIPS),
            "realtime": _realtime,
            "palettes": _palettes,
            "supplies": supplies_schema,
            "version": _version,
        },
        required=("bridge", "mqtt", "strips"),
    )
    try:
        # The version goes first: a newer file's other keys would only bring misleading errors.
        if isinstance(document, dict) and document.get("version") is not None:
            each(_version, {"version": document["version"]})
        settings = vol.Schema(keys)(document)
        settings.pop("version", None)
        config = Config(**settings)
        raise_any(
            [*_doubled_ids(config.strips), *_shared_wires(config.strips), *supply_mistakes(config)]
        )
    except vol.MultipleInvalid as error:
        raise explain(error.errors, source, lines or {}) from None
    return config


def _version(value: object) -> int:
    version = values.whole(1, 1_000_000)(value)
    if version > CONFIG_VERSION:
        raise vol.Invalid(
            f"This file has format version {version}, which is newer than the {CONFIG_VERSION} "
            "that this Pixelbridge reads. Update Pixelbridge."
        )
    return version


def _bridge(value: object, paths: Paths) -> BridgeConfig:
    keys = {
        "id": values.identifier,
        "name": values.name,
        "state_dir": paths.path,
        "effects_dir": paths.path,
    }
    settings = section(keys, required=("id",))(value)
    return BridgeConfig(
        id=settings["id"],
        name=settings.get("name") or default_name(settings["id"]),
        state_dir=settings.get("state_dir") or default_state_dir(),
        effects_dir=settings.get("effects_dir"),
    )


def _realtime(value: object) -> RealtimeConfig:
    networks = sequence(values.network, "networks", 1, 256)
    settings = section(
        {
            "bind": values.address,
            "allow": lambda value: networks([value] if isinstance(value, str) else value),
            "ddp_port": port,
            "e131_port": port,
            "timeout": values.number(0.1, 86_400, "seconds"),
        }
    )(value)
    realtime = RealtimeConfig(**settings)
    if realtime.ddp_port == realtime.e131_port:
        raise vol.Invalid(
            f"DDP and E1.31 cannot share port {realtime.ddp_port}. Give each its own.",
            ["e131_port" if "e131_port" in settings else "ddp_port"],
        )
    return realtime


def _palettes(value: object) -> dict[str, tuple[Rgb, ...]]:
    if not isinstance(value, dict) or len(value) > _MAX_PALETTES:
        raise vol.Invalid(
            f"This must be a section of up to {_MAX_PALETTES} palettes, "
            'such as dusk: ["#ff8000", "#400080"].'
        )
    names = each(_palette_name, {key: key for key in value})
    palettes = each(sequence(_color, "colours", 2, 32), value)
    return {names[key]: colors for key, colors in palettes.items()}


def _palette_name(value: object) -> str:
    name = values.identifier(value)
    if name == "default":
        raise vol.Invalid("This name stands for an effect's own colours. Choose another.")
    return name


def _color(value: object) -> tuple[Any, ...]:
    if isinstance(value, list | tuple):
        return sequence(values.whole(0, 255), "numbers", 3, 3)(value)
    if isinstance(value, str) and re.fullmatch(r"#[0-9a-fA-F]{6}", value.strip()):
        return tuple(bytes.fromhex(value.strip()[1:]))
    raise vol.Invalid('A colour is "#ff8000", with the quotes, or [255, 128, 0].')


def _doubled_ids(strips: Sequence[StripConfig]) -> Iterator[vol.Invalid]:
    owners: dict[str, KeyPath] = {}
    for index, strip in enumerate(strips):
        segments = [("strips", index, "segments", at) for at in range(len(strip.segments))]
        places: list[KeyPath] = [("strips", index), *segments]
        for light_id, place in zip(strip.light_ids, places, strict=True):
            if owners.setdefault(light_id, place) != place:
                yield vol.Invalid(
                    f"{light_id} is already the id of {dotted(owners[light_id])}. "
                    "Give each strip and segment an id of its own.",
                    [*place, "id"],
                )


def _shared_wires(strips: Sequence[StripConfig]) -> Iterator[vol.Invalid]:
    owners: dict[str, KeyPath] = {}
    names: dict[KeyPath, str] = {}
    for index, strip in enumerate(strips):
        for below, wire in zip(output_places(strip), strip.wire_configs, strict=True):
            place = ("strips", index, *below)
            names[place] = wire.id
            taken = [
                claim for claim in wire.output.claims if owners.setdefault(claim, place) != place
            ]
            if taken:
                yield vol.Invalid(
                    f"The strips {names[owners[taken[0]]]} and {wire.id} both use {taken[0]}, so "
                    "each would get the other's data. Move one to another bus or pin, or chain "
                    "them as one strip with segments.",
                    list(place),
                )
