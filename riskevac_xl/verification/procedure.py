"""The whole procedure of section 7.4.2: acceptable risk, scenarios, design fires, smoke and egress, one verdict."""

from dataclasses import dataclass

from ..building.calculation import FloorRun, run_floor
from ..building.cautions import input_cautions
from ..building.verdict import Verdict, worst
from ..errors import Notice, Problem
from ..inputs.values import Values
from ..results import Result, finite
from ..text import Text, join
from .acceptable import acceptable_risk, conditional_probability, design_alpha
from .allocation import allocate, needed_share
from .critical import Trials, slowest_alpha
from .scenarios import Scenario, acceptable_probability, distribution_of, scenarios_of, system_cautions

RESULTS = {
    "risk_verdict": Text("リスク基盤検証の判定", "Risk-based verdict"),
    "risk_acceptable": Text("許容避難リスク Ra (人/火災)", "Acceptable risk Ra (persons per fire)"),
    "p_cas_acceptable": Text("許容死傷確率 pa", "Acceptable casualty probability pa"),
    "p_cas_needed": Text("必要な死傷確率の合計", "Casualty probability needed"),
}
_TYPED_Q_MAX = Text(
    "Qmax が手入力されているため、スプリンクラーの作動・不作動で火源は変わりません。",
    "Qmax is typed in, so the fire is the same whether or not the sprinklers work.",
)


@dataclass(frozen=True)
class Verified:
    """One scenario at its design fire. `run` is None where there is nothing to verify."""

    scenario: Scenario
    critical: float
    needed: float
    share: float
    conditional: float
    alpha: float
    run: FloorRun | None

    @property
    def verdict(self) -> Verdict:
        return self.run.judgement.verdict if self.run else "OK"


@dataclass(frozen=True)
class Verification:
    values: Values
    rows: tuple[Verified, ...]
    trials: Trials

    @property
    def allowed(self) -> float:
        return acceptable_probability(self.values)

    @property
    def needed(self) -> float:
        return sum(row.needed for row in self.rows)

    @property
    def verdict(self) -> Verdict:
        verdict = worst(row.verdict for row in self.rows)
        # Without this, a design fire that happened to fall in a passing window above a failure would give OK.
        overdrawn = self.values["allocation"] == "auto" and self.needed > self.allowed and self.allowed < 1
        return "NG" if overdrawn and verdict == "OK" else verdict

    @property
    def results(self) -> dict[str, Result]:
        v = self.values
        return {
            "risk_verdict": self.verdict,
            "risk_acceptable": acceptable_risk(v["use"], v["total_room_area"], v["c0_h"]),
            "p_cas_acceptable": finite(self.allowed),
            "p_cas_needed": self.needed,
        }

    @property
    def scenarios(self) -> list[dict[str, Result]]:
        return [
            {
                **row.scenario.works,
                "probability": row.scenario.probability,
                "share_needed": row.needed,
                "share": row.share,
                "alpha_critical": row.critical,
                "alpha_design": row.alpha,
                "margin": finite(row.run.judgement.margin) if row.run else None,
                "verdict": row.verdict,
            }
            for row in self.rows
        ]

    @property
    def reason(self) -> Text:
        if self.allowed >= 1:
            return Text(
                "許容死傷確率が 1 以上のため、この空間は検証が不要です。",
                "The acceptable casualty probability is 1 or more: this space needs no verification.",
            )
        needed, allowed = f"{self.needed:.3g}", f"{self.allowed:.3g}"
        percent = f"{100 * self.needed / self.allowed:,.0f}"
        text = Text(
            f"必要な死傷確率は {needed} で、許容値 {allowed} の {percent}% です。",
            f"The floor needs a casualty probability of {needed}: {percent} % of the acceptable {allowed}. ",
        )
        if failing := [str(row.scenario.number) for row in self.rows if row.verdict != "OK"]:
            text += Text("設計火源で合格しないシナリオ: ", "Scenarios that do not pass at their design fire: ") + join(
                failing
            )
            if self.needed <= self.allowed:
                text += Text("。自動配分なら合格します。", ". Automatic allocation would pass.")
        elif self.verdict == "OK":
            text += Text("すべてのシナリオが設計火源で合格します。", "Every scenario passes at its design fire.")
        return text

    @property
    def warnings(self) -> list[Notice]:
        numbers: dict[Notice, list[str]] = {}
        for row in self.rows:
            for caution in (*(row.run.cautions if row.run else ()), *_slower_fire_fails(row)):
                numbers.setdefault(caution, []).append(str(row.scenario.number))
        found: list[Notice] = [*system_cautions(self.values), *input_cautions(self.values)]
        found += [
            caution if isinstance(caution, Problem) else Text("シナリオ ", "Scenario ") + join(listed) + ": " + caution
            for caution, listed in numbers.items()
        ]
        if self.values["q_max"] and self.values["p_sprinkler"] is not None:
            found.append(_TYPED_Q_MAX)
        return found


def _slower_fire_fails(row: Verified) -> list[Text]:
    if not (row.run and row.verdict == "OK" and row.alpha > row.critical * 1.001):
        return []
    design, critical = f"α = {row.alpha:.4g}", f"α = {row.critical:.4g}"
    return [
        Text(
            f"設計火源 {design} では合格しますが、より遅い火災 ({critical} の直上) では合格しません。",
            f"It passes at its design fire, {design}, but not at a slower one, just above {critical}.",
        )
    ]


def _verify_all(v: Values, scenarios: list[Scenario], trials: Trials) -> list[Verified]:
    distribution = distribution_of(v)
    critical = [trials.critical(scenario.floor) for scenario in scenarios]
    needed = [needed_share(s.probability, c, distribution) for s, c in zip(scenarios, critical, strict=True)]
    rows = []
    for i, (scenario, share) in enumerate(zip(scenarios, allocate(v, scenarios, needed), strict=True)):
        conditional = conditional_probability(share, scenario.probability)
        alpha = design_alpha(conditional, distribution)
        run = run_floor(trials.of(scenario.floor).floor_at(alpha)) if alpha else None
        rows.append(Verified(scenario, critical[i], needed[i], share, conditional, alpha, run))
    return rows


def verify(v: Values, trials: Trials | None = None) -> Verification:
    scenarios, trials = scenarios_of(v), trials or Trials(slowest_alpha(distribution_of(v)))
    while True:  # each repeat lowers a critical α, by a design fire that failed where the scan saw no failure
        rows = _verify_all(v, scenarios, trials)
        if not [row for row in rows if row.verdict != "OK" and trials.failed_at(row.scenario.floor, row.alpha)]:
            return Verification(v, tuple(rows), trials)


def shown_floor(verification: Verification) -> Values:
    """The floor for the result sheet: the input sheet's own, or the chosen scenario at its design fire."""
    v = verification.values
    if v["show_scenario"] is None:
        return v
    row = verification.rows[int(v["show_scenario"]) - 1]
    return row.run.values if row.run else row.scenario.floor
