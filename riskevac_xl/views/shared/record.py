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
from riskevac_xl.views.layout import status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.outputs import SECTION, WORDS, Column, Listing, open_ended

from . import labels
from .risk_layout import CRITICAL_ALPHA, DESIGN_ALPHA, NOT_VERIFIED, SHARE, SHARE_NEEDED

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
PUBLISHED = Text("公表された式", "published rule")
READ = Text("解釈した式", "rule as read")
ASSUMED = Text("仮定した式", "assumed rule")
OURS = Text("本ツールの方法", "our method")
TYPED = Text("入力値", "user's input")
Row = list[Any]
_JAPANESE_LINE, _ENGLISH_LINE = 44, 78  # characters that fit the column of equations


def draw_working(page: Page, listing: Listing) -> None:
    """A table like the record's, whose titles stand out."""
    rows = open_ended(page.area(4, 0, 1, page.columns))
    page.highlight(rows, f'LEFT($A5,1)="{SECTION[0]}"', {"bold": True, "bg_color": styles.HEADING_TINT})
    listing.draw(page, 3, heading_height=18)


def draw_record(canvas: Canvas, heading: Text) -> None:
    page = Page(canvas, Text("6計算書", "6 Record"), (33, 66, 15, 11, 14))
    status.head(page, heading)
    status.case_line(page, 2, "project_name", "floor_name", "case_name")
    draw_working(page, RECORD)


def line(
    item: Text | str, working: Text | str | None, value: Any, unit: Text | str = "", standing: Text | None = None
) -> Row:
    """One row of the record. A number has five significant figures."""
    if isinstance(value, float):
        value = float(f"{value:.5g}") if math.isfinite(value) else Text("到達せず", "never")
    return [item, working, value, unit or None, standing]


def title(text: Text) -> Row:
    return [SECTION + text, None, None, None, None]


def _blank_input_row(field: Field, v: Values, automatic: float | None) -> Row:
    """The row of a blank input: what blank means, and the value that it stood for."""
    standing = USES[v["use"]].speed_standing if field.name == "walking_speed" else field.standing
    basis = standing.value if standing else None
    if standing is Standing.PUBLISHED:
        basis = PUBLISHED
    working: Text | str = field.name
    if field.automatic and field.automatic != OPTIONAL:
        working = field.name + Text(" = 空欄: ", " = blank: ") + field.automatic
    if automatic is not None and math.isnan(automatic):
        automatic = None
    return line(field.label, working, automatic, field.unit_label, basis)


def input_row(field: Field, v: Values, automatic: Mapping[str, float | None], denied: Mapping[str, str]) -> Row:
    """The row of one input. `denied` has, for a system typed as no, the reliability that counts it as installed."""
    value = v[field.name]
    if value is None:
        return _blank_input_row(field, v, automatic.get(field.name))
    if reliability := denied.get(field.name):
        why = Text(
            f"(入力は「無し」ですが、{reliability} により設置とみなす)",
            f"(typed as no, but {reliability} counts it as installed)",
        )
        return [field.label, field.name + " " + why, field.shown(True), None, ASSUMED]
    shown = value * 100 if field.unit == "%" else field.shown(value)
    standing = field.standing.value if field.standing and value == field.example else TYPED
    return [field.label, field.name, shown, field.unit_label, standing]


def sprinklered_q_max_row(ceiling_height: float, q_max: float) -> Row:
    return line("Qmax", f"150 H^1.5 = 150 × {ceiling_height:g}^1.5", q_max, "kW", PUBLISHED)


def acceptable_rows(case: Case[Subject]) -> Iterator[Row]:
    """The working of the acceptable risk Ra, and of the acceptable casualty probability pa."""
    risk = case.acceptable_risk
    numbers = f"0.14 × {case.risk_ratio:g} × √(175/{case.area:g}) × {case.criteria.c0_h:g}"
    yield title(Text("許容リスク", "Acceptable risk"))
    yield line("Ra", f"0.14 r √(175/Af) C0H = {numbers}", risk, "", PUBLISHED)
    yield line("pa", f"Ra / C0 = {risk:.5g} / {case.occupants:g}", case.allowed, "", READ)


def design_fire_rows(case: Case[Subject], row: Verified[Subject, Run], systems: Mapping[str, Text]) -> Iterator[Row]:
    """The working of one scenario, from its probability to its design fire. `systems` has each system's label."""
    scenario = row.scenario
    yield title(Text(f"シナリオ {scenario.number}", f"Scenario {scenario.number}"))
    states = (systems[name] + (" ○" if works else " ×") for name, works in scenario.works.items())
    yield line(Text("対策", "Systems"), join(states, ",  "), None)

    factors = [f"{p:g}" if scenario.works[name] else f"(1 − {p:g})" for name, p in case.branching.items()]
    yield line("Pi", " × ".join(factors) or "1", scenario.probability, "", PUBLISHED)

    search = Text(
        "これ以下のすべての α で合格する最大値 (≤ 0.2)", "the largest α ≤ 0.2 that passes, with every slower fire"
    )
    yield line(CRITICAL_ALPHA, search, row.critical, "kW/s²", OURS)

    needed = "α_crit = 0.2"
    if row.needed:
        needed = f"Pi (1 − F(α_crit)) = {scenario.probability:.4g} × (1 − F({row.critical:.4g}))"
    yield line(SHARE_NEEDED, needed, row.needed, "", OURS)

    allocation = next(choice.label for choice in ALLOCATIONS if choice.key == case.criteria.allocation)
    yield line(SHARE, allocation, row.share)

    conditional = f"pa,i / Pi = {row.share:.4g} / {scenario.probability:.4g}"
    yield line(Text("条件付き確率", "Conditional probability"), conditional, row.conditional, "", PUBLISHED)

    mu, sigma = case.criteria.fires
    formula = None
    if 0 < row.conditional < 1:
        formula = f"min(LOGNORM.INV(1 − {row.conditional:.4g}, {mu:g}, {sigma:g}), 0.2)"
    yield line(DESIGN_ALPHA, formula, row.alpha, "kW/s²", PUBLISHED)


def scenario_verdict_row(row: Verified[Subject, Run]) -> Row:
    return line(labels.VERDICT, None, row.verdict if row.run else NOT_VERIFIED)


def warning_rows(warning: Text) -> Iterator[Row]:
    """A warning on as many rows as it needs, since a run cannot make a row taller."""
    japanese = textwrap.wrap(warning.ja, _JAPANESE_LINE)
    english = textwrap.wrap(warning.en, _ENGLISH_LINE)
    for number, (ja, en) in enumerate(zip_longest(japanese, english, fillvalue="")):
        yield line(Text("警告", "Warning") if number == 0 else "…", Text(ja, en), None)
