"""A floor as verification tries it: at any α, on runs that stop once their verdict is certain."""

import math
from collections.abc import Iterator
from dataclasses import replace

from riskevac_xl.core.results import Verdict, worst
from riskevac_xl.engines.smoke.agreement import Disagreement, disagreements
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.model import Deadline, SmokeModel
from riskevac_xl.engines.verification.case import Look
from riskevac_xl.engines.verification.procedure import Verification, verify
from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.building.cautions import Plain, relies_on_the_window
from riskevac_xl.methods.building.egress import FROM_OTHER_ROOMS
from riskevac_xl.methods.building.model import CORRIDOR, FIRE_ROOM, Building
from riskevac_xl.methods.building.routes import routes_of
from riskevac_xl.methods.building.smoke_plan import build_plan, starts
from riskevac_xl.methods.building.verdict import BuildingJudgement, judge
from riskevac_xl.methods.shared.run_length import horizon, lasting_run


class _ModelTrial:
    def __init__(self, building: Building, model: SmokeModel) -> None:
        self._building, self._routes = building, routes_of(building)
        durations = self._routes.durations()
        from_first = max(time for key, time in durations.items() if key not in FROM_OTHER_ROOMS)
        from_second = max((time for key, time in durations.items() if key in FROM_OTHER_ROOMS), default=0.0)
        first, second = starts(building, from_first, from_second)
        deadlines = [Deadline(FIRE_ROOM, starts(building, self._routes.room_duration())[0]), Deadline(CORRIDOR, first)]
        if self._routes.others:
            deadlines.append(Deadline(CORRIDOR, second))
        self._simulator = Simulator(build_plan(building), building.conditions.dt, deadlines, model)

    def judge(self, alpha: float, slack: float) -> tuple[BuildingJudgement, float]:
        """The verdict of a lasting run, and the length of a run that gives the same."""
        lasting, usual = lasting_run(self._simulator, alpha), horizon(self._building.t_max, alpha)
        for length in (usual, lasting):
            smoke = self._simulator.run(length, alpha=alpha, slack=slack)
            judgement = judge(self._building, self._routes, smoke, lasting)
            if judgement.verdict != "UNDETERMINED":
                break
        if judgement.corridor_clear and judgement.corridor.egress <= usual:  # margins count to the usual run's end
            room, corridor = (replace(check, t_end=usual) for check in (judgement.room, judgement.corridor))
            return replace(judgement, room=room, corridor=corridor), usual
        return judgement, length


class BuildingTrial:
    """A fire passes if it passes under every chosen model."""

    def __init__(self, building: Building) -> None:
        self._building, self._trials = building, [_ModelTrial(building, model) for model in building.conditions.models]

    def look(self, alpha: float, slack: float = 1.0) -> Look:
        found = [trial.judge(alpha, slack)[0] for trial in self._trials]
        verdict, checks = worst(j.verdict for j in found), [check for j in found for check in (j.room, j.corridor)]
        ratios = (c.limit / c.egress if c.egress and c.limit < math.inf else math.inf for c in checks)
        return Look(verdict, min(j.margin for j in found if j.verdict == verdict), min(ratios))

    def run(self, alpha: float) -> BuildingRuns:
        """Long enough for its verdict, and with no more rows than were asked."""
        building, length = self._building, max(trial.judge(alpha, 1.0)[1] for trial in self._trials)
        interval = building.output_interval * math.ceil(length / building.t_max)
        return BuildingRuns(replace(building, alpha=alpha, t_max=length, output_interval=interval))


def verified_model_cautions(verification: Verification[Building, BuildingRuns]) -> Iterator[Disagreement | Plain]:
    """Design fires follow the model, so it is the whole verification that is repeated."""
    case, building = verification.case, verification.case.subject

    def of(other: Building) -> Verdict:
        return verify(replace(case, subject=other), BuildingTrial).verdict

    def under(model: SmokeModel) -> Verdict:
        return of(replace(building, conditions=replace(building.conditions, models=(model,))))

    yield from disagreements(building.conditions, verification.verdict, under)
    if relies_on_the_window(building, verification.verdict, of):
        yield Plain.RELIES_ON_THE_WINDOW
