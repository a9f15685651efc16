"""Each step from a tunnel to its risk, against people walked one by one and sums worked by hand."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from riskevac_xl.methods.tunnel import walking
from riskevac_xl.methods.tunnel.bore import Bore, automatic_positions, exits_of, fire_positions
from riskevac_xl.methods.tunnel.calculation import run_tunnel
from riskevac_xl.methods.tunnel.measures import FacilityChange, NewExit, measures
from riskevac_xl.methods.tunnel.model import ChartedFire, Facility, FireSize, SmokePoint, SmokeSide, Spreading, Tunnel
from riskevac_xl.methods.tunnel.tree import tree_of


def fire(name, share, start, upstream, downstream=None):
    sides = [SmokeSide(formula=Spreading(*side)) for side in (upstream, downstream or upstream)]
    return FireSize(
        name=name, share=share, standard_start=start, alighting_time=20, upstream=sides[0], downstream=sides[1]
    )


def facility(kind, figure, reliability=1.0):
    return Facility(name=f"{kind} {figure}", kind=kind, reliability=reliability, figure=figure)


CAR, LORRY = fire("car", 0.7, 300, (400, 50, 0.5), (380, 0, 1)), fire("lorry", 0.3, 400, (300, 100, 2))
TUNNEL = Tunnel(
    **{"length": 600, "is_two_way": True, "daily_traffic": 8000, "vehicle_density": 80, "persons_per_vehicle": 1.5},
    **{"accident_rate": 4, "fire_per_accident": 0.3, "fire_rate": None, "correction_factor": 2, "exit_spacing": 0},
    **{"exit_positions": (150,), "exit_blocked_distance": 50, "walking_speed": 0.8, "response_time": 40},
    **{
        "fire_positions": 12,
        "sizes": (CAR, LORRY),
        "facilities": (),
        "charted": ChartedFire(size=CAR, position=260, start=310),
    },
)
FIRES_A_YEAR = 4e-8 * 0.3 * 0.6 * 8000 * 365 * 2


def caught(tunnel, size, position, start, speed, people=2000):
    """The metres of people who meet the smoke. Paths and smoke are straight between knots, so only those are tried."""
    length, total = tunnel.length, 0
    for smoke, way, portal in ((size.upstream, -1, position), (size.downstream, 1, length - position)):
        if way == 1 and not tunnel.is_two_way:
            continue
        distances = ((each - position) * way for each in tunnel.exit_positions)
        exits = np.array([portal, *(each for each in distances if each > tunnel.exit_blocked_distance)])
        origins = (np.arange(people)[:, None] + 0.5) * portal / people
        goals = exits[abs(exits - origins).argmin(axis=1)][:, None]
        t_down, d_down, spread = smoke.formula
        knots = [0, length, d_down, *(point.distance for point in smoke.points)]
        path = np.clip(knots, np.minimum(origins, goals), np.maximum(origins, goals))
        if smoke.points:
            arrives = np.interp(path, knots[3:], [point.time for point in smoke.points])
        else:
            arrives = t_down + abs(path - d_down) / spread
        total += (start + abs(path - origins) / speed >= arrives).any(axis=1).mean() * portal
    return total


@pytest.mark.parametrize("seed", range(6))
def test_the_length_that_is_caught_is_that_of_people_walked_one_by_one(seed, monkeypatch):
    rng, partly = random.Random(seed), 0
    monkeypatch.setattr(walking, "_MOST_AT_ONCE", [1, 10, 10**6][seed % 3])
    for _ in range(12):
        exits = tuple(rng.uniform(0, 600) for _ in range(rng.choice([0, 1, 4])))
        tunnel = replace(TUNNEL, exit_positions=exits, is_two_way=rng.random() < 0.8)
        points = sorted(SmokePoint(rng.uniform(0, 400), rng.choice([300, rng.uniform(100, 900)])) for _ in range(5))
        size = fire("", 1, 0, (rng.uniform(100, 500), rng.uniform(0, 700), rng.uniform(0.2, 3)))
        size = replace(size, downstream=replace(size.upstream, points=tuple(points)))
        position = rng.choice([20, rng.uniform(0, 600), rng.uniform(0, 600)])
        walks = [(rng.uniform(0, 500), rng.uniform(0.3, 2)) for _ in range(rng.choice([1, 3]))]
        expected = [caught(tunnel, size, position, *walk) for walk in walks]
        assert Bore(tunnel, only_fire=position).affected(size, walks)[:, 0] == pytest.approx(expected, abs=1)
        partly += any(5 < each < 500 for each in expected)
    assert partly >= 3


def test_an_exit_at_the_blocked_distance_is_unusable():
    tunnel = replace(TUNNEL, is_two_way=False)
    size = fire("", 1, 0, (100, 0, 1000))
    found = [Bore(tunnel, only_fire=position).affected(size, [(0, 1)])[0, 0] for position in (200, 200.5)]
    assert found == pytest.approx([100, 0], abs=0.3)


def test_exits_lie_between_the_portals():
    assert exits_of(replace(TUNNEL, exit_spacing=200)).tolist() == [200, 400]
    assert exits_of(replace(TUNNEL, exit_positions=(600, 599.5, 0, 0.5, 0.5))).tolist() == [0.5, 599.5]


def test_no_stretch_of_fire_positions_straddles_the_point_where_an_exit_is_blocked():
    positions, shares = fire_positions(
        replace(TUNNEL, fire_positions=4, exit_blocked_distance=20), np.array([10, 330.0])
    )
    assert shares * 600 == pytest.approx([10, 20, 140, 140, 20, 20, 125, 125])
    assert positions == pytest.approx([5, 20, 100, 240, 320, 340, 412.5, 537.5])
    assert fire_positions(TUNNEL, np.array([590.0]))[1].sum() == pytest.approx(1)
    assert [automatic_positions(replace(TUNNEL, length=length)) for length in (600, 1234, 30000)] == [100, 124, 2000]
    assert len(fire_positions(replace(TUNNEL, fire_positions=None), np.array([]))[0]) == 100


@pytest.mark.parametrize(
    ("facilities", "start", "speed", "delay"),
    [
        ([], 320, 0.8, 0),
        ([("call", 40), ("detector", 30)], 320, 0.8, 0),
        ([("warning", 15)], 320, 0.8, 0),
        ([("call", 40), ("call", 80), ("detector", 70), ("warning", 25), ("warning", 15)], 50 + 15 + 60, 0.8, 0),
        ([("call", 40), ("detector", 30), ("warning", 15)], 30 + 15 + 60, 0.8, 0),
        ([("detector", 290), ("warning", 15)], 320, 0.8, 0),
        ([("guidance", 0.5), ("smoke_delay", 0.5)], 320, 0.8, 0.5),
        ([("guidance", 0.9), ("guidance", 0.85), ("smoke_delay", 30), ("smoke_delay", 90)], 320, 0.9, 90),
    ],
)
def test_what_working_facilities_do_and_failed_ones_do_not(facilities, start, speed, delay):
    tree = tree_of(replace(TUNNEL, facilities=tuple(facility(*each) for each in facilities)))
    found = np.array([tree.starts(CAR), tree.speed, tree.smoke_delay])
    assert found[:, 0] == pytest.approx([start, speed, delay])
    assert found[:, -1] == pytest.approx([320, 0.8, 0])


def test_the_risk_and_its_curves_are_sums_over_sizes_branches_and_positions():
    facilities = facility("smoke_delay", 60, 0.9), facility("call", 40, 0.6), facility("guidance", 1.1, 0.8)
    tunnel = replace(TUNNEL, facilities=facilities, fire_positions=5)
    run, stretches = run_tunnel(tunnel), {50: 100, 125: 50, 175: 50, 250: 100, 350: 100, 450: 100, 550: 100}
    outcomes = [
        (FIRES_A_YEAR * size.share * held * guided, size, size.standard_start + 20 - delay, speed)
        for size in (CAR, LORRY)
        for delay, held in ((60, 0.9), (0, 0.1))
        for speed, guided in ((1.1, 0.8), (0.8, 0.2))
    ]
    frequency, shares = np.array([each[0] for each in outcomes]), np.array(list(stretches.values())) / 600
    people = 0.12 * np.array([[caught(tunnel, size, x, *walk) for x in stretches] for _, size, *walk in outcomes])
    assert run.along == pytest.approx(frequency @ people, rel=0.003)
    assert run.risk == pytest.approx(frequency @ people @ shares, rel=0.003)
    assert run.risk_curve == (pytest.approx(frequency), pytest.approx(people @ shares, abs=0.05))
    levels, curve = run.exceedance
    assert np.diff(levels, prepend=0) @ curve == pytest.approx(run.risk)
    assert (run.fit.high, run.sizes[1].size) == (pytest.approx(max(people @ shares), abs=0.05), LORRY)
    assert run.sizes[0].outcome_of_branch.tolist() == [0, 1, 0, 1, 2, 3, 2, 3]
    assert run.tree.works[3].tolist() == [True, False, False]
    run.bore.affected(CAR, [(260, 1.1)])
    some_new = run.bore.affected(CAR, [(260, 1.1), (500, 1)]) * 0.12
    assert some_new[0] == pytest.approx(people[0], abs=0.05)
    assert run.charted_length == pytest.approx(caught(tunnel, CAR, 260, 310, 0.8), abs=0.5)
    assert run_tunnel(replace(tunnel, fire_rate=6)).risk == pytest.approx(run.risk * 5)


def test_each_measure_is_worth_the_difference_of_two_whole_runs():
    facilities = facility("warning", 10, 0.9), facility("call", 160, 0.6), facility("guidance", 0.5, 0.8)
    tunnel = replace(TUNNEL, facilities=facilities, exit_positions=(50, 200, 350, 500))
    run = run_tunnel(tunnel)

    def risk(number, **change):
        changed = [replace(each, **change) if each is facilities[number] else each for each in facilities]
        return run_tunnel(replace(tunnel, facilities=tuple(changed))).risk

    expected = {
        NewExit(275): run_tunnel(replace(tunnel, exit_positions=(50, 200, 275, 350, 500))).risk,
        FacilityChange("call 160", "closer"): risk(1, figure=80),
    }
    for number, each in enumerate(facilities):
        expected[FacilityChange(each.name, "perfect")] = risk(number, reliability=1)
        expected[FacilityChange(each.name, "removed")] = risk(number, reliability=0)
    found = measures(run)
    assert {each.what: each.risk for each in found} == pytest.approx(expected)
    assert [each.change for each in found] == pytest.approx(sorted(after - run.risk for after in expected.values()))
    assert [each.change for each in found if "guidance" in getattr(each.what, "name", "")] == [0, 0]
    assert len(measures(run, with_removal=False)) == len(found) - 3
    assert math.isclose(measures(run_tunnel(TUNNEL))[0].what.position, 375)
