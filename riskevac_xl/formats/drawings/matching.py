"""Which opening of an earlier import each opening of a new one is, where no ID says so."""

import math
from collections.abc import Mapping
from typing import NamedTuple

SAME_PLACE, FAR = 0.3, 2.0  # m


class SeenOpening(NamedTuple):
    """`sides` are the names of the rooms that it joins."""

    type: str
    sides: frozenset[str]
    at: tuple[float, float]


def successors(old: Mapping[str, SeenOpening], new: Mapping[str, SeenOpening]) -> dict[str, tuple[str, float]]:
    """For each old one that has a successor, that and how far it has moved. The nearest are paired first."""
    pairs = sorted(
        (apart, was, now)
        for was, before in old.items()
        for now, after in new.items()
        if before.type == after.type
        if (apart := math.dist(before.at, after.at)) < SAME_PLACE or before.sides == after.sides
    )
    found: dict[str, tuple[str, float]] = {}
    taken = set()
    for apart, was, now in pairs:
        if was not in found and now not in taken:
            found[was] = now, apart
            taken.add(now)
    return found
