"""Keeping the copies of cell values that charts hold in step with the cells."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from lxml import etree

from riskevac_xl.formats.cells.address import Area

from .package import Element, Package, serialise
from .structure import Structure

_CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"
_CHART_PART = re.compile(r"xl/(?:drawings/)?charts/chart[^/]*\.xml")
_MOST_POINTS = 100_000  # a chart of whole columns is left for Excel to refresh


def _refill(reference: Element, values: list[Any]) -> None:
    """Replace the points that a chart keeps beside one of its references to cells."""
    numeric = reference.tag == f"{_CHART}numRef"
    tag = f"{_CHART}numCache" if numeric else f"{_CHART}strCache"
    cache = reference.find(tag)
    if cache is None:
        cache = etree.Element(tag)
        reference.insert(1, cache)
    cache[:] = cache.findall(f"{_CHART}formatCode")
    etree.SubElement(cache, f"{_CHART}ptCount", val=str(len(values)))
    for index, value in enumerate(values):
        if type(value) in (int, float):
            text = f"{value:.15g}"
        elif isinstance(value, str) and not numeric:
            text = "".join(filter(str.isprintable, value))
        else:
            continue
        point = etree.SubElement(cache, f"{_CHART}pt", idx=str(index))
        etree.SubElement(point, f"{_CHART}v").text = text


def refresh_charts(
    package: Package, structure: Structure, changed: Sequence[Area], read: Callable[[Area], list[list[Any]]]
) -> None:
    for part in filter(_CHART_PART.fullmatch, package.parts()):
        root = package.xml(part)
        before = serialise(root)
        for reference in list(root.iter(f"{_CHART}numRef", f"{_CHART}strRef")):
            source = reference.findtext(f"{_CHART}f", "")
            area = structure.locate(source) or structure.area(source.rpartition("!")[2].lower())
            if area and area.rows * area.columns <= _MOST_POINTS and any(map(area.overlaps, changed)):
                _refill(reference, [value for row in read(area) for value in row])
        after = serialise(root)
        if after != before:
            package.replace(part, after)
