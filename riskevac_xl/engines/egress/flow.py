"""Running people through a network: who is where, and when each space is empty."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from riskevac_xl.core.errors import RiskEvacError
from riskevac_xl.core.text import Text
from riskevac_xl.engines.native.routine import Frame, Routine

from . import records
from .network import SAFE, Door, EgressSpace, Network, Ways
from .packing import ROUNDING, pack
from .records import LONGEST_EGRESS, STEP, Array

_FOLDER = Path(__file__).parent
_SOURCES = [_FOLDER / f"{name}.py" for name in ("kernel", "choosing", "records", "network")]
_TOO_LONG = Text(
    f"避難が {LONGEST_EGRESS:,.0f} s たっても終わりません。人数と扉の幅を確かめてください。",
    f"Egress has not ended after {LONGEST_EGRESS:,.0f} s. Check the occupants and the doors' widths.",
)


class Pace(NamedTuple):
    """How people move: `speed` in m/s, and `flow` through a door in persons/m/s.

    With `weighs_queues` they take the quickest way, and without it the shortest.
    """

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


class Flows:
    """A network and its ways, packed for the kernel. Threads can share it, each with an `Evacuation` of its own.

    `slots` are the kernel's rows for the network's spaces, and `doors` the network's doors for its rows of passages.
    """

    def __init__(self, ways: Ways, pace: Pace) -> None:
        self.ways = ways
        self.weighs = np.array([pace.weighs_queues], np.int64)
        packed = pack(ways, speed=pace.speed, flow=pace.flow, only_shortest=not pace.weighs_queues)
        self.tables, self.slots, self.doors = packed

    @property
    def ring(self) -> int:
        """The rows of each ring of walkers: the least power of two that is more than the longest walk's steps."""
        longest = max(self.tables.passages["steps"].max(initial=0), self.tables.options["steps"].max(initial=0))
        return 1 << int(longest).bit_length()

    @property
    def can_be_avoided(self) -> Array:
        """For each space, whether its smoke could change anybody's way."""
        has_a_choice = len(self.tables.options) > len(self.tables.choices)
        is_entered: Array = self.tables.spaces["count"][self.slots] > 0
        return is_entered & has_a_choice


class Evacuation:
    """People leaving by some flows, from any starts. Every space with people must have a way out.

    `starts` has a time for each space, infinite for never. So has `smoky`, from which people avoid that space.
    """

    def __init__(self, flows: Flows) -> None:
        self._flows = flows
        tables, ring = flows.tables, flows.ring
        copies = [each.copy() for each in tables]
        to_choices = np.zeros((ring, len(tables.choices)))
        to_queues = np.zeros((ring, len(tables.passages)))
        self._crowd = records.Crowd._make([*copies, to_choices, to_queues, flows.weighs])
        # A structured array's own copy goes field by field; its bytes copy at once.
        self._resets = [(own.view(np.uint8), given.view(np.uint8)) for own, given in zip(copies, tables, strict=True)]
        self._no_rows = Frame(self._crowd, self._counts(np.zeros(0)))
        self._is_occupied = tables.spaces["people"][flows.slots] > 0
        self._can_be_avoided = flows.can_be_avoided
        self._known: dict[bytes, Cleared] = {}  # by the offsets, and counted from the first start

    def _counts(self, times: Array) -> records.Counts:
        """Empty output rows for these times."""
        inside = np.zeros((len(times), len(self._crowd.spaces)))
        queues = np.zeros((len(times), len(self._crowd.passages)))
        return records.Counts(times, inside, queues)

    def _offsets(self, starts: Array, smoky: Array | None) -> tuple[float, Array]:
        """The first start; and a row of starts and a row of smoky times, as whole steps after it.

        A time that can change nothing is made infinite, so that more runs have the same offsets.
        """
        times = np.full((2, len(starts)), math.inf)
        times[0, self._is_occupied] = starts[self._is_occupied]
        if smoky is not None:
            times[1, self._can_be_avoided] = smoky[self._can_be_avoided]
        first = float(times[0].min())
        first = first if first < math.inf else 0.0
        steps = np.ceil((times - first) / STEP - ROUNDING).clip(0)
        return first, steps * STEP + 0.0  # the sum turns −0 into 0, whose bytes differ

    def _run(self, offsets: Array, frame: Frame) -> None:
        for state, initial in self._resets:
            state[:] = initial
        self._crowd.to_choices[:] = self._crowd.to_queues[:] = 0
        spaces, slots = self._crowd.spaces, self._flows.slots
        spaces["start"][slots], spaces["t_smoke"][slots] = offsets
        if not _KERNEL(frame):
            raise RiskEvacError(_TOO_LONG)

    def _cleared(self, offsets: Array) -> Cleared:
        """Counted from the first start. A door is cleared when both of its directions are."""
        self._run(offsets, self._no_rows)
        doors = np.zeros(len(self._flows.ways.network.doors))
        np.maximum.at(doors, self._flows.doors, self._crowd.passages["t_last"])
        return Cleared(self._crowd.spaces["t_empty"][self._flows.slots], doors)

    def run(self, starts: Array, smoky: Array | None = None) -> Cleared:
        """When each space and door is cleared. Runs that differ only by a shift in time are calculated once."""
        first, offsets = self._offsets(starts, smoky)
        key = offsets.tobytes()
        if key not in self._known:
            self._known[key] = self._cleared(offsets)
        return Cleared(*(np.where(times > 0, times + first, 0.0) for times in self._known[key]))

    def headcounts(self, starts: Array, times: Iterable[float], smoky: Array | None = None) -> Headcounts:
        """Where people are at each of the rising `times`."""
        first, offsets = self._offsets(starts, smoky)
        at = np.array(times, float)
        counts = self._counts(at - first)
        self._run(offsets, Frame(self._crowd, counts))
        queues = np.zeros((len(at), len(self._flows.ways.network.doors)))
        np.add.at(queues.T, self._flows.doors, counts.queues.T)
        slots = self._flows.slots
        in_stairs_or_safe = counts.inside[:, len(slots) :].sum(axis=1)
        return Headcounts(at, counts.inside[:, slots], queues, in_stairs_or_safe)


def _gives_the_known_answer() -> bool:
    """90 people pass a door of 1 m at 1.5 a second in 60 s."""
    room = Network((EgressSpace(90, 90, 0, 0),), (Door(0, SAFE, 1),))
    return bool(abs(Evacuation(Flows(Ways(room), Pace(1, 1.5))).run(np.zeros(1)).doors[0] - 60) <= STEP)


_KERNEL = Routine(f"{__package__}.kernel", "egress", _SOURCES, _gives_the_known_answer)


def compile_kernel() -> None:
    _KERNEL.check()
