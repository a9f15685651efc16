"""Whole commands beside CFAST, and sampling: python -m benchmarks.commands"""

import itertools
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import riskevac_xl
from riskevac_xl.jobs.demo.example_tables import uncertain_inputs
from riskevac_xl.jobs.exports import export
from riskevac_xl.jobs.outputs.table_writer import write_table
from riskevac_xl.methods.building.form import BUILDING

from .cfast_runner import run_cfast
from .processes import command
from .report import table


def _seconds(*arguments: object) -> float:
    """Without the sampling of memory, which is too coarse for so short a command."""
    started = time.perf_counter()
    subprocess.run([sys.executable, "-m", "riskevac_xl", *map(str, arguments)], capture_output=True, check=True)
    return time.perf_counter() - started


def _beside_cfast(path: Path) -> Iterator[list[str]]:
    """Medians of 15, taken in turn. A changed input makes the run write every result again."""
    text, alphas = export("building", BUILDING.check(BUILDING.example() | {"q_max": 5000})), itertools.count(40)
    jobs = {
        "CFAST": lambda: run_cfast(text).seconds,
        "`riskevac run`, nothing changed": lambda: _seconds("run", path),
        "`riskevac run`, an input changed": lambda: _seconds("run", path, "--set", f"alpha={next(alphas) / 1000}"),
        "`riskevac --help`": lambda: _seconds("--help"),
    }
    medians = np.median([[job() for job in jobs.values()] for _ in range(15)], axis=0)
    for name, seconds in zip(jobs, medians, strict=True):
        yield [name, f"{seconds:.2f} s", f"{seconds / medians[0]:.2f}"]


def _first_and_warm(path: Path) -> Iterator[list[str]]:
    for name in ("The first, which compiles", "The next"):
        cost = command("run", path, NUMBA_CACHE_DIR=str(path.parent / "cache"))
        yield [name, f"{cost.seconds:.1f} s", f"{cost.megabytes:.0f} MB"]


def _samples(path: Path) -> Iterator[list[object]]:
    write_table(given := path.with_name("distributions.csv"), uncertain_inputs(), "en")
    for runs, workers in ((10_000, 1), (10_000, 2), (100_000, 2)):
        cost = command("sample", path, given, "--runs", runs, "--jobs", workers)
        yield [f"{runs:,}", workers, f"{cost.seconds:.1f} s", f"{cost.megabytes:.0f} MB"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        riskevac_xl.new_workbook("building", book := Path(folder, "floor.xlsx"))
        riskevac_xl.run_workbook(book, changes={"q_max": 5000})
        table("The example building with a 5 MW fire", ("Command", "Time", "Over CFAST's"), _beside_cfast(book))
        table("`riskevac run`", ("Run", "Time", "Memory"), _first_and_warm(book))
        riskevac_xl.new_workbook("building", book := Path(folder, "example.xlsx"))
        table("`riskevac sample`", ("Samples", "Workers", "Time", "Largest process"), _samples(book))
