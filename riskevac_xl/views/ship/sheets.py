"""The sheets of the ship workbook."""

from riskevac_xl.core.text import Text
from riskevac_xl.methods.ship.inputs import DEATHS, OPTIONS
from riskevac_xl.methods.ship.method import RESULTS
from riskevac_xl.views.layout import entry, status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.charts import Axis, Line, LineChart
from riskevac_xl.views.layout.guide import SMOKE_LIMITS, draw_guide
from riskevac_xl.views.layout.messages import draw_messages
from riskevac_xl.views.layout.outputs import (
    WORDS,
    Column,
    Listing,
    flexible,
    guard,
    open_ended,
    paragraph,
    result_rows,
    style_columns,
)
from riskevac_xl.views.layout.styles import GENERAL, SCIENTIFIC, WHOLE
from riskevac_xl.views.layout.tree import draw_lines
from riskevac_xl.views.shared import labels
from riskevac_xl.views.shared.input_page import FIRE_SETTINGS, FIRST_ROW, SMOKE_SETTINGS, draw_assumptions, input_page

from .fires import draw_fires

FN_LINES = (
    Line("fn_lower", Text("下限", "Lower"), styles.BLUE, 200),
    Line("fn_upper", Text("上限", "Upper"), styles.RED, 200),
)
_FN_CHART = LineChart(
    Text("FN 曲線", "FN curves"),
    Axis(Text("人命損失数 N", "Deaths N"), low=1, is_log=True),
    Axis(Text("N 人以上となる頻度 (/年)", "Frequency of N or more (a year)"), "0E+00", is_log=True),
    FN_LINES,
)
SEQUENCES = Listing(
    "sequences",
    (
        Column("No."),
        Column(Text("頻度 (/年)", "Frequency a year"), SCIENTIFIC),
        Column(Text("PLL 下限", "PLL, lower"), "0.0000E+00"),
        Column(Text("PLL 上限", "PLL, upper"), "0.0000E+00"),
        Column(Text("包絡の下限", "Envelope, lower"), "0.0000E+00"),
        Column(Text("包絡の上限", "Envelope, upper"), "0.0000E+00"),
        Column(Text("減少する組の数", "Series that fall")),
    ),
)
OPTION_RESULTS = Listing(
    "options",
    (
        Column(Text("オプション", "Option"), WORDS, 2),
        Column(Text("ΔPLL 下限側", "ΔPLL on lower"), SCIENTIFIC),
        Column(Text("ΔPLL 上限側", "ΔPLL on upper"), SCIENTIFIC),
        Column(Text("GCAF 下限側", "GCAF on lower"), WHOLE),
        Column(Text("GCAF 上限側", "GCAF on upper"), WHOLE),
        Column(Text("NCAF 下限側", "NCAF on lower"), WHOLE),
        Column(Text("NCAF 上限側", "NCAF on upper"), WHOLE),
        Column(Text("GCAF は上限以下か", "GCAF within limit")),
        Column(Text("NCAF は上限以下か", "NCAF within limit")),
    ),
    OPTIONS.most,
)
_READING = (
    Text(
        "計算すると「計画」シートに、必要なシミュレーションが 1 行ずつ並びます。"
        "手入力では、各行の人命損失数を入力して再計算します。空欄はエラーで、0 とはみなしません。",
        'A run lists every simulation that is needed on the "Plan" sheet. For typed deaths, fill in each row and run '
        "again. A blank is an error, never zero.",
    ),
    Text(
        "手入力した値は、成功する事象・場合・順序・境界が同じ行に残ります。"
        "時間、時間帯、人数を変えると、シミュレーションをやり直す行を警告します。",
        "Typed deaths stay with their sequence, case, order and boundary. If you change times, bands or people, "
        "a warning names the rows to simulate again.",
    ),
    Text(
        "公表式の上下限は、時間が遅いほど人命損失数が減らない場合だけ成り立ちます。減る行には印が付きます。その時は包絡した上下限を使ってください。",
        "The published bounds hold only if deaths never fall as times get later. Rows that fall are flagged; "
        "use the envelope bounds then.",
    ),
)
_LIMITS = (
    Text(
        "人命損失数の計算モデルは本ツールの仮定です。煙層が限界高さに達した室をまだ出ていない人を損失と数えます。"
        "扉の流動係数と歩行速度は IMO MSC.1/Circ.1533 によります。",
        "Calculated deaths rest on our own assumed model: whoever has not left a room when its layer reaches the limit "
        "is lost. Door flow and walking speed are from IMO MSC.1/Circ.1533.",
    ),
    SMOKE_LIMITS,
    Text(
        "費用対効果と個人リスクの基準値はよく引用される値で、IMO が定めたものではありません。",
        "The limits of cost and individual risk are commonly quoted; IMO prescribes none.",
    ),
)
_SOURCE = Text(
    "金湖 (海上技術安全研究所)、特許出願 2002-288386。例題の消火器の時間と感知器の室の寸法は仮定値です。",
    "Kaneko, National Maritime Research Institute, Japanese patent application 2002-288386. "
    "The example's extinguisher times and detector room are assumed.",
)


