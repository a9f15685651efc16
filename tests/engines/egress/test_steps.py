"""A few people, stepped by hand. They walk 1 m a second, a door passes 1 a metre and second, and a step is 0.5 s."""

import math
from itertools import permutations

import numpy as np
import pytest

from riskevac_xl.core.errors import RiskEvacError
from riskevac_xl.engines.egress.flow import Evacuation, Flows, Pace
from riskevac_xl.engines.egress.network import SAFE, Door, EgressSpace, EgressStair, Network, Ways

NEVER = math.inf


def space(people=0.0, walk=0.0, capacity=1e6):
    return EgressSpace(people, capacity, walk, walk)


def evacuation(spaces, doors, *quickest, walks=None, stairs=(), parts=None):
    network = Network(tuple(spaces), tuple(Door(*door) for door in doors), walks or {}, tuple(stairs), parts or {})
    return Evacuation(Flows(Ways(network), Pace(1, 1, *quickest)))


def cleared(spaces, doors, *quickest, starts=None, smoky=None, **more):
    starts = np.array(starts or [0] * len(spaces), float)
    return evacuation(spaces, doors, *quickest, **more).run(starts, smoky and np.array(smoky, float))


@pytest.mark.parametrize(("walk", "takes"), [(0, 0.5), (0.5, 0.5), (0.51, 1), (4, 4)])
def test_a_walk_takes_whole_steps_and_at_least_one(walk, takes):
    assert cleared([space(0.1), space(0, walk)], [(0, 1, 1), (1, SAFE, 1)]).spaces.tolist() == [0.5, 0.5 + takes]


def test_steps_count_from_the_first_start_of_an_occupied_space():
    found = cleared([space(0.1), space(0.1), space()], [(0, SAFE, 1), (1, SAFE, 1)], starts=[7.3, 8.4, 0.1])
    assert found.spaces.tolist() == pytest.approx([7.8, 9.3, 0])


def test_a_later_run_from_other_starts_does_not_get_the_earlier_answer():
    run = evacuation([space(0.1), space(0.1)], [(0, SAFE, 1), (1, SAFE, 1)])
    assert run.run(np.array([0.0, 0.0])).spaces.tolist() == [0.5, 0.5]
    assert run.run(np.array([0.0, 9.0])).spaces.tolist() == [0.5, 9.5]
    assert run.run(np.array([4.0, 4.0])).spaces.tolist() == [4.5, 4.5]


def test_if_nobody_starts_nobody_leaves():
    assert cleared([space(3)], [(0, SAFE, 1)], starts=[NEVER]).spaces.tolist() == [0]


def test_an_egress_that_does_not_end_within_a_million_seconds_is_an_error():
    with pytest.raises(RiskEvacError, match="Egress has not ended"):
        cleared([space(1), space(1)], [(0, SAFE, 1), (1, SAFE, 1)], starts=[0, 1e6])


def test_the_last_of_a_queue_takes_only_the_time_that_it_needs():
    assert cleared([space(4.2)], [(0, SAFE, 2)]).doors.tolist() == pytest.approx([2.1])


def test_people_are_counted_in_spaces_in_queues_and_in_safety():
    run = evacuation([space(4), space(0, 2)], [(0, 1, 2), (1, SAFE, 1)])
    found = run.headcounts(np.full(2, 10.0), [0, 10, 10.9, 11, 13, 99])
    assert found.inside.tolist() == [[4, 0], [4, 0], [3, 1], [2, 2], [0, 3], [0, 0]]
    assert found.queues.tolist() == [[0, 0], [0, 0], [3, 0], [2, 0], [0, 1], [0, 0]]
    assert found.safe.tolist() == [0, 0, 0, 0, 1, 4]


def test_a_far_exit_is_reached_after_its_whole_walk():
    """Smoke in space 2 leaves only the exit that is 20 m off, while no other walk is over a step."""
    spaces, doors = [space(0.1), space(), space()], [(0, 1, 1), (1, 2, 1), (2, SAFE, 1), (1, SAFE, 1)]
    assert cleared(spaces, doors, smoky=[NEVER, NEVER, 0], walks={(1, 0, 3): 20}).doors.tolist() == [0.5, 0, 0, 20.5]


@pytest.mark.parametrize(("walks", "used"), [((3, 3.2), [True, False]), ((3.2, 3), [False, True])])
def test_a_few_people_take_the_exit_that_is_a_little_nearer(walks, used):
    spaces, doors = [space(0.1), space()], [(0, 1, 1), (1, SAFE, 1), (1, SAFE, 1)]
    assert (cleared(spaces, doors, walks={(1, 0, 1): walks[0], (1, 0, 2): walks[1]}).doors[1:] > 0).tolist() == used


def test_people_weigh_queues_unless_told_not_to():
    spaces, doors = [space(30)], [(0, SAFE, 1), (0, SAFE, 2)]
    assert cleared(spaces, doors).spaces[0] == pytest.approx(30 / 3, abs=0.3)
    assert cleared(spaces, doors, False).spaces[0] == 15


