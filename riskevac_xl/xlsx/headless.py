"""A workbook file as a `Book`, with a formula engine in place of Excel."""

from collections.abc import Sequence

from ..cells.address import Area
from ..cells.book import Findings
from .file import WorkbookFile
from .formulas.calculator import Calculator


class FileBook(WorkbookFile):
    def __init__(self, content: bytes) -> None:
        super().__init__(content)
        self.calculator = Calculator(self)

    def calculate_inputs(self, inputs: Sequence[Area], outputs: Sequence[Area]) -> Findings:
        return self.calculator.calculate_inputs(inputs, outputs)
