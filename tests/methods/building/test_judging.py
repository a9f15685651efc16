"""The verdict and its warnings, on smoke whose times are given. The rooms of `FLOOR` are empty in whole seconds."""

import math
from dataclasses import replace
from types import SimpleNamespace

import pytest

from riskevac_xl.core.errors import InputError
from riskevac_xl.core.inputs.common import LONGEST_RUN
from riskevac_xl.engines.smoke.agreement import Disagreement
from riskevac_xl.engines.smoke.cautions import FanPressure, HotLayer, IncredibleTemperature, RaisedQMax, SmallTypedQMax
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.model import Deadline, When
from riskevac_xl.engines.verification.acceptable import DEFAULT_ALPHA
from riskevac_xl.engines.verification.case import Case, Criteria
from riskevac_xl.engines.verification.critical import Trials
from riskevac_xl.methods.building import calculation
from riskevac_xl.methods.building.calculation import BuildingRun, BuildingRuns, run_building
from riskevac_xl.methods.building.cautions import (
    CappedWalk,
    EarlyStart,
    LowLimit,
    Plain,
    ShortCount,
    VestibuleFills,
    assumptions,
    fire_cautions,
    input_cautions,
    model_cautions,
    relies_on_the_window,
)
from riskevac_xl.methods.building.routes import routes_of
from riskevac_xl.methods.building.smoke_plan import build_plan
from riskevac_xl.methods.building.verdict import judge, judge_run
from riskevac_xl.methods.risk import trial
from riskevac_xl.methods.risk.trial import BuildingTrial, verified_model_cautions
from riskevac_xl.methods.shared.assumptions import AssumedRule
from riskevac_xl.methods.shared.check import Check
from riskevac_xl.methods.shared.run_length import horizon, lasting_run
from tests.support.buildings import building
from tests.support.known_smoke import conditions, smoke

NEVER, UNKNOWN = math.inf, pytest.approx(math.nan, nan_ok=True)
# The fire room is empty 30 s after t1. The floor is, 70 s after t1 (D) and 140 s after t2 (A).
FLOOR = building(walking_speed=1, walk_other=100, stair_door_total_width=9, vestibule_door_total_width=9)
ONE_ROOM = replace(FLOOR, total_room_area=500)


def filling(room=NEVER, corridor=NEVER, t10=(60, 130), **more):
    return smoke(rooms=4, t10=(*t10, NEVER, NEVER), t_limit=(room, corridor, NEVER, NEVER), **more)


def judged(given, on=FLOOR):
    return judge(on, routes_of(on), given)


@pytest.mark.parametrize(
    ("times", "verdict", "margin"),
    [
        ((100, 100, 100), "OK", 0),
        ((100, 130, 200), "OK", 30),
        ((100, NEVER, 200), "OK", 100),
        ((100, 99, 200), "NG", -1),
        ((100, 80, 90), "NG", -20),
        ((NEVER, 80, 90), "NG", UNKNOWN),
        ((100, NEVER, 99), "UNDETERMINED", UNKNOWN),
        ((NEVER, NEVER, 99), "UNDETERMINED", UNKNOWN),
    ],
)
def test_one_check(times, verdict, margin):
    assert (Check(*times).verdict, Check(*times).margin) == (verdict, margin)


@pytest.mark.parametrize(
    ("given", "verdict", "margin", "governing"),
    [
        (filling(95, 290), "OK", 5, "A"),
        (filling(120, 290), "OK", 20, "A"),
        (filling(89, 290), "NG", -1, "A"),
        (filling(120, 268), "NG", -2, "A"),
        (filling(80, 268), "NG", -10, "A"),
        (filling(89, t_end=200), "NG", -1, "A"),
        (filling(120, t_end=200), "UNDETERMINED", UNKNOWN, "A"),
        (filling(400, 369, t10=(300, 130)), "NG", -1, "D"),
        (filling(80, 200, t10=(60, NEVER)), "NG", UNKNOWN, None),
        (filling(120, 200, t10=(60, NEVER)), "NG", UNKNOWN, None),
        (filling(120, t10=(60, NEVER), t_end=1799), "UNDETERMINED", UNKNOWN, None),
        (filling(120, t10=(60, NEVER)), "OK", 30, None),
        (filling(t10=(1750, NEVER)), "UNDETERMINED", UNKNOWN, None),
        (filling(t10=(60, 1700)), "UNDETERMINED", UNKNOWN, "A"),
    ],
)
def test_the_worse_of_the_room_and_the_floor_decides(given, verdict, margin, governing):
    found = judged(given)
    assert (found.verdict, found.margin, found.governing) == (verdict, margin, governing)


