"""Which room or opening of an earlier import each of a new one is, where no ID says so."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from riskevac_xl.core.text import Text
from riskevac_xl.methods.floor.drawn import Kept

from .keeping import label_point
from .merging import Merge, Row
from .proposal import Proposal

SIDES = ("from", "to")  # the columns of an opening that name its rooms
_SAME_PLACE = 0.3  # m; an opening that has moved less may now join other rooms
_FAR = 2.0  # m; a move of more is put on the list to review

_Renamed = Mapping[Any, Any]  # from the name that each room was imported with, to that in its row


class _SeenOpening(NamedTuple):
    """An opening as far as it can be recognised: its type, the names of the rooms that it joins, and its place."""

    type: str
    sides: frozenset[str]
    at: tuple[float, float]


def match_rooms(rooms: Merge, proposal: Proposal) -> None:
    """A room with a new ID takes the row of its name: that of a room that has gone, or else one with no ID."""
    gone = {
        rooms.before[source].get("name"): source
        for source in rooms.places
        if source not in proposal.rooms and source in rooms.before
    }
    for source, item in proposal.rooms.items():
        name = item.values["name"]
        if source not in rooms.places and gone.get(name):
            rooms.follow(gone.pop(name), source)
        rooms.adopt(source, name)


def _renamed(rooms: Merge) -> _Renamed:
    return {
        rooms.before[source].get("name"): rooms.sheet.rows[number]["name"]
        for source, number in rooms.places.items()
        if source in rooms.before
    }


def _follow_renamed_rooms(openings: Merge, renamed: _Renamed) -> None:
    """A cell that only follows its room's new name is not the user's: it counts as imported so."""
    for source, number in openings.places.items():
        before = openings.before.get(source, {})
        row = openings.sheet.rows[number]
        for side in SIDES:
            imported = before.get(side)
            if imported in renamed and row[side] == renamed[imported]:
                before[side] = row[side]


def _shift(proposal: Proposal, kept: Kept) -> Any:
    """How far the whole drawing has moved: the median of the moves of its rooms' labels."""
    moves = []
    for outline in proposal.outlines:
        paths = kept.get(f"rooms:{outline.source}", {}).get("paths")
        if paths and paths[0]:
            moves.append(np.subtract(label_point(outline.shape)[0], paths[0][0]))
    return np.median(moves, axis=0) if moves else np.zeros(2)


def _as_it_was(before: Row, paths: Any, renamed: _Renamed, shift: Any) -> _SeenOpening:
    """An opening of the earlier import, with its rooms' present names, and moved as the whole drawing has."""
    imported = (before.get(side) for side in SIDES)
    sides = frozenset(renamed.get(name, name) for name in imported)
    x, y = (np.mean(paths[0], axis=0) + shift) if paths and paths[0] else (0, 0)
    return _SeenOpening(before.get("type", ""), sides, (x, y))


def _successors(old: Mapping[str, _SeenOpening], new: Mapping[str, _SeenOpening]) -> dict[str, tuple[str, float]]:
    """For each old opening that has a successor, that and how far it has moved. The nearest are paired first."""
    pairs = []
    for was, before in old.items():
        for now, after in new.items():
            if before.type != after.type:
                continue
            apart = math.dist(before.at, after.at)
            if apart < _SAME_PLACE or before.sides == after.sides:
                pairs.append((apart, was, now))
    found: dict[str, tuple[str, float]] = {}
    taken = set()
    for apart, was, now in sorted(pairs):
        if was not in found and now not in taken:
            found[was] = now, apart
            taken.add(now)
    return found


def match_openings(openings: Merge, rooms: Merge, proposal: Proposal, names: Mapping[str, str], kept: Kept) -> None:
    """An opening with no lasting ID takes the row of an earlier one, by its place and what it joins.

    The key of such an opening is its order among those between the same rooms, which can change. So the earlier ones
    are first set aside, under keys that no new one has. `names` are the rooms' present names, by their sources.
    """
    renamed = _renamed(rooms)
    _follow_renamed_rooms(openings, renamed)
    shift = _shift(proposal, kept)
    lasting = {source for source, join in proposal.joins.items() if join.gap.source and source in openings.before}

    old = {}
    for source in [source for source in openings.before if source not in lasting]:
        aside = f"earlier:{source}"
        old[aside] = _as_it_was(openings.before[source], kept[f"openings:{source}"]["paths"], renamed, shift)
        openings.follow(source, aside)

    new = {}
    for source, item in proposal.openings.items():
        if source not in lasting and source not in openings.places:
            sides = frozenset(names[item.values[side]] for side in SIDES)
            middle = proposal.joins[source].gap.line.centroid.coords[0]
            new[source] = _SeenOpening(item.values["type"], sides, middle)

    for aside, (source, moved) in _successors(old, new).items():
        openings.follow(aside, source)
        if moved > _FAR:
            openings.tell_of(source, Text(f"{moved:.1f} m 移動しました。", f"Moved by {moved:.1f} m."))