@pytest.mark.parametrize("beyond", [(1, SAFE, 9), (1, SAFE, 9, None, 0)])
def test_a_narrow_door_is_a_neck_however_wide_those_beyond_it(beyond):
    spaces, doors = [space(40), space(0, 0.5), space(0, 0.5)], [(0, 2, 9), (2, 1, 1), beyond, (0, SAFE, 1)]
    assert max(cleared(spaces, doors, stairs=[EgressStair(99, 9)]).spaces) == pytest.approx(20.5, abs=0.6)


def test_a_narrow_door_into_a_wide_stair_is_a_neck():
    spaces, doors = [space(40), space(0, 0.5)], [(0, 1, 9), (1, SAFE, 1, None, 0), (0, SAFE, 1)]
    assert max(cleared(spaces, doors, stairs=[EgressStair(99, 9)]).spaces) == pytest.approx(20.25, abs=0.6)


@pytest.mark.parametrize("starts", list(permutations((0, 10, 20))))
def test_each_room_walks_from_its_own_start(starts):
    found = cleared([space(0.1, 3)] * 3, [(n, SAFE, 1) for n in range(3)], starts=starts)
    assert found.spaces.tolist() == [start + 3 for start in starts]


@pytest.mark.parametrize("widths", [(1, 1.04), (1.04, 1)])
def test_a_room_is_empty_when_its_last_door_is(widths):
    assert cleared([space(4.2)], [(0, SAFE, width) for width in widths], False).spaces[0] == pytest.approx(2.1)


def test_each_crowd_chooses_among_its_own_doors():
    run = evacuation([space(6), space(9)], [(0, SAFE, 1), (0, SAFE, 1), (1, SAFE, 1), (1, SAFE, 1)])
    assert run.run(np.zeros(2)).doors.tolist() == pytest.approx([3, 3, 4.5, 4.5])


def test_people_see_a_queue_that_has_formed_further_on():
    """The 12 queue in space 2 until 13 s. It is too far for them to go round through space 0."""
    spaces = [space(0.1), space(12), space(0, 1), space(0, 4)]
    doors = [(0, 2, 1), (0, 3, 1), (1, 2, 99), (2, SAFE, 1), (3, SAFE, 1)]
    found = cleared(spaces, doors, starts=[3, 0, 0, 0], walks={(2, 0, 2): 99})
    assert found.spaces[2:].tolist() == [13, 3 + 0.5 + 4]


@pytest.mark.parametrize("crowd", [0, 1])
def test_a_door_that_is_used_both_ways_is_whole_while_nobody_comes_the_other_way(crowd):
    """Its last step counts in full."""
    spaces = [space(2.2), space(2.2), space(0, 1), space(0, 1)]
    doors = [(0, 2, 9), (1, 3, 9), (2, 3, 1), (2, SAFE, 9), (3, SAFE, 9)]
    starts = [0 if n == crowd else NEVER for n in range(4)]
    assert cleared(spaces, doors, False, starts=starts, walks={(2, 0, 3): 9, (3, 1, 4): 9}).doors[2] == 1 + 2.5


class TestFullSpaces:
    def test_doors_share_the_room_that_is_left_and_what_one_cannot_use_goes_to_the_others(self):
        spaces = [space(0.2), space(5), space(5), space(0, 1, 3)]
        run = evacuation(spaces, [(0, 3, 2), (1, 3, 4), (2, 3, 6), (3, SAFE, 9)])
        assert run.headcounts(np.zeros(4), [0.5]).inside[0].tolist() == pytest.approx([0, 3.88, 3.32, 3])

    def test_and_so_does_what_a_second_door_cannot_use_of_that(self):
        spaces = [space(0.2), space(1.1), space(5), space(0, 1, 3)]
        run = evacuation(spaces, [(0, 3, 4), (1, 3, 4), (2, 3, 4), (3, SAFE, 9)])
        assert run.headcounts(np.zeros(4), [0.5]).inside[0].tolist() == pytest.approx([0, 0, 5 - 1.7, 3])

    def test_a_single_door_fills_it(self):
        run = evacuation([space(1), space(0, 1, 0.25)], [(0, 1, 1), (1, SAFE, 9)])
        assert run.headcounts(np.zeros(2), [0.5]).inside[0].tolist() == [0.75, 0.25]

    @pytest.mark.parametrize("own_walk", [0, 10])
    def test_people_squeeze_past_only_once_nobody_can_be_walking(self, own_walk):
        spaces, doors = [space(0.1, own_walk), space(5, 3, 5)], [(0, 1, 1), (1, SAFE, 1)]
        assert own_walk + 3 < cleared(spaces, doors, starts=[0, NEVER]).spaces[0] <= own_walk + 2 * 3

    def test_a_long_walk_is_no_jam(self):
        spaces = [space(4), space(), space()]
        doors = [(0, 1, 99), (1, 2, 1), (2, SAFE, 1), (1, SAFE, 99, None, 0)]
        more = {"walks": {(1, 0, 1): 7.5, (1, 0, 3): 15}, "stairs": [EgressStair(1, 0.5)], "smoky": [NEVER, NEVER, 0]}
        assert cleared(spaces, doors, **more).spaces[1] == pytest.approx(15 + 3 / 0.5, abs=0.5)


