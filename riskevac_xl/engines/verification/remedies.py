"""For a subject that fails: the smallest change of each kind that would pass on its own."""

import functools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic

from riskevac_xl.core.errors import InputError

from .allocation import is_affordable
from .case import Case, Run, Subject
from .critical import Trials
from .procedure import Verification, verify_with

_SCREENING_RATIO = 1.6
_GROWTH = 1.6  # of the change, from one try to the next; more of a thing is not always better


@dataclass(frozen=True)
class Lever(Generic[Subject]):
    """Something to raise in multiples of `step` up to `most`. `present` is None if there is no such thing."""

    key: str
    present: float | None
    step: float
    most: float
    applied: Callable[[Case[Subject], float], Case[Subject]]


@dataclass(frozen=True)
class Remedy(Generic[Subject, Run]):
    """`value` is None if nothing in range passes."""

    lever: Lever[Subject]
    value: float | None = None
    confirmed: Verification[Subject, Run] | None = None


def reliability_lever(case: Case[Subject], key: str) -> Lever[Subject]:
    return Lever(f"p_{key}", case.branching.get(key), 0.001, 0.999, lambda each, p: each.with_reliability(key, p))


def first_passing(failing: int, last: int, passes: Callable[[int], bool]) -> int | None:
    """Step up from a whole number that fails, ever further, then halve back to the first that passes."""
    stride = 1.0
    while failing < last:
        passing = min(failing + round(stride), last)
        if passes(passing):
            while passing - failing > 1:
                middle = (failing + passing) // 2
                failing, passing = (failing, middle) if passes(middle) else (middle, passing)
            return passing
        failing, stride = passing, stride * _GROWTH
    return None


def _remedy(
    failed: Verification[Subject, Run], lever: Lever[Subject], screening: Trials[Subject, Run]
) -> Remedy[Subject, Run]:
    if lever.present is None:
        return Remedy(lever)

    def changed(steps: int) -> Case[Subject]:
        return lever.applied(failed.case, round(steps * lever.step, 6))

    def affordable(trials: Trials[Subject, Run], steps: int) -> bool:
        try:
            return is_affordable(changed(steps), trials.critical)
        except InputError:  # such as a new fan with no path to the outside
            return False

    def confirmed(steps: int) -> Verification[Subject, Run] | None:
        full_run = verify_with(changed(steps), failed.trials) if affordable(failed.trials, steps) else None
        return full_run if full_run and full_run.verdict == "OK" else None

    start = steps = math.floor(lever.present / lever.step + 1e-9)
    last = round(lever.most / lever.step)
    while steps < last:
        steps = first_passing(steps, last, functools.partial(affordable, screening)) or last
        if full_run := confirmed(steps):
            while steps - 1 > start and (lower := confirmed(steps - 1)):  # the coarser scan can be a little stricter
                steps, full_run = steps - 1, lower
            return Remedy(lever, round(steps * lever.step, 6), full_run)
    return Remedy(lever)


def remedies(verification: Verification[Subject, Run], levers: Iterable[Lever[Subject]]) -> list[Remedy[Subject, Run]]:
    """Found with a coarser scan of α, then confirmed by a full run. A subject that passes needs none."""
    if verification.verdict == "OK":
        return []
    screening = verification.trials.with_ratio(_SCREENING_RATIO)
    return [_remedy(verification, lever, screening) for lever in levers]
