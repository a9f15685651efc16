"""A space as a row of the rooms. Each guess takes the safe side, and leaves a doubt."""

import math
from collections.abc import Sequence

from shapely import Polygon

from riskevac_xl.core.text import Text
from riskevac_xl.formats.drawings.accounting import Doubt, Item, grave
from riskevac_xl.formats.drawings.encodings import is_unreadable
from riskevac_xl.formats.drawings.joins.joining import Join
from riskevac_xl.formats.drawings.joins.stairs import StairRoom
from riskevac_xl.formats.drawings.shapes import sides, without_slivers
from riskevac_xl.formats.drawings.spaces.necks import clear_floor, narrowest_between
from riskevac_xl.formats.drawings.storey import Barrier, Outline
from riskevac_xl.formats.drawings.uses import ASSUMED_DENSITIES, VOID, proposed_use, says_nothing
from riskevac_xl.methods.floor.uses import SPACE_USES

# All assumed.
_LARGEST_VOID, _LARGEST_UNNAMED_VOID = 30.0, 4.0  # m²
_UNREADABLE_USE = "dining"
_MOST_OF_A_CORRIDOR = 0.75  # of its area
_WIDEST_CORRIDOR = 3.0  # m
_LEAST_ROOMS_ON_A_CORRIDOR = 5
_A_REAL_NECK = 0.8  # of the usual width

# What a row is given at the least or most.
LEAST_AREA = 0.5  # m²
_LEAST_HEIGHT = 1.5  # m
_LEAST_WIDTH, _MOST_WIDTH = 0.5, 100  # m

_GUESSED_USE = Text(
    "室名からの推定です。人数と、出火するかどうかが変わります。",
    "This is guessed from the name. It sets the occupants, and whether the space can burn.",
)
_FLOORS_USE = Text("室名から分からないため、階の用途としました。", "The name suggests no use, so it has the floor's.")
_A_VOID = Text(
    "人も可燃物もない昇降路・シャフトとみなしました。", "This is taken for a lift or shaft, with no people and no fire."
)
_UNREADABLE = Text(
    "室名が文字化けしていて、用途が分かりません。安全側に飲食室としました。",
    "Its name cannot be read, so its use is unknown. It is made a dining room, as the safe side.",
)
_NO_DENSITY = Text(
    "この用途には告示の密度がないため、仮の人数です。", "This use has no published density, so the number is assumed."
)
_A_CORRIDOR = Text(
    "室名から分かりませんが、細長く、多くの室がつながるため、人も火災もない廊下としました。",
    "Its name says nothing, but it is long and narrow and joins many rooms, so it is a corridor, "
    "with no people or fire.",
)
_LIKE_A_CORRIDOR = Text(
    "室名から分かりませんが、形は廊下のようです。階の用途のままでは、人がいて、出火もします。",
    "Its name says nothing, but it has a corridor's shape. With the floor's use, it holds people and can burn.",
)
_CORRIDOR_WIDTH = Text("廊下の大部分が持つ幅です。", "Most of the corridor has this width.")
_A_NECK = Text(
    "扉から扉への途中で最も狭い所の幅です (括弧内は、その幅 / 大部分の幅)。"
    "通る人が少なければ、そこで廊下を分けてください。",
    "This is its narrowest place between two doors (in brackets: that width / the usual one). "
    "If few people pass there, divide the corridor at it.",
)
_STATED_CROWD = Text(
    "図面に記載の人数で、用途から求めた人数より多い値です。",
    "The drawing states this crowd, which is more than its use gives.",
)


def down(length: float) -> float:
    """A length rounded down to the centimetre, unless it is within half a millimetre of the next."""
    return math.floor(length * 100 + 0.05) / 100


def _usual_width(shape: Polygon) -> float:
    """The greatest width that most of a space has, by bisection, and rounded down to 5 cm."""
    least = _LEAST_WIDTH
    most = max(sides(shape)[0], _LEAST_WIDTH) + 0.02
    while most - least > 0.01:
        width = (least + most) / 2
        if without_slivers(shape, width - 0.012).area >= _MOST_OF_A_CORRIDOR * shape.area:
            least = width
        else:
            most = width
    return math.floor(least * 20) / 20


def _is_long_and_narrow(shape: Polygon) -> bool:
    """Whether it is as narrow as a corridor, four times as long, and nowhere twice as wide as a corridor can be."""
    width = _usual_width(shape)
    return bool(
        width <= _WIDEST_CORRIDOR
        and shape.area >= 4 * width**2
        and without_slivers(shape, 2 * _WIDEST_CORRIDOR).is_empty
    )


