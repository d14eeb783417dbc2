"""`pixelbridge service`: prints, installs or removes the systemd unit."""

import argparse
import os
import shlex
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from pixelbridge.cli.options import add_config_option
from pixelbridge.cli.programs import run_program
from pixelbridge.cli.service_removal import remove
from pixelbridge.cli.service_secrets import secrets_for, secrets_text
from pixelbridge.cli.systemctl import install_unit, is_running
from pixelbridge.config.loader import load_config
from pixelbridge.config.model import Config
from pixelbridge.errors import ConfigError, PixelbridgeError
from pixelbridge.host.access import obstacles
from pixelbridge.host.accounts import SYSTEM_USER, find_user, group_name, user_at, user_name
from pixelbridge.host.checks import bus_verdicts
from pixelbridge.host.findings import Verdict
from pixelbridge.host.gpio import gpio_devices
from pixelbridge.host.installed import UNIT_PATH as UNIT_PATH
from pixelbridge.host.installed import installed_unit
from pixelbridge.host.machine import Machine
from pixelbridge.host.permissions import GPIO_ACCESS, SPI_ACCESS, Access
from pixelbridge.host.trust import check_trust, is_one_wire_spi
from pixelbridge.host.unit import (
    ENVIRONMENT_FILE,
    STATE_DIR,
    Account,
    has_relay,
    needs_root,
    unit_text,
)
from pixelbridge.wording import printable, quoted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_config_option(parser)
    action = parser.add_mutually_exclusive_group()
    action.add_argument(
        "--install",
        action="store_true",
        help=f"write {UNIT_PATH}, enable it and start it (needs sudo)",
    )
    action.add_argument(
        "--remove",
        action="store_true",
        help="stop and remove it, and ask about config, password and state (needs sudo)",
    )
    parser.add_argument(
        "--user",
        metavar="NAME",
        help=f"who runs the bridge (default: who does now, or you; root with ws281x; otherwise "
        f"{SYSTEM_USER} in place of root)",
    )
    parser.add_argument("--force", action="store_true", help="replace a unit that differs")


def execute(arguments: argparse.Namespace) -> int:
    path, python = arguments.config.absolute(), Path(sys.executable)
    person = arguments.user or person_behind(path)
    if person != SYSTEM_USER and find_user(person) is None:
        raise ConfigError(f"There is no user {quoted(person)}. Name one with --user.")
    entry = find_user(person)
    home = Path(entry.pw_dir) if entry else STATE_DIR
    if getattr(arguments, "remove", False):
        _require_root("Removing", "--remove", arguments)
        remove(UNIT_PATH, path, home)
        return 0
    if arguments.install:
        _require_root("Installing", "--install", arguments)
    secrets = secrets_for(path, needed=arguments.install)
    # Read the config as the service will.
    os.environ.update(secrets, HOME=str(home), STATE_DIRECTORY=str(STATE_DIR))
    config = load_config(path)
    if not needs_root(config):
        account = Account(person, home, tuple(dict.fromkeys(_device_groups(config))), secrets)
    elif arguments.user in (None, "root"):
        account = Account("root", home, environment=secrets)
    else:
        raise ConfigError("The ws281x output needs root. Leave out --user, or use the spi output.")
    unit = unit_text(config, path, python, account)
    for warning in _bus_warnings(config):
        print(printable(warning), file=sys.stderr)

    if arguments.install:
        _check_may_replace(unit, arguments.force)
        _prepare(account, config.bridge.state_dir)
    found = list(obstacles(account, python, path, config.bridge.state_dir))
    if not arguments.install:
        print(unit, end="")
        for line in "\n".join(f"Note: {obstacle}" for obstacle in found).splitlines():
            print(printable(line), file=sys.stderr)
    elif found:
        raise PixelbridgeError("\n".join([*found, "The unit is not installed."]))
    else:
        files = {ENVIRONMENT_FILE: (secrets_text(secrets), 0o600)} if secrets else {}
        install_unit(UNIT_PATH, unit, files)
        print(f"The bridge runs as {account.user}, now and at every boot.")
        print("To follow its log: journalctl -u pixelbridge -f")
    return 0


def person_behind(config_path: Path) -> str:
    """Whom the service was set up for, or else whoever is setting it up, seen through sudo."""
    unit = installed_unit(UNIT_PATH)
    if unit and unit.config_path == config_path.absolute():
        # ws281x has the service run as root, with that person's home.
        name = user_at(unit.home) if unit.user == "root" and unit.home else unit.user
        if name and find_user(name):
            return name
    names = [user_name(os.geteuid()), os.environ.get("SUDO_USER", "")]
    if os.access(config_path, os.F_OK):
        names.append(user_name(config_path.stat().st_uid))
    return next((name for name in names if name != "root" and find_user(name)), SYSTEM_USER)


def _bus_warnings(config: Config) -> Iterator[str]:
    # A running bridge's frames would hold up the writes that measure a bus.
    judge, machine = check_trust if is_running() else bus_verdicts, Machine()
    for strip in filter(is_one_wire_spi, config.wire_configs):
        for finding in judge([strip], machine):
            if finding.verdict is Verdict.FAULT:
                yield f"Warning: The bridge will not drive the strip {strip.id}. {finding.one_line}"
            elif finding.verdict is Verdict.NOTE:
                yield f"Note: {finding.one_line}"


def _device_groups(config: Config) -> Iterator[str]:
    for wire in config.wire_configs:
        if wire.output.device_file:
            yield _group_of(wire.output.device_file, SPI_ACCESS)
    if has_relay(config):
        devices = gpio_devices(Machine()) or ["/dev/gpiochip0"]
        yield from (_group_of(device, GPIO_ACCESS) for device in devices)


def _group_of(device: str, access: Access) -> str:
    group = Path(device).stat().st_gid if os.access(device, os.F_OK) else 0
    return group_name(group) if group else access.group


def _require_root(job: str, option: str, arguments: argparse.Namespace) -> None:
    if not os.access(UNIT_PATH.parent, os.W_OK) and shutil.which("systemctl"):
        # sudo has a PATH of its own, on which a virtual environment is not.
        words = ["sudo", sys.executable, "-m", "pixelbridge", "service", option]
        words += ["--config", str(arguments.config)]
        words += ["--user", arguments.user] if arguments.user else []
        words += ["--force"] if arguments.force else []
        raise PixelbridgeError(f"{job} needs root. Run:\n{shlex.join(words)}")
    if not shutil.which("systemctl"):
        raise PixelbridgeError(
            "This system has no systemd. Have its own init start 'pixelbridge run'."
        )


def _check_may_replace(unit: str, force: bool) -> None:
    if not force and UNIT_PATH.exists() and UNIT_PATH.read_bytes() != unit.encode():
        raise ConfigError(f"{UNIT_PATH} exists and differs. Add --force to replace it.")


def create_system_user() -> None:
    if find_user(SYSTEM_USER) is None:
        options = ("--system", "--user-group", "--no-create-home", "--shell", "/usr/sbin/nologin")
        run_program("useradd", *options, "--home-dir", str(STATE_DIR), SYSTEM_USER)


def _prepare(account: Account, state_dir: Path) -> None:
    if account.user == SYSTEM_USER:
        create_system_user()
    if state_dir != STATE_DIR and not os.path.lexists(state_dir):
        # Each new folder is the user's, so that none of root's appears in their home.
        missing = [folder for folder in (state_dir, *state_dir.parents) if not folder.exists()]
        run_program("install", "-d", "-o", account.user, *map(str, reversed(missing)))
