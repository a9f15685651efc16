"""For a floor that fails: the smallest changes that make every fire pass.

The search tries only the fires that have been seen to fail. What it finds is then checked against every fire, and any
that fails joins them.
"""

import functools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice
from typing import Any

from ..errors import InputError
from ..progress import in_threads, tell
from ..text import Text
from ..verification.allocation import is_affordable
from ..verification.remedies import first_passing
from .calculation import Fires
from .fire import RoomFire, Working, installed
from .levers import Change, levers
from .model import Floor
from .risk import Risk, RiskInputs, case_of, scans, unlikely, verify_room
from .routes import Routes
from .trial import FireRun, Trials, run_fire

NEW_RELIABILITY = 0.9  # of a system that a fix adds, if none is typed; assumed
_MOST_PRUNED = 12  # targets that are tried one by one
_SCREENING_RATIO, _RISK_STRIDE = 2.0, 5
_WRITTEN_OFF = 0.1  # of pa, for scenarios too unlikely to be worth their runs
_MOST_VERIFIED = 80  # fire rooms, over all the fixes of a risk verification: each fix repeats it
_RELIABILITIES = (0.92, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 0.995, 0.999)
_SEARCHING, _CHECKING = (
    Text("対策を探しています…", "Looking for fixes…"),
    Text("対策の確認: 火災", "Checking a fix: fire"),
)

Fix = tuple[Change, ...]
Passes = Callable[[Fix, Routes, int], bool]


class _Search:
    """`order` has every fire, the worst first. `likely` may be quicker than `surely`.

    A change with no more targets than `pruned` is tried without each of them.
    """

    def __init__(self, floor: Floor, order: Sequence[int], likely: Passes, surely: Passes, pruned: int) -> None:
        self._floor, self._order, self._surely = floor, order, surely
        self._suspects = {order[0]: likely}
        self._likely, self._pruned = likely, pruned
        self._passes = functools.cache(self._tried)
        self._routes = functools.lru_cache(4)(self._changed)

    def _changed(self, fix: Fix) -> Routes:
        return Routes(functools.reduce(lambda floor, change: change.applied(floor), fix, self._floor))

    def _tried(self, test: Passes, fix: Fix, space: int) -> bool:
        try:
            return test(fix, self._routes(fix), space)
        except InputError:  # a new fan with no path to the outside
            return False

    def _screened(self, fix: Fix) -> bool:
        tell(_SEARCHING)
        return all(self._passes(test, fix, space) for space, test in reversed(self._suspects.items()))

    def _confirmed(self, fix: Fix) -> bool:
        answers = in_threads(_CHECKING, functools.partial(self._passes, self._surely, fix), self._order)
        failing = next((space for space, passes in zip(self._order, answers, strict=True) if not passes), None)
        if failing is not None:
            self._suspects[failing] = self._surely if failing in self._suspects else self._likely
        return failing is None

    def _least(self, fix: Fix, index: int, lowest: int) -> Fix | None:
        """The same, with one of its changes as small as will do, and in as few places."""
        change = fix[index]

        def with_change(**parts: Any) -> Fix:
            return (*fix[:index], replace(change, **parts), *fix[index + 1 :])

        if (step := first_passing(lowest - 1, change.step, lambda n: self._screened(with_change(step=n)))) is None:
            return None
        targets = change.targets
        for target in targets if len(targets) <= self._pruned else ():
            if (fewer := tuple(t for t in targets if t != target)) and self._screened(
                with_change(step=step, targets=fewer)
            ):
                targets = fewer
        return with_change(step=step, targets=targets)

    def smallest(self, largest: Fix) -> Fix | None:
        """More of a thing is not always better, so a single change is tried from its smallest upwards."""
        failures, lowest = Counter[Fix](), [0] * len(largest)
        while len(largest) == 1 or self._screened(largest):
            fix: Fix | None = largest
            for index in reversed(range(len(largest))):  # the dearest come last
                fix = fix and self._least(fix, index, lowest[index])
            if not fix or self._confirmed(fix):
                return fix
            failures[fix] += 1
            lowest = [change.step for change in fix]
            if failures[fix] > 2:  # the second failure made that fire's test the sure one
                break
        return None

    def fixes(self, changes: Sequence[Change]) -> Iterator[Fix]:
        """Every change that passes alone; if there is none, the first of the fewest that pass together."""
        alone = False
        for fix in filter(None, (self.smallest((change,)) for change in changes)):
            alone = True
            yield fix
        for count in () if alone else range(2, len(changes) + 1):
            if together := next(filter(None, map(self.smallest, combinations(changes, count))), None):
                yield together
                return


def _filled(runs: Iterator[FireRun]) -> set[int]:
    judgements = (each.judgement for run in runs for each in run.runs)
    return {space for found in judgements for space, check in found.checks.items() if check.verdict != "OK"}


def fire_fixes(fires: Fires) -> list[Fix]:
    floor, failing = fires.floor, [run for run in fires.ranked if run.verdict != "OK"]

    def passes(_: Fix, routes: Routes, space: int) -> bool:
        trials, working = Trials(RoomFire(routes, space)), installed(routes.floor)
        return run_fire(trials, working, floor.alpha, floor.t_max).verdict == "OK"

    search = _Search(floor, [run.fire.space for run in fires.ranked], passes, passes, _MOST_PRUNED)
    return list(search.fixes(list(levers(floor, [run.fire.space for run in failing], _filled(iter(failing))))))


def risk_fixes(floor: Floor, risk: Risk, given: RiskInputs) -> list[Fix]:
    """A new system is a new branch, so the shares are allocated automatically."""
    has, failing = installed(floor)._asdict(), [room for room in risk.ranked if room.verification.verdict != "OK"]
    given = RiskInputs(
        {key: NEW_RELIABILITY if p is None and not has[key] else p for key, p in given.reliabilities.items()},
        replace(given.criteria, allocation="auto") if given.criteria.allocation == "manual" else given.criteria,
    )

    def raised(fix: Fix) -> RiskInputs:
        least = max((change.value for change in fix if change.key == "reliability"), default=0.0)
        return replace(given, reliabilities={key: p and max(p, least) for key, p in given.reliabilities.items()})

    critical: dict[tuple[Fix, int, Working], float] = {}  # it does not depend on the reliabilities

    def likely(fix: Fix, routes: Routes, space: int) -> bool:
        scan = scans(Trials(fire := RoomFire(routes, space)), given, _SCREENING_RATIO)
        case = case_of(routes.floor, raised(fix), fire)
        skipped = set(unlikely(case, _WRITTEN_OFF))

        def critical_of(working: Working) -> float:
            if working in skipped:
                return 0.0
            if (key := (tuple(c for c in fix if c.key != "reliability"), space, working)) not in critical:
                critical[key] = scan.critical(working)
            return critical[key]

        return is_affordable(case, critical_of)

    def surely(fix: Fix, routes: Routes, space: int) -> bool:
        return verify_room(routes, raised(fix), space, _WRITTEN_OFF).verification.verdict == "OK"

    filled = _filled(row.run for room in failing for row in room.verification.rows if row.run)
    search = _Search(floor, [room.fire.space for room in risk.ranked], likely, surely, 0)
    reliability = Change("reliability", (0,), _RELIABILITIES, len(_RELIABILITIES) - 1)
    found = search.fixes([*levers(floor, [room.fire.space for room in failing], filled, _RISK_STRIDE), reliability])
    return list(islice(found, max(_MOST_VERIFIED // len(risk.ranked), 1)))
