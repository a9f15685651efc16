"""A ship's event tree, cases and deck. Times are in seconds from detection.

Every reference to an event or a case is spelt as that row's own name. `row` is a place in its input table.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from riskevac_xl.engines.egress.queues import QueueLeg
from riskevac_xl.methods.shared.rooms.layout import Layout

from .timing import Bands

JOINER = " + "
NOTHING = "(—)"
Effect = Literal["detection", "puts_out", "caps", "shuts_door", ""]


class Span(NamedTuple):
    """The times between which something happens."""

    earliest: float
    latest: float


@dataclass(frozen=True, kw_only=True)
class Timed:
    """Something that happens. With no `span` it has no time, unless it is detection, whose detector has."""

    name: str
    span: Span | None


@dataclass(frozen=True, kw_only=True)
class Event(Timed):
    """A branching of the tree. A success, of this `probability`, has its `effect` and may end the sequence."""

    probability: float
    ends: bool
    effect: Effect
    door: int | None


@dataclass(frozen=True, kw_only=True)
class Level:
    """One value of a factor, such as where people are."""

    name: str
    probability: float
    fire_room: int | None


class ShipCase(NamedTuple):
    """One level of each factor."""

    levels: tuple[Level, ...]

    @property
    def label(self) -> str:
        return JOINER.join(level.name for level in self.levels)

    @property
    def probability(self) -> float:
        return float(math.prod(level.probability for level in self.levels))


@dataclass(frozen=True, kw_only=True)
class Order:
    """The start of evacuation x and the door y, whose order matters. `weight` is a typed chance that y is first."""

    x: str
    y: str
    weight: float | None


@dataclass(frozen=True, kw_only=True)
class TypedTime:
    """A boundary time in place of the computed one. `first` names the earlier of the ordered pair."""

    event: str
    first: str | None
    boundary: int
    time: float
    row: int | None


class Simulation(NamedTuple):
    """A row of the plan, by its labels. A row that a user has typed may lack any of them."""

    sequence: str | None
    case: str | None
    first: str | None
    boundary: float | None
    boundaries: float | None


class TypedDeaths(NamedTuple):
    """The deaths of one simulation, from the user's own simulator."""

    simulation: Simulation
    deaths: float
    row: int | None


@dataclass(frozen=True, kw_only=True)
class ControlOption:
    """A risk control option. It gives `event` a new `probability`, scales the fire frequency, or both."""

    name: str
    event: str | None
    probability: float
    frequency_factor: float
    cost: float
    benefit: float


@dataclass(frozen=True, kw_only=True)
class Group:
    """People who start together and take one route. With no `case` they are there in every one."""

    case: str | None
    people: int
    start: str
    legs: tuple[QueueLeg, ...]


@dataclass(frozen=True, kw_only=True)
class Deck:
    """The rooms and people from which deaths are calculated."""

    layout: Layout
    fire_room: int | None
    groups: tuple[Group, ...]

    def groups_in(self, case: ShipCase) -> list[Group]:
        names = [level.name for level in case.levels]
        return [group for group in self.groups if group.case is None or group.case in names]

    def fire_room_in(self, case: ShipCase) -> int | None:
        """The room in which one of the case's levels places the fire, or else the deck's own."""
        return next((level.fire_room for level in case.levels if level.fire_room is not None), self.fire_room)


@dataclass(frozen=True, kw_only=True)
class Ship:
    """All of a ship's inputs. Deaths are calculated if there is a `deck`, and typed if not."""

    fires_per_year: float
    aboard: float
    life: float
    events: tuple[Event, ...]
    starts: tuple[Timed, ...]
    factors: tuple[tuple[Level, ...], ...]
    bands: Bands
    detector_room: tuple[float, float]
    undetected_time: float | None
    order: Order | None
    typed_times: tuple[TypedTime, ...]
    typed_deaths: tuple[TypedDeaths, ...]
    options: tuple[ControlOption, ...]
    deck: Deck | None

    @property
    def timed(self) -> list[Timed]:
        """Detection first, then the tree's other timed events, then the starts of evacuation."""
        detection = [event for event in self.events if event.effect == "detection"]
        others = [event for event in self.events if event.effect != "detection" and event.span]
        return [*detection, *others, *self.starts]
