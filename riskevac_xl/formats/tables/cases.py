"""A table of cases: a column for each input, and a row for each case."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from riskevac_xl.core.errors import InputError, Problem
from riskevac_xl.core.inputs.fields import Field, Table
from riskevac_xl.core.inputs.form import Form
from riskevac_xl.core.inputs.parse import Formatted, as_words, is_blank, is_total, key_of, normalise, unit_key
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells.address import Area

from .reader import Source, SourceTable, read_table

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
THOUSANDS_OR_DECIMALS = r"[1-9][0-9]{0,2}[,.][0-9]{3}(?![0-9,.])"
AMBIGUOUS = Text(
    "セミコロン区切りの表では、この区切りが小数点か桁区切りか分かりません。カンマ区切りで保存してください。",
    "in a table separated by semicolons, this could mark decimals or thousands. Save it separated by commas.",
)


@dataclass(frozen=True)
class CaseRow:
    """`cells` has the address of each value in the table. `problems` were found before any calculation."""

    name: str
    values: dict[str, Any]
    cells: dict[str, str]
    problems: tuple[Problem, ...]

    def placed(self, form: Form, raw: Mapping[str, Any], problem: Problem) -> Problem:
        """The same problem, with its cell in the table if the table gave the value."""
        places = {form.locate(raw, path): cell for path, cell in self.cells.items()}
        return replace(problem, cell=places.get((problem.name, problem.row, problem.column), problem.cell))


class _Headings:
    def __init__(self, form: Form, raw: Mapping[str, Any]) -> None:
        self._form, self._raw = form, raw
        self._labels = {key_of(label): f.name for f in form.fields for label in (f.label.ja, f.label.en)}

    def _field(self, path: str) -> Field | Table:
        name, _, column = self._form.locate(self._raw, path)
        declared = self._form.by_name[name]
        return declared.columns[column] if isinstance(declared, Table) and column is not None else declared

    def path(self, heading: str) -> str:
        """The input that a heading names: by its name or its label, perhaps with its unit in brackets."""
        if name := self._labels.get(key_of(heading)):
            return name
        if match := _WITH_UNIT.fullmatch(heading):
            field = self._field(path := self.path(match[1]))
            unit = field.unit if isinstance(field, Field) else ""
            if unit_key(match[2]) not in (unit_key(unit), "-"):
                message = Text(
                    f"単位が違います。この入力の単位: {unit or 'なし'}",
                    f"the unit is wrong. This input's is: {unit or 'none'}",
                )
                raise InputError([Problem(path, message, heading)])
            return path
        name, row, _ = self._form.locate(self._raw, heading)
        return name if row is None else heading

    def is_input(self, heading: str) -> bool:
        match = _WITH_UNIT.fullmatch(heading)
        key = key_of(match[1] if match else heading).partition(".")[0]
        is_declared = key in self._labels or key_of(heading) in self._labels or key in map(key_of, self._form.by_name)
        return is_declared and key not in _LABELS

    def is_known(self, heading: str) -> bool:
        return self.is_input(heading) or key_of(heading) in _LABELS | _NOTES or heading.startswith("#")


def _is_comment(cells: list[Any]) -> bool:
    """In a row as wide as the table, "#1" may be a case's name."""
    return all(map(is_blank, cells[1:])) and str(cells[0]).startswith("#" if len(cells) == 1 else "# ")


def _number(cell: Any) -> float | None:
    try:
        return float(cell.number if isinstance(cell, Formatted) else normalise(str(cell)).replace(",", ""))
    except ValueError:
        return None


def _is_summary(cells: list[Any], name: Any, above: list[list[Any]], columns: list[int]) -> bool:
    """A row labelled as a total; or one that holds the sums, or under such a label the means, of those above it."""
    labels = [cell for cell in (name, *cells[:1]) if isinstance(cell, str)]
    is_mean = any(key_of(label) in _MEANS for label in labels)
    if any(map(is_total, labels)) or not (is_mean or is_blank(name)) or len(above) < 2:
        return any(map(is_total, labels))
    own = {index: number for index in columns if (number := _number(cells[index]))}
    sums = {index: sum(_number(row[index]) or 0 for row in above) / (len(above) if is_mean else 1) for index in own}
    return bool(own) and all(math.isclose(own[index], sums[index], rel_tol=1e-3 if is_mean else 1e-9) for index in own)


def _columns(table: SourceTable, headings: _Headings, label: str) -> dict[int, str | None]:
    """The input of each headed column; None for a column of notes."""
    number, cells = table.headings
    columns: dict[int, str | None] = {}
    problems = []
    for index, cell in ((index, cell) for index, cell in enumerate(cells) if not is_blank(cell)):
        heading, address = normalise(as_words(cell)), str(Area(table.sheet, number, index + 1))
        try:
            if key_of(heading) in _NOTES or heading.startswith("#"):
                path = None
            elif key_of(heading) in _LABELS:
                named = any(key_of(as_words(other)) == key_of(label) for other in cells)
                path = None if named or label in columns.values() else label
            elif (path := headings.path(heading)) in columns.values():
                raise InputError([Problem(path, Text("この列が 2 つあります。", "two columns give this input."))])
            columns[index] = path
        except InputError as error:
            problems += [replace(p, cell=address, message=p.message + _AS_NOTES) for p in error.problems]
    if problems:
        raise InputError(problems)
    return columns


def read_cases(source: Source, form: Form, raw: Mapping[str, Any], label: str) -> tuple[list[CaseRow], list[Text]]:
    """The cases, and notes on the table. `label` is the input that names a case; `raw` has what they start from."""
    headings = _Headings(form, raw)
    table = read_table(source, headings.is_known, headings.is_input)
    columns, cases = _columns(table, headings, label), []
    notes, above = list(table.notes), list[list[Any]]()
    inputs = [index for index, name in columns.items() if name not in (None, label)]
    for number, cells in table.rows:
        if cells == table.headings[1] or _is_comment(cells):
            continue
        addresses = {
            index: str(Area(table.sheet, number, index + 1)) for index in range(max(len(cells), max(columns) + 1))
        }
        padded = cells + [None] * (len(addresses) - len(cells))
        values = {name: padded[index] for index, name in columns.items() if name}
        # A total with no label is looked for only in the last row, under a column of labels.
        named = values.get(label) if number == table.rows[-1][0] and label in values else values.get(label) or "#"
        if number in table.sums or _is_summary(padded, named, above, inputs):
            shown = as_words(next(cell for cell in cells if not is_blank(cell)))
            notes.append(f"{addresses[0]} ({shown}): " + _TOTAL)
            continue
        above.append(padded)
        problems = [
            Problem("?", _NO_HEADING, c, cell=addresses[i])
            for i, c in enumerate(cells)
            if i not in columns and not is_blank(c)
        ]
        problems += [
            Problem(name, AMBIGUOUS, padded[index], cell=addresses[index])
            for index, name in columns.items()
            if table.decimal_comma
            and name not in (None, label)
            and re.match(THOUSANDS_OR_DECIMALS, normalise(padded[index] or ""))
            if name
        ]
        name = f"#{number}" if is_blank(values.get(label)) else as_words(values[label])
        cases.append(
            CaseRow(name, values, {name: addresses[index] for index, name in columns.items() if name}, tuple(problems))
        )
    return cases, notes
