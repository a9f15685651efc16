"""One run of a workbook. The button and the command line both come through here."""

import contextlib
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from riskevac_xl.core.errors import InputError, Notice, Problem, RiskEvacError, expected
from riskevac_xl.core.inputs.columns import Weight
from riskevac_xl.core.inputs.form import MEMORY
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.progress import Progress
from riskevac_xl.core.text import Text, join
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.book import Book
from riskevac_xl.methods.method import Findings
from riskevac_xl.views.kind import AnyKind, Cells, automatic_cells
from riskevac_xl.views.registry import KINDS

from .changes import apply_changes
from .copies import mark_copies
from .deleted import asked_though_deleted, deleted_checks
from .reading import (
    InputAreas,
    input_areas,
    input_cells,
    kind_of,
    language_of,
    located,
    placed,
    read_memory,
    read_with_remarks,
    refuse_newer_format,
    stretch_names,
    value_of,
)
from .remembering import renew_formulas
from .writing import FAILED_VERDICT, Writer, output_names, write_findings

READING = Text("入力を読み込んでいます…", "Reading the inputs…")
CALCULATING = Text("計算しています…", "Calculating…")
WRITING = Text("結果を書き込んでいます…", "Writing the results…")
_MOST_LOST_NAMES = 8  # that a warning lists
_MANUAL = Text(
    "計算方法が「手動」のため、入力を変えても結果は無効と表示されません。「数式」→「計算方法の設定」を「自動」にするか、"
    "結果を読む前に F9 を押してください。",
    "Calculation is set to manual, so an edit will not mark these results as out of date. "
    "Choose Formulas, Calculation Options, Automatic; or press F9 before you read them.",
)


class Inputs(NamedTuple):
    """A workbook's inputs, as they stand in the cells and checked.

    `warnings` are of the formulas among them, and of what may be data but is not read. `skipped` are plainly notes.
    """

    raw: dict[str, Any]
    values: Values
    areas: InputAreas
    warnings: list[Problem]
    skipped: list[Problem]


class Calculated(NamedTuple):
    """What a calculation found, and the contents of the cells that show it."""

    findings: Findings[Any]
    cells: Cells


Calculate = Callable[[AnyKind, Inputs], Calculated]


class LeftAloneError(RiskEvacError):
    """Raised by a `Calculate`, it ends the run with neither results nor a failure written."""


class InputsChangedError(LeftAloneError):
    """The inputs are not those that were calculated."""


def calculated(kind: AnyKind, values: Values) -> Calculated:
    findings = kind.calculate(values)
    return Calculated(findings, automatic_cells(kind.automatic(values)) | kind.cells(values, findings.run))


def calculate_here(kind: AnyKind, inputs: Inputs) -> Calculated:
    return calculated(kind, inputs.values)


def checked_inputs(book: Book, kind: AnyKind, changes: Mapping[str, Any]) -> Inputs:
    """Make the changes, then read and check the inputs. Raises one InputError for everything that is wrong."""
    form = kind.form
    areas = input_areas(book, kind)
    problems = []
    if changes:
        problems = apply_changes(book, form, areas, changes)
        if any(table.grows for table in form.tables):
            areas = input_areas(book, kind)
    stretch_names(book, areas)
    outputs = [area for area in map(book.area, output_names(book, kind)) if area]
    of_formulas = book.calculate_inputs(input_cells(areas), outputs)
    raw, remarks = read_with_remarks(book, form, areas)
    raw[MEMORY] = read_memory(book, kind)
    said = {weight: [problem for its, problem in remarks if its is weight] for weight in Weight}
    problems += [*of_formulas.errors, *said[Weight.ERROR], *asked_though_deleted(book, kind, raw)]
    try:
        values = form.check(raw)
    except InputError as error:
        reported = {problem.cell for problem in problems}
        problems += [problem for problem in located(error.problems, areas).problems if problem.cell not in reported]
    if problems:
        raise located(problems, areas)
    return Inputs(raw, values, areas, of_formulas.warnings + said[Weight.WARNING], said[Weight.SKIPPED])


