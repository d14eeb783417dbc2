"""The steps of `setup` that try the Pi and the strips, and let the user think again."""

import os
from collections.abc import Sequence
from pathlib import Path

from pixelbridge.cli import setup_config
from pixelbridge.cli.identify_session import is_wired
from pixelbridge.cli.prompts import choose
from pixelbridge.cli.setup_commands import Commands
from pixelbridge.cli.setup_progress import Progress, Stage
from pixelbridge.config.loader import load_config
from pixelbridge.config.model import Config, StripConfig
from pixelbridge.errors import PixelbridgeError
from pixelbridge.host.checks import examine
from pixelbridge.host.gpio import gpio_devices
from pixelbridge.host.machine import Machine
from pixelbridge.host.unit import needs_root


class Hardware:
    def __init__(self, path: Path, machine: Machine, progress: Progress) -> None:
        self._path = path
        self._machine = machine
        self._progress = progress
        self._commands = Commands(path)

    def ask_or_revise(
        self, question: str, choices: Sequence[str], strips: Sequence[StripConfig]
    ) -> str | None:
        """Also offers to change or drop one of the strips, and returns None after that."""
        may_drop = len(load_config(self._path).strips) > 1
        revisions = ("change", "drop") if may_drop else ("change",)
        question += f" Or {' or '.join(revisions)} {'a' if len(strips) > 1 else 'the'} strip?"
        answer = choose(question, (*choices, *revisions), choices[0])
        if answer in choices:
            return answer
        strip_id = which_strip(strips)
        if answer == "drop":
            setup_config.drop_strip(self._path, strip_id)
        else:
            setup_config.change_strip(self._path, strip_id, self._machine)
        self._progress.mark([strip_id], Stage.NEW)
        return None

    def mend_pi(self) -> bool:
        """Returns False if the Pi must start again."""
        config, boot = load_config(self._path), self._machine.path(self._machine.boot_folder)
        words = ["doctor", "--fix", "--default-yes", f"--root={self._machine.root}"]
        if self._progress.at(Stage.NEW, config.strips):
            # A strip that proves longer than was guessed would otherwise cost a second reboot.
            words.append("--large-buffer")
        before = _boot_files(boot)
        as_root = needs_root(config) or not all(os.access(file, os.W_OK) for file in before)
        try:
            is_sound = self._commands.pixelbridge(*words, as_root=as_root)
        finally:
            if _boot_files(boot) != before:
                self._progress.await_reboot()
        findings = examine(
            config.wire_configs, Machine(self._machine.root), supplies=config.supplies
        )
        if self._progress.awaits_reboot or any(finding.awaits_reboot for finding in findings):
            return False
        if is_sound:
            return True
        question = "Faults remain. Go on all the same?"
        answer = self.ask_or_revise(question, ("no", "yes"), config.strips)
        if answer == "no":
            raise PixelbridgeError("Mend the faults above first.")
        return answer == "yes" or self.mend_pi()

    def identify_strips(self) -> bool:
        """Returns False if a strip was changed, after which the Pi must be checked again."""
        config = load_config(self._path)
        wired = list(filter(is_wired, self._progress.at(Stage.NEW, config.strips)))
        if not wired:
            print("No strip is left to look at.")
            return True
        print("Switch the strip's supply on, and stand where you can see both its ends.")
        return all(self._identify(strip, _may_drive(config, strip)) for strip in wired)

    def _identify(self, strip: StripConfig, is_ours: bool) -> bool:
        words = ("identify", f"--strip={strip.id}", "--save")
        while not self._commands.pixelbridge(*words, as_root=not is_ours):
            answer = self.ask_or_revise("Try again, or skip this step?", ("again", "skip"), [strip])
            if answer is None:
                return False
            if answer == "skip":
                break
        self._progress.mark([strip.id], Stage.IDENTIFIED)
        return True


def which_strip(strips: Sequence[StripConfig]) -> str:
    ids = [strip.id for strip in strips]
    return choose("Which strip?", ids) if len(ids) > 1 else ids[0]


def _may_drive(config: Config, strip: StripConfig) -> bool:
    """Whether this user can, without root."""
    devices = [device for wire in strip.wire_configs if (device := wire.output.device_file)]
    if any(supply.relay and supply.id == strip.supply for supply in config.supplies):
        devices += gpio_devices(Machine())
    needs_root = any(wire.output.needs_root for wire in strip.wire_configs)
    return not needs_root and all(os.access(device, os.W_OK) for device in devices)


def _boot_files(folder: Path) -> dict[Path, bytes]:
    return {file: file.read_bytes() for file in folder.glob("*.txt") if os.access(file, os.R_OK)}
