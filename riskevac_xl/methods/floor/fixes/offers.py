"""For a floor that fails: changes that can be built, and that pass every fire with time to spare.

See "What to change" in docs/floor.md.
"""

import functools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from riskevac_xl.engines.verification import critical
from riskevac_xl.engines.verification.allocation import is_affordable
from riskevac_xl.engines.verification.case import Criteria, Look
from riskevac_xl.methods.floor.calculation import Fires, run_fires
from riskevac_xl.methods.floor.cautions.caution import Caution, Concern
from riskevac_xl.methods.floor.cautions.of_runs import design_runs, fans_are_overloaded, floor_cautions
from riskevac_xl.methods.floor.fire import RoomFire, installed
from riskevac_xl.methods.floor.model import Floor
from riskevac_xl.methods.floor.risk import Risk, RiskInputs, VerifiedRoom, case_of, ranked_risk, unlikely, verify_room
from riskevac_xl.methods.floor.spread import Working
from riskevac_xl.methods.floor.trial import FireRun, FireTrials, ScenarioTrial, run_fire
from riskevac_xl.methods.floor.ways.routes import Routes
from riskevac_xl.methods.shared.check import Check

from .levers import WHOLE_FLOOR, Change, levers
from .search import Changes, Search, changed

LEAST_MARGIN = 5.0  # s; assumed
NEW_RELIABILITY = 0.9  # of a system that a fix adds, if none is typed; assumed
_MOST_PRUNED = 12  # targets that are tried one by one
_SCREENING_RATIO = 2.0  # from one α to the next in the coarse scan
_RISK_STRIDE = 5  # for the risk, steps are so many times as long
_WRITTEN_OFF = 0.1  # of pa, for scenarios too unlikely to be worth their runs while screening
_MOST_VERIFIED = 80  # fire rooms, over all the fixes of a risk verification: each fix repeats it
_RELIABILITIES = (0.92, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 0.995, 0.999)  # to which they may be raised


class Fix(NamedTuple):
    """Changes that pass together, and the cautions that the floor would have besides its present ones."""

    changes: Changes
    cautions: tuple[Caution, ...]


def _added(present: Sequence[Caution], fixed: Iterable[Caution]) -> tuple[Caution, ...]:
    """The cautions that a fix would add: those that are new, or that name a new place. Each names only the new."""
    known_names: dict[Concern, set[str]] = defaultdict(set)
    for caution in present:
        known_names[caution.kind].update(caution.names)
    added = []
    for caution in fixed:
        new_names = tuple(name for name in caution.names if name not in known_names[caution.kind])
        is_new = bool(new_names) if caution.names else caution not in present
        if is_new:
            added.append(caution._replace(names=new_names))
    return tuple(added)


def _has_time_to_spare(judged: FireRun | Check) -> bool:
    """Whether a fire, or one space in it, passes by 5 s or more."""
    return judged.verdict == "OK" and judged.margin >= LEAST_MARGIN


def _is_fixed(changes: Changes, run: FireRun) -> bool:
    """Whether a fire passes by 5 s or more and, if the changes add exhaust, its fans need at most 100 Pa."""
    if not _has_time_to_spare(run):
        return False
    adds_fans = any(change.adds_fans for change in changes)
    return not (adds_fans and fans_are_overloaded(run))


def _late_spaces(runs: Iterable[FireRun]) -> set[int]:
    """The spaces that are not empty with time to spare, in any of these runs."""
    late: set[int] = set()
    for run in runs:
        for found in run.judgements:
            late.update(space for space, check in found.checks.items() if not _has_time_to_spare(check))
    return late


def _passes_at_the_typed_alpha(changes: Changes, routes: Routes, space: int) -> bool:
    floor = routes.floor
    trials = FireTrials(RoomFire(routes, space))
    return _is_fixed(changes, run_fire(trials, installed(floor), floor.alpha, floor.t_max))


def fire_fixes(fires: Fires, cautions: Sequence[Caution]) -> list[Fix]:
    """The fixes with which every fire passes at the typed α. `cautions` are the floor's as it stands."""
    floor = fires.floor
    failing = [run for run in fires.ranked if not _has_time_to_spare(run)]
    possible = list(levers(floor, [run.fire.space for run in failing], _late_spaces(failing)))
    search = Search(
        floor,
        order=[run.fire.space for run in fires.ranked],
        likely=_passes_at_the_typed_alpha,
        surely=_passes_at_the_typed_alpha,
        most_pruned=_MOST_PRUNED,
    )
    fixes = []
    for changes in search.fixes(possible):
        fixed = run_fires(changed(floor, changes))
        fixes.append(Fix(changes, _added(cautions, floor_cautions(fixed))))
    return fixes


