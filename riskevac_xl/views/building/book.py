"""The workbook of the kind `building`."""

from collections.abc import Sequence

from riskevac_xl.core.inputs.assumed import assumed_rules, listed, placeholders
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.building.cautions import assumptions
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.building.method import METHOD
from riskevac_xl.methods.building.wording import assumption
from riskevac_xl.views.kind import Cells, with_sheets
from riskevac_xl.views.layout.canvas import Canvas
from riskevac_xl.views.layout.guide import SMOKE_LIMITS, draw_guide
from riskevac_xl.views.shared.smoke_views import draw_list
from riskevac_xl.views.shared.sources import SOURCE

from .input_sheet import draw_input
from .result_sheet import draw_result, result_cells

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


def draw_building(canvas: Canvas, verdict: str = "verdict", more_reading: Sequence[Text] = ()) -> None:
    """The sheets that the kinds `building` and `risk` both have. The input sheet shows the result named `verdict`."""
    draw_input(canvas, verdict)
    draw_guide(canvas, (*_READING, *more_reading), LIMITS, SOURCE)
    draw_result(canvas)
    draw_list(canvas)


def _cells(v: Values, run: BuildingRuns) -> Cells:
    ours = placeholders(BUILDING, v) + assumed_rules(map(assumption, assumptions(run.building)))
    return result_cells(run, v.number_or_none("pressure_time")) | {names.output("assumptions"): listed(ours)}


KIND = with_sheets(METHOD, draw_building, _cells)
