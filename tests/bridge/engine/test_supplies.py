"""A budget that strips share, and a relay that cuts their supply."""

import json
import random
import threading
import time

import numpy as np
import pytest

from pixelbridge.lights.saved import SavedStrip
from pixelbridge.mqtt.commands import parse_request
from pixelbridge.render.effects import EFFECTS
from pixelbridge.render.palettes import palette_catalogue
from pixelbridge.runtime.installation import Installation
from pixelbridge.runtime.strip import Strip
from pixelbridge.runtime.supply import Supply
from tests.bridge.engine.house import House, Wire, config_of, outputs
from tests.bridge.engine.rig import CLOCKED, DEEP, PLAIN, SLEEPER
from tests.support.waiting import wait_until

WALL, DESK = {"length": 50, "supply": "main"}, {"id": "desk", "length": 50, "supply": "main"}
BUDGET = [{"id": "main", "max_current_ma": 660}]
RELAY = [{"id": "main", "relay": {"gpio": 17, "on_delay": 0.5, "off_delay": 10}}]


def test_strips_share_a_budget_and_get_back_what_another_leaves():
    house = House(WALL, DESK, supplies=BUDGET)
    house.tell({"state": "ON"})
    assert house.current_ma >= 0.93 * 660
    house.tell({"state": "ON"}, "desk")
    wall, desk = (wire.chips.current_ma for wire in house.wires)
    assert wall == pytest.approx(desk, rel=0.01)
    house.tell({"state": "OFF"})
    assert house.current_ma >= 0.93 * 660
    assert max(house.totals) <= 660
    assert house.at_rest


def test_a_strips_own_budget_still_holds_and_leaves_the_rest_to_others():
    house = House(WALL | {"max_current_ma": 90}, DESK, supplies=BUDGET)
    for light in ("wall", "desk"):
        house.tell({"state": "ON"}, light)
    assert house.wires[0].chips.current_ma <= 90
    assert 0.93 * 660 <= house.current_ma <= 660


def test_within_the_budget_nothing_is_dimmed():
    house = House(WALL, DESK, supplies=BUDGET)
    house.tell({"state": "ON", "color": [120, 0, 0]})
    house.tell({"state": "ON", "color": [0, 0, 130]}, "desk")
    assert house.leds.tolist() == [[120, 0, 0]] * 50 + [[0, 0, 130]] * 50


def test_a_failed_strip_keeps_only_what_it_shows():
    house = House(WALL, DESK, supplies=BUDGET)
    house.tell({"state": "ON", "color": [50, 0, 0]})
    house.tell({"state": "ON"}, "desk")
    house.wires[0].broken = True
    house.tell({"state": "OFF"})
    house.tell({"color": "red"}, "desk")
    house.tell({"color": "white"}, "desk")
    assert house.current_ma >= 0.93 * 660
    assert max(house.totals) <= 660


def restarted(strips, **settings):
    """All are left white by one run. The next has been made, and has yet to open its outputs."""
    house = House(*strips, **settings)
    for light in house.strips:
        house.tell({"state": "ON"}, light)
    saved = {name: SavedStrip(PLAIN, strip.state) for name, strip in house.strips.items()}
    wires = {wire.id: each for wire, each in zip(house.config.wires, house.wires, strict=True)}
    return house, Installation(house.config, wires, saved, EFFECTS, lambda _: None)


@pytest.mark.parametrize(
    ("strips", "settings"),
    [
        ((WALL, DESK), {"supplies": BUDGET}),
        (({"outputs": outputs(70, 30), "max_current_ma": 660},), {}),
    ],
)
def test_an_output_that_is_gone_at_start_keeps_what_it_was_left_showing(strips, settings):
    house, installation = restarted(strips, **settings)
    house.wires[0].broken, frames = True, house.wires[1].chips.frames
    installation.start()
    wait_until(lambda: house.wires[1].chips.frames > frames, "the first frame")
    installation.stop()
    assert 0.93 * 660 <= house.current_ma <= max(house.totals) <= 660


def test_a_strip_that_starts_dark_keeps_its_part_until_it_has_been_written():
    house, installation = restarted((WALL | {"restore": "off"}, DESK), supplies=BUDGET)
    wall, desk = house.wires
    frames, write = desk.chips.frames, wall.write
    wall.write = lambda data: wait_until(lambda: desk.chips.frames > frames) and write(data)
    installation.start()
    wait_until(lambda: desk.chips.current_ma > 0.9 * 630, "the rest of the budget")
    installation.stop()
    assert max(house.totals) <= 660


