"""How long smoke is calculated for. A run that is too short never gives OK."""

import math

from riskevac_xl.core.inputs.common import LONGEST_RUN
from riskevac_xl.engines.smoke.engine import Simulator

CLEAR_CORRIDOR_RUN = 1800.0  # s; the shortest run on which a corridor may count as clear (assumed)
_MEDIUM_FIRE = 0.0125  # kW/s²


def horizon(t_max: float, alpha: float) -> float:
    """The length of the usual run at an α, in s: 1800, or `t_max` if that is longer, and at most six hours.

    A slower fire than a medium one runs for 1800 √(0.0125/α) s, until it is as large as that one after 1800 s.
    """
    stretched = CLEAR_CORRIDOR_RUN * max(1.0, math.sqrt(_MEDIUM_FIRE / alpha))
    return min(max(t_max, math.ceil(stretched)), LONGEST_RUN)


def lasting_run(simulator: Simulator, alpha: float) -> float:
    """The length of a run that no longer one could change, in s (assumed).

    It is six hours, or 1800 s after the fire stops growing and the last timed switch acts, whichever is later.
    """
    return max(LONGEST_RUN, math.ceil(simulator.plan.last_change(alpha) + CLEAR_CORRIDOR_RUN))
