"""Settings once they are checked, with every default filled in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Literal

from pixelbridge.config.strip_model import DEFAULT_AUTO_SLEEP_SECONDS as DEFAULT_AUTO_SLEEP_SECONDS
from pixelbridge.config.strip_model import DMX_SLOTS as DMX_SLOTS
from pixelbridge.config.strip_model import MAX_PIXELS as MAX_PIXELS
from pixelbridge.config.strip_model import MAX_SEGMENTS as MAX_SEGMENTS
from pixelbridge.config.strip_model import MAX_TRANSITION_SECONDS as MAX_TRANSITION_SECONDS
from pixelbridge.config.strip_model import DdpConfig as DdpConfig
from pixelbridge.config.strip_model import E131Config as E131Config
from pixelbridge.config.strip_model import OutputConfig as OutputConfig
from pixelbridge.config.strip_model import OutputPart as OutputPart
from pixelbridge.config.strip_model import SegmentConfig as SegmentConfig
from pixelbridge.config.strip_model import SimulatedConfig as SimulatedConfig
from pixelbridge.config.strip_model import SpiConfig as SpiConfig
from pixelbridge.config.strip_model import StripConfig as StripConfig
from pixelbridge.config.strip_model import Ws281xConfig as Ws281xConfig
from pixelbridge.config.strip_model import default_name as default_name
from pixelbridge.config.wire_model import WireConfig as WireConfig
from pixelbridge.frames import Rgb

PRIVATE_NETWORKS = tuple(
    ip_network(network)
    for network in (
        *("127.0.0.0/8", "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "169.254.0.0/16"),
        *("::1/128", "fc00::/7", "fe80::/10"),
    )
)


@dataclass(frozen=True, slots=True)
class RelayConfig:
    gpio: int
    active_low: bool = False
    on_delay: float = 0.3
    off_delay: float = 10.0


@dataclass(frozen=True, slots=True)
class SupplyConfig:
    id: str
    name: str
    max_current_ma: float | None = None
    relay: RelayConfig | None = None


@dataclass(frozen=True, slots=True)
class TlsConfig:
    ca_file: Path | None = None
    """None trusts the system's certificate authorities."""
    cert_file: Path | None = None
    key_file: Path | None = None
    server_name: str | None = None
    """The name to verify, in place of the host."""


@dataclass(frozen=True, slots=True)
class MqttConfig:
    host: str
    port: int = 1883
    username: str | None = None
    password: str | None = field(default=None, repr=False)
    tls: TlsConfig | None = None
    base_topic: str = "pixelbridge"
    client_id: str | None = None
    transport: Literal["tcp", "websockets"] = "tcp"
    websocket_path: str = "/mqtt"


@dataclass(frozen=True, slots=True)
class RealtimeConfig:
    bind: str = "0.0.0.0"
    allow: tuple[IPv4Network | IPv6Network, ...] = PRIVATE_NETWORKS
    ddp_port: int = 4048
    e131_port: int = 5568
    timeout: float = 2.5


@dataclass(frozen=True, slots=True)
class BridgeConfig:
    id: str
    name: str
    state_dir: Path
    effects_dir: Path | None = None


@dataclass(frozen=True, slots=True)
class Config:
    bridge: BridgeConfig
    mqtt: MqttConfig
    strips: tuple[StripConfig, ...]
    realtime: RealtimeConfig = RealtimeConfig()
    palettes: Mapping[str, tuple[Rgb, ...]] = field(default_factory=dict)
    """The user's own palettes, each a run of evenly spaced colours."""
    supplies: tuple[SupplyConfig, ...] = ()

    @property
    def wire_configs(self) -> tuple[WireConfig, ...]:
        return tuple(wire for strip in self.strips for wire in strip.wire_configs)

    @property
    def wires(self) -> tuple[StripConfig, ...]:
        """Each output as a plain light of its own. To drive an output, use `wire_configs`."""
        return tuple(wire for strip in self.strips for wire in strip.wires)
