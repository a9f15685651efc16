"""One fire, ready to be tried at any α with any systems working.

It is run under each chosen smoke model and in each spread, and the worst run decides. `closers` says when doors shut
in a run, `duration` how long it lasts, and `verdict` whether it passes.
"""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from riskevac_xl.core.results import Verdict, worst
from riskevac_xl.engines.egress.flow import Evacuation
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.model import Plan, SmokeModel
from riskevac_xl.engines.smoke.results import Smoke
from riskevac_xl.engines.verification.case import Look
from riskevac_xl.methods.shared.run_length import horizon, lasting_run

from .closers import run_with_closers, soonest_shutting
from .duration import deadlines, extended_lengths, needs_a_longer_run
from .fire import RoomFire
from .spread import Shutting, Spread, Working
from .verdict import Judgement, judge

_ANY_ALPHA = 1.0  # of a plan whose runs are each given their own


class Setting(NamedTuple):
    """All that a smoke run depends on, besides α."""

    model: SmokeModel
    spread: Spread
    working: Working
    shutting: Shutting
    windows_break: bool


class _RunOrder(NamedTuple):
    """What is asked of a run. With no `length` it may stop once its verdict is certain: see `Trial.look`."""

    alpha: float
    alarm: bool
    length: float | None
    slack: float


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


