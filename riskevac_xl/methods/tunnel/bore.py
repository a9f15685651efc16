"""A tunnel's geometry and smoke: what happens to people, given when they start and how fast they walk."""

import math

import numpy as np

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.probability.curves import Floats

from .model import FireSize, Side, Tunnel
from .walking import Front, Legs, affected_length, legs_beyond, spreading_front

_FIRE_SPACING = 10  # m
_FEWEST_FIRES = 100
_MOST_FIRES = 2000
_AT_THE_PORTAL = 1e-6  # m


def exits_of(tunnel: Tunnel) -> Floats:
    """Exits between the portals. A spacing counts from the portal at 0 m."""
    length, spacing = tunnel.length, tunnel.exit_spacing
    listed = np.arange(spacing, length, spacing) if spacing else np.unique(tunnel.exit_positions)
    return np.asarray(listed[(listed > 0) & (listed < length - _AT_THE_PORTAL)], float)


def automatic_positions(tunnel: Tunnel) -> int:
    """How many fire positions: one about every 10 m, within limits."""
    count = math.ceil(tunnel.length / _FIRE_SPACING)
    return min(max(count, _FEWEST_FIRES), _MOST_FIRES)


def fire_positions(tunnel: Tunnel, exits: Floats) -> tuple[Floats, Floats]:
    """Positions, and each one's share of the length. No stretch straddles the point where an exit becomes unusable."""
    length, blocked = tunnel.length, tunnel.exit_blocked_distance
    edges = np.unique(np.concatenate(([0, length], exits - blocked, exits, exits + blocked)).clip(0, length))
    stretches = np.diff(edges)
    wanted = typed_or(tunnel.fire_positions, automatic_positions(tunnel))
    counts = np.maximum(np.ceil(stretches * wanted / length - 1e-9), 1).astype(int)
    widths = np.repeat(stretches / counts, counts)
    return np.cumsum(widths) - widths / 2, widths / length


def front_of(tunnel: Tunnel, size: FireSize, side: Side) -> Front:
    """When smoke arrives on one side: as its table says, or else by its formula."""
    if points := size.smoke(side).points:
        return Front(np.array([point.distance for point in points]), np.array([point.time for point in points]))
    return spreading_front(*size.smoke(side).formula, tunnel.length)


def _legs_on(side: Side, tunnel: Tunnel, fires: Floats, exits: Floats) -> Legs:
    """The legs on one side of each fire. Upstream is downstream in a mirror."""
    if side == "upstream":
        return legs_beyond(-fires, -exits[::-1], 0.0, tunnel.exit_blocked_distance)
    return legs_beyond(fires, exits, tunnel.length, tunnel.exit_blocked_distance)


class Bore:
    """A tunnel's exits and fire positions, and the length that each fire affects.

    It remembers each length that it works out, since changing a facility mostly reweights the same outcomes.
    """

    def __init__(self, tunnel: Tunnel, exits: Floats | None = None, only_fire: float | None = None) -> None:
        self._tunnel = tunnel
        self.exits = exits_of(tunnel) if exits is None else exits
        if only_fire is None:
            self.fires, self.shares = fire_positions(tunnel, self.exits)
        else:
            self.fires, self.shares = np.array([only_fire]), np.ones(1)
        self.people_per_metre = tunnel.vehicle_density / 1000 * tunnel.persons_per_vehicle
        self._legs = {side: _legs_on(side, tunnel, self.fires, self.exits) for side in tunnel.occupied_sides}
        self._known: dict[tuple[str, float, float], Floats] = {}

    def affected(self, size: FireSize, walks: list[tuple[float, float]]) -> Floats:
        """The affected length for each (start, speed) in rows, and each fire position in columns."""
        if new := [walk for walk in walks if (size.name, *walk) not in self._known]:
            starts, speeds = np.array(new).T
            sides = [
                affected_length(legs, len(self.fires), front_of(self._tunnel, size, side), starts, speeds)
                for side, legs in self._legs.items()
            ]
            for walk, lengths in zip(new, np.sum(sides, axis=0), strict=True):
                self._known[size.name, *walk] = lengths
        return np.array([self._known[size.name, *walk] for walk in walks])
