"""Sampling a workbook's uncertain inputs. The workbook is left alone."""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from riskevac_xl.core.errors import InputError, Problem, RiskEvacError
from riskevac_xl.core.files import check_replaceable
from riskevac_xl.core.inputs.fields import Field
from riskevac_xl.core.inputs.form import explain
from riskevac_xl.core.progress import counted
from riskevac_xl.core.text import Text
from riskevac_xl.engines.sampling.design import Design, Point
from riskevac_xl.engines.sampling.distributions import Uncertain
from riskevac_xl.engines.sampling.summary import Run, Summary
from riskevac_xl.formats.tables.cases import CaseRow
from riskevac_xl.formats.tables.distributions import own_sheet, read_distributions
from riskevac_xl.formats.tables.reader import Source
from riskevac_xl.jobs.base import Base, base_of, case_values, open_ours, run_each
from riskevac_xl.jobs.exports import base_report, file_facts, write_page
from riskevac_xl.jobs.outputs.ownership import check_ours
from riskevac_xl.jobs.workers.parallel import Workers
from riskevac_xl.views.html.sampling import sampling_report
from riskevac_xl.views.registry import KINDS
from riskevac_xl.views.workbooks.reading import language_of

from .defaults import DEFAULT_RUNS, DEFAULT_SEED, page_beside, usual_target
from .journal import Journal

_NO_CASE = CaseRow("", {}, {}, ())
_RUN = Text("試行", "Run")
_RETRIAL = Text("原因を探す試行", "Looking for causes: run")


def _failed(_: Point, error: RiskEvacError) -> Run:
    return Run({}, error.text)


def _is_in_range(field: Field, value: float) -> bool:
    return field.low <= value <= field.high or (field.or_zero and value == 0)


def _run(base: Base, inputs: Sequence[Uncertain], point: Point) -> Run:
    """One sample. The range is checked here, as the reader of typed values would take 1.2 for 1.2 %."""
    drawn = list(zip(inputs, point, strict=True))
    outside = [
        Problem(each.path, explain(each.field, Text("範囲外です", "out of range")), value)
        for each, value in drawn
        if not _is_in_range(each.field, value)
    ]
    if outside:
        return Run({}, InputError(outside).text, tuple(problem.name for problem in outside))
    kind = KINDS[base.kind]
    v = case_values(base, _NO_CASE, {each.path: value for each, value in drawn})
    if kind.brief:
        return Run(kind.brief(v))
    findings = kind.calculate(v)
    if findings.error:
        raise findings.error
    return Run(findings.results)


class Sampling:
    """One sampling of one workbook.

    With no `table`, the distributions are on a sheet of the workbook. A report is written beside `target`.
    """

    def __init__(
        self,
        workbook: Path,
        table: Source | None,
        runs: int = DEFAULT_RUNS,
        seed: int = DEFAULT_SEED,
        target: Path | None = None,
    ) -> None:
        self._workbook = workbook
        self._content, self._book = open_ours(workbook)
        self._base = base_of(workbook, self._content, self._book)
        self.language = language_of(self._book)
        form = KINDS[self._base.kind].form
        inputs, notes = read_distributions(table or own_sheet(workbook, self._book), form, self._base.raw)
        self.design, self.notes = Design(inputs, runs, seed), notes
        self.target = target or usual_target(workbook)
        self.page = page_beside(self.target)
        check_ours(self.target, "table")
        check_replaceable(self.target)
        check_ours(self.page, "report")

    def _runs(self, workers: Workers, points: Iterable[Point], total: int, label: Text) -> Iterator[Run]:
        work = functools.partial(_run, self._base, self.design.inputs)
        runs = run_each(work, points, count=total, kind=self._base.kind, workers=workers, failed=_failed)
        return counted(label, runs, total)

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
        summary = Summary(self.design, kind.overall_verdict, measure, kind.results[measure].with_unit)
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
