"""People as a fluid, against closed forms, an independent calculation and whole persons in queues."""

import math
import random

import numpy as np
import pytest

from riskevac_xl.engines.egress.flow import Evacuation, Flows, Pace
from riskevac_xl.engines.egress.network import SAFE, Door, EgressSpace, EgressStair, Network, Ways
from riskevac_xl.engines.egress.queues import Party, QueueLeg, leaving_times


def space(people=0.0, walk=10.0, capacity=1e6, points=()):
    return EgressSpace(people, capacity, walk, walk, points)


def evacuation(spaces, doors, *, quickest=True, burning=None, walks=None, stairs=()):
    network = Network(tuple(spaces), tuple(Door(*door) for door in doors), walks or {}, tuple(stairs))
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
    room = EgressSpace(1, 1e6, 5, 5, ({0: 26, 1: 1},))
    assert empty([room, space(0, 60)], [(0, SAFE, 1), (0, 1, 1), (1, SAFE, 1)], quickest=False)[0] == 20


def test_a_way_through_a_crowd_that_never_starts_ends_late_but_ends():
    times = empty([space(10), space(50, 10, 20)], [(0, 1, 1), (1, SAFE, 1)], [0, math.inf])
    assert 10 / 1.3 * 2 < times[1] < math.inf


def test_it_agrees_with_whole_persons_on_a_fixed_route():
    persons = leaving_times([Party(60, 10, (QueueLeg(0, 0, 0, 1 / 2.4), QueueLeg(1, 10, 1, 1 / 1.2)))])[-1]
    times = empty([space(60, 0), space(0, 13)], [(0, 1, 1.6), (1, SAFE, 0.8)], [10, 0])
    assert times == pytest.approx([persons[0], persons[1]], abs=0.5)


def test_a_walk_is_rounded_up_to_a_step():
    spaces, doors = [space(0.1, 0), space(0, 1.3 * 10.1)], [(0, 1, 1), (1, SAFE, 1)]
    assert 10.1 < empty(spaces, doors)[1] <= 11


def test_people_who_meet_in_a_door_have_half_of_it_each():
    """Each crowd's shortest way is through the other's space, so 180 people pass a door of 1.5 persons a second."""
    spaces = [space(90, 0), space(90, 0), space(0, 1), space(0, 1)]
    doors = [(0, 2, 9), (1, 3, 9), (2, 3, 1), (2, SAFE, 9), (3, SAFE, 9)]
    walks = {(2, 0, 3): 99, (3, 1, 4): 99}
    cleared = evacuation(spaces, doors, walks=walks, quickest=False).run(np.zeros(4))
    assert cleared.doors[2] == pytest.approx(180 / 1.5, abs=1.5)


def test_a_door_can_be_narrower_one_way():
    spaces = [space(150, 0), space(0, 0)]
    assert empty(spaces, [(0, 1, 1, 2), (1, SAFE, 9)])[0] == pytest.approx(150 / 1.5)
    assert empty(spaces, [(1, 0, 1, 2), (1, SAFE, 9)])[0] == pytest.approx(150 / 3)


def test_a_stair_takes_what_it_holds_and_then_what_it_carries_away():
    def hall(people, *more_doors):
        return empty([space(people, 0)], [(0, SAFE, 4, None, 0), *more_doors], stairs=[EgressStair(30, 1.5)])[0]

    assert hall(24) == pytest.approx(24 / 6)
    assert hall(330) == pytest.approx((330 - 30) / 1.5, abs=1)
    assert hall(330, (0, SAFE, 4, None, 0)) == pytest.approx((330 - 30) / 1.5, abs=1)
    assert hall(330, (0, SAFE, 4, None, 0), (0, SAFE, 1)) == pytest.approx((330 - 30) / 3, abs=1.5)


def test_a_stair_empties_while_nobody_moves():
    spaces, doors = [space(30, 0), space(30, 0)], [(0, SAFE, 4, None, 0), (1, SAFE, 4, None, 0)]
    assert empty(spaces, doors, [0, 100], stairs=[EgressStair(30, 0.5)])[1] == pytest.approx(105)
    assert empty(spaces, doors, [0, 10], stairs=[EgressStair(30, 0.5)])[1] == pytest.approx(30 / 0.5, abs=1)


