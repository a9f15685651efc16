"""Habits of the programs that write IFC. None may add a way out, raise a ceiling or lose a room."""

import math

import numpy as np
import pytest

from riskevac_xl.core.errors import WorkbookError
from tests.support.drawings import Model, box
from tests.support.imports import HALL, STAIR, STAIR_DOOR, found_in, hall_and_stair

PLAIN = [("Dining room", "Stair", 0.9)]
OUTER_DOOR = box(4, -0.15, 6, -0.05)
EXIT = ("Dining room", "outside", 1.9)


def with_outer_walls(model, *more):
    for corners in (box(-0.2, -0.2, 15.2, 0), box(-0.2, 10, 15.2, 10.2), box(-0.2, 0, 0, 10), *more):
        model.add("IfcWall", corners, 3)
    return model


class TestDoors:
    def test_a_frame_a_trim_and_a_handle_are_one_door_and_its_closer_is_kept(self, read):
        model = hall_and_stair()
        model.say(model.add("IfcDoor", box(15, 0.95, 15.2, 2.05), 2.15, "Frame"), SelfClosing=True)
        model.add("IfcDoor", box(14.97, 0.9, 15, 2.1), 2.2, "Trim")
        model.add("IfcDoor", box(15.15, 1.8, 15.18, 2), 1.1, "Handle")
        found = read(model)
        assert (found.ways, found.openings[0]["type"]) == (PLAIN, "closing_door")
        assert found.skips("×3: Another opening is in the same place") and found.is_grave("closes by itself")

    def test_two_leaves_in_a_frame_are_both_kept_and_so_are_doors_side_by_side(self, read):
        model = hall_and_stair()
        model.add("IfcDoor", box(15.05, 2, 15.15, 3), 2.1)
        assert read(model).ways == PLAIN * 2
        model.add("IfcDoor", box(15, 0.95, 15.2, 3.05), 2.15)
        assert read(model).ways == PLAIN * 2

    @pytest.mark.parametrize(
        ("operation", "name"),
        [("REVOLVING", None), ("ROLLINGUP", None), (None, "防火シャッター"), (None, "Overhead 3m")],
    )
    def test_what_nobody_can_push_open_is_no_exit(self, read, operation, name):
        model = hall_and_stair(level=0)
        door = model.add("IfcDoor", OUTER_DOOR, 2.1, name)
        door.OperationType = operation
        found = read(model)
        assert found.ways == PLAIN and found.is_grave("so it is no exit")

    @pytest.mark.parametrize(
        ("operation", "width", "leaves"), [("SWING_FIXED_LEFT", 0.9, None), ("DOUBLE_DOOR_SINGLE_SWING", 1.9, 2)]
    )
    def test_only_the_leaves_that_open_count(self, read, operation, width, leaves):
        model = hall_and_stair(has_door=False)
        model.add("IfcDoor", box(15.05, 1, 15.15, 3), 2.1).OperationType = operation
        assert [(row["width"], row["leaves"]) for row in read(model).openings] == [(width, leaves)]

    @pytest.mark.parametrize(("sill", "is_a_way"), [(0.15, True), (0.6, False), (1.2, False)])
    def test_a_door_above_the_floor(self, read, sill, is_a_way):
        model = hall_and_stair()
        model.add("IfcDoor", box(15.05, 3, 15.15, 4), 1.7, bottom=sill)
        found = read(model)
        assert (found.ways, found.is_grave("above the floor")) == (PLAIN * (1 + is_a_way), not is_a_way)

    def test_a_door_is_no_wider_than_the_wall_between_its_spaces(self, read):
        model = hall_and_stair(has_door=False)
        model.add("IfcDoor", box(15.05, 2, 15.15, 8), 2.1)
        found = read(model)
        assert found.ways == [("Dining room", "Stair", 4)] and found.is_grave("longer than the wall")

    def test_doors_that_share_their_types_body_each_stand_in_their_own_place(self, read):
        model = hall_and_stair(level=0, unit="MILLIMETERS", has_door=False)
        kind = model.run("root.create_entity", ifc_class="IfcDoorType")
        shape = model.file.createIfcShapeRepresentation(
            model.body, "Body", "SweptSolid", [model.solid(box(0, -0.05, 1, 0.05), 2.1)]
        )
        model.run("geometry.assign_representation", product=kind, representation=shape)
        for x, y, turn in ((15.1, 1, np.array([[0, -1], [1, 0]])), (3, -0.1, np.eye(2))):
            door, matrix = model.run("root.create_entity", ifc_class="IfcDoor"), np.eye(4)
            matrix[:2, :2], matrix[:2, 3] = turn, (x, y)
            model.run("type.assign_type", related_objects=[door], relating_type=kind)
            model.run("spatial.assign_container", products=[door], relating_structure=model.current)
            model.run("geometry.edit_object_placement", product=door, matrix=matrix)
        assert read(model).ways == [*PLAIN, ("Dining room", "outside", 0.9)]

    def test_a_door_that_faces_nothing_is_listed(self, read):
        model = hall_and_stair()
        model.add("IfcDoor", box(30, 0, 31, 0.1), 2.1, "Gate")
        assert read(model).is_grave("door: Gate. It faces no space")

    def test_a_model_with_no_doors_says_so_once(self, read):
        model = Model()
        model.storey("F", 0)
        for n in range(6):
            model.add("IfcSpace", box(3 * n, 0, 3 * n + 3, 4), 3, f"Office {n}")
        found = read(model)
        assert (found.openings, [entry for entry in found.review if ": ! " in entry]) == ([], [found.review[0]])
        assert "has no doors" in found.review[0]


