"""Telling the reader which values in use are ours, and not published or theirs."""

from collections.abc import Collection, Iterable

from riskevac_xl.core.text import Text, join

from .fields import Field, Standing, Table
from .form import Form, in_language, table_cells
from .parse import parse
from .values import Values


def _with_value(field: Field, value: float) -> Text:
    shown = f"{value:.0%}" if field.unit == "%" else f"{value:,.7g}"
    return field.label + f" = {shown}"


def _with_standing(text: Text, standing: Standing) -> Text:
    return text + " (" + standing.value + ")"


def _example_rows_kept(table: Table, v: Values) -> list[str]:
    """The names of the rows that are the same as a row of the example, but for their texts."""
    compared = [(index, column) for index, column in enumerate(table.columns) if column.kind != "text"]
    ours = []
    for row in table_cells(table, table.example):
        ours.append([parse(in_language(row[index], "en"), column) for index, column in compared])
    return [row["name"] for row in v.rows(table.name) if [row[column.name] for _, column in compared] in ours]


def placeholders(form: Form, v: Values, unused: Collection[str] = ()) -> list[Text]:
    """The assumed and derived inputs, and rows of tables, that still have the example's values."""
    found = [
        _with_standing(_with_value(field, v[field.name]), field.standing)
        for field in form.unconfirmed(v)
        if field.standing and field.name not in unused
    ]
    for table in form.tables:
        if table.standing is not Standing.ASSUMED:
            continue
        if kept := _example_rows_kept(table, v):
            found.append(_with_standing(table.label + ": " + join(kept), Standing.ASSUMED))
    return found


def listed(items: Iterable[Text]) -> Text:
    """The items on one line, or the word for none."""
    texts = list(items)
    return join(texts, ";  ") if texts else Text("なし", "None")


def assumed_rules(rules: Iterable[Text]) -> list[Text]:
    """Each rule, marked as assumed."""
    return [_with_standing(rule, Standing.ASSUMED) for rule in rules]
