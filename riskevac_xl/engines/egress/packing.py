"""Packing a network and its ways into the tables that the kernel works on. `records` says what their fields are.

A slot is a row of the table of spaces. The network's spaces come first, the farthest from safety first; then its
stairs; then safety.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from riskevac_xl.engines.native.routine import table

from . import records
from .network import SAFE, Network, Passage, Ways
from .records import STEP, Array

ROUNDING = 1e-9  # of a step; a time that passes a whole step by less is not rounded up to the next
_NO_ROW = -1

_Option = tuple[Passage, float, int]  # an exit, and how much farther it is than the nearest: in s, and in steps
_Choice = tuple[_Option, ...]
_Row = dict[str, float]


class EgressTables(NamedTuple):
    """The kernel's tables, as they stand before a run."""

    spaces: Array
    passages: Array
    choices: Array
    options: Array


class PackedWays(NamedTuple):
    """The tables, with the slot of each of the network's spaces, and the door of each row of passages."""

    tables: EgressTables
    slots: Array
    doors: Array


class _Ahead(NamedTuple):
    """What lies ahead of some people in a space: a `walk` in seconds, and then a `choice` of exits."""

    walk: float
    choice: _Choice


def _steps(seconds: float) -> int:
    """A walk in whole steps, rounded up. None takes less than one."""
    return max(math.ceil(seconds / STEP - ROUNDING), 1)


def _slots(network: Network, reached: Sequence[Passage]) -> dict[int, int]:
    """The slot of each space, in the order of the slots. Spaces that nobody leaves count as the farthest."""
    nearest_first = dict.fromkeys([*map(network.source, reached), *range(len(network.spaces))])
    return {space: slot for slot, space in enumerate(reversed(nearest_first))}


def _target_slot(network: Network, slots: Mapping[int, int], passage: Passage) -> int:
    """The slot that a passage leads into: that of a space, of a stair, or of safety."""
    target = network.target(passage)
    if target != SAFE:
        return slots[target]
    stair = network.doors[passage >> 1].stair
    return len(slots) + (len(network.stairs) if stair is None else stair)


def _necks(
    network: Network, exits: Mapping[Passage, Sequence[Passage]], rates: Mapping[Passage, float]
) -> dict[Passage, float]:
    """How fast each passage's queue drains, in persons/s: no faster than the exits beyond it carry people away.

    `exits` are those beyond each passage, the passages nearest to safety first. An exit that is farther from safety
    than the passage itself is taken to be as fast as the passage.

    A stair's rate limits what its door carries away, but not that door's own neck: the kernel counts the wait for a
    stair apart, over all of its doors.
    """
    necks: dict[Passage, float] = {}
    carried_away: dict[Passage, float] = {}
    for passage, beyond in exits.items():
        rate = rates[passage]
        onward = sum(carried_away.get(exit, rate) for exit in beyond)
        neck = min(rate, onward) if onward else rate
        stair = network.doors[passage >> 1].stair
        necks[passage] = neck
        carried_away[passage] = neck if stair is None else min(neck, network.stairs[stair].rate)
    return necks


def _choice(walks: Mapping[Passage, float]) -> _Choice:
    """People choose as they would reach the nearest exit, and then walk what is left to the one chosen.

    `walks` are the seconds to each exit.
    """
    nearest = min(walks.values())
    options = ((exit, round(walk - nearest, 9), _steps(walk) - _steps(nearest)) for exit, walk in walks.items())
    return tuple(sorted(options))


def _ahead_of_an_entry(network: Network, entry: Passage, exits: Sequence[Passage], speed: float) -> _Ahead:
    """For those who come into a space by one of its doors."""
    space = network.target(entry)
    walks = {exit: network.between(space, entry, exit) / speed for exit in exits}
    return _Ahead(min(walks.values()), _choice(walks))


def _ahead_of_occupants(ways: Ways, space: int, speed: float, only_shortest: bool) -> _Ahead:
    """For a space's own people. They are spread over their longest walk, and no exit is farther than another."""
    exits, longest = ways.own(space, only_shortest)
    return _Ahead(longest / speed, _choice(dict.fromkeys(exits, 0.0)))


