"""What each fire room of a floor is verified against, and which room decides."""

import math
from itertools import permutations
from types import SimpleNamespace

import pytest

from riskevac_xl.methods.floor.fire import RoomFire
from riskevac_xl.methods.floor.form import read_risk
from riskevac_xl.methods.floor.reader import read_floor
from riskevac_xl.methods.floor.risk import VerifiedRoom, case_of, ranked_risk, risk_ratio, unlikely, verify_floor
from riskevac_xl.methods.floor.spread import Working
from riskevac_xl.methods.floor.ways.routes import Routes
from tests.support.floor_parts import corridor, floor_of, script_smoke, values_of
from tests.support.floors import OUT, opening, room

TABLE_C2 = {
    0.5: "dining light_dining restaurant",
    1.2: "assembly fixed_seats stage",
    1.5: "dwelling",
    3: "bedroom",
    7: "sales furniture_sales mall",
    9: "clinic welfare",
    10: "classroom storage",
}


def test_each_use_has_its_ratio_of_table_c2_but_never_more_than_the_floors():
    expected = {use: ratio for ratio, uses in TABLE_C2.items() for use in uses.split()}
    rooms = [room(use, 20, use=use, occupants=1) for use in expected]
    for use, most in (("school", 10), ("office", 4)):
        floor = floor_of(rooms, [opening(name, OUT) for name in expected], use=use)
        found = {space.name: risk_ratio(floor, n) for n, space in enumerate(floor.spaces)}
        assert found == {name: min(ratio, most) for name, ratio in expected.items()}


ROOMS = [room("A", 100, occupants=30, walk=0), room("B", 75, use="dining", occupants=15, walk=0), corridor()]
DOORS = [opening("A", OUT, 1, "closing_door"), opening("B", OUT, 1)]


def read(**more):
    v = values_of(ROOMS, DOORS, verify_risk="yes", **more)
    return read_floor(v), read_risk(v)


def case(**more):
    return case_of(*read(sprinkler="yes", p_sprinkler=0.9, p_door=0.8, **more), 1)


def test_a_room_is_verified_with_the_whole_floor_and_only_the_systems_that_it_has():
    found = case()
    assert (found.area, found.occupants, found.risk_ratio) == (175, 45, 0.5)
    assert found.allowed == pytest.approx(0.14 * 0.5 / 45)
    assert {each.subject: each.probability for each in found.scenarios()} == pytest.approx(
        {
            Working(True, False, True, False): 0.72,
            Working(True, False, False, False): 0.18,
            Working(False, False, True, False): 0.08,
            Working(False, False, False, False): 0.02,
        }
    )


def test_a_system_that_a_fire_has_nothing_of_counts_as_failed_in_it():
    floor, given = read()
    for space, doors_work in ((0, [True, False]), (1, [False, False])):
        found = case_of(floor, given, space, RoomFire(Routes(floor), space)).scenarios()
        assert [each.subject.door for each in found] == doors_work


def test_a_system_with_no_reliability_stays_as_it_is():
    (scenario,) = case_of(*read(alarm_delay=30, p_alarm=None, p_door=None), 0).scenarios()
    assert scenario.subject == Working(False, False, True, True)


@pytest.mark.parametrize(("probability", "count"), [(0, 0), (0.019, 0), (0.099, 1), (0.101, 2), (0.29, 3)])
def test_the_scenarios_that_are_written_off_are_the_least_likely(probability, count):
    found = [(each.sprinkler, each.door) for each in unlikely(case(), probability / case().allowed)]
    assert found == [(False, False), (False, True), (True, False)][:count]
    assert not list(unlikely(case(allocation="proportional"), 1000))


def verified(space, verdict, needed, allowed):
    return VerifiedRoom(SimpleNamespace(space=space), SimpleNamespace(verdict=verdict, needed=needed, allowed=allowed))


def test_any_room_that_fails_decides_and_the_one_that_needs_most_of_its_allowance_governs():
    rooms = [verified(0, "NG", 1, 4), verified(1, "OK", 1, 2), verified(2, "OK", 0, 1), verified(3, "OK", 0, 9)]
    rooms.insert(2, verified(4, "OK", 3, 8))
    for order in permutations(rooms):
        risk = ranked_risk(order)
        assert (risk.verdict, list(risk.ranked), risk.governing) == ("NG", rooms, rooms[1].verification)
    assert risk.of(4) is rooms[2].verification


def test_a_room_needs_the_probability_of_the_fires_that_are_too_fast_for_it(monkeypatch):
    """A takes 20 s to empty and B 10 s, and each has 2 / √α seconds. So they pass up to an α of 0.01 and of 0.04."""

    def script(tried):
        return {"t10": {"A": 1, "B": 1}, "t_limit": dict.fromkeys("AB", 1 + 2 / math.sqrt(tried.alpha))}

    script_smoke(monkeypatch, script)
    floor, given = read(p_door=None)
    risk = verify_floor(Routes(floor), given)
    tails = [0.5 * math.erfc((math.log(alpha) + 4.32) / 0.955 / math.sqrt(2)) for alpha in (0.01, 0.04)]
    assert [risk.of(space).needed for space in (0, 1)] == pytest.approx(tails, rel=0.01)
    assert (risk.verdict, risk.case.risk_ratio) == ("NG", 0.5)
