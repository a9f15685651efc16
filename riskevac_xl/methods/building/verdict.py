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
    """The two checks of one run: fire-room egress against that room's layer, and floor egress against the corridor's.

    `corridor_clear`: the corridor's layer never drops 10 %, so the other rooms never start.
    `settled_at`: it had not dropped when the run ended, but a run of this length tells otherwise.
    """

    t1: float
    t2: float
    times: dict[str, float]  # A to E
    room: Check
    corridor: Check
    corridor_clear: bool
    settled_at: float | None = None

    @property
    def verdict(self) -> Verdict:
        return worst((self.room.verdict, self.corridor.verdict))

    @property
    def margin(self) -> float:
        """The smaller margin of the checks that give the verdict, and NaN if one of those is not known."""
        verdict = self.verdict
        margins = [check.margin for check in (self.room, self.corridor) if check.verdict == verdict]
        return math.nan if any(map(math.isnan, margins)) else min(margins)

    @property
    def floor_egress(self) -> float:
        """The largest of A to E. It is infinite if the other rooms never start."""
        return max(self.times.values())

    @property
    def governing(self) -> str | None:
        """Which of A to E is the largest, if floor egress ends at all."""
        return max(self.times, key=lambda key: self.times[key]) if self.floor_egress < math.inf else None

    @property
    def run_needed(self) -> float:
        """A length of run worth trying after UNDETERMINED. It is enough, if both starts are known."""
        if self.settled_at:
            return _up_to_a_minute(self.settled_at)
        last_out = max(self.corridor.egress, self.room.egress)
        if last_out < math.inf:
            return _up_to_a_minute(last_out)
        t_end = self.room.t_end
        return CLEAR_CORRIDOR_RUN if t_end < CLEAR_CORRIDOR_RUN else 2 * t_end


def _up_to_a_minute(seconds: float) -> float:
    return math.ceil(seconds / 60) * 60


def start_times(building: Building, smoke: Smoke) -> tuple[float, float]:
    """The fire room starts at t1, when its layer has dropped 10 %, and the other rooms at t2, when the corridor's has.

    A typed start replaces either.
    """
    t1 = typed_or(building.t1, smoke.t10[FIRE_ROOM])
    t2 = typed_or(building.t2, smoke.t10[CORRIDOR])
    return t1, t2


def corridor_counts_as_clear(routes: BuildingRoutes, smoke: Smoke, t2: float, lasting: float) -> bool:
    """Whether the other rooms may stay where they are. That passes only on a run of `lasting` or more (assumed)."""
    others_never_start = bool(routes.others) and t2 == math.inf
    never_reaches_the_limit = smoke.t_limit[CORRIDOR] == math.inf
    run_is_long_enough = smoke.t_end >= lasting
    return others_never_start and never_reaches_the_limit and run_is_long_enough


def judge(
    building: Building, routes: BuildingRoutes, smoke: Smoke, lasting: float = CLEAR_CORRIDOR_RUN
) -> BuildingJudgement:
    """Both checks, on this smoke alone. A corridor counts as clear only if the run was at least `lasting` long."""
    t1, t2 = start_times(building, smoke)
    times = routes.times(t1, t2)
    is_clear = corridor_counts_as_clear(routes, smoke, t2, lasting)
    if is_clear:
        floor_egress = max(time for key, time in times.items() if key not in FROM_OTHER_ROOMS)
    else:
        floor_egress = max(times.values())
    room = Check(t1 + routes.room_duration(), smoke.t_limit[FIRE_ROOM], smoke.t_end)
    corridor = Check(floor_egress, smoke.t_limit[CORRIDOR], smoke.t_end)
    return BuildingJudgement(t1, t2, times, room, corridor, is_clear)


def judge_run(building: Building, routes: BuildingRoutes, simulator: Simulator, smoke: Smoke) -> BuildingJudgement:
    """The verdict of a whole run. A corridor that is clear at its end must also stay clear on a second, lasting run."""
    judgement = judge(building, routes, smoke)
    lasting = lasting_run(simulator, building.alpha)
    needs_a_second_run = judgement.corridor_clear and smoke.t_end < lasting
    if not needs_a_second_run:
        return judgement
    second = judge(building, routes, simulator.run(lasting))
    if second.corridor_clear:
        return judgement
    not_clear = judge(building, routes, smoke, lasting)
    return replace(not_clear, settled_at=min(second.corridor.egress, second.corridor.limit))
