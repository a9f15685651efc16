"""One storey of an IFC model."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import shapely

from riskevac_xl.core.progress import counted, tell
from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import Skipped
from riskevac_xl.formats.drawings.storey import ONE_LEVEL, Outline, Storey, check_spaces
from riskevac_xl.formats.drawings.uses import proposed_use

from .file import NO_SPACES, Entity, choose_storey, is_part_of, open_model, spaces_by_storey, words_of
from .levels import position_of
from .meshes import Mesh, Mesher, joined
from .openings import IfcOpenings
from .reader import Reader
from .spaces import Body, Spaces, main_floor, name_of, read_body
from .stairs import read_stairs
from .walls import read_walls

_CEILING = re.compile("(?i)ceiling|soffit|decke|plafond|天井|потол")


def _stairwells(storeys: Mapping[Entity, list[Entity]], own: Entity, floor: float, mesher: Mesher) -> Iterator[Body]:
    """The stairs' spaces that rise through this floor. A model lists such a space under only one of its storeys."""
    others = (space for storey, spaces in storeys.items() if storey != own for space in spaces)
    named_as_stairs = (space for space in others if proposed_use(name_of(space)) == "stair")
    for space in named_as_stairs:
        body = read_body(space, mesher)
        if isinstance(body, Body) and body.rises_through(floor):
            yield body


def _covers(reader: Reader, bodies: Sequence[Body]) -> tuple[list[Mesh], list[Mesh]]:
    """The slabs and roofs near the storey, with their holes; and its ceilings."""
    above = max(body.mesh.top if body.mesh else body.bottom + 5 for body in bodies) - reader.floor + 2
    products = reader.near("IfcSlab", "IfcRoof", above=above)
    wholes = [product for product in products if not is_part_of(product, "IfcElement")]
    slabs = reader.meshes(Text("床・屋根", "Slab"), wholes, with_holes=True)
    unclassed = reader.near("IfcBuildingElementProxy", "IfcPlate", above=above)
    named = (each for each in unclassed if _CEILING.search(f"{words_of(each, 'Name')} {words_of(each, 'ObjectType')}"))
    ceilings = reader.meshes(Text("天井", "Ceiling"), [*reader.near("IfcCovering", above=above), *named])
    lying = (mesh for _, mesh in ceilings if mesh.top - mesh.bottom < 0.5 or mesh.footprint.buffer(-0.3).area)
    return [mesh for _, mesh in slabs], list(lying)


def read_ifc(path: Path, wanted: str | None, height: float | None) -> Storey:
    """The storey of the name that is `wanted`. A typed `height` is that of every ceiling."""
    tell(Text("モデルを読み込んでいます…", "Reading the model…"))
    model = open_model(path)
    mesher = Mesher()
    storeys = spaces_by_storey(model)
    storey, name = choose_storey(storeys, wanted)
    check_spaces(len(storeys[storey]), NO_SPACES)
    read = [read_body(space, mesher) for space in counted(Text("室", "Space"), storeys[storey], len(storeys[storey]))]
    bodies = [each for each in read if isinstance(each, Body)]
    unread = [each for each in read if isinstance(each, Skipped)]
    check_spaces(len(bodies), NO_SPACES)
    floor = main_floor(bodies)
    reader = Reader(model, storey, floor, mesher)
    bodies += _stairwells(storeys, storey, floor, mesher)

    slabs, ceilings = _covers(reader, bodies)
    spaces = Spaces(bodies, floor, joined([*slabs, *ceilings]), reader.scale)
    parts = [part for body in bodies for part in spaces.outlines(body, height)]
    outlines = [part for part in parts if isinstance(part, Outline)]
    walls = read_walls(reader, outlines)
    gaps = IfcOpenings(reader, outlines, walls).all()
    stairs = list(read_stairs(reader))
    position = position_of(storey, floor, list(storeys), model.by_type("IfcBuildingStorey"))
    under = [slab.footprint for slab in slabs if abs(slab.top - floor) < ONE_LEVEL]
    over = [slab.footprint for slab in slabs if slab.top > floor + 2]
    return Storey(
        name=name,
        outlines=outlines,
        gaps=gaps,
        barriers=[barrier for barrier, _ in walls.values()],
        stairs=stairs,
        is_ground=position.is_ground,
        ground_lies=position.ground_lies,
        slabs=under or None,
        roofed=shapely.union_all(over) if over else None,
        has_unplaced_rooms=any(each.is_grave for each in unread),
        notes=position.notes,
        model_has_doors=bool(model.by_type("IfcDoor")),
        skipped=[*unread, *(part for part in parts if isinstance(part, Skipped)), *reader.skipped],
    )
