"""The sheets of a floor's risk verification: its inputs and results, and every scenario of every fire room."""

from collections.abc import Iterator
from typing import Any

from ....cells import names
from ....floor.inputs import SHARES, SYSTEMS
from ....floor.report import RESULTS, FloorResult
from ....floor.risk import Risk
from ....floor.wording import risk_reason
from ....text import Text
from ...kind import Cells
from ...layout import entry, status
from ...layout.canvas import Canvas, Page
from ...layout.outputs import WORDS, Column, Listing, paragraph, result_rows
from ...layout.styles import GENERAL, SCIENTIFIC, TENTHS
from ...layout.tree import FAILS, WORKS
from ..verification_sheet import NOT_VERIFIED
from .result_sheets import NEVER

_LEADING = 15
_FORMATS = {
    "risk_verdict": GENERAL,
    "risk_acceptable": "0.00000",
    "p_cas_acceptable": SCIENTIFIC,
    "p_cas_needed": SCIENTIFIC,
}
_OFF = Text(
    "リスク基盤検証は計算していません。入力シートの「リスク基盤検証」を「有り」にしてください。",
    'The risk is not verified. To verify it, set "Verify the risk" to yes on the input sheet.',
)
ROOMS = Listing(
    "risk_fires",
    (
        Column(Text("火災室", "Fire room"), WORDS),
        Column(Text("判定", "Verdict")),
        Column(Text("必要な死傷確率", "Probability needed"), SCIENTIFIC, 2),
        Column(Text("許容値に対する比", "Of the acceptable"), "#,##0%", 2),
        Column(Text("最も必要とするシナリオ", "Scenario that needs most"), span=2),
    ),
    _LEADING,
)
SCENARIOS = Listing(
    "scenarios",
    (
        Column(Text("火災室", "Fire room"), WORDS),
        Column("No."),
        *map(Column, SYSTEMS.values()),
        Column(Text("確率 Pi", "Probability Pi"), "0.0000##"),
        Column(Text("必要な配分", "Share needed"), SCIENTIFIC),
        Column(Text("配分 pa,i", "Share pa,i"), SCIENTIFIC),
        Column(Text("限界 α", "Critical α"), "0.0000"),
        Column(Text("設計 α", "Design α"), "0.0000"),
        Column(Text("余裕 (s)", "Margin (s)"), TENTHS),
        Column(Text("判定", "Verdict")),
    ),
)


def draw_risk(canvas: Canvas) -> None:
    page = Page(canvas, Text("5リスク検証", "5 Risk"), entry.TABLE_WIDTHS)
    status.head(page, Text("リスク基盤検証", "Risk-based verification"))
    row = result_rows(page, 3, 0, RESULTS, _FORMATS, 2)
    paragraph(page, 3, 4, "risk_reason", 6, len(_FORMATS))
    systems = (Text("防火対策", "Protection systems"), [*(f"p_{key}" for key in SYSTEMS), "show_scenario"])
    given = (
        Text("許容リスクと α の分布", "Acceptable risk and α"),
        ["c0_h", "mu_ln_alpha", "sigma_ln_alpha", "allocation"],
    )
    row = entry.panels(page, row + 1, systems, given)
    page.section(
        row,
        Text(
            f"不利な火災室 {_LEADING} 室 (すべては次のシート)",
            f"The {_LEADING} worst fire rooms; the next sheet has all",
        ),
    )
    row, half = ROOMS.draw(page, row + 1, heading_height=18) + 1, len(SHARES) // 2
    manual = Text("手動配分 (全火災室に共通)", "Manual shares, for every fire room")
    page.finish(entry.panels(page, row, (manual, SHARES[:half]), (manual, SHARES[half:])))
    page = Page(canvas, Text("5シナリオ", "5 Scenarios"), (24, 6, *[11] * 10, 15), landscape=True)
    status.head(
        page,
        Text(
            "イベントツリーと設計火源 (○ 作動、× 不作動、— なし)",
            "Event trees and design fires (○ works, × fails, — absent)",
        ),
    )
    SCENARIOS.draw(page, 3)


def room_rows(risk: Risk) -> Iterator[list[Any]]:
    for room in risk.ranked:
        found = room.verification
        most = max(found.rows, key=lambda row: row.needed)
        yield [
            room.fire.name,
            found.verdict,
            found.needed,
            found.needed / found.allowed,
            most.scenario.number if most.needed else NEVER,
        ]


def scenario_rows(risk: Risk) -> Iterator[list[Any]]:
    for room in risk.ranked:
        for row in room.verification.rows:
            works = (
                (WORKS if row.scenario.works[s.key] else FAILS) if s.installed else NEVER for s in risk.case.systems
            )
            figures = row.scenario.probability, row.needed, row.share, row.critical, row.alpha
            ending = (row.run.margin, row.verdict) if row.run else (None, NOT_VERIFIED)
            yield [room.fire.name, row.scenario.number, *works, *figures, *ending]


def risk_cells(run: FloorResult) -> Cells:
    if not (risk := run.risk):
        return {names.output("risk_reason"): _OFF}
    return {
        **ROOMS.cells(list(room_rows(risk))[:_LEADING]),
        **SCENARIOS.cells(scenario_rows(risk)),
        names.output("risk_reason"): risk_reason(risk),
    }
