"""The critical α of a scenario: the largest α ≤ 0.2 such that it and every slower fire pass (ours).

The margin is not monotone in α, because evacuation starts when the smoke says so. So the search scans upwards,
more finely where the margin is thin, and only then narrows in on the first failure.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ..building.egress import FROM_OTHER_ROOMS
from ..building.routes import routes_of
from ..building.smoke_plan import CORRIDOR, FIRE_ROOM, build_plan, starts
from ..building.verdict import CLEAR_CORRIDOR_RUN, Judgement, judge, lasting_run
from ..inputs.common import LONGEST_RUN
from ..inputs.values import Values
from ..probability.lognormal import Lognormal
from ..smoke.engine import Simulator
from ..smoke.model import Deadline
from .acceptable import FASTEST_FIRE

SCAN_RATIO = 1.2
_PRECISION = 1.001
_THIN = 0.03  # a margin below this share of the egress time
_FINER = 4
_MEDIUM_FIRE = 0.0125


def slowest_alpha(distribution: Lognormal) -> float:
    """Where the scan starts: at most 1e-4, and lower if more than one fire in a million is slower."""
    return min(max(distribution.exceeded_with(1 - 1e-6), 1e-5), 1e-4)


def geometric(low: float, high: float, steps: int) -> list[float]:
    return [low * (high / low) ** (step / steps) for step in range(steps)] + [high]


class Trial:
    """One scenario's floor, ready to be tried with any α."""

    def __init__(self, floor: Values) -> None:
        self._floor, self._routes = floor, routes_of(floor)
        durations = self._routes.durations()
        from_first = max(time for key, time in durations.items() if key not in FROM_OTHER_ROOMS)
        from_second = max((time for key, time in durations.items() if key in FROM_OTHER_ROOMS), default=0.0)
        first, second = starts(floor, from_first, from_second)
        deadlines = [Deadline(FIRE_ROOM, starts(floor, self._routes.room_duration())[0]), Deadline(CORRIDOR, first)]
        if self._routes.others:
            deadlines.append(Deadline(CORRIDOR, second))
        self._simulator = Simulator(build_plan(floor), floor["dt"], deadlines)

    def _horizon(self, alpha: float) -> float:
        """A slow fire runs until it is as large as a medium one after 1800 s."""
        stretched = CLEAR_CORRIDOR_RUN * max(1.0, math.sqrt(_MEDIUM_FIRE / alpha))
        return min(max(float(self._floor["t_max"]), math.ceil(stretched)), LONGEST_RUN)

    def _run(self, alpha: float, slack: float) -> tuple[Judgement, float]:
        """The verdict of a lasting run, and the length of a run that gives the same."""
        lasting, usual = lasting_run(self._simulator, alpha), self._horizon(alpha)
        for length in (usual, lasting):
            smoke = self._simulator.run(length, alpha=alpha, slack=slack)
            judgement = judge(self._floor, self._routes, smoke, lasting)
            if judgement.verdict != "UNDETERMINED":
                break
        if judgement.corridor_clear and judgement.floor.egress <= usual:  # margins count to the usual run's end
            checks = (replace(check, t_end=usual) for check in (judgement.room, judgement.floor))
            return replace(judgement, room=next(checks), floor=next(checks)), usual
        return judgement, length

    def judge(self, alpha: float, slack: float = 1.0) -> Judgement:
        """The verdict at this α, from a run that stops once it is certain. Margins are known up to `slack`."""
        return self._run(alpha, slack)[0]

    def floor_at(self, alpha: float) -> Values:
        """The inputs of a whole run at this α, long enough for its verdict and with no more rows than were asked."""
        length = self._run(alpha, 1.0)[1]
        interval = self._floor["output_interval"] * math.ceil(length / self._floor["t_max"])
        return self._floor.changed(alpha=alpha, t_max=length, output_interval=interval)

    def _look(self, alpha: float) -> tuple[bool, bool]:
        """Whether it passes, and whether it does so narrowly."""
        j = self.judge(alpha, 1 + 2 * _THIN)
        return j.verdict == "OK", any(check.limit < check.egress * (1 + _THIN) for check in (j.room, j.floor))

    def _scan(self, grid: list[float]) -> Iterator[tuple[float, bool]]:
        passes, was_thin = self._look(grid[0])
        yield grid[0], passes
        for low, high in pairwise(grid):
            passes, thin = self._look(high)
            if thin or was_thin or not passes:
                yield from ((alpha, self._look(alpha)[0]) for alpha in geometric(low, high, _FINER)[1:-1])
            yield high, passes
            was_thin = thin

    def critical_alpha(self, slowest: float, fastest: float = FASTEST_FIRE, ratio: float = SCAN_RATIO) -> float:
        """0 if even the slowest fire does not pass. UNDETERMINED is never a pass."""
        steps = max(math.ceil(math.log(fastest / slowest) / math.log(ratio)), 1)
        good = 0.0
        for alpha, passes in self._scan(geometric(min(slowest, fastest), fastest, steps)):
            if not passes:
                return self._narrow(good, alpha) if good else 0.0
            good = alpha
        return good

    def _narrow(self, good: float, bad: float) -> float:
        while bad > good * _PRECISION:
            middle = math.sqrt(good * bad)
            good, bad = (middle, bad) if self.judge(middle).verdict == "OK" else (good, middle)
        return good


class Trials:
    """The trials of one calculation. Scenarios with the same floor share their runs."""

    def __init__(self, slowest: float, ratio: float = SCAN_RATIO) -> None:
        self.slowest, self._ratio = slowest, ratio
        self._trials: dict[Values, Trial] = {}
        self._critical: dict[Values, float] = {}

    def of(self, floor: Values) -> Trial:
        if floor not in self._trials:
            self._trials[floor] = Trial(floor)
        return self._trials[floor]

    def critical(self, floor: Values) -> float:
        if floor not in self._critical:
            self._critical[floor] = self.of(floor).critical_alpha(self.slowest, ratio=self._ratio)
        return self._critical[floor]

    def failed_at(self, floor: Values, alpha: float) -> bool:
        """Take note of a failure. True if the scan had stepped over it, so that the critical α has changed."""
        before = self.critical(floor)
        if alpha <= before:
            self._critical[floor] = self.of(floor).critical_alpha(self.slowest, alpha, self._ratio)
        return self._critical[floor] < before
