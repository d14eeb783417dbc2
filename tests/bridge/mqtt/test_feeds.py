"""When telemetry and previews are sent, on a clock that the test moves."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from pixelbridge.lights.reports import StripStatus
from pixelbridge.mqtt.outbox import Outbox
from pixelbridge.mqtt.topics import Topics
from pixelbridge.runtime.session.feeds import PreviewFeed, TelemetryFeed

TOPICS = Topics("pixelbridge", "loft")


class Subject:
    """Stands in for a strip, whose figures the test sets."""

    def __init__(self):
        self.figures = StripStatus(current_ma=10, fps=0, limit=1, fault=None, moving=False)
        self.picture = np.zeros((2, 3), np.uint8)

    def change(self, **figures):
        self.figures = replace(self.figures, **figures)

    def status(self):
        return self.figures

    def preview(self, _light_id):
        return self.picture


@pytest.fixture
def strip():
    return Subject()


@pytest.fixture
def outbox():
    return Outbox()


@pytest.fixture
def telemetry(strip, outbox):
    feed = TelemetryFeed(TOPICS, outbox, {"shelf": strip}, dict)
    feed.publish(0, even_unchanged=True)
    outbox.take()
    return feed


def run(feed, outbox, start, end, each_tick=lambda now: None):
    """The times and documents of all that is sent, at 100 ticks a second."""
    sent = []
    for tick in range(start * 100, end * 100):
        each_tick(tick / 100)
        feed.advance(tick / 100)
        if outbox:
            sent.append((tick / 100, json.loads(outbox.take().payload)))
    return sent


def test_unchanged_figures_are_not_sent_and_need_no_timer(telemetry, outbox):
    telemetry.notice_change(1)
    assert run(telemetry, outbox, 1, 20) == []
    assert telemetry.advance(20) == math.inf


def test_a_moving_strip_is_reported_every_five_seconds_however_many_commands_come(
    telemetry, outbox, strip
):
    def animate(now):
        strip.change(moving=True, current_ma=100 + now)
        telemetry.notice_change(now)

    times = [at for at, _ in run(telemetry, outbox, 10, 30, animate)]
    assert times[0] <= 11
    assert np.diff(times) == pytest.approx([5, 5, 5], abs=0.02)


@pytest.mark.parametrize("news", [{"moving": False, "current_ma": 5}, {"fault": "Broken."}])
def test_rest_and_faults_are_reported_within_a_second(telemetry, outbox, strip, news):
    strip.change(moving=True, current_ma=100)
    telemetry.notice_change(10)
    run(telemetry, outbox, 10, 12)
    strip.change(**news)
    telemetry.notice_change(12)
    [(_, document)] = run(telemetry, outbox, 12, 13)
    assert document["strips"]["shelf"]["fault"] == strip.figures.fault
    assert document["strips"]["shelf"]["current_ma"] == strip.figures.current_ma


def test_previews_are_limited_in_rate_and_end_when_nobody_watches(outbox, strip):
    feed = PreviewFeed(TOPICS, outbox)
    strip.change(moving=True)

    def animate(now):
        strip.picture += 1
        if now < 5:
            feed.watch(strip, "shelf", now)

    times = [at for at, _ in run(feed, outbox, 0, 20, animate)]
    assert times[0] == 0
    assert 14.8 <= times[-1] < 15
    assert min(np.diff(times)) >= 0.0999
    assert feed.advance(20) == math.inf


def test_a_still_picture_is_sent_once_and_again_when_it_changes(outbox, strip):
    feed = PreviewFeed(TOPICS, outbox)
    feed.watch(strip, "shelf", 0)
    assert len(run(feed, outbox, 0, 3)) == 1
    assert feed.advance(3) == math.inf
    strip.picture[1] = (255, 80, 0)
    feed.notice_change(strip)
    preview = {"length": 2, "rgb": "000000ff5000", "current_ma": 10, "limited": False}
    assert run(feed, outbox, 3, 6) == [(3, preview)]
    strip.change(limit=0.9)
    feed.notice_change(strip)
    assert run(feed, outbox, 6, 9) == [(6, preview | {"limited": True})]


def test_a_long_light_is_reduced_to_300_samples_and_keeps_a_lone_spark(outbox, strip):
    feed = PreviewFeed(TOPICS, outbox)
    strip.picture = np.zeros((16_384, 3), np.uint8)
    strip.picture[-2] = (1, 2, 3)
    feed.watch(strip, "shelf", 0)
    [(_, document)] = run(feed, outbox, 0, 1)
    assert document["length"] == 16_384
    assert document["rgb"] == "000000" * 299 + "010203"
