"""The tally of a sampling, and its sentences. A run that failed or could not tell is never an OK."""

import array
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from riskevac_xl.core.results import Result, finite
from riskevac_xl.core.text import Text, join

from . import statistics
from .causes import Causes, Retrial, SeenRun, differ
from .design import Design, Point
from .statistics import Estimate

FAILED = "ERROR"
_MOST_ERRORS, _MOST_CAUSES = 5, 3
_STATISTICS = {
    "mean": Text("平均", "mean"),
    **{f"p{n}": Text(f"{n} パーセンタイル", f"{n}th percentile") for n in statistics.PERCENTILES},
}


class Run(NamedTuple):
    """What one run gave: its `results`, or else an `error`.

    `outside` are the inputs whose sampled value is out of their range. Such a run has an `error` too.
    """

    results: Mapping[str, Result]
    error: Text | None = None
    outside: tuple[str, ...] = ()


def _worded(value: float | bool) -> Text:
    """A value that a retrial gives. A number is always a median."""
    if isinstance(value, bool):
        return Text("「有り」", "yes") if value else Text("「無し」", "no")
    return Text(f"中央値 {value:.4g} ", f"its median of {value:.4g}")


def _with_its_ends(name: str, estimate: Estimate | None) -> dict[str, float | None]:
    """An estimate as three entries of JSON."""
    values = map(finite, estimate) if estimate else (None, None, None)
    return dict(zip((name, f"{name}_low", f"{name}_high"), values, strict=True))


