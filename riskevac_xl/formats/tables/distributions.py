"""The table of distributions: a file of its own, or a sheet in the workbook."""

from pathlib import Path
from typing import Any, NamedTuple

from riskevac_xl.core.errors import InputError, Problem, WorkbookError
from riskevac_xl.core.inputs.fields import YES_NO, Field, Table, choice
from riskevac_xl.core.inputs.form import Form, explain
from riskevac_xl.core.inputs.parse import BadValueError, as_words, is_blank, key_of, normalise, parse
from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.sampling.design import MOST_INPUTS
from riskevac_xl.engines.sampling.distributions import COUNTS, PARAMETERS, SHAPES, Uncertain
from riskevac_xl.formats.xlsx.headless import FileBook

from .reader import AMBIGUOUS, HEADING_WITHIN, Source, SourceTable, read_table

COLUMNS = ("input", "distribution", "a", "b", "c")
_HEADINGS = {name: name for name in COLUMNS} | {"入力": "input", "分布": "distribution"}
_REQUIRED_COLUMNS = {"input", "distribution", "a"}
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


class _BadCell(NamedTuple):
    """What is wrong with one column of a row."""

    column: str
    message: Text


def _is_heading(text: str) -> bool:
    return key_of(text) in _HEADINGS


def own_sheet(path: Path, book: FileBook) -> Source:
    """The one visible sheet of a workbook that has the headings of a table of distributions."""

    def has_headings(sheet: str) -> bool:
        words = {
            _HEADINGS.get(key_of(value))
            for (row, _), value in book.grid(sheet).items()
            if row < HEADING_WITHIN and isinstance(value, str)
        }
        return words >= _REQUIRED_COLUMNS

    found = [sheet for sheet in book.sheets() if sheet not in book.structure.hidden and has_headings(sheet)]
    if not found:
        raise NoDistributionsError(_NO_SHEET + HOW_TO)
    if len(found) > 1:
        raise WorkbookError(
            Text("分布の表のあるシートが複数あります: ", "Several sheets have distributions: ") + join(found)
        )
    return Source(path, found[0])


def _can_be_sampled(field: Field, shape: str) -> bool:
    if shape == "yes_no":
        return field.choices is YES_NO
    return field.kind not in ("choice", "text")


def _parameters(
    table: SourceTable, shape: str, field: Field, cells: dict[str, Any]
) -> tuple[tuple[float, ...], list[_BadCell]]:
    """The good numbers among a, b and c, and what is wrong with the rest. They may be typed with the input's unit."""
    meaning = PARAMETERS[shape]
    has_no_unit = shape in ("lognormal", "yes_no") or field.unit == "%"
    number = Field("", meaning, "" if has_no_unit else field.unit, kind="fraction")
    values = []
    bad = []
    for index, column in enumerate(COLUMNS[2:]):
        if table.is_ambiguous(cells.get(column)):
            bad.append(_BadCell(column, AMBIGUOUS))
            continue
        try:
            value = parse(cells.get(column), number)
        except BadValueError as error:
            bad.append(_BadCell(column, error.cause + ". " + meaning))
            continue
        if index >= COUNTS[shape]:
            if value is not None:
                bad.append(_BadCell(column, Text("空欄にしてください。", "must be blank: ") + meaning))
        elif value is None:
            bad.append(_BadCell(column, Text("未入力です。", "a value is required: ") + meaning))
        else:
            values.append(float(value))
    return tuple(values), bad


def _shape(cell: Any) -> str:
    """The key of a distribution. Raises BadValueError."""
    shape = parse(cell, _SHAPE)
    if shape is None:
        raise BadValueError(Text("未入力です", "a value is required"))
    return str(shape)


def _uncertain(
    table: SourceTable, form: Form, raw: dict[str, Any], cells: dict[str, Any]
) -> Uncertain | list[_BadCell]:
    """The uncertain input that a row gives, or what is wrong with the row."""
    path = "" if is_blank(cells.get("input")) else normalise(as_words(cells["input"]))
    try:
        name, _, column = form.locate(raw, path)
        shape = _shape(cells.get("distribution"))
    except InputError as error:
        return [_BadCell("input", error.problems[0].message)]
    except BadValueError as error:
        return [_BadCell("distribution", explain(_SHAPE, error.cause))]
    field = form.declared(name, column)
    if isinstance(field, Table) or not _can_be_sampled(field, shape):
        return [_BadCell("distribution", _NOT_SAMPLED)]
    parameters, bad = _parameters(table, shape, field, cells)
    if bad:
        return bad
    uncertain = Uncertain(name if column is None else path, field, shape, parameters)
    return uncertain if uncertain.is_proper else [_BadCell("a", PARAMETERS[shape])]


def _columns(table: SourceTable) -> dict[str, int]:
    """The index of each of our columns. None may be repeated, and only b and c may be missing."""
    keys = [key_of(as_words(cell)) for cell in table.headings[1]]
    named = [(_HEADINGS[key], index) for index, key in enumerate(keys) if key in _HEADINGS]
    columns = dict(named)
    if not columns.keys() >= _REQUIRED_COLUMNS or len(columns) < len(named):
        raise WorkbookError(f"{table.sheet}: " + HOW_TO)
    return columns


def read_distributions(source: Source, form: Form, raw: dict[str, Any]) -> tuple[list[Uncertain], list[Text]]:
    """The uncertain inputs, and notes on the table. A row that starts with # is a comment."""
    table = read_table(source, _is_heading, _is_heading)
    columns = _columns(table)
    found: dict[tuple[str, int | None, int | None], Uncertain] = {}
    problems = []
    for number, row in table.rows:
        cells = {name: row[index] for name, index in columns.items() if index < len(row)}
        if all(map(is_blank, cells.values())) or str(row[0]).startswith("#") or row == table.headings[1]:
            continue
        made = _uncertain(table, form, raw, cells)
        if isinstance(made, Uncertain):
            place = form.locate(raw, made.path)
            if place not in found:
                found[place] = made
                continue
            made = [_BadCell("input", Text("この入力が 2 回あります。", "this input is given twice."))]
        for column, message in made:
            address = table.address(number, columns.get(column, 0))
            problems.append(Problem(column, message, cells.get(column) or None, cell=address))
    if problems:
        raise InputError(problems)
    if not 0 < len(found) <= MOST_INPUTS:
        raise WorkbookError(
            Text(f"分布は 1〜{MOST_INPUTS} 行です。", f"Give 1 to {MOST_INPUTS} distributions. ") + HOW_TO
        )
    return list(found.values()), list(table.notes)
