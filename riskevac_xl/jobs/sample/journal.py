"""The results of a sampling as a workbook with charts, or as a CSV of its runs."""

import csv
import io
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from types import TracebackType
from typing import Any, Self

import xlsxwriter

from riskevac_xl.core.inputs.form import in_language
from riskevac_xl.core.text import Language, Text
from riskevac_xl.core.version import VERSION
from riskevac_xl.engines.sampling.design import Point
from riskevac_xl.engines.sampling.statistics import histogram
from riskevac_xl.engines.sampling.summary import FAILED, Run, Summary
from riskevac_xl.jobs.outputs.ownership import SEAL, write_output
from riskevac_xl.jobs.outputs.table_writer import csv_cell
from riskevac_xl.views.html.sampling import (
    DISTRIBUTION_HEADINGS,
    FIGURE_HEADINGS,
    HISTOGRAM,
    INFLUENCE,
    METHOD,
    distribution_rows,
    histogram_note,
)
from riskevac_xl.views.layout import styles
from riskevac_xl.views.layout.guide import text_lines

_WIDTHS = (46, 16, 14, 14, 14)
_CHART_ROWS = 17


class Journal:
    """Each run goes to a file as it ends, so memory stays flat and a crash loses none. It goes once it is written."""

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
        results = ("#N/A" if (value := run.results.get(name)) is None else value for name in self._results)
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
        csv.writer(stream).writerows([*row, ("checksum", SEAL, None)[min(n, 2)]] for n, row in enumerate(self._rows()))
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
            with xlsxwriter.Workbook(stream := io.BytesIO(), options) as workbook:
                _SummarySheet(workbook, self._language).draw(self._summary, notes)
                self._draw_runs(workbook)
            content = stream.getvalue()
        kept = write_output(self._target, content, "table")
        self._is_needed = False
        return kept


class _SummarySheet:
    """Written from the top down, as a workbook in constant memory must be."""

    def __init__(self, workbook: Any, language: Language) -> None:
        self._workbook, self._language, self._row = workbook, language, 0
        self._sheet = sheet = workbook.add_worksheet("summary")
        sheet.hide_gridlines(2)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width)

    def _words(self, text: Text, style: styles.Style) -> None:
        said = text(self._language)
        self._sheet.set_row(self._row, min(16 * text_lines(said, sum(_WIDTHS) - 8) + 6, 400))
        self._sheet.merge_range(
            self._row,
            0,
            self._row,
            len(_WIDTHS) - 1,
            said,
            self._workbook.add_format(style | {"text_wrap": True, "valign": "top"}),
        )
        self._row += 1

    def _table(self, headings: Sequence[Any], rows: Sequence[Sequence[Any]]) -> int:
        """Returns its first row after the headings."""
        heading, box = self._workbook.add_format(styles.HEADING), self._workbook.add_format(styles.OUTPUT)
        for number, row in enumerate((headings, *rows)):
            cells = [in_language(cell, self._language) for cell in row]
            cells = [
                (float(f"{cell:.5g}") if math.isfinite(cell) else "—") if isinstance(cell, float) else cell
                for cell in cells
            ]
            self._sheet.write_row(self._row + 1 + number, 0, cells, box if number else heading)
        self._row += len(rows) + 2
        return self._row - len(rows)

    def _chart(
        self, title: Text, kind: str, at: int, first: int, rows: Sequence[Sequence[Any]], colours: Sequence[str]
    ) -> None:
        chart, last = self._workbook.add_chart({"type": kind}), first + len(rows) - 1
        source = {"categories": ["summary", first, 0, last, 0], "values": ["summary", first, 1, last, 1]}
        stored = {"categories_data": [row[0] for row in rows], "values_data": [row[1] for row in rows]}
        chart.add_series({**source, **stored, "gap": 20, "points": [{"fill": {"color": colour}} for colour in colours]})
        chart.set_title({"name": title(self._language), "name_font": {"size": 11}})
        chart.set_legend({"none": True})
        chart.set_y_axis({"reverse": kind == "bar"})
        chart.set_size({"width": 7 * sum(_WIDTHS) + 15, "height": 20 * _CHART_ROWS - 10})
        self._sheet.insert_chart(at, 0, chart)

    def draw(self, summary: Summary, notes: Sequence[Text]) -> None:
        self._words(summary.headline(), styles.TITLE | {"font_size": 11})
        for finding in summary.findings():
            self._words(finding, {"bold": True})
        for warning in (*summary.warnings(), *notes):
            self._words(warning, {"font_color": styles.RED})
        self._table(FIGURE_HEADINGS, [(label, *estimate) for label, estimate in summary.figures()])
        found, ranked, charts = histogram(summary.values), summary.influence, self._row + 1
        self._row += _CHART_ROWS * (bool(found.counts) + bool(ranked))
        if ranked:
            first = self._table((Text("入力", "Input"), Text("指標", "Index")), ranked)
            self._chart(
                INFLUENCE,
                "bar",
                charts + _CHART_ROWS * bool(found.counts),
                first,
                ranked,
                [styles.ORANGE] * len(ranked),
            )
        if found.counts:
            bins = [
                (f"{low:.4g} … {high:.4g}", count)
                for (low, high), count in zip(pairwise(found.edges), found.counts, strict=True)
            ]
            colours = [styles.RED if low < 0 else styles.BLUE for low in found.edges[:-1]]
            self._chart(
                HISTOGRAM + summary.label,
                "column",
                charts,
                self._table((summary.label, Text("回数", "Runs")), bins),
                bins,
                colours,
            )
            for note in histogram_note(found):
                self._words(note, styles.NOTE)
        self._table(DISTRIBUTION_HEADINGS, distribution_rows(summary))
        self._words(METHOD + f" seed = {summary.design.seed}, riskevac-xl {VERSION}", styles.NOTE)