class Summary:
    """The tally of the runs so far, and what can be said of them.

    `verdict` names the result that decides, if there is one, and `measure` the figure that is studied.
    """

    def __init__(self, design: Design, verdict: str | None, measure: str, label: Text) -> None:
        self.design, self.verdict, self.measure, self.label = design, verdict, measure, label
        self.verdicts = Counter[str]()
        self.outside = Counter[str]()
        self.causes = Causes(design)
        self._errors: list[Text] = []
        # The figures of the sample's runs, and of the ranking's. They only grow, so their lengths date a ranking.
        self._values = array.array("d")
        self._mixtures = array.array("d")
        self._ranking: dict[tuple[int, int], list[tuple[str, float]]] = {}

    def _figure(self, run: Run) -> float:
        """The run's `measure`, or NaN if it has none."""
        value = run.results.get(self.measure)
        return value if isinstance(value, float) else math.nan

    def _outcome(self, run: Run) -> str:
        """The word under which a run is counted."""
        if run.error:
            return FAILED
        return str(run.results[self.verdict]) if self.verdict else "done"

    def _is_ok(self, run: Run) -> bool:
        return not run.error and (not self.verdict or run.results[self.verdict] == "OK")

    def add(self, point: Point, run: Run) -> None:
        if not run.outside:  # those have their cause already
            self.causes.add(SeenRun(point, self._figure(run), self._is_ok(run)))
        self._values.append(self._figure(run))
        self.verdicts[self._outcome(run)] += 1
        self.outside.update(run.outside)
        if run.error and not run.outside and len(self._errors) < _MOST_ERRORS:
            self._errors.append(Text(f"試行 {self.runs}: ", f"Run {self.runs}: ") + run.error)

    def add_mixture(self, run: Run) -> None:
        self._mixtures.append(self._figure(run))

    def add_retrial(self, retrial: Retrial, run: Run) -> None:
        self.causes.add_retrial(retrial, self._figure(run), is_ok=self._is_ok(run))

    @property
    def runs(self) -> int:
        return len(self._values)

    @property
    def values(self) -> Any:
        """The figures of the runs that have one."""
        figures = np.array(self._values)
        return figures[np.isfinite(figures)]

    @property
    def not_ok(self) -> Estimate | None:
        """The share of the runs that are not OK. None with no verdict, or no runs."""
        if not (self.verdict and self.runs):
            return None
        return statistics.share_of(self.runs - self.verdicts["OK"], self.runs)

    @property
    def influence(self) -> list[tuple[str, float]]:
        """Each input with its index, the largest first. Empty if the ranking's runs were not all made.

        It is calculated again only when a run has been added.
        """
        tally = len(self._values), len(self._mixtures)
        if tally not in self._ranking:
            self._ranking = {tally: self._ranked()}
        return list(self._ranking[tally])

    def _ranked(self) -> list[tuple[str, float]]:
        design = self.design
        paths = [each.path for each in design.inputs]
        if len(paths) == 1:
            makes_a_difference = len(set(self.values)) > 1
            return [(paths[0], 1.0 if makes_a_difference else 0.0)]
        if not design.mixed or len(self._mixtures) < design.extra_runs:
            return []
        chances = [each.chance_to_differ for each in design.inputs]
        indices = statistics.influence(np.array(self._values[: design.mixed]), np.array(self._mixtures), chances)
        return sorted(zip(paths, indices, strict=True), key=lambda pair: -pair[1])

    @property
    def idle(self) -> list[str]:
        """The inputs that have made no difference to any pair of runs that differ only in them."""
        if len(self.values) < 2 or not self.influence:
            return []
        design = self.design
        figures = np.array(self._values)
        if len(design.inputs) == 1:
            changed = [differ(figures, figures[0]).any() or len(self.verdicts) > 1]
        else:
            mixed = np.array(self._mixtures).reshape(-1, design.mixed)[1:]
            changed = differ(mixed, figures[: design.mixed]).any(axis=1)
        unchanged = (each.path for each, did in zip(design.inputs, changed, strict=True) if not did)
        return [path for path in unchanged if path not in self.causes.changing]

    def as_json(self) -> dict[str, Any]:
        spread: dict[str, float | None] = {}
        for name, estimate in statistics.spread(self.values).items():
            spread |= _with_its_ends(name, estimate)
        return {
            "runs": self.runs,
            "failed_runs": self.verdicts[FAILED],
            "undetermined_runs": self.verdicts["UNDETERMINED"],
            **_with_its_ends("p_not_ok", self.not_ok),
            "influence": [{"input": path, "index": index} for path, index in self.influence],
            "causes": [
                {"input": each.path, "value": each.value, "cured": each.cured, "tried": each.tried}
                for each in self.causes.found()
            ],
            "measure": self.measure,
            "spread": spread,
            "out_of_range": dict(self.outside),
            "seed": self.design.seed,
        }

    def figures(self) -> Iterator[tuple[Text, Estimate]]:
        """Each statistic with its label, the most telling first."""
        if not_ok := self.not_ok:
            yield Text("OK とならない確率", "Probability of not being OK"), not_ok
        for name, estimate in statistics.spread(self.values).items():
            yield self.label + ": " + _STATISTICS[name], estimate

    def headline(self) -> Text:
        runs = f"{self.runs:,}"
        first = next(self.figures(), None)
        if first is None:
            return Text(f"{runs} 回の試行に、結果がありません。", f"None of {runs} runs has a result.")
        label, (value, low, high) = first
        counts = ", ".join(f"{name} {count:,}" for name, count in sorted(self.verdicts.items()))
        return (
            label
            + f": {value:.4g} "
            + Text(
                f"(95% 区間 {low:.4g}〜{high:.4g})。{runs} 回: {counts}",
                f"(95 % interval {low:.4g} to {high:.4g}). {runs} runs: {counts}",
            )
        )

    def findings(self) -> Iterator[Text]:
        """The main causes of the runs that are not OK."""
        for path, value, cured, tried in self.causes.found()[:_MOST_CAUSES]:
            to = _worded(value)
            yield Text(
                f"原因: {path}。OK でない試行を、これだけ{to.ja}に変えてやり直すと、"
                f"{tried} 回中 {cured} 回が OK になります。",
                f"Cause: {path}. Runs that are not OK were made again with only this changed, to {to.en}: "
                f"{cured} of {tried} became OK.",
            )

    def _input_warnings(self) -> Iterator[Text]:
        """Of a yes or no that was always drawn the same, and of inputs that changed nothing."""
        constant = self.causes.constant()
        undrawn = [each.path for each in self.design.inputs if each.chance_to_differ and each.path in constant]
        for path in undrawn:
            other = _worded(not constant[path])
            yield Text(
                f"{path} が{other.ja}の試行はなく、その場合は結果に入っていません。試行の回数を増やしてください。",
                f"{path} was {other.en} in none of these runs, so they say nothing of that case. Make more runs.",
            )
        idle = [path for path in self.idle if path not in undrawn]
        if idle and self.causes.is_complete:
            yield join(idle) + Text(
                f" は、試した範囲では {self.measure} を変えませんでした。"
                "別の入力値が優先されていないか確かめてください。",
                f" did not change {self.measure} in the runs that tried it. Check that no other input overrides it.",
            )

    def warnings(self) -> Iterator[Text]:
        fate = (
            Text("OK でないものとして数えました。", "count as not OK.")
            if self.verdict
            else Text("統計に入っていません。", "are in no figure.")
        )
        if self.runs < self.design.runs:
            asked = f"{self.design.runs:,}"
            yield Text(
                f"中断されました。{asked} 回のうち、終わった分だけの結果です。",
                f"It was interrupted: these are the finished runs of {asked}.",
            )
        for each in self.design.inputs:
            if not self.outside[each.path]:
                continue
            count, allowed = f"{self.outside[each.path]:,}", each.field.allowed
            yield (
                Text(
                    f"{each.path}: {count} 個の標本が範囲 ({allowed.ja}) の外です。切り詰めず、",
                    f"{each.path}: {count} samples are out of its range, {allowed.en}. They are not clipped: their "
                    f"runs fail, and ",
                )
                + fate
            )
        for verdict, words in (
            (FAILED, Text("失敗した", "failed")),
            ("UNDETERMINED", Text("判定できなかった", "were undetermined")),
        ):
            if number := self.verdicts[verdict]:
                yield Text(f"{words.ja} {number:,} 回は、", f"{number:,} runs {words.en}, and ") + fate
        if missing := self.runs - self.verdicts[FAILED] - len(self.values):
            yield Text(
                f"{missing:,} 回は {self.measure} の値がなく、ヒストグラムと統計に入っていません。",
                f"{missing:,} runs have no {self.measure}, and are left out of its histogram and spread.",
            )
        yield from self._input_warnings()
        yield from self._errors
