"""A strip on a virtual strip, with a clock that the test moves."""

import json
import math
from typing import NamedTuple

import numpy as np

from pixelbridge.chips import BRIGHTEK_CHIPS, find_chip
from pixelbridge.chips._transfers import transfers_of
from pixelbridge.config.model import SimulatedConfig, StripConfig
from pixelbridge.errors import OutputError
from pixelbridge.lights.command import Command
from pixelbridge.mqtt import payloads
from pixelbridge.mqtt.commands import parse_request
from pixelbridge.render.palettes import palette_catalogue
from pixelbridge.render.timing import Instant
from pixelbridge.runtime.strip import Strip
from pixelbridge.simulator import virtual_strip

# One of each kind. A white die has tests of its own.
PARTS = [*(chip.part for chip in BRIGHTEK_CHIPS), "WS2815", "APA102"]
DEEP, SLEEPER, CLOCKED, PLAIN = "N0M70S10IC", "N0M68S99IC", "N0M68S72IC", "N0M68S40IC"
RED, GREEN, BLUE, WHITE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)
EXACT = {"gamma": 1, "dimming": "pwm"}
TO_STOP = []
"""The strips of the current test. Each has a thread for every output until it is stopped."""


class Latched(NamedTuple):
    kind: str
    die_ma: np.ndarray
    current_ma: float


class Rig:
    """It is the strip's output too, and fails the test at the first violation."""

    def __init__(self, part, length=4, *, state=None, wall=1.8e9, bus=None, **settings):
        self._bus = bus or {}
        settings.setdefault("default_transition", 0)
        config = StripConfig.with_defaults(
            "shelf", find_chip(part), length, SimulatedConfig(), **settings
        )
        self.latches = []
        self.wire = virtual_strip(part, length, on_latch=self._record)
        self.steady, self.wall = 1000.0, wall
        self.broken = False
        self.changes = 0
        self._clock_hz = config.new_codec().link.clock_hz
        self.strip = Strip(
            config,
            self,
            palettes=palette_catalogue(),
            state=state,
            on_change=self._count_change,
            clock=lambda: Instant(self.steady, self.wall),
        )
        TO_STOP.append(self.strip)
        self.step()

    def open(self):
        if self.broken:
            raise OutputError("The bus is gone.")

    def write(self, data):
        self.open()
        for part, clock_hz in transfers_of(data, self._clock_hz):
            self.wire.feed(part, clock_hz, **self._bus)

    def close(self):
        pass

    def step(self):
        self.due = self.steady + self.strip.step()
        assert self.wire.violations == []
        assert self.broken or self.strip.status().fault in (None, "The bus is gone.")

    def send(self, light="shelf", **command):
        self.strip.apply(light, Command(**command))
        self.step()

    def tell(self, document, light="shelf"):
        """Sends a command as it would come over MQTT."""
        self.strip.apply(light, parse_request(json.dumps(document).encode()).command)
        self.step()

    def state(self, light="shelf"):
        """The light's state as it would go over MQTT."""
        return json.loads(payloads.encode(payloads.state(self.report(light))))

    def run(self, seconds):
        """Lets time pass, with every step that the strip asks for."""
        end = self.steady + seconds
        while self.due <= end:
            self.skip(max(self.due - self.steady, 0))
        self._advance(end - self.steady)

    def skip(self, seconds):
        """Lets time pass with one step at its end."""
        self._advance(seconds)
        self.step()

    @property
    def at_rest(self):
        return self.due == math.inf

    @property
    def pixels(self):
        return [tuple(pixel) for pixel in self.wire.pwm.tolist()]

    def report(self, light="shelf"):
        return self.strip.report(light)

    def kinds_since(self, mark):
        return [latch.kind for latch in self.latches[mark:]]

    def _advance(self, seconds):
        self.steady += seconds
        self.wall += seconds

    def _record(self, wire):
        self.latches.append(Latched(wire.last_latch, wire.die_ma, wire.current_ma))

    def _count_change(self):
        self.changes += 1


def painting(*colors):
    return bytes(channel for color in colors for channel in color)
