"""The sentences of a tunnel's cautions and measures."""

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.text import Text

from .cautions import FewPositions, NoFires, ShortSmokeTable, TunnelCaution
from .inputs import SMOKE_TABLE
from .measures import Measure, NewExit

_NO_FIRES = Text("0 のため火災は起きず、リスク値は 0 になります。", "this is 0, so there is no fire and no risk.")
_SHORT_TABLE = Text(
    "煙の表はここで終わりますが、煙はその先ほど早く来る傾向です。範囲外はこの時刻のままとするので、表を延ばしてください。",
    "the smoke table ends here, with smoke still arriving ever sooner. Beyond it this time holds: extend the table.",
)
_FEW = Text("火点が粗く、リスク値が小さく出ることがあります。", "so few positions can understate the risk.")
_ACTIONS = {
    "removed": Text("撤去", "removed"),
    "perfect": Text("確実に作動", "made perfect"),
    "closer": Text("間隔を半分に", "at half the spacing"),
}


def notice(caution: TunnelCaution) -> Problem:
    match caution:
        case NoFires(zero):
            return Problem(zero, _NO_FIRES, 0)
        case FewPositions(count):
            return Problem("fire_positions", _FEW, count)
        case ShortSmokeTable(end):
            return Problem(SMOKE_TABLE.name, _SHORT_TABLE, end.distance, end.row, SMOKE_TABLE.index("distance"))


def measure_label(measure: Measure) -> Text:
    what = measure.what
    if isinstance(what, NewExit):
        return Text(f"非常口を {what.position:,.0f} m に追加", f"An exit added at {what.position:,.0f} m")
    return f"{what.name}: " + _ACTIONS[what.action]


def still_placeholders(count: int) -> Text:
    return Text(f"{count} 件の入力が仮の値のままです。", f"{count} inputs are still placeholders.")
