"""Writing a table of results as .xlsx, or as a CSV that Japanese Excel opens correctly."""

import csv
import io
import itertools
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from riskevac_xl.core.files import write_atomically
from riskevac_xl.core.inputs.form import in_language
from riskevac_xl.core.inputs.parse import NOT_AVAILABLE, normalise
from riskevac_xl.core.text import Language, Text, join
from riskevac_xl.core.version import VERSION
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.guide import text_lines

from .outcome import Outcome
from .ownership import SEAL, write_output

Rows = Sequence[Sequence[Any]]
_WIDEST = 60


def csv_cell(value: Any) -> Any:
    """Excel would run text that starts like a formula, so that gets an apostrophe."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, str) and (normalise(value).startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))):
        return "'" + value
    return f"{value:.15g}" if isinstance(value, float) else value


def csv_bytes(rows: Rows) -> bytes:
    stream = io.StringIO(newline="")
    csv.writer(stream).writerows(map(csv_cell, row) for row in rows)
    return stream.getvalue().encode("utf-8-sig", "replace")  # without the mark, Excel assumes Shift_JIS


def _xlsx_bytes(rows: Rows) -> bytes:
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet("results")
        heading = workbook.add_format(styles.HEADING | {"text_wrap": False})
        for column, cells in enumerate(zip(*rows, strict=True)):
            width = max(text_lines(cell, 1) if isinstance(cell, str) else 10 for cell in cells[:200])
            sheet.set_column(column, column, min(width + 5, _WIDEST))
            sheet.write_string(0, column, cells[0], heading)
            for row, value in enumerate(cells[1:], 1):
                if value == NOT_AVAILABLE:
                    sheet.write_formula(row, column, "=NA()", None, str(value))
                elif isinstance(value, bool | int | float):
                    sheet.write(row, column, value)
                elif value is not None:
                    sheet.write_string(row, column, str(value).encode("utf-8", "replace").decode())
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.repeat_rows(0)
        sheet.repeat_columns(0)
    return stream.getvalue()


def _table_bytes(path: Path, rows: Rows) -> bytes:
    return csv_bytes(rows) if path.suffix.lower() == ".csv" else _xlsx_bytes(rows)


def with_one_value(rows: Iterable[Sequence[Any]], heading: str, value: Any) -> Iterator[list[Any]]:
    """A table with one more column, which has a value only in the first row under the headings."""
    column = itertools.chain([heading, value], itertools.repeat(None))
    return ([*row, cell] for row, cell in zip(rows, column, strict=False))


def write_table(path: Path, rows: Rows, language: Language) -> None:
    plain = [[in_language(value, language) for value in row] for row in rows]
    write_atomically(path, _table_bytes(path, plain))


def write_results(path: Path, rows: Rows, language: Language) -> list[Text]:
    """As `write_table`, but as an output of ours: see `write_output`."""
    plain = [[in_language(value, language) for value in row] for row in rows]
    if path.suffix.lower() == ".csv":
        plain = list(with_one_value(plain, "checksum", SEAL))
    return write_output(path, _table_bytes(path, plain), "table")


def outcome_rows(label: str, outcomes: Sequence[Outcome], given: Sequence[dict[str, Any]] = ()) -> list[list[Any]]:
    """A row for each outcome: its name and status, what it was given, and its results. A time never reached is #N/A."""
    given = given or [{}] * len(outcomes)
    inputs = list(dict.fromkeys(name for values in given for name in values))
    results = list(dict.fromkeys(name for outcome in outcomes for name in outcome.results))
    rows: list[list[Any]] = [[label, "status", *inputs, *results, "error", "warning_count", "warnings", "version"]]
    for outcome, values in zip(outcomes, given, strict=True):
        own = {name: NOT_AVAILABLE if value is None else value for name, value in outcome.results.items()}
        warnings = join(outcome.warnings, " / ") if outcome.warnings else None
        rows.append(
            [
                outcome.name,
                outcome.status,
                *map(values.get, inputs),
                *map(own.get, results),
                outcome.error,
                len(outcome.warnings),
                warnings,
                VERSION,
            ]
        )
    return rows


def write_summary(path: Path, outcomes: Sequence[Outcome], language: Language) -> list[Text]:
    """A row for each workbook."""
    return write_results(path, outcome_rows("file", outcomes, [{"kind": each.kind} for each in outcomes]), language)
