"""Noticing typed deaths that were simulated for other times, bands or people than the plan now has.

Each run leaves a note for every typed row: a digest of the row with its deaths, and one of what it was simulated for.
A note stays for as long as its deaths do, so the warning does too.
"""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from riskevac_xl.core.inputs.parse import name_key

from .model import Ship
from .schedule import EventSeries, schedule
from .typed import PlanRow, PlanTable, by_series, plan_table, row_key

Notes = dict[str, str]


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode("utf-8", "replace")).hexdigest()[:16]


@dataclass(frozen=True)
class StaleRows:
    """A block of the plan's rows to simulate again."""

    first: int
    count: int


def _row_digest(row: PlanRow) -> str:
    simulation, deaths = row
    successes, levels, *rest = row_key(simulation)
    return _digest(sorted(successes), sorted(levels), rest, deaths)


def _times_at(series: EventSeries, j: int) -> list[tuple[str, str]]:
    return sorted((name_key(name), f"{times[j]:.1f}") for name, times in series.times.items())


def _conditions(ship: Ship, plan: list[EventSeries]) -> Iterator[str]:
    """For each row of the plan, a digest of its times and the people aboard.

    The computed times count even where typed ones replace them: those were typed for the same events and bands.
    """
    untyped = schedule(replace(ship, typed_times=())) if ship.typed_times else plan
    for used, computed in zip(plan, untyped, strict=True):
        for j in range(ship.bands.count + 1):
            yield _digest([_times_at(used, j), _times_at(computed, j)], ship.aboard)


def _present(ship: Ship, plan: list[EventSeries], table: PlanTable) -> Notes:
    """A note of the present conditions for each row that has deaths."""
    notes = {}
    for row, conditions in zip(table.rows, _conditions(ship, plan), strict=True):
        _, deaths = row
        if deaths is not None:
            notes[_row_digest(row)] = conditions
    return notes


def notes_of(ship: Ship) -> Notes:
    """The notes that a first run would leave."""
    plan = schedule(ship)
    return _present(ship, plan, plan_table(ship, plan))


def _is_published(series: list[PlanRow], published: Callable[[], Notes]) -> bool:
    """Whether a series has the publication's deaths. One in which nobody dies could be anybody's."""
    somebody_dies = any(deaths for _, deaths in series)
    return somebody_dies and all(_row_digest(row) in published() for row in series)


def _blocks(rows: list[int]) -> list[StaleRows]:
    """Rising row numbers as blocks of neighbours."""
    blocks: list[list[int]] = []
    for row in rows:
        if blocks and row == blocks[-1][-1] + 1:
            blocks[-1].append(row)
        else:
            blocks.append([row])
    return [StaleRows(block[0], len(block)) for block in blocks]


def review(
    ship: Ship, plan: list[EventSeries], table: PlanTable, earlier: Notes, published: Callable[[], Notes]
) -> tuple[Notes, list[StaleRows]]:
    """The notes for the next run, and the stale rows. With no notes yet, the publication's deaths have its notes."""
    present = _present(ship, plan, table)
    rows = table.rows + table.unused
    if not earlier and any(_is_published(series, published) for series in by_series(rows, ship)):
        earlier = published()
    notes = {}
    stale = []
    for index, digest in enumerate(map(_row_digest, rows)):
        if note := earlier.get(digest) or present.get(digest):
            notes[digest] = note
        if digest in present and note != present[digest]:
            stale.append(index)
    return notes, _blocks(stale)
