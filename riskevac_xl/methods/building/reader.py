"""From a building's cell names to its typed objects."""

from dataclasses import fields
from typing import cast

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.engines.smoke.reader import read_conditions
from riskevac_xl.methods.shared.uses import USES

from .egress import RoomGroup
from .inputs import EXHAUSTS, OTHER_ROOMS, STAIRS, SUPPLIES
from .model import (
    Building,
    BuildingFan,
    BuildingSpace,
    BuildingStair,
    EgressFigures,
    ExitDoor,
    RoomDoor,
    Trigger,
    Vestibule,
    WallVent,
    Window,
)


def _space(v: Values, name: str) -> BuildingSpace:
    air_temp = v.typed_or(f"air_temp_{name}", v.number("air_temp"))
    return BuildingSpace(name=name, area=v.number(f"{name}_area"), height=v.number(f"{name}_height"), air_temp=air_temp)


def _vent(v: Values, name: str) -> WallVent | None:
    width = v.number(f"{name}_width")
    if not width:
        return None
    return WallVent(width=width, bottom=v.number(f"{name}_bottom"), top=v.number(f"{name}_top"))


def _window(v: Values) -> Window | None:
    size = _vent(v, "window")
    if not size:
        return None
    temp = v.number("window_break_temp")
    time = v.number_or_none("window_break_time")
    return Window(width=size.width, bottom=size.bottom, top=size.top, break_temp=temp, break_time=time)


def _door(v: Values, name: str) -> ExitDoor:
    smoke_width = v.number_or_none(f"{name}_smoke_width")
    return ExitDoor(width=v.number(f"{name}_width"), smoke_width=smoke_width, top=v.number(f"{name}_top"))


def _stair(v: Values, number: int) -> BuildingStair:
    name = f"vestibule{number}"
    vestibule = None
    if v.number(f"{name}_area"):
        vestibule = Vestibule(space=_space(v, name), door=_door(v, f"{name}_door"), vent=_vent(v, f"{name}_vent"))
    return BuildingStair(number=number, door=_door(v, f"stair{number}_door"), vestibule=vestibule)


def _fan(v: Values, name: str) -> BuildingFan:
    job, _, space = name.partition("_")
    return BuildingFan(
        name=name,
        space=space,
        is_exhaust=job == "exhaust",
        flow=v.number(name),
        trigger=cast(Trigger, v.text(f"{job}_start")),
        start_time=v.number_or_none(f"{name}_start_time"),
    )


def _other_room(row: Values) -> RoomGroup:
    return RoomGroup(row.number("occupants"), row.number("door_width"), row.number("walk"), row.number("corridor_walk"))


def read_building(v: Values) -> Building:
    return Building(
        use=USES[v.text("use")],
        total_room_area=v.number("total_room_area"),
        fire_room=_space(v, "fire_room"),
        smoke_share=v.number("parent_room_ratio"),
        window=_window(v),
        room_door=RoomDoor(
            leaf_width=v.number("room_door_width"),
            top=v.number("room_door_top"),
            leaves=int(v.number("room_door_count")),
            open_leaves=int(v.number("room_door_open_count")),
            closes=v.flag("room_door_closes"),
        ),
        other_rooms=tuple(_other_room(row) for row in v.rows(OTHER_ROOMS.name)),
        other_room_rows=tuple(row.row or 0 for row in v.rows(OTHER_ROOMS.name)),
        corridor=_space(v, "corridor"),
        corridor_width=v.number("corridor_width"),
        corridor_vent=_vent(v, "corridor_vent"),
        stairs=tuple(_stair(v, n) for n in STAIRS if v.number(f"stair{n}_door_width")),
        fans=tuple(_fan(v, name) for name in EXHAUSTS + SUPPLIES),
        alpha=v.number("alpha"),
        sprinkler=v.flag("sprinkler"),
        q_max=v.number_or_none("q_max"),
        t1=v.number_or_none("t_start_fire_room"),
        t2=v.number_or_none("t_start_other"),
        typed=EgressFigures(**{figure.name: v.number_or_none(figure.name) for figure in fields(EgressFigures)}),
        conditions=read_conditions(v),
        t_max=v.number("t_max"),
        output_interval=v.number("output_interval"),
    )
