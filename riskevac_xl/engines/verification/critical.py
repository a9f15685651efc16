"""The critical α of a scenario: the largest α ≤ 0.2 such that it and every slower fire pass (ours).

The margin is not monotone in α, because evacuation starts when the smoke says so. So the search scans upwards,
more finely where the margin is thin, and only then narrows in on the first failure.
"""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Generic

from riskevac_xl.engines.probability.lognormal import Lognormal

from .acceptable import FASTEST_FIRE
from .case import Judged, Run, Subject, Trial

SCAN_RATIO = 1.2
PRECISION = 1.001
_THIN = 0.03  # a margin below this share of the egress time
_FINER = 4


def slowest_alpha(distribution: Lognormal) -> float:
    """Where the scan starts: at most 1e-4, and lower if more than one fire in a million is slower."""
    return min(max(distribution.exceeded_with(1 - 1e-6), 1e-5), 1e-4)


def geometric(low: float, high: float, steps: int) -> list[float]:
    return [low * (high / low) ** (step / steps) for step in range(steps)] + [high]


def _scan(trial: Trial[Judged], grid: list[float]) -> Iterator[tuple[float, bool]]:
    def look(alpha: float) -> tuple[bool, bool]:
        """Whether it passes, and whether it does so narrowly."""
        found = trial.look(alpha, 1 + 2 * _THIN)
        return found.verdict == "OK", found.ratio < 1 + _THIN

    passes, was_thin = look(grid[0])
    yield grid[0], passes
    for low, high in pairwise(grid):
        passes, thin = look(high)
        if thin or was_thin or not passes:
            yield from ((alpha, look(alpha)[0]) for alpha in geometric(low, high, _FINER)[1:-1])
        yield high, passes
        was_thin = thin


def _narrow(trial: Trial[Judged], good: float, bad: float) -> float:
    while bad > good * PRECISION:
        middle = math.sqrt(good * bad)
        good, bad = (middle, bad) if trial.look(middle).verdict == "OK" else (good, middle)
    return good


def critical_alpha(trial: Trial[Judged], slowest: float, fastest: float, ratio: float) -> float:
    """0 if even the slowest fire does not pass. UNDETERMINED is never a pass."""
    steps = max(math.ceil(math.log(fastest / slowest) / math.log(ratio)), 1)
    good = 0.0
    for alpha, passes in _scan(trial, geometric(min(slowest, fastest), fastest, steps)):
        if not passes:
            return _narrow(trial, good, alpha) if good else 0.0
        good = alpha
    return good


class Trials(Generic[Subject, Run]):
    """The trials of one calculation. Scenarios with the same subject share their runs."""

    def __init__(self, prepare: Callable[[Subject], Trial[Run]], slowest: float, ratio: float = SCAN_RATIO) -> None:
        self._prepare, self._slowest, self._ratio = prepare, slowest, ratio
        self._trials: dict[Subject, Trial[Run]] = {}
        self._critical: dict[Subject, float] = {}

    def with_ratio(self, ratio: float) -> "Trials[Subject, Run]":
        return Trials(self._prepare, self._slowest, ratio)

    def of(self, subject: Subject) -> Trial[Run]:
        if (trial := self._trials.get(subject)) is None:
            trial = self._trials[subject] = self._prepare(subject)
        return trial

    def critical(self, subject: Subject) -> float:
        if (alpha := self._critical.get(subject)) is None:
            alpha = self._critical[subject] = critical_alpha(self.of(subject), self._slowest, FASTEST_FIRE, self._ratio)
        return alpha

    def write_off(self, subject: Subject) -> None:
        """Take it that no fire passes, which needs no run and is never the easier verdict."""
        self._critical[subject] = 0.0

    def failed_at(self, subject: Subject, alpha: float) -> bool:
        """Take note of a failure. True if the scan had stepped over it, so that the critical α has changed."""
        before = self.critical(subject)
        if alpha <= before:
            self._critical[subject] = critical_alpha(self.of(subject), self._slowest, alpha, self._ratio)
        return self._critical[subject] < before
