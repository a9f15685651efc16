"""What stands in a corridor's way: a wall across it, a narrow place, or a door that may not be there to use."""

import pytest

from tests.support.drawings import Model, box, dxf
from tests.support.imports import found_in

EXIT = ("Corridor", "outside", 1.5)
BACK_DOOR = box(8, 12.25, 10, 12.35)


def office_on_a_corridor():
    """The exit is at the west end of a corridor of 24 by 2 m, and the office's door is 12 m along it."""
    model = Model()
    model.storey("1F", 0)
    model.add("IfcSpace", box(0, 0, 24, 2), 2.7, "Corridor")
    model.add("IfcSpace", box(0, 2.2, 24, 12.2), 2.7, "Office")
    model.add("IfcWall", box(0, 2, 24, 2.2), 3)
    model.back_wall = model.add("IfcWall", box(0, 12.2, 24, 12.4), 3)
    model.add("IfcDoor", box(12, 2.05, 13, 2.15), 2.1)
    model.exit = model.add("IfcDoor", box(-0.15, 0.2, -0.05, 1.8), 2.1)
    return model


def exits(found):
    return [way for way in found.ways if "outside" in way]


@pytest.mark.parametrize(("x", "height"), [(1.5, 3), (6, 3), (1.5, 1.5), (6, 1.1)])
def test_a_wall_across_the_way_shuts_it_however_near_the_exit_and_however_low(read, x, height):
    model = office_on_a_corridor()
    model.add("IfcWall", box(x, 0, x + 0.2, 2), height)
    found = read(model)
    assert len(found.ways) == 2 and found.is_grave("No doors lead from here")


@pytest.mark.parametrize("x", [1.5, 6])
@pytest.mark.parametrize("is_a_door", [True, False])
def test_the_door_of_a_draught_lobby_is_passed(read, x, is_a_door):
    model = office_on_a_corridor()
    wall = model.add("IfcWall", box(x, 0, x + 0.2, 2), 3)
    if is_a_door:
        model.add("IfcDoor", box(x + 0.05, 0.5, x + 0.15, 1.3), 2.1)
    else:
        model.hole(wall, box(x - 0.1, 0.5, x + 0.3, 1.2), 2.1)
    assert sorted(width for *_, width in read(model).ways) == [0.7, 0.9, 1.5]


def test_a_cupboard_that_leads_nowhere_stays_a_part_of_its_room(read):
    model = office_on_a_corridor()
    model.add("IfcWall", box(22.5, 0, 22.7, 2), 3)
    assert set(read(model).rooms) == {"Corridor", "Office"}


@pytest.mark.parametrize(
    ("kind", "corners", "width"),
    [
        ("IfcWall", box(6, 0, 6.2, 1.35), 0.65),
        ("IfcColumn", box(6, 0, 7.2, 1.2), 0.8),
        ("IfcColumn", box(6, 0, 7.2, 1.7), 0.5),  # the least that the table takes
        ("IfcColumn", box(20, 0, 21.2, 1.2), 2.0),  # nobody passes there
    ],
)
def test_a_corridor_is_as_wide_as_the_narrowest_place_between_its_doors(read, kind, corners, width):
    model = office_on_a_corridor()
    model.add(kind, corners, 3)
    found = read(model)
    assert found.rooms["Corridor"]["width"] == pytest.approx(width, abs=0.051)
    assert found.rooms["Corridor"]["width"] <= width
    assert found.is_grave("narrowest place") == (width < 2)


def test_a_neck_in_a_drawn_outline_counts_and_a_recess_for_a_door_does_not(tmp_path):
    necked = [(0, 0), (24, 0), (24, 2), (6, 2), (6, 0.7), (3, 0.7), (3, 2), (0, 2)]
    recessed = [(0, 0), (12, 0), (12, -1), (13, -1), (13, 0), (24, 0), (24, 2), (0, 2)]
    doors = [((12, 2.1), (13, 2.1)), ((-0.1, 0.2), (-0.1, 1.8)), ((12, -1.1), (13, -1.1))]
    drawings = (
        dxf(tmp_path / "plan.dxf", {"Corridor": corners, "Office": box(0, 2.2, 24, 9)}, doors)
        for corners in (necked, recessed)
    )
    assert [found_in(drawing).rooms["Corridor"]["width"] for drawing in drawings] == [0.7, 2.0]


def test_a_door_that_is_to_be_demolished_is_skipped(read):
    model = office_on_a_corridor()
    model.say(model.add("IfcDoor", BACK_DOOR, 2.1), Status="DEMOLISH")
    found = read(model)
    assert exits(found) == [EXIT] and found.skips("demolished")


@pytest.mark.parametrize("has_a_hole", [False, True])
def test_a_door_with_a_wall_built_over_it_is_no_exit(read, has_a_hole):
    model = office_on_a_corridor()
    model.add("IfcDoor", BACK_DOOR, 2.1)
    lining = model.add("IfcWall", box(7, 12.1, 11, 12.2), 3)
    if has_a_hole:
        model.hole(lining, box(8, 12, 10, 12.3), 2.1)
    found = read(model)
    assert (len(exits(found)), found.is_grave("wall stands across")) == (1 + has_a_hole, not has_a_hole)


@pytest.mark.parametrize(
    ("front", "back", "count"),
    [
        ({"FireExit": True}, {"FireExit": False}, 1),
        ({}, {"FireExit": False, "IsExternal": False}, 1),
        ({"FireExit": False}, {"FireExit": False}, 2),  # as programs write it when nobody has said
    ],
)
def test_a_door_that_the_model_calls_no_fire_exit(read, front, back, count):
    model = office_on_a_corridor()
    model.say(model.exit, **front)
    model.say(model.add("IfcDoor", BACK_DOOR, 2.1), **back)
    assert len(exits(read(model))) == count


def test_a_doubtful_door_is_used_and_marked_if_it_is_the_only_one(read):
    model = office_on_a_corridor()
    model.say(model.exit, FireExit=False, IsExternal=False)
    found = read(model)
    assert exits(found) == [EXIT] and found.is_grave("no fire exit")


def test_a_door_towards_a_name_with_no_outline_is_no_exit(tmp_path):
    rooms = {"Corridor": box(0, 0, 24, 2), "Office": box(0, 2.2, 24, 9)}
    doors = [((12, 2.1), (13, 2.1)), ((-0.1, 0.2), (-0.1, 1.7)), ((8, 9.1), (10, 9.1))]

    def name_alone(space):
        space.add_mtext("Dining", {"layer": "A-Room", "insert": (12000, 13000)})

    assert exits(found_in(dxf(tmp_path / "plan.dxf", rooms, doors, more=name_alone))) == [EXIT]
