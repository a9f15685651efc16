"""Deaths typed beside the simulation plan, kept with their rows when the plan is made again."""

from dataclasses import dataclass

from riskevac_xl.core.inputs.parse import name_key

from .model import Ship, Simulation, TypedDeaths
from .schedule import EventSeries

RowKey = tuple[frozenset[str], frozenset[str], str, int, int]
PlanRow = tuple[Simulation, float | None]


def row_key(row: Simulation) -> RowKey:
    """What ties typed deaths to a row of the plan. It does not depend on the order of any table's rows."""
    labels = ((label or "").replace("＋", "+").split("+") for label in (row.sequence, row.case))
    successes, levels = (frozenset(map(name_key, names)) for names in labels)
    return successes, levels, name_key(row.first or ""), int(row.boundary or 0), int(row.boundaries or 0)


@dataclass(frozen=True)
class PlanTable:
    """The plan's rows with their typed deaths. The `unused` ones are kept only for what was typed in them."""

    rows: list[PlanRow]
    unused: list[PlanRow]

    @property
    def missing(self) -> list[int]:
        return [index for index, (_, deaths) in enumerate(self.rows) if deaths is None]


def _by_row(ship: Ship) -> dict[RowKey, TypedDeaths]:
    found: dict[RowKey, TypedDeaths] = {}
    for typed in (typed for typed in ship.typed_deaths if typed.simulation.sequence):
        found.setdefault(row_key(typed.simulation), typed)
    return found


def conflicts(ship: Ship) -> list[TypedDeaths]:
    """The rows that give a simulation another value than an earlier row did."""
    first = _by_row(ship)
    return [typed for typed in ship.typed_deaths if first.get(row_key(typed.simulation), typed).deaths != typed.deaths]


def plan_table(ship: Ship, plan: list[EventSeries]) -> PlanTable:
    typed = _by_row(ship)
    rows: list[PlanRow] = []
    for simulation in (simulation for series in plan for simulation in series.simulations):
        match = typed.pop(row_key(simulation), None)
        rows.append((simulation, match.deaths if match else None))
    stray = (each for each in ship.typed_deaths if not each.simulation.sequence)
    return PlanTable(rows, [(each.simulation, each.deaths) for each in (*typed.values(), *stray)])
