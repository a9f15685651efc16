"""The check values come from an independent implementation of the equations at Dt = 0.05 s."""

import numpy as np
import pytest

from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.methods.building.smoke_plan import build_plan
from tests.support.buildings import building, results

FAST = {"alpha": 0.2, "exhaust_corridor": 0}
NAMES = ("fire_room_t10", "fire_room_t_limit", "corridor_t10", "corridor_t_limit", "t_egress_floor")
CASES = [
    ({}, (81.9, 179.3, 188.2, 302.9, 260.6), 59),
    (FAST, (58.6, 118.7, 130.5, 165.2, 203.0), 144),
    (FAST | {"sprinkler": "yes"}, (58.6, 190.8, 182.1, 302.3, 254.6), 68),
    (FAST | {"exhaust_fire_room": 500, "exhaust_start": "fire_room_smoke"}, (58.6, 166.1, 243.9, 347.9, 316.3), 152),
    (FAST | {"fire_room_area": 20}, (9.6, 25.9, 46.1, 298.0, 131.8), 332),
]


@pytest.mark.parametrize("dt", [0.05, 0.5, 600])
@pytest.mark.parametrize(("changes", "times", "temperature"), CASES)
def test_check_values(changes, times, temperature, dt):
    found = results(dt=dt, **changes)
    assert [found[name] for name in NAMES] == pytest.approx(times, rel=0.005, abs=0.3)
    at_120 = Simulator(build_plan(building(**changes)), dt).series(1800, np.array([120.0])).rooms["temp"][0, 0]
    assert at_120 - 20 == pytest.approx(temperature - 20, rel=0.02)


def test_a_closet_that_makes_forward_differences_diverge_fills_its_corridor():
    assert results(fire_room_area=10, **FAST)["corridor_t_limit"] < 1800


def test_output_rows_do_not_move_the_results():
    assert results(output_interval=97) == results(output_interval=0.5)
