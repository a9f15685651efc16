"""Comparing egress with smoke. A run that is too short never gives OK."""

import math
from dataclasses import dataclass, replace

from ..inputs.common import LONGEST_RUN
from ..results import Verdict, typed_or, worst
from ..smoke.engine import Simulator
from ..smoke.results import Smoke
from .egress import FROM_OTHER_ROOMS, Routes
from .model import CORRIDOR, FIRE_ROOM, Floor

CLEAR_CORRIDOR_RUN = 1800.0  # assumed


@dataclass(frozen=True)
class Check:
    """Egress must end no later than the layer reaches the limit height. Times not reached are infinite."""

    egress: float
    limit: float
    t_end: float

    @property
    def verdict(self) -> Verdict:
        if self.limit < self.egress:
            return "NG"
        return "OK" if self.egress <= self.t_end else "UNDETERMINED"

    @property
    def margin(self) -> float:
        """Seconds to spare; a lower bound if the limit was never reached, and NaN if it is not known."""
        if self.verdict == "UNDETERMINED" or self.egress == math.inf:
            return math.nan
        return min(self.limit, self.t_end) - self.egress


@dataclass(frozen=True)
class Judgement:
    """`corridor_clear`: the corridor's layer never drops 10 %, so the other rooms never start.

    `settled_at`: it had not dropped when the run ended, but a run of this length tells otherwise.
    """

    t1: float
    t2: float
    times: dict[str, float]
    room: Check
    floor: Check
    corridor_clear: bool
    settled_at: float | None = None

    @property
    def verdict(self) -> Verdict:
        return worst((self.room.verdict, self.floor.verdict))

    @property
    def margin(self) -> float:
        known = [check.margin for check in (self.room, self.floor) if check.verdict == self.verdict]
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
        if self.floor.egress < math.inf and self.room.egress < math.inf:
            return math.ceil(max(self.floor.egress, self.room.egress) / 60) * 60
        return CLEAR_CORRIDOR_RUN if t_end < CLEAR_CORRIDOR_RUN else 2 * t_end


def judge(floor: Floor, routes: Routes, smoke: Smoke, lasting: float = CLEAR_CORRIDOR_RUN) -> Judgement:
    """A corridor counts as clear only if the run was at least `lasting` long."""
    t1, t2 = typed_or(floor.t1, smoke.t10[FIRE_ROOM]), typed_or(floor.t2, smoke.t10[CORRIDOR])
    times = routes.times(t1, t2)
    untouched = t2 == smoke.t_limit[CORRIDOR] == math.inf
    clear = bool(routes.others) and untouched and smoke.t_end >= lasting
    floor_egress = max(time for key, time in times.items() if not (clear and key in FROM_OTHER_ROOMS))
    room = Check(t1 + routes.room_duration(), smoke.t_limit[FIRE_ROOM], smoke.t_end)
    return Judgement(t1, t2, times, room, Check(floor_egress, smoke.t_limit[CORRIDOR], smoke.t_end), clear)


def lasting_run(simulator: Simulator, alpha: float) -> float:
    """A run so long that no longer one could change it: the longest allowed, and well past the last change."""
    return max(LONGEST_RUN, math.ceil(simulator.plan.last_change(alpha) + CLEAR_CORRIDOR_RUN))


def judge_run(floor: Floor, routes: Routes, simulator: Simulator, smoke: Smoke) -> Judgement:
    """The verdict of a whole run. A corridor that is clear at its end must stay clear on a lasting one."""
    judgement, lasting = judge(floor, routes, smoke), lasting_run(simulator, floor.alpha)
    if not judgement.corridor_clear or smoke.t_end >= lasting:
        return judgement
    later = judge(floor, routes, simulator.run(lasting))
    if later.corridor_clear:
        return judgement
    return replace(judge(floor, routes, smoke, lasting), settled_at=min(later.floor.egress, later.floor.limit))
