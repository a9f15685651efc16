"""The inputs that risk-based verification adds to a floor's, and their reader."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import cast

from ..errors import Problem
from ..inputs.fields import Choice, Field, Standing, choice, probability
from ..inputs.form import Form
from ..inputs.values import Values
from ..probability.lognormal import Lognormal
from ..smoke.engine import plan_problems
from ..text import Text
from ..verification.acceptable import DEFAULT_ALPHA, DEFAULT_C0_H
from ..verification.case import Allocation, Case, Criteria
from .form import FLOOR, sizes_fit
from .model import Floor
from .protection import case_of
from .reader import read_floor
from .smoke_plan import build_plan

SYSTEMS = {
    "sprinkler": Text("スプリンクラー", "Sprinklers"),
    "smoke_control": Text("煙制御", "Smoke control"),
    "door": Text("扉の閉鎖", "Door closing"),
}
MOST_SCENARIOS = 2 ** len(SYSTEMS)
ALLOCATIONS = (
    Choice("auto", Text("自動", "auto")),
    Choice("proportional", Text("比例", "proportional"), ("比例配分",)),
    Choice("manual", Text("手動", "manual"), ("手入力",)),
)
SHARES = tuple(f"manual_share_{n}" for n in range(1, MOST_SCENARIOS + 1))
C0_H = Field("c0_h", Text("戸建住宅の在館者数 C0H", "Benchmark occupants C0H"), "persons", 1, 20, DEFAULT_C0_H)
MU = Field("mu_ln_alpha", Text("ln α の平均 μ", "Mean of ln α, μ"), "", -9, 0, DEFAULT_ALPHA.mu)
SIGMA = Field("sigma_ln_alpha", Text("ln α の標準偏差 σ", "S.d. of ln α, σ"), "", 0.05, 3, DEFAULT_ALPHA.sigma)


def risk_fields(systems: Mapping[str, Text], shares: Sequence[str]) -> tuple[Field, ...]:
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


FIELDS = risk_fields(SYSTEMS, SHARES)


def read_criteria(v: Values, shares: Sequence[str]) -> Criteria:
    return Criteria(
        c0_h=v.number("c0_h"),
        fires=Lognormal(v.number("mu_ln_alpha"), v.number("sigma_ln_alpha")),
        allocation=cast(Allocation, v.text("allocation")),
        manual_shares=tuple(v.typed_or(name, 0.0) for name in shares),
    )


def read_case(v: Values) -> Case[Floor]:
    reliabilities = {system: v.number_or_none(f"p_{system}") for system in SYSTEMS}
    return case_of(read_floor(v), reliabilities, read_criteria(v, SHARES))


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
    if total > allowed * (1 + 1e-12):
        message = Text(
            f"配分の合計 {total:.6g} が許容死傷確率 {allowed:.6g} を超えています。",
            f"the shares sum to {total:.6g}, more than the acceptable casualty probability {allowed:.6g}.",
        )
        largest = max(shares[:count], key=lambda name: v[name] or 0)
        yield Problem(largest, message, v[largest])


def _scenarios_exist(v: Values) -> Iterator[Problem]:
    scenarios = (case := read_case(v)).scenarios()
    yield from dict.fromkeys(p for s in scenarios for p in plan_problems(build_plan(s.subject)))
    yield from scenario_problems(v, SHARES, len(scenarios), case.allowed)


RISK = Form(FLOOR.fields + FIELDS, FLOOR.tables, FLOOR.rules, (sizes_fit, _scenarios_exist)).with_example(
    {"sprinkler": "yes", "room_door_closes": "yes"}
)
