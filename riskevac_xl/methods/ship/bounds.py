"""Bounds on the expected deaths of one sequence, from the deaths at its boundary times."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from riskevac_xl.engines.probability.curves import Floats


class Weights(NamedTuple):
    """PL(j): the earliest event is in band j. PU(j): the latest is."""

    lower: Floats
    upper: Floats


class Bounds(NamedTuple):
    lower: float
    upper: float


def weights(band_probabilities: Sequence[Sequence[float]]) -> Weights:
    """PU(j) = Π c(j) − Π c(j − 1) and PL(j) = Π (1 − c(j − 1)) − Π (1 − c(j)), from a row of bands per event.

    >>> weights([[0.3, 0.4, 0.3]] * 3).upper.round(3).tolist()
    [0.027, 0.316, 0.657]
    """
    cumulative = np.pad(np.cumsum(band_probabilities, axis=1), ((0, 0), (1, 0))).clip(0, 1)
    return Weights(-np.diff((1 - cumulative).prod(axis=0)), np.diff(cumulative.prod(axis=0)))


def published_bounds(w: Weights, deaths: Sequence[float] | Floats) -> Bounds:
    """Σ PL(j) N(j) and Σ PU(j) N(j + 1). They hold only if deaths never fall as times get later."""
    n = np.asarray(deaths, float)
    return Bounds(float(w.lower @ n[:-1]), float(w.upper @ n[1:]))


def envelope_bounds(w: Weights, deaths: Sequence[float]) -> Bounds:
    """The same on the running minimum from the late end, and on the running maximum (ours)."""
    lowest, highest = np.minimum.accumulate(deaths[::-1])[::-1], np.maximum.accumulate(deaths)
    return Bounds(published_bounds(w, lowest).lower, published_bounds(w, highest).upper)


def falls(deaths: Sequence[float]) -> bool:
    return bool((np.diff(deaths) < 0).any())


def cost_of_averting(cost: float, saved_per_year: float, life: float) -> float | None:
    """GCAF, or NCAF if the benefit has been taken from the cost. None for an option that saves nobody.

    >>> cost_of_averting(50_000, 0.001, 25)
    2000000.0
    """
    return cost / (saved_per_year * life) if saved_per_year > 0 else None
