"""How much of a risk verdict rests on values that we supplied."""

import math
from collections.abc import Callable
from dataclasses import replace

from .allocation import is_affordable
from .case import Criteria, Run, Subject
from .procedure import Verification

_WIDEST = 20  # ln C0H and μ are sought from minus this to this
_HALVINGS = 40


def _turning_point(passes: Callable[[float], bool], low: float, high: float) -> float | None:
    """Where `passes` changes, by bisection; None if it is the same at both ends."""
    at_low = passes(low)
    if at_low == passes(high):
        return None
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if passes(middle) == at_low:
            low = middle
        else:
            high = middle
    return (low + high) / 2


def _turns(verification: Verification[Subject, Run], criteria_at: Callable[[float], Criteria]) -> float | None:
    """The figure at which the verdict turns. The critical α stay as they were found."""

    def passes(figure: float) -> bool:
        case = replace(verification.case, criteria=criteria_at(figure))
        return is_affordable(case, verification.trials.critical)

    return _turning_point(passes, -_WIDEST, _WIDEST)


def turning_c0_h(verification: Verification[Subject, Run]) -> float | None:
    """The C0H below which the subject fails; None if no C0H turns the verdict."""
    found = _turns(verification, lambda ln_c0_h: replace(verification.case.criteria, c0_h=math.exp(ln_c0_h)))
    return None if found is None else math.exp(found)


def turning_mu(verification: Verification[Subject, Run]) -> float | None:
    """The μ above which the subject fails; None if no μ turns the verdict."""
    criteria = verification.case.criteria
    return _turns(verification, lambda mu: replace(criteria, fires=criteria.fires._replace(mu=mu)))
