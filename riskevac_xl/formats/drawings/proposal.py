"""A storey as rows of rooms and openings, with what must be reviewed and what was left out."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.text import Language, Text

from .accounting import Item, Skipped, summed
from .joins.doubles import with_panels_in_bands, without_doubles
from .joins.joining import Join, Joiner
from .joins.stairs import Stairs, find_stairs
from .rows.escape import settle_escape
from .rows.opening_rows import OpeningRow, OpeningRows
from .rows.room_rows import LEAST_AREA, narrow_to_its_neck, room_row
from .spaces.flights import with_spaces_for_flights
from .spaces.naming import named, unique
from .spaces.overlaps import without_overlaps
from .spaces.partitions import with_partitions
from .spaces.undrawn import with_undrawn_rooms
from .storey import Barrier, Note, Outline, Storey

_SHORTEST_GAP = 0.05  # m
_ROOM = Text("室", "Room")
_UNDRAWN = Text("補った室", "Undrawn")
_STAIR = Text("階段", "Stair")
NO_WAY_OUT = Text(
    "この階には階段も出口も見つかりません。"
    "階段の室名を --stair で指定して読み込み直すか、表で用途を階段にしてください。",
    "No stair or exit was found on this storey. Import it again with --stair NAME, or make a room's use stair.",
)
_NO_DOORS = Text(
    "このモデルには扉 (IfcDoor) がありません。構造モデルであれば意匠モデルを使うか、開口の表に扉を入力してください。",
    "The model has no doors (IfcDoor). If it is the structural model, use the architect's, or type the doors.",
)


@dataclass
class Proposal:
    """The rows that a drawing proposes, by their sources, with the outlines and joins that they stand for.

    An opening's `from` and `to` are sources of rooms here, and "" is the outside.
    """

    outlines: list[Outline]
    rooms: dict[str, Item] = field(default_factory=dict)
    openings: dict[str, Item] = field(default_factory=dict)
    joins: dict[str, Join] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    has_a_way_out: bool = True


def tidied(storey: Storey, language: Language) -> Storey:
    """The storey with every part of its floor in one space, and each space under a name of its own."""
    storey = without_overlaps(storey)
    storey = with_partitions(storey)
    storey = with_undrawn_rooms(storey, _UNDRAWN(language))
    storey = with_spaces_for_flights(storey, _STAIR(language))
    return storey.with_spaces(list(named(storey.outlines, _ROOM(language))))


def _joins(storey: Storey) -> tuple[list[Join], list[Skipped]]:
    """What each opening joins, and the open sides; then the doubles that are left out.

    With neither doors nor walls, a model says nothing of where people pass, and so has no open sides.
    """
    joiner = Joiner(storey)
    joins, skipped = without_doubles(joiner.join(gap) for gap in storey.gaps if gap.line.length > _SHORTEST_GAP)
    contacts = joiner.contacts() if storey.model_has_doors or storey.barriers else ()
    return [*with_panels_in_bands(joins), *contacts], skipped


def _room_rows(stairs: Stairs, barriers: Sequence[Barrier]) -> list[Item]:
    """A row for each outline, in their order."""
    ways = [join for join in stairs.joins if join.gap.kind != "window"]
    pairs = {join.spaces for join in ways if join.sides[0] != join.sides[1]}
    ways_in = Counter(space for pair in pairs for space in pair)
    rooms = [room_row(outline, stairs.rooms.get(n), ways_in[n]) for n, outline in enumerate(stairs.outlines)]
    for space, doubt in stairs.refused.items():
        rooms[space].doubts.append(doubt)
    for space, (room, outline) in enumerate(zip(rooms, stairs.outlines, strict=True)):
        if room.values["use"] == "corridor":
            narrow_to_its_neck(room, outline, barriers, [join for join in ways if space in join.spaces])
    return rooms


def _add_rooms(proposal: Proposal, stairs: Stairs, rooms: Sequence[Item], kept: Sequence[int]) -> None:
    """Add the `kept` spaces. A stair in a hall gets a name of its own, and takes up to half of the hall's area."""
    taken = {name_key(stairs.outlines[space].name) for space in kept if space not in stairs.halls}
    for space in kept:
        outline, room = stairs.outlines[space], rooms[space]
        if space in stairs.halls:
            outline = replace(outline, name=unique(outline.name, taken))
            room.values["name"] = outline.name
            hall = stairs.halls[space]
            area = rooms[hall].values["area"]
            inside = outline.shape.intersection(stairs.outlines[hall].shape).area
            rooms[hall].values["area"] = round(max(area - inside, area / 2, LEAST_AREA), 2)
        proposal.outlines.append(outline)
        proposal.rooms[outline.source] = room


def _add_openings(proposal: Proposal, openings: Sequence[OpeningRow], kept: Sequence[int]) -> None:
    """Add the openings by kind, and from the top left. One with no ID of its own is known by what it joins."""

    def place(opening: OpeningRow) -> tuple[str, float, float]:
        gap = opening.join.gap
        return gap.kind, round(-gap.line.centroid.y, 1), gap.line.centroid.x

    numbers = {old: new for new, old in enumerate(kept)}
    counts = Counter[str]()
    for join, item, *_ in sorted(openings, key=place):
        rooms = sorted((item.values["from"], item.values["to"]))
        key = join.gap.source or "|".join((join.gap.kind, *rooms))
        counts[key] += 1
        if counts[key] > 1:
            key += f"|{counts[key]}"
        left, right = (None if side is None else numbers[side] for side in join.sides)
        proposal.openings[key] = item
        proposal.joins[key] = Join(join.gap, (left, right))


def _notes(storey: Storey, has_a_way_out: bool) -> list[Note]:
    """The storey's own notes, after the reason why nobody can leave, if there is one."""
    if not storey.model_has_doors:
        return [Note(_NO_DOORS, is_grave=True), *storey.notes]
    if not has_a_way_out:
        return [Note(NO_WAY_OUT, is_grave=True), *storey.notes]
    return list(storey.notes)


def propose(storey: Storey, chosen: Collection[str], language: Language) -> Proposal:
    """The rows for a `tidied` storey. `chosen` are the sources of what the user calls stairs."""
    joins, doubles = _joins(storey)
    stairs = find_stairs(storey, joins, chosen, _STAIR(language))
    rooms = _room_rows(stairs, storey.barriers or ())
    rows = list(map(OpeningRows(storey, stairs.outlines, rooms).row, stairs.joins))
    openings = [row for row in rows if isinstance(row, OpeningRow)]
    left_out = [row for row in rows if isinstance(row, Skipped)]
    escape = settle_escape(storey, stairs, rooms, openings)
    proposal = Proposal(
        outlines=[],
        notes=_notes(storey, escape.has_a_way_out),
        skipped=summed((*storey.skipped, *doubles, *left_out, *escape.skipped)),
        has_a_way_out=escape.has_a_way_out,
    )
    kept = [space for space in range(len(rooms)) if space not in escape.dropped]
    _add_rooms(proposal, stairs, rooms, kept)
    _add_openings(proposal, escape.openings, kept)
    return proposal
