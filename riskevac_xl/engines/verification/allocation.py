"""Sharing the acceptable casualty probability among the scenarios."""

from collections.abc import Callable, Sequence

from riskevac_xl.engines.probability.lognormal import Lognormal

from .acceptable import FASTEST_FIRE
from .case import Case, Scenario, Subject


def needed_share(probability: float, critical: float, distribution: Lognormal) -> float:
    """Pi (1 − F(α_crit)): nothing for a scenario that passes up to 0.2, and all of Pi if no fire passes."""
    return 0.0 if critical >= FASTEST_FIRE else probability * distribution.exceedance(critical)


def _fixed_shares(case: Case[Subject], scenarios: Sequence[Scenario[Subject]]) -> list[float]:
    if case.criteria.allocation == "manual":
        return list(case.criteria.manual_shares[: len(scenarios)])
    return [min(case.allowed, 1.0) * scenario.probability for scenario in scenarios]


def allocate(case: Case[Subject], scenarios: Sequence[Scenario[Subject]], needed: Sequence[float]) -> list[float]:
    """Automatic shares are the needed ones scaled to the total, so each gets the same reserve or shortfall."""
    if case.allowed >= 1:
        return [scenario.probability for scenario in scenarios]
    if case.criteria.allocation != "auto":
        return _fixed_shares(case, scenarios)
    scale = case.allowed / sum(needed) if any(needed) else 0.0
    return [min(need * scale, s.probability) for need, s in zip(needed, scenarios, strict=True)]


def is_affordable(case: Case[Subject], critical: Callable[[Subject], float]) -> bool:
    """Whether the chosen allocation gives each scenario what it needs. Asks for no more critical α than it must."""
    if (left := case.allowed) >= 1:
        return True
    scenarios = case.scenarios()
    shares = None if case.criteria.allocation == "auto" else _fixed_shares(case, scenarios)
    if shares and sum(shares) > left * (1 + 1e-12):
        return False
    for scenario in reversed(scenarios):  # those with the most failed systems usually need the most
        if scenario.probability > 0:
            need = needed_share(scenario.probability, critical(scenario.subject), case.criteria.fires)
            left -= need
            if left < 0 or (shares and need > shares[scenario.number - 1]):
                return False
    return True
