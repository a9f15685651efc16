"""Noticing typed deaths that were simulated for other times, bands or people than the plan now has.

Each run leaves a note for every typed row: a digest of the row with its deaths, and one of what it was simulated for.
A note stays for as long as its deaths do, so the warning does too.
"""

import functools
import hashlib
from collections.abc import Iterator, Sequence
from itertools import groupby

from ..errors import Problem
from ..inputs.form import MEMORY
from ..inputs.parse import name_key
from ..inputs.values import Values
from ..text import Text
from .form import SHIP
from .inputs import DEATHS
from .schedule import Series, row_key, schedule
from .typed import PlanTable, plan_table

Notes = dict[str, str]


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode("utf-8", "replace")).hexdigest()[:16]


def _row_digest(row: Sequence[str | float | None]) -> str:
    *labels, deaths = row
    successes, levels, *rest = row_key(*labels)  # type: ignore[arg-type]
    return _digest(sorted(successes), sorted(levels), rest, deaths)


def _conditions(v: Values, plan: list[Series]) -> Iterator[str]:
    """The computed times count even where typed ones replace them: those were typed for the same events and bands."""
    computed = schedule(v.changed(typed_times=())) if v["typed_times"] else plan
    for pair in zip(plan, computed, strict=True):
        for j in range(len(pair[0].keys)):
            times = [sorted((name_key(name), f"{at[j]:.1f}") for name, at in each.times.items()) for each in pair]
            yield _digest(times, v["passengers"] + v["crew"])


def _present(v: Values, plan: list[Series], table: PlanTable) -> Notes:
    rows = zip(table.rows, _conditions(v, plan), strict=False)  # the unused rows come last, and have no times
    return {_row_digest(row): conditions for row, conditions in rows if row[-1] is not None}


def notes_of(v: Values) -> list[str]:
    """The notes that a first run of these inputs would leave."""
    plan = schedule(v)
    return [f"{row}:{conditions}" for row, conditions in _present(v, plan, plan_table(v, plan)).items()]


@functools.cache
def _published() -> Notes:
    """The example's deaths were simulated for the publication's times."""
    examples = (SHIP.check(SHIP.example(language)) for language in ("ja", "en"))
    return dict(note.split(":") for example in examples for note in notes_of(example))


def _earlier(v: Values, plan: list[Series], table: PlanTable) -> Notes:
    if v[MEMORY]:
        return dict(note.partition(":")[::2] for note in v[MEMORY])
    size = len(plan[0].keys)
    series = (table.rows[start : start + size] for start in range(0, len(table.rows), size))
    is_ours = any(any(r[-1] for r in rows) and all(_row_digest(r) in _published() for r in rows) for rows in series)
    return _published() if is_ours else {}


def review(v: Values, plan: list[Series], table: PlanTable) -> tuple[list[str], list[Problem]]:
    """The notes for the next run, and a warning for each block of rows to simulate again."""
    present, earlier = _present(v, plan, table), _earlier(v, plan, table)
    rows = [_row_digest(row) for row in table.rows]
    notes = {row: note for row in rows if (note := earlier.get(row) or present.get(row))}
    stale = [index for index, row in enumerate(rows) if row in present and notes[row] != present[row]]
    found = []
    for _, pairs in groupby(enumerate(stale), lambda pair: pair[1] - pair[0]):
        block = [index for _, index in pairs]
        message = Text(
            f"この {len(block)} 行の人命損失数は、時間、時間帯または人数を変える前の値です。"
            "シミュレーションをやり直してください (結果が同じ行は、セルを空にして計算してから入力し直します)。",
            f"the deaths of {len(block)} rows were typed for other times, bands or people. Simulate them again. "
            "Where the result is the same, clear the cell, run, and type it again.",
        )
        found.append(Problem(DEATHS.name, message, None, block[0], DEATHS.index("deaths"), rows=len(block)))
    return [f"{row}:{note}" for row, note in notes.items()] or ["none"], found
