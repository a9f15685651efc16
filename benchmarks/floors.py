"""Time and memory of the kind `floor`: python -m benchmarks.floors"""

import functools
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import riskevac_xl
from riskevac_xl.jobs.exports import export
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.reader import read_floor
from riskevac_xl.methods.floor.route_b.calculation import verify_route_b
from riskevac_xl.methods.floor.route_b.reader import read_route_b

from .cfast_runner import run_cfast
from .engine import median_seconds
from .large_floors import large_floor
from .processes import command
from .report import table

_NO_FIXES = {"find_fixes": "no"}
_RISK = {"verify_risk": "yes"}


def cfast_yardstick() -> float:
    """One CFAST run of the example building with a 5 MW fire; the best of three."""
    text = export("building", BUILDING.check(BUILDING.example() | {"q_max": 5000}))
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


def _route_b() -> Iterator[list[str]]:
    """Corridors in a ring and across it, with a stair at only two, so that smoke has very many paths."""
    given: dict[str, Any] = large_floor(200, 40) | {"verify_route_b": "yes"}
    far = {f"S{n}" for n in range(2, 40, 2) if n != 20}
    doors = [row for row in given["openings"] if row["to"] not in far and row["from"][0] + row["to"][0] != "CC"]
    pairs = [
        sorted((n, (n + step) % 40), key=lambda c: (-min(c % 20, -c % 20), c)) for n in range(40) for step in (1, 3)
    ]
    doors += [
        {"name": f"C{a}>C{b}", "from": f"C{a}", "to": f"C{b}", "width": 1.6, "top": 2.1, "fire_class": (a + b) % 3}
        for a, b in pairs
    ]
    given |= {"openings": doors, "rooms": [row for row in given["rooms"] if row["name"] not in far]}

    def checked(with_fixes: bool) -> None:
        verify_route_b(read_route_b(v := FLOOR.check(given), read_floor(v)), with_fixes)

    for name, with_fixes in (("every check, from the inputs", False), ("the same, with the search for fixes", True)):
        yield [
            f"Route B, 200 rooms on 40 corridors: {name}",
            f"{median_seconds(functools.partial(checked, with_fixes), 3):.2f} s",
        ]


def _commands(folder: Path) -> Iterator[list[str]]:
    for rooms, corridors, settings in ((40, 4, ("no", "yes")), (400, 20, ("no",))):
        riskevac_xl.new_workbook("floor", path := folder / f"{rooms}.xlsx")
        riskevac_xl.run_workbook(path, changes=large_floor(rooms, corridors) | _NO_FIXES)
        for setting in settings:
            name = "risk" if setting == "yes" else "every fire"
            cost = command("run", path, "--set", f"verify_risk={setting}")
            yield [f"{rooms} rooms, {corridors} corridors: {name}", f"{cost.seconds:.1f} s", f"{cost.megabytes:.0f} MB"]


if __name__ == "__main__":
    table("Any floor", ("Calculation, warm", "Time"), (*_calculations(), *_route_b()))
    with tempfile.TemporaryDirectory() as temporary:
        table("`riskevac run`", ("Workbook", "Time", "Memory"), _commands(Path(temporary)))
