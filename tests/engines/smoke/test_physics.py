import math
import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.random_plans import random_plan
from riskevac_xl import InputError
from riskevac_xl.engines.smoke.cautions import FanPressure, range_cautions
from riskevac_xl.engines.smoke.engine import Simulator, output_times
from riskevac_xl.engines.smoke.model import OUTSIDE, Deadline, Fan, Fire, Opening, Plan, Room, When
from riskevac_xl.engines.smoke.results import FLOWS
from tests.support import reference_smoke

TWO_ROOMS = Plan(
    (Room("a", 80, 2.8, 24), Room("b", 40, 2.5, 18, 1.33)),
    (Opening("door", 0, 1, 1.6, 0, 2.2, 2), Opening("out", 1, OUTSIDE, 0.9, 0.4, 2.0)),
    (),
    Fire(0, 0.05, 600),
    outside_temp=5,
)


def at(plan, *times):
    return Simulator(plan).series(max(times), np.array(times, float))


def test_layers_agree_with_a_plain_implementation():
    found = at(TWO_ROOMS, 150).rooms[0]
    z, temp = np.transpose(reference_smoke.layers(TWO_ROOMS, 150, 0.1))
    assert found["z"] == pytest.approx(z, abs=0.01)
    assert found["temp"] - 15 == pytest.approx(temp - 288, rel=0.01)


@pytest.mark.parametrize("seed", range(12))
def test_each_opening_agrees_with_thin_strips(seed):
    plan = random_plan(random.Random(seed))
    plan = replace(plan, openings=tuple(replace(o, shuts=When(math.inf), break_temp=None) for o in plan.openings))
    series = at(plan, 400)
    sides = [(x["z"], x["temp"] + 273, r.air_temp + 273) for x, r in zip(series.rooms[0], plan.rooms, strict=True)]
    sides.append((1e9, plan.outside_temp + 273, plan.outside_temp + 273))
    for o, found in zip(plan.openings, series.openings[0], strict=True):
        if abs(found["dp_floor"]) < 1e6:
            m, dp = reference_smoke.strip_flows(o.width, o.bottom, o.top, sides[o.a], sides[o.b], found["net"])
            signed = [m[0, *layers] - m[1, *layers] for layers in ("aa", "as", "sa")] + [
                m[0, "s", "s"],
                -m[1, "s", "s"],
            ]
            assert [found[flow] for flow in FLOWS] == pytest.approx(signed, abs=2e-3 * sum(m.values()) + 1e-5)
            assert found["dp_floor"] == pytest.approx(dp, rel=5e-3, abs=5e-3)


def test_a_fan_against_one_gap_needs_the_orifice_pressure():
    plan = Plan(
        (Room("a", 100, 3),), (Opening("gap", 0, OUTSIDE, 0.01, 0, 2),), (Fan("f", 0, 60, False),), Fire(0, 1e-5)
    )
    expected = 353 / 293 / 2 * (1 / (0.7 * 0.02)) ** 2
    assert at(plan, 30, 100).rooms["pressure"][:, 0] == pytest.approx([expected / 4, expected], rel=1e-6)
    smoke = Simulator(plan).run(100)
    assert list(range_cautions(smoke, [smoke])) == [FanPressure(pytest.approx(expected))]


def test_net_flows_round_a_loop_agree_with_a_general_solver():
    links = [(0, 1, 1.6), (1, 2, 0.9), (0, 2, 0.3), (2, OUTSIDE, 1.2), (1, OUTSIDE, 0.1)]
    rooms = tuple(Room(str(i), 100, 3, 10 * i) for i in range(3))
    fans = (Fan("out", 0, 300, True, ramp=0), Fan("in", 1, 120, False, ramp=0))
    plan = Plan(rooms, tuple(Opening("", a, b, width, 0, 2) for a, b, width in links), fans, Fire(0, 0.05, 900))
    series = at(plan, 200)
    sources = [-5 * 353 / (series.rooms["temp"][0, 0] + 273), 2 * 353 / 283, 0]
    assert series.openings["net"][0] == pytest.approx(reference_smoke.net_flows(plan, sources), rel=1e-5)


def test_a_closed_rooms_layer_gains_exactly_the_plumes_mass():
    plan = Plan((Room("a", 200, 6),), (), (), Fire(0, curve=((0, 300),)))
    series = Simulator(plan, 0.1).series(200, np.linspace(60, 200, 281))
    layer = series.rooms[:, 0]
    mass = 353 / (layer["temp"] + 273) * 200 * (6 - layer["z"])
    z0 = 1.02 * math.sqrt(4 * 300 / math.pi / 500) - 0.083 * 300**0.4
    assert mass[-1] - mass[0] == pytest.approx(
        np.trapezoid(0.08 * 300 ** (1 / 3) * (layer["z"] + z0) ** (5 / 3), series.times), rel=2e-3
    )