@dataclass(frozen=True)
class _WithTimeToSpare(ScenarioTrial):
    """A scenario that fails unless it passes by 5 s or more."""

    def look(self, alpha: float, slack: float = 1.0) -> Look:
        found = super().look(alpha, slack)
        return found._replace(verdict="NG") if found.margin < LEAST_MARGIN else found


def _with_no_manual_shares(criteria: Criteria) -> Criteria:
    """The criteria for a changed floor. A new system is a new branch, so typed shares give way to automatic ones."""
    return replace(criteria, allocation="auto") if criteria.allocation == "manual" else criteria


def _reliability(typed: float | None, is_new: bool, raised_to: float) -> float | None:
    """The reliability of a system after a fix. A new one with none typed works 0.9 of the time.

    Any other blank stays blank, and a reliability of 0 is not raised.
    """
    reliability = NEW_RELIABILITY if is_new and typed is None else typed
    if not reliability:
        return reliability
    return max(reliability, raised_to)


class _RiskTests:
    """The tests of whether a fire room of a changed floor passes the verification: a quick one, and a sure one."""

    def __init__(self, floor: Floor, given: RiskInputs) -> None:
        self._floor = floor
        self._typed_reliabilities = given.reliabilities
        self._criteria = _with_no_manual_shares(given.criteria)
        self._critical_alphas: dict[tuple[Changes, int, Working], float] = {}
        self._passed: dict[tuple[Changes, int], VerifiedRoom] = {}

    def _given(self, changes: Changes, fixed: Floor) -> RiskInputs:
        """The inputs of the verification once these changes have made the floor `fixed`."""
        had = installed(self._floor)._asdict()
        has = installed(fixed)._asdict()
        raised_to = max((change.value for change in changes if change.key == "reliability"), default=0.0)
        reliabilities = {}
        for system, typed in self._typed_reliabilities.items():
            is_new = has[system] and not had[system]
            reliabilities[system] = _reliability(typed, is_new, raised_to)
        return RiskInputs(reliabilities, self._criteria)

    def likely(self, changes: Changes, routes: Routes, space: int) -> bool:
        """Whether it passes by a coarse scan, which asks for the time to spare at each critical α."""
        fire = RoomFire(routes, space)
        trial_of = functools.partial(_WithTimeToSpare, FireTrials(fire))
        scan = critical.Trials(trial_of, critical.slowest_alpha(self._criteria.fires), _SCREENING_RATIO)
        case = case_of(routes.floor, self._given(changes, routes.floor), space, fire)
        written_off = set(unlikely(case, _WRITTEN_OFF))
        built = tuple(change for change in changes if change.key != "reliability")  # only these move a critical α

        def critical_alpha(working: Working) -> float:
            if working in written_off:
                return 0.0
            if (built, space, working) not in self._critical_alphas:
                self._critical_alphas[built, space, working] = scan.critical(working)
            return self._critical_alphas[built, space, working]

        return is_affordable(case, critical_alpha)

    def surely(self, changes: Changes, routes: Routes, space: int) -> bool:
        """Whether it passes the whole verification, and every design fire by 5 s."""
        room = verify_room(routes, self._given(changes, routes.floor), space)
        passes = room.verification.verdict == "OK" and all(_is_fixed(changes, run) for run in design_runs(room))
        if passes:
            self._passed[changes, space] = room
        return passes

    def cautions(self, changes: Changes) -> Iterable[Caution]:
        """The cautions of the floor with these changes, which must have surely passed in every fire room."""
        fixed = changed(self._floor, changes)
        risk = ranked_risk(self._passed[changes, space] for space in fixed.burning)
        return floor_cautions(run_fires(fixed), risk, self._given(changes, fixed))


def _risk_levers(floor: Floor, risk: Risk) -> list[Change]:
    """What could be changed for the risk: the same in steps five times as long, and the reliabilities."""
    failing = [room for room in risk.ranked if room.verification.verdict != "OK"]
    late = _late_spaces(run for room in failing for run in design_runs(room))
    built = levers(floor, [room.fire.space for room in failing], late, _RISK_STRIDE)
    return [*built, Change("reliability", WHOLE_FLOOR, _RELIABILITIES, len(_RELIABILITIES) - 1)]


def _most_offered(fire_rooms: int) -> int:
    """80 / (fire rooms) fixes of the risk, and at least one."""
    return max(_MOST_VERIFIED // fire_rooms, 1)


def risk_fixes(floor: Floor, risk: Risk, given: RiskInputs, cautions: Sequence[Caution]) -> list[Fix]:
    """The fixes with which the verification of the risk passes. `cautions` are the floor's as it stands."""
    tests = _RiskTests(floor, given)
    order = [room.fire.space for room in risk.ranked]
    search = Search(floor, order, tests.likely, tests.surely, most_pruned=0)
    offered = islice(search.fixes(_risk_levers(floor, risk)), _most_offered(len(order)))
    return [Fix(changes, _added(cautions, tests.cautions(changes))) for changes in offered]
