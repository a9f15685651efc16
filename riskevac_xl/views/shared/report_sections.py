"""The sections that reports end with: the inputs with their standing, the record, and the limits."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from riskevac_xl.core.inputs.fields import OPTIONAL, Field, Table
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.text import Text, join
from riskevac_xl.views.html.document import Section, Words, grid
from riskevac_xl.views.layout.outputs import Column

from . import labels
from .record import RECORD, Row, input_row
from .sources import SOURCE

_TYPED = Text(" (入力値)", " (user's input)")
_IMPORTED = Text(" (入力値、または図面から読み込んだ値)", " (user's input, or imported from the drawing)")
_UNREPORTED_COLUMNS = ("source_id", "drawn_length")


def _meanings_of_blanks(columns: Sequence[Field], rows: Sequence[Values], v: Values) -> Iterator[Text]:
    """What a blank means, in each column that has one. Route B's columns count only if it is verified."""
    for column in columns:
        is_unused = column.label.en.startswith("B: ") and not v.get("verify_route_b")
        if is_unused or column.automatic is None or column.automatic == OPTIONAL:
            continue
        if any(row[column.name] is None for row in rows):
            meaning = column.label + ": " + column.automatic
            if column.standing:
                meaning += " (" + column.standing.value + ")"
            yield meaning


def _table_blocks(table: Table, v: Values) -> Iterator[Any]:
    """A table of inputs without its empty columns, and what its blanks mean."""
    rows = v.rows(table.name)
    if not rows:
        return
    columns = [column for column in table.columns if column.name not in _UNREPORTED_COLUMNS]
    used = [column for column in columns if any(row[column.name] is not None for row in rows)]
    shown = ([column.shown(row[column.name]) for column in used] for row in rows)
    yield Words([table.label + (_IMPORTED if v.get("drawing") else _TYPED)], "subtitle")
    yield grid([Column(column.heading) for column in used], shown)
    if meanings := list(_meanings_of_blanks(columns, rows, v)):
        yield Words([Text("空欄の意味 — ", "A blank means — ") + join(meanings, ";  ")], "note")


def input_section(
    v: Values, fields: Iterable[Field], tables: Iterable[Table], automatic: Mapping[str, float | None]
) -> Section:
    item, _, *others = RECORD.columns
    columns = (item, Column(Text("名前と、空欄の意味", "Name, and what a blank means")), *others)
    blocks = [grid(columns, (input_row(field, v, automatic, {}) for field in fields))]
    for table in tables:
        blocks += _table_blocks(table, v)
    return Section(labels.INPUTS, blocks, starts_page=True)


def record_section(rows: Iterable[Row]) -> Section:
    return Section(Text("計算書", "Calculation record"), [grid(RECORD.columns, rows)])


def limits_section(limits: Sequence[Text]) -> Section:
    return Section(Text("適用限界と出典", "Limits and source"), [Words([*limits, SOURCE], "list")])