@pytest.mark.parametrize("seed", range(300))
def test_any_plan_stays_finite_bounded_and_balanced(seed):
    rng = random.Random(seed)
    plan = random_plan(rng)
    series = Simulator(plan, rng.choice([0.5, 600])).series(1800, output_times(1800, 60))
    assert all(
        np.isfinite(table[name]).all() for table in (series.rooms, series.openings) for name in table.dtype.names
    )
    assert (series.rooms["temp"] >= np.array([room.air_temp for room in plan.rooms]) - 1e-9).all()
    assert ((series.rooms["z"] >= 0) & (series.rooms["z"] <= [0.99 * room.height for room in plan.rooms])).all()
    net = series.openings["net"]
    assert (abs(sum(series.openings[flow] for flow in FLOWS) - net) <= 1e-3 * np.maximum(abs(net), 1)).all()
    smoke = Simulator(plan).run(1800)
    starts = [fan.starts.delay + (0 if fan.starts.room is None else smoke.t10[fan.starts.room]) for fan in plan.fans]
    for i, room in enumerate(plan.rooms) if all(not 1700 < start < math.inf for start in starts) else ():
        running = [fan for fan, start in zip(plan.fans, starts, strict=True) if fan.room == i and start < 1700]
        added = sum(
            f.flow / 60 * (-353 / (series.rooms["temp"][-1, i] + 273) if f.exhaust else 353 / (room.air_temp + 273))
            for f in running
        )
        through = sum(m * ((o.b == i) - (o.a == i)) for o, m in zip(plan.openings, net[-1], strict=True))
        assert through + added == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("seed", range(40))
def test_results_converge_as_dt_shrinks(seed):
    plan = random_plan(random.Random(seed))
    coarse, fine, finest = (Simulator(plan, dt).run(900) for dt in (0.5, 0.1, 0.03))

    def error(smoke):
        return max(
            abs(min(a, 900) - min(b, 900)) / max(min(b, 900), 50)
            for a, b in zip(smoke.t10 + smoke.t_limit, finest.t10 + finest.t_limit, strict=True)
        )

    assert error(coarse) < 0.02
    assert error(fine) < max(error(coarse), 1e-4)


def test_a_tabulated_fire_matches_the_same_t_squared_fire():
    curve = tuple((t, min(0.05 * t * t, 600)) for t in range(200))
    tabulated = Simulator(replace(TWO_ROOMS, fire=Fire(0, curve=curve))).run(300)
    assert tabulated.t_limit == pytest.approx(Simulator(TWO_ROOMS).run(300).t_limit, rel=2e-3)


def test_a_fire_is_capped_and_put_out_at_its_times():
    fire = Fire(0, 0.1, 5000, cap=200, cap_time=100, out_time=150)
    assert at(replace(TWO_ROOMS, fire=fire), 90, 110, 160).q == pytest.approx([810, 200, 0])


def test_a_window_breaks_when_the_layer_reaches_its_temperature_and_stays_open():
    plan = replace(TWO_ROOMS, openings=(*TWO_ROOMS.openings, Opening("w", 0, OUTSIDE, 5, 1, 2.8, break_temp=100)))
    broken = Simulator(plan).run(600).break_times[2]
    series = Simulator(plan).series(600, np.array([broken - 1, broken, 600]))
    assert series.rooms["temp"][1, 0] == pytest.approx(100)
    assert series.openings["msa"][0, 2] == 0
    assert series.openings["msa"][2, 2] > 0


def test_a_shut_door_leaves_a_centimetre_for_each_leaf():
    door, out = TWO_ROOMS.openings
    shut, gap = (
        replace(TWO_ROOMS, openings=(o, out)) for o in (replace(door, shuts=When()), replace(door, width=0.02))
    )
    assert Simulator(shut).run(900) == Simulator(gap).run(900)


def test_a_fan_with_no_way_to_the_outside_is_refused_by_name():
    window = Opening("w", 0, OUTSIDE, 5, 1, 2, break_temp=300)
    with pytest.raises(InputError, match="the big fan"):
        Simulator(replace(TWO_ROOMS, openings=(TWO_ROOMS.openings[0], window), fans=(Fan("the big fan", 1, 10, True),)))


@pytest.mark.parametrize("delay", [5, 500])
def test_stopping_early_changes_no_time(delay):
    whole = Simulator(TWO_ROOMS).run(1800)
    stopped = Simulator(TWO_ROOMS, deadlines=[Deadline(0, When(delay, 0))]).run(1800)
    assert stopped.t10[0] == whole.t10[0]
    assert min(whole.t10[0] + delay, whole.t_limit[0]) <= stopped.t_end < 200
