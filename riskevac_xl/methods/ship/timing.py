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
LEAST_ORDER = 1e-12  # an order less likely than this has no distribution worth cutting

# A detector acts at t = 5.72 r² + 31.2 + ε (published).
_DETECTOR_SLOPE = 5.72  # s/m²
_DETECTOR_DELAY = 31.2  # s
_DETECTOR_SIGMA = 24.7  # s, of ε

# The grids on which distributions are tabulated.
_POINTS = 2001
_WHOLE_SIGMAS = 8  # a normal distribution is as good as whole within these
_LEAST_SIGMA = 1e-9  # s, in place of a certain time's 0
_FIRES_EACH_WAY = 100  # in a quarter of the detector's room
_DETECTOR_BINS = 120
_DETECTOR_POINTS = 601
_DETECTOR_MARGIN = 5 * _DETECTOR_SIGMA


class Timing(NamedTuple):
    """M + 1 boundary times and the M probabilities between them."""

    times: tuple[float, ...]
    probabilities: tuple[float, ...]


class Normal(NamedTuple):
    """A normally distributed time."""

    mean: float
    sigma: float


def _phi(z: Floats) -> Floats:
    """Φ, the standard normal distribution function."""
    from scipy.special import ndtr  # loading SciPy takes longer than most commands do

    return np.asarray(ndtr(z))


def _none_negative(timing: Timing) -> Timing:
    """Negative times become 0 (read)."""
    return timing._replace(times=tuple(max(time, 0.0) for time in timing.times))


def _mean_detection_times(length: float, width: float) -> Floats:
    """5.72 r² + 31.2 s, for fires spread evenly over a room with a central detector."""
    from_centre = (np.arange(_FIRES_EACH_WAY) + 0.5) / (2 * _FIRES_EACH_WAY)  # as a share of the side
    r_squared = np.add.outer((from_centre * length) ** 2, (from_centre * width) ** 2).ravel()
    return np.asarray(_DETECTOR_SLOPE * r_squared + _DETECTOR_DELAY)


@dataclass(frozen=True)
class Bands:
    """How a time is cut: into `count` bands of the given probabilities, or of equal time if there are none.

    The earliest and latest times lie `sigmas` from the mean. The tails beyond are left out, so the bands sum to 1.
    """

    count: int
    probabilities: tuple[float, ...]
    sigmas: float

    def fit(self, earliest: float, latest: float) -> Normal:
        """The normal distribution with this earliest and latest time."""
        return Normal((earliest + latest) / 2, (latest - earliest) / (2 * self.sigmas))

    def constant(self, time: float) -> Timing:
        """Bands of a time that is certain."""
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
        """Bands of a time that is normal between its earliest and its latest."""
        if earliest == latest:
            return self.constant(earliest)
        z = np.linspace(-self.sigmas, self.sigmas, _POINTS)
        return self.cut(np.linspace(earliest, latest, _POINTS), _phi(z))

    def detector(self, length: float, width: float) -> Timing:
        """Bands of t = 5.72 r² + 31.2 + ε, for a fire anywhere in a room with a central detector."""
        counts, edges = np.histogram(_mean_detection_times(length, width), _DETECTOR_BINS)
        means = (edges[:-1] + edges[1:]) / 2
        times = np.linspace(edges[0] - _DETECTOR_MARGIN, edges[-1] + _DETECTOR_MARGIN, _DETECTOR_POINTS)
        has_acted = _phi(np.subtract.outer(times, means) / _DETECTOR_SIGMA)
        return _none_negative(self.cut_between_tails(times, has_acted @ counts))

    def _weighted(self, own: Normal, chance: Callable[[Floats], Floats]) -> Timing:
        """A normal time given something else, whose chance depends on that time."""
        if own.sigma == 0:
            return self.constant(own.mean)
        z = np.linspace(-_WHOLE_SIGMAS, _WHOLE_SIGMAS, _POINTS)
        times = own.mean + own.sigma * z
        density = np.exp(-(z**2) / 2) * chance(times)
        return _none_negative(self.cut_between_tails(times, np.cumsum(density) - density / 2))

    def y_first(self, x: Normal, y: Normal) -> tuple[Timing, Timing]:
        """The timings of x and y for t = x − y > 0: bands of t, the likeliest y for each t, and x = y + t."""
        mean = x.mean - y.mean
        sigma = math.hypot(x.sigma, y.sigma)
        can_happen = y_first_probability(x, y) > LEAST_ORDER
        if sigma == 0 or not can_happen:
            return self.constant(max(x.mean, y.mean)), self.constant(y.mean)
        tail = normal_cdf(-self.sigmas) * normal_cdf(mean / sigma)  # the usual share, of the part above 0
        earliest = max(0.0, mean - self.sigmas * sigma)
        latest = mean - sigma * NormalDist().inv_cdf(tail)
        gaps = np.linspace(earliest, latest, _POINTS)
        t = self.cut(gaps, -_phi((mean - gaps) / sigma))  # Φ less 1, which keeps its digits far out in the tail
        ys = [max(y.mean - (y.sigma / sigma) ** 2 * (gap - mean), 0.0) for gap in t.times]
        xs = [first + gap for first, gap in zip(ys, t.times, strict=True)]
        return t._replace(times=tuple(xs)), t._replace(times=tuple(ys))

    def x_first(self, x: Normal, y: Normal) -> tuple[Timing, Timing]:
        """The timings of x and y, each conditional on x ≤ y."""
        can_happen = 1 - y_first_probability(x, y) > LEAST_ORDER
        if not can_happen:
            return self.constant(x.mean), self.constant(max(x.mean, y.mean))

        def y_is_later(time: Floats) -> Floats:
            return _phi((y.mean - time) / max(y.sigma, _LEAST_SIGMA))

        def x_is_earlier(time: Floats) -> Floats:
            return _phi((time - x.mean) / max(x.sigma, _LEAST_SIGMA))

        return self._weighted(x, y_is_later), self._weighted(y, x_is_earlier)


def y_first_probability(x: Normal, y: Normal) -> float:
    """P(x − y > 0) = Φ((μx − μy)/√(σx² + σy²))."""
    sigma = math.hypot(x.sigma, y.sigma)
    return normal_cdf((x.mean - y.mean) / sigma) if sigma else float(x.mean > y.mean)
