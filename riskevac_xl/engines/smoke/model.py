"""What the smoke engine is given: rooms, openings and fans on one level, and a fire.

Ranges are checked where inputs are declared. Temperatures here are in °C.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

OUTSIDE = -1
# "displaced_air" is the expansion model with the fire room's clean air put into the next layer. It only ever warns.
SmokeModel = Literal["published", "expansion", "displaced_air"]
Models = tuple[SmokeModel, ...]
BOTH: Models = ("published", "expansion")
_IN_THE_END, _AN_INSTANT = 1e9, 1e-6  # s


@dataclass(frozen=True)
class When:
    """A moment: `delay` s after the layer of `room` has dropped 10 %, or after ignition if there is no room."""

    delay: float = 0.0
    room: int | None = None


NEVER = When(math.inf)


@dataclass(frozen=True)
class Room:
    """A room of `area` m² and `height` m, whose ceiling has the thermal inertia `krc`, kρc.

    `width` matters only to the area of leaking wall. Without one the room is square.
    """

    name: str
    area: float
    height: float
    air_temp: float = 20.0
    krc: float = 0.16
    width: float | None = None


@dataclass(frozen=True)
class Opening:
    """An opening from room `a` to room `b`, which may be OUTSIDE.

    A window is shut until `break_time` if that is given, or else until a layer beside it reaches `break_temp`.
    Before it `opens`, and once it `shuts`, any other leaks as a shut door does.
    """

    name: str
    a: int
    b: int
    width: float
    bottom: float
    top: float
    leaves: int = 1
    shuts: When = NEVER
    break_temp: float | None = None
    break_time: float | None = None
    opens: When = When()

    @property
    def is_window(self) -> bool:
        return self.break_temp is not None or self.break_time is not None


@dataclass(frozen=True)
class Fan:
    """A fan of `flow` m³/min, which it reaches `ramp` seconds after it starts."""

    name: str
    room: int
    flow: float
    exhaust: bool
    starts: When = When()
    ramp: float = 60.0


@dataclass(frozen=True)
class Fire:
    """The fire in `room`.

    Q = min(α t², q_max), or, with a `curve` of (s, kW) points, linear between them and level beyond them.
    From `cap_time` the fire is held to `cap`; at `out_time` it goes out.
    """

    room: int = 0
    alpha: float = 0.0
    q_max: float = math.inf
    curve: tuple[tuple[float, float], ...] = ()
    hrr_per_area: float = 500.0
    cap: float = math.inf
    cap_time: float = 0.0
    out_time: float = math.inf

    def heat_release(self, time: float) -> float:
        """Q of an α t² fire, in kW."""
        if time >= self.out_time:
            return 0.0
        held = min(self.q_max, self.cap) if time >= self.cap_time else self.q_max
        return min(self.alpha * time**2, held)

    @property
    def peak(self) -> float:
        """The greatest Q of an α t² fire. It comes just before the fire is capped or put out, or in the end."""
        just_before = (max(min(time, _IN_THE_END) - _AN_INSTANT, 0) for time in (self.cap_time, self.out_time))
        return max(map(self.heat_release, just_before))


@dataclass(frozen=True)
class Plan:
    """Rooms, openings and fans on one level, and a fire.

    The rooms of a `leaky` plan have average leakage, which the published model ignores.
    """

    rooms: tuple[Room, ...]
    openings: tuple[Opening, ...]
    fans: tuple[Fan, ...]
    fire: Fire
    outside_temp: float = 20.0
    limit_height: float = 1.8
    leaky: bool = False

    def last_change(self, alpha: float) -> float:
        """When the fire stops growing, or the last switch that has a time of its own acts."""
        fire = self.fire
        times = [math.sqrt(fire.q_max / alpha) if alpha else 0.0, *(time for time, _ in fire.curve)]
        times += [fan.starts.delay + fan.ramp for fan in self.fans]
        times += [time for o in self.openings for time in (o.opens.delay, o.shuts.delay, o.break_time or 0.0)]
        return max(time for time in times if time < math.inf)

    @staticmethod
    def joined_to(room: int, openings: Iterable[Opening]) -> set[int]:
        """The rooms that these openings lead to from one, and that one."""
        links = [{opening.a, opening.b} for opening in openings]
        reached = {room}
        size = 0
        while len(reached) > size:
            size = len(reached)
            reached = reached.union(*(link for link in links if link & reached))
        return reached

    def vented_rooms(self) -> set[int]:
        """The rooms with a path to the outside while the windows are shut."""
        return self.joined_to(OUTSIDE, (o for o in self.openings if o.width > 0 and not o.is_window))

    def sealed_fans(self) -> list[Fan]:
        """The running fans of rooms with no path to the outside. No pressure balances those."""
        return [fan for fan in self.fans if fan.flow > 0 and fan.room not in self.vented_rooms()]


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """What every smoke calculation is given besides its rooms and its fire.

    The worse of the `models` decides, and the first one's times are shown.
    """

    air_temp: float
    outside_temp: float
    krc: float
    hrr_per_area: float
    fan_ramp: float
    limit_height: float
    dt: float
    models: Models
    leaky: bool

    @property
    def unshown(self) -> SmokeModel:
        """The model whose times are not shown."""
        return next(model for model in BOTH if model != self.models[0])

    @property
    def unchosen(self) -> Models:
        """The models that have no say in the verdict."""
        return tuple(model for model in BOTH if model not in self.models)


@dataclass(frozen=True)
class Deadline:
    """The layer of `room` should stay above the limit height until `until`.

    With OUTSIDE for the room, the run only has to last so long.
    """

    room: int
    until: When
