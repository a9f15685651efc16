"""Bringing imported rows into a table that its user may have edited. Rows never move, so formulas in them hold."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from riskevac_xl.core.inputs.fields import Field, Table
from riskevac_xl.core.inputs.parse import BadValueError, as_words, is_blank, name_key, parse
from riskevac_xl.core.text import Text, join
from riskevac_xl.methods.floor.drawn import Kept, source_of

Row = dict[str, Any]
CHANGE = "Δ "  # starts an entry of the review list that tells of a change in the drawing
_ADDED = Text("追加されました。", "Added.")
_REMOVED = Text("削除: 図面にありません。", "Removed: it is no longer in the drawing.")
_HAD_TYPED = Text(" 入力されていた値: ", " You had typed: ")
_STAYS_OUT = Text(
    "図面にありますが、表から削除されているため戻していません。",
    "It is in the drawing, but you deleted its row, so it stays out.",
)


class Entry(NamedTuple):
    """Something to review. `row` is None for what concerns no cell of `table`."""

    what: Text
    table: str = ""
    row: int | None = None
    column: str = ""
    name: str = ""

    @property
    def path(self) -> str:
        """What it concerns, in the form table.name.column."""
        return ".".join(filter(None, (self.table, self.name, self.column)))


def _parsed(cell: Any, column: Field) -> Any:
    try:
        return parse(cell, column)
    except BadValueError:
        return as_words(cell)


def _is_empty(row: Row) -> bool:
    return all(map(is_blank, row.values()))


class Sheet:
    """A table's rows by column name, parsed as far as they can be. `edits` are the cells to write."""

    def __init__(self, table: Table, cells: list[list[Any]]) -> None:
        self.table = table
        self.rows = [
            {column.name: _parsed(cell, column) for column, cell in zip(table.columns, row, strict=True)}
            for row in cells
        ]
        self.edits: dict[tuple[int, str], Any] = {}

    def filled(self) -> Iterator[tuple[int, Row]]:
        """Each row that is not empty, with its number."""
        return ((number, row) for number, row in enumerate(self.rows) if not _is_empty(row))

    def filled_rows(self) -> list[Row]:
        return [row for _, row in self.filled()]

    def set(self, number: int, values: Mapping[str, Any]) -> None:
        for column, value in values.items():
            if self.rows[number][column] != value:
                self.rows[number][column] = self.edits[number, column] = value

    def clear(self, number: int) -> None:
        self.set(number, dict.fromkeys(self.rows[number]))

    def clear_all(self) -> None:
        for number, _ in list(self.filled()):
            self.clear(number)

    def add(self, values: Mapping[str, Any], after: int = -1) -> int:
        """Put values in the first empty row after that one, and return its number."""
        empty = (number for number in range(after + 1, len(self.rows)) if _is_empty(self.rows[number]))
        number = next(empty, len(self.rows))
        if number == len(self.rows):
            self.rows.append(dict.fromkeys(column.name for column in self.table.columns))
        self.set(number, values)
        return number

    def add_all(self, rows: Iterable[Mapping[str, Any]]) -> None:
        """Put these in the empty rows, from the top."""
        last = -1
        for values in rows:
            last = self.add(values, last)


def _shown(value: Any) -> str:
    return "—" if value is None else as_words(value)


class Merge:
    """A three-way merge of one table. A cell that still has its imported value follows the drawing, and others stay.

    By the source of each row, `before` has the values that it was imported with, and `places` its number in the sheet.
    `entries` tell of what the merge has done.
    """

    def __init__(self, sheet: Sheet, kept: Kept) -> None:
        self.sheet = sheet
        self.entries: list[Entry] = []
        self.places: dict[str, int] = {}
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
        """Give a thing that has no row the first one of its name with no ID. All of that row is the user's."""
        if source in self.places:
            return
        for number, row in self.sheet.filled():
            if name_key(row["name"] or "") == name_key(name) and not source_of(row):
                self.places[source] = number
                self.before[source] = {}
                return

    def follow(self, source: str, successor: str) -> None:
        """Know the same thing under a new ID, as after exporting the model again."""
        self.before[successor] = self.before.pop(source, {})
        if source in self.places:
            self.places[successor] = self.places.pop(source)

    def tell_of(self, source: str, what: Text) -> None:
        """Put a change on the list to review, if the thing has a row."""
        if source in self.places:
            number = self.places[source]
            self._tell(number, "name", _shown(self.sheet.rows[number]["name"]), what)

    def rows_by_source(self) -> dict[str, Row]:
        return {source: self.sheet.rows[number] for source, number in self.places.items()}

    def typed(self, source: str) -> Row:
        """The cells of a row that are the user's. A name that is cleared is not, since every row needs one."""
        if source not in self.places:
            return {}
        row = self.sheet.rows[self.places[source]]
        before = self.before.get(source, {})
        ours = ("source_id", "name") if row["name"] is None else ("source_id",)
        return {column: value for column, value in row.items() if column not in ours and value != before.get(column)}

    def is_deleted(self, source: str) -> bool:
        """Whether it was imported, and the user has since deleted its row."""
        return source in self.before and source not in self.places

    def _update(self, source: str, values: Row) -> None:
        """Follow what has changed in the drawing, in the cells that are not the user's."""
        number = self.places[source]
        typed = self.typed(source)
        before = self.before.get(source, {})
        if self.sheet.rows[number]["name"] is None:
            before = before | {"name": None}  # so that it gets the drawing's name again
        name = _shown(typed.get("name", values["name"]))
        for column in dict.fromkeys((*values, *before)):
            old, new = before.get(column), values.get(column)
            if new == old:
                continue
            change = f"{_shown(old)} → {_shown(new)}"
            if column not in typed:
                self.sheet.set(number, {column: new})
                self._tell(number, column, name, Text(f"変更: {change}", f"Changed: {change}"))
            elif typed[column] != new:
                own = _shown(typed[column])
                what = Text(
                    f"図面では {change} に変更されましたが、入力値 {own} を残しました。",
                    f"Changed in the drawing, {change}, but your {own} is kept.",
                )
                self._tell(number, column, name, what)
        self.sheet.set(number, {"source_id": source})

    def _remove(self, source: str) -> None:
        """Clear a row, and tell what the user had typed in it."""
        what = _REMOVED
        if typed := self.typed(source):
            what += _HAD_TYPED + join(f"{column} = {_shown(value)}" for column, value in typed.items())
        number = self.places.pop(source)
        self._tell(None, "", _shown(self.sheet.rows[number]["name"]), what)
        self.sheet.clear(number)

    def apply(self, rows: Mapping[str, Row], *, is_first: bool) -> None:
        """Bring in the drawing's `rows`, by their sources. New ones go under the last; a first import tells of none."""
        for source in [source for source in self.places if source not in rows]:
            self._remove(source)
        last = max((number for number, _ in self.sheet.filled()), default=-1)
        for source, values in rows.items():
            if source in self.places:
                self._update(source, values)
            elif self.is_deleted(source):
                self.entries.append(Entry(_STAYS_OUT, self.sheet.table.name, name=values["name"]))
            else:
                last = self.sheet.add({**values, "source_id": source}, last)
                self.places[source] = last
                if not is_first:
                    self._tell(last, "name", values["name"], _ADDED)
