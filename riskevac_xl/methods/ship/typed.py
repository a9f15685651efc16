"""Deaths typed beside the simulation plan, kept with their rows when the plan is made again."""

from dataclasses import dataclass
from typing import TypeVar

from riskevac_xl.core.inputs.parse import name_key

from .model import Ship, Simulation, TypedDeaths
from .schedule import EventSeries

RowKey = tuple[frozenset[str], frozenset[str], str, int, int]
PlanRow = tuple[Simulation, float | None]
_Item = TypeVar("_Item")


def _names_in(label: str | None) -> frozenset[str]:
    names = (label or "").replace("＋", "+").split("+")
    return frozenset(map(name_key, names))


def row_key(row: Simulation) -> RowKey:
    """What ties typed deaths to a row of the plan. It does not depend on the order of any table's rows."""
    return (
        _names_in(row.sequence),
        _names_in(row.case),
        name_key(row.first or ""),
        int(row.boundary or 0),
        int(row.boundaries or 0),
    )


def by_series(rows: list[_Item], ship: Ship) -> list[list[_Item]]:
    """What there is for each row of a plan, cut into its series of M + 1."""
    size = ship.bands.count + 1
    return [rows[start : start + size] for start in range(0, len(rows), size)]


@dataclass(frozen=True)
class PlanTable:
    """The plan's rows with their typed deaths. The `unused` ones are kept only for what was typed in them."""

    rows: list[PlanRow]
    unused: list[PlanRow]

    @property
    def missing(self) -> list[int]:
        return [index for index, (_, deaths) in enumerate(self.rows) if deaths is None]


def _by_row(ship: Ship) -> dict[RowKey, TypedDeaths]:
    """The first value that is typed for each simulation."""
    found: dict[RowKey, TypedDeaths] = {}
    for typed in ship.typed_deaths:
        if typed.simulation.sequence:
            found.setdefault(row_key(typed.simulation), typed)
    return found


def conflicts(ship: Ship) -> list[TypedDeaths]:
    """The rows that give a simulation another value than an earlier row did."""
    first = _by_row(ship)
    return [typed for typed in ship.typed_deaths if first.get(row_key(typed.simulation), typed).deaths != typed.deaths]


def plan_table(ship: Ship, plan: list[EventSeries]) -> PlanTable:
    typed = _by_row(ship)
    rows: list[PlanRow] = []
    for series in plan:
        for simulation in series.simulations:
            match = typed.pop(row_key(simulation), None)
            rows.append((simulation, match.deaths if match else None))
    stray = (each for each in ship.typed_deaths if not each.simulation.sequence)
    return PlanTable(rows, [(each.simulation, each.deaths) for each in (*typed.values(), *stray)])
