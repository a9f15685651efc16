"""Validation against experiments and CFAST: python -m benchmarks.validate DATA

Prints the tables of docs/validation.md and writes its plots. The grid of floors takes about ten minutes.
"""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from riskevac_xl.building.cautions import late_corridor
from riskevac_xl.building.model import CORRIDOR, FIRE_ROOM

from . import plots
from .experiments import Comparison, bias_and_scatter, histories, rooms_and_halls, steckler
from .floor_grid import GRID, Floor, floors
from .report import table


def _experiment_rows(comparisons: list[Comparison]) -> Iterator[list[object]]:
    for group in dict.fromkeys(comparison.group for comparison in comparisons):
        members = [comparison for comparison in comparisons if comparison.group == group]
        figures = [
            bias_and_scatter([triple[model] for triple in triples], [triple.measured for triple in triples])
            for triples in ([member.rise for member in members], [member.depth for member in members])
            for model in (1, 2)
        ]
        yield [group, len(members), *(f"{bias:.2f} ({scatter:.2f})" for bias, scatter in figures)]


def _ratios(members: list[Floor], room: int) -> str:
    ratios = [
        ours / theirs for ours, theirs in (floor.times(room) for floor in members) if max(ours, theirs) < math.inf
    ]
    return f"{min(ratios):.2f} to {max(ratios):.2f}" if ratios else "—"


def _floor_rows(grid: list[Floor]) -> Iterator[list[object]]:
    for closes in (False, True):
        for area in GRID["fire_room_area"]:
            members = [f for f in grid if (f.run.floor.room_door.closes, f.run.floor.fire_room.area) == (closes, area)]
            filled = [floor for floor in members if floor.times(CORRIDOR)[1] < math.inf]
            passing = [floor for floor in members if floor.run.judgement.verdict == "OK"]
            yield [
                "shuts" if closes else "open",
                area,
                _ratios(members, FIRE_ROOM),
                _ratios(members, CORRIDOR),
                f"{sum(floor.times(CORRIDOR)[0] == math.inf for floor in filled)} of {len(filled)}",
                f"{np.median([floor.corridor_rise for floor in filled]):.0f}" if filled else "—",
                f"{sum(floor.fails_in_cfast for floor in passing)} of {len(passing)}",
            ]


def _warning_rows(grid: list[Floor]) -> Iterator[list[object]]:
    passing = [floor for floor in grid if floor.run.judgement.verdict == "OK"]
    for warned in (True, False):
        members = [floor for floor in passing if bool(late_corridor(floor.run.floor)) == warned]
        yield [
            "with the warning" if warned else "without",
            len(members),
            sum(floor.fails_in_cfast for floor in members),
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of measurements that docs/validation.md describes")
    parser.add_argument(
        "--out", type=Path, default=Path(__file__).parents[1] / "docs" / "images", help="where the plots go"
    )
    parser.add_argument("--no-grid", action="store_true", help="compare with the experiments only")
    options = parser.parse_args()
    if not (options.data / "steckler.csv").is_file():
        parser.error(f"{options.data} has no steckler.csv")
    options.out.mkdir(parents=True, exist_ok=True)

    comparisons = [*steckler(options.data), *rooms_and_halls(options.data)]
    headings = ("Tests", "Points", "Rise, ours", "Rise, CFAST", "Depth, ours", "Depth, CFAST")
    table("Bias (scatter) against experiments", headings, _experiment_rows(comparisons))
    plots.plot_comparisons(comparisons, options.out / "experiments.png")
    plots.plot_histories(list(histories(options.data)), options.out / "histories.png")
    if options.no_grid:
        return
    grid, unfinished = floors()
    columns = (
        "Door",
        "Fire room, m²",
        "Fire room, ours / CFAST",
        "Corridor, ours / CFAST",
        "Only CFAST's corridor fills",
    )
    title = f"{len(grid)} floors ({unfinished} more that CFAST did not finish)"
    table(title, (*columns, "CFAST's corridor layer, K", "Our OK is NG in CFAST"), _floor_rows(grid))
    table("The warning", ("Our OKs", "Floors", "NG in CFAST"), _warning_rows(grid))
    plots.plot_floors(grid, options.out / "floors.png")


if __name__ == "__main__":
    main()
