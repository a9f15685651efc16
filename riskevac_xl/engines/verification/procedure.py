"""The whole procedure of section 7.4.2: acceptable risk, scenarios, design fires, their runs, and one verdict."""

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
    critical: float
    needed: float
    share: float
    conditional: float
    alpha: float
    run: Run | None

    @property
    def verdict(self) -> Verdict:
        return self.run.verdict if self.run else "OK"

    @property
    def slower_fire_fails(self) -> bool:
        return self.run is not None and self.verdict == "OK" and self.alpha > self.critical * PRECISION


@dataclass(frozen=True)
class Verification(Generic[Subject, Run]):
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
    def verdict(self) -> Verdict:
        verdict = worst(row.verdict for row in self.rows)
        # Without this, a design fire that happened to fall in a passing window above a failure would give OK.
        overdrawn = self.case.criteria.allocation == "auto" and self.needed > self.allowed and self.allowed < 1
        return "NG" if overdrawn and verdict == "OK" else verdict


def _verify_all(case: Case[Subject], trials: Trials[Subject, Run]) -> list[Verified[Subject, Run]]:
    scenarios, fires = case.scenarios(), case.criteria.fires
    critical = [trials.critical(scenario.subject) for scenario in scenarios]
    needed = [needed_share(s.probability, c, fires) for s, c in zip(scenarios, critical, strict=True)]
    rows = []
    for i, (scenario, share) in enumerate(zip(scenarios, allocate(case, scenarios, needed), strict=True)):
        conditional = conditional_probability(share, scenario.probability)
        alpha = design_alpha(conditional, fires)
        run = trials.of(scenario.subject).run(alpha) if alpha else None
        rows.append(Verified(scenario, critical[i], needed[i], share, conditional, alpha, run))
    return rows


def verify_with(case: Case[Subject], trials: Trials[Subject, Run]) -> Verification[Subject, Run]:
    while True:  # each repeat lowers a critical α, by a design fire that failed where the scan saw no failure
        rows = _verify_all(case, trials)
        if not [row for row in rows if row.verdict != "OK" and trials.failed_at(row.scenario.subject, row.alpha)]:
            return Verification(case, tuple(rows), trials)


def verify(case: Case[Subject], prepare: Callable[[Subject], Trial[Run]]) -> Verification[Subject, Run]:
    return verify_with(case, Trials(prepare, slowest_alpha(case.criteria.fires)))
