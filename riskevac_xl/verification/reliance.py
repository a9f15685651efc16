"""How much of a risk verdict rests on values that we supplied."""

import math
from collections.abc import Callable

from ..building.risk_form import C0_H, MU
from ..inputs.fields import Field
from .allocation import is_affordable
from .procedure import Verification


def _turning_point(passes: Callable[[float], bool], low: float, high: float) -> float | None:
    at_low = passes(low)
    if at_low == passes(high):
        return None
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if passes(middle) == at_low else (low, middle)
    return (low + high) / 2


def _turns(verification: Verification, field: Field, value: Callable[[float], float]) -> float | None:
    scenarios = [row.scenario for row in verification.rows]
    critical = {id(row.scenario.floor): row.critical for row in verification.rows}

    def passes(x: float) -> bool:
        changed = verification.values.changed(**{field.name: value(x)})
        return is_affordable(changed, scenarios, lambda floor: critical[id(floor)])

    found = _turning_point(passes, -20, 20)
    return None if found is None else value(found)


def turning_c0_h(verification: Verification) -> float | None:
    """The C0H below which the floor fails; None if no C0H turns the verdict."""
    return _turns(verification, C0_H, math.exp)


def turning_mu(verification: Verification) -> float | None:
    """The μ above which the floor fails; None if no μ turns the verdict."""
    return _turns(verification, MU, float)
