"""A value that cannot fit its room is an error in every kind, and one that is only unlikely is a warning."""

import pytest

import riskevac_xl
from riskevac_xl import InputError, WorkbookError, run_workbook
from riskevac_xl.methods.floor.fitting import unlikely_sizes
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.registry import METHODS
from tests.support.books import edit
from tests.support.floors import OUT, as_tables, inputs, opening, room

ROUTE_B = {"verify_route_b": "yes"}
QUICK = {
    "floor": {"find_fixes": "no", "smoke_model": "published", "verify_risk": "no"},
    "ship": {"band_count": 1, "bands": [], "band_method": "probability", "control_options": []},
}


def example(kind, changes):
    form = list(METHODS[kind].examples.values())[-1]  # of a ship, that with a deck
    return form, form.merged(form.example() | QUICK.get(kind, {}), changes)


def vent(area):
    return ROUTE_B | {"vents": [["V", "Meeting room", "natural", area, 2.0, 2.6]]}


def is_at(problem, form, raw, path):
    return (problem.name, problem.row, problem.column) == form.locate(raw, path)


# The meeting room has 48 m², so as a strip of 1.2 m it has 82.4 m of walls, and as one of 0.5 m, 193 m.
@pytest.mark.parametrize(
    ("kind", "path", "value", "more", "words"),
    [
        ("floor", "openings.D9.width", 90, {}, "up to 82.4 m"),
        ("floor", "openings.D9.width", 194, {"openings.D9.type": "open", "openings.D9.fire_class": 0}, "up to 193 m"),
        ("floor", "openings.S1.width", 22, {}, "come to 23.2 m"),
        ("floor", "openings.D1.width", 42, {}, "one leaf would be 21 m"),
        ("floor", "rooms.Stair W.width", 100, {}, "cannot be this wide"),
        ("floor", "rooms.Meeting room.occupants", 481, {}, "cannot stand"),
        ("floor", "rooms.Stair W.exit_width", 90, ROUTE_B, "the doors of Stair W"),
        ("floor", "rooms.Meeting room.inlet_area", 9000, ROUTE_B, "cannot fit"),
        ("floor", "openings.D9.smoke_area", 1890, ROUTE_B, "cannot fit"),
        ("floor", "vents.V.area", 900, vent(1), "cannot fit"),
        ("building", "room_door_width", 80, {}, "one leaf would be 80 m"),
        ("building", "stair1_door_width", 85, {}, "the doors of vestibule1_area"),
        ("building", "vestibule2_door_smoke_width", 150, {}, "the doors of vestibule2_area"),
        ("building", "vestibule1_vent_width", 90, {}, "the openings of vestibule1_area"),
        ("building", "other_door_total_width", 630, {}, "the doors of corridor_area"),
        ("building", "occupants_fire_room", 5001, {}, "cannot stand"),
        (
            "building",
            "other_rooms.b.door_width",
            400,
            {"other_rooms": [["a", 9, 1, 9, 9], [], ["b", 9, 1, 9, 9]]},
            "doors",
        ),
        ("risk", "stair1_door_width", 85, {}, "the doors of vestibule1_area"),
        ("plan", "openings.West stair door.width", 85, {}, "the doors of West vestibule"),
        ("ship", "openings.Cabin door.width", 70, {}, "the doors of Burning cabin"),
        ("ship", "groups.In the burning cabin.people", 211, {"passengers": 500}, "cannot stand"),
    ],
)
def test_what_cannot_fit_is_an_error_at_its_cell(kind, path, value, more, words):
    form, raw = example(kind, more | {path: value})
    with pytest.raises(InputError) as caught:
        form.check(raw)
    (problem,) = caught.value.problems
    assert is_at(problem, form, raw, path)
    assert words in problem.text.en


