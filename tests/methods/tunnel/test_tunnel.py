import itertools
import math
import random

import numpy as np
import pytest

from riskevac_xl import InputError
from riskevac_xl.methods.tunnel.calculation import run_tunnel
from riskevac_xl.methods.tunnel.form import TUNNEL
from riskevac_xl.methods.tunnel.measures import measures
from riskevac_xl.methods.tunnel.method import results_of
from riskevac_xl.methods.tunnel.reader import read_tunnel
from riskevac_xl.methods.tunnel.wording import measure_label


def tunnel(changes=None, **more):
    return run_tunnel(read_tunnel(TUNNEL.check(TUNNEL.merged(TUNNEL.example(), (changes or {}) | more))))


@pytest.mark.parametrize(("start", "length", "people"), [(270, 0, 0), (420, 120, 18), (600, 510, 76.5)])
def test_check_values(start, length, people):
    found = results_of(tunnel(case_start_time=start))
    assert (found["case_affected_length"], found["case_people"]) == pytest.approx((length, people))


def walked(length, exits, fire, start, speed, smoke, two_way, people=1500):
    """Walk people one by one, in small steps."""
    caught = 0
    for x in (np.arange(people) + 0.5) * length / people:
        if x < fire or two_way:
            ways = [e for e in exits if (e - fire) * (x - fire) > 0 and abs(e - fire) > 10] + [
                0 if x < fire else length
            ]
            path = np.linspace(x, min(ways, key=lambda e: abs(e - x)), 1500)
            caught += (start + abs(path - x) / speed >= smoke[int(x > fire)](abs(path - fire))).any()
    return caught * length / people


@pytest.mark.parametrize("seed", range(36))
def test_the_exact_length_agrees_with_a_brute_force_walk(seed):
    rng = random.Random(seed)
    length, start, speed = rng.uniform(300, 2500), rng.uniform(100, 900), rng.uniform(0.5, 1.5)
    exits = sorted(rng.uniform(0, length) for _ in range(rng.choice([0, 1, 3, 6])))
    fire = [rng.uniform(0, length), 0, length - 3, exits[0] if exits else 5][seed % 4]
    t_down, d_down, spread = rng.uniform(200, 800), rng.uniform(0, 500), rng.uniform(0.2, 3)
    points = sorted((rng.uniform(0, 900), rng.uniform(200, 1500)) for _ in range(5))
    smoke = [lambda d: t_down + abs(d - d_down) / spread, lambda d: np.interp(d, *np.transpose(points))]
    found = results_of(
        tunnel(
            tunnel_length=length,
            exit_spacing=None,
            exit_positions=[[position] for position in exits],
            walking_speed=speed,
            traffic_direction="two_way" if seed % 3 else "one_way",
            fire_sizes=[["f", 1, 0, 0, t_down, d_down, spread]],
            smoke_table=[["f", "downstream", *point] for point in points],
            case_fire_size=None,
            case_fire_position=fire,
            case_start_time=start,
        )
    )["case_affected_length"]
    assert found == pytest.approx(walked(length, exits, fire, start, speed, smoke, seed % 3), abs=0.003 * length)


@pytest.mark.parametrize(
    "changes", [{}, {"exit_spacing": 0}, {"tunnel_length": 9000, "exit_spacing": 750}, {"tunnel_length": 1100}]
)
def test_the_risk_is_settled_in_the_number_of_fire_positions(changes):
    assert tunnel(changes).risk == pytest.approx(tunnel(changes, fire_positions=5000).risk, rel=3e-3)


def test_the_risk_is_the_sum_over_branches_worked_one_by_one():
    expected = 0
    for works in itertools.product((True, False), repeat=6):
        phone, button, detector, board, signs, extraction = works
        chance = math.prod(p if w else 1 - p for p, w in zip((0.9, 0.8, 0.9, 0.85, 0.9, 0.9), works, strict=True))
        aware = min([200] * phone + [50] * button + [60] * detector + [math.inf])
        start = (min(540, aware + 30 + 150) if board else 540) + 30
        size = [["f", 1, start, 0, 660 + 120 * extraction, 300, 0.5]]
        expected += (
            chance * tunnel(fire_sizes=size, facilities=[], case_fire_size=None, walking_speed=1.2 if signs else 1).risk
        )
    assert 0 < expected == pytest.approx(tunnel(fire_sizes=[["Lorry", 1, 540, 30, 660, 300, 0.5]]).risk)


def test_when_nobody_can_escape_the_risk_has_a_closed_form():
    run = tunnel(fire_sizes=[["Lorry", 1, 600, 0, 0, 0, 20]], facilities=[], fire_rate=2, correction_factor=3)
    assert run.risk == pytest.approx(2e-8 * 2.1 * 10_000 * 365 * 3 * 2100 * 0.15)
    assert tunnel(traffic_direction="one_way").risk == pytest.approx(tunnel().risk / 2)


def test_the_curves_hold_the_risk():
    run = tunnel()
    levels, curve = run.exceedance
    assert [np.diff(levels, prepend=0) @ curve, np.dot(*run.risk_curve)] == pytest.approx([run.risk] * 2)


def test_measures_are_ranked_and_equal_whole_runs():
    ranked = measures(tunnel())
    found = {measure_label(measure).en: measure.risk for measure in ranked}
    assert list(found.values()) == sorted(found.values())
    assert found["Phones: at half the spacing"] == pytest.approx(tunnel({"facilities.Phones.spacing": 100}).risk)
    assert found["Guide signs: made perfect"] == pytest.approx(tunnel({"facilities.Guide signs.reliability": 1}).risk)
    assert found["Smoke extraction: removed"] == pytest.approx(
        tunnel(facilities=TUNNEL.example()["facilities"][:-1]).risk
    )
    exits = [[350], [700], [875], [1050], [1400], [1750]]
    assert found["An exit added at 875 m"] == pytest.approx(tunnel(exit_spacing=None, exit_positions=exits).risk)


def test_twelve_facilities_are_allowed_and_thirteen_are_not():
    listed = [[f"d{n}", "detector", 0.5, None, 20 * n] for n in range(13)]
    assert tunnel(facilities=listed[:12]).tree.probability.shape == (4096,)
    with pytest.raises(InputError, match="0 to 12"):
        tunnel(facilities=listed)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"fire_sizes.Car.share": 0.7}, "sum to 1"),
        ({"fire_sizes.Car.spread": None}, "required"),
        ({"facilities.Phones.spacing": None}, "required"),
        ({"exit_positions": [[100]]}, "must be blank"),
        ({"case_fire_position": 2200}, "at most tunnel_length"),
    ],
)
def test_bad_tunnels(changes, message):
    with pytest.raises(InputError, match=message):
        tunnel(changes)
