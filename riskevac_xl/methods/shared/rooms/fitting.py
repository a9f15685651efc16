"""Whether the sizes in the tables of a free plan, or of a ship's deck, fit their rooms."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.fields import Table
from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.rules import is_among
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.methods.shared.size_wording import size_errors
from riskevac_xl.methods.shared.sizes import (
    Misfit,
    OpeningKind,
    SizedOpening,
    SizedRoom,
    height_misfits,
    leaf_misfits,
    opening_misfits,
    typed_in,
)

from .tables import OPENINGS, OUTSIDE_NAMES, ROOMS

_HIGHEST_SILL, _HIGHEST_DOOR = 0.3, 2.5  # m; assumed


def table_misfits(
    table: Table, rows: Iterable[Values], rooms: Mapping[str, SizedRoom], kind_of: Callable[[Values], OpeningKind]
) -> Iterator[Misfit]:
    """Of a table of openings, between rooms that are given by `name_key`."""
    in_walls = defaultdict(list)
    for row in rows:
        kind, width = kind_of(row), typed_in(table, row, "width")
        if kind == "door":
            yield from leaf_misfits(width, int(row["leaves"]) if row["leaves"] else None)
        for side in ("from", "to"):
            opening = SizedOpening(kind, width, width.value, row.typed_or("bottom", 0.0), row.number("top"))
            in_walls[name_key(row[side])].append(opening)
    for key, room in rooms.items():
        yield from opening_misfits(room, in_walls[key])


def rooms_of(v: Values) -> dict[str, SizedRoom]:
    """The rooms, by `name_key`."""
    return {name_key(row["name"]): SizedRoom(row["name"], row["area"]) for row in v.rows(ROOMS.name)}


def plan_misfits(v: Values, ways_out: Collection[str] = ()) -> Iterator[Misfit]:
    """A plan's openings have no type, so each is taken for what it looks like. `ways_out` are known to be doors."""

    def kind_of(row: Values) -> OpeningKind:
        if row["break_temp"]:
            return "window"
        if row["bottom"] > _HIGHEST_SILL:
            return "vent" if is_among(row["to"], OUTSIDE_NAMES) else "window"
        has_leaves = row["leaves"] or row["close_time"] is not None or name_key(row["name"]) in ways_out
        return "door" if has_leaves or row["top"] <= _HIGHEST_DOOR else "gap"

    rooms = rooms_of(v)
    yield from table_misfits(OPENINGS, v.rows(OPENINGS.name), rooms, kind_of)
    for row in v.rows(ROOMS.name):
        yield from height_misfits(rooms[name_key(row["name"])], typed_in(ROOMS, row, "height"))


def sizes_fit(v: Values) -> list[Problem]:
    return size_errors(plan_misfits(v))
