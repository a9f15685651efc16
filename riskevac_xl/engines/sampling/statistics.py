"""What the runs say. Intervals are at 95 %, as for independent samples, which Sobol' points better in practice."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats

from .distributions import Array

CONFIDENCE = 0.95
PERCENTILES = (5, 50, 95)
_BINS = 24  # at most, about
_FAR_OUT = 6  # interquartile ranges beyond a quartile


class Estimate(NamedTuple):
    """A value, and the two ends of its interval. An end that the runs are too few to give is NaN."""

    value: float
    low: float
    high: float


def share_of(count: int, runs: int) -> Estimate:
    """A share of the runs, with Clopper and Pearson's exact interval, which is never 0 to 0.

    >>> round(share_of(0, 1000).high, 5)
    0.00368
    """
    low, high = stats.binomtest(count, runs).proportion_ci(CONFIDENCE, "exact")
    return Estimate(count / runs, float(low), float(high))


def _mean(values: Array) -> Estimate:
    """The mean ± t s / √n, which is Student's interval."""
    mean = float(values.mean())
    if len(values) == 1:
        return Estimate(mean, math.nan, math.nan)
    half = float(stats.sem(values) * stats.t.ppf((1 + CONFIDENCE) / 2, len(values) - 1))
    return Estimate(mean, mean - half, mean + half)


def _percentile(values: Array, percent: int) -> Estimate:
    """A percentile, with its interval from the order of the values."""
    low, high = stats.quantile_test(values, p=percent / 100).confidence_interval(CONFIDENCE)
    return Estimate(float(np.percentile(values, percent)), float(low), float(high))


def spread(values: Array) -> dict[str, Estimate]:
    """The mean and the percentiles, by name."""
    if not len(values):
        return {}
    return {"mean": _mean(values)} | {f"p{percent}": _percentile(values, percent) for percent in PERCENTILES}


class Histogram(NamedTuple):
    """The `counts` of values between `edges`. `below` and `above` count the few that are too far out to draw."""

    edges: list[float]
    counts: list[int]
    below: int = 0
    above: int = 0


def _bin_width(low: float, high: float) -> float:
    """1, 2 or 5 times a power of ten. Where the values are all but the same, their size sets it."""
    are_spread = high - low > 1e-9 * abs(high)
    rough = (high - low) / _BINS if are_spread else (abs(high) / 10 or 1.0)
    power = 10.0 ** math.floor(math.log10(rough))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)


def histogram(values: Array) -> Histogram:
    """The values in bins of a round width, so that 0 is an edge and no bin mixes passes with failures."""
    if not len(values):
        return Histogram([], [])
    first, third = np.percentile(values, (25, 75))
    reach = _FAR_OUT * (third - first) or math.inf
    low = max(float(values.min()), first - reach)
    high = min(float(values.max()), third + reach)
    width = _bin_width(low, high)
    edges = np.arange(math.floor(low / width), math.floor(high / width) + 2) * width
    return Histogram(
        edges.tolist(),
        np.histogram(values, edges)[0].tolist(),
        below=int((values < edges[0]).sum()),
        above=int((values > edges[-1]).sum()),
    )


def influence(own: Array, mixtures: Array, chances: Sequence[float | None]) -> list[float]:
    """Each input's total Sobol' index, of the result's rank, so that a few extreme results do not decide it.

    By Jansen's estimator: half the mean square of the change that the input makes, over the variance. An input that
    was reversed has the `chance` that a second draw would have done so.
    A pair with a result missing counts for nothing.
    """
    other, *mixed = mixtures.reshape(-1, len(own))
    not_reversed = [row for row, chance in zip(mixed, chances, strict=True) if not chance]
    drawn = np.concatenate([own, other, *not_reversed])
    ordered = np.sort(drawn[np.isfinite(drawn)])

    def ranks(values: Array) -> Array:
        return (np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right")) / 2

    def effect_of(row: Array, chance: float | None) -> float:
        is_whole = np.isfinite(own) & np.isfinite(row)
        if not is_whole.any():
            return 0.0
        squares = (ranks(own[is_whole]) - ranks(row[is_whole])) ** 2
        weight = chance or 1.0
        return weight * float(squares.mean()) / 2

    effects = [effect_of(row, chance) for row, chance in zip(mixed, chances, strict=True)]
    both = np.concatenate([own, other])
    variance = float(ranks(both[np.isfinite(both)]).var()) if np.isfinite(both).any() else 0.0
    whole = variance or sum(effects)  # if nothing that was drawn made a difference, the rare inputs share it all
    return [effect / whole if whole else 0.0 for effect in effects]
