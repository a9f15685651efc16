"""What a workbook keeps of an import, for drawing its plan and for the next import."""

from collections.abc import Mapping, Sequence
from typing import Any

import shapely

from riskevac_xl.methods.floor.drawn import Kept, kept_rows

from .merging import Row, Sheet
from .proposal import Proposal
from .rows.walks import DrawnWalks

_CHOSEN_STAIRS = "choices:stairs"
_LABEL_MARGIN = 0.4  # m from the walls


def _points(points: Any) -> list[list[float]]:
    """A path to the centimetre."""
    return [[round(float(x), 2), round(float(y), 2)] for x, y in points]


def label_point(shape: shapely.Polygon) -> Any:
    """A path of the one point at which a space's name is drawn: its centroid, or else where it is widest."""
    is_inside = shape.buffer(-_LABEL_MARGIN).contains(shape.centroid)
    place = shape.centroid if is_inside else shapely.maximum_inscribed_circle(shape, 0.05)
    return shapely.get_coordinates(place)[:1]


def stairs_chosen_before(kept: Kept) -> list[str]:
    """The names that the user gave for the stairs at an earlier import."""
    return [str(name) for name in kept.get(_CHOSEN_STAIRS, {}).get("sides", ())]


def to_keep(
    proposal: Proposal, rooms: Mapping[str, Row], openings: Mapping[str, Row], walks: DrawnWalks, stairs: Sequence[str]
) -> Kept:
    """The values and the shape of each imported row, and the names of the chosen `stairs`."""
    kept: Kept = {}
    for outline in proposal.outlines:
        rings = map(shapely.get_coordinates, shapely.get_rings(outline.shape.simplify(0.03)))
        longest_walk = walks.lines.get(outline.source, ())
        paths = [_points(path) for path in (label_point(outline.shape), longest_walk, *rings)]
        kept[f"rooms:{outline.source}"] = {"values": rooms[outline.source], "paths": paths, "sides": []}
    for source, join in proposal.joins.items():
        paths = [_points(shapely.get_coordinates(join.gap.line)), _points(join.marks)]
        sides = ["" if side is None else proposal.outlines[side].source for side in join.sides]
        kept[f"openings:{source}"] = {"values": openings[source], "paths": paths, "sides": sides}
    if stairs:
        kept[_CHOSEN_STAIRS] = {"values": {}, "paths": [], "sides": list(stairs)}
    return kept


def write_kept(sheet: Sheet, kept: Kept) -> None:
    sheet.clear_all()
    sheet.add_all({"key": key, "data": data} for key, data in kept_rows(kept))
