"""The verdict of one run, from times that are made up."""

import math

import numpy as np
import pytest

from riskevac_xl.engines.egress.flow import Cleared
from riskevac_xl.methods.floor.verdict import judge
from tests.support.floor_parts import corridor, fire_of, named, number, smoke_of
from tests.support.floors import OUT, opening, room

NEVER = math.inf
# The people of A can leave by the corridor C or by D, and those of B only by C. E is empty.
ROOMS = [room("A", 40), room("B", 40), corridor("C"), corridor("D"), room("E", 9, occupants=0), room("F", 40)]
DOORS = [opening(*pair) for pair in ("AC", "AD", "BC", "EC", "FC", "FD", ("C", OUT), ("D", OUT))]


def judged(empty, limits, t_end=1800, never=(), is_lasting=True, asked=NEVER):
    """The fire in F, from when each space is `empty` and its layer is at its limit. The rooms `never` do not start."""
    spread = fire_of(ROOMS, DOORS).all_spreads[0]
    names = [space.name for space in spread.floor.spaces]
    starts = np.array([NEVER if name in (*never, "C", "D", "E") else 10.0 for name in names])
    cleared = Cleared(np.array([float(empty.get(name, 0)) for name in names]), np.zeros(len(DOORS)))
    return judge(spread, smoke_of(spread, t_end, t_limit=limits), starts, cleared, is_lasting, asked)


def summary(found):
    """The verdict, the governing space and the margin."""
    governing = None if found.governing is None else found.spread.floor.spaces[found.governing].name
    return found.verdict, governing, None if math.isnan(found.margin) else found.margin


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({"C": 130, "D": 220, "F": 90}, ("OK", "D", 20)),
        ({"C": 130, "D": 200.4, "F": 50.25}, ("OK", "F", 0.25)),
        ({"C": 99, "D": 220, "F": 90}, ("NG", "C", -1)),
        ({"C": 99, "D": 190, "F": 45}, ("NG", "D", -10)),
        ({"C": 130, "D": 220, "F": 45}, ("NG", "F", -5)),
        ({}, ("OK", "D", 1600)),
    ],
)
def test_the_space_with_the_least_margin_decides(limits, expected):
    assert summary(judged({"C": 100, "D": 200, "F": 50}, limits)) == expected


def test_a_space_that_nobody_enters_may_fill():
    assert summary(judged({"C": 100, "F": 50}, {"C": 130, "D": 1, "F": 90})) == ("OK", "C", 30)
    assert summary(judged({}, {"D": 1}, t_end=700)) == ("OK", None, 700)


def test_a_run_that_ends_before_egress_does_is_undetermined_unless_a_space_has_failed():
    empty = {"C": 100, "D": 200, "F": 50}
    assert summary(judged(empty, {"F": 90}, t_end=150)) == ("UNDETERMINED", "D", None)
    assert summary(judged(empty, {"F": 45}, t_end=150)) == ("NG", "F", -5)


def test_a_failure_ranks_before_a_doubt_and_that_before_a_pass():
    runs = [judged({"F": 50}, {"F": limit}) for limit in (10, 40, 51, 90)]
    runs.insert(2, judged({"F": 50}, {}, t_end=20))
    assert [found.rank for found in runs] == sorted({found.rank for found in runs})
    assert [found.rank[0] for found in runs] == [0, 0, 1, 2, 2]


def test_the_ratio_is_the_least_of_the_spaces_that_fill():
    empty = {"C": 100, "D": 200, "F": 50}
    assert judged(empty, {"C": 130, "F": 90}).ratio == 1.3
    assert judged(empty, {}).ratio == math.inf


@pytest.mark.parametrize(
    ("empty", "limits", "t_end", "expected"),
    [
        (100, {}, 21600, ("OK", "C", 1700)),
        (1800, {}, 21600, ("OK", "C", 0)),
        (2000, {}, 21600, ("OK", "C", 19600)),
        (100, {"C": 5000}, 21600, ("OK", "C", 4900)),
        (1000, {}, 900, ("UNDETERMINED", "C", None)),
    ],
)
def test_where_no_layer_comes_down_the_margin_counts_to_the_length_that_was_asked_for(empty, limits, t_end, expected):
    assert summary(judged({"C": empty}, limits, t_end, asked=1800)) == expected


class TestPeopleWhoNeverStart:
    def test_they_pass_only_on_a_lasting_run(self):
        assert summary(judged({"F": 50}, {"F": 90}, never="A")) == ("OK", "F", 40)
        assert summary(judged({"F": 50}, {"F": 90}, never="A", is_lasting=False)) == ("UNDETERMINED", "A", None)

    @pytest.mark.parametrize("is_lasting", [True, False])
    @pytest.mark.parametrize(("c", "d"), [(300, 500), (500, 300)])
    def test_they_fail_when_smoke_shuts_their_last_way(self, c, d, is_lasting):
        found = judged({"F": 50}, {"F": 90, "C": c, "D": d}, never="AB", is_lasting=is_lasting)
        assert [found.checks[number(found.spread.floor, name)].limit for name in "AB"] == [500, c]
        assert (found.verdict, found.margin) == ("NG", c - 1800)

    def test_the_first_layer_to_come_down_can_shut_it(self):
        assert summary(judged({}, {"C": 300}, never="B")) == ("NG", "B", 300 - 1800)

    def test_one_clear_way_is_enough(self):
        assert judged({"F": 50}, {"F": 90, "C": 300}, never="A").verdict == "OK"
        assert summary(judged({"F": 50}, {"F": 90, "C": 300}, never="AB")) == ("NG", "B", 300 - 1800)

    def test_those_of_the_fire_room_never_pass(self):
        assert summary(judged({}, {}, never="F")) == ("UNDETERMINED", "F", None)

    def test_their_room_fails_those_who_pass_through_it_all_the_same(self):
        assert summary(judged({"F": 50}, {"F": 40}, never="F")) == ("NG", "F", 40 - 1800)

    def test_their_room_is_never_empty_though_others_have_passed_through_it(self):
        found = judged({"F": 50, "C": 70}, {}, never="F")
        floor = found.spread.floor
        assert (found.verdict, named(floor, found.unstarted)) == ("UNDETERMINED", {"F"})
        assert [found.t_empty(number(floor, name)) for name in "CDF"] == [70, 0, NEVER]
