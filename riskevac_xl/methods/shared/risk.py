"""The inputs and results that risk-based verification adds to any kind, and their reader."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import cast

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.fields import Choice, Field, Standing, choice, probability
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.results import Result, ResultLabel, finite
from riskevac_xl.core.text import Text
from riskevac_xl.engines.probability.lognormal import Lognormal
from riskevac_xl.engines.verification.acceptable import DEFAULT_ALPHA, DEFAULT_C0_H
from riskevac_xl.engines.verification.allocation import sum_exceeds
from riskevac_xl.engines.verification.case import Allocation, Criteria, Run, Subject
from riskevac_xl.engines.verification.procedure import Verified

SYSTEMS = {
    "sprinkler": Text("スプリンクラー", "Sprinklers"),
    "smoke_control": Text("煙制御", "Smoke control"),
    "door": Text("扉の閉鎖", "Door closing"),
}
ALLOCATIONS = (
    Choice("auto", Text("自動", "auto")),
    Choice("proportional", Text("比例", "proportional"), ("比例配分",)),
    Choice("manual", Text("手動", "manual"), ("手入力",)),
)
C0_H = Field("c0_h", Text("戸建住宅の在館者数 C0H", "Benchmark occupants C0H"), "persons", 1, 20, DEFAULT_C0_H)
MU = Field("mu_ln_alpha", Text("ln α の平均 μ", "Mean of ln α, μ"), "", -9, 0, DEFAULT_ALPHA.mu)
SIGMA = Field("sigma_ln_alpha", Text("ln α の標準偏差 σ", "S.d. of ln α, σ"), "", 0.05, 3, DEFAULT_ALPHA.sigma)
RISK_RESULTS = {
    "risk_verdict": ResultLabel("リスク基盤検証の判定", "Risk-based verdict"),
    "risk_acceptable": ResultLabel("許容避難リスク Ra (人/火災)", "Acceptable risk Ra (persons per fire)"),
    "p_cas_acceptable": ResultLabel("許容死傷確率 pa", "Acceptable casualty probability pa"),
}


def risk_fields(systems: Mapping[str, Text], shares: Sequence[str]) -> tuple[Field, ...]:
    """The inputs for these systems. `shares` names the cell of each scenario's manual share."""
    no_branch = Text("分岐にせず、入力シートの設定に従う", "not a branch; the input sheet's setting holds")
    manual = Text("配分が「手動」の時だけ使う", "used by manual allocation only")
    return (
        *(
            probability(
                f"p_{system}",
                label + Text("の作動確率", ": reliability"),
                0.9,
                automatic=no_branch,
                standing=Standing.ASSUMED,
            )
            for system, label in systems.items()
        ),
        replace(C0_H, standing=Standing.ASSUMED),
        replace(MU, standing=Standing.DERIVED),
        replace(SIGMA, standing=Standing.DERIVED),
        choice("allocation", Text("許容リスクの配分", "Allocation"), ALLOCATIONS, "auto"),
        *(
            probability(name, Text(f"シナリオ {n} の配分", f"Share of scenario {n}"), automatic=manual)
            for n, name in enumerate(shares, 1)
        ),
        Field(
            "show_scenario",
            Text("結果シートに示すシナリオ", "Scenario on the result sheet"),
            low=1,
            high=len(shares),
            automatic=Text("入力シートの火源", "the input sheet's own fire"),
            kind="integer",
        ),
    )


def read_criteria(v: Values, shares: Sequence[str]) -> Criteria:
    return Criteria(
        c0_h=v.number("c0_h"),
        fires=Lognormal(v.number("mu_ln_alpha"), v.number("sigma_ln_alpha")),
        allocation=cast(Allocation, v.text("allocation")),
        manual_shares=tuple(v.typed_or(name, 0.0) for name in shares),
    )


def scenario_problems(v: Values, shares: Sequence[str], count: int, allowed: float) -> Iterator[Problem]:
    """Inputs that name a scenario which does not exist, and manual shares that exceed what is allowed."""
    beyond = Text(f"シナリオは 1〜{count} です。", f"the scenarios are 1 to {count}.")
    if (v["show_scenario"] or 0) > count:
        yield Problem("show_scenario", beyond, v["show_scenario"])
    if v["allocation"] != "manual":
        return
    yield from (Problem(name, beyond, v[name]) for name in shares[count:] if v[name])
    missing = Text("手動配分には 0〜1 の値が必要です。", "manual allocation needs a value, 0 to 1.")
    yield from (Problem(name, missing) for name in shares[:count] if v[name] is None)
    total = sum(v[name] or 0 for name in shares[:count])
    if sum_exceeds(total, allowed):
        message = Text(
            f"配分の合計 {total:.6g} が許容死傷確率 {allowed:.6g} を超えています。",
            f"the shares sum to {total:.6g}, more than the acceptable casualty probability {allowed:.6g}.",
        )
        largest = max(shares[:count], key=lambda name: v[name] or 0)
        yield Problem(largest, message, v[largest])


def scenario_result(row: Verified[Subject, Run], margin: float | None) -> dict[str, Result]:
    """One row of the list "scenarios". `margin` is None if the scenario needed no run."""
    return {
        **row.scenario.works,
        "probability": row.scenario.probability,
        "share_needed": row.needed,
        "share": row.share,
        "alpha_critical": row.critical,
        "alpha_design": row.alpha,
        "margin": None if margin is None else finite(margin),
        "verdict": row.verdict,
    }
