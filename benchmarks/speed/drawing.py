"""Whole frames: effect, dimming, current limiter, encoding and write."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.speed.figures import PIXELS, PLAIN, Figure, microseconds
from benchmarks.speed.stand_in import run_on
from benchmarks.speed.writers import Rpi5Writer, rainbow_frames
from pixelbridge.chips import BRIGHTEK_CHIPS, Chip
from pixelbridge.config.arrangement import MatrixConfig
from pixelbridge.config.model import SegmentConfig, SpiConfig, StripConfig
from pixelbridge.frames import WireBytes
from pixelbridge.lights.command import Command
from pixelbridge.outputs.spi import SpiOutput
from pixelbridge.render.effects import EFFECTS
from pixelbridge.render.palettes import palette_catalogue
from pixelbridge.render.timing import Instant
from pixelbridge.runtime.strip import Strip
from tests.support.spi_shim import SPI0, SpiShim

_FRAMES = 200
_RUN_FRAMES = 40
_SCALING_FRAMES = 60
# Long enough for most steps of slow effects to change the picture.
_STEP_SECONDS = 0.1
_BUDGET_OF_WHITE = 0.1
_LONGEST_ONE_WIRE_BITS = 128_000
_SEGMENTS = 64
_SIDE = 64
_ROUNDS = 10
_REDRAWN_FOR_GRIDS = ("fire", "rain", "plasma", "fireworks", "ripple")
_LINE_EFFECTS = [name for name, effect in EFFECTS.items() if not effect.needs_grid]


class _CountingOutput(SpiOutput):
    writes = 0

    def write(self, data: WireBytes) -> None:
        self.writes += 1
        super().write(data)


class _Stage:
    """A real strip, whose frames are drawn on demand instead of by its thread."""

    def __init__(self, chip: Chip, length: int, **settings: Any) -> None:
        die_ma = chip.gain.milliamps[chip.gain.ceiling] if chip.gain else chip.die_ma
        budget_ma = length * (chip.idle_ma + 3 * die_ma * _BUDGET_OF_WHITE)
        config = StripConfig.with_defaults(
            "strip",
            chip,
            length,
            SpiConfig(),
            max_current_ma=budget_ma,
            default_transition=0,
            **settings,
        )
        self._now = Instant(steady=0.0, wall=1.8e9)
        self._output = _CountingOutput(config.wire_configs[0], SPI0)
        self._strip = Strip(
            config, self._output, palettes=palette_catalogue(), clock=lambda: self._now
        )
        self._strip.open()

    def frame_seconds(self, effect: str, frames: int, light: str = "strip") -> float:
        """The median of the steps that wrote. A picture that has not changed costs less."""
        self._strip.apply("strip", Command(state="ON", brightness=200, effect="off"))
        self._strip.apply(light, Command(effect=effect))
        seconds = []
        for _ in range(frames):
            self._now = Instant(self._now.steady + _STEP_SECONDS, self._now.wall + _STEP_SECONDS)
            writes, started = self._output.writes, time.process_time()
            self._strip.step()
            elapsed = time.process_time() - started
            if self._output.writes > writes:
                seconds.append(elapsed)
        if fault := self._strip.status().fault:
            raise SystemExit(fault)
        return median(seconds)


def whole_frames(folder: Path) -> Iterator[Figure]:
    shim = SpiShim(folder, record=False)
    for chip in BRIGHTEK_CHIPS:
        peer, effects = run_on(shim, _time_effects, chip)
        typical, slowest = median(effects.values()), max(effects, key=effects.__getitem__)
        yield Figure.at_most(
            f"Whole frame, median effect: {chip.part}",
            typical / peer,
            8 if chip.is_clocked else 3,
            "x",
            microseconds(typical),
        )
        note = f"{microseconds(effects[slowest])}, {slowest}"
        yield Figure.at_most(
            f"Whole frame, slowest effect: {chip.part}", effects[slowest] / peer, 25, "x", note
        )


def scaling(folder: Path) -> Iterator[Figure]:
    shim = SpiShim(folder, record=False)
    for chip in BRIGHTEK_CHIPS:
        # One SPI write must hold a whole one-wire frame.
        length = PIXELS
        while not chip.is_clocked and 10 * length * 3 * chip.bits > _LONGEST_ONE_WIRE_BITS:
            length //= 2
        ratios = run_on(shim, _time_tenfold, chip, length)
        worst = max(ratios, key=ratios.__getitem__)
        measure = f"{length} to {10 * length} pixels: {chip.part}"
        yield Figure.at_most(measure, ratios[worst], 10, "x", worst)


def segments(folder: Path) -> Iterator[Figure]:
    plain, all_moving, one_moving = run_on(SpiShim(folder, record=False), _time_segments)
    for measure, seconds, goal in (
        (f"fire in {_SEGMENTS} segments, beside one", all_moving, 2),
        ("One of those moving, beside one", one_moving, 1.2),
    ):
        yield Figure.at_most(measure, seconds / plain, goal, "x", microseconds(seconds))


def grid_frames(folder: Path) -> Iterator[Figure]:
    peer, effects = run_on(SpiShim(folder, record=False), _time_grid_effects)
    typical, slowest = median(effects.values()), max(effects, key=effects.__getitem__)
    size = f"{_SIDE} by {_SIDE}"
    yield Figure.at_most(
        f"{size}, median grid effect", typical / peer, 20, "x", microseconds(typical)
    )
    note = f"{microseconds(effects[slowest])}, {slowest}"
    yield Figure.at_most(f"{size}, slowest grid effect", effects[slowest] / peer, 50, "x", note)


def _time_segments() -> list[float]:
    each = PIXELS // _SEGMENTS
    parts = tuple(SegmentConfig(f"s{at}", "", at * each, each) for at in range(_SEGMENTS))
    plain, divided = _Stage(PLAIN, PIXELS), _Stage(PLAIN, PIXELS, segments=parts)
    cases = (plain, "strip"), (divided, "strip"), (divided, "s30")
    rounds = [
        [stage.frame_seconds("fire", _FRAMES, light) for stage, light in cases]
        for _ in range(_ROUNDS)
    ]
    return [median(seconds) for seconds in zip(*rounds, strict=True)]


def _time_grid_effects() -> tuple[float, dict[str, float]]:
    stage = _Stage(PLAIN, _SIDE * _SIDE, matrix=MatrixConfig(_SIDE, _SIDE, serpentine=True))
    return _beside_the_peer(
        stage, [name for name in EFFECTS if EFFECTS[name].needs_grid or name in _REDRAWN_FOR_GRIDS]
    )


def _time_effects(chip: Chip) -> tuple[float, dict[str, float]]:
    return _beside_the_peer(_Stage(chip, PIXELS), _LINE_EFFECTS)


def _beside_the_peer(stage: _Stage, names: list[str]) -> tuple[float, dict[str, float]]:
    """The peer's seconds, and each effect's at the pace that the machine had for those.

    A shared machine changes its pace from second to second, so each short run of an effect is set
    against the peer's run that follows it.
    """
    peer, frames = Rpi5Writer(), rainbow_frames()
    peer_seconds = []
    ratios: dict[str, list[float]] = {effect: [] for effect in names}
    for _ in range(_FRAMES // _RUN_FRAMES):
        for effect in names:
            seconds = stage.frame_seconds(effect, _RUN_FRAMES)
            peer_seconds.append(median(peer.time(frames)))
            ratios[effect].append(seconds / peer_seconds[-1])
    typical = median(peer_seconds)
    return typical, {effect: median(each) * typical for effect, each in ratios.items()}


def _time_tenfold(chip: Chip, length: int) -> dict[str, float]:
    short, long = _Stage(chip, length), _Stage(chip, 10 * length)
    return {
        effect: long.frame_seconds(effect, _SCALING_FRAMES)
        / short.frame_seconds(effect, _SCALING_FRAMES)
        for effect in _LINE_EFFECTS
    }
