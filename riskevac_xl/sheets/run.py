"""One run of a workbook. The button and the command line both come through here."""

from collections.abc import Callable, Mapping
from typing import Any

from ..errors import InputError, RiskEvacError
from ..inputs.values import Values
from ..text import Text, join
from . import names
from .book import Book
from .kind import Cells, Kind, Report, automatic_cells
from .kinds.registry import KINDS
from .reading import (
    apply_changes,
    input_areas,
    kind_of,
    language_of,
    located,
    overflow,
    read_inputs,
    refuse_newer_format,
)
from .writing import FAILED_VERDICT, Writer, output_names, write_report

Progress = Callable[[Text], None]
READING = Text("入力を読み込んでいます…", "Reading the inputs…")
CALCULATING = Text("計算しています…", "Calculating…")
WRITING = Text("結果を書き込んでいます…", "Writing the results…")


def unexpected(error: Exception) -> RiskEvacError:
    """A fault of ours, worded so that it can be shown and reported like any other failure."""
    detail = f"{type(error).__name__}: {error}"
    return RiskEvacError(
        Text(f"riskevac-xl の内部エラーです ({detail})。", f"An internal error of riskevac-xl ({detail}).")
    )


def checked_inputs(book: Book, kind: Kind, changes: Mapping[str, Any]) -> tuple[dict[str, Any], Values]:
    """The inputs as they stand in the cells, and checked. Raises one InputError for everything that is wrong."""
    form = kind.form
    areas = input_areas(book, form)
    problems = apply_changes(book, form, areas, changes) if changes else []
    outputs = [area for area in map(book.area, output_names(book, kind)) if area]
    problems += book.calculate_inputs(list(areas.values()), outputs) + overflow(book, form, areas)
    raw = read_inputs(book, form, areas)
    try:
        values = form.check(raw)
    except InputError as error:
        reported = {problem.cell for problem in problems}
        problems += [problem for problem in located(error.problems, areas).problems if problem.cell not in reported]
    if problems:
        raise located(problems, areas)
    return raw, values


def _with_cells(book: Book, error: RiskEvacError) -> RiskEvacError:
    """Problems that the calculation has found do not yet know their cells."""
    if isinstance(error, InputError) and any(not p.cell and book.area(p.name) for p in error.problems):
        return located(error.problems, input_areas(book, kind_of(book).form))
    return error


def mark_failed(book: Book, error: RiskEvacError) -> Report:
    """Clear the results and show the error, so that an old OK cannot look current."""
    report, writer = Report(error=error), Writer(book, language_of(book))
    try:
        write_report(writer, book, kind_of(book), report, {})
    except RiskEvacError:  # the kind is unknown, so do what holds for every kind
        writer.put(names.STATE, names.FAILED)
        writer.put(names.MESSAGES, error.text)
        for name in {name for kind in KINDS.values() for name in kind.verdicts}:
            writer.put(name, FAILED_VERDICT)
    return report


def _calculate_and_write(book: Book, kind: Kind, changes: Mapping[str, Any], progress: Progress) -> Report:
    progress(READING)
    raw, values = checked_inputs(book, kind, changes)
    progress(CALCULATING)
    report = kind.calculate(values)
    cells: Cells = automatic_cells(kind.automatic(values)) | report.cells()
    progress(WRITING)
    writer = Writer(book, language_of(book))
    for name, rows in report.tables.items():
        writer.put_table(name, rows)
    if writer.problems:
        raise InputError(writer.problems)
    if report.error:
        report.error = _with_cells(book, report.error)
    if lost := [name for name in output_names(book, kind) if book.area(name) is None]:
        report.warnings.append(
            Text("セルが削除されたため書き込めない結果: ", "Not written, as their cells were deleted: ")
            + join(lost[:8])
        )
    writer.remember_inputs(kind.form, raw)
    write_report(writer, book, kind, report, cells)
    if writer.problems:
        raise InputError(writer.problems)
    return report


def run_book(book: Book, changes: Mapping[str, Any], progress: Progress = lambda _: None) -> Report:
    """Read, calculate and write. A failure is written to the workbook, and returned in the report."""
    refuse_newer_format(book)
    try:
        return _calculate_and_write(book, kind_of(book), changes, progress)
    except RiskEvacError as error:
        return mark_failed(book, _with_cells(book, error))
    except Exception as error:
        return mark_failed(book, unexpected(error))
