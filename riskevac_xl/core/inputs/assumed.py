"""Telling the reader which values in use are ours, and not published or theirs."""

from collections.abc import Collection, Iterable

from riskevac_xl.core.text import Text, join

from .fields import Standing
from .form import Form, in_language, table_cells
from .parse import parse
from .values import Values


def placeholders(form: Form, v: Values, unused: Collection[str] = ()) -> list[Text]:
    """The assumed and derived inputs, and rows of tables, that still have the example's values."""
    found = [
        field.label
        + (f" = {v[field.name]:.0%} (" if field.unit == "%" else f" = {v[field.name]:,.7g} (")
        + field.standing.value
        + ")"
        for field in form.unconfirmed(v)
        if field.standing and field.name not in unused
    ]
    for table in (table for table in form.tables if table.standing is Standing.ASSUMED):
        numeric = [(i, c) for i, c in enumerate(table.columns) if c.kind != "text"]
        ours = [[parse(in_language(row[i], "en"), c) for i, c in numeric] for row in table_cells(table, table.example)]
        if kept := [row["name"] for row in v.rows(table.name) if [row[c.name] for _, c in numeric] in ours]:
            found.append(table.label + ": " + join(kept) + " (" + Standing.ASSUMED.value + ")")
    return found


def listed(items: Iterable[Text]) -> Text:
    return join(items, ";  ") if (items := list(items)) else Text("なし", "None")


def assumed_rules(rules: Iterable[Text]) -> list[Text]:
    return [rule + " (" + Standing.ASSUMED.value + ")" for rule in rules]
