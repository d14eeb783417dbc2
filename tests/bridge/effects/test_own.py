"""The user's own effects, sound and broken."""

import re
import sys
from pathlib import Path

import numpy as np
import pytest

from pixelbridge.render.effects import EFFECTS
from pixelbridge.render.effects.effect import REGISTERED
from pixelbridge.render.effects.own import load_effects
from tests.bridge.effects.filming import DEFAULTS, NOW, grid

IMPORT = "from pixelbridge.render.effects.kit import *\n"
GREY = "return np.full((scene.length, 3), 0.5)"
NOTE = "import threading\nTHREADS = set()\ndef note(): THREADS.add(threading.current_thread())\n"


def source(body=GREY, name="mine", options=""):
    """The decorator is on line 2, and the body starts on line 4."""
    decorator = f'@effect("Mine.", speed="Pace", intensity="Amount", {options})'
    return f"{IMPORT}{decorator}\ndef {name}(scene):\n    {body}\n"


def later(statement):
    """An effect that passes its trial, and runs `statement`, on line 5, on 7 pixels."""
    return source(f"if scene.length == 7:\n        {statement}\n    {GREY}")


def draw(effect, **settings):
    return effect.render(time=NOW, elapsed=1, **DEFAULTS | settings)


@pytest.fixture
def reports():
    return []


@pytest.fixture
def load(tmp_path, reports):
    def load(text, **limits):
        (tmp_path / "mine.py").write_text(text)
        (tmp_path / "sound.py").write_text(source(name="sound"))
        patient = {"load_seconds": 60, "draw_seconds": 60}
        return load_effects(tmp_path, reports.append, **patient | limits)

    return load


def test_they_join_a_copy_of_the_catalogue_and_leave_no_files(load, reports, tmp_path):
    for ignored in ("_draft.py", ".mine.py", "notes.txt"):
        (tmp_path / ignored).write_text("not Python")
    before = set(tmp_path.iterdir())
    catalogue = load(source())
    assert list(catalogue) == sorted([*EFFECTS, "mine", "sound"])
    assert not {"mine", "sound"} & {*EFFECTS, *REGISTERED}
    assert {path.name for path in set(tmp_path.iterdir()) - before} == {"mine.py", "sound.py"}
    assert draw(catalogue["mine"]).dtype == np.float32
    assert np.array_equal(draw(catalogue["mine"]), np.full((60, 3), 0.5))
    assert not reports


def test_the_manuals_examples_work(load, reports):
    page = (Path(__file__).parents[3] / "docs/own-effects.md").read_text(encoding="utf-8")
    catalogue = load("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)))
    assert not reports
    assert catalogue["rings"].needs_grid
    assert draw(catalogue["sparks"]).max() > 0.5
    assert draw(catalogue["rings"], **grid(8, 8)).max() > 0.5
    line, rows = draw(catalogue["bands"], length=9), draw(catalogue["bands"], **grid(9, 2))
    assert np.array_equal(rows, np.tile(line, (2, 1)))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (source("return ("), 4, "SyntaxError"),
        ("\nimport no_such_module\n", 2, "no_such_module"),
        (source() + "import sys\nsys.exit(3)\n", 6, "SystemExit: 3"),
        (source("return 1 / 0"), 4, "ZeroDivisionError"),
        (source("pass"), 2, "returned None"),
        (source("return np.zeros((5, 3))"), 2, "shape (5, 3), and must return (60, 3)"),
        (source("return np.zeros((scene.length, 3)) / 0"), 2, "NaN"),
        (source("return np.full((scene.length, 3), 'red')"), 2, "array of numbers"),
        (source(name="fire"), 2, "fire is taken"),
        (source(name="clock"), 2, "clock is reserved"),
        (source(name="Mine"), 2, "a to z"),
        (source(options="palette='sea'"), 2, "no palette 'sea'"),
        (source(options="colour='red'"), 2, "colour"),
        (source(options="still_after=lambda speed: 1 / speed"), 2, "ZeroDivisionError"),
        (source(options="still_after=lambda speed: math.nan"), 2, "still_after"),
    ],
)
def test_a_broken_file_is_reported_and_the_rest_load(load, reports, tmp_path, text, line, cause):
    catalogue = load(text)
    assert catalogue.keys() - EFFECTS.keys() == {"sound"}
    assert catalogue["fire"] is EFFECTS["fire"]
    [report] = reports
    assert report.startswith(f"{tmp_path / 'mine.py'}, line {line}: ")
    assert cause in report


def test_of_two_with_one_name_the_first_stays(load, reports):
    catalogue = load(source("return np.ones((scene.length, 3))", name="sound"))
    assert draw(catalogue["sound"]).min() == 1
    [report] = reports
    assert "sound.py, line 2: The name sound is taken" in report


def test_a_file_without_the_decorator_is_pointed_out(load, reports):
    load("def mine(scene): ...")
    [report] = reports
    assert "mine.py has no effect" in report


def test_a_missing_folder_is_reported(tmp_path, reports):
    assert load_effects(tmp_path / "gone", reports.append) == EFFECTS
    [report] = reports
    assert "gone: No such file or directory" in report


@pytest.mark.parametrize(
    ("statement", "line"),
    [
        ("raise ValueError('two\\nlines')", 5),
        ("raise SystemExit", 5),
        ("scene.positions()[:] = scene.polar()[0][:] = 9; scene.length = 3", 2),
        ("return np.full((7, 3), np.inf)", 2),
        ("return [1, 2, 3]", 2),
    ],
)
def test_a_later_failure_is_dark_reported_once_and_harms_no_other(load, reports, statement, line):
    catalogue, rainbow = load(later(statement)), draw(EFFECTS["rainbow"], length=7)
    assert not reports
    for _ in range(3):
        assert np.array_equal(draw(catalogue["mine"], length=7), np.zeros((7, 3)))
    [report] = reports
    assert f"mine.py, line {line}: " in report
    assert "\n" not in report
    assert draw(catalogue["mine"], length=8).min() == 0.5
    assert np.array_equal(draw(catalogue["rainbow"], length=7), rainbow)


def test_an_array_that_the_effect_keeps_is_not_changed(load):
    catalogue = load(source("return KEPT[: scene.length]") + "KEPT = np.ones((999, 3), 'f4')")
    draw(catalogue["mine"])[:] = 0
    assert draw(catalogue["mine"]).min() == 1


def test_an_endless_loop_is_stopped_and_not_run_again(load, reports):
    catalogue = load(later("while not note(): pass") + NOTE, draw_seconds=2)
    for _ in range(3):
        assert not draw(catalogue["mine"], length=7).any()
    [report] = reports
    assert re.search(r"mine.py, line \d+: It was still running after 2 s", report)
    assert draw(catalogue["sound"], length=7).min() == 0.5
    [thread] = sys.modules["pixelbridge_own_effects_mine"].THREADS
    thread.join(60)
    assert not thread.is_alive()


def test_a_file_that_never_finishes_loading_is_left_out(load, reports):
    assert "sound" in load("\nwhile True: pass\n", load_seconds=2)
    [report] = reports
    assert "mine.py, line 2: It was still running" in report
