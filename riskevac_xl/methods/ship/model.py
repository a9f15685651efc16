"""A ship's event tree, cases and deck. Times are in seconds from detection.

Every reference to an event or a case is spelt as that row's own name. `row` is a place in its input table.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from riskevac_xl.engines.egress.queues import QueueLeg
from riskevac_xl.methods.shared.rooms.layout import Layout

from .timing import Bands

JOINER, NOTHING = " + ", "(—)"
Effect = Literal["detection", "puts_out", "caps", "shuts_door", ""]


class Span(NamedTuple):
    earliest: float
    latest: float


@dataclass(frozen=True, kw_only=True)
class Timed:
    """Something that happens. With no `span` it has no time, unless it is detection, whose detector has."""

    name: str
    span: Span | None


@dataclass(frozen=True, kw_only=True)
class Event(Timed):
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
    simulation: Simulation
    deaths: float
    row: int | None


@dataclass(frozen=True, kw_only=True)
class ControlOption:
    """It gives `event` a new `probability`, scales the fire frequency, or both."""

    name: str
    event: str | None
    probability: float
    frequency_factor: float
    cost: float
    benefit: float


@dataclass(frozen=True, kw_only=True)
class Group:
    """With no `case` it is there in every one."""

    case: str | None
    people: int
    start: str
    legs: tuple[QueueLeg, ...]


@dataclass(frozen=True, kw_only=True)
class Deck:
    layout: Layout
    fire_room: int | None
    groups: tuple[Group, ...]

    def groups_in(self, case: ShipCase) -> list[Group]:
        return [group for group in self.groups if group.case in (None, *(level.name for level in case.levels))]

    def fire_room_in(self, case: ShipCase) -> int | None:
        return next((level.fire_room for level in case.levels if level.fire_room is not None), self.fire_room)


@dataclass(frozen=True, kw_only=True)
class Ship:
    """Deaths are calculated if there is a `deck`, and typed if not."""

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
        return [*detection, *(e for e in self.events if e.effect != "detection" and e.span), *self.starts]
