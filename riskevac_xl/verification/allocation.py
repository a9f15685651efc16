"""Sharing the acceptable casualty probability among the scenarios."""

from collections.abc import Callable, Sequence

from ..building.risk_form import SHARES
from ..inputs.values import Values
from ..probability.lognormal import Lognormal
from .acceptable import FASTEST_FIRE
from .scenarios import Scenario, acceptable_probability, distribution_of


def needed_share(probability: float, critical: float, distribution: Lognormal) -> float:
    """Pi (1 − F(α_crit)): nothing for a scenario that passes up to 0.2, and all of Pi if no fire passes."""
    return 0.0 if critical >= FASTEST_FIRE else probability * distribution.exceedance(critical)


def _fixed_shares(v: Values, scenarios: Sequence[Scenario]) -> list[float]:
    if v["allocation"] == "manual":
        return [v[name] for name in SHARES[: len(scenarios)]]
    allowed = min(acceptable_probability(v), 1.0)
    return [allowed * scenario.probability for scenario in scenarios]


def allocate(v: Values, scenarios: Sequence[Scenario], needed: Sequence[float]) -> list[float]:
    """Automatic shares are the needed ones scaled to the total, so each gets the same reserve or shortfall."""
    allowed = acceptable_probability(v)
    if allowed >= 1:
        return [scenario.probability for scenario in scenarios]
    if v["allocation"] != "auto" or not any(needed):
        return _fixed_shares(v, scenarios) if v["allocation"] != "auto" else list(needed)
    scale = allowed / sum(needed)
    return [min(need * scale, s.probability) for need, s in zip(needed, scenarios, strict=True)]


def is_affordable(v: Values, scenarios: Sequence[Scenario], critical: Callable[[Values], float]) -> bool:
    """Whether the chosen allocation gives each scenario what it needs. Asks for no more critical α than it must."""
    left, distribution = acceptable_probability(v), distribution_of(v)
    if left >= 1:
        return True
    shares = None if v["allocation"] == "auto" else _fixed_shares(v, scenarios)
    if shares and sum(shares) > left * (1 + 1e-12):
        return False
    for scenario in reversed(scenarios):  # those with the most failed systems usually need the most
        if scenario.probability > 0:
            need = needed_share(scenario.probability, critical(scenario.floor), distribution)
            left -= need
            if left < 0 or (shares and need > shares[scenario.number - 1]):
                return False
    return True
