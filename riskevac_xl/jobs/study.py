"""A parameter study: a table of cases run against one workbook, which is left alone."""

import functools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from riskevac_xl.core.inputs.fields import Table
from riskevac_xl.core.inputs.form import table_cells
from riskevac_xl.core.inputs.parse import BadValueError, is_blank, parse
from riskevac_xl.core.text import Text
from riskevac_xl.formats.tables.cases import CaseRow, read_cases
from riskevac_xl.formats.tables.reader import Source
from riskevac_xl.views.registry import KINDS

from .base import Base, case_values, placed_warnings, read_base, run_cases
from .outputs.outcome import Outcome
from .workers.parallel import Workers


def _value_used(base: Base, path: str, given: Any) -> Any:
    """What one of the table's inputs was in a case, whether the row gave it or the workbook did."""
    form = KINDS[base.kind].form
    name, row, column = form.locate(base.raw, path)
    declared = form.by_name[name]
    if not isinstance(declared, Table):
        field, in_workbook = declared, base.raw[name]
    elif row is None or column is None:
        return given
    else:
        field, in_workbook = declared.columns[column], table_cells(declared, base.raw[name])[row][column]
    is_the_workbooks = is_blank(given) and not base.content  # a formula's value may differ in this case
    try:
        return field.shown(parse(in_workbook if is_the_workbooks else given, field))
    except BadValueError:
        return str(given)


def _used(base: Base, case: CaseRow) -> dict[str, Any]:
    return {path: _value_used(base, path, given) for path, given in case.values.items() if path != "case_name"}


def _run_case(base: Base, case: CaseRow) -> Outcome:
    changes = {path: value for path, value in case.values.items() if not is_blank(value)}
    findings = KINDS[base.kind].calculate(case_values(base, case, changes))
    findings.warnings = placed_warnings(base, case, findings.warnings)
    if changes.keys() <= {"case_name"}:
        findings.warnings.append(Text("この行は入力を何も変えていません。", "This row changes no input."))
    return Outcome.of(case.name, base.kind, findings)


class Study:
    """A table of cases and its workbook. A blank cell in the table keeps the workbook's value."""

    def __init__(self, workbook: Path, table: Source) -> None:
        self._base = base = read_base(workbook)
        self.cases, notes = read_cases(table, KINDS[base.kind].form, base.raw, "case_name")
        self.notes = [*base.notes, *notes]

    def run(self, workers: Workers) -> Iterator[Outcome]:
        return run_cases(functools.partial(_run_case, self._base), self.cases, workers, self._base.kind)

    def used(self) -> list[dict[str, Any]]:
        return [_used(self._base, case) for case in self.cases]
