"""Asks rpi_ws281x whether it knows this board. Its list has gaps, and more of them on 64 bits."""

import ctypes
from types import ModuleType


def knows_board(library: ModuleType) -> bool:
    """It only reads the board's revision, and needs no root."""
    detect = ctypes.CDLL(library.__file__).rpi_hw_detect
    detect.restype = ctypes.c_void_p
    return bool(detect())