def test_typed_starts_win_and_a_floor_of_one_room_has_no_others_to_wait_for():
    found = judged(filling(), replace(FLOOR, t1=70, t2=200))
    assert (found.t1, found.t2, found.room.egress, found.corridor.egress, found.floor_egress) == (
        70,
        200,
        100,
        340,
        340,
    )
    alone = judged(filling(t10=(60, NEVER)), ONE_ROOM)
    assert (alone.corridor_clear, alone.corridor.egress) == (False, 130)


def test_how_long_a_run_is_needed():
    runs = filling(t_end=200), *(filling(t10=(NEVER, 130), t_end=length) for length in (900, 1800))
    assert [judged(each).run_needed for each in runs] == [300, 1800, 3600]
    assert judged(filling(t10=(60, NEVER), t_end=500)).run_needed == 1800
    assert judged(filling(t10=(60, 161), t_end=200)).run_needed == 360


class Scripted:
    """A simulator whose runs are one given run, cut short."""

    def __init__(self, whole, plan, *given):
        self.whole, self.plan, self.given, self.asked = whole, plan, given, []

    def run(self, length, **more):
        self.asked.append(more)
        seen = {
            name: tuple(time if time <= length else NEVER for time in getattr(self.whole, name))
            for name in ("t10", "t_limit")
        }
        return replace(self.whole, t_end=length, **seen)


@pytest.mark.parametrize(
    ("whole", "verdict", "settled"),
    [
        (filling(120, t10=(60, NEVER)), "OK", None),
        (filling(120, 2500, t10=(60, 2000)), "UNDETERMINED", 2140),
        (filling(120, 2050, t10=(60, 2000)), "UNDETERMINED", 2050),
        (filling(120, 290), "OK", None),
    ],
)
def test_a_clear_corridor_passes_only_if_it_stays_clear(whole, verdict, settled):
    simulator = Scripted(whole, build_plan(FLOOR))
    found = judge_run(FLOOR, routes_of(FLOOR), simulator, simulator.run(1800))
    assert (found.verdict, found.settled_at, found.corridor.t_end) == (verdict, settled, 1800)
    assert not settled or found.run_needed == math.ceil(settled / 60) * 60


def test_a_slow_fire_is_run_for_longer():
    simulator = Scripted(None, build_plan(replace(FLOOR, q_max=10000)))
    assert [lasting_run(simulator, alpha) for alpha in (1, 2**-20)] == [LONGEST_RUN, 102400 + 1800]
    asked = (600, 0.05), (2000, 0.05), (600, 0.0125 / 4), (600, 1e-9)
    assert [horizon(*each) for each in asked] == [1800, 2000, 3600, LONGEST_RUN]


@pytest.fixture
def script(monkeypatch):
    """Gives each model its smoke, or a function from the plan to it. Returns the simulators as they are made."""

    def use(published, expansion=None, displaced_air=None):
        runs, made = {"published": published, "expansion": expansion, "displaced_air": displaced_air}, []

        def simulator(plan, dt, deadlines=(), model="published"):
            whole = runs[model] or published
            made.append(Scripted(whole(plan) if callable(whole) else whole, plan, dt, deadlines))
            return made[-1]

        for module in (calculation, trial):
            monkeypatch.setattr(module, "Simulator", simulator)
        return made

    return use


@pytest.mark.parametrize(
    ("better", "worse", "verdict", "margin"),
    [
        (filling(120, 290), filling(99, 290), "OK", 9),
        (filling(120, 290), filling(120, 243), "NG", -27),
        (filling(89, 290), filling(120, 243), "NG", -27),
        (filling(120, 290), filling(t10=(NEVER, NEVER)), "UNDETERMINED", UNKNOWN),
        (filling(t10=(NEVER, NEVER)), filling(120, 243), "NG", -27),
    ],
)
def test_the_worse_model_decides_whichever_it_is(script, better, worse, verdict, margin):
    for model, pair in (("expansion", (better, worse)), ("published", (worse, better))):
        script(*pair)
        runs, look = BuildingRuns(FLOOR), BuildingTrial(FLOOR).look(0.05)
        assert (runs.verdict, runs.deciding.model, runs.deciding.judgement.margin) == (verdict, model, margin)
        assert (runs.shown.model, look.verdict, look.margin) == ("published", verdict, margin)


def test_a_failure_by_an_unknown_margin_is_the_worst(script):
    script(filling(80, 290), filling(120, 200, t10=(60, NEVER)))
    assert BuildingRuns(FLOOR).deciding.model == "expansion"


