"""Preparing a workbook for its first VBA project."""

import itertools

from lxml import etree

from .package import MAIN, RELATIONSHIP, Element, Package, serialise


def _usually_spelt(root: Element) -> Element:
    """With the prefixes that Excel uses, which are the only ones that pyOpenVBA looks for."""
    usual = {None: MAIN[1:-1], "r": RELATIONSHIP}
    others = {prefix: uri for prefix, uri in root.nsmap.items() if uri not in usual.values()}
    respelt = etree.Element(root.tag, root.attrib, others | usual)
    respelt.extend(root)
    return respelt


def give_code_names(package: Package, workbook_part: str) -> None:
    """Every sheet gets a name in VBA that no other has."""
    parts = [part for kind in ("worksheet", "chartsheet") for part in package.related(workbook_part, kind).values()]
    roots = {part: _usually_spelt(package.xml(part)) for part in parts}
    for root in roots.values():
        if root.find(f"{MAIN}sheetPr") is None:
            root.insert(0, etree.Element(f"{MAIN}sheetPr"))
    settings = [root.find(f"{MAIN}sheetPr") for root in roots.values()]
    taken = {each.get("codeName", "").lower() for each in settings}
    free = (f"Sheet{n}" for n in itertools.count(1) if f"sheet{n}" not in taken)
    seen = {""}  # so that a sheet with no name gets one
    for each in settings:
        if each.get("codeName", "").lower() in seen:
            each.set("codeName", next(free))
        seen.add(each.get("codeName").lower())
    roots[workbook_part] = _usually_spelt(package.xml(workbook_part))
    for part, root in roots.items():
        package.replace(part, serialise(root))
