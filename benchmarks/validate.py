"""Validation against experiments and CFAST: python -m benchmarks.validate DATA

Prints the tables of docs/validation.md and writes its plots. The random floors take about half an hour.
"""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path

from . import plots
from .corridors import Descent, descents
from .experiments import Comparison, bias_and_scatter, histories, rooms_and_halls, steckler
from .random_floors import Floor, floors
from .report import table

SEED, FLOORS = 20261221, 210
_SHOWN = ("fire_room_area", "corridor_area", "alpha", "room_door_closes", "exhaust_fire_room", "exhaust_corridor")


def _experiment_rows(comparisons: list[Comparison]) -> Iterator[list[object]]:
    for group in dict.fromkeys(comparison.group for comparison in comparisons):
        members = [comparison for comparison in comparisons if comparison.group == group]
        figures = [
            bias_and_scatter([triple[model] for triple in triples], [triple.measured for triple in triples])
            for triples in ([member.rise for member in members], [member.depth for member in members])
            for model in (1, 2)
        ]
        yield [group, len(members), *(f"{bias:.2f} ({scatter:.2f})" for bias, scatter in figures)]


def _corridor_rows(found: list[Descent]) -> Iterator[list[object]]:
    for group in dict.fromkeys(descent.group for descent in found):
        members = [descent for descent in found if descent.group == group]
        measured = [member.measured for member in members]
        figures = (bias_and_scatter([member.predicted[i] for member in members], measured) for i in range(3))
        yield [group, len(members), *(f"{bias:.2f} ({scatter:.2f})" for bias, scatter in figures)]


def _verdict_rows(drawn: list[Floor]) -> Iterator[list[object]]:
    for ours in sorted({floor.outcome for floor in drawn}):
        theirs = [floor.cfast and floor.cfast.judgement.verdict for floor in drawn if floor.outcome == ours]
        yield [ours, len(theirs), *map(theirs.count, ("OK", "NG", "UNDETERMINED", None))]


def _missed_rows(drawn: list[Floor]) -> Iterator[list[object]]:
    for floor in drawn:
        if floor.outcome == "OK" and floor.cfast and floor.cfast.judgement.verdict == "NG":
            margins = (
                f"{judgement.margin:.0f}" for judgement in (floor.runs.deciding.judgement, floor.cfast.judgement)
            )
            yield [
                floor.number,
                *(floor.changes[name] for name in _SHOWN),
                *margins,
                f"{floor.cfast.corridor_rise:.1f}",
            ]


def _report_floors(drawn: list[Floor]) -> None:
    headings = ("Ours, with `both`", "Floors", "OK in CFAST", "NG in CFAST", "Undetermined", "CFAST did not finish")
    table("Floors that the published model passes", headings, _verdict_rows(drawn))
    columns = ("Floor", *_SHOWN, "Our margin", "CFAST's", "Its corridor's layer, K")
    table("Passed and unflagged, but NG in CFAST", columns, _missed_rows(drawn))
    judged = [(floor.runs, floor.cfast.judgement) for floor in drawn if floor.cfast]
    shuts = [ours.building.room_door.closes for ours, theirs in judged if ours.verdict != "OK" == theirs.verdict]
    print(f"\nWe fail {len(shuts)} that CFAST passes, {sum(shuts)} of them with a door that shuts.")
    pairs = [(ours.shown.judgement.room.limit, theirs.room.limit) for ours, theirs in judged]
    ratios = [ours / theirs for ours, theirs in pairs if max(ours, theirs) < math.inf]
    print(f"Fire room's limit time, published over CFAST's: {min(ratios):.2f} to {max(ratios):.2f} in {len(ratios)}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of measurements that docs/validation.md describes")
    parser.add_argument(
        "--out", type=Path, default=Path(__file__).parents[1] / "docs" / "images", help="where the plots go"
    )
    parser.add_argument("--floors", type=int, default=FLOORS, help="how many random floors; 0 for none")
    parser.add_argument("--seed", type=int, default=SEED)
    options = parser.parse_args()
    if not ((data := options.data / "experiments") / "steckler.csv").is_file():
        parser.error(f"{data} has no steckler.csv")
    options.out.mkdir(parents=True, exist_ok=True)

    comparisons = [*steckler(data), *rooms_and_halls(data)]
    headings = ("Tests", "Points", "Rise, ours", "Rise, CFAST", "Depth, ours", "Depth, CFAST")
    table("Bias (scatter) against experiments", headings, _experiment_rows(comparisons))
    plots.plot_comparisons(comparisons, options.out / "experiments.png")
    plots.plot_histories(list(histories(data)), options.out / "histories.png")
    rows = _corridor_rows(list(descents(options.data / "corridors")))
    table("Time to come down, predicted over measured", ("Room", "Points", "Published", "Expansion", "CFAST"), rows)
    if options.floors:
        _report_floors(drawn := floors(options.seed, options.floors))
        plots.plot_floors(drawn, options.out / "floors.png")


if __name__ == "__main__":
    main()
