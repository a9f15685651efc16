"""The expansion model against closed forms, conservation, and the check values of an independent implementation."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.random_plans import log_uniform, random_plan_or_sealed
from riskevac_xl import RiskEvacError
from riskevac_xl.engines.smoke import engine
from riskevac_xl.engines.smoke.engine import Simulator, output_times
from riskevac_xl.engines.smoke.leaks import leaks
from riskevac_xl.engines.smoke.model import OUTSIDE, Fan, Fire, Opening, Plan, Room, When
from riskevac_xl.methods.building.calculation import BuildingRuns
from tests.support.buildings import building

NO_FAN = {"exhaust_corridor": 0}
SMALL = NO_FAN | {"corridor_area": 50}
SHUTS = {"room_door_closes": "yes"}
# Fire room 10 % and 1.8 m, corridor 10 % and 1.8 m, floor egress, displaced air's corridor; °C at 120 s; verdicts
CHECK_VALUES = [
    ({}, (81.9, 180.2, 184.1, 284.8, 256.5, 133.1, 277.6), 58.6, "OK OK"),
    (NO_FAN | {"alpha": 0.2}, (58.6, 119.9, 124.0, 155.5, 196.4, 82.8, 120.2), 144.0, "NG NG"),
    (
        SMALL | {"fire_room_area": 1000, "sprinkler": "yes"},
        (118.7, 400.8, 254.6, 372.8, 296.8, 87.8, 143.6),
        43.1,
        "OK OK",
    ),
    (
        SMALL | SHUTS | {"fire_room_area": 200, "sprinkler": "yes"},
        (49.0, 113.7, 116.2, 168.2, 180.6, 80.1, 116.7),
        90.1,
        "NG OK",
    ),
    (SMALL | SHUTS | {"alpha": 0.2}, (58.6, 119.3, 106.3, 130.7, 162.4, 52.1, 78.8), 143.9, "NG OK"),
    ({"fire_room_area": 1000, "alpha": 0.2}, (83.2, 161.8, 155.8, 200.8, 214.3, 86.4, 151.2), 98.1, "NG OK"),
]


def expanding(plan, *times):
    return Simulator(plan, 0.1, model="expansion").series(max(times), np.array(times, float))


@pytest.mark.parametrize(("changes", "times", "celsius", "verdicts"), CHECK_VALUES)
def test_the_check_values(changes, times, celsius, verdicts):
    runs = BuildingRuns(building(**changes))
    run, displaced = runs.of("expansion"), runs.of("displaced_air").smoke
    smoke = run.smoke
    found = (smoke.t10[0], smoke.t_limit[0], smoke.t10[1], smoke.t_limit[1], run.judgement.floor_egress)
    assert (*found, displaced.t10[1], displaced.t_limit[1]) == pytest.approx(times, rel=0.02, abs=1)
    assert expanding(run.plan, 120).rooms["temp"][0, 0] - 20 == pytest.approx(celsius - 20, rel=0.02)
    assert f"{run.verdict} {runs.of('published').verdict}" == verdicts


def test_a_sealed_room_leaks_and_has_the_orifice_pressure():
    """Just after ignition nothing is lost yet, and only cool air leaves."""
    plan = Plan((Room("a", 100, 3, width=5),), (), (), Fire(0, curve=((0, 353),)))
    area = 1.7e-4 * 2 * (5 + 20) * 3 + 5.2e-5 * 100
    expected = 353 / 293 / 2 * (1 / (0.7 * area)) ** 2  # 353 kW makes 1 m³/s
    assert expanding(replace(plan, leaky=True), 1e-4).rooms["pressure"][0, 0] == pytest.approx(expected, rel=1e-3)
    assert Simulator(plan, model="expansion").run(60) == Simulator(replace(plan, leaky=True), model="expansion").run(60)


def test_pressures_without_leakage_are_not_shown_and_the_published_model_ignores_leakage():
    plan = BuildingRuns(building()).shown.plan
    series = expanding(plan, 100)
    assert np.isnan([*series.rooms["pressure"][0], *series.openings["dp_floor"][0]]).all()
    assert Simulator(replace(plan, leaky=True)).run(600) == Simulator(plan).run(600)


@pytest.mark.parametrize("seed", range(200))
def test_the_enthalpy_that_leaves_each_room_is_the_heat_that_it_gains(seed):
    """At constant pressure a room's air holds the same enthalpy, however hot it is."""
    plan = random_plan_or_sealed(random.Random(seed))
    fans = [replace(fan, starts=When(), ramp=0) for fan in plan.fans]
    openings = [o for o in plan.openings if not o.is_window]
    plan = replace(plan, fans=tuple(fans), openings=tuple(openings))
    series = Simulator(plan, model="expansion").series(300, np.array([40.0, 300.0]))
    air = [room.air_temp + 273 for room in plan.rooms] + [plan.outside_temp + 273]
    for t, q, rooms, flows in zip(series.times, series.q, series.rooms, series.openings, strict=True):
        hot, out = [*rooms["temp"] + 273, air[-1]], np.zeros(len(air))
        for o, m in zip((*plan.openings, *leaks(plan)), flows, strict=True):
            cool = sum(m[name] * air[o.a if m[name] > 0 else o.b] for name in ("maa", "mas"))
            carried = (
                cool + m["msa"] * hot[o.a if m["msa"] > 0 else o.b] + m["mss12"] * hot[o.a] + m["mss21"] * hot[o.b]
            )
            out[o.a] += carried
            out[o.b] -= carried
        for fan in plan.fans:
            out[fan.room] += 353 * fan.flow / 60 * (1 if fan.exhaust else -1)
        gains = [
            (q if i == 0 else 0) - max(math.sqrt(room.krc / math.pi / t), 0.02) * room.area * (hot[i] - air[i])
            for i, room in enumerate(plan.rooms)
        ]
        # maa is a net of two flows, whose temperatures may differ.
        slack = 0.002 * max(q, 1) + _counterflow(plan, air)
        assert out[:-1] == pytest.approx(gains, abs=slack)


