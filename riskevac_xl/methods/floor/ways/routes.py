"""The ways out of a floor in each fire. See "Moving" in docs/floor.md."""

import functools
from collections import defaultdict
from collections.abc import Collection, Iterable

from riskevac_xl.engines.egress.flow import Flows, Pace
from riskevac_xl.engines.egress.network import SAFE, Network, Passage, Ways
from riskevac_xl.methods.floor.model import Floor, FloorOpening

from .joined import joined_rooms
from .network import network_of
from .walks import Walks

_CUT_OFFS_KEPT = 256


def _neighbours_by_space(network: Network) -> dict[int, set[int]]:
    neighbours: dict[int, set[int]] = defaultdict(set)
    for door in network.doors:
        neighbours[door.a].add(door.b)
        neighbours[door.b].add(door.a)
    return neighbours


def _shortest_exits_of_occupied_spaces(floor: Floor, shortest: Ways) -> dict[int, list[Passage]]:
    exits = {}
    for number, space in enumerate(floor.spaces):
        if space.people:
            exits[number], _walk = shortest.own(number, only_shortest=True)
    return exits


class Escape:
    """The ways out in one fire, or in all the fires that block nobody's way.

    `common` has the corridors and vestibules.
    `open_to` has the only spaces that people pass through: those, and the rooms on somebody's shortest way.
    `exits` has the first passages of the shortest way out of each occupied space.
    """

    def __init__(self, floor: Floor, doors: list[int], shortest: Ways, burning: int | None) -> None:
        self.doors = doors
        self.shortest = shortest
        self.common = frozenset(number for number, space in enumerate(floor.spaces) if space.is_common)
        self.open_to = self.common | shortest.passed_through()
        self.exits = _shortest_exits_of_occupied_spaces(floor, shortest)
        pace = Pace(floor.speed, floor.flow, weighs_queues=floor.exit_choice != "nearest")
        self.flows = Flows(Ways(shortest.network, burning, self.open_to), pace)
        self._neighbours = _neighbours_by_space(shortest.network)
        self.cut_off = functools.lru_cache(_CUT_OFFS_KEPT)(self._cut_off)

    def _may_enter_from(self, space: int) -> set[int]:
        """The neighbours from which people may enter a space. If nobody passes through it, only its own parts."""
        if space == SAFE or space in self.open_to:
            return self._neighbours[space]
        return self._neighbours[space].intersection(self.shortest.network.room_of(space))

    def _cut_off(self, filled: frozenset[int]) -> frozenset[int]:
        """The occupied spaces with no way out that avoids the `filled` ones."""
        with_a_way_out = {SAFE}
        waiting = [SAFE]
        while waiting:
            new = self._may_enter_from(waiting.pop()) - with_a_way_out - filled
            with_a_way_out |= new
            waiting += new
        return frozenset(self.exits.keys() - with_a_way_out)

    def _entered(self, passages: Iterable[Passage], until: Collection[int]) -> set[int]:
        """The spaces that the shortest ways enter from these passages on, as far as the first that is in `until`."""
        network = self.shortest.network
        waiting = list(passages)
        taken = set(waiting)
        while waiting:
            passage = waiting.pop()
            if network.target(passage) not in until:
                new = set(self.shortest.onward(passage, only_shortest=True)) - taken
                taken |= new
                waiting += new
        return {network.target(passage) for passage in taken} - {SAFE}

    def first_among(self, space: int, spaces: Collection[int]) -> set[int]:
        """The first of these spaces on each shortest way out of an occupied one."""
        return self._entered(self.exits[space], until=spaces).intersection(spaces)

    @functools.cached_property
    def beyond_corridors(self) -> set[int]:
        """The spaces that somebody's shortest way passes through after a corridor or vestibule."""
        network = self.shortest.network
        on_shortest_ways = self.shortest.reached(only_shortest=True)
        out_of_corridors = [passage for passage in on_shortest_ways if network.source(passage) in self.common]
        return self._entered(out_of_corridors, until=())


def _openings_by_space(floor: Floor) -> dict[int, list[FloorOpening]]:
    openings_of: dict[int, list[FloorOpening]] = defaultdict(list)
    for opening in floor.openings:
        openings_of[opening.a].append(opening)
        openings_of[opening.b].append(opening)
    return openings_of


class Routes:
    """Everything about a floor that does not depend on smoke.

    `doors` are the numbers of its passable openings, and `shortest` has its shortest ways out with no fire.
    """

    def __init__(self, floor: Floor) -> None:
        self.floor = floor
        self.walks = Walks(floor)
        self.joined = joined_rooms(floor)
        self.openings_of = _openings_by_space(floor)
        self.doors = [number for number, opening in enumerate(floor.openings) if opening.is_passable]
        self.shortest = Ways(network_of(floor, self.walks, self.doors, self.joined.one_room))

    def has_way_out(self, space: int) -> bool:
        return bool(self.shortest.exits.get(space))

    @functools.cached_property
    def usual(self) -> Escape:
        """The ways out in every fire that is on nobody's way."""
        return Escape(self.floor, self.doors, self.shortest, burning=None)

    def escape(self, burning: int) -> Escape:
        """The ways out in the fire of one space. People enter that only if they must."""
        if self.floor.is_stair(burning):
            network = network_of(self.floor, self.walks, self.doors, self.joined.one_room, burning_stair=burning)
        elif burning in self.usual.open_to:
            network = self.shortest.network
        else:
            return self.usual
        return Escape(self.floor, self.doors, Ways(network, burning), burning)

    def with_doorless(self, spaces: Iterable[int], burning: int) -> set[int]:
        """These spaces, and those joined to one of them with no door, places of safety apart."""
        spaces = set(spaces)
        joined = set()
        for space in spaces:
            for opening in self.openings_of[space]:
                if opening.is_doorless and not self.floor.is_safe(opening.other(space), burning):
                    joined.add(opening.other(space))
        return spaces | joined
