"""The ways of wiring. Each gives, for every LED in turn, the cell that it shows."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pixelbridge.config.arrangement import MapFile, MatrixConfig
from pixelbridge.config.model import OutputPart, StripConfig

Table: TypeAlias = NDArray[np.intp]
DARK = -1


def cells_of(strip: StripConfig) -> Table:
    """For the LEDs of all outputs in turn, the skipped ones too."""
    if strip.map:
        cells = _mapped(strip.map, strip.pixels, strip.length)
    elif strip.matrix:
        cells = _matrix(strip.matrix)
    else:
        cells = np.arange(strip.length)
        cells = np.minimum(cells, cells[::-1]) if strip.mirror else cells
    cells = _turned(cells, strip.reverse, strip.offset)
    return _dealt(cells, strip.outputs or (OutputPart(strip.output, strip.length, strip.skip),))


def named_leds(led_map: MapFile, cells: int) -> Table:
    """The LED that each cell names. As in WLED, a short map goes on as the identity."""
    leds = np.arange(cells)
    leds[: len(led_map.leds)] = led_map.leds[:cells]
    return leds


def _mapped(led_map: MapFile, cells: int, length: int) -> Table:
    leds = named_leds(led_map, cells)
    shown = np.flatnonzero((leds >= 0) & (leds < length))
    table = np.full(length, DARK, np.intp)
    # Of two cells that name one LED, the later wins.
    np.maximum.at(table, leds[shown], shown)
    return table


def _matrix(matrix: MatrixConfig) -> Table:
    across, down = matrix.panels
    grid = np.arange(matrix.width * matrix.height)
    panels = grid.reshape(down, matrix.height // down, across, -1).swapaxes(1, 2)
    if matrix.start.startswith("bottom"):
        panels = panels[..., ::-1, :]
    if matrix.start.endswith("right"):
        panels = panels[..., ::-1]
    runs = (panels.swapaxes(2, 3) if matrix.direction == "columns" else panels).copy()
    if matrix.serpentine:
        runs[..., 1::2, :] = runs[..., 1::2, ::-1].copy()
    if matrix.panels_serpentine:
        runs[1::2] = runs[1::2, ::-1].copy()
    cells = runs.ravel()
    if matrix.gaps is None:
        return cells
    gaps = np.array(matrix.gaps.cells)[cells]
    table: Table = np.where(gaps > 0, cells, DARK)[gaps >= 0]
    return table


def _turned(cells: Table, reverse: bool, offset: int) -> Table:
    """The first cell goes to LED `offset`, or with none to the end that it starts from."""
    if not reverse:
        return np.roll(cells, offset)
    return np.roll(cells[::-1], offset + 1 if offset else 0)


def _dealt(cells: Table, parts: tuple[OutputPart, ...]) -> Table:
    shares = np.split(cells, np.cumsum([part.length for part in parts[:-1]], dtype=np.intp))
    return np.concatenate(
        [
            run
            for part, share in zip(parts, shares, strict=True)
            for run in (np.full(part.skip, DARK, np.intp), share[:: -1 if part.reverse else 1])
        ]
    )
