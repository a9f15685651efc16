"""The critical α of a scenario: the largest α ≤ 0.2 such that it and every slower fire pass (ours).

The margin is not monotone in α, because evacuation starts when the smoke says so. So the search scans upwards,
more finely where the margin is thin, and only then narrows in on the first failure.
"""

import copy
import math
from collections.abc import Callable, Iterator
from typing import Generic, NamedTuple

from riskevac_xl.engines.probability.lognormal import Lognormal

from .acceptable import FASTEST_FIRE
from .case import Judged, Run, Subject, Trial

SCAN_RATIO = 1.2  # the scan's steps are of 20 % at most
PRECISION = 1.001  # the first failure is bisected to 0.1 %
_THIN = 0.03  # a margin below this share of the egress time
_FINER = 4  # steps in place of one, where a margin is thin
_USUAL_START, _LOWEST_START = 1e-4, 1e-5  # kW/s²
_SLOWER_THAN_THE_START = 1e-6  # the share of fires that the scan may leave out


def slowest_alpha(distribution: Lognormal) -> float:
    """Where the scan starts: at 1e-4, or as low as 1e-5 if more than one fire in a million is slower."""
    wanted = distribution.exceeded_with(1 - _SLOWER_THAN_THE_START)
    return min(max(wanted, _LOWEST_START), _USUAL_START)


def geometric(low: float, high: float, steps: int) -> list[float]:
    """From `low` to `high`, both included, in steps of equal ratio."""
    return [low * (high / low) ** (step / steps) for step in range(steps)] + [high]


def _grid(slowest: float, fastest: float, ratio: float) -> list[float]:
    """The α that the scan tries whatever the margins."""
    steps = max(math.ceil(math.log(fastest / slowest) / math.log(ratio)), 1)
    return geometric(min(slowest, fastest), fastest, steps)


class _ScanPoint(NamedTuple):
    """What the scan finds at one α."""

    alpha: float
    passes: bool
    is_thin: bool


def _try(trial: Trial[Judged], alpha: float) -> _ScanPoint:
    found = trial.look(alpha, 1 + 2 * _THIN)
    return _ScanPoint(alpha, passes=found.verdict == "OK", is_thin=found.ratio < 1 + _THIN)


def _scan(trial: Trial[Judged], grid: list[float]) -> Iterator[_ScanPoint]:
    """Upwards through the grid, and more finely on both sides of a thin margin and below a failure."""
    low = _try(trial, grid[0])
    yield low
    for alpha in grid[1:]:
        high = _try(trial, alpha)
        if low.is_thin or high.is_thin or not high.passes:
            for between in geometric(low.alpha, high.alpha, _FINER)[1:-1]:
                yield _try(trial, between)
        yield high
        low = high


def _bisect(trial: Trial[Judged], good: float, bad: float) -> float:
    """An α that passes, within PRECISION of one that does not."""
    while bad > good * PRECISION:
        middle = math.sqrt(good * bad)
        if trial.look(middle).verdict == "OK":
            good = middle
        else:
            bad = middle
    return good


def critical_alpha(trial: Trial[Judged], slowest: float, fastest: float, ratio: float) -> float:
    """The last α before the first failure, and 0 if even the slowest fire fails. UNDETERMINED is never a pass."""
    good = 0.0
    for point in _scan(trial, _grid(slowest, fastest, ratio)):
        if not point.passes:
            return _bisect(trial, good, point.alpha) if good else 0.0
        good = point.alpha
    return good


class Trials(Generic[Subject, Run]):
    """The trials of one calculation, and their critical α. Scenarios with the same subject share their runs."""

    def __init__(self, prepare: Callable[[Subject], Trial[Run]], slowest: float, ratio: float = SCAN_RATIO) -> None:
        self._prepare = prepare
        self._slowest = slowest
        self._ratio = ratio
        self._trials: dict[Subject, Trial[Run]] = {}
        self._scanned: dict[Subject, float] = {}  # each critical α as the scan found it
        self._lowered: dict[Subject, float] = {}  # those that were lowered since

    def with_ratio(self, ratio: float) -> "Trials[Subject, Run]":
        """Trials that scan in steps of another size."""
        return Trials(self._prepare, self._slowest, ratio)

    def afresh(self) -> "Trials[Subject, Run]":
        """Trials that answer as new ones would, but share their scans with these."""
        fresh = copy.copy(self)
        fresh._lowered = {}
        return fresh

    def of(self, subject: Subject) -> Trial[Run]:
        if subject not in self._trials:
            self._trials[subject] = self._prepare(subject)
        return self._trials[subject]

    def critical(self, subject: Subject) -> float:
        if subject in self._lowered:
            return self._lowered[subject]
        if subject not in self._scanned:
            self._scanned[subject] = critical_alpha(self.of(subject), self._slowest, FASTEST_FIRE, self._ratio)
        return self._scanned[subject]

    def is_surely_below(self, subject: Subject, alpha: float) -> bool:
        """Whether one run at most shows that the critical α is below `alpha`. If it does not, nothing is shown.

        The scan never gets past a failure on its grid, so one such failure is enough.
        """
        if subject in self._scanned:
            return self.critical(subject) < alpha
        slower = [each for each in _grid(self._slowest, FASTEST_FIRE, self._ratio) if each <= alpha]
        return bool(slower) and not _try(self.of(subject), slower[-1]).passes

    def write_off(self, subject: Subject) -> None:
        """Take it that no fire passes, which needs no run and is never the easier verdict."""
        self._lowered[subject] = 0.0

    def failed_at(self, subject: Subject, alpha: float) -> bool:
        """Take note of a failure. True if the scan had stepped over it, so that the critical α is now lower."""
        before = self.critical(subject)
        if alpha <= before:
            self._lowered[subject] = critical_alpha(self.of(subject), self._slowest, alpha, self._ratio)
        return self.critical(subject) < before
