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


def _used(base: Base, case: CaseRow) -> dict[str, Any]:
    """What each of the table's inputs was in this case, whether the row gave it or the workbook did."""
    form, used = KINDS[base.kind].form, {}
    for path, value in case.values.items():
        name, row, column = form.locate(base.raw, path)
        declared = form.by_name[name]
        if isinstance(declared, Table) and (row is None or column is None):
            used[path] = value
            continue
        field = declared.columns[column or 0] if isinstance(declared, Table) else declared
        own = (
            table_cells(declared, base.raw[name])[row or 0][column or 0]
            if isinstance(declared, Table)
            else base.raw[name]
        )
        try:
            used[path] = field.shown(parse(own if is_blank(value) and not base.content else value, field))
        except BadValueError:
            used[path] = str(value)
    return {path: value for path, value in used.items() if path != "case_name"}


def _run_case(base: Base, case: CaseRow) -> Outcome:
    changes = {path: value for path, value in case.values.items() if not is_blank(value)}
    findings = KINDS[base.kind].calculate(case_values(base, case, changes))
    findings.warnings = placed_warnings(base, case, findings.warnings)
    if changes.keys() <= {"case_name"}:
        findings.warnings.append(Text("この行は入力を何も変えていません。", "This row changes no input."))
    return Outcome.of(case.name, base.kind, findings)


class Study:
    """A blank cell in the table keeps the workbook's value."""

    def __init__(self, workbook: Path, table: Source) -> None:
        self._base = base = read_base(workbook)
        self.cases, notes = read_cases(table, KINDS[base.kind].form, base.raw, "case_name")
        self.notes = [*base.notes, *notes]

    def run(self, workers: Workers) -> Iterator[Outcome]:
        return run_cases(functools.partial(_run_case, self._base), self.cases, workers, self._base.kind)

    def used(self) -> list[dict[str, Any]]:
        return [_used(self._base, case) for case in self.cases]
