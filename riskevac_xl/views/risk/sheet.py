"""The sheet of the risk-based verification, and the cells that a run fills on it."""

import math
from typing import Any

from riskevac_xl.core.text import Text
from riskevac_xl.engines.verification.acceptable import FASTEST_FIRE
from riskevac_xl.engines.verification.critical import geometric
from riskevac_xl.engines.verification.procedure import Verified
from riskevac_xl.engines.verification.reliance import turning_c0_h, turning_mu
from riskevac_xl.engines.verification.remedies import Remedy
from riskevac_xl.engines.verification.wording import reason
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.building.model import Building
from riskevac_xl.methods.risk.form import MOST_SCENARIOS, SHARES
from riskevac_xl.methods.risk.method import RESULTS, BuildingVerification
from riskevac_xl.methods.risk.wording import lever_label, verification_warnings
from riskevac_xl.methods.shared.risk import SYSTEMS
from riskevac_xl.views.building.models_panel import shown_times
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import entry, status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.charts import Axis, Line, LineChart, bar_chart, hidden_block
from riskevac_xl.views.layout.messages import repeat_messages
from riskevac_xl.views.layout.outputs import NEVER, WORDS, Column, Listing, guard, or_never, paragraph, result_rows
from riskevac_xl.views.layout.styles import TENTHS
from riskevac_xl.views.layout.tree import draw_lines, tree_marks
from riskevac_xl.views.shared import labels
from riskevac_xl.views.shared.risk_layout import (
    ALPHA_COLUMNS,
    CRITERIA_PANEL,
    NEEDED_COLUMN,
    NOT_VERIFIED,
    RESULT_FORMATS,
    SHARE_COLUMNS,
    VERDICT_COLUMNS,
    risk_page,
    systems_panel,
)

_SLOWEST_DRAWN, _FASTEST_DRAWN = 0.001, 1  # kW/s²
_ALPHA_POINTS = 25
_CHART_ROWS = 14
SCENARIOS = Listing(
    "scenarios",
    (
        Column("No."),
        *SHARE_COLUMNS,
        Column(Text("条件付き確率", "Conditional"), "0.0000"),
        *ALPHA_COLUMNS,
        Column(Text("火災室の避難 (s)", "Room egress (s)"), TENTHS),
        Column(Text("火災室の限界 (s)", "Room limit (s)"), TENTHS),
        Column(Text("階避難 (s)", "Floor egress (s)"), TENTHS),
        Column(Text("廊下の限界 (s)", "Corridor limit (s)"), TENTHS),
        *VERDICT_COLUMNS,
    ),
    MOST_SCENARIOS,
)
REMEDIES = Listing(
    "remedies",
    (
        Column(Text("変更するもの (1 つだけ)", "One thing to change"), WORDS, 4),
        Column(Text("現在", "Now")),
        Column(Text("合格する最小値", "Least that passes"), span=2),
        NEEDED_COLUMN,
        Column(Text("確認計算", "Full run")),
        Column(Text("注意", "Caution"), WORDS, 6),
    ),
    8,
)
_TURNING = {
    names.output("turning_c0_h"): Text("C0H がこれ未満なら NG", "NG if C0H is below"),
    names.output("turning_mu"): Text("μ がこれを超えれば NG", "NG if μ is above"),
}
_DENSITY = Line("alpha_density", Text("α の分布", "Distribution of α"), styles.NAVY, 81)
_DESIGN = Line("alpha_design", Text("設計火源", "Design fires"), styles.RED, MOST_SCENARIOS, "markers")
_MARGINS = [
    Line(f"margin{n}", str(n), styles.SERIES_COLOURS[n - 1], _ALPHA_POINTS) for n in range(1, MOST_SCENARIOS + 1)
]
_ALPHA_AXIS = Axis("α (kW/s²)", low=_SLOWEST_DRAWN, high=_FASTEST_DRAWN, is_log=True)
FIRE_CHART = LineChart(
    Text("α の分布と設計火源", "α and the design fires"),
    _ALPHA_AXIS,
    Axis(Text("ln α の確率密度", "Density of ln α"), "0.0"),
    (_DENSITY, _DESIGN),
)
MARGIN_CHART = LineChart(
    Text("α と余裕時間 (シナリオ別)", "Margin against α, by scenario"),
    _ALPHA_AXIS,
    Axis(labels.MARGIN, low=None),
    _MARGINS,
)


