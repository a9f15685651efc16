"""What could be changed on a floor that fails, within what can be built."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from riskevac_xl.engines.smoke.model import OUTSIDE, Fan, When
from riskevac_xl.methods.floor.model import Floor, FloorOpening
from riskevac_xl.methods.floor.ways.network import USUAL_STAIR
from riskevac_xl.methods.floor.ways.walks import CORRIDOR_WIDTH

Key = Literal[
    "closers", "room_doors", "exit_doors", "corridor_exhaust", "room_exhaust", "alarm", "sprinklers", "reliability"
]
Targets = tuple[int, ...]

WIDEST_DOOR, LARGEST_FAN = 3.0, 1000  # m and m³/min; assumed
SOONEST_ALARM, LATEST_ALARM = 30, 300  # s after the fire room starts; assumed
_BLANK_WIDTHS = {"corridor": CORRIDOR_WIDTH, "stair": USUAL_STAIR}


def room_for_door(floor: Floor, door: FloorOpening) -> float:
    """The width of the narrower of the corridors or stairs that it joins. Any other space with no width is square."""
    beside = (floor.spaces[side] for side in (door.a, door.b) if side != OUTSIDE)
    return min(space.width or _BLANK_WIDTHS.get(space.role, math.sqrt(space.area)) for space in beside)


def _widest(floor: Floor, door: int) -> float:
    """In whole steps of 0.05 m."""
    return math.floor(min(room_for_door(floor, floor.openings[door]), WIDEST_DOOR) * 20 + 1e-9) / 20


@dataclass(frozen=True)
class Change:
    """One kind of change. `values` go from the smallest to the largest, and `step` is the one in use.

    `targets` are openings for a change of doors, and spaces for exhaust.
    """

    key: Key
    targets: Targets
    values: tuple[float, ...]
    step: int

    @property
    def value(self) -> float:
        return self.values[self.step]

    @property
    def widens_doors(self) -> bool:
        return self.key in ("room_doors", "exit_doors")

    @property
    def adds_fans(self) -> bool:
        return self.key in ("corridor_exhaust", "room_exhaust")

    def places(self, floor: Floor) -> dict[int, float]:
        """Each target that it changes, with its new value. A door grows only as far as there is room for it."""
        if not self.widens_doors:
            return dict.fromkeys(self.targets, self.value)
        widths = {door: min(self.value, _widest(floor, door)) for door in self.targets}
        return {door: width for door, width in widths.items() if width > floor.openings[door].width}

    def applied(self, floor: Floor) -> Floor:
        openings, places = list(floor.openings), self.places(floor)
        match self.key:
            case "sprinklers":
                return replace(floor, sprinkler=True)
            case "alarm":
                return replace(floor, alarm_delay=self.value)
            case "corridor_exhaust" | "room_exhaust":
                ramp = floor.conditions.fan_ramp
                fans = (Fan(floor.spaces[n].name, n, flow, True, When(0, n), ramp) for n, flow in places.items())
                return replace(floor, fans=(*floor.fans, *fans))
            case "closers":
                for door in places:
                    openings[door] = replace(openings[door], type="closing_door")
            case "room_doors" | "exit_doors":
                for door, width in places.items():
                    openings[door] = replace(openings[door], width=width)
        return replace(floor, openings=tuple(openings))


def _widths(floor: Floor, doors: Targets) -> tuple[float, ...]:
    narrowest = min((floor.openings[door].width for door in doors), default=WIDEST_DOOR)
    widest = max((_widest(floor, door) for door in doors), default=0.0)
    return tuple(n / 20 for n in range(math.floor(narrowest * 20 + 1e-9) + 1, round(widest * 20) + 1))


def levers(floor: Floor, burning: Collection[int], filled: Collection[int], stride: int = 1) -> Iterator[Change]:
    """Each at its largest. The fires in `burning` fail, and the spaces in `filled` are not empty in time.

    Steps are 0.05 m, 10 m³/min and 5 s, each times `stride`.
    """
    doors = [(n, o) for n, o in enumerate(floor.openings) if o.is_door]
    can_grow = [(n, o) for n, o in doors if o.is_passable and _widest(floor, n) > o.width]
    late_rooms = set(filter(floor.is_room, filled))
    of_rooms = tuple(n for n, o in can_grow if late_rooms & {o.a, o.b})
    exits = tuple(n for n, o in can_grow if not floor.is_room(o.a) and not floor.is_room(o.b))
    unclosed = tuple(n for n, o in doors if o.type == "door" and OUTSIDE not in (o.a, o.b) and {o.a, o.b} & {*burning})
    present_alarm = math.inf if floor.alarm_delay is None else floor.alarm_delay
    delays = tuple(delay for delay in range(LATEST_ALARM, SOONEST_ALARM - 1, -5) if delay < present_alarm)
    flows, everywhere = tuple(range(10, LARGEST_FAN + 1, 10)), (0,)
    sprinklers_would_help = not floor.sprinkler and floor.q_max is None
    found: tuple[tuple[Key, Targets, tuple[float, ...]], ...] = (
        ("closers", unclosed, (1,)),
        ("alarm", everywhere, delays),
        ("exit_doors", exits, _widths(floor, exits)),
        ("room_doors", of_rooms, _widths(floor, of_rooms)),
        ("corridor_exhaust", tuple(n for n, space in enumerate(floor.spaces) if space.role == "corridor"), flows),
        ("room_exhaust", tuple(n for n in sorted(burning) if not floor.is_stair(n)), flows),
        ("sprinklers", everywhere, (1,) if sprinklers_would_help else ()),
    )
    for key, targets, values in found:
        steps = values[::-stride][::-1]
        if targets and steps:
            yield Change(key, targets, steps, len(steps) - 1)
