"""Our layers beside those measured in the Steckler, NBS and VTT tests, and beside CFAST's for the same tests."""

import csv
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from riskevac_xl.engines.smoke.engine import Simulator, output_times
from riskevac_xl.engines.smoke.model import OUTSIDE, Fan, Fire, Opening, Plan, Room
from riskevac_xl.engines.smoke.results import Series

Row = dict[str, str]
STECKLER_CENTRE, STECKLER_OTHER = (
    "Steckler, burner free at the centre",
    "Steckler, burner at a wall, in a corner or raised",
)
STECKLER_LOW_K = "the same, with a lining of k = 0.1 W/m·K"
_OPENINGS = ("wall", "leak")
_STEADY = 1800.0
_THIN_ROOF = 0.001  # kρc so small that the model's least heat transfer governs: 1 mm of steel stores almost nothing


class Triple(NamedTuple):
    measured: float
    ours: float
    cfast: float


class Comparison(NamedTuple):
    """Peak temperature rise in K, and the layer's last depth in m."""

    group: str
    rise: Triple
    depth: Triple


class History(NamedTuple):
    title: str
    measured: list[Row]
    ours: Series
    room: int


def read_rows(folder: Path, name: str, **where: str) -> list[Row]:
    with (folder / f"{name}.csv").open(encoding="utf-8-sig", newline="") as stream:
        return [row for row in csv.DictReader(stream) if all(row[key] == value for key, value in where.items())]


def steckler(folder: Path) -> Iterator[Comparison]:
    for row in read_rows(folder, "steckler"):
        n = {key: float(value) for key, value in row.items() if value.replace(".", "", 1).isdigit()}
        air, height = n["ambient_C"], n["room_height_m"]
        room = Room("room", n["room_width_m"] * n["room_depth_m"], height, air, n["ceiling_krc_kW2s_m4K2"])
        opening = Opening("door", 0, OUTSIDE, n["opening_width_m"], n["opening_sill_m"], n["opening_top_m"])
        plan = Plan((room,), (opening,), (), Fire(curve=((0, n["hrr_kW"]),)), air)
        last = Simulator(plan).series(_STEADY, np.array([_STEADY])).rooms[0, 0]
        is_free = row["burner_position"] == "Center" and not n["burner_raised"]
        # The lining's conductivity is in doubt. Either value gives us the least heat transfer, and the same result.
        groups = {"cfast": STECKLER_CENTRE, "cfast_k01": STECKLER_LOW_K} if is_free else {"cfast": STECKLER_OTHER}
        for deck, group in groups.items():
            yield Comparison(
                group,
                Triple(n["meas_Tu_C"] - air, last["temp"] - air, n[f"{deck}_Tu_C"] - air),
                Triple(height - n["meas_z_m"], height - last["z"], height - n[f"{deck}_z_m"]),
            )


def _room(row: Row) -> Room:
    area, height, krc = (
        float(row["width_m"]) * float(row["depth_m"]),
        float(row["height_m"]),
        float(row["ceiling_krc_kW2s_m4K2"]),
    )
    if row.get("section_heights_m"):  # a sloping roof becomes a flat one over the same volume
        heights, areas = (np.array(row[f"section_{part}"].split(";"), float) for part in ("heights_m", "areas_m2"))
        height, krc = float(np.trapezoid(areas, heights)) / area, _THIN_ROOF
    return Room(row["room"], area, height, float(row["ambient_C"]), krc, float(row["width_m"]))


def plan_of(folder: Path, series: str, test: str) -> Plan:
    rooms = tuple(map(_room, read_rows(folder, "rooms", series=series, test=test)))
    number = {room.name: index for index, room in enumerate(rooms)} | {"OUTSIDE": OUTSIDE}
    links = [
        row for row in read_rows(folder, "openings", series=series, test=test) if row.get("open_fractions", "1") == "1"
    ]
    openings = tuple(
        Opening(
            "", number[r["room_from"]], number[r["room_to"]], float(r["width_m"]), float(r["sill_m"]), float(r["top_m"])
        )
        for r in links
        if r["type"] in _OPENINGS
    )
    fans = tuple(
        Fan("", number[r["room_from"]], 60 * float(r["fan_flow_m3_s"]), True, ramp=0)
        for r in links
        if r["type"] not in _OPENINGS
    )
    points = read_rows(folder, "fires", series=series, test=test)
    curve = tuple((float(r["t_after_ignition_s"]), float(r["hrr_kW"])) for r in points)
    return Plan(rooms, openings, fans, Fire(number[points[0]["room"]], curve=curve), rooms[0].air_temp)


def _ours(folder: Path, row: Row) -> tuple[Series, int]:
    plan, end = plan_of(folder, row["series"], row["test"]), float(row["t_end_s"])
    return Simulator(plan).series(end, output_times(end, 5)), [room.name for room in plan.rooms].index(row["room"])


def rooms_and_halls(folder: Path) -> Iterator[Comparison]:
    for row in read_rows(folder, "summary"):
        series, room = _ours(folder, row)
        layer, height = series.rooms[:, room], float(row["height_m"])
        yield Comparison(
            "VTT hall"
            if row["series"] == "vtt"
            else "NBS fire room"
            if row["room"] == "Fire Room"
            else "NBS corridor and beyond",
            Triple(
                float(row["meas_max_rise_K"]),
                layer["temp"].max() - float(row["ambient_deck_C"]),
                float(row["cfast_max_rise_K"]),
            ),
            Triple(height - float(row["meas_z_end_m"]), height - layer["z"][-1], height - float(row["cfast_z_end_m"])),
        )


def histories(folder: Path) -> Iterator[History]:
    for test, tree in (("100A", "tree1"), ("100A", "tree5"), ("case2", "mean"), ("case3", "mean")):
        row = read_rows(folder, "summary", test=test, tree=tree)[0]
        measured = [
            r
            for r in read_rows(folder, f"{row['series']}_series", test=test, tree=tree)
            if float(r["t_s"]) <= float(row["t_end_s"])
        ]
        yield History(
            f"{row['series'].upper()} {test}" + (f", {row['room'].lower()}" if tree != "mean" else ""),
            measured,
            *_ours(folder, row),
        )


def bias_and_scatter(predicted: list[float], measured: list[float]) -> tuple[float, float]:
    """The geometric mean of predicted over measured, and the standard deviation of its logarithm."""
    logs = np.log(np.array(predicted) / np.array(measured))
    return math.exp(logs.mean()), float(logs.std(ddof=1))
