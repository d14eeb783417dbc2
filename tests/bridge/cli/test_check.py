"""The wiring that `check` draws."""

import json
import re
import subprocess
import sys

import pytest
import yaml

from tests.bridge.cli.running import pixelbridge, write_config


def drawn(folder, keys, output="simulated"):
    """The comments below the settings, without their marks."""
    config = write_config(folder, strip=f"chip: 6812, {keys}", output=output)
    if "outputs" in keys:
        config.write_text(config.read_text().replace(f", output: {output}", ""))
    outcome = pixelbridge("check", "--config", config)
    assert (outcome.status, outcome.err) == (0, "")
    assert yaml.safe_load(outcome.out)["strips"][0]["id"] == "shelf"
    lines = [line for line in outcome.out.splitlines()[1:] if line.startswith("#")]
    assert all(len(line) < 80 or str(folder) in line for line in lines)
    return "".join(f"{line[2:]}\n" for line in lines)


def test_a_plain_strip_gets_no_drawing(tmp_path):
    assert drawn(tmp_path, "length: 60, segments: [{id: a, start: 0, length: 9}]") == ""


@pytest.mark.parametrize(
    ("keys", "leds", "pixels"),
    [
        ("reverse: true", "0 .. 59", "[59 ..  0]"),
        ("skip: 1, offset: 15", "0 .. 14   15 .. 59", "[1 skipped]-[45 .. 59]-[ 0 .. 44]"),
        ("mirror: true", "0 .. 29   30 .. 59", "[ 0 .. 29]-[29 ..  0]"),
    ],
)
def test_a_line(tmp_path, keys, leds, pixels):
    picture = drawn(tmp_path, f"length: 60, {keys}", "spi")
    assert "From /dev/spidev0.0:" in picture and picture.endswith(f"{leds}\n  pixel -{pixels}\n")


def test_a_matrix_with_gaps_and_a_segment(tmp_path):
    (tmp_path / "gaps.json").write_text("[-1,1,1, 1,0,1]")
    matrix = "{width: 3, height: 2, start: top_right, serpentine: true, gaps: gaps.json}"
    icon = "{id: icon, x: 1, y: 0, width: 2, height: 1}"
    picture = drawn(tmp_path, f"matrix: {matrix}, segments: [{icon}]")
    assert "y 0  .   1 < 0\ny 1  2   .   4\n" in picture
    assert "LEDs 0 to 4, from x 2, y 0, with 1 dark." in picture
    assert "  . a a\n  . . .\n\na=icon\n" in picture


def test_panels_on_several_outputs(tmp_path):
    outputs = "[{type: spi, length: 4}, {type: simulated, length: 4, skip: 1, reverse: true}]"
    matrix = "{width: 4, height: 2, direction: columns, serpentine: true, panels: {across: 2}}"
    picture = drawn(tmp_path, f"matrix: {matrix}, outputs: {outputs}")
    assert "y 0  0   3   7   4\n     v   ^   ^   v\ny 1  1 > 2   6 < 5\n" in picture
    assert "  A A B B\n" in picture and "1 skipped, then LEDs 4 to 7, from x 3, y 0." in picture


