"""One worksheet part: its formulas, and where it has content."""

import datetime
import functools
import re
from typing import Any, NamedTuple

from lxml import etree

from riskevac_xl.core.inputs.parse import NOT_AVAILABLE, CellError
from riskevac_xl.formats.cells.address import Area, Cell, column_number, letters, parse_range

from .package import MAIN, Element, corrupt, parse_xml
from .values import Grid, Shared, text_of, unescaped

_HAS_FORMULA = re.compile(rb"[<:]f[ >/]|\x00")  # a NUL means UTF-16, in which bytes cannot be searched
_CELL_NAME = re.compile(r"([A-Z]{1,3})([0-9]+)")
_VALUE = f"{MAIN}v"
UNREADABLE = "#UNREADABLE"  # in place of a formula that we cannot reconstruct


class Formula(NamedTuple):
    """A cell's formula, without its equals sign.

    `extent` is the cell itself, or all the cells of an array formula. One that `spills` sizes itself.
    """

    text: str
    extent: Area
    is_array: bool = False
    spills: bool = False


def _position(cell: Element) -> tuple[int, int]:
    match = _CELL_NAME.fullmatch(cell.get("r"))
    if match is None:
        raise corrupt(f"cell {cell.get('r')}")
    return int(match[2]), column_number(match[1])


def _value_text(cell: Element) -> str | None:
    """As `cell.findtext(_VALUE)`, which takes several times as long."""
    for child in cell:
        if child.tag == _VALUE:
            return child.text or ""
    return None


def _has_content(cell: Element) -> bool:
    return len(cell) > 0 and (cell.find(f"{MAIN}f") is not None or any(cell.itertext()))


def _number_cells(root: Element) -> None:
    """Give each row and cell its address. One that leaves it out follows the one before."""
    number = 0
    for row in root.iter(f"{MAIN}row"):
        number = int(row.get("r", number + 1))
        row.set("r", str(number))
        column = 0
        for cell in row.iter(f"{MAIN}c"):
            column = _position(cell)[1] if cell.get("r") else column + 1
            cell.set("r", f"{letters(column)}{number}")


def _moved(text: str, origin: str, target: str) -> str:
    """A shared formula, as another of its cells has it."""
    from openpyxl.formula.tokenizer import TokenizerError
    from openpyxl.formula.translate import Translator, TranslatorError

    try:
        return str(Translator("=" + text, origin).translate_formula(target))[1:]
    except (TokenizerError, TranslatorError):
        return UNREADABLE


def _serial(text: str) -> float:
    """A date or time that is stored in ISO 8601, as Excel's number for it."""
    moment = datetime.datetime.fromisoformat(text if text[4:5] == "-" else f"1899-12-30T{text.lstrip('T')}")
    return (moment.replace(tzinfo=None) - datetime.datetime(1899, 12, 30)) / datetime.timedelta(1)