class FireTrials:
    """The runs of one fire, kept so that equal ones are shared. Not for sharing by threads."""

    def __init__(self, fire: RoomFire) -> None:
        self.fire = fire
        self.evacuation = Evacuation(fire.escape.flows)
        self._simulators: dict[Setting, Simulator] = {}
        self._smoke: dict[tuple[Setting, float], Smoke] = {}  # by setting and α
        self._soonest: float | None = None

    def plan(self, setting: Setting, alpha: float) -> Plan:
        fire = self.fire.design_fire(alpha, setting.working.sprinkler)
        return setting.spread.plan(setting.working, fire, setting.shutting, setting.windows_break)

    def forget(self) -> None:
        """Frees the memory of the runs that are kept. The fire can still be run again."""
        self.evacuation = Evacuation(self.fire.escape.flows)
        self._simulators.clear()
        self._smoke.clear()

    def _soonest_shutting(self) -> float:
        if self._soonest is None:
            self._soonest = soonest_shutting(self.fire, self.evacuation)
        return self._soonest

    def _simulator(self, setting: Setting) -> Simulator:
        if setting not in self._simulators:
            plan = self.plan(setting, _ANY_ALPHA)
            dt = self.fire.floor.conditions.dt
            until = list(deadlines(setting.spread, self.evacuation))
            self._simulators[setting] = Simulator(plan, dt, until, setting.model, strides=True)
        return self._simulators[setting]

    def _earlier_runs(self, setting: Setting, alpha: float) -> Iterator[Smoke]:
        """Kept runs that hold for this one. Sprinklers change nothing in one that ended before their Qmax."""
        if same := self._smoke.get((setting, alpha)):
            yield same
        sprinklers_switched = setting.working._replace(sprinkler=not setting.working.sprinkler)
        if other := self._smoke.get((setting._replace(working=sprinklers_switched), alpha)):
            heat_release_at_the_end = alpha * other.t_end**2
            if heat_release_at_the_end <= self.fire.q_max(sprinkler=True):
                yield other

    def _ever_longer_runs(self, setting: Setting, order: _RunOrder) -> Iterator[tuple[Smoke, bool]]:
        """Smoke runs, each with whether it is lasting. Each is calculated only when it is asked for.

        Only those that may stop early are shared.
        """
        alpha = order.alpha
        simulator = self._simulator(setting)
        lasting = lasting_run(simulator, alpha)
        if order.length is None:
            for smoke in self._earlier_runs(setting, alpha):
                yield smoke, smoke.t_end >= lasting
            smoke = simulator.run(lasting, alpha=alpha, slack=order.slack)
            self._smoke[setting, alpha] = smoke
            yield smoke, smoke.t_end >= lasting
        else:
            yield simulator.run(order.length, alpha=alpha, slack=None), order.length >= lasting
        for length in extended_lengths(order.length, lasting):
            yield simulator.run(length, alpha=alpha, slack=None), True

    def _judged(self, setting: Setting, order: _RunOrder, shutting: Shutting) -> Judgement:
        """Smoke, then the starts that it gives, then egress, then the verdict: on the first run that can tell."""
        spread = setting.spread
        t_max = order.length or math.inf
        for smoke, is_lasting in self._ever_longer_runs(setting._replace(shutting=shutting), order):
            starts = spread.starting.starts(smoke.t10, order.alarm)
            cleared = self.evacuation.run(starts, spread.avoided(smoke.t10))
            found = judge(spread, smoke, starts, cleared, is_lasting, t_max)
            if not needs_a_longer_run(found, is_lasting):
                break
        return found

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
        """A run of each spread under one smoke model. With no `length`, each may stop once its verdict is certain."""
        working = self.fire.that_matter(working)
        order = _RunOrder(alpha, working.alarm, length, slack)
        for_smoke = working._replace(alarm=False)  # so that runs with and without the alarm share their smoke
        for spread in self.fire.spreads(working):
            setting = Setting(model, spread, for_smoke, Shutting(), windows_break)
            judged = functools.partial(self._judged, setting, order)
            shutting, found = run_with_closers(spread, working, judged, self._soonest_shutting)
            yield ModelRun(setting._replace(shutting=shutting), found)

    def run(
        self, model: SmokeModel, working: Working, alpha: float, length: float, windows_break: bool = True
    ) -> ModelRun:
        """The fire under one smoke model. Its worst spread decides."""
        runs = self.each_spread(model, working, alpha, length=length, windows_break=windows_break)
        deciding, *others = sorted(runs, key=lambda run: run.judgement.rank)
        return deciding._replace(others=tuple(run.judgement for run in others))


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
        """A fire passes if it does under each chosen smoke model."""
        return worst(run.judgement.verdict for run in self.runs)

    @property
    def deciding(self) -> ModelRun:
        return min(self.runs, key=lambda run: run.judgement.rank)

    @property
    def judgements(self) -> list[Judgement]:
        """Those of every model and every spread."""
        return [found for run in self.runs for found in run.judgements]

    @property
    def margin(self) -> float:
        return self.deciding.judgement.margin

    def under(self, model: SmokeModel, windows_break: bool = True) -> ModelRun:
        """The same fire by any model, or with its outer windows whole."""
        for run in self.runs:
            if run.setting.model == model and windows_break:
                return run
        return self.trials.run(model, self.working, self.alpha, self.length, windows_break)


def run_fire(trials: FireTrials, working: Working, alpha: float, length: float) -> FireRun:
    """The fire under each chosen smoke model. A `length` of 1800 s or more is extended if the verdict needs it."""
    models = trials.fire.floor.conditions.models
    runs = tuple(trials.run(model, working, alpha, length) for model in models)
    return FireRun(trials, working, alpha, length, runs)


@dataclass(frozen=True)
class ScenarioTrial:
    """A fire as verification tries it. It passes if every spread does, under every chosen model."""

    trials: FireTrials
    working: Working

    def look(self, alpha: float, slack: float = 1.0) -> Look:
        """The first run that does not pass; or, if all do, their least margin and ratio."""
        margin = ratio = math.inf
        for model in self.trials.fire.floor.conditions.models:
            for run in self.trials.each_spread(model, self.working, alpha, slack=slack):
                found = run.judgement
                if found.verdict != "OK":
                    return Look(found.verdict, found.margin, found.ratio)
                margin = min(margin, found.margin)
                ratio = min(ratio, found.ratio)
        return Look("OK", margin, ratio)

    def run(self, alpha: float) -> FireRun:
        return run_fire(self.trials, self.working, alpha, horizon(self.trials.fire.floor.t_max, alpha))
