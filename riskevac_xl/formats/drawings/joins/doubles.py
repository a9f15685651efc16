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
_NARROWEST_LEAF = 0.55  # m; a narrower part is a handle or a trim
_WIDEST_MULLION = 0.3  # m
_TWICE = Text(
    "同じ場所に別の開口があります。部品や重複とみなし、狭い方だけを数えました。",
    "Another opening is in the same place. This is taken for a part or a copy of it, and only the narrowest counts.",
)


def _is_a_double(one: Join, other: Join) -> bool:
    a, b = one.gap, other.gap
    if not (one.spaces <= other.spaces or other.spaces <= one.spaces):
        return False
    shared_height = min(a.top, b.top) - max(a.bottom, b.bottom)
    lie = beside(a.line, b.line)
    if lie is None or shared_height < _SHARED * min(a.top - a.bottom, b.top - b.bottom):
        return False
    # A door may stand in a wider window, which is then still there.
    is_mixed = (a.kind == "window") != (b.kind == "window")
    shorter, longer = sorted((a.line.length, b.line.length))
    return lie[0] <= _THICKEST_WALL and lie[1] > (0.7 * longer if is_mixed else _SHARED * shorter)


def _precedence(join: Join) -> tuple[bool, int, bool, float]:
    gap = join.gap
    return len(join.spaces) < 2, ("door", "open", "window").index(gap.kind), gap.width < _NARROWEST_LEAF, gap.width


def without_doubles(joins: Iterable[Join]) -> tuple[list[Join], list[Skipped]]:
    """What the model says of any part of a door holds for the whole."""
    ordered = sorted(joins, key=_precedence)
    tree, skipped = shapely.STRtree([join.gap.line for join in ordered]), []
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
    a, b, lie = band.gap, panel.gap, beside(band.gap.line, panel.gap.line)
    is_level = abs(a.bottom - b.bottom) < 0.05 and abs(a.top - b.top) < 0.05
    return band.spaces == panel.spaces and is_level and lie is not None and lie[0] < 0.1 and lie[1] > -_WIDEST_MULLION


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
