"""One floor and one fire: smoke, egress and a verdict."""

import math
from dataclasses import dataclass

from ..results import Verdict, worst
from ..smoke.engine import Simulator
from ..smoke.model import Plan, SmokeModel
from ..smoke.results import Smoke
from .egress import Routes
from .model import Floor
from .routes import routes_of
from .smoke_plan import build_plan
from .verdict import Judgement, judge_run


@dataclass(frozen=True)
class FloorRun:
    """Each model has its own starts, fans, window and door."""

    floor: Floor
    model: SmokeModel
    plan: Plan
    routes: Routes
    smoke: Smoke
    judgement: Judgement

    @property
    def verdict(self) -> Verdict:
        return self.judgement.verdict


def run_floor(floor: Floor, model: SmokeModel) -> FloorRun:
    plan, routes = build_plan(floor), routes_of(floor)
    simulator = Simulator(plan, floor.conditions.dt, model=model)
    smoke = simulator.run(floor.t_max)
    return FloorRun(floor, model, plan, routes, smoke, judge_run(floor, routes, simulator, smoke))


class FloorRuns:
    """The same fire under each smoke model. A run is made when it is first needed."""

    def __init__(self, floor: Floor) -> None:
        self.floor = floor
        self._runs: dict[SmokeModel, FloorRun] = {}

    def of(self, model: SmokeModel) -> FloorRun:
        if model not in self._runs:
            self._runs[model] = run_floor(self.floor, model)
        return self._runs[model]

    @property
    def shown(self) -> FloorRun:
        return self.of(self.floor.conditions.models[0])

    @property
    def chosen(self) -> list[FloorRun]:
        return list(map(self.of, self.floor.conditions.models))

    @property
    def verdict(self) -> Verdict:
        """Verdicts are compared, never times: earlier smoke also starts people and fans earlier."""
        return worst(run.verdict for run in self.chosen)

    @property
    def deciding(self) -> FloorRun:
        """The chosen run with the worse verdict, and then the smaller margin. An unknown margin is the smallest."""
        alike = (run for run in self.chosen if run.verdict == self.verdict)
        return min(alike, key=lambda run: -math.inf if math.isnan(run.judgement.margin) else run.judgement.margin)