def test_a_trial_stops_at_no_time_before_the_last_person_is_out(script):
    made = script(filling(120, 297))
    assert BuildingTrial(FLOOR).look(0.02, 1.06) == ("OK", 27, pytest.approx(1.1))
    deadlines = [Deadline(0, When(30, 0)), Deadline(1, When(70, 0)), Deadline(1, When(140, 1))]
    assert (made[0].given, made[0].asked) == ((0.5, deadlines), [{"alpha": 0.02, "slack": 1.06}])
    assert BuildingTrial(ONE_ROOM).look(0.02).ratio == pytest.approx(120 / 90)
    assert (made[-1].given, made[-1].asked) == ((0.5, deadlines[:2]), [{"alpha": 0.02, "slack": 1}])


@pytest.mark.parametrize(
    ("whole", "verdict", "margin", "length"),
    [
        (filling(120, 290), "OK", 20, 1800),
        (filling(t10=(60, NEVER)), "OK", 1800 - 130, 1800),
        (filling(t10=(1790, NEVER)), "OK", LONGEST_RUN - 1860, LONGEST_RUN),
        (filling(120, 2050, t10=(60, 2000)), "NG", -90, LONGEST_RUN),
    ],
)
def test_a_trial_runs_on_until_its_verdict_is_certain(script, whole, verdict, margin, length):
    script(whole, filling(9999, 9999))
    tried = BuildingTrial(replace(FLOOR, t_max=700))
    assert tried.look(0.02)[:2] == (verdict, min(margin, 1800 - 270))
    runs = tried.run(0.02)
    assert (runs.verdict, runs.building.alpha, runs.building.t_max) == (verdict, 0.02, length)
    assert runs.building.output_interval == 5 * math.ceil(length / 700)


def test_a_corridor_is_not_clear_while_a_slow_fire_still_grows(script):
    script(filling(t10=(60, 90000), corridor=90100))
    slow = replace(FLOOR, q_max=10000, alpha=2**-20)
    assert (BuildingRuns(slow).verdict, BuildingTrial(slow).look(slow.alpha).verdict) == ("UNDETERMINED", "NG")


def test_the_margin_of_a_clear_corridor_counts_to_the_end_of_the_usual_run(script):
    script(filling(t10=(60, NEVER)))
    assert BuildingTrial(FLOOR).look(0.02).margin == 1800 - 130


def test_a_run_is_of_its_own_model_step_and_length():
    given = replace(FLOOR, conditions=conditions("published"), t_max=90)
    found, plan = run_building(given, "expansion"), build_plan(given)
    whole = Simulator(plan, 0.25, model="expansion").run(90)
    assert found == BuildingRun(given, "expansion", plan, routes_of(given), whole, judged(whole, given))


def by_the_window(plan):
    return filling(120, 200 if plan.openings[0].break_time == NEVER else 290)


def test_what_a_verdict_owes_to_its_model_is_warned_of(script):
    script(by_the_window, filling(120, 200), filling(t10=(NEVER, NEVER)))
    given = replace(FLOOR, conditions=conditions("published"))
    expected = [
        Disagreement("expansion", "NG"),
        Disagreement("displaced_air", "UNDETERMINED"),
        Plain.RELIES_ON_THE_WINDOW,
    ]
    assert list(model_cautions(BuildingRuns(given))) == expected
    script(by_the_window, filling(120, 200), filling(120, 200))
    criteria = Criteria(c0_h=1, fires=DEFAULT_ALPHA._replace(mu=0))
    case = Case(subject=given, systems=(), risk_ratio=1, area=175, occupants=99, criteria=criteria)
    expected[1] = Disagreement("displaced_air", "NG")
    assert (
        list(verified_model_cautions(SimpleNamespace(case=case, verdict="OK", trials=Trials(BuildingTrial, 1e-4))))
        == expected
    )
    timed = replace(FLOOR, window=replace(FLOOR.window, break_time=9))
    for each, verdict in ((FLOOR, "NG"), (timed, "OK"), (replace(FLOOR, window=None), "OK")):
        assert not relies_on_the_window(each, verdict, lambda _: "NG")
    assert not relies_on_the_window(FLOOR, "OK", lambda _: "OK")


def test_an_ok_relies_on_the_window_if_it_does_in_either_model(script):
    clear = filling(120, 290)
    for pair in ((by_the_window, clear), (clear, by_the_window)):
        script(*pair, clear)
        assert list(model_cautions(BuildingRuns(FLOOR))) == [Plain.RELIES_ON_THE_WINDOW]


