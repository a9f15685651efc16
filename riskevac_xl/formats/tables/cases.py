"""A table of cases: a column for each input, and a row for each case."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from riskevac_xl.core.errors import InputError, Problem, refuse
from riskevac_xl.core.inputs.fields import Field
from riskevac_xl.core.inputs.form import Form
from riskevac_xl.core.inputs.parse import Formatted, as_words, is_blank, is_total, key_of, normalise, unit_key
from riskevac_xl.core.text import Text

from .reader import AMBIGUOUS, Source, SourceTable, read_table

_LABELS = {"name", "case", "id", "no", "no.", "tunnel", "名称", "名前", "ケース", "番号", "トンネル"}
_NOTES = {"note", "notes", "comment", "comments", "remark", "remarks", "備考", "メモ"}
_MEANS = {"平均", "平均値", "average", "mean", "avg"}
_TOTAL = Text("合計や平均の行とみなし、計算から除きました。", "this is taken for a total row, and was left out.")
_WITH_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_NO_HEADING = Text(
    'この列には見出しがありません。CSV では、カンマを含む値を " で囲んでください。',
    "this column has no heading. In a CSV, a value with a comma in it needs quotes.",
)
_AS_NOTES = Text(" (メモの列なら、見出しを # で始めてください)", " (For a column of notes, start the heading with #.)")
_SUM_TOLERANCE, _MEAN_TOLERANCE = 1e-9, 1e-3  # relative; a mean is often rounded


@dataclass(frozen=True)
class CaseRow:
    """One case of the table.

    `cells` has the address of each value in the table. `problems` were found before any calculation.
    """

    name: str
    values: dict[str, Any]
    cells: dict[str, str]
    problems: tuple[Problem, ...]

    def placed(self, form: Form, raw: Mapping[str, Any], problem: Problem) -> Problem:
        """The same problem, with its cell in the table if the table gave the value."""
        places = {form.locate(raw, path): cell for path, cell in self.cells.items()}
        return replace(problem, cell=places.get((problem.name, problem.row, problem.column), problem.cell))


class _Headings:
    """What the headings of a table of cases mean. `raw` has the inputs whose rows a heading may name."""

    def __init__(self, form: Form, raw: Mapping[str, Any]) -> None:
        self._form, self._raw = form, raw
        self._labels = {key_of(label): f.name for f in form.fields for label in (f.label.ja, f.label.en)}

    def _unit(self, path: str) -> str:
        name, _, column = self._form.locate(self._raw, path)
        declared = self._form.declared(name, column)
        return declared.unit if isinstance(declared, Field) else ""

    def path(self, heading: str) -> str:
        """The input that a heading names: by its name or its label, perhaps with its unit in brackets."""
        if name := self._labels.get(key_of(heading)):
            return name
        if match := _WITH_UNIT.fullmatch(heading):
            path = self.path(match[1])
            unit = self._unit(path)
            if unit_key(match[2]) not in (unit_key(unit), "-"):
                message = Text(
                    f"単位が違います。この入力の単位: {unit or 'なし'}",
                    f"the unit is wrong. This input's is: {unit or 'none'}",
                )
                raise refuse(path, message, heading)
            return path
        name, row, _ = self._form.locate(self._raw, heading)
        return name if row is None else heading

    def is_input(self, heading: str) -> bool:
        """Whether a heading starts with an input's name or label, and is not a word for a case's name."""
        match = _WITH_UNIT.fullmatch(heading)
        key = key_of(match[1] if match else heading).partition(".")[0]
        is_declared = key in self._labels or key_of(heading) in self._labels or key in map(key_of, self._form.by_name)
        return is_declared and key not in _LABELS

    def is_known(self, heading: str) -> bool:
        return self.is_input(heading) or key_of(heading) in _LABELS or _heads_notes(heading)


def _heads_notes(heading: str) -> bool:
    return key_of(heading) in _NOTES or heading.startswith("#")


def _is_comment(cells: list[Any]) -> bool:
    """Whether a row is a comment and nothing else. In a row as wide as the table, "#1" may be a case's name."""
    mark = "#" if len(cells) == 1 else "# "
    return all(map(is_blank, cells[1:])) and str(cells[0]).startswith(mark)


def _number(cell: Any) -> float | None:
    if isinstance(cell, Formatted):
        return float(cell.number)
    try:
        return float(normalise(str(cell)).replace(",", ""))
    except ValueError:
        return None