def _use_of(outline: Outline, ways_in: int) -> str:
    """The use that a space's name suggests, or else that of the space around it. It is empty for the floor's own.

    A name that says stair decides nothing here, a large space is no shaft, and a use with no people is not inherited.
    """
    name = outline.within if says_nothing(outline.name) and outline.within else outline.name
    use = proposed_use(name)
    area = outline.shape.area
    is_inherited = name != outline.name
    if use == "stair" or (use == VOID and area > _LARGEST_VOID) or (is_inherited and not _has_people(use)):
        return ""
    is_an_unnamed_shaft = says_nothing(name) and not ways_in and area < _LARGEST_UNNAMED_VOID
    return VOID if is_an_unnamed_shaft else use


def _has_people(use: str) -> bool:
    return use != VOID and (not use or SPACE_USES[use].density != 0)


def _used(outline: Outline, ways_in: int) -> Item:
    """The cells that follow from a space's use, with their doubts."""
    use = _use_of(outline, ways_in)
    if use == VOID:
        return Item({"use": "machine_room", "occupants": 0.0, "can_burn": False}, [Doubt("use", _A_VOID)])
    if not use and is_unreadable(outline.name):
        return Item({"use": _UNREADABLE_USE}, [grave("use", _UNREADABLE)])
    if use in ASSUMED_DENSITIES:
        people = float(math.ceil(ASSUMED_DENSITIES[use] * outline.shape.area))
        return Item({"use": use, "occupants": people}, [Doubt("use", _GUESSED_USE), grave("occupants", _NO_DENSITY)])
    is_narrow = not use and says_nothing(outline.name) and ways_in > 2 and _is_long_and_narrow(outline.shape)
    if use == "corridor" or (is_narrow and ways_in >= _LEAST_ROOMS_ON_A_CORRIDOR):
        doubts = [Doubt("use", _GUESSED_USE) if use else grave("use", _A_CORRIDOR), Doubt("width", _CORRIDOR_WIDTH)]
        return Item({"use": "corridor", "width": min(_usual_width(outline.shape), _MOST_WIDTH)}, doubts)
    if use:
        return Item({"use": use}, [Doubt("use", _GUESSED_USE)])
    return Item({"use": None}, [grave("use", _LIKE_A_CORRIDOR) if is_narrow else Doubt("use", _FLOORS_USE)])


def _with_stated_crowd(used: Item, outline: Outline) -> Item:
    """With the crowd that the drawing states, if that is more than the use gives.

    The floor's own use is an office until its user says otherwise.
    """
    area = outline.shape.area
    stated = float(math.ceil(outline.stated_density * area - 0.01))
    density = SPACE_USES[used.values["use"] or "office"].density or 0
    if stated <= used.values.get("occupants", density * area):
        return used
    doubts = [doubt for doubt in used.doubts if doubt.column != "occupants"]
    return Item(used.values | {"occupants": stated}, [*doubts, grave("occupants", _STATED_CROWD)])


def narrow_to_its_neck(corridor: Item, outline: Outline, barriers: Sequence[Barrier], joins: Sequence[Join]) -> None:
    """Give a corridor the width of a neck between two doors, if that is a fifth narrower than most of it.

    `joins` are its own doors and open sides.
    """
    usual = corridor.values["width"]
    doors = [join.gap.line for join in joins if join.sides[0] != join.sides[1]]
    floor = clear_floor(outline, barriers, [join.gap.line for join in joins])
    neck = narrowest_between(doors, floor, usual)
    if neck < _A_REAL_NECK * usual:
        corridor.values["width"] = max(neck, _LEAST_WIDTH)
        corridor.doubts.remove(Doubt("width", _CORRIDOR_WIDTH))
        corridor.doubts.append(grave("width", _A_NECK, f"{neck:g} / {usual:g} m"))


def room_row(outline: Outline, stair: StairRoom | None, ways_in: int) -> Item:
    """The row of a space, which may be a `stair`. `ways_in` counts the spaces that it joins, and the outside."""
    values = {
        "name": outline.name,
        "area": max(round(outline.shape.area, 2), LEAST_AREA),
        "height": max(down(outline.height), _LEAST_HEIGHT),
    }
    if stair:
        used = Item({"use": "stair", "width": max(down(stair.width), _LEAST_WIDTH)}, list(stair.doubts))
        doubts = [doubt for doubt in outline.doubts if doubt.column not in ("height", "walk")]
    else:
        used = _with_stated_crowd(_used(outline, ways_in), outline)
        doubts = list(outline.doubts)
    return Item(values | used.values, [*used.doubts, *doubts])


def is_occupied(room: Item) -> bool:
    return bool(room.values.get("occupants", _has_people(room.values["use"] or "")))
