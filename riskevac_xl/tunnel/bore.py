"""A tunnel's geometry and smoke: what happens to people, given when they start and how fast they walk."""

import math

import numpy as np

from ..inputs.parse import name_key
from ..inputs.values import Values
from ..probability.curves import Floats
from .inputs import EXITS, SIDES, SMOKE_COLUMNS, SMOKE_TABLE
from .walking import Front, affected_length, legs_beyond, spreading_front


def exits_of(v: Values) -> Floats:
    """Exits between the portals. A spacing counts from the portal at 0 m."""
    length, spacing = v["tunnel_length"], v["exit_spacing"]
    listed = np.arange(spacing, length, spacing) if spacing else np.unique([r["position"] for r in v.rows(EXITS.name)])
    return np.asarray(listed[(listed > 0) & (listed < length - 1e-6)], float)


def automatic_positions(v: Values) -> int:
    return int(min(max(math.ceil(v["tunnel_length"] / 10), 100), 2000))


def fire_positions(v: Values, exits: Floats) -> tuple[Floats, Floats]:
    """Positions, and each one's share of the length. No stretch straddles the point where an exit becomes unusable."""
    length, blocked = v["tunnel_length"], v["exit_blocked_distance"]
    edges = np.unique(np.concatenate(([0, length], exits - blocked, exits, exits + blocked)).clip(0, length))
    counts = np.ceil(np.diff(edges) * v.typed_or("fire_positions", automatic_positions(v)) / length - 1e-9)
    counts = np.maximum(counts, 1).astype(int)
    widths = np.repeat(np.diff(edges) / counts, counts)
    return np.cumsum(widths) - widths / 2, widths / length


def tabulated_smoke(v: Values, size: Values, side: str) -> list[Values]:
    own = name_key(size["name"])
    return [row for row in v.rows(SMOKE_TABLE.name) if name_key(row["size"]) == own and row["side"] in (None, side)]


def smoke_parameters(size: Values, side: str) -> list[float | None]:
    downstream = [size[f"{name}_downstream"] if side == "downstream" else None for name in SMOKE_COLUMNS]
    return [size[name] if own is None else own for name, own in zip(SMOKE_COLUMNS, downstream, strict=True)]


def front_of(v: Values, size: Values, side: str) -> Front:
    if points := sorted((row["distance"], row["time"]) for row in tabulated_smoke(v, size, side)):
        return Front(*np.array(points).T)
    t_down, d_down, spread = (value or 0.0 for value in smoke_parameters(size, side))
    return spreading_front(t_down, d_down, spread, v["tunnel_length"])


def occupied_sides(v: Values) -> tuple[str, ...]:
    return SIDES if v["traffic_direction"] == "two_way" else SIDES[:1]


class Bore:
    """Remembers each length that it works out, since changing a facility mostly reweights the same outcomes."""

    def __init__(self, v: Values, exits: Floats | None = None, only_fire: float | None = None) -> None:
        self._values = v
        self.exits = exits_of(v) if exits is None else exits
        fires = fire_positions(v, self.exits) if only_fire is None else (np.array([only_fire]), np.ones(1))
        self.fires: Floats = fires[0]
        self.shares: Floats = fires[1]
        self.people_per_metre = v["vehicle_density"] / 1000 * v["persons_per_vehicle"]
        blocked = v["exit_blocked_distance"]
        self._legs = {
            side: legs_beyond(-self.fires, -self.exits[::-1], 0.0, blocked)
            if side == "upstream"
            else legs_beyond(self.fires, self.exits, v["tunnel_length"], blocked)
            for side in occupied_sides(v)
        }
        self._known: dict[tuple[str, float, float], Floats] = {}

    def affected(self, size: Values, walks: list[tuple[float, float]]) -> Floats:
        """The affected length for each (start, speed) in rows, and each fire position in columns."""
        if new := [walk for walk in walks if (size["name"], *walk) not in self._known]:
            starts, speeds = np.array(new).T
            sides = [
                affected_length(legs, len(self.fires), front_of(self._values, size, side), starts, speeds)
                for side, legs in self._legs.items()
            ]
            self._known |= {(size["name"], *walk): row for walk, row in zip(new, np.sum(sides, axis=0), strict=True)}
        return np.array([self._known[size["name"], *walk] for walk in walks])
