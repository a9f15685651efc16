"""A table of cases: a column for each input, and a row for each case."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..errors import InputError, Problem
from ..inputs.fields import Field, Table
from ..inputs.form import Form
from ..inputs.parse import as_words, is_blank, key_of, normalise, unit_key
from ..sheets.address import Area
from ..text import Text
from .table_reader import SourceTable, read_table

_LABELS = {"name", "case", "id", "no", "no.", "tunnel", "名称", "名前", "ケース", "番号", "トンネル"}
_NOTES = {"note", "notes", "comment", "comments", "remark", "remarks", "備考", "メモ"}
_WITH_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_NO_HEADING = Text(
    'この列には見出しがありません。CSV では、カンマを含む値を " で囲んでください。',
    "this column has no heading. In a CSV, a value with a comma in it needs quotes.",
)
_AS_NOTES = Text(" (メモの列なら、見出しを # で始めてください)", " (For a column of notes, start the heading with #.)")
_AMBIGUOUS = Text(
    "セミコロン区切りの表では、この区切りが小数点か桁区切りか分かりません。カンマ区切りで保存してください。",
    "in a table separated by semicolons, this could mark decimals or thousands. Save it separated by commas.",
)


@dataclass(frozen=True)
class Case:
    """`cells` has the address of each value in the table. `problems` were found before any calculation."""

    name: str
    values: dict[str, Any]
    cells: dict[str, str]
    problems: tuple[Problem, ...]

    def located(self, form: Form, raw: Mapping[str, Any], error: InputError) -> InputError:
        """The same problems, each with its cell in the table if the table gave the value."""
        places = {form.locate(raw, path): cell for path, cell in self.cells.items()}
        return InputError(replace(p, cell=places.get((p.name, p.row, p.column), p.cell)) for p in error.problems)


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

    def is_known(self, heading: str) -> bool:
        match = _WITH_UNIT.fullmatch(heading)
        key = key_of(match[1] if match else heading).partition(".")[0]
        return (
            key in self._labels
            or key_of(heading) in self._labels
            or key in map(key_of, self._form.by_name)
            or key in _LABELS
        )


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


def read_cases(path: Path, form: Form, raw: Mapping[str, Any], label: str) -> list[Case]:
    """`label` is the input that names a case; `raw` has the inputs that the cases start from."""
    headings = _Headings(form, raw)
    table = read_table(path, headings.is_known)
    columns, cases = _columns(table, headings, label), []
    for number, cells in table.rows:
        if cells == table.headings[1] or (len(cells) == 1 and str(cells[0]).startswith("#")):
            continue
        addresses = {
            index: str(Area(table.sheet, number, index + 1)) for index in range(max(len(cells), max(columns) + 1))
        }
        padded = cells + [None] * (len(addresses) - len(cells))
        values = {name: padded[index] for index, name in columns.items() if name}
        problems = [
            Problem("?", _NO_HEADING, c, cell=addresses[i])
            for i, c in enumerate(cells)
            if i not in columns and not is_blank(c)
        ]
        problems += [
            Problem(name, _AMBIGUOUS, padded[index], cell=addresses[index])
            for index, name in columns.items()
            if table.decimal_comma
            and name not in (None, label)
            and re.match(r"[1-9][0-9]{0,2}[,.][0-9]{3}(?![0-9,.])", normalise(padded[index] or ""))
            if name
        ]
        name = f"#{number}" if is_blank(values.get(label)) else as_words(values[label])
        cases.append(
            Case(name, values, {name: addresses[index] for index, name in columns.items() if name}, tuple(problems))
        )
    return cases
