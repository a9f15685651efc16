"""What every calculation record has: its sheet, the inputs with their standing, and a scenario's design fire."""

import math
import textwrap
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any

from riskevac_xl.core.inputs.fields import OPTIONAL, Field, Standing
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.verification.case import Case, Run, Subject
from riskevac_xl.engines.verification.procedure import Verified
from riskevac_xl.methods.shared.risk import ALLOCATIONS
from riskevac_xl.methods.shared.uses import USES
from riskevac_xl.views.layout import status
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.outputs import SECTION, WORDS, Column, Listing, open_ended

RECORD = Listing(
    "record",
    (
        Column(Text("項目", "Item"), WORDS),
        Column(Text("式と数値", "Equation and numbers"), WORDS),
        Column(Text("値", "Value")),
        Column(Text("単位", "Unit"), WORDS),
        Column(Text("根拠", "Standing"), WORDS),
    ),
)
# Beside a worked figure, the standing is that of its equation: the figure itself is never published.
PUBLISHED, READ = Text("公表された式", "published rule"), Text("解釈した式", "rule as read")
ASSUMED = Text("仮定した式", "assumed rule")
OURS, TYPED = Text("本ツールの方法", "our method"), Text("入力値", "user's input")
Row = list[Any]


def draw_record(canvas: Canvas, heading: Text) -> None:
    page = Page(canvas, Text("6計算書", "6 Record"), (33, 66, 15, 11, 14))
    status.head(page, heading)
    status.case_line(page, 2, "project_name", "floor_name", "case_name")
    titles = open_ended(page.area(4, 0, 1, page.columns))
    page.highlight(titles, f'LEFT($A5,1)="{SECTION[0]}"', {"bold": True, "bg_color": "#DCE2EC"})
    RECORD.draw(page, 3, heading_height=18)


def line(
    item: Text | str, working: Text | str | None, value: Any, unit: Text | str = "", standing: Text | None = None
) -> Row:
    if isinstance(value, float):
        value = float(f"{value:.5g}") if math.isfinite(value) else Text("到達せず", "never")
    return [item, working, value, unit or None, standing]


def title(text: Text) -> Row:
    return [SECTION + text, None, None, None, None]


def input_row(field: Field, v: Values, automatic: Mapping[str, float | None], denied: Mapping[str, str]) -> Row:
    value, standing = v[field.name], field.standing and field.standing.value
    if value is None:
        if field.name == "walking_speed":
            standing = USES[v["use"]].speed_standing.value
        meaning = (
            "" if field.automatic in (None, OPTIONAL) else Text(" = 空欄: ", " = blank: ") + (field.automatic or "")
        )
        shown = automatic.get(field.name)
        if standing == Standing.PUBLISHED.value:
            standing = PUBLISHED
        return line(field.label, field.name + meaning, shown if shown == shown else None, field.unit_label, standing)
    if reliability := denied.get(field.name):
        why = Text(
            f"(入力は「無し」ですが、{reliability} により設置とみなす)",
            f"(typed as no, but {reliability} counts it as installed)",
        )
        return [field.label, field.name + " " + why, field.shown(True), None, ASSUMED]
    is_ours = standing and value == field.example
    shown = value * 100 if field.unit == "%" else field.shown(value)
    return [field.label, field.name, shown, field.unit_label, standing if is_ours else TYPED]


def acceptable_rows(case: Case[Subject]) -> Iterator[Row]:
    risk = case.acceptable_risk
    yield title(Text("許容リスク", "Acceptable risk"))
    yield line(
        "Ra",
        f"0.14 r √(175/Af) C0H = 0.14 × {case.risk_ratio:g} × √(175/{case.area:g}) × {case.criteria.c0_h:g}",
        risk,
        "",
        PUBLISHED,
    )
    yield line("pa", f"Ra / C0 = {risk:.5g} / {case.occupants:g}", case.allowed, "", READ)


def design_fire_rows(case: Case[Subject], row: Verified[Subject, Run], labels: Mapping[str, Text]) -> Iterator[Row]:
    s, (mu, sigma) = row.scenario, case.criteria.fires
    yield title(Text(f"シナリオ {s.number}", f"Scenario {s.number}"))
    yield line(
        Text("対策", "Systems"),
        join((labels[name] + (" ○" if works else " ×") for name, works in s.works.items()), ",  "),
        None,
    )
    factors = [f"{p:g}" if s.works[name] else f"(1 − {p:g})" for name, p in case.branching.items()]
    yield line("Pi", " × ".join(factors) or "1", s.probability, "", PUBLISHED)
    search = Text(
        "これ以下のすべての α で合格する最大値 (≤ 0.2)", "the largest α ≤ 0.2 that passes, with every slower fire"
    )
    yield line(Text("限界 α", "Critical α"), search, row.critical, "kW/s²", OURS)
    needed = f"Pi (1 − F(α_crit)) = {s.probability:.4g} × (1 − F({row.critical:.4g}))" if row.needed else "α_crit = 0.2"
    yield line(Text("必要な配分", "Share needed"), needed, row.needed, "", OURS)
    yield line(
        Text("配分 pa,i", "Share pa,i"),
        next(c.label for c in ALLOCATIONS if c.key == case.criteria.allocation),
        row.share,
    )
    yield line(
        Text("条件付き確率", "Conditional probability"),
        f"pa,i / Pi = {row.share:.4g} / {s.probability:.4g}",
        row.conditional,
        "",
        PUBLISHED,
    )
    formula = (
        f"min(LOGNORM.INV(1 − {row.conditional:.4g}, {mu:g}, {sigma:g}), 0.2)" if 0 < row.conditional < 1 else None
    )
    yield line(Text("設計 α", "Design α"), formula, row.alpha, "kW/s²", PUBLISHED)


def warning_rows(warning: Text) -> Iterator[Row]:
    """A run cannot make a row taller, so a long text takes several."""
    lines = zip_longest(textwrap.wrap(warning.ja, 44), textwrap.wrap(warning.en, 78), fillvalue="")
    for number, (ja, en) in enumerate(lines):
        yield line(Text("警告", "Warning") if number == 0 else "…", Text(ja, en), None)
