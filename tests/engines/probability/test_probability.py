import math
import random

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import lognorm

import riskevac_xl
from riskevac_xl.engines.probability.curves import exceedance_curve, fit_logarithm, staircase
from riskevac_xl.engines.probability.event_tree import branches

TABLE_A1 = [(7.6, 11.0, -10.05, 1.06), (8.1, 9.3, -9.84, 0.92), (7.4, 7.8, -9.89, 0.86), (9.7, 12.2, -9.72, 0.97)]


@pytest.mark.parametrize("seed", range(20))
def test_a_trees_branches_sum_to_one(seed):
    rng = random.Random(seed)
    events = [(rng.random(), rng.random() < 0.3) for _ in range(rng.randint(1, 8))]
    paths = branches(*zip(*events, strict=True))
    assert sum(path.probability for path in paths) == pytest.approx(1)
    assert len({path.outcomes for path in paths}) == len(paths)


@pytest.mark.parametrize(("mean", "deviation", "mu", "sigma"), TABLE_A1)
def test_lognormal_parameters(mean, deviation, mu, sigma):
    found = riskevac_xl.lognormal_parameters(mean=mean * 1e-5, deviation=deviation * 1e-5)
    assert found == pytest.approx((mu, sigma), abs=0.006)
    assert lognorm(found[1], scale=math.exp(found[0])).std() == pytest.approx(deviation * 1e-5)


def test_the_default_distribution_is_the_average_over_table_a1():
    each = [riskevac_xl.alpha_parameters(mean=m * 1e-5, deviation=s * 1e-5, fire_load=50) for m, s, *_ in TABLE_A1]
    assert np.mean(each, axis=0) == pytest.approx((-4.32, 0.955), abs=0.005)


def test_the_area_under_an_exceedance_curve_is_the_expected_value_and_thinning_never_lowers_it():
    rng = np.random.default_rng(0)
    frequencies, consequences = rng.random(500), rng.integers(0, 200, 500)
    levels, curve = exceedance_curve(frequencies, consequences)
    assert np.diff(levels, prepend=0) @ curve == pytest.approx(frequencies @ consequences)
    corners = staircase(levels, curve, 20)
    assert len(corners) <= 20
    assert all(max(y for x, y in corners if x >= level) >= height for level, height in zip(levels, curve, strict=True))


def test_a_logarithmic_fit_and_its_area():
    consequences = np.array([1.0, 2, 5, 20])
    fit = fit_logarithm(4 - np.log(consequences), consequences)
    assert (fit.slope, fit.intercept) == pytest.approx((-1, 4))
    steep = fit_logarithm(np.array([9, 0.1, 0.1, 0.1]), consequences)
    assert steep.area == pytest.approx(quad(lambda c: max(steep(c), 0), 1, 20)[0], rel=1e-6)
    assert fit_logarithm(np.ones(2), np.array([0.0, 3])) is None
