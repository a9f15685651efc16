"""Sets of workbooks and tables of tunnels: python -m benchmarks.batches"""

import random
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl

import riskevac_xl
from riskevac_xl.apps.cli.demo import EXAMPLES
from riskevac_xl.jobs.outputs.table_writer import write_table

from .engine import median_seconds
from .processes import command
from .report import table


def _beside_openpyxl(folder: Path, name: str, kind: Any, example: str) -> list[str]:
    riskevac_xl.new_workbook(kind, path := folder / f"{name}.xlsx", example=example)
    riskevac_xl.run_workbook(path)
    # A changed input makes every result differ from the stored one, so that all of them are written.
    change = {"daily_traffic": 9000} if kind == "tunnel" else {"air_temp": 21, "case_name": "b"}
    jobs = (
        lambda: riskevac_xl.run_workbook(path, out=folder / "a.xlsx", changes=change),
        lambda: openpyxl.load_workbook(path).save(folder / "b.xlsx"),
    )
    # Taking turns gives both the same share of a busy machine.
    ours, theirs = np.median([[median_seconds(job, 1) for job in jobs] for _ in range(9)], axis=0)
    return [name, f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.2f}"]


def _sets(folder: Path) -> Iterator[list[object]]:
    for count in (100, 1000):
        (books := folder / str(count)).mkdir()
        for number in range(count):
            shutil.copy(folder / "building.xlsx", books / f"{number}.xlsx")
        for workers in (1, 2):
            cost = command("run", books, "--jobs", workers, "--set", f"air_temp={20 + workers}")
            yield [f"{count:,}", workers, f"{cost.seconds:.1f} s", f"{cost.megabytes:.0f} MB"]


def _tunnels(folder: Path) -> Iterator[list[str]]:
    rng = random.Random(0)
    for count in (1000, 10_000):
        rows = [
            [
                f"T{n}",
                rng.randint(200, 6000),
                rng.randint(500, 40_000),
                rng.choice(["one_way", "two_way"]),
                rng.choice([0, 350, 500, 750]),
            ]
            for n in range(count)
        ]
        write_table(
            path := folder / "tunnels.csv",
            [["name", "tunnel_length", "daily_traffic", "traffic_direction", "exit_spacing"], *rows],
            "en",
        )
        ways: tuple[tuple[object, ...], ...] = (("--no-measures", "--jobs", 1), ("--no-measures",), ())
        yield [f"{count:,}", *(f"{command('rank', path, *more).seconds:.1f} s" for more in ways)]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, headings = Path(name), ("Example", "Read, calculate and save", "openpyxl load and save", "Ratio")
        table("One workbook", headings, (_beside_openpyxl(folder, key, *example) for key, example in EXAMPLES.items()))
        table("Sets of building workbooks", ("Workbooks", "Workers", "Time", "Largest process"), _sets(folder))
        headings = ("Tunnels", "Risk values, one worker", "Risk values, two", "With the best measure, two")
        table("Portfolios", headings, _tunnels(folder))


if __name__ == "__main__":
    main()
