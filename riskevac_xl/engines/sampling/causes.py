"""What lies behind the runs that are not OK. Each is made again with one input changed.

The ranking by influence cannot tell this: an input that is seldom out of the ordinary adds little to the spread, even
if it is the cause of every failure.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

import numpy as np

from .design import Design, Point

_FEWEST_TRIED, _MOST_TRIED = 4, 32
Value = float | bool


class SeenRun(NamedTuple):
    """A run that was made. Its `figure` is NaN if it has none."""

    point: Point
    figure: float
    is_ok: bool


class Retrial(NamedTuple):
    """The same run, but with `value` for the input in `column`. If it `seeks_cure`, an OK counts towards a cause."""

    run: SeenRun
    column: int
    value: Value
    seeks_cure: bool

    @property
    def point(self) -> Point:
        return (*self.run.point[: self.column], self.value, *self.run.point[self.column + 1 :])


class Cause(NamedTuple):
    """Of the runs that were not OK and were `tried` again, those `cured` by giving this input the `value`."""

    path: str
    value: Value
    cured: int
    tried: int


def differ(first: Any, second: Any) -> Any:
    """Whether two figures differ, or where two arrays of them do. NaN is a value like another."""
    return (first != second) & ~(np.isnan(first) & np.isnan(second))


def _most_tried(design: Design) -> int:
    """How many of the runs that are not OK are made again for each input: in all, about as many as the sample has."""
    return min(max(design.runs // len(design.inputs), _FEWEST_TRIED), _MOST_TRIED, design.runs)


class Causes:
    """The search for causes. It keeps the first runs that are not OK, and those with an input at its least or most."""

    def __init__(self, design: Design) -> None:
        self._inputs = design.inputs
        self._most_tried = _most_tried(design)
        self._medians = [each.at(np.array([0.5]))[0] for each in design.inputs]
        self._not_ok: list[SeenRun] = []
        self._least: dict[int, SeenRun] = {}
        self._most: dict[int, SeenRun] = {}
        self._cured = Counter[tuple[int, Value]]()
        self.changing: set[str] = set()  # the inputs that made a difference in a retrial
        self.is_complete = False

    def add(self, run: SeenRun) -> None:
        if not run.is_ok and len(self._not_ok) < self._most_tried:
            self._not_ok.append(run)
        for column, value in enumerate(run.point):
            if column not in self._least or value < self._least[column].point[column]:
                self._least[column] = run
            if column not in self._most or value > self._most[column].point[column]:
                self._most[column] = run

    def _ends(self, column: int) -> tuple[Value, Value]:
        return self._least[column].point[column], self._most[column].point[column]

    def constant(self) -> dict[str, Value]:
        """The inputs that had one value in every run."""
        ends = {self._inputs[column].path: self._ends(column) for column in self._least}
        return {path: least for path, (least, most) in ends.items() if least == most}

    def _cures(self, column: int) -> Iterator[Retrial]:
        """The retrials that may cure a run: a yes or no is reversed, and a number is put at its median."""
        for run in self._not_ok:
            value = not run.point[column] if self._inputs[column].chance_to_differ else self._medians[column]
            yield Retrial(run, column, value, seeks_cure=True)

    def _probes(self, column: int) -> Iterator[Retrial]:
        """The retrials that show whether an input matters at all.

        It goes to its further end, in the runs that are out of the ordinary: it may matter only there.
        """
        unusual = {run.point: run for run in (*self._not_ok, *self._least.values(), *self._most.values())}
        for run in unusual.values():
            least, most = self._ends(column)
            further = least if run.point[column] > (least + most) / 2 else most
            yield Retrial(run, column, further, seeks_cure=False)

    def retrials(self, idle: Collection[str]) -> list[Retrial]:
        """The runs to make again. `idle` names the inputs that have so far seemed to change nothing."""
        wanted: list[Retrial] = []
        for column, each in enumerate(self._inputs):
            wanted += self._cures(column)
            if each.path in idle:
                wanted += self._probes(column)
        return [retrial for retrial in wanted if retrial.point != retrial.run.point]

    def add_retrial(self, retrial: Retrial, figure: float, *, is_ok: bool) -> None:
        if differ(figure, retrial.run.figure) or is_ok != retrial.run.is_ok:
            self.changing.add(self._inputs[retrial.column].path)
        if is_ok and retrial.seeks_cure:
            self._cured[retrial.column, retrial.value] += 1

    def found(self) -> list[Cause]:
        """The causes, the commonest first; of equals, one that is cured by its usual value.

        It is empty until every retrial is in.
        """
        if not self.is_complete:
            return []

        def order(cure: tuple[int, Value]) -> tuple[int, bool, int]:
            column, value = cure
            return -self._cured[cure], value != self._medians[column], column

        return [
            Cause(self._inputs[column].path, value, self._cured[column, value], len(self._not_ok))
            for column, value in sorted(self._cured, key=order)
        ]
