"""How much of a risk verdict rests on values that we supplied."""

import math
from collections.abc import Callable
from dataclasses import replace

from .allocation import is_affordable
from .case import Criteria, Run, Subject
from .procedure import Verification


def _turning_point(passes: Callable[[float], bool], low: float, high: float) -> float | None:
    at_low = passes(low)
    if at_low == passes(high):
        return None
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if passes(middle) == at_low else (low, middle)
    return (low + high) / 2


def _turns(verification: Verification[Subject, Run], criteria: Callable[[float], Criteria]) -> float | None:
    case, critical = verification.case, verification.trials.critical
    return _turning_point(lambda x: is_affordable(replace(case, criteria=criteria(x)), critical), -20, 20)


def turning_c0_h(verification: Verification[Subject, Run]) -> float | None:
    """The C0H below which the subject fails; None if no C0H turns the verdict."""
    found = _turns(verification, lambda x: replace(verification.case.criteria, c0_h=math.exp(x)))
    return None if found is None else math.exp(found)


def turning_mu(verification: Verification[Subject, Run]) -> float | None:
    """The μ above which the subject fails; None if no μ turns the verdict."""
    criteria = verification.case.criteria
    return _turns(verification, lambda x: replace(criteria, fires=criteria.fires._replace(mu=x)))
