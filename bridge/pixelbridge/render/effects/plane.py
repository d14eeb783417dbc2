"""Ways to put light on a grid. Places are in cells from the middle, as `Scene.cells` has them."""

import math
from typing import TypeAlias

import numpy as np

from pixelbridge.frames import Frame
from pixelbridge.render.effects.scene import Scene, Values
from pixelbridge.render.effects.shapes import shade, unit

Amount: TypeAlias = Values | float
"""One number for all, or one for each."""


def _filled(scene: Scene, values: Amount) -> Values:
    """One for each cell, in a single row, along which numpy is quickest."""
    if isinstance(values, np.ndarray) and values.shape == (scene.height, scene.width):
        return values.ravel()
    grid = np.empty((scene.height, scene.width), np.float32)
    grid[:] = values
    return grid.ravel()


def _shaded(scene: Scene, colors: Frame, level: Values) -> Frame:
    return shade(colors, _filled(scene, level)).reshape(scene.height, -1, 3)


def paint(scene: Scene, position: Amount, level: Values) -> Frame:
    """The grid in the colours at `position` along the palette, each dimmed by its level."""
    return _shaded(scene, scene.palette.along(_filled(scene, position)), level)


def paint_around(scene: Scene, turns: Amount, level: Values) -> Frame:
    """As `paint`, with the palette as a ring."""
    return _shaded(scene, scene.palette.around(_filled(scene, turns)), level)


def distance(x: Amount, y: Amount) -> Values:
    """Several times faster than `np.hypot`."""
    result: Values = np.sqrt(x * x + y * y)
    return result


def turned(x: Values, y: Values, angle: float) -> tuple[Values, Values]:
    cosine, sine = math.cos(angle), math.sin(angle)
    return x * cosine - y * sine, x * sine + y * cosine


def anywhere(scene: Scene, across: Values, up: Values) -> tuple[Values, Values]:
    """From places between 0 and 1 to cells."""
    return (across - 0.5) * (scene.width - 1), (up - 0.5) * (scene.height - 1)


def each(values: Values) -> Values:
    """One value for each of some `Stamps`, shaped to go with their cells."""
    return values.reshape(-1, 1, 1)


def _window(centres: Values, reach: float, cells: int) -> tuple[Values, Values]:
    """Along one axis, the cells near each centre, and how far each is from it."""
    count = min(math.ceil(2 * reach), cells)
    centres = centres.reshape(-1, 1) + (cells - 1) / 2
    near = np.ceil(centres - reach).clip(0, cells - count) + np.arange(count, dtype=np.float32)
    return near, near - centres


class Stamps:
    """The cells within `reach` of each of some centres, so that a small thing costs little."""

    def __init__(self, scene: Scene, x: Values, y: Values, reach: tuple[float, float]) -> None:
        columns, right = _window(x, reach[0], scene.width)
        rows, down = _window(-y, reach[1], scene.height)
        self.x: Values = right[:, None, :]
        self.y: Values = -down[:, :, None]
        self._scene = scene
        starts = rows.astype(np.intp) * scene.width
        self._bins = (starts[:, :, None] + columns.astype(np.intp)[:, None, :]).ravel()

    def total(self, levels: Values) -> Values:
        """Add up the stamps, into one level for each cell of the grid."""
        sums = np.bincount(self._bins, levels.ravel(), self._scene.length)
        return sums.astype(np.float32).reshape(self._scene.height, -1)

    def paint(self, colors: Frame, levels: Values) -> Frame:
        """Add up the stamps, each in its own colour."""
        channels = colors.reshape(-1, 3).T
        return np.stack([self.total(levels * each(channel)) for channel in channels], axis=2)


class Strokes(Stamps):
    """Straight lines with soft edges, each to a head at `x`, `y` from a tail `run` behind it."""

    def __init__(
        self, scene: Scene, x: Values, y: Values, run: tuple[Values, Values], radius: float
    ) -> None:
        wide, high = (float(np.abs(part).max()) / 2 + radius for part in run)
        super().__init__(scene, x - run[0] / 2, y - run[1] / 2, (wide, high))
        right, up = each(run[0]), each(run[1])
        square = right * right + up * up + 1e-3
        self.along = unit(self.x * (right / square) + (self.y * (up / square) + 0.5))
        """From 0 at the tail to 1 at the head."""
        past = self.along - 0.5
        aside = np.square(self.x - past * right) + np.square(self.y - past * up)
        self.levels = unit(1 - aside / (radius * radius))


def spots(scene: Scene, x: Values, y: Values, radius: float, colors: Frame) -> Frame:
    """Soft spots of light, which glide between cells."""
    stamps = Stamps(scene, x, y, (radius, radius))
    levels = unit(1 - np.square(stamps.x / radius) - np.square(stamps.y / radius))
    return stamps.paint(colors, levels)
