"""Deaths typed beside the simulation plan, kept with their rows when the plan is made again."""

from dataclasses import dataclass
from typing import Any

from ..errors import InputError, Problem
from ..inputs.form import cell_problem
from ..inputs.values import Values
from ..text import Text
from .inputs import DEATHS
from .schedule import RowKey, Series, row_key

_MISSING = Text(
    "人命損失数が未入力です。シミュレーションの結果を入力してください (空欄は 0 とみなしません)。",
    "deaths are missing. Type the simulation's result, 0 or more; a blank is never taken as 0.",
)


@dataclass(frozen=True)
class PlanTable:
    """The plan's rows with their typed deaths, then `unused` rows that are kept only for what was typed in them."""

    rows: list[list[Any]]
    unused: int

    def missing(self) -> list[Problem]:
        column, current = DEATHS.index("deaths"), self.rows[: len(self.rows) - self.unused]
        return [
            Problem(DEATHS.name, _MISSING, None, index, column) for index, row in enumerate(current) if row[-1] is None
        ]


def plan_table(v: Values, plan: list[Series]) -> PlanTable:
    typed: dict[RowKey, Values] = {}
    stray, conflicts = [], []
    for row in v.rows(DEATHS.name):
        *labels, deaths = row.values()
        if deaths is None:
            continue
        if not row["sequence"]:
            stray.append(row)
        elif typed.setdefault(row_key(*labels), row)["deaths"] != deaths:
            message = Text(
                "同じ条件の行に別の値があります。", "another row gives the same simulation a different value."
            )
            conflicts.append(cell_problem(DEATHS, row, "deaths", message))
    if conflicts:
        raise InputError(conflicts)
    rows: list[list[Any]] = []
    for key in (key for series in plan for key in series.keys):
        match = typed.pop(row_key(*key), None)
        rows.append([*key, match["deaths"] if match else None])
    unused = [list(row.values()) for row in (*typed.values(), *stray)]
    return PlanTable(rows + unused, len(unused))
