import pytest

from riskevac_xl import InputError, calculate, example_inputs
from riskevac_xl.methods.plan.form import PLAN


def test_the_example_floor_as_a_free_plan_meets_the_check_values():
    cores = [
        row
        for n in "12"
        for row in (
            [f"d{n}", "c", n, 1.5, 0, 2.1],
            [f"v{n}", n, "outside", 0.9, 0, 0.9],
            [f"s{n}", n, "屋外", 0.85, 0, 2.1],
        )
    ]
    inputs = example_inputs("plan") | {
        "rooms": [["c", 200, 2.6], [1, 15, 2.4], [2.0, 15, 2.4], {"name": "F", "area": 500, "height": 2.8}],
        "openings": [["w", "f", "outside", 25, 1.1, 2.8, None, None, 300], ["d", "f", "c", 1.6, 0, 2.4, 2], *cores],
        "fans": [["e", "c", "排煙", 200, "c"]],
        "hrr_curve": [],
        "alpha": 0.05,
        "fire_room": "f",
    }
    found = calculate("plan", inputs)
    assert [found["fire_room_t10"], found["fire_room_t_limit"], found["first_t_limit"]] == pytest.approx(
        [81.9, 179.3, 302.9], abs=0.3
    )
    assert found.tables["rooms"][0]["t10"] == pytest.approx(188.2, abs=0.3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"openings.Window.to": "Garden"}, "nothing has this name"),
        ({"openings.West door.top": 2.7}, r"at most rooms.height \(2.6\)"),
        ({"openings.West door.to": "Office"}, "same room"),
        ({"rooms.Lift hall.name": "office"}, "used twice"),
        ({"hrr_curve.3.time": 60}, "later than"),
        ({"alpha": 0.1}, "not both"),
        ({"openings": PLAN.example()["openings"][:-2]}, "West exhaust"),
        ({"rooms": "Office"}, "4 columns"),
    ],
)
def test_bad_plans(changes, message):
    with pytest.raises(InputError, match=message):
        calculate("plan", example_inputs("plan") | changes)