def _sums_up(cells: list[Any], above: list[list[Any]], columns: list[int], *, as_means: bool) -> bool:
    """Whether a row has numbers in these columns, and each is the sum, or the mean, of two or more rows above it."""
    if len(above) < 2:
        return False
    has_number = False
    for index in columns:
        if number := _number(cells[index]):
            total = sum(_number(row[index]) or 0 for row in above)
            if as_means:
                agrees = math.isclose(number, total / len(above), rel_tol=_MEAN_TOLERANCE)
            else:
                agrees = math.isclose(number, total, rel_tol=_SUM_TOLERANCE)
            if not agrees:
                return False
            has_number = True
    return has_number


def _is_summary(cells: list[Any], name: Any, above: list[list[Any]], columns: list[int], is_unnamed: bool) -> bool:
    """Whether a row is labelled as a total, is labelled as the means and holds them, or has no name and holds sums."""
    labels = [cell for cell in (name, *cells[:1]) if isinstance(cell, str)]
    if any(map(is_total, labels)):
        return True
    if any(key_of(label) in _MEANS for label in labels):
        return _sums_up(cells, above, columns, as_means=True)
    return is_unnamed and _sums_up(cells, above, columns, as_means=False)


def _columns(table: SourceTable, headings: _Headings, label: str) -> dict[int, str | None]:
    """The input of each headed column; None for a column of notes."""
    number, cells = table.headings
    has_label_column = any(key_of(as_words(cell)) == key_of(label) for cell in cells)
    columns: dict[int, str | None] = {}
    problems = []
    for index, cell in enumerate(cells):
        if is_blank(cell):
            continue
        heading = normalise(as_words(cell))
        try:
            if _heads_notes(heading):
                path = None
            elif key_of(heading) in _LABELS:
                path = None if has_label_column or label in columns.values() else label
            else:
                path = headings.path(heading)
                if path in columns.values():
                    raise refuse(path, Text("この列が 2 つあります。", "two columns give this input."))
            columns[index] = path
        except InputError as error:
            address = table.address(number, index)
            problems += [replace(each, cell=address, message=each.message + _AS_NOTES) for each in error.problems]
    if problems:
        raise InputError(problems)
    return columns


def _case(table: SourceTable, columns: dict[int, str | None], label: str, number: int, cells: list[Any]) -> CaseRow:
    """The case in a row, whose `cells` reach at least as far as the headings."""
    problems = [
        Problem("?", _NO_HEADING, cell, cell=table.address(number, index))
        for index, cell in enumerate(cells)
        if index not in columns and not is_blank(cell)
    ]
    values = {}
    addresses = {}
    for index, path in columns.items():
        if not path:
            continue
        values[path] = cells[index]
        addresses[path] = table.address(number, index)
        if path != label and table.is_ambiguous(cells[index]):
            problems.append(Problem(path, AMBIGUOUS, cells[index], cell=addresses[path]))
    name = f"#{number}" if is_blank(values.get(label)) else as_words(values[label])
    return CaseRow(name, values, addresses, tuple(problems))


def read_cases(source: Source, form: Form, raw: Mapping[str, Any], label: str) -> tuple[list[CaseRow], list[Text]]:
    """The cases, and notes on the table. `label` is the input that names a case; `raw` has what they start from."""
    headings = _Headings(form, raw)
    table = read_table(source, headings.is_known, headings.is_input)
    columns = _columns(table, headings, label)
    inputs = [index for index, path in columns.items() if path not in (None, label)]
    last_number, _ = table.rows[-1]
    cases = []
    notes = list(table.notes)
    above: list[list[Any]] = []
    for number, cells in table.rows:
        if cells == table.headings[1] or _is_comment(cells):
            continue
        padded = cells + [None] * (max(columns) + 1 - len(cells))
        case = _case(table, columns, label, number, padded)
        name = case.values.get(label)
        # A total whose name's cell is quite empty is looked for only in the last row, under a column of names.
        may_be_empty = number == last_number and label in case.values
        is_unnamed = is_blank(name) and (may_be_empty or name not in (None, ""))
        if number in table.sums or _is_summary(padded, name, above, inputs, is_unnamed):
            shown = as_words(next(cell for cell in cells if not is_blank(cell)))
            notes.append(f"{table.address(number, 0)} ({shown}): " + _TOTAL)
        else:
            above.append(padded)
            cases.append(case)
    return cases, notes
