"""The table of the kinds of output."""

from dataclasses import dataclass

import pytest

from pixelbridge.chips import find_chip
from pixelbridge.config.loader import load_config
from pixelbridge.config.model import SimulatedConfig, StripConfig
from pixelbridge.config.output_kinds import OUTPUT_KINDS
from pixelbridge.errors import ConfigError, OutputError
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


@dataclass(frozen=True)
class Radio(SimulatedConfig):
    type = "radio"
    sends_plain_pixels = True
    station: str

    @classmethod
    def validators(cls, paths):
        return {"station": str}


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ("output: radio", "station: type: radio needs this key"),
        ("outputs: [{type: radio, length: 3}]", "station: type: radio needs this key"),
        ("output: {type: radio, station: a}, auto_sleep: 1", "The radio output cannot carry"),
    ],
)
def test_a_new_kind_needs_only_its_record_to_be_checked(keys, told, tmp_path, monkeypatch):
    monkeypatch.setitem(OUTPUT_KINDS, "radio", Radio)
    path = tmp_path / "config.yaml"
    strip = f"{{id: a, chip: N0M68S99IC, length: 3, {keys}}}"
    path.write_text(f"bridge: {{id: loft}}\nmqtt: {{host: localhost}}\nstrips: [{strip}]")
    with pytest.raises(ConfigError, match=told):
        load_config(path)