def _draw_tree(page: Page, row: int) -> None:
    area = page.area(row, 0, MOST_SCENARIOS + 1, len(SYSTEMS))
    page.canvas.define(names.output("tree"), area)
    for column in range(area.columns):
        page.put(row, column, None, styles.HEADING)
        for number in range(row + 1, row + area.rows):
            page.put(number, column, None, {"valign": "top", "shrink": True})
    branches = area.part(1, 0, MOST_SCENARIOS, area.columns)
    draw_lines(page, branches)
    guard(page, branches, has_verdicts=False)


def _draw_charts(page: Page, row: int) -> int:
    """The shares, the design fires and the margins, side by side. Returns the row after them and a gap."""
    data = hidden_block(page.canvas, "shares", MOST_SCENARIOS + 1, 3)
    numbers, needed, allowed = (data.part(0, column, data.rows) for column in range(3))
    bars = [(Text("必要", "Needed"), styles.ORANGE, needed), (Text("許容 (配分)", "Allowed"), styles.BLUE, allowed)]
    title = Text("必要なリスクと許容リスク", "Risk needed against risk allowed")
    probability = Axis(Text("死傷確率", "Casualty probability"), "0.0E+00")
    bar_chart(page, (row, 0, _CHART_ROWS, 5), title, probability, numbers, bars)
    FIRE_CHART.draw(page, (row, 5, _CHART_ROWS, 5))
    MARGIN_CHART.draw(page, (row, 10, _CHART_ROWS, 6))
    return row + _CHART_ROWS + 1


def _draw_verdict(page: Page) -> int:
    """The verdict, its figures, its reason and what it assumes. Returns the row after them."""
    status.headline(page, 3, 0, "risk_verdict", 3, 3)
    status.button(page, 6, 0, 3)
    end = result_rows(page, 3, 3, RESULTS | _TURNING, RESULT_FORMATS | dict.fromkeys(_TURNING, "0.000"), 3)
    paragraph(page, 3, 8, "risk_reason", 8, 2)
    assumed = Text("この判定が使っている仮定値・導出値", "Assumed and derived values that this verdict uses")
    page.put(5, 8, assumed, styles.LABEL | {"bold": True}, 8)
    paragraph(page, 6, 8, "risk_assumptions", 8, 3)
    for row in range(6, 9):
        page.sheet.set_row(row, 23)
    return end


def _draw_scenarios(page: Page, row: int) -> int:
    """The event tree, with each scenario's figures beside it. Returns the row after them."""
    title = Text(
        "イベントツリーと設計火源 (○ 作動、× 不作動、— 到達せず。時間は悪いほうの煙モデル)",
        "Event tree and design fires (○ works, × fails, — never; times are the worse chosen smoke model's)",
    )
    page.section(row, title)
    _draw_tree(page, row + 1)
    return SCENARIOS.draw(page, row + 1, len(SYSTEMS))


def draw_risk_sheet(canvas: Canvas) -> None:
    page = risk_page(canvas, [13, 12, 11, *[10] * 12, 14], landscape=True)
    status.case_line(page, 2, "project_name", "floor_name", "case_name")
    row = _draw_verdict(page)
    row = repeat_messages(page, row, 6) + 1
    entry.panel(page, row, 0, *systems_panel(SYSTEMS), label_span=3)
    row = entry.panel(page, row, 8, *CRITERIA_PANEL, label_span=3) + 1
    second_page = _draw_scenarios(page, row) + 1
    row = _draw_charts(page, second_page)
    page.section(row, Text("合格させるには", "What would fix it"))
    row = REMEDIES.draw(page, row + 1, heading_height=18) + 1
    manual = Text("手動配分 (合計は pa 以下)", "Manual shares; their sum is at most pa")
    row = entry.panel(page, row, 0, manual, SHARES, label_span=3)
    page.finish(row, [second_page])


