"""The sentences of a risk-based verification."""

from collections.abc import Callable, Iterable

from riskevac_xl.core.errors import Notice, Problem
from riskevac_xl.core.text import Text, join

from .case import Run, Subject
from .procedure import Verification, Verified


def reason(verification: Verification[Subject, Run]) -> Text:
    """Why the verdict is what it is."""
    if verification.case.has_nothing_to_verify:
        return Text(
            "許容死傷確率が 1 以上のため、この空間は検証が不要です。",
            "The acceptable casualty probability is 1 or more: this space needs no verification.",
        )
    needed = f"{verification.needed:.3g}"
    allowed = f"{verification.allowed:.3g}"
    percent = f"{100 * verification.needed / verification.allowed:,.0f}"
    text = Text(
        f"必要な死傷確率は {needed} で、許容値 {allowed} の {percent}% です。",
        f"The floor needs a casualty probability of {needed}: {percent} % of the acceptable {allowed}. ",
    )
    if failing := [str(row.scenario.number) for row in verification.rows if row.verdict != "OK"]:
        text += Text("設計火源で合格しないシナリオ: ", "Scenarios that do not pass at their design fire: ")
        text += join(failing)
        if verification.needed <= verification.allowed:
            text += Text("。自動配分なら合格します。", ". Automatic allocation would pass.")
    elif verification.verdict == "OK":
        text += Text("すべてのシナリオが設計火源で合格します。", "Every scenario passes at its design fire.")
    return text


def _slower_fire_fails(row: Verified[Subject, Run]) -> Text:
    design, critical = f"α = {row.alpha:.4g}", f"α = {row.critical:.4g}"
    return Text(
        f"設計火源 {design} では合格しますが、より遅い火災 ({critical} の直上) では合格しません。",
        f"It passes at its design fire, {design}, but not at a slower one, just above {critical}.",
    )


def _of_scenarios(notice: Notice, numbers: list[str]) -> Notice:
    if isinstance(notice, Problem):
        return notice
    return Text("シナリオ ", "Scenario ") + join(numbers) + ": " + notice


def scenario_notices(
    verification: Verification[Subject, Run], of_run: Callable[[Run], Iterable[Notice]]
) -> list[Notice]:
    """Each warning once, with the scenarios that have it. One about an input is of them all."""
    numbers: dict[Notice, list[str]] = {}
    for row in verification.rows:
        notices = list(of_run(row.run)) if row.run else []
        if row.slower_fire_fails:
            notices.append(_slower_fire_fails(row))
        for notice in notices:
            numbers.setdefault(notice, []).append(str(row.scenario.number))
    return [_of_scenarios(notice, listed) for notice, listed in numbers.items()]
