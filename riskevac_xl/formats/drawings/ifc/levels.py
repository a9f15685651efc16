"""Which storey of an IFC model is on the ground. Where things are placed decides, and not a stated elevation."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from riskevac_xl.core.inputs.parse import normalise
from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.storey import Note, Way

from .file import Entity, level_of, property_of, stated_level, whole_of, words_of

_GROUND = 1.5  # m from the building's zero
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
    """As in `Storey`."""

    is_ground: bool
    ground_lies: Way | None
    notes: list[Note]


def _zero(storeys: Sequence[Entity]) -> float:
    """The building's own zero in the world: by an offset that several storeys agree on, or else by its placement."""
    stated = {round(level, 2): storey for storey in storeys if (level := stated_level(storey)) is not None}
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


def position_of(storey: Entity, floor: float, with_spaces: Sequence[Entity], storeys: Sequence[Entity]) -> Position:
    """Only the storey nearest to zero is on the ground, unless the model says which is the entrance level.

    Nor is it if its name is such as 2F or B1F: then the one that is named as the ground floor is.
    """
    zero, others = _zero(storeys), [level_of(each) for each in with_spaces if each and each != storey]
    entrances = [each for each in storeys if property_of(each, "EntranceLevel") is True]
    at_zero = min(storeys, key=lambda each: abs(level_of(each) - zero), default=None)
    notes = []
    if entrances and len(entrances) < max(len(storeys), 2) and abs(level_of(entrances[0]) - zero) < 2 * _GROUND + 3:
        is_ground, zero = storey in entrances, level_of(entrances[0])
    elif at_zero and abs(level_of(at_zero) - zero) < _GROUND and _is_named_off_the_ground(at_zero):
        ground = _ground_by_name(storeys)
        is_ground, zero = bool(ground) and storey == ground, level_of(ground) if ground else zero
        notes = [Note(_BY_NAMES + (words_of(ground, "Name") or "—"), is_grave=True)]
    else:
        is_ground = abs(floor - zero) < _GROUND and all(abs(floor - zero) < abs(level - zero) + 0.5 for level in others)
    if is_ground:
        return Position(True, None, notes)
    if floor > zero:
        return Position(False, "down" if any(level < floor - _ANOTHER_STOREY for level in others) else None, notes)
    return Position(False, "up" if any(level > floor + _ANOTHER_STOREY for level in others) else None, notes)
