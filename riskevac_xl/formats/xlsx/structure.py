"""The workbook part: sheets, defined names and tables."""

import functools
from typing import NamedTuple

from lxml import etree

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.formats.cells.address import Area, parse_range, parse_reference

from .package import MAIN, OTHER_FORMAT, RELATIONSHIP, STRICT, Element, Package, corrupt, serialise

_EMPTY_SHEET = f'<worksheet xmlns="{MAIN[1:-1]}"><dimension ref="A1"/><sheetData/></worksheet>'.encode("ascii")
_parsed = functools.lru_cache(maxsize=4096)(parse_reference)  # each name is looked up many times


class ListObject(NamedTuple):
    """An Excel table."""

    name: str
    area: Area
    headings: list[str]
    has_header: bool
    has_totals: bool


def _list_object(root: Element, area: Area) -> ListObject:
    return ListObject(
        name=root.get("displayName", ""),
        area=area,
        headings=[column.get("name") for column in root.iter(f"{MAIN}tableColumn")],
        has_header=root.get("headerRowCount") != "0",
        has_totals=root.get("totalsRowCount", "0") != "0",
    )


def _workbook_root(package: Package, part: str) -> Element:
    """Refuses a file whose main part is not an ordinary workbook's."""
    if not part:
        raise corrupt("no workbook part")
    root = package.xml(part) if part.endswith(".xml") else None
    if root is None or root.tag != f"{MAIN}workbook":
        raise WorkbookError(STRICT if b"purl.oclc.org" in package.read("_rels/.rels") else OTHER_FORMAT)
    return root


class Structure:
    """What a workbook is made of. `sheets` has the part of each worksheet, and `tabs` lists chart sheets too."""

    def __init__(self, package: Package) -> None:
        self._package = package
        self.part = next(iter(package.related("", "officeDocument").values()), "")
        self._root = root = _workbook_root(package, self.part)
        self._is_changed = False
        worksheets = package.related(self.part, "worksheet")
        tabs = [(tab.get("name"), tab.get(f"{{{RELATIONSHIP}}}id")) for tab in root.iter(f"{MAIN}sheet")]
        self.sheets: dict[str, str] = {name: worksheets[link] for name, link in tabs if link in worksheets}
        self._titles = {name.casefold(): name for name in self.sheets}
        self.tabs: list[str] = [name for name, _ in tabs]
        self.hidden = {tab.get("name") for tab in root.iter(f"{MAIN}sheet") if tab.get("state", "visible") != "visible"}
        scopes = {str(index): name for index, (name, _) in enumerate(tabs)}
        self._names: dict[tuple[str | None, str], Element] = {
            (scopes.get(entry.get("localSheetId")), entry.get("name", "").lower()): entry
            for entry in root.iter(f"{MAIN}definedName")
        }
        self.is_1904 = any(p.get("date1904") in ("1", "true") for p in root.iter(f"{MAIN}workbookPr"))

    @property
    def is_manual(self) -> bool:
        return any(settings.get("calcMode") == "manual" for settings in self._root.iter(f"{MAIN}calcPr"))

    @property
    def was_calculated(self) -> bool:
        """Whether a spreadsheet stored the formulas' values. A program that cannot asks for calculation on opening."""
        asks = any(settings.get("fullCalcOnLoad") in ("1", "true") for settings in self._root.iter(f"{MAIN}calcPr"))
        return not asks and not self.is_manual

    def title(self, sheet: str) -> str | None:
        """A sheet's name as it is stored; references ignore its letter case."""
        return self._titles.get(sheet.casefold())

    def definitions(self) -> dict[tuple[str | None, str], str]:
        """Each name's formula, by its sheet (None for the workbook) and its name in lower case."""
        return {key: entry.text or "" for key, entry in self._names.items()}

    def locate(self, reference: str) -> Area | None:
        """The cells of a reference, if it is to one rectangle on one of the worksheets."""
        area = _parsed(reference)
        sheet = self.title(area.sheet) if area else None
        if not (area and sheet):
            return None
        return area if sheet == area.sheet else area._replace(sheet=sheet)

    def area(self, name: str, sheet: str | None = None) -> Area | None:
        entry = self._names.get((sheet, name))
        return None if entry is None else self.locate(entry.text or "")

    def define(self, name: str, area: Area, sheet: str | None = None) -> None:
        self.set_definition(name, area.reference, sheet)

    def set_definition(self, name: str, text: str | None, sheet: str | None = None) -> None:
        """Give a name its formula. None deletes the name."""
        key = (sheet, name.lower())
        listed = self._root.find(f"{MAIN}definedNames")
        if key not in self._names:
            scope = {} if sheet is None else {"localSheetId": str(self.tabs.index(sheet))}
            self._names[key] = etree.SubElement(listed, f"{MAIN}definedName", {"name": name, **scope})
        self._names[key].text = text
        if text is None:
            listed.remove(self._names.pop(key))
        self._is_changed = True

    def spelling(self, key: tuple[str | None, str]) -> str:
        """A name in its own letter case."""
        return str(self._names[key].get("name"))

    def save(self) -> None:
        if self._is_changed:
            self._package.replace(self.part, serialise(self._root))

    @functools.cached_property
    def tables(self) -> dict[str, ListObject]:
        found = {}
        for sheet, part in self.sheets.items():
            for root in map(self._package.xml, self._package.related(part, "table").values()):
                if area := parse_range(sheet, root.get("ref", "")):
                    table = _list_object(root, area)
                    found[table.name.lower()] = table
        return found

    def add_sheet(self, name: str, *, is_hidden: bool) -> None:
        part = self._package.free_part("xl/worksheets/sheet{}.xml")
        tabs = self._root.find(f"{MAIN}sheets")
        content_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
        link = self._package.add(self.part, part, "worksheet", content_type, _EMPTY_SHEET)
        number = str(max(int(tab.get("sheetId")) for tab in tabs) + 1)
        state = {"state": "hidden"} if is_hidden else {}
        etree.SubElement(
            tabs, f"{MAIN}sheet", {"name": name, "sheetId": number, **state, f"{{{RELATIONSHIP}}}id": link}
        )
        self._is_changed = True
        self.tabs.append(name)
        self.sheets[name] = part
        self._titles[name.casefold()] = name
