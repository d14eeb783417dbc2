"""A Config as YAML again, with every default spelt out and the password masked."""

from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import yaml

from pixelbridge.config.arrangement import MatrixConfig
from pixelbridge.config.model import Config, OutputConfig, SegmentConfig, StripConfig
from pixelbridge.config.schema import CONFIG_VERSION

_MASK = "********"


class _Line(dict[str, Any]):
    """A section short enough for one line."""


class _Dumper(yaml.SafeDumper):
    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, indentless=False)

    def ignore_aliases(self, data: Any) -> bool:
        return True


_Dumper.add_representer(
    _Line, lambda dumper, line: dumper.represent_mapping("tag:yaml.org,2002:map", line, True)
)
_Dumper.add_representer(
    tuple, lambda dumper, items: dumper.represent_sequence("tag:yaml.org,2002:seq", items, True)
)
_Dumper.add_representer(
    float,
    lambda dumper, real: (
        dumper.represent_data(int(real)) if real.is_integer() else dumper.represent_float(real)
    ),
)
_Dumper.add_multi_representer(Path, lambda dumper, path: dumper.represent_str(str(path)))


def resolved_yaml(config: Config) -> str:
    tls = config.mqtt.tls
    tls_files = {key: str(path) for key, path in asdict(tls).items() if path} if tls else {}
    document = {
        "version": CONFIG_VERSION,
        "bridge": asdict(config.bridge),
        "mqtt": asdict(config.mqtt)
        | {"password": config.mqtt.password and _MASK, "tls": tls_files or bool(tls)},
        "realtime": asdict(config.realtime) | {"allow": tuple(map(str, config.realtime.allow))},
        "palettes": {
            name: tuple(f"#{bytes(color).hex()}" for color in colors)
            for name, colors in config.palettes.items()
        },
        "supplies": [asdict(supply) for supply in config.supplies],
        "strips": [_strip(strip) for strip in config.strips],
    }
    return yaml.dump(document, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=1000)


def _strip(strip: StripConfig) -> dict[str, Any]:
    realtime = strip.realtime
    settings = {field.name: getattr(strip, field.name) for field in fields(strip)} | {
        "chip": strip.chip.part,
        "output": _output(strip.output),
        "outputs": [
            _output(**{field.name: getattr(part, field.name) for field in fields(part)})
            for part in strip.outputs
        ],
        "current_gain": strip.current_gain and _Line(zip("rgb", strip.current_gain, strict=True)),
        "white_balance": _Line(zip("rgb", strip.white_balance, strict=True)),
        "auto_sleep": strip.auto_sleep or False,
        "realtime": realtime and _Line(protocol=realtime.protocol, **asdict(realtime)),
        "segments": [_segment(strip, segment) for segment in strip.segments],
        "matrix": strip.matrix and _matrix(strip.matrix),
        "map": strip.map and strip.map.path,
    }
    del settings["output" if strip.outputs else "outputs"]
    return settings


def _output(output: OutputConfig, **share: object) -> _Line:
    keys = {key: value for key, value in (asdict(output) | share).items() if value is not None}
    return _Line(type=output.type, **keys)


def _matrix(matrix: MatrixConfig) -> dict[str, Any]:
    keys = {field.name: getattr(matrix, field.name) for field in fields(matrix)}
    (across, down), snakes = matrix.panels, keys.pop("panels_serpentine")
    return keys | {
        "panels": _Line(across=across, down=down, serpentine=snakes),
        "gaps": matrix.gaps and matrix.gaps.path,
    }


def _segment(strip: StripConfig, segment: SegmentConfig) -> _Line:
    place = {"start": segment.start, "length": segment.length}
    if strip.is_grid:
        y, x = divmod(segment.start, strip.width)
        place = {
            "x": x,
            "y": y,
            "width": segment.length // segment.height,
            "height": segment.height,
        }
    return _Line(id=segment.id, name=segment.name, **place, reverse=segment.reverse)
