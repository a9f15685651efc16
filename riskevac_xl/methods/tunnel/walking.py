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
    parting = np.where(follows, (ahead + behind) / 2, 0.0)  # midway between two exits, or else at the fire
    # From each parting, one leg goes on to the exit ahead, and one back to any exit behind.
    return Legs(
        fire=np.append(fire, fire[follows]),
        far=np.append(parting, parting[follows]),
        near=np.append(ahead, behind[follows]),
    )


def _head_start(front: Front, points: Floats, starts: Floats, speeds: Floats) -> Floats:
    """v (t_smoke(y) − start): how far people have walked by the time that smoke is at these points."""
    return np.asarray(speeds * np.maximum(front.at(points) - starts, 0))


def _where_smoke_is_at(starts: Floats, front: Front) -> Floats:
    """For each start (rows) and piece of the front (columns): where smoke arrives just then, or else an end."""
    rise = np.diff(front.times)
    share = np.clip((starts - front.times[:-1]) / np.where(rise == 0, 1, rise), 0, 1)
    return np.asarray(front.distances[:-1] + share * np.diff(front.distances))


def _caught(legs: Legs, front: Front, starts: Floats, speeds: Floats) -> Floats:
    """The length caught on each leg (columns), for each start and speed (rows)."""
    starts, speeds = starts[:, None], speeds[:, None]
    length = np.abs(legs.near - legs.far)
    direction = np.sign(legs.near - legs.far)
    caught = np.maximum(length - _head_start(front, legs.near, starts, speeds), 0)  # at the exit
    knots = front.distances[:, None, None]
    arrivals = _where_smoke_is_at(starts, front).T[:, :, None]
    for point in (*knots, *arrivals):
        along = (point - legs.far) * direction
        caught_here = along - _head_start(front, point, starts, speeds)
        np.maximum(caught, caught_here, out=caught, where=along <= length)
    return np.asarray(caught)


def _legs_at_risk(legs: Legs, front: Front, latest_start: float, least_speed: float) -> Legs:
    """The legs that smoke reaches before the last and slowest person could have walked their whole length."""
    low = np.minimum(legs.far, legs.near)
    high = np.maximum(legs.far, legs.near)
    earliest = np.minimum(front.at(low), front.at(high))
    for distance, time in zip(front.distances, front.times, strict=True):
        earliest[(low < distance) & (distance < high) & (time < earliest)] = time
    at_risk = earliest <= latest_start + (high - low) / least_speed
    return Legs(legs.fire[at_risk], legs.far[at_risk], legs.near[at_risk])


def affected_length(legs: Legs, fires: int, front: Front, starts: Floats, speeds: Floats) -> Floats:
    """Metres of starting points whose walk meets the smoke, for each start and speed (rows) and fire (columns)."""
    legs = _legs_at_risk(legs, front, starts.max(), speeds.min())
    lengths = np.zeros((len(starts), fires))
    rows_at_once = max(_MOST_AT_ONCE // max(len(legs.fire), 1), 1)
    for first in range(0, len(starts), rows_at_once):
        batch = slice(first, first + rows_at_once)
        for row, caught in enumerate(_caught(legs, front, starts[batch], speeds[batch]), first):
            lengths[row] = np.bincount(legs.fire, caught, fires)
    return lengths
