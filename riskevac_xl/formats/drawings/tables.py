"""From a proposal and a workbook's present tables to its new ones."""

import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.text import Language, Text
from riskevac_xl.methods.floor.drawn import Kept
from riskevac_xl.methods.floor.model import is_passable
from riskevac_xl.methods.shared.rooms.tables import OUTSIDE_NAME

from .keeping import to_keep, write_kept
from .matching import SIDES, match_openings, match_rooms
from .merging import Entry, Merge, Row, Sheet
from .proposal import Proposal
from .review import review_entries
from .rows.walks import DrawnWalks, Measured, measure_walks
from .spaces.naming import unique

_PREFIXES = {"door": "D", "window": "W", "open": "O"}
_POINT = Text("起点", "Point ")
_OUTSIDE = ""  # in place of a room's source


class MergedProposal(NamedTuple):
    """The new list to review, and what the workbook now keeps of the drawing."""

    entries: list[Entry]
    kept: Kept


def _room_names(rooms: Merge, proposal: Proposal, language: Language) -> dict[str, str]:
    """The name of each room, and of the outside, as it will stand in the table. Ours give way to the user's."""
    typed = {source: rooms.typed(source).get("name") for source in proposal.rooms}
    imported_rows = set(rooms.places.values())
    added = [row["name"] or "" for number, row in rooms.sheet.filled() if number not in imported_rows]
    taken = set(map(name_key, (*filter(None, typed.values()), *added)))
    names = {}
    for source, item in proposal.rooms.items():
        names[source] = typed[source] or unique(item.values["name"], taken)
    names[_OUTSIDE] = OUTSIDE_NAME(language)
    return names


def _stairs(rooms: Merge, proposal: Proposal) -> set[str]:
    """The rooms that are stairs, with their uses as the user has them."""
    return {source for source, item in proposal.rooms.items() if (item.values | rooms.typed(source))["use"] == "stair"}


def _size(cell: Any) -> float:
    return cell if isinstance(cell, float | int) else 0.0


def _passable(openings: Merge, proposal: Proposal) -> set[str]:
    """The openings that people may use, with their rows as the user has them."""
    passable = set()
    for source, item in proposal.openings.items():
        row = item.values | openings.typed(source)
        is_used = not openings.is_deleted(source) and row.get("is_exit") is not False
        if is_used and is_passable(row["type"] or "door", _size(row["width"]), _size(row["bottom"]), _size(row["top"])):
            passable.add(source)
    return passable


def _room_rows(rooms: Merge, proposal: Proposal, names: Mapping[str, str], walks: DrawnWalks) -> dict[str, Row]:
    """The rooms as imported. One that its user has renamed is imported under the drawing's name still."""
    rows = {}
    for source, item in proposal.rooms.items():
        name = item.values["name"] if "name" in rooms.typed(source) else names[source]
        rows[source] = item.values | {"name": name, "walk": walks.longest.get(source)}
    return rows


def _remoteness(proposal: Proposal, stairs: Collection[str], walks: DrawnWalks) -> dict[str, tuple[float, bool]]:
    """The order of the rooms from safety: the outside, the stairs, and then the rest by the walk that is left.

    Of two with the same walk, a corridor or a vestibule is the nearer.
    """
    order = {}
    for source, item in proposal.rooms.items():
        is_a_room = item.values["use"] not in ("corridor", "vestibule")
        order[source] = (-1.0, False) if source in stairs else (walks.left.get(source, math.inf), is_a_room)
    order[_OUTSIDE] = (-2.0, False)
    return order


def _spare_names(prefix: str, taken: Collection[str]) -> Iterator[str]:
    """D1, D2 and so on, but for those that are taken."""
    numbered = (f"{prefix}{number}" for number in itertools.count(1))
    return (name for name in numbered if name_key(name) not in taken)


