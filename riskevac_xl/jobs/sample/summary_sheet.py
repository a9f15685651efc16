"""The first sheet of a sampling's workbook: its figures and charts."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from riskevac_xl.core.inputs.form import in_language
from riskevac_xl.core.text import Language, Text
from riskevac_xl.core.version import VERSION
from riskevac_xl.engines.sampling.statistics import Histogram, histogram
from riskevac_xl.engines.sampling.summary import Summary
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


def _rounded(cell: Any) -> Any:
    if not isinstance(cell, float):
        return cell
    return float(f"{cell:.5g}") if math.isfinite(cell) else "—"


class SummarySheet:
    """The sheet as it is drawn: from the top down, as a workbook in constant memory must be."""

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
        heading = self._workbook.add_format(styles.HEADING)
        box = self._workbook.add_format(styles.OUTPUT)
        for number, row in enumerate((headings, *rows)):
            cells = [_rounded(in_language(cell, self._language)) for cell in row]
            self._sheet.write_row(self._row + 1 + number, 0, cells, box if number else heading)
        self._row += len(rows) + 2
        return self._row - len(rows)

    def _chart(
        self, title: Text, kind: str, at: int, first: int, rows: Sequence[Sequence[Any]], colours: Sequence[str]
    ) -> None:
        chart = self._workbook.add_chart({"type": kind})
        last = first + len(rows) - 1
        source = {"categories": ["summary", first, 0, last, 0], "values": ["summary", first, 1, last, 1]}
        stored = {"categories_data": [row[0] for row in rows], "values_data": [row[1] for row in rows]}
        chart.add_series({**source, **stored, "gap": 20, "points": [{"fill": {"color": colour}} for colour in colours]})
        chart.set_title({"name": title(self._language), "name_font": {"size": 11}})
        chart.set_legend({"none": True})
        chart.set_y_axis({"reverse": kind == "bar"})
        chart.set_size({"width": 7 * sum(_WIDTHS) + 15, "height": 20 * _CHART_ROWS - 10})
        self._sheet.insert_chart(at, 0, chart)

    def _room_for_a_chart(self) -> int:
        """Leaves rows free, and returns the first. The charts stand above the tables that they read."""
        self._row += _CHART_ROWS
        return self._row - _CHART_ROWS + 1

    def _histogram(self, found: Histogram, label: Text, at: int) -> None:
        spans = [f"{low:.4g} … {high:.4g}" for low, high in pairwise(found.edges)]
        bins = list(zip(spans, found.counts, strict=True))
        colours = [styles.RED if low < 0 else styles.BLUE for low in found.edges[:-1]]
        first = self._table((label, Text("回数", "Runs")), bins)
        self._chart(HISTOGRAM + label, "column", at, first, bins, colours)
        for note in histogram_note(found):
            self._words(note, styles.NOTE)

    def draw(self, summary: Summary, notes: Sequence[Text]) -> None:
        self._words(summary.headline(), styles.TITLE | {"font_size": 11})
        for finding in summary.findings():
            self._words(finding, {"bold": True})
        for warning in (*summary.warnings(), *notes):
            self._words(warning, {"font_color": styles.RED})
        self._table(FIGURE_HEADINGS, [(label, *estimate) for label, estimate in summary.figures()])
        found, ranked = histogram(summary.values), summary.influence
        histogram_row = self._room_for_a_chart() if found.counts else None
        if ranked:
            influence_row = self._room_for_a_chart()
            first = self._table((Text("入力", "Input"), Text("指標", "Index")), ranked)
            self._chart(INFLUENCE, "bar", influence_row, first, ranked, [styles.ORANGE] * len(ranked))
        if histogram_row is not None:
            self._histogram(found, summary.label, histogram_row)
        self._table(DISTRIBUTION_HEADINGS, distribution_rows(summary))
        self._words(METHOD + f" seed = {summary.design.seed}, riskevac-xl {VERSION}", styles.NOTE)
