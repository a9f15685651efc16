import numpy as np
import pytest

from riskevac_xl import InputError, calculate, example_inputs
from riskevac_xl.methods.ship.form import SHIP, SHIP_DECK
from riskevac_xl.methods.ship.method import METHOD

COMPUTED = [
    (0, 0),
    (2.9517e-4, 6.4853e-4),
    (2.0310e-5, 2.2767e-4),
    (3.5116e-7, 1.4543e-6),
    (4.9437e-7, 2.3307e-6),
    (7.0116e-9, 1.4735e-8),
]


def ship(changes=None, form=SHIP):
    report = METHOD.calculate(form.check(form.merged(form.example(), changes or {})))
    if report.error:
        raise report.error
    return report.run


def test_the_worked_example():
    run = ship()
    assert np.array(list(run.by_sequence().values())) == pytest.approx(np.array(COMPUTED), rel=5e-5)
    assert run.total() == pytest.approx((3.1633e-4, 8.7999e-4), rel=2e-5)
    found = calculate("ship", SHIP.example())
    assert found["individual_risk_upper"] == pytest.approx(8.7999e-4 / 120, rel=2e-5)
    assert [len(series.times) for series in run.plan if series.case.label[0] == "A"] == [4, 3, 5, 5, 4, 4, 4, 3]
    assert "envelope" in found.warnings[0]


def test_times_from_ignition_match_the_publications_table_4():
    door_first = next(series for series in ship().plan if series.first == "Fire door")
    assert door_first.times["Others leave"] == (190, 228, 262, 333)
    assert door_first.times["Fire door"] == (190, 226, 257, 321)


def test_the_fn_curves_hold_the_bounds():
    run = ship()
    assert [np.diff(levels, prepend=0) @ curve for levels, curve in run.fn_curves()] == pytest.approx(run.total())


def test_an_option_is_worth_the_difference_of_two_whole_runs():
    option, saved = ship().options[1], np.subtract(ship().total(), ship({"events.Sprinkler.probability": 0.99}).total())
    assert option.saved == pytest.approx(saved)
    assert option.gcaf == pytest.approx(20000 / (25 * saved))
    assert option.ncaf == pytest.approx(18000 / (25 * saved))


def test_typed_deaths_follow_their_rows_when_tables_are_reordered():
    example = SHIP.example()
    events = example["events"]
    changes = {
        "cases": example["cases"][::-1],
        "simulation_plan": example["simulation_plan"][::-1],
        "events": [*events[:3], *events[:2:-1]],
    }
    assert ship(changes).total() == pytest.approx(ship().total())


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"simulation_plan.10.deaths": None}, ("simulation_plan", 9, 5)),
        ({"simulation_plan.10.deaths": 121}, ("simulation_plan", 9, 5)),
        ({"bands.2.probability": 0.5}, ("bands", 2, 0)),
        ({"cases.1.probability": 0.2}, ("cases", 1, 2)),
        ({"events.Hydrant.earliest": 201}, ("events", 4, 3)),
        ({"events.Detection.probability": 0.9}, ("undetected_time", None, None)),
        ({"order_door_event": "Sprinkler", "typed_times": []}, ("order_door_event", None, None)),
        ({"band_count": 4}, ("band_count", None, None)),
    ],
)
def test_errors_name_their_cell(changes, place):
    with pytest.raises(InputError) as caught:
        ship(changes)
    assert [(p.name, p.row, p.column) for p in caught.value.problems] == [place]


def test_another_tree_with_two_factors_and_detection_that_can_fail():
    changes = {
        "events": [["Alarm", 0.8, "no", 20, 40, "detection"], ["Mist", 0.7, "no", 30, 90, "caps"]],
        "undetected_time": 200,
        "order_door_event": None,
        "order_evacuation_event": None,
        "control_options": [],
        "band_method": "time",
        "band_count": 5,
        "cases": [*SHIP.example()["cases"], ["Fore", "Fire", 0.4], ["Aft", "Fire", 0.6, "Dining room"]],
    }
    run = ship(changes, SHIP_DECK)
    assert len(run.table.rows) == 4 * 4 * 6
    assert sum(s.sequence.probability * s.case.probability for s in run.plan) == pytest.approx(1)
    assert run.plan[-1].times["Others leave"][0] == 250
    assert 0 < run.total().lower < run.total().upper


def test_calculated_deaths_at_their_extremes():
    assert ship({"alpha": 1e-5, "limit_height": 0.5}, SHIP_DECK).total() == (0, 0)
    late = {
        "evacuation_starts": [["Fire room leaves", 3000, 3000], ["Others leave", 3000, 3000]],
        "events": SHIP.example()["events"][:1],
    }
    run = ship(late | {"order_door_event": None, "order_evacuation_event": None, "control_options": []}, SHIP_DECK)
    assert run.total() == pytest.approx((90 * 2.988e-3,) * 2)


def test_each_measure_saves_lives_on_the_deck():
    run = ship(form=SHIP_DECK)
    latest = {s.number: deaths[-1] for s, deaths in zip(run.plan, run.deaths, strict=True)}
    assert len(latest) == 9  # the last is the one in which nothing works
    assert max(latest.values()) == latest[9]
    assert latest[1] < latest[9]  # the extinguisher
    assert latest[7] < latest[9]  # the door alone


def test_no_option_of_the_deck_example_raises_its_risk():
    options = calculate("ship", example_inputs("ship", example="deck")).tables["control_options"]
    assert len(options) == 3
    assert all(option["pll_saved_on_lower"] >= 0 and option["pll_saved_on_upper"] > 0 for option in options)


def test_a_route_must_be_walkable():
    with pytest.raises(InputError, match="must join"):
        ship({"routes.1.opening": "Stair door"}, SHIP_DECK)


def test_a_plan_that_is_too_large_is_refused():
    events = [["Alarm", 1, "no", None, None, "detection"], *([f"e{n}", 0.5, "no"] for n in range(11))]
    changes = {"events": events, "bands": [[0.1]] * 10, "typed_times": [], "control_options": []}
    with pytest.raises(InputError, match="limit: 20,000"):
        ship(changes | {"order_door_event": None, "order_evacuation_event": None})