class TestStairs:
    def test_people_weigh_a_stair_by_those_in_it_and_those_bound_for_it(self):
        doors = [(0, SAFE, 4, None, 0), (0, SAFE, 4, None, 0), (0, SAFE, 0.5)]
        found = cleared([space(30, 10)], doors, stairs=[EgressStair(10, 0.5)])
        assert found.doors[1:].tolist() == pytest.approx([(30 - 10) / (0.5 + 0.5)] * 2, abs=2.5)

    def test_and_by_the_queue_at_its_door(self):
        found = cleared([space(15)], [(0, SAFE, 0.5, None, 0), (0, SAFE, 1)], stairs=[EgressStair(99, 9)])
        assert found.spaces[0] == pytest.approx(15 / 1.5, abs=0.6)

    def test_a_slow_stair_with_room_for_all_does_not_put_people_off_its_door(self):
        found = cleared([space(30)], [(0, SAFE, 1, None, 0), (0, SAFE, 1)], stairs=[EgressStair(99, 0.1)])
        assert found.doors.tolist() == pytest.approx([30 / 2] * 2, abs=0.6)

    def test_one_that_has_stood_empty_holds_no_more_for_that(self):
        run = evacuation([space(1), space(6)], [(n, SAFE, 99, None, 0) for n in (0, 1)], stairs=[EgressStair(2, 1)])
        starts = np.array([0, 50.0])
        assert run.run(starts).spaces[1] == pytest.approx(50 + 4, abs=0.5)
        assert run.headcounts(starts, [99]).safe.tolist() == [7]


class TestSmoke:
    def test_smoke_that_came_while_nobody_moved_is_avoided(self):
        spaces = [space(0.1), space(0, 1), space(0, 5), space(0.1)]
        doors = [(0, 1, 1), (1, SAFE, 1), (0, 2, 1), (2, SAFE, 1), (3, SAFE, 1)]
        found = cleared(spaces, doors, starts=[20, 0, 0, 0], smoky=[NEVER, 10, NEVER, NEVER])
        assert found.spaces[1:3].tolist() == [0, 25.5]

    @pytest.mark.parametrize("trapped", [0, 1])
    def test_those_with_no_clear_way_take_the_quickest_and_others_the_clear_one(self, trapped):
        """Room 0 has a short way through 2 and a long one through 3, and room 1 likewise through 4 and 5."""
        spaces = [space(0.1), space(0.1), *[space(0, 1), space(0, 5)] * 2]
        doors = [(0, 2, 1), (0, 3, 1), (1, 4, 1), (1, 5, 1), *((n, SAFE, 1) for n in range(2, 6))]
        smoky = [0 if n in (2, 4, 3 + 2 * trapped) else NEVER for n in range(6)]
        used = np.flatnonzero(cleared(spaces, doors, smoky=smoky).doors[:4]).tolist()
        assert used == ([0, 3], [1, 2])[trapped]

    def test_a_clear_way_is_weighed_to_its_end_though_it_leads_away_from_the_nearest_exits(self):
        """Spaces 1 to 4 are in a row. Each has a way out through one of 5 to 8. Only the last is clear."""
        spaces = [space(0.1), *[space(0, 1)] * 4, *(space(0, n) for n in range(1, 5)), space(0, 15)]
        doors = [(n, n + 1, 1) for n in range(4)] + [(n, n + 4, 1) for n in range(1, 5)]
        doors += [(0, 9, 1), *((n, SAFE, 1) for n in range(5, 10))]
        found = cleared(spaces, doors, smoky=[0 if n in (5, 6, 7) else NEVER for n in range(10)])
        assert found.spaces[8:].tolist() == [0.5 + 4 + 4, 0]

    @pytest.mark.parametrize(
        ("is_one_room", "smoke_in_1", "ends"), [(True, 0, [2.5, 0]), (True, NEVER, [0, 6.5]), (False, 0, [0, 6.5])]
    )
    def test_those_who_are_in_smoke_go_on_through_it_only_within_one_room(self, is_one_room, smoke_in_1, ends):
        """From space 1 the short way is through the smoke of 2, and the long way through 3."""
        spaces = [space(0.1), space(0, 1), space(0, 1), space(0, 5)]
        doors = [(0, 1, 1), (1, 2, 1), (1, 3, 1), (2, SAFE, 1), (3, SAFE, 1)]
        parts = dict.fromkeys((1, 2), (1, 2)) if is_one_room else {}
        assert cleared(spaces, doors, smoky=[NEVER, smoke_in_1, 0, NEVER], parts=parts).spaces[2:].tolist() == ends
