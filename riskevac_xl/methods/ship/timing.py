"""Cutting the time of an event into bands."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from riskevac_xl.engines.probability.curves import Floats
from riskevac_xl.engines.probability.lognormal import normal_cdf

TAIL_SIGMAS = {"half_percent": NormalDist().inv_cdf(0.995), "three_sigma": 3.0}
_DETECTOR_SIGMA = 24.7
_POINTS = 2001
LEAST_ORDER = 1e-12  # an order less likely than this has no distribution worth cutting


class Timing(NamedTuple):
    """M + 1 boundary times and the M probabilities between them."""

    times: tuple[float, ...]
    probabilities: tuple[float, ...]


class Normal(NamedTuple):
    mean: float
    sigma: float


def _phi(z: Floats) -> Floats:
    from scipy.special import ndtr  # loading SciPy takes longer than most commands do

    return np.asarray(ndtr(z))


@dataclass(frozen=True)
class Bands:
    """`count` bands of the given probabilities, or of equal time if there are none.

    The earliest and latest times lie `sigmas` from the mean. The tails beyond are left out, so the bands sum to 1.
    """

    count: int
    probabilities: tuple[float, ...]
    sigmas: float

    def fit(self, earliest: float, latest: float) -> Normal:
        return Normal((earliest + latest) / 2, (latest - earliest) / (2 * self.sigmas))

    def constant(self, time: float) -> Timing:
        return Timing((time,) * (self.count + 1), self.probabilities or (1 / self.count,) * self.count)

    def cut(self, times: Floats, cumulative: Floats) -> Timing:
        """Bands of a distribution that is tabulated from its earliest time to its latest."""
        share = (cumulative - cumulative[0]) / (cumulative[-1] - cumulative[0])
        if self.probabilities:
            inner = np.interp(np.cumsum(self.probabilities)[:-1], share, times)
            return Timing((float(times[0]), *inner.tolist(), float(times[-1])), self.probabilities)
        edges = np.linspace(times[0], times[-1], self.count + 1)
        return Timing(tuple(edges.tolist()), tuple(np.diff(np.interp(edges, times, share)).tolist()))

    def cut_between_tails(self, times: Floats, cumulative: Floats) -> Timing:
        """The same for a distribution whose earliest and latest times are yet to be found."""
        tail = normal_cdf(-self.sigmas)
        earliest, latest = np.interp([tail, 1 - tail], cumulative / cumulative[-1], times)
        inside = np.linspace(earliest, latest, _POINTS)
        return self.cut(inside, np.interp(inside, times, cumulative))

    def normal(self, earliest: float, latest: float) -> Timing:
        if earliest == latest:
            return self.constant(earliest)
        z = np.linspace(-self.sigmas, self.sigmas, _POINTS)
        return self.cut(np.linspace(earliest, latest, _POINTS), _phi(z))

    def detector(self, length: float, width: float) -> Timing:
        """t = 5.72 r² + 31.2 + ε for a fire anywhere in a room with a central detector. Negative times become 0."""
        across = (np.arange(100) + 0.5) / 200
        means = 5.72 * np.add.outer((across * length) ** 2, (across * width) ** 2).ravel() + 31.2
        counts, edges = np.histogram(means, 120)
        times = np.linspace(edges[0] - 5 * _DETECTOR_SIGMA, edges[-1] + 5 * _DETECTOR_SIGMA, 601)
        spread = _phi(np.subtract.outer(times, (edges[:-1] + edges[1:]) / 2) / _DETECTOR_SIGMA)
        timing = self.cut_between_tails(times, spread @ counts)
        return timing._replace(times=tuple(max(time, 0.0) for time in timing.times))

    def _weighted(self, own: Normal, chance: Callable[[Floats], Floats]) -> Timing:
        """A normal time given something else, whose chance depends on that time."""
        if own.sigma == 0:
            return self.constant(own.mean)
        z = np.linspace(-8, 8, _POINTS)
        times = own.mean + own.sigma * z
        density = np.exp(-(z**2) / 2) * chance(times)
        timing = self.cut_between_tails(times, np.cumsum(density) - density / 2)
        return timing._replace(times=tuple(max(time, 0.0) for time in timing.times))

    def y_first(self, x: Normal, y: Normal) -> tuple[Timing, Timing]:
        """The timings of x and y for t = x − y > 0: bands of t, the likeliest y for each t, and x = y + t."""
        mean, sigma = x.mean - y.mean, math.hypot(x.sigma, y.sigma)
        if sigma == 0 or not y_first_probability(x, y) > LEAST_ORDER:
            return self.constant(max(x.mean, y.mean)), self.constant(y.mean)
        latest = mean - sigma * NormalDist().inv_cdf(normal_cdf(-self.sigmas) * normal_cdf(mean / sigma))
        gaps = np.linspace(max(0.0, mean - self.sigmas * sigma), latest, _POINTS)
        t = self.cut(gaps, -_phi((mean - gaps) / sigma))
        ys = [max(y.mean - (y.sigma / sigma) ** 2 * (gap - mean), 0.0) for gap in t.times]
        xs = [first + gap for first, gap in zip(ys, t.times, strict=True)]
        return t._replace(times=tuple(xs)), t._replace(times=tuple(ys))

    def x_first(self, x: Normal, y: Normal) -> tuple[Timing, Timing]:
        """The timings of x and y, each conditional on x ≤ y."""
        if not 1 - y_first_probability(x, y) > LEAST_ORDER:
            return self.constant(x.mean), self.constant(max(x.mean, y.mean))
        return (
            self._weighted(x, lambda time: _phi((y.mean - time) / max(y.sigma, 1e-9))),
            self._weighted(y, lambda time: _phi((time - x.mean) / max(x.sigma, 1e-9))),
        )


def y_first_probability(x: Normal, y: Normal) -> float:
    """P(x − y > 0) = Φ((μx − μy)/√(σx² + σy²))."""
    sigma = math.hypot(x.sigma, y.sigma)
    return normal_cdf((x.mean - y.mean) / sigma) if sigma else float(x.mean > y.mean)
