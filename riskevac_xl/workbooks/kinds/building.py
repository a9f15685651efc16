"""The building workbook."""

from collections.abc import Sequence

from ...building.calculation import FloorRuns
from ...building.cautions import assumptions
from ...building.form import FLOOR
from ...building.report import BUILDING
from ...building.wording import assumption
from ...cells import names
from ...inputs.assumed import assumed_rules, listed, placeholders
from ...inputs.values import Values
from ...text import Text
from ..kind import Cells, with_sheets
from ..layout.canvas import Canvas
from ..layout.guide import SMOKE_LIMITS, draw_guide
from .floor_input import draw_floor_input
from .floor_result import draw_floor_result, floor_cells
from .smoke_views import draw_list

_READING = (
    Text(
        "OK: 火災室と階の避難が、どちらも煙層が限界高さに達するまでに終わります。NG: どちらかが間に合いません。"
        "UNDETERMINED: 計算時間が短く判定できません (合格ではありません)。",
        "OK: fire-room egress and floor egress both end before their layer reaches the limit height. NG: one does not. "
        "UNDETERMINED: the run was too short to tell, which is not a pass.",
    ),
    Text(
        "煙モデルが「両方」なら、公表モデルと熱膨張モデル (本ツールの導出) の悪いほうで判定します。"
        "押し出し空気の計算は警告にだけ使います。煙が早いと避難も早く始まるため、時間ではなく判定を比べてください。",
        "With both smoke models, the worse of the published one and the expansion model (ours) decides. The "
        "displaced-air run only warns. Compare verdicts, not times: earlier smoke also starts people earlier.",
    ),
    Text(
        "階避難時間は A〜E の最大値です。"
        "余裕時間は 2 つの判定のうち小さいほうで、限界高さに達しない場合は計算終了までの値です。",
        "Floor egress time is the largest of A to E. The margin is the smaller of the two checks'; "
        "where a layer never reaches the limit, it is counted to the end of the run.",
    ),
)
LIMITS = (
    SMOKE_LIMITS,
    Text(
        "歩行距離と非火災室の扉幅の自動計算値は、標準的な事務所の概算です。変則的な平面では図面から拾って入力してください。",
        "The automatic walking distances and door widths are estimates for a regular office. "
        "Measure them for other plans.",
    ),
)
SOURCE = Text(
    "Tanaka, Deguchi, Nii, Kujime: 建築研究報告 No. 154 (2023)。"
    "密度、速度、流動係数、限界高さは平成 12 年建設省告示第 1441 号。",
    "Tanaka, Deguchi, Nii and Kujime, Building Research Institute Report No. 154 (2023). Densities, speeds, the flow "
    "coefficient and the limit height are from Ministry of Construction Notification 1441 (2000).",
)


def draw_floor(canvas: Canvas, verdict: str = "verdict", more_reading: Sequence[Text] = ()) -> None:
    draw_floor_input(canvas, verdict)
    draw_guide(canvas, (*_READING, *more_reading), LIMITS, SOURCE)
    draw_floor_result(canvas)
    draw_list(canvas)


def _cells(v: Values, run: FloorRuns) -> Cells:
    ours = placeholders(FLOOR, v) + assumed_rules(map(assumption, assumptions(run.floor)))
    return floor_cells(run, v.number_or_none("pressure_time")) | {names.output("assumptions"): listed(ours)}


KIND = with_sheets(BUILDING, draw_floor, _cells)
