"""What this computer is, and whether it is set up for the strips."""

from collections.abc import Sequence

from pixelbridge.config.model import Config, WireConfig
from pixelbridge.host.checks import examine
from pixelbridge.host.findings import BootFile, Verdict
from pixelbridge.host.machine import Machine


def board_name() -> str | None:
    return Machine().board.name


def startup_warnings(config: Config, machine: Machine | None = None) -> list[str]:
    """The faults that `doctor` would find here, each on one line with its fix."""
    findings = examine(config.wire_configs, machine or Machine(), supplies=config.supplies)
    return [finding.one_line for finding in findings if finding.verdict is Verdict.FAULT]


def reboot_pending(strips: Sequence[WireConfig], machine: Machine) -> bool:
    """Whether the boot files hold a change that has not taken effect."""
    changed = any(map(machine.changed_since_boot, BootFile))
    return changed or any(finding.awaits_reboot for finding in examine(strips, machine))
