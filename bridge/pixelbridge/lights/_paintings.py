"""A painting's bytes.

`pixels` has red, green and blue for each pixel. `whites` has two bytes for each: 1 and the white
die where a pixel sets that directly, or else two zeros. It is None if no pixel does.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pixelbridge.lights.zones import Zone


def packed(whites: Sequence[int | None]) -> bytes | None:
    return _if_any(b"".join(bytes((white is not None, white or 0)) for white in whites))


def lights_white(whites: bytes) -> bool:
    return any(whites[1::2])


def dies_of(
    pixels: bytes, whites: bytes | None, length: int
) -> tuple[NDArray[np.uint8], NDArray[np.bool_]]:
    """Four values for each of `length` pixels, and whether the fourth was set."""
    marked = _rows(whites or b"", 2, length)
    return np.hstack((_rows(pixels, 3, length), marked[:, 1:])), marked[:, 0] > 0


def share_of(pixels: bytes, whites: bytes | None, zone: Zone) -> tuple[bytes, bytes | None]:
    """A segment's part of a whole strip's painting, counted from the segment's first pixel."""
    return _share(pixels, 3, zone), whites and _if_any(_share(whites, 2, zone))


def fitted(
    pixels: bytes, whites: bytes | None, length: int, channels: int
) -> tuple[bytes, bytes | None]:
    """For a light that may have become shorter, or have lost its white die."""
    pixels = pixels[: 3 * length]
    if whites is None or channels == 4:
        return pixels, whites and _if_any(whites[: 2 * length])
    dies = dies_of(pixels, whites, len(pixels) // 3)[0].astype(np.uint16)
    return np.minimum(dies[:, :3] + dies[:, 3:], 255).astype(np.uint8).tobytes(), None


def _share(data: bytes, size: int, zone: Zone) -> bytes:
    if zone.height == 1 and not zone.reverse:
        return data[size * zone.start : size * (zone.start + zone.length)]
    cells = zone.turned(zone.cells)
    return _rows(data, size, int(cells.max()) + 1)[cells].tobytes()


def _rows(data: bytes, size: int, count: int) -> NDArray[np.uint8]:
    return np.frombuffer(data.ljust(size * count, b"\0"), np.uint8, size * count).reshape(-1, size)


def _if_any(whites: bytes) -> bytes | None:
    return whites if whites.strip(b"\0") else None
