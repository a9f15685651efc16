"""Which of a storey's doubtful ways out are used, and what its rows then say."""

from collections.abc import Iterator, Sequence

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import HOLE, STAIR, Item, Skipped, grave, skip
from riskevac_xl.formats.drawings.joins.stairs import Stairs
from riskevac_xl.formats.drawings.joins.ways_out import Need, WayLink, ways_out
from riskevac_xl.formats.drawings.shapes import beside
from riskevac_xl.formats.drawings.storey import Storey

from .opening_rows import OpeningRow
from .room_rows import is_occupied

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


class EscapeEditor:
    """It edits the `rooms` and `openings` that it is given. Rooms that are `dropped` are stairs that nobody needs."""

    def __init__(self, storey: Storey, stairs: Stairs, rooms: Sequence[Item], openings: Sequence[OpeningRow]) -> None:
        self._storey, self._stairs, self._rooms, self._all = storey, stairs, rooms, openings
        self._safeties = {space: WayLink(space, None, self._need_of_stair(space)) for space in stairs.rooms}
        links = [self._link(opening) for opening in openings]
        can_be_passed = [link for link, opening in zip(links, openings, strict=True) if opening.is_passable]
        matter = [
            n for n, room in enumerate(rooms) if n not in stairs.rooms and room.values.get("can_burn") is not False
        ]
        self._used, led_out = ways_out(len(rooms), [*can_be_passed, *self._safeties.values()], matter)
        self.has_a_way_out = not led_out.isdisjoint(matter)
        self.skipped: list[Skipped] = []
        self.dropped = {space for space in stairs.rooms if self._is_not_needed(space)}
        self.openings = list(self._settled_openings(links))
        for space in stairs.rooms:
            self._settle_stair(space)
        for space in (space for space in matter if space not in led_out):
            self._settle_trapped(space)

    def _openings_of(self, space: int) -> list[OpeningRow]:
        return [opening for opening in self._all if space in opening.join.spaces]

    def _exits_of(self, space: int) -> list[OpeningRow]:
        return [o for o in self._openings_of(space) if None in o.join.sides and o.is_passable]

    def _passages_of(self, stair: int) -> Iterator[int]:
        """The empty spaces beside a stair that are there only to lead it out."""
        for passage in {n for o in self._openings_of(stair) if o.is_passable for n in o.join.spaces - {stair}}:
            beside = {n for o in self._openings_of(passage) if o.is_passable for n in o.join.spaces - {passage}}
            is_empty = self._rooms[passage].values["use"] in ("corridor", "vestibule")
            if is_empty and beside <= self._stairs.rooms.keys():
                yield passage

    def _need_of_stair(self, stair: int) -> Need:
        """One that has an exit of its own leads out, whichever way its flights go."""
        exits = (each for space in (stair, *self._passages_of(stair)) for each in self._exits_of(space))
        return min((self._stairs.rooms[stair].need, *(opening.need for opening in exits)))

    def _may_have_a_wall(self, contact: OpeningRow) -> bool:
        """In a model with no walls, or in line with a door that stands in none of the model's."""
        a, b = (self._stairs.outlines[space] for space in contact.join.spaces)
        if not self._storey.barriers:
            are_corridors = all(self._rooms[space].values["use"] == "corridor" for space in contact.join.spaces)
            return not (are_corridors or a.within == b.name or b.within == a.name)
        doors = (
            o.join.gap.line for o in self._all if o.join.spaces == contact.join.spaces and o.join.gap.kind == "door"
        )
        in_line = (door for door in doors if (lie := beside(door, contact.join.gap.line)) and lie[0] < 0.4)
        return any(not any(wall.shape.dwithin(door, 0.3) for wall in self._storey.barriers) for door in in_line)

    def _link(self, opening: OpeningRow) -> WayLink:
        gap, need = opening.join.gap, opening.need
        is_a_contact = gap.kind == "open" and not gap.source and self._storey.barriers is not None
        if is_a_contact and self._may_have_a_wall(opening):
            need = Need.UNSEEN_WALL
        if any(self._safeties[space].need for space in opening.join.spaces & self._safeties.keys()):
            need = max(need, Need.THROUGH_A_STAIR)
        return WayLink(*opening.join.sides, need)

    def _is_passed_through(self, space: int) -> bool:
        return any(space in (link.a, link.b) for link in self._used)

    def _is_not_needed(self, space: int) -> bool:
        has_doors = any(opening.join.gap.kind == "door" for opening in self._openings_of(space))
        is_entered = any(opening.is_passable for opening in self._openings_of(space))
        is_used = is_entered and self._is_passed_through(space)
        return self._stairs.rooms[space].is_added and not has_doors and not is_used

    def _settled_openings(self, links: Sequence[WayLink]) -> Iterator[OpeningRow]:
        for opening, link in zip(self._all, links, strict=True):
            item, is_used = opening.item, link.need is Need.ALWAYS or (link in self._used and opening.is_passable)
            if opening.join.spaces & self.dropped:
                continue
            if link.need is Need.UNSEEN_WALL and not is_used:
                names = " – ".join(self._stairs.outlines[space].name for space in sorted(opening.join.spaces))
                self.skipped.append(skip(HOLE, names, _MAYBE_A_WALL, is_grave=True))
                continue
            if link.need is Need.UNSEEN_WALL:
                item.doubts = [grave("width", _THROUGH_A_WALL)]
            elif not is_used and (opening.is_passable or opening.if_unused):
                item.values["is_exit"] = False
                item.doubts = [doubt for doubt in item.doubts if doubt.column != "is_exit"]
                item.doubts.append(opening.if_unused or grave("is_exit", _LEADS_NOWHERE))
            yield opening

    def _settle_stair(self, space: int) -> None:
        room, safety, outline = self._rooms[space], self._safeties[space], self._stairs.outlines[space]
        if space in self.dropped:
            is_entered = any(opening.is_passable for opening in self._openings_of(space))
            name = outline.flights.name if outline.flights else outline.name
            self.skipped.append(skip(STAIR, name, _NOT_NEEDED if is_entered else _NOT_REACHED, is_grave=not is_entered))
        elif safety not in self._used:
            is_passed = self._is_passed_through(space)
            room.values |= {"use": "corridor"} if is_passed else {}
            room.doubts = [doubt for doubt in room.doubts if doubt.column not in ("use", "width")]
            room.doubts += [grave("use", _PASSED_THROUGH)] if is_passed else []
        elif safety.need is Need.WRONG_WAY:
            room.doubts.append(grave("use", _LAST_RESORT))

    def _settle_trapped(self, space: int) -> None:
        room = self._rooms[space]
        is_sealed = not any(space in opening.join.spaces for opening in self.openings)
        if is_sealed and not is_occupied(room) and self.has_a_way_out:
            room.values["can_burn"] = False
            room.doubts.append(grave("can_burn", _SEALED))
        elif self.has_a_way_out:
            room.doubts.append(grave("name", _TRAPPED))
