"""A few people, stepped by hand. They walk 1 m a second, a door passes 1 a metre and second, and a step is 0.5 s."""

import math

import numpy as np
import pytest

from riskevac_xl.egress.flow import Evacuation, Flows, Pace
from riskevac_xl.egress.network import SAFE, Door, Network, Space, Stair, Ways

NEVER = math.inf


def space(people=0.0, walk=0.0, capacity=1e6):
    return Space(people, capacity, walk, walk)


def evacuation(spaces, doors, *quickest, walks=None, stairs=()):
    network = Network(tuple(spaces), tuple(Door(*door) for door in doors), walks or {}, tuple(stairs))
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


def test_if_nobody_starts_nobody_leaves():
    assert cleared([space(3)], [(0, SAFE, 1)], starts=[NEVER]).spaces.tolist() == [0]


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
    assert max(cleared(spaces, doors, stairs=[Stair(99, 9)]).spaces) == pytest.approx(20.5, abs=0.6)


def test_a_narrow_door_into_a_wide_stair_is_a_neck():
    spaces, doors = [space(40), space(0, 0.5)], [(0, 1, 9), (1, SAFE, 1, None, 0), (0, SAFE, 1)]
    assert max(cleared(spaces, doors, stairs=[Stair(99, 9)]).spaces) == pytest.approx(20.25, abs=0.6)
