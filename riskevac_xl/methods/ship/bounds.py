"""Bounds on the expected deaths of one sequence, from the deaths at its boundary times."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from riskevac_xl.engines.probability.curves import Floats


class Weights(NamedTuple):
    """The chance of each band j: PL(j) that the earliest event is in it, and PU(j) that the latest is."""

    lower: Floats
    upper: Floats


class Bounds(NamedTuple):
    """A lower and an upper bound, on expected deaths or on a figure made from them."""

    lower: float
    upper: float


def weights(band_probabilities: Sequence[Sequence[float]]) -> Weights:
    """PU(j) = Π c(j) − Π c(j − 1) and PL(j) = Π (1 − c(j − 1)) − Π (1 − c(j)), from a row of bands per event.

    >>> weights([[0.3, 0.4, 0.3]] * 3).upper.round(3).tolist()
    [0.027, 0.316, 0.657]
    """
    cumulative = np.pad(np.cumsum(band_probabilities, axis=1), ((0, 0), (1, 0))).clip(0, 1)
    none_has_happened = (1 - cumulative).prod(axis=0)
    all_have_happened = cumulative.prod(axis=0)
    return Weights(lower=-np.diff(none_has_happened), upper=np.diff(all_have_happened))


def published_bounds(w: Weights, deaths: Sequence[float] | Floats) -> Bounds:
    """Σ PL(j) N(j) and Σ PU(j) N(j + 1). They hold only if deaths never fall as times get later."""
    n = np.asarray(deaths, float)
    return Bounds(float(w.lower @ n[:-1]), float(w.upper @ n[1:]))


def envelope_bounds(w: Weights, deaths: Sequence[float]) -> Bounds:
    """The same on the running minimum from the late end, and on the running maximum (ours)."""
    lowest = np.minimum.accumulate(deaths[::-1])[::-1]
    highest = np.maximum.accumulate(deaths)
    return Bounds(published_bounds(w, lowest).lower, published_bounds(w, highest).upper)


def falls(deaths: Sequence[float]) -> bool:
    """Whether deaths ever fall as times get later, so that the published bounds do not hold."""
    return bool((np.diff(deaths) < 0).any())


def cost_of_averting(cost: float, saved_per_year: float, life: float) -> float | None:
    """GCAF = ΔCost / (ΔPLL × life), or NCAF if the benefit is taken from the cost. None if nobody is saved.

    >>> cost_of_averting(50_000, 0.001, 25)
    2000000.0
    """
    return cost / (saved_per_year * life) if saved_per_year > 0 else None
