"""A layout's fire and warnings, and which model's smoke a free plan shows."""

import math
from dataclasses import replace

import pytest

from riskevac_xl.engines.smoke.cautions import FanPressure, IncredibleTemperature, RaisedQMax, SmallTypedQMax
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.fire import QMax
from riskevac_xl.engines.smoke.model import BOTH, OUTSIDE, Fan, Fire, Opening, Plan, Room
from riskevac_xl.methods.plan.calculation import FillsLater, FillsOtherwise, FreePlan, PlanRun, run_plan
from riskevac_xl.methods.shared.rooms.layout import CurveCutOff, Layout, NoFire, OutOfReach
from tests.support.known_smoke import conditions, smoke

NEVER = math.inf
LAYOUT = Layout(
    rooms=(Room("hall", 60, 9), Room("shop", 40, 4)),
    openings=(
        Opening("door", 0, 1, 0.5, 0, 4),
        Opening("window", 1, OUTSIDE, 7, 1, 2, break_temp=300),
        Opening("exit", 0, OUTSIDE, 2, 0, 4),
    ),
    fans=(Fan("fan", 0, 10, True),),
    conditions=conditions("expansion"),
    alpha=0.05,
    q_max=None,
)
CURVE = ((0, 0), (60, 900), (120, 300))


def test_the_fire_is_fed_by_its_own_rooms_openings():
    assert [LAYOUT.q_max_by_openings(room) for room in (0, 1)] == [(0, 30000, 4050), (10500, 6000, 1200)]
    hatch = Opening("hatch", 1, OUTSIDE, 2, 1, 2)
    assert replace(LAYOUT, openings=(hatch,)).q_max_by_openings(1) == (0, 3000, 1200)
    fire = Fire(1, 0.05, 10500, (), 400)
    assert LAYOUT.plan(1) == Plan(LAYOUT.rooms, LAYOUT.openings, LAYOUT.fans, fire, 5, 1.9, True)
    assert replace(LAYOUT, q_max=77).plan(1).fire == replace(fire, q_max=77)
    assert replace(LAYOUT, curve=CURVE).plan(1).fire == replace(fire, q_max=math.inf, curve=CURVE)


@pytest.mark.parametrize(
    ("changes", "room", "expected"),
    [
        ({}, 1, []),
        ({}, 0, [RaisedQMax(QMax(0, 30000, 4050))]),
        ({"q_max": 500}, 1, [SmallTypedQMax(500, 1200)]),
        ({"q_max": 500, "curve": CURVE}, 1, [CurveCutOff(500, 900)]),
        ({"q_max": 900, "curve": CURVE}, 1, []),
        ({"curve": CURVE[:1]}, 1, [NoFire()]),
        ({"openings": LAYOUT.openings[1:]}, 1, [OutOfReach(("hall",))]),
    ],
)
def test_what_makes_a_fire_look_small_is_warned_of(changes, room, expected):
    assert list(replace(LAYOUT, **changes).cautions(room)) == expected


def free_plan(layout=LAYOUT, t_max=20):
    return FreePlan(layout=layout, fire_room=1, t_max=t_max, output_interval=5)


def test_each_model_has_its_own_run_and_a_room_that_fills_later_is_named():
    found = run_plan(free_plan())
    simulators = {model: Simulator(LAYOUT.plan(1), 0.25, model=model) for model in BOTH}
    assert found.runs == {model: simulator.run(20) for model, simulator in simulators.items()}
    assert found.smoke == found.runs["expansion"] != found.runs["published"]
    (later,) = (caution for caution in found.cautions() if isinstance(caution, FillsLater))
    assert later.t_max == 20
    assert dict(later.rooms)["shop"] == pytest.approx(simulators["expansion"].run(600).t_limit[1], rel=0.01)


def test_a_room_that_fills_only_under_the_other_model_or_only_later_is_named():
    class Later:
        def run(self, _length):
            return smoke(t_limit=(2500, 50))

    runs = {
        "expansion": smoke(t_limit=(NEVER, 50), peak_temp=(20, 1400), peak_dp=900),
        "published": smoke(t_limit=(300, 40), peak_dp=150),
    }
    given = free_plan(replace(LAYOUT, q_max=500), 1800)
    assert list(PlanRun(given, {"expansion": Later()}, runs).cautions()) == [
        FanPressure(150),
        IncredibleTemperature(1400),
        SmallTypedQMax(500, 1200),
        FillsOtherwise("published", (("hall", 300),)),
        FillsLater(1800, (("hall", 2500),)),
    ]
