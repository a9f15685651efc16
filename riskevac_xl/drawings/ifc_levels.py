"""Which storey of an IFC model is on the ground. Where things are placed decides, and not what a storey states."""

from collections.abc import Sequence
from typing import NamedTuple

from .ifc_file import Entity, level_of, property_of, stated_level, whole_of
from .storey import Way

_GROUND = 1.5  # m from the building's zero
_ANOTHER_STOREY = 1.8  # m


class Position(NamedTuple):
    """As in `Storey`."""

    is_ground: bool
    ground_lies: Way | None


def _zero(storeys: Sequence[Entity]) -> float:
    """The building's own zero in the world: by an offset that several storeys agree on, or else by its placement."""
    stated = {round(level, 2): storey for storey in storeys if (level := stated_level(storey)) is not None}
    offsets = [level_of(storey) - level for level, storey in stated.items()]
    if len(offsets) > 1 and max(offsets) - min(offsets) < 0.1:
        return offsets[0]
    building = whole_of(storeys[0]) if storeys else None
    return level_of(building) if building and building.is_a("IfcBuilding") else 0.0


def position_of(storey: Entity, floor: float, with_spaces: Sequence[Entity], storeys: Sequence[Entity]) -> Position:
    """Only the storey nearest to zero is on the ground, unless the model says which is the entrance level."""
    zero, others = _zero(storeys), [level_of(each) for each in with_spaces if each and each != storey]
    entrances = [each for each in storeys if property_of(each, "EntranceLevel") is True]
    if entrances and len(entrances) < max(len(storeys), 2) and abs(level_of(entrances[0]) - zero) < 2 * _GROUND + 3:
        is_ground, zero = storey in entrances, level_of(entrances[0])
    else:
        is_ground = abs(floor - zero) < _GROUND and all(abs(floor - zero) < abs(level - zero) + 0.5 for level in others)
    if is_ground:
        return Position(True, None)
    if floor > zero:
        return Position(False, "down" if any(level < floor - _ANOTHER_STOREY for level in others) else None)
    return Position(False, "up" if any(level > floor + _ANOTHER_STOREY for level in others) else None)
