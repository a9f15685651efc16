"""Comparing egress with smoke. A run that is too short never gives OK."""

import math
from dataclasses import dataclass, replace

from riskevac_xl.core.results import Verdict, typed_or, worst
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.results import Smoke
from riskevac_xl.methods.shared.check import Check
from riskevac_xl.methods.shared.run_length import CLEAR_CORRIDOR_RUN, lasting_run

from .egress import FROM_OTHER_ROOMS, BuildingRoutes
from .model import CORRIDOR, FIRE_ROOM, Building


@dataclass(frozen=True)
class BuildingJudgement:
    """`corridor_clear`: the corridor's layer never drops 10 %, so the other rooms never start.

    `settled_at`: it had not dropped when the run ended, but a run of this length tells otherwise.
    """

    t1: float
    t2: float
    times: dict[str, float]
    room: Check
    corridor: Check
    corridor_clear: bool
    settled_at: float | None = None

    @property
    def verdict(self) -> Verdict:
        return worst((self.room.verdict, self.corridor.verdict))

    @property
    def margin(self) -> float:
        known = [check.margin for check in (self.room, self.corridor) if check.verdict == self.verdict]
        return math.nan if any(map(math.isnan, known)) else min(known)

    @property
    def floor_egress(self) -> float:
        return max(self.times.values())

    @property
    def governing(self) -> str | None:
        return max(self.times, key=lambda key: self.times[key]) if self.floor_egress < math.inf else None

    @property
    def run_needed(self) -> float:
        """A length of run worth trying after UNDETERMINED. It is enough, if both starts are known."""
        t_end = self.room.t_end
        if self.settled_at:
            return math.ceil(self.settled_at / 60) * 60
        if self.corridor.egress < math.inf and self.room.egress < math.inf:
            return math.ceil(max(self.corridor.egress, self.room.egress) / 60) * 60
        return CLEAR_CORRIDOR_RUN if t_end < CLEAR_CORRIDOR_RUN else 2 * t_end


def judge(
    building: Building, routes: BuildingRoutes, smoke: Smoke, lasting: float = CLEAR_CORRIDOR_RUN
) -> BuildingJudgement:
    """A corridor counts as clear only if the run was at least `lasting` long."""
    t1, t2 = typed_or(building.t1, smoke.t10[FIRE_ROOM]), typed_or(building.t2, smoke.t10[CORRIDOR])
    times = routes.times(t1, t2)
    untouched = t2 == smoke.t_limit[CORRIDOR] == math.inf
    clear = bool(routes.others) and untouched and smoke.t_end >= lasting
    floor_egress = max(time for key, time in times.items() if not (clear and key in FROM_OTHER_ROOMS))
    room = Check(t1 + routes.room_duration(), smoke.t_limit[FIRE_ROOM], smoke.t_end)
    return BuildingJudgement(t1, t2, times, room, Check(floor_egress, smoke.t_limit[CORRIDOR], smoke.t_end), clear)


def judge_run(building: Building, routes: BuildingRoutes, simulator: Simulator, smoke: Smoke) -> BuildingJudgement:
    """The verdict of a whole run. A corridor that is clear at its end must stay clear on a lasting one."""
    judgement, lasting = judge(building, routes, smoke), lasting_run(simulator, building.alpha)
    if not judgement.corridor_clear or smoke.t_end >= lasting:
        return judgement
    later = judge(building, routes, simulator.run(lasting))
    if later.corridor_clear:
        return judgement
    return replace(judge(building, routes, smoke, lasting), settled_at=min(later.corridor.egress, later.corridor.limit))
