"""A building as verification tries it: at any α, on runs that stop once their verdict is certain."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from riskevac_xl.core.results import Verdict, worst
from riskevac_xl.engines.smoke.agreement import Disagreement
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.model import Deadline, Models
from riskevac_xl.engines.verification.case import Look
from riskevac_xl.engines.verification.procedure import Verification, verify_with
from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.building.cautions import Plain, owed_to_the_model
from riskevac_xl.methods.building.egress import FROM_OTHER_ROOMS, BuildingRoutes
from riskevac_xl.methods.building.model import CORRIDOR, FIRE_ROOM, Building
from riskevac_xl.methods.building.routes import routes_of
from riskevac_xl.methods.building.smoke_plan import after_fire_room_starts, after_others_start, build_plan
from riskevac_xl.methods.building.verdict import BuildingJudgement, judge
from riskevac_xl.methods.shared.check import Check
from riskevac_xl.methods.shared.run_length import horizon, lasting_run


def _deadlines(building: Building, routes: BuildingRoutes) -> list[Deadline]:
    """Until when the fire room and the corridor must stay clear. A run may stop once it misses one, or is past all."""
    durations = routes.durations()
    from_t1 = [duration for key, duration in durations.items() if key not in FROM_OTHER_ROOMS]
    from_t2 = [duration for key, duration in durations.items() if key in FROM_OTHER_ROOMS]
    deadlines = [
        Deadline(FIRE_ROOM, after_fire_room_starts(building, routes.room_duration())),
        Deadline(CORRIDOR, after_fire_room_starts(building, max(from_t1))),
    ]
    if from_t2:
        deadlines.append(Deadline(CORRIDOR, after_others_start(building, max(from_t2))))
    return deadlines


def _ratio(check: Check) -> float:
    """The limit time over the egress time; infinite if the limit is never reached, or egress takes no time."""
    if check.egress and check.limit < math.inf:
        return check.limit / check.egress
    return math.inf


def _counted_to(judgement: BuildingJudgement, t_end: float) -> BuildingJudgement:
    """The same judgement, with its margins counted to the end of a shorter run."""
    room = replace(judgement.room, t_end=t_end)
    corridor = replace(judgement.corridor, t_end=t_end)
    return replace(judgement, room=room, corridor=corridor)


class _Settled(NamedTuple):
    """The judgement that a lasting run gives, and the length of a run that gives the same."""

    judgement: BuildingJudgement
    length: float


class BuildingTrial:
    """A building, ready to be tried with any α. A fire passes only if it passes in each chosen smoke model."""

    def __init__(self, building: Building) -> None:
        self._building = building
        self._routes = routes_of(building)
        plan = build_plan(building)
        deadlines = _deadlines(building, self._routes)
        conditions = building.conditions
        self._simulators = [Simulator(plan, conditions.dt, deadlines, model) for model in conditions.models]

    def _settle(self, simulator: Simulator, alpha: float, slack: float) -> _Settled:
        """One model's verdict. A run that is undetermined is tried again, for as long as could matter.

        So is one that leaves the corridor clear, which is undetermined on any run but a lasting one.
        """
        usual = horizon(self._building.t_max, alpha)
        lasting = lasting_run(simulator, alpha)
        for length in (usual, lasting):
            smoke = simulator.run(length, alpha=alpha, slack=slack)
            judgement = judge(self._building, self._routes, smoke, lasting)
            if judgement.verdict != "UNDETERMINED":
                break
        if judgement.corridor_clear and judgement.corridor.egress <= usual:
            return _Settled(_counted_to(judgement, usual), usual)
        return _Settled(judgement, length)

    def look(self, alpha: float, slack: float = 1.0) -> Look:
        """The worse model's verdict and margin, and the smallest ratio of any check."""
        judgements = [self._settle(simulator, alpha, slack).judgement for simulator in self._simulators]
        verdict = worst(each.verdict for each in judgements)
        margin = min(each.margin for each in judgements if each.verdict == verdict)
        checks = [check for each in judgements for check in (each.room, each.corridor)]
        return Look(verdict, margin, min(map(_ratio, checks)))

    def run(self, alpha: float) -> BuildingRuns:
        """Whole runs that are long enough for their verdict, with no more rows than were asked."""
        building = self._building
        length = max(self._settle(simulator, alpha, 1.0).length for simulator in self._simulators)
        interval = building.output_interval * math.ceil(length / building.t_max)
        return BuildingRuns(replace(building, alpha=alpha, t_max=length, output_interval=interval))


def verified_model_cautions(verification: Verification[Building, BuildingRuns]) -> Iterator[Disagreement | Plain]:
    """What a risk verdict owes to the smoke model. Design fires follow the model, so the verification is repeated."""
    case = verification.case

    def verdict_of(building: Building, models: Models) -> Verdict:
        subject = replace(building, conditions=replace(building.conditions, models=models))
        return verify_with(replace(case, subject=subject), verification.trials.afresh()).verdict

    return owed_to_the_model(case.subject, verification.verdict, verdict_of)
