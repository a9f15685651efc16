"""Writing cells into a worksheet part, leaving all else in it as it was.

This works on the text of the part, because building tens of thousands of XML elements costs several times as much.
"""

import functools
import math
import re
from typing import Any, NamedTuple

from riskevac_xl.core.inputs.parse import CellError
from riskevac_xl.formats.cells.address import Area, column_number, letters, parse_range

from .package import corrupt
from .sheet_xml import SheetXml

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_LONGEST_CELL_TEXT = 32_767
_NEEDS_CODE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ROW_NUMBER = re.compile(r' r="([0-9]+)"')
_CELL_COLUMN = re.compile(r' r="([A-Z]+)')
_STYLE = re.compile(r' s="[0-9]+"')
_SPANS = re.compile(r' spans="[^"]*"')
_FEW_CELLS = 8  # a row with no more edits than this is not worth trying as a row of numbers
_PLAIN_CELL = re.compile(r'<c r="([A-Z]+)[0-9]+"( s="[0-9]+"|)(?=/?>)')
_ADDRESS_AND_TYPE = re.compile(r' (?:r|t|vm)="[^"]*"')
_CLASSIC_ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"}


class Stored(NamedTuple):
    """A formula's result, to be stored beside the formula. With `is_pending`, Excel calculates it on opening."""

    value: Any
    extent: Area | None = None
    is_pending: bool = False


Edits = dict[int, dict[int, Any]]  # by row, then column


def _escaped(text: str) -> str:
    coded = _NEEDS_CODE.sub(lambda match: f"_x{ord(match[0]):04X}_", text[:_LONGEST_CELL_TEXT])
    return coded.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _typed(value: Any) -> tuple[str, str]:
    """A value's type attribute, and its text."""
    if isinstance(value, bool):
        return ' t="b"', str(int(value))
    if isinstance(value, str):
        return ' t="str"', _escaped(value)
    if isinstance(value, CellError):  # newer errors, such as #SPILL!, are stored as #VALUE!
        return ' t="e"', value.code if value.code in _CLASSIC_ERRORS else "#VALUE!"
    if not math.isfinite(value):
        return ' t="e"', "#NUM!"
    return "", repr(float(value)).removesuffix(".0")


def _style_in(attributes: str) -> str:
    """The style attribute of a cell or a row, or "" if it has none."""
    match = _STYLE.search(attributes)
    return match[0] if match else ""


