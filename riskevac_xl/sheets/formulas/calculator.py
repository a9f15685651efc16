"""Deciding which formulas to calculate, storing their results, and reporting those that cannot be calculated."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ...errors import Problem, WorkbookError
from ...functions.registry import FUNCTIONS, NO_REASON
from ...inputs.parse import NOT_AVAILABLE
from ...text import Language, Text
from ..address import Area, Cell
from ..xlsx.file import WorkbookFile
from ..xlsx.patch import Stored
from .engine import UNKNOWN, Engine, Table
from .graph import Graph
from .rewrite import Rewriter, Rewritten
from .spills import BLOCKED, lay_out

MOST_FORMULAS = 500_000
_MOST_PASSES = 20
_FAILED = Text(
    "計算できません (循環参照、または未対応の使い方)", "it is circular, or uses something that is not supported"
)
_NOT_SETTLED = Text("配列の大きさが定まりません", "the size of its array does not settle")
_READS_UNKNOWN = Text("計算できないセルを参照しています", "it reads a cell that cannot be calculated")
_READS_RESULTS = Text(
    "入力セルの数式が計算結果を参照しています (循環)", "an input's formula reads the results, which is circular"
)
_BLOCKED = Text("結果を展開する範囲が空いていません。", "the cells that the result would spill into are not empty.")
_ONE_CELL = Text(
    "配列数式ではないため、表の左上の値だけを示します。Excel で入力し直すと表が展開されます。",
    "this is not an array formula, so it shows only the table's first cell. Enter it again in Excel to spill it.",
)


def _same(a: Any, b: Any) -> bool:
    return bool(a == b and isinstance(a, bool) == isinstance(b, bool))


class Calculator:
    """`obstacles` has the cells left as #N/A, with the reason. `calculated` has every cell that was worked on."""

    def __init__(self, book: WorkbookFile) -> None:
        self._book = book
        self.language: Language = "en"
        self._engine = Engine(book.structure, self._explain)
        self._cells: list[Cell] = []
        self._rewritten: dict[Cell, Rewritten] = {}
        self._touched: list[Area] = []
        self._notes: dict[Cell, Text] = {}
        self.obstacles: dict[Cell, Text] = {}
        self.calculated: set[Cell] = set()

    def _analyse(self) -> None:
        self._formulas = self._book.formulas()
        if len(self._formulas) > MOST_FORMULAS:
            most = f"{MOST_FORMULAS:,}"
            raise WorkbookError(
                Text(f"数式が上限の {most} 個を超えています。", f"The workbook has more than {most} formulas.")
            )
        rewriter, self._cells = Rewriter(self._book.structure, self._formulas), list(self._formulas)
        self._rewritten = {cell: rewriter.rewrite(cell, number) for number, cell in enumerate(self._cells)}
        self._graph = Graph(self._formulas, self._rewritten)

    def _explain(self, number: int) -> str:
        """RB_WHY: the reason of the cell that it points to, or else of the formulas behind that cell."""
        asked = self._rewritten[self._cells[number]].reads[-1:]
        reasons = {self._cells[index]: reason for index, reason in self._engine.reasons.items()}
        candidates = [area.corner for area in asked] + sorted(self._graph.upstream(asked))
        return next((reasons[cell] for cell in candidates if cell in reasons), NO_REASON)(self.language)

    def _evaluate(self, wanted: set[Cell], obstacles: dict[Cell, Text]) -> dict[Cell, Table]:
        """Calculate the wanted formulas, and add those that fail to the obstacles."""
        roams = any(self._rewritten[cell].roams for cell in wanted)
        active = set(self._formulas) if roams else wanted  # a roaming formula may read any cell
        sheets = self._book.structure.sheets if roams else {a.sheet for c in active for a in self._rewritten[c].reads}
        unknown = self._graph.with_downstream(c for c in active if self._rewritten[c].obstacle) & active
        texts = {cell: self._rewritten[cell].text for cell in sorted(active - unknown)}

        def results_with(stand_in: Any) -> dict[Cell, Table]:
            grids = {sheet: self._book.grid(sheet) for sheet in sheets}
            for sheet, row, column in (part for cell in unknown for part in self._formulas[cell].extent.cells()):
                grids.setdefault(sheet, {})[row, column] = stand_in
            return self._engine.evaluate(grids, texts, roams)

        results = results_with(UNKNOWN)
        failed = {c for c in texts if c not in results or any(UNKNOWN in row for row in results[c])}
        if roams and (unknown := unknown | failed):  # has IFERROR hidden that a roaming formula read an unknown cell?
            texts = {cell: text for cell, text in texts.items() if cell not in failed}
            other = results_with(1.234e-5)
            failed |= {cell for cell in texts if self._rewritten[cell].roams and results[cell] != other.get(cell)}
        for cell in self._graph.with_downstream(unknown | failed) & wanted:
            obstacles[cell] = self._rewritten[cell].obstacle or (_FAILED if cell in failed else _READS_UNKNOWN)
        return results

    def _store(self, cell: Cell, table: Table, is_pending: bool) -> bool:
        """Returns whether cells other than the formula's own have changed, which calls for another pass."""
        book, formula = self._book, self._formulas[cell]
        extent, values = lay_out(book, formula._replace(spills=formula.spills and not is_pending), table)
        before = {part: (book.result if part == cell else book.value)(part) for part in values}
        changed = {part: value for part, value in values.items() if not _same(before[part], value)}
        self._notes.pop(cell, None)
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
        return extent != formula.extent or any(part != cell for part in changed)

    def _calculate(self, choose: Callable[[], set[Cell]]) -> dict[Cell, Text]:
        for passes in range(1, _MOST_PASSES + 1):
            self._analyse()
            wanted = self._graph.upstream(self._formulas[cell].extent for cell in choose())
            obstacles: dict[Cell, Text] = {}
            results = self._evaluate(wanted, obstacles) if wanted else {}
            for cell in wanted - obstacles.keys():
                is_table = not self._formulas[cell].is_array and len(results[cell]) * len(results[cell][0]) > 1
                if is_table and self._rewritten[cell].text.partition("(")[0] not in FUNCTIONS:
                    obstacles |= dict.fromkeys(self._graph.with_downstream([cell]) & wanted, _FAILED)
            moved = [
                c
                for c in sorted(wanted)
                if self._store(c, [[NOT_AVAILABLE]] if c in obstacles else results[c], c in obstacles)
            ]
            if not moved:
                break
            if passes == _MOST_PASSES:
                for cell in self._graph.with_downstream(moved) & wanted:
                    obstacles[cell] = _NOT_SETTLED
                    self._store(cell, [[NOT_AVAILABLE]], True)
        self.calculated |= wanted
        return obstacles

    def _problems(self, messages: Iterable[tuple[Cell, Text]]) -> list[Problem]:
        return [
            Problem("=" + self._formulas[c].text[:80], text, cell=str(Area(*c)))
            for c, text in sorted(messages, key=lambda m: m[0])
        ]

    def _cannot(self, obstacles: dict[Cell, Text]) -> list[Problem]:
        cannot = Text("Excel なしでは計算できません: ", "this cannot be calculated without Excel: ")
        return self._problems((cell, cannot + why) for cell, why in obstacles.items())

    def calculate_inputs(self, inputs: Sequence[Area], outputs: Sequence[Area]) -> list[Problem]:
        formulas = self._book.formulas()
        arrays = [formula.extent for formula in formulas.values() if formula.is_array]
        held = [area for area in inputs if self._book.all_formula_cells(area) or any(map(area.overlaps, arrays))]
        if not held:
            return []
        self._analyse()
        circular = self._graph.downstream(outputs) & {cell for area in held for cell in self._book.formula_cells(area)}
        if circular:
            return self._problems((cell, _READS_RESULTS) for cell in circular)
        return self._cannot(self._calculate(lambda: self._graph.upstream(held)))

    def calculate_dependents(self) -> tuple[list[Problem], list[Problem]]:
        """Calculate every RB_ formula, and all that rests on them or on a changed cell. Returns errors and warnings."""

        def choose() -> set[Cell]:
            changed = [*self._book.changed, *self._touched]
            sheets = {area.sheet for area in changed}
            seeds = [
                cell
                for cell, formula in self._rewritten.items()
                if formula.calls_ours
                or (formula.roams_anywhere and sheets)
                or (formula.roams and not sheets.isdisjoint(area.sheet for area in formula.reads))
            ]
            return self._graph.with_downstream(seeds) | self._graph.downstream(changed)

        self.obstacles = self._calculate(choose)
        while not choose() <= self.calculated:  # a precedent that turned out to be stale has dependents of its own
            self.obstacles = self._calculate(choose)
        self._book.changed += self._touched
        reasons = {self._cells[number]: reason for number, reason in self._engine.reasons.items()}
        return self._cannot(self.obstacles), self._problems((reasons | self._notes).items())

    def has_work(self) -> bool:
        """Whether any formula or name mentions an RB_ function. Much quicker than finding out for certain."""
        texts = [formula.text for formula in self._book.formulas().values()]
        return any("RB_" in text.upper() for text in (*texts, *self._book.structure.definitions().values()))
