"""How a worksheet function is declared and called. Nothing here knows which program is calling."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from riskevac_xl.core.errors import InputError, Notice, Problem, RiskEvacError, refuse, worded
from riskevac_xl.core.inputs.fields import Choice, Field, choice
from riskevac_xl.core.inputs.form import Form, explain
from riskevac_xl.core.inputs.parse import BadValueError, CellError, as_words, is_blank, key_of, parse
from riskevac_xl.core.results import WARNING_RESULTS, Result
from riskevac_xl.core.text import Text, join

Cells = list[list[Any]]
OMITTED: Any = object()
SEVERAL_AREAS: Any = object()  # in place of a union, such as (A1,A3)
_REQUIRED: Any = object()
MOST_CELLS = 100_000
_EXAMPLE_WORDS = ("example", "例")
_UNION = Text("離れた範囲は使えません。1 つの範囲を指定します。", "this takes one range, not a union of several.")


class WithMerges(Cells):
    """A range that has merged cells. As in Excel, only the first of each holds its value."""

    def __init__(self, rows: Cells, under_merges: Mapping[tuple[int, int], Any]) -> None:
        """`under_merges` has the value that is seen at each of the others, by its row and column from 0."""
        super().__init__(rows)
        self.seen = [[under_merges.get((r, c), value) for c, value in enumerate(row)] for r, row in enumerate(rows)]


def as_seen(cells: Cells) -> Cells:
    """A range with a merged value in each cell under it, as a run reads a sheet. A blank there would mean a default."""
    return cells.seen if isinstance(cells, WithMerges) else cells


class FunctionError(RiskEvacError):
    """A call that must show as the Excel error `code`. `text` is what RB_WHY says."""

    def __init__(self, text: Text, code: str = "#VALUE!") -> None:
        super().__init__(text)
        self.code = code


@dataclass(frozen=True)
class Argument:
    """One argument of a function. `read` turns its cells into a value. Only one with a default may be left out."""

    name: str
    help: Text
    read: Callable[[Cells], Any]
    default: Any = _REQUIRED

    @property
    def is_optional(self) -> bool:
        return self.default is not _REQUIRED

    def value(self, cells: Cells) -> Any:
        """The value for what a call gives: rows of cells, OMITTED or SEVERAL_AREAS. Raises InputError."""
        if cells is OMITTED:
            if self.is_optional:
                return self.default
            raise refuse(self.name, Text("省略できません。", "this argument is required."))
        if cells is SEVERAL_AREAS:
            raise refuse(self.name, _UNION)
        if not 0 < len(cells) * len(cells[0]) <= MOST_CELLS:
            raise refuse(self.name, Text("範囲は 100,000 セルまでです。", "at most 100,000 cells."))
        return self.read(cells)


def _checked(field: Field, value: Any) -> Any:
    """The checked value of a cell, which may not be blank. Raises InputError."""
    try:
        parsed = parse(value, field)
    except BadValueError as error:
        raise refuse(field.name, explain(field, error.cause), value) from None
    if parsed is None:
        raise refuse(field.name, explain(field, Text("空欄です", "it is blank")), value)
    return parsed


def one(field: Field, name: str | None = None, default: Any = _REQUIRED) -> Argument:
    """A single value, checked as that input is. A blank cell is an error even where there is a default."""
    named = replace(field, name=name or field.name)

    def read(cells: Cells) -> Any:
        if len(cells) * len(cells[0]) != 1:
            raise refuse(named.name, Text("範囲ではなく 1 つの値を指定します。", "this takes one value, not a range."))
        return _checked(named, cells[0][0])

    return Argument(named.name, field.label + " (" + field.allowed + ")", read, default)


def many(field: Field, most: int) -> Argument:
    """A row or column of values. Blank cells at its end are ignored; one among the values is an error."""

    def read(cells: Cells) -> list[Any]:
        values = [value for row in cells for value in row]
        while len(values) > 1 and is_blank(values[-1]):
            values.pop()
        if len(values) > most or (len(cells) > 1 and len(cells[0]) > 1):
            raise refuse(
                field.name,
                Text(f"{most} 個までの 1 行か 1 列を指定します。", f"this takes one row or column, of up to {most}."),
            )
        return [_checked(field, value) for value in values]

    return Argument(
        field.name, field.label + Text(" (1 行か 1 列、各 ", " (a row or column, each ") + field.allowed + ")", read
    )


def _pairs(name: str, cells: Cells) -> dict[str, Any]:
    """The values by name in a range of two columns. Blank rows are passed over."""
    if len(cells[0]) != 2:
        raise refuse(
            name, Text("名前と値の 2 列の範囲を指定します。", "this takes two columns: names and values."), cells[0][0]
        )
    pairs: dict[str, Any] = {}
    seen_keys = set()
    for (label, own_value), (_, value) in zip(cells, as_seen(cells), strict=True):
        if is_blank(label) and is_blank(own_value):
            continue
        if is_blank(label) or isinstance(label, CellError):
            raise refuse(name, Text("名前のない行があります。", "a row has no name."), value)
        typed = as_words(label)
        key = key_of(typed)
        if key in seen_keys:
            raise refuse(typed, Text("この名前が 2 回あります。", "this name is given twice."))
        seen_keys.add(key)
        pairs[typed] = value
    return pairs


def inputs_of(form: Form) -> Argument:
    """The argument that gives all of a form's inputs: names and values, or the word "example"."""

    def read(cells: Cells) -> dict[str, Any]:
        if len(cells) == len(cells[0]) == 1 and key_of(as_words(cells[0][0])) in _EXAMPLE_WORDS:
            return form.example()
        return form.merged({}, _pairs("inputs", cells))

    described = Text(
        '必須の入力すべての名前と値 (2 列)、または "example"', 'Names and values of every required input, or "example"'
    )
    return Argument("inputs", described, read)


