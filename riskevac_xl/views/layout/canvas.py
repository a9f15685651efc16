"""A workbook being drawn, and its pages. Rows and columns count from 0 here, as in XlsxWriter."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any, BinaryIO

from riskevac_xl.core.inputs.form import Form, in_language
from riskevac_xl.core.text import Language, Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area

from . import styles
from .styles import Style

ROW_PIXELS = 21
ROW_POINTS = ROW_PIXELS * 0.75
_DIGIT_PIXELS, _PADDING_PIXELS = 7, 5  # of a column, whose width Excel counts in digits
_A4 = 9


class Canvas:
    """A new workbook in one language. `titles` has the sheets that are to have another title than their own."""

    def __init__(
        self, stream: BinaryIO, form: Form, language: Language, with_button: bool, titles: Mapping[str, str]
    ) -> None:
        import xlsxwriter  # a run draws nothing, and need not wait for it

        self._titles = titles
        self.form, self.language, self.with_button = form, language, with_button
        self.workbook = xlsxwriter.Workbook(stream, {"in_memory": True})
        self.workbook.set_properties({"created": datetime.datetime(2026, 1, 1), "comments": "riskevac-xl"})
        self.font = "Meiryo UI" if language == "ja" else "Calibri"
        self.hidden_blocks: list[tuple[str, Area]] = []
        self.long_lists: dict[str, tuple[Area, list[str]]] = {}  # choices that a drop-down reads from the hidden sheet
        self.tables: dict[str, Area] = {}  # where each table of inputs is drawn
        self.headed: list[str] = []  # the sheets that have a banner
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}

    def say(self, text: Any) -> Any:
        return in_language(text, self.language)

    def title(self, sheet: Text | str) -> str:
        own: str = self.say(sheet)
        return self._titles.get(own, own)

    def format(self, style: Style) -> Any:
        """XlsxWriter's format for a style, made only once."""
        base = {"font_name": self.font, "font_size": 9 if self.language == "ja" else 10, "valign": "vcenter"}
        key = tuple(sorted((base | style).items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(dict(key))
        return self._formats[key]

    def define(self, name: str, area: Area) -> None:
        self.workbook.define_name(name, f"={area.reference}")

    def close(self) -> None:
        self.workbook.close()


class Page:
    """A sheet that prints on A4, one page wide."""

    def __init__(self, canvas: Canvas, name: Text | str, widths: Sequence[float], *, landscape: bool = False) -> None:
        self.canvas, self.widths = canvas, list(widths)
        self.stale = f"NOT({names.CURRENT})"  # the condition under which its results are struck out
        self.sheet = sheet = canvas.workbook.add_worksheet(canvas.title(name))
        sheet.hide_gridlines(2)
        sheet.set_default_row(ROW_POINTS)
        sheet.set_paper(_A4)
        sheet.set_margins(0.45, 0.45, 0.55, 0.6)
        sheet.set_footer("&L&8&F  &A&R&8&P / &N")
        sheet.fit_to_pages(1, 0)
        if landscape:
            sheet.set_landscape()
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)

    @property
    def columns(self) -> int:
        return len(self.widths)

    def area(self, row: int, column: int, rows: int = 1, columns: int = 1) -> Area:
        return Area(self.sheet.name, row + 1, column + 1, rows, columns)

    def pixels(self, column: int, span: int) -> int:
        """The width of `span` columns from this one."""
        return sum(int(width * _DIGIT_PIXELS + _PADDING_PIXELS) for width in self.widths[column : column + span])

    def put(self, row: int, column: int, value: Any, style: Style | None = None, span: int = 1, rows: int = 1) -> Area:
        """Write a constant, merging cells if it spans several. Text is always written as text."""
        value = self.canvas.say(value)
        cell_format = self.canvas.format(style or {})
        if span > 1 or rows > 1:
            self.sheet.merge_range(row, column, row + rows - 1, column + span - 1, None, cell_format)
        if isinstance(value, str) and value:
            self.sheet.write_string(row, column, value, cell_format)
        else:
            self.sheet.write(row, column, value, cell_format)
        return self.area(row, column)

    def formula(self, row: int, column: int, formula: str, style: Style, span: int = 1, rows: int = 1) -> Area:
        self.put(row, column, None, style, span, rows)
        self.sheet.write_formula(row, column, formula, self.canvas.format(style), "")
        return self.area(row, column)

    def highlight(self, area: Area, condition: str, style: Style, *, stop: bool = False) -> None:
        """A conditional format. In the condition, {} stands for the cell itself."""
        rule = {
            "type": "formula",
            "criteria": "=" + condition.replace("{}", area.part().a1()),
            "format": self.canvas.workbook.add_format(style),
            "stop_if_true": stop,
        }
        self.sheet.conditional_format(area.a1(), rule)

    def title(self, text: Text, column: int = 0) -> None:
        self.sheet.set_row(0, 26)
        self.put(0, column, text, styles.TITLE)

    def section(self, row: int, text: Text, column: int = 0, span: int | None = None) -> None:
        self.put(row, column, text, styles.SECTION, span or self.columns - column)

    def note(self, row: int, text: Text, column: int = 0) -> None:
        style = styles.NOTE | {"text_wrap": False, "shrink": True, "valign": "vcenter"}
        self.put(row, column, text, style, self.columns - column)

    def finish(self, rows: int, breaks: Sequence[int] = ()) -> None:
        """Print this many rows, starting a new page at each break. Without breaks they fit on one page."""
        self.sheet.print_area(0, 0, rows - 1, self.columns - 1)
        self.sheet.fit_to_pages(1, 0 if breaks else 1)
        self.sheet.set_h_pagebreaks(list(breaks))
