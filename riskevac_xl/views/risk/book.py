"""The workbook of the kind `risk`: that of `building`, with the risk sheet and the calculation record."""

from riskevac_xl.core.inputs.assumed import assumed_rules, listed, placeholders
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.building.cautions import assumptions
from riskevac_xl.methods.building.method import automatic_values
from riskevac_xl.methods.building.wording import assumption
from riskevac_xl.methods.risk.form import RISK
from riskevac_xl.methods.risk.method import METHOD, VerifiedBuilding
from riskevac_xl.views.building.book import draw_building
from riskevac_xl.views.building.result_sheet import result_cells
from riskevac_xl.views.kind import Cells, with_sheets
from riskevac_xl.views.layout.canvas import Canvas
from riskevac_xl.views.shared.record import draw_record

from .record_rows import record_cells
from .sheet import draw_risk_sheet, risk_cells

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
    draw_building(canvas, "risk_verdict", _READING)
    draw_risk_sheet(canvas)
    draw_record(canvas, Text("計算書 (建築研究報告 No. 154)", "Calculation record (BRI Report No. 154)"))


def _caption(scenario: float | None, verdict: str) -> Text:
    """The words that keep the one fire on the result sheet from being taken for the verdict."""
    which = Text("この火災だけ", "This fire alone")
    if scenario:
        which = Text(f"シナリオ {scenario:g} だけ", f"Scenario {scenario:g} alone")
    return which + Text(f"の結果です (階のリスク判定は {verdict})。", f"; the floor's risk verdict is {verdict}.  ")


def _cells(v: Values, run: VerifiedBuilding) -> Cells:
    verification = run.verification
    caption = _caption(v.number_or_none("show_scenario"), verification.verdict)
    rules = assumptions(verification.case.subject, "door" in verification.case.branching)
    ours = listed(placeholders(RISK, v) + assumed_rules(map(assumption, rules)))
    return {
        **result_cells(run.shown, v.number_or_none("pressure_time"), caption),
        **risk_cells(verification, run.remedies),
        **record_cells(v, run, automatic_values(v)),
        names.output("assumptions"): ours,
        names.output("risk_assumptions"): ours,
    }


KIND = with_sheets(METHOD, _draw, _cells)
