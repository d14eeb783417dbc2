"""`pixelbridge doctor`: checks this computer and the broker, and can mend the boot files."""

import argparse
from pathlib import Path

from pixelbridge.chips import CHIPS, WireFormat
from pixelbridge.cli.doctor_fix import mend
from pixelbridge.cli.doctor_report import show_findings
from pixelbridge.cli.options import BROKER_TIMEOUT_SECONDS, DEFAULT_CONFIG, usual_config
from pixelbridge.config.loader import load_config
from pixelbridge.config.model import Config, SpiConfig, StripConfig
from pixelbridge.errors import ConfigError
from pixelbridge.host.checks import examine
from pixelbridge.host.findings import Finding, Verdict, fault, note, ok
from pixelbridge.host.machine import Machine
from pixelbridge.mqtt.probe import try_broker


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-c",
        "--config",
        type=Path,
        metavar="FILE",
        help=f"the config file (default: the {DEFAULT_CONFIG} that the other commands use; "
        "with none, check for a one-wire strip on SPI0)",
    )
    parser.add_argument(
        "--root",
        type=Path,
        default=Path("/"),
        metavar="FOLDER",
        help="examine a copy of a Pi's /boot, /dev, /proc and /sys in this folder",
    )
    parser.add_argument(
        "--fix",
        action="store_true",
        help="make the changes to config.txt and cmdline.txt, and keep backups (needs sudo)",
    )
    parser.add_argument("--yes", action="store_true", help="with --fix: do not ask first")
    # For setup, where Enter leads on at every question.
    parser.add_argument("--default-yes", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument(
        "--large-buffer",
        action="store_true",
        help="ask for the largest SPI buffer, even if the strips fit the present one",
    )


def execute(arguments: argparse.Namespace) -> int:
    if arguments.yes and not arguments.fix:
        raise ConfigError("--yes answers the question of --fix. Give both, or neither.")
    path = arguments.config or usual_config()
    config = load_config(path) if arguments.config or path.exists() else None
    strips, machine = (
        config.wire_configs if config else _typical_strip().wire_configs,
        Machine(arguments.root),
    )
    # Without a config, something other than a strip may be on the bus.
    findings = examine(
        strips,
        machine,
        supplies=config.supplies if config else (),
        measure=bool(config),
        large_buffer=arguments.large_buffer,
    )
    show_findings(findings)
    findings.append(_broker(config))
    show_findings(findings[-1:])

    faults = [finding for finding in findings if finding.verdict is Verdict.FAULT]
    if arguments.fix:
        mended = mend(findings, machine, ask=not arguments.yes, default=arguments.default_yes)
        left = [f for f in faults if not f.awaits_reboot and not (mended and f.fix and f.fix.file)]
        if mended or len(left) < len(faults):
            print("\nThe changes take effect at the next start: sudo reboot")
            if not left:
                return 0
        faults = left
    if not faults:
        print("\nNo faults found.")
        return 0
    print(f"\n{len(faults)} to fix. Afterwards, run 'pixelbridge doctor' again.")
    if not arguments.fix and any(finding.fix and finding.fix.file for finding in faults):
        print("'pixelbridge doctor --fix' makes the changes to the boot files for you.")
    return 1


def _typical_strip() -> StripConfig:
    chip = next(chip for chip in CHIPS if chip.wire is WireFormat.ONE_WIRE)
    return StripConfig.with_defaults("strip", chip, 1, SpiConfig())


def _broker(config: Config | None) -> Finding:
    if config is None:
        return note(
            "Config",
            "There is none, so this assumed a one-wire strip on SPI0 and tried no broker. "
            "Name one with --config, or write one with 'pixelbridge init'.",
        )
    if trouble := try_broker(config.mqtt, config.bridge.id, BROKER_TIMEOUT_SECONDS):
        return fault("Broker", trouble)
    return ok("Broker", f"{config.mqtt.host}, port {config.mqtt.port}, accepts this bridge.")
