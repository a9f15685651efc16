"""The risk workbook: the building workbook with the risk sheet and the calculation record."""

from ...building.cautions import assumptions
from ...building.report import automatic_values
from ...building.risk_form import RISK
from ...building.risk_report import VERIFIED_BUILDING, VerifiedFloor
from ...building.wording import assumption
from ...cells import names
from ...inputs.assumed import assumed_rules, listed, placeholders
from ...inputs.values import Values
from ...text import Text
from ..kind import Cells, with_sheets
from ..layout.canvas import Canvas
from . import building
from .floor_result import floor_cells
from .record import draw_record
from .verification_record import record_cells
from .verification_sheet import draw_risk_sheet, risk_cells

_READING = (
    Text(
        "階の合否は「5リスク検証」の判定です。"
        "「3出力」は 1 つの火災だけを示します (入力シートの火源、または選んだシナリオの設計火源)。",
        'The floor\'s verdict is the one on "5 Risk". "3 Result" shows a single fire: '
        "the input sheet's own, or the design fire of the scenario that you choose.",
    ),
    Text(
        "作動確率を入力した対策は、設置されているものとして分岐します。"
        "設置しない対策は、入力シートで「無し」にし、作動確率を空欄にしてください。両者が食い違うと警告します。",
        "A system with a reliability counts as installed. For one that the floor does not have, say no on the input "
        "sheet and leave the reliability blank. If the two disagree, there is a warning.",
    ),
    Text(
        "C0H、μ、σ、作動確率の初期値は公表値ではありません。判定の横に、判定が変わる値を示します。",
        "The defaults of C0H, μ, σ and the reliabilities are not published values. "
        "The values at which the verdict would turn stand beside it.",
    ),
)


def _draw(canvas: Canvas) -> None:
    building.draw_floor(canvas, "risk_verdict", _READING)
    draw_risk_sheet(canvas)
    draw_record(canvas, Text("計算書 (建築研究報告 No. 154)", "Calculation record (BRI Report No. 154)"))


def _cells(v: Values, run: VerifiedFloor) -> Cells:
    verification, number = run.verification, v.number_or_none("show_scenario")
    which = (
        Text(f"シナリオ {number:g} だけ", f"Scenario {number:g} alone")
        if number
        else Text("この火災だけ", "This fire alone")
    )
    caption = which + Text(
        f"の結果です (階のリスク判定は {verification.verdict})。",
        f"; the floor's risk verdict is {verification.verdict}.  ",
    )
    rules = assumptions(verification.case.subject, "door" in verification.case.branching)
    ours = listed(placeholders(RISK, v) + assumed_rules(map(assumption, rules)))
    return {
        **floor_cells(run.shown, v.number_or_none("pressure_time"), caption),
        **risk_cells(verification, run.remedies),
        **record_cells(v, run, automatic_values(v)),
        **dict.fromkeys(map(names.output, ("assumptions", "risk_assumptions")), ours),
    }


KIND = with_sheets(VERIFIED_BUILDING, _draw, _cells)
