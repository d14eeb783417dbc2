"""Palettes: runs of evenly spaced colours, blended in Oklab."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pixelbridge.frames import Frame, Rgb, repeated
from pixelbridge.render.oklab import from_oklab, to_oklab

# With eight colours that is 2048 steps from each to the next, where 8 bits have 255 at best.
_TABLE_SIZE = 16384
# Each new colour makes one of these, so it is kept small.
_SHADES_TABLE_SIZE = 1536

# Arrays, since numpy is slow to convert a plain number.
_HALF = np.array(0.5, np.float32)

_BUILT_IN = {
    "aurora": "00b46e 14ff50 00e6b4 1e78ff 9628ff ff32a0",
    "autumn": "8c1400 dc3200 ff7800 ffb914 8c8c0a",
    "berry": "4600a0 a000c8 ff0078 dc0028",
    "candy": "ff288c ffc8e6 28dcff b478ff",
    "citrus": "ff5a00 ffaa00 fff028 78e600",
    "coral": "ff463c ff9664 ffdcaa 14d2be 0082aa",
    "dawn": "6e0400 c81e00 ff5a0a ff9632 ffc882 fff0d7",
    "desert": "a03214 e66e28 ffb45a ffe1a0 46aaa0",
    "festive": "ff0000 ffaa14 00c828 1446ff ff28b4",
    "fire": "8c0000 e61e00 ff6400 ffaa0a ffe68c",
    "flame": "d23c00 ff6e0a ff9628 ffb450",
    "forest": "005014 0a9628 64c814 c8e63c",
    "halloween": "ff5a00 ff8c00 7800dc 46e600",
    "holly": "ff0000 c80a0a ffdca0 00a01e 00dc32",
    "ice": "1446dc 3c96ff 96dcff f0faff",
    "lava": "640014 c80000 ff3c00 ff9600",
    "lavender": "5028c8 8c5aff c896ff ffc8f0",
    "meadow": "28b414 a0e614 ffe63c fff5c8",
    "neon": "ff0096 8c00ff 0050ff 00ffe6",
    "ocean": "001478 0046c8 008cdc 00d2c8 b4fff0",
    "pastel": "ff9696 ffd28c b4ff96 8ce6ff be9bff",
    "rainbow": "ff0000 ff8200 ffe600 00ff00 00ffdc 0064ff 5000ff ff00b4",
    "sakura": "dc2864 ff6e9b ffb4c8 fff0f0",
    "sunset": "28148c 8c1496 f02864 ff6e1e ffc83c",
}


@dataclass(frozen=True)
class Palette:
    colors: tuple[Rgb, ...]
    table_size: int = _TABLE_SIZE

    def along(self, position: NDArray[np.floating[Any]]) -> Frame:
        """The colours at positions from 0, the first colour, to 1, the last."""
        if len(self.colors) == 1:
            return self._plain(position)
        steps = (position * self._last_of_run + _HALF).astype(np.intp)
        colors: Frame = self._run.take(steps, axis=0, mode="clip")
        return colors

    def around(self, turns: NDArray[np.floating[Any]]) -> Frame:
        """The colours on a ring that leads from the last back to the first, once in each turn."""
        if len(self.colors) == 1:
            return self._plain(turns)
        steps = ((turns - np.floor(turns)) * self._last_of_ring).astype(np.intp)
        # Not "wrap", which never finishes with the number that NaN becomes.
        colors: Frame = self._ring.take(steps, axis=0, mode="clip")
        return colors

    def _plain(self, places: NDArray[np.floating[Any]]) -> Frame:
        places = np.asarray(places)
        return repeated(self._ring, places.size).reshape(*places.shape, 3)

    @cached_property
    def _last_of_run(self) -> NDArray[np.float32]:
        return np.array(len(self._run) - 1, np.float32)

    @cached_property
    def _last_of_ring(self) -> NDArray[np.float32]:
        return np.array(len(self._ring) - 1, np.float32)

    @cached_property
    def _run(self) -> Frame:
        """The ring as far as the last colour."""
        return self._ring[: len(self._ring) - (len(self._ring) - 1) // len(self.colors)]

    @cached_property
    def _ring(self) -> Frame:
        """It ends as it starts. Built at first use, so that an unused palette costs nothing."""
        srgb: NDArray[np.float64] = np.array(self.colors) / 255
        if len(srgb) == 1:
            return srgb.astype(np.float32)
        stops = to_oklab(srgb)[:, None]
        share = np.linspace(0, 1, max(self.table_size // len(stops), 1), endpoint=False)[:, None]
        blends = stops + (np.roll(stops, -1, axis=0) - stops) * share
        ring = from_oklab(blends.reshape(-1, 3)).astype(np.float32)
        ring[:: len(share)] = srgb  # Rounding must not light a channel that was given as 0.
        return np.concatenate([ring, ring[:1]])


@lru_cache(maxsize=2)
def shades_of(color: Rgb) -> Palette:
    """From dim to full, so that a pattern which is drawn in hues still shows."""
    dim, half = (tuple(round(channel * share) for channel in color) for share in (0.35, 0.7))
    return Palette(
        ((dim[0], dim[1], dim[2]), (half[0], half[1], half[2]), color), _SHADES_TABLE_SIZE
    )


def _from_hex(text: str) -> Palette:
    return Palette(tuple((r, g, b) for r, g, b in map(bytes.fromhex, text.split())))


PALETTES: Mapping[str, Palette] = {name: _from_hex(text) for name, text in _BUILT_IN.items()}


def palette_catalogue(
    custom: Mapping[str, tuple[Rgb, ...]] = MappingProxyType({}),
) -> Mapping[str, Palette]:
    """The built-in palettes, then the user's own, which may take over a built-in name."""
    return {**PALETTES, **{name: Palette(colors) for name, colors in custom.items()}}