@pytest.mark.parametrize(("name", "most"), [("walking_speed", 2), ("flow_coefficient", 2.5), ("occupant_density", 5)])
def test_a_figure_for_people_is_refused_above_its_range(name, most):
    assert getattr(building(**{name: most}).typed, name) == most
    with pytest.raises(InputError, match=name):
        building(**{name: most * 1.01})


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"occupants_fire_room": 50, "occupants_other": 150}, []),
        ({"occupants_fire_room": 49}, [ShortCount("fire_room", 49, 62.5)]),
        ({"occupants_other": 0}, [ShortCount("other", 0, 187.5)]),
        ({"other_rooms": [["a", 90, 1, 9, 9], ["b", 50, 1, 9, 9]]}, [ShortCount("listed", 140, 187.5)]),
        ({"room_door_open_count": 0, "limit_height": 1.7}, [Plain.NO_OPEN_LEAF, LowLimit(1.7)]),
        ({"use": "hospital", "occupants_fire_room": 1, "occupants_other": 1}, []),
    ],
)
def test_inputs_that_flatter_a_floor_are_warned_of(changes, expected):
    assert list(input_cautions(building(**changes))) == expected


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"t1": 59, "t2": 129}, []),
        ({"t1": 58.5, "t2": 128.5}, [EarlyStart(0, 58.5), EarlyStart(1, 128.5)]),
        ({"t2": 128.5}, [EarlyStart(1, 128.5)]),
        ({"q_max": 100, "sprinkler": True}, [SmallTypedQMax(100, pytest.approx(150 * 2.8**1.5))]),
        ({"window": None, "sprinkler": True}, []),
        ({"window": None}, [RaisedQMax(pytest.approx((0, 2400 * 2.4**1.5, 150 * 2.8**1.5)))]),
    ],
)
def test_an_early_start_or_a_small_fire_is_warned_of(script, changes, expected):
    script(filling())
    assert list(fire_cautions(BuildingRuns(replace(FLOOR, **changes)))) == expected


def test_smoke_over_people_is_warned_of_at_the_earlier_models_time(script):
    """The fire room is empty at 90 s, the corridor at 270 s, and the vestibules at 276 s."""
    first = replace(filling(t_hot=(89, 269, 273, 275), peak_dp=150), t_limit=(NEVER, NEVER, 275, 276))
    second = replace(filling(t_hot=(80, 270, 276, 275.5), peak_temp=(1400,)), t_limit=(NEVER, NEVER, 274, 277))
    script(first, second)
    assert list(fire_cautions(BuildingRuns(FLOOR))) == [
        FanPressure(150),
        IncredibleTemperature(1400),
        HotLayer("fire_room", 80),
        HotLayer("corridor", 269),
        HotLayer("vestibule1", 273),
        VestibuleFills("vestibule1", 274),
        HotLayer("vestibule2", 275),
    ]
    script(filling(t_hot=(90, 270, 276, NEVER)), filling(t10=(60, NEVER)))
    assert list(fire_cautions(BuildingRuns(FLOOR))) == [Plain.OTHERS_NEVER_START]
    script(filling(t10=(0.5, NEVER)))
    assert list(fire_cautions(BuildingRuns(replace(FLOOR, t1=0, t2=2000)))) == [EarlyStart(0, 0)]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        ({"room_door_closes": "yes", "vestibule2_area": 0}, [AssumedRule.DOOR_GAP, AssumedRule.MIXED_STAIRS]),
        ({"vestibule1_area": 0, "vestibule2_area": 0}, []),
        ({"use": "restaurant"}, [AssumedRule.WALKING_SPEED]),
        ({"use": "detached_house"}, [AssumedRule.WALKING_SPEED]),
        ({"use": "hospital", "occupant_density": 0.1}, [AssumedRule.WALKING_SPEED]),
        ({"use": "restaurant", "walking_speed": 1}, []),
        ({"smoke_model": "both", "leakage": "none"}, [AssumedRule.NO_LEAKAGE]),
        ({"smoke_model": "both", "leakage": "average"}, []),
        ({"fire_room_area": 900, "corridor_area": 200}, [CappedWalk("L1", 45, 30), CappedWalk("LC", 75, 40)]),
        ({"fire_room_area": 900, "corridor_area": 200, "walk_fire_room": 9, "walk_corridor": 9}, []),
    ],
)
def test_each_assumed_rule_is_named_where_it_is_used(changes, expected):
    given = building(**{"fire_room_area": 400, "corridor_area": 100, "smoke_model": "published"} | changes)
    assert list(assumptions(given)) == expected
    assert AssumedRule.DOOR_GAP in assumptions(given, door_may_close=True)