class TestExits:
    def outer(self, level=0):
        model = hall_and_stair(level)
        model.outer = model.add("IfcDoor", OUTER_DOOR, 2.1)
        return model

    @pytest.mark.parametrize(("level", "is_an_exit"), [(0, True), (1, True), (4, False), (-4, False)])
    def test_only_on_the_ground(self, read, level, is_an_exit):
        assert (EXIT in read(self.outer(level)).ways) == is_an_exit

    def test_the_placement_decides_and_not_the_stated_elevation(self, read):
        model = self.outer(12)
        model.current.Elevation = 0.0
        assert read(model).ways == PLAIN

    def test_not_on_to_the_buildings_own_slab_unless_it_is_outer_or_the_only_way(self, read):
        model = self.outer()
        model.add("IfcSlab", box(0, -6, 18.2, 10), 0.2, bottom=-0.2)
        found = read(model)
        assert found.ways == PLAIN and found.is_grave("own slab")
        model.run("root.remove_product", product=model.door)
        assert read(model).ways == [EXIT]
        model.add("IfcDoor", STAIR_DOOR, 2.1)
        model.say(model.outer, IsExternal=True)
        assert read(model).ways == [*PLAIN, EXIT]

    def test_nor_into_walls_that_have_no_space_which_with_a_floor_become_a_room(self, read):
        walls = box(-0.2, -5.2, 15.2, -5), box(-0.2, -5, 0, 0), box(15, -5, 15.2, 0)
        model = with_outer_walls(self.outer(), *walls)
        found = read(model)
        assert found.ways == PLAIN and found.is_grave("floor with no space")
        model.add("IfcSlab", box(0, -5, 15, 10), 0.2, bottom=-0.2)
        found = read(model)
        assert found.ways == [*PLAIN, ("Dining room", "Undrawn", 1.9)]
        assert found.rooms["Undrawn"]["area"] == pytest.approx(15 * 4.8, rel=0.04) and found.is_grave("is added")

    def test_nor_where_a_space_cannot_be_read_and_no_wall_shows_where_it_is(self, read):
        model = self.outer()
        model.run("root.remove_product", product=model.wall)
        model.part_of(model.current, model.run("root.create_entity", ifc_class="IfcSpace", name="Kitchen"))
        found = read(model)
        assert found.ways == PLAIN and found.is_grave("space: Kitchen")


