"""The sentences of a free plan's cautions."""

from riskevac_xl.core.errors import Notice, Problem
from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.smoke.wording import MODELS
from riskevac_xl.methods.shared.rooms.layout import LayoutCaution
from riskevac_xl.methods.shared.rooms.wording import MOST_NAMED, layout_notice

from .calculation import FillsLater, FillsOtherwise


def _with_times(rooms: tuple[tuple[str, float], ...]) -> Text:
    return join(f"{name} ({time:,.0f} s)" for name, time in rooms[:MOST_NAMED])


def plan_notice(caution: LayoutCaution | FillsLater | FillsOtherwise) -> Notice:
    match caution:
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
            return layout_notice(caution)
