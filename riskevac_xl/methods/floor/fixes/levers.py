"""What could be changed on a floor that fails, within what can be built. See "What to change" in docs/floor.md."""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from riskevac_xl.engines.smoke.model import OUTSIDE, Fan, When
from riskevac_xl.methods.floor.model import Floor, FloorOpening, Space
from riskevac_xl.methods.floor.ways.network import USUAL_STAIR
from riskevac_xl.methods.floor.ways.walks import CORRIDOR_WIDTH

Key = Literal[
    "closers", "room_doors", "exit_doors", "corridor_exhaust", "room_exhaust", "alarm", "sprinklers", "reliability"
]
Targets = tuple[int, ...]

# The limits and steps are all assumed.
WIDEST_DOOR = 3.0  # m
LARGEST_FAN = 1000  # m³/min
SOONEST_ALARM = 30  # s after the fire room starts
LATEST_ALARM = 300
_DOOR_STEPS_PER_METRE = 20  # so that a step is 0.05 m
_FAN_STEP = 10  # m³/min
_ALARM_STEP = 5  # s

WHOLE_FLOOR: Targets = (0,)  # of a change that has no place
_FITTED = (1,)  # the values of a change that has no size
_ROUNDING = 1e-9  # of a step, so that a width on a step is not taken for one just under it
_BLANK_WIDTHS = {"corridor": CORRIDOR_WIDTH, "stair": USUAL_STAIR}


def _width_of(space: Space) -> float:
    """Its typed width, or else 1.2 m for a corridor or stair. Any other space with no width is square."""
    return space.width or _BLANK_WIDTHS.get(space.role, math.sqrt(space.area))


def room_for_door(floor: Floor, door: FloorOpening) -> float:
    """The width of the narrower of the spaces that a door joins."""
    return min(_width_of(floor.spaces[side]) for side in (door.a, door.b) if side != OUTSIDE)


def _whole_steps(width: float) -> int:
    return math.floor(width * _DOOR_STEPS_PER_METRE + _ROUNDING)


def _widest(floor: Floor, door: int) -> float:
    """How wide a door may become: as far as it has room, and at most 3 m, in whole steps."""
    limit = min(room_for_door(floor, floor.openings[door]), WIDEST_DOOR)
    return _whole_steps(limit) / _DOOR_STEPS_PER_METRE


def _with_closers(floor: Floor, doors: Iterable[int]) -> Floor:
    openings = list(floor.openings)
    for door in doors:
        openings[door] = replace(openings[door], type="closing_door")
    return replace(floor, openings=tuple(openings))


def _with_wider_doors(floor: Floor, widths: dict[int, float]) -> Floor:
    openings = list(floor.openings)
    for door, width in widths.items():
        openings[door] = replace(openings[door], width=width)
    return replace(floor, openings=tuple(openings))


def _with_more_exhaust(floor: Floor, flows: dict[int, float]) -> Floor:
    """The floor with a new exhaust fan in each of these spaces, started by that space's own smoke."""
    fans = list(floor.fans)
    for space, flow in flows.items():
        name = floor.spaces[space].name
        fans.append(Fan(name, space, flow, exhaust=True, starts=When(0, space), ramp=floor.conditions.fan_ramp))
    return replace(floor, fans=tuple(fans))


@dataclass(frozen=True)
class Change:
    """One kind of change. `values` go from the smallest change to the largest, and `step` is the one in use.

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
        """The floor with this change made. A reliability is no part of a floor, and leaves it as it is."""
        if self.key == "closers":
            return _with_closers(floor, self.targets)
        if self.key == "alarm":
            return replace(floor, alarm_delay=self.value)
        if self.widens_doors:
            return _with_wider_doors(floor, self.places(floor))
        if self.adds_fans:
            return _with_more_exhaust(floor, self.places(floor))
        if self.key == "sprinklers":
            return replace(floor, sprinkler=True)
        return floor


def _inner_doors_with_no_closer(floor: Floor, fire_rooms: Collection[int]) -> Targets:
    doors = []
    for number, opening in enumerate(floor.openings):
        is_inner = OUTSIDE not in (opening.a, opening.b)
        is_of_a_fire_room = opening.a in fire_rooms or opening.b in fire_rooms
        if opening.type == "door" and is_inner and is_of_a_fire_room:
            doors.append(number)
    return tuple(doors)


def _sooner_alarms(floor: Floor) -> tuple[float, ...]:
    """The delays from 300 s down to 30 s that are shorter than the floor's own."""
    present = math.inf if floor.alarm_delay is None else floor.alarm_delay
    delays = reversed(range(SOONEST_ALARM, LATEST_ALARM + _ALARM_STEP, _ALARM_STEP))
    return tuple(delay for delay in delays if delay < present)


