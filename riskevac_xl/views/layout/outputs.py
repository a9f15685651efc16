"""Cells that a run fills: single results, paragraphs and tables."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import LAST_COLUMN, LAST_ROW, Area
from riskevac_xl.views.kind import Cells

from . import styles
from .canvas import Page
from .styles import Style

SECTION = "■ "  # starts a row that is a title
WORDS = "words"  # in place of a number format
NEVER = "—"  # in place of a time that is never reached, or a value that there is not
MOST_FLEXIBLE_COLUMNS = 2500


def or_never(value: Any) -> Any:
    """A value, or a dash for None."""
    return NEVER if value is None else value


def time_or_never(time: float) -> float | str:
    """A time, or a dash for one that is not finite."""
    return time if math.isfinite(time) else NEVER


def _style(number_format: str) -> Style:
    if number_format == WORDS:
        return {"align": "left", "shrink": True}
    is_centred = number_format in (styles.GENERAL, styles.TRUTH)
    return {"num_format": number_format, "shrink": True, "align": "center" if is_centred else "right"}


def colour_verdicts(page: Page, area: Area) -> None:
    for verdict, colours in styles.VERDICT_COLOURS.items():
        page.highlight(area, f'{{}}="{verdict}"', colours)


def guard(page: Page, area: Area, *, has_verdicts: bool = True) -> None:
    """Strike results out while they are not current, and colour the verdicts while they are."""
    page.highlight(area, page.stale, styles.STALE, stop=True)
    if has_verdicts:
        colour_verdicts(page, area)


def result(page: Page, row: int, column: int, name: str, number_format: str, span: int = 1, rows: int = 1) -> None:
    """The cell of one result."""
    cell = page.put(row, column, None, styles.OUTPUT | _style(number_format), span, rows)
    page.canvas.define(name, cell)
    guard(page, cell, has_verdicts=number_format == styles.GENERAL)


def result_rows(
    page: Page, row: int, column: int, labels: Mapping[str, Text], formats: Mapping[str, str], span: int
) -> int:
    """A labelled row for each name in `formats`. Returns the row after them."""
    for number, (name, number_format) in enumerate(formats.items(), row):
        page.put(number, column, labels[name], styles.OUTPUT_LABEL, span)
        result(page, number, column + span, name, number_format)
    return row + len(formats)


def paragraph(
    page: Page, row: int, column: int, name: str, span: int, rows: int, style: Style = styles.PARAGRAPH
) -> None:
    """A box for a text that a run writes."""
    cell = page.put(row, column, None, style, span, rows)
    page.canvas.define(names.output(name), cell)
    guard(page, cell, has_verdicts=False)


class Column(NamedTuple):
    """A column of a table of results, which takes `span` columns of the sheet."""

    label: Text | str
    number_format: str = styles.GENERAL
    span: int = 1


@dataclass(frozen=True)
class Listing:
    """A table of results. With `rows` it has a fixed place; without, it runs on down a sheet of its own."""

    name: str
    columns: tuple[Column, ...]
    rows: int | None = None

    def _spread(self, row: Sequence[Any]) -> list[Any]:
        """A row's values, each followed by the blanks under its merged cell."""
        cells: list[Any] = []
        for value, column in zip(row, self.columns, strict=True):
            cells.append(value)
            if column.span > 1:
                cells += [None] * (column.span - 1)
        return cells

    def cells(self, rows: Iterable[Sequence[Any]]) -> Cells:
        return {names.output(self.name): [self._spread(row) for row in rows]}

    def draw(self, page: Page, row: int, column: int = 0, heading_height: float = 28) -> int:
        """Draw the headings at `row`, and the cells under them. Returns the row after the table."""
        page.sheet.set_row(row, heading_height)
        at = column
        for label, number_format, span in self.columns:
            page.put(row, at, label, styles.HEADING, span)
            for number in range(row + 1, row + 1 + (self.rows or 0)):
                page.put(number, at, None, _style(number_format), span)
            if self.rows is None:
                style_columns(page, at, at, number_format)
            at += span
        area = page.area(row + 1, column, self.rows or 1, at - column)
        page.canvas.define(names.output(self.name), area)
        ruled = area if self.rows else open_ended(area)
        guard(page, ruled)  # before the borders, as LibreOffice applies only the first rule that holds
        first_column = area.part().a1("$").rpartition("$")[0]
        page.highlight(ruled, f'{first_column}{area.row}<>""', styles.BOX)
        if self.rows is None:
            page.sheet.repeat_rows(row)
            page.sheet.freeze_panes(row + 1, 0)
        return row + 1 + (self.rows or 1)


def style_columns(page: Page, first: int, last: int, number_format: str) -> None:
    """Style whole columns. Cells that a run adds take their column's style, in Excel and in our own writer alike."""
    width = page.widths[min(first, page.columns - 1)]
    page.sheet.set_column(first, last, width, page.canvas.format(_style(number_format)))


def open_ended(area: Area, *, rightwards: bool = False) -> Area:
    """An area that runs on to the bottom of its sheet, and perhaps far to the right."""
    columns = min(area.column + MOST_FLEXIBLE_COLUMNS, LAST_COLUMN) - area.column if rightwards else area.columns
    return area._replace(rows=LAST_ROW - area.row, columns=columns)


def flexible(page: Page, row: int, column: int, name: str, heading_rows: int) -> Area:
    """A block that brings its own headings, since its columns vary. Returns the cells under the headings."""
    area = page.area(row, column)
    page.canvas.define(names.output(name), area)
    heading = page.canvas.format({"bold": True, "align": "center", "text_wrap": True, "font_color": styles.NAVY})
    page.sheet.set_row(row + heading_rows - 1, 40, heading)
    top = open_ended(area, rightwards=True)._replace(rows=heading_rows)
    own_column = area.a1().rstrip("0123456789")
    page.highlight(top, f'{own_column}${area.row + heading_rows - 1}<>""', {"bg_color": styles.HEADING_TINT})
    return open_ended(area.part(heading_rows), rightwards=True)
