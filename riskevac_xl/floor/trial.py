"""One fire, ready to be tried at any α with any systems working. Runs are shared wherever they would be equal."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..building.trial import horizon
from ..building.verdict import CLEAR_CORRIDOR_RUN, lasting_run
from ..egress.flow import Evacuation
from ..results import Verdict, worst
from ..smoke.engine import Simulator
from ..smoke.model import OUTSIDE, Deadline, Plan, SmokeModel, When
from ..smoke.results import Smoke
from ..verification.case import Look
from .fire import RoomFire, Working
from .verdict import Judgement, judge, ranked

_SHUTTING_STEP = 2.0  # s; a door that must stay open longer than was tried does so in these steps
_MOST_TRIES = 5
_RESERVE = 1.25  # a first run allows egress this much longer than when all start together


class Setting(NamedTuple):
    """All that a smoke run depends on, besides α."""

    model: SmokeModel
    working: Working
    emptying: float
    windows_break: bool = True


class ModelRun(NamedTuple):
    setting: Setting
    judgement: Judgement


class Trials:
    """Not for sharing by threads."""

    def __init__(self, fire: RoomFire) -> None:
        self.fire, self.evacuation = fire, Evacuation(fire.escape.flows)
        self._simulators: dict[Setting, Simulator] = {}
        self._smoke: dict[tuple[Setting, float], Smoke] = {}
        self._emptying: float | None = None

    def plan(self, setting: Setting, alpha: float) -> Plan:
        return self.fire.plan(setting.working, alpha, setting.emptying, setting.windows_break)

    def forget(self) -> None:
        self.evacuation = Evacuation(self.fire.escape.flows)
        self._simulators.clear()
        self._smoke.clear()

    def _first_emptying(self) -> float:
        """How long the fire room takes with nobody in the way. An empty one is given its walk (assumed)."""
        if self._emptying is None:
            fire = self.fire
            starts = fire.starts((0.0, *[math.inf] * (len(fire.rooms) - 1)), False)
            walk = fire.escape.flows.ways.network.spaces[fire.space].walk / fire.floor.speed
            empty = float(self.evacuation.run(starts).spaces[fire.space])
            self._emptying = max(empty - starts[fire.space], 0.0) if empty else walk
        return self._emptying

    def _deadlines(self) -> Iterator[Deadline]:
        """A run is to last until all who have started are likely to be out."""
        fire = self.fire
        together = fire.starts((0.0,) * len(fire.rooms), False)
        duration = _RESERVE * float(self.evacuation.run(0 * together.clip(0, 1)).spaces.max()) + 10
        typed = max((space.start_time or 0.0 for space in fire.floor.spaces), default=0.0)
        yield Deadline(OUTSIDE, When(typed + duration))
        yield Deadline(OUTSIDE, fire.after_start(duration))
        for watched in fire.triggers:  # the first is the nearest to the fire. With none, only a lasting run will do.
            yield Deadline(OUTSIDE, When(duration, watched[0]) if watched else When(math.inf))

    def _simulator(self, setting: Setting) -> Simulator:
        if setting not in self._simulators:
            plan, dt = self.plan(setting, 1.0), self.fire.floor.conditions.dt
            self._simulators[setting] = Simulator(plan, dt, list(self._deadlines()), setting.model, strides=True)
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
        for smoke, is_lasting in self._runs(setting, alpha, slack, length):
            starts = self.fire.starts(smoke.t10, alarm)
            found = judge(self.fire, smoke, starts, self.evacuation.run(starts), is_lasting, length or math.inf)
            if found.verdict != "UNDETERMINED" or (is_lasting and self.fire.space in found.unstarted):
                break
        return found

    def run(
        self,
        model: SmokeModel,
        working: Working,
        alpha: float,
        *,
        length: float | None = None,
        slack: float = 1.0,
        windows_break: bool = True,
    ) -> ModelRun:
        """The door shuts when the room is empty, which depends on the smoke: so it is tried again until they agree."""
        fire, working = self.fire, self.fire.that_matter(working)
        closes = working.door and bool(fire.closers)
        setting = Setting(model, working._replace(alarm=False), self._first_emptying() if closes else 0, windows_break)
        for tries in range(1, _MOST_TRIES + 2):
            found = self._judged(setting, working.alarm, alpha, slack, length)
            needed = found.cleared.spaces[fire.space] - found.starts[fire.space]
            if not (closes and needed > setting.emptying + 1e-6):
                break
            later = _SHUTTING_STEP * math.ceil(needed / _SHUTTING_STEP) if tries < _MOST_TRIES else math.inf
            setting = setting._replace(emptying=later)
        return ModelRun(setting, found)


@dataclass(frozen=True)
class FireRun:
    """One fire at one α under each chosen model. The first is the one whose times are shown."""

    trials: Trials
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
        alike = (run for run in self.runs if run.judgement.verdict == self.verdict)
        return min(alike, key=lambda run: ranked(run.judgement.margin))

    @property
    def margin(self) -> float:
        return self.deciding.judgement.margin

    def under(self, model: SmokeModel, windows_break: bool = True) -> Judgement:
        """The same fire by any model, or with its outer windows whole."""
        if windows_break and (own := [run for run in self.runs if run.setting.model == model]):
            return own[0].judgement
        other = self.trials.run(model, self.working, self.alpha, length=self.length, windows_break=windows_break)
        return other.judgement


def run_fire(trials: Trials, working: Working, alpha: float, length: float) -> FireRun:
    """A `length` of 1800 s or more is extended wherever the verdict needs it."""
    models = trials.fire.floor.conditions.models
    runs = tuple(trials.run(model, working, alpha, length=length) for model in models)
    return FireRun(trials, working, alpha, length, runs)


@dataclass(frozen=True)
class ScenarioTrial:
    """As verification tries it. A fire passes if it passes under every chosen model."""

    trials: Trials
    working: Working

    def look(self, alpha: float, slack: float = 1.0) -> Look:
        look = Look("OK", math.inf, math.inf)
        for model in self.trials.fire.floor.conditions.models:
            found = self.trials.run(model, self.working, alpha, slack=slack).judgement
            if found.verdict != "OK":
                return Look(found.verdict, found.margin, found.ratio)
            look = Look("OK", math.nan, min(look.ratio, found.ratio))
        return look

    def run(self, alpha: float) -> FireRun:
        return run_fire(self.trials, self.working, alpha, horizon(self.trials.fire.floor.t_max, alpha))