class TestSpaces:
    @pytest.mark.parametrize(("name", "use"), [("Tea corner", "dining"), ("Meeting", "meeting")])
    def test_a_space_inside_another_is_cut_out_and_has_its_use(self, read, name, use):
        model = hall_and_stair()
        model.part_of(model.hall, model.add("IfcSpace", box(0, 0, 4, 5), 3, name))
        found = read(model)
        assert (found.rooms["Dining room"]["area"], found.rooms[name]["area"], found.rooms[name]["use"]) == (
            130,
            20,
            use,
        )

    def test_twins_are_one_space_with_the_more_crowded_use(self, read):
        model = hall_and_stair(name="Office")
        model.add("IfcSpace", HALL, 2.7, "Canteen")
        rows = [(row["area"], row["height"], row["use"]) for row in read(model).rooms.values()]
        assert rows == [(150, 2.7, "dining"), (18, 3, "stair")]

    @pytest.mark.parametrize("name", ["Gross area", "Level 3"])
    def test_an_area_round_the_whole_storey_is_no_room(self, read, name):
        model = hall_and_stair()
        model.add("IfcSpace", box(-0.2, -0.2, 18.4, 10.2), 3, name)
        found = read(model)
        assert (list(found.rooms), found.ways) == (["Dining room", "Stair"], PLAIN)
        assert found.skips(f"space: {name}")

    def test_a_ceiling_in_tiles_and_a_slab_that_a_space_runs_through(self, read):
        model = Model()
        model.storey("F", 0)
        model.add("IfcSpace", HALL, 5, "Tiled")
        model.add("IfcSpace", STAIR, 5, "Through")
        for x in range(0, 15, 3):
            model.add("IfcCovering", box(x, 0, x + 3, 10), 0.02, bottom=2.6)
        model.add("IfcSlab", STAIR, 0.2, bottom=2.8)
        assert read(model).column("height") == {"Tiled": 2.6, "Through": 2.8}

    def test_doors_are_joined_by_their_height_and_a_stair_leads_down_from_a_gallery(self, read):
        model = hall_and_stair()
        for name, corners, bottom in (("Gallery", box(0, 6, 15, 10), 3.2), ("Lower", box(0, 10.2, 8, 14), 0)):
            model.add("IfcSpace", corners, 2.8, name, bottom=bottom)
        model.add("IfcSpace", box(0, 10.2, 8, 14), 2.8, "Upper", bottom=3.2)
        model.add("IfcWall", box(0, 10, 15, 10.2), 6)
        for bottom in (0, 3.2):
            model.add("IfcDoor", box(1, 10.05, 2, 10.15), 2.1, bottom=bottom)
        model.stair(5, 3, 1.1, "up", rise=3.2)
        found = read(model)
        assert found.ways == [
            ("Dining room", "Gallery", 1.1),
            ("Dining room", "Lower", 0.9),
            *PLAIN,
            ("Gallery", "Upper", 0.9),
        ]
        assert list(found.stairs) == ["Stair"] and found.is_grave("It lies over the space")


