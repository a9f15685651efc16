"""Checks between the inputs of a tunnel."""

from collections.abc import Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.form import Form, cell_problem
from riskevac_xl.core.inputs.rules import (
    at_most,
    column_refers,
    field_refers,
    names_in,
    not_above,
    required,
    sums_to_one,
    unique_names,
)
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text

from .inputs import EXITS, FACILITIES, FIELDS, MOST_EXITS, NEEDED_BY_KIND, SIDES, SIZES, SMOKE_COLUMNS, SMOKE_TABLE
from .reader import smoke_parameters, tabulated_smoke


def _exits(v: Values) -> Iterator[Problem]:
    length, spacing = v["tunnel_length"], v["exit_spacing"]
    yield from not_above(v, "case_fire_position", "tunnel_length")
    if spacing and v.rows(EXITS.name):
        message = Text("非常口の位置を入力する時は空欄にします。", "must be blank while exit_positions is filled in.")
        yield Problem("exit_spacing", message, spacing)
    if spacing and length and length / spacing > MOST_EXITS:
        least = f"{length / MOST_EXITS:g} m"
        message = Text(
            f"非常口は {MOST_EXITS} か所までです。{least} 以上にします。",
            f"at most {MOST_EXITS} exits: use {least} or more.",
        )
        yield Problem("exit_spacing", message, spacing)
    for row in v.rows(EXITS.name):
        if length and (row["position"] or 0) > length:
            yield cell_problem(EXITS, row, "position", at_most("tunnel_length", length))


def _tables(v: Values) -> Iterator[Problem]:
    yield from unique_names(v, SIZES)
    yield from unique_names(v, FACILITIES)
    yield from sums_to_one(SIZES, v.rows(SIZES.name), "share")
    yield from field_refers(v, "case_fire_size", names_in(v, SIZES))
    yield from column_refers(v, SMOKE_TABLE, "size", names_in(v, SIZES))
    for row in v.rows(FACILITIES.name):
        if needed := NEEDED_BY_KIND.get(row["kind"]):
            yield from required(FACILITIES, row, needed, Text("この種別に必要", "this kind needs it"))
            for column in ("spacing", "delay", "speed"):
                if column != needed and row[column] is not None:
                    yield cell_problem(
                        FACILITIES, row, column, Text("この種別では空欄にします。", "must be blank for this kind.")
                    )


def _smoke_problems(v: Values, size: Values, side: str) -> Iterator[Problem]:
    points = tabulated_smoke(v, size, side)
    for column, value in zip(SMOKE_COLUMNS, smoke_parameters(size, side), strict=True):
        if value is None and not points:
            yield from required(
                SIZES,
                size,
                column,
                Text("煙の表にこの規模・側の行がないため", "the smoke table lacks this size or side"),
            )
    seen = set()
    for row in points:
        if row["distance"] in seen:
            yield cell_problem(
                SMOKE_TABLE, row, "distance", Text("この距離は既に入力されています。", "this distance is typed twice.")
            )
        seen.add(row["distance"])


def _smoke(v: Values) -> Iterator[Problem]:
    """Each fault once, though both sides may have it."""
    found: list[Problem] = []
    for size in v.rows(SIZES.name):
        for side in SIDES:
            found += _smoke_problems(v, size, side)
    yield from dict.fromkeys(found)


TUNNEL = Form(FIELDS, (SIZES, FACILITIES, EXITS, SMOKE_TABLE), (_exits, _tables), (_smoke,))
