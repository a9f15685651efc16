"""What the runs say. Intervals are at 95 %, as for independent samples, which Sobol' points better in practice."""

import math
from collections.abc import Sequence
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


def influence(own: Array, mixtures: Array, chances: Sequence[float | None]) -> list[float]:
    """Each input's total Sobol' index, of the result's rank, so that a few extreme results do not decide it.

    By Jansen's estimator: half the mean square of the change that the input makes, over the variance. An input that
    was reversed has the `chance` that a second draw would have done so.
    A pair with a result missing counts for nothing.
    """
    other, *mixed = mixtures.reshape(-1, len(own))
    drawn = np.concatenate([own, other, *(row for row, chance in zip(mixed, chances, strict=True) if not chance)])
    ordered = np.sort(drawn[np.isfinite(drawn)])

    def ranks(values: Array) -> Array:
        return (np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right")) / 2

    effects = []
    for row, chance in zip(mixed, chances, strict=True):
        is_whole = np.isfinite(own) & np.isfinite(row)
        squares = (ranks(own[is_whole]) - ranks(row[is_whole])) ** 2
        effects.append((chance or 1.0) * float(squares.mean()) / 2 if is_whole.any() else 0.0)
    both = np.concatenate([own, other])
    variance = float(ranks(both[np.isfinite(both)]).var()) if np.isfinite(both).any() else 0.0
    whole = variance or sum(effects)  # if nothing that was drawn made a difference, the rare inputs share it all
    return [effect / whole if whole else 0.0 for effect in effects]
