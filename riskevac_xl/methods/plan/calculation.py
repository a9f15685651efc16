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
    layout: Layout
    fire_room: int
    t_max: float
    output_interval: float

    @property
    def plan(self) -> Plan:
        return self.layout.plan(self.fire_room)


@dataclass(frozen=True)
class FillsLater:
    """A time not reached must not be read as never. These rooms reach the limit after the run, each at its time."""

    t_max: float
    rooms: tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class FillsOtherwise:
    """These rooms reach the limit within the run under a model whose times are not the ones shown, and only there."""

    model: SmokeModel
    rooms: tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class PlanRun:
    given: FreePlan
    simulators: Mapping[SmokeModel, Simulator]
    runs: Mapping[SmokeModel, Smoke]

    @property
    def shown(self) -> SmokeModel:
        return self.given.layout.conditions.models[0]

    @property
    def smoke(self) -> Smoke:
        return self.runs[self.shown]

    def _only_in(self, other: Smoke) -> tuple[tuple[str, float], ...]:
        times = zip(self.given.layout.rooms, self.smoke.t_limit, other.t_limit, strict=True)
        return tuple((room.name, there) for room, here, there in times if there < here == math.inf)

    def cautions(self) -> Iterator[LayoutCaution | FillsLater | FillsOtherwise]:
        given, smoke = self.given, self.smoke
        yield from range_cautions(self.runs["published"], map(self.runs.__getitem__, given.layout.conditions.models))
        yield from given.layout.cautions(given.fire_room)
        yield from (FillsOtherwise(model, rooms) for model, run in self.runs.items() if (rooms := self._only_in(run)))
        may_fill_later = max(smoke.t_limit) == math.inf and smoke.t_end < LONGEST_RUN
        if may_fill_later and (later := self._only_in(self.simulators[self.shown].run(LONGEST_RUN))):
            yield FillsLater(smoke.t_end, later)


def run_plan(given: FreePlan) -> PlanRun:
    simulators = {model: Simulator(given.plan, given.layout.conditions.dt, model=model) for model in BOTH}
    return PlanRun(given, simulators, {model: simulator.run(given.t_max) for model, simulator in simulators.items()})