def _with_cells(book: Book, error: RiskEvacError) -> RiskEvacError:
    """The error, with a cell for each problem. Those that the calculation has found do not yet know theirs."""
    if isinstance(error, InputError) and any(not p.cell and book.area(p.name) for p in error.problems):
        with contextlib.suppress(InputError):
            return located(error.problems, input_areas(book, kind_of(book)))
    return error


def mark_failed(book: Book, error: RiskEvacError) -> Findings[Any]:
    """Clear the results and show the error, so that an old OK cannot look current."""
    findings = Findings(None, error=error)
    writer = Writer(book, language_of(book))
    try:
        write_findings(writer, book, kind_of(book), findings, {})
    except RiskEvacError:  # the kind is unknown, so do what holds for every kind
        writer.put(names.STATE, names.FAILED)
        writer.put(names.MESSAGES, error.text)
        for name in {name for kind in KINDS.values() for name in kind.verdicts}:
            writer.put(name, FAILED_VERDICT)
        book.flush()
    return findings


def _lost_results(book: Book, kind: AnyKind) -> list[str]:
    """The results that the workbook had cells for, and has no longer."""
    version = value_of(book, names.FORMAT)
    never_had = [name for name, label in kind.results.items() if version in range(1, label.since)]
    unwanted = deleted_checks(book, kind)
    lost = (name for name in output_names(book, kind) if book.area(name) is None and name not in never_had)
    return [name for name in lost if not any(check.owns(name) for check in unwanted)]


def _all_warnings(book: Book, kind: AnyKind, copies: list[Problem], inputs: Inputs, own: list[Notice]) -> list[Notice]:
    """The warnings about the workbook, with the calculation's `own` among them, in the order that they are shown."""
    warnings: list[Notice] = [*copies]
    if book.is_manual:
        warnings.append(_MANUAL)
    warnings += inputs.warnings
    warnings += [placed(each, inputs.areas) if isinstance(each, Problem) else each for each in own]
    if lost := _lost_results(book, kind):
        warnings.append(
            Text("セルが削除されたため書き込めない結果: ", "Not written, as their cells were deleted: ")
            + join(lost[:_MOST_LOST_NAMES])
        )
    return warnings


def _calculate_and_write(
    book: Book, kind: AnyKind, changes: Mapping[str, Any], progress: Progress, calculate: Calculate
) -> Findings[Any]:
    progress(READING)
    copies = mark_copies(book, kind, language_of(book))
    inputs = checked_inputs(book, kind, changes)
    progress(CALCULATING)
    findings, cells = calculate(kind, inputs)
    progress(WRITING)
    writer = Writer(book, language_of(book))
    writer.put(names.STATE, names.FAILED)  # until all is written, so that a run that is cut short shows no old OK
    book.flush()
    for name, rows in findings.tables.items():
        writer.put_table(name, inputs.areas.tables.get(name), rows)
    if writer.problems:
        raise InputError(writer.problems)
    if findings.error:
        findings.error = _with_cells(book, findings.error)
    findings.warnings = _all_warnings(book, kind, copies, inputs, findings.warnings)
    writer.remember(kind.form, inputs.areas, findings.memory)
    renew_formulas(book, kind.form, inputs.areas.tables)
    write_findings(writer, book, kind, findings, cells, inputs.skipped)
    if writer.problems:
        raise InputError(writer.problems)
    return findings


def run_book(
    book: Book, changes: Mapping[str, Any], progress: Progress = lambda _: None, calculate: Calculate = calculate_here
) -> Findings[Any]:
    """Read, calculate and write. A failure is written to the workbook, and returned in the findings."""
    refuse_newer_format(book)
    try:
        return _calculate_and_write(book, kind_of(book), changes, progress, calculate)
    except InputsChangedError:
        if value_of(book, names.CURRENT) is True:  # its formula cannot see a merge or a number format
            Writer(book, language_of(book)).put(names.STATE, names.NEW)
            book.flush()
        raise
    except LeftAloneError:
        raise
    except Exception as error:
        return mark_failed(book, _with_cells(book, expected(error)))
