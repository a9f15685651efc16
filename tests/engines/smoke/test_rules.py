"""The design fire of appendix 2 of BRI Report No. 154, and when a run is warned of."""

import pytest

from riskevac_xl.engines.smoke.agreement import Disagreement, disagreements
from riskevac_xl.engines.smoke.cautions import (
    FanPressure,
    IncredibleTemperature,
    RaisedQMax,
    SmallTypedQMax,
    q_max_cautions,
    range_cautions,
)
from riskevac_xl.engines.smoke.fire import QMax, heat_release, unsprinklered_q_max
from tests.support.known_smoke import conditions, smoke


def test_a_fire_grows_to_its_limit():
    assert [heat_release(time, 0.05, 700) for time in (10, 200)] == [5, 700]


def test_every_opening_feeds_the_fire():
    found = unsprinklered_q_max(9, [(2, 4), (3, 1)], [(1, 4), (0.5, 1)])
    assert found == pytest.approx((1500 * 19, 1500 * 8.5, 150 * 27))


@pytest.mark.parametrize(
    ("rules", "basis", "value"),
    [
        (QMax(9, 5, 7), "windows", 9),
        (QMax(5, 9, 7), "doors", 9),
        (QMax(5, 0, 7), "sprinklered", 7),
        (QMax(0, 5, 7), "sprinklered", 7),
        (QMax(0, 0, 7), "sprinklered", 0),
    ],
)
def test_the_largest_rule_holds_and_any_but_the_published_one_is_warned_of(rules, basis, value):
    assert (rules.basis, rules.value) == (basis, value)
    assert list(q_max_cautions(rules, None)) == ([] if basis == "windows" else [RaisedQMax(rules)])
    assert [list(q_max_cautions(rules, typed)) for typed in (6, 7)] == [[SmallTypedQMax(6, 7)], []]


def test_the_hottest_room_of_the_hottest_run_is_warned_of():
    mild, hot = smoke(peak_temp=(1300, 20), peak_dp=100), smoke(peak_temp=(90, 1300.5), peak_dp=100.5)
    assert list(range_cautions(mild, [mild])) == []
    assert list(range_cautions(mild, [mild, hot, mild])) == [IncredibleTemperature(1300.5)]
    assert list(range_cautions(hot, [mild])) == [FanPressure(100.5)]


def test_each_model_that_does_not_decide_can_doubt_an_ok():
    published = conditions("published")
    under = {"expansion": "NG", "displaced_air": "UNDETERMINED"}
    assert list(disagreements(published, "OK", under.get)) == [Disagreement(*pair) for pair in under.items()]
    assert list(disagreements(published, "NG", under.get)) == []
