"""Smoke on a free plan. There is no egress here, and so no verdict."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ..inputs.common import LONGEST_RUN
from ..smoke.cautions import range_cautions
from ..smoke.engine import Simulator
from ..smoke.model import Plan
from ..smoke.results import Smoke
from .layout import Layout, LayoutCaution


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
class PlanRun:
    given: FreePlan
    simulator: Simulator
    smoke: Smoke

    def cautions(self) -> Iterator[LayoutCaution | FillsLater]:
        given, smoke = self.given, self.smoke
        yield from range_cautions(smoke)
        yield from given.layout.cautions(given.fire_room)
        if max(smoke.t_limit) == math.inf and smoke.t_end < LONGEST_RUN:
            times = zip(given.layout.rooms, smoke.t_limit, self.simulator.run(LONGEST_RUN).t_limit, strict=True)
            if later := tuple((room.name, then) for room, now, then in times if then < now == math.inf):
                yield FillsLater(smoke.t_end, later)


def run_plan(given: FreePlan) -> PlanRun:
    simulator = Simulator(given.plan, given.layout.conditions.dt)
    return PlanRun(given, simulator, simulator.run(given.t_max))
