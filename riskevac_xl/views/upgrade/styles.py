"""Adding the styles of newly drawn sheets after a workbook's own, which keep their numbers."""

import copy
from typing import NamedTuple

from lxml import etree

from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.package import MAIN, Element, serialise

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs", "tableStyles")
_FIRST_OWN_FORMAT = 164  # the numbers below this are those of Excel's built-in formats


def put_in_order(root: Element, order: tuple[str, ...]) -> None:
    """Excel refuses a part whose elements are out of the schema's order. Those not listed go last."""
    ranks = {name: rank for rank, name in enumerate(order)}
    root[:] = sorted(root, key=lambda child: ranks.get(etree.QName(child).localname, len(order)))


def _styles_part(book: WorkbookFile) -> str:
    return next(iter(book.package.related(book.structure.part, "styles").values()))


class AddedStyles(NamedTuple):
    """The numbers that the first added cell style and the first added highlight have in the workbook."""

    first_style: int
    first_highlight: int

    def renumber(self, sheet: Element) -> None:
        """Have a newly drawn sheet use the numbers that its styles have now."""
        for tag, attribute, start in (
            ("c", "s", self.first_style),
            ("row", "s", self.first_style),
            ("col", "style", self.first_style),
            ("cfRule", "dxfId", self.first_highlight),
        ):
            for element in sheet.iter(MAIN + tag):
                if number := element.get(attribute):
                    element.set(attribute, str(int(number) + start))


def _append(root: Element, added: Element, name: str) -> int:
    """Add one list of the new styles to the workbook's. Returns the number that the first added item has."""
    own = root.find(MAIN + name)
    if own is None:
        own = etree.SubElement(root, MAIN + name)
    start = len(own)
    own.extend(copy.deepcopy(item) for item in added.iterfind(f"{MAIN}{name}/*"))
    own.set("count", str(len(own)))
    return start


def _lift_number_formats(root: Element, added: Element) -> None:
    """Give the added formats numbers above all that the workbook uses."""
    used = [int(each.get("numFmtId")) for each in root.iter(f"{MAIN}numFmt")]
    first_free = max([_FIRST_OWN_FORMAT - 1, *used]) + 1
    for each in added.iter(f"{MAIN}numFmt", f"{MAIN}xf"):
        number = int(each.get("numFmtId", 0))
        if number >= _FIRST_OWN_FORMAT:
            each.set("numFmtId", str(first_free + number - _FIRST_OWN_FORMAT))


def add_styles(book: WorkbookFile, fresh: WorkbookFile) -> AddedStyles:
    root = book.package.xml(_styles_part(book))
    added = fresh.package.xml(_styles_part(fresh))
    _lift_number_formats(root, added)
    _append(root, added, "numFmts")
    for kind in ("font", "fill", "border"):
        start = _append(root, added, f"{kind}s")
        for style in added.find(f"{MAIN}cellXfs"):
            style.set(f"{kind}Id", str(int(style.get(f"{kind}Id")) + start))
    first_style = _append(root, added, "cellXfs")
    first_highlight = _append(root, added, "dxfs")
    put_in_order(root, _ORDER)
    book.package.replace(_styles_part(book), serialise(root))
    return AddedStyles(first_style, first_highlight)
