"""Doubtful ways out. Each is used only if somebody has no surer one, so that none shortens a walk for nothing."""

from collections.abc import Collection, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, dijkstra


class Need(IntEnum):
    """How doubtful a way is, from the least to the most."""

    ALWAYS = 0
    THROUGH_A_STAIR = 1  # that leads nowhere itself
    DOUBTFUL_DOOR = 2  # such as one on to the building's own slab
    PRIVATE_STAIR = 3  # inside a room
    UNSEEN_WALL = 4  # between spaces that touch, where the model may lack their wall
    WRONG_WAY = 5  # a stair that leads away from the ground
    NEVER = 6


class WayLink(NamedTuple):
    """A way between two spaces, by their numbers. None is safety."""

    a: int | None
    b: int | None
    need: Need


class WaysOut(NamedTuple):
    """The links that are `used`, and the spaces that they lead out."""

    used: set[WayLink]
    led_out: set[int]


def _cost(link: WayLink) -> float:
    """Each degree of doubt weighs as ten links of the degree below."""
    return 10.0**link.need


def ways_out(spaces: int, links: Sequence[WayLink], occupied: Collection[int]) -> WaysOut:
    """The links that the `occupied` spaces need, of so many `spaces` in all.

    Sure links make regions. Each occupied region then takes its least doubtful chain of regions to safety.
    """
    safety = spaces  # it is numbered after them

    def ends(link: WayLink) -> list[int]:
        return [safety if end is None else end for end in (link.a, link.b)]

    sure = np.array([ends(link) for link in links if link.need is Need.ALWAYS], np.int32).reshape(-1, 2)
    graph = coo_array((np.ones(len(sure)), tuple(sure.T)), shape=(spaces + 1, spaces + 1))
    count, region = connected_components(graph, directed=False)

    costs = np.full((count, count), np.inf)
    for link in links:
        if Need.ALWAYS < link.need < Need.NEVER:
            a, b = region[ends(link)]
            costs[a, b] = costs[b, a] = min(costs[a, b], _cost(link))
    _, towards = dijkstra(costs, indices=region[safety], return_predecessors=True)

    steps = set()
    reached = {region[safety]}
    for here in region[list(occupied)]:
        while towards[here] >= 0:
            reached.add(here)
            steps.add(frozenset((here, towards[here])))
            here = towards[here]

    def is_used(link: WayLink) -> bool:
        a, b = region[ends(link)]
        return link.need is Need.ALWAYS or (frozenset((a, b)) in steps and costs[a, b] == _cost(link))

    return WaysOut(set(filter(is_used, links)), {space for space in range(spaces) if region[space] in reached})
