"""Adding the styles of newly drawn sheets after a workbook's own, which keep their numbers."""

import copy

from lxml import etree

from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.package import MAIN, Element, serialise

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs", "tableStyles")
_FIRST_OWN_FORMAT = 164


def put_in_order(root: Element, order: tuple[str, ...]) -> None:
    """Excel refuses a part whose elements are out of the schema's order. Those not listed go last."""
    ranks = {name: rank for rank, name in enumerate(order)}
    root[:] = sorted(root, key=lambda child: ranks.get(etree.QName(child).localname, len(order)))


def _styles_part(book: WorkbookFile) -> str:
    return next(iter(book.package.related(book.structure.part, "styles").values()))


class AddedStyles:
    def __init__(self, book: WorkbookFile, fresh: WorkbookFile) -> None:
        self._root, added = book.package.xml(_styles_part(book)), fresh.package.xml(_styles_part(fresh))
        used = [int(each.get("numFmtId")) for each in self._root.iter(f"{MAIN}numFmt")]
        lift = max([_FIRST_OWN_FORMAT - 1, *used]) + 1 - _FIRST_OWN_FORMAT
        for each in added.iter(f"{MAIN}numFmt", f"{MAIN}xf"):
            if (number := int(each.get("numFmtId", 0))) >= _FIRST_OWN_FORMAT:
                each.set("numFmtId", str(number + lift))
        starts = {kind: self._append(added, f"{kind}s") for kind in ("numFmt", "font", "fill", "border")}
        for style in added.find(f"{MAIN}cellXfs"):
            for kind in ("font", "fill", "border"):
                style.set(f"{kind}Id", str(int(style.get(f"{kind}Id")) + starts[kind]))
        self._cells, self._highlights = self._append(added, "cellXfs"), self._append(added, "dxfs")
        put_in_order(self._root, _ORDER)
        book.package.replace(_styles_part(book), serialise(self._root))

    def _append(self, added: Element, name: str) -> int:
        """Returns the number that the first added item has."""
        if (own := self._root.find(MAIN + name)) is None:
            own = etree.SubElement(self._root, MAIN + name)
        start = len(own)
        own.extend(copy.deepcopy(item) for item in added.iterfind(f"{MAIN}{name}/*"))
        own.set("count", str(len(own)))
        return start

    def renumber(self, sheet: Element) -> None:
        for tag, attribute in (("c", "s"), ("row", "s"), ("col", "style"), ("cfRule", "dxfId")):
            for element in (element for element in sheet.iter(MAIN + tag) if element.get(attribute)):
                start = self._highlights if tag == "cfRule" else self._cells
                element.set(attribute, str(int(element.get(attribute)) + start))
