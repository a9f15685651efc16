"""Pointing the user's formulas, names, charts and links at the cells that have moved."""

import re
from collections.abc import Mapping

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells.address import LAST_COLUMN, LAST_ROW, Area, letters, parse_range
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.package import Element, serialise

from .placement import Placement

_CELL = r"\$?[A-Z]{1,3}\$?[0-9]{1,7}"
# Texts and table columns are matched too, so that nothing inside them is taken for a reference.
_REFERENCE = re.compile(
    r'"(?:[^"]|"")*"|(?<![\w.$])(?P<sheet>(?:\'(?:[^\']|\'\')+\'|(?:\[\d+\])?[\w.]+(?::[\w.]+)?)!)?'
    rf"(?P<cells>{_CELL}(?::{_CELL})?|\$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}}|\$?[0-9]+:\$?[0-9]+)(?![\w(.!\[])"
    r"|\[[^\]]*\]|'(?:[^']|'')*'"
)
_HOLDS_A_FORMULA = {"f", "formula", "formula1", "formula2", "calculatedColumnFormula", "totalsRowFormula"}
_OTHER_PARTS = re.compile(r"xl/((drawings/)?charts|drawings|tables|ctrlProps|pivotCache)/[^/]*\.xml")
_BY_NUMBER = re.compile(r"\b(INDEX|[VH]LOOKUP|OFFSET|CHOOSECOLS|TAKE|DROP)\(")
_RENUMBERED = Text(
    "表の列を番号で参照していますが、更新すると列は元の順序に戻ります。列のセル範囲で参照してください。",
    "this takes a table's column by its number, and an upgrade puts the columns back in our order. "
    "Refer to the column's own cells.",
)
_SPLIT = Text(
    "参照先のセルが新しい配置では離れるか、なくなります。名前で参照してください。",
    "the cells that this refers to come apart, or go, in the new layout. Refer to them by name.",
)
_COMPUTED = Text(
    "位置を計算して参照しているため、新しい配置に合わせられません。名前で参照してください。",
    "this works out its cells' positions, which cannot follow the new layout. Refer to them by name.",
)


def _respelt(cells: str, area: Area) -> str:
    """The address of an area, with the dollar signs that `cells` has."""
    corners = iter(((area.column, area.row), (area.last_column, area.last_row)))

    def corner(match: re.Match[str]) -> str:
        column, row = next(corners)
        return f"{match[1]}{letters(column)}{match[2]}{row}"

    return re.sub(r"(\$?)[A-Z]+(\$?)[0-9]+", corner, cells)


class Mover:
    """Rewrites references so that they follow their cells. `problems` has each that cannot."""

    def __init__(self, book: WorkbookFile, placements: Mapping[str, Placement]) -> None:
        self._book, self._placements = book, placements
        self._rearranged = {table.name for each in placements.values() for table in each.tables if table.is_rearranged}
        self.problems: list[Problem] = []

    def _sheets(self, prefix: str | None, own: str | None) -> list[str]:
        """The sheets that a reference is to: its own, one that it names, or all from one to another."""
        if not prefix:
            return [own] if own else []
        first, _, last = re.sub(r"^'|'$", "", prefix[:-1]).replace("''", "'").partition(":")
        tabs = self._book.structure.tabs
        ends = [self._book.structure.title(title) for title in (first, last or first)]
        positions = sorted(tabs.index(title) for title in ends if title)
        return tabs[positions[0] : positions[1] + 1] if len(positions) == 2 else []

    def _target(self, sheet: str, cells: str) -> str | None:
        """The new address of cells, or None if they come apart."""
        area = parse_range(sheet, cells) if sheet in self._placements else None
        if area is None:
            return cells
        target = self._placements[sheet].exactly(area)
        if target is None:
            return None
        return cells if target == area else _respelt(cells, target)

    def has_moved(self, sheet: str) -> bool:
        everything = Area(sheet, 1, 1, LAST_ROW - 1, LAST_COLUMN - 1)
        return sheet in self._placements and self._placements[sheet].exactly(everything) != everything

    def _counts_rearranged_columns(self, text: str) -> bool:
        """Whether a formula takes columns by number, and names a table whose columns will have other numbers."""
        if not _BY_NUMBER.search(text):
            return False
        return not self._rearranged.isdisjoint(re.findall(r"(?<![\w'\"])\w+", text.lower()))

    def moved(self, text: str, own: str | None, where: str) -> str:
        """A formula with its references moved. `own` is the sheet of one that names none; `where` is for problems."""
        is_computed = re.search(r"\b(INDIRECT|OFFSET)\(", text)
        if self._counts_rearranged_columns(text):
            self.problems.append(Problem(f"={text[:80]}", _RENUMBERED, cell=where))

        def follow(match: re.Match[str]) -> str:
            if not match["cells"]:
                if is_computed and any(sheet in match[0] and self.has_moved(sheet) for sheet in self._placements):
                    self.problems.append(Problem(f"={text[:80]}", _COMPUTED, cell=where))
                return match[0]
            sheets = self._sheets(match["sheet"], own)
            targets = {self._target(sheet, match["cells"]) for sheet in sheets}
            if is_computed and any(map(self.has_moved, sheets)):
                self.problems.append(Problem(f"={text[:80]}", _COMPUTED, cell=where))
            elif None in targets or len(targets) > 1:
                self.problems.append(Problem(match[0], _SPLIT, cell=where))
            return (match["sheet"] or "") + (next(iter(targets), None) or match["cells"])

        return _REFERENCE.sub(follow, text)

    def move_within(self, root: Element, own: str | None, where: str) -> None:
        """Move every formula of a part that is not a cell's own."""
        for element in root.iter("{*}*"):
            name = element.tag.rpartition("}")[2]
            if name in _HOLDS_A_FORMULA and element.text and not element.getparent().tag.endswith("}c"):
                element.text = self.moved(element.text, own, where)
            for attribute in {"location", "fmlaLink", "fmlaRange", "textlink"} & set(element.keys()):
                element.set(attribute, self.moved(element.get(attribute), own, where))
            if name == "worksheetSource" and element.get("ref"):
                element.set("ref", self.moved(element.get("ref"), element.get("sheet"), where))

    def move_sheet(self, sheet: str) -> None:
        """Move the references of a sheet of the user's own. It stays byte for byte unless one of them must follow."""
        xml = self._book.sheet(sheet)
        before = serialise(xml.root)
        for cell, formula in xml.formulas.items():
            text = self.moved(formula.text, sheet, str(Area(*cell)))
            if text != formula.text:
                xml.set_formula(cell, text)
        self.move_within(xml.root, sheet, sheet)
        after = serialise(xml.root)
        if after != before:
            self._book.package.replace(self._book.structure.sheets[sheet], after)

    def move_other_parts(self) -> None:
        package = self._book.package
        for part in filter(_OTHER_PARTS.fullmatch, package.parts()):
            root = package.xml(part)
            before = serialise(root)
            self.move_within(root, None, part)
            after = serialise(root)
            if after != before:
                package.replace(part, after)
