"""Habits of CAD. What cannot be seen is not there, and what is not read is listed."""

import ezdxf.xclip
import pytest

from riskevac_xl.core.errors import WorkbookError
from tests.support.drawings import DOORS, ROOMS, box, dxf
from tests.support.imports import found_in

PLAIN = [("Corridor", "Office", 1), ("Corridor", "Stair", 1.2)]
EXIT = ((3000, -100), (5000, -100))


@pytest.fixture
def drawn(tmp_path):
    def read(more=None, rooms=ROOMS, doors=DOORS, **choices):
        return found_in(dxf(tmp_path / "a.dxf", rooms, doors, more=more), height=3, **choices)

    return read


def in_a_block(space, **attributes):
    space.doc.blocks.new("exit").add_line(*EXIT, {"layer": "DOOR"} | attributes)
    return space.add_blockref("exit", (0, 0), {"layer": "OLD"})


def frozen(space):
    space.doc.layers.add("OLD").freeze()
    in_a_block(space)


def clipped(space):
    ezdxf.xclip.XClip(in_a_block(space)).set_block_clipping_path([(0, -500), (1000, 500)])


def test_the_line_that_these_tests_hide_is_an_exit_when_it_shows(drawn):
    assert drawn(in_a_block).ways == [*PLAIN, ("Corridor", "outside", 2)]


@pytest.mark.parametrize(
    ("more", "why"),
    [
        (frozen, "off or frozen"),
        (clipped, "clip"),
        (lambda space: in_a_block(space, invisible=1), "invisible"),
        (lambda space: space.add_line(*EXIT, {"layer": "L-OUTDOOR"}), "--layer door=NAME"),
        (lambda space: space.add_line(*EXIT, {"layer": "A-DOOR"}), "--layer door=NAME"),
        (
            lambda space: space.add_lwpolyline(box(3000, -150, 5000, -50), close=True, dxfattribs={"layer": "DOOR"}),
            "closed",
        ),
        (lambda space: space.add_line((1000, 2000), (2000, 2000), {"layer": "DOOR"}), "same place"),
        (lambda space: space.add_line((900, 2100), (2100, 2100), {"layer": "OPEN"}), "same place"),
    ],
)
def test_what_is_no_door_is_skipped_with_its_reason(drawn, more, why):
    found = drawn(more)
    assert found.ways == PLAIN and found.skips(why)


def test_a_hatch_is_a_room(drawn):
    def more(space):
        space.add_hatch(dxfattribs={"layer": "ROOM"}).paths.add_polyline_path(box(2000, -4000, 7000, -200))
        space.add_line(*EXIT, {"layer": "DOOR"})

    found = drawn(more)
    assert found.rooms["Room"]["area"] == 19 and ("Corridor", "Room", 2) in found.ways


@pytest.mark.parametrize("layer", [None, "SPACES"])
def test_a_door_that_may_lead_to_a_room_which_was_not_read_is_no_exit(drawn, layer):
    def more(space):
        space.add_line(*EXIT, {"layer": "DOOR"})
        if layer:
            space.add_lwpolyline(box(2000, -4000, 7000, -200), close=True, dxfattribs={"layer": layer})
        else:
            space.doc.add_xref_def("annex.dwg", "annex")
            space.add_blockref("annex", (0, 0))

    found = drawn(more)
    assert found.ways == PLAIN and found.is_grave(layer or "annex") and found.is_grave("no exit")


def test_a_room_that_an_inner_one_cuts_in_two_keeps_both_parts(drawn):
    rooms = {"Dining": box(0, 0, 15, 10), "Passage": box(6, 0, 8, 10)}
    found = drawn(rooms=rooms, doors=[((6, 1), (6, 2)), ((8, 1), (8, 2)), ((6.5, 0), (7.5, 0))])
    assert sorted((row["area"], row["use"]) for row in found.rooms.values()) == [
        (20, "corridor"),
        (60, "dining"),
        (70, "dining"),
    ]


def test_a_note_in_a_room_does_not_make_it_a_stair(drawn):
    found = drawn(lambda space: space.add_text("Stair 2", dxfattribs={"layer": "A-Room", "insert": (9000, 1000)}))
    assert list(found.stairs) == ["Stair"] and found.is_grave("exactly one name")


def test_users_name_their_own_layers(drawn):
    def more(space):
        space.add_line(*EXIT, {"layer": "建具"})

    assert drawn(more, layers={"door": ["DOOR", "建具"]}).ways == [*PLAIN, ("Corridor", "outside", 2)]
    found = drawn(more, layers={"door": ["建具"]})
    assert found.ways == [("Corridor", "outside", 2)] and found.skips("layer DOOR")
    assert any("room = A-Room; door = 建具" in entry for entry in found.review)
    with pytest.raises(WorkbookError, match=r"--layer door=TUER: no layer .* DOOR"):
        drawn(layers={"door": ["TUER"]})


@pytest.mark.parametrize(("unit", "metres", "code"), [("cm", 0.01, 5), ("in", 0.0254, 1), ("ft", 0.3048, 2)])
def test_other_units_are_read_from_the_header_or_as_typed_or_guessed(tmp_path, unit, metres, code):
    for header, typed in ((code, None), (4, unit), (4, None)):
        found = found_in(dxf(tmp_path / "a.dxf", scale=1 / metres, units=header), unit=typed)
        if typed or header == code:
            assert (found.rooms["Office"]["area"], found.ways) == (62, PLAIN)
        assert found.is_grave("The unit was taken to be") == (not typed)


def test_escapes_in_an_old_drawings_text_are_read(tmp_path):
    path = dxf(tmp_path / "a.dxf", {r"{\fMS Gothic;\U+98DF\U+5802}": ROOMS["Office"]})
    assert found_in(path).rooms["食堂"]["use"] == "dining"
