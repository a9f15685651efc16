"""Parsing a formula as a spreadsheet saves it, and finding what it may read."""

import functools
import re
from dataclasses import dataclass, field

from pyopenvba.formula._calc import FormulaSyntaxError, nodes, parse

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells.address import LAST_COLUMN, LAST_ROW, Area, Cell
from riskevac_xl.formats.xlsx.sheet_xml import Formula
from riskevac_xl.formats.xlsx.structure import Structure

# Texts and quoted sheets are matched too, so that nothing inside them is taken for a prefix or a sheet.
_UNUSUAL = re.compile(
    r"""(?P<prefix>(?:'(?:[^']|'')*'|\[\d+\]|[\w.]+)!(?=(?:_xl\w+\.)*RB_\w+\()|\[0\]!|_xll\.)"""
    r"""|(?P<deleted>#REF!(?:#REF!|\$?[A-Z0-9]+\b[$A-Z0-9:]*))"""
    r"""|"(?:[^"]|"")*"|'(?:[^']|'')*'|(?<![\w.\]])(?P<sheet>\d[\w.]*)!""",
    re.IGNORECASE,
)
_VOLATILE = {"RAND", "RANDBETWEEN", "RANDARRAY", "NOW", "TODAY"}
_NEEDS_NO_VALUES = {"SHEET", "SHEETS"}
_RESIZE_THEIR_RANGES = {"OFFSET", "SUMIF", "AVERAGEIF"}


class UnsupportedError(Exception):
    """A formula that we cannot calculate as the user's spreadsheet would."""

    def __init__(self, reason: Text) -> None:
        self.reason = reason


def _usual(match: re.Match[str]) -> str:
    if match["prefix"]:  # the add-in's path before an RB_ function
        return ""
    if match["deleted"]:  # cells of a sheet that is no more
        return "#REF!"
    if match["sheet"]:  # LibreOffice leaves it bare
        return f"'{match['sheet']}'!"
    return match[0]


@functools.lru_cache(4096)
def parsed(text: str) -> nodes.Node:
    try:
        return parse(_UNUSUAL.sub(_usual, text))
    except (FormulaSyntaxError, RecursionError) as error:
        raise UnsupportedError(Text("数式を解釈できません", "the formula cannot be parsed")) from error


def is_relative(node: nodes.Node) -> bool:
    corners = [n.ref for n in nodes.walk(node) if isinstance(n, nodes.CellReference)]
    corners += [corner for n in nodes.walk(node) if isinstance(n, nodes.AreaReference) for corner in (n.first, n.last)]
    return not all(corner.absolute_row and corner.absolute_column for corner in corners)


@dataclass
class Reach:
    """What a formula may read and call.

    If it `roams`, which cells of its sheets it reads is known only as it runs. With INDIRECT, it `roams_anywhere`.
    """

    reads: list[Area] = field(default_factory=list)
    calls_ours: bool = False
    is_volatile: bool = False
    roams: bool = False
    roams_anywhere: bool = False


class Surveyor:
    """Finds each formula's reach, through the names that it uses."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._definitions = structure.definitions()

    def reach(self, cell: Cell, formula: Formula) -> Reach:
        found = Reach()
        self._survey(formula.text, cell, found, set())
        return found

    def _survey(self, text: str, cell: Cell, found: Reach, seen: set[str]) -> None:
        try:
            listed = list(nodes.walk(parsed(text)))
        except UnsupportedError:
            found.calls_ours |= "RB_" in text.upper()
            found.roams_anywhere = True
            return
        calls = [node for node in listed if isinstance(node, nodes.Call)]
        unread = {id(argument) for call in calls if call.function in _NEEDS_NO_VALUES for argument in call.args}
        for node in listed:
            if id(node) in unread:
                continue
            if isinstance(node, nodes.Call):
                found.calls_ours |= node.function.startswith("RB_")
                found.is_volatile |= node.function in _VOLATILE
                found.roams |= node.function in _RESIZE_THEIR_RANGES
                found.roams_anywhere |= node.function == "INDIRECT"
            found.roams |= isinstance(node, nodes.Binary) and node.op == ":"
            found.reads += self._areas(node, cell)
            definition = self._definition(node, cell[0])
            if definition and definition not in seen:
                seen.add(definition)
                self._survey(definition, cell, found, seen)

    def _definition(self, node: nodes.Node, sheet: str) -> str | None:
        if not isinstance(node, nodes.NameReference | nodes.Call):
            return None
        prefix = node.prefix if isinstance(node, nodes.NameReference) else None
        scope = self._structure.title(prefix.sheet) if prefix and prefix.sheet else sheet
        name = node.name.lower()
        return self._definitions.get((scope, name), self._definitions.get((None, name)))

    def _sheets(self, prefix: nodes.Prefix | None, own: str) -> list[str]:
        """The sheets of this workbook that a reference is to."""
        if prefix is None:
            return [own]
        if prefix.book:
            return []
        order = list(self._structure.sheets)
        first = self._structure.title(prefix.sheet or "")
        last = self._structure.title(prefix.last_sheet or prefix.sheet or "")
        if first is None or last is None:
            return []
        low, high = sorted((order.index(first), order.index(last)))
        return order[low : high + 1]

    def _table_areas(self, name: str, cell: Cell) -> list[Area]:
        """The cells of the Excel table of this name. With no name, of the one that the formula is in."""
        tables = self._structure.tables
        found = [] if name else [table.area for table in tables.values() if table.area.overlaps(Area(*cell))]
        if name.lower() in tables:
            found.append(tables[name.lower()].area)
        return found

    def _areas(self, node: nodes.Node, cell: Cell) -> list[Area]:
        """The cells that one node refers to."""
        if isinstance(node, nodes.StructuredReference):
            return self._table_areas(node.table or "", cell)
        if isinstance(node, nodes.NameReference):
            return self._table_areas(node.name, cell)
        if isinstance(node, nodes.CellReference):
            rows = (node.ref.row, node.ref.row)
            columns = (node.ref.column, node.ref.column)
        elif isinstance(node, nodes.AreaReference):
            rows = (node.first.row, node.last.row)
            columns = (node.first.column, node.last.column)
        elif isinstance(node, nodes.AxisReference):
            span = (node.ref.low, node.ref.high)
            rows = span if node.ref.is_row else (1, LAST_ROW)
            columns = (1, LAST_COLUMN) if node.ref.is_row else span
        else:
            return []
        height = max(rows) - min(rows) + 1
        width = max(columns) - min(columns) + 1
        return [Area(sheet, min(rows), min(columns), height, width) for sheet in self._sheets(node.prefix, cell[0])]
