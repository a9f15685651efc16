"""For a check that fails: the smallest change to its room that passes it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from riskevac_xl.engines.verification.remedies import first_passing

from .checks import RouteBCheck
from .equations import FINISHES, LIMIT_HEIGHT
from .layout import Sized
from .model import RouteBRoom, Vent

Key = Literal["door_width", "finish", "height", "vent", "fire_doors"]
WIDEST_DOOR, HIGHEST_CEILING, LARGEST_VENT = 6.0, 8.0, 0.1  # m, m, and a share of the room's area
VENT_DEPTH = 0.8  # m under the ceiling; assumed


class RouteBFix(NamedTuple):
    """`value` is None if nothing in range passes."""

    key: Key
    value: float | str | None


def _steps(above: float, most: float, step: float) -> list[float]:
    return [round(n * step, 6) for n in range(math.floor(above / step + 1e-9) + 1, round(most / step) + 1)]


def _with_room(sized: Sized, number: int, room: RouteBRoom) -> Sized:
    spaces = sized.plan.spaces
    return sized._replace(plan=replace(sized.plan, spaces=(*spaces[:number], room, *spaces[number + 1 :])))


def _raised(room: RouteBRoom, height: float) -> RouteBRoom:
    """Its vents and curtains stay where they are."""
    by = height - room.height
    zones = tuple(replace(zone, top=zone.top + by) for zone in room.zones)
    return replace(room, height=height, low_height=room.low_height + by, top_height=room.top_height + by, zones=zones)


def _vented(room: RouteBRoom, area: float) -> RouteBRoom:
    """One natural vent under the ceiling, with an inlet of the same area."""
    bottom = max(room.height - VENT_DEPTH, LIMIT_HEIGHT)
    vent = Vent(name="", zone="", group="", type="natural", area=area, bottom=bottom, top=room.height, rate=0)
    return replace(room, vents=(vent,), zones=(), inlet=area)


def fixes(
    sized: Sized, failed: RouteBCheck, again: Callable[[Sized], RouteBCheck], exits: Sequence[int]
) -> Iterator[RouteBFix]:
    """`again` repeats the check on a changed plan. `exits` are the doors that it counts."""
    room, number, openings = failed.room, failed.number, sized.plan.openings

    def least(key: Key, values: Sequence[float] | Sequence[str], changed: Callable[..., Sized]) -> Iterator[RouteBFix]:
        if values:
            step = first_passing(-1, len(values) - 1, lambda n: again(changed(values[n])).verdict == "OK")
            yield RouteBFix(key, None if step is None else values[step])

    def with_doors(chosen: Sequence[int], **sizes: float) -> Sized:
        doors = list(openings)
        for n in chosen:
            width = max(doors[n].width, sizes.get("width", 0.0))
            doors[n] = replace(doors[n], width=width, area=doors[n].area * width / doors[n].width)
            doors[n] = doors[n] if sizes else replace(doors[n], fire_class=2, closes=True)
        return sized._replace(plan=replace(sized.plan, openings=tuple(doors)))

    narrowest = min((openings[n].width for n in exits), default=WIDEST_DOOR)
    widest = min([WIDEST_DOOR, *(max(openings[n].width, openings[n].widest) for n in exits)])
    widths = [width for width in _steps(narrowest, widest, 0.05) if width <= widest]
    yield from least("door_width", widths, lambda width: with_doors(exits, width=width))
    if room.parts:  # which part to change is the designer's choice
        return
    better = [finish for finish in reversed(FINISHES) if FINISHES[finish] < FINISHES[room.finish]]
    yield from least("finish", better, lambda finish: _with_room(sized, number, replace(room, finish=finish)))
    yield from least(
        "height", _steps(room.height, HIGHEST_CEILING, 0.05), lambda h: _with_room(sized, number, _raised(room, h))
    )
    yield from least(
        "vent", _steps(0, LARGEST_VENT * room.area, 0.1), lambda area: _with_room(sized, number, _vented(room, area))
    )
    own = [n for wall in sized.layout.walls[number].values() for n in wall]
    if len(failed.smoke) > 1 and not any(openings[n].is_doorless for n in own):
        yield from least("fire_doors", [2.0], lambda _: with_doors(own))
