"""The text of the systemd unit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from pixelbridge.config.model import Config
from pixelbridge.errors import ConfigError

STATE_DIR = Path("/var/lib/pixelbridge")
ENVIRONMENT_FILE = Path("/etc/pixelbridge/environment")

_FIRST_UNPRIVILEGED_PORT = 1024

_UNIT = """\
# Written by 'pixelbridge service'. For changes of your own, use 'systemctl edit pixelbridge'.
[Unit]
Description=Pixelbridge LED bridge
# It does not wait for the network to be up: the light returns before the broker does.
After=network.target{after}
StartLimitIntervalSec=0

[Service]
Type=notify
ExecStart={command}
SyslogIdentifier=pixelbridge
WatchdogSec=30
Restart=always
RestartSec=5
# A mistake in the config does not mend itself.
RestartPreventExitStatus=2
StateDirectory={state_name}
{access}

NoNewPrivileges=yes
ProtectSystem=strict
ProtectHome=read-only
ProtectControlGroups=yes
ProtectHostname=yes
ProtectKernelLogs=yes
ProtectKernelModules=yes
ProtectKernelTunables=yes
ProtectProc=invisible
RestrictAddressFamilies=AF_UNIX AF_INET AF_INET6 AF_NETLINK
RestrictNamespaces=yes
RestrictRealtime=yes
RestrictSUIDSGID=yes
LockPersonality=yes
SystemCallArchitectures=native
SystemCallFilter=@system-service
SystemCallErrorNumber=EPERM
UMask=0077

[Install]
WantedBy=multi-user.target
"""


@dataclass(frozen=True, slots=True)
class Account:
    """Who the service runs as."""

    user: str
    home: Path
    """What `~` in the config stands for."""
    device_groups: tuple[str, ...] = ()
    environment: Mapping[str, str] = field(default_factory=dict, repr=False)
    """Secrets. Anyone can read a unit, so they go to ENVIRONMENT_FILE."""


def needs_root(config: Config) -> bool:
    return any(wire.output.needs_root for wire in config.wire_configs)


def has_relay(config: Config) -> bool:
    return any(supply.relay for supply in config.supplies)


def unit_text(config: Config, config_path: Path, python: Path, account: Account) -> str:
    wired = any(wire.output.is_local for wire in config.wire_configs)
    return _UNIT.format(
        # DeviceAllow finds the SPI devices by their driver, which must be loaded by then.
        after=" modprobe@spidev.service\nWants=modprobe@spidev.service" if wired else "",
        command=_command([str(python), "-m", "pixelbridge", "run", "--config", str(config_path)]),
        state_name=STATE_DIR.name,
        access="\n".join(_access(config, account, wired)),
    )


def _access(config: Config, account: Account, wired: bool) -> Iterator[str]:
    yield f"User={_word(account.user)}"
    yield f"Environment={_word(f'HOME={account.home}')}"
    if account.environment:
        yield f"EnvironmentFile={ENVIRONMENT_FILE}"
    if account.device_groups:
        yield f"SupplementaryGroups={' '.join(map(_word, account.device_groups))}"
    if config.bridge.state_dir != STATE_DIR:
        # With the dash, a missing folder does not keep the light from starting.
        yield f"ReadWritePaths={_word(f'-{config.bridge.state_dir.resolve()}')}"

    ports = {"ddp": config.realtime.ddp_port, "e131": config.realtime.e131_port}
    open_ports = (ports[strip.realtime.protocol] for strip in config.strips if strip.realtime)
    capabilities = []
    if any(port < _FIRST_UNPRIVILEGED_PORT for port in open_ports):
        capabilities.append("CAP_NET_BIND_SERVICE")
        yield "AmbientCapabilities=CAP_NET_BIND_SERVICE"
    if account.user == "root":
        # Without it, root could not read a config in someone's home.
        capabilities.append("CAP_DAC_OVERRIDE")
    if needs_root(config):
        yield "# ws281x programs the hardware through /dev/mem."
        capabilities += ["CAP_SYS_RAWIO", "CAP_IPC_LOCK"]
    else:
        yield "ProtectClock=yes"
        yield "DevicePolicy=closed"
        if wired:
            yield "DeviceAllow=char-spi rw"
        if has_relay(config):
            yield "DeviceAllow=char-gpiochip rw"
    yield f"CapabilityBoundingSet={' '.join(capabilities)}"


def _command(words: Sequence[str]) -> str:
    # systemd takes none of these in a program's own path, but does in an argument.
    if set(words[0]) & set("$\"'\\"):
        words = ["/usr/bin/env", *words]
    return " ".join(_word(word.replace("$", "$$")) for word in words)


def _word(text: str) -> str:
    if not text.isprintable():
        raise ConfigError(f"A unit cannot hold the odd characters in {text!a}. Rename it.")
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%")
    return f'"{escaped}"' if set(text) & set(" \"'\\;") else escaped
