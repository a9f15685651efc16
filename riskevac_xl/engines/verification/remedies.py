"""For a subject that fails: the smallest change of each kind that would pass on its own."""

import functools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic

from riskevac_xl.core.errors import InputError

from .acceptable import conditional_probability, design_alpha
from .allocation import is_affordable
from .case import Case, Run, Subject
from .critical import PRECISION, Trials
from .procedure import Verification, verify_with

_SCREENING_RATIO = 1.6  # of the coarser scan of α, by which values are screened
_GROWTH = 1.6  # of the change, from one try to the next; more of a thing is not always better
_RELIABILITY_STEP, _MOST_RELIABLE = 0.001, 0.999


@dataclass(frozen=True)
class Lever(Generic[Subject]):
    """Something to raise in multiples of `step` up to `most`. `present` is None if there is no such thing."""

    key: str
    present: float | None
    step: float
    most: float
    applied: Callable[[Case[Subject], float], Case[Subject]]

    def value_at(self, steps: int) -> float:
        return round(steps * self.step, 6)


@dataclass(frozen=True)
class Remedy(Generic[Subject, Run]):
    """The least value of a lever that passes, and the full run that confirms it. None if nothing in range passes."""

    lever: Lever[Subject]
    value: float | None = None
    confirmed: Verification[Subject, Run] | None = None


def reliability_lever(case: Case[Subject], key: str) -> Lever[Subject]:
    def applied(each: Case[Subject], reliability: float) -> Case[Subject]:
        return each.with_reliability(key, reliability)

    return Lever(f"p_{key}", case.branching.get(key), _RELIABILITY_STEP, _MOST_RELIABLE, applied)


def _halve_back(failing: int, passing: int, passes: Callable[[int], bool]) -> int:
    """A whole number between the two that passes, where one less fails."""
    while passing - failing > 1:
        middle = (failing + passing) // 2
        if passes(middle):
            passing = middle
        else:
            failing = middle
    return passing


def first_passing(failing: int, last: int, passes: Callable[[int], bool]) -> int | None:
    """Step up from a whole number that fails, with growing strides, then halve back to the first that passes."""
    stride = 1.0
    while failing < last:
        tried = min(failing + round(stride), last)
        if passes(tried):
            return _halve_back(failing, tried, passes)
        failing = tried
        stride *= _GROWTH
    return None


def _one_scenario_needs_it_all(case: Case[Subject], trials: Trials[Subject, Run]) -> bool:
    """Whether a scenario would fail even with the whole of pa for its share. This only saves scans.

    Most values that are tried fall far short, and one run shows it where a scan takes thirty.
    """
    for scenario in reversed(case.scenarios()):
        conditional = conditional_probability(case.allowed, scenario.probability)
        mildest_design_fire = design_alpha(conditional, case.criteria.fires)
        if trials.is_surely_below(scenario.subject, mildest_design_fire / PRECISION):
            return True
    return False


def _remedy(
    failed: Verification[Subject, Run], lever: Lever[Subject], screening: Trials[Subject, Run]
) -> Remedy[Subject, Run]:
    """The least value of one lever that passes. Values are counted in the lever's steps from 0."""
    if lever.present is None:
        return Remedy(lever)

    def changed(steps: int) -> Case[Subject]:
        return lever.applied(failed.case, lever.value_at(steps))

    def affordable(trials: Trials[Subject, Run], steps: int) -> bool:
        try:
            case = changed(steps)
            return not _one_scenario_needs_it_all(case, trials) and is_affordable(case, trials.critical)
        except InputError:  # such as a new fan with no path to the outside
            return False

    def confirmed(steps: int) -> Verification[Subject, Run] | None:
        """The full run, if it passes."""
        if not affordable(failed.trials, steps):
            return None
        full_run = verify_with(changed(steps), failed.trials)
        return full_run if full_run.verdict == "OK" else None

    present = math.floor(lever.present / lever.step + 1e-9)
    last = round(lever.most / lever.step)

    def least_from(steps: int, full_run: Verification[Subject, Run]) -> Remedy[Subject, Run]:
        """Down from a value that passes until one step less fails, since the coarser scan can be a little stricter."""
        for fewer in range(steps - 1, present, -1):
            lower_run = confirmed(fewer)
            if lower_run is None:
                break
            steps, full_run = fewer, lower_run
        return Remedy(lever, lever.value_at(steps), full_run)

    steps = present
    while steps < last:
        steps = first_passing(steps, last, functools.partial(affordable, screening)) or last
        if full_run := confirmed(steps):
            return least_from(steps, full_run)
    return Remedy(lever)


def remedies(verification: Verification[Subject, Run], levers: Iterable[Lever[Subject]]) -> list[Remedy[Subject, Run]]:
    """A remedy for each lever, found with a coarser scan of α and confirmed by a full run. What passes needs none."""
    if verification.verdict == "OK":
        return []
    screening = verification.trials.with_ratio(_SCREENING_RATIO)
    return [_remedy(verification, lever, screening) for lever in levers]
