"""The stairs that lead up or down from an IFC storey, measured from their treads."""

import re
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import ifcopenshell.util.element
import shapely

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import STAIR
from riskevac_xl.formats.drawings.shapes import closed, filled, polygons, sides
from riskevac_xl.formats.drawings.storey import ONE_LEVEL, DrawnStair, Landing, Way

from .file import Entity, is_demolished, is_part_of, label_of, parts_of, words_of
from .meshes import Mesh, joined
from .reader import DEMOLISHED, NO_SHAPE, Reader

_LEAST_RISE = 1.8  # m; less than this are steps within a storey
_MOST_RISE = 8.0  # m from one storey to the next
_RISER, _LANDING = 0.2, 1.6  # m; the second is the most between two flights of one stair
_WIDEST_UNSEEN_FLIGHT = 2.0  # m; a wider box with no treads holds two flights side by side; assumed
_LADDERS = re.compile(r"(?i)escalator|ladder|rolltreppe|fahrtreppe|leiter\b|エスカレータ|はしご|梯子|タラップ")
_NOT_WALKED = Text("エスカレーターかはしごで、避難には使いません。", "It is an escalator or a ladder, and no way out.")
_STEPS = Text("この階から別の階へは通じていません。", "It does not lead from this storey to another.")


class Tread(NamedTuple):
    """A level face of a stair that is large enough to step on."""

    height: float
    shape: Any


@dataclass(frozen=True)
class Flights:
    """One IfcStair, or a flight by itself. `bottom` and `top` are of the way that is walked, not of its railings."""

    product: Entity
    mesh: Mesh
    treads: list[Tread]
    width: float
    bottom: float
    top: float


def _treads(mesh: Mesh) -> list[Tread]:
    """The treads, from the lowest up. The top of a railing or a stringer is too thin to be one."""
    faces = (Tread(height, part) for height, shape in mesh.level_faces() for part in polygons(shape))
    return [face for face in faces if face.shape.area > 0.06 and face.shape.area / face.shape.length > 0.055]


def _has_steps(treads: Sequence[Tread]) -> bool:
    return len({tread.height for tread in treads}) > 2


def _flight_width(flight: Entity, mesh: Mesh) -> float:
    """The usual length of its treads; or with none, the short side of its box, or half that for two flights."""
    treads = _treads(mesh)
    if _has_steps(treads):
        return statistics.median_low(sides(tread.shape)[1] for tread in treads)
    short = sides(mesh.hull)[0]
    shape = ifcopenshell.util.element.get_predefined_type(flight) or words_of(flight, "ShapeType")
    is_one_flight = flight.is_a("IfcStairFlight") or "STRAIGHT" in shape or short <= _WIDEST_UNSEEN_FLIGHT
    return short if is_one_flight else short / 2


def _walked_parts(stair: Entity, reader: Reader, depth: int = 0) -> dict[Entity, Mesh]:
    """Its flights and landings, or else its own body."""
    found: dict[Entity, Mesh] = {}
    for part in parts_of(stair) if depth < 5 else ():
        if not (part.is_a("IfcRailing") or part.is_a("IfcMember")):
            found |= _walked_parts(part, reader, depth + 1)
    own = None if found else reader.mesh.own(stair)
    return {stair: own} if own else found


def _flights(stair: Entity, reader: Reader) -> Flights | None:
    parts = _walked_parts(stair, reader)
    mesh = joined(parts.values())
    if mesh is None:
        return None
    rising = {part: each for part, each in parts.items() if each.top - each.bottom > 0.5 and not part.is_a("IfcSlab")}
    width = min(_flight_width(*each) for each in (rising or {stair: mesh}).items())
    treads = _treads(mesh)
    if not _has_steps(treads):
        return Flights(stair, mesh, [], width, mesh.bottom, mesh.top)
    top = min(treads[-1].height + _RISER, mesh.top)
    return Flights(stair, mesh, treads, width, max(treads[0].height - _RISER, mesh.bottom), top)


def _continues(lower: Flights, upper: Flights, floor: float) -> bool:
    """Whether two are one stair, which the model has in pieces."""
    meet = abs(upper.bottom - lower.top) < 0.45 and lower.mesh.hull.distance(upper.mesh.hull) <= _LANDING
    is_a_piece = min(each.top - each.bottom for each in (lower, upper)) < 2.2
    return meet and is_a_piece and abs(upper.bottom - floor) > 0.3


