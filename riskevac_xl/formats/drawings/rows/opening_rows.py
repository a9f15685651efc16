"""A door, window or open side as a row of the openings."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import GAP_KINDS, Doubt, Item, Skipped, grave, skip
from riskevac_xl.formats.drawings.joins.joining import Join
from riskevac_xl.formats.drawings.joins.outdoors import Beyond, Outdoors
from riskevac_xl.formats.drawings.joins.ways_out import Need
from riskevac_xl.formats.drawings.storey import HEAD_HEIGHT, ONE_LEVEL, Outline, Storey
from riskevac_xl.methods.floor.model import HIGHEST_SILL, is_passable

from .room_rows import down

_WIDEST_USUAL_DOOR = 3.0  # m; assumed
_LEAST_HEIGHT = 0.05  # m of an opening that must be under the ceiling
_LEAST_WIDTH, _MOST_WIDTH = 0.01, 200  # m
_IF_AN_EXIT = Text("出口であれば、「出口とする」を有りにしてください。", " If it is an exit, set is_exit to yes.")
_THE_ONLY_WAY = Text(
    "ほかに逃げ道がないため、使うものとしました。", " It is used only since there is no other way out."
)
_AN_EXIT = Text(
    "屋外への出口とみなしました。バルコニーなどへの扉であれば、「出口とする」を無しにしてください。",
    "This is taken for an exit. If it leads to a balcony or the like, set is_exit to no.",
)
_OFF_THE_GROUND = Text(
    "避難階でないか、バルコニーの外への扉のため、窓としました。出口なら種別を扉にしてください。",
    "This outer door is not on the ground, or is a balcony's, so it is made a window. "
    "If it is an exit, make it a door.",
)
_NO_EXITS = {
    Beyond.THE_BUILDING: Text(
        "建物の中の、室のない所へ開くため、出口としていません。",
        "It opens into the building, where no space is, so it is no exit.",
    ),
    Beyond.OWN_SLAB: Text(
        "建物の床の上の、室のない所へ開くため、出口としていません。",
        "It opens on to the building's own slab, where no space is, so it is no exit.",
    ),
    Beyond.A_LOST_NAME: Text(
        "輪郭のない室名の方へ開くため、出口としていません。",
        "It opens towards a room's name that has no outline, so it is no exit.",
    ),
    Beyond.UNKNOWN: Text(
        "読めなかった室へ開くかもしれないため、出口としていません。",
        "It may open into a room that was not read, so it is no exit.",
    ),
}
_NOT_A_DOOR = Text(
    "回転扉、シャッターなど、避難に使えない扉のため、出口としていません。",
    "It is a revolving door, a shutter or the like, so it is no exit.",
)
_HIGH_SILL = Text("床より高い位置にあるため、通れないものとしました。", "It is above the floor, so nobody passes it.")
_A_DROP = Text(
    "両側の床の高さが違います。段があるか確かめてください。",
    "Its two floors differ in height. Check that there are steps.",
)
_VERY_WIDE = Text(
    f"幅が {_WIDEST_USUAL_DOOR:g} m を超える扉です。シャッターや固定部を含まないか確かめてください。",
    f"This door is over {_WIDEST_USUAL_DOOR:g} m wide. Check that it is no shutter, and that all of it opens.",
)
_A_CLOSER = Text("モデルが自閉式としているため、自閉扉としました。", "The model says that it closes by itself.")
_FACES_NOTHING = Text("どの室にも面していません。", "It faces no space.")
_WITHIN_A_SPACE = Text(
    "1 つの室の中にあります (便所のブースなど)。", "It stands within one space, as a stall's door does."
)
_OVER_THE_CEILING = Text("天井より上にあります。", "It is above the ceiling.")
_AN_OUTER_HOLE = Text(
    "外壁の、建具のない開口です。ふつうは別の部材で塞がれるため、出口としません。",
    "It is an empty hole in an outer wall. Something else nearly always fills one, so it is no exit.",
)


class OpeningRow(NamedTuple):
    """An opening's row, with the join that it stands for.

    `need` is how doubtful it is as a way out, and `if_unused` is the doubt that it gets when nobody needs it.
    """

    join: Join
    item: Item
    need: Need = Need.ALWAYS
    if_unused: Doubt | None = None

    @property
    def is_passable(self) -> bool:
        row = self.item.values
        return is_passable(row["type"], row["width"], row["bottom"] or 0.0, row["top"])


class OpeningRows:
    """Makes the row of each join. `rooms` are the rows of the outlines, in their order."""

    def __init__(self, storey: Storey, outlines: Sequence[Outline], rooms: Sequence[Item]) -> None:
        self._storey, self._outlines, self._rooms = storey, outlines, rooms
        self._outdoors = Outdoors(storey)

    def _floor_at(self, join: Join) -> float:
        """The higher of its floors, which steps are taken to reach. A drop of a storey has none, but in a stair."""
        levels = sorted(self._outlines[space].level for space in join.spaces)
        has_steps = join.gap.kind == "open" or any(self._rooms[space].values["use"] == "stair" for space in join.spaces)
        return levels[-1] if has_steps or levels[-1] - levels[0] < HEAD_HEIGHT else levels[0]

    def _sized(self, join: Join) -> Item | None:
        """The row with its type and sizes, measured from its floor. None if it is above the ceiling."""
        gap = join.gap
        floor = self._floor_at(join)
        bottom = round(gap.bottom - floor, 2)
        highest_ignored = 0.0 if gap.kind == "window" else HIGHEST_SILL
        if bottom <= highest_ignored:
            bottom = 0.0
        ceilings = [self._rooms[space].values["height"] for space in join.spaces]
        top = min(round(gap.top - floor, 2), *ceilings)
        if top - bottom < _LEAST_HEIGHT:
            return None
        sources = [self._outlines[space].source for space in join.sides if space is not None]
        values = {
            "from": sources[0],
            "to": sources[1] if len(sources) > 1 else "",
            "width": min(max(down(gap.width), _LEAST_WIDTH), _MOST_WIDTH),
            "top": top,
            "type": "closing_door" if gap.kind == "door" and gap.has_closer else gap.kind,
            "bottom": bottom or None,
        }
        item = Item(values, list(gap.doubts))
        if gap.kind == "door":
            if gap.leaves > 1:
                item.values["leaves"] = gap.leaves
            item.doubts += self._doubts_of_a_door(join, bottom)
        return item

    def _doubts_of_a_door(self, join: Join, sill: float) -> Iterator[Doubt]:
        levels = [self._outlines[space].level for space in join.spaces]
        if sill > 0:
            yield grave("bottom", _HIGH_SILL)
        if not sill and max(levels) - min(levels) > ONE_LEVEL:
            yield grave("to", _A_DROP)
        if join.gap.width > _WIDEST_USUAL_DOOR and join.gap.is_usable:
            yield grave("width", _VERY_WIDE)
        if join.gap.has_closer:
            yield grave("type", _A_CLOSER)

    def _outer(self, join: Join, item: Item) -> OpeningRow:
        """A door with a space on one side only: an exit, a doubtful one or none; or off the ground, a window."""
        (space,) = join.spaces
        is_on_the_ground = self._storey.is_ground is not False and self._outlines[space].level < HEAD_HEIGHT
        if not is_on_the_ground or self._rooms[space].values["use"] == "balcony":
            item.values["type"] = "window"
            item.values.pop("leaves", None)
            return OpeningRow(join, Item(item.values, [Doubt("type", _OFF_THE_GROUND)]))
        beyond = self._outdoors.beyond(join)
        opening = OpeningRow(join, item)
        if opening.is_passable and join.gap.is_usable:
            item.doubts.append(grave("is_exit", _AN_EXIT))
        if beyond is Beyond.OPEN_AIR:
            return opening
        need = Need.DOUBTFUL_DOOR if beyond in (Beyond.OWN_SLAB, Beyond.A_LOST_NAME) else Need.NEVER
        return OpeningRow(join, item, need, grave("is_exit", _NO_EXITS[beyond] + _IF_AN_EXIT))

    def _why_left_out(self, join: Join) -> Text | None:
        if join.sides[0] == join.sides[1]:
            return _WITHIN_A_SPACE if join.spaces else _FACES_NOTHING
        is_an_outer_hole = None in join.sides and join.gap.kind == "open" and self._storey.barriers is not None
        return _AN_OUTER_HOLE if is_an_outer_hole else None

    def row(self, join: Join) -> OpeningRow | Skipped:
        """The row of a join, or why it has none."""
        gap = join.gap
        why = self._why_left_out(join)
        item = None if why else self._sized(join)
        if item is None:
            is_a_lost_door = why is _FACES_NOTHING and gap.kind == "door" and abs(gap.bottom) < ONE_LEVEL
            return skip(GAP_KINDS[gap.kind], gap.label, why or _OVER_THE_CEILING, is_grave=is_a_lost_door)
        is_outer = None in join.sides
        opening = self._outer(join, item) if is_outer and gap.kind != "window" else OpeningRow(join, item)
        if not gap.is_usable and opening.item.values["type"] != "window":
            return opening._replace(need=Need.NEVER, if_unused=grave("is_exit", _NOT_A_DOOR))
        misgiving = gap.misgiving or (gap.outer_misgiving if is_outer else None)
        if misgiving and opening.is_passable and opening.need is Need.ALWAYS:
            opening.item.doubts.append(grave("is_exit", misgiving + _THE_ONLY_WAY))
            return opening._replace(need=Need.DOUBTFUL_DOOR, if_unused=grave("is_exit", misgiving + _IF_AN_EXIT))
        return opening
