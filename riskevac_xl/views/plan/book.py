"""The workbook of a free plan."""

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text, as_text
from riskevac_xl.engines.smoke.engine import output_times
from riskevac_xl.engines.smoke.model import BOTH, OUTSIDE
from riskevac_xl.engines.smoke.wording import MODELS
from riskevac_xl.methods.plan.calculation import PlanRun
from riskevac_xl.methods.plan.form import PLAN
from riskevac_xl.methods.plan.method import METHOD, RESULTS, room_results
from riskevac_xl.methods.shared.rooms.tables import OUTSIDE_NAME
from riskevac_xl.views.kind import Cells, with_sheets
from riskevac_xl.views.layout import entry, status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.guide import SMOKE_LIMITS, draw_guide
from riskevac_xl.views.layout.messages import draw_messages
from riskevac_xl.views.layout.outputs import WORDS, Column, Listing, result_rows
from riskevac_xl.views.shared import labels
from riskevac_xl.views.shared.input_page import FIRE_SETTINGS, FIRST_ROW, SMOKE_SETTINGS, input_page
from riskevac_xl.views.shared.smoke_views import (
    chart_times,
    draw_list,
    draw_smoke_charts,
    list_cells,
    other_model_cells,
    smoke_chart_cells,
)
from riskevac_xl.views.shared.sources import SOURCE

_CHARTED_ROOMS = 6
_ROOMS = Listing(
    "rooms",
    (
        Column(Text("室", "Room"), WORDS),
        Column(Text("煙層 10% 降下 (s)", "Layer down 10 % (s)"), styles.TENTHS),
        Column(Text("限界時間 (s)", "Layer at the limit (s)"), styles.TENTHS),
        Column(Text("最低の煙層高さ (m)", "Lowest layer (m)"), styles.HUNDREDTHS),
        Column(Text("最高温度 (°C)", "Peak temperature (°C)"), styles.WHOLE),
    ),
)
_LIMITS = Listing(
    "room_limits",
    tuple(Column(Text("限界時間 (s)\n", "At the limit (s)\n") + MODELS[model], styles.TENTHS) for model in BOTH),
)
_READING = (
    Text(
        "煙の計算だけで、避難の判定はありません。"
        f"グラフは煙が早く降りる {_CHARTED_ROOMS} 室を示し、「3出力(室別)」と「4出力」は全室を示します。",
        f"This workbook gives smoke only, and no verdict. The charts show the {_CHARTED_ROOMS} rooms that fill first; "
        "the other result sheets have every room.",
    ),
    Text(
        "煙モデルが「両方」なら、時間は公表モデルのものです。熱膨張モデル (本ツールの導出) の限界時間を併記します。",
        "With both smoke models the times are the published one's, and the limit times of the expansion model (ours) "
        "stand beside them.",
    ),
    Text(
        "riskevac cfast ファイル名 で、照合用の CFAST 入力ファイルを書き出せます。",
        "To cross-check, write a CFAST input file with: riskevac cfast FILE",
    ),
)


def _draw_input(canvas: Canvas) -> None:
    page = input_page(canvas, Text("1入力(平面)", "1 Input"), Text("自由平面の煙流動", "Smoke on a free plan"))
    case = (
        Text("計算ケースと火源", "Case and fire"),
        ("project_name", "case_name", *FIRE_SETTINGS, "t_max", "output_interval"),
    )
    row = entry.panels(page, FIRST_ROW, case, (labels.SETTINGS, SMOKE_SETTINGS))
    row = entry.tables(page, row, *(table.name for table in PLAN.tables))
    page.finish(row)


def _draw_result(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(煙)", "3 Result"), [13.5] * 8)
    status.head(page, Text("煙層の降下", "Smoke"))
    status.case_line(page, 2, "project_name", "case_name")
    with_unit = {name: label + " (s)" for name, label in RESULTS.items()}
    row = result_rows(page, 4, 0, with_unit, dict.fromkeys(RESULTS, styles.TENTHS), 3)
    page.put(4, 5, Text("#N/A: 計算時間内に到達しない。", "#N/A: not reached within the run."), styles.NOTE, 3)
    row = draw_messages(page, row + 1)
    row = draw_smoke_charts(page, row + 1, _CHARTED_ROOMS)
    page.finish(row)


def _draw_rooms(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(室別)", "3 Rooms"), (26, *[15] * 6))
    status.head(page, Text("室別の結果 (空欄: 到達せず)", "Results by room (blank: never)"))
    _ROOMS.draw(page, 3)
    _LIMITS.draw(page, 3, len(_ROOMS.columns))


def _draw(canvas: Canvas) -> None:
    _draw_input(canvas)
    draw_guide(canvas, _READING, (SMOKE_LIMITS,), SOURCE)
    _draw_result(canvas)
    _draw_rooms(canvas)
    draw_list(canvas)


def _list_cells(run: PlanRun) -> Cells:
    plan = run.given.plan
    rooms = list(enumerate(room.name for room in plan.rooms))
    openings = []
    for number, opening in enumerate(plan.openings):
        beyond = OUTSIDE_NAME if opening.b == OUTSIDE else as_text(plan.rooms[opening.b].name)
        openings.append((number, f"{opening.name}: {plan.rooms[opening.a].name} → " + beyond))
    t_end = run.smoke.t_end
    series = run.simulators[run.shown].series(t_end, output_times(t_end, run.given.output_interval))
    return list_cells(series, rooms, openings)


def _chart_cells(run: PlanRun) -> Cells:
    """The charts, of the rooms whose layer drops first."""
    plan, smoke = run.given.plan, run.smoke
    first = sorted(range(len(plan.rooms)), key=lambda number: (smoke.t10[number], number))[:_CHARTED_ROOMS]
    shown = [(number, plan.rooms[number].name) for number in first]
    times = chart_times(smoke.t_end, [smoke.t_limit[number] for number in first])
    series = run.simulators[run.shown].series(smoke.t_end, times)
    cells = smoke_chart_cells(series, shown, _CHARTED_ROOMS, plan.limit_height)
    other = run.simulators[run.given.layout.conditions.unshown]
    return cells | other_model_cells(other, smoke.t_end, times, shown)


def _cells(_: Values, run: PlanRun) -> Cells:
    rows = [list(room.values()) for room in room_results(run)]
    return {
        **_list_cells(run),
        **_chart_cells(run),
        **_ROOMS.cells(row[: len(_ROOMS.columns)] for row in rows),
        **_LIMITS.cells(row[len(_ROOMS.columns) :] for row in rows),
    }


KIND = with_sheets(METHOD, _draw, _cells)
