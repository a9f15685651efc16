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
from .parse import BadValueError, as_words, is_blank, is_total, key_of, may_be_a_name, name_key, parse
from .values import Values

# A rule compares inputs with each other. It sees a bad or blank input as None, and leaves that one alone.
Rule = Callable[[Values], Iterable[Problem]]
MEMORY = "rx_memory"  # beside the inputs: texts that an earlier run left for this one
_TOTAL_ROW = Text(
    "合計の行のようです。表の外へ移すか、名称を変えてください。",
    "this looks like a total row. Move it out of the table, or give it another name.",
)
_ONE_CELL = Text("この行には、このセルしか入力されていません。", "nothing else is typed in this row.") + MARK_IT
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


def table_cells(table: Table, given: Any) -> list[list[Any]]:
    """A table as rows of cells, from rows, mappings by column name, or one text of headings and cells joined by |."""
    width = len(table.columns)
    if is_blank(given):
        return []
    if isinstance(given, str):
        joined = rows_of_text(table, given.split(CELL_SEPARATOR))
        if joined is not None:
            return joined
    names = [column.name for column in table.columns]
    if isinstance(given, Iterable) and not isinstance(given, str):
        rows = [
            [row.get(name) for name in names] if isinstance(row, Mapping) and set(row) <= set(names) else row
            for row in given
        ]
        if all(isinstance(row, list | tuple) and len(row) <= width for row in rows):
            return [[*row, *[None] * (width - len(row))] for row in rows]
    listed = ", ".join(names)
    raise refuse(
        table.name,
        Text(f"{width} 列の表が必要です: {listed}", f"this must be a table of {width} columns: {listed}"),
        given if isinstance(given, str | float) else None,
    )


def _check_fields(fields: Sequence[Field], raw: Mapping[str, Any]) -> tuple[dict[str, Any], list[tuple[int, Text]]]:
    checked: dict[str, Any] = {}
    faults, blank = [], []
    for index, field in enumerate(fields):
        try:
            checked[field.name] = parse(raw.get(field.name), field)
            if checked[field.name] is None and field.automatic is None:
                blank.append((index, field))
        except BadValueError as error:
            checked[field.name] = None
            faults.append((index, explain(field, error.cause)))
    missing = Text("未入力です", "a value is required")
    faults += [(i, explain(field, missing)) for i, field in blank if all(checked[name] for name in field.needs)]
    return checked, sorted(faults, key=lambda fault: fault[0])


def _sums(row: Mapping[str, Any], above: Sequence[Values]) -> bool:
    """Whether a number of this row is the sum of its column, over two or more rows above it."""
    for name, value in row.items():
        parts = [other[name] for other in above if type(other[name]) is float and other[name]]
        if type(value) is float and len(parts) > 1 and math.isclose(value, sum(parts)):
            return True
    return False


def _check_table(table: Table, given: Any, problems: list[Problem]) -> tuple[Values, ...]:
    try:
        filled = [(i, cells) for i, cells in enumerate(table_cells(table, given)) if not all(map(is_blank, cells))]
    except InputError as error:
        problems.extend(error.problems)
        return ()
    if not table.least <= len(filled) <= table.most:
        span = f"{table.least}〜{table.most:,}", f"{table.least} to {table.most:,}"
        count = Text(f": {len(filled)} 行あります。入力できる行数: ", f": it has {len(filled)} rows. Allowed: ")
        problems.append(Problem(table.name, table.label + count + Text(*span)))
        return ()
    rows: list[Values] = []
    for index, cells in filled:
        checked, faults = _check_fields(table.columns, {c.name: v for c, v in zip(table.columns, cells, strict=True)})
        found = [Problem(table.name, message, cells[column], index, column) for column, message in faults]
        is_incomplete = any(is_blank(problem.value) for problem in found)
        typed = [cell for cell in cells if not is_blank(cell)]
        is_named = may_be_a_name(cells[0]) and not is_incomplete and not _sums(checked, rows)
        if len(filled) > 1 and is_total(cells[0]) and not is_named:
            problems.append(Problem(table.name, _TOTAL_ROW, cells[0], index, 0))
            continue
        if is_incomplete and len(typed) == 1 and isinstance(typed[0], str):
            problems.append(Problem(table.name, _ONE_CELL, typed[0], index, cells.index(typed[0])))
        problems.extend(found)
        rows.append(Values(checked, index))
    return tuple(rows)


