"""For a floor that fails: changes that can be built, and that pass every fire with time to spare."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from riskevac_xl.engines.verification import critical
from riskevac_xl.engines.verification.allocation import is_affordable
from riskevac_xl.engines.verification.case import Look
from riskevac_xl.methods.floor.calculation import Fires, run_fires
from riskevac_xl.methods.floor.cautions.of_inputs import Caution, Concern
from riskevac_xl.methods.floor.cautions.of_runs import fans_are_overloaded, floor_cautions
from riskevac_xl.methods.floor.fire import RoomFire, installed
from riskevac_xl.methods.floor.model import Floor
from riskevac_xl.methods.floor.risk import Risk, RiskInputs, VerifiedRoom, case_of, ranked_risk, unlikely, verify_room
from riskevac_xl.methods.floor.spread import Working
from riskevac_xl.methods.floor.trial import FireRun, FireTrials, ScenarioTrial, run_fire
from riskevac_xl.methods.floor.ways.routes import Routes

from .levers import Change, levers
from .search import Changes, Search, changed

LEAST_MARGIN = 5.0  # s; assumed
NEW_RELIABILITY = 0.9  # of a system that a fix adds, if none is typed; assumed
_MOST_PRUNED = 12  # targets that are tried one by one
_SCREENING_RATIO, _RISK_STRIDE = 2.0, 5
_WRITTEN_OFF = 0.1  # of pa, for scenarios too unlikely to be worth their runs while screening
_MOST_VERIFIED = 80  # fire rooms, over all the fixes of a risk verification: each fix repeats it
_RELIABILITIES = (0.92, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 0.995, 0.999)


class Fix(NamedTuple):
    """Changes that pass together, and the cautions that the floor would have besides its present ones."""

    changes: Changes
    cautions: tuple[Caution, ...]


def _added(present: Sequence[Caution], fixed: Iterable[Caution]) -> tuple[Caution, ...]:
    """Those that are new, or that name a new place."""
    known: dict[Concern, set[str]] = defaultdict(set)
    for caution in present:
        known[caution.kind].update(caution.names)
    news = (c for c in fixed if c not in present and not (c.names and known[c.kind].issuperset(c.names)))
    return tuple(c._replace(names=tuple(name for name in c.names if name not in known[c.kind])) for c in news)


def _has_time_to_spare(run: FireRun) -> bool:
    return run.verdict == "OK" and run.margin >= LEAST_MARGIN


def _is_good(changes: Changes, run: FireRun) -> bool:
    adds_fans = any(change.adds_fans for change in changes)
    return _has_time_to_spare(run) and not (adds_fans and fans_are_overloaded(run))


def _late_spaces(runs: Iterable[FireRun]) -> set[int]:
    """Those that are not empty with time to spare."""
    checks = (pair for run in runs for found in run.judgements for pair in found.checks.items())
    return {space for space, check in checks if not (check.verdict == "OK" and check.margin >= LEAST_MARGIN)}


def fire_fixes(fires: Fires, cautions: Sequence[Caution]) -> list[Fix]:
    """For the fires at the typed α. `cautions` are the floor's as it stands."""
    floor, failing = fires.floor, [run for run in fires.ranked if not _has_time_to_spare(run)]

    def passes(changes: Changes, routes: Routes, space: int) -> bool:
        trials, working = FireTrials(RoomFire(routes, space)), installed(routes.floor)
        return _is_good(changes, run_fire(trials, working, floor.alpha, floor.t_max))

    search = Search(floor, [run.fire.space for run in fires.ranked], passes, passes, _MOST_PRUNED)
    found = search.fixes(list(levers(floor, [run.fire.space for run in failing], _late_spaces(failing))))
    return [Fix(each, _added(cautions, floor_cautions(run_fires(changed(floor, each))))) for each in found]


@dataclass(frozen=True)
class _WithTimeToSpare(ScenarioTrial):
    def look(self, alpha: float, slack: float = 1.0) -> Look:
        found = super().look(alpha, slack)
        return found._replace(verdict="NG") if found.margin < LEAST_MARGIN else found


class _RiskTests:
    """Whether a changed floor passes the verification. A new system is a new branch, so shares are then automatic."""

    def __init__(self, floor: Floor, given: RiskInputs) -> None:
        self._floor, self._typed = floor, given.reliabilities
        is_manual = given.criteria.allocation == "manual"
        self._criteria = replace(given.criteria, allocation="auto") if is_manual else given.criteria
        self._critical: dict[tuple[Changes, int, Working], float] = {}  # it does not depend on the reliabilities
        self._passed: dict[tuple[Changes, int], VerifiedRoom] = {}

    def _given(self, changes: Changes, fixed: Floor) -> RiskInputs:
        had, has = installed(self._floor)._asdict(), installed(fixed)._asdict()
        least = max((change.value for change in changes if change.key == "reliability"), default=0.0)
        reliabilities = dict(self._typed)
        for key, typed in self._typed.items():
            is_new = has[key] and not had[key]
            reliability = NEW_RELIABILITY if typed is None and is_new else typed
            reliabilities[key] = reliability and max(reliability, least)
        return RiskInputs(reliabilities, self._criteria)

    def likely(self, changes: Changes, routes: Routes, space: int) -> bool:
        """By a coarse scan, which asks for the time to spare at each critical α."""
        fire, slowest = RoomFire(routes, space), critical.slowest_alpha(self._criteria.fires)
        scan = critical.Trials(functools.partial(_WithTimeToSpare, FireTrials(fire)), slowest, _SCREENING_RATIO)
        case = case_of(routes.floor, self._given(changes, routes.floor), space, fire)
        skipped, built = set(unlikely(case, _WRITTEN_OFF)), tuple(c for c in changes if c.key != "reliability")

        def critical_of(working: Working) -> float:
            if working in skipped:
                return 0.0
            if (built, space, working) not in self._critical:
                self._critical[built, space, working] = scan.critical(working)
            return self._critical[built, space, working]

        return is_affordable(case, critical_of)

    def surely(self, changes: Changes, routes: Routes, space: int) -> bool:
        room = verify_room(routes, self._given(changes, routes.floor), space)
        runs = [row.run for row in room.verification.rows if row.run]
        passes = room.verification.verdict == "OK" and all(_is_good(changes, run) for run in runs)
        if passes:
            self._passed[changes, space] = room
        return passes

    def cautions(self, changes: Changes) -> Iterable[Caution]:
        """Of changes that have surely passed in every fire room."""
        fixed = changed(self._floor, changes)
        risk = ranked_risk(self._passed[changes, space] for space in fixed.burning)
        return floor_cautions(run_fires(fixed), risk, self._given(changes, fixed))


def risk_fixes(floor: Floor, risk: Risk, given: RiskInputs, cautions: Sequence[Caution]) -> list[Fix]:
    """For the verification of the risk. `cautions` are the floor's as it stands."""
    failing, tests = [room for room in risk.ranked if room.verification.verdict != "OK"], _RiskTests(floor, given)
    late = _late_spaces(row.run for room in failing for row in room.verification.rows if row.run)
    search = Search(floor, [room.fire.space for room in risk.ranked], tests.likely, tests.surely, 0)
    reliability = Change("reliability", (0,), _RELIABILITIES, len(_RELIABILITIES) - 1)
    found = search.fixes([*levers(floor, [room.fire.space for room in failing], late, _RISK_STRIDE), reliability])
    most = max(_MOST_VERIFIED // len(risk.ranked), 1)
    return [Fix(each, _added(cautions, tests.cautions(each))) for each in islice(found, most)]
