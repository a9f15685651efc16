"""A building as rooms, openings, fans and a fire."""

from collections.abc import Iterator

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.smoke.fire import QMax, sprinkler_q_max, unsprinklered_q_max
from riskevac_xl.engines.smoke.model import NEVER, OUTSIDE, Fan, Fire, Opening, Plan, Room, When

from .model import CORRIDOR, FIRE_ROOM, Building, BuildingSpace, ExitDoor, Trigger, WallVent, Window
from .routes import routes_of

FAN_TRIGGERS: dict[Trigger, When] = {
    "ignition": When(),
    "fire_room_smoke": When(0, FIRE_ROOM),
    "corridor_smoke": When(0, CORRIDOR),
}


def q_max_by_openings(building: Building) -> QMax:
    """Qmax without sprinklers, from the fire room's window and its open doors."""
    window, door = building.window, building.room_door
    windows = [(window.width, window.top - window.bottom)] if window else []
    return unsprinklered_q_max(building.fire_room.height, windows, [(door.open_width, door.top)])


def automatic_q_max(building: Building) -> float:
    return sprinkler_q_max(building.fire_room.height) if building.sprinkler else q_max_by_openings(building).value


def after_fire_room_starts(building: Building, delay: float) -> When:
    """`delay` seconds after t1, which is when the fire room's layer has dropped 10 %, unless it is typed."""
    return When(delay, FIRE_ROOM) if building.t1 is None else When(building.t1 + delay)


def after_others_start(building: Building, delay: float) -> When:
    """`delay` seconds after t2, which is when the corridor's layer has dropped 10 %, unless it is typed."""
    return When(delay, CORRIDOR) if building.t2 is None else When(building.t2 + delay)


def _room_door_shuts(building: Building) -> When:
    """A self-closing door shuts when the fire room is empty (assumed)."""
    if not building.room_door.closes:
        return NEVER
    return after_fire_room_starts(building, routes_of(building).room_duration())


def _window(window: Window) -> Opening:
    """A typed break time replaces the breaking temperature (read)."""
    temp = window.break_temp if window.break_time is None else None
    size = window.width, window.bottom, window.top
    return Opening("window", FIRE_ROOM, OUTSIDE, *size, break_temp=temp, break_time=window.break_time)


def _vent(name: str, room: int, vent: WallVent | None) -> list[Opening]:
    return [Opening(name, room, OUTSIDE, vent.width, vent.bottom, vent.top)] if vent else []


def _door(name: str, a: int, b: int, door: ExitDoor) -> Opening:
    return Opening(name, a, b, typed_or(door.smoke_width, door.width), 0.0, door.top)


def _openings(building: Building, numbers: dict[str, int]) -> Iterator[Opening]:
    if building.window:
        yield _window(building.window)
    door = building.room_door
    shuts = _room_door_shuts(building)
    yield Opening("room_door", FIRE_ROOM, CORRIDOR, door.open_width, 0, door.top, door.open_leaves, shuts)
    yield from _vent("corridor_vent", CORRIDOR, building.corridor_vent)
    for stair in building.stairs:
        landing = CORRIDOR
        if vestibule := stair.vestibule:
            name = vestibule.space.name
            landing = numbers[name]
            yield _door(f"{name}_door", CORRIDOR, landing, vestibule.door)
            yield from _vent(f"{name}_vent", landing, vestibule.vent)
        yield _door(f"stair{stair.number}_door", landing, OUTSIDE, stair.door)


def _fans(building: Building, numbers: dict[str, int]) -> Iterator[Fan]:
    for fan in building.fans:
        if not fan.flow:
            continue
        when = FAN_TRIGGERS[fan.trigger] if fan.start_time is None else When(fan.start_time)
        yield Fan(fan.name, numbers[fan.space], fan.flow, fan.is_exhaust, when, building.conditions.fan_ramp)


def _room(building: Building, space: BuildingSpace) -> Room:
    """The parent room ratio is the share of the fire room that holds smoke (assumed)."""
    area = space.area * building.smoke_share if space is building.fire_room else space.area
    width = building.corridor_width if space is building.corridor else None
    return Room(space.name, area, space.height, space.air_temp, building.conditions.krc, width)


def build_plan(building: Building) -> Plan:
    """The fire room, the corridor and the vestibules that exist. Stairs count as outside."""
    conditions = building.conditions
    spaces = [building.fire_room, building.corridor, *(each.space for each in building.vestibules)]
    numbers = {space.name: number for number, space in enumerate(spaces)}
    q_max = typed_or(building.q_max, automatic_q_max(building))
    return Plan(
        rooms=tuple(_room(building, space) for space in spaces),
        openings=tuple(opening for opening in _openings(building, numbers) if opening.width > 0),
        fans=tuple(_fans(building, numbers)),
        fire=Fire(FIRE_ROOM, building.alpha, q_max, hrr_per_area=conditions.hrr_per_area),
        outside_temp=conditions.outside_temp,
        limit_height=conditions.limit_height,
        leaky=conditions.leaky,
    )
