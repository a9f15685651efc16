"""The sentences of a layout's cautions."""

from riskevac_xl.core.errors import Notice, Problem
from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.smoke.wording import smoke_notice

from .layout import CurveCutOff, LayoutCaution, NoFire, OutOfReach
from .tables import OPENINGS

MOST_NAMED = 20


def layout_notice(caution: LayoutCaution) -> Notice:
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
            return Problem(OPENINGS.name, message + join(names[:MOST_NAMED]))
        case _:
            return smoke_notice(caution)
