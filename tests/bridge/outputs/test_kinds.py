"""The table of the kinds of output."""

from dataclasses import dataclass

import pytest

from pixelbridge.chips import find_chip
from pixelbridge.config.model import SimulatedConfig, StripConfig
from pixelbridge.config.output_kinds import OUTPUT_KINDS
from pixelbridge.errors import OutputError
from pixelbridge.outputs import create_outputs


def strip_on(output):
    return StripConfig.with_defaults("shelf", find_chip("WS2812B"), 3, output)


@pytest.mark.parametrize("kind", OUTPUT_KINDS.values())
def test_each_kind_has_an_output(kind):
    assert list(create_outputs(strip_on(kind()).wire_configs)) == ["shelf"]


def test_an_unknown_kind_is_not_simulated():
    @dataclass(frozen=True)
    class Laser(SimulatedConfig):
        type = "laser"

    with pytest.raises(OutputError, match=r"no laser output\. Use spi, ws281x or simulated"):
        create_outputs(strip_on(Laser()).wire_configs)
