"""Sharing the acceptable casualty probability among the scenarios."""

from collections.abc import Callable, Sequence

from riskevac_xl.engines.probability.lognormal import Lognormal

from .acceptable import FASTEST_FIRE
from .case import Case, Scenario, Subject

_ROUNDING = 1e-12  # of pa, by which the sum of the shares may pass it


def needed_share(probability: float, critical: float, distribution: Lognormal) -> float:
    """Pi (1 − F(α_crit)): nothing for a scenario that passes up to 0.2, and all of Pi if no fire passes."""
    return 0.0 if critical >= FASTEST_FIRE else probability * distribution.exceedance(critical)


def sum_exceeds(total: float, allowed: float) -> bool:
    """Whether shares that come to `total` are more than pa."""
    return total > allowed * (1 + _ROUNDING)


def _fixed_shares(case: Case[Subject], scenarios: Sequence[Scenario[Subject]]) -> list[float]:
    """The shares that do not follow the needs: those typed, or the proportional pa Pi."""
    if case.criteria.allocation == "manual":
        return list(case.criteria.manual_shares[: len(scenarios)])
    return [case.allowed * scenario.probability for scenario in scenarios]


def _automatic_shares(allowed: float, scenarios: Sequence[Scenario[Subject]], needed: Sequence[float]) -> list[float]:
    """The needed shares, scaled to sum to pa, so that each has the same reserve or shortfall. None is above its Pi."""
    scale = allowed / sum(needed) if any(needed) else 0.0
    return [min(need * scale, scenario.probability) for need, scenario in zip(needed, scenarios, strict=True)]


def allocate(case: Case[Subject], scenarios: Sequence[Scenario[Subject]], needed: Sequence[float]) -> list[float]:
    """Each scenario's share pa,i. With nothing to verify it is all of Pi, which leaves no design fire."""
    if case.has_nothing_to_verify:
        return [scenario.probability for scenario in scenarios]
    if case.criteria.allocation == "auto":
        return _automatic_shares(case.allowed, scenarios, needed)
    return _fixed_shares(case, scenarios)


def is_affordable(case: Case[Subject], critical: Callable[[Subject], float]) -> bool:
    """Whether the chosen allocation gives each scenario what it needs. Asks for no more critical α than it must."""
    if case.has_nothing_to_verify:
        return True
    scenarios = case.scenarios()
    shares = None if case.criteria.allocation == "auto" else _fixed_shares(case, scenarios)
    if shares and sum_exceeds(sum(shares), case.allowed):
        return False
    left = case.allowed
    for scenario in reversed(scenarios):  # those with the most failed systems usually need the most
        if scenario.probability > 0:
            need = needed_share(scenario.probability, critical(scenario.subject), case.criteria.fires)
            left -= need
            if left < 0:
                return False
            if shares and need > shares[scenario.number - 1]:
                return False
    return True
