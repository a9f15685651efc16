"""One building and one fire: smoke, egress and a verdict."""

import math
from dataclasses import dataclass

from riskevac_xl.core.results import Verdict, worst
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.model import Plan, SmokeModel
from riskevac_xl.engines.smoke.results import Smoke

from .egress import BuildingRoutes
from .model import Building
from .routes import routes_of
from .smoke_plan import build_plan
from .verdict import BuildingJudgement, judge_run


@dataclass(frozen=True)
class BuildingRun:
    """One fire under one smoke model. Each model has its own starts, fans, window and door."""

    building: Building
    model: SmokeModel
    plan: Plan
    routes: BuildingRoutes
    smoke: Smoke
    judgement: BuildingJudgement

    @property
    def verdict(self) -> Verdict:
        return self.judgement.verdict


def run_building(building: Building, model: SmokeModel) -> BuildingRun:
    plan = build_plan(building)
    routes = routes_of(building)
    simulator = Simulator(plan, building.conditions.dt, model=model)
    smoke = simulator.run(building.t_max)
    return BuildingRun(building, model, plan, routes, smoke, judge_run(building, routes, simulator, smoke))


def _known_margin(run: BuildingRun) -> float:
    """Its margin, of which an unknown one is the smallest."""
    margin = run.judgement.margin
    return -math.inf if math.isnan(margin) else margin


class BuildingRuns:
    """The same fire under each smoke model. A run is made when it is first needed."""

    def __init__(self, building: Building) -> None:
        self.building = building
        self._runs: dict[SmokeModel, BuildingRun] = {}

    def of(self, model: SmokeModel) -> BuildingRun:
        if model not in self._runs:
            self._runs[model] = run_building(self.building, model)
        return self._runs[model]

    @property
    def shown(self) -> BuildingRun:
        """The run whose times are shown."""
        return self.of(self.building.conditions.models[0])

    @property
    def chosen(self) -> list[BuildingRun]:
        """The runs that decide the verdict."""
        return list(map(self.of, self.building.conditions.models))

    @property
    def verdict(self) -> Verdict:
        """The worse model's. Times are never compared: earlier smoke also starts people and fans earlier."""
        return worst(run.verdict for run in self.chosen)

    @property
    def deciding(self) -> BuildingRun:
        """The chosen run with the worse verdict, and then the smaller margin."""
        alike = (run for run in self.chosen if run.verdict == self.verdict)
        return min(alike, key=_known_margin)
