"""Which spaces of a storey are stairs, how wide they are, and how sure it is that they lead out."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import Doubt, grave
from riskevac_xl.formats.drawings.shapes import sides
from riskevac_xl.formats.drawings.spaces.flights import floors_joined_by, host_of, leads_to_the_ground, threshold
from riskevac_xl.formats.drawings.storey import HEAD_HEIGHT, DrawnStair, Gap, Outline, Storey
from riskevac_xl.formats.drawings.uses import proposed_use, says_nothing

from .joining import Join
from .ways_out import Need

# All assumed.
_SMALLEST, _LARGEST = 3.0, 80.0  # m²; outside these, a space is no stair by its name alone
_FILLED, _ENCLOSED = 0.6, 0.3  # the share of a space that its flights take
_MOST_DOORS = 3  # of an enclosed stair that is not named as one
_NARROWEST_ENTRY, _HIGHEST_ENTRY, _FARTHEST_ENTRY = 0.6, 0.3, 2.0  # m; of an open side, at a stair's first tread
_TWO_FLIGHTS = 2.0  # m; a space that is as wide holds two flights side by side

_MEASURED = Text(
    "モデルの階段の踏面から測りました。手すりの出は引いていません。",
    "This is measured on the model's treads, handrails included.",
)
_BY_ITS_FLIGHTS = Text(
    "モデルの階段があるため、安全な場所としました。区画され、屋外へ通じるか確かめてください。",
    "The model has flights here, so this is a stair, and safe. Check that it is enclosed, and leads out.",
)
_BY_ITS_NAME = Text(
    "室名だけから階段とみなし、安全な場所としました。区画された直通階段か確かめてください。",
    "By its name alone this is a stair, and so safe. Check that it is enclosed, and leads out.",
)
_AS_CHOSEN = Text("階段として指定された室です。", "This was named as a stair for the import.")
_GUESSED_WIDTH = Text(
    "階段の幅を、室の短辺から推定しました。", "The stair's width is guessed from its space's shorter side."
)
_IN_A_HALL = Text(
    "室 (括弧内) の中に立つ、区画のない階段です。安全な場所として計算します。"
    "避難に使えないなら、その開口の「出口とする」を"
    "無しにしてください。",
    "This stair stands in the space in brackets, with no enclosure, and counts as safe. If it is no way of escape, "
    "set its opening's is_exit to no.",
)
_NO_SPACE = Text(
    "IfcSpace のない階段に室を補い、安全な場所としました。屋外へ通じるか確かめてください。",
    "These flights have no space, so one is added, and counts as safe. Check that they lead out.",
)
_NOT_A_STAIR = Text(
    f"室名は階段ですが、{_SMALLEST:g}～{_LARGEST:g} m² の範囲にないため、安全な場所としていません。"
    "階段なら --stair で指定します。",
    f"Its name says stair, but it is not of {_SMALLEST:g} to {_LARGEST:g} m², so it is not taken for safe. If it is a "
    "stair, name it with --stair.",
)
_TO_A_GALLERY = Text(
    "この階の 2 つの床をつなぐ階段を、その幅の開口としました。",
    "A stair between two floors of this storey is taken for an opening of its width.",
)


class StairRoom(NamedTuple):
    """A space that is a stair, with the width of its flights.

    `need` is how doubtful it is as a way out. One that `is_added` was no space of the drawing's.
    """

    width: float
    need: Need
    doubts: tuple[Doubt, ...]
    is_added: bool = False


@dataclass
class Stairs:
    """The storey's outlines and joins, with those that its stairs add. The rest is by the numbers of outlines.

    `halls` are the spaces in which added stairs stand. `refused` are named as stairs, and are none.
    """

    outlines: list[Outline]
    joins: list[Join]
    rooms: dict[int, StairRoom] = field(default_factory=dict)
    halls: dict[int, int] = field(default_factory=dict)
    refused: dict[int, Doubt] = field(default_factory=dict)


def _entry(stair: DrawnStair, spaces: tuple[int, int], level: float, doubts: tuple[Doubt, ...]) -> Join:
    """The opening at a stair's first tread. It is as high as a head, since smoke does not leave down a stair."""
    line = threshold(stair)
    top = level + HEAD_HEIGHT
    gap = Gap(kind="open", line=line, width=stair.width, bottom=level, top=top, source=stair.source, doubts=doubts)
    return Join(gap, spaces)