def _spelt_as(name: str, names: Sequence[str]) -> str:
    """One of `names`, if `name` differs from it alone, and only in spaces, hyphens or underscores."""
    if name_key(name) in map(name_key, names):
        return name
    alike = {name_key(other): other for other in names if key_of(other) == key_of(name)}
    return next(iter(alike.values())) if len(alike) == 1 else name


def _references(fields: Sequence[Field], row: Mapping[str, Any], names: Mapping[str, list[str]]) -> dict[str, str]:
    return {
        field.name: _spelt_as(row[field.name], [name for table in field.refers_to for name in names[table]])
        for field in fields
        if field.refers_to and row[field.name]
    }


@dataclass(frozen=True, eq=False)
class Form:
    """`rules` always run. `late_rules` run only when all else is good, so they can rely on every value."""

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
            raw[table.name] = [[in_language(v, language) for v in row] for row in table_cells(table, table.example)]
        return raw

    def with_example(self, example: Mapping[str, Any]) -> "Form":
        """The same form, with some inputs of its example replaced."""
        fields = tuple(replace(f, example=example.get(f.name, f.example)) for f in self.fields)
        return replace(
            self, fields=fields, tables=tuple(replace(t, example=example.get(t.name, t.example)) for t in self.tables)
        )

    @functools.cached_property
    def _spellings(self) -> dict[str, str]:
        return {key_of(name): name for name in self.by_name}

    def resolve(self, name: str) -> str:
        """An input's name, whatever its letter case or width."""
        if found := name if name in self.by_name else self._spellings.get(key_of(name)):
            return found
        message = Text("この名前の入力はありません。", "no input has this name.")
        if close := difflib.get_close_matches(name.lower(), self.by_name, 3):
            message += Text("候補: ", " Did you mean: ") + join(close)
        raise refuse(name, message)

    def locate(self, raw: Mapping[str, Any], path: str) -> tuple[str, int | None, int | None]:
        """Where `name`, or `table.row.column`, points. A row goes by its first cell or its number."""
        name, dot, rest = path.partition(".")
        table = self.by_name[name := self.resolve(name)]
        if not dot:
            return name, None, None
        if isinstance(table, Table):
            row, _, column = rest.rpartition(".")
            labels = [as_words(cells[0]) for cells in table_cells(table, raw.get(name))]
            row, column, keys = name_key(_spelt_as(row, labels)), key_of(column), list(map(name_key, labels))
            numbers, columns = [str(n + 1) for n in range(len(keys))], [key_of(c.name) for c in table.columns]
            if column in columns and (row in keys or row in numbers):
                return name, (keys if row in keys else numbers).index(row), columns.index(column)
        raise refuse(path, Text("この行・列を持つ表はありません。", "no table has this row and column."))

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

    def _respelt(self, checked: dict[str, Any]) -> dict[str, Any]:
        """Each reference to a row, spelt as that row's name is."""
        names = {t.name: [row[t.columns[0].name] or "" for row in checked[t.name]] for t in self.tables}
        rows = {
            t.name: tuple(row.changed(**_references(t.columns, row, names)) for row in checked[t.name])
            for t in self.tables
            if any(column.refers_to for column in t.columns)
        }
        return checked | rows | _references(self.fields, checked, names)

    def check(self, raw: Mapping[str, Any]) -> Values:
        """Checked inputs, or an InputError with every problem."""
        checked, faults = _check_fields(self.fields, raw)
        problems = [Problem(self.fields[i].name, message, raw.get(self.fields[i].name)) for i, message in faults]
        for table in self.tables:
            checked[table.name] = _check_table(table, raw.get(table.name), problems)
        values = Values(self._respelt(checked) | {MEMORY: tuple(raw.get(MEMORY, ()))})
        known = {(problem.name, problem.row, problem.column) for problem in problems}
        problems += [p for rule in self.rules for p in rule(values) if (p.name, p.row, p.column) not in known]
        problems = problems or [problem for rule in self.late_rules for problem in rule(values)]
        if problems:
            raise InputError(problems)
        return values

    def unconfirmed(self, values: Values) -> list[Field]:
        """The assumed and derived inputs that still hold our value."""
        ours = (Standing.ASSUMED, Standing.DERIVED)
        return [
            field
            for field in self.fields
            if field.standing in ours and field.example is not None
            if values[field.name] == parse(in_language(field.example, "en"), field)
        ]
