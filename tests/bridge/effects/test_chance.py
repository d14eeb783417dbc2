"""The randomness that effects share."""

import numpy as np
import pytest

from pixelbridge.render.effects.chance import Lives, clouds


@pytest.mark.parametrize("clock", [0, 2.0**25, 1.8e9])
def test_ages_and_traits_are_evenly_spread_whatever_the_clock_reads(clock):
    lives = Lives(4000, clock)
    for values in (lives.age, lives.trait(0), lives.trait(3)):
        counts, _ = np.histogram(values, bins=8, range=(0, 1))
        assert np.allclose(counts, 500, atol=100)
    assert abs(np.corrcoef(lives.trait(0), lives.trait(1))[0, 1]) < 0.06


def test_clouds_drift_smoothly_over_the_end_of_the_random_table():
    places = np.linspace(0, 5, 50, dtype=np.float32)
    drifts = np.arange(32760, 32776, 0.01).tolist()
    sky = [clouds(places, clock=3, drift=drift, seed=0) for drift in drifts]
    assert 0 < np.abs(np.diff(sky, axis=0)).max() < 0.02


@pytest.mark.parametrize("start", [0, -3.5, -40])
@pytest.mark.parametrize("drift", [0, 0.3, 1e8])
def test_clouds_are_the_same_in_any_order_and_go_on_below_zero(start, drift):
    def sky(places):
        return clouds(places, clock=3, drift=drift, seed=1)

    places = np.arange(start, 9, 1 / 64, dtype=np.float32)
    order = np.random.default_rng(0).permutation(len(places))
    assert np.array_equal(sky(places[order]), sky(places)[order])
    assert np.abs(np.diff(sky(places))).max() < 0.03
    assert sky(places)[places >= 0] == pytest.approx(sky(places[places >= 0]), abs=1e-4)
