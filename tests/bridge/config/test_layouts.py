"""Mistakes in layouts, WLED's files and supplies."""

import json
import os

import pytest
import yaml

from pixelbridge.config.resolved import resolved_yaml
from pixelbridge.config.schema import parse_config
from pixelbridge.errors import ConfigError
from tests.bridge.engine.house import config_of, outputs

SQUARE = {"width": 2, "height": 2}
BOX = {"id": "a", "x": 0, "y": 0, "width": 2, "height": 1}
SPI = {"type": "spi", "length": 2}


@pytest.mark.parametrize(
    ("strip", "words"),
    [
        ({"matrix": SQUARE, "length": 5}, "length: 2 by 2 is 4 LEDs, and length is 5"),
        ({"matrix": SQUARE, "outputs": outputs(2, 3)}, "the outputs have 5"),
        ({"outputs": outputs(2, 3), "length": 4}, "5 LEDs together"),
        ({"outputs": outputs(2), "output": "spi"}, "not both"),
        ({"outputs": outputs(2), "skip": 1}, "in each of the outputs"),
        ({"outputs": [{"type": "spi"}]}, "outputs[0].length: Each"),
        ({"outputs": [SPI, SPI]}, "wall (output 1) and wall (output 2) both use the bus SPI0"),
        ({"outputs": outputs(16_000, 385)}, "a line has at most 16384"),
        ({"matrix": {"width": 257, "height": 256}}, "the most is 65,536"),
        ({"matrix": SQUARE | {"panels": {"across": 3}}}, "does not divide"),
        ({"matrix": SQUARE, "mirror": True}, "mirror is for a line"),
        ({"length": 9, "offset": 9}, "from 0 to 8"),
        ({"length": 9, "offset": 10, "reverse": True}, "from 0 to 9"),
        ({"matrix": SQUARE, "serpentine": True}, "serpentine: This key goes under matrix"),
        ({"matrix": SQUARE | {"map": "a.json"}}, "matrix.map: This key goes beside matrix"),
        ({"matrix": SQUARE, "segments": [{"id": "a", "start": 0, "length": 1}]}, "x, y, width"),
        ({"length": 9, "segments": [BOX]}, "A segment of a line has start and length"),
        ({"matrix": SQUARE, "segments": [BOX | {"x": 1}]}, "past the edge"),
        ({"matrix": SQUARE, "segments": [BOX, BOX | {"id": "b", "height": 2}]}, "b (x 0 to 1, y 0"),
        (
            {"length": 9, "mirror": True, "segments": [{"id": "a", "start": 4, "length": 2}]},
            "mirror",
        ),
        ({"length": 9, "white_kelvin": 3000}, "no white die"),
        ({"length": 9, "color_order": "GRBW"}, "has 3 dies"),
        ({"length": 9, "supply": "main"}, "There is no supply main. Add it"),
        ({"map": "missing.json"}, "missing.json: No such file"),
    ],
)
def test_a_mistake_names_its_cause(strip, words):
    with pytest.raises(ConfigError) as error:
        config_of(strip)
    assert words in str(error.value)


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("map", "[1, 1, 0, -1]", "is a gap file"),
        ("map", "[[0, 0], [1, 0]]", "is not a WLED map"),
        ("map", '{"map": [[0, 0], [1, 0]]}', "another program's"),
        ("map", '{"map": [0, 1.5]}', "at cell 1"),
        ("map", '{"map": []}', "0 cells"),
        ("map", '{"map": [0,\n1,\n]}', "line 3"),
        ("map", '{"map": [0], "width": 1e9}', "The width"),
        ("map", '{"map": [0], "width": 300, "height": 300}', "the most is 65,536"),
        ("map", json.dumps({"map": [0] * 65_537}), "65,537 cells"),
        ("map", '{"map": [0, 65535, 1]}', "names LED 65535, and a line has at most 16384"),
        ("map", '{"map": [0, 70000], "width": 2}', "names LED 70000, and a matrix"),
        ("map", " " * 2**20 + '{"map": [0]}', "1 MiB"),
        ("map", "[" * 100_000, "nothing that WLED would read"),
        ("gaps", '{"map": [0, 1, 2, 3]}', "is a map, not a gap file"),
        ("gaps", "[1, 1, 1]", "has 3 cells, and 2 by 2 needs 4"),
        ("gaps", "[-1, -1, -1, -1]", "has no LED"),
    ],
    ids=lambda value: value[:30],
)
def test_a_file_that_does_not_fit_is_named_with_the_cause(tmp_path, key, text, words):
    (tmp_path / "drawn.json").write_text(text)
    strip = {"map": "drawn.json"} if key == "map" else {"matrix": SQUARE | {"gaps": "drawn.json"}}
    with pytest.raises(ConfigError) as error:
        config_of(strip, folder=tmp_path)
    assert words in str(error.value)
    assert "drawn.json" in str(error.value)


def test_a_pipe_is_refused_and_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "ledmap.json")
    with pytest.raises(ConfigError, match="is not a file"):
        config_of({"map": "ledmap.json"}, folder=tmp_path)


@pytest.mark.parametrize(
    ("supplies", "words"),
    [
        ([{"id": "main", "max_current_ma": 5}], "below the 6 mA of wall when dark"),
        ([{"id": "main"}, {"id": "main"}], "Another supply"),
        ([{"id": "main"}, {"id": "spare"}], "No strip is on this supply"),
        ([{"id": "mian"}], "Did you mean mian?"),
        ([{"id": "main", "relay": {"gpio": 18}}], "GPIO 18 is taken by strip wall"),
    ],
)
def test_a_mistake_in_the_supplies_names_its_cause(supplies, words):
    with pytest.raises(ConfigError) as error:
        config_of({"length": 10, "supply": "main", "output": "ws281x"}, supplies=supplies)
    assert words in str(error.value)


def test_strips_of_two_voltages_cannot_share_a_supply():
    strip = {"length": 1, "supply": "main"}
    with pytest.raises(ConfigError, match="wall takes 5 V and eave takes 12 V"):
        config_of(strip, strip | {"id": "eave", "chip": "WS2815"}, supplies=[{"id": "main"}])


def test_what_check_prints_loads_again(tmp_path):
    (tmp_path / "gaps.json").write_text("[1, 1, 0, -1]")
    (tmp_path / "map.json").write_text('{"map": [2, 0, 1], "width": 3, "height": 1}')
    config = config_of(
        {"matrix": SQUARE | {"gaps": "gaps.json"}, "outputs": outputs(1, 2), "segments": [BOX]},
        {"id": "star", "map": "map.json", "skip": 1, "die_ma": 3, "supply": "main"},
        supplies=[{"id": "main", "max_current_ma": 900, "relay": {"gpio": 17}}],
        folder=tmp_path,
    )
    assert parse_config(yaml.safe_load(resolved_yaml(config))) == config
