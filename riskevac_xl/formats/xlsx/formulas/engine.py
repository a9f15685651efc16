"""Calculating one formula, with the RB_ functions, on pyOpenVBA's model of Excel's calculation.

That engine is not among the library's public names, so pyproject.toml pins its version.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from pyopenvba.formula._calc import nodes, registry, values
from pyopenvba.formula._calc.cells import CellError as EngineError
from pyopenvba.formula._calc.cells import UnsupportedFormulaError

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells.address import Area, Cell
from riskevac_xl.formats.cells.book import places_under
from riskevac_xl.formats.cells.number_formats import as_shown
from riskevac_xl.formats.xlsx.sheet_xml import Formula
from riskevac_xl.methods.functions.declaration import MOST_CELLS, OMITTED, SEVERAL_AREAS, FunctionError, WithMerges
from riskevac_xl.methods.functions.registry import FUNCTIONS, WHY

from . import arrays, doubts
from .array_context import ArrayContext
from .array_doubts import checked_call
from .cells import EngineCells, from_engine, to_engine
from .syntax import UnsupportedError, parsed

ResultRows = list[list[Any]]


def _guarded(entry: registry.Function) -> registry.Function:
    """A function that first refuses the arguments on which spreadsheets disagree."""
    name = entry.name
    takes_ranges = registry.R in entry.kinds or registry.A in entry.kinds
    if name not in doubts.DOUBTED and not takes_ranges:
        return entry

    def call(context: "_Formula", *arguments: Any) -> Any:
        if name == "CHOOSE":  # it is handed its index as a reference, and its choices unevaluated
            doubts.check(name, list(context.array_of(context.operand(arguments[0])).items()), context.residues)
        elif name in doubts.DOUBTED:
            doubts.check(name, arguments, context.residues)
        if name in doubts.STEPPED:
            context.is_stepped = True
        return checked_call(context, entry, arguments) if takes_ranges else entry.implementation(context, *arguments)

    return replace(entry, implementation=call)


_BUILT_IN = {name: _guarded(entry) for name, entry in arrays.FUNCTIONS.items()}


class _Formula(ArrayContext):
    """One formula being worked out, with the RB_ functions. It refuses what spreadsheets round differently."""

    def __init__(self, engine: "Engine", cells: EngineCells, cell: Cell, is_array: bool) -> None:
        super().__init__(cells, cell, is_array)
        self._engine, self._cells, self._own = engine, cells, cell
        self.is_stepped = False
        self.residues: set[float] = set()  # what is left of a difference that LibreOffice would make 0

    def _scalar(self, op: str, left: values.Scalar, right: values.Scalar, final: bool) -> values.Scalar:
        result = super()._scalar(op, left, right, final)
        if not (type(left) is float and type(right) is float):
            return result
        if op in ("+", "-") and type(result) is float and result:
            subtracted = right if op == "-" else -right
            if doubts.is_equal_in_libreoffice(left, subtracted):
                self.residues.add(result)
        elif type(result) is bool:
            a, b = (0.0 if side in self.residues else side for side in (left, right))
            if doubts.is_equal_in_libreoffice(a, b) != (values.compare(left, right) == 0):
                raise doubts.differs(Text(f"比較 {op}", f"the comparison {op}"))
        return result

    def coerce_number(self, value: values.Scalar) -> float | EngineError:
        if isinstance(value, str) and doubts.is_local_number(value):
            raise doubts.differs(Text(f"文字列「{value}」から数値への変換", f'the number in the text "{value}"'))
        return super().coerce_number(value)

    def _argument(self, node: nodes.Node) -> Any:
        """An argument of an RB_ function, as Excel would hand it over."""
        if isinstance(node, nodes.Missing):
            return OMITTED
        value = self.evaluate(node)
        if not isinstance(value, values.Reference):
            return [list(map(from_engine, row)) for row in self.array_of(value).rows]
        held = value.area
        if held is None:
            return SEVERAL_AREAS
        if held.height * held.width > MOST_CELLS:
            return [[None] * (MOST_CELLS + 1)]  # enough for the function to refuse it
        area = Area(held.sheet, held.top, held.left, held.height, held.width)
        pairs = zip(self.array_of(value).rows, self._cells.book.number_formats(area), strict=True)
        rows = [list(map(as_shown, map(from_engine, row), codes)) for row, codes in pairs]
        return rows if area.is_cell else WithMerges(rows, dict(self._under_merges(area)))

    def _under_merges(self, area: Area) -> Iterator[tuple[tuple[int, int], Any]]:
        book = self._cells.book
        for merged in book.merged(area):
            value = as_shown(from_engine(self.book.cell(*merged.corner)), book.number_formats(merged.part())[0][0])
            yield from ((place, value) for place in places_under(merged, area))

    def _call(self, node: nodes.Call) -> values.Value:
        name = node.function
        if name == WHY.name:
            asked = self.evaluate(node.args[0]) if node.args else None
            if not isinstance(asked, values.Reference):
                return values.VALUE
            first = asked.areas[0]
            self.book.cell(first.sheet, first.top, first.left)  # which raises until its formula is settled
            return self._engine.explain((first.sheet, first.top, first.left))
        if name in FUNCTIONS:
            answer = self._engine.answer(name, list(map(self._argument, node.args)), self._own)
            return values.Array([list(map(to_engine, row)) for row in answer]) if isinstance(answer, list) else answer
        entry = _BUILT_IN.get(name)
        if entry and entry.minimum <= len(node.args) <= entry.maximum:
            return self.call_function(entry, node.args)
        if not (entry or name.startswith("_XLPM.") or self._cells.is_defined(name, self.sheet)):
            raise UnsupportedError(Text(f"関数 {name} には対応していません", f"the function {name} is not supported"))
        return super()._call(node)


class Engine:
    """Works out formulas one at a time, and keeps the answers of the RB_ functions.

    `reasons` has why an RB_ call failed, by its cell. `explain` answers RB_WHY.
    """

    def __init__(self, explain: Callable[[Cell], str]) -> None:
        self.explain = explain
        self.reasons: dict[Cell, Text] = {}
        self._answers: dict[str, Any] = {}  # a formula is tried again whenever it meets one that is not yet settled

    def answer(self, name: str, arguments: list[Any], cell: Cell) -> Any:
        """The result of an RB_ function, or its error value."""
        key = repr((name, arguments))
        if key not in self._answers:
            try:
                self._answers[key] = FUNCTIONS[name].call(arguments)
            except FunctionError as error:
                self._answers[key] = error
        answer = self._answers[key]
        if isinstance(answer, FunctionError):
            self.reasons[cell] = answer.text
            return EngineError(answer.code)
        return answer

    def evaluate(self, cells: EngineCells, cell: Cell, formula: Formula) -> ResultRows:
        """A formula's result, by rows. Raises PendingCellsError, and UnsupportedError."""
        self.reasons.pop(cell, None)
        context = _Formula(self, cells, cell, formula.is_array)
        try:
            result = context.operand(context.formula(parsed(formula.text)))
        except values.ExcelError as error:
            result = error.error
        except (UnsupportedFormulaError, RecursionError, ArithmeticError) as error:
            raise UnsupportedError(
                Text(f"対応していない使い方です ({error})", f"this is not supported ({error})")
            ) from error
        if context.is_stepped and type(result) is float:  # 3 × 0.8 is 2.4000000000000004, and is shown as 2.4
            result = float(f"{result:.15g}")
        return [list(map(from_engine, row)) for row in context.array_of(result).rows]