class Threaded:
    """Strips on their own threads, whose writes take as long as on a wire."""

    def __init__(self, *strips, budget):
        config = config_of(*strips, supplies=[{"id": "main", "max_current_ma": budget}])
        supply = Supply(config.supplies[0], config.strips)
        self.most_ma = 0
        self.wires = [self._wire(wire) for wire in config.wires]
        wires = iter(self.wires)
        self.strips = {
            each.id: Strip(
                each, [next(wires) for _ in each.wires], palettes=palette_catalogue(), supply=supply
            )
            for each in config.strips
        }

    def __enter__(self):
        for start in (Strip.open, Strip.start):
            for strip in self.strips.values():
                start(strip)
        return self

    def __exit__(self, *_):
        for strip in self.strips.values():
            strip.stop()

    def tell(self, document, light):
        self.strips[light].apply(light, parse_request(json.dumps(document).encode()).command)

    def current_ma(self):
        return sum(wire.chips.current_ma for wire in self.wires)

    def _wire(self, config):
        wire = Wire(config, self._record)
        latch = wire.write

        def write(data):
            time.sleep(len(data) * 8 / wire.clock_hz)
            latch(data)

        wire.write = write
        return wire

    def _record(self, _):
        self.most_ma = max(self.most_ma, self.current_ma())


@pytest.mark.parametrize("seed", range(4))
def test_the_sum_never_passes_the_budget_between_writes_that_take_their_time(seed):
    chance, budget = random.Random(seed), 1500
    shapes = {
        DEEP: {"length": 300},
        SLEEPER: {"length": 120},
        CLOCKED: {"length": 40},
        PLAIN: {"outputs": outputs(500, 60)},
    }
    strips = [
        {"id": part.lower(), "chip": part, "supply": "main", **shape}
        for part, shape in shapes.items()
    ]
    with Threaded(*strips, budget=budget) as house:
        for _ in range(80):
            light = chance.choice(list(house.strips))
            command = {
                "state": chance.choice(["ON", "ON", "OFF"]),
                "effect": chance.choice(["off", "off", "scanner", "heartbeat"]),
                "brightness": chance.choice([40, 255]),
                "transition": chance.choice([0, 0, 0.1]),
            }
            if light != PLAIN.lower() and chance.random() < 0.3:
                command["current_gain"] = chance.randint(1, 9)
            house.tell(command, light)
            time.sleep(chance.random() * 0.03)
        for light in house.strips:
            house.tell({"state": "ON", "effect": "off", "brightness": 255}, light)
        wait_until(lambda: house.current_ma() >= 0.93 * budget, "the budget to be used")
    assert house.most_ma <= budget
    assert not any(wire.chips.violations for wire in house.wires)


def test_a_write_that_hangs_does_not_hold_the_others_back():
    with Threaded(WALL, DESK, budget=660) as house:
        hangs, may_end = threading.Event(), threading.Event()
        wait_until(lambda: house.wires[0].chips.frames, "the first frame")
        house.wires[0].write = lambda data: (hangs.set(), may_end.wait(60))
        house.tell({"state": "ON", "color": [9, 0, 0]}, "wall")
        assert hangs.wait(30)
        house.tell({"state": "ON"}, "desk")
        wait_until(lambda: house.current_ma() >= 0.93 * 660, "the other strip to light")
        may_end.set()


def test_the_relay_comes_on_before_the_data_and_a_fade_begins_at_its_beginning():
    house = House(WALL | {"chip": DEEP}, supplies=RELAY)
    assert house.relay.switched == [(1000, False)]
    assert (house.strip.status().current_ma, house.at_rest) == (0, True)
    house.skip(100)
    house.tell({"state": "ON", "transition": 2})
    assert house.relay.switched[-1] == (1100, True)
    house.run(0.49)
    assert house.wires[0].chips.writes == 0
    house.skip(0.01)
    assert (house.wires[0].chips.writes, house.leds.max()) == (1, 0)
    house.skip(1)
    assert house.leds[0, 0] / 65535 == pytest.approx(0.1842, abs=1e-3)  # CIE L* = 50


