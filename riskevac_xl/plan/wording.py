"""The sentences of a plan's cautions."""

from ..errors import Notice, Problem
from ..smoke.wording import MODELS, smoke_notice
from ..text import Text, join
from .calculation import FillsLater, FillsOtherwise
from .layout import CurveCutOff, LayoutCaution, NoFire, OutOfReach
from .tables import OPENINGS

_MOST_NAMED = 20


def _with_times(rooms: tuple[tuple[str, float], ...]) -> Text:
    return join(f"{name} ({time:,.0f} s)" for name, time in rooms[:_MOST_NAMED])


def plan_notice(caution: LayoutCaution | FillsLater | FillsOtherwise) -> Notice:
    match caution:
        case CurveCutOff(q_max, peak):
            message = Text(
                f"発熱速度曲線の最大値 {peak:,.0f} kW を切り詰めています。",
                f"this cuts off the curve, which rises to {peak:,.0f} kW.",
            )
            return Problem("q_max", message, q_max)
        case NoFire():
            return Problem(
                "hrr_curve", Text("発熱速度がすべて 0 で、火災がありません。", "every rate is 0, so there is no fire.")
            )
        case OutOfReach(names):
            message = Text(
                "火災室から通じる開口がなく、煙が入らない室: ",
                "no opening leads from the fire room, so no smoke can reach: ",
            )
            return Problem(OPENINGS.name, message + join(names[:_MOST_NAMED]))
        case FillsLater(t_max, rooms):
            message = Text(
                "計算時間の後で限界高さに達する室: ", "these reach the limit height after the run has ended: "
            )
            return Problem("t_max", message + _with_times(rooms), t_max)
        case FillsOtherwise(model, rooms):
            name = MODELS[model]
            message = Text(
                f"{name.ja}でのみ限界高さに達する室: ", f"these reach the limit height only in the {name.en}: "
            )
            return Problem("smoke_model", message + _with_times(rooms))
        case _:
            return smoke_notice(caution)
