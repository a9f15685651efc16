"""The procedure of BRI Report No. 154, 7.4.2: acceptable risk, scenarios, design fires, their runs, one verdict."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic

from riskevac_xl.core.results import Verdict, worst

from .acceptable import conditional_probability, design_alpha
from .allocation import allocate, needed_share
from .case import Case, Run, Scenario, Subject, Trial
from .critical import PRECISION, Trials, slowest_alpha


@dataclass(frozen=True)
class Verified(Generic[Subject, Run]):
    """One scenario at its design fire. `run` is None where there is nothing to verify."""

    scenario: Scenario[Subject]
    critical: float  # α_crit
    needed: float  # Pi (1 − F(α_crit))
    share: float  # pa,i
    conditional: float  # p̄
    alpha: float  # of the design fire
    run: Run | None

    @property
    def verdict(self) -> Verdict:
        return self.run.verdict if self.run else "OK"

    @property
    def slower_fire_fails(self) -> bool:
        """Whether it passes at its design fire, but fails at a slower one."""
        return self.run is not None and self.verdict == "OK" and self.alpha > self.critical * PRECISION


@dataclass(frozen=True)
class Verification(Generic[Subject, Run]):
    """A case with each of its scenarios verified, and the trials that it took."""

    case: Case[Subject]
    rows: tuple[Verified[Subject, Run], ...]
    trials: Trials[Subject, Run]

    @property
    def allowed(self) -> float:
        return self.case.allowed

    @property
    def needed(self) -> float:
        return sum(row.needed for row in self.rows)

    @property
    def needs_more_than_allowed(self) -> bool:
        """Whether automatic shares would have to come to more than pa."""
        if self.case.criteria.allocation != "auto" or self.case.has_nothing_to_verify:
            return False
        return self.needed > self.allowed

    @property
    def verdict(self) -> Verdict:
        """OK if every scenario passes at its design fire, and they need no more than is allowed."""
        verdict = worst(row.verdict for row in self.rows)
        # Without this, a design fire that happened to fall in a passing window above a failure would give OK.
        if verdict == "OK" and self.needs_more_than_allowed:
            return "NG"
        return verdict


def _verify_all(case: Case[Subject], trials: Trials[Subject, Run]) -> list[Verified[Subject, Run]]:
    """Shares pa among the scenarios, and runs each at the design fire of its share."""
    scenarios = case.scenarios()
    fires = case.criteria.fires
    critical = [trials.critical(scenario.subject) for scenario in scenarios]
    needed = [needed_share(scenario.probability, critical[i], fires) for i, scenario in enumerate(scenarios)]
    shares = allocate(case, scenarios, needed)
    rows = []
    for i, (scenario, share) in enumerate(zip(scenarios, shares, strict=True)):
        conditional = conditional_probability(share, scenario.probability)
        alpha = design_alpha(conditional, fires)
        run = trials.of(scenario.subject).run(alpha) if alpha else None
        rows.append(Verified(scenario, critical[i], needed[i], share, conditional, alpha, run))
    return rows


def _lower_critical_alphas(rows: list[Verified[Subject, Run]], trials: Trials[Subject, Run]) -> bool:
    """Takes note of every design fire that failed. True if one landed in a window that the scan had missed."""
    any_lowered = False
    for row in rows:
        if row.verdict != "OK" and trials.failed_at(row.scenario.subject, row.alpha):
            any_lowered = True
    return any_lowered


def verify_with(case: Case[Subject], trials: Trials[Subject, Run]) -> Verification[Subject, Run]:
    """The verification by these trials. Whenever a critical α is lowered, the shares are made again."""
    rows = _verify_all(case, trials)
    while _lower_critical_alphas(rows, trials):
        rows = _verify_all(case, trials)
    return Verification(case, tuple(rows), trials)


def verify(case: Case[Subject], prepare: Callable[[Subject], Trial[Run]]) -> Verification[Subject, Run]:
    """The verification of a case. `prepare` makes the subject of a scenario ready to be tried."""
    return verify_with(case, Trials(prepare, slowest_alpha(case.criteria.fires)))