def test_the_relay_opens_once_all_strips_have_been_dark_for_the_delay():
    house = House(WALL | {"refresh_interval": 1}, DESK, supplies=RELAY)
    for light in ("wall", "desk"):
        house.tell({"state": "ON"}, light)
    house.run(1)
    house.tell({"state": "OFF"})
    house.run(60)
    house.tell({"state": "OFF", "transition": 5}, "desk")
    house.run(14.9)
    assert house.supply.status().is_on
    house.run(0.2)
    assert not house.supply.status().is_on
    writes = [wire.chips.writes for wire in house.wires]
    house.tell({"color": "red", "brightness": 9})
    house.run(60)
    assert [wire.chips.writes for wire in house.wires] == writes
    assert [on for _, on in house.relay.switched] == [False, True, False]
    assert house.at_rest


def test_an_open_relay_means_no_current_before_the_strip_has_heard_of_it():
    house = House(WALL, supplies=RELAY)
    for state in ("ON", "OFF"):
        house.tell({"state": state})
        house.run(1)
    assert house.strip.status().current_ma > 0
    house.steady += 10
    house.supply.switch.step()
    status = house.strip.status()
    assert (status.supply.is_on, status.current_ma) == (False, 0)


def test_after_a_cut_gain_and_picture_are_sent_as_at_start():
    house = House(WALL | {"chip": SLEEPER, "current_gain": 2}, supplies=RELAY)
    for _ in range(2):
        house.tell({"state": "ON"})
        house.run(1)
        assert (house.wires[0].chips.gain == 2).all()
        assert house.leds.min() == 255
        lit_ma = house.current_ma
        house.tell({"state": "OFF"})
        house.run(30)
    assert max(house.totals) == lit_ma


@pytest.mark.parametrize("command", [{"flash": 1}, {"notify": {"duration": 0.4}}])
def test_a_flash_or_a_notification_gets_its_whole_time(command):
    house = House(WALL, supplies=RELAY)
    house.tell(command)
    house.run(0.85)
    assert house.leds.min() == 255


def test_a_stream_of_black_lets_the_supply_go_and_light_brings_it_back():
    house = House(WALL | {"realtime": "ddp"}, supplies=RELAY)
    house.strip.show_stream(np.zeros((50, 3), np.float32))
    house.tell({"state": "ON"})
    house.run(20)
    assert not house.supply.status().is_on
    house.strip.show_stream(np.ones((50, 3), np.float32))
    house.step()
    house.run(1)
    assert house.leds.min() == 255


def test_an_effect_lets_the_supply_go_while_it_is_dark():
    house = House(WALL | {"max_fps": 10}, supplies=RELAY)
    house.tell({"state": "ON", "effect": "progress"})
    house.run(1)
    house.tell({"intensity": 0})
    house.run(11)
    assert not house.supply.status().is_on
    house.tell({"effect": "sunrise", "speed": 255})
    house.run(6)
    assert house.leds.min() > 0


def test_an_effects_own_light_brings_the_supply_back():
    relay = {"gpio": 17, "on_delay": 0, "off_delay": 0}
    house = House(WALL | {"max_fps": 20}, supplies=[{"id": "main", "relay": relay}])
    house.tell({"state": "ON", "effect": "wipe", "speed": 88})
    house.run(30)
    assert [on for _, on in house.relay.switched].count(True) >= 3


def test_a_relay_that_fails_is_a_fault_and_gets_no_data_through():
    house = House(WALL, supplies=RELAY)
    house.relay.broken = True
    house.tell({"state": "ON"})
    house.run(5)
    status = house.strip.status()
    assert (status.fault, status.fault_kind) == ("The pin is busy.", "supply")
    assert house.wires[0].chips.writes == 0
    house.relay.broken = False
    house.run(3)
    assert (house.strip.status().fault, house.leds.min()) == (None, 255)


@pytest.mark.parametrize("shape", [WALL, {"outputs": outputs(25, 25), "supply": "main"}])
def test_a_fault_clears_behind_an_open_relay_with_no_power_and_no_data(shape):
    house = House(shape, supplies=RELAY)
    house.tell({"state": "ON"})
    house.run(1)
    house.wires[0].broken = True
    house.tell({"state": "OFF"})
    house.run(60)
    assert "The bus is gone." in house.strip.status().fault
    writes = [wire.chips.writes for wire in house.wires]
    house.wires[0].broken = False
    house.run(2.1)
    assert house.strip.status().fault is None
    assert [on for _, on in house.relay.switched] == [False, True, False]
    assert [wire.chips.writes for wire in house.wires] == writes
    assert house.at_rest
    house.tell({"state": "ON"})
    house.run(1)
    assert house.leds.min() == 255
