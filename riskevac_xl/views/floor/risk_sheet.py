"""The sheets of a floor's risk verification: its inputs and results, and every scenario of every fire room."""

from collections.abc import Iterator, Mapping
from typing import Any

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.floor.inputs import SHARES, SYSTEMS
from riskevac_xl.methods.floor.method import RESULTS, FloorResult
from riskevac_xl.methods.floor.risk import Risk
from riskevac_xl.methods.floor.wording import risk_reason
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import entry, status
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.outputs import NEVER, WORDS, Column, Listing, paragraph, result_rows
from riskevac_xl.views.layout.tree import FAILS, WORKS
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

_LEADING = 15  # fire rooms on the first sheet
_OFF = Text(
    "リスク基盤検証は計算していません。入力シートの「リスク基盤検証」を「有り」にしてください。",
    'The risk is not verified. To verify it, set "Verify the risk" to yes on the input sheet.',
)
ROOMS = Listing(
    "risk_fires",
    (
        Column(labels.FIRE_ROOM, WORDS),
        Column(labels.VERDICT),
        NEEDED_COLUMN,
        Column(Text("許容値に対する比", "Of the acceptable"), "#,##0%", 2),
        Column(Text("最も必要とするシナリオ", "Scenario that needs most"), span=2),
    ),
    _LEADING,
)
SCENARIOS = Listing(
    "scenarios",
    (
        Column(labels.FIRE_ROOM, WORDS),
        Column("No."),
        *map(Column, SYSTEMS.values()),
        *SHARE_COLUMNS,
        *ALPHA_COLUMNS,
        *VERDICT_COLUMNS,
    ),
)


def _draw_main(canvas: Canvas) -> None:
    page = risk_page(canvas, entry.TABLE_WIDTHS)
    row = result_rows(page, 3, 0, RESULTS, RESULT_FORMATS, 2)
    paragraph(page, 3, 4, "risk_reason", 6, len(RESULT_FORMATS))
    row = entry.panels(page, row + 1, systems_panel(SYSTEMS), CRITERIA_PANEL)
    worst = Text(
        f"不利な火災室 {_LEADING} 室 (すべては次のシート)", f"The {_LEADING} worst fire rooms; the next sheet has all"
    )
    page.section(row, worst)
    row = ROOMS.draw(page, row + 1, heading_height=18) + 1
    manual = Text("手動配分 (全火災室に共通)", "Manual shares, for every fire room")
    half = len(SHARES) // 2
    row = entry.panels(page, row, (manual, SHARES[:half]), (manual, SHARES[half:]))
    page.finish(row)


def _draw_scenarios(canvas: Canvas) -> None:
    page = Page(canvas, Text("5シナリオ", "5 Scenarios"), (24, 6, *[11] * 10, 15), landscape=True)
    title = Text(
        "イベントツリーと設計火源 (○ 作動、× 不作動、— なし)",
        "Event trees and design fires (○ works, × fails, — absent)",
    )
    status.head(page, title)
    SCENARIOS.draw(page, 3)


def draw_risk(canvas: Canvas) -> None:
    _draw_main(canvas)
    _draw_scenarios(canvas)


def room_rows(risk: Risk) -> Iterator[list[Any]]:
    """The rows of ROOMS, the worst first."""
    for room in risk.ranked:
        found = room.verification
        most = max(found.rows, key=lambda row: row.needed)
        neediest = most.scenario.number if most.needed else NEVER
        yield [room.fire.name, found.verdict, found.needed, found.needed / found.allowed, neediest]


def _marks(risk: Risk, works: Mapping[str, bool]) -> Iterator[str]:
    """For each system: whether it works, fails or is absent in a scenario."""
    for system in risk.case.systems:
        if system.installed:
            yield WORKS if works[system.key] else FAILS
        else:
            yield NEVER


def scenario_rows(risk: Risk) -> Iterator[list[Any]]:
    """The rows of SCENARIOS, for every fire room."""
    for room in risk.ranked:
        for row in room.verification.rows:
            figures = row.scenario.probability, row.needed, row.share, row.critical, row.alpha
            ending = (row.run.margin, row.verdict) if row.run else (None, NOT_VERIFIED)
            yield [room.fire.name, row.scenario.number, *_marks(risk, row.scenario.works), *figures, *ending]


def risk_cells(run: FloorResult) -> Cells:
    risk = run.risk
    if not risk:
        return {names.output("risk_reason"): _OFF}
    return {
        **ROOMS.cells(list(room_rows(risk))[:_LEADING]),
        **SCENARIOS.cells(scenario_rows(risk)),
        names.output("risk_reason"): risk_reason(risk),
    }
