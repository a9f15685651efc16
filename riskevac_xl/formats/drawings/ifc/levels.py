"""Which storey of an IFC model is on the ground. Where things are placed decides, and not a stated elevation."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from riskevac_xl.core.inputs.parse import normalise
from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.storey import Note, Way

from .file import Entity, level_of, property_of, stated_level, whole_of, words_of

_GROUND = 1.5  # m from the building's zero
_FARTHEST_ENTRANCE = 6.0  # m from the building's zero
_ANOTHER_STOREY = 1.8  # m
_OFF_THE_GROUND = re.compile(
    r"(?i)^B\d ?(F|FL|階)|地下|basement|keller|\bUG\b|\bOG\b|obergeschoss|(?<![\d.])([2-9]|[1-9]\d) ?(FL?\b|階)"
    r"|\b(level|floor|storey) 0?([2-9]|[1-9]\d)$"
)
_ON_THE_GROUND = re.compile(r"(?i)ground|erdgeschoss|\bEG\b|(?<![\d.])1 ?(FL?\b|階)|\b(level|floor|storey) 0?1$")
_BY_NAMES = Text(
    "高さ 0 の階の名前が地上階のものではないため、避難階は名前で決めました。屋外への扉を確かめてください。避難階: ",
    "The storey at height zero is not named as a ground floor, so the names decide. "
    "Check the outer doors. The ground is: ",
)


class Position(NamedTuple):
    """Whether a storey is on the ground and, if not, the way that a stair must lead; as in `Storey`."""

    is_ground: bool
    ground_lies: Way | None
    notes: list[Note]


def _zero(storeys: Sequence[Entity]) -> float:
    """The building's own zero in the world: by an offset that several storeys agree on, or else by its placement."""
    stated = {}
    for storey in storeys:
        elevation = stated_level(storey)
        if elevation is not None:
            stated[round(elevation, 2)] = storey
    offsets = [level_of(storey) - level for level, storey in stated.items()]
    if len(offsets) > 1 and max(offsets) - min(offsets) < 0.1:
        return offsets[0]
    building = whole_of(storeys[0]) if storeys else None
    return level_of(building) if building and building.is_a("IfcBuilding") else 0.0


def _is_named_off_the_ground(storey: Entity) -> bool:
    return bool(_OFF_THE_GROUND.search(normalise(words_of(storey, "Name"))))


def _ground_by_name(storeys: Sequence[Entity]) -> Entity:
    named = [each for each in storeys if _ON_THE_GROUND.search(normalise(words_of(each, "Name")))]
    return next((each for each in named if not _is_named_off_the_ground(each)), None)


def _entrances(storeys: Sequence[Entity], zero: float) -> list[Entity]:
    """The storeys that the model calls its entrance level. Empty if it calls them all so, or one far from zero."""
    entrances = [each for each in storeys if property_of(each, "EntranceLevel") is True]
    if not entrances:
        return []
    are_all_of_several = len(storeys) > 1 and len(entrances) == len(storeys)
    is_near_zero = abs(level_of(entrances[0]) - zero) < _FARTHEST_ENTRANCE
    return entrances if is_near_zero and not are_all_of_several else []


def _is_zero_named_off_the_ground(storeys: Sequence[Entity], zero: float) -> bool:
    """Whether a storey stands at the building's zero, and has a name such as 2F or B1F."""
    nearest = min(storeys, key=lambda each: abs(level_of(each) - zero), default=None)
    return bool(nearest and abs(level_of(nearest) - zero) < _GROUND and _is_named_off_the_ground(nearest))


def _way_to(ground: float, floor: float, others: Sequence[float]) -> Way | None:
    """The way from a floor to the ground. None if none of the `others` is a storey that way."""
    if floor > ground:
        return "down" if any(level < floor - _ANOTHER_STOREY for level in others) else None
    return "up" if any(level > floor + _ANOTHER_STOREY for level in others) else None


def position_of(storey: Entity, floor: float, with_spaces: Sequence[Entity], storeys: Sequence[Entity]) -> Position:
    """Where a storey lies, whose main floor is at the height `floor`.

    The ground is the model's entrance level, or else the storey nearest to the building's zero. If that one has a name
    such as 2F or B1F, it is the storey that is named as the ground floor.
    """
    zero = _zero(storeys)
    others = [level_of(each) for each in with_spaces if each and each != storey]
    notes = []
    if entrances := _entrances(storeys, zero):
        is_ground = storey in entrances
        ground = level_of(entrances[0])
    elif _is_zero_named_off_the_ground(storeys, zero):
        named = _ground_by_name(storeys)
        is_ground = bool(named) and storey == named
        ground = level_of(named) if named else zero
        notes = [Note(_BY_NAMES + (words_of(named, "Name") or "—"), is_grave=True)]
    else:
        from_zero = abs(floor - zero)
        is_ground = from_zero < _GROUND and all(from_zero < abs(level - zero) + 0.5 for level in others)
        ground = zero
    if is_ground:
        return Position(True, None, notes)
    return Position(False, _way_to(ground, floor, others), notes)
