"""Cells that users type in: single inputs in panels, and tables."""

from collections.abc import Sequence
from typing import Any

from riskevac_xl.core.inputs.fields import OPTIONAL, Field, Table
from riskevac_xl.core.inputs.form import table_cells
from riskevac_xl.core.text import Text, join
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area

from . import status, styles
from .canvas import ROW_POINTS, Canvas, Page
from .charts import hidden_block
from .styles import Style

BLANK_MEANS = Text("空欄: ", "Blank: ")
_INSERT_ROWS = Text("行が足りなければ、表の中に挿入してください。", "Insert rows inside the table for more.")
_LONGEST_LIST = 255  # characters that Excel takes in a drop-down's own list
_PASTE = Text("表の下に続けて入力・貼り付けできます。", "Type or paste below the last row for more.")
_CLOSING_ROW: Style = {"bg_color": styles.HEADING_TINT, "font_size": 8}
_PANEL_TITLE: Style = {"bold": True, "font_color": styles.WHITE, "shrink": True, "indent": 1}
_LONGEST_TITLE, _LONGEST_PROMPT = 32, 255  # characters that Excel takes in a cell's prompt
_PROSE_LINES = 3
TABLE_WIDTHS = (30, 16, 13, 13, 13, 14, 14, 14, 13, 13)


def _drop_down(page: Page, field: Field) -> list[str] | str:
    """The labels of a field's choices, or a reference to them on the hidden sheet if they are too long."""
    canvas = page.canvas
    labels = [canvas.say(choice.label) for choice in field.choices]
    if len(",".join(labels)) <= _LONGEST_LIST:
        return labels
    area = hidden_block(canvas, f"choices_{field.name}", len(labels), 1, is_kept=True)
    canvas.long_lists[field.name] = area, labels
    return f"={area.reference}"


def _validate(page: Page, area: Area, field: Field) -> None:
    """A prompt and a drop-down or range. It only warns, because "500㎡" is good input too."""
    say = page.canvas.say
    lines = [
        field.allowed,
        field.automatic and BLANK_MEANS + field.automatic,
        field.standing and field.standing.value,
        field.note,
    ]
    rule: dict[str, Any] = {"validate": "any"}
    if field.kind == "choice":
        rule = {"validate": "list", "source": _drop_down(page, field)}
    elif field.kind != "text":
        rule = {
            "validate": "decimal",
            "criteria": "between",
            "minimum": 0 if field.or_zero else field.low,
            "maximum": field.high,
        }
    words = {
        "input_title": field.name[:_LONGEST_TITLE],
        "input_message": say(join(filter(None, lines), "\n"))[:_LONGEST_PROMPT],
        "error_type": "warning",
        "error_message": say(field.allowed)[:_LONGEST_PROMPT],
    }
    page.sheet.data_validation(area.a1(), rule | words)


def _style(field: Field) -> Style:
    style = styles.INPUT if field.automatic is None else styles.OPTIONAL_INPUT
    if field.kind == "text":
        return style | {"num_format": "@", "align": "left"}  # or Excel would turn a name like 1-2 into a date
    if field.unit == "%":
        return style | {"num_format": "0%"}
    if field.kind == "choice":
        return style | styles.CENTRED
    return style


def _automatic_value(page: Page, row: int, column: int, field: Field, tint: Style) -> None:
    """The cell in which a run shows what a blank input stands for."""
    digits = styles.WHOLE if field.kind == "integer" else "[>=1000]#,##0;[>=10]0.0;0.0##"
    shown = page.put(row, column, None, styles.AUTOMATIC | tint | {"num_format": digits})
    if field.automatic not in (None, OPTIONAL):
        page.canvas.define(names.automatic(field.name), shown)
        page.highlight(shown, f'AND({names.STATE}="{names.DONE}",{page.stale})', styles.STALE)


def input_row(page: Page, row: int, column: int, name: str, tint: Style, label_span: int = 1) -> None:
    """A label, the input, its unit and its automatic value."""
    field = page.canvas.form.field(name)
    at = column + label_span
    page.put(row, column, field.label, styles.LABEL | tint | {"indent": 1}, label_span)
    is_wide = field.kind in ("choice", "text")
    cell = page.put(row, at, field.shown(field.example), _style(field), 3 if is_wide else 1)
    page.canvas.define(name, cell)
    _validate(page, cell, field)
    if not is_wide:
        unit = None if field.unit == "%" else field.unit_label
        page.put(row, at + 1, unit, styles.LABEL | tint | {"font_color": styles.GREY})
        _automatic_value(page, row, at + 2, field, tint)


def panel(
    page: Page,
    row: int,
    column: int,
    title: Text | None,
    inputs: Sequence[str | None],
    colours: tuple[str, str] = (styles.NAVY, styles.PLAIN_TINT),
    label_span: int = 1,
) -> int:
    """A block of inputs under a coloured title; None leaves a row empty. Returns the row after it."""
    title_colour, body_colour = colours
    tint = {"bg_color": body_colour}
    span = label_span + 3
    if title:
        page.put(row, column, title, _PANEL_TITLE | {"bg_color": title_colour}, span)
        row += 1
    for name in inputs:
        if name:
            input_row(page, row, column, name, tint, label_span)
        else:
            page.put(row, column, None, tint, span)
        row += 1
    return row


