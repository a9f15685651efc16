"""Worksheet functions for Route B's room check. Their equations are those of Notification 1441, in minutes."""

from dataclasses import replace

from riskevac_xl.core.errors import refuse
from riskevac_xl.core.inputs.common import LIMIT_HEIGHT
from riskevac_xl.core.inputs.fields import Field
from riskevac_xl.core.inputs.rules import at_most
from riskevac_xl.core.text import Text
from riskevac_xl.methods.floor.route_b import equations
from riskevac_xl.methods.floor.tables import ROOMS

from .declaration import Function, many, one

_SOURCE = Text(" (告示 1441 号の式。510 号とは未照合)", " (by Notification 1441; unconfirmed against 510)")
_ALPHA = one(Field("alpha", Text("火災成長率 αf + αm", "Growth αf + αm"), "kW/s²", 0.0125, 50))
_MOST_EXITS = 100
_DECIMALS = 12  # of a flow, so that what rounding leaves of a lost exit is no flow


def _column(name: str) -> Field:
    return ROOMS.columns[ROOMS.index(name)]


def _queue(people: float, widths: list[float], flows: list[float], alpha: float, reached_at: float) -> float:
    """t_queue = P / Σ N B_eff, in minutes (Notification 1441).

    Only the widest exit loses width. Of several as wide, it is the one with the greatest N.
    """
    if len(flows) not in (1, len(widths)):
        raise refuse("flow", Text("1 つ、または出口と同じ数を指定します。", "give one, or one for each exit."))
    if len(flows) == 1:
        flows = flows * len(widths)
    exits = list(zip(flows, widths, strict=True))
    widest = max(widths)
    lost_width = widest - equations.effective_width(widest, alpha, reached_at)
    flow_at_widest = max(flow for flow, width in exits if width == widest)
    total_flow = sum(flow * width for flow, width in exits) - flow_at_widest * lost_width
    return equations.queue_time(people, round(total_flow, _DECIMALS))


def _smoke(area: float, height: float, alpha: float, exhaust: float, low_height: float | None, limit: float) -> float:
    """t_s = A (H − h) / max(V_s − V_e, 0.01), in minutes (Notification 1441)."""
    if low_height is not None and low_height < height:
        raise refuse("height", at_most("height_low", low_height), height)
    rate = equations.smoke_rate(alpha, area, height, low_height or height, limit)
    return equations.fill_time(area, height, limit, rate, exhaust)


_AREA_WITH_INNER_ROOMS = replace(
    _column("area"), label=Text("居室と、そこを通る室の面積", "Area of the room and its inner rooms"), high=1e6
)

FUNCTIONS = (
    Function(
        "RB_ROUTE_B_ALPHA",
        Text("ルート B の火災成長率 αf + αm", "Route B's growth αf + αm") + _SOURCE,
        (one(_column("fire_load")), one(_column("finish"))),
        lambda fire_load, finish: equations.growth_of_contents(fire_load) + equations.FINISHES[finish],
        (560, "non_combustible"),
    ),
    Function(
        "RB_ROUTE_B_START",
        Text("居室の避難開始時間 (分)", "A room's start time, in minutes") + _SOURCE,
        (one(_AREA_WITH_INNER_ROOMS),),
        equations.start_time,
        (90.25,),
    ),
    Function(
        "RB_ROUTE_B_QUEUE",
        Text("居室の出口通過時間 (分)。流れがなければ #N/A", "A room's queue time, in minutes; #N/A with no flow")
        + _SOURCE,
        (
            one(_column("occupants")),
            many(Field("width", Text("各出口の幅", "Each exit's width"), "m", 0.6, 200), _MOST_EXITS),
            many(
                Field("flow", Text("有効流動係数 N", "Flow N, for all or for each"), "persons/min/m", 0.01, 90),
                _MOST_EXITS,
            ),
            _ALPHA,
            one(Field("reached_at", Text("避難開始時間 + 歩行時間", "Start time + travel time"), "min", 0, 1000)),
        ),
        _queue,
        (11.28125, 0.8, 90, 0.10241, 0.47372),
    ),
    Function(
        "RB_ROUTE_B_SMOKE",
        Text("居室の煙降下時間 (分)", "A room's smoke time, in minutes") + _SOURCE,
        (
            one(_column("area")),
            one(_column("height")),
            _ALPHA,
            one(Field("exhaust", Text("有効排煙量 V_e", "Effective exhaust V_e"), "m³/min", 0, 100_000), default=0.0),
            one(_column("height_low"), default=None),
            one(LIMIT_HEIGHT, default=equations.LIMIT_HEIGHT),
        ),
        _smoke,
        (90.25, 2.5, 0.10241),
    ),
)
