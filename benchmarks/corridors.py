"""When smoke comes down beyond the fire room in the FM and DelCo tests: measured, by both our models and by CFAST."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from riskevac_xl.engines.smoke.engine import Simulator, output_times
from riskevac_xl.engines.smoke.model import BOTH
from riskevac_xl.formats.cfast import cfast_input

from .cfast_runner import first_below, run_cfast
from .experiments import Row, plan_of, read_rows

HEIGHTS = (1.8, 1.5)
_WARM, _STAYS, _TOO_EARLY = 5.0, 20.0, 15.0  # K, s, s
_INTERVAL = 0.25
_SERIES = {"fm": "FM", "delco": "DelCo"}


class Descent(NamedTuple):
    """`predicted` has the published model's time, the expansion model's and CFAST's."""

    group: str
    measured: float
    predicted: tuple[float, ...]


def _measured(rows: list[Row], height: float) -> float:
    """A measured height is noise until the layer is warm, so it counts once it is warm and stays down."""
    sampled, *columns = ([float(row[key] or "nan") for row in rows] for key in ("t_s", "meas_z_m", "meas_Tu_C"))
    times = output_times(sampled[-1], _INTERVAL)
    z, temp = (np.interp(times, sampled, column) for column in columns)
    down = (z <= height) & (temp >= temp[0] + _WARM)
    for time in times[down]:
        if down[(times >= time) & (times <= time + _STAYS)].all():
            return float(time)
    return math.inf


def descents(folder: Path) -> Iterator[Descent]:
    """A room with several stations has their median."""
    for series, test in dict.fromkeys((row["series"], row["test"]) for row in read_rows(folder, "rooms")):
        plan, rows = plan_of(folder, series, test), read_rows(folder, "series", series=series, test=test)
        times = output_times(end := max(float(row["t_s"]) for row in rows), _INTERVAL)
        ours = [Simulator(plan, model=model).series(end, times).rooms["z"] for model in BOTH]
        cfast = run_cfast(cfast_input(plan, Simulator(plan).run(end), 1))
        for number, room in (each for each in enumerate(plan.rooms) if each[0] != plan.fire.room):
            is_next = any({o.a, o.b} == {number, plan.fire.room} for o in plan.openings)
            group = f"{_SERIES[series]}, {'next to the fire' if is_next else 'a room further'}"
            trees = dict.fromkeys(row["tree"] for row in rows if row["room"] == room.name)
            stations = [[row for row in rows if (row["room"], row["tree"]) == (room.name, tree)] for tree in trees]
            for height in HEIGHTS:
                measured = float(np.median([_measured(station, height) for station in stations]))
                predicted = (*(first_below(times, z[:, number], height) for z in ours), cfast.time_to(number, height))
                if _TOO_EARLY <= measured < math.inf:
                    yield Descent(group, measured, predicted)