def _scenario_row(row: Verified[Building, BuildingRuns]) -> list[Any]:
    scenario = row.scenario
    figures = [scenario.number, scenario.probability, row.needed, row.share, row.conditional, row.critical, row.alpha]
    if row.run is None:
        return [*figures, None, None, None, None, None, NOT_VERIFIED]
    return [*figures, *shown_times(row.run.deciding), row.verdict]


def _remedy_row(remedy: Remedy[Building, BuildingRuns]) -> list[Any]:
    lever = remedy.lever
    label = lever_label(lever.key)
    if lever.present is None:
        return [label, NEVER, Text("該当なし", "does not apply"), None, None, None]
    if remedy.confirmed is None:
        return [
            label,
            lever.present,
            Text(f"{lever.most:g} まででは不可", f"none up to {lever.most:g}"),
            None,
            None,
            None,
        ]
    count = len(verification_warnings(remedy.confirmed))
    caution = Text(
        f"この値で計算し、{count} 件の警告を確認してください。", f"Run with this value and read its {count} warnings."
    )
    return [
        label,
        lever.present,
        remedy.value,
        remedy.confirmed.needed,
        remedy.confirmed.verdict,
        caution if count else None,
    ]


def _density(alpha: float, mu: float, sigma: float) -> float:
    """The density of ln α, which is normal: exp(−z²/2) / (σ √(2π)), with z = (ln α − μ) / σ."""
    z = (math.log(alpha) - mu) / sigma
    return math.exp(-(z**2) / 2) / (sigma * math.sqrt(2 * math.pi))


def _fire_cells(verification: BuildingVerification) -> Cells:
    """The distribution of α, and the design fires on it."""
    mu, sigma = verification.case.criteria.fires
    drawn = geometric(_SLOWEST_DRAWN, _FASTEST_DRAWN, _DENSITY.points - 1)
    design = [row.alpha for row in verification.rows if row.alpha]
    cells = _DENSITY.cells((alpha, _density(alpha, mu, sigma)) for alpha in drawn)
    return cells | _DESIGN.cells((alpha, _density(alpha, mu, sigma)) for alpha in design)


def _margin_cells(verification: BuildingVerification) -> Cells:
    """The margin of each scenario against α."""
    alphas = geometric(_SLOWEST_DRAWN, FASTEST_FIRE, _ALPHA_POINTS - 1)
    cells: Cells = {}
    for index, line in enumerate(_MARGINS):
        if index < len(verification.rows):
            trial = verification.trials.of(verification.rows[index].scenario.subject)
            cells |= line.cells((alpha, trial.look(alpha, math.inf).margin) for alpha in alphas)
        else:
            cells |= line.cells(())
    return cells


def _share_cells(verification: BuildingVerification) -> Cells:
    """The probability needed and that allowed, in each scenario and in all."""
    rows: list[list[Any]] = [[str(row.scenario.number), row.needed, row.share] for row in verification.rows]
    rows.append([Text("合計", "All"), verification.needed, min(verification.allowed, 1)])
    return {names.output("chart_shares"): rows}


def _tree_rows(verification: BuildingVerification) -> list[list[Any]]:
    """The tree under its headings. It is pushed to the right, so that its branches reach the scenarios."""
    systems = verification.case.branching
    paths = [[row.scenario.works[system] for system in systems] for row in verification.rows]
    rows: list[list[Any]] = [[SYSTEMS[system] for system in systems], *tree_marks(paths, list(systems.values()))]
    unused = [None] * (len(SYSTEMS) - len(systems))
    return [[*unused, *row] for row in rows]


def risk_cells(verification: BuildingVerification, remedies: list[Remedy[Building, BuildingRuns]]) -> Cells:
    turning = (turning_c0_h(verification), turning_mu(verification))
    no_need = [[Text("合格しているため、変更は不要です。", "The floor passes: nothing needs to change."), *[None] * 5]]
    return {
        **SCENARIOS.cells(map(_scenario_row, verification.rows)),
        **REMEDIES.cells(map(_remedy_row, remedies) if remedies else no_need),
        **_fire_cells(verification),
        **_margin_cells(verification),
        **_share_cells(verification),
        **{name: or_never(value) for name, value in zip(_TURNING, turning, strict=True)},
        names.output("tree"): _tree_rows(verification),
        names.output("risk_reason"): reason(verification),
    }
