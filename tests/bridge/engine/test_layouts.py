"""Any layout puts each pixel where it belongs. The expected places are walked LED by LED."""

import json
import random

import numpy as np
import pytest

from pixelbridge.config.layouts import CORNERS
from pixelbridge.errors import CommandError
from pixelbridge.layout import layout_warnings
from pixelbridge.mqtt import payloads
from tests.bridge.engine.house import House, outputs


def spread_over_outputs(chance, cells):
    """Keys for one to four outputs, and what their LEDs then show."""
    if len(cells) < 4 or chance.random() < 0.4:
        skip = chance.choice([0, 0, 2])
        return {"skip": skip, "length": len(cells)}, [None] * skip + cells
    cuts = sorted(chance.sample(range(1, len(cells)), chance.randint(1, 3)))
    parts, shown = [], []
    for start, end in zip([0, *cuts], [*cuts, len(cells)], strict=True):
        skip, reverse = chance.choice([0, 1, 3]), chance.random() < 0.5
        parts += outputs(end - start, skip=skip, reverse=reverse)
        shown += [None] * skip + cells[start:end][:: -1 if reverse else 1]
    return {"outputs": parts}, shown


def walk_panel(width, height, start, direction, serpentine):
    x, y = (width - 1) * start.endswith("right"), (height - 1) * start.startswith("bottom")
    dx, dy = -1 if start.endswith("right") else 1, -1 if start.startswith("bottom") else 1
    runs, run_length = (height, width) if direction == "rows" else (width, height)
    for run in range(runs):
        for step in range(run_length):
            along = run_length - 1 - step if serpentine and run % 2 else step
            across, down = (along, run) if direction == "rows" else (run, along)
            yield x + dx * across, y + dy * down


@pytest.mark.parametrize("seed", range(60))
def test_any_line(seed):
    chance = random.Random(seed)
    length, reverse, mirror = chance.randint(1, 40), chance.random() < 0.5, chance.random() < 0.5
    offset = chance.choice([0, chance.randrange(length)])
    cells, led = [None] * length, offset or (length - 1 if reverse else 0)
    for pixel in range(length):
        cells[led] = min(pixel, length - 1 - pixel) if mirror else pixel
        led = (led + (-1 if reverse else 1)) % length
    keys, shown = spread_over_outputs(chance, cells)
    house = House({"reverse": reverse, "offset": offset, "mirror": mirror, **keys})
    assert house.cells() == shown


@pytest.mark.parametrize("seed", range(80))
def test_any_matrix(seed, tmp_path):
    chance = random.Random(seed)
    across, down, width, height = (chance.randint(1, top) for top in (3, 2, 5, 5))
    wiring = {
        "start": chance.choice(CORNERS),
        "direction": chance.choice(["rows", "columns"]),
        "serpentine": chance.random() < 0.5,
    }
    matrix = wiring | {"width": across * width, "height": down * height}
    matrix["panels"] = {"across": across, "down": down}
    gaps = [1] * (across * width * down * height)
    if seed % 2:
        gaps[1:] = chance.choices([1, 1, 0, -1], k=len(gaps) - 1)
        (tmp_path / "gaps.json").write_text(json.dumps(gaps))
        matrix["gaps"] = "gaps.json"
    walked = [
        (row * height + y) * across * width + column * width + x
        for row in range(down)
        for column in range(across)
        for x, y in walk_panel(width, height, **wiring)
    ]
    cells = [cell if gaps[cell] else None for cell in walked if gaps[cell] >= 0]
    keys, shown = spread_over_outputs(chance, cells)
    house = House({"matrix": matrix, **keys}, folder=tmp_path)
    assert house.cells() == shown
    assert (house.strip.preview("wall")[..., 2].ravel() == 255).tolist() == [
        gap == 1 for gap in gaps
    ]