@pytest.mark.parametrize(
    ("path", "value", "more", "words"),
    [
        ("openings.D9.width", 9, {}, "one leaf would be 9 m"),
        ("openings.S1.width", 12, {}, "one leaf would be 12 m"),
        ("openings.D1.width", 16, {}, "one leaf would be 8 m"),
        ("openings.D9.width", 18, {"openings.D9.type": "open"}, "very wide for an opening"),
        ("openings.W5.width", 60, {}, "Only a very thin room"),
        ("openings.W5.width", 12, {"openings.W5.type": "vent"}, "come to 19.2 m²"),
        ("rooms.Corridor W.width", 22, {}, "wider than it is long"),
        ("rooms.Stair W.width", 12, {}, "wider than it is long"),
        ("rooms.Meeting room.occupants", 241, {}, "packed tight"),
        ("rooms.Meeting room.height", 28, {}, "very high"),
        ("rooms.Meeting room.walk", 100, {}, "very long"),
        ("walks.7.length", 800, {}, "very long"),
        ("rooms.Stair W.exit_width", 12, ROUTE_B, "one leaf would be 12 m"),
        ("rooms.Vestibule W.holds", 6000, ROUTE_B, "at most can wait"),
        ("rooms.Meeting room.inlet_area", 18, ROUTE_B, "vents or inlets"),
        ("rooms.Meeting room.height_top", 28, ROUTE_B, "very high"),
        ("vents.V.area", 60, vent(1), "vents or inlets"),
    ],
)
def test_what_is_unlikely_on_a_floor_is_a_warning_at_its_cell(path, value, more, words):
    form, raw = example("floor", more | {path: value})
    (warning,) = unlikely_sizes(form.check(raw))
    assert is_at(warning, form, raw, path)
    assert words in warning.text.en


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("floor", {"openings.D9.width": 9}),
        ("risk", {"stair1_door_width": 8.5}),
        ("plan", {"openings.East door.width": 8, "t_max": 60}),
        ("ship", {"openings.Stair door.width": 12, "routes.1.walk": 0.5, "routes.2.walk": 200}),
        (
            "building",
            {
                "room_door_width": 8,
                "room_door_total_width": 25,
                "stair_door_total_width": 17,
                "door_unit_width": 8.5,
                "vestibule1_vent_width": 9,
                "corridor_width": 20,
                "fire_room_height": 28,
                "walk_fire_room": 3,
                "walk_corridor": 400,
                "walk_vestibule": 60,
                "vestibule_capacity": 1500,
                "occupants_other": 9000,
            },
        ),
    ],
)
def test_each_kind_gives_the_warnings_with_its_results(kind, changes):
    warnings = riskevac_xl.calculate(kind, example(kind, changes)[1]).warnings
    about_sizes = [each for each in warnings if " Check the unit" in each or " Check the count" in each]
    typed = [value for name, value in changes.items() if name != "t_max"]
    assert sorted(float(each.split(" = ")[1].split(":")[0]) for each in about_sizes) == sorted(typed)


def test_real_shapes_are_no_error():
    """A gallery of 1.5 × 60 m that is glazed all round, under a row of vents; a closet; and a sliver between doors."""
    rooms = [room("Gallery", 90), room("Closet", 3.6, use="storage"), room("Sliver", 0.6, use="corridor")]
    openings = [
        opening("Gallery", OUT, 114, "window", 2.2, bottom=0),
        opening("Gallery", OUT, 114, "vent", 2.8, name="above", bottom=2.2),
        opening("Closet", "Gallery", 6, leaves=6),
        opening("Gallery", "Sliver", 1.8),
        opening("Sliver", OUT, 1.8),
    ]
    assert len(FLOOR.check(inputs(rooms, openings)).rows("openings")) == 5


def test_doors_lumped_in_one_row_warn_until_their_leaves_are_counted():
    raw = as_tables(total=4000)
    (warning,) = unlikely_sizes(FLOOR.check(raw))
    assert "how many leaves" in warning.text.en
    assert unlikely_sizes(FLOOR.check(FLOOR.merged(raw, {"openings.3.leaves": 18}))) == []


def test_one_warning_names_the_other_rows():
    form, raw = example("floor", {"openings.D9.width": 9, "openings.D2.width": 9, "openings.D4.width": 9})
    (warning,) = unlikely_sizes(form.check(raw))
    assert (warning.row, warning.text.en[-4:]) == (1, "4, 9")


def test_a_formula_or_a_change_is_checked_as_a_typed_value_is(new):
    with pytest.raises(WorkbookError, match=r"![A-Z]+\d+ \(stair1_door_width\) = 85"):
        run_workbook(edit(path := new(), stair1_door_width="=0.85*100"))
    with pytest.raises(WorkbookError, match=r"\(room_door_width\) = 80"):
        run_workbook(path, changes={"stair1_door_width": 0.85, "room_door_width": 80})
