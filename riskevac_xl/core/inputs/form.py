"""A set of declared inputs, and the check that reports everything wrong with them at once."""

import difflib
import functools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from riskevac_xl.core.errors import InputError, Problem, refuse
from riskevac_xl.core.text import Language, Text, join

from .fields import Field, Standing, Table
from .grid import MARK_IT, rows_of_text
from .parse import BadValueError, as_words, is_blank, is_total, key_of, may_be_a_name, parse
from .references import respelt, row_index
from .values import Values

# A rule compares inputs with each other. It sees a bad or blank input as None, and leaves that one alone.
Rule = Callable[[Values], Iterable[Problem]]
MEMORY = "rx_memory"  # beside the inputs: texts that an earlier run left for this one
_TOTAL_ROW = Text(
    "合計の行のようです。表の外へ移すか、名称を変えてください。",
    "this looks like a total row. Move it out of the table, or give it another name.",
)
_ONE_CELL = Text("この行には、このセルしか入力されていません。", "nothing else is typed in this row.") + MARK_IT
_REQUIRED = Text("未入力です", "a value is required")
CELL_SEPARATOR = "|"  # between the cells of a table that is given as one text


def in_language(value: Any, language: Language) -> Any:
    return value(language) if isinstance(value, Text) else value


def explain(field: Field, cause: Text) -> Text:
    """What is wrong with a field's value, and what is allowed."""
    return Text(
        f"{field.label.ja}: {cause.ja}。入力できる値: {field.allowed.ja}",
        f"{field.label.en}: {cause.en}. Allowed: {field.allowed.en}",
    )


def cell_problem(table: Table, row: Values, column: str, message: Text) -> Problem:
    return Problem(table.name, message, row[column], row.row, table.index(column))


def _in_order(row: Any, names: list[str]) -> Any:
    """A mapping by column name as a row of cells. Anything else is left as it is."""
    if isinstance(row, Mapping) and set(row) <= set(names):
        return [row.get(name) for name in names]
    return row


def table_cells(table: Table, given: Any) -> list[list[Any]]:
    """A table as rows of cells, from rows, mappings by column name, or one text of headings and cells joined by |."""
    if is_blank(given):
        return []
    names = [column.name for column in table.columns]
    width = len(names)
    if isinstance(given, str):
        joined = rows_of_text(table, given.split(CELL_SEPARATOR))
        if joined is not None:
            return joined
    elif isinstance(given, Iterable):
        rows = [_in_order(row, names) for row in given]
        if all(isinstance(row, list | tuple) and len(row) <= width for row in rows):
            return [[*row, *[None] * (width - len(row))] for row in rows]
    listed = ", ".join(names)
    raise refuse(
        table.name,
        Text(f"{width} 列の表が必要です: {listed}", f"this must be a table of {width} columns: {listed}"),
        given if isinstance(given, str | float) else None,
    )


def _check_fields(fields: Sequence[Field], raw: Mapping[str, Any]) -> tuple[dict[str, Any], list[tuple[int, Text]]]:
    """The checked values, with None for a bad one; and the index and the message of each bad one, in order."""
    checked: dict[str, Any] = {}
    faults = []
    blank = []
    for index, field in enumerate(fields):
        try:
            checked[field.name] = parse(raw.get(field.name), field)
            if checked[field.name] is None and field.automatic is None:
                blank.append((index, field))
        except BadValueError as error:
            checked[field.name] = None
            faults.append((index, explain(field, error.cause)))
    for index, field in blank:
        if all(checked[name] for name in field.needs):
            faults.append((index, explain(field, _REQUIRED)))
    return checked, sorted(faults, key=lambda fault: fault[0])


def _sums(row: Mapping[str, Any], above: Sequence[Values]) -> bool:
    """Whether a number of this row is the sum of its column, over two or more rows above it."""
    for name, value in row.items():
        parts = [other[name] for other in above if type(other[name]) is float and other[name]]
        if type(value) is float and len(parts) > 1 and math.isclose(value, sum(parts)):
            return True
    return False


def _is_total_row(label: Any, row: Mapping[str, Any], above: Sequence[Values], is_incomplete: bool) -> bool:
    """Whether a row is a total. One whose label may also be a name is not, if it is complete and sums nothing."""
    if not is_total(label):
        return False
    return not may_be_a_name(label) or is_incomplete or _sums(row, above)


def _filled_rows(table: Table, given: Any) -> list[tuple[int, list[Any]]]:
    """The place and the cells of each row that is not blank. Raises InputError if they are too few or too many."""
    rows = enumerate(table_cells(table, given))
    filled = [(index, cells) for index, cells in rows if not all(map(is_blank, cells))]
    if not table.least <= len(filled) <= table.most:
        count = Text(f": {len(filled)} 行あります。入力できる行数: ", f": it has {len(filled)} rows. Allowed: ")
        span = Text(f"{table.least}〜{table.most:,}", f"{table.least} to {table.most:,}")
        raise refuse(table.name, table.label + count + span)
    return filled


def _lone_text(table: Table, index: int, cells: list[Any]) -> list[Problem]:
    """The hint for an incomplete row with one text and nothing else, which may be meant as a note."""
    typed = [cell for cell in cells if not is_blank(cell)]
    if len(typed) == 1 and isinstance(typed[0], str):
        return [Problem(table.name, _ONE_CELL, typed[0], index, cells.index(typed[0]))]
    return []


