"""People as a fluid, against closed forms, an independent calculation and whole persons in queues."""

import math
import random

import numpy as np
import pytest

from riskevac_xl.egress.flow import Evacuation, Flows, Pace
from riskevac_xl.egress.network import SAFE, Door, Network, Space, Ways
from riskevac_xl.egress.queues import Leg, Party, leaving_times


def space(people=0.0, walk=10.0, capacity=1e6, points=()):
    return Space(people, capacity, walk, walk, points)


def evacuation(spaces, doors, *, quickest=True, burning=None, walks=None):
    network = Network(tuple(spaces), tuple(Door(*door) for door in doors), walks or {})
    return Evacuation(Flows(Ways(network, burning), Pace(1.3, 1.5, quickest)))


def empty(spaces, doors, starts=None, **options):
    return evacuation(spaces, doors, **options).run(np.array(starts or [0] * len(spaces), float)).spaces.tolist()


def test_an_inner_room_meets_the_independent_calculation():
    spaces = [space(20, 8), space(100, 25), space(90, 15), space(0, 20, 60 / 0.3), space(0, 3, 8 / 0.2)]
    doors = [(0, 1, 0.8), (1, 3, 1.6), (2, 3, 1.6), (3, 4, 1.5), (4, SAFE, 0.9)]
    assert empty(spaces, doors, [50, 50, 80, 0, 0]) == pytest.approx([66.7, 100, 117.5, 193.7, 223.3], abs=1.2)


@pytest.mark.parametrize(("people", "walk"), [(5, 30), (200, 10), (40, 0), (0.1, 0)])
def test_one_room_takes_its_walk_or_its_queue_and_never_less(people, walk):
    exact = 7 + max(walk / 1.3, people / 1.5)
    assert exact - 1e-9 <= empty([space(people, walk)], [(0, SAFE, 1)], [7])[0] <= exact + 0.5


def test_the_quickest_way_uses_both_exits_and_the_nearest_only_one():
    spaces, doors = [space(300, 1), space(0, 10)], [(0, 1, 20), (1, SAFE, 1), (1, SAFE, 2)]
    walks = {(1, 0, 1): 13, (1, 0, 2): 26}
    assert empty(spaces, doors, walks=walks, quickest=False)[1] == pytest.approx(10 + 300 / 1.5, abs=1)
    assert empty(spaces, doors, walks=walks)[1] == pytest.approx(20 + (300 - 10 * 1.5) / 4.5, abs=1)


def test_equal_ways_share_equally_whatever_their_widths():
    assert empty([space(300, 0)], [(0, SAFE, 1), (0, SAFE, 2)], quickest=False) == pytest.approx([100])


def test_a_queue_beyond_a_wide_door_counts():
    spaces = [space(600, 5), space(0, 6, 75)]
    times = empty(spaces, [(0, 1, 3), (1, SAFE, 0.85), (0, SAFE, 0.85)])
    ideal = (600 + 6 / 1.3 * 1.275) / 2.55  # by the first doors' widths alone it would be 367 s
    assert ideal <= max(times) <= ideal + 6


def test_a_full_space_shares_its_outflow_by_the_widths_of_its_doors():
    run = evacuation([space(400, 0), space(400, 0), space(0, 1, 10)], [(0, 2, 1), (1, 2, 3), (2, SAFE, 1)])
    before, after = run.headcounts(np.zeros(3), [50, 150]).inside
    assert (before - after).tolist() == pytest.approx([37.5, 112.5, 0], abs=0.01)


def test_nobody_enters_the_fire_room_who_has_another_way():
    spaces, doors = [space(10), space(0, 1), space(0, 90)], [(0, 1, 1), (1, SAFE, 1), (0, 2, 1), (2, SAFE, 1)]
    assert empty(spaces, doors)[2] == 0
    assert empty(spaces, doors, burning=1)[1] == 0
    assert empty(spaces, doors[:2], burning=1)[1] > 0


def test_a_starting_point_walks_to_the_door_of_its_own_shortest_way():
    room = Space(1, 1e6, 5, 5, ({0: 26, 1: 1},))
    assert empty([room, space(0, 60)], [(0, SAFE, 1), (0, 1, 1), (1, SAFE, 1)], quickest=False)[0] == 20


def test_a_way_through_a_crowd_that_never_starts_ends_late_but_ends():
    times = empty([space(10), space(50, 10, 20)], [(0, 1, 1), (1, SAFE, 1)], [0, math.inf])
    assert 10 / 1.3 * 2 < times[1] < math.inf


def test_it_agrees_with_whole_persons_on_a_fixed_route():
    persons = leaving_times([Party(60, 10, (Leg(0, 0, 0, 1 / 2.4), Leg(1, 10, 1, 1 / 1.2)))])[-1]
    times = empty([space(60, 0), space(0, 13)], [(0, 1, 1.6), (1, SAFE, 0.8)], [10, 0])
    assert times == pytest.approx([persons[0], persons[1]], abs=0.5)


@pytest.mark.parametrize("seed", range(60))
def test_nobody_is_lost_or_made_and_no_limit_is_exceeded(seed):
    rng, count = random.Random(seed), 2 + seed % 9
    spaces = [space(p := rng.choice([0, 5, 120]), rng.uniform(0, 30), p + rng.uniform(3, 60)) for _ in range(count)]
    doors = [(n, rng.randrange(-1, n), rng.uniform(0.6, 3)) for n in range(count)]
    doors += [(*rng.sample(range(-1, count), 2), rng.uniform(0.6, 2)) for _ in range(seed % 5)]
    run = evacuation(spaces, doors, quickest=bool(seed % 4), burning=rng.randrange(count))
    starts, total = np.array([rng.uniform(0, 90) for _ in spaces]), sum(each.people for each in spaces)
    last = run.run(starts).spaces
    counts = run.headcounts(starts, np.arange(0, last.max() + 2, 1.0))
    assert counts.inside.sum(axis=1) + counts.safe == pytest.approx(total)
    assert counts.safe[-1] == pytest.approx(total)
    assert np.diff(counts.safe).max() <= 1.5 * sum(width for *sides, width in doors if SAFE in sides) + 1e-6
    assert (counts.inside <= np.array([each.capacity for each in spaces]) + 1e-6).all()
    assert (counts.inside[counts.times[:, None] > last + 0.5] < 1e-6).all()