class _Finder:
    """Adds a storey's stairs to what it has `found`: first those with flights, and then those with only a name."""

    def __init__(self, storey: Storey, joins: Sequence[Join], chosen: Collection[str], name: str) -> None:
        self._storey, self._chosen, self._name = storey, chosen, name
        self.found = Stairs(list(storey.outlines), list(joins))

    def _is_chosen(self, space: int, flights: Sequence[DrawnStair]) -> bool:
        sources = (self.found.outlines[space].source, *(stair.source for stair in flights))
        return any(source in self._chosen for source in sources)

    def _need(self, flights: Sequence[DrawnStair]) -> Need:
        """How doubtful these flights are as a way out.

        On the ground, people do not go up to escape. A storey with no outer door may not be the ground, though.
        """
        if any(stair.source in self._chosen or leads_to_the_ground(stair, self._storey) for stair in flights):
            return Need.ALWAYS
        has_an_outer_door = any(len(join.spaces) == 1 and None in join.sides for join in self._doors())
        only_go_up = all(stair.leads == "up" for stair in flights)
        return Need.NEVER if self._storey.is_ground and has_an_outer_door and only_go_up else Need.WRONG_WAY

    def _doors(self) -> list[Join]:
        return [join for join in self.found.joins if join.gap.kind == "door"]

    def _width(self, flights: Sequence[DrawnStair]) -> float:
        """The width of the narrowest flight: of those that lead towards the ground, if any do."""
        leading_out = [stair for stair in flights if leads_to_the_ground(stair, self._storey)]
        return min(stair.width for stair in leading_out or flights)

    def _is_their_own(self, space: int, flights: Sequence[DrawnStair]) -> bool:
        """Whether a space is there for its flights alone, and is no hall that they stand in."""
        outline = self.found.outlines[space]
        if outline.flights or outline.source in self._chosen:
            return True
        share = max(stair.shape.intersection(outline.shape).area for stair in flights) / outline.shape.area
        if proposed_use(outline.name) == "stair":
            return bool(outline.shape.area <= _LARGEST or share >= _ENCLOSED)
        ways_in = [join.gap.kind for join in self.found.joins if space in join.spaces and join.gap.kind != "window"]
        is_enclosed = "open" not in ways_in and len(ways_in) <= _MOST_DOORS
        return says_nothing(outline.name) and share >= (_ENCLOSED if is_enclosed else _FILLED)

    def _keep_one_entry(self, space: int, stair: DrawnStair) -> None:
        """Replace a stair's open sides with one entry. Its sides are open too, but people step on to it at its end."""

        def is_an_open_side(join: Join) -> bool:
            return space in join.spaces and join.gap.kind == "open" and not join.gap.source

        def can_be_stepped_through(join: Join) -> bool:
            return join.gap.bottom < stair.near.level + _HIGHEST_ENTRY and join.gap.width >= _NARROWEST_ENTRY

        entries = [join for join in self.found.joins if is_an_open_side(join) and can_be_stepped_through(join)]
        nearest = min(entries, key=lambda join: join.gap.line.distance(stair.near.at), default=None)
        self.found.joins = [join for join in self.found.joins if not is_an_open_side(join)]
        if nearest and nearest.gap.line.dwithin(stair.near.at, _FARTHEST_ENTRY):
            (hall,) = nearest.spaces - {space}
            self.found.joins.append(_entry(stair, (hall, space), self.found.outlines[hall].level, ()))

    def _in_its_own_space(self, space: int, flights: Sequence[DrawnStair]) -> None:
        made_for = self.found.outlines[space].flights
        if made_for:
            self._keep_one_entry(space, made_for)
        need = Need.ALWAYS if self._is_chosen(space, flights) else self._need(flights)
        doubts = (grave("use", _NO_SPACE) if made_for else Doubt("use", _BY_ITS_FLIGHTS), Doubt("width", _MEASURED))
        self.found.rooms[space] = StairRoom(self._width(flights), need, doubts, is_added=bool(made_for))

    def _in_a_hall(self, space: int, stair: DrawnStair) -> None:
        """Add a stair of its own for flights that stand in a hall, open to that hall at its first tread."""
        hall = self.found.outlines[space]
        number = len(self.found.outlines)
        need = self._need([stair])
        is_common = says_nothing(hall.name) or proposed_use(hall.name) in ("corridor", "vestibule", "stair", "lobby")
        if not is_common and stair.source not in self._chosen:
            need = max(need, Need.PRIVATE_STAIR)
        self.found.outlines.append(
            Outline(
                source=stair.source,
                name=self._name,
                shape=stair.shape,
                height=hall.height,
                level=hall.level,
                flights=stair,
            )
        )
        self.found.joins.append(_entry(stair, (space, number), hall.level, ()))
        self.found.halls[number] = space
        doubts = (grave("use", _IN_A_HALL, hall.name), Doubt("width", _MEASURED))
        self.found.rooms[number] = StairRoom(stair.width, need, doubts, is_added=True)

    def place_flights(self) -> None:
        """Make each of the model's flights a stair, or an opening to a gallery of the same storey."""
        outlines = self._storey.outlines
        hosted: dict[int, list[DrawnStair]] = defaultdict(list)
        made = {outline.source: number for number, outline in enumerate(outlines) if outline.flights}
        for stair in self._storey.stairs:
            host = made.get(stair.source, host_of(stair, outlines))
            floors = floors_joined_by(stair, outlines)
            is_in_a_named_stair = host is not None and proposed_use(outlines[host].name) == "stair"
            if floors and not is_in_a_named_stair:
                level = max(outlines[space].level for space in floors)
                self.found.joins.append(_entry(stair, floors, level, (grave("width", _TO_A_GALLERY),)))
            elif host is not None:
                hosted[host].append(stair)
        for space, flights in hosted.items():
            if self._is_their_own(space, flights):
                self._in_its_own_space(space, flights)
            else:
                for stair in flights:
                    self._in_a_hall(space, stair)

    def place_names(self) -> None:
        """Make a stair of each space with no flights that is chosen as one, or named and sized as one."""
        for space, outline in enumerate(self._storey.outlines):
            is_chosen = outline.source in self._chosen
            if space in self.found.rooms or not (is_chosen or proposed_use(outline.name) == "stair"):
                continue
            if not is_chosen and not _SMALLEST <= outline.shape.area <= _LARGEST:
                self.found.refused[space] = grave("use", _NOT_A_STAIR)
                continue
            short = min(sides(outline.shape)[0], math.sqrt(outline.shape.area))
            doubts = (
                Doubt("use", _AS_CHOSEN) if is_chosen else grave("use", _BY_ITS_NAME),
                grave("width", _GUESSED_WIDTH),
            )
            width = short / 2 if short >= _TWO_FLIGHTS else short
            self.found.rooms[space] = StairRoom(width, Need.ALWAYS, doubts)


def find_stairs(storey: Storey, joins: Sequence[Join], chosen: Collection[str], name: str) -> Stairs:
    """The stairs of a storey.

    `chosen` are the sources of the spaces and flights that the user calls stairs. Added stairs have this `name`.
    """
    finder = _Finder(storey, joins, chosen, name)
    finder.place_flights()
    finder.place_names()
    return finder.found