def _can_be_widened(floor: Floor, number: int) -> bool:
    opening = floor.openings[number]
    return opening.is_door and opening.is_passable and _widest(floor, number) > opening.width


def _doors_beyond_the_rooms(floor: Floor) -> Targets:
    """The doors that can be widened between corridors, vestibules, stairs and the outside."""
    doors = []
    for number, opening in enumerate(floor.openings):
        is_of_a_room = floor.is_room(opening.a) or floor.is_room(opening.b)
        if not is_of_a_room and _can_be_widened(floor, number):
            doors.append(number)
    return tuple(doors)


def _doors_of_late_rooms(floor: Floor, late: Collection[int]) -> Targets:
    """The doors that can be widened of the rooms that are not empty in time."""
    late_rooms = {space for space in late if floor.is_room(space)}
    doors = []
    for number, opening in enumerate(floor.openings):
        is_of_a_late_room = opening.a in late_rooms or opening.b in late_rooms
        if is_of_a_late_room and _can_be_widened(floor, number):
            doors.append(number)
    return tuple(doors)


def _widths(floor: Floor, doors: Targets) -> tuple[float, ...]:
    """Each step above the narrowest of these doors, up to the widest that any of them may become."""
    if not doors:
        return ()
    first = min(_whole_steps(floor.openings[door].width) for door in doors) + 1
    last = max(_whole_steps(_widest(floor, door)) for door in doors)
    return tuple(steps / _DOOR_STEPS_PER_METRE for steps in range(first, last + 1))


def _sprinklers_would_help(floor: Floor) -> bool:
    """Whether it has none yet, and no typed Qmax that they would leave as it is."""
    return not floor.sprinkler and floor.q_max is None


def _in_strides(values: tuple[float, ...], stride: int) -> tuple[float, ...]:
    """Every `stride`th of the values, counted back from the last, so that the largest change is among them."""
    return tuple(reversed(values[::-stride]))


def levers(floor: Floor, burning: Collection[int], filled: Collection[int], stride: int = 1) -> Iterator[Change]:
    """Each change that could be made, at its largest; the cheapest first.

    The fires in `burning` fail, and the spaces in `filled` are not empty in time. Steps are `stride` times as long.
    """
    exit_doors = _doors_beyond_the_rooms(floor)
    room_doors = _doors_of_late_rooms(floor, filled)
    corridors = tuple(number for number, space in enumerate(floor.spaces) if space.role == "corridor")
    fire_rooms = tuple(space for space in sorted(burning) if not floor.is_stair(space))
    flows = tuple(range(_FAN_STEP, LARGEST_FAN + _FAN_STEP, _FAN_STEP))
    table: list[tuple[Key, Targets, tuple[float, ...]]] = [
        ("closers", _inner_doors_with_no_closer(floor, burning), _FITTED),
        ("alarm", WHOLE_FLOOR, _sooner_alarms(floor)),
        ("exit_doors", exit_doors, _widths(floor, exit_doors)),
        ("room_doors", room_doors, _widths(floor, room_doors)),
        ("corridor_exhaust", corridors, flows),
        ("room_exhaust", fire_rooms, flows),
    ]
    if _sprinklers_would_help(floor):
        table.append(("sprinklers", WHOLE_FLOOR, _FITTED))
    for key, targets, values in table:
        steps = _in_strides(values, stride)
        if targets and steps:
            yield Change(key, targets, steps, len(steps) - 1)
