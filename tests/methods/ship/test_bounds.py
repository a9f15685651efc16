import itertools
import math

import numpy as np
import pytest
from scipy import stats

from riskevac_xl.methods.ship.bounds import envelope_bounds, published_bounds, weights
from riskevac_xl.methods.ship.timing import TAIL_SIGMAS, Bands, y_first_probability

THIRDS = Bands(3, (0.3, 0.4, 0.3), TAIL_SIGMAS["half_percent"])


@pytest.mark.parametrize(
    ("events", "upper"), [(3, (0.027, 0.316, 0.657)), (4, (0.0081, 0.232, 0.7599)), (5, (0.0024, 0.1656, 0.8319))]
)
def test_published_weights(events, upper):
    assert weights([(0.3, 0.4, 0.3)] * events).upper == pytest.approx(upper, abs=1e-4)


@pytest.mark.parametrize("seed", range(10))
def test_weights_equal_the_sums_over_subsets(seed):
    rng = np.random.default_rng(seed)
    p = rng.dirichlet(np.ones(rng.integers(1, 6)), rng.integers(1, 6))

    def subset_sum(j, others):
        """Some events are in band j, and the rest are all on one side of it."""
        subsets = (inside for inside in itertools.product((0, 1), repeat=len(p)) if any(inside))
        return sum(
            math.prod(row[j] if i else row[others].sum() for row, i in zip(p, inside, strict=True))
            for inside in subsets
        )

    found = weights(p)
    assert found.upper == pytest.approx([subset_sum(j, slice(0, j)) for j in range(p.shape[1])])
    assert found.lower == pytest.approx([subset_sum(j, slice(j + 1, None)) for j in range(p.shape[1])])


@pytest.mark.parametrize("by_time", [False, True])
def test_on_a_monotone_model_the_bounds_enclose_monte_carlo_and_narrow(by_time):
    spans, rng = [(10, 80), (100, 190), (40, 60)], np.random.default_rng(3)

    def deaths(a, b, c):
        return np.maximum(a + 0.5 * b + np.sqrt(a * c) - 120, 0)

    estimate = deaths(
        *(stats.truncnorm.rvs(-3, 3, (a + b) / 2, (b - a) / 6, 200_000, random_state=rng) for a, b in spans)
    ).mean()
    widths = []
    for count in (1, 2, 4, 16, 64):
        timings = [Bands(count, () if by_time else (1 / count,) * count, 3).normal(*span) for span in spans]
        lower, upper = published_bounds(
            weights([t.probabilities for t in timings]), deaths(*np.array([t.times for t in timings]))
        )
        assert lower <= estimate <= upper
        widths.append(upper - lower)
    assert (np.diff(widths) < 0).all()


def test_envelope_bounds():
    w = weights([(0.3, 0.4, 0.3)] * 3)
    assert envelope_bounds(w, [0, 3, 3, 1]) == pytest.approx((0.343, 3))
    assert envelope_bounds(w, [0, 1, 2, 5]) == published_bounds(w, [0, 1, 2, 5])


def test_boundary_times_match_the_publication():
    assert THIRDS.normal(167, 193).times == pytest.approx((167, 177, 183, 193), abs=0.5)
    assert THIRDS.normal(190, 200).times == pytest.approx((190, 194, 196, 200), abs=0.5)
    assert Bands(3, (), 3).normal(0, 60).probabilities[1] == pytest.approx(0.682689 / 0.9973, rel=1e-4)


def test_the_detector_matches_monte_carlo():
    rng = np.random.default_rng(0)
    times = 5.72 * (rng.uniform(-4, 4, 10**6) ** 2 + rng.uniform(-2, 2, 10**6) ** 2) + rng.normal(31.2, 24.7, 10**6)
    expected = np.maximum(np.quantile(times, [0.005, 0.302, 0.698, 0.995]), 0)
    assert THIRDS.detector(8, 4).times == pytest.approx(expected, abs=0.6)


def test_the_order_of_two_events():
    x, y = THIRDS.fit(167, 193), THIRDS.fit(177, 194)
    assert y_first_probability(x, y) == pytest.approx(stats.norm.sf(0, x.mean - y.mean, math.hypot(x.sigma, y.sigma)))
    assert y_first_probability(x, y) == pytest.approx(0.18, abs=0.005)
    rng = np.random.default_rng(1)
    xs, ys, cuts = rng.normal(*x, 2 * 10**6), rng.normal(*y, 2 * 10**6), [0.005, 0.302, 0.698, 0.995]
    for timing, sample in zip(THIRDS.x_first(x, y), (xs, ys), strict=True):
        assert timing.times == pytest.approx(np.quantile(sample[xs <= ys], cuts), abs=0.1)
    later, earlier = THIRDS.y_first(x, y)
    gaps = np.subtract(later.times, earlier.times)
    assert gaps == pytest.approx(np.quantile((xs - ys)[xs > ys], [0, 0.2985, 0.6965, 0.995]), abs=0.1)
    assert earlier.times[1] == pytest.approx(ys[abs(xs - ys - gaps[1]) < 0.1].mean(), abs=0.1)