class TestWalls:
    def without_its_wall(self):
        model = with_outer_walls(hall_and_stair())
        model.run("root.remove_product", product=model.wall)
        return model

    def test_a_wall_in_parts_or_of_no_class_is_a_wall(self, read):
        model = self.without_its_wall()
        layers = [model.add("IfcBuildingElementPart", box(x, 0, x + 0.1, 10), 3) for x in (15, 15.1)]
        model.group("IfcWall", *layers)
        assert read(model).ways == PLAIN
        model = self.without_its_wall()
        model.add("IfcBuildingElementProxy", box(15, 0, 15.2, 10), 3)
        assert read(model).ways == PLAIN

    def test_a_door_shows_that_there_is_a_wall_though_the_model_has_none(self, read):
        found = read(self.without_its_wall())
        assert found.ways == PLAIN and found.is_grave("a wall that the model lacks")

    def test_with_no_walls_at_all_spaces_that_touch_are_joined_only_if_there_is_no_other_way(self, read):
        model = hall_and_stair()
        model.run("root.remove_product", product=model.wall)
        model.add("IfcSpace", box(0, 10, 4, 14), 3, "Alcove")
        model.add("IfcSpace", box(6, 10, 10, 14), 3, "Office")
        model.add("IfcDoor", box(7, 9.95, 8, 10.05), 2.1)
        found = read(model)
        assert found.ways == [("Alcove", "Dining room", 4), ("Dining room", "Office", 0.9), *PLAIN]
        assert found.is_grave("people are taken to pass")

    def test_people_walk_round_a_wall_that_stands_in_a_space(self, read):
        model = hall_and_stair()
        model.add("IfcWall", box(12, 0, 12.2, 8), 3)
        to_the_door = math.hypot(2.8, 6.5) + 0.1
        assert read(model).rooms["Dining room"]["walk"] == pytest.approx(math.hypot(12, 8) + 0.2 + to_the_door, abs=0.2)

    def test_a_wall_right_across_a_space_makes_two(self, read):
        model = hall_and_stair()
        model.add("IfcWall", box(6, 0, 6.2, 10), 3)
        model.add("IfcDoor", box(6.05, 4, 6.15, 5), 2.1)
        found = read(model)
        assert found.ways == [("Dining room", "Dining room (2)", 0.9), *PLAIN]
        assert sorted(found.column("area").values()) == pytest.approx([18, 60, 88], abs=0.3)

    def test_glass_panels_side_by_side_are_one_window_and_a_spandrel_is_none(self, read):
        model = hall_and_stair()
        panels = [model.add("IfcPlate", box(x, -0.1, x + 1.4, -0.08), 2, "Glass", bottom=0.8) for x in (0, 1.5, 3)]
        model.group("IfcCurtainWall", *panels, model.add("IfcPlate", box(4.5, -0.1, 6, -0.08), 3, "Spandrel"))
        windows = [(row["width"], row["bottom"], row["top"]) for row in read(model).openings if row["type"] == "window"]
        assert windows == [(4.2, 0.8, 2.8)]


class TestNames:
    ESCAPED = rb"\X2\98DF5802\X0\ ".strip()

    @pytest.mark.parametrize(
        "written",
        ["食堂".encode(), "食堂".encode("cp932"), rb"\X\90\X\48\X\93\X\B0", rb"\X4\000098DF00005802\X0\ ".strip()],
    )
    def test_a_name_survives_however_it_is_written(self, tmp_path, written):
        path = hall_and_stair(name="食堂").save(tmp_path / "a.ifc")
        content = path.read_bytes()
        assert self.ESCAPED in content
        path.write_bytes(content.replace(self.ESCAPED, written))
        assert found_in(path).rooms["食堂"]["use"] == "dining"

    def test_a_stray_backslash_in_one_name_costs_no_other(self, tmp_path):
        path = hall_and_stair(name="食堂").save(tmp_path / "a.ifc")
        content = path.read_bytes()
        path.write_bytes(content.replace(b"'F'", rb"'C:\F'"))
        assert found_in(path).rooms["食堂"]["use"] == "dining"

    def test_a_lost_name_takes_a_crowd_and_says_so(self, read):
        found = read(hall_and_stair(name="??"))
        assert found.rooms["??"]["use"] == "dining" and found.is_grave("cannot be read")

    def test_a_schema_that_cannot_be_read_is_named(self, tmp_path):
        path = hall_and_stair().save(tmp_path / "a.ifc")
        content = path.read_bytes()
        path.write_bytes(content.replace(b"'IFC4'", b"'IFC2X_FINAL'"))
        with pytest.raises(WorkbookError, match="schema is IFC2X_FINAL"):
            found_in(path)