def _check_table(table: Table, given: Any) -> tuple[tuple[Values, ...], list[Problem]]:
    """The checked rows of a table, and its problems."""
    try:
        filled = _filled_rows(table, given)
    except InputError as error:
        return (), list(error.problems)
    names = [column.name for column in table.columns]
    rows: list[Values] = []
    problems: list[Problem] = []
    for index, cells in filled:
        checked, faults = _check_fields(table.columns, dict(zip(names, cells, strict=True)))
        found = [Problem(table.name, message, cells[column], index, column) for column, message in faults]
        is_incomplete = any(is_blank(problem.value) for problem in found)
        if len(filled) > 1 and _is_total_row(cells[0], checked, rows, is_incomplete):
            problems.append(Problem(table.name, _TOTAL_ROW, cells[0], index, 0))
            continue
        if is_incomplete:
            problems += _lone_text(table, index, cells)
        problems += found
        rows.append(Values(checked, index))
    return tuple(rows), problems


@dataclass(frozen=True, eq=False)
class Form:
    """The inputs of a kind of workbook, and the rules between them.

    `rules` always run. `late_rules` run only when all else is good, so they can rely on every value.
    """

    fields: tuple[Field, ...]
    tables: tuple[Table, ...] = ()
    rules: tuple[Rule, ...] = ()
    late_rules: tuple[Rule, ...] = ()

    @functools.cached_property
    def by_name(self) -> dict[str, Field | Table]:
        return {**{field.name: field for field in self.fields}, **{table.name: table for table in self.tables}}

    def field(self, name: str) -> Field:
        found = self.by_name[name]
        assert isinstance(found, Field)
        return found

    def example(self, language: Language = "en") -> dict[str, Any]:
        """The worked example, as it would be typed."""
        raw = {field.name: in_language(field.example, language) for field in self.fields}
        for table in self.tables:
            rows = table_cells(table, table.example)
            raw[table.name] = [[in_language(cell, language) for cell in row] for row in rows]
        return raw

    def with_example(self, example: Mapping[str, Any]) -> "Form":
        """The same form, with some inputs of its example replaced."""
        fields = tuple(replace(field, example=example.get(field.name, field.example)) for field in self.fields)
        tables = tuple(replace(table, example=example.get(table.name, table.example)) for table in self.tables)
        return replace(self, fields=fields, tables=tables)

    @functools.cached_property
    def _spellings(self) -> dict[str, str]:
        return {key_of(name): name for name in self.by_name}

    def resolve(self, name: str) -> str:
        """An input's name, whatever its letter case or width."""
        if name in self.by_name:
            return name
        if found := self._spellings.get(key_of(name)):
            return found
        message = Text("この名前の入力はありません。", "no input has this name.")
        if close := difflib.get_close_matches(name.lower(), self.by_name, 3):
            message += Text("候補: ", " Did you mean: ") + join(close)
        raise refuse(name, message)

    def locate(self, raw: Mapping[str, Any], path: str) -> tuple[str, int | None, int | None]:
        """Where `name`, or `table.row.column`, points. A row goes by its first cell or its number."""
        typed_name, dot, rest = path.partition(".")
        name = self.resolve(typed_name)
        if not dot:
            return name, None, None
        table = self.by_name[name]
        if isinstance(table, Table):
            typed_row, _, typed_column = rest.rpartition(".")
            labels = [as_words(cells[0]) for cells in table_cells(table, raw.get(name))]
            row = row_index(typed_row, labels)
            columns = [key_of(column.name) for column in table.columns]
            if row is not None and key_of(typed_column) in columns:
                return name, row, columns.index(key_of(typed_column))
        raise refuse(path, Text("この行・列を持つ表はありません。", "no table has this row and column."))

    def declared(self, name: str, column: int | None) -> Field | Table:
        """The declaration of what `locate` found: an input, or one column of a table."""
        found = self.by_name[name]
        if isinstance(found, Table) and column is not None:
            return found.columns[column]
        return found

    def merged(self, raw: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
        """Unchecked inputs with some of them replaced."""
        merged = dict(raw)
        problems: list[Problem] = []
        for path, value in changes.items():
            try:
                name, row, column = self.locate(merged, str(path))
            except InputError as error:
                problems.extend(error.problems)
                continue
            table = self.by_name[name]
            if isinstance(table, Table) and row is not None:
                merged[name] = table_cells(table, merged[name])
                merged[name][row][column] = value
            else:
                merged[name] = value
        if problems:
            raise InputError(problems)
        return merged

    def check(self, raw: Mapping[str, Any]) -> Values:
        """Checked inputs, or an InputError with every problem."""
        checked, faults = _check_fields(self.fields, raw)
        problems = [Problem(self.fields[i].name, message, raw.get(self.fields[i].name)) for i, message in faults]
        for table in self.tables:
            checked[table.name], in_table = _check_table(table, raw.get(table.name))
            problems += in_table
        values = Values(respelt(self.fields, self.tables, checked) | {MEMORY: tuple(raw.get(MEMORY, ()))})
        blamed = {(problem.name, problem.row, problem.column) for problem in problems}
        for rule in self.rules:
            problems += [found for found in rule(values) if (found.name, found.row, found.column) not in blamed]
        if not problems:
            problems = [problem for rule in self.late_rules for problem in rule(values)]
        if problems:
            raise InputError(problems)
        return values

    def unconfirmed(self, values: Values) -> list[Field]:
        """The assumed and derived inputs that still hold our value."""
        standings = (Standing.ASSUMED, Standing.DERIVED)
        ours = [field for field in self.fields if field.standing in standings and field.example is not None]
        return [field for field in ours if values[field.name] == parse(in_language(field.example, "en"), field)]
