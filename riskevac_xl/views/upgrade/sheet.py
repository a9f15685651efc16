"""Drawing one of our sheets again in its own part, with the user's cells in their new places."""

import copy
from collections.abc import Collection, Iterable, Iterator

from lxml import etree

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.form import Form
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells.address import Area, Cell, column_number, parse_range
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.package import MAIN, Element, serialise
from riskevac_xl.views.workbooks.template import rule_digest

from . import drawings
from .placement import Placement
from .references import Mover
from .styles import AddedStyles, put_in_order

_ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr", "sheetProtection"),
    *("mergeCells", "phoneticPr", "conditionalFormatting", "dataValidations", "hyperlinks", "printOptions"),
    *("pageMargins", "pageSetup", "headerFooter", "rowBreaks", "colBreaks", "customProperties", "drawing"),
    *("legacyDrawing", "legacyDrawingHF", "picture", "oleObjects", "controls", "AlternateContent"),
)
_REDRAWN = {
    *("dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "mergeCells", "conditionalFormatting"),
    *("dataValidations", "printOptions", "pageMargins", "pageSetup", "rowBreaks", "colBreaks"),
    *("sortState", "ignoredErrors", "cellWatches", "extLst"),
}
_LONGEST_PROMPT_TITLE = 32  # Excel's limit. Each validation of ours has its input's name as that title
_KEEP_SPACES = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}
_CANNOT_MOVE = {
    "autoFilter": Text("フィルター", "a filter"),
    "tableParts": Text("テーブル", "an Excel table"),
    "sparklineGroups": Text("スパークライン", "a sparkline"),
    "protectedRanges": Text("編集を許可する範囲", "a range that users may edit"),
    "scenarios": Text("シナリオ", "a scenario"),
    "customSheetViews": Text("ユーザー設定のビュー", "a custom view"),
}


def _cannot(what: Text, sheet: str, cells: str | None = None) -> Problem:
    message = Text(
        f"{what.ja}は新しい配置に引き継げません。削除するか、自分のシートへ移してください。",
        f"{what.en} cannot be carried into the new layout. Remove it, or move it to a sheet of your own.",
    )
    return Problem(f"{sheet}!{cells}" if cells else sheet, message)


def obstacles(book: WorkbookFile, sheet: str, form: Form, ours: Collection[str]) -> Iterator[Problem]:
    """What the user has added to the sheet that would be lost."""
    root = book.sheet(sheet).root
    for tag, what in _CANNOT_MOVE.items():
        if any(len(element) or element.keys() for element in root.iter(f"{{*}}{tag}")):
            yield _cannot(what, sheet)
    for rule in root.iter("{*}cfRule"):
        if rule_digest("".join(rule.itertext())) not in ours:
            yield _cannot(
                Text("追加した条件付き書式", "an added conditional format"), sheet, rule.getparent().get("sqref")
            )
    columns = (column for table in form.tables for column in table.columns)
    prompts = {field.name[:_LONGEST_PROMPT_TITLE] for field in (*form.fields, *columns)}
    for check in root.iter("{*}dataValidation"):
        if check.get("promptTitle") not in prompts:
            yield _cannot(Text("追加した入力規則", "an added data validation"), sheet, check.get("sqref"))


class _Cells:
    """The rows of a newly drawn sheet, to put cells in."""

    def __init__(self, root: Element) -> None:
        self._data = root.find(f"{MAIN}sheetData")
        self._rows = {int(row.get("r")): row for row in self._data}

    def put(self, target: Area, cell: Element, *, keep_style: bool) -> None:
        if target.row not in self._rows:
            self._rows[target.row] = etree.Element(f"{MAIN}row", r=str(target.row))
            self._data[:] = [self._rows[number] for number in sorted(self._rows)]
        row = self._rows[target.row]
        row.attrib.pop("spans", None)
        cell.set("r", target.a1())
        for drawn in row.findall(f"{MAIN}c[@r='{target.a1()}']"):
            if not keep_style:
                cell.set("s", drawn.get("s", "0"))
            row.remove(drawn)
        row[:] = sorted([*row, cell], key=lambda each: column_number(each.get("r").rstrip("0123456789")))