def _counterflow(plan, air):
    """A bound on the enthalpy that air of two temperatures swaps through the openings, in kW."""
    return sum(
        0.7 * o.width * (o.top - o.bottom) ** 1.5 * abs(air[o.a] - air[o.b]) ** 1.5 * 0.12
        for o in (*plan.openings, *leaks(plan))
    )


@pytest.mark.parametrize("seed", range(25))
def test_each_room_gains_the_mass_that_its_openings_and_fans_bring(seed):
    rng = random.Random(seed)
    rooms = tuple(Room(str(i), log_uniform(rng, 20, 80), 3) for i in range(2))
    doors = (Opening("", 0, 1, rng.uniform(0.8, 2), 0, 2.4), Opening("", 1, OUTSIDE, rng.uniform(0.5, 1), 0, 2))
    fan = Fan("", rng.randrange(2), rng.uniform(0, 15), rng.random() < 0.5, ramp=0)
    plan = Plan(rooms, doors, (fan,), Fire(0, rng.uniform(0.01, 0.05), 1500), leaky=rng.random() < 0.5)
    start = max(Simulator(plan, model="expansion").run(600).t10) + 1  # a thinner layer warms as if it were thicker
    series = expanding(plan, *np.linspace(start, start + 60, 601))
    for i, room in enumerate(rooms):
        z, density = series.rooms["z"][:, i], 353 / (series.rooms["temp"][:, i] + 273)
        mass = room.area * (353 / 293 * z + density * (3 - z))
        inflow = series.openings["net"] @ [(o.b == i) - (o.a == i) for o in (*doors, *leaks(plan))]
        if fan.room == i:
            inflow += fan.flow / 60 * (-density if fan.exhaust else 353 / 293)
        assert mass[-1] - mass[0] == pytest.approx(np.trapezoid(inflow, series.times), rel=0.005)


@pytest.mark.parametrize("seed", [*range(200), 504, 2966, 8803])
def test_any_plan_stays_finite_and_bounded(seed):
    plan = random_plan_or_sealed(random.Random(seed))
    simulator = Simulator(plan, model="expansion")
    layers = simulator.series(1800, output_times(1800, 60)).rooms
    assert (layers["temp"] >= np.array([room.air_temp for room in plan.rooms]) - 1e-9).all()
    assert ((layers["z"] >= 0) & (layers["z"] <= [0.99 * room.height for room in plan.rooms])).all()
    assert simulator.run(1800).steps < 50_000


def test_a_solver_failure_is_an_error(monkeypatch):
    monkeypatch.setattr(engine, "_KERNEL", lambda *_: False)
    with pytest.raises(RiskEvacError, match="did not converge"):
        _ = BuildingRuns(building(smoke_model="expansion")).verdict