class SheetXml:
    """A worksheet as the file has it. It is parsed only once something is asked of it."""

    def __init__(self, title: str, content: bytes, shared: Shared) -> None:
        self.title, self._content, self._workbook = title, content, shared
        self._shared: dict[Cell, Element] = {}  # the <f> of each cell that shares its formula with others
        self._holders: dict[Cell, Element] = {}  # the <c> of each formula

    @functools.cached_property
    def root(self) -> Element:
        root = parse_xml(self._content)
        if root.xpath("boolean(m:sheetData/m:row[not(@r) or m:c[not(@r)]])", namespaces={"m": MAIN[1:-1]}):
            _number_cells(root)
        return root

    @functools.cached_property
    def formulas(self) -> dict[Cell, Formula]:
        found: dict[Cell, Formula] = {}
        if not _HAS_FORMULA.search(self._content):
            return found
        entries = [(f, f.getparent()) for f in self.root.iter(f"{MAIN}f") if f.getparent().tag == f"{MAIN}c"]
        # A shared formula is spelt out in only one of its cells.
        masters = {f.get("si"): (f.text, c.get("r")) for f, c in entries if f.get("t") == "shared" and f.text}
        for entry, cell in entries:
            kind = entry.get("t")
            text = entry.text or ""
            own = Area(self.title, *_position(cell))
            self._holders[own.corner] = cell
            if kind == "shared":
                self._shared[own.corner] = entry
                if not text:
                    master, origin = masters.get(entry.get("si"), (UNREADABLE, "A1"))
                    text = _moved(master, origin, cell.get("r"))
            if kind in ("array", "dataTable"):
                extent = parse_range(self.title, entry.get("ref", "")) or own
                found[own.corner] = Formula(text or UNREADABLE, extent, is_array=True, spills=bool(cell.get("cm")))
            elif text:
                found[own.corner] = Formula(text, own)
        return found

    def _value(self, cell: Element) -> Any:
        kind = cell.get("t", "n")
        text = _value_text(cell)
        if kind == "inlineStr":
            return text_of(cell) or text or None
        if kind == "str":
            return None if text is None else unescaped(text)
        if not text:
            return None
        try:
            if kind == "s":
                return self._workbook.strings[int(text)]
            if kind == "n":
                return float(text)
            if kind == "d":
                return _serial(text)
        except (ValueError, IndexError) as error:
            raise corrupt(f"{self.title}!{cell.get('r')}") from error
        return text in ("1", "true") if kind == "b" else CellError(text)

    @functools.cached_property
    def _elements(self) -> dict[tuple[int, int], Element]:
        return {_position(cell): cell for cell in self.root.iter(f"{MAIN}c")}

    @functools.cached_property
    def stored(self) -> Grid:
        """Every value as the file has it."""
        values = ((at, self._value(cell)) for at, cell in self._elements.items() if len(cell))
        return {at: value for at, value in values if value is not None}

    def style(self, row: int, column: int) -> str:
        cell = self._elements.get((row, column))
        return "0" if cell is None else str(cell.get("s", "0"))

    def stored_result(self, cell: Cell) -> Any:
        """The value stored beside a formula. None if there is none, or only the #N/A that we left for Excel."""
        holder = self._holders[cell]
        value = self._value(holder)
        return None if value == NOT_AVAILABLE and holder.find(f"{MAIN}f").get("ca") == "1" else value

    @functools.cached_property
    def hidden_rows(self) -> set[int]:
        return {int(row.get("r")) for row in self.root.iter(f"{MAIN}row") if row.get("hidden") in ("1", "true")}

    def hidden_columns(self) -> list[range]:
        hidden = (c for c in self.root.iter(f"{MAIN}col") if c.get("hidden") in ("1", "true"))
        return [range(int(c.get("min")), int(c.get("max")) + 1) for c in hidden]

    def _unshare(self, index: str) -> None:
        """Give each cell of a shared formula one of its own."""
        for member in [member for member, entry in self._shared.items() if entry.get("si") == index]:
            entry = self._shared.pop(member)
            entry.attrib.clear()
            entry.text = self.formulas[member].text

    def forget_formula(self, cell: Cell) -> None:
        """Drop a formula that is being overwritten. Cells that shared it keep theirs."""
        lost = self._shared.get(cell)
        if lost is not None and lost.text:
            self._unshare(lost.get("si"))
        self._shared.pop(cell, None)
        del self.formulas[cell]

    def set_formula(self, cell: Cell, text: str) -> None:
        """Change the text of a cell's formula. Its stored value stays."""
        shared = self._shared.get(cell)
        if shared is not None:
            self._unshare(shared.get("si"))
        self._holders[cell].find(f"{MAIN}f").text = text

    def element(self, row: int, column: int) -> Element | None:
        """A cell's XML, even if it has only a style."""
        return self._elements.get((row, column))

    def filled(self, area: Area) -> list[Cell]:
        """The cells of an area that have a value or a formula in the file."""
        wanted = range(area.row, area.last_row + 1)
        rows = (row for row in self.root.iter(f"{MAIN}row") if int(row.get("r")) in wanted)
        positions = (_position(cell) for row in rows for cell in row.iter(f"{MAIN}c") if _has_content(cell))
        return [(self.title, *position) for position in positions if area.holds(*position)]

    @functools.cached_property
    def merged(self) -> list[Area]:
        areas = (parse_range(self.title, entry.get("ref", "")) for entry in self.root.iter(f"{MAIN}mergeCell"))
        return [area for area in areas if area]

    def column_styles(self) -> list[tuple[int, int, str]]:
        """The first column, the last and the style of each run of columns that has one."""
        return [
            (int(c.get("min")), int(c.get("max")), c.get("style"))
            for c in self.root.iter(f"{MAIN}col")
            if c.get("style")
        ]

    def text(self) -> str:
        """The part in one known spelling: double quotes, and no comments or CDATA."""
        return str(etree.tostring(self.root, encoding="unicode"))
