"""A light's wiring and what is odd in it, as YAML comments."""

import textwrap
from collections.abc import Iterator
from itertools import dropwhile

from pixelbridge.cli.check_grids import Grid
from pixelbridge.cli.check_lines import cables_of, draw_line
from pixelbridge.config.model import StripConfig
from pixelbridge.host.transfers import exceeded_ceiling
from pixelbridge.layout import layout_warnings
from pixelbridge.wording import printable

_ROOM = 77
_WRAPPER = textwrap.TextWrapper(
    _ROOM, subsequent_indent="   ", break_long_words=False, break_on_hyphens=False
)


def wiring_comments(strip: StripConfig) -> Iterator[str]:
    for line in dropwhile(lambda line: not line, _lines(strip)):
        for part in _WRAPPER.wrap(line) or [""]:
            yield f"# {part}".rstrip()


def _lines(strip: StripConfig) -> Iterator[str]:
    is_arranged = strip.outputs or strip.matrix or strip.map or strip.mirror
    if is_arranged or strip.skip or strip.reverse or strip.offset:
        yield from _drawing(strip)
    for warning in (*layout_warnings(strip), *_overlong_wires(strip), *_wrong_volts(strip)):
        yield from ("", f"Warning: {printable(warning)}")


def _drawing(strip: StripConfig) -> Iterator[str]:
    cables = cables_of(strip)
    if strip.is_grid:
        across, down = strip.matrix.panels if strip.matrix and not strip.map else (1, 1)
        panels = f" in {across} by {down} panels" if across * down > 1 else ""
        if min(across, down) > 1 and strip.matrix and strip.matrix.panels_serpentine:
            panels += " chained in a snake"
        yield f"The wiring of {strip.id}: {strip.width} by {strip.height}{panels}, from the front."
        yield from Grid(strip, cables, _ROOM).lines()
    else:
        yield f"The wiring of {strip.id}: a line of {strip.pixels}."
        yield from draw_line(cables, _ROOM)


def _overlong_wires(strip: StripConfig) -> Iterator[str]:
    for wire in strip.wire_configs:
        if most := exceeded_ceiling(wire):
            yield (
                f"Strip {wire.id} has {wire.length} LEDs on an output that carries at most "
                f"{most}, so it will stay dark. Divide it between several outputs."
            )


def _wrong_volts(strip: StripConfig) -> Iterator[str]:
    chip = strip.chip
    given = f"Strip {strip.id} has volts: {chip.volts:g}, and the {chip.part}"
    if chip.most_volts and chip.volts > chip.most_volts:
        yield (
            f"{given} takes at most {chip.most_volts:g} V. More can destroy it. Use a 5 V supply, "
            "unless the strip has a regulator of its own."
        )
    elif chip.least_volts and chip.volts < chip.least_volts:
        yield f"{given} needs at least {chip.least_volts:g} V. Use a 5 V supply."
