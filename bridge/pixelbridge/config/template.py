"""A first config file, with comments that say what else can be set."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import asdict

import yaml

from pixelbridge.config.model import Config, MqttConfig, StripConfig
from pixelbridge.config.schema import CONFIG_VERSION

_COMMENT_COLUMN = 34


def commented_config(config: Config, password_file: str | None) -> str:
    lines = [
        "# After a change, run 'pixelbridge check' and restart the bridge.",
        "# docs/config.md in the Pixelbridge repository lists every key.",
        f"version: {CONFIG_VERSION}",
        "",
        "bridge:",
        _line(f"  id: {_text(config.bridge.id)}", "each bridge on a broker needs its own"),
        f"  name: {_text(config.bridge.name)}",
        "",
        "mqtt:",
        *_mqtt(config.mqtt, password_file),
        "",
        "strips:",
        *(f"  {line}" for strip in config.strips for line in commented_strip(strip)),
    ]
    return "\n".join(lines) + "\n"


def _mqtt(mqtt: MqttConfig, password_file: str | None) -> Iterator[str]:
    yield _line(f"  host: {_text(mqtt.host)}", "the broker that Home Assistant uses")
    yield f"  port: {mqtt.port}"
    if mqtt.username:
        yield f"  username: {_text(mqtt.username)}"
    else:
        yield _line("  # username: pixelbridge", "if the broker wants a login")
    if password_file:
        yield _line(f"  password_file: {_text(password_file)}", "beside this file")
    else:
        yield _line("  # password: 'its password'", "or password_file: a file that holds it")
    if mqtt.tls and mqtt.tls.ca_file:
        yield f"  tls: {{ca_file: {_text(str(mqtt.tls.ca_file))}}}"
    else:
        yield f"  tls: {'true' if mqtt.tls else 'false'}"


def commented_strip(strip: StripConfig) -> list[str]:
    """An entry for the list of strips, not yet indented."""
    return [line.removeprefix("  ") for line in _strip(strip)]


def inline(value: object) -> str:
    """Any value as YAML on one line."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(inline, value)) + "]"
    if value is None:
        return "null"
    return str(value).lower() if isinstance(value, bool) else _text(str(value))


def _strip(strip: StripConfig) -> Iterator[str]:
    keys = (f"{key}: {inline(value)}" for key, value in asdict(strip.output).items() if value)
    output = ", ".join((strip.output.type, *keys))
    yield _line(f"  - id: {_text(strip.id)}", "part of its topics, so do not change it")
    yield _line(f"    name: {_text(strip.name)}", "the light's name in Home Assistant")
    yield f"    chip: {strip.chip.part}"
    yield _line(f"    length: {strip.length}", "pixels; 'pixelbridge identify' counts them")
    yield _line(f"    color_order: {strip.color_order}", "and finds this too")
    yield f"    output: {{type: {output}}}"
    budget = "what the supply can spare for this strip"
    if strip.max_current_ma is None:
        yield _line(f"    # max_current_ma: {max(2000, int(2 * strip.idle_ma))}", budget)
    else:
        yield _line(f"    max_current_ma: {strip.max_current_ma:.10g}", budget)
    if strip.gain:
        yield _line(f"    # current_gain: {strip.gain.ceiling}", "lower it for a dimmer strip")
    if strip.auto_sleep:
        yield _line(f"    # auto_sleep: {strip.auto_sleep:g}", "seconds until dark pixels sleep")
    yield _line(f"    # restore: {strip.restore}", "after a restart: last, off or on")
    yield _line("    # realtime: {protocol: ddp}", "takes pixels from LedFx or Hyperion")
    yield _line("    # segments:", "parts that are lights of their own")
    yield f"    #   - {{id: first_half, start: 0, length: {(strip.length + 1) // 2}}}"


def _line(setting: str, comment: str) -> str:
    return f"{setting:<{_COMMENT_COLUMN - 2}}  # {comment}"


def _text(value: str) -> str:
    if re.fullmatch(r"[\w/][\w./ -]*(?<! )", value) and value.lower() != "null":
        return value
    # PyYAML would escape an emoji. U+200D joins the parts of one.
    if value.replace("\u200d", "").isprintable():
        return json.dumps(value, ensure_ascii=False)
    return yaml.safe_dump(value, default_style='"', allow_unicode=True, width=100_000).strip()