def _standing_alone(fresh: WorkbookFile, sheet: str, styles: AddedStyles) -> Element:
    """A drawn sheet with its texts inside it, and no results beside its formulas."""
    xml = fresh.sheet(sheet)
    for (row, column), value in xml.stored.items():
        cell = xml.element(row, column)
        if cell is not None and cell.get("t") == "s":
            inline = etree.Element(f"{MAIN}is")
            cell.set("t", "inlineStr")
            cell[:] = [inline]
            etree.SubElement(inline, f"{MAIN}t", _KEEP_SPACES).text = value
    root = copy.deepcopy(xml.root)
    for formula in root.iter(f"{MAIN}f"):
        formula.getparent()[:] = [formula]
        formula.getparent().attrib.pop("t", None)
    styles.renumber(root)
    return root


def _without_what_is_redrawn(sheet: Element) -> Element:
    """A copy of the rest of a sheet.

    The cells must stay in their own tree: lxml searches a detached tree once for each element of it that Python lets
    go of, which takes most of a minute for a sheet of results, and cannot be interrupted.
    """
    root = etree.Element(sheet.tag, sheet.attrib, nsmap=sheet.nsmap)
    root.extend(copy.deepcopy(child) for child in sheet if etree.QName(child).localname not in _REDRAWN)
    return root


class Redrawing:
    """One sheet of the new layout. The user's cells are carried into it, and `finish` puts it in the workbook."""

    def __init__(self, book: WorkbookFile, fresh: WorkbookFile, sheet: str, styles: AddedStyles) -> None:
        self._book, self._fresh, self._sheet = book, fresh, sheet
        self._drawn = _standing_alone(fresh, sheet, styles)
        self._cells = _Cells(self._drawn)

    def carry(self, cells: Iterable[Cell], placement: Placement, mover: Mover, *, keep_style: bool) -> None:
        old = self._book.sheet(self._sheet)
        for cell in cells:
            area = Area(*cell)
            if formula := old.formulas.get(cell):
                old.set_formula(cell, mover.moved(formula.text, self._sheet, str(area)))
            element = old.element(area.row, area.column)
            if element is not None:
                element = copy.deepcopy(element)
                for array in element.iterfind(f"{MAIN}f[@ref]"):
                    array.set("ref", mover.moved(array.get("ref"), self._sheet, str(area)))
                self._cells.put(placement.near(area), element, keep_style=keep_style)

    def merge(self, area: Area) -> None:
        listed = self._drawn.find(f"{MAIN}mergeCells")
        if listed is None:
            listed = etree.SubElement(self._drawn, f"{MAIN}mergeCells")
        etree.SubElement(listed, f"{MAIN}mergeCell", ref=area.a1())
        listed.set("count", str(len(listed)))

    def _keep_wider_columns(self, root: Element) -> None:
        """Columns to the right of those that we draw keep their widths."""
        drawn = self._drawn.find(f"{MAIN}cols")
        if drawn is not None:
            last = max(int(column.get("max")) for column in drawn)
            drawn.extend(copy.deepcopy(each) for each in root.iterfind(f"{MAIN}cols/*") if int(each.get("min")) > last)

    def finish(self, placement: Placement | None, mover: Mover) -> None:
        """Replace the sheet in its part. All else there stays: its name in VBA, protection, header and links.

        `placement` is None for a sheet that the workbook did not have.
        """
        old = self._book.sheet(self._sheet).root
        drawn = self._drawn
        selected = any(view.get("tabSelected") in ("1", "true") for view in old.iter(f"{MAIN}sheetView"))
        drawn.find(f"{MAIN}sheetViews/{MAIN}sheetView").set("tabSelected", str(int(selected)))
        self._keep_wider_columns(old)
        root = _without_what_is_redrawn(old)
        if placement:
            mover.move_within(root, self._sheet, self._sheet)
            drawings.move_anchors(root, placement)
            drawings.move_comments(self._book, placement)
            for link in root.iter(f"{MAIN}hyperlink"):
                link.set("ref", placement.near(parse_range(self._sheet, link.get("ref")) or Area("", 1, 1)).a1())
        settings = root.find(f"{MAIN}sheetPr")
        if settings is not None:
            settings[:] = [child for child in settings if child.tag != f"{MAIN}pageSetUpPr"]
            settings.extend(drawn.findall(f"{MAIN}sheetPr/{MAIN}pageSetUpPr"))
        kept = {child.tag for child in root} | {f"{MAIN}{tag}" for tag in ("dimension", "drawing", "legacyDrawing")}
        root.extend([child for child in drawn if child.tag not in kept])
        drawings.add_charts(self._book, self._fresh, self._sheet, root)
        put_in_order(root, _ORDER)
        self._book.package.replace(self._book.structure.sheets[self._sheet], serialise(root))
