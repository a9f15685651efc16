"""Running people through a network: who is where, and when each space is empty."""

import math
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from riskevac_xl.core.errors import RiskEvacError
from riskevac_xl.core.text import Text
from riskevac_xl.engines.native.routine import Frame, Routine, table

from . import records
from .network import SAFE, Door, EgressSpace, Network, Passage, Ways
from .records import LONGEST_EGRESS, STEP, Array

_FOLDER = Path(__file__).parent
_SOURCES = [_FOLDER / f"{name}.py" for name in ("kernel", "choosing", "records", "network")]
_TOO_LONG = Text(
    f"避難が {LONGEST_EGRESS:,.0f} s たっても終わりません。人数と扉の幅を確かめてください。",
    f"Egress has not ended after {LONGEST_EGRESS:,.0f} s. Check the occupants and the doors' widths.",
)
Options = tuple[tuple[Passage, float], ...]  # each exit, with its walk in seconds


class Pace(NamedTuple):
    """m/s, and persons/m/s. With `weighs_queues` people take the quickest way, and without it the shortest."""

    speed: float
    flow: float
    weighs_queues: bool = True


class Cleared(NamedTuple):
    """When the last person leaves each space, and passes each door. 0 if nobody does."""

    spaces: Array
    doors: Array


class Headcounts(NamedTuple):
    """Rows in time: the people in each space, those queueing for each door, and those who are safe or in a stair."""

    times: Array
    inside: Array
    queues: Array
    safe: Array


def _steps(seconds: float) -> int:
    return max(math.ceil(seconds / STEP - 1e-9), 1)


class Flows:
    """A network and its ways, packed for the kernel. Threads can share it, each with an `Evacuation` of its own.

    The kernel's rows of spaces are the network's, the farthest from safety first; then its stairs; then safety.
    """

    def __init__(self, ways: Ways, pace: Pace) -> None:
        network, shortest = ways.network, not pace.weighs_queues
        self.ways, self._pace = ways, pace
        reached = ways.reached(shortest)
        nearest = [*dict.fromkeys([*map(network.source, reached), *range(len(network.spaces))])]
        self._slots = {space: slot for slot, space in enumerate(reversed(nearest))}
        self.slots = np.array([self._slots[space] for space in range(len(network.spaces))], int)
        passages = sorted(reached, key=self._target_slot)
        self._rows = {passage: row for row, passage in enumerate(passages)}
        self.doors = np.array(passages, int) >> 1
        self._choices: dict[tuple[tuple[Passage, float, int], ...], int] = {}
        self._necks: dict[Passage, float] = {}
        described = {passage: self._passage(passage, shortest) for passage in reached}
        onward = len(self._choices)
        spaces = [self._space(space, shortest) for space in self._slots]
        spaces += [{"capacity": stair.holds, "drain": stair.rate} for stair in network.stairs]
        spaces.append({"capacity": math.inf})
        counts, first = Counter(map(self._target_slot, passages)), 0
        for slot, row in enumerate(spaces):
            row |= {"first": first, "count": counts[slot], "t_smoke": math.inf}
            first += counts[slot]
        starts = np.cumsum([0, *map(len, self._choices)])
        choices = [{"first": starts[n], "count": len(key), "is_onward": n < onward} for key, n in self._choices.items()]
        options = [{"passage": self._rows[p], "extra": t, "steps": s} for key in self._choices for p, t, s in key]
        self.tables = (
            table(records.SPACE, spaces),
            table(records.PASSAGE, [described[passage] for passage in passages]),
            table(records.CHOICE, choices),
            table(records.OPTION, options),
        )
        longest = max(self.tables[1]["steps"].max(initial=0), self.tables[3]["steps"].max(initial=0))
        self.ring = 1 << int(longest).bit_length()
        self.weighs = np.array([pace.weighs_queues], np.int64)
        has_a_choice = len(options) > len(choices)
        self.can_be_avoided = np.array([has_a_choice and counts[slot] > 0 for slot in self.slots])

    def _target_slot(self, passage: Passage) -> int:
        network = self.ways.network
        target, stair = network.target(passage), network.doors[passage >> 1].stair
        if target != SAFE:
            return self._slots[target]
        return len(self._slots) + (len(network.stairs) if stair is None else stair)

    def _choice(self, options: Options) -> int:
        """People choose as they would reach the nearest exit, and then walk what is left to the one chosen."""
        least = min(walk for _, walk in options)
        key = tuple(sorted((exit, round(walk - least, 9), _steps(walk) - _steps(least)) for exit, walk in options))
        return self._choices.setdefault(key, len(self._choices))

    def _passage(self, passage: Passage, shortest: bool) -> dict[str, float]:
        """Its queue drains no faster than the doors beyond it: that rate is its `neck`."""
        network, exits = self.ways.network, self.ways.onward(passage, shortest)
        rate = self._pace.flow * network.width(passage)
        neck = min(rate, sum(self._necks.get(exit, rate) for exit in exits) or rate)
        stair = network.doors[passage >> 1].stair
        self._necks[passage] = neck if stair is None else min(neck, network.stairs[stair].rate)
        row = {"rate": rate, "neck": neck, "choice": -1, "twin": self._rows.get(passage ^ 1, -1)}
        row |= {"source": self._slots[network.source(passage)], "target": self._target_slot(passage)}
        row["is_inner"] = network.stays_in_its_room(passage)
        if exits:
            options = tuple((e, network.between(network.target(passage), passage, e) / self._pace.speed) for e in exits)
            walk = min(seconds for _, seconds in options)
            row |= {"choice": self._choice(options), "walk": walk, "steps": _steps(walk)}
        return row

    def _space(self, number: int, shortest: bool) -> dict[str, float]:
        space = self.ways.network.spaces[number]
        row = {"people": space.people, "inside": space.people, "capacity": space.capacity}
        if space.people:
            exits, walk = self.ways.own(number, shortest)
            row |= {"choice": self._choice(tuple((exit, 0.0) for exit in exits)), "walk": walk / self._pace.speed}
        return row


