"""Smoke on a free plan. There is no egress here, and so no verdict."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from riskevac_xl.core.inputs.common import LONGEST_RUN
from riskevac_xl.engines.smoke.cautions import range_cautions
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.model import BOTH, Plan, SmokeModel
from riskevac_xl.engines.smoke.results import Smoke
from riskevac_xl.methods.shared.rooms.layout import Layout, LayoutCaution


@dataclass(frozen=True, kw_only=True)
class FreePlan:
    """A layout with its fire room, and how long to run it."""

    layout: Layout
    fire_room: int
    t_max: float
    output_interval: float

    @property
    def plan(self) -> Plan:
        return self.layout.plan(self.fire_room)


@dataclass(frozen=True)
class FillsLater:
    """These rooms reach the limit after the run, each at its time. A time not reached must not be read as never."""

    t_max: float
    rooms: tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class FillsOtherwise:
    """These rooms reach the limit within the run under a model whose times are not the ones shown, and only there."""

    model: SmokeModel
    rooms: tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class PlanRun:
    """A free plan's smoke under both models."""

    given: FreePlan
    simulators: Mapping[SmokeModel, Simulator]
    runs: Mapping[SmokeModel, Smoke]

    @property
    def shown(self) -> SmokeModel:
        return self.given.layout.conditions.models[0]

    @property
    def smoke(self) -> Smoke:
        return self.runs[self.shown]

    def _fill_only_in(self, other: Smoke) -> tuple[tuple[str, float], ...]:
        """The rooms that reach the limit in another run but not in the one shown, with their times."""
        times = zip(self.given.layout.rooms, self.smoke.t_limit, other.t_limit, strict=True)
        return tuple((room.name, there) for room, here, there in times if here == math.inf and there < math.inf)

    def cautions(self) -> Iterator[LayoutCaution | FillsLater | FillsOtherwise]:
        layout = self.given.layout
        chosen = [self.runs[model] for model in layout.conditions.models]
        yield from range_cautions(self.runs["published"], chosen)
        yield from layout.cautions(self.given.fire_room)
        for model, run in self.runs.items():
            if rooms := self._fill_only_in(run):
                yield FillsOtherwise(model, rooms)
        may_fill_later = max(self.smoke.t_limit) == math.inf and self.smoke.t_end < LONGEST_RUN
        if may_fill_later:
            longest = self.simulators[self.shown].run(LONGEST_RUN)
            if rooms := self._fill_only_in(longest):
                yield FillsLater(self.smoke.t_end, rooms)


def run_plan(given: FreePlan) -> PlanRun:
    simulators = {model: Simulator(given.plan, given.layout.conditions.dt, model=model) for model in BOTH}
    runs = {model: simulator.run(given.t_max) for model, simulator in simulators.items()}
    return PlanRun(given, simulators, runs)