class _Patcher:
    """Rewrites the rows of one sheet's text. `prefix` is that of its tags: usually none, or such as "x:"."""

    def __init__(self, prefix: str, column_styles: list[tuple[int, int, str]]) -> None:
        self._p = p = prefix
        self._rows = re.compile(f"<{p}row( [^>]*?)(?:/>|>(.*?)</{p}row>)", re.DOTALL)
        self._cells = re.compile(f"(<{p}c( [^>/]*(?:/[^>/]+)*)(?:/>|>(.*?)</{p}c>))", re.DOTALL)
        self._formula = re.compile(f"<{p}f( [^>]*?)?(/>|>.*?</{p}f>)", re.DOTALL)
        self._style_of = functools.cache(
            lambda column: next((f' s="{style}"' for low, high, style in column_styles if low <= column <= high), "")
        )

    def _value_cell(self, address: str, style: str, value: Any) -> str:
        p = self._p
        if value is None or value == "":
            return f'<{p}c r="{address}"{style}/>'
        kind, text = _typed(value)
        if isinstance(value, str):
            inline = f'<{p}is><{p}t xml:space="preserve">{text}</{p}t></{p}is>'
            return f'<{p}c r="{address}"{style} t="inlineStr">{inline}</{p}c>'
        return f'<{p}c r="{address}"{style}{kind}><{p}v>{text}</{p}v></{p}c>'

    def _formula_cell(self, address: str, attributes: str, body: str, stored: Stored) -> str:
        p = self._p
        formula = self._formula.search(body)
        assert formula is not None
        settings = formula[1] or ""
        if stored.extent:
            settings = re.sub(r' ref="[^"]*"', f' ref="{stored.extent.a1()}"', settings)
        if stored.is_pending:
            settings = re.sub(r' ca="[^"]*"', "", settings) + ' ca="1"'
        kind, text = _typed(stored.value)
        kept = _ADDRESS_AND_TYPE.sub("", attributes)
        return f'<{p}c r="{address}"{kept}{kind}><{p}f{settings}{formula[2]}<{p}v>{text}</{p}v></{p}c>'

    def _row_of_numbers(self, number: int, attributes: str, body: str, edits: dict[int, Any]) -> str | None:
        """As `_row`, several times as fast, for most rows of a run: finite numbers or blanks, over every plain cell."""
        old = dict(_PLAIN_CELL.findall(body))
        is_plain_row = not self._p and "Format" not in attributes and "spans" not in attributes
        has_plain_cells = len(old) == body.count("<c ") and "<f" not in body
        if not (is_plain_row and has_plain_cells):
            return None
        cells = []
        for column, value in sorted(edits.items()):
            name = letters(column)
            inherited = self._style_of(column)
            style = old.pop(name, inherited)
            if type(value) is float and math.isfinite(value):
                cells.append(f'<c r="{name}{number}"{style}><v>{repr(value).removesuffix(".0")}</v></c>')
            elif value is not None or style != inherited:
                return None
        if old or not cells:
            return None
        return f"<row{attributes}>{''.join(cells)}</row>"

    def _row(self, number: int, attributes: str, body: str, edits: dict[int, Any]) -> str:
        """The text of a row with its edits made, or "" if nothing is left of it."""
        quick = self._row_of_numbers(number, attributes, body, edits) if len(edits) > _FEW_CELLS else None
        if quick:
            return quick
        # Each old cell is its whole text, its attributes and its body.
        old = {column_number(_CELL_COLUMN.search(cell[1])[1]): cell for cell in self._cells.findall(body)}  # type: ignore[index]
        cells = {column: cell[0] for column, cell in old.items()}
        is_styled = 'customFormat="1"' in attributes or 'Format="true"' in attributes
        row_style = _style_in(attributes) if is_styled else ""
        for column, value in edits.items():
            address = f"{letters(column)}{number}"
            if isinstance(value, Stored):
                cells[column] = self._formula_cell(address, old[column][1], old[column][2], value)
                continue
            inherited = row_style or self._style_of(column)  # as Excel styles a new cell
            style = _style_in(old[column][1]) if column in old else inherited
            if value is None and style == inherited:
                cells.pop(column, None)
            else:
                cells[column] = self._value_cell(address, style, value)
        content = "".join(cells[column] for column in sorted(cells))
        if not content and attributes == f' r="{number}"':
            return ""
        if not cells.keys() <= old.keys():
            attributes = _SPANS.sub("", attributes)  # only a hint, and now a wrong one
        return f"<{self._p}row{attributes}>{content}</{self._p}row>"

    def patch(self, data: str, edits: Edits) -> str:
        old = {int(_ROW_NUMBER.search(row[1])[1]): row for row in self._rows.finditer(data)}  # type: ignore[index]
        rows = {number: row[0] for number, row in old.items()}
        for number, cells in edits.items():
            attributes, body = old[number].groups("") if number in old else (f' r="{number}"', "")
            rows[number] = self._row(number, attributes, body, cells)
        return "".join(rows[number] for number in sorted(rows))


def _widened(head: str, edits: Edits) -> str:
    """The part before the cells, with a dimension that covers the edits."""
    match = re.search(r'dimension ref="([^"]*)"', head)
    old = parse_range("", match[1]) if match else None
    if not (match and old):
        return head
    rows = (old.row, old.last_row, *edits)
    columns = (old.column, old.last_column, *map(min, edits.values()), *map(max, edits.values()))
    new = Area("", min(rows), min(columns), max(rows) - min(rows) + 1, max(columns) - min(columns) + 1)
    return head[: match.start(1)] + new.a1() + head[match.end(1) :]


def patched(sheet: SheetXml, edits: Edits) -> bytes | None:
    """The part with the edits made, or None if they change nothing."""
    text = sheet.text()
    opening = re.search(r"<([\w.-]+:)?sheetData( [^>]*?)?(/?)>", text)
    if opening is None:
        raise corrupt(f"{sheet.title}: no sheetData")
    prefix, attributes, closes_itself = opening.groups("")
    closing = f"</{prefix}sheetData>"
    data = ""
    tail = text[opening.end() :]
    if not closes_itself:
        data, _, tail = tail.partition(closing)
    new = _Patcher(prefix, sheet.column_styles()).patch(data, edits)
    if new == data:
        return None
    head = _widened(text[: opening.start()], edits)
    return f"{_DECLARATION}{head}<{prefix}sheetData{attributes}>{new}{closing}{tail}".encode()
