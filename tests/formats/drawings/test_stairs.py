"""Finding the stairs of a model: by their flights, by their names, and as the user names them."""

import math

import pytest

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.formats.drawings.uses import proposed_use
from tests.support.drawings import Model, box

OUTER_DOOR = box(-0.15, 0.5, -0.05, 1.5)


def storey_at(level, hall="Corridor", core=None):
    """An office on a hall of 20 m by 4, in a building of three storeys. The core is a walled space at its east end."""
    model = Model()
    for other in {-4, 0, 4} - {level}:
        model.storey(f"Other {other}", other)
        model.add("IfcSpace", box(0, 0, 20, 4), 3, "Office")
    model.storey("F", level)
    model.add("IfcSpace", box(0, 0, 20, 4), 3, hall)
    model.add("IfcSpace", box(0, 4.2, 10, 10), 3, "Office")
    model.add("IfcWall", box(0, 4, 10, 4.2), 3)
    model.add("IfcDoor", box(1, 4.05, 2, 4.15), 2.1)
    if core is not None:
        model.add("IfcSpace", box(20.2, 0, 22.7, 4.5), 3, core)
        model.add("IfcWall", box(20, 0, 20.2, 4.5), 3)
        model.add("IfcDoor", box(20.05, 0.1, 20.15, 1.1), 2.1)
    return model


@pytest.fixture
def read(read):
    return lambda model, **choices: read(model, storey="F", **choices)


@pytest.mark.parametrize(("level", "leads"), [(4, "down"), (-4, "up")])
@pytest.mark.parametrize("name", ["Stair 1", "K2"])
def test_flights_make_their_own_space_a_stair_of_their_width(read, level, leads, name):
    model = storey_at(level, core=name)
    model.stair(20.3, 1.3, 1.15, leads)
    found = read(model)
    assert found.stairs == {name: 1.15} and not found.is_grave("")


def test_flights_in_a_corridor_are_a_stair_that_people_walk_to(read):
    model = storey_at(4)
    model.stair(18, 0.8, 1.2, "down")
    model.stair(16.5, 0.8, 1.4, "up")
    found = read(model)
    assert (found.stairs, found.rooms["Corridor"]["area"]) == ({"Stair": 1.2}, 80 - 3.6)
    assert found.ways == [("Corridor", "Office", 0.9), ("Corridor", "Stair", 1.2)]
    assert found.rooms["Corridor"]["walk"] == pytest.approx(math.hypot(18.6, 3.05), abs=0.15)
    assert found.is_grave("no enclosure") and found.skips("stair: ")


def test_flights_with_no_space_get_one_that_is_entered_at_their_end_alone(read):
    model = storey_at(4)
    model.stair(15, 4, 1.3, "down")
    found = read(model)
    assert (found.stairs, found.ways[1:]) == ({"Stair": 1.3}, [("Corridor", "Stair", 1.3)])


@pytest.mark.parametrize("has_a_door", [True, False])
def test_an_outside_stair_is_reached_by_its_door_and_never_through_the_wall(read, has_a_door):
    model = storey_at(4)
    model.add("IfcWall", box(10, 4, 20, 4.2), 3)
    model.stair(15, 5, 1.3, "down")
    if has_a_door:
        model.add("IfcDoor", box(15.1, 4.05, 16.1, 4.15), 2.1)
    found = read(model)
    assert found.ways[1:] == ([("Corridor", "Stair", 0.9)] if has_a_door else [])
    assert found.is_grave("No stair or exit was found") != has_a_door


def test_a_stair_inside_a_room_serves_only_if_there_is_no_other(read):
    model = storey_at(4)
    model.stair(8, 6, 0.9, "down", name="Private")
    assert read(model).stairs == {"Stair": 0.9}
    model.stair(18, 0.8, 1.2, "down")
    found = read(model)
    assert found.stairs == {"Stair": 1.2} and found.skips("stair: Private")
    assert sorted(read(model, stairs=["Private"]).stairs.values()) == [0.9, 1.2]


