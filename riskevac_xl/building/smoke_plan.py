"""A floor's inputs as rooms, openings, fans and a fire."""

from ..inputs.common import KRC
from ..inputs.values import Values
from ..smoke.fire import QMax, sprinkler_q_max, unsprinklered_q_max
from ..smoke.model import NEVER, OUTSIDE, Fan, Fire, Opening, Plan, Room, When
from .egress import Routes
from .inputs import EXHAUSTS, STAIRS, SUPPLIES
from .routes import has_vestibule, routes_of

FIRE_ROOM, CORRIDOR = 0, 1
_FAN_TRIGGERS = {"ignition": When(), "fire_room_smoke": When(0, FIRE_ROOM), "corridor_smoke": When(0, CORRIDOR)}


def q_max_by_openings(v: Values) -> QMax:
    windows = [(v["window_width"], v["window_top"] - v["window_bottom"])] if v["window_width"] else []
    doors = [(v["room_door_width"] * v["room_door_open_count"], v["room_door_top"])]
    return unsprinklered_q_max(v["fire_room_height"], windows, doors)


def automatic_q_max(v: Values) -> float:
    return sprinkler_q_max(v["fire_room_height"]) if v["sprinkler"] else q_max_by_openings(v).value


def starts(v: Values, after_first: float = 0.0, after_second: float = 0.0) -> tuple[When, When]:
    """Some seconds after evacuation starts in the fire room, and in the other rooms."""
    first, second = v["t_start_fire_room"], v["t_start_other"]
    return (
        When(after_first, FIRE_ROOM) if first is None else When(first + after_first),
        When(after_second, CORRIDOR) if second is None else When(second + after_second),
    )


def _openings(v: Values, rooms: dict[str, int], routes: Routes) -> list[Opening]:
    def vent(name: str, room: int, **breaking: float) -> Opening:
        bottom, top = v[f"{name}_bottom"], v[f"{name}_top"]
        temp, time = breaking.get("temp"), breaking.get("time")
        return Opening(name, room, OUTSIDE, v[f"{name}_width"], bottom, top, break_temp=temp, break_time=time)

    def door(name: str, a: int, b: int) -> Opening:
        return Opening(name, a, b, v.typed_or(f"{name}_smoke_width", v[f"{name}_width"]), 0.0, v[f"{name}_top"])

    # A typed time replaces the breaking temperature, as each typed value replaces its automatic one.
    time, leaves = v["window_break_time"], int(v["room_door_open_count"])
    shuts = starts(v, routes.room_duration())[0] if v["room_door_closes"] else NEVER
    found = [
        vent("window", FIRE_ROOM, **({"temp": v["window_break_temp"]} if time is None else {"time": time})),
        Opening("room_door", FIRE_ROOM, CORRIDOR, v["room_door_width"] * leaves, 0, v["room_door_top"], leaves, shuts),
        vent("corridor_vent", CORRIDOR),
    ]
    for n in STAIRS:
        landing = rooms.get(f"vestibule{n}", CORRIDOR)
        if landing != CORRIDOR:
            found += [door(f"vestibule{n}_door", CORRIDOR, landing), vent(f"vestibule{n}_vent", landing)]
        if v[f"stair{n}_door_width"]:
            found.append(door(f"stair{n}_door", landing, OUTSIDE))
    return [opening for opening in found if opening.width > 0]


def _fans(v: Values, rooms: dict[str, int]) -> list[Fan]:
    found = []
    for name in (name for name in EXHAUSTS + SUPPLIES if v[name]):
        job, _, space = name.partition("_")
        time = v[f"{name}_start_time"]
        when = _FAN_TRIGGERS[v[f"{job}_start"]] if time is None else When(time)
        found.append(Fan(name, rooms[space], v[name], job == "exhaust", when, v["fan_ramp_time"]))
    return found


def build_plan(v: Values) -> Plan:
    """The fire room, the corridor and the vestibules that exist. Stairs count as outside."""
    spaces = ["fire_room", "corridor", *(f"vestibule{n}" for n in STAIRS if has_vestibule(v, n))]
    krc = v.typed_or("ceiling_krc", KRC[v["ceiling_finish"]])
    rooms = tuple(
        Room(
            space,
            v[f"{space}_area"] * (v["parent_room_ratio"] if space == "fire_room" else 1),
            v[f"{space}_height"],
            v.typed_or(f"air_temp_{space}", v["air_temp"]),
            krc,
        )
        for space in spaces
    )
    numbers = {space: number for number, space in enumerate(spaces)}
    return Plan(
        rooms,
        tuple(_openings(v, numbers, routes_of(v))),
        tuple(_fans(v, numbers)),
        Fire(FIRE_ROOM, v["alpha"], v.typed_or("q_max", automatic_q_max(v)), hrr_per_area=v["hrr_per_area"]),
        v.typed_or("air_temp_outside", v["air_temp"]),
        v["limit_height"],
    )