def _draw_inputs(canvas: Canvas) -> None:
    page = input_page(canvas, labels.INPUT_SHEET, Text("船舶の火災リスクの上下限", "Bounds on a ship's fire risk"))
    ship = (
        "project_name",
        "case_name",
        "accident_frequency",
        "frequency_factor",
        "passengers",
        "crew",
        "deaths_source",
    )
    timing = (
        "band_method",
        "band_count",
        "band_tails",
        "detector_room_length",
        "detector_room_width",
        "undetected_time",
    )
    row = entry.panels(
        page, FIRST_ROW, (Text("船", "The ship"), ship), (Text("時間帯と感知器", "Bands and the detector"), timing)
    )
    order = (
        Text("順序が結果を変える 2 事象", "The two events whose order matters"),
        ("order_door_event", "order_evacuation_event", "order_weight"),
    )
    limits = ("ship_life", "caf_limit", "crew_risk_limit", "passenger_risk_limit", "negligible_risk")
    row = entry.panels(page, row, order, (Text("評価の基準", "Limits for judging"), limits))
    second_page = entry.tables(page, row, "events", "evacuation_starts", "bands", "cases")
    row = entry.tables(page, second_page, "control_options", "typed_times")
    page.finish(row, [second_page])


def _draw_deck(canvas: Canvas) -> None:

    page = input_page(
        canvas,
        Text("1入力(甲板)", "1 Deck"),
        Text("甲板 (人命損失数を計算する時だけ使用)", "The deck (used for calculated deaths only)"),
    )
    fire = (Text("火源と避難", "Fire and egress"), (*FIRE_SETTINGS, "walking_speed", "flow_coefficient"))
    row = entry.panels(page, FIRST_ROW, fire, (labels.SETTINGS, SMOKE_SETTINGS))
    row = entry.tables(page, row, "rooms", "openings", "fans", "groups", "routes")
    page.finish(row)


def _draw_result(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(PLL)", "3 Result"), [11.5] * 10)
    status.head(page, Text("潜在的人命損失 (PLL) の上下限", "Bounds on the potential loss of life (PLL)"))
    status.case_line(page, 2, "project_name", "case_name")
    for column, name in ((0, "pll_lower"), (5, "pll_upper")):
        page.put(4, column, RESULTS[name], styles.HEADING, 5)
        status.headline(page, 5, column, name, 5, 2, "0.000E+00")
    row = result_rows(page, 8, 0, RESULTS, dict.fromkeys(RESULTS, "0.0000E+00"), 3)
    paragraph(page, 8, 5, "judgement", 5, len(RESULTS))
    row = draw_messages(page, row + 1)
    _FN_CHART.draw(page, (row + 1, 0, 15, page.columns))
    row = draw_assumptions(page, row + 17, 4) + 1
    page.section(row, Text("リスク制御オプション (USD/人)", "Risk control options (USD per life saved)"))
    page.finish(OPTION_RESULTS.draw(page, row + 1))


def _draw_sequences(canvas: Canvas) -> None:

    page = Page(canvas, Text("3出力(シーケンス)", "3 Sequences"), (5, *[12] * 6, 2, 12), landscape=True)
    status.head(
        page,
        Text(
            "シーケンス別の上下限とイベントツリー (○ 成功、× 失敗)",
            "Bounds by sequence, and the event tree (○ succeeds, × fails)",
        ),
    )
    style_columns(page, 8, 20, WORDS)
    SEQUENCES.draw(page, 3)
    draw_lines(page, flexible(page, 3, 8, "tree", 1))


def _draw_plan(canvas: Canvas) -> None:
    """The table of deaths, and beside it each simulation's weights and times."""
    page = Page(canvas, Text("4計画", "4 Plan"), (36, 14, 14, 9, 7, 10, 2, 11), landscape=True)
    status.head(page, DEATHS.label)
    page.note(
        2,
        Text(
            "計算のたびに作り直します。入力するのは人命損失数の列だけです。時間は出火からの秒数です。",
            "Every run makes this again. Type in the deaths column only. Times are seconds from ignition.",
        ),
    )
    deaths = DEATHS.index("deaths")
    for column in range(deaths + 1):
        style_columns(page, column, column, WORDS if column < 3 else GENERAL)
    style_columns(page, deaths + 2, deaths + 6, GENERAL)
    style_columns(page, deaths + 7, deaths + 30, styles.TENTHS)
    entry.table_grid(page, 3, DEATHS.name, is_open_ended=True)
    guard(page, flexible(page, 3, deaths + 2, "plan_times", 1), has_verdicts=False)
    rows = open_ended(page.area(4, 0, 1, deaths + 1))
    page.highlight(rows.part(0, deaths, rows.rows), '$A5<>""', {"bg_color": styles.INPUT["bg_color"], **styles.BOX})
    page.highlight(rows, "$D5=1", {"top": 1, "top_color": styles.GREY})
    page.sheet.freeze_panes(4, 0)
    page.sheet.repeat_rows(3)


def draw_ship(canvas: Canvas) -> None:
    _draw_inputs(canvas)
    _draw_deck(canvas)
    draw_guide(canvas, _READING, _LIMITS, _SOURCE)
    _draw_result(canvas)
    _draw_sequences(canvas)
    draw_fires(canvas)
    _draw_plan(canvas)