def test_a_stair_that_leads_only_away_from_the_ground_is_no_exit_while_another_is(read):
    model = storey_at(4, core="Stair 1")
    model.stair(20.3, 1.3, 1.15, "up")
    assert read(model).is_grave("only since there is no other way out")
    model.stair(5, 0.8, 1.2, "down")
    found = read(model)
    assert ("Corridor", "Stair 1", 0.9) not in found.ways and found.is_grave("leads neither outside")


class TestOnTheGround:
    def model(self):
        model = storey_at(0, core="Stair 1")
        model.stair(20.3, 1.3, 1.15, "up")
        model.outer = model.add("IfcDoor", OUTER_DOOR, 2.1)
        return model

    def test_a_stair_is_safe_only_with_an_exit_of_its_own(self, read):
        model = self.model()
        assert ("Corridor", "Stair 1", 0.9) not in read(model).ways
        model.add("IfcDoor", box(21, -0.15, 22, -0.05), 2.1)
        assert {("Corridor", "Stair 1", 0.9), ("Stair 1", "outside", 0.9)} < set(read(model).ways)

    def test_or_a_passage_of_its_own(self, read):
        model = self.model()
        model.add("IfcSpace", box(22.9, 0, 27, 1.5), 3, "Exit passage")
        model.add("IfcWall", box(22.7, 0, 22.9, 4.5), 3)
        for x in (22.75, 27.05):
            model.add("IfcDoor", box(x, 0.2, x + 0.1, 1.2), 2.1)
        found = read(model)
        assert ("Corridor", "Stair 1", 0.9) in found.ways and "Stair 1" in found.stairs

    def test_one_that_people_must_cross_is_a_corridor(self, read):
        model = self.model()
        model.add("IfcSpace", box(22.9, 0, 27, 4), 3, "Meeting")
        model.add("IfcWall", box(22.7, 0, 22.9, 4.5), 3)
        model.add("IfcDoor", box(22.75, 0.2, 22.85, 1.2), 2.1)
        found = read(model)
        assert found.rooms["Stair 1"]["use"] == "corridor" and ("Meeting", "Stair 1", 0.9) in found.ways

    def test_going_upstairs_never_stands_in_for_an_exit_that_cannot_be_used(self, read):
        model = self.model()
        model.outer.OperationType = "REVOLVING"
        assert read(model).is_grave("No stair or exit was found")


def test_with_no_stair_it_says_so_once_and_the_user_can_name_one(read):
    model = storey_at(4, core="1.21 SC")
    found = read(model)
    assert [entry for entry in found.review if ": ! " in entry] == found.review[:1] and "--stair" in found.review[0]
    for typed in ("SC", "ｓｃ", "1.21", "1.21 SC"):
        assert read(model, stairs=[typed]).stairs == {"1.21 SC": 1.25}
    with pytest.raises(WorkbookError, match=r"--stair S: no space .* 1.21 SC"):
        read(model, stairs=["S"])


@pytest.mark.parametrize(("corners", "is_a_stair"), [((1.5, 1.5), False), ((3, 6), True), ((10, 10), False)])
def test_a_name_alone_makes_only_a_space_of_a_stairs_size_safe(read, corners, is_a_stair):
    model = storey_at(4)
    model.add("IfcSpace", box(20, 0, 20 + corners[0], corners[1]), 3, "Stair")
    found = read(model)
    assert bool(found.stairs) == is_a_stair and found.is_grave(
        "By its name alone" if is_a_stair else "not taken for safe"
    )


@pytest.mark.parametrize(
    ("use", "names"),
    [
        ("stair", ["Stair 2", "S101 STAIR", "西階段", "特別避難階段A", "Treppenhaus Ost - EG"]),
        ("corridor", ["Stair lobby", "階段ホール", "EVホール", "Lift lobby 2"]),
        ("storage", ["階段下", "Under stair cupboard"]),
        ("", ["EV charging", "Upstairs den", "Stair store", "to stair 2", "Roof garden studio"]),
        ("machine_room", ["Lift motor room"]),
        ("void", ["EV1", "Lift 2", "PS"]),
        ("dining", ["Roof bar", "社員食堂"]),
        ("sales", ["売場"]),
        ("assembly", ["宴会場", "体育館"]),
    ],
)
def test_a_name_makes_a_space_safe_or_empty_only_if_it_says_nothing_else(use, names):
    assert [proposed_use(name) for name in names] == [use] * len(names)
