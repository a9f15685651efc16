"""One floor and one fire: smoke, egress and a verdict."""

from dataclasses import dataclass

from ..results import Verdict
from ..smoke.engine import Simulator
from ..smoke.model import Plan
from ..smoke.results import Smoke
from .egress import Routes
from .model import Floor
from .routes import routes_of
from .smoke_plan import build_plan
from .verdict import Judgement, judge_run


@dataclass(frozen=True)
class FloorRun:
    floor: Floor
    plan: Plan
    routes: Routes
    smoke: Smoke
    judgement: Judgement

    @property
    def verdict(self) -> Verdict:
        return self.judgement.verdict


def run_floor(floor: Floor) -> FloorRun:
    plan, routes = build_plan(floor), routes_of(floor)
    simulator = Simulator(plan, floor.conditions.dt)
    smoke = simulator.run(floor.t_max)
    return FloorRun(floor, plan, routes, smoke, judge_run(floor, routes, simulator, smoke))
