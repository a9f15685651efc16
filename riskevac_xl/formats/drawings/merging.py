"""Bringing imported rows into a table that its user may have edited. Rows never move, so formulas in them hold."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from riskevac_xl.core.inputs.fields import Table
from riskevac_xl.core.inputs.parse import BadValueError, as_words, is_blank, name_key, parse
from riskevac_xl.core.text import Text, join
from riskevac_xl.methods.floor.drawn import Kept, source_of

Row = dict[str, Any]
CHANGE = "Δ "  # starts an entry of the review list that tells of a change in the drawing


class Entry(NamedTuple):
    """Something to review. `row` is None for what concerns no cell of `table`."""

    what: Text
    table: str = ""
    row: int | None = None
    column: str = ""
    name: str = ""


class Sheet:
    """A table's rows by column name, parsed as far as they can be. `edits` are the cells to write."""

    def __init__(self, table: Table, cells: list[list[Any]]) -> None:
        self.table, self.edits = table, dict[tuple[int, str], Any]()
        self.rows = [
            {c.name: self._parsed(value, n) for n, (c, value) in enumerate(zip(table.columns, row, strict=True))}
            for row in cells
        ]

    def _parsed(self, value: Any, column: int) -> Any:
        try:
            return parse(value, self.table.columns[column])
        except BadValueError:
            return as_words(value)

    def filled(self) -> Iterator[tuple[int, Row]]:
        return ((n, row) for n, row in enumerate(self.rows) if not all(map(is_blank, row.values())))

    def set(self, number: int, values: Mapping[str, Any]) -> None:
        for column, value in values.items():
            if self.rows[number][column] != value:
                self.rows[number][column] = self.edits[number, column] = value

    def clear(self, number: int) -> None:
        self.set(number, dict.fromkeys(self.rows[number]))

    def add(self, values: Mapping[str, Any], after: int = -1) -> int:
        """In the first empty row after that one."""
        number = next(
            (n for n in range(after + 1, len(self.rows)) if all(map(is_blank, self.rows[n].values()))), len(self.rows)
        )
        self.rows += [dict.fromkeys(column.name for column in self.table.columns)] * (number == len(self.rows))
        self.set(number, values)
        return number


def _shown(value: Any) -> str:
    return "—" if value is None else as_words(value)


class Merge:
    """Three ways: a cell that still has the value that it was imported with follows the drawing, and others stay."""

    def __init__(self, sheet: Sheet, kept: Kept) -> None:
        self.sheet, self.entries, self.places = sheet, list[Entry](), dict[str, int]()
        prefix = f"{sheet.table.name}:"
        self.before: dict[str, Row] = {
            key.removeprefix(prefix): item["values"] for key, item in kept.items() if key.startswith(prefix)
        }
        for number, row in sheet.filled():  # a row that was copied down has the ID of its original
            if source := source_of(row):
                self.places.setdefault(source, number)

    def _tell(self, number: int | None, column: str, name: str, what: Text) -> None:
        self.entries.append(Entry(CHANGE + what, self.sheet.table.name, number, column, name))

    def adopt(self, source: str, name: str) -> None:
        """A row of this name with no ID is taken for the same thing."""
        rows = ((n, row) for n, row in self.sheet.filled() if name_key(row["name"] or "") == name_key(name))
        if (
            source not in self.places
            and (number := next((n for n, row in rows if not source_of(row)), None)) is not None
        ):
            self.places[source], self.before[source] = number, {}

    def follow(self, source: str, successor: str) -> None:
        """The same thing under a new ID, as after exporting the model again."""
        self.before[successor] = self.before.pop(source, {})
        if source in self.places:
            self.places[successor] = self.places.pop(source)

    def tell_of(self, source: str, what: Text) -> None:
        if (number := self.places.get(source)) is not None:
            self._tell(number, "name", _shown(self.sheet.rows[number]["name"]), what)

    def typed(self, source: str) -> Row:
        """The cells of a row that are the user's."""
        if source not in self.places:
            return {}
        row, before = self.sheet.rows[self.places[source]], self.before.get(source, {})
        return {column: value for column, value in row.items() if column != "source_id" and value != before.get(column)}

    def is_deleted(self, source: str) -> bool:
        return source in self.before and source not in self.places

    def _update(self, source: str, values: Row) -> None:
        number, typed, before = self.places[source], self.typed(source), self.before.get(source, {})
        name = _shown(typed.get("name", values["name"]))
        for column in (
            column for column in dict.fromkeys((*values, *before)) if values.get(column) != before.get(column)
        ):
            old, new = _shown(before.get(column)), _shown(values.get(column))
            if column not in typed:
                self.sheet.set(number, {column: values.get(column)})
                self._tell(number, column, name, Text(f"変更: {old} → {new}", f"Changed: {old} → {new}"))
            elif typed[column] != values.get(column):
                own = _shown(typed[column])
                self._tell(
                    number,
                    column,
                    name,
                    Text(
                        f"図面では {old} → {new} に変更されましたが、入力値 {own} を残しました。",
                        f"Changed in the drawing, {old} → {new}, but your {own} is kept.",
                    ),
                )
        self.sheet.set(number, {"source_id": source})

    def apply(self, rows: Mapping[str, Row], is_first: bool) -> None:
        for source in [source for source in self.places if source not in rows]:
            typed, name = self.typed(source), _shown(self.sheet.rows[self.places[source]]["name"])
            had = Text(" 入力されていた値: ", " You had typed: ") + join(f"{c} = {_shown(v)}" for c, v in typed.items())
            self._tell(
                None,
                "",
                name,
                Text("削除: 図面にありません。", "Removed: it is no longer in the drawing.") + (had if typed else ""),
            )
            self.sheet.clear(self.places.pop(source))
        last = max((number for number, _ in self.sheet.filled()), default=-1)
        for source, values in rows.items():
            if source in self.places:
                self._update(source, values)
            elif self.is_deleted(source):
                what = Text(
                    "図面にありますが、表から削除されているため戻していません。",
                    "It is in the drawing, but you deleted its row, so it stays out.",
                )
                self.entries.append(Entry(what, self.sheet.table.name, name=values["name"]))
            else:
                last = self.places[source] = self.sheet.add({**values, "source_id": source}, last)
                if not is_first:
                    self._tell(last, "name", values["name"], Text("追加されました。", "Added."))
