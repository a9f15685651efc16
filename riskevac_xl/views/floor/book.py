"""The workbook of the kind `floor`: its sheets in order, and its input sheets."""

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.methods.floor.method import METHOD, FloorResult
from riskevac_xl.methods.floor.showing import picture_of
from riskevac_xl.views.kind import Cells, OptionalCheck, with_sheets
from riskevac_xl.views.layout import entry, status
from riskevac_xl.views.layout.canvas import Canvas
from riskevac_xl.views.layout.guide import SMOKE_LIMITS, draw_guide
from riskevac_xl.views.shared import labels
from riskevac_xl.views.shared.input_page import FIRST_ROW, input_page
from riskevac_xl.views.shared.record import RECORD, draw_record
from riskevac_xl.views.shared.sources import SOURCE

from .plan_sheet import draw_plan, plan_cells
from .record_rows import record_rows
from .result_sheets import draw_list, draw_results, result_cells
from .risk_sheet import draw_risk, risk_cells
from .route_b_sheets import draw_route_b, route_b_cells

_READING = (
    Text(
        "出火しうる室を 1 つずつ火災室とします。"
        "どの火災でも、煙を計算するすべての空間が、煙層が限界高さに達する前に無人になれば OK です。",
        "Each room that can burn does so in turn. It is OK if, in every fire, each space in which smoke is calculated "
        "is empty before its layer reaches the limit height.",
    ),
    Text(
        "煙は、火災室、廊下、付室、誰かの最短経路が通る室、およびそれらと扉なしでつながる室で計算します。"
        "自閉しない扉で火災室と接する室は、含める場合と含めない場合の悪いほうで判定します。",
        "Smoke is calculated in the fire room, corridors and vestibules, rooms on somebody's shortest way out, and "
        "rooms joined to one of these with no door. A room behind a door of the fire room with no closer is "
        "tried both in and out, and the worse decides.",
    ),
    Text(
        "各室は、自室か、経路の最初の空間 (扉なしで続く空間を含む) の煙層が 10% 降下すると避難を始めます。"
        "警報があれば、その時刻までに始めます。これに反応時間 (就寝・介護の室は 120 s) を加えます。",
        "A room starts to leave when the layer has dropped 10 % in itself, in the first space of its way out, or in "
        "one joined to that with no door. With an alarm it starts no later than that. Its response time is "
        "added, which is 120 s where people sleep or are in care.",
    ),
    Text(
        "リスク基盤検証を「有り」にすると、入力した α に代えて、火災室ごとの設計火源で総合判定を行います。",
        'With "Verify the risk", the overall verdict rests on the design fires of each room, in place of the typed α.',
    ),
    Text(
        "ルート B を「有り」にすると、階避難安全検証法の結果を並べて示します。総合判定には両方の合格が必要です。"
        "見出しに B: の付く列は、ルート B だけが使います。",
        'With "Verify Route B", the statutory check stands beside the simulation, and the overall verdict needs both. '
        "Only it uses the columns marked B:.",
    ),
    Text(
        "riskevac タブの「報告書」または riskevac report で、図と時間スライダー付きの HTML を作れます。",
        'For an HTML file with charts and a time slider, press "Report" on the riskevac tab, or use riskevac report.',
    ),
)
LIMITS = (
    Text(
        "報告が扱うのは、1 本の廊下に面する 1 つの火災室です。任意の平面への拡張は本ツールの仮定です。",
        "The report treats one fire room on one corridor. Carrying its rules to any plan is our own assumption.",
    ),
    SMOKE_LIMITS,
    Text(
        "介助が必要な人、階段の中の煙、他の階からの合流は扱いません。",
        "People who need help to move, smoke in a stair, and people from other floors are not modelled.",
    ),
)
_USUAL_WIDTH = 11.5
_TABLES = {  # the sheet of each table, and the widths of its first columns
    "rooms": (Text("1入力(室)", "1 Rooms"), (24, 10, 10, 16)),
    "openings": (Text("1入力(開口)", "1 Openings"), (14, 22, 22, 11, 9, 14)),
    "walks": (Text("1入力(歩行)", "1 Walks"), (28, 28, 28, 14, 14, 14, 14)),
    "fans": (Text("1入力(ファン)", "1 Fans"), (24, 24, 14, 14, 24, 14)),
    "vents": (Text("1入力(B排煙口)", "1 Vents (B)"), (22, 24, 12)),
    "zones": (Text("1入力(B防煙区画)", "1 Zones (B)"), (24, 24, 14, 20, 20, 20)),
    "to_review": (Text("1入力(確認事項)", "1 To review"), (38, 18, 110, 12)),
}


def _draw_inputs(canvas: Canvas) -> None:
    page = input_page(canvas, labels.INPUT_SHEET, Text("任意の階の避難安全", "Any floor: every room burns in turn"))
    case = (Text("計算ケース", "Case"), ("project_name", "floor_name", "case_name", "use", "occupant_density"))
    asked = (Text("計算する内容", "What to calculate"), ("verify_risk", "verify_route_b", "find_fixes", "show_fire"))
    row = entry.panels(page, FIRST_ROW, case, asked)
    fire = (
        Text("設計火源と煙モデル", "Design fire and smoke model"),
        ("alpha", "sprinkler", "q_max", "hrr_per_area", "smoke_model", "leakage"),
    )
    egress = (
        Text("避難", "Egress"),
        ("alarm_delay", "response_time", "exit_choice", "walking_speed", "flow_coefficient", "limit_height"),
    )
    row = entry.panels(page, row, fire, egress)
    air = (labels.SETTINGS, ("ceiling_finish", "ceiling_krc", "air_temp", "air_temp_outside", "fan_ramp_time"))
    run = (Text("実行時間", "The run"), ("dt", "t_max", "output_interval"))
    row = entry.panels(page, row, air, run)
    status.headline(page, row, 0, "overall_verdict", 4, 3)
    page.finish(row + 4)


def _draw_tables(canvas: Canvas) -> None:
    for table in canvas.form.tables:
        if table.name in _TABLES:
            title, widths = _TABLES[table.name]
            every_width = (*widths, *[_USUAL_WIDTH] * (len(table.columns) - len(widths)))
            entry.table_sheet(canvas, title, table.name, every_width, prose="what")


def _draw(canvas: Canvas) -> None:
    _draw_inputs(canvas)
    _draw_tables(canvas)
    draw_guide(canvas, _READING, LIMITS, SOURCE)
    draw_results(canvas)
    draw_plan(canvas)
    draw_list(canvas)
    draw_risk(canvas)
    draw_record(
        canvas, Text("計算書 (建築研究報告 No. 154 の拡張)", "Calculation record (our extension of BRI Report No. 154)")
    )
    draw_route_b(canvas)
    entry.table_sheet(canvas, Text("図面データ", "Drawing data"), "drawing", (40, 120)).finish(4)


def _cells(v: Values, run: FloorResult) -> Cells:
    return {
        **result_cells(v, run),
        **plan_cells(picture_of(v, run.floor), [space.name for space in run.floor.spaces]),
        **risk_cells(run),
        **route_b_cells(run.route_b),
        **RECORD.cells(record_rows(v, run)),
    }


KIND = with_sheets(METHOD, _draw, _cells, OptionalCheck("verify_route_b", "route_b_"))