def panels(page: Page, row: int, left: tuple[Text, Sequence[str]], right: tuple[Text, Sequence[str]]) -> int:
    """Two panels side by side on a page of TABLE_WIDTHS. Returns the row after them and a gap."""
    left_end = panel(page, row, 0, *left)
    right_end = panel(page, row, 5, *right, label_span=2)
    return max(left_end, right_end) + 1


def _declared_table(canvas: Canvas, name: str) -> Table:
    declared = canvas.form.by_name[name]
    assert isinstance(declared, Table)
    return declared


def _closed_column(page: Page, row: int, column: int, field: Field, values: Sequence[Any]) -> None:
    """A column's cells from `row` down, and its part of the closing row."""
    for number, value in enumerate(values, row):
        page.put(number, column, value, _style(field))
    page.put(row + len(values), column, None, _CLOSING_ROW)
    _validate(page, page.area(row, column, len(values)), field)


def _open_column(page: Page, row: int, column: int, values: Sequence[Any]) -> None:
    """A column's values from `row` down, with no style. The column's own holds, here and in rows that a run adds."""
    for number, value in enumerate(map(page.canvas.say, values), row):
        if isinstance(value, str):
            page.sheet.write_string(number, column, value)
        elif value is not None:
            page.sheet.write(number, column, value)


def table_grid(page: Page, row: int, name: str, column: int = 0, *, is_open_ended: bool = False) -> int:
    """A table's headings, rows and closing row, all under its name. Returns the row after them."""
    declared = _declared_table(page.canvas, name)
    width = len(declared.columns)
    rows = table_cells(declared, declared.example) + [[None] * width] * declared.spare
    closing_row = row + len(rows) + 1
    if declared.grows:
        page.sheet.set_row(row, 54, page.canvas.format({}))
    else:
        page.sheet.set_row(row, 40)
    for offset, field in enumerate(declared.columns):
        page.put(row, column + offset, field.heading, styles.HEADING)
        values = [field.shown(cells[offset]) for cells in rows]
        if is_open_ended:
            _open_column(page, row + 1, column + offset, values)
        else:
            _closed_column(page, row + 1, column + offset, field, values)
    if not is_open_ended:
        page.sheet.set_row(closing_row, 5)
    page.canvas.tables[name] = page.area(row, column, len(rows) + 2, width)
    page.canvas.define(name, page.canvas.tables[name])
    return closing_row + 1


def table(page: Page, row: int, name: str) -> int:
    """A table with its title and note. Returns the row after it and a gap."""
    declared = _declared_table(page.canvas, name)
    title = declared.label
    if declared.standing:
        title += Text("  (例の値は", "  (the example's values are ") + declared.standing.value + ")"
    page.section(row, title)
    page.note(row + 1, join(filter(None, (declared.note, _INSERT_ROWS)), " "))
    return table_grid(page, row + 2, name) + 1


def tables(page: Page, row: int, *table_names: str) -> int:
    """Several tables, one under another. Returns the row after them and a gap."""
    for name in table_names:
        row = table(page, row, name)
    return row


def table_sheet(canvas: Canvas, title: Text, name: str, widths: Sequence[float], prose: str = "") -> Page:
    """A growing table on a sheet of its own. Its columns have its style, so that rows added below have it too.

    The column named `prose` holds sentences, which wrap.
    """
    declared = _declared_table(canvas, name)
    first = 4  # the row of the headings
    page = Page(canvas, title, widths, landscape=True)
    if any(field.name == prose for field in declared.columns):  # rows written outside Excel do not grow to fit
        page.sheet.set_default_row(_PROSE_LINES * ROW_POINTS)
    status.head(page, declared.label)
    page.note(2, join(filter(None, (declared.note, _PASTE)), " "))
    for row, height in enumerate((26, ROW_POINTS, ROW_POINTS, ROW_POINTS)):
        page.sheet.set_row(row, height, canvas.format({}))
    for column, field in enumerate(declared.columns):
        style = _style(field)
        if field.name == prose:
            style = style | {"shrink": False, "text_wrap": True}
        page.sheet.set_column(column, column, widths[column], canvas.format(style))
        page.put(first - 1, column, field.name, styles.NOTE | styles.CENTRED | {"shrink": True, "text_wrap": False})
        _validate(page, page.area(first + 1, column, declared.most), field)
    table_grid(page, first, name, is_open_ended=True)
    page.sheet.freeze_panes(first + 1, 1)
    page.sheet.repeat_rows(first)
    return page


def legend(page: Page, row: int, places: Sequence[tuple[int, int]]) -> None:
    """What the three kinds of cell mean, at the given (column, span)."""
    entries = (
        (Text("必須の入力", "Required input"), styles.INPUT),
        (Text("任意の入力 (自動計算値より優先)", "Optional; wins over the automatic value"), styles.OPTIONAL_INPUT),
        (Text("自動計算値", "Automatic value"), styles.AUTOMATIC | styles.BOX),
    )
    for (column, span), (text, style) in zip(places, entries, strict=True):
        page.put(row, column, text, style | styles.CENTRED, span)
