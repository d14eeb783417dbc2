"""Frames that come from a stream, and frames that go to a screen."""

import numpy as np
import pytest

from pixelbridge.config.model import SegmentConfig
from tests.bridge.engine.rig import DARK, PARTS, PLAIN, RED, Rig, painting


def test_a_stream_shows_in_the_parts_that_are_on_and_then_gives_way():
    rig = Rig(PLAIN, 3, segments=(SegmentConfig("end", "End", 1, 2, reverse=True),))
    rig.send("end", state="ON", color=RED, effect="off")
    rig.strip.show_stream(np.array([[1, 1, 1], [0.2, 0, 0], [0, 0.4, 0]], np.float32))
    rig.step()
    assert rig.pixels == [DARK, (51, 0, 0), (0, 102, 0)]
    assert rig.report("end").streaming
    rig.strip.end_stream()
    rig.step()
    assert rig.pixels == [DARK, RED, RED]
    assert not rig.report("end").streaming


def test_a_stream_stills_the_effect_beneath_it_and_its_frames_are_no_news():
    rig = Rig(PLAIN, 1)
    rig.send(state="ON", effect="rainbow")
    rig.strip.show_stream(np.zeros((1, 3), np.float32))
    changes = rig.changes
    for value in range(20):
        rig.strip.show_stream(np.full((1, 3), value / 255, np.float32))
        rig.step()
    assert rig.pixels == [(19, 19, 19)]
    assert rig.changes == changes
    assert rig.at_rest


def test_a_light_that_is_off_flashes_its_own_colour_and_not_a_stream():
    rig = Rig(PLAIN, 1)
    rig.strip.show_stream(np.array([[0, 1, 0]], np.float32))
    rig.send(color=RED, flash=2)
    assert rig.pixels == [RED]


@pytest.mark.parametrize("part", PARTS)
def test_a_preview_gives_the_colours_back(part):
    rig = Rig(part, 3, segments=(SegmentConfig("end", "End", 1, 2),))
    rig.send(state="ON", pixels=painting(RED, (255, 128, 80)))
    wanted = np.array([RED, (255, 128, 80), DARK])
    assert rig.strip.preview("shelf") == pytest.approx(wanted, abs=1)
    assert rig.strip.preview("end") == pytest.approx(wanted[1:], abs=1)


@pytest.mark.parametrize("dimming", ["pwm", "hybrid"])
def test_a_preview_shows_the_gain(dimming):
    rig = Rig("N0M68S99IC", 2, segments=(SegmentConfig("end", "End", 1, 1),), dimming=dimming)
    rig.send(state="ON", color=(255, 0, 255), current_gain=(7, 0, 4))
    # Seven and four seventeenths of the current, at a screen's gamma of 2.2.
    assert rig.strip.preview("shelf").tolist() == [[0xAA, 0, 0x84]] * 2
    rig.send("end", current_gain=(0, 15, 15))
    assert rig.strip.preview("shelf").tolist() == [[0xAA, 0, 0x84], [0, 0, 255]]


def test_a_preview_keeps_the_hue_above_the_recommended_gain():
    rig = Rig("N0M70S10IC", 1, allow_high_gain=True)
    rig.send(state="ON", color=(255, 255, 255), current_gain=(31, 24, 24))
    # 6.5 mA beside 5 mA.
    assert rig.strip.preview("shelf").tolist() == [[255, 226, 226]]
