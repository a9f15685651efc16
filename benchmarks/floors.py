"""Time and memory of the kind `floor`: python -m benchmarks.floors"""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import riskevac_xl
from riskevac_xl.building.form import FLOOR
from riskevac_xl.cfast.export import export

from .cfast_runner import run_cfast
from .engine import median_seconds
from .large_floors import large_floor
from .processes import command
from .report import table

_NO_FIXES = {"find_fixes": "no"}
_RISK = {"verify_risk": "yes"}


def cfast_yardstick() -> float:
    """One CFAST run of the example building with a 5 MW fire; the best of three."""
    text = export("building", FLOOR.check(FLOOR.example() | {"q_max": 5000}))
    return min(run_cfast(text).seconds for _ in range(3))


def _warm(name: str, inputs: dict[str, Any], repeats: int) -> list[str]:
    return [name, f"{median_seconds(lambda: riskevac_xl.calculate('floor', inputs), repeats):.2f} s"]


def _calculations() -> Iterator[list[str]]:
    forty = large_floor(40, 4)
    yield ["CFAST: one fire on the example building", f"{cfast_yardstick():.2f} s"]
    yield _warm("40 rooms: every fire, with its warnings", forty, 7)
    yield _warm("40 rooms: risk, 8 scenarios each", forty | _RISK | _NO_FIXES, 1)
    yield _warm("40 rooms: risk with an alarm, 16 scenarios each", forty | _RISK | _NO_FIXES | {"alarm_delay": 30}, 1)
    yield _warm("40 rooms: risk, and the search for a fix", forty | _RISK, 1)


def _commands(folder: Path) -> Iterator[list[str]]:
    for rooms, corridors in ((40, 4), (400, 20)):
        riskevac_xl.new_workbook("floor", path := folder / f"{rooms}.xlsx")
        riskevac_xl.run_workbook(path, changes=large_floor(rooms, corridors) | _NO_FIXES)
        for name, setting in (("every fire", "no"), ("risk", "yes")):
            cost = command("run", path, "--set", f"verify_risk={setting}")
            yield [f"{rooms} rooms, {corridors} corridors: {name}", f"{cost.seconds:.1f} s", f"{cost.megabytes:.0f} MB"]


if __name__ == "__main__":
    table("Any floor", ("Calculation, warm", "Time"), _calculations())
    with tempfile.TemporaryDirectory() as temporary:
        table("`riskevac run`", ("Workbook", "Time", "Memory"), _commands(Path(temporary)))
