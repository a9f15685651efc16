"""The search for the smallest changes that make every fire of a floor pass.

It screens a change against the suspects: the fires that have been seen to fail. What it finds is then confirmed in
every fire, and the first that fails joins the suspects. See "What to change" in docs/floor.md.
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
_ROUTES_KEPT = 4
_MOST_FAILURES = 2  # of one fix: the first makes a fire a suspect, and the second makes its test the sure one

Changes = tuple[Change, ...]
Passes = Callable[[Changes, Routes, int], bool]  # for the fire in one space of the changed floor


def changed(floor: Floor, changes: Changes) -> Floor:
    for change in changes:
        floor = change.applied(floor)
    return floor


def _with(changes: Changes, index: int, **parts: Any) -> Changes:
    """The same changes, with these fields of one of them replaced."""
    return (*changes[:index], replace(changes[index], **parts), *changes[index + 1 :])


def _fans_deliver(_: Changes, routes: Routes, space: int) -> bool:
    """Whether the fans need at most 100 Pa in the fire of this space."""
    floor = routes.floor
    trials = FireTrials(RoomFire(routes, space))
    return not fans_are_overloaded(FireRun(trials, installed(floor), floor.alpha, floor.t_max, runs=()))


class Search:
    """The search on one floor. `order` has every fire, the worst first.

    `surely` tells whether a fire passes, and `likely` guesses it, perhaps more quickly.
    A change with no more targets than `most_pruned` is tried without each of them.
    """

    def __init__(self, floor: Floor, order: Sequence[int], likely: Passes, surely: Passes, most_pruned: int) -> None:
        self._floor = floor
        self._order = order
        self._likely = likely
        self._surely = surely
        self._most_pruned = most_pruned
        self._suspects = {order[0]: likely}  # each with the test that screens it
        self._passes = functools.cache(self._tried)
        self._routes = functools.lru_cache(_ROUTES_KEPT)(lambda changes: Routes(changed(floor, changes)))

    def _tried(self, test: Passes, changes: Changes, space: int) -> bool:
        return test(changes, self._routes(changes), space)

    def _passes_the_suspects(self, changes: Changes) -> bool:
        """Screen the changes, against the newest suspect first."""
        tell(_SEARCHING)
        return all(self._passes(test, changes, space) for space, test in reversed(self._suspects.items()))

    def _first_failing_fire(self, changes: Changes) -> int | None:
        """The first of all the fires that fails the sure test, if any does."""
        answers = in_threads(_CHECKING, functools.partial(self._passes, self._surely, changes), self._order)
        for space, passes in zip(self._order, answers, strict=True):
            if not passes:
                return space
        return None

    def _suspect(self, space: int) -> None:
        """Screen against this fire from now on. If that was done already, guessing has missed it: so use `surely`."""
        self._suspects[space] = self._surely if space in self._suspects else self._likely

    def _steps_that_fans_deliver(self, fans: Change, others: Changes) -> int:
        """How many of an exhaust's steps, from its smallest, overload the fans in no suspect."""

        def is_overloaded(step: int) -> bool:
            changes = (*others, replace(fans, step=step))
            return not all(self._passes(_fans_deliver, changes, space) for space in self._suspects)

        return bisect.bisect_left(range(fans.step + 1), True, key=is_overloaded)

    def _with_real_fans(self, changes: Changes) -> Changes | None:
        """The same, with each exhaust no larger than a fan can draw through the openings. None if any is too much.

        Exhausts in corridors and in rooms draw on the same openings, so together they get half of that each.
        """
        others = tuple(change for change in changes if not change.adds_fans)
        exhausts = {index: change for index, change in enumerate(changes) if change.adds_fans}
        for index, fans in exhausts.items():
            steps = self._steps_that_fans_deliver(fans, others) // len(exhausts)
            if not steps:
                return None
            changes = _with(changes, index, step=steps - 1)
        return changes

    def _at_its_least_step(self, changes: Changes, index: int, lowest: int) -> Changes | None:
        """The same, with one change at the first step from `lowest` up that passes the suspects. None if none does."""

        def passes_at(step: int) -> bool:
            return self._passes_the_suspects(_with(changes, index, step=step))

        step = first_passing(lowest - 1, changes[index].step, passes_at)
        return None if step is None else _with(changes, index, step=step)

    def _in_its_fewest_places(self, changes: Changes, index: int) -> Changes:
        """The same, with one change left out wherever it alters nothing, or the suspects pass without it."""
        places = tuple(changes[index].places(self._floor))
        needed = places
        if len(places) <= self._most_pruned:
            for place in places:
                fewer = tuple(other for other in needed if other != place)
                if fewer and self._passes_the_suspects(_with(changes, index, targets=fewer)):
                    needed = fewer
        return _with(changes, index, targets=needed)

    def _least_for_the_suspects(self, largest: Changes, lowest: Sequence[int]) -> Changes | None:
        """These changes, each as small as the suspects allow, but at no step under its `lowest`. None if they fail.

        More of a thing is not always better, so a single change is tried even if it fails at its largest.
        """
        changes = self._with_real_fans(largest)
        if changes is None:
            return None
        if len(changes) > 1 and not self._passes_the_suspects(changes):
            return None
        for index in reversed(range(len(changes))):  # the dearest come last, and are made small first
            smaller = self._at_its_least_step(changes, index, lowest[index])
            if smaller is None:
                return None
            changes = self._in_its_fewest_places(smaller, index)
        return changes

    def smallest(self, largest: Changes) -> Changes | None:
        """The smallest of these changes with which, together, every fire passes. None if there is none."""
        failures: Counter[Changes] = Counter()
        lowest = [0] * len(largest)
        while found := self._least_for_the_suspects(largest, lowest):
            failing = self._first_failing_fire(found)
            if failing is None:
                return found
            self._suspect(failing)
            failures[found] += 1
            if failures[found] > _MOST_FAILURES:
                return None
            lowest = [change.step for change in found]
        return None

    def _fewest_together(self, changes: Sequence[Change]) -> Changes | None:
        """The first of the fewest changes, two or more, that pass together."""
        for count in range(2, len(changes) + 1):
            for together in combinations(changes, count):
                if found := self.smallest(together):
                    return found
        return None

    def fixes(self, changes: Sequence[Change]) -> Iterator[Changes]:
        """The smallest of each change that passes alone; if none does, the fewest that pass together."""
        any_passes_alone = False
        for change in changes:
            if alone := self.smallest((change,)):
                any_passes_alone = True
                yield alone
        if any_passes_alone:
            return
        if together := self._fewest_together(changes):
            yield together
