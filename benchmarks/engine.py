"""The smoke engine beside CFAST, and the calculations built on it: python -m benchmarks.engine"""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import xlsxwriter

import riskevac_xl
from riskevac_xl.engines.smoke.engine import Simulator, output_times
from riskevac_xl.engines.smoke.model import OUTSIDE, Fan, Fire, Opening, Plan, Room, When
from riskevac_xl.jobs.exports import export
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.building.reader import read_building
from riskevac_xl.methods.building.smoke_plan import build_plan
from riskevac_xl.methods.functions.building import building_runs

from .cfast_runner import run_cfast
from .report import table

FLOORS: dict[str, dict[str, Any]] = {
    "with sprinklers (703 kW)": {"sprinkler": "yes"},
    "with Qmax typed as 5 MW": {"q_max": 5000},
    "as it is (83 MW)": {},
}
_COLUMN = 1000


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def _per_cell(folder: Path, changes: dict[str, Any]) -> float:
    """A column of RB_FLOOR formulas, each with an α of its own, including reading and saving the file."""
    with xlsxwriter.Workbook(path := folder / "column.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for row in range(_COLUMN):
            pairs = ";".join(f'"{name}","{value}"' for name, value in (changes | {"alpha": 0.05 + row * 1e-6}).items())
            sheet.write_formula(row, 0, f'=RB_FLOOR("example","t_egress_room",{{{pairs}}})')

    def cold() -> None:
        building_runs.cache_clear()
        riskevac_xl.run_workbook(path, out=folder / "out.xlsx")

    return median_seconds(cold, 3) / _COLUMN


def _beside_cfast(folder: Path, name: str, changes: dict[str, Any]) -> list[str]:
    v = BUILDING.check(BUILDING.example() | changes)
    simulator, text = Simulator(build_plan(read_building(v))), export("building", v)
    theirs = min(run_cfast(text).seconds for _ in range(3))
    ours = (
        median_seconds(lambda: simulator.run(1800), 200),
        median_seconds(lambda: simulator.series(1800, output_times(1800, 5)), 200),
        _per_cell(folder, changes),
    )
    return [name, f"{theirs:.2f} s", *(f"{1000 * each:.2f} ms ({theirs / each:,.0f}×)" for each in ours)]


def _models(name: str, changes: dict[str, Any]) -> list[str]:
    """The least of many runs, taken in turn, as the ratio of two medians is noisy on a shared machine."""
    plan = build_plan(read_building(BUILDING.check(BUILDING.example() | changes)))
    simulators = [Simulator(plan), *(Simulator(replace(plan, leaky=x), model="expansion") for x in (False, True))]
    published, *others = np.min([[median_seconds(partial(s.run, 1800), 5) for s in simulators] for _ in range(40)], 0)
    return [name, f"{1000 * published:.2f} ms", *(f"{1000 * each:.2f} ms ({each / published:.1f}×)" for each in others)]


def _corridor_with_rooms(count: int) -> Plan:
    rooms = (Room("fire", 200, 2.8), Room("corridor", 200, 2.6), *(Room("", 30 + n, 2.6) for n in range(count - 2)))
    doors = (Opening("", 1, room, 0.9, 0, 2.1) for room in range(count) if room != 1)
    stair = Opening("", 1, OUTSIDE, 1.7, 0, 2.1)
    return Plan(rooms, (*doors, stair), (Fan("", 1, 200, True, When(0, 1)),), Fire(0, 0.05, 3000))


def _growth() -> Iterator[list[object]]:
    for count in (4, 10, 20, 40):
        simulator = Simulator(_corridor_with_rooms(count))
        seconds = median_seconds(lambda: simulator.run(1800), 20)  # noqa: B023
        yield [count, simulator.run(1800).steps, f"{1000 * seconds:.1f} ms"]


def _methods() -> Iterator[list[str]]:
    risk = riskevac_xl.example_inputs("risk")
    jobs: dict[str, tuple[Any, dict[str, Any]]] = {
        "Building: the example, with every model and warning": ("building", riskevac_xl.example_inputs("building")),
        "Risk: eight scenarios, both models, a floor that passes": ("risk", risk | {"p_sprinkler": 0.99}),
        "Risk: the example, which fails, with all eight remedies": ("risk", risk),
        "Ship: the deck, from geometry to PLL": ("ship", riskevac_xl.example_inputs("ship", example="deck")),
        "Tunnel: the example, with every measure": ("tunnel", riskevac_xl.example_inputs("tunnel")),
    }
    for name, job in jobs.items():
        yield [name, f"{median_seconds(lambda: riskevac_xl.calculate(*job), 5):.2f} s"]  # noqa: B023


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        headings = ("The example floor", "CFAST", "One run", "With 361 rows of series", "A cell of `RB_FLOOR`")
        table("Beside CFAST", headings, (_beside_cfast(Path(name), *floor) for floor in FLOORS.items()))
    table(
        "Models", ("The example floor", "Published", "Expansion", "With leakage"), (_models(*f) for f in FLOORS.items())
    )
    table("Growth with rooms", ("Rooms", "Steps", "One run"), _growth())
    table("Methods, warm", ("Calculation", "Time"), _methods())


if __name__ == "__main__":
    main()
