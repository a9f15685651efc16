"""A parameter study: a table of cases run against one workbook, which is left alone."""

import functools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError, Notice, Problem, WorkbookError, expected
from ..inputs.fields import Table
from ..inputs.form import table_cells
from ..inputs.parse import BadValueError, is_blank, parse
from ..inputs.values import Values
from ..stopping import stop_if_asked
from ..text import Text
from ..workbooks.copies import mark_copies
from ..workbooks.kinds.registry import KINDS
from ..workbooks.reading import is_ours, kind_of
from ..workbooks.run import checked_inputs
from ..xlsx.headless import FileBook
from ..xlsx.package import read_file
from .cases import Case, read_cases
from .outcome import Outcome
from .parallel import KILLED, Workers, chunked
from .table_reader import Source

_QUICK_KINDS = {"building": 50, "plan": 20, "tunnel": 20}  # cases in a fraction of a second


@dataclass(frozen=True)
class Base:
    """The inputs that cases start from. `content` is kept only if formulas among them must follow each case."""

    kind: str
    raw: dict[str, Any]
    content: bytes | None = None
    notes: tuple[Text, ...] = ()


def open_ours(path: Path) -> tuple[bytes, FileBook]:
    content = read_file(path)
    if not is_ours(book := FileBook(content)):
        raise WorkbookError(
            Text(f"{path.name} は riskevac のブックではありません。", f"{path.name} is not a riskevac workbook.")
        )
    return content, book


def read_base(path: Path) -> Base:
    content, book = open_ours(path)
    kind = kind_of(book)
    copies, inputs = mark_copies(book, kind, "en"), checked_inputs(book, kind, {})
    notes = tuple(f"{path.name}: " + problem.text for problem in (*copies, *inputs.warnings))
    return Base(kind.key, inputs.raw, content if book.calculated else None, notes)


def case_values(base: Base, case: Case, changes: dict[str, Any]) -> Values:
    """A case's checked inputs. A problem names its cell in the table of cases."""
    kind = KINDS[base.kind]
    try:
        if case.problems:
            raise InputError(case.problems)
        if base.content:
            book = FileBook(base.content)
            # An input that an older workbook lacks has no cell, so no formula can follow it.
            later = {
                path: value for path, value in changes.items() if path in kind.form.by_name and not book.area(path)
            }
            inputs = checked_inputs(book, kind, {path: changes[path] for path in changes if path not in later})
            return kind.form.check(inputs.raw | later) if later else inputs.values
        return kind.form.check(kind.form.merged(base.raw, changes))
    except InputError as error:
        raise InputError(case.placed(kind.form, base.raw, problem) for problem in error.problems) from None


def placed_warnings(base: Base, case: Case, warnings: Iterable[Notice]) -> list[Notice]:
    form = KINDS[base.kind].form
    return [case.placed(form, base.raw, each) if isinstance(each, Problem) else each for each in warnings]


def _used(base: Base, case: Case) -> dict[str, Any]:
    """What each of the table's inputs was in this case, whether the row gave it or the workbook did."""
    form, used = KINDS[base.kind].form, {}
    for path, value in case.values.items():
        name, row, column = form.locate(base.raw, path)
        declared = form.by_name[name]
        if isinstance(declared, Table) and (row is None or column is None):
            used[path] = value
            continue
        field = declared.columns[column or 0] if isinstance(declared, Table) else declared
        own = (
            table_cells(declared, base.raw[name])[row or 0][column or 0]
            if isinstance(declared, Table)
            else base.raw[name]
        )
        try:
            used[path] = field.shown(parse(own if is_blank(value) and not base.content else value, field))
        except BadValueError:
            used[path] = str(value)
    return {path: value for path, value in used.items() if path != "case_name"}


def _run_case(base: Base, case: Case) -> Outcome:
    changes = {path: value for path, value in case.values.items() if not is_blank(value)}
    report = KINDS[base.kind].calculate(case_values(base, case, changes))
    report.warnings = placed_warnings(base, case, report.warnings)
    if changes.keys() <= {"case_name"}:
        report.warnings.append(Text("この行は入力を何も変えていません。", "This row changes no input."))
    return Outcome.of(case.name, base.kind, report)


def _run_chunk(work: Callable[[Case], Outcome], cases: list[Case]) -> list[Outcome]:
    outcomes = []
    for case in cases:
        try:
            outcomes.append(work(case))
        except Exception as error:  # one bad row must not stop the rest
            stop_if_asked()
            outcomes.append(Outcome.failed(case.name, expected(error)))
    return outcomes


def chunk_size(kind: str, count: int) -> int:
    """Enough to be worth sending, and few enough that workers share them and an interruption loses little."""
    return max(min(_QUICK_KINDS.get(kind, 1), count // 16), 1)


def run_cases(work: Callable[[Case], Outcome], cases: list[Case], workers: Workers, kind: str) -> Iterator[Outcome]:
    chunks, run_chunk = chunked(cases, chunk_size(kind, len(cases))), functools.partial(_run_chunk, work)
    workers = workers.for_jobs(len(cases), cases_per_worker(kind))
    for outcomes in workers.in_order(run_chunk, chunks, lambda chunk: [Outcome.failed(c.name, KILLED) for c in chunk]):
        yield from outcomes


def cases_per_worker(kind: str) -> int:
    """How many make another worker worth starting."""
    return 10 * _QUICK_KINDS.get(kind, 1)


class Study:
    """A blank cell in the table keeps the workbook's value."""

    def __init__(self, workbook: Path, table: Source) -> None:
        self._base = base = read_base(workbook)
        self.cases, notes = read_cases(table, KINDS[base.kind].form, base.raw, "case_name")
        self.notes = [*base.notes, *notes]

    def run(self, workers: Workers) -> Iterator[Outcome]:
        return run_cases(functools.partial(_run_case, self._base), self.cases, workers, self._base.kind)

    def used(self) -> list[dict[str, Any]]:
        return [_used(self._base, case) for case in self.cases]
