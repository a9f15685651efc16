"""What a drawing states in words or properties. Where that is worse than its shapes suggest, it holds."""

import pytest

from tests.support.drawings import ROOMS, Model, box, dxf
from tests.support.imports import HALL, STAIR, STAIR_DOOR, found_in, hall_and_stair


@pytest.mark.parametrize(
    ("name", "stated", "people"),
    [
        ("Meeting", {"OccupancyNumber": 100.0}, 100),
        ("Meeting", {"OccupancyNumber": 10.0, "OccupancyNumberPeak": 60.0}, 60),
        ("Room", {"AreaPerOccupant": 2.0}, 75),
        ("Storage", {"OccupancyNumber": 5.0}, 5),
        ("Dining room", {"OccupancyNumber": 100.0}, None),  # its use gives 105
        ("Meeting", {"OccupancyNumber": 0.0}, None),
    ],
)
def test_a_stated_crowd_holds_if_it_is_the_larger(read, name, stated, people):
    model = hall_and_stair(name=name)
    model.say(model.hall, **stated)
    assert read(model).rooms[name]["occupants"] == people


def test_a_stated_ceiling_and_a_ceiling_of_no_class_and_a_raised_floor_each_lower_a_room(read):
    stated, unclassed, raised = (hall_and_stair() for _ in range(3))
    stated.say(stated.hall, FinishCeilingHeight=2.2)
    unclassed.add("IfcBuildingElementProxy", HALL, 0.05, "天井", bottom=2.2)
    raised.add("IfcCovering", HALL, 0.8)
    assert [read(model).rooms["Dining room"]["height"] for model in (stated, unclassed, raised)] == [2.2] * 3


def test_a_door_on_a_raised_floor_can_be_passed(read):
    model = hall_and_stair(has_door=False)
    model.add("IfcCovering", HALL, 0.5)
    model.add("IfcDoor", STAIR_DOOR, 2.1, bottom=0.5)
    assert read(model).ways == [("Dining room", "Stair", 0.9)]


@pytest.mark.parametrize(("clear", "width"), [(0.7, 0.7), (1.5, 0.9), (0.0, 0.9)])
def test_a_stated_clear_width_holds_if_it_is_the_smaller(read, clear, width):
    model = hall_and_stair()
    model.say(model.door, ClearWidth=clear)
    assert read(model).ways == [("Dining room", "Stair", width)]


@pytest.mark.parametrize(
    ("words", "typed", "height", "people"),
    [
        ("CH=2200", 2.7, 2.2, None),
        ("ＣＨ＝２，９００", 2.7, 2.7, None),
        ("天井高 2.6", None, 2.6, None),
        ("120 persons", 2.7, 2.7, 120),
        ("定員80名", 2.7, 2.7, 80),
    ],
)
def test_a_height_or_a_crowd_that_is_written_in_a_room(tmp_path, words, typed, height, people):
    def write(space):
        space.add_mtext(words, {"layer": "A-Room", "insert": (8000, 8000)})

    office = found_in(dxf(tmp_path / "plan.dxf", ROOMS, more=write), height=typed).rooms["Office"]
    assert (office["height"], office["occupants"]) == (height, people)


@pytest.mark.parametrize("name", ["Escalator 1", "Roof ladder", "タラップ"])
def test_an_escalator_or_a_ladder_is_no_stair(read, name):
    model = hall_and_stair()
    model.stair(15.5, 2.5, 1.2, "down", name=name)
    found = read(model)
    assert found.skips("escalator or a ladder") and found.is_grave("escalator or a ladder")


@pytest.mark.parametrize(
    ("levels", "with_exits"),
    [
        ({"1F": -4, "2F": 0}, ["1F"]),
        ({"B1F": 0, "1F": 4}, ["1F"]),
        ({"3階": 0}, []),
        ({"Keller": -3, "Erdgeschoss": 0, "1. OG": 3}, ["Erdgeschoss"]),
        ({"Level 1": 0, "Level 2": 4}, ["Level 1"]),
    ],
)
def test_a_storey_at_zero_is_not_the_ground_if_its_name_says_otherwise(read, levels, with_exits):
    model = Model()
    for name, level in levels.items():
        model.storey(name, level)
        model.add("IfcSpace", HALL, 3, "Office")
        model.add("IfcSpace", STAIR, 3, "Stair")
        model.add("IfcDoor", STAIR_DOOR, 2.1)
        model.add("IfcDoor", box(4, -0.15, 6, -0.05), 2.1)
    assert [name for name in levels if ("Office", "outside", 1.9) in read(model, storey=name).ways] == with_exits
