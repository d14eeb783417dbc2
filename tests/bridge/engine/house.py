"""Strips from a config, each wire a virtual strip, on a clock that the test moves."""

import json
import math
import threading
from pathlib import Path

import numpy as np

from pixelbridge.chips._transfers import transfers_of
from pixelbridge.config.schema import parse_config
from pixelbridge.errors import OutputError
from pixelbridge.mqtt import payloads
from pixelbridge.mqtt.commands import parse_request
from pixelbridge.render.palettes import palette_catalogue
from pixelbridge.render.timing import Instant
from pixelbridge.runtime.strip import Strip
from pixelbridge.runtime.supply import Supply
from pixelbridge.simulator import virtual_strip
from tests.bridge.engine.rig import TO_STOP

STRIP = {"id": "wall", "chip": "N0M68S40IC", "gamma": 1, "default_transition": 0}
# A virtual strip takes duty and gain in two steps, between which no other thread may read it.
_LATCHING = threading.Lock()


def config_of(*strips, folder=Path(), **sections):
    output = {"output": "simulated"}
    strips = [STRIP | ({} if "outputs" in strip else output) | strip for strip in strips]
    document = {"bridge": {"id": "loft"}, "mqtt": {"host": "localhost"}, "strips": strips}
    return parse_config(document | sections, folder)


def outputs(*lengths, **keys):
    return [{"type": "simulated", "length": length, **keys} for length in lengths]


class Wire:
    """An output, and the chips on it."""

    def __init__(self, config, on_latch=None):
        self.chips = virtual_strip(config.chip.part, config.length, on_latch=on_latch)
        self.broken = False
        self.clock_hz = config.new_codec().link.clock_hz
        self._is_ws281x = config.output.type == "ws281x"

    def open(self):
        if self.broken:
            raise OutputError("The bus is gone.")

    def write(self, data):
        self.open()
        clock_hz = self.clock_hz
        if self._is_ws281x:
            # The library makes the pulses: three clocks a bit, between two pauses.
            clocks = np.array([[1, 0, 0], [1, 1, 0]], np.uint8)[np.unpackbits(data)]
            data, clock_hz = np.packbits(np.pad(clocks.ravel(), (960, 960))), 3 * clock_hz
        with _LATCHING:
            for part, part_hz in transfers_of(data, clock_hz):
                self.chips.feed(part, part_hz)
            if self._is_ws281x:
                self.chips.violations.clear()  # The library's timing has tests of its own.

    def close(self):
        pass


class Relay:
    def __init__(self, house):
        self.house = house
        self.switched = []
        self.broken = False

    def switch(self, on):
        if self.broken:
            raise OutputError("The pin is busy.")
        self.switched.append((self.house.steady, on))
        for wire in self.house.wires:
            wire.chips.power_cycle()

    def close(self):
        pass


class House:
    def __init__(self, *strips, state=None, wall=1.8e9, **settings):
        self.config = config = config_of(*strips, **settings)
        self.steady, self.wall = 1000.0, wall
        self.totals = []
        """The current of all wires together, each time that one of them changes."""
        self.wires = [Wire(wire, self._record) for wire in config.wire_configs]
        self.relay = Relay(self)
        self.supply = None
        if config.supplies:
            self.supply = Supply(config.supplies[0], config.strips, self.relay, self.now)
        wires = iter(self.wires)
        self.strips = {
            strip.id: Strip(
                strip,
                [next(wires) for _ in strip.wire_configs],
                palettes=palette_catalogue(),
                state=state,
                clock=self.now,
                supply=self.supply if strip.supply else None,
            )
            for strip in config.strips
        }
        TO_STOP.extend(self.strips.values())
        self.strip = next(iter(self.strips.values()))
        self._lights = {name: s for s in self.strips.values() for name in s.config.light_ids}
        for strip in self.strips.values():
            strip.open()
        self.step()

    def now(self):
        return Instant(self.steady, self.wall)

    def step(self):
        """Steps all that has a thread, as often as each can wake another."""
        switches = [self.supply.switch] if self.supply and self.supply.switch else []
        workers = [*self.strips.values(), *switches]
        for _ in range(len(workers) + len(switches)):
            self.due = self.steady + min([worker.step() for worker in workers])
        assert [wire.chips.violations for wire in self.wires] == [[]] * len(self.wires)
        faults = [strip.status().fault or "" for strip in self.strips.values()]
        assert not any("failed to draw" in fault for fault in faults)

    def tell(self, document, light="wall"):
        self._lights[light].apply(light, parse_request(json.dumps(document).encode()).command)
        self.step()

    def state(self, light="wall"):
        return json.loads(payloads.encode(payloads.state(self._lights[light].report(light))))

    def skip(self, seconds):
        self.steady += seconds
        self.wall += seconds
        self.step()

    def run(self, seconds):
        """Lets time pass, with every step that is asked for."""
        end = self.steady + seconds
        while self.due < end:
            self.skip(max(self.due - self.steady, 1e-9))
        self.skip(end - self.steady)

    @property
    def at_rest(self):
        return self.due == math.inf

    @property
    def leds(self):
        """The duty of each LED of all wires in turn."""
        return np.concatenate([wire.chips.pwm for wire in self.wires])

    @property
    def current_ma(self):
        return sum(wire.chips.current_ma for wire in self.wires)

    def cells(self, light="wall"):
        """Paints each cell with its own number, and reads what each LED shows, or None."""
        count = self._lights[light].preview(light).size // 3
        self.tell({"state": "ON", "pixels": [[*divmod(n, 256), 255] for n in range(count)]}, light)
        return [256 * high + low if lit else None for high, low, lit in self.leds.tolist()]

    def _record(self, _):
        self.totals.append(self.current_ma)
