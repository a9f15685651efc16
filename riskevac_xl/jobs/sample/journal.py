"""The runs of a sampling: kept as they end, and then written as a workbook or a CSV."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from types import TracebackType
from typing import Any, Self

import xlsxwriter

from riskevac_xl.core.text import Language, Text
from riskevac_xl.engines.sampling.design import Point
from riskevac_xl.engines.sampling.summary import FAILED, Run, Summary
from riskevac_xl.jobs.outputs.ownership import SEAL, write_output
from riskevac_xl.jobs.outputs.table_writer import csv_cell, with_one_value
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.guide import text_lines

from .summary_sheet import SummarySheet


class Journal:
    """A temporary CSV of the runs, which goes once the table of results is written.

    Each run is added as it ends, so memory stays flat and a crash loses none.
    """

    def __init__(self, target: Path, summary: Summary, language: Language) -> None:
        self._target, self._summary, self._language = target, summary, language
        self._results = [*filter(None, [summary.verdict]), summary.measure]
        self._headings = ["run", "status", *(each.path for each in summary.design.inputs), *self._results, "error"]
        target.parent.mkdir(parents=True, exist_ok=True)
        spare = (target.with_name(f"{target.name}.unfinished{n or ''}.csv") for n in range(10_000))
        self._path = next(path for path in spare if not path.exists())
        self._stream = self._path.open("x", encoding="utf-8-sig", errors="replace", newline="", buffering=1)
        self._writer, self._is_needed = csv.writer(self._stream), True
        self._writer.writerow(map(csv_cell, self._headings))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: type[BaseException] | BaseException | TracebackType | None) -> None:
        self._stream.close()
        if not (self._is_needed and self._summary.runs):
            self._path.unlink()

    def add(self, point: Point, run: Run) -> None:
        """A result that does not exist is #N/A, as a blank would pass for 0."""
        results = ["#N/A" if value is None else value for value in map(run.results.get, self._results)]
        row = [
            self._summary.runs,
            "error" if run.error else "ok",
            *point,
            *results,
            run.error and run.error(self._language),
        ]
        if run.error and self._summary.verdict:
            row[2 + len(point)] = FAILED
        self._writer.writerow(map(csv_cell, row))

    def discard_unless(self, check: Callable[[], None]) -> None:
        """If `check` raises, the runs are not wanted, and no file of them stays."""
        self._is_needed = False
        check()
        self._is_needed = True

    def _rows(self) -> Iterator[list[str]]:
        with self._path.open(encoding="utf-8-sig", newline="") as stream:
            yield from csv.reader(stream)

    def _csv(self) -> bytes:
        stream = io.StringIO(newline="")
        csv.writer(stream).writerows(with_one_value(self._rows(), "checksum", SEAL))
        return stream.getvalue().encode("utf-8-sig")

    def _draw_runs(self, workbook: Any) -> None:
        sheet, count = workbook.add_worksheet("runs"), len(self._headings)
        sheet.set_column(0, count - 2, max(12, min(max(text_lines(name, 1) for name in self._headings) + 5, 30)))
        sheet.set_column(count - 1, count - 1, 60)
        sheet.write_row(0, 0, self._headings, workbook.add_format(styles.HEADING))
        for number, row in enumerate(self._rows()):
            for column, cell in enumerate(row if number else ()):
                if cell == "#N/A":
                    sheet.write_formula(number, column, "=NA()", None, cell)
                elif cell in ("TRUE", "FALSE"):
                    sheet.write_boolean(number, column, cell == "TRUE")
                elif column < count - 1 and cell[-1].isdigit():
                    sheet.write_number(number, column, float(cell))
                elif cell:
                    sheet.write_string(number, column, cell)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, self._summary.runs, count - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)

    def write(self, notes: Sequence[Text]) -> list[Text]:
        """Returns word of an older table that was kept."""
        self._stream.flush()
        if self._target.suffix.lower() == ".csv":
            content = self._csv()
        else:
            options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
            stream = io.BytesIO()
            with xlsxwriter.Workbook(stream, options) as workbook:
                SummarySheet(workbook, self._language).draw(self._summary, notes)
                self._draw_runs(workbook)
            content = stream.getvalue()
        kept = write_output(self._target, content, "table")
        self._is_needed = False
        return kept
