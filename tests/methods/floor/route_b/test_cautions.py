"""A value typed for Route B may be milder than its blank. An OK must say so, and the sheet must call it typed."""

import pytest

from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.method import run_floor, warnings_of
from riskevac_xl.methods.floor.route_b.cautions import typed_value_warnings
from riskevac_xl.methods.floor.route_b.working import steps
from tests.support.floors import OUT, inputs, opening, room

# An office of 25 people on a corridor with one stair. It passes with nothing typed.
OFFICE = inputs(
    [
        room("R", 200, 5),
        room("C", 60, 2.7, "corridor", walk=10),
        room("S", 15, 3, "stair", width=1.2, exit_width=1.2),
    ],
    [opening("R", "C", 3, "closing_door", name="D", fire_class=2), opening("C", "S", 1.2, "closing_door", name="E")],
    walks=[{"room": "R", "from": "corner", "to": "D", "length": 20}],
    verify_route_b="yes",
    route_b_finish="non_combustible",
)
MILDER = [
    ("rooms.R.habitable", "no"),
    ("rooms.R.low_risk", "yes"),
    ("rooms.R.fire_load", 56),
    ("rooms.R.fire_load", 0),
    ("rooms.R.fire_load", 550),
    ("openings.D.load", 0),
    ("openings.E.load", 24),
    ("openings.D.smoke_area", 0.63),
    ("openings.D.smoke_area", 6.2),
    ("walks.1.square_length", 0),
    ("walks.1.square_length", 19),
]
NO_MILDER = [
    ("rooms.R.habitable", "yes"),
    ("rooms.C.habitable", "no"),
    ("rooms.R.low_risk", "no"),
    ("rooms.C.low_risk", "yes"),
    ("rooms.R.fire_load", 560),
    ("rooms.C.fire_load", 10),  # αf is the same up to 170 MJ/m²
    ("openings.D.load", 25),
    ("openings.D.smoke_area", 6.3),
    ("openings.E.smoke_area", 0.1),  # A_op counts only for a fire door
    ("walks.1.square_length", 20),
    ("rooms.C.in_start_area", "no"),
    ("rooms.R.in_start_area", "yes"),
    ("rooms.S.low_risk", "yes"),
]


def ran(changes):
    v = FLOOR.check(FLOOR.merged({}, OFFICE | changes))
    return v, run_floor(v)


def warned_cells(changes, verdict="OK"):
    """The table, row and column of each warning that the changes add."""
    v, run = ran(changes)
    assert run.route_b.verdict == verdict
    added = set(warnings_of(v, run)) - set(warnings_of(*ran({})))
    return [(each.name, each.row, each.column) for each in added if hasattr(each, "row")]


@pytest.mark.parametrize(("path", "value"), MILDER)
def test_an_ok_names_the_cell_that_is_milder_than_its_blank(path, value):
    assert warned_cells({path: value}) == [FLOOR.locate(OFFICE, path)]


@pytest.mark.parametrize(("path", "value"), NO_MILDER)
def test_a_value_that_is_no_milder_draws_no_warning(path, value):
    assert warned_cells({path: value}) == []


def test_a_habitable_room_that_is_typed_out_of_start_areas_is_named():
    assert warned_cells({"rooms.R.in_start_area": "no"}) == [FLOOR.locate(OFFICE, "rooms.R.in_start_area")]


def test_a_load_that_no_check_reads_and_a_hatch_of_its_own_size_draw_no_warning():
    more = [
        opening("C", OUT, 2, load=0),
        opening("R", "C", 0.5, "door", 2, "hatch", bottom=1, fire_class=2, smoke_area=0.5, load=0),
    ]
    floor = {"openings": [*OFFICE["openings"], *more]}
    v, run = ran(floor)
    assert run.route_b.verdict == "OK"
    assert list(typed_value_warnings(v, run.floor, run.route_b)) == []


def test_a_lobbys_usual_fire_load_is_too_light_to_undercut():
    assert warned_cells({"rooms.R.use": "lobby", "rooms.R.occupants": 25, "rooms.R.fire_load": 1}) == []


def test_an_ng_is_not_warned_of_them():
    assert (
        warned_cells({"openings.D.smoke_area": 0.63, "rooms.R.fire_load": 4000, "rooms.R.finish": "wood"}, "NG") == []
    )


def test_one_warning_names_every_such_row_and_points_at_the_first_on_the_sheet():
    v, run = ran({"rooms.R.low_risk": "yes", "rooms.C.low_risk": "yes", "rooms.C.can_burn": "yes"})
    (found,) = typed_value_warnings(v, run.floor, run.route_b)
    assert (found.row, found.message.en[-6:]) == (0, ": R, C")


@pytest.mark.parametrize(
    ("path", "item", "usual"), [("rooms.R.fire_load", "Fire load", "510"), ("rooms.C.holds", "Holds", "read")]
)
def test_the_sheet_never_gives_a_typed_value_the_standing_of_the_notification(path, item, usual):
    def standings(changes):
        return {step.basis for step in steps(ran(changes)[1].route_b) if item in step.item.en}

    assert (standings({}), standings({path: 600})) == ({usual}, {"typed"})