def test_a_queue_at_a_narrow_stair_counts_from_two_doors_away():
    spaces = [space(600, 5), space(0, 6, 75)]
    times = empty(spaces, [(0, 1, 3), (1, SAFE, 3, None, 0), (0, SAFE, 1)], stairs=[EgressStair(1, 1.5)])
    assert 600 / 3 <= max(times) <= 600 / 3 + 8


class TestSmoke:
    """A room with a short way through space 1, and a long one through spaces 2 and 3."""

    SPACES = (space(30, 0), space(0, 2), space(0, 13), space(0, 13))
    DOORS = ((0, 1, 1), (1, SAFE, 1), (0, 2, 1), (2, 3, 1), (3, SAFE, 1))

    def used(self, smoky, start=100.0, spaces=SPACES, doors=DOORS):
        times = np.full(len(spaces), math.inf)
        times[list(smoky)] = list(smoky.values())
        cleared = evacuation(spaces, doors).run(np.full(len(spaces), start), times)
        return {number for number, time in enumerate(cleared.spaces) if time}

    def test_people_take_a_clear_way_however_long(self):
        assert self.used({1: 100}) == {0, 2, 3}
        assert 1 in self.used({1: 100.1})

    def test_they_look_all_along_it(self):
        spaces = (space(1, 0), space(0, 90), space(0, 2), space(0, 2))
        assert self.used({}, spaces=spaces) == {0, 2, 3}
        assert self.used({3: 0}, spaces=spaces) == {0, 1}

    def test_their_own_space_does_not_count(self):
        assert self.used({0: 0, 1: 0}) == {0, 2, 3}

    def test_with_no_clear_way_they_take_the_quickest(self):
        assert self.used({1: 0, 3: 0}, spaces=(space(1, 0), *self.SPACES[1:])) == {0, 1}

    def test_they_choose_again_in_each_space(self):
        spaces = (space(1, 0), space(0, 26), space(0, 2), space(0, 50))
        doors = ((0, 1, 1), (1, 2, 1), (2, SAFE, 1), (1, 3, 1), (3, SAFE, 1))
        assert [self.used({2: at}, spaces=spaces, doors=doors) for at in (110, 130)] == [{0, 1, 3}, {0, 1, 2}]

    def test_a_clear_loop_that_leads_nowhere_is_no_way(self):
        spaces = (space(1, 0), space(0, 2), space(0, 2), space(0, 13))
        doors = ((0, 1, 1), (1, 2, 1), (1, 2, 1), (1, 3, 1), (3, SAFE, 1))
        assert self.used({3: 100.5}, spaces=spaces, doors=doors) == {0, 1, 3}


@pytest.mark.parametrize("seed", range(60))
def test_nobody_is_lost_or_made_and_no_limit_is_exceeded(seed):
    rng, count = random.Random(seed), 2 + seed % 9
    spaces = []
    for _ in range(count):
        people = rng.choice([0, 5, 120])
        spaces.append(space(people, rng.uniform(0, 30), people + rng.uniform(3, 60)))
    doors = [(n, rng.randrange(-1, n), rng.uniform(0.6, 3)) for n in range(count)]
    doors += [(*rng.sample(range(-1, count), 2), rng.uniform(0.6, 2)) for _ in range(seed % 5)]
    doors = [(*door, None, rng.choice([None, 0, 1]) if SAFE in door[:2] else None) for door in doors]
    stairs = [EgressStair(rng.uniform(5, 80), rng.uniform(0.8, 3)) for _ in range(2)]
    run = evacuation(spaces, doors, quickest=bool(seed % 4), burning=rng.randrange(count), stairs=stairs)
    starts = np.array([rng.uniform(0, 90) for _ in spaces])
    total = sum(each.people for each in spaces)
    smoky = np.array([rng.choice([math.inf, rng.uniform(0, 150)]) for _ in spaces])
    last = run.run(starts, smoky).spaces
    counts = run.headcounts(starts, np.arange(0, last.max() + 2, 1.0), smoky)
    assert counts.inside.sum(axis=1) + counts.safe == pytest.approx(total)
    assert counts.safe[-1] == pytest.approx(total)
    assert np.diff(counts.safe).max() <= 1.5 * sum(door[2] for door in doors if SAFE in door[:2]) + 1e-6
    assert (counts.inside <= np.array([each.capacity for each in spaces]) + 1e-6).all()
    assert (counts.inside[counts.times[:, None] > last + 0.5] < 1e-6).all()
