"""A storey as rows of rooms and openings, each with what must be reviewed. Guesses take the safe side."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import shapely

from ..inputs.parse import is_total, name_key
from ..inputs.rules import is_among
from ..plan.tables import OUTSIDE_NAMES
from ..text import Text
from .joining import Join, Joiner
from .storey import Outline, Storey
from .uses import VOID, proposed_use

_LONGEST_NAME = 80
_GUESSED_USE = Text(
    "室名からの推定です。人数と、出火するかどうかが変わります。",
    "This is guessed from the name. It sets the occupants, and whether the space can burn.",
)
_FLOORS_USE = Text("室名から分からないため、階の用途としました。", "The name suggests no use, so it has the floor's.")
_A_STAIR = Text(
    "室名から階段とみなし、安全な場所としました。区画された直通階段か確かめてください。",
    "By its name this is a stair, and so safe. Check that it is enclosed, and leads out.",
)
_A_VOID = Text(
    "室名から、人も可燃物もない昇降路・シャフトとみなしました。",
    "By its name this is a lift or shaft, with no people and no fire.",
)
_NO_DOOR = Text("扉が見つかりません。開口の表に追加してください。", "No door was found. Add one to the openings.")
_AN_EXIT = Text(
    "屋外への出口とみなしました。バルコニーなどであれば、種別を窓にしてください。",
    "This is taken for an exit. If it leads to a balcony or the like, make it a window.",
)
_NO_EXIT = Text(
    "バルコニーや、図面にない空間への扉かもしれないため、窓としました。出口なら種別を扉にしてください。",
    "This may lead to a balcony, or to a space that is not drawn, so it is made a window. If it is an exit, make it a "
    "door.",
)


@dataclass
class Item:
    """One row. An opening's `from` and `to` are sources of rooms here, and "" is the outside."""

    values: dict[str, Any]
    doubts: list[tuple[str, Text]]


@dataclass
class Proposal:
    """By source. The outlines and joins are those of the items."""

    outlines: list[Outline]
    rooms: dict[str, Item] = field(default_factory=dict)
    openings: dict[str, Item] = field(default_factory=dict)
    joins: dict[str, Join] = field(default_factory=dict)
    notes: list[Text] = field(default_factory=list)


def unique(name: str, taken: set[str]) -> str:
    """A name that is not among `taken`, which gains it, and that means nothing else in a table."""
    candidate, number = name, 1
    while name_key(candidate) in taken or is_total(candidate) or is_among(candidate, OUTSIDE_NAMES):
        candidate, number = f"{name} ({number + 1})", number + 1
    taken.add(name_key(candidate))
    return candidate


def _down(length: float) -> float:
    return math.floor(length * 100 + 0.05) / 100


def _named(outlines: list[Outline], unnamed: str) -> Iterator[Outline]:
    names, sources = set[str](), set[str]()
    for outline in sorted(outlines, key=lambda each: name_key(each.name)):
        name = unique(
            " ".join("".join(filter(str.isprintable, outline.name.replace("\u3000", " "))).split())[:_LONGEST_NAME]
            or unnamed,
            names,
        )
        source = outline.source if outline.source != outline.name and outline.source not in sources else name
        sources.add(source)
        yield replace(outline, name=name, source=source)


def _room(outline: Outline, others: list[Outline]) -> Item:
    use, area = proposed_use(outline.name), outline.shape.area
    values = {
        "name": outline.name,
        "area": max(round(area, 2), 0.5),
        "height": max(_down(outline.height), 1.5),
        "use": use or None,
    }
    if use == VOID:
        values |= {"use": "machine_room", "occupants": 0.0, "can_burn": False}
    doubts = [("use", {VOID: _A_VOID, "stair": _A_STAIR, "": _FLOORS_USE}.get(use, _GUESSED_USE)), *outline.doubts]
    for other in (other for other in others if other is not outline and other.shape.intersects(outline.shape)):
        if (shared := other.shape.intersection(outline.shape).area) > 0.1 * area:
            text = Text(
                f"{other.name} と {shared:.1f} m² 重なっています。", f"It overlaps {other.name} by {shared:.1f} m²."
            )
            doubts.append(("area", text))
    return Item(values, doubts)


def _opening(join: Join, proposal: Proposal, is_ground: bool | None) -> Item | None:
    """None for one that lies wholly above a ceiling."""
    gap, sides = join.gap, [proposal.outlines[n].source for n in join.sides if n is not None]
    top = min(round(gap.top, 2), *(proposal.rooms[side].values["height"] for side in sides))
    if top - (bottom := round(gap.bottom, 2)) < 0.05:
        return None
    kind, doubts = str(gap.kind), list(gap.doubts)
    if len(sides) == 1 and kind != "window" and proposal.rooms[sides[0]].values["use"] != "stair":
        is_exit = is_ground is not False and join.is_in_the_open and proposal.rooms[sides[0]].values["use"] != "balcony"
        kind = kind if is_exit else "window"
        doubts.append(("type", _AN_EXIT if is_exit else _NO_EXIT))
    values = {"from": sides[0], "to": (*sides, "")[1], "width": min(max(_down(gap.width), 0.01), 200), "top": top}
    return Item(values | {"type": kind, "bottom": bottom or None}, doubts)


def _left_out(join: Join, proposal: Proposal) -> Text:
    if (side := join.sides[0]) is not None:
        name = proposal.outlines[side].name
        return Text(
            f"{name} の中の扉 (ブースなど) は読み込んでいません。",
            f"A door within {name}, such as a stall's, is left out.",
        )
    at = "({:.1f}, {:.1f}) m".format(*shapely.get_coordinates(join.gap.line.centroid)[0])
    return Text(
        f"{at} の扉はどの室にも面しておらず、読み込んでいません。", f"The door at {at} faces no space, and is left out."
    )


def propose(storey: Storey, unnamed: str) -> Proposal:
    proposal = Proposal(outlines := list(_named(storey.outlines, unnamed)), notes=list(storey.notes))
    proposal.rooms = {outline.source: _room(outline, outlines) for outline in outlines}
    joiner, counts = Joiner(replace(storey, outlines=outlines)), Counter[str]()
    joins = [*(joiner.join(gap) for gap in storey.gaps if gap.line.length > 0.05), *joiner.contacts()]
    for join in sorted(
        joins, key=lambda each: (each.gap.kind, round(-each.gap.line.centroid.y, 1), each.gap.line.centroid.x)
    ):
        if join.sides[0] == join.sides[1]:
            proposal.notes += [_left_out(join, proposal)] * (join.gap.kind == "door")
        elif None in join.sides and join.gap.kind == "open" and storey.barriers is not None:
            continue  # a model's outer hole is nearly always glazed or clad by something else, so it is no exit
        elif item := _opening(join, proposal, storey.is_ground):
            key = join.gap.source or "|".join((join.gap.kind, *sorted((item.values["from"], item.values["to"]))))
            counts[key] += 1
            key += f"|{counts[key]}" * (counts[key] > 1)
            proposal.openings[key], proposal.joins[key] = item, join
    proposal.notes = [note + f" (×{count})" * (count > 1) for note, count in Counter(proposal.notes).items()]
    joined = {
        item.values[side]
        for item in proposal.openings.values()
        if item.values["type"] != "window"
        for side in ("from", "to")
    }
    for source in (source for source in proposal.rooms if source not in joined):
        proposal.rooms[source].doubts.append(("name", _NO_DOOR))
    return proposal
