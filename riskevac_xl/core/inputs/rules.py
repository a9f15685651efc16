"""Checks between inputs that several forms need."""

from collections.abc import Iterator

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.text import Text, join

from .fields import Table
from .form import cell_problem
from .parse import name_key
from .values import Values

MOST_OUTPUT_ROWS = 10_000
_MOST_NAMES_SHOWN = 20
SUM_TOLERANCE = 1e-6  # by which probabilities may miss a sum of 1


def at_most(limit: str, value: float) -> Text:
    return Text(f"{limit} ({value:g}) 以下にしてください。", f"must be at most {limit} ({value:g}).")


def below(limit: str, value: float) -> Text:
    return Text(f"{limit} ({value:g}) より小さくしてください。", f"must be less than {limit} ({value:g}).")


def not_above(v: Values, name: str, limit: str, *, strictly: bool = False) -> Iterator[Problem]:
    """One input may not exceed another, nor equal it if `strictly`."""
    if v[name] is None or v[limit] is None:
        return
    if strictly and v[name] >= v[limit]:
        yield Problem(name, below(limit, v[limit]), v[name])
    elif v[name] > v[limit]:
        yield Problem(name, at_most(limit, v[limit]), v[name])


def output_rows(v: Values) -> Iterator[Problem]:
    """The output interval may not give the time series too many rows."""
    if v["t_max"] and v["output_interval"] and v["t_max"] / v["output_interval"] > MOST_OUTPUT_ROWS:
        least = f"{v['t_max'] / MOST_OUTPUT_ROWS:g} s"
        most = f"{MOST_OUTPUT_ROWS:,}"
        message = Text(
            f"出力は {most} 行までです。{least} 以上にしてください。", f"at most {most} rows: use {least} or more."
        )
        yield Problem("output_interval", message, v["output_interval"])


def row_numbers(rows: tuple[Values, ...], column: str = "name") -> dict[str, int]:
    """The position of each row by the comparable form of its name."""
    return {name_key(row[column]): index for index, row in enumerate(rows) if row[column]}


def unique_names(v: Values, *tables: Table) -> Iterator[Problem]:
    """No two rows of these tables share a name."""
    seen = set()
    for table in tables:
        for row in v.rows(table.name):
            if row["name"] and name_key(row["name"]) in seen:
                yield cell_problem(table, row, "name", Text("名称が重複しています。", "this name is used twice."))
            seen.add(name_key(row["name"] or ""))


def not_among(names: list[str]) -> Text:
    """The message for a reference that is none of these names."""
    allowed = join(names[:_MOST_NAMES_SHOWN], " / ")
    return Text("該当する名称がありません。入力できる値: ", "nothing has this name. Allowed: ") + allowed


def names_in(v: Values, *tables: Table) -> list[str]:
    return [row["name"] for table in tables for row in v.rows(table.name) if row["name"]]


def is_among(name: str | None, names: list[str]) -> bool:
    """Whether a reference is blank or names one of these."""
    return not name or name_key(name) in map(name_key, names)


def column_refers(v: Values, table: Table, column: str, names: list[str]) -> Iterator[Problem]:
    """Each filled cell of a column holds one of these names."""
    keys = set(map(name_key, names))
    for row in v.rows(table.name):
        if row[column] and name_key(row[column]) not in keys:
            yield cell_problem(table, row, column, not_among(names))


def field_refers(v: Values, name: str, names: list[str]) -> Iterator[Problem]:
    """An input is blank or holds one of these names."""
    if not is_among(v[name], names):
        yield Problem(name, not_among(names), v[name])


def sums_to_one(table: Table, rows: tuple[Values, ...], column: str) -> Iterator[Problem]:
    """The probabilities in a column of these rows sum to 1. The last row is blamed."""
    if rows and all(row[column] is not None for row in rows):
        total = sum(row[column] for row in rows)
        if abs(total - 1) > SUM_TOLERANCE:
            message = Text(
                f"確率の合計が {total:.7g} です。1 にしてください。", f"these sum to {total:.7g}, but must sum to 1."
            )
            yield cell_problem(table, rows[-1], column, message)


def required(table: Table, row: Values, column: str, because: Text) -> Iterator[Problem]:
    """A cell that this row needs, though others do not."""
    if row[column] is None:
        field = table.columns[table.index(column)]
        message = field.label + Text(": 未入力です (", ": a value is required (") + because
        yield cell_problem(table, row, column, message + Text(")。入力できる値: ", "). Allowed: ") + field.allowed)
