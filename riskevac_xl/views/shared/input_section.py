"""Every input, with its standing."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from riskevac_xl.core.inputs.fields import OPTIONAL, Field, Table
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text, join
from riskevac_xl.views.html.document import Section, Words, grid
from riskevac_xl.views.layout.outputs import Column

from .record import RECORD, input_row

_IMPORTED = Text(" (入力値、または図面から読み込んだ値)", " (user's input, or imported from the drawing)")


def _table(table: Table, v: Values) -> Iterator[Any]:
    if not (rows := v.rows(table.name)):
        return
    columns = [column for column in table.columns if column.name not in ("source_id", "drawn_length")]
    used = [column for column in columns if any(row[column.name] is not None for row in rows)]
    yield Words([table.label + (_IMPORTED if v.get("drawing") else Text(" (入力値)", " (user's input)"))], "subtitle")
    yield grid([Column(c.heading) for c in used], ([c.shown(row[c.name]) for c in used] for row in rows))
    blanks = (
        c.label + ": " + c.automatic + (" (" + c.standing.value + ")" if c.standing else "")
        for c in columns
        if v.get("verify_route_b") or not c.label.en.startswith("B: ")
        if c.automatic and c.automatic != OPTIONAL and any(row[c.name] is None for row in rows)
    )
    if meanings := list(blanks):
        yield Words([Text("空欄の意味 — ", "A blank means — ") + join(meanings, ";  ")], "note")


def input_section(
    v: Values, fields: Iterable[Field], tables: Iterable[Table], automatic: Mapping[str, float | None]
) -> Section:
    columns = (
        RECORD.columns[0],
        Column(Text("名前と、空欄の意味", "Name, and what a blank means")),
        *RECORD.columns[2:],
    )
    singles = grid(columns, (input_row(field, v, automatic, {}) for field in fields))
    return Section(Text("入力", "Inputs"), [singles, *(block for table in tables for block in _table(table, v))], True)
