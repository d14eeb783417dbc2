"""One strip's settings once they are checked, with every default filled in."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

from pixelbridge.chips import Chip, Codec, Gain
from pixelbridge.config.arrangement import MapFile, MatrixConfig
from pixelbridge.config.output_kinds import OutputConfig as OutputConfig
from pixelbridge.config.output_kinds import SimulatedConfig as SimulatedConfig
from pixelbridge.config.output_kinds import SpiConfig as SpiConfig
from pixelbridge.config.output_kinds import Ws281xConfig as Ws281xConfig
from pixelbridge.config.wire_model import WireConfig
from pixelbridge.frames import Rgb

MAX_PIXELS = 16_384
MAX_SEGMENTS = 64
MAX_TRANSITION_SECONDS = 6553
DEFAULT_AUTO_SLEEP_SECONDS = 10.0
DMX_SLOTS = 512
DEFAULT_WHITE_KELVIN = 4000


def default_name(id: str) -> str:
    return id.replace("_", " ").replace("-", " ").capitalize()


@dataclass(frozen=True, slots=True)
class OutputPart:
    """One of a light's several outputs, with its share of the LEDs."""

    output: OutputConfig
    length: int
    skip: int = 0
    reverse: bool = False
    color_order: str | None = None
    """Where it differs from the light's."""
    max_current_ma: float | None = None
    """For this output alone. The light's budget holds beside it."""


@dataclass(frozen=True, slots=True)
class DdpConfig:
    protocol: ClassVar[str] = "ddp"
    start_pixel: int = 0
    """The pixel of the sender's frame at which this strip begins."""
    gamma: bool = False


@dataclass(frozen=True, slots=True)
class E131Config:
    protocol: ClassVar[str] = "e131"
    universe: int = 1
    start_address: int = 1
    universe_size: int | None = None
    """The channels that the sender fills in each universe, if the user has said."""
    gamma: bool = False
    channels: int = 3
    """To a pixel: red, green, blue, and white if there are four."""

    def pixels_by_universe(self, length: int) -> dict[int, int]:
        """No pixel is split between universes, and only the first has a start address."""
        counts = {}
        universe, room = self.universe, (DMX_SLOTS + 1 - self.start_address) // 3
        while length > 0:
            counts[universe] = min(room, length)
            universe, length, room = universe + 1, length - room, DMX_SLOTS // 3
        return counts


@dataclass(frozen=True, slots=True)
class SegmentConfig:
    id: str
    name: str
    start: int
    length: int
    reverse: bool = False
    height: int = 1
    """On a matrix it is a rectangle of `length` cells, and `start` is the one at its top left."""


