"""Shares a colour between the white die and the other three."""

import numpy as np

from pixelbridge.frames import Frame
from pixelbridge.lights.color import _KELVIN_GAMMA, kelvin_to_rgb


class WhiteDie:
    """At full duty it is taken to be as bright as the same white mixed from the others."""

    def __init__(self, kelvin: int, gamma: float = _KELVIN_GAMMA) -> None:
        color = np.array(kelvin_to_rgb(kelvin), np.float32) / np.float32(255)
        self._color = np.maximum(color ** np.float32(gamma), np.float32(1e-6))

    def split(self, light: Frame) -> Frame:
        """Four dies that give the same colour, with as much as possible from the white one."""
        dies = np.empty((len(light), 4), np.float32)
        red, green, blue = (light[:, at] / share for at, share in enumerate(self._color))
        white = np.minimum(np.minimum(red, green), blue, out=dies[:, 3])
        for at, share in enumerate(self._color):
            np.maximum(light[:, at] - white * share, 0, out=dies[:, at])
        return dies

    def merge(self, dies: Frame) -> Frame:
        """The colour of four dies together, dimmed where three could not show it."""
        light = dies[:, :3] + dies[:, 3:] * self._color
        merged: Frame = light / np.maximum(light.max(axis=1, keepdims=True), 1)
        return merged
