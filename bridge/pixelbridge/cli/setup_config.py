"""The steps of `setup` that write the config."""

import argparse
import os
import shutil
from collections.abc import Sequence
from dataclasses import asdict, replace
from itertools import count
from pathlib import Path

from pixelbridge.cli import init
from pixelbridge.cli import init_questions as questions
from pixelbridge.cli.config_file import ConfigFile, written_setting
from pixelbridge.cli.options import DEFAULT_CONFIG, beside, usual_config
from pixelbridge.cli.prompts import confirm
from pixelbridge.cli.service import create_system_user, person_behind
from pixelbridge.cli.writing import write_files
from pixelbridge.config.loader import load_config
from pixelbridge.config.model import MqttConfig, SpiConfig, StripConfig, TlsConfig
from pixelbridge.config.schema import parse_config
from pixelbridge.config.template import commented_strip
from pixelbridge.errors import ConfigError
from pixelbridge.host.accounts import SYSTEM_USER, user_name
from pixelbridge.host.machine import Machine
from pixelbridge.host.unit import ENVIRONMENT_FILE
from pixelbridge.wording import printable


def usual_place() -> Path:
    """The config that there is, or else the one place for a new one, whatever this folder is."""
    if os.path.lexists(found := usual_config()):
        return found
    person = person_behind(DEFAULT_CONFIG)
    if person == SYSTEM_USER:
        # The service's own user cannot enter root's home.
        return ENVIRONMENT_FILE.parent / DEFAULT_CONFIG
    is_through_sudo = person != user_name(os.geteuid())
    return Path(f"~{person}" if is_through_sudo else "~").expanduser() / DEFAULT_CONFIG


def write_first(path: Path, machine: Machine) -> None:
    init.write_first_config(_no_answers(f"--config={path}"), machine)
    _hand_over(path, path, beside(path, ".pass"))


def mend_broker(path: Path) -> None:
    config = load_config(path)
    mqtt = config.mqtt
    while not init.broker_works(mqtt, config.bridge.id):
        if written_setting(path, "mqtt", "password_env"):
            return
        if not confirm("Change the broker's settings?", True):
            break
        mqtt = _asked_again(mqtt)
    if mqtt != config.mqtt:
        _save_broker(path, config.mqtt, mqtt)


def add_strip(path: Path, machine: Machine) -> None:
    config = load_config(path)
    taken = {light_id for strip in config.strips for light_id in strip.light_ids}
    name = f"{questions.DEFAULT_STRIP_NAME} {len(config.strips) + 1}"
    while True:
        answers = _no_answers()
        questions.ask_about_strip(answers, name, _free_device(config.strips, machine), machine)
        try:
            strip = _strip_from(answers, path)
            ids = (f"{strip.id}_{serial}" if serial > 1 else strip.id for serial in count(1))
            strip = replace(strip, id=next(free for free in ids if free not in taken))
            file = ConfigFile(path)
            file.add_strip(commented_strip(strip))
            file.save()
        except ConfigError as error:
            print(printable(str(error)))
            if not confirm("Answer again?", True):
                raise ConfigError("No strip was added.") from None
        else:
            print(printable(f"Added the strip {strip.id} to {path}."))
            return


def change_strip(path: Path, strip_id: str, machine: Machine) -> None:
    strips = load_config(path).strips
    index, old = next((at, strip) for at, strip in enumerate(strips) if strip.id == strip_id)
    answers = _no_answers(f"--strip-name={old.name}")
    device = _free_device([strip for strip in strips if strip is not old], machine)
    if old.output.spi_bus is not None:
        device = old.output.device_file or device
    questions.ask_about_strip(answers, device=device, machine=machine)
    output = {"type": answers.output, "device": answers.device, "gpio": answers.gpio}
    settings = {
        "chip": answers.chip,
        "length": answers.length,
        "color_order": _strip_from(answers, path).color_order,
        "output": {key: value for key, value in output.items() if value is not None},
    }
    if answers.max_current_ma:
        settings["max_current_ma"] = f"{answers.max_current_ma:.10g}"
    file = ConfigFile(path)
    file.set(("strips", index), settings)
    file.save()


def drop_strip(path: Path, strip_id: str) -> None:
    file = ConfigFile(path)
    file.remove_strip([strip.id for strip in load_config(path).strips].index(strip_id))
    file.save()
    print(printable(f"Took the strip {strip_id} out of {path}."))


def _no_answers(*options: str) -> argparse.Namespace:
    parser = argparse.ArgumentParser()
    init.add_arguments(parser)
    return parser.parse_args(options)


def _strip_from(answers: argparse.Namespace, path: Path) -> StripConfig:
    rest = {"bridge": {"id": "any"}, "mqtt": {"host": "localhost"}}
    document = {**rest, "strips": [questions.strip_settings(answers)]}
    return parse_config(document, path.parent, "setup").strips[0]


def _free_device(strips: Sequence[StripConfig], machine: Machine) -> str:
    taken = {
        claim for strip in strips for wire in strip.wire_configs for claim in wire.output.claims
    }
    family = machine.board.family
    # SPI1 comes last, since before the Pi 5 it carries only a chip with a clock wire.
    buses = sorted(family.spi_buses if family else (0, 1), key=lambda bus: bus == 1)
    outputs = (SpiConfig(f"/dev/spidev{bus}.0") for bus in buses)
    return next((each for each in outputs if taken.isdisjoint(each.claims)), SpiConfig()).device


def _asked_again(mqtt: MqttConfig) -> MqttConfig:
    answers = _no_answers()
    answers.host, answers.port, answers.username = mqtt.host, mqtt.port, mqtt.username
    answers.tls, tls = mqtt.tls is not None, mqtt.tls or TlsConfig()
    answers.ca_file = tls.ca_file
    questions.ask_about_broker(answers, again=True)
    ca_file = answers.ca_file and Path(answers.ca_file).expanduser().absolute()
    return replace(
        mqtt,
        host=answers.host,
        port=answers.port,
        username=answers.username or None,
        password=answers.password or mqtt.password,
        tls=replace(tls, ca_file=ca_file) if answers.tls else None,
    )


def _save_broker(path: Path, old: MqttConfig, new: MqttConfig) -> None:
    file = ConfigFile(path)
    file.set(("mqtt",), {"host": new.host, "port": new.port})
    if new.username:
        file.set(("mqtt",), {"username": new.username})
    if new.tls != old.tls:
        tls = {key: value for key, value in asdict(new.tls).items() if value} if new.tls else {}
        file.set(("mqtt",), {"tls": tls or new.tls is not None})
    if new.password != old.password and written_setting(path, "mqtt", "password"):
        file.set(("mqtt",), {"password": new.password})
    elif new.password != old.password:
        name = written_setting(path, "mqtt", "password_file") or beside(path, ".pass").name
        password_file = path.parent / Path(name).expanduser()
        write_files({password_file.resolve(): (f"{new.password}\n", 0o600)})
        _hand_over(path, password_file)
        file.set(("mqtt",), {"password_file": name})
    file.save()
    print(printable(f"Saved in {path}."))


def _hand_over(config_path: Path, *files: Path) -> None:
    """What root writes would be closed to the service."""
    if os.geteuid() != 0:
        return
    person = person_behind(config_path)
    if person == SYSTEM_USER:
        create_system_user()
    for file in filter(Path.exists, files):
        shutil.chown(file, person)
