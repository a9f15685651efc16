"""What is to be verified: a subject, its protection systems, and the criteria. None of it is special to a floor."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Generic, Literal, NamedTuple, Protocol, TypeVar

from riskevac_xl.core.results import Verdict
from riskevac_xl.engines.probability.event_tree import branches
from riskevac_xl.engines.probability.lognormal import Lognormal

from .acceptable import acceptable_risk


class Judged(Protocol):
    @property
    def verdict(self) -> Verdict: ...


Allocation = Literal["auto", "proportional", "manual"]
Subject = TypeVar("Subject", bound=Hashable)  # anything frozen that can be tried with a fire
Run = TypeVar("Run", bound=Judged)
Run_co = TypeVar("Run_co", bound=Judged, covariant=True)


class Look(NamedTuple):
    """A verdict at one α. `ratio` is the smallest of a limit time over its egress time."""

    verdict: Verdict
    margin: float
    ratio: float


class Trial(Protocol[Run_co]):
    """One subject, ready to be tried with any α."""

    def look(self, alpha: float, slack: float = 1.0) -> Look:
        """From a run that may stop once its verdict is certain, and its ratio is known up to `slack`."""

    def run(self, alpha: float) -> Run_co:
        """A whole run, to be shown."""


@dataclass(frozen=True)
class System(Generic[Subject]):
    """With no `reliability` it is no branch, and stays as it is `installed`. `switch` makes it work or fail."""

    key: str
    reliability: float | None
    installed: bool
    switch: Callable[[Subject, bool], Subject]


@dataclass(frozen=True, kw_only=True)
class Criteria:
    c0_h: float
    fires: Lognormal
    allocation: Allocation = "auto"
    manual_shares: tuple[float, ...] = ()


@dataclass(frozen=True)
class Scenario(Generic[Subject]):
    number: int
    works: dict[str, bool]
    probability: float
    subject: Subject


@dataclass(frozen=True, kw_only=True)
class Case(Generic[Subject]):
    """`risk_ratio` is r(use). `area` and `occupants` are Af and C0 of the space that is verified."""

    subject: Subject
    systems: tuple[System[Subject], ...]
    risk_ratio: float
    area: float
    occupants: float
    criteria: Criteria

    @property
    def acceptable_risk(self) -> float:
        return acceptable_risk(self.risk_ratio, self.area, self.criteria.c0_h)

    @property
    def allowed(self) -> float:
        """pa = Ra / C0; infinite where there is nobody."""
        return self.acceptable_risk / self.occupants if self.occupants else math.inf

    @property
    def branching(self) -> dict[str, float]:
        return {system.key: system.reliability for system in self.systems if system.reliability is not None}

    def with_reliability(self, key: str, reliability: float) -> "Case[Subject]":
        return replace(
            self, systems=tuple(replace(s, reliability=reliability) if s.key == key else s for s in self.systems)
        )

    def scenarios(self) -> list[Scenario[Subject]]:
        """2ⁿ of them, the first with every system working."""
        found, installed = [], {system.key: system.installed for system in self.systems}
        for number, branch in enumerate(branches(list(self.branching.values())), 1):
            works, subject = (
                installed | dict(zip(self.branching, map(bool, branch.outcomes), strict=True)),
                self.subject,
            )
            for system in self.systems:
                subject = system.switch(subject, works[system.key])
            found.append(Scenario(number, works, branch.probability, subject))
        return found
