"""Recalculating one workbook file."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from riskevac_xl.core.errors import InputError, RiskEvacError, WorkbookError, expected
from riskevac_xl.core.files import CHANGED_MEANWHILE as CHANGED_MEANWHILE
from riskevac_xl.core.files import check_replaceable, write_atomically
from riskevac_xl.core.stopping import stop_if_asked
from riskevac_xl.core.text import Language, Text, join, system_language
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.vba.links import mend_links
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.formats.xlsx.package import read_file
from riskevac_xl.jobs.outputs.earlier_outputs import is_earlier_copy
from riskevac_xl.jobs.outputs.outcome import Outcome
from riskevac_xl.jobs.outputs.ownership import check_ours, is_untouched, write_output
from riskevac_xl.methods.method import Findings
from riskevac_xl.views.registry import KINDS
from riskevac_xl.views.workbooks.reading import is_ours, language_of, value_of
from riskevac_xl.views.workbooks.run import mark_failed, run_book

from .comparing import DEFAULT_TOLERANCE, differences

_NOTHING_TO_DO = Text(
    "riskevac のブックではなく、RB_ 関数もありません。計算するものがありません。",
    "This is not a riskevac workbook and has no RB_ formula, so there is nothing to calculate.",
)
_NO_INPUTS = Text("--set は riskevac のブックにだけ使えます。", "--set applies only to riskevac's own workbooks.")
_MOST_WARNINGS = 50


@dataclass(frozen=True)
class FileJob:
    """What is to be done with one workbook.

    `target` is None to update in place. A workbook that was only found in a folder may have nothing to calculate.
    """

    source: Path
    target: Path | None = None
    changes: Mapping[str, Any] = field(default_factory=dict)
    check: bool = False
    tolerance: float = DEFAULT_TOLERANCE
    was_found: bool = False


def calculate_formulas(book: FileBook, findings: Findings[Any], language: Language | None = None) -> None:
    errors, warnings = book.calculate_dependents(language_of(book) if is_ours(book) else language or system_language())
    findings.warnings += [warning.text for warning in warnings[:_MOST_WARNINGS]]
    if len(warnings) > _MOST_WARNINGS:
        more = len(warnings) - _MOST_WARNINGS
        findings.warnings.append(
            Text(f"ほか {more} セルに同様の警告があります。", f"{more} more cells have such warnings.")
        )
    if errors and not findings.error:  # after a failed run they only repeat its cause
        findings.error = InputError(errors)


def _failed_copy(content: bytes, error: RiskEvacError) -> FileBook:
    book = FileBook(content)
    if is_ours(book):
        calculate_formulas(book, mark_failed(book, error))
    return book


def calculated(job: FileJob, content: bytes, name: str, language: Language | None = None) -> tuple[FileBook, Outcome]:
    """It touches no file, and does not use the job's paths."""
    book, kind = FileBook(content), None
    if is_ours(book) or names.STATE in book.structure.sheets:  # the sheet outlives a tool that drops defined names
        findings = run_book(book, job.changes)
        kind = KINDS.get(value_of(book, names.KIND))
        if findings.error and job.changes:  # the changes are not kept, so that no good input is lost to a bad one
            return _failed_copy(content, findings.error), Outcome.failed(name, findings.error)
    elif not book.calculator.has_work():
        if not job.was_found:
            raise WorkbookError(_NOTHING_TO_DO)
        return book, Outcome(name, warnings=(_NOTHING_TO_DO,))
    elif job.changes:
        raise WorkbookError(_NO_INPUTS)
    else:
        findings = Findings(None)
    calculate_formulas(book, findings, language)
    outcome = Outcome.of(name, kind.key if kind else None, findings)
    if job.check and not outcome.error:
        outcome = replace(outcome, error=differences(book, kind, job.tolerance))
    return book, outcome


def _is_copy(job: FileJob) -> bool:
    return job.target is not None and not job.check and job.target.resolve() != job.source.resolve()


def loaded(job: FileJob) -> bytes:
    content = read_file(job.source)
    if job.target and _is_copy(job):
        check_ours(job.target, "copy", content)
    return content


def saved(job: FileJob, content: bytes, book: FileBook, outcome: Outcome) -> Outcome:
    stop_if_asked()
    target = job.target or job.source
    if job.check or (job.target is None and outcome.warnings == (_NOTHING_TO_DO,)):
        return outcome
    try:
        check_replaceable(target)
        mend_links(book.package)
        new = book.to_bytes()
        if new != content or job.target:
            if read_file(job.source) != content:
                raise WorkbookError(CHANGED_MEANWHILE)
            if _is_copy(job):
                notes = write_output(target, new, "copy", content, job.source)
                return replace(outcome, warnings=(*outcome.warnings, *notes))
            write_atomically(target, new, origin=job.source)
    except WorkbookError as error:
        raise WorkbookError(join(filter(None, (outcome.error, error.text)), "\n")) from error
    return outcome


def failed(job: FileJob, error: RiskEvacError) -> Outcome:
    """A copy in --out from an earlier run must not go on showing its OK."""
    stop_if_asked()
    notes = []
    with contextlib.suppress(Exception):
        earlier = read_file(job.target) if job.target and _is_copy(job) else b""
        if job.target and (is_untouched(earlier, "copy") or is_earlier_copy(earlier, b"")):
            notes = write_output(job.target, _failed_copy(earlier, error).to_bytes(), "copy")
    return replace(Outcome.failed(str(job.source), error), warnings=tuple(notes))


def run_file(job: FileJob) -> Outcome:
    """Never raises: one bad file must not stop the rest."""
    try:
        content = loaded(job)
        return saved(job, content, *calculated(job, content, str(job.source)))
    except Exception as error:
        return failed(job, expected(error))
