"""The ways out of a floor in each fire, and which of its spaces are joined."""

import functools
from collections import defaultdict
from collections.abc import Collection, Iterable

from riskevac_xl.engines.egress.flow import Flows, Pace
from riskevac_xl.engines.egress.network import SAFE, Passage, Ways
from riskevac_xl.methods.floor.model import Floor, FloorOpening

from .joined import joined_rooms
from .network import network_of
from .walks import Walks


class Escape:
    """The ways out in one fire, or in all that block nobody's way. People pass only through the spaces in `open_to`.

    `exits` has the first passages of the shortest way out of each occupied space.
    """

    def __init__(self, floor: Floor, doors: list[int], shortest: Ways, burning: int | None) -> None:
        net, self.doors, self.shortest = shortest.network, doors, shortest
        self.common = frozenset(n for n, space in enumerate(floor.spaces) if space.is_common)
        self.open_to = self.common | shortest.passed_through()
        self.exits = {n: shortest.own(n, True)[0] for n, space in enumerate(floor.spaces) if space.people}
        pace = Pace(floor.speed, floor.flow, weighs_queues=floor.exit_choice != "nearest")
        self.flows = Flows(Ways(net, burning, self.open_to), pace)
        self._beside = defaultdict(list)
        for door in net.doors:
            self._beside[door.a].append(door.b)
            self._beside[door.b].append(door.a)
        self.cut_off = functools.lru_cache(256)(self._cut_off)

    def _cut_off(self, filled: frozenset[int]) -> frozenset[int]:
        """The occupied spaces with no way out that avoids these."""
        reached, waiting = {SAFE}, [SAFE]
        while waiting:
            space = waiting.pop()
            is_open = space == SAFE or space in self.open_to
            beside = set(self._beside[space])
            new = (beside if is_open else beside.intersection(self.shortest.network.room_of(space))) - reached - filled
            reached |= new
            waiting += new
        return frozenset(self.exits.keys() - reached)

    def _entered(self, passages: Iterable[Passage], until: Collection[int]) -> set[int]:
        """The spaces that the shortest ways enter from these passages on, as far as the first that is in `until`."""
        target, waiting = self.shortest.network.target, list(passages)
        taken = set(waiting)
        while waiting:
            passage = waiting.pop()
            if target(passage) not in until:
                new = set(self.shortest.onward(passage, True)) - taken
                taken |= new
                waiting += new
        return set(map(target, taken)) - {SAFE}

    def first_among(self, space: int, spaces: Collection[int]) -> set[int]:
        """The first of these spaces on each shortest way out of an occupied one."""
        return self._entered(self.exits[space], spaces).intersection(spaces)

    @functools.cached_property
    def beyond_corridors(self) -> set[int]:
        """The spaces that somebody's shortest way passes through after a corridor or vestibule."""
        source = self.shortest.network.source
        return self._entered((p for p in self.shortest.reached(True) if source(p) in self.common), ())


class Routes:
    """Everything about a floor that does not depend on smoke. `doors` are the numbers of its passable openings."""

    def __init__(self, floor: Floor) -> None:
        self.floor, self.walks, self.joined = floor, Walks(floor), joined_rooms(floor)
        self.openings_of: dict[int, list[FloorOpening]] = defaultdict(list)
        for opening in floor.openings:
            self.openings_of[opening.a].append(opening)
            self.openings_of[opening.b].append(opening)
        self.doors = [number for number, opening in enumerate(floor.openings) if opening.is_passable]
        self.shortest = Ways(network_of(floor, self.walks, self.doors, self.joined.one_room))

    def has_way_out(self, space: int) -> bool:
        return bool(self.shortest.exits.get(space))

    @functools.cached_property
    def usual(self) -> Escape:
        return Escape(self.floor, self.doors, self.shortest, None)

    def escape(self, burning: int) -> Escape:
        if self.floor.is_stair(burning):
            network = network_of(self.floor, self.walks, self.doors, self.joined.one_room, burning)
            return Escape(self.floor, self.doors, Ways(network, burning), burning)
        if burning in self.usual.open_to:
            return Escape(self.floor, self.doors, Ways(self.shortest.network, burning), burning)
        return self.usual

    def with_doorless(self, spaces: Iterable[int], burning: int) -> set[int]:
        """These spaces, and those joined to one of them with no door."""
        spaces = set(spaces)
        beside = (o.other(space) for space in spaces for o in self.openings_of[space] if o.is_doorless)
        return spaces | {space for space in beside if not self.floor.is_safe(space, burning)}
