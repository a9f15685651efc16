"""One pass of the formualizer engine over chosen formulas, with the RB_ functions registered.

Each formula is wrapped in a function of ours that keeps its result and hands back one value. The engine therefore
never spills, and the caller lays arrays out as Excel would.
"""

import datetime
import functools
import io
from collections.abc import Callable
from typing import Any

import formualizer
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, to_excel

from ...functions import declaration
from ...functions.declaration import FunctionError
from ...functions.registry import FUNCTIONS, WHY
from ...inputs.parse import CellError
from ...text import Text
from ..address import Cell, quoted
from ..xlsx.structure import Structure
from ..xlsx.values import Grid
from .rewrite import FIRST, OMITTED

_CODES = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
}
_KINDS = {code: kind for kind, code in _CODES.items()}
UNKNOWN = CellError("#UNKNOWN")  # the engine could not calculate it; Excel could
_KEEP = "RX_KEEP"
Table = list[list[Any]]


def _from_engine(value: Any) -> Any:
    if isinstance(value, dict):
        return CellError(_CODES[value["kind"]]) if value.get("kind") in _CODES else UNKNOWN
    return float(value) if type(value) is int else value


def _as_table(value: Any) -> Table:
    rows = value if isinstance(value, list) else [[value]]
    return [[_from_engine(item) for item in (row if isinstance(row, list) else [row])] for row in rows]


def _first(value: Any) -> Any:
    return _first(value[0]) if isinstance(value, list) and value else value


def _error(code: str) -> dict[str, str]:
    return {"type": "Error", "kind": "NImpl" if code == UNKNOWN.code else _KINDS.get(code, "Value")}


def _skeleton(structure: Structure) -> bytes:
    """An empty workbook with the sheets and the plain names, which INDIRECT may ask for as it runs."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        for title in structure.sheets:
            workbook.add_worksheet(title)
        for (sheet, name), definition in structure.definitions().items():
            if not name.startswith("_xl") and (area := structure.locate(definition)):
                workbook.define_name(f"{quoted(sheet)}!{name}" if sheet else name, f"={area.reference}")
    return stream.getvalue()


class Engine:
    """`reasons` has why an RB_ call failed, by the number of its formula. `explain` answers RB_WHY."""

    def __init__(self, structure: Structure, explain: Callable[[int], str]) -> None:
        self._structure, self._explain = structure, explain
        self.reasons: dict[int, Text] = {}
        self._answers: dict[str, Any] = {}  # across passes, so that a long column is worked out once

    def _call(self, function: declaration.Function, number: float, *arguments: Any) -> Any:
        key = repr((function.name, arguments))
        if key not in self._answers:
            try:
                self._answers[key] = function.call(
                    [declaration.OMITTED if a == OMITTED else _as_table(a) for a in arguments]
                )
            except FunctionError as error:
                self._answers[key] = error
        answer = self._answers[key]
        if isinstance(answer, FunctionError):
            self.reasons[int(number)] = answer.text
            return _error(answer.code)
        return answer

    def _workbook(self, with_names: bool) -> Any:
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False
        settings.date_system = "1904" if self._structure.is_1904 else "1900"
        config = formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
        if with_names:
            return formualizer.Workbook.from_bytes(_skeleton(self._structure), config=config)
        workbook = formualizer.Workbook(config=config)
        for title in self._structure.sheets:
            workbook.add_sheet(title)
        return workbook

    def evaluate(self, grids: dict[str, Grid], formulas: dict[Cell, str], with_names: bool) -> dict[Cell, Table]:
        """The result of each formula that the engine could calculate."""
        workbook, cells, results = self._workbook(with_names), list(formulas), {}
        epoch = CALENDAR_MAC_1904 if self._structure.is_1904 else CALENDAR_WINDOWS_1900
        self.reasons.clear()

        def keep(index: float, value: Any) -> Any:
            results[cells[int(index)]] = _as_table(value)
            return 0.0 if _first(value) is None else _first(value)

        workbook.register_function(_KEEP, keep)
        workbook.register_function(FIRST, _first)
        workbook.register_function(WHY.name, lambda number, *_: self._explain(int(number)))
        for name, function in FUNCTIONS.items():
            workbook.register_function(name, functools.partial(self._call, function))
        for sheet, grid in grids.items():
            for (row, column), value in grid.items():
                if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
                    value = to_excel(value, epoch)
                if (sheet, row, column) not in formulas:
                    workbook.set_value(
                        sheet, row, column, _error(value.code) if isinstance(value, CellError) else value
                    )
        for index, (cell, text) in enumerate(formulas.items()):
            try:
                workbook.set_formula(*cell, f"={_KEEP}({index},{text})")
            except Exception:  # the engine raises plain RuntimeError as well as its own errors
                workbook.set_value(*cell, _error(UNKNOWN.code))
        try:
            workbook.evaluate_all()
        except Exception:  # one formula has stopped it; find out which, by asking for each
            for cell in (cell for cell in cells if cell not in results):
                try:
                    workbook.evaluate_cell(*cell)
                except Exception:
                    workbook.set_value(*cell, _error(UNKNOWN.code))
        # A cell in a circle may have been visited once before the engine gave up on it.
        return {c: table for c, table in results.items() if _from_engine(workbook.get_value(*c)) != UNKNOWN}
