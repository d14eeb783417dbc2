"""`pixelbridge init`: writes a first config, from answers or from options."""

import argparse
import os
import shlex
import sys
from collections.abc import Callable
from pathlib import Path

import voluptuous as vol

from pixelbridge.cli import init_questions as questions
from pixelbridge.cli.init_answers import spi_device
from pixelbridge.cli.options import (
    BROKER_TIMEOUT_SECONDS,
    DEFAULT_CONFIG,
    add_config_option,
    beside,
)
from pixelbridge.cli.prompts import ask_secret, confirm
from pixelbridge.cli.writing import write_files
from pixelbridge.config import values
from pixelbridge.config.model import MAX_PIXELS, Config, MqttConfig
from pixelbridge.config.output_kinds import OUTPUT_KINDS
from pixelbridge.config.paths import read_password
from pixelbridge.config.schema import parse_config, port
from pixelbridge.config.strips import ws281x_pin
from pixelbridge.config.template import commented_config
from pixelbridge.config.values import Validator
from pixelbridge.errors import ConfigError
from pixelbridge.host.machine import Machine
from pixelbridge.mqtt.probe import try_broker
from pixelbridge.wording import printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "With --host, --chip and --length it asks nothing, and the rest have defaults."
    add_config_option(parser, DEFAULT_CONFIG)
    parser.add_argument("--force", action="store_true", help="overwrite files that exist")
    parser.add_argument(
        "--id", type=_read(values.identifier), help="the bridge's id (default: the host name)"
    )
    parser.add_argument("--name", type=_read(values.name), help="the bridge's name")

    add = parser.add_argument_group("the broker").add_argument
    add("--host", type=_read(values.host), help="its name or address")
    add("--port", type=_read(port), help="(default: 1883, or 8883 with TLS)")
    add("--username", metavar="NAME")
    add(
        "--password-file",
        dest="password",
        metavar="FILE",
        type=_read(lambda name: read_password(Path(name))),
        help="read the password from this file, or from /dev/stdin",
    )
    add("--tls", action="store_true", help="connect with TLS")
    add("--ca-file", metavar="FILE", help="connect with TLS, and trust this authority")
    add("--offline", action="store_true", help="do not try the broker")

    add = parser.add_argument_group("the strip").add_argument
    add("--chip", type=_read(lambda name: values.chip(name).part), help="see 'pixelbridge chips'")
    add("--length", metavar="PIXELS", type=_read(values.whole(1, MAX_PIXELS)))
    add(
        "--strip-name",
        metavar="NAME",
        type=_read(values.name),
        help=f"(default: {questions.DEFAULT_STRIP_NAME})",
    )
    add("--output", type=str.lower, choices=tuple(OUTPUT_KINDS), help="(default: spi)")
    add("--device", type=_read(_device), help="for spi (default: /dev/spidev0.0)")
    add("--gpio", type=_read(ws281x_pin), help="for ws281x (default: 18)")
    add("--max-current-ma", metavar="MA", help="the supply's budget (default: none)")


def execute(arguments: argparse.Namespace) -> int:
    _print_next_steps(arguments.config, write_first_config(arguments))
    return 0


def write_first_config(arguments: argparse.Namespace, machine: Machine | None = None) -> bool:
    """Returns False if the broker was tried in vain."""
    path: Path = arguments.config
    asking = None in (arguments.host, arguments.chip, arguments.length)
    arguments.tls = arguments.tls or arguments.ca_file is not None
    if arguments.output is None and arguments.gpio is not None:
        arguments.output = "ws281x"
    _claim(path, arguments.force, asking)
    if asking:
        print("Enter takes the answer in brackets. Nothing is written until the end.\n")
        questions.ask_about_bridge(arguments)
        questions.ask_about_strip(arguments, machine=machine)
        questions.ask_about_broker(arguments)
    elif arguments.username and arguments.password is None and sys.stdin.isatty():
        arguments.password = ask_secret("Password")
    config, connects = _settle_broker(arguments, asking)

    files = {}
    password_file = None
    if config.mqtt.password:
        password_file = beside(path, ".pass")
        _claim(password_file, arguments.force, asking)
        files[password_file] = (f"{config.mqtt.password}\n", 0o600)
    files[path] = (commented_config(config, password_file.name if password_file else None), 0o644)
    write_files(files)
    print("\n" + printable(f"Wrote {path}."))
    if password_file:
        print(printable(f"The password is in {password_file}, which only you can read."))
    return connects


def _read(validator: Validator) -> Callable[[str], object]:
    def read(word: str) -> object:
        try:
            return validator(word)
        except vol.Invalid as error:
            raise argparse.ArgumentTypeError(printable(error.msg)) from None

    return read


def _device(word: str) -> str:
    # The config may be meant for another computer, so any path will do.
    return word if "/" in word else spi_device(word, Machine().board)


def _claim(path: Path, force: bool, asking: bool) -> None:
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises where access is denied)
        raise ConfigError(f"{path} is a folder. Name a file with --config.")
    if force or not os.path.lexists(path):
        return
    if not (asking and sys.stdin.isatty() and confirm(f"{path} exists. Overwrite it?", False)):
        raise ConfigError(
            f"{path} exists, and is left as it was. "
            "Name another file with --config, or overwrite it with --force."
        )


def _settle_broker(arguments: argparse.Namespace, asking: bool) -> tuple[Config, bool]:
    while True:
        try:
            config = parse_config(_document(arguments), source="init")
        except ConfigError as error:
            if not (asking and str(error).startswith("init: mqtt")):
                raise
            print(printable(str(error).removeprefix("init: ")))
            arguments.ca_file = None
        else:
            if arguments.offline or broker_works(config.mqtt, config.bridge.id):
                return config, True
            if not (asking and confirm("Change the broker's settings?", True)):
                return config, False
        questions.ask_about_broker(arguments, again=True)


def broker_works(mqtt: MqttConfig, bridge_id: str) -> bool:
    print(printable(f"Trying {mqtt.host}, port {mqtt.port} ..."), flush=True)
    trouble = try_broker(mqtt, bridge_id, BROKER_TIMEOUT_SECONDS)
    print(printable(trouble or "The broker accepts this bridge."))
    return trouble is None


def _document(options: argparse.Namespace) -> dict[str, object]:
    return {
        "bridge": {"id": options.id or questions.default_bridge_id(), "name": options.name},
        "mqtt": {
            "host": options.host,
            "port": options.port,
            "username": options.username,
            "password": options.password,
            "tls": options.tls and {"ca_file": options.ca_file},
        },
        "strips": [questions.strip_settings(options)],
    }


def _print_next_steps(path: Path, connects: bool) -> None:
    option = "" if path == DEFAULT_CONFIG else f" --config {shlex.quote(str(path))}"
    if not connects:
        print("The bridge cannot connect with it yet. Fill in its mqtt section, or be asked:")
        print(printable(f"  pixelbridge setup{option}"))
        return
    print("Next:")
    for command, job in (
        ("doctor", "checks this Pi"),
        ("identify", "finds the colour order and the length"),
        ("run", "runs the bridge"),
    ):
        print(printable(f"  {f'pixelbridge {command}{option}':<{22 + len(option)}}# {job}"))
