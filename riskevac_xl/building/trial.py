"""A floor as verification tries it: at any α, on runs that stop once their verdict is certain."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ..inputs.common import LONGEST_RUN
from ..results import Verdict, worst
from ..smoke.agreement import Disagreement, disagreements
from ..smoke.engine import Simulator
from ..smoke.model import Deadline, SmokeModel
from ..verification.case import Look
from ..verification.procedure import Verification, verify
from .calculation import FloorRuns
from .cautions import Plain, relies_on_the_window
from .egress import FROM_OTHER_ROOMS
from .model import CORRIDOR, FIRE_ROOM, Floor
from .routes import routes_of
from .smoke_plan import build_plan, starts
from .verdict import CLEAR_CORRIDOR_RUN, Judgement, judge, lasting_run

_MEDIUM_FIRE = 0.0125


def horizon(t_max: float, alpha: float) -> float:
    """A slow fire runs until it is as large as a medium one after 1800 s."""
    stretched = CLEAR_CORRIDOR_RUN * max(1.0, math.sqrt(_MEDIUM_FIRE / alpha))
    return min(max(t_max, math.ceil(stretched)), LONGEST_RUN)


class _ModelTrial:
    def __init__(self, floor: Floor, model: SmokeModel) -> None:
        self._floor, self._routes = floor, routes_of(floor)
        durations = self._routes.durations()
        from_first = max(time for key, time in durations.items() if key not in FROM_OTHER_ROOMS)
        from_second = max((time for key, time in durations.items() if key in FROM_OTHER_ROOMS), default=0.0)
        first, second = starts(floor, from_first, from_second)
        deadlines = [Deadline(FIRE_ROOM, starts(floor, self._routes.room_duration())[0]), Deadline(CORRIDOR, first)]
        if self._routes.others:
            deadlines.append(Deadline(CORRIDOR, second))
        self._simulator = Simulator(build_plan(floor), floor.conditions.dt, deadlines, model)

    def judge(self, alpha: float, slack: float) -> tuple[Judgement, float]:
        """The verdict of a lasting run, and the length of a run that gives the same."""
        lasting, usual = lasting_run(self._simulator, alpha), horizon(self._floor.t_max, alpha)
        for length in (usual, lasting):
            smoke = self._simulator.run(length, alpha=alpha, slack=slack)
            judgement = judge(self._floor, self._routes, smoke, lasting)
            if judgement.verdict != "UNDETERMINED":
                break
        if judgement.corridor_clear and judgement.floor.egress <= usual:  # margins count to the usual run's end
            room, floor = (replace(check, t_end=usual) for check in (judgement.room, judgement.floor))
            return replace(judgement, room=room, floor=floor), usual
        return judgement, length


class FloorTrial:
    """A fire passes if it passes under every chosen model."""

    def __init__(self, floor: Floor) -> None:
        self._floor, self._trials = floor, [_ModelTrial(floor, model) for model in floor.conditions.models]

    def look(self, alpha: float, slack: float = 1.0) -> Look:
        found = [trial.judge(alpha, slack)[0] for trial in self._trials]
        verdict, checks = worst(j.verdict for j in found), [check for j in found for check in (j.room, j.floor)]
        ratios = (c.limit / c.egress if c.egress and c.limit < math.inf else math.inf for c in checks)
        return Look(verdict, min(j.margin for j in found if j.verdict == verdict), min(ratios))

    def run(self, alpha: float) -> FloorRuns:
        """Long enough for its verdict, and with no more rows than were asked."""
        floor, length = self._floor, max(trial.judge(alpha, 1.0)[1] for trial in self._trials)
        interval = floor.output_interval * math.ceil(length / floor.t_max)
        return FloorRuns(replace(floor, alpha=alpha, t_max=length, output_interval=interval))


def verified_model_cautions(verification: Verification[Floor, FloorRuns]) -> Iterator[Disagreement | Plain]:
    """Design fires follow the model, so it is the whole verification that is repeated."""
    case, floor = verification.case, verification.case.subject

    def of(other: Floor) -> Verdict:
        return verify(replace(case, subject=other), FloorTrial).verdict

    def under(model: SmokeModel) -> Verdict:
        return of(replace(floor, conditions=replace(floor.conditions, models=(model,))))

    yield from disagreements(floor.conditions, verification.verdict, under)
    if relies_on_the_window(floor, verification.verdict, of):
        yield Plain.RELIES_ON_THE_WINDOW
