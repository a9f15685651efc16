"""BRI Report No. 154's office floor: a fire room and other rooms on one corridor, with one or two stairs.

Metres, seconds, kW, °C and m³/min. None stands for the automatic value, which a typed one replaces.
"""

from dataclasses import dataclass
from typing import Literal

from riskevac_xl.engines.smoke.model import Conditions
from riskevac_xl.methods.shared.uses import Use

from .egress import RoomGroup

FIRE_ROOM, CORRIDOR = 0, 1  # their numbers among the rooms of a smoke plan
Trigger = Literal["ignition", "fire_room_smoke", "corridor_smoke"]


@dataclass(frozen=True, kw_only=True)
class BuildingSpace:
    """A space that holds smoke: the fire room, the corridor or a vestibule."""

    name: str
    area: float
    height: float
    air_temp: float


@dataclass(frozen=True, kw_only=True)
class WallVent:
    """An opening to the outside, with its edges measured from the floor."""

    width: float
    bottom: float
    top: float


@dataclass(frozen=True, kw_only=True)
class Window(WallVent):
    """The fire room's window, which is shut until it breaks."""

    break_temp: float
    break_time: float | None


@dataclass(frozen=True, kw_only=True)
class ExitDoor:
    """The door of a vestibule or a stair. `width` is for people, and for smoke too unless `smoke_width` is typed."""

    width: float
    smoke_width: float | None
    top: float


@dataclass(frozen=True, kw_only=True)
class RoomDoor:
    """The fire room's doors to the corridor. People use `leaves`, and smoke `open_leaves`."""

    leaf_width: float
    top: float
    leaves: int
    open_leaves: int
    closes: bool

    @property
    def open_width(self) -> float:
        return self.leaf_width * self.open_leaves


@dataclass(frozen=True, kw_only=True)
class Vestibule:
    """A space between the corridor and a stair. `door` is the one from the corridor."""

    space: BuildingSpace
    door: ExitDoor
    vent: WallVent | None


@dataclass(frozen=True, kw_only=True)
class BuildingStair:
    """A stair, which opens on its vestibule or else on the corridor."""

    number: int
    door: ExitDoor
    vestibule: Vestibule | None


@dataclass(frozen=True, kw_only=True)
class BuildingFan:
    """A fan in the space named `space`. A flow of 0 is a fan that the building could have."""

    name: str
    space: str
    is_exhaust: bool
    flow: float
    trigger: Trigger
    start_time: float | None


@dataclass(frozen=True, kw_only=True)
class EgressFigures:
    """The figures of the egress calculation, with BRI 154's symbols where it has them."""

    occupant_density: float | None = None
    walking_speed: float | None = None  # v
    flow_coefficient: float | None = None  # N
    occupants_fire_room: float | None = None  # P1
    occupants_other: float | None = None  # P2
    room_door_total_width: float | None = None  # B1
    other_door_total_width: float | None = None  # B2
    vestibule_door_total_width: float | None = None  # BV
    stair_door_total_width: float | None = None  # BS
    walk_fire_room: float | None = None  # L1
    walk_other: float | None = None  # L2
    walk_corridor: float | None = None  # LC
    walk_vestibule: float | None = None  # LV
    vestibule_capacity: float | None = None  # PV
    door_unit_width: float | None = None
    area_per_door: float | None = None


@dataclass(frozen=True, kw_only=True)
class Building:
    """All the inputs of the kind `building`.

    `smoke_share` is the part of the fire room's area that holds smoke. `t1` and `t2` are the typed starts of
    evacuation, in the fire room and in the other rooms.
    """

    use: Use
    total_room_area: float
    fire_room: BuildingSpace
    smoke_share: float
    window: Window | None
    room_door: RoomDoor
    other_rooms: tuple[RoomGroup, ...]
    corridor: BuildingSpace
    corridor_width: float
    corridor_vent: WallVent | None
    stairs: tuple[BuildingStair, ...]
    fans: tuple[BuildingFan, ...]
    alpha: float
    sprinkler: bool
    q_max: float | None
    t1: float | None
    t2: float | None
    typed: EgressFigures
    conditions: Conditions
    t_max: float
    output_interval: float
    other_room_rows: tuple[int, ...] = ()  # their places in the table, for messages

    @property
    def vestibules(self) -> list[Vestibule]:
        return [stair.vestibule for stair in self.stairs if stair.vestibule]

    @property
    def other_area(self) -> float:
        return self.total_room_area - self.fire_room.area

    @property
    def has_fans(self) -> bool:
        return any(fan.flow for fan in self.fans)
