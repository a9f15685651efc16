"""For a check that fails: the smallest change to its room that passes it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from riskevac_xl.engines.verification.remedies import first_passing

from .checks import RouteBCheck
from .equations import FINISHES, LIMIT_HEIGHT
from .layout import Sized
from .model import RouteBOpening, RouteBRoom, Vent

FixKey = Literal["door_width", "finish", "height", "vent", "fire_doors"]
WIDEST_DOOR = 6.0  # m
HIGHEST_CEILING = 8.0  # m
LARGEST_VENT = 0.1  # as a share of the room's area
VENT_DEPTH = 0.8  # m under the ceiling; assumed
_LENGTH_STEP = 0.05  # m
_AREA_STEP = 0.1  # m²
_SMOKE_TIGHT = 2  # the class of a fire door


class RouteBFix(NamedTuple):
    """One kind of change, and its least value that passes; None if nothing in range does."""

    key: FixKey
    value: float | str | None


class _Candidate(NamedTuple):
    """One kind of change: the values to try, from the least change to the greatest, and the plan with each."""

    key: FixKey
    values: Sequence[float] | Sequence[str]
    changed: Callable[[Any], Sized]


def _steps(above: float, most: float, step: float) -> list[float]:
    """The multiples of `step` that are above one value, up to the one nearest to another."""
    first = math.floor(above / step + 1e-9) + 1
    last = round(most / step)
    return [round(n * step, 6) for n in range(first, last + 1)]


def _exit_widths(exits: list[RouteBOpening]) -> list[float]:
    """The widths to try. No exit is made wider than a corridor or stair with a typed width that it joins."""
    if not exits:
        return []
    narrowest = min(exit.width for exit in exits)
    allowed = min(max(exit.width, exit.widest) for exit in exits)
    widest = min(allowed, WIDEST_DOOR)
    return [width for width in _steps(narrowest, widest, _LENGTH_STEP) if width <= widest]


def _better_finishes(room: RouteBRoom) -> list[str]:
    return [finish for finish in reversed(FINISHES) if FINISHES[finish] < FINISHES[room.finish]]


def _widened(door: RouteBOpening, at_least: float) -> RouteBOpening:
    width = max(door.width, at_least)
    return replace(door, width=width, area=door.area * width / door.width)


def _as_fire_door(door: RouteBOpening) -> RouteBOpening:
    return replace(door, fire_class=_SMOKE_TIGHT, closes=True)


def _raised(room: RouteBRoom, height: float) -> RouteBRoom:
    """The room with its ceiling at this height. Its vents and curtains stay where they are."""
    by = height - room.height
    zones = tuple(replace(zone, top=zone.top + by) for zone in room.zones)
    return replace(room, height=height, low_height=room.low_height + by, top_height=room.top_height + by, zones=zones)


def _vented(room: RouteBRoom, area: float) -> RouteBRoom:
    """The room with one natural vent under the ceiling, and an inlet of the same area, in place of what it had."""
    bottom = max(room.height - VENT_DEPTH, LIMIT_HEIGHT)
    vent = Vent(name="", zone="", group="", type="natural", area=area, bottom=bottom, top=room.height, rate=0)
    return replace(room, vents=(vent,), zones=(), inlet=area)


def _candidates(sized: Sized, failed: RouteBCheck, exits: list[int]) -> Iterator[_Candidate]:
    plan, room = sized.plan, failed.room

    def with_room(changed: RouteBRoom) -> Sized:
        spaces = list(plan.spaces)
        spaces[failed.number] = changed
        return Sized(replace(plan, spaces=tuple(spaces)), sized.layout)

    def with_doors(numbers: list[int], change: Callable[[RouteBOpening], RouteBOpening]) -> Sized:
        openings = list(plan.openings)
        for number in numbers:
            openings[number] = change(openings[number])
        return Sized(replace(plan, openings=tuple(openings)), sized.layout)

    def with_exit_width(width: float) -> Sized:
        return with_doors(exits, lambda door: _widened(door, width))

    yield _Candidate("door_width", _exit_widths(sized.openings(exits)), with_exit_width)
    if room.parts:  # which part to change is the designer's choice
        return
    yield _Candidate("finish", _better_finishes(room), lambda finish: with_room(replace(room, finish=finish)))
    heights = _steps(room.height, HIGHEST_CEILING, _LENGTH_STEP)
    yield _Candidate("height", heights, lambda height: with_room(_raised(room, height)))
    areas = _steps(0, LARGEST_VENT * room.area, _AREA_STEP)
    yield _Candidate("vent", areas, lambda area: with_room(_vented(room, area)))

    inner_openings = [number for wall in sized.layout.walls[failed.number].values() for number in wall]
    smoke_leaves_the_room = len(failed.smoke) > 1
    has_a_gap = any(opening.is_doorless for opening in sized.openings(inner_openings))
    if smoke_leaves_the_room and not has_a_gap:
        yield _Candidate("fire_doors", [float(_SMOKE_TIGHT)], lambda _: with_doors(inner_openings, _as_fire_door))


def _least_that_passes(candidate: _Candidate, again: Callable[[Sized], RouteBCheck]) -> RouteBFix:
    key, values, changed = candidate
    step = first_passing(-1, len(values) - 1, lambda n: again(changed(values[n])).verdict == "OK")
    return RouteBFix(key, None if step is None else values[step])


def fixes(
    sized: Sized, failed: RouteBCheck, again: Callable[[Sized], RouteBCheck], exits: list[int]
) -> list[RouteBFix]:
    """The least exit width, finish, ceiling height and natural vent that pass, and whether class 2 doors would.

    `again` repeats the check on a changed plan. `exits` are the doors that it counts.
    """
    return [_least_that_passes(each, again) for each in _candidates(sized, failed, exits) if each.values]
