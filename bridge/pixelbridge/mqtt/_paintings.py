"""Reads `pixels`, each of which may set a white die."""

import re
from itertools import chain

import numpy as np

from pixelbridge.config.arrangement import MAX_CELLS
from pixelbridge.errors import CommandError
from pixelbridge.frames import Rgb
from pixelbridge.lights._paintings import packed
from pixelbridge.mqtt.colors import read_dies
from pixelbridge.mqtt.values import quote, read_channels, read_pixels, refusal

_HEX_WITH_WHITE = re.compile(r"\s*(?:#|0x)?([0-9a-f]{8})\s*", re.IGNORECASE)


def read_painting(name: str, value: object) -> tuple[bytes, bytes | None]:
    """The pixels, and their white dies."""
    if not isinstance(value, list) or len(value) > MAX_CELLS or _are_lists_of(3, value):
        return read_pixels(name, value), None
    if _are_lists_of(4, value) and set(map(type, chain.from_iterable(value))) == {float}:
        # As for three numbers, the usual painting is checked without a Python loop.
        numbers = np.array(value)
        if numbers.min() > -0.5 and numbers.max() < 255.5:
            dies = (numbers + 0.5).astype(np.uint8)
            return dies[:, :3].tobytes(), np.insert(dies[:, 3:], 0, 1, axis=1).tobytes()
    pixels = [_read_pixel(f"{name}[{index}]", pixel) for index, pixel in enumerate(value)]
    return b"".join(bytes(color) for color, _ in pixels), packed([white for _, white in pixels])


def _are_lists_of(count: int, pixels: list[list[object]]) -> bool:
    return set(map(type, pixels)) == {list} and set(map(len, pixels)) == {count}


def _read_pixel(name: str, value: object) -> tuple[Rgb, int | None]:
    if isinstance(value, str) and (match := _HEX_WITH_WHITE.fullmatch(value)):
        if value.strip().isdecimal() and int(value):
            raise CommandError(f"{name} {quote(value)} may be a number. If it is hex, add a #.")
        red, green, blue, white = bytes.fromhex(match[1])
        return (red, green, blue), white
    if not isinstance(value, list) or len(value) == 4:
        return read_dies(name, value)
    if len(value) != 3:
        raise refusal(name, "[red, green, blue] or [red, green, blue, white]", value)
    return read_channels(name, value), None
