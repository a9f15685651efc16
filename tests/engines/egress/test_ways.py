"""The ways out of small networks, worked by hand. Passage 2 n is door n from side a, and 2 n + 1 from side b."""

import pytest

from riskevac_xl.engines.egress.network import SAFE, Door, EgressSpace, Network, Ways


def space(people=0, walk=10, points=()):
    return EgressSpace(people, 99, walk, 0 if points else walk, points)


def network(spaces, doors, **more):
    return Network(tuple(spaces), tuple(Door(a, b, 1) for a, b in doors), **more)


# Room 0 has a short way through 1 and a long one through 2. Room 3 is empty, and lies behind room 4.
FORK = network(
    [space(5), space(walk=4), space(walk=30), space(), space()],
    [(0, 1), (1, SAFE), (0, 2), (2, SAFE), (3, 4), (4, SAFE)],
)


def test_only_the_shortest_ways_of_occupied_rooms_are_passed_through():
    ways = Ways(FORK)
    assert (ways.reached(True), ways.passed_through()) == ([2, 0], {1})
    assert ways.reached(False) == [2, 6, 0, 4]
    assert (ways.passed_through(3), ways.passed_through(4)) == ({4}, set())


def test_a_longer_way_on_is_no_shortest_way():
    ways = Ways(network([space(5), space(), space()], [(0, 1), (1, SAFE), (1, 2), (2, SAFE)]))
    assert (ways.reached(True), ways.reached(False)) == ([2, 0], [2, 6, 0, 4])


def test_people_enter_only_the_spaces_that_they_may():
    assert Ways(FORK, through={2}).own(0, False) == ([4], 10)
    assert Ways(FORK, through=()).own(0, False) == ([], 10)


def test_nobody_turns_back_through_the_door_that_they_came_by():
    assert Ways(FORK).onward(0, False) == [2]


def test_a_walk_between_two_doors_holds_both_ways():
    both = network([space(), space()], [(0, 1), (1, SAFE)], walks={(1, 0, 1): 7})
    assert both.between(1, 0, 2) == both.between(1, 2, 0) == 7


def test_a_way_that_is_found_twice_counts_once_at_its_shorter_length():
    """Door 0 is first found 50 m from safety by door 1, and then 3 m by doors 2 and 3. Room 3 is 60 m farther."""
    spaces = [space(walk=60), space(walk=1), space(walk=2), space(5), space(5, walk=1), space(walk=1)]
    doors = [(0, 1), (1, SAFE), (1, 2), (2, SAFE), (3, 0), (4, 5), (5, 3)]
    ways = Ways(network(spaces, doors, walks={(1, 0, 1): 50}))
    assert ways.exits[0] == [0]
    assert [ways.left(passage) for passage in (6, 4, 0, 8, 12, 10)] == [0, 2, 3, 63, 73, 74]


class TestARoomInParts:
    """Spaces 1 and 2 are one room. Space 0 can cross it from 1 to 2, or go a long way round through 3."""

    def ways(self, *people, **more):
        spaces = [space(people[0]), space(people[1]), space(), space(walk=90)]
        doors = [(0, 1), (1, 2), (2, SAFE), (0, 3), (3, SAFE)]
        return Ways(network(spaces, doors, parts={1: {1, 2}, 2: {1, 2}}), **more)

    def test_its_own_people_cross_it_without_passing_through_a_room(self):
        assert self.ways(0, 5).passed_through() == set()
        assert self.ways(0, 5, through=()).own(1, True)[0] == [2]

    def test_others_pass_through_all_of_it(self):
        assert self.ways(5, 0).passed_through() == {1, 2}

    @pytest.mark.parametrize("burning", [1, 2])
    def test_others_keep_out_of_it_if_any_part_burns_but_its_own_people_cross_it(self, burning):
        ways = self.ways(5, 5, burning=burning)
        assert (ways.own(0, False)[0], ways.own(1, True)[0]) == ([6], [2])
        assert ways.left(0) == 20


@pytest.mark.parametrize(
    ("points", "nearest", "longest"),
    [
        (({1: 4, 2: 30},), [2], 4),
        (({1: 4, 2: 30}, {1: 20, 2: 6}), [2, 4], 6),
        (({2: 7},), [4], 7),
        (({2: 25},), [2, 4], 25),
    ],
)
def test_each_starting_point_takes_its_nearest_exit_and_one_that_is_not_measured_is_no_nearer(points, nearest, longest):
    ways = Ways(network([space(5, 10, points), space()], [(1, SAFE), (0, SAFE), (0, SAFE)]))
    assert ways.own(0, True) == (nearest, longest)
    assert ways.own(0, False) == ([2, 4], longest)
