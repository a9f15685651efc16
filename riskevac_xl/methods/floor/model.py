"""A floor as spaces, openings, walks and fans. Metres, seconds, kW, °C and m³/min.

Each list is in the order of its names, so that the order of the rows cannot matter. `row` is the place in its table.
"""

from dataclasses import dataclass
from typing import Literal

from riskevac_xl.engines.smoke.model import OUTSIDE, Conditions, Fan
from riskevac_xl.methods.shared.uses import Use

from .uses import Role, SpaceUse

NARROWEST_EXIT = 0.6
HIGHEST_SILL, LOWEST_EXIT = 0.3, 1.5  # assumed: a hatch is no exit
OpeningType = Literal["door", "closing_door", "open", "window", "vent"]
ExitChoice = Literal["quickest", "nearest", "avoid_smoke"]


def is_passable(kind: str, width: float, bottom: float, top: float) -> bool:
    """Whether an opening of this type and size could be an exit."""
    fits = width >= NARROWEST_EXIT and bottom <= HIGHEST_SILL and top - bottom >= LOWEST_EXIT
    return fits and kind in ("door", "closing_door", "open")


@dataclass(frozen=True, kw_only=True)
class Space:
    """A room, corridor, vestibule or stair. `usual_people` is density × area, if the use has a density.

    `response_time` is its own, or else the floor's, if either is typed. `exit_width` is of a stair's final exit.
    """

    name: str
    row: int
    area: float
    height: float
    use: SpaceUse
    people: float
    usual_people: float | None
    walk: float | None
    width: float | None
    exit_width: float | None
    can_burn: bool
    start_time: float | None
    response_time: float | None

    @property
    def role(self) -> Role:
        return self.use.role

    @property
    def is_common(self) -> bool:
        """Whether it is there to be walked through."""
        return self.role in ("corridor", "vestibule")


@dataclass(frozen=True, kw_only=True)
class FloorOpening:
    """A door, window, vent or gap from space `a` to space `b`. Either may be OUTSIDE."""

    name: str
    row: int
    a: int
    b: int
    width: float
    bottom: float
    top: float
    type: OpeningType
    leaves: int
    open_leaves: int
    break_temp: float
    close_time: float | None
    open_time: float | None
    is_exit: bool  # unless the user says that it is not

    @property
    def is_door(self) -> bool:
        return self.type in ("door", "closing_door")

    @property
    def is_doorless(self) -> bool:
        return self.type in ("open", "vent")

    @property
    def fits_a_person(self) -> bool:
        return is_passable(self.type, self.width, self.bottom, self.top)

    @property
    def is_passable(self) -> bool:
        """Whether people may leave by it."""
        return self.is_exit and self.fits_a_person

    @property
    def open_width(self) -> float:
        """The width of its open leaves, which is what smoke passes."""
        return self.width * self.open_leaves / self.leaves

    def other(self, space: int) -> int:
        """The space on the far side from this one."""
        return self.b if space == self.a else self.a


@dataclass(frozen=True, kw_only=True)
class Walk:
    """A walk through one space to one of its openings.

    `origin` is the number of another opening, or the label of a starting point. Route B takes `square_length`.
    """

    row: int
    space: int
    origin: int | str
    opening: int
    length: float
    kind: str
    square_length: float
    is_drawn: bool


@dataclass(frozen=True, kw_only=True)
class Floor:
    """All that the calculation of a floor is given. A space or an opening is known by its place in its list.

    `speed` is in m/s, `flow` is N in persons/m/s, and `alpha` is in kW/s². `q_max` is None unless it is typed.
    """

    use: Use
    spaces: tuple[Space, ...]
    openings: tuple[FloorOpening, ...]
    walks: tuple[Walk, ...]
    fans: tuple[Fan, ...]
    speed: float
    flow: float
    exit_choice: ExitChoice
    alpha: float
    sprinkler: bool
    q_max: float | None
    alarm_delay: float | None
    conditions: Conditions
    t_max: float
    output_interval: float

    def is_stair(self, space: int) -> bool:
        return space != OUTSIDE and self.spaces[space].role == "stair"

    def is_room(self, space: int) -> bool:
        return space != OUTSIDE and self.spaces[space].role == "room"

    def is_safe(self, space: int, burning: int | None = None) -> bool:
        """Whether it is the outside, or a stair that does not burn."""
        return space == OUTSIDE or (self.is_stair(space) and space != burning)

    def is_outer_vent(self, opening: FloorOpening) -> bool:
        return opening.type == "vent" and OUTSIDE in (opening.a, opening.b)

    def is_open_stair(self, opening: FloorOpening) -> bool:
        """Whether it joins a stair to the floor with no door."""
        sides = (opening.a, opening.b)
        return opening.is_doorless and OUTSIDE not in sides and sum(map(self.is_stair, sides)) == 1

    @property
    def burning(self) -> list[int]:
        """The spaces that can burn."""
        return [number for number, space in enumerate(self.spaces) if space.can_burn]

    @property
    def room_area(self) -> float:
        """Af: the rooms, and any other space with people of its own (read)."""
        return sum(space.area for space in self.spaces if space.role == "room" or space.people)

    @property
    def people(self) -> float:
        return sum(space.people for space in self.spaces)
