"""What the runs say. Intervals are at 95 %, as for independent samples, which Sobol' points better in practice."""

import math
from typing import NamedTuple

import numpy as np
from scipy import stats

from .distributions import Array

CONFIDENCE = 0.95
PERCENTILES = (5, 50, 95)
_BINS = 24


class Estimate(NamedTuple):
    """An end that the runs are too few to give is NaN."""

    value: float
    low: float
    high: float


def share_of(count: int, runs: int) -> Estimate:
    """Clopper and Pearson's exact interval, which is never 0 to 0.

    >>> round(share_of(0, 1000).high, 5)
    0.00368
    """
    low, high = stats.binomtest(count, runs).proportion_ci(CONFIDENCE, "exact")
    return Estimate(count / runs, float(low), float(high))


def spread(values: Array) -> dict[str, Estimate]:
    """The mean with Student's interval, and percentiles with intervals from the order of the values."""
    if not len(values):
        return {}
    mean = float(values.mean())
    half = (
        float(stats.sem(values) * stats.t.ppf((1 + CONFIDENCE) / 2, len(values) - 1)) if len(values) > 1 else math.nan
    )
    found = {"mean": Estimate(mean, mean - half, mean + half)}
    for percent in PERCENTILES:
        low, high = stats.quantile_test(values, p=percent / 100).confidence_interval(CONFIDENCE)
        found[f"p{percent}"] = Estimate(float(np.percentile(values, percent)), float(low), float(high))
    return found


class Histogram(NamedTuple):
    """`below` and `above` count the few values that are too far out to draw."""

    edges: list[float]
    counts: list[int]
    below: int = 0
    above: int = 0


def histogram(values: Array) -> Histogram:
    """In bins of a round width, so that 0 is an edge and no bin mixes passes with failures."""
    if not len(values):
        return Histogram([], [])
    first, third = np.percentile(values, (25, 75))
    reach = 6 * (third - first) or math.inf
    low, high = max(float(values.min()), first - reach), min(float(values.max()), third + reach)
    rough = (high - low) / _BINS if high - low > 1e-9 * abs(high) else abs(high) / 10 or 1.0
    width = next(step for n in (1, 2, 5, 10) if (step := n * 10.0 ** math.floor(math.log10(rough))) >= rough)
    edges = np.arange(math.floor(low / width), math.floor(high / width) + 2) * width
    return Histogram(
        edges.tolist(),
        np.histogram(values, edges)[0].tolist(),
        int((values < edges[0]).sum()),
        int((values > edges[-1]).sum()),
    )


def influence(own: Array, mixtures: Array) -> list[float]:
    """Each input's total Sobol' index, of the result's rank, so that a few extreme results do not decide it.

    A point with a result missing in any of its mixtures counts for nothing.
    """
    results = np.vstack([own, mixtures.reshape(-1, len(own))])
    is_whole = np.isfinite(results).all(axis=0)
    ranks = np.zeros(results.shape)
    ranks[:, is_whole] = (
        stats.rankdata(results[:, is_whole]).reshape(len(results), -1) - (results[:, is_whole].size + 1) / 2
    )
    if not ranks[:2].any():
        return [0.0] * (len(results) - 2)
    given = {"f_A": ranks[:1], "f_B": ranks[1:2], "f_AB": ranks[2:, None]}
    return [float(index) for index in stats.sobol_indices(func=given, n=len(own)).total_order.ravel()]
