"""What `init` asks. Each answer fills in the option that was left out."""

import argparse
import socket
from functools import partial

import voluptuous as vol

from pixelbridge.chips import CHIPS
from pixelbridge.cli import init_answers as answers
from pixelbridge.cli.prompts import ask, ask_secret, choose, confirm
from pixelbridge.config import values
from pixelbridge.config.model import MqttConfig, SpiConfig, Ws281xConfig
from pixelbridge.config.output_kinds import OUTPUT_KINDS
from pixelbridge.config.schema import TLS_PORT, port
from pixelbridge.config.strips import ws281x_pin
from pixelbridge.host.boards import Board
from pixelbridge.host.machine import Machine

DEFAULT_STRIP_NAME = "LED strip"


def default_bridge_id() -> str:
    return values.slug(socket.gethostname().partition(".")[0]) or "bridge"


def ask_about_bridge(options: argparse.Namespace) -> None:
    if options.id is None:
        question = "Id of this bridge, different on each Pi"
        options.id = ask(question, values.identifier, default_bridge_id())


def ask_about_broker(options: argparse.Namespace, again: bool = False) -> None:
    """With `again`, the earlier answers are only defaults."""
    if again or options.host is None:
        question = "MQTT broker's host, often homeassistant.local"
        options.host = ask(question, answers.broker_host, options.host)
    if again or options.port is None:
        usual = TLS_PORT if options.tls else MqttConfig(options.host).port
        earlier, options.port = options.port, ask("Port", port, str(options.port or usual))
        if options.port != (earlier or usual) or options.port == TLS_PORT:
            options.tls = confirm("Does that port use TLS?", options.port == TLS_PORT)
        if options.tls and options.ca_file is None:
            question = "File of the broker's certificate authority, or Enter for a public one"
            options.ca_file = ask(question, str, "") or None
    if again or options.username is None:
        question = "User name" if options.username else "User name, or Enter for none"
        options.username = ask(question, values.any_text, options.username or "")
    if options.username and (again or options.password is None):
        options.password = ask_secret("Password")


def ask_about_strip(
    options: argparse.Namespace,
    name: str = DEFAULT_STRIP_NAME,
    device: str = SpiConfig().device,
    machine: Machine | None = None,
) -> None:
    """`name` and `device` are the answers to offer."""
    if options.strip_name is None:
        options.strip_name = ask("Name of the strip", values.name, name)
    if options.chip is None:
        for number, chip in enumerate(CHIPS, start=1):
            print(f"  {number:>2}  {', '.join(chip.names)}")
        options.chip = ask("Its chip", _numbered_chip)
    if options.length is None:
        question = "Number of pixels (a guess will do)"
        options.length = ask(question, answers.pixel_count)
    chip = values.chip(options.chip)
    if options.output is None:
        kinds = [name for name, kind in OUTPUT_KINDS.items() if not any(kind().mistakes_with(chip))]
        options.output = choose("Output", kinds, "spi")
    if options.output == "spi" and options.device is None:
        options.device = _ask_for_device(device, (machine or Machine()).board, chip.is_clocked)
    if options.output == "ws281x" and options.gpio is None:
        options.gpio = ask("GPIO number", ws281x_pin, str(Ws281xConfig().gpio))
    if options.max_current_ma is None:
        least = max(chip.idle_ma * options.length, 1)
        budget = partial(answers.milliamps, least=least)
        options.max_current_ma = ask("Most mA that the supply can give it", budget, "none")


def strip_settings(options: argparse.Namespace) -> dict[str, object]:
    """The answers as a strip of the config."""
    name = options.strip_name or DEFAULT_STRIP_NAME
    return {
        "id": values.slug(name) or "strip",
        "name": name,
        "chip": options.chip,
        "length": options.length,
        "output": {"type": options.output or "spi", "device": options.device, "gpio": options.gpio},
        "max_current_ma": options.max_current_ma,
    }


def _ask_for_device(offered: str, board: Board, is_clocked: bool) -> str:
    wires = answers.wires_of(offered, board, is_clocked)
    question = f"SPI device; the default has {wires}" if wires else "SPI device"
    device = ask(question, partial(answers.spi_device, board=board), offered)
    if device != offered and (wires := answers.wires_of(device, board, is_clocked)):
        print(f"  That bus has {wires}.")
    return device


def _numbered_chip(answer: str) -> str:
    numbered = {str(number): chip for number, chip in enumerate(CHIPS, start=1)}
    if answer.isdecimal() and len(answer) < 3 and answer not in numbered:
        raise vol.Invalid(f"Give a number from 1 to {len(CHIPS)}, or the chip's name.")
    return (numbered.get(answer) or values.chip(answer)).part