def with_warnings(results: Mapping[str, Result], warnings: Sequence[Notice]) -> dict[str, Result | Text]:
    """The results, with the number and the text of the warnings as two more."""
    return {**results, "warning_count": float(len(warnings)), "warnings": join(map(worded, warnings), "\n")}


def result_name(results: Mapping[str, Text]) -> Argument:
    """The argument that names one of these results, or one about the warnings."""
    results = {**results, **WARNING_RESULTS}
    choices = tuple(Choice(name, Text(name, name), (label.ja, label.en)) for name, label in results.items())
    listed = one(choice("result_name", Text("結果の名前", "The result's name"), choices))
    return replace(listed, help=Text("結果の名前。例: ", "The name of a result, such as ") + next(iter(results)))


CHANGES = Argument(
    "changes",
    Text("inputs を上書きする名前と値 (2 列)", "Names and values that override the inputs"),
    lambda cells: _pairs("changes", cells),
    {},
)


@dataclass(frozen=True)
class Function:
    """A worksheet function.

    `compute` returns a value, or a table with a heading row. `example` is one good call's arguments.
    """

    name: str
    summary: Text
    arguments: tuple[Argument, ...]
    compute: Callable[..., Any]
    example: tuple[Any, ...]

    @property
    def example_formula(self) -> str:
        def literal(value: Any) -> str:
            if isinstance(value, list):
                return "{" + ";".join(",".join(map(literal, row)) for row in value) + "}"
            return f'"{value}"' if isinstance(value, str) else str(value).upper()

        return f"={self.name}({','.join(map(literal, self.example))})"

    def _read(self, given: Sequence[Cells]) -> list[Any]:
        """The value of each argument, or an InputError with the problems of all of them."""
        if len(given) > len(self.arguments):
            raise refuse(self.name, Text("引数が多すぎます。", "there are too many arguments."))
        values = []
        problems: list[Problem] = []
        for argument, cells in zip_longest(self.arguments, given, fillvalue=OMITTED):
            try:
                values.append(argument.value(cells))
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(problems)
        return values

    def evaluate(self, given: Sequence[Cells]) -> Any:
        """The bare result. Raises InputError."""
        return self.compute(*self._read(given))

    def call(self, given: Sequence[Cells]) -> Any:
        """The result for arguments that are each rows of cells, or OMITTED. Raises FunctionError."""
        try:
            result = self.evaluate(given)
        except RiskEvacError as error:
            raise FunctionError(f"{self.name}: " + error.text) from error
        # Excel ranks text above every number and takes a blank as 0, so either could pass a comparison.
        if result is None or (isinstance(result, float) and not math.isfinite(result)):
            missing = Text(
                "この値はありません (計算時間内に到達しない、または該当しません)。",
                "there is no such value: it is never reached, or does not apply.",
            )
            raise FunctionError(f"{self.name}: " + missing, "#N/A")
        return str(result) if isinstance(result, Text) else result