def _numbered(aheads: Iterable[_Ahead]) -> dict[_Choice, int]:
    """The row of each different choice. All who have the same exits ahead, at the same distances, share one."""
    different = dict.fromkeys(ahead.choice for ahead in aheads)
    return {choice: row for row, choice in enumerate(different)}


def _space_table(
    network: Network,
    slots: Mapping[int, int],
    own: Mapping[int, _Ahead],
    choices: Mapping[_Choice, int],
    targets: Iterable[int],
) -> Array:
    """A row for each slot. `targets` are the slots that the passages lead into."""
    rows: list[_Row] = []
    for number in slots:
        space = network.spaces[number]
        row = {"people": space.people, "inside": space.people, "capacity": space.capacity}
        if ahead := own.get(number):
            row |= {"choice": choices[ahead.choice], "walk": ahead.walk}
        rows.append(row)
    rows += [{"capacity": stair.holds, "drain": stair.rate} for stair in network.stairs]
    rows.append({"capacity": math.inf})

    ways_in = Counter(targets)
    first = 0
    for slot, row in enumerate(rows):
        row |= {"first": first, "count": ways_in[slot], "t_smoke": math.inf}
        first += ways_in[slot]
    return table(records.SPACE, rows)


def _choice_table(choices: Iterable[_Choice], onward: Iterable[_Ahead]) -> Array:
    """A choice `is_onward` if people who come in by a door make it."""
    onward_choices = {ahead.choice for ahead in onward}
    rows: list[_Row] = []
    first = 0
    for choice in choices:
        rows.append({"first": first, "count": len(choice), "is_onward": choice in onward_choices})
        first += len(choice)
    return table(records.CHOICE, rows)


def _option_table(choices: Iterable[_Choice], passages: Mapping[Passage, int]) -> Array:
    rows = [
        {"passage": passages[exit], "extra": seconds, "steps": steps}
        for choice in choices
        for exit, seconds, steps in choice
    ]
    return table(records.OPTION, rows)


def pack(ways: Ways, *, speed: float, flow: float, only_shortest: bool) -> PackedWays:
    """The tables for the passages that anybody may take. `speed` is in m/s, and `flow` in persons/m/s."""
    network = ways.network
    reached = ways.reached(only_shortest)

    # The rows of the spaces, and of the passages. Those that lead into one slot stand together.
    slots = _slots(network, reached)
    targets = {passage: _target_slot(network, slots, passage) for passage in reached}
    passages = {passage: row for row, passage in enumerate(sorted(reached, key=targets.__getitem__))}

    # How fast people pass.
    exits = {passage: ways.onward(passage, only_shortest) for passage in reached}
    rates = {passage: flow * network.width(passage) for passage in reached}
    necks = _necks(network, exits, rates)

    # What they choose between. The kernel weighs the onward choices in this order, the nearest to safety first.
    entries = [passage for passage in reached if exits[passage]]
    occupied = [space for space in slots if network.spaces[space].people]
    onward = {entry: _ahead_of_an_entry(network, entry, exits[entry], speed) for entry in entries}
    own = {space: _ahead_of_occupants(ways, space, speed, only_shortest) for space in occupied}
    choices = _numbered([*onward.values(), *own.values()])

    def passage_row(passage: Passage) -> _Row:
        row = {
            "rate": rates[passage],
            "neck": necks[passage],
            "source": slots[network.source(passage)],
            "target": targets[passage],
            "twin": passages.get(passage ^ 1, _NO_ROW),
            "is_inner": network.stays_in_its_room(passage),
            "choice": _NO_ROW,
        }
        if ahead := onward.get(passage):
            row |= {"choice": choices[ahead.choice], "walk": ahead.walk, "steps": _steps(ahead.walk)}
        return row

    tables = EgressTables(
        spaces=_space_table(network, slots, own, choices, targets.values()),
        passages=table(records.PASSAGE, [passage_row(passage) for passage in passages]),
        choices=_choice_table(choices, onward.values()),
        options=_option_table(choices, passages),
    )
    return PackedWays(
        tables,
        slots=np.array([slots[space] for space in range(len(network.spaces))], int),
        doors=np.array(list(passages), int) >> 1,
    )