@dataclass(frozen=True, slots=True, kw_only=True)
class StripConfig:
    """A light: its picture, its behaviour, and what its outputs together allow."""

    id: str
    name: str
    chip: Chip
    length: int
    """The LEDs that can be lit, on all outputs."""
    output: OutputConfig
    """The first, if there are several."""
    color_order: str
    dimming: Literal["pwm", "hybrid"]
    current_gain: Rgb | None
    auto_sleep: float | None
    gamma: float = 2.2
    white_balance: tuple[float, float, float] = (1.0, 1.0, 1.0)
    """Each channel's share of its full light."""
    dither: bool = False
    allow_high_gain: bool = False
    max_current_ma: float | None = None
    max_fps: float = 60.0
    refresh_interval: float | None = None
    default_transition: float = 0.3
    restore: Literal["last", "off", "on"] = "last"
    on_stop: Literal["keep", "off"] = "keep"
    check_bus: bool = True
    realtime: DdpConfig | E131Config | None = None
    segments: tuple[SegmentConfig, ...] = ()
    span_segments: bool = False
    skip: int = 0
    reverse: bool = False
    offset: int = 0
    mirror: bool = False
    outputs: tuple[OutputPart, ...] = ()
    matrix: MatrixConfig | None = None
    map: MapFile | None = None
    font: Path | None = None
    supply: str | None = None
    die_ma: float | None = None
    white_ma: float | None = None
    volts: float | None = None
    """Where these three are given, `chip` has them too."""
    white_kelvin: int | None = None

    @classmethod
    def with_defaults(
        cls, id: str, chip: Chip, length: int, output: OutputConfig, **settings: Any
    ) -> Self:
        """Fills in the defaults that depend on the chip and the output."""
        plain = _is_plain(output, settings.get("outputs", ()))
        if settings.get("die_ma"):
            chip = chip.with_die_ma(settings["die_ma"])
        if differing := {key: settings[key] for key in ("white_ma", "volts") if settings.get(key)}:
            chip = replace(chip, **differing)
        led_map = settings.get("map")
        defaults: dict[str, Any] = {
            "name": default_name(id),
            "color_order": chip.color_order,
            "span_segments": bool(settings.get("matrix") or (led_map and led_map.size)),
            "white_kelvin": DEFAULT_WHITE_KELVIN if chip.channels == 4 else None,
            "dimming": "hybrid" if chip.is_clocked and chip.gain else "pwm",
            "current_gain": (chip.gain.ceiling,) * 3 if chip.gain and not plain else None,
            "auto_sleep": DEFAULT_AUTO_SLEEP_SECONDS if chip.can_sleep and not plain else None,
        }
        return cls(id=id, chip=chip, length=length, output=output, **defaults | settings)

    @property
    def gain(self) -> Gain | None:
        """The chip's gain, if every output can carry it."""
        return None if _is_plain(self.output, self.outputs) else self.chip.gain

    @property
    def has_segment_gain(self) -> bool:
        return self.gain is not None and self.chip.has_pixel_gain

    @property
    def max_gain(self) -> int | None:
        if self.gain is None:
            return None
        return self.gain.highest if self.allow_high_gain else self.gain.ceiling

    @property
    def can_sleep(self) -> bool:
        return self.chip.can_sleep and not _is_plain(self.output, self.outputs)

    @property
    def idle_ma(self) -> float:
        """What the strip draws when it is dark and awake."""
        skipped = self.skip + sum(part.skip for part in self.outputs)
        return self.chip.idle_ma * (self.length + skipped)

    @property
    def size(self) -> tuple[int, int]:
        """The width and height of its picture."""
        if self.map and self.map.size:
            return self.map.size
        if self.matrix:
            return self.matrix.width, self.matrix.height
        return (self.length + 1) // 2 if self.mirror else self.length, 1

    @property
    def width(self) -> int:
        return self.size[0]

    @property
    def height(self) -> int:
        return self.size[1]

    @property
    def pixels(self) -> int:
        """The cells of its picture, which commands, streams and previews count."""
        return self.width * self.height

    @property
    def is_grid(self) -> bool:
        return bool(self.matrix or (self.map and self.map.size))

    @property
    def wire_configs(self) -> tuple[WireConfig, ...]:
        """Its outputs, in the order of its LEDs."""
        settings = {field.name: getattr(self, field.name) for field in fields(WireConfig)}
        parts = self.outputs or (OutputPart(self.output, self.length, self.skip),)
        wires = []
        for number, part in enumerate(parts, 1):
            id = f"{self.id} (output {number})" if len(parts) > 1 else self.id
            budgets = filter(None, (part.max_current_ma, self.max_current_ma))
            settings.update(
                id=id,
                output=part.output,
                length=part.skip + part.length,
                color_order=part.color_order or self.color_order,
                max_current_ma=min(budgets, default=None),
            )
            wires.append(WireConfig(**settings))
        return tuple(wires)

    @property
    def wires(self) -> tuple["StripConfig", ...]:
        """Each output as a plain light of its own. To drive an output, use `wire_configs`."""
        if not (self.outputs or self.skip or self.mirror or self.matrix or self.map):
            return (self,)
        plain = replace(self, outputs=(), skip=0, mirror=False, matrix=None, map=None, segments=())
        return tuple(
            replace(
                plain,
                id=wire.id,
                output=wire.output,
                length=wire.length,
                color_order=wire.color_order,
                max_current_ma=wire.max_current_ma,
            )
            for wire in self.wire_configs
        )

    @property
    def light_ids(self) -> tuple[str, ...]:
        return (self.id, *(segment.id for segment in self.segments))

    @property
    def _plain_kind(self) -> str:
        """The type of the output that costs the light its gain and sleep."""
        outputs = (wire.output for wire in self.wire_configs)
        return max(outputs, key=lambda output: output.sends_plain_pixels).type

    def new_codec(self) -> Codec:
        """For a light that is one of `wires`."""
        return self.output.new_codec(self.chip, self.length, self.color_order)


def _is_plain(output: OutputConfig, parts: Sequence[OutputPart]) -> bool:
    """A light has gain and sleep only if all its outputs do, or its parts would differ."""
    return output.sends_plain_pixels or any(part.output.sends_plain_pixels for part in parts)
