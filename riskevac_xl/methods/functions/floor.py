"""The worksheet function for any floor, which takes its tables as ranges."""

import functools
from typing import Any

from riskevac_xl.core.errors import refuse
from riskevac_xl.core.inputs.fields import Table
from riskevac_xl.core.inputs.grid import has_headings, rows_by_headings
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.results import PASSES
from riskevac_xl.core.text import Text
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.method import RESULTS, FloorResult, results_of, run_floor, warnings_of
from riskevac_xl.methods.floor.tables import FANS, OPENINGS, ROOMS, WALKS

from .declaration import CHANGES, Argument, Cells, Function, as_seen, inputs_of, result_name, with_warnings

_CACHED_RUNS = 16


def _table(table: Table, *default: Any) -> Argument:
    """The argument that is a table's range. Under headings its columns may come in any order, else in the table's."""

    def read(cells: Cells) -> list[Any]:
        cells = as_seen(cells)
        if len(cells[0]) < 2:
            raise refuse(table.name, Text("表の範囲を指定します。", "this takes the range of a table."), cells[0][0])
        return rows_by_headings(table, cells) if has_headings(table, cells[0]) else cells

    return Argument(
        table.name, table.label + Text("の表 (見出し行は任意)", ", as a range with or without headings"), read, *default
    )


@functools.lru_cache(_CACHED_RUNS)
def _run(v: Values) -> FloorResult:
    return run_floor(v, with_fixes=False)


def _result(inputs: dict[str, Any], rooms: Any, openings: Any, name: str, walks: Any, fans: Any, changes: Any) -> Any:
    """One result of a floor. Its tables are those given as ranges, and never any that `inputs` has."""
    no_tables = {table.name: None for table in FLOOR.tables}
    ranges = {"rooms": rooms, "openings": openings, "walks": walks, "fans": fans}
    v = FLOOR.check(FLOOR.merged(inputs | no_tables | ranges, changes))
    run = _run(v)
    results = results_of(run) | {PASSES: run.overall == "OK"}
    if name in results:
        return results[name]
    return with_warnings({}, warnings_of(v, run))[name]


FUNCTIONS = (
    Function(
        "RB_ANY_FLOOR",
        Text(
            "任意の階で全室を順に火災室とした結果を 1 つ返します",
            "One result of any floor, with every room burning in turn",
        ),
        (
            inputs_of(FLOOR),
            _table(ROOMS),
            _table(OPENINGS),
            result_name(RESULTS | {PASSES: Text("合格", "Passes")}),
            _table(WALKS, None),
            _table(FANS, None),
            CHANGES,
        ),
        _result,
        ("example", [["Office", 200, 2.8]], [["Exit", "Office", "outside", 1.2, 2.1]], "verdict"),
    ),
)
