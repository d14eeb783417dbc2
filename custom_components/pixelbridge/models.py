"""What a bridge tells of itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .const import TEXT

type Rgb = tuple[int, int, int]


@dataclass(frozen=True, slots=True)
class GainRange:
    minimum: int
    maximum: int
    per_channel: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class LightInfo:
    """A strip or a segment, and all that it can do."""

    id: str
    name: str
    strip: str | None
    """The strip that a segment is part of. None for a strip."""
    start: int
    length: int
    reverse: bool
    maker: str
    part: str
    ic: str | None
    output: str
    gain: GainRange | None
    can_sleep: bool
    min_kelvin: int
    max_kelvin: int
    effects: tuple[str, ...]
    palettes: tuple[str, ...]
    max_current_ma: float | None
    realtime: str | None
    command_keys: tuple[str, ...] = ()
    """The keys that its bridge takes. Version 0.1.0 names none."""
    width: int | None = None
    height: int | None = None
    x: int = 0
    y: int = 0
    holes: str | None = None
    """Base64: a set bit for each cell with no LED, row by row."""
    segment_gain: GainRange | None = None
    has_white_die: bool = False
    shares_a_budget: bool = False
    transition_styles: tuple[str, ...] = ()
    supply: str | None = None
    white_kelvin: int | None = None
    gamma: float = 2.2

    @property
    def is_strip(self) -> bool:
        return self.strip is None

    @property
    def strip_id(self) -> str:
        return self.strip or self.id

    @property
    def own_gain(self) -> GainRange | None:
        return self.gain if self.is_strip else self.segment_gain

    @property
    def has_limiter(self) -> bool:
        return self.max_current_ma is not None or self.shares_a_budget

    @property
    def shows_text(self) -> bool:
        return TEXT in self.effects

    @property
    def takes_parts(self) -> bool:
        """Whether its bridge takes the commands for a strip's segments in one message."""
        return "segments" in self.command_keys

    @property
    def can_refuse_streams(self) -> bool:
        return self.is_strip and self.realtime is not None and "allow_realtime" in self.command_keys


@dataclass(frozen=True, slots=True, kw_only=True)
class SupplyInfo:
    id: str
    name: str
    max_current_ma: float | None
    relay: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class BridgeInfo:
    name: str
    version: str
    board: str | None
    lights: Mapping[str, LightInfo]
    supplies: Mapping[str, SupplyInfo] = field(default_factory=dict)
    instance: str | None = field(default=None, compare=False)
    """Tells this process from an earlier one, and from another with the same id."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Look:
    """What one run of pixels shows."""

    on: bool
    brightness: int
    color: Rgb
    kelvin: int | None
    effect: str
    palette: str
    speed: int
    intensity: int
    painted: bool
    spans: bool | None = None
    """Whether its effect is a piece of one picture along the whole strip."""
    white: int | None = None
    """The white die, where it was set directly."""
    gain: Rgb | None = None
    transition_style: str | None = None
    text: str | None = None
    """The last that it was sent, whether that shows or not."""


@dataclass(frozen=True, slots=True, kw_only=True)
class LightState(Look):
    asleep: bool | None
    streaming: bool
    uses_color: bool = True
    uses_speed: bool = True
    allow_realtime: bool | None = None
    receiving: bool = False
    parts: Mapping[str, Look] = field(default_factory=dict)
    """A strip's segments, while they differ. Its own id stands for the pixels outside them."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Telemetry:
    current_ma: float
    power_w: float
    fps: float
    limited: bool
    limit_percent: float
    fault: str | None
    fault_kind: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class SupplyTelemetry:
    current_ma: float
    power_w: float
    limited: bool
    relay: bool | None
    fault: str | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Reply:
    request_id: str
    error: str | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Preview:
    length: int
    rgb: str
    """Six hex digits for each sample."""
    current_ma: float
    width: int | None = None
    height: int | None = None
    limited: bool | None = None
    """None from a bridge that tells of its limiter only in telemetry."""
