"""What is to be verified: a subject, its protection systems, and the criteria. None of it is special to a kind."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Generic, Literal, NamedTuple, Protocol, TypeVar

from riskevac_xl.core.results import Verdict
from riskevac_xl.engines.probability.event_tree import branches
from riskevac_xl.engines.probability.lognormal import Lognormal

from .acceptable import acceptable_risk


class Judged(Protocol):
    """Anything that has a verdict."""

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
    """A protection system, such as sprinklers. `switch` gives the subject with it working, or failed.

    With a `reliability` it counts as installed. With none it is no branch, and stays as it is `installed`.
    """

    key: str
    reliability: float | None
    installed: bool
    switch: Callable[[Subject, bool], Subject]


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """What a subject is held to: C0H, the distribution of α, and how pa is shared."""

    c0_h: float
    fires: Lognormal
    allocation: Allocation = "auto"
    manual_shares: tuple[float, ...] = ()


@dataclass(frozen=True)
class Scenario(Generic[Subject]):
    """One branch of the event tree: which systems work, its probability Pi, and the subject with them so."""

    number: int
    works: dict[str, bool]
    probability: float
    subject: Subject


@dataclass(frozen=True, kw_only=True)
class Case(Generic[Subject]):
    """A subject to verify. `risk_ratio` is r(use), and `area` and `occupants` are its Af and C0."""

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
    def has_nothing_to_verify(self) -> bool:
        return self.allowed >= 1

    @property
    def branching(self) -> dict[str, float]:
        """The reliability of each system that is a branch of the event tree."""
        return {system.key: system.reliability for system in self.systems if system.reliability is not None}

    def with_reliability(self, key: str, reliability: float) -> "Case[Subject]":
        systems = (replace(each, reliability=reliability) if each.key == key else each for each in self.systems)
        return replace(self, systems=tuple(systems))

    def _switched(self, works: dict[str, bool]) -> Subject:
        subject = self.subject
        for system in self.systems:
            subject = system.switch(subject, works[system.key])
        return subject

    def scenarios(self) -> list[Scenario[Subject]]:
        """Each branching system works or fails, which gives 2ⁿ scenarios. In the first, they all work."""
        installed = {system.key: system.installed for system in self.systems}
        branching = self.branching
        found = []
        for number, branch in enumerate(branches(list(branching.values())), 1):
            outcomes = dict(zip(branching, map(bool, branch.outcomes), strict=True))
            works = installed | outcomes
            found.append(Scenario(number, works, branch.probability, self._switched(works)))
        return found
