"""The CFAST input file of a floor, a free plan or a ship's deck."""

from dataclasses import replace

from ..building.calculation import FloorRuns
from ..building.reader import read_floor
from ..building.risk_form import read_case
from ..building.risk_report import shown_run
from ..building.trial import FloorTrial
from ..errors import WorkbookError
from ..floor.report import run_floor
from ..inputs.values import Values
from ..plan.calculation import run_plan
from ..plan.reader import read_plan
from ..ship.reader import read_ship
from ..ship.schedule import cases_of
from ..smoke.engine import Simulator
from ..text import Text
from ..verification.procedure import verify
from .deck import cfast_input

_SHIP_RUN, _SHIP_INTERVAL = 600.0, 5.0


def export(kind: str, v: Values) -> str:
    """A workbook of several fires gives the one shown. A ship gives its first case, with every event failed."""
    if kind in ("building", "risk"):
        runs = shown_run(v, verify(read_case(v), FloorTrial)) if v.get("show_scenario") else FloorRuns(read_floor(v))
        return cfast_input(runs.shown.plan, runs.shown.smoke, runs.floor.output_interval)
    if kind == "floor":
        shown = run_floor(v if v["show_scenario"] else v.changed(verify_risk=False), with_fixes=False).shown
        first, interval = shown.runs[0], shown.fire.floor.output_interval
        smoke = replace(first.judgement.smoke, t_end=shown.length)
        return cfast_input(shown.trials.plan(first.setting, shown.alpha), smoke, interval)
    if kind == "plan":
        given = read_plan(v)
        return cfast_input(given.plan, run_plan(given).smoke, given.output_interval)
    if kind == "ship" and (deck := (ship := read_ship(v)).deck):
        plan = deck.layout.plan(deck.fire_room_in(cases_of(ship)[0]) or 0)
        simulator = Simulator(plan, deck.layout.conditions.dt, model=deck.layout.conditions.models[0])
        return cfast_input(plan, simulator.run(_SHIP_RUN), _SHIP_INTERVAL)
    raise WorkbookError(
        Text("このブックには煙を計算する室がありません。", "This workbook has no rooms in which smoke is calculated.")
    )
