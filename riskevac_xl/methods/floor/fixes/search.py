"""The search for the smallest changes that make every fire of a floor pass.

It tries only the fires that have been seen to fail. What it finds is then checked against every fire, and any that
fails joins them.
"""

import bisect
import functools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

from riskevac_xl.core.progress import in_threads, tell
from riskevac_xl.core.text import Text
from riskevac_xl.engines.verification.remedies import first_passing
from riskevac_xl.methods.floor.cautions.of_runs import fans_are_overloaded
from riskevac_xl.methods.floor.fire import RoomFire, installed
from riskevac_xl.methods.floor.model import Floor
from riskevac_xl.methods.floor.trial import FireRun, FireTrials
from riskevac_xl.methods.floor.ways.routes import Routes

from .levers import Change

_SEARCHING = Text("対策を探しています…", "Looking for fixes…")
_CHECKING = Text("対策の確認: 火災", "Checking a fix: fire")

Changes = tuple[Change, ...]
Passes = Callable[[Changes, Routes, int], bool]  # for the fire in one space of the changed floor


def changed(floor: Floor, changes: Changes) -> Floor:
    for change in changes:
        floor = change.applied(floor)
    return floor


def _with(changes: Changes, index: int, **parts: Any) -> Changes:
    return (*changes[:index], replace(changes[index], **parts), *changes[index + 1 :])


def _fans_deliver(_: Changes, routes: Routes, space: int) -> bool:
    floor, trials = routes.floor, FireTrials(RoomFire(routes, space))
    return not fans_are_overloaded(FireRun(trials, installed(floor), floor.alpha, floor.t_max, ()))


class Search:
    """The search on one floor. `order` has every fire, the worst first. `likely` may be quicker than `surely`.

    A change with no more targets than `pruned` is tried without each of them.
    """

    def __init__(self, floor: Floor, order: Sequence[int], likely: Passes, surely: Passes, pruned: int) -> None:
        self._floor, self._order, self._surely = floor, order, surely
        self._suspects = {order[0]: likely}
        self._likely, self._pruned = likely, pruned
        self._passes = functools.cache(self._tried)
        self._routes = functools.lru_cache(4)(lambda changes: Routes(changed(floor, changes)))

    def _tried(self, test: Passes, changes: Changes, space: int) -> bool:
        return test(changes, self._routes(changes), space)

    def _screened(self, changes: Changes) -> bool:
        tell(_SEARCHING)
        return all(self._passes(test, changes, space) for space, test in reversed(self._suspects.items()))

    def _confirmed(self, changes: Changes) -> bool:
        answers = in_threads(_CHECKING, functools.partial(self._passes, self._surely, changes), self._order)
        failing = next((space for space, passes in zip(self._order, answers, strict=True) if not passes), None)
        if failing is not None:
            self._suspects[failing] = self._surely if failing in self._suspects else self._likely
        return failing is None

    def _is_overloaded(self, others: Changes, fans: Change, step: int) -> bool:
        changes = (*others, replace(fans, step=step))
        return not all(self._passes(_fans_deliver, changes, space) for space in self._suspects)

    def _with_real_fans(self, changes: Changes) -> Changes | None:
        """The same, with each exhaust no larger than a fan can draw through the openings. None if any is too much.

        Exhausts in corridors and in rooms draw on the same openings, so together they get half of that each.
        """
        others = tuple(change for change in changes if not change.adds_fans)
        for index, change in enumerate(changes):
            if change.adds_fans:
                is_overloaded = functools.partial(self._is_overloaded, others, change)
                possible = bisect.bisect_left(range(change.step + 1), True, key=is_overloaded)
                possible //= len(changes) - len(others)
                if not possible:
                    return None
                changes = _with(changes, index, step=possible - 1)
        return changes

    def _least(self, changes: Changes, index: int, lowest: int) -> Changes | None:
        """The same, with one of its changes as small as will do, and in as few places."""
        step = first_passing(lowest - 1, changes[index].step, lambda n: self._screened(_with(changes, index, step=n)))
        if step is None:
            return None
        changes = _with(changes, index, step=step)
        targets = tuple(changes[index].places(self._floor))
        for target in targets if len(targets) <= self._pruned else ():
            fewer = tuple(each for each in targets if each != target)
            if fewer and self._screened(_with(changes, index, targets=fewer)):
                targets = fewer
        return _with(changes, index, targets=targets)

    def smallest(self, largest: Changes) -> Changes | None:
        """More of a thing is not always better, so a single change is tried from its smallest upwards."""
        failures, lowest = Counter[Changes](), [0] * len(largest)
        while True:
            found = self._with_real_fans(largest)
            if not found or (len(found) > 1 and not self._screened(found)):
                return None
            for index in reversed(range(len(largest))):  # the dearest come last
                found = found and self._least(found, index, lowest[index])
            if not found or self._confirmed(found):
                return found
            failures[found] += 1
            lowest = [change.step for change in found]
            if failures[found] > 2:  # the second failure made that fire's test the sure one
                return None

    def fixes(self, changes: Sequence[Change]) -> Iterator[Changes]:
        """Every change that passes alone; if there is none, the first of the fewest that pass together."""
        any_passes_alone = False
        for found in filter(None, (self.smallest((change,)) for change in changes)):
            any_passes_alone = True
            yield found
        if any_passes_alone:
            return
        for count in range(2, len(changes) + 1):
            together = next(filter(None, map(self.smallest, combinations(changes, count))), None)
            if together:
                yield together
                return
