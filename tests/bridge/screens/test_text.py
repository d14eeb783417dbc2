import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.bridge.screens.viewing import cropped, text_view

LONG = "Someone is at the door"


def test_text_that_fits_stands_in_the_middle():
    view = text_view("HI", 13, 9)
    assert view.art() == (
        ".............",
        "..#...#.###..",
        "..#...#..#...",
        "..#...#..#...",
        "..#####..#...",
        "..#...#..#...",
        "..#...#..#...",
        "..#...#.###..",
        ".............",
    )
    assert (view.holds_for(), view.reading_time()) == (math.inf, 0)
    assert view.art(elapsed=1e6) == view.art()


def test_it_scrolls_from_one_column_too_many():
    assert text_view("HI", 9).holds_for() == math.inf
    assert text_view("HI", 8).holds_for() == pytest.approx(1 / 16)


@pytest.mark.parametrize(
    ("width", "height", "factor"), [(32, 16, 2), (17, 64, 1), (64, 64, 7), (256, 21, 3)]
)
def test_standing_text_is_enlarged_as_far_as_it_fits(width, height, factor):
    assert text_view("HI", width, height).lit().sum() == text_view("HI").lit().sum() * factor**2


def test_all_of_a_long_text_passes_in_its_reading_time_and_then_comes_again():
    view = text_view(LONG)
    steps = round(view.reading_time() * 16)
    left_edge = np.stack([view.lit(elapsed=step / 16)[:, 0] for step in range(steps)], axis=1)
    assert cropped(left_edge) == cropped(text_view(LONG, 128).lit())
    assert view.lit().any()
    assert not view.lit(elapsed=steps / 16).any()
    assert view.art(elapsed=(steps + 16) / 16) == view.art()


@pytest.mark.parametrize("speed", [0, 77, 128, 255])
@pytest.mark.parametrize(("began", "height"), [(0.0, 8), (31_536_000.7, 8), (1000.1, 32)])
def test_each_draw_on_time_is_one_column_further(speed, began, height):
    view, now = text_view(LONG, 64, height, speed=speed), began
    for _ in range(200):
        before, wait = view.lit(elapsed=now - began), view.holds_for(elapsed=now - began)
        assert (view.lit(elapsed=now - began + wait * 0.95) == before).all()
        now += wait
        assert (view.lit(elapsed=now - began)[:, :-1] == before[:, 1:]).all()


def test_forty_more_speed_doubles_the_pace():
    assert text_view(LONG, speed=168).art(elapsed=1) == text_view(LONG).art(elapsed=2)


def test_a_palette_runs_along_the_text():
    colors = text_view("HH", palette=((255, 0, 0), (0, 0, 255))).colors()[3]
    first, *_, last = colors[colors.any(axis=1)].tolist()
    assert (first, last) == ([255, 0, 0], [0, 0, 255])


def test_lines_stand_beneath_each_other_where_they_fit_and_else_run_on():
    two = text_view("HI\r\n\nHO\n", 15, 15).art()
    assert two == (*text_view("HI", 15, 8).art(), *text_view("HO", 15, 7).art())
    assert text_view("HI\nHO").art() == text_view("HI HO").art()
    assert text_view(f"HI\n{LONG}", 32, 16).art() == text_view(f"HI {LONG}", 32, 16).art()


@pytest.mark.parametrize("text", ["A\tB", "A\xa0B", " A\x00 \x1bB\u200b ", "\ufeffA B\xad"])
def test_odd_spaces_are_spaces_and_control_characters_are_left_out(text):
    assert text_view(text).art() == text_view("A B").art()


@pytest.mark.parametrize("text", ["", "   ", "\n", "\x07"])
def test_no_text_is_dark_and_at_rest(text):
    assert (text_view(text).lit().any(), text_view(text).holds_for()) == (False, math.inf)


@settings(derandomize=True, database=None, deadline=None, max_examples=30)
@given(
    st.text(max_size=30) | st.sampled_from(["W" * 1000, "a\n" * 500, "e" + "\u0301" * 999]),
    st.integers(1, 256),
    st.integers(1, 256),
    st.floats(0, 1e8),
)
def test_any_text_is_drawn_at_any_size(text, width, height, elapsed):
    view = text_view(text, width, height, elapsed=elapsed)
    assert view.colors().max() <= 255
    assert view.holds_for() > 0
