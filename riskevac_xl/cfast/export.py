"""The CFAST input file of a floor, a free plan or a ship's deck."""

from ..building.calculation import run_floor
from ..building.smoke_plan import CORRIDOR
from ..errors import WorkbookError
from ..inputs.values import Values
from ..plan.calculation import run_plan
from ..plan.geometry import build_plan
from ..ship.deaths import fire_room_in
from ..ship.schedule import cases_of
from ..smoke.engine import Simulator
from ..text import Text
from ..verification.procedure import shown_floor, verify
from .deck import cfast_input

_SHIP_RUN, _SHIP_INTERVAL = 600.0, 5.0


def export(kind: str, v: Values) -> str:
    """A risk workbook gives the fire on its result sheet. A ship gives its first case, with every event failed."""
    if kind in ("building", "risk"):
        floor = run_floor(shown_floor(verify(v)) if v.get("show_scenario") else v)
        return cfast_input(floor.plan, floor.smoke, floor.values["output_interval"], {CORRIDOR: v["corridor_width"]})
    if kind == "plan":
        run = run_plan(v)
        return cfast_input(run.plan, run.smoke, v["output_interval"])
    if kind == "ship" and v["deaths_source"] == "calculated":
        plan = build_plan(v, fire_room_in(v, cases_of(v)[0]) or "")
        return cfast_input(plan, Simulator(plan, v["dt"]).run(_SHIP_RUN), _SHIP_INTERVAL)
    raise WorkbookError(
        Text("このブックには煙を計算する室がありません。", "This workbook has no rooms in which smoke is calculated.")
    )
