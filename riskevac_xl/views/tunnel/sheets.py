"""The sheets of the tunnel workbook."""

from riskevac_xl.core.text import Text
from riskevac_xl.methods.tunnel.inputs import MOST_EXITS, MOST_FACILITIES
from riskevac_xl.methods.tunnel.method import RESULTS
from riskevac_xl.views.layout import entry, status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.charts import Axis, Line, LineChart
from riskevac_xl.views.layout.guide import draw_guide
from riskevac_xl.views.layout.messages import draw_messages
from riskevac_xl.views.layout.outputs import WORDS, Column, Listing, flexible, paragraph, result_rows, style_columns
from riskevac_xl.views.layout.styles import HUNDREDTHS, SCIENTIFIC, TENTHS, WHOLE
from riskevac_xl.views.layout.tree import draw_lines
from riskevac_xl.views.shared import labels
from riskevac_xl.views.shared.input_page import FIRST_ROW, input_page

UNABLE = Text("避難不能者 C (人)", "People unable to escape, C")
OUTCOMES = Line("outcomes", Text("各帰結", "Outcomes"), styles.BLUE, 400, "markers")
FITTED = Line("fitted", Text("対数近似", "Logarithmic fit"), styles.RED, 30)
EXCEEDANCE = Line("exceedance", "F", styles.BLUE, 300)
ALONG = Line("along", "R", styles.BLUE, 600)
SMOKE = Line("smoke", Text("煙の到達 (この線より上は煙)", "Smoke arrives (smoke is above)"), "#555555", 620)
SMOKE_REGION = Line("smoke_region", Text("煙の領域", "Smoke region"), "#C4C4C4", 360)
EXIT_LINES = Line("exits", Text("非常口・坑口", "Exits and portals"), styles.GREEN, 3 * min(MOST_EXITS, 100), "dash")
LAST_OUT = Line("last_out", Text("最後の避難者", "Last evacuee"), styles.RED, 5)
_POSITION_AXIS = Axis(Text("位置 (m)", "Position (m)"), WHOLE)
_RISK_CHART = LineChart(
    Text("リスクカーブ", "Risk curve"),
    Axis(UNABLE),
    Axis(Text("頻度 P (/年)", "Frequency P (a year)"), "0.0E+00"),
    [OUTCOMES, FITTED],
)
_EXCEEDANCE_CHART = LineChart(
    Text("超過頻度曲線", "Exceedance curve"),
    Axis(UNABLE),
    Axis(Text("C 以上となる頻度 (/年)", "Frequency of C or more (a year)"), "0E+00", is_log=True),
    [EXCEEDANCE],
)
_ALONG_CHART = LineChart(
    Text("火点の位置とリスク", "Risk along the tunnel, by the fire's position"),
    _POSITION_AXIS,
    Axis(Text("避難不能者 (人/年)", "Unable to escape a year"), "0.0E+00"),
    [ALONG],
)
_DISTANCE_TIME_CHART = LineChart(
    Text("距離・時間図", "Distance and time"),
    _POSITION_AXIS,
    Axis(labels.TIME, WHOLE),
    [SMOKE_REGION, SMOKE, EXIT_LINES, LAST_OUT],
)
MEASURES = Listing(
    "measures",
    (
        Column(Text("順位", "Rank")),
        Column(Text("変更", "Change"), WORDS),
        Column(Text("リスク値 (避難不能者 人/年)", "Risk (unable to escape a year)"), "0.000E+00"),
        Column(Text("増減", "Difference"), "+0.00E+00;-0.00E+00;0"),
        Column(Text("増減率", "Relative"), "+0.0%;-0.0%;0%"),
    ),
)
BRANCHES = Listing(
    "branches",
    (
        Column(Text("火災規模", "Fire size"), WORDS),
        Column(Text("頻度 P (/年)", "Frequency P a year"), SCIENTIFIC),
        Column(Text("避難開始 (s)", "Start (s)"), WHOLE),
        Column(Text("歩行速度 (m/s)", "Speed (m/s)"), HUNDREDTHS),
        Column(Text("煙の遅れ (s)", "Smoke held (s)"), WHOLE),
        Column(UNABLE, HUNDREDTHS),
        Column("P × C", SCIENTIFIC),
    ),
)
_READING = (
    Text(
        "リスク値は「避難できない人」の年あたり期待値で、死者数ではありません。トンネルどうしや対策どうしの比較に使い、絶対的な評価には使いません。",
        "The risk value counts people unable to escape a year, not deaths. It suits comparing tunnels and measures, "
        "not judging one on its own.",
    ),
    Text(
        "距離・時間図は 1 つの火災を示します。最後の避難者の線が煙の領域に入れば、避難できない人が出ます。"
        "施設の効果は図に含みません。",
        "The distance–time chart shows one fire, without the facilities' effects. "
        "People are caught where an evacuee's line enters the smoke region.",
    ),
    Text(
        "多数のトンネルの順位付けには riskevac rank 表のファイル名 を使います。",
        "To rank many tunnels, use: riskevac rank TABLE",
    ),
)
_LIMITS = (
    Text(
        "出典には数値がほとんどありません。例の値は仮の値で、結果シートに残っているものを示します。実際の値に置き換えてください。",
        "The source gives almost no numbers. The example's are placeholders, and the result sheet lists those that "
        "are still in use. Replace them with your own.",
    ),
    Text(
        "全員が同時に歩き始め、火点を越えずに最寄りの出口へ一定の速さで進みます。同じ種別の施設が複数作動しても、最も良いものだけが効きます。",
        "Everybody starts together and walks at one speed to the nearest exit, never past the fire. "
        "Of several working facilities of one kind, only the best counts.",
    ),
)
_SOURCE = Text(
    "土木研究所「トンネルの安全度評価のためのリスクアセスメントに関する研究」(2008〜2010)。",
    'Public Works Research Institute, "Research on the risk assessment for road tunnel safety" (2008 to 2010).',
)