class Evacuation:
    """People leaving by some flows, from any starts. Every space with people must have a way out.

    `starts` has a time for each space, infinite for never. So has `smoky`, from which people avoid that space.
    """

    def __init__(self, flows: Flows) -> None:
        self._flows, (_, passages, choices, _) = flows, flows.tables
        given = [each.copy() for each in flows.tables]
        rings = np.zeros((flows.ring, len(choices))), np.zeros((flows.ring, len(passages)))
        self._crowd = records.Crowd._make([*given, *rings, flows.weighs])
        self._resets = [(own.view(np.uint8), t.view(np.uint8)) for own, t in zip(given, flows.tables, strict=True)]
        self._no_rows = Frame(self._crowd, self._counts(np.zeros(0)))
        self._is_occupied = flows.tables[0]["people"][flows.slots] > 0
        self._known: dict[bytes, Cleared] = {}

    def _counts(self, times: Array) -> records.Counts:
        sizes = len(self._crowd.spaces), len(self._crowd.passages)
        return records.Counts(times, *(np.zeros((len(times), size)) for size in sizes))

    def _offsets(self, starts: Array, smoky: Array | None) -> tuple[float, Array]:
        """The first start; and a row of starts and a row of smoky times, as whole steps after it."""
        times = np.full((2, len(starts)), math.inf)
        times[0, self._is_occupied] = starts[self._is_occupied]
        if smoky is not None:
            times[1, self._flows.can_be_avoided] = smoky[self._flows.can_be_avoided]
        first = float(times[0].min())
        first = first if first < math.inf else 0.0
        return first, np.ceil((times - first) / STEP - 1e-9).clip(0) * STEP + 0.0

    def _run(self, offsets: Array, frame: Frame) -> None:
        for state, initial in self._resets:
            state[:] = initial
        self._crowd.to_choices[:] = self._crowd.to_queues[:] = 0
        spaces, slots = self._crowd.spaces, self._flows.slots
        spaces["start"][slots], spaces["t_smoke"][slots] = offsets
        if not _KERNEL(frame):
            raise RiskEvacError(_TOO_LONG)

    def run(self, starts: Array, smoky: Array | None = None) -> Cleared:
        first, offsets = self._offsets(starts, smoky)
        if (key := offsets.tobytes()) not in self._known:
            self._run(offsets, self._no_rows)
            doors = np.zeros(len(self._flows.ways.network.doors))
            np.maximum.at(doors, self._flows.doors, self._crowd.passages["t_last"])
            self._known[key] = Cleared(self._crowd.spaces["t_empty"][self._flows.slots], doors)
        return Cleared(*(np.where(times > 0, times + first, 0.0) for times in self._known[key]))

    def headcounts(self, starts: Array, times: Iterable[float], smoky: Array | None = None) -> Headcounts:
        (first, offsets), at = self._offsets(starts, smoky), np.array(times, float)
        counts, slots = self._counts(at - first), self._flows.slots
        self._run(offsets, Frame(self._crowd, counts))
        queues = np.zeros((len(at), len(self._flows.ways.network.doors)))
        np.add.at(queues.T, self._flows.doors, counts.queues.T)
        return Headcounts(at, counts.inside[:, slots], queues, counts.inside[:, len(slots) :].sum(axis=1))


def _gives_the_known_answer() -> bool:
    """90 people pass a door of 1 m at 1.5 a second in 60 s."""
    room = Network((EgressSpace(90, 90, 0, 0),), (Door(0, SAFE, 1),))
    return bool(abs(Evacuation(Flows(Ways(room), Pace(1, 1.5))).run(np.zeros(1)).doors[0] - 60) <= STEP)


_KERNEL = Routine(f"{__package__}.kernel", "egress", _SOURCES, _gives_the_known_answer)


def compile_kernel() -> None:
    _KERNEL.check()
