"""Where a model's flights of stairs stand: in which space, between which floors, and whether they lead out."""

from collections.abc import Sequence

import shapely
from shapely import Geometry, LineString

from riskevac_xl.formats.drawings.shapes import edges_of, grown, polygons
from riskevac_xl.formats.drawings.storey import HEAD_HEIGHT, DrawnStair, Landing, Outline, Storey
from riskevac_xl.formats.drawings.uses import proposed_use

_STANDS_IN = 0.3  # of the flights' footprint
_A_STEP_AWAY = 1.0  # m from the last tread to the floor that it serves
_LANDING = 1.5  # m; assumed, where a stair has no space


def leads_to_the_ground(stair: DrawnStair, storey: Storey) -> bool:
    """Whether a stair leads towards the ground. Where the model does not show the ground, down is preferred."""
    if storey.is_ground:
        return False
    if storey.ground_lies:
        return stair.leads == storey.ground_lies
    any_goes_down = any(other.leads == "down" for other in storey.stairs)
    return stair.leads == ("down" if any_goes_down else "up")


def _served_by(landing: Landing, outlines: Sequence[Outline]) -> int | None:
    """The nearest space on a landing's level, if it is within a step."""
    distances = {n: o.shape.distance(landing.at) for n, o in enumerate(outlines) if o.is_level_with(landing.level)}
    nearest = min(distances, key=distances.__getitem__, default=None)
    return nearest if nearest is not None and distances[nearest] <= _A_STEP_AWAY else None


def host_of(stair: DrawnStair, outlines: Sequence[Outline]) -> int | None:
    """The space that it stands in, or else a landing that is named as a stair."""
    level = {n: o for n, o in enumerate(outlines) if o.is_level_with(stair.near.level)}
    shares = {n: outline.shape.intersection(stair.shape).area / stair.shape.area for n, outline in level.items()}
    most = max(shares, key=shares.__getitem__, default=None)
    if most is not None and shares[most] >= _STANDS_IN:
        return most
    served = _served_by(stair.near, outlines)
    return served if served is not None and proposed_use(outlines[served].name) == "stair" else None


def floors_joined_by(stair: DrawnStair, outlines: Sequence[Outline]) -> tuple[int, int] | None:
    """The spaces at its two ends, if both are of this storey, as a hall and its gallery are."""
    near = _served_by(stair.near, outlines)
    far = _served_by(stair.far, outlines)
    return None if near is None or far is None else (near, far)


def threshold(stair: DrawnStair) -> LineString:
    """A line across its first tread."""
    at, middle = shapely.get_coordinates([stair.near.at, stair.shape.centroid])
    edges = edges_of(shapely.oriented_envelope(stair.shape))
    across = min(edges, key=lambda edge: abs(edge @ (middle - at)))
    half = across / (across @ across) ** 0.5 * stair.width / 2
    return LineString([at - half, at + half])


def _own_floor(stair: DrawnStair, storey: Storey, outlines: Sequence[Outline]) -> Geometry:
    """Its flights and a landing, as far as walls and other spaces let them reach."""
    level = stair.near.level
    taken = [outline.shape for outline in outlines if outline.is_level_with(level)]
    taken += [grown(wall.shape, 0.01) for wall in storey.barriers or () if wall.height_over(level) >= HEAD_HEIGHT]
    whole = stair.shape.union(threshold(stair).buffer(_LANDING, cap_style="flat"))
    parts = polygons(whole.difference(shapely.union_all([shape for shape in taken if shape.intersects(whole)])))
    return max(parts, key=lambda part: part.intersection(stair.shape).area, default=stair.shape)


def with_spaces_for_flights(storey: Storey, name: str) -> Storey:
    """Flights that stand in no space get one. Those that lead out come first, since others may be stacked on them."""
    outlines = list(storey.outlines)
    for stair in sorted(storey.stairs, key=lambda each: not leads_to_the_ground(each, storey)):
        if host_of(stair, outlines) is None and not floors_joined_by(stair, outlines):
            shape = _own_floor(stair, storey, outlines).simplify(0.02)
            level = stair.near.level
            height = min(outlines, key=lambda outline: outline.shape.distance(stair.near.at)).height
            made = Outline(source=stair.source, name=name, shape=shape, height=height, level=level, flights=stair)
            outlines.append(made)
    return storey.with_spaces(outlines)
