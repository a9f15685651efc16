"""One fire, ready to be tried at any α with any systems working. Runs are shared wherever they would be equal."""

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from riskevac_xl.core.results import Verdict, worst
from riskevac_xl.engines.egress.flow import Evacuation
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.model import OUTSIDE, Deadline, Plan, SmokeModel, When
from riskevac_xl.engines.smoke.results import Smoke
from riskevac_xl.engines.verification.case import Look
from riskevac_xl.methods.shared.run_length import CLEAR_CORRIDOR_RUN, horizon, lasting_run

from .fire import RoomFire
from .spread import Shutting, Spread, Working
from .starting import Starting
from .verdict import Judgement, judge

_SHUTTING_STEP = 2.0  # s; a door that must stay open longer than was tried does so in these steps
_MOST_TRIES = 5
_RESERVE = 1.25  # a first run allows egress this much longer than when all start together


class Setting(NamedTuple):
    """All that a smoke run depends on, besides α."""

    model: SmokeModel
    spread: Spread
    working: Working
    shutting: Shutting
    windows_break: bool = True


class ModelRun(NamedTuple):
    """A fire under one smoke model: the run of its worst spread, and the judgements of the `others`."""

    setting: Setting
    judgement: Judgement
    others: tuple[Judgement, ...] = ()

    @property
    def judgements(self) -> tuple[Judgement, ...]:
        return (self.judgement, *self.others)

    def of(self, space: int) -> Judgement:
        """The worst run that calculates this space; or the worst of all, if none does."""
        return next((found for found in self.judgements if space in found.spread.calculated), self.judgement)


def _time_to_empty(found: Judgement, spaces: Sequence[int]) -> float:
    """From the fire room's start until the last person has left these spaces."""
    return max(map(found.t_empty, spaces)) - float(found.starts[found.spread.burning])


def _in_steps(seconds: float) -> float:
    return _SHUTTING_STEP * math.ceil(seconds / _SHUTTING_STEP)


class FireTrials:
    """The runs of one fire, kept so that equal ones are shared. Not for sharing by threads."""

    def __init__(self, fire: RoomFire) -> None:
        self.fire, self.evacuation = fire, Evacuation(fire.escape.flows)
        self._simulators: dict[Setting, Simulator] = {}
        self._smoke: dict[tuple[Setting, float], Smoke] = {}
        self._emptying: float | None = None

    def plan(self, setting: Setting, alpha: float) -> Plan:
        fire = self.fire.design_fire(alpha, setting.working.sprinkler)
        return setting.spread.plan(setting.working, fire, setting.shutting, setting.windows_break)

    def forget(self) -> None:
        self.evacuation = Evacuation(self.fire.escape.flows)
        self._simulators.clear()
        self._smoke.clear()

    def _first_emptying(self) -> float:
        """How long the fire room takes with nobody in the way. An empty one is given its walk (assumed)."""
        if self._emptying is None:
            fire, spread = self.fire, self.fire.all_spreads[0]
            starts = spread.starting.starts((0.0, *[math.inf] * (len(spread.layers) - 1)), False)
            walk = fire.escape.flows.ways.network.spaces[fire.space].walk / fire.floor.speed
            empty = float(self.evacuation.run(starts).spaces[spread.fire_room].max())
            self._emptying = max(empty - float(starts[fire.space]), 0.0) if empty else walk
        return self._emptying

    def _deadlines(self, starting: Starting) -> Iterator[Deadline]:
        """A run is to last until all who have started are likely to be out."""
        spaces = self.fire.floor.spaces
        together = self.evacuation.run(np.zeros(len(spaces)))
        duration = _RESERVE * float(together.spaces.max()) + 10 + float(starting.responses.max())
        yield Deadline(OUTSIDE, When(max(space.start_time or 0.0 for space in spaces) + duration))
        yield Deadline(OUTSIDE, starting.after_start(duration))
        for watched in starting.triggers:  # with no smoke to watch, only a lasting run will do
            yield Deadline(OUTSIDE, When(duration, watched[0]) if watched else When(math.inf))

    def _simulator(self, setting: Setting) -> Simulator:
        if setting not in self._simulators:
            plan, dt = self.plan(setting, 1.0), self.fire.floor.conditions.dt
            deadlines = list(self._deadlines(setting.spread.starting))
            self._simulators[setting] = Simulator(plan, dt, deadlines, setting.model, strides=True)
        return self._simulators[setting]

    def _known(self, setting: Setting, alpha: float) -> Iterator[Smoke]:
        """Earlier runs. Sprinklers change nothing in one that ended before the fire reached their Qmax."""
        if run := self._smoke.get((setting, alpha)):
            yield run
        other = setting._replace(working=setting.working._replace(sprinkler=not setting.working.sprinkler))
        if (run := self._smoke.get((other, alpha))) and alpha * run.t_end**2 <= self.fire.q_max(True):
            yield run

    def _runs(self, setting: Setting, alpha: float, slack: float, length: float | None) -> Iterator[tuple[Smoke, bool]]:
        """Ever longer runs, each with whether it is lasting. With a `length` they are whole, and none is shared."""
        simulator = self._simulator(setting)
        lasting = lasting_run(simulator, alpha)
        if length is None:
            yield from ((run, run.t_end >= lasting) for run in self._known(setting, alpha))
            self._smoke[setting, alpha] = run = simulator.run(lasting, alpha=alpha, slack=slack)
            yield run, run.t_end >= lasting
        else:
            yield simulator.run(length, alpha=alpha, slack=None), length >= lasting
        if length is None or length >= CLEAR_CORRIDOR_RUN:
            # The later ones are for people who start just before the end of the one before.
            yield from ((simulator.run(lasting * more, alpha=alpha, slack=None), True) for more in (1, 1.5, 2))

    def _judged(self, setting: Setting, alarm: bool, alpha: float, slack: float, length: float | None) -> Judgement:
        spread = setting.spread
        for smoke, is_lasting in self._runs(setting, alpha, slack, length):
            starts = spread.starting.starts(smoke.t10, alarm)
            cleared = self.evacuation.run(starts, spread.avoided(smoke.t10))
            found = judge(spread, smoke, starts, cleared, is_lasting, length or math.inf)
            if found.verdict != "UNDETERMINED" or (is_lasting and self.fire.space in found.unstarted):
                break
        return found

    def _with_own_closers(self, setting: Setting, judged: Callable[[Setting], Judgement]) -> ModelRun:
        """The door shuts when the room is empty, which depends on the smoke: so it is tried again until they agree."""
        if not setting.spread.waits_for_the_fire_room(setting.working):
            return ModelRun(setting, judged(setting))
        allowed = self._first_emptying()
        for _ in range(_MOST_TRIES):
            tried = setting._replace(shutting=Shutting(allowed))
            found = judged(tried)
            needed = float(found.cleared.spaces[setting.spread.fire_room].max() - found.starts[self.fire.space])
            if needed <= allowed + 1e-6:
                return ModelRun(tried, found)
            allowed = _in_steps(needed)
        return ModelRun(setting, judged(setting))

    def _with_closers(self, setting: Setting, judged: Callable[[Setting], Judgement]) -> ModelRun:
        """The neighbours' closers act once all of them are empty. Nothing before then depends on that."""
        run = self._with_own_closers(setting, judged)
        spread = setting.spread
        if not spread.waits_for_the_neighbours(setting.working):
            return run
        needed = _time_to_empty(run.judgement, (*spread.fire_room, *spread.neighbours))
        if not math.isfinite(needed):  # somebody never starts
            return run
        shutting = run.setting.shutting._replace(neighbours=_in_steps(max(needed, self._first_emptying())))
        setting = setting._replace(shutting=shutting)
        return ModelRun(setting, judged(setting))

    def each_spread(
        self,
        model: SmokeModel,
        working: Working,
        alpha: float,
        *,
        length: float | None = None,
        slack: float = 1.0,
        windows_break: bool = True,
    ) -> Iterator[ModelRun]:
        """With no `length`, a run may stop once its verdict is certain."""
        working = self.fire.that_matter(working)
        judged = functools.partial(self._judged, alarm=working.alarm, alpha=alpha, slack=slack, length=length)
        for spread in self.fire.spreads(working):
            setting = Setting(model, spread, working._replace(alarm=False), Shutting(), windows_break)
            yield self._with_closers(setting, judged)

    def run(
        self, model: SmokeModel, working: Working, alpha: float, length: float, windows_break: bool = True
    ) -> ModelRun:
        """The worst spread decides."""
        runs = self.each_spread(model, working, alpha, length=length, windows_break=windows_break)
        first, *others = sorted(runs, key=lambda run: run.judgement.rank)
        return first._replace(others=tuple(run.judgement for run in others))


