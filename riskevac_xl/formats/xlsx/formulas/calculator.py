"""Deciding which formulas to calculate, storing their results, and reporting those that cannot be calculated.

A value that a spreadsheet stored is kept, unless its formula calls an RB_ function or reads something that has changed.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from pyopenvba.formula._calc.evaluator import PendingCellsError

from riskevac_xl.core.errors import Problem, WorkbookError
from riskevac_xl.core.inputs.parse import NOT_AVAILABLE, as_words
from riskevac_xl.core.text import Language, Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area, Cell
from riskevac_xl.formats.cells.book import FormulaProblems
from riskevac_xl.formats.xlsx.file import WorkbookFile, same
from riskevac_xl.formats.xlsx.patch import Stored
from riskevac_xl.methods.functions.registry import NO_REASON

from .cells import EngineCells, block
from .engine import Engine, ResultRows
from .graph import Graph
from .spills import BLOCKED, lay_out
from .syntax import Surveyor, UnsupportedError

MOST_FORMULAS = 500_000
_MOST_PASSES = 20
_AGREEMENT = 1e-9  # relative; the last digits of a distribution differ between programs
_CIRCULAR = Text("循環参照です", "it is circular")
_NOT_SETTLED = Text("配列の大きさが定まりません", "the size of its array does not settle")
_READS_RESULTS = Text(
    "入力セルの数式が計算結果を参照しています (循環)", "an input's formula reads the results, which is circular"
)
_BLOCKED = Text("結果を展開する範囲が空いていません。", "the cells that the result would spill into are not empty.")
_ONE_CELL = Text(
    "配列数式ではないため、表の左上の値だけを示します。Excel で入力し直すと表が展開されます。",
    "this is not an array formula, so it shows only the table's first cell. Enter it again in Excel to spill it.",
)


def _disagreement(stored: Any, ours: Any) -> Text:
    stored, ours = as_words(stored)[:60], as_words(ours)[:60]
    return Text(
        f"保存された値 {stored} を使いましたが、数式を計算すると {ours} です。Excel で再計算して保存してください。",
        f"the stored value {stored} was used, but we calculate {ours}. Recalculate and save the file in Excel.",
    )


class Calculator:
    """Brings a workbook file's formulas up to date, each after those that it reads.

    `obstacles` has the cells left as #N/A, with the reason. `calculated` has every cell that was worked on.
    """

    def __init__(self, book: WorkbookFile) -> None:
        self._book = book
        self.language: Language = "en"
        self._engine = Engine(self._explain)
        self._touched: list[Area] = []
        self._notes: dict[Cell, Text] = {}
        self._unchecked: dict[Cell, Text] = {}
        self.obstacles: dict[Cell, Text] = {}
        self.calculated: set[Cell] = set()

    def _analyse(self) -> None:
        """Start a pass: find what each formula reads, with none of them settled."""
        self._formulas = self._book.formulas()
        if len(self._formulas) > MOST_FORMULAS:
            most = f"{MOST_FORMULAS:,}"
            raise WorkbookError(
                Text(f"数式が上限の {most} 個を超えています。", f"The workbook has more than {most} formulas.")
            )
        surveyor = Surveyor(self._book.structure)
        self._reaches = {cell: surveyor.reach(cell, formula) for cell, formula in self._formulas.items()}
        self._graph = Graph(self._formulas, self._reaches)
        state = self._book.area(names.STATE)
        self._bookkeeping = state.sheet if state else None
        self._cells = EngineCells(self._book)
        self._settled: set[Cell] = set()
        self._was_calculated = self._book.structure.was_calculated

    def _explain(self, cell: Cell) -> str:
        """RB_WHY: the reason of a cell, or else of the formulas behind it."""
        reasons = self._engine.reasons
        candidates = [cell, *sorted(self._graph.upstream([Area(*cell)]))]
        return next((reasons[each] for each in candidates if each in reasons), NO_REASON)(self.language)

    def _may_keep(self, cell: Cell) -> bool:
        """Whether a formula's stored value may stand.

        Programs that calculate nothing store 0, or nothing. Our own bookkeeping is always worked out.
        """
        stored = self._book.result(cell)
        is_ours = (
            self._reaches[cell].calls_ours or cell[0] == self._bookkeeping or names.STATE in self._formulas[cell].text
        )
        return stored is not None and not is_ours and (self._was_calculated or stored not in (0, ""))

    def _may_keep_unchecked(self, cell: Cell) -> bool:
        """Whether the stored value may stand of a formula that the engine has just refused."""
        cells = self._cells
        reach = self._reaches[cell]
        if not cells.read_a_change:
            for area in reach.reads:
                if not area.overlaps(self._formulas[cell].extent):
                    cells.cells(block(area))  # which notes any change among them
        may_read_any_change = reach.roams_anywhere and bool(self._book.changed)
        return not cells.read_a_change and self._may_keep(cell) and not may_read_any_change

    def _result(self, cell: Cell) -> ResultRows | None:
        """A formula's result, or None to keep the stored value. Raises PendingCellsError, and UnsupportedError."""
        self._cells.read_a_change = False
        try:
            table = self._engine.evaluate(self._cells, cell, self._formulas[cell])
        except UnsupportedError as error:
            if not self._may_keep_unchecked(cell):
                raise
            self._unchecked[cell] = error.reason
            return None
        if self._cells.read_a_change or not self._may_keep(cell):
            return table
        if self._reaches[cell].is_volatile:
            return None
        if not self._was_calculated:
            return table
        stored = self._book.result(cell)
        ours = 0.0 if table[0][0] is None else table[0][0]
        agrees = stored == ours or same(stored, ours, _AGREEMENT)  # with ==, as LibreOffice stores TRUE as 1
        if not agrees:
            self._notes[cell] = _disagreement(stored, ours)
        return None

    def _store(self, cell: Cell, table: ResultRows, is_pending: bool) -> bool:
        """Put a result in the book. Returns whether the formula's extent has changed, which calls for another pass."""
        book = self._book
        formula = self._formulas[cell]
        extent, values = lay_out(book, formula._replace(spills=formula.spills and not is_pending), table)
        before = {part: book.result(part) if part == cell else book.value(part) for part in values}
        changed = {part: value for part, value in values.items() if not same(before[part], value)}
        if values[cell] == BLOCKED and table != [[BLOCKED]]:
            self._notes[cell] = _BLOCKED
        elif not formula.is_array and len(table) * len(table[0]) > 1:
            self._notes[cell] = _ONE_CELL
        if changed or extent != formula.extent or is_pending:
            for part, value in changed.items():
                book.store(part, value)
            book.store(cell, Stored(values[cell], extent if formula.is_array else None, is_pending))
            book.sheet(cell[0]).formulas[cell] = formula._replace(extent=extent)
            self._touched += {formula.extent, extent}
        return extent != formula.extent

    def _conclude(self, cell: Cell, table: ResultRows | None, obstacle: Text | None = None) -> None:
        """Settle a formula: with its result, with its stored value if `table` is None, or as #N/A for an obstacle."""
        self._settled.add(cell)
        self.calculated.add(cell)
        if obstacle:
            self.obstacles[cell] = obstacle
            self._cells.unknown.add(cell)
            self._store(cell, [[NOT_AVAILABLE]], is_pending=True)
            return
        if table is not None and self._store(cell, table, is_pending=False):
            self._resized.append(cell)
        self._cells.settle(self._formulas[cell].extent)

    def _conclude_circle(self, cell: Cell) -> None:
        """A spreadsheet may have iterated to the stored value, which stands while nothing behind it can differ."""
        behind = self._graph.upstream([Area(*cell)])
        reads = (area for each in behind for area in self._reaches[each].reads)
        stands = self._was_calculated and all(map(self._may_keep, behind))
        stands = stands and not any(self._cells.has_changed(block(area)) for area in reads)
        self._conclude(cell, None, None if stands else _CIRCULAR)

    def _settle(self, first: Cell) -> None:
        """Work out a formula after those that it reads, on a stack of our own: a chain may be very long."""
        stack = [first]
        waiting: set[Cell] = set()
        while stack:
            cell = stack[-1]
            if cell in self._settled:
                stack.pop()
                continue
            try:
                self._notes.pop(cell, None)
                self._conclude(cell, self._result(cell))
            except UnsupportedError as error:
                self._conclude(cell, None, error.reason)
            except PendingCellsError as pending:
                waiting.add(cell)
                if waiting.isdisjoint(pending.cells):
                    stack += reversed(pending.cells)
                else:
                    self._conclude_circle(cell)

    def _calculate(self, choose: Callable[[], set[Cell]]) -> None:
        """Settle the formulas that `choose` gives, in as many passes as it takes for no array to change its size."""
        for _ in range(_MOST_PASSES):
            self._analyse()
            self.obstacles = {}
            self._resized: list[Cell] = []
            while wanted := choose() - self._settled:  # a precedent that was stale has dependents of its own
                for cell in sorted(wanted):
                    self._settle(cell)
            if not self._resized:
                return
        for cell in self._graph.with_downstream(self._resized):
            self._conclude(cell, None, _NOT_SETTLED)

    def _problems(self, messages: Iterable[tuple[Cell, Text]]) -> list[Problem]:
        return [
            Problem("=" + self._formulas[cell].text[:80], text, cell=str(Area(*cell)))
            for cell, text in sorted(messages, key=lambda message: message[0])
        ]

    def _errors(self) -> list[Problem]:
        cannot = Text("Excel なしでは計算できません: ", "this cannot be calculated without Excel: ")
        return self._problems((cell, cannot + why) for cell, why in self.obstacles.items())

    def _formulas_in(self, areas: Sequence[Area]) -> set[Cell]:
        return {cell for cell, formula in self._formulas.items() if any(map(formula.extent.overlaps, areas))}

    def calculate_inputs(self, inputs: Sequence[Area], outputs: Sequence[Area]) -> FormulaProblems:
        """Calculate the formulas among the inputs. One that reads the outputs is refused."""
        formulas = self._book.formulas()
        arrays = [formula.extent for formula in formulas.values() if formula.is_array]
        held = [area for area in inputs if self._book.all_formula_cells(area) or any(map(area.overlaps, arrays))]
        if not held:
            return FormulaProblems([], [])
        self._analyse()
        circular = self._graph.downstream(outputs) & {cell for area in held for cell in self._book.formula_cells(area)}
        if circular:
            return FormulaProblems(self._problems((cell, _READS_RESULTS) for cell in circular), [])
        self._calculate(lambda: self._formulas_in(held))
        kept = Text("保存された値を、確かめずに使いました: ", "its stored value was used, unchecked: ")
        unchecked = {cell: kept + why for cell, why in self._unchecked.items()}
        return FormulaProblems(self._errors(), self._problems((unchecked | self._notes).items()))

    def _dependents(self) -> set[Cell]:
        changed = [*self._book.changed, *self._touched]
        changed_sheets = {area.sheet for area in changed}
        seeds = []
        for cell, reach in self._reaches.items():
            is_ours = reach.calls_ours or cell[0] == self._bookkeeping
            may_read_any_change = reach.roams_anywhere and bool(changed)
            roams_on_a_changed_sheet = reach.roams and any(area.sheet in changed_sheets for area in reach.reads)
            if is_ours or may_read_any_change or roams_on_a_changed_sheet:
                seeds.append(cell)
        return self._graph.with_downstream(seeds) | self._graph.downstream(changed)

    def calculate_dependents(self) -> FormulaProblems:
        """Calculate every RB_ formula, and all that rests on them or on a changed cell."""
        self._calculate(self._dependents)
        self._book.changed += self._touched
        return FormulaProblems(self._errors(), self._problems((self._engine.reasons | self._notes).items()))

    def has_work(self) -> bool:
        """Whether any formula or name mentions an RB_ function. Much quicker than finding out for certain."""
        texts = [formula.text for formula in self._book.formulas().values()]
        return any("RB_" in text.upper() for text in (*texts, *self._book.structure.definitions().values()))
