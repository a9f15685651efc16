"""Which model decides, and what is said when the others disagree."""

import random

import pytest

from riskevac_xl import calculate, example_inputs, run_workbook
from riskevac_xl.core.results import worst
from riskevac_xl.methods.building import calculation
from riskevac_xl.methods.functions import building
from riskevac_xl.methods.functions.registry import FUNCTIONS
from tests.support.books import edit, released, sheet_values, stored
from tests.support.buildings import random_changes

PARTING = {"fire_room_area": 1000, "alpha": 0.2}  # OK by the published model, and NG with expansion
DISPLACING = {"fire_room_area": 1000, "corridor_area": 50, "sprinkler": "yes", "exhaust_corridor": 0, "walk_other": 60}


def found(kind="building", example=None, **changes):
    return calculate(kind, example_inputs(kind, example=example) | changes)


@pytest.mark.parametrize(
    ("model", "verdict", "limit", "warning"),
    [
        ("both", "NG", 229.6, None),
        ("両方", "NG", 229.6, None),
        ("expansion", "NG", 200.8, "the published model gives OK"),
        ("published", "OK", 229.6, "the expansion model gives NG"),
        (None, "OK", 229.6, "the expansion model gives NG"),
    ],
)
def test_the_chosen_model_decides_and_the_other_warns(model, verdict, limit, warning):
    result = found(**PARTING, smoke_model=model)
    assert (result["verdict"], result["corridor_verdict"], result["passes"]) == (verdict, verdict, verdict == "OK")
    assert (result["margin"] > 0) == (verdict == "OK")
    assert (result["verdict_published"], result["verdict_expansion"]) == ("OK", "NG")
    assert result["corridor_t_limit"] == pytest.approx(limit, abs=1)
    assert warning in result["warnings"] if warning else "model gives" not in result["warnings"]


@pytest.mark.parametrize("seed", range(30))
def test_both_is_the_worse_of_the_two(seed):
    rng = random.Random(seed)
    changes = random_changes(rng) | {"room_door_closes": rng.choice(["yes", "no"]), "t_max": rng.choice([250, 1800])}
    both, *each = (found(**changes, smoke_model=model) for model in ("both", "published", "expansion"))
    for name in ("verdict", "fire_room_verdict", "corridor_verdict"):
        assert both[name] == worst(one[name] for one in each)
    if both["verdict"] == "OK":
        assert both["margin"] == min(one["margin"] for one in each)


def test_displaced_air_warns_and_never_decides():
    result = found(**DISPLACING)
    assert (result["verdict"], result["verdict_displaced_air"], result["passes"]) == ("OK", "NG", True)
    assert "barely warm air" in result["warnings"]
    assert "barely warm air" not in found(**PARTING)["warnings"]


def test_an_ordinary_ok_has_no_warning():
    assert [found(**changes)["warning_count"] for changes in ({}, {"fire_room_area": 600, "sprinkler": "yes"})] == [
        0,
        0,
    ]


def test_an_ok_that_needs_the_window_to_break_says_so():
    changes = {"fire_room_area": 61, "corridor_area": 152, "corridor_height": 2.7, "total_room_area": 1161}
    changes |= {"window_width": 4.7, "exhaust_corridor": 166, "exhaust_start": "fire_room_smoke"}
    assert (found(**changes)["verdict"], found(**changes, window_break_time=21600)["verdict"]) == ("OK", "NG")
    assert "window breaking" in found(**changes)["warnings"]


def test_the_pressure_warning_is_the_published_runs():
    assert "real fan" not in found(smoke_model="expansion", room_door_closes="yes", window_break_temp=1200)["warnings"]
    assert "real fan" in found(smoke_model="expansion", room_door_closes="yes", exhaust_fire_room=300)["warnings"]


def test_leakage_relieves_the_corridor():
    tight, leaky = (found(smoke_model="expansion", room_door_closes="yes", leakage=x) for x in ("none", "average"))
    assert tight["corridor_t10"] < leaky["corridor_t10"]


@pytest.mark.parametrize(
    ("name", "model", "runs"),
    [
        ("corridor_t10", "both", ["published"]),
        ("corridor_t10", "expansion", ["expansion"]),
        ("verdict", "published", ["published"]),
        ("verdict", "both", ["published", "expansion"]),
        ("verdict_displaced_air", "both", ["displaced_air"]),
        ("vestibule_backs_up", "both", []),
    ],
)
def test_a_function_makes_only_the_runs_that_it_needs(name, model, runs, monkeypatch):
    made, run_floor = [], calculation.run_building
    monkeypatch.setattr(
        calculation, "run_building", lambda building, which: made.append(which) or run_floor(building, which)
    )
    building.building_runs.cache_clear()
    FUNCTIONS["RB_FLOOR"].call([[["example"]], [[name]], [["smoke_model", model]]])
    assert made == runs


def test_verification_uses_the_chosen_model():
    both, *each = (found("risk", smoke_model=model) for model in ("both", "published", "expansion"))
    for ours, *theirs in zip(*(result.tables["scenarios"] for result in (both, *each)), strict=True):
        assert ours["alpha_critical"] == pytest.approx(min(row["alpha_critical"] for row in theirs), rel=0.003)
    assert both["p_cas_needed"] > each[0]["p_cas_needed"]


def test_a_released_workbook_keeps_its_verdict_and_is_warned(tmp_path):
    result = run_workbook(edit(released("building-en.xlsx", tmp_path), **PARTING))
    assert result["verdict"] == "OK"
    assert "the expansion model gives NG" in result["warnings"]


def test_the_sheet_sets_the_models_side_by_side(new):
    run_workbook(path := new(), changes=PARTING)
    assert stored(path, "verdict", "verdict_published", "verdict_expansion") == ["NG", "OK", "NG"]
    assert "The models differ" in stored(path, "rx_out_difference")
    assert "230 s → 201 s" in stored(path, "rx_out_difference")
    assert {"corridor", "corridor, expansion model"} <= set(sheet_values(path, "rx_charts").values())


def test_a_plan_gives_both_times_and_shows_the_chosen():
    published, expansion = (found("plan", smoke_model=model) for model in ("both", "expansion"))
    assert published["first_t_limit"] == published["first_t_limit_published"] == expansion["first_t_limit_published"]
    assert expansion["first_t_limit"] == published["first_t_limit_expansion"] < published["first_t_limit"]
    between = (published["first_t_limit"] + expansion["first_t_limit"]) / 2
    assert "only in the expansion model" in found("plan", t_max=between, smoke_model=None)["warnings"]


def test_a_deck_takes_the_more_deaths_or_warns_of_them():
    both, published, expansion = (found("ship", "deck", smoke_model=m) for m in ("both", None, "expansion"))
    assert published["pll_upper"] < expansion["pll_upper"] <= both["pll_upper"]
    assert "expansion model gives a higher PLL" in published["warnings"]
    assert "higher PLL" not in both["warnings"]
