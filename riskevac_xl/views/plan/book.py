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
from riskevac_xl.views.shared.input_page import FIRE_SETTINGS, SMOKE_SETTINGS, input_page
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


def _draw(canvas: Canvas) -> None:
    page = input_page(canvas, Text("1入力(平面)", "1 Input"), Text("自由平面の煙流動", "Smoke on a free plan"))
    case = (
        Text("計算ケースと火源", "Case and fire"),
        ("project_name", "case_name", *FIRE_SETTINGS, "t_max", "output_interval"),
    )
    row = entry.panels(page, 5, case, (Text("諸元", "Settings"), SMOKE_SETTINGS))
    for table in PLAN.tables:
        row = entry.table(page, row, table.name)
    page.finish(row)
    draw_guide(canvas, _READING, (SMOKE_LIMITS,), SOURCE)

    page = Page(canvas, Text("3出力(煙)", "3 Result"), [13.5] * 8)
    status.head(page, Text("煙層の降下", "Smoke"))
    status.case_line(page, 2, "project_name", "case_name")
    labels = {name: label + " (s)" for name, label in RESULTS.items()}
    row = result_rows(page, 4, 0, labels, dict.fromkeys(RESULTS, styles.TENTHS), 3)
    page.put(4, 5, Text("#N/A: 計算時間内に到達しない。", "#N/A: not reached within the run."), styles.NOTE, 3)
    page.finish(draw_smoke_charts(page, draw_messages(page, row + 1) + 1, _CHARTED_ROOMS))

    page = Page(canvas, Text("3出力(室別)", "3 Rooms"), (26, *[15] * 6))
    status.head(page, Text("室別の結果 (空欄: 到達せず)", "Results by room (blank: never)"))
    _ROOMS.draw(page, 3)
    _LIMITS.draw(page, 3, len(_ROOMS.columns))
    draw_list(canvas)


def _cells(_: Values, run: PlanRun) -> Cells:
    simulator, plan, smoke = run.simulators[run.shown], run.given.plan, run.smoke
    rooms = list(enumerate(room.name for room in plan.rooms))
    first = sorted(rooms, key=lambda room: (smoke.t10[room[0]], room[0]))[:_CHARTED_ROOMS]
    times = chart_times(smoke.t_end, [smoke.t_limit[number] for number, _name in first])

    def side(number: int) -> Text:
        return OUTSIDE_NAME if number == OUTSIDE else as_text(plan.rooms[number].name)

    openings = [(n, f"{o.name}: {plan.rooms[o.a].name} → " + side(o.b)) for n, o in enumerate(plan.openings)]
    rows = [list(room.values()) for room in room_results(run)]
    return {
        **list_cells(
            simulator.series(smoke.t_end, output_times(smoke.t_end, run.given.output_interval)), rooms, openings
        ),
        **smoke_chart_cells(simulator.series(smoke.t_end, times), first, _CHARTED_ROOMS, plan.limit_height),
        **other_model_cells(run.simulators[run.given.layout.conditions.unshown], smoke.t_end, times, first),
        **_ROOMS.cells(row[: len(_ROOMS.columns)] for row in rows),
        **_LIMITS.cells(row[len(_ROOMS.columns) :] for row in rows),
    }


KIND = with_sheets(METHOD, _draw, _cells)
