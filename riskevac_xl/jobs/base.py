"""The workbook that a study, a ranking or a sampling starts from, and running many cases of it."""

import functools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from riskevac_xl.core.errors import InputError, Notice, Problem, RiskEvacError, WorkbookError, expected
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.stopping import stop_if_asked
from riskevac_xl.core.text import Text
from riskevac_xl.formats.tables.cases import CaseRow
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.formats.xlsx.package import read_file
from riskevac_xl.views.registry import KINDS
from riskevac_xl.views.workbooks.copies import mark_copies
from riskevac_xl.views.workbooks.reading import is_ours, kind_of
from riskevac_xl.views.workbooks.run import checked_inputs

from .outputs.outcome import Outcome
from .workers.parallel import KILLED, Workers, chunked

Item = TypeVar("Item")
Answer = TypeVar("Answer")
_CHUNKS_AT_LEAST, _CHUNKS_PER_WORKER = 16, 10


@dataclass(frozen=True)
class Base:
    """The inputs that cases start from. `content` is kept only if formulas among them must follow each case."""

    kind: str
    raw: dict[str, Any]
    content: bytes | None = None
    notes: tuple[Text, ...] = ()


def open_ours(path: Path) -> tuple[bytes, FileBook]:
    content = read_file(path)
    book = FileBook(content)
    if not is_ours(book):
        raise WorkbookError(
            Text(f"{path.name} は riskevac のブックではありません。", f"{path.name} is not a riskevac workbook.")
        )
    return content, book


def read_base(path: Path) -> Base:
    return base_of(path, *open_ours(path))


def base_of(path: Path, content: bytes, book: FileBook) -> Base:
    """`read_base` for a workbook that is already open."""
    kind = kind_of(book)
    copies = mark_copies(book, kind, "en")
    inputs = checked_inputs(book, kind, {})
    notes = tuple(f"{path.name}: " + problem.text for problem in (*copies, *inputs.warnings))
    return Base(kind.key, inputs.raw, content if book.calculated else None, notes)


def case_values(base: Base, case: CaseRow, changes: dict[str, Any]) -> Values:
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


def placed_warnings(base: Base, case: CaseRow, warnings: Iterable[Notice]) -> list[Notice]:
    form = KINDS[base.kind].form
    return [case.placed(form, base.raw, each) if isinstance(each, Problem) else each for each in warnings]


def _run_chunk(
    work: Callable[[Item], Answer], failed: Callable[[Item, RiskEvacError], Answer], chunk: list[Item]
) -> list[Answer]:
    answers = []
    for item in chunk:
        try:
            answers.append(work(item))
        except Exception as error:  # one bad case must not stop the rest
            stop_if_asked()
            answers.append(failed(item, expected(error)))
    return answers


def run_each(
    work: Callable[[Item], Answer],
    items: Iterable[Item],
    *,
    count: int,
    kind: str,
    workers: Workers,
    failed: Callable[[Item, RiskEvacError], Answer],
) -> Iterator[Answer]:
    """`work` on each of `count` items, in order. `failed` answers for one that raises, or whose worker is killed.

    A chunk is large enough to be worth sending, and so small that workers share them and an interruption loses little.
    """
    at_once = KINDS[kind].cases_at_once
    chunks = chunked(items, max(min(at_once, count // _CHUNKS_AT_LEAST), 1))
    workers = workers.for_jobs(count, _CHUNKS_PER_WORKER * at_once)
    run_chunk = functools.partial(_run_chunk, work, failed)
    for answers in workers.in_order(run_chunk, chunks, lambda chunk: [failed(item, KILLED) for item in chunk]):
        yield from answers


def _failed_case(case: CaseRow, error: RiskEvacError) -> Outcome:
    return Outcome.failed(case.name, error)


def run_cases(
    work: Callable[[CaseRow], Outcome], cases: list[CaseRow], workers: Workers, kind: str
) -> Iterator[Outcome]:
    return run_each(work, cases, count=len(cases), kind=kind, workers=workers, failed=_failed_case)