def _opening_rows(
    openings: Merge, proposal: Proposal, names: Mapping[str, str], remoteness: Mapping[str, tuple[float, bool]]
) -> dict[str, Row]:
    """The openings as imported. Each points towards safety, and keeps the name that an earlier import gave it."""
    taken = {name_key(row.get("name") or "") for row in (*openings.sheet.rows, *openings.before.values())}
    spare_names = {kind: _spare_names(prefix, taken) for kind, prefix in _PREFIXES.items()}
    rows = {}
    for source, item in proposal.openings.items():
        before = openings.before.get(source, {})
        near, far = sorted((item.values[side] for side in SIDES), key=lambda room: (remoteness[room], room))
        sides: Row = {"from": names[far], "to": names[near]}
        has_a_typed_side = not openings.typed(source).keys().isdisjoint(SIDES)
        if has_a_typed_side and {before.get(side) for side in SIDES} == set(sides.values()):
            sides = {side: before.get(side) for side in SIDES}  # turning only the other cell would break the pair
        name = before.get("name") or next(spare_names[proposal.joins[source].gap.kind])
        rows[source] = item.values | sides | {"name": name}
    return rows


def _walk_key(room: str, one_end: str, other_end: str) -> tuple[str, frozenset[str]]:
    """What makes two rows the same walk: its room, and its two ends in either order."""
    return name_key(room), frozenset((name_key(one_end), name_key(other_end)))


def _walk_row(walk: Measured, rooms: Mapping[str, Row], doors: Mapping[str, Row], language: Language) -> Row | None:
    """A walk under the names in the tables. None if its room or a door is deleted, or a door is now another room's."""
    if walk.room not in rooms:
        return None
    room = rooms[walk.room]["name"]

    def is_its_door(source: str) -> bool:
        return source in doors and name_key(room) in [name_key(doors[source][side] or "") for side in SIDES]

    if isinstance(walk.origin, int):
        origin = f"{_POINT(language)}{walk.origin}"
    elif is_its_door(walk.origin):
        origin = doors[walk.origin]["name"]
    else:
        return None
    if not is_its_door(walk.opening):
        return None
    return {
        "room": room,
        "from": origin,
        "to": doors[walk.opening]["name"],
        "length": walk.length,
        "square_length": walk.squared,
        "drawn_length": walk.length,
    }


def _write_walks(sheet: Sheet, walks: DrawnWalks, rooms: Merge, openings: Merge, language: Language) -> None:
    """Replace the walks that we measured. One that the user has added or changed stays, in place of ours."""
    typed = set()
    for number, row in list(sheet.filled()):
        is_as_measured = row["length"] is not None and row["length"] == row["drawn_length"]
        if is_as_measured:
            sheet.clear(number)
        else:
            typed.add(_walk_key(row["room"] or "", row["from"] or "", row["to"] or ""))
    room_rows, door_rows = rooms.rows_by_source(), openings.rows_by_source()
    measured = (_walk_row(walk, room_rows, door_rows, language) for walk in walks.rows)
    sheet.add_all(row for row in measured if row and _walk_key(row["room"], row["from"], row["to"]) not in typed)


def merge_proposal(
    proposal: Proposal, sheets: Mapping[str, Sheet], before: Kept, stair_names: Sequence[str], language: Language
) -> MergedProposal:
    """Bring a proposal into the `sheets`, which are edited in place.

    `before` is what they kept of the last import, if any. They will keep the `stair_names` for the next.
    """
    rooms = Merge(sheets["rooms"], before)
    openings = Merge(sheets["openings"], before)
    match_rooms(rooms, proposal)
    names = _room_names(rooms, proposal, language)
    match_openings(openings, rooms, proposal, names, before)

    stairs = _stairs(rooms, proposal)
    walks = measure_walks(proposal.outlines, proposal.joins, stairs, _passable(openings, proposal))
    room_rows = _room_rows(rooms, proposal, names, walks)
    opening_rows = _opening_rows(openings, proposal, names, _remoteness(proposal, stairs, walks))

    rooms.apply(room_rows, is_first=not before)
    openings.apply(opening_rows, is_first=not before)
    _write_walks(sheets["walks"], walks, rooms, openings, language)
    kept = to_keep(proposal, room_rows, opening_rows, walks, stair_names)
    write_kept(sheets["drawing"], kept)

    tables = ((rooms, proposal.rooms), (openings, proposal.openings))
    to_review = review_entries(tables, proposal.notes, proposal.skipped)
    return MergedProposal([*rooms.entries, *openings.entries, *to_review], kept)
