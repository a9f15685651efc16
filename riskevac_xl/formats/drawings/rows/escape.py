"""Which of a storey's doubtful ways out are used, and what its rows then say."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shapely import LineString

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import HOLE, STAIR, Item, Skipped, grave, skip
from riskevac_xl.formats.drawings.joins.stairs import Stairs
from riskevac_xl.formats.drawings.joins.ways_out import Need, WayLink, ways_out
from riskevac_xl.formats.drawings.shapes import beside
from riskevac_xl.formats.drawings.storey import Storey

from .opening_rows import OpeningRow
from .room_rows import is_occupied

_IN_LINE = 0.4  # m between a door and an open side
_IN_A_WALL = 0.3  # m between a door and the wall that it stands in
_TRAPPED = Text(
    "ここから階段や出口へ至る扉が見つかりません。開口の表に追加してください。",
    "No doors lead from here to a stair or an exit. Add what is missing to the openings.",
)
_SEALED = Text(
    "扉も窓もなく、人もいないため、出火しないものとしました。扉があるなら追加し、この欄を空にしてください。",
    "It has no door, window or people, so it is taken not to burn. If it has a door, add that and clear this cell.",
)
_LEADS_NOWHERE = Text(
    "この階段は、この階から屋外へも地上の方へも通じていないため、出口としていません。",
    "Its stair leads neither outside nor towards the ground from this storey, so it is no exit.",
)
_PASSED_THROUGH = Text(
    "この階段は屋外へも地上の方へも通じておらず、人が通り抜けるため、廊下としました。",
    "This stair leads neither outside nor towards the ground, and people pass through it, so it is made a corridor.",
)
_LAST_RESORT = Text(
    "地上へ向かう段がモデルにありませんが、ほかに逃げ道がないため、安全な場所としました。",
    "The model has no flight from here towards the ground. It counts as safe only since there is no other way out.",
)
_NOT_NEEDED = Text(
    "地上へ向かわないか、居室の中にあり、避難に必要ありません。使うなら --stair で指定します。",
    "It does not lead towards the ground, or stands inside a room, and nobody needs it. "
    "To use it, name it with --stair.",
)
_NOT_REACHED = Text(
    "この階の室から入る扉や開口が見つかりません。", "No door or open side was found that leads to it from this storey."
)
_MAYBE_A_WALL = Text(
    "室が接していますが、モデルにない壁があるとみなしました。壁がなければ、開口を追加してください。",
    "The spaces touch, but a wall that the model lacks is taken to part them. If there is none, add an opening.",
)
_THROUGH_A_WALL = Text(
    "モデルに壁がなく、ほかに逃げ道もないため、接する室の間を通れるものとしました。壁があれば、扉に直してください。",
    "The model has no wall here, and there is no other way out, so people are taken to pass. If there is a wall, "
    "type its door.",
)


class SettledEscape(NamedTuple):
    """The `openings` that are left, and what was `skipped`. Spaces that are `dropped` are stairs that nobody needs."""

    openings: list[OpeningRow]
    dropped: set[int]
    skipped: list[Skipped]
    has_a_way_out: bool


def _openings_of(space: int, openings: Sequence[OpeningRow]) -> list[OpeningRow]:
    return [opening for opening in openings if space in opening.join.spaces]


def _is_entered(space: int, openings: Sequence[OpeningRow]) -> bool:
    return any(opening.is_passable for opening in _openings_of(space, openings))


@dataclass(frozen=True)
class _WayGrader:
    """Says how doubtful each stair and each opening is as a way out."""

    storey: Storey
    stairs: Stairs
    rooms: Sequence[Item]
    openings: Sequence[OpeningRow]

    def _ways_of(self, space: int) -> list[OpeningRow]:
        return [opening for opening in _openings_of(space, self.openings) if opening.is_passable]

    def _neighbours(self, space: int) -> set[int]:
        return {other for way in self._ways_of(space) for other in way.join.spaces - {space}}

    def _passages_of(self, stair: int) -> Iterator[int]:
        """The empty spaces beside a stair that are there only to lead it out."""
        for passage in self._neighbours(stair):
            is_empty = self.rooms[passage].values["use"] in ("corridor", "vestibule")
            if is_empty and self._neighbours(passage) <= self.stairs.rooms.keys():
                yield passage

    def safety_of(self, stair: int) -> WayLink:
        """The link from a stair to safety. One that has an exit of its own leads out, whichever way its flights go."""
        needs = [self.stairs.rooms[stair].need]
        for space in (stair, *self._passages_of(stair)):
            needs += [way.need for way in self._ways_of(space) if None in way.join.sides]
        return WayLink(stair, None, min(needs))

    def _doors_in_line_with(self, contact: OpeningRow) -> Iterator[LineString]:
        """The doors between the same two spaces that stand in line with an open side."""
        for opening in self.openings:
            gap = opening.join.gap
            if gap.kind == "door" and opening.join.spaces == contact.join.spaces:
                lie = beside(gap.line, contact.join.gap.line)
                if lie and lie.apart < _IN_LINE:
                    yield gap.line

    def _may_have_a_wall(self, contact: OpeningRow) -> bool:
        """Whether the model may lack a wall here: it has none at all, or a door in line stands in none of its own."""
        walls = self.storey.barriers
        if not walls:
            a, b = (self.stairs.outlines[space] for space in contact.join.spaces)
            are_corridors = all(self.rooms[space].values["use"] == "corridor" for space in contact.join.spaces)
            is_one_in_the_other = a.within == b.name or b.within == a.name
            return not (are_corridors or is_one_in_the_other)

        def stands_in_a_wall(door: LineString) -> bool:
            return any(wall.shape.dwithin(door, _IN_A_WALL) for wall in walls)

        return not all(map(stands_in_a_wall, self._doors_in_line_with(contact)))

    def link_of(self, opening: OpeningRow, safeties: Mapping[int, WayLink]) -> WayLink:
        """The link that an opening makes. `safeties` are those of the stairs."""
        gap, need = opening.join.gap, opening.need
        is_a_contact = gap.kind == "open" and not gap.source and self.storey.barriers is not None
        if is_a_contact and self._may_have_a_wall(opening):
            need = Need.UNSEEN_WALL
        its_stairs = opening.join.spaces & safeties.keys()
        if any(safeties[stair].need is not Need.ALWAYS for stair in its_stairs):
            need = max(need, Need.THROUGH_A_STAIR)
        return WayLink(*opening.join.sides, need)


@dataclass
class _EscapeEditor:
    """Edits the rows to say which links are `used`, and notes what is `skipped`."""

    stairs: Stairs
    rooms: Sequence[Item]
    openings: Sequence[OpeningRow]
    used: Collection[WayLink]
    skipped: list[Skipped] = field(default_factory=list)

    def _is_passed_through(self, space: int) -> bool:
        return any(space in (link.a, link.b) for link in self.used)

    def is_not_needed(self, stair: int) -> bool:
        """Whether it is a stair that we added, that has no door, and that nobody uses."""
        has_doors = any(opening.join.gap.kind == "door" for opening in _openings_of(stair, self.openings))
        is_used = _is_entered(stair, self.openings) and self._is_passed_through(stair)
        return self.stairs.rooms[stair].is_added and not has_doors and not is_used

    def settled_openings(self, links: Sequence[WayLink], dropped: set[int]) -> Iterator[OpeningRow]:
        """The openings that stay. A doubtful one that nobody needs is no exit, or is taken for a wall."""
        for opening, link in zip(self.openings, links, strict=True):
            if opening.join.spaces & dropped:
                continue
            item = opening.item
            is_used = link.need is Need.ALWAYS or (link in self.used and opening.is_passable)
            if link.need is Need.UNSEEN_WALL and not is_used:
                names = " – ".join(self.stairs.outlines[space].name for space in sorted(opening.join.spaces))
                self.skipped.append(skip(HOLE, names, _MAYBE_A_WALL, is_grave=True))
                continue
            if link.need is Need.UNSEEN_WALL:
                item.doubts = [grave("width", _THROUGH_A_WALL)]
            elif not is_used and (opening.is_passable or opening.if_unused):
                item.values["is_exit"] = False
                item.doubts = [doubt for doubt in item.doubts if doubt.column != "is_exit"]
                item.doubts.append(opening.if_unused or grave("is_exit", _LEADS_NOWHERE))
            yield opening

    def skip_stair(self, stair: int) -> None:
        outline = self.stairs.outlines[stair]
        name = outline.flights.name if outline.flights else outline.name
        if _is_entered(stair, self.openings):
            self.skipped.append(skip(STAIR, name, _NOT_NEEDED))
        else:
            self.skipped.append(skip(STAIR, name, _NOT_REACHED, is_grave=True))

    def settle_stair(self, stair: int, safety: WayLink) -> None:
        """A stair that is no way out, but that people pass through, is made a corridor."""
        room = self.rooms[stair]
        if safety not in self.used:
            room.doubts = [doubt for doubt in room.doubts if doubt.column not in ("use", "width")]
            if self._is_passed_through(stair):
                room.values["use"] = "corridor"
                room.doubts.append(grave("use", _PASSED_THROUGH))
        elif safety.need is Need.WRONG_WAY:
            room.doubts.append(grave("use", _LAST_RESORT))


def _settle_trapped(room: Item, *, has_openings: bool) -> None:
    """A space with no way out is left so. One with no people and no opening cannot burn."""
    if has_openings or is_occupied(room):
        room.doubts.append(grave("name", _TRAPPED))
    else:
        room.values["can_burn"] = False
        room.doubts.append(grave("can_burn", _SEALED))


def settle_escape(
    storey: Storey, stairs: Stairs, rooms: Sequence[Item], openings: Sequence[OpeningRow]
) -> SettledEscape:
    """Use each doubtful way only if somebody has no other way out, and edit the `rooms` and `openings` to say so."""
    grader = _WayGrader(storey, stairs, rooms, openings)
    safeties = {stair: grader.safety_of(stair) for stair in stairs.rooms}
    links = [grader.link_of(opening, safeties) for opening in openings]

    passable = [link for link, opening in zip(links, openings, strict=True) if opening.is_passable]
    to_lead_out = [
        space
        for space, room in enumerate(rooms)
        if space not in stairs.rooms and room.values.get("can_burn") is not False
    ]
    used, led_out = ways_out(len(rooms), [*passable, *safeties.values()], to_lead_out)
    has_a_way_out = not led_out.isdisjoint(to_lead_out)

    editor = _EscapeEditor(stairs, rooms, openings, used)
    dropped = set(filter(editor.is_not_needed, stairs.rooms))
    left = list(editor.settled_openings(links, dropped))
    for stair, safety in safeties.items():
        if stair in dropped:
            editor.skip_stair(stair)
        else:
            editor.settle_stair(stair, safety)
    if has_a_way_out:  # otherwise one note says so for the whole storey
        for space in to_lead_out:
            if space not in led_out:
                _settle_trapped(rooms[space], has_openings=bool(_openings_of(space, left)))
    return SettledEscape(left, dropped, editor.skipped, has_a_way_out)
