"""Against SciPy's distributions, quadrature, and sums worked by hand."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import lognorm, norm

from riskevac_xl.engines.probability.curves import LogFit, exceedance_curve, fit_logarithm, staircase
from riskevac_xl.engines.probability.event_tree import branches
from riskevac_xl.engines.probability.lognormal import Lognormal, alpha_from_spread, normal_cdf


def test_the_lognormal_is_scipys():
    ours, theirs = Lognormal(-4.32, 0.955), lognorm(0.955, scale=math.exp(-4.32))
    for x in (-1, 0, 1e-4, 0.05, 2):
        assert ours.exceedance(x) == pytest.approx(theirs.sf(x))
    for probability in (1e-6, 0.1, 0.9):
        assert ours.exceeded_with(probability) == pytest.approx(theirs.isf(probability))
    assert normal_cdf(-20) / norm.cdf(-20) == pytest.approx(1)


def test_alpha_keeps_the_spread_of_the_burnt_area():
    assert alpha_from_spread(Lognormal(-10, 0.9), 27) == pytest.approx((-10 + math.log(210), 0.9))


def test_only_the_success_of_an_ending_event_ends_a_path():
    assert dict(branches([0.9, 0.6, 0.5, 0.2], [False, True, False, False])) == pytest.approx(
        {
            (first, *rest): chance * share
            for first, chance in ((True, 0.9), (False, 0.1))
            for rest, share in {
                (True, None, None): 0.6,
                (False, True, True): 0.04,
                (False, True, False): 0.16,
                (False, False, True): 0.04,
                (False, False, False): 0.16,
            }.items()
        }
    )


def test_a_curve_counts_a_part_of_a_person_and_nothing_that_cannot_happen():
    levels, heights = exceedance_curve([[0.5, 0], [0.25, 2]], [[0.5, 9], [4, 0]])
    assert (levels.tolist(), heights.tolist()) == ([0.5, 4], [0.75, 0.25])


def test_a_staircase_steps_down_after_each_level():
    levels, heights = np.array([1.0, 2, 4, 7, 9]), np.array([0.9, 0.7, 0.4, 0.2, 0.1])
    assert staircase(levels[:3], heights[:3], 99) == [(1, 0.9), (1, 0.9), (1, 0.7), (2, 0.7), (2, 0.4), (4, 0.4)]
    assert staircase(levels, heights, 7) == [(1, 0.9), (1, 0.9), (1, 0.7), (4, 0.7), (4, 0.2), (9, 0.2)]


@pytest.mark.parametrize(
    ("slope", "intercept"), [(-0.02, 0.03), (0.02, -0.03), (-0.02, 0.3), (0.02, -0.3), (-2, 3), (2, 3), (0, 0.1)]
)
def test_the_area_is_that_above_zero(slope, intercept):
    expected = quad(lambda c: max(slope * math.log(c) + intercept, 0), 0.5, 20)[0]
    assert LogFit(slope, intercept, 0.5, 20).area == pytest.approx(expected, rel=1e-5)


def test_a_fit_needs_two_consequences_that_differ_and_can_happen():
    fit = fit_logarithm(np.array([0.3, 0.1, 0, 0.7]), np.array([0.5, 0.75, 9, 0]))
    assert (fit.low, fit.high, fit(0.5), fit(0.75)) == pytest.approx((0.5, 0.75, 0.3, 0.1))
    for consequences in ([0, 0], [0, 3], [3, 3], [3, 3 + 1e-12]):
        assert fit_logarithm(np.array([0.1, 0.2]), np.array(consequences)) is None


def test_with_no_ending_event_every_path_is_whole():
    expected = {(True, True): 0.54, (True, False): 0.36, (False, True): 0.06, (False, False): 0.04}
    assert dict(branches([0.9, 0.6])) == pytest.approx(expected)
