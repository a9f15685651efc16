"""Sampling a workbook's uncertain inputs. The workbook is left alone."""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ..errors import InputError, Problem, expected
from ..files import check_replaceable
from ..inputs.form import explain
from ..progress import counted
from ..reports.sampling import sampling_report
from ..sampling.design import Design, Point
from ..sampling.distributions import Uncertain
from ..sampling.summary import Run, Summary
from ..stopping import stop_if_asked
from ..text import Text
from ..workbooks.kinds.registry import KINDS
from ..workbooks.reading import language_of
from .cases import Case
from .distribution_table import own_sheet, read_distributions
from .exports import base_report, file_facts, write_page
from .ownership import check_ours
from .parallel import KILLED, Workers, chunked
from .sample_table import Journal
from .study import Base, case_values, cases_per_worker, chunk_size, open_ours, read_base
from .table_reader import Source

DEFAULT_RUNS, DEFAULT_SEED = 1000, 0
_SECONDS = ("margin", "first_t_limit")
_NO_CASE = Case("", {}, {}, ())
_RUN, _RETRIAL = Text("試行", "Run"), Text("原因を探す試行", "Looking for causes: run")


def _run(base: Base, inputs: Sequence[Uncertain], point: Point) -> Run:
    """The range is checked here, as the reader of typed values would take 1.2 for 1.2 %."""
    kind, values = KINDS[base.kind], list(zip(inputs, point, strict=True))
    outside = [(e, v) for e, v in values if not (e.field.low <= v <= e.field.high or (e.field.or_zero and v == 0))]
    try:
        if outside:
            raise InputError(
                Problem(e.path, explain(e.field, Text("範囲外です", "out of range")), v) for e, v in outside
            )
        v = case_values(base, _NO_CASE, {each.path: value for each, value in values})
        if kind.brief:
            return Run(kind.brief(v))
        if error := (report := kind.calculate(v)).error:
            raise error
        return Run(report.results)
    except Exception as caught:
        stop_if_asked()
        return Run({}, expected(caught).text, tuple(each.path for each, _ in outside))


def _run_chunk(base: Base, inputs: Sequence[Uncertain], points: list[Point]) -> list[Run]:
    return [_run(base, inputs, point) for point in points]


def usual_target(workbook: Path) -> Path:
    return workbook.with_name(f"{workbook.stem}-samples.xlsx")


class Sampling:
    """With no `table`, the distributions are on a sheet of the workbook. A report is written beside `target`."""

    def __init__(
        self,
        workbook: Path,
        table: Source | None,
        runs: int = DEFAULT_RUNS,
        seed: int = DEFAULT_SEED,
        target: Path | None = None,
    ) -> None:
        self._workbook, (self._content, self._book) = workbook, open_ours(workbook)
        self._base, self.language = read_base(workbook), language_of(self._book)
        form = KINDS[self._base.kind].form
        inputs, notes = read_distributions(table or own_sheet(workbook, self._book), form, self._base.raw)
        self.design, self.notes = Design(inputs, runs, seed), notes
        self.target = target or usual_target(workbook)
        self.page = self.target.with_suffix(".html")
        check_ours(self.target, "table")
        check_replaceable(self.target)
        check_ours(self.page, "report")

    def _runs(self, workers: Workers, points: Iterable[Point], total: int, label: Text) -> Iterator[Run]:
        kind, work = self._base.kind, functools.partial(_run_chunk, self._base, self.design.inputs)
        chunks = chunked(points, chunk_size(kind, total))
        workers = workers.for_jobs(total, cases_per_worker(kind))
        answers = workers.in_order(work, chunks, lambda chunk: [Run({}, KILLED.text)] * len(chunk))
        return counted(label, itertools.chain.from_iterable(answers), total)

    def _find_causes(self, workers: Workers, summary: Summary) -> None:
        retrials = summary.causes.retrials(summary.idle)
        if retrials:
            runs = self._runs(workers, (each.point for each in retrials), len(retrials), _RETRIAL)
            for retrial, run in zip(retrials, runs, strict=True):
                summary.add_retrial(retrial, run)
        summary.causes.is_complete = True

    def run(self, workers: Workers, before_writing: Callable[[], None] = lambda: None) -> Summary:
        """If it is interrupted, the finished runs are written all the same, unless `before_writing` raises."""
        kind = KINDS[self._base.kind]
        measure = kind.measure(kind.form.check(self._base.raw))
        label = kind.results[measure] + " (s)" * (measure in _SECONDS)
        summary = Summary(self.design, kind.verdicts[-1] if kind.verdicts else None, measure, label)
        base = base_report(self._book)
        self.notes = [
            *self.notes,
            *(Text("ブックの入力のままでは: ", "As the workbook stands: ") + each for each in base.warnings),
        ]
        with Journal(self.target, summary, self.language) as journal:
            try:
                points = itertools.chain(self.design.sample(), self.design.mixtures())
                runs = self._runs(workers, points, self.design.runs + self.design.extra_runs, _RUN)
                for point, run in zip(self.design.sample(), runs, strict=False):
                    summary.add(point, run)
                    journal.add(point, run)
                for run in runs:
                    summary.add_mixture(run)
                self._find_causes(workers, summary)
            finally:
                if summary.runs:
                    journal.discard_unless(before_writing)
                    self.notes += journal.write(self.notes)
                    document = sampling_report(summary, base, self.notes)
                    write_page(
                        self.page,
                        replace(document, facts=[*base.facts, *file_facts(self._workbook, self._content)]),
                        self.language,
                    )
        return summary
