"""A tunnel's geometry and smoke: what happens to people, given when they start and how fast they walk."""

import math

import numpy as np

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.probability.curves import Floats

from .model import FireSize, Side, Tunnel
from .walking import Front, affected_length, legs_beyond, spreading_front


def exits_of(tunnel: Tunnel) -> Floats:
    """Exits between the portals. A spacing counts from the portal at 0 m."""
    length, spacing = tunnel.length, tunnel.exit_spacing
    listed = np.arange(spacing, length, spacing) if spacing else np.unique(tunnel.exit_positions)
    return np.asarray(listed[(listed > 0) & (listed < length - 1e-6)], float)


def automatic_positions(tunnel: Tunnel) -> int:
    return int(min(max(math.ceil(tunnel.length / 10), 100), 2000))


def fire_positions(tunnel: Tunnel, exits: Floats) -> tuple[Floats, Floats]:
    """Positions, and each one's share of the length. No stretch straddles the point where an exit becomes unusable."""
    length, blocked = tunnel.length, tunnel.exit_blocked_distance
    edges = np.unique(np.concatenate(([0, length], exits - blocked, exits, exits + blocked)).clip(0, length))
    counts = np.ceil(np.diff(edges) * typed_or(tunnel.fire_positions, automatic_positions(tunnel)) / length - 1e-9)
    counts = np.maximum(counts, 1).astype(int)
    widths = np.repeat(np.diff(edges) / counts, counts)
    return np.cumsum(widths) - widths / 2, widths / length


def front_of(tunnel: Tunnel, size: FireSize, side: Side) -> Front:
    if points := size.smoke(side).points:
        return Front(*np.array([(point.distance, point.time) for point in points]).T)
    return spreading_front(*size.smoke(side).formula, tunnel.length)


class Bore:
    """Remembers each length that it works out, since changing a facility mostly reweights the same outcomes."""

    def __init__(self, tunnel: Tunnel, exits: Floats | None = None, only_fire: float | None = None) -> None:
        self._tunnel = tunnel
        self.exits = exits_of(tunnel) if exits is None else exits
        fires = fire_positions(tunnel, self.exits) if only_fire is None else (np.array([only_fire]), np.ones(1))
        self.fires: Floats = fires[0]
        self.shares: Floats = fires[1]
        self.people_per_metre = tunnel.vehicle_density / 1000 * tunnel.persons_per_vehicle
        blocked = tunnel.exit_blocked_distance
        self._legs = {
            side: legs_beyond(-self.fires, -self.exits[::-1], 0.0, blocked)
            if side == "upstream"
            else legs_beyond(self.fires, self.exits, tunnel.length, blocked)
            for side in tunnel.occupied_sides
        }
        self._known: dict[tuple[str, float, float], Floats] = {}

    def affected(self, size: FireSize, walks: list[tuple[float, float]]) -> Floats:
        """The affected length for each (start, speed) in rows, and each fire position in columns."""
        if new := [walk for walk in walks if (size.name, *walk) not in self._known]:
            starts, speeds = np.array(new).T
            sides = [
                affected_length(legs, len(self.fires), front_of(self._tunnel, size, side), starts, speeds)
                for side, legs in self._legs.items()
            ]
            self._known |= {(size.name, *walk): row for walk, row in zip(new, np.sum(sides, axis=0), strict=True)}
        return np.array([self._known[size.name, *walk] for walk in walks])
