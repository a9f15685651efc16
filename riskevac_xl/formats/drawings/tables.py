"""From a proposal and a workbook's present tables to its new ones."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.text import Language, Text
from riskevac_xl.methods.floor.drawn import Kept, kept_rows, read_kept
from riskevac_xl.methods.floor.model import is_passable
from riskevac_xl.methods.shared.rooms.tables import OUTSIDE_NAME

from .matching import FAR, SeenOpening, successors
from .merging import Merge, Row, Sheet
from .proposal import Proposal
from .review import review_entries
from .rows.walks import DrawnWalks, Measurer
from .spaces.naming import unique

_CHOSEN_STAIRS = "choices:stairs"
_PREFIXES = {"door": "D", "window": "W", "open": "O"}


def _points(points: Any) -> list[list[float]]:
    return [[round(float(x), 2), round(float(y), 2)] for x, y in points]


def _label(shape: shapely.Polygon) -> Any:
    """The one point at which its name is drawn."""
    is_inside = shape.buffer(-0.4).contains(shape.centroid)
    return shapely.get_coordinates(shape.centroid if is_inside else shapely.maximum_inscribed_circle(shape, 0.05))[:1]


def stairs_chosen_before(sheets: Mapping[str, Sheet]) -> list[str]:
    kept = read_kept(row for _, row in sheets["drawing"].filled())
    return [str(name) for name in kept.get(_CHOSEN_STAIRS, {}).get("sides", ())]


class Import:
    """`sheets` are edited in place, and keep the names of the chosen `stairs`. `entries` is the new list to review."""

    def __init__(
        self, proposal: Proposal, sheets: Mapping[str, Sheet], stairs: Sequence[str], language: Language
    ) -> None:
        self._proposal, self._sheets, self._language = proposal, sheets, language
        kept = self._before = read_kept(row for _, row in sheets["drawing"].filled())
        self._rooms, self._openings = (Merge(sheets[name], kept) for name in ("rooms", "openings"))
        self._match_rooms()
        self._names = self._room_names()
        self._match_openings()
        walks = self._measure()
        rooms = {
            s: item.values | {"name": self._imported_name(s), "walk": walks.longest.get(s)}
            for s, item in proposal.rooms.items()
        }
        openings = dict(self._opening_rows(walks))
        self._rooms.apply(rooms, not kept)
        self._openings.apply(openings, not kept)
        self._write_walks(walks)
        self.kept = self._to_keep(rooms, openings, walks)
        self.kept |= {_CHOSEN_STAIRS: {"values": {}, "paths": [], "sides": list(stairs)}} if stairs else {}
        for number, _ in list(sheets["drawing"].filled()):
            sheets["drawing"].clear(number)
        last = -1
        for key, data in kept_rows(self.kept):
            last = sheets["drawing"].add({"key": key, "data": data}, last)
        tables = ((self._rooms, proposal.rooms), (self._openings, proposal.openings))
        to_review = review_entries(tables, proposal.notes, proposal.skipped)
        self.entries = [*self._rooms.entries, *self._openings.entries, *to_review]

    def _match_rooms(self) -> None:
        merge, items = self._rooms, self._proposal.rooms
        gone = {merge.before[s].get("name"): s for s in merge.places if s not in items and s in merge.before}
        for source, item in items.items():
            if source not in merge.places and (old := gone.pop(item.values["name"], None)):
                merge.follow(old, source)
            merge.adopt(source, item.values["name"])

    def _room_names(self) -> dict[str, str]:
        """As they will stand in the table."""
        merge, items = self._rooms, self._proposal.rooms
        typed = {source: name for source in items if (name := merge.typed(source).get("name"))}
        own = (row["name"] or "" for n, row in merge.sheet.filled() if n not in merge.places.values())
        taken = set(map(name_key, (*typed.values(), *own)))
        names = {source: typed.get(source) or unique(item.values["name"], taken) for source, item in items.items()}
        return names | {"": OUTSIDE_NAME(self._language)}

    def _imported_name(self, source: str) -> str:
        return (
            self._proposal.rooms[source].values["name"] if "name" in self._rooms.typed(source) else self._names[source]
        )

    def _match_openings(self) -> None:
        """A room that its user has renamed does not make its openings the user's. Nor does a new ID make them new."""
        merge, rooms = self._openings, self._rooms
        renamed = {
            rooms.before[s].get("name"): rooms.sheet.rows[n]["name"]
            for s, n in rooms.places.items()
            if s in rooms.before
        }
        for source, number in merge.places.items():
            before, row = merge.before.get(source, {}), merge.sheet.rows[number]
            before |= {side: row[side] for side in ("from", "to") if row[side] == renamed.get(before.get(side), 0)}
        self._match_by_place(renamed)

    def _shift(self) -> Any:
        """How far the whole drawing has moved, by most of its rooms."""
        moves = [
            np.subtract(_label(outline.shape)[0], paths[0][0])
            for outline in self._proposal.outlines
            if (paths := self._before.get(f"rooms:{outline.source}", {}).get("paths")) and paths[0]
        ]
        return np.median(moves, axis=0) if moves else np.zeros(2)

    def _match_by_place(self, renamed: Mapping[Any, Any]) -> None:
        """The key of one with no ID is its order among those between the same rooms, which can change."""
        merge, joins, shift = self._openings, self._proposal.joins, self._shift()
        lasting = {source for source, join in joins.items() if join.gap.source and source in merge.before}
        old, new = {}, {}
        for source in [source for source in merge.before if source not in lasting]:
            before, paths = merge.before[source], self._before[f"openings:{source}"]["paths"]
            sides = frozenset(renamed.get(before.get(side), before.get(side)) for side in ("from", "to"))
            x, y = np.mean(paths[0], axis=0) + shift if paths and paths[0] else (0, 0)
            old[aside := f"earlier:{source}"] = SeenOpening(before.get("type", ""), sides, (x, y))
            merge.follow(source, aside)
        for source, item in self._proposal.openings.items():
            if source not in lasting and source not in merge.places:
                sides = frozenset(self._names[item.values[side]] for side in ("from", "to"))
                new[source] = SeenOpening(item.values["type"], sides, joins[source].gap.line.centroid.coords[0])
        for earlier, (source, moved) in successors(old, new).items():
            merge.follow(earlier, source)
            if moved > FAR:
                merge.tell_of(source, Text(f"{moved:.1f} m 移動しました。", f"Moved by {moved:.1f} m."))

    def _measure(self) -> DrawnWalks:
        """With the stairs and exits as the user has them."""
        proposal = self._proposal
        stairs = {s for s, item in proposal.rooms.items() if (item.values | self._rooms.typed(s))["use"] == "stair"}
        passable = set()
        for source, item in proposal.openings.items():
            row = item.values | self._openings.typed(source)
            width, bottom, top = (
                value if isinstance(value := row[key], float | int) else 0.0 for key in ("width", "bottom", "top")
            )
            is_used = not self._openings.is_deleted(source) and row.get("is_exit") is not False
            if is_used and is_passable(row["type"] or "door", width, bottom, top):
                passable.add(source)
        self._stairs = stairs
        return Measurer(proposal.outlines, proposal.joins).walks(stairs, passable)

    def _opening_rows(self, walks: DrawnWalks) -> Iterator[tuple[str, Row]]:
        """Each points towards safety."""

        def distance(source: str) -> tuple[float, bool]:
            if not source or source in self._stairs:
                return -1 - (not source), False
            return walks.left.get(source, math.inf), self._proposal.rooms[source].values["use"] not in (
                "corridor",
                "vestibule",
            )

        merge, counters = self._openings, {kind: itertools.count(1) for kind in _PREFIXES}
        taken = {name_key(row.get("name") or "") for row in (*merge.sheet.rows, *merge.before.values())}
        for source, item in self._proposal.openings.items():
            kind = self._proposal.joins[source].gap.kind
            spare = (name for n in counters[kind] if name_key(name := f"{_PREFIXES[kind]}{n}") not in taken)
            near, far = sorted((item.values["from"], item.values["to"]), key=lambda side: (distance(side), side))
            sides: Row = {"from": self._names[far], "to": self._names[near]}
            if {"from", "to"} & merge.typed(source).keys():  # turning only the other cell would break the pair
                before = merge.before.get(source, {})
                sides = (
                    {side: before.get(side) for side in sides}
                    if {before.get("from"), before.get("to")} == {*sides.values()}
                    else sides
                )
            yield source, item.values | sides | {"name": merge.before.get(source, {}).get("name") or next(spare)}

    def _write_walks(self, walks: DrawnWalks) -> None:
        """Ours are measured again. One that the user has added or changed stays, in place of ours."""
        sheet, own = self._sheets["walks"], set()
        for number, row in list(sheet.filled()):
            if row["length"] is not None and row["length"] == row["drawn_length"]:
                sheet.clear(number)
            else:
                own.add((name_key(row["room"] or ""), frozenset(name_key(row[end] or "") for end in ("from", "to"))))
        rooms, doors = (
            {source: m.sheet.rows[n] for source, n in m.places.items()} for m in (self._rooms, self._openings)
        )
        last, point = -1, Text("起点", "Point ")(self._language)
        for walk in (walk for walk in walks.rows if walk.room in rooms):
            room, ends = (
                rooms[walk.room]["name"],
                [doors.get(end) for end in (walk.origin, walk.opening) if isinstance(end, str)],
            )
            if all(
                door and name_key(room) in (name_key(door["from"] or ""), name_key(door["to"] or "")) for door in ends
            ):
                *_, origin, to = f"{point}{walk.origin}", *(door["name"] for door in ends if door)
                if (name_key(room), frozenset(map(name_key, (origin, to)))) not in own:
                    values = {
                        "room": room,
                        "from": origin,
                        "to": to,
                        "length": walk.length,
                        "square_length": walk.squared,
                        "drawn_length": walk.length,
                    }
                    last = sheet.add(values, last)

    def _to_keep(self, rooms: Mapping[str, Row], openings: Mapping[str, Row], walks: DrawnWalks) -> Kept:
        outlines, kept = self._proposal.outlines, Kept()
        for outline in outlines:
            rings = map(shapely.get_coordinates, shapely.get_rings(outline.shape.simplify(0.03)))
            paths = [_points(path) for path in (_label(outline.shape), walks.lines.get(outline.source, ()), *rings)]
            kept[f"rooms:{outline.source}"] = {"values": rooms[outline.source], "paths": paths, "sides": []}
        for source, join in self._proposal.joins.items():
            paths = [_points(shapely.get_coordinates(join.gap.line)), _points(join.marks)]
            sides = ["" if side is None else outlines[side].source for side in join.sides]
            kept[f"openings:{source}"] = {"values": openings[source], "paths": paths, "sides": sides}
        return kept
