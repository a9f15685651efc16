"""A workbook file as a `Book`, with a formula engine in place of Excel. The engine is loaded only if it is needed."""

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING

from riskevac_xl.core.text import Language
from riskevac_xl.formats.cells.address import Area, Cell
from riskevac_xl.formats.cells.book import FormulaProblems

from .file import WorkbookFile
from .own_formulas import calculate_own_formulas

if TYPE_CHECKING:
    from .formulas.calculator import Calculator


class FileBook(WorkbookFile):
    """A workbook file that can calculate its formulas."""

    def flush(self) -> None:
        """A file is saved whole, so the order of its writes does not matter."""

    @functools.cached_property
    def calculator(self) -> "Calculator":
        from .formulas.calculator import Calculator

        return Calculator(self)

    @property
    def calculated(self) -> set[Cell]:
        """The cells that the engine has worked on."""
        return self.calculator.calculated if "calculator" in vars(self) else set()

    def _has_array_formula(self, sheet: str) -> bool:
        return any(formula.is_array for formula in self.sheet(sheet).formulas.values())

    def calculate_inputs(self, inputs: Sequence[Area], outputs: Sequence[Area]) -> FormulaProblems:
        sheets = {area.sheet for area in inputs}
        may_be_calculated = any(map(self.all_formula_cells, inputs)) or any(map(self._has_array_formula, sheets))
        if not may_be_calculated:
            return FormulaProblems([], [])
        return self.calculator.calculate_inputs(inputs, outputs)

    def calculate_dependents(self, language: Language = "en") -> FormulaProblems:
        """Calculate the RB_ formulas and all that rests on a change. `language` is that of RB_WHY's answers."""
        if calculate_own_formulas(self):
            return FormulaProblems([], [])
        self.calculator.language = language
        return self.calculator.calculate_dependents()
