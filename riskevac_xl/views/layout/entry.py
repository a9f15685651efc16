"""Cells that users type in: single inputs in panels, and tables."""

from collections.abc import Sequence
from typing import Any

from riskevac_xl.core.inputs.fields import OPTIONAL, Field, Table
from riskevac_xl.core.inputs.form import table_cells
from riskevac_xl.core.text import Text, join
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area

from . import status, styles
from .canvas import ROW_PIXELS, Canvas, Page
from .charts import hidden_block
from .styles import Style

BLANK_MEANS = Text("空欄: ", "Blank: ")
_INSERT_ROWS = Text("行が足りなければ、表の中に挿入してください。", "Insert rows inside the table for more.")
_LONGEST_LIST = 255  # characters that Excel takes in a drop-down's own list
_PASTE = Text("表の下に続けて入力・貼り付けできます。", "Type or paste below the last row for more.")
_CLOSING_ROW: Style = {"bg_color": "#DCE2EC", "font_size": 8}
_LINE_POINTS = ROW_PIXELS * 0.75
_PROSE_LINES = 3


def _drop_down(page: Page, field: Field) -> list[str] | str:
    canvas, labels = page.canvas, [page.canvas.say(choice.label) for choice in field.choices]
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
        "input_title": field.name[:32],
        "input_message": say(join(filter(None, lines), "\n"))[:255],
        "error_type": "warning",
        "error_message": say(field.allowed)[:255],
    }
    page.sheet.data_validation(area.a1(), rule | words)


def _style(field: Field) -> Style:
    style = styles.INPUT if field.automatic is None else styles.OPTIONAL_INPUT
    if field.kind == "text":
        return style | {"num_format": "@", "align": "left"}  # or Excel would turn a name like 1-2 into a date
    return style | (
        {"num_format": "0%"} if field.unit == "%" else {"align": "center"} if field.kind == "choice" else {}
    )


def input_row(page: Page, row: int, column: int, name: str, tint: Style, label_span: int = 1) -> None:
    """A label, the input, its unit and its automatic value."""
    field, at = page.canvas.form.field(name), column + label_span
    page.put(row, column, field.label, styles.LABEL | tint | {"indent": 1}, label_span)
    is_wide = field.kind in ("choice", "text")
    cell = page.put(row, at, field.shown(field.example), _style(field), 3 if is_wide else 1)
    page.canvas.define(name, cell)
    _validate(page, cell, field)
    if not is_wide:
        page.put(
            row,
            at + 1,
            None if field.unit == "%" else field.unit_label,
            styles.LABEL | tint | {"font_color": styles.GREY},
        )
        digits = styles.WHOLE if field.kind == "integer" else "[>=1000]#,##0;[>=10]0.0;0.0##"
        shown = page.put(row, at + 2, None, styles.AUTOMATIC | tint | {"num_format": digits})
        if field.automatic not in (None, OPTIONAL):
            page.canvas.define(names.automatic(name), shown)
            page.highlight(shown, f'AND({names.STATE}="{names.DONE}",{page.stale})', styles.STALE)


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
    tint, span = {"bg_color": colours[1]}, label_span + 3
    if title:
        page.put(
            row,
            column,
            title,
            {"bold": True, "bg_color": colours[0], "font_color": styles.WHITE, "shrink": True, "indent": 1},
            span,
        )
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
    return max(panel(page, row, 0, *left), panel(page, row, 5, *right, label_span=2)) + 1


TABLE_WIDTHS = (30, 16, 13, 13, 13, 14, 14, 14, 13, 13)


def table_grid(page: Page, row: int, name: str, column: int = 0, *, is_open_ended: bool = False) -> int:
    """A table's headings, rows and closing row, all under its name. Returns the row after them."""
    table = page.canvas.form.by_name[name]
    assert isinstance(table, Table)
    rows = table_cells(table, table.example) + [[None] * len(table.columns)] * table.spare
    page.sheet.set_row(row, 54 if table.grows else 40, page.canvas.format({}) if table.grows else None)
    for offset, field in enumerate(table.columns):
        page.put(row, column + offset, field.heading, styles.HEADING)
        for number, cells in enumerate(rows, row + 1):
            value = field.shown(cells[offset])
            if not is_open_ended:
                page.put(number, column + offset, value, _style(field))
            elif value is not None:  # the column's own style holds, here and in rows that a run adds
                said = page.canvas.say(value)
                (page.sheet.write_string if isinstance(said, str) else page.sheet.write)(number, column + offset, said)
        if not is_open_ended:
            page.put(row + len(rows) + 1, column + offset, None, _CLOSING_ROW)
            _validate(page, page.area(row + 1, column + offset, len(rows)), field)
    if not is_open_ended:
        page.sheet.set_row(row + len(rows) + 1, 5)
    page.canvas.tables[name] = page.area(row, column, len(rows) + 2, len(table.columns))
    page.canvas.define(name, page.canvas.tables[name])
    return row + len(rows) + 2


def table(page: Page, row: int, name: str) -> int:
    """A table with its title and note. Returns the row after it and a gap."""
    declared = page.canvas.form.by_name[name]
    assert isinstance(declared, Table)
    mark = (
        Text("  (例の値は", "  (the example's values are ") + declared.standing.value + ")" if declared.standing else ""
    )
    page.section(row, declared.label + mark)
    page.note(row + 1, join(filter(None, (declared.note, _INSERT_ROWS)), " "))
    return table_grid(page, row + 2, name) + 1


def table_sheet(canvas: Canvas, title: Text, name: str, widths: Sequence[float], prose: str = "") -> Page:
    """A growing table on a sheet of its own. Its columns have its style, so that rows added below have it too.

    The column named `prose` holds sentences, which wrap.
    """
    declared, first = canvas.form.by_name[name], 4
    assert isinstance(declared, Table)
    page = Page(canvas, title, widths, landscape=True)
    if any(field.name == prose for field in declared.columns):  # rows written outside Excel do not grow to fit
        page.sheet.set_default_row(_PROSE_LINES * _LINE_POINTS)
    status.head(page, declared.label)
    page.note(2, join(filter(None, (declared.note, _PASTE)), " "))
    for row, height in enumerate((26, _LINE_POINTS, _LINE_POINTS, _LINE_POINTS)):
        page.sheet.set_row(row, height, canvas.format({}))
    for column, field in enumerate(declared.columns):
        style = _style(field) | ({"shrink": False, "text_wrap": True} if field.name == prose else {})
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