@pytest.mark.parametrize(
    ("text", "keys", "shown", "warning"),
    [
        ('\r\n{\r\n\t"map": [2, 0, 3, 1]}', {"length": 4}, [1, 3, 0, 2], None),
        ('{"map": [1, 0]}', {"length": 4}, [1, 0, 2, 3], "2 of 4 cells"),
        ('{"map": [0, 2, 2, 3]}', {"length": 4}, [0, None, 2, 3], "LED 2 more than once"),
        ('{"map": [0, 9, 2]}', {"length": 3}, [0, None, 2], "LED 9, beyond the last"),
        ('{"map": [0, -1, 5, 2], "width": 2, "height": 2}', {}, [0, None, 3, None, None, 2], None),
        ('{"map": [-1, 1, 0, -1]}', {"matrix": {"width": 2, "height": 2}}, [2, 1], None),
        ('{"map": [2, 1, 0], "width": 2, "height": 2}', {"length": 4}, [2, 1, 0, 3], "3 of 4"),
        ('{"map": [-1, -1, 1, 0]}', {"length": 2}, [None, None], "width and height under matrix"),
        ('{"map": [0, -1, 1]}', {}, [0, None], "a line with gaps, give length: 3"),
        ('{"map": [0, -1, 1]}', {"length": 3}, [0, 2, None], None),
        ('{"map": [-1, -1]}', {"length": 2}, [None, None], "names no LED"),
        ('{"map": [1, 999], "width": 2}', {}, [None, 0, *[None] * 997, 1], "LED 999, far beyond"),
    ],
)
def test_a_map_lights_as_in_wled(tmp_path, text, keys, shown, warning):
    (tmp_path / "ledmap.json").write_bytes(text.encode())
    house = House({"map": "ledmap.json", **keys}, folder=tmp_path)
    assert house.cells() == shown
    warnings = layout_warnings(house.strip.config)
    assert len(warnings) == bool(warning)
    assert not warning or (warning in warnings[0] and "ledmap.json" in warnings[0])


def test_a_gap_file_that_keeps_every_led_dark_is_warned_of(tmp_path):
    (tmp_path / "gaps.json").write_text("[0, 0, -1, 0]")
    house = House({"matrix": {"width": 2, "height": 2, "gaps": "gaps.json"}}, folder=tmp_path)
    assert house.cells() == [None] * 3
    (warning,) = layout_warnings(house.strip.config)
    assert "gaps.json keeps every LED dark" in warning


SNAKE = {"matrix": {"width": 4, "height": 3, "serpentine": True}}
ICON = {"id": "icon", "x": 1, "y": 1, "width": 2, "height": 2}


def test_a_segment_of_a_matrix_is_a_rectangle():
    house = House(SNAKE | {"segments": [ICON]})
    assert house.cells("icon") == [*[None] * 5, 1, 0, None, None, 2, 3, None]
    assert house.cells() == [0, 1, 2, 3, 7, 6, 5, 4, 8, 9, 10, 11]


def test_a_stream_follows_the_layout():
    house = House(SNAKE | {"segments": [ICON], "realtime": "ddp"})
    house.tell({"state": "ON"})
    house.strip.show_stream(np.arange(12, dtype=np.float32).repeat(3).reshape(-1, 3) / 255)
    house.step()
    assert house.leds[:, 0].tolist() == [0, 1, 2, 3, 7, 6, 5, 4, 8, 9, 10, 11]


def test_info_tells_the_shape(tmp_path):
    (tmp_path / "gaps.json").write_text(json.dumps([-1, *[1] * 10, 0]))
    matrix = SNAKE["matrix"] | {"gaps": "gaps.json"}
    strip = House({"matrix": matrix, "segments": [ICON]}, folder=tmp_path).strip
    wall, icon = payloads.lights_info(strip.config, strip.effect_names, (), strip.suits)
    assert (wall["width"], wall["height"], wall["length"], wall["holes"]) == (4, 3, 12, "gBA=")
    assert [icon[key] for key in ("x", "y", "width", "height")] == [1, 1, 2, 2]


def test_a_large_preview_keeps_its_shape_and_its_lone_spark():
    picture = np.zeros((196, 121, 3), np.uint8)
    picture[-1, -1] = 255
    preview = payloads.preview(picture, 0)
    assert (preview["width"], preview["height"]) == (41, 66)
    assert preview["rgb"] == "000000" * (41 * 66 - 1) + "ffffff"


def test_every_effect_runs_on_a_matrix():
    house = House({"matrix": {"width": 12, "height": 9}})
    for effect in house.strip.effect_names[1:]:
        if effect != "image":
            house.tell({"state": "ON", "effect": effect})
            seen = 0
            for _ in range(8):
                house.skip(3.7)
                seen += house.leds.sum()
            assert seen or effect == "text", effect


@pytest.mark.parametrize(
    ("width", "height", "shape"), [(1, 9, "a single column"), (9, 1, "a line")]
)
def test_a_grids_effect_is_refused_with_the_lights_shape(width, height, shape):
    house = House({"matrix": {"width": width, "height": height}})
    with pytest.raises(CommandError, match=f"needs a matrix, and wall is {shape}:"):
        house.tell({"state": "ON", "effect": "aquarium"})