@dataclass(frozen=True)
class FireRun:
    """One fire at one α under each chosen model. The one that decides is the one whose times are shown."""

    trials: FireTrials
    working: Working
    alpha: float
    length: float
    runs: tuple[ModelRun, ...]

    @property
    def fire(self) -> RoomFire:
        return self.trials.fire

    @property
    def verdict(self) -> Verdict:
        return worst(run.judgement.verdict for run in self.runs)

    @property
    def deciding(self) -> ModelRun:
        return min(self.runs, key=lambda run: run.judgement.rank)

    @property
    def judgements(self) -> list[Judgement]:
        """Of every model and every spread."""
        return [found for run in self.runs for found in run.judgements]

    @property
    def margin(self) -> float:
        return self.deciding.judgement.margin

    def under(self, model: SmokeModel, windows_break: bool = True) -> ModelRun:
        """The same fire by any model, or with its outer windows whole."""
        own = [run for run in self.runs if run.setting.model == model]
        if own and windows_break:
            return own[0]
        return self.trials.run(model, self.working, self.alpha, self.length, windows_break)


def run_fire(trials: FireTrials, working: Working, alpha: float, length: float) -> FireRun:
    """A `length` of 1800 s or more is extended wherever the verdict needs it."""
    models = trials.fire.floor.conditions.models
    runs = tuple(trials.run(model, working, alpha, length) for model in models)
    return FireRun(trials, working, alpha, length, runs)


@dataclass(frozen=True)
class ScenarioTrial:
    """A fire as verification tries it. It passes if every spread does, under every chosen model."""

    trials: FireTrials
    working: Working

    def look(self, alpha: float, slack: float = 1.0) -> Look:
        margin = ratio = math.inf
        for model in self.trials.fire.floor.conditions.models:
            for run in self.trials.each_spread(model, self.working, alpha, slack=slack):
                found = run.judgement
                if found.verdict != "OK":
                    return Look(found.verdict, found.margin, found.ratio)
                margin, ratio = min(margin, found.margin), min(ratio, found.ratio)
        return Look("OK", margin, ratio)

    def run(self, alpha: float) -> FireRun:
        return run_fire(self.trials, self.working, alpha, horizon(self.trials.fire.floor.t_max, alpha))
