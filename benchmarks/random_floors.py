"""Seeded random floors that the published model passes, judged by each of our models and by CFAST's smoke."""

import math
import random
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from riskevac_xl import InputError
from riskevac_xl.engines.smoke.constants import DROPPED
from riskevac_xl.engines.smoke.results import Smoke
from riskevac_xl.formats.cfast import cfast_input
from riskevac_xl.methods.building.calculation import BuildingRun, BuildingRuns
from riskevac_xl.methods.building.cautions import Plain, model_cautions
from riskevac_xl.methods.building.form import BUILDING
from riskevac_xl.methods.building.model import CORRIDOR
from riskevac_xl.methods.building.reader import read_building
from riskevac_xl.methods.building.verdict import BuildingJudgement, judge

from .cfast_runner import CfastRun, run_cfast

LENGTH = 1200.0
_FIRST_LENGTH, _INTERVAL = 150.0, 1.0
_PATIENCE = 60.0  # seconds that one run of CFAST may take


class Theirs(NamedTuple):
    """The verdict worked from CFAST's times, and how warm its corridor's layer is at the limit, in K above the air."""

    judgement: BuildingJudgement
    corridor_rise: float


class Floor(NamedTuple):
    """`cfast` is None where CFAST did not finish."""

    number: int
    changes: dict[str, Any]
    runs: BuildingRuns
    cfast: Theirs | None

    @property
    def outcome(self) -> str:
        """Our verdict with both models, and the first warning that it has about them."""
        if self.runs.verdict != "OK" or not (first := next(model_cautions(self.runs), None)):
            return self.runs.verdict
        return "OK, warned of the window" if isinstance(first, Plain) else "OK, warned of displaced air"


def _changes(rng: random.Random) -> dict[str, Any]:
    """All else is as on the example floor. The window grows with the room's side, so that Qmax suits the room."""

    def spread(low: float, high: float) -> float:
        return float(f"{math.exp(rng.uniform(math.log(low), math.log(high))):.3g}")

    area, height, leaves = spread(25, 1000), round(rng.uniform(2.6, 3.5), 1), rng.randint(2, 4)
    return {
        "fire_room_area": area,
        "fire_room_height": height,
        "total_room_area": round(area + spread(200, 2000)),
        "corridor_area": spread(40, 400),
        "corridor_height": round(rng.uniform(2.4, 3.0), 1),
        "window_width": round(math.sqrt(area) * rng.uniform(0.5, 1.2), 1),
        "window_top": height,
        "room_door_count": leaves,
        "room_door_open_count": rng.randint(1, leaves),
        "room_door_closes": rng.choice(["no", "yes"]),
        "alpha": spread(0.005, 0.2),
        "sprinkler": rng.choice(["no", "yes"]),
        "exhaust_corridor": rng.choice([0, spread(100, 500)]),
        "exhaust_fire_room": rng.choice([0, 0, spread(100, 500)]),
        "exhaust_start": rng.choice(["fire_room_smoke", "corridor_smoke"]),
        "ceiling_finish": rng.choice(["gypsum", "lightweight_concrete"]),
    }


def _passing(seed: int) -> Iterator[tuple[dict[str, Any], BuildingRuns]]:
    rng = random.Random(seed)
    while True:
        try:
            runs = BuildingRuns(read_building(BUILDING.check(BUILDING.example() | (changes := _changes(rng)))))
        except InputError:
            continue
        if runs.of("published").verdict == "OK":
            yield changes, runs


def _times_in(cfast: CfastRun, run: BuildingRun, length: float) -> Smoke:
    plan = run.plan
    return replace(
        run.smoke,
        t_end=length,
        t10=tuple(cfast.time_to(i, DROPPED * room.height) for i, room in enumerate(plan.rooms)),
        t_limit=tuple(cfast.time_to(i, plan.limit_height) for i in range(len(plan.rooms))),
        break_times=tuple(cfast.time_warm(o.a, o.break_temp) if o.break_temp else math.inf for o in plan.openings),
    )


def on_its_own_layers(run: BuildingRun) -> Theirs:
    """CFAST's vents cannot follow a layer. So each switch is read from a run, earliest first, and fed to the next."""
    plan, length = run.plan, _FIRST_LENGTH
    count = len(plan.rooms)
    triggers = {when.room for when in (*(fan.starts for fan in plan.fans), *(o.shuts for o in plan.openings))}
    pending = {room for room in triggers if room is not None} | {count + i for i in range(len(plan.openings))}
    known = [math.inf] * (count + len(plan.openings))
    while True:
        given = replace(run.smoke, t_end=length, t10=tuple(known[:count]), break_times=tuple(known[count:]))
        found = _times_in(cfast := run_cfast(cfast_input(plan, given, _INTERVAL), _PATIENCE), run, length)
        times = found.t10 + found.break_times
        first = min(pending, key=times.__getitem__)
        if times[first] < math.inf:
            known[first] = times[first]
            pending.remove(first)
        elif (
            judgement := judge(run.building, run.routes, found, LENGTH)
        ).verdict != "UNDETERMINED" or length >= LENGTH:
            layer = np.interp(judgement.corridor.limit, cfast.columns["Time"], cfast.columns[f"ULT_{CORRIDOR + 1}"])
            return Theirs(judgement, float(layer) - plan.rooms[CORRIDOR].air_temp)
        else:
            length *= 2


def _patiently(run: BuildingRun) -> Theirs | None:
    try:
        return on_its_own_layers(run)
    except (RuntimeError, subprocess.TimeoutExpired):
        return None


def floors(seed: int, count: int, workers: int = 2) -> list[Floor]:
    drawn = list(islice(_passing(seed), count))
    with ThreadPoolExecutor(workers) as pool:
        theirs = pool.map(_patiently, [runs.of("published") for _, runs in drawn])
        return [Floor(number, *ours, cfast) for number, (ours, cfast) in enumerate(zip(drawn, theirs, strict=True), 1)]
