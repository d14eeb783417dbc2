"""From the app's options, or the config file that they name, to a checked Config."""

import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import voluptuous as vol

from pixelbridge.config.loader import read_document
from pixelbridge.config.mistakes import KeyPath, explain
from pixelbridge.config.model import Config
from pixelbridge.config.paths import cannot_read, default_state_dir
from pixelbridge.config.schema import parse_config
from pixelbridge.errors import ConfigError
from pixelbridge.wording import quoted
from pixelbridge_app.labels import SOURCE, in_options_words, mistake_in

# It stands in the Config until the Supervisor's answer replaces it, before any connection.
_MOSQUITTO = {"host": "core-mosquitto"}
_KEYS_OF_ANY_BROKER = {"base_topic", "client_id"}
_FOLDER_OUTSIDE = "app_configs/local_pixelbridge"


@dataclass(frozen=True, slots=True)
class Settings:
    config: Config
    uses_mosquitto: bool
    """No broker was named, so the Supervisor has to be asked."""
    is_from_file: bool = False


def load_settings() -> Settings:
    """Raises ConfigError. The options lie beside the state, and a config file in this folder."""
    options = _read_options(default_state_dir() / "options.json")
    if "config_file" in options:
        return replace(_from_file(options["config_file"]), is_from_file=True)
    return _from_options(options)


def _read_options(path: Path) -> dict[str, Any]:
    try:
        options = json.loads(path.read_bytes(), object_hook=_filled_in)
    except OSError as error:
        raise ConfigError(cannot_read(path, error)) from None
    except ValueError:
        options = None
    if not isinstance(options, dict):
        raise ConfigError(f"{path} is damaged. Save the app's Configuration tab, and restart it.")
    return options


def _filled_in(section: dict[str, Any]) -> dict[str, Any]:
    """A field that was cleared in the form may stay behind as empty text."""
    return {key: value for key, value in section.items() if value != ""}


def _from_options(options: dict[str, Any]) -> Settings:
    if not options.get("strips"):
        raise mistake_in(
            "strips",
            "There is no strip yet. Add one with its ID, chip and length, and start again.",
        )
    mqtt = options.get("mqtt", {})
    # A switch in the form cannot be emptied again.
    mqtt = {key: value for key, value in mqtt.items() if value is not False}
    document = options | {"strips": [_strip(entry) for entry in options["strips"]], "mqtt": mqtt}
    try:
        return _checked(document, Path(), SOURCE, {})
    except ConfigError as error:
        raise in_options_words(error) from None


def _strip(entry: dict[str, Any]) -> dict[str, Any]:
    settings = {key: value for key, value in entry.items() if key != "device"}
    return settings | {"output": {"type": "spi", "device": entry.get("device")}}


def _from_file(name: str) -> Settings:
    path = Path(name).absolute()
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises for an overlong name)
        raise mistake_in(
            "config_file",
            f"There is no file {quoted(name)} in this app's config folder, {_FOLDER_OUTSIDE}. "
            "Put it there, or empty this option.",
        )
    document = read_document(path)
    settings = _checked(document.data, path.parent, str(path), document.lines)
    if mistakes := list(_impossible_in_an_app(settings.config)):
        raise explain(mistakes, str(path), document.lines)
    return settings


def _checked(document: Any, folder: Path, source: str, lines: Mapping[KeyPath, int]) -> Settings:
    mqtt = (document.get("mqtt") or {}) if isinstance(document, dict) else None
    if isinstance(mqtt, dict) and mqtt.keys() <= _KEYS_OF_ANY_BROKER:
        document = document | {"mqtt": mqtt | _MOSQUITTO}
        return Settings(parse_config(document, folder, source, lines), uses_mosquitto=True)
    return Settings(parse_config(document, folder, source, lines), uses_mosquitto=False)


def _impossible_in_an_app(config: Config) -> Iterator[vol.Invalid]:
    if config.bridge.state_dir != default_state_dir():
        yield vol.Invalid(
            f"The app keeps the state in {default_state_dir()}, where it outlasts an update. "
            "Remove this key.",
            ["bridge", "state_dir"],
        )
    for index, strip in enumerate(config.strips):
        if any(wire.output.needs_root for wire in strip.wire_configs):
            yield vol.Invalid(
                "ws281x needs the Pi's memory, which is closed to this app. "
                "Use type: spi, with the strip's data on GPIO 10.",
                ["strips", index, "outputs" if strip.outputs else "output"],
            )
