"""One light on outputs of different kinds."""

from itertools import combinations

import pytest

from pixelbridge.chips import CHIPS
from pixelbridge.errors import ConfigError
from tests.bridge.engine.house import House, config_of
from tests.bridge.engine.rig import SLEEPER

KINDS = ("spi", "ws281x", "simulated")
MIXES = [mix for count in (2, 3) for mix in combinations(KINDS, count)]


def light(part, mix):
    return {"chip": part, "outputs": [{"type": kind, "length": 2} for kind in mix]}


def is_accepted(part, mix):
    try:
        config_of(light(part, mix))
    except ConfigError:
        return False
    return True


ACCEPTED = [(chip.part, mix) for chip in CHIPS for mix in MIXES if is_accepted(chip.part, mix)]


def test_a_chip_with_gain_may_be_on_every_mix():
    assert [mix for part, mix in ACCEPTED if part == SLEEPER] == MIXES


@pytest.mark.parametrize(("part", "mix"), ACCEPTED, ids=str)
def test_every_part_is_equally_bright(part, mix):
    house = House(light(part, mix))
    for brightness in (255, 100, 10):
        house.tell({"state": "ON", "color": [255, 90, 40], "brightness": brightness})
        first, *others = (wire.chips.die_ma for wire in house.wires)
        assert first[:, 0].all()
        for other in others:
            assert other == pytest.approx(first)