def _draw_inputs(canvas: Canvas) -> None:
    page = input_page(canvas, labels.INPUT_SHEET, Text("道路トンネルの火災リスク", "Fire risk of a road tunnel"))
    tunnel = (
        "tunnel_name",
        "case_name",
        "tunnel_class",
        "tunnel_length",
        "exit_spacing",
        "exit_blocked_distance",
        "fire_positions",
    )
    traffic = (
        "traffic_direction",
        "daily_traffic",
        "vehicle_density",
        "persons_per_vehicle",
        "walking_speed",
        "response_time",
    )
    row = entry.panels(
        page, FIRST_ROW, (Text("トンネル", "The tunnel"), tunnel), (Text("交通と避難", "Traffic and walking"), traffic)
    )
    fires = (
        Text("火災の頻度", "Fire frequency"),
        ("accident_rate", "fire_per_accident", "fire_rate", "correction_factor"),
    )
    case = (
        Text("距離・時間図に示す火災", "The fire in the distance–time chart"),
        ("case_fire_size", "case_fire_position", "case_start_time"),
    )
    row = entry.panels(page, row, fires, case)
    second_page = entry.tables(page, row, "fire_sizes", "facilities")
    row = entry.tables(page, second_page, "exit_positions", "smoke_table")
    page.finish(row, [second_page])


def _draw_result(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(リスク)", "3 Result"), [14.5] * 8)
    status.head(
        page,
        Text(
            "トンネルのリスク: 避難不能者数 (死者数ではありません)", "Tunnel risk: people unable to escape (not deaths)"
        ),
    )
    status.case_line(page, 2, "tunnel_name", "tunnel_class", "case_name")
    page.put(4, 0, RESULTS["risk_value"], styles.HEADING, 3)
    status.headline(page, 5, 0, "risk_value", 3, 4, "0.000E+00")
    formats = dict(zip(RESULTS, ("0.000E+00", "0.000E+00", "0.000E+00", TENTHS, TENTHS), strict=True))
    row = result_rows(page, 4, 4, RESULTS, formats, 3) + 1
    row = draw_messages(page, row) + 1
    page.section(row, Text("仮の値のままの入力", "Inputs that are still placeholders"))
    paragraph(page, row + 1, 0, "assumptions", page.columns, 4)
    row += 6
    _RISK_CHART.draw(page, (row, 0, 12, 4))
    _EXCEEDANCE_CHART.draw(page, (row, 4, 12, 4))
    _ALONG_CHART.draw(page, (row + 12, 0, 10, 8))
    _DISTANCE_TIME_CHART.draw(page, (row + 22, 0, 14, 8))
    page.finish(row + 36)


def _draw_measures(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(対策)", "3 Measures"), (7, 44, 20, 15, 12))
    status.head(page, Text("各対策の効果 (効果の大きい順)", "What each measure is worth, best first"))
    MEASURES.draw(page, 3)


def _draw_tree(canvas: Canvas) -> None:

    page = Page(canvas, Text("4出力(ツリー)", "4 Event tree"), (16, *[11] * 6, 2, 11), landscape=True)
    status.head(page, Text("イベントツリー (○ 作動、× 不作動)", "The event tree (○ works, × fails)"))
    style_columns(page, 8, 8 + MOST_FACILITIES, WORDS)
    BRANCHES.draw(page, 3)
    status.leave_unprinted(page, 3, 2, 0)
    draw_lines(page, flexible(page, 3, 8, "tree", 1))


def draw_tunnel(canvas: Canvas) -> None:
    _draw_inputs(canvas)
    draw_guide(canvas, _READING, _LIMITS, _SOURCE)
    _draw_result(canvas)
    _draw_measures(canvas)
    _draw_tree(canvas)
