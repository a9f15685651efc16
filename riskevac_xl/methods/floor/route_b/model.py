"""What the statutory check is given. Rooms and openings are known by their place in a plan's lists."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from .equations import FINISHES, growth_of_contents

GROUND = -1
VentType = Literal["natural", "fan", "push"]
Reading = Literal["separate", "merged"]


@dataclass(frozen=True, kw_only=True)
class Vent:
    """Those of one `group` open together within 30 m. With no group, a vent is its own."""

    name: str
    zone: str
    group: str
    type: VentType
    area: float
    bottom: float
    top: float
    rate: float


@dataclass(frozen=True, kw_only=True)
class Zone:
    """防煙区画. `highest_edge` and `lowest_edge` are of its curtains' lower edges."""

    name: str
    area: float
    top: float
    highest_edge: float
    lowest_edge: float


@dataclass(frozen=True, kw_only=True)
class RouteBRoom:
    """`holds` is C, and `start_area` what it adds to the area that sets a start time. A merged room has `parts`."""

    name: str
    area: float
    start_area: float
    people: float
    holds: float
    is_habitable: bool
    burns: bool
    fire_load: float
    finish: str
    height: float
    low_height: float
    top_height: float
    inlet: float = 0.0
    vents: tuple[Vent, ...] = ()
    zones: tuple[Zone, ...] = ()
    parts: tuple["RouteBRoom", ...] = ()

    @property
    def alpha(self) -> float:
        return growth_of_contents(self.fire_load) + FINISHES[self.finish]


@dataclass(frozen=True, kw_only=True)
class RouteBStair:
    """直通階段. `neck` is the lesser of its width and its final exit's."""

    name: str
    area: float
    holds: float
    neck: float


@dataclass(frozen=True, kw_only=True)
class RouteBOpening:
    """An exit points from `a` to `b`. `load` is a typed P_load. `widest` is how wide a fix may make it."""

    name: str
    a: int
    b: int
    width: float
    top: float
    area: float
    fire_class: int
    closes: bool
    is_exit: bool
    is_doorless: bool
    load: float | None
    widest: float = math.inf


class Leg(NamedTuple):
    """A walk in a room, from a starting point's label or an opening to an exit. Its parts are lengths and speeds."""

    room: int
    origin: int | str
    exit: int
    parts: tuple[tuple[float, float], ...]

    @property
    def time(self) -> float:
        return sum(length / speed for length, speed in self.parts)


class Switches(NamedTuple):
    """Where readings differ. Each is False, or both readings, on the safe side."""

    continues_past_own_exit: bool = False
    height_by_next_room: bool = False
    is_strict: bool = False
    readings: tuple[Reading, ...] = ("separate", "merged")


@dataclass(frozen=True, kw_only=True)
class RouteBPlan:
    """`delay` is what the floor check adds to its start time: 3 minutes, or 5 where people sleep."""

    spaces: tuple[RouteBRoom | RouteBStair, ...]
    openings: tuple[RouteBOpening, ...]
    legs: tuple[Leg, ...]
    delay: float
    switches: Switches
