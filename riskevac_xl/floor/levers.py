"""What could be changed on a floor that fails."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from ..smoke.model import OUTSIDE, Fan, When
from .model import Floor, Opening

Key = Literal[
    "closers", "room_doors", "exit_doors", "corridor_exhaust", "room_exhaust", "alarm", "sprinklers", "reliability"
]
Targets = tuple[int, ...]

WIDEST_DOOR, LARGEST_FAN, LATEST_ALARM = 3.0, 1000, 300


@dataclass(frozen=True)
class Change:
    """`values` go from the smallest change to the largest, and `step` is the one in use.

    `targets` are openings for a change of doors, and spaces for exhaust.
    """

    key: Key
    targets: Targets
    values: tuple[float, ...]
    step: int

    @property
    def value(self) -> float:
        return self.values[self.step]

    def applied(self, floor: Floor) -> Floor:
        match self.key:
            case "sprinklers":
                return replace(floor, sprinkler=True)
            case "reliability":
                return floor
            case "alarm":
                return replace(floor, alarm_delay=self.value)
            case "closers":
                return _each_door(floor, self.targets, lambda door: replace(door, type="closing_door"))
            case "room_doors" | "exit_doors":
                return _each_door(floor, self.targets, lambda door: replace(door, width=max(door.width, self.value)))
            case _:
                ramp = floor.conditions.fan_ramp
                added = (Fan("", space, self.value, True, When(0, space), ramp) for space in self.targets)
                return replace(floor, fans=(*floor.fans, *added))


def _each_door(floor: Floor, targets: Targets, change: Callable[[Opening], Opening]) -> Floor:
    return replace(floor, openings=tuple(change(o) if n in targets else o for n, o in enumerate(floor.openings)))


def _widths(floor: Floor, doors: Targets) -> tuple[float, ...]:
    narrowest = min((floor.openings[door].width for door in doors), default=WIDEST_DOOR)
    return tuple(n / 20 for n in range(math.floor(narrowest * 20 + 1e-9) + 1, round(WIDEST_DOOR * 20) + 1))


def levers(floor: Floor, burning: Collection[int], filled: Collection[int], stride: int = 1) -> Iterator[Change]:
    """Each at its largest. The fires in `burning` fail, and the spaces in `filled` are not empty in time.

    Steps are 0.05 m, 10 m³/min and 5 s, each times `stride`.
    """

    def is_common(space: int) -> bool:
        return space == OUTSIDE or floor.spaces[space].role != "room"

    doors = [(n, o) for n, o in enumerate(floor.openings) if o.is_door]
    late_rooms = {space for space in filled if not is_common(space)}
    of_rooms = tuple(n for n, o in doors if o.is_passable and late_rooms & {o.a, o.b})
    exits = tuple(n for n, o in doors if o.is_passable and is_common(o.a) and is_common(o.b))
    unclosed = tuple(n for n, o in doors if o.type == "door" and OUTSIDE not in (o.a, o.b) and {o.a, o.b} & {*burning})
    flows, present = tuple(range(10, LARGEST_FAN + 1, 10)), math.inf if floor.alarm_delay is None else floor.alarm_delay
    everywhere = (0,)
    found: tuple[tuple[Key, Targets, tuple[float, ...]], ...] = (
        ("closers", unclosed, (1,)),
        ("alarm", everywhere, tuple(delay for delay in range(LATEST_ALARM, -1, -5) if delay < present)),
        ("exit_doors", exits, _widths(floor, exits)),
        ("room_doors", of_rooms, _widths(floor, of_rooms)),
        ("corridor_exhaust", tuple(n for n, space in enumerate(floor.spaces) if space.role == "corridor"), flows),
        ("room_exhaust", tuple(sorted(burning)), flows),
        ("sprinklers", everywhere, (1,) * (not floor.sprinkler and floor.q_max is None)),
    )
    for key, targets, values in found:
        if targets and (steps := values[::-stride][::-1]):
            yield Change(key, targets, steps, len(steps) - 1)
