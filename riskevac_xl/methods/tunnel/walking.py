"""The exact length of tunnel from which a walk to the nearest exit meets the smoke.

Everybody on a leg walks the same way at the same speed, so whoever is behind a person who is caught is caught too.
Somebody is caught at a point y if they start at least v (t_smoke(y) − start) behind it. That bound is piecewise
linear in y, so its largest value lies at a knot of the smoke, where the smoke arrives at the start, or at the exit.
"""

from typing import NamedTuple

import numpy as np

from riskevac_xl.engines.probability.curves import Floats

_MOST_AT_ONCE = 1_000_000


class Front(NamedTuple):
    """When smoke arrives, by distance from the fire: linear between the knots and level beyond them."""

    distances: Floats
    times: Floats

    def at(self, distances: Floats) -> Floats:
        return np.interp(distances, self.distances, self.times)


def spreading_front(t_down: float, d_down: float, spread: float, farthest: float) -> Front:
    """t_smoke(d) = t_down + |d − d_down| / spread (read)."""
    distances = np.unique([0.0, d_down, max(farthest, d_down)])
    return Front(distances, t_down + np.abs(distances - d_down) / spread)


class Legs(NamedTuple):
    """Stretches whose people all walk from `far` to an exit at `near`, as distances from the fire numbered `fire`."""

    fire: np.ndarray[tuple[int, ...], np.dtype[np.intp]]
    far: Floats
    near: Floats


def legs_beyond(fires: Floats, exits: Floats, portal: float, blocked: float) -> Legs:
    """The legs between each fire and the portal at the larger position. Nobody passes the fire."""
    distance = np.append(exits, portal) - fires[:, None]
    usable = distance > blocked
    usable[:, -1] = True
    fire, index = np.nonzero(usable)
    ahead = distance[fire, index]
    follows = np.append(False, fire[1:] == fire[:-1])  # another usable exit lies between this one and the fire
    behind = np.roll(ahead, 1)
    parting = np.where(follows, (ahead + behind) / 2, 0.0)
    return Legs(np.append(fire, fire[follows]), np.append(parting, parting[follows]), np.append(ahead, behind[follows]))


def _caught(legs: Legs, front: Front, starts: Floats, speeds: Floats) -> Floats:
    """The length caught on each leg (columns), for each start and speed (rows)."""
    starts, speeds = starts[:, None], speeds[:, None]
    length, way = np.abs(legs.near - legs.far), np.sign(legs.near - legs.far)
    caught = np.maximum(length - speeds * np.maximum(front.at(legs.near) - starts, 0), 0)
    rise = np.diff(front.times)
    share = np.clip((starts - front.times[:-1]) / np.where(rise == 0, 1, rise), 0, 1)
    arrivals = front.distances[:-1] + share * np.diff(front.distances)
    for point in (*front.distances[:, None, None], *arrivals.T[:, :, None]):
        walked = (point - legs.far) * way
        reach = walked - speeds * np.maximum(front.at(point) - starts, 0)
        np.maximum(caught, reach, out=caught, where=walked <= length)
    return np.asarray(caught)


def affected_length(legs: Legs, fires: int, front: Front, starts: Floats, speeds: Floats) -> Floats:
    """Metres of starting points whose walk meets the smoke, for each start and speed (rows) and fire (columns)."""
    low, high = np.minimum(legs.far, legs.near), np.maximum(legs.far, legs.near)
    earliest = np.minimum(front.at(low), front.at(high))
    for distance, time in zip(*front, strict=True):
        earliest[(low < distance) & (distance < high) & (time < earliest)] = time
    at_risk = earliest <= starts.max() + (high - low) / speeds.min()
    legs = Legs(*(column[at_risk] for column in legs))
    lengths, batch = np.zeros((len(starts), fires)), max(_MOST_AT_ONCE // max(len(legs.fire), 1), 1)
    for first in range(0, len(starts), batch):
        for row, caught in enumerate(
            _caught(legs, front, starts[first : first + batch], speeds[first : first + batch]), first
        ):
            lengths[row] = np.bincount(legs.fire, caught, fires)
    return lengths
