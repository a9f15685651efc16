"""One opening that a drawing has several times, such as a door's frame, leaf and trim, or a line on each wall face."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import shapely
from shapely import LineString

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import GAP_KINDS, Skipped, skip
from riskevac_xl.formats.drawings.shapes import beside, direction

from .joining import Join

_THICKEST_WALL = 0.7  # m
_SHARED = 0.3  # of the shorter
_SHARED_WITH_A_WINDOW = 0.7  # of the longer: a door may stand in a wider window, which is then still there
_NARROWEST_LEAF = 0.55  # m; a narrower part is a handle or a trim
_WIDEST_MULLION = 0.3  # m
_TWICE = Text(
    "同じ場所に別の開口があります。部品や重複とみなし、狭い方だけを数えました。",
    "Another opening is in the same place. This is taken for a part or a copy of it, and only the narrowest counts.",
)


def _is_a_double(one: Join, other: Join) -> bool:
    """Whether two openings of the same spaces lie on each other."""
    a, b = one.gap, other.gap
    if not (one.spaces <= other.spaces or other.spaces <= one.spaces):
        return False
    shared_height = min(a.top, b.top) - max(a.bottom, b.bottom)
    lie = beside(a.line, b.line)
    if lie is None or shared_height < _SHARED * min(a.top - a.bottom, b.top - b.bottom):
        return False
    is_one_a_window = (a.kind == "window") != (b.kind == "window")
    shorter, longer = sorted((a.line.length, b.line.length))
    least_shared = _SHARED_WITH_A_WINDOW * longer if is_one_a_window else _SHARED * shorter
    return lie.apart <= _THICKEST_WALL and lie.shared > least_shared


def _precedence(join: Join) -> tuple[bool, int, bool, float]:
    """The order in which doubles are kept: one that joins two spaces, a door, no mere trim, and then the narrowest."""
    gap = join.gap
    return len(join.spaces) < 2, ("door", "open", "window").index(gap.kind), gap.width < _NARROWEST_LEAF, gap.width


def without_doubles(joins: Iterable[Join]) -> tuple[list[Join], list[Skipped]]:
    """Each opening once, and the doubles that are left out. What the model says of any part holds for the whole."""
    ordered = sorted(joins, key=_precedence)
    tree = shapely.STRtree([join.gap.line for join in ordered])
    skipped = []
    kept: dict[int, Join] = {}
    for number, join in enumerate(ordered):
        near = tree.query(join.gap.line, "dwithin", _THICKEST_WALL).tolist()
        originals = [n for n in near if n in kept and _is_a_double(kept[n], join)]
        if not originals:
            kept[number] = join
            continue
        skipped.append(skip(GAP_KINDS[join.gap.kind], join.gap.label, _TWICE, is_grave=join.gap.kind != "window"))
        for n in originals:
            gap = kept[n].gap
            whole = replace(
                gap,
                has_closer=gap.has_closer or join.gap.has_closer,
                is_usable=gap.is_usable and join.gap.is_usable,
                misgiving=gap.misgiving or join.gap.misgiving,
                outer_misgiving=gap.outer_misgiving or join.gap.outer_misgiving,
            )
            kept[n] = kept[n]._replace(gap=whole)
    return list(kept.values()), skipped


def _continues(band: Join, panel: Join) -> bool:
    """Whether a panel is at a band's height and in line with it, with no more than a mullion between them."""
    a, b = band.gap, panel.gap
    lie = beside(a.line, b.line)
    is_level = abs(a.bottom - b.bottom) < 0.05 and abs(a.top - b.top) < 0.05
    is_next_in_line = lie is not None and lie.apart < 0.1 and lie.shared > -_WIDEST_MULLION
    return band.spaces == panel.spaces and is_level and is_next_in_line


def _lengthened(band: Join, panel: Join) -> Join:
    ends = shapely.get_coordinates([band.gap.line, panel.gap.line])
    along = ends @ direction(band.gap.line)
    line = LineString([ends[along.argmin()], ends[along.argmax()]])
    return band._replace(gap=replace(band.gap, line=line, width=band.gap.width + panel.gap.width))


def with_panels_in_bands(joins: Sequence[Join]) -> list[Join]:
    """Panels of glass that stand side by side are one window."""
    bands: list[Join] = []
    for panel in sorted((join for join in joins if join.gap.is_panel), key=lambda join: join.gap.line.bounds):
        number = next((n for n, band in enumerate(bands) if _continues(band, panel)), None)
        if number is None:
            bands.append(panel)
        else:
            bands[number] = _lengthened(bands[number], panel)
    return [*(join for join in joins if not join.gap.is_panel), *bands]
