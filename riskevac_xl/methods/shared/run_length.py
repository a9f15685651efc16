"""How long smoke is calculated for. A run that is too short never gives OK."""

import math

from riskevac_xl.core.inputs.common import LONGEST_RUN
from riskevac_xl.engines.smoke.engine import Simulator

CLEAR_CORRIDOR_RUN = 1800.0  # assumed
_MEDIUM_FIRE = 0.0125


def horizon(t_max: float, alpha: float) -> float:
    """A slow fire runs until it is as large as a medium one after 1800 s."""
    stretched = CLEAR_CORRIDOR_RUN * max(1.0, math.sqrt(_MEDIUM_FIRE / alpha))
    return min(max(t_max, math.ceil(stretched)), LONGEST_RUN)


def lasting_run(simulator: Simulator, alpha: float) -> float:
    """A run so long that no longer one could change it: the longest allowed, and well past the last change."""
    return max(LONGEST_RUN, math.ceil(simulator.plan.last_change(alpha) + CLEAR_CORRIDOR_RUN))