def _runs(pieces: Sequence[Flights], floor: float) -> list[list[Flights]]:
    """The pieces gathered into whole stairs, each from its lowest piece up."""
    runs: list[list[Flights]] = []
    for piece in sorted(pieces, key=lambda each: each.bottom):
        begun = [run for run in runs if _continues(run[-1], piece, floor)]
        if begun:
            min(begun, key=lambda run: run[-1].mesh.hull.distance(piece.mesh.hull)).append(piece)
        else:
            runs.append([piece])
    return runs


def _landing(run: Sequence[Flights], mesh: Mesh, height: float, floor: float) -> Landing:
    """The tread that is nearest to a height or, with no treads, the corners that are."""
    treads = [tread for piece in run for tread in piece.treads if mesh.bottom <= tread.height <= mesh.top]
    if treads:
        at = min(treads, key=lambda tread: (round(abs(tread.height - height), 1), tread.shape.area)).shape.centroid
    else:
        corners = mesh.triangles.reshape(-1, 3)
        apart = abs(corners[:, 2] - height)
        at = shapely.multipoints(corners[apart < apart.min() + 0.1, :2]).convex_hull.centroid
    return Landing(at, height - floor)


def _stair(run: Sequence[Flights], leads: Way, floor: float) -> DrawnStair | None:
    """The part of a run that leads one way from this floor."""
    bottom, top = run[0].bottom, run[-1].top
    if leads == "up":
        meets_the_floor = bottom < floor + ONE_LEVEL
        near = max(bottom, floor)
        far = min(top, floor + _MOST_RISE)
        rise = far - floor
    else:
        meets_the_floor = top > floor - ONE_LEVEL
        near = min(top, floor)
        far = max(bottom, floor - _MOST_RISE)
        rise = floor - far
    mesh = joined(piece.mesh.between(min(near, far) - 0.05, max(near, far) + 0.05) for piece in run)
    if not meets_the_floor or rise < _LEAST_RISE or mesh is None or not mesh.footprint.area:
        return None
    parts = polygons(filled(closed(mesh.footprint, 0.6)))
    return DrawnStair(
        source=f"{run[0].product.GlobalId}:{leads}",
        name=label_of(run[0].product),
        shape=(parts[0] if len(parts) == 1 else mesh.hull).simplify(0.02),
        width=min(piece.width for piece in run),
        leads=leads,
        near=_landing(run, mesh, near, floor),
        far=_landing(run, mesh, far, floor),
    )


def _why_no_stair(stair: Entity) -> Text | None:
    if is_demolished(stair):
        return DEMOLISHED
    sources = (stair, ifcopenshell.util.element.get_type(stair))
    words = " ".join(words_of(each, name) for each in sources for name in ("Name", "ObjectType", "PredefinedType"))
    return _NOT_WALKED if _LADDERS.search(words) else None


def _pieces(reader: Reader) -> list[Flights]:
    """The stairs and lone flights near the storey that can be walked, and whose shapes can be read."""
    near = reader.near("IfcStair", "IfcStairFlight", below=300.0, above=_MOST_RISE)
    wholes = [each for each in near if not is_part_of(each, "IfcStair")]
    walked = []
    for stair in wholes:
        if why := _why_no_stair(stair):
            reader.skip(STAIR, stair, why, is_grave=True)
        else:
            walked.append(stair)
    pieces = []
    for stair in walked:
        if flights := _flights(stair, reader):
            pieces.append(flights)
        else:
            reader.skip(STAIR, stair, NO_SHAPE)
    return pieces


def read_stairs(reader: Reader) -> Iterator[DrawnStair]:
    """The stairs that lead from this storey to another. One that runs through it gives one each way."""
    ways: tuple[Way, ...] = ("down", "up")
    for run in _runs(_pieces(reader), reader.floor):
        each_way = [_stair(run, leads, reader.floor) for leads in ways]
        yield from filter(None, each_way)
        if not any(each_way):
            for piece in run:
                reader.skip(STAIR, piece.product, _STEPS)
