"""Times for the layers to reach 1.8 m over a grid of office floors, from our model and from CFAST."""

import itertools
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from riskevac_xl.building.calculation import FloorRun, run_floor
from riskevac_xl.building.form import FLOOR
from riskevac_xl.building.model import CORRIDOR, FIRE_ROOM
from riskevac_xl.building.reader import read_floor
from riskevac_xl.building.verdict import judge
from riskevac_xl.cfast.export import export
from riskevac_xl.smoke.constants import DROPPED

from .cfast_runner import CfastRun, run_cfast

GRID: dict[str, tuple[Any, ...]] = {
    "fire_room_area": (25, 50, 100, 200, 500, 1000),
    "corridor_area": (50, 200, 400),
    "alpha": (0.0125, 0.05, 0.2),
    "sprinkler": ("no", "yes"),
    "exhaust_corridor": (0, 200),
    "room_door_closes": ("no", "yes"),
}
LENGTH = 600.0
_PATIENCE = 60.0  # seconds that CFAST may take


class Floor(NamedTuple):
    """Our run of 1800 s, and CFAST's of LENGTH."""

    run: FloorRun
    cfast: CfastRun

    def times(self, room: int) -> tuple[float, float]:
        """Ours and CFAST's; infinite where the layer stays up."""
        return self.run.smoke.t_limit[room], self.cfast.time_to(room, self.run.plan.limit_height)

    @property
    def corridor_rise(self) -> float:
        """How warm CFAST's corridor layer is, in K above the air, as it reaches the limit."""
        return float(np.interp(self.times(CORRIDOR)[1], self.cfast.columns["Time"], self.cfast.columns["ULT_2"])) - 20

    @property
    def fails_in_cfast(self) -> bool:
        """The verdict with CFAST's smoke times, for the starts of evacuation as well as the limits."""
        run, rooms = self.run, (FIRE_ROOM, CORRIDOR)
        t10 = tuple(self.cfast.time_to(room, DROPPED * run.plan.rooms[room].height) for room in rooms)
        theirs = replace(run.smoke, t_end=LENGTH, t10=t10, t_limit=tuple(self.times(room)[1] for room in rooms))
        return judge(run.floor, run.routes, theirs).verdict == "NG"


def _patiently(text: str) -> CfastRun | None:
    try:
        return run_cfast(text, _PATIENCE)
    except (RuntimeError, subprocess.TimeoutExpired):
        return None


def floors(workers: int = 2) -> tuple[list[Floor], int]:
    """The floors that CFAST finished, and how many it did not.

    All else is as on the example floor, but the window grows with the fire room's side, so that Qmax suits the room.
    """
    inputs = []
    for values in itertools.product(*GRID.values()):
        changes = dict(zip(GRID, values, strict=True))
        window = 25 * (changes["fire_room_area"] / 500) ** 0.5
        inputs.append(FLOOR.check(FLOOR.example() | changes | {"window_width": window, "output_interval": 2}))
    with ThreadPoolExecutor(workers) as pool:
        runs = pool.map(_patiently, [export("building", v.changed(t_max=LENGTH)) for v in inputs])
        finished = [Floor(run_floor(read_floor(v)), theirs) for v, theirs in zip(inputs, runs, strict=True) if theirs]
    return finished, len(inputs) - len(finished)
