"""Draws a line's wiring: each output's LEDs in turn, above the pixels that they show."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from pixelbridge.config.model import StripConfig
from pixelbridge.layout import Layout
from pixelbridge.layout.wirings import DARK, Table
from pixelbridge.wording import printable

_MOST_ROWS = 6


@dataclass(frozen=True, slots=True, eq=False)
class Cable:
    """One output. LEDs are counted through all outputs in turn, without the skipped ones."""

    name: str
    skip: int
    first: int
    cells: Table


def cables_of(strip: StripConfig) -> list[Cable]:
    layout, skips = Layout(strip), [part.skip for part in strip.outputs] or [strip.skip]
    shares = [layout.cells[span][skip:] for span, skip in zip(layout.spans, skips, strict=True)]
    firsts = accumulate(map(len, shares), initial=0)
    names = (printable(wire.output.place) for wire in strip.wire_configs)
    return list(map(Cable, names, skips, firsts, shares))


def draw_line(cables: Sequence[Cable], room: int) -> Iterator[str]:
    for cable in cables:
        yield from ("", f"From {cable.name}:")
        rows: list[list[tuple[str, str]]] = [[]]
        for box in _boxes(cable):
            if sum(len(pixels) + 1 for _, pixels in (*rows[-1], box)) > room - len("  pixel "):
                rows.append([])
            rows[-1].append(box)
        for row in rows[:_MOST_ROWS]:
            yield f"  LED    {' '.join(leds for leds, _ in row)}"
            yield f"  pixel -{'-'.join(pixels for _, pixels in row)}"
        if len(rows) > _MOST_ROWS:
            yield f"  and so on, up to LED {cable.first + len(cable.cells) - 1}."


def _boxes(cable: Cable) -> Iterator[tuple[str, str]]:
    if cable.skip:
        yield _box([""], [f"{cable.skip} skipped"])
    cells = cable.cells.tolist()
    for first, last in _runs(cells):
        ends = dict.fromkeys((first, last))
        pixels = ["dark"] if cells[first] == DARK else [str(cells[end]) for end in ends]
        yield _box([str(cable.first + end) for end in ends], pixels)


def _runs(cells: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The stretches that count up, count down or stay dark."""
    first, last_step = 0, None
    for led in range(1, len(cells)):
        before, cell = cells[led - 1], cells[led]
        step = cell - before
        follows = step == 0 if DARK in (before, cell) else abs(step) == 1
        if follows and last_step in (None, step):
            last_step = step
        else:
            yield first, led - 1
            first, last_step = led, None
    yield first, len(cells) - 1


def _box(leds: Sequence[str], pixels: Sequence[str]) -> tuple[str, str]:
    digits = max(map(len, (*leds, *pixels))) if len(leds) == len(pixels) else 0
    above, inside = (" .. ".join(end.rjust(digits) for end in ends) for ends in (leds, pixels))
    return f" {above} ", f"[{inside.center(len(above))}]"
