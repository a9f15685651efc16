"""People who follow fixed routes, and queue at doors."""

import heapq
from collections.abc import Sequence
from typing import NamedTuple


class QueueLeg(NamedTuple):
    """Walk through a room, then queue for a door that passes one person in `headway` seconds."""

    room: int
    walk: float
    door: int
    headway: float


class Party(NamedTuple):
    """Some `people` who set off together at `start`, along the same `legs`."""

    people: int
    start: float
    legs: tuple[QueueLeg, ...]


def leaving_times(parties: Sequence[Party]) -> list[dict[int, float]]:
    """For each person, when they last leave each room of their route. Doors serve first come, first served."""
    people = [party for party in parties for _ in range(party.people)]
    arrivals = [(party.start + party.legs[0].walk, person, 0) for person, party in enumerate(people)]
    heapq.heapify(arrivals)
    free: dict[int, float] = {}
    left: list[dict[int, float]] = [{} for _ in people]
    while arrivals:
        time, person, index = heapq.heappop(arrivals)
        legs = people[person].legs
        leg = legs[index]
        free[leg.door] = left[person][leg.room] = max(time, free.get(leg.door, 0.0)) + leg.headway
        if index + 1 < len(legs):
            heapq.heappush(arrivals, (free[leg.door] + legs[index + 1].walk, person, index + 1))
    return left