@pytest.mark.parametrize(("width", "height"), [(1, 1), (1, 999), (999, 1), (32, 8), (256, 256)])
def test_any_size_fits_and_shows_its_corners(tmp_path, width, height):
    parts = -(-width * height // 16384)
    outputs = json.dumps([{"type": "simulated", "length": width * height // parts}] * parts)
    picture = drawn(tmp_path, f"matrix: {{width: {width}, height: {height}}}, outputs: {outputs}")
    rows = [re.findall(r"\d+", row) for row in re.findall(r"^y \d+ (.*)", picture, re.MULTILINE)]
    corners = [int(row[end]) for row in (rows[0], rows[-1]) for end in (0, -1)]
    assert corners == [0, width - 1, width * (height - 1), width * height - 1]
    assert picture.isascii() and picture.count("\n") < 50


def test_a_map_is_drawn_whole_with_its_warnings(tmp_path):
    (tmp_path / "map.json").write_text('{"map": [2, -1, 0, 2], "width": 2}')
    picture = drawn(tmp_path, "map: map.json")
    assert "y 0  .   .\ny 1  0   2\n" in picture
    assert "names LED 2 more than once" in " ".join(picture.split())


@pytest.mark.parametrize("size", [{}, {"width": 120}])
def test_a_large_scrambled_map_stays_short(tmp_path, size):
    leds = [at * 7 % 12000 if at % 120 < 60 else -1 for at in range(12000)]
    (tmp_path / "map.json").write_text(json.dumps({"map": leds} | size))
    assert 10 < drawn(tmp_path, "map: map.json, length: 12000").count("\n") < 25


@pytest.mark.parametrize(("gpio", "most"), [(18, 2728), (21, 5459), (10, 5459)])
def test_a_strip_that_its_pin_cannot_carry_is_warned_of(tmp_path, gpio, most):
    output = f"{{type: ws281x, gpio: {gpio}}}"
    assert drawn(tmp_path, f"length: {most}", output) == ""
    warning = " ".join(drawn(tmp_path, f"length: {most + 1}", output).split())
    assert f"has {most + 1} LEDs on an output that carries at most {most}," in warning


def test_only_the_output_that_no_transfer_holds_is_warned_of(tmp_path):
    outputs = "[{type: spi, length: 192}, {type: spi, device: /dev/spidev1.0, length: 8000}]"
    picture = drawn(tmp_path, f"matrix: {{width: 128, height: 64}}, outputs: {outputs}")
    assert picture.count("Warning") == 1 and "shelf (output 2) has 8000 LEDs" in picture


def test_a_clocked_strip_has_no_such_limit(tmp_path):
    config = write_config(tmp_path, strip="chip: APA102, length: 16384", output="spi")
    outcome = pixelbridge("check", "--config", config)
    assert (outcome.status, "Warning" in outcome.out) == (0, False)


@pytest.mark.parametrize(
    ("chip", "sound", "beyond", "words"),
    [
        ("N0M68S72IC", 5.3, 5.4, "at most 5.3 V"),
        ("N0M70S10IC", 5.5, 5.6, "at most 5.5 V"),
        ("N0M70S13IC", 5.5, 12, "at most 5.5 V"),
        ("N0M68S40IC", 5.5, 7.5, "at most 5.5 V"),
        ("N0M68S99IC", 5.5, 6.5, "at most 5.5 V"),
        ("N0M70S10IC", 3.5, 3.3, "at least 3.5 V"),
        ("N0M70S13IC", 3.7, 3.6, "at least 3.7 V"),
        ("N0M68S40IC", 3.7, 3.6, "at least 3.7 V"),
        ("N0M68S99IC", 3.3, 3, "at least 3.3 V"),
    ],
)
def test_volts_beyond_the_datasheet_are_warned_of(tmp_path, chip, sound, beyond, words):
    def told(volts):
        config = write_config(tmp_path, strip=f"chip: {chip}, length: 8, volts: {volts}")
        outcome = pixelbridge("check", "--config", config)
        assert outcome.status == 0
        return " ".join(outcome.out.replace("#", "").split())

    assert "Warning" not in told(sound)
    assert f"Warning: Strip shelf has volts: {beyond}," in told(beyond) and words in told(beyond)


def test_it_stays_yaml_without_utf8(tmp_path):
    (tmp_path / "é.json").write_text('{"map": [0, 0]}')
    config = write_config(tmp_path, strip="chip: 6812, length: 2, map: é.json")
    command = [sys.executable, "-m", "pixelbridge", "check", "--config", config]
    out = subprocess.check_output(command, env={"PYTHONIOENCODING": "ascii"})
    assert b"# Warning" in out and yaml.safe_load(out)["strips"][0]["length"] == 2


def test_a_font_is_tried(tmp_path):
    (tmp_path / "font.ttf").write_text("not a font")
    config = write_config(
        tmp_path, strip="chip: 6812, matrix: {width: 8, height: 8}, font: font.ttf"
    )
    outcome = pixelbridge("check", "--config", config)
    assert (outcome.status, outcome.out, "font.ttf" in outcome.err) == (2, "", True)
