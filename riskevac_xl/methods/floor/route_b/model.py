"""What Route B is given. Spaces and openings are known by their place in a plan's lists."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from .equations import growth

GROUND = -1
VentType = Literal["natural", "fan", "push"]
Reading = Literal["separate", "merged"]


@dataclass(frozen=True, kw_only=True)
class Vent:
    """A smoke vent (排煙口). Those of one `group` open together within 30 m. With no group, a vent is its own."""

    name: str
    zone: str
    group: str
    type: VentType
    area: float
    bottom: float
    top: float
    rate: float  # w, m³/min


@dataclass(frozen=True, kw_only=True)
class Zone:
    """A smoke zone (防煙区画). `highest_edge` and `lowest_edge` are of its curtains' lower edges."""

    name: str
    area: float  # A_sc
    top: float  # H_top
    highest_edge: float  # H_w
    lowest_edge: float


@dataclass(frozen=True, kw_only=True)
class RouteBRoom:
    """Any space but a stair. A merged room has the rooms that it is made of as its `parts`."""

    name: str
    area: float  # A
    start_area: float  # what it adds to the area that sets a room's start time
    people: float  # p A
    holds: float  # C
    is_habitable: bool  # 居室
    burns: bool  # 火災室
    fire_load: float  # q, MJ/m²
    finish: str
    height: float  # H, the mean ceiling over the highest floor level
    low_height: float  # H_low, the same over the lowest
    top_height: float  # H_top
    inlet: float = 0.0  # A_a
    vents: tuple[Vent, ...] = ()
    zones: tuple[Zone, ...] = ()
    parts: tuple["RouteBRoom", ...] = ()
    is_fire_load_typed: bool = False
    is_holds_typed: bool = False

    @property
    def alpha(self) -> float:
        return growth(self.fire_load, self.finish)


@dataclass(frozen=True, kw_only=True)
class RouteBStair:
    """A stair to the escape floor (直通階段)."""

    name: str
    area: float  # A_st, of one storey
    holds: float  # C
    neck: float  # the lesser of its width and its final exit's
    is_holds_typed: bool = False


@dataclass(frozen=True, kw_only=True)
class RouteBOpening:
    """An opening between spaces `a` and `b`. It carries smoke both ways, and as an exit it points from `a` to `b`."""

    name: str
    a: int
    b: int
    width: float  # B
    top: float
    area: float  # its part of A_op
    fire_class: int  # 0 if it is no fire door
    closes: bool  # by itself
    is_exit: bool
    is_doorless: bool
    load: float | None  # a typed P_load
    widest: float = math.inf  # how wide a fix may make it


class Leg(NamedTuple):
    """A walk in a room, from a starting point's label or an opening to an exit. Its parts are lengths and speeds."""

    room: int
    origin: int | str
    exit: int
    parts: tuple[tuple[float, float], ...]

    @property
    def time(self) -> float:
        """Σ l / v."""
        return sum(length / speed for length, speed in self.parts)


class Switches(NamedTuple):
    """The choices where readings differ. Each default is the safe side."""

    continues_past_own_exit: bool = False
    height_by_next_room: bool = False
    is_strict: bool = False
    readings: tuple[Reading, ...] = ("separate", "merged")


@dataclass(frozen=True, kw_only=True)
class RouteBPlan:
    """A floor as Route B takes it."""

    spaces: tuple[RouteBRoom | RouteBStair, ...]
    openings: tuple[RouteBOpening, ...]
    legs: tuple[Leg, ...]
    delay: float  # what the floor check adds to its start time: 3 minutes, or 5 where people sleep
    switches: Switches
