"""The array types that pass between the stages."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Frame: TypeAlias = NDArray[np.float32]
"""Shape (pixels, 3): red, green and blue from 0 to 1. A white die adds a fourth column."""

WireBytes: TypeAlias = NDArray[np.uint8]
"""The bytes of one write: flat and contiguous."""

Rgb: TypeAlias = tuple[int, int, int]


def brightest_channel(frame: Frame) -> NDArray[np.float32]:
    # Several times faster than a maximum along so short an axis.
    brightest: NDArray[np.float32] = np.maximum(frame[:, 0], frame[:, 1])
    for channel in frame.T[2:]:
        np.maximum(brightest, channel, out=brightest)
    return brightest


def repeated(color: Frame, count: int) -> Frame:
    """A new frame in one colour. Several times faster than `repeat`."""
    return np.frombuffer(bytearray(color) * count, np.float32).reshape(count, 3)
