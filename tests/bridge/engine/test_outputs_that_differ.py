"""A colour order and a budget for each output, panels in a snake, and the largest matrix."""

import random

import numpy as np
import pytest
import yaml

from pixelbridge.config.resolved import resolved_yaml
from pixelbridge.config.schema import parse_config
from pixelbridge.errors import ConfigError
from pixelbridge.mqtt.info import lights_info
from pixelbridge.simulator import virtual_strip
from tests.bridge.engine.house import House, config_of, outputs
from tests.bridge.engine.rig import PARTS

ON = {"state": "ON"}


def test_each_output_is_sent_its_own_colour_order():
    parts = [*outputs(1), *outputs(1, color_order="rgb"), *outputs(1, color_order="BRG")]
    house = House({"outputs": parts, "color_order": "GBR"})
    for wire in house.wires:
        wire.chips = virtual_strip("N0M68S40IC", 1, color_order="RGB")
    house.tell(ON | {"color": [1, 2, 3]})
    assert house.leds.tolist() == [[2, 3, 1], [1, 2, 3], [3, 1, 2]]


def test_the_fullest_output_dims_the_whole_light_evenly():
    house = House({"outputs": [*outputs(100, max_current_ma=1000), *outputs(30, 200)]})
    house.tell(ON)
    assert 950 <= house.wires[0].chips.current_ma <= 1000
    assert np.ptp(house.leds) == 0
    assert house.strip.status().limit < 0.3
    house.tell({"pixels": ["black"] * 100 + ["white"] * 230})
    assert house.leds[100:].min() == 255
    assert house.at_rest


@pytest.mark.parametrize(("own", "lights"), [(500, 900), (900, 500), (500, None)])
def test_a_lone_output_keeps_to_the_lower_of_two_budgets(own, lights):
    house = House({"outputs": outputs(100, max_current_ma=own), "max_current_ma": lights})
    house.tell(ON)
    assert 475 <= house.current_ma <= 500


def test_what_a_fuse_keeps_from_one_light_goes_to_the_others_on_its_supply():
    wall = {"outputs": outputs(50, 50, max_current_ma=130), "supply": "main"}
    desk = {"id": "desk", "length": 100, "supply": "main"}
    house = House(wall, desk, supplies=[{"id": "main", "max_current_ma": 3000}])
    for light in house.strips:
        house.tell(ON, light)
    assert 0.95 * 3000 <= house.current_ma <= max(house.totals) <= 3000


def test_a_failed_output_no_longer_holds_the_rest_to_its_budget():
    house = House({"outputs": [*outputs(10, max_current_ma=30), *outputs(10)]})
    house.wires[0].broken = True
    house.tell(ON)
    house.run(1)
    assert house.leds[10:].min() == 255


@pytest.mark.parametrize("part", PARTS)
def test_no_output_ever_passes_its_budget(part):
    chance, chip = random.Random(part), config_of({"chip": part, "length": 1}).strips[0].chip
    budgets = [21 * chip.idle_ma + dies * chip.die_ma for dies in (0.3, 2, 9)]
    parts = [outputs(20, skip=1, max_current_ma=budget)[0] for budget in budgets]
    total = sum(budgets) - 7 * chip.die_ma
    house = House({"chip": part, "outputs": parts, "max_current_ma": total, "max_fps": 20})
    loads = []
    for wire, budget in zip(house.wires, budgets, strict=True):
        wire.chips.on_latch = lambda chips, budget=budget: loads.append(
            max(chips.current_ma / budget, house.current_ma / total)
        )
    for _ in range(10):
        painting = {"pixels": ["black"] * chance.randrange(40) + ["white"] * 20}
        look = chance.choice([painting, painting, {"effect": "scanner"}])
        house.tell(ON | look | {"transition": chance.choice([0, 0.1])})
        house.run(0.3)
    assert 0.9 < max(loads) <= 1


@pytest.mark.parametrize(
    ("strip", "told"),
    [
        ({"outputs": outputs(9, color_order="GRBW")}, r"outputs\[0\].color_order: .* has 3 dies"),
        (
            {"outputs": outputs(9, color_order="GBB")},
            r"outputs\[0\].color_order: .* is not a choice",
        ),
        (
            {"outputs": outputs(90, skip=10, max_current_ma=2)},
            r"outputs\[0\].max_current_ma: 2 mA is below .* draw 60 mA",
        ),
        (
            {"length": 9, "output": {"type": "spi", "color_order": "RGB"}},
            "output.color_order: This key goes beside output",
        ),
    ],
)
def test_a_mistake_is_told_at_its_output(strip, told):
    with pytest.raises(ConfigError, match=told):
        config_of(strip)


def test_check_prints_the_keys_so_that_they_read_back():
    parts = [*outputs(8, color_order="RGB", max_current_ma=100), *outputs(8)]
    panels = {"across": 2, "down": 2, "serpentine": True}
    config = config_of({"outputs": parts, "matrix": {"width": 4, "height": 4, "panels": panels}})
    assert parse_config(yaml.safe_load(resolved_yaml(config))).strips == config.strips


def test_info_tells_of_a_budget_that_only_the_outputs_have():
    strip = config_of({"outputs": outputs(50, 50, max_current_ma=400)}).strips[0]
    assert lights_info(strip, [], [])[0]["max_current_ma"] == 800


def test_every_second_row_of_panels_is_chained_backwards():
    panels = {"across": 2, "down": 3, "serpentine": True}
    house = House({"matrix": {"width": 4, "height": 6, "panels": panels}})
    assert house.cells() == [
        *(0, 1, 4, 5, 2, 3, 6, 7),
        *(10, 11, 14, 15, 8, 9, 12, 13),
        *(16, 17, 20, 21, 18, 19, 22, 23),
    ]


def test_a_clocked_chip_carries_the_largest_matrix_and_a_larger_one_is_refused():
    house = House({"chip": "APA102", "matrix": {"width": 256, "height": 256}})
    house.tell(ON | {"color": "blue"})
    assert (house.leds == [0, 0, 255]).all()
    with pytest.raises(ConfigError, match="the most is 65,536"):
        config_of({"chip": "APA102", "matrix": {"width": 257, "height": 256}})
    with pytest.raises(ConfigError, match=r"16,?384"):
        config_of({"chip": "APA102", "length": 16_385})
