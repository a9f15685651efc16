"""Smoke on a free plan. There is no egress here, and so no verdict."""

import math
from dataclasses import dataclass

from ..errors import Notice, Problem
from ..inputs.common import LONGEST_RUN
from ..inputs.values import Values
from ..results import Result, finite
from ..smoke.engine import Simulator
from ..smoke.model import Plan
from ..smoke.results import Smoke
from ..text import Text, join
from .form import plan_of
from .geometry import plan_warnings

RESULTS = {
    "fire_room_t10": Text("火災室の煙層 10% 降下", "Fire room: layer down 10 %"),
    "fire_room_t_limit": Text("火災室の限界時間", "Fire room: layer at the limit"),
    "first_t_limit": Text("他の室の最初の限界時間", "Other rooms: first at the limit"),
}


@dataclass(frozen=True)
class PlanRun:
    values: Values
    plan: Plan
    smoke: Smoke

    @property
    def results(self) -> dict[str, Result]:
        fire, smoke = self.plan.fire.room, self.smoke
        others = [time for room, time in enumerate(smoke.t_limit) if room != fire]
        return {
            "fire_room_t10": finite(smoke.t10[fire]),
            "fire_room_t_limit": finite(smoke.t_limit[fire]),
            "first_t_limit": finite(min(others)) if others else None,
        }

    @property
    def rooms(self) -> list[dict[str, Result]]:
        smoke = self.smoke
        return [
            {
                "name": room.name,
                "t10": finite(smoke.t10[i]),
                "t_limit": finite(smoke.t_limit[i]),
                "lowest_layer": smoke.lowest[i],
                "peak_temp": smoke.peak_temp[i],
            }
            for i, room in enumerate(self.plan.rooms)
        ]

    @property
    def warnings(self) -> list[Notice]:
        return [*self.smoke.warnings(), *plan_warnings(self.values, self.plan), *self._filling_later()]

    def _filling_later(self) -> list[Problem]:
        """A time not reached must not be read as never."""
        if max(self.smoke.t_limit) < math.inf or self.smoke.t_end >= LONGEST_RUN:
            return []
        later = Simulator(self.plan, self.values["dt"]).run(LONGEST_RUN).t_limit
        rooms = [
            f"{room.name} ({then:,.0f} s)"
            for room, now, then in zip(self.plan.rooms, self.smoke.t_limit, later, strict=True)
            if then < now == math.inf
        ]
        message = Text("計算時間の後で限界高さに達する室: ", "these reach the limit height after the run has ended: ")
        return [Problem("t_max", message + join(rooms[:20]), self.smoke.t_end)] if rooms else []


def run_plan(v: Values) -> PlanRun:
    plan = plan_of(v)
    return PlanRun(v, plan, Simulator(plan, v["dt"]).run(v["t_max"]))
