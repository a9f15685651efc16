"""The things that float over a sheet: our charts are replaced, and the user's pictures, comments and buttons follow."""

import copy
import re
from collections.abc import Collection

from lxml import etree

from riskevac_xl.formats.cells.address import Area, parse_range
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.package import MAIN, RELATIONSHIP, Element, serialise
from riskevac_xl.views.workbooks.template import chart_digest

from .placement import Placement

_ID = f"{{{RELATIONSHIP}}}id"
_TYPE = "application/vnd.openxmlformats-officedocument.{}+xml"
_CLIENT_DATA = re.compile(rb"<x:ClientData.*?</x:ClientData>", re.DOTALL)
_LEFT, _TOP, _RIGHT, _BOTTOM = 0, 2, 4, 6  # among the numbers of a VML anchor, which counts rows and columns from 0


def _related(book: WorkbookFile, sheet: str, kind: str) -> list[str]:
    return list(book.package.related(book.structure.sheets[sheet], kind).values())


def _corner(marker: Element, sheet: str) -> Area:
    return Area(sheet, int(marker.findtext("{*}row")) + 1, int(marker.findtext("{*}col")) + 1)


def under_charts(book: WorkbookFile, sheet: str) -> list[Area]:
    """The cells that each chart of a newly drawn sheet covers."""
    covered = []
    for part in _related(book, sheet, "drawing"):
        for anchor in book.package.xml(part):
            first = _corner(anchor.find("{*}from"), sheet)
            last = _corner(anchor.find("{*}to"), sheet)
            covered.append(first.part(0, 0, last.row - first.row + 1, last.column - first.column + 1))
    return covered


def _comment_parts(book: WorkbookFile, sheet: str) -> list[str]:
    return _related(book, sheet, "comments") + _related(book, sheet, "threadedComment")


def commented(book: WorkbookFile, sheet: str) -> set[Area]:
    found = set()
    for part in _comment_parts(book, sheet):
        for each in book.package.xml(part).iter("{*}*"):
            if area := parse_range(sheet, each.get("ref", "")):
                found.add(area)
    return found


def move_anchors(root: Element, placement: Placement) -> None:
    for start in list(root.iter("{*}from")):
        corner = _corner(start, placement.sheet)
        target = placement.near(corner)
        for marker in (start, *start.itersiblings("{*}to")):
            for tag, by in (("{*}row", target.row - corner.row), ("{*}col", target.column - corner.column)):
                marker.find(tag).text = str(int(marker.findtext(tag)) + by)


def _moved_shape(data: bytes, placement: Placement) -> bytes:
    """A comment's box or a button. VML is often not well-formed XML, so it is changed as text."""
    anchor = re.search(rb"<x:Anchor>([\s\d,]*)", data)
    if anchor is None:
        return data
    numbers = [int(number) for number in anchor[1].split(b",")]
    own = re.search(rb"<x:Row>(\d+)</x:Row>\s*<x:Column>(\d+)</x:Column>", data)
    row, column = map(int, own.groups()) if own else (numbers[_TOP], numbers[_LEFT])
    target = placement.near(Area(placement.sheet, row + 1, column + 1))
    down = target.row - 1 - row
    right = target.column - 1 - column
    for edge, by in ((_LEFT, right), (_RIGHT, right), (_TOP, down), (_BOTTOM, down)):
        numbers[edge] = max(numbers[edge] + by, 0)
    data = data.replace(anchor[0], b"<x:Anchor>" + ", ".join(map(str, numbers)).encode())
    cell = f"<x:Row>{target.row - 1}</x:Row><x:Column>{target.column - 1}</x:Column>"
    return data.replace(own[0], cell.encode()) if own else data


def move_comments(book: WorkbookFile, placement: Placement) -> None:
    package, sheet = book.package, placement.sheet
    for part in _comment_parts(book, sheet):
        root = package.xml(part)
        for each in root.iter("{*}*"):
            if area := parse_range(sheet, each.get("ref", "")):
                each.set("ref", placement.near(area).a1())
        package.replace(part, serialise(root))
    for part in _related(book, sheet, "vmlDrawing"):
        package.replace(part, _CLIENT_DATA.sub(lambda match: _moved_shape(match[0], placement), package.read(part)))


def remove_our_charts(book: WorkbookFile, placement: Placement, ours: Collection[str]) -> None:
    """A chart is ours if it has one of our titles. What else the drawing has moves with its cells."""
    for part in _related(book, placement.sheet, "drawing"):
        root = book.package.xml(part)
        charts = book.package.related(part, "chart")
        for anchor in list(root):
            chart = next((charts.get(each.get(_ID)) for each in anchor.iter("{*}chart")), None)
            if chart and anchor.find("{*}graphicFrame") is not None and chart_digest(book.package.xml(chart)) in ours:
                root.remove(anchor)
                book.package.remove(part, chart)
        move_anchors(root, placement)
        book.package.replace(part, serialise(root))


def _drawing_part(book: WorkbookFile, sheet: str, root: Element, like: Element) -> str:
    """The part of a sheet's drawing. If it has none, an empty one is added, and `root` is made to point to it."""
    if part := next(iter(_related(book, sheet, "drawing")), None):
        return part
    part = book.package.free_part("xl/drawings/drawing{}.xml")
    empty = serialise(etree.Element(like.tag, nsmap=like.nsmap))
    link = book.package.add(book.structure.sheets[sheet], part, "drawing", _TYPE.format("drawing"), empty)
    etree.SubElement(root, f"{MAIN}drawing", {_ID: link})
    return part


def add_charts(book: WorkbookFile, fresh: WorkbookFile, sheet: str, root: Element) -> None:
    """Copy a sheet's charts from the new layout. `root` is the sheet's own element."""
    package = book.package
    for source in _related(fresh, sheet, "drawing"):
        drawn = fresh.package.xml(source)
        charts = fresh.package.related(source, "chart")
        part = _drawing_part(book, sheet, root, like=drawn)
        own = package.xml(part)
        last = max((int(each.get("id")) for each in own.iter("{*}cNvPr")), default=1)
        for number, anchor in enumerate(map(copy.deepcopy, drawn), last + 1):
            reference = next(anchor.iter("{*}chart"))
            chart = package.free_part("xl/charts/chart{}.xml")
            content = fresh.package.read(charts[reference.get(_ID)])
            reference.set(_ID, package.add(part, chart, "chart", _TYPE.format("drawingml.chart"), content))
            next(anchor.iter("{*}cNvPr")).set("id", str(number))
            own.append(anchor)
        package.replace(part, serialise(own))
