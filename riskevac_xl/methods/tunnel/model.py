"""A road tunnel, its fires and its facilities. Metres and seconds; upstream is towards the portal at 0 m."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Side = Literal["upstream", "downstream"]
FacilityKind = Literal["call", "detector", "warning", "guidance", "smoke_delay"]


class Spreading(NamedTuple):
    """Smoke that comes down at one time and distance, and spreads both ways from there."""

    t_down: float
    d_down: float
    spread: float


class SmokePoint(NamedTuple):
    """A point of a table from a test or CFD. `row` is its place in that table."""

    distance: float
    time: float
    row: int | None = None


@dataclass(frozen=True, kw_only=True)
class SmokeSide:
    """When smoke arrives on one side of a fire. Any `points`, by rising distance, replace the formula."""

    formula: Spreading
    points: tuple[SmokePoint, ...] = ()


@dataclass(frozen=True, kw_only=True)
class FireSize:
    """A size of fire, with its `share` of all fires. Unwarned people start at `standard_start`."""

    name: str
    share: float
    standard_start: float
    alighting_time: float
    upstream: SmokeSide
    downstream: SmokeSide

    def smoke(self, side: Side) -> SmokeSide:
        return self.upstream if side == "upstream" else self.downstream


@dataclass(frozen=True, kw_only=True)
class Facility:
    """Equipment that works or fails.

    `figure` is a call device's spacing, guidance's walking speed, or any other kind's time.
    """

    name: str
    kind: FacilityKind
    reliability: float
    figure: float


@dataclass(frozen=True, kw_only=True)
class ChartedFire:
    """The one fire of the distance–time chart. People leave it at `start`, without the facilities."""

    size: FireSize
    position: float
    start: float


@dataclass(frozen=True, kw_only=True)
class Tunnel:
    """All of a tunnel's inputs.

    Rates are for 10⁸ vehicle-km, and `fire_rate` is None unless typed. A spacing of 0 leaves `exit_positions`.
    """

    length: float
    is_two_way: bool
    daily_traffic: float
    vehicle_density: float
    persons_per_vehicle: float
    accident_rate: float
    fire_per_accident: float
    fire_rate: float | None
    correction_factor: float
    exit_spacing: float
    exit_positions: tuple[float, ...]
    exit_blocked_distance: float
    walking_speed: float
    response_time: float
    fire_positions: float | None
    sizes: tuple[FireSize, ...]
    facilities: tuple[Facility, ...]
    charted: ChartedFire

    @property
    def occupied_sides(self) -> tuple[Side, ...]:
        """The sides of a fire that hold traffic. One-way traffic fills only the side towards 0 m."""
        return ("upstream", "downstream") if self.is_two_way else ("upstream",)
