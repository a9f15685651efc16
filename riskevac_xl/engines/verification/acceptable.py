"""Acceptable risk, and the design fire that follows from a share of it (BRI Report No. 154, section 7.4.2)."""

import math

from riskevac_xl.engines.probability.lognormal import Lognormal

FASTEST_FIRE = 0.2  # kW/s²
DEFAULT_ALPHA = Lognormal(-4.32, 0.955)  # derived from table A.1, with a fire load of 50 kg/m² (assumed)
DEFAULT_C0_H = 1.0  # assumed: the strictest possible


def acceptable_risk(risk_ratio: float, floor_area: float, c0_h: float) -> float:
    """Ra = 0.14 r(use) √(175/Af) C0H, in persons per hazardous fire.

    >>> round(acceptable_risk(4, 2000, 1), 6)
    0.16565
    """
    return 0.14 * risk_ratio * math.sqrt(175 / floor_area) * c0_h


def conditional_probability(share: float, probability: float) -> float:
    """p̄i = pa,i / Pi. A scenario that cannot happen needs no verification, as if p̄i were 1."""
    return share / probability if probability > 0 else 1.0


def design_alpha(conditional: float, distribution: Lognormal) -> float:
    """αD = min(LOGNORM.INV(1 − p̄, μ, σ), 0.2); 0 where p̄ ≥ 1, since there is nothing to verify.

    >>> round(design_alpha(0.1, DEFAULT_ALPHA), 7)
    0.0452244
    """
    if conditional >= 1:
        return 0.0
    if conditional <= 0:
        return FASTEST_FIRE
    return min(distribution.exceeded_with(conditional), FASTEST_FIRE)
