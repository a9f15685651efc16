"""A floor as rooms, openings, fans and a fire."""

from collections.abc import Iterator

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.smoke.fire import QMax, sprinkler_q_max, unsprinklered_q_max
from riskevac_xl.engines.smoke.model import NEVER, OUTSIDE, Fan, Fire, Opening, Plan, Room, When

from .model import CORRIDOR, FIRE_ROOM, Building, BuildingSpace, ExitDoor, Trigger, WallVent
from .routes import routes_of

FAN_TRIGGERS: dict[Trigger, When] = {
    "ignition": When(),
    "fire_room_smoke": When(0, FIRE_ROOM),
    "corridor_smoke": When(0, CORRIDOR),
}


def q_max_by_openings(building: Building) -> QMax:
    window, door = building.window, building.room_door
    windows = [(window.width, window.top - window.bottom)] if window else []
    return unsprinklered_q_max(building.fire_room.height, windows, [(door.open_width, door.top)])


def automatic_q_max(building: Building) -> float:
    return sprinkler_q_max(building.fire_room.height) if building.sprinkler else q_max_by_openings(building).value


def starts(building: Building, after_first: float = 0.0, after_second: float = 0.0) -> tuple[When, When]:
    """Some seconds after evacuation starts in the fire room, and in the other rooms."""
    return (
        When(after_first, FIRE_ROOM) if building.t1 is None else When(building.t1 + after_first),
        When(after_second, CORRIDOR) if building.t2 is None else When(building.t2 + after_second),
    )


def _vent(name: str, room: int, vent: WallVent | None) -> list[Opening]:
    return [Opening(name, room, OUTSIDE, vent.width, vent.bottom, vent.top)] if vent else []


def _door(name: str, a: int, b: int, door: ExitDoor) -> Opening:
    return Opening(name, a, b, typed_or(door.smoke_width, door.width), 0.0, door.top)


def _openings(building: Building, numbers: dict[str, int]) -> Iterator[Opening]:
    if w := building.window:  # a typed time replaces the breaking temperature
        temp = w.break_temp if w.break_time is None else None
        yield Opening("window", FIRE_ROOM, OUTSIDE, w.width, w.bottom, w.top, break_temp=temp, break_time=w.break_time)
    door = building.room_door
    shuts = starts(building, routes_of(building).room_duration())[0] if door.closes else NEVER
    yield Opening("room_door", FIRE_ROOM, CORRIDOR, door.open_width, 0, door.top, door.open_leaves, shuts)
    yield from _vent("corridor_vent", CORRIDOR, building.corridor_vent)
    for stair in building.stairs:
        landing = CORRIDOR
        if vestibule := stair.vestibule:
            landing = numbers[name := vestibule.space.name]
            yield _door(f"{name}_door", CORRIDOR, landing, vestibule.door)
            yield from _vent(f"{name}_vent", landing, vestibule.vent)
        yield _door(f"stair{stair.number}_door", landing, OUTSIDE, stair.door)


def _fans(building: Building, numbers: dict[str, int]) -> Iterator[Fan]:
    for fan in (fan for fan in building.fans if fan.flow):
        when = FAN_TRIGGERS[fan.trigger] if fan.start_time is None else When(fan.start_time)
        yield Fan(fan.name, numbers[fan.space], fan.flow, fan.is_exhaust, when, building.conditions.fan_ramp)


def _room(building: Building, space: BuildingSpace) -> Room:
    area = space.area * (building.smoke_share if space is building.fire_room else 1)
    width = building.corridor_width if space is building.corridor else None
    return Room(space.name, area, space.height, space.air_temp, building.conditions.krc, width)


def build_plan(building: Building) -> Plan:
    """The fire room, the corridor and the vestibules that exist. Stairs count as outside."""
    spaces, given = (
        [building.fire_room, building.corridor, *(each.space for each in building.vestibules)],
        building.conditions,
    )
    numbers = {space.name: number for number, space in enumerate(spaces)}
    return Plan(
        tuple(_room(building, space) for space in spaces),
        tuple(opening for opening in _openings(building, numbers) if opening.width > 0),
        tuple(_fans(building, numbers)),
        Fire(
            FIRE_ROOM,
            building.alpha,
            typed_or(building.q_max, automatic_q_max(building)),
            hrr_per_area=given.hrr_per_area,
        ),
        given.outside_temp,
        given.limit_height,
        given.leaky,
    )
