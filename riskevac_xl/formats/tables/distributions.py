"""The table of distributions: a file of its own, or a sheet in the workbook."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from riskevac_xl.core.errors import InputError, Problem, WorkbookError
from riskevac_xl.core.inputs.fields import YES_NO, Field, Table, choice
from riskevac_xl.core.inputs.form import Form, explain
from riskevac_xl.core.inputs.parse import BadValueError, as_words, is_blank, key_of, normalise, parse
from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.sampling.design import MOST_INPUTS
from riskevac_xl.engines.sampling.distributions import COUNTS, PARAMETERS, SHAPES, Uncertain
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.xlsx.headless import FileBook

from .cases import AMBIGUOUS, THOUSANDS_OR_DECIMALS
from .reader import Source, SourceTable, read_table

COLUMNS = ("input", "distribution", "a", "b", "c")
_HEADINGS = {name: name for name in COLUMNS} | {"入力": "input", "分布": "distribution"}
_SHAPE = choice("distribution", Text("分布", "Distribution"), SHAPES)
HOW_TO = Text(
    "見出し input、distribution、a、b、c の下に、不確かな入力を 1 行ずつ書きます。",
    "Under the headings input, distribution, a, b and c, give each uncertain input a row.",
)
LEGEND = [shape.key + ": " + PARAMETERS[shape.key] for shape in SHAPES]
_NO_SHEET = Text(
    "分布の表がありません。表のファイルを指定するか、ブックにシートを追加してください。",
    "There is no table of distributions. Name its file, or add a sheet to the workbook. ",
)
_NOT_SAMPLED = Text(
    "標本化できるのは、数値の入力と、yes_no による有り/無しの入力です。",
    "only a number can be sampled, or with yes_no, a yes or no.",
)


class NoDistributionsError(WorkbookError):
    """The workbook has no sheet with the headings."""


def _is_heading(text: str) -> bool:
    return key_of(text) in _HEADINGS


def own_sheet(path: Path, book: FileBook) -> Source:
    def has_headings(sheet: str) -> bool:
        words = {
            _HEADINGS.get(key_of(value))
            for (row, _), value in book.grid(sheet).items()
            if row < 30 and isinstance(value, str)
        }
        return {"input", "distribution", "a"} <= words

    found = [sheet for sheet in book.sheets() if sheet not in book.structure.hidden and has_headings(sheet)]
    if not found:
        raise NoDistributionsError(_NO_SHEET + HOW_TO)
    if len(found) > 1:
        raise WorkbookError(
            Text("分布の表のあるシートが複数あります: ", "Several sheets have distributions: ") + join(found)
        )
    return Source(path, found[0])


def _parameters(shape: str, field: Field, cells: dict[str, Any], is_comma: bool) -> Iterator[float | tuple[str, Text]]:
    """Each number, or its column and what is wrong with it. It may be typed with the input's unit."""
    is_plain = shape in ("lognormal", "yes_no")
    number = Field("", PARAMETERS[shape], "" if is_plain or field.unit == "%" else field.unit, kind="fraction")
    for index, column in enumerate(COLUMNS[2:]):
        cell = cells.get(column)
        try:
            if is_comma and re.match(THOUSANDS_OR_DECIMALS, normalise(cell or "")):
                yield column, AMBIGUOUS
            elif (value := parse(cell, number)) is not None and index < COUNTS[shape]:
                yield float(value)
            elif (value is None) == (index < COUNTS[shape]):
                yield (
                    column,
                    (
                        Text("未入力です。", "a value is required: ")
                        if value is None
                        else Text("空欄にしてください。", "must be blank: ")
                    )
                    + PARAMETERS[shape],
                )
        except BadValueError as error:
            yield column, error.cause + ". " + PARAMETERS[shape]


def _uncertain(
    form: Form, raw: dict[str, Any], cells: dict[str, Any], is_comma: bool
) -> Uncertain | list[tuple[str, Text]]:
    path = "" if is_blank(cells.get("input")) else normalise(as_words(cells["input"]))
    try:
        name, _, column = form.locate(raw, path)
        if (shape := parse(cells.get("distribution"), _SHAPE)) is None:
            raise BadValueError(Text("未入力です", "a value is required"))
    except InputError as error:
        return [("input", error.problems[0].message)]
    except BadValueError as error:
        return [("distribution", explain(_SHAPE, error.cause))]
    declared = form.by_name[name]
    field = declared.columns[column] if isinstance(declared, Table) and column is not None else declared
    if isinstance(field, Table) or not (
        field.choices is YES_NO if shape == "yes_no" else field.kind not in ("choice", "text")
    ):
        return [("distribution", _NOT_SAMPLED)]
    found = list(_parameters(str(shape), field, cells, is_comma))
    made = Uncertain(
        path if column is not None else name,
        field,
        str(shape),
        tuple(each for each in found if isinstance(each, float)),
    )
    return [each for each in found if isinstance(each, tuple)] or (
        made if made.is_proper else [("a", PARAMETERS[str(shape)])]
    )


def _columns(table: SourceTable) -> dict[str, int]:
    named = [
        (_HEADINGS[key], n) for n, cell in enumerate(table.headings[1]) if (key := key_of(as_words(cell))) in _HEADINGS
    ]
    if not {"input", "distribution", "a"} <= (columns := dict(named)).keys() or len(columns) < len(named):
        raise WorkbookError(f"{table.sheet}: " + HOW_TO)
    return columns


def read_distributions(source: Source, form: Form, raw: dict[str, Any]) -> tuple[list[Uncertain], list[Text]]:
    """With notes on the table. A row that starts with # is a comment."""
    table = read_table(source, _is_heading, _is_heading)
    columns, found, problems = _columns(table), dict[object, Uncertain](), list[Problem]()
    for number, row in table.rows:
        cells = {name: row[index] for name, index in columns.items() if index < len(row)}
        if all(map(is_blank, cells.values())) or str(row[0]).startswith("#") or row == table.headings[1]:
            continue
        made = _uncertain(form, raw, cells, table.decimal_comma)
        if isinstance(made, Uncertain) and found.setdefault(form.locate(raw, made.path), made) is not made:
            made = [("input", Text("この入力が 2 回あります。", "this input is given twice."))]
        for column, message in made if isinstance(made, list) else ():
            problems.append(
                Problem(
                    column,
                    message,
                    cells.get(column) or None,
                    cell=str(Area(table.sheet, number, columns.get(column, 0) + 1)),
                )
            )
    if problems:
        raise InputError(problems)
    if not 0 < len(found) <= MOST_INPUTS:
        raise WorkbookError(
            Text(f"分布は 1〜{MOST_INPUTS} 行です。", f"Give 1 to {MOST_INPUTS} distributions. ") + HOW_TO
        )
    return list(found.values()), list(table.notes)
