"""The inputs of a free plan. The example is an office floor with two cores."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs import common
from riskevac_xl.core.inputs.fields import Field, Table
from riskevac_xl.core.inputs.form import Form, cell_problem
from riskevac_xl.core.inputs.rules import output_rows
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text
from riskevac_xl.methods.shared.rooms import tables
from riskevac_xl.methods.shared.rooms.fitting import sizes_fit
from riskevac_xl.methods.shared.rooms.rules import geometry_problems, unsolvable
from riskevac_xl.methods.shared.rooms.tables import OUTSIDE_NAME

from .reader import read_plan

MOST_LISTED_VALUES = 1_000_000

_OFFICE = Text("事務室", "Office")
_WEST, _EAST = Text("西廊下", "West corridor"), Text("東廊下", "East corridor")
_HALL = Text("EV ホール", "Lift hall")
_WEST_LOBBY, _EAST_LOBBY = Text("西付室", "West vestibule"), Text("東付室", "East vestibule")

CURVE = Table(
    "hrr_curve",
    Text("発熱速度曲線", "Heat release curve"),
    (common.seconds("time", Text("時刻", "Time")), Field("q", Text("発熱速度", "Heat release"), "kW", 0, 1_000_000)),
    ((0, 0), (60, 180), (120, 720), (180, 1620), (245, 3000), (900, 3000), (1200, 0)),
    most=2000,
    spare=8,
    note=Text(
        "点の間は直線で結び、範囲外は端の値を保ちます。α t² 火源にするには、表を空にして α を入力します。",
        "Linear between the rows and level beyond them. For an α t² fire, empty the table and type α.",
    ),
)
ROOMS = replace(
    tables.ROOMS,
    least=1,
    example=(
        (_OFFICE, 800, 2.8),
        (_WEST, 90, 2.6),
        (_EAST, 120, 2.6),
        (_HALL, 40, 2.6),
        (_WEST_LOBBY, 15, 2.4),
        (_EAST_LOBBY, 15, 2.4),
    ),
)
OPENINGS = replace(
    tables.OPENINGS,
    example=(
        (Text("窓", "Window"), _OFFICE, OUTSIDE_NAME, 30, 1.1, 2.8, None, None, 300),
        (Text("西扉", "West door"), _OFFICE, _WEST, 1.6, 0, 2.4, 2),
        (Text("東扉", "East door"), _OFFICE, _EAST, 0.8, 0, 2.4),
        (Text("ホール西扉", "Hall, west"), _WEST, _HALL, 0.9, 0, 2.1),
        (Text("ホール東扉", "Hall, east"), _EAST, _HALL, 0.9, 0, 2.1),
        (Text("西付室扉", "West vestibule door"), _WEST, _WEST_LOBBY, 1.5, 0, 2.1),
        (Text("東付室扉", "East vestibule door"), _EAST, _EAST_LOBBY, 1.5, 0, 2.1),
        (Text("西階段扉", "West stair door"), _WEST_LOBBY, OUTSIDE_NAME, 0.85, 0, 2.1),
        (Text("東階段扉", "East stair door"), _EAST_LOBBY, OUTSIDE_NAME, 0.85, 0, 2.1),
    ),
)
FANS = replace(tables.FANS, example=((Text("西排煙", "West exhaust"), _WEST, "exhaust", 90, _WEST),))


def _fire(v: Values) -> Iterator[Problem]:
    points = v.rows(CURVE.name)
    has_curve = bool(points)
    has_alpha = v["alpha"] is not None
    if has_curve == has_alpha:
        message = Text(
            "α と発熱速度曲線のどちらか一方を入力してください。", "give either α or the heat release curve, not both."
        )
        yield Problem("alpha", message, v["alpha"])
    for earlier, later in pairwise(row for row in points if row["time"] is not None):
        if later["time"] <= earlier["time"]:
            yield cell_problem(
                CURVE, later, "time", Text("前の行より後の時刻にしてください。", "must be later than the row above.")
            )


def _can_be_run(v: Values) -> Iterator[Problem]:
    plan = read_plan(v).plan
    yield from unsolvable(v, plan)
    values_in_a_row = 3 * len(plan.rooms) + 6 * len(plan.openings)
    least = v["t_max"] * values_in_a_row / MOST_LISTED_VALUES
    if v["output_interval"] < least:
        most = f"{MOST_LISTED_VALUES:,}"
        message = Text(
            f"出力は {most} 値までです。{least:.3g} s より長くしてください。",
            f"at most {most} values are listed: use more than {least:.3g} s.",
        )
        yield Problem("output_interval", message, v["output_interval"])


PLAN = Form(
    (
        common.PROJECT,
        common.CASE,
        replace(tables.FIRE_ROOM, example=_OFFICE),
        replace(common.ALPHA, example=None, automatic=Text("発熱速度曲線を使う", "the heat release curve")),
        *tables.FIELDS,
        common.T_MAX,
        common.OUTPUT_INTERVAL,
    ),
    (ROOMS, OPENINGS, FANS, CURVE),
    (geometry_problems, _fire, output_rows),
    (sizes_fit, _can_be_run),
)
