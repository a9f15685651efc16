"""The workbook part: sheets, defined names and tables."""

import functools
import re
from typing import NamedTuple

from lxml import etree

from ...errors import WorkbookError
from ..address import Area, parse_range, parse_reference
from .package import MAIN, OTHER_FORMAT, RELATIONSHIP, Element, Package, corrupt, serialise

_EMPTY_SHEET = f'<worksheet xmlns="{MAIN[1:-1]}"><dimension ref="A1"/><sheetData/></worksheet>'.encode("ascii")


class ListObject(NamedTuple):
    """An Excel table."""

    name: str
    area: Area
    headings: list[str]
    has_header: bool
    has_totals: bool

    def select(self, reference: str, own_row: int) -> Area | None:
        """The cells of a structured reference, such as Table1[[#This Row],[Width]]."""
        items = [re.sub("'(.)", r"\1", item).casefold() for item in re.findall(r"\[((?:'.|[^][])+)\]", reference)]
        area, headings = self.area, [heading.casefold() for heading in self.headings]
        data = area.row + self.has_header, area.last_row - self.has_totals
        parts = {
            "#all": (area.row, area.last_row),
            "#data": data,
            "#headers": (area.row,) if self.has_header else None,
            "#totals": (area.last_row,) if self.has_totals else None,
            "#this row": (own_row,) if data[0] <= own_row <= data[1] else None,
        }
        if not all(item in headings or parts.get(item) for item in items):
            return None
        rows = [row for item in items if item not in headings for row in parts[item] or ()] or data
        columns = [headings.index(item) for item in items if item in headings] or [0, len(headings) - 1]
        size = max(rows) - min(rows) + 1, max(columns) - min(columns) + 1
        return Area(area.sheet, min(rows), area.column + min(columns), *size)


class Structure:
    def __init__(self, package: Package) -> None:
        self._package = package
        self.part = next(iter(package.related("", "officeDocument").values()), "")
        if not self.part:
            raise corrupt("no workbook part")
        if not self.part.endswith(".xml") or (root := package.xml(self.part)).tag != f"{MAIN}workbook":
            raise WorkbookError(OTHER_FORMAT)
        self._root: Element = root
        worksheets = package.related(self.part, "worksheet")
        tabs = [(tab.get("name"), tab.get(f"{{{RELATIONSHIP}}}id")) for tab in root.iter(f"{MAIN}sheet")]
        self.sheets: dict[str, str] = {name: worksheets[link] for name, link in tabs if link in worksheets}
        self._titles = {name.casefold(): name for name in self.sheets}
        scopes = {str(index): name for index, (name, _) in enumerate(tabs)}
        self._names: dict[tuple[str | None, str], Element] = {
            (scopes.get(entry.get("localSheetId")), entry.get("name", "").lower()): entry
            for entry in root.iter(f"{MAIN}definedName")
        }
        self.is_1904 = any(p.get("date1904") in ("1", "true") for p in root.iter(f"{MAIN}workbookPr"))

    def title(self, sheet: str) -> str | None:
        """A sheet's name as it is stored; references ignore its letter case."""
        return self._titles.get(sheet.casefold())

    def definitions(self) -> dict[tuple[str | None, str], str]:
        """Each name's formula, by its sheet (None for the workbook) and its name in lower case."""
        return {key: entry.text or "" for key, entry in self._names.items()}

    def locate(self, reference: str) -> Area | None:
        area = parse_reference(reference)
        return area._replace(sheet=sheet) if area and (sheet := self.title(area.sheet)) else None

    def area(self, name: str) -> Area | None:
        entry = self._names.get((None, name))
        return None if entry is None else self.locate(entry.text or "")

    def define(self, name: str, area: Area) -> None:
        self._names[None, name].text = area.reference
        self._package.replace(self.part, serialise(self._root))

    @functools.cached_property
    def tables(self) -> dict[str, ListObject]:
        found = {}
        for sheet, part in self.sheets.items():
            for root in map(self._package.xml, self._package.related(part, "table").values()):
                if area := parse_range(sheet, root.get("ref", "")):
                    name, headings = (
                        root.get("displayName", ""),
                        [c.get("name") for c in root.iter(f"{MAIN}tableColumn")],
                    )
                    header, totals = root.get("headerRowCount") != "0", root.get("totalsRowCount", "0") != "0"
                    found[name.lower()] = ListObject(name, area, headings, header, totals)
        return found

    def add_hidden_sheet(self, name: str) -> None:
        taken, tabs = self._package.parts(), self._root.find(f"{MAIN}sheets")
        part = next(p for n in range(1, len(taken) + 2) if (p := f"xl/worksheets/sheet{n}.xml") not in taken)
        content_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
        link = self._package.add(self.part, part, "worksheet", content_type, _EMPTY_SHEET)
        number = str(max(int(tab.get("sheetId")) for tab in tabs) + 1)
        etree.SubElement(
            tabs, f"{MAIN}sheet", {"name": name, "sheetId": number, "state": "hidden", f"{{{RELATIONSHIP}}}id": link}
        )
        self._package.replace(self.part, serialise(self._root))
        self.sheets[name], self._titles[name.casefold()] = part, name
