"""Noticing typed deaths that were simulated for other times, bands or people than the plan now has.

Each run leaves a note for every typed row: a digest of the row with its deaths, and one of what it was simulated for.
A note stays for as long as its deaths do, so the warning does too.
"""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from riskevac_xl.core.inputs.parse import name_key

from .model import Ship
from .schedule import EventSeries, schedule
from .typed import PlanRow, PlanTable, plan_table, row_key

Notes = dict[str, str]


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode("utf-8", "replace")).hexdigest()[:16]


@dataclass(frozen=True)
class StaleRows:
    """A block of the plan's rows to simulate again."""

    first: int
    count: int


def _row_digest(row: PlanRow) -> str:
    successes, levels, *rest = row_key(row[0])
    return _digest(sorted(successes), sorted(levels), rest, row[1])


def _conditions(ship: Ship, plan: list[EventSeries]) -> Iterator[str]:
    """The computed times count even where typed ones replace them: those were typed for the same events and bands."""
    computed = schedule(replace(ship, typed_times=())) if ship.typed_times else plan
    for pair in zip(plan, computed, strict=True):
        for j in range(ship.bands.count + 1):
            times = [sorted((name_key(name), f"{at[j]:.1f}") for name, at in each.times.items()) for each in pair]
            yield _digest(times, ship.aboard)


def _present(ship: Ship, plan: list[EventSeries], table: PlanTable) -> Notes:
    rows = zip(table.rows, _conditions(ship, plan), strict=True)
    return {_row_digest(row): conditions for row, conditions in rows if row[1] is not None}


def notes_of(ship: Ship) -> Notes:
    """The notes that a first run would leave."""
    plan = schedule(ship)
    return _present(ship, plan, plan_table(ship, plan))


def review(
    ship: Ship, plan: list[EventSeries], table: PlanTable, earlier: Notes, published: Callable[[], Notes]
) -> tuple[Notes, list[StaleRows]]:
    """The notes for the next run, and the stale rows. With no notes yet, deaths that are the `published` have its."""
    present, rows, size = _present(ship, plan, table), table.rows + table.unused, ship.bands.count + 1
    series = [rows[start : start + size] for start in range(0, len(rows), size)]
    if not earlier and any(any(r[1] for r in s) and all(_row_digest(r) in published() for r in s) for s in series):
        earlier = published()
    digests = list(map(_row_digest, rows))
    notes = {row: note for row in digests if (note := earlier.get(row) or present.get(row))}
    stale = [index for index, row in enumerate(digests) if row in present and notes[row] != present[row]]
    blocks = ([index for _, index in pairs] for _, pairs in groupby(enumerate(stale), lambda pair: pair[1] - pair[0]))
    return notes, [StaleRows(block[0], len(block)) for block in blocks]
