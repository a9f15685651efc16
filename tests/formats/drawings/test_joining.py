"""Which spaces are joined, on plans simple enough to read the answer from their coordinates."""

import pytest
from shapely import LineString, Polygon, box
from shapely.affinity import rotate

from riskevac_xl.formats.drawings.joins.joining import Joiner
from riskevac_xl.formats.drawings.joins.outdoors import Beyond, Outdoors
from riskevac_xl.formats.drawings.storey import Barrier, Gap, Outline, Storey

FAR_WALL = (box(50, 50, 51, 51), 3)
WEST, EAST = box(0, 0, 5, 4), box(5.2, 0, 9, 4)
TURNS = pytest.mark.parametrize("degrees", [0, 90, 217])


def turned(shape, degrees):
    return rotate(shape, degrees, origin=(0, 0))


def gap(*ends, kind="door", degrees=0):
    line = turned(LineString(ends), degrees)
    return Gap(kind=kind, line=line, width=line.length, bottom=0, top=2.1)


def joiner(shapes, barriers=None, gaps=(), degrees=0):
    outlines = [Outline(source="", name="", shape=turned(shape, degrees), height=3) for shape in shapes]
    walls = barriers and [Barrier(turned(shape, degrees), top) for shape, top in barriers]
    return Joiner(Storey(name="", outlines=outlines, gaps=list(gaps), barriers=walls))


def contacts(*given, **more):
    """The spaces, width and sill of each."""
    found = joiner(*given, **more).contacts()
    return sorted((*sorted(join.sides), round(join.gap.width, 1), join.gap.bottom) for join in found)


@TURNS
@pytest.mark.parametrize(("top", "is_open"), [(0.9, True), (1.9, True), (2.0, False), (2.7, False)])
def test_smoke_passes_over_a_partition_that_is_lower_than_a_head(degrees, top, is_open):
    found = contacts([WEST, EAST], [(box(5.05, -1, 5.15, 5), top)], degrees=degrees)
    assert found == ([(0, 1, 4, top)] if is_open else [])


@TURNS
def test_each_stretch_has_the_highest_of_what_stands_on_it_and_a_door_is_not_counted_twice(degrees):
    walls = [(box(5, 0, 5.2, 1.5), 1.2), (box(5, 0, 5.2, 0.5), 3), (box(5, 0, 5.2, 1.5), 0.8)]
    door = gap((5.1, 3.2), (5.1, 4), degrees=degrees)
    assert contacts([WEST, EAST], walls, [door], degrees) == [(0, 1, 1, 1.2), (0, 1, 1.7, 0)]


@pytest.mark.parametrize(("width", "is_open"), [(0.45, False), (0.5, True)])
def test_a_slit_is_no_way_through(width, is_open):
    expected = [(0, 1, width, 0)] if is_open else []
    assert contacts([WEST, EAST], [(box(5, width, 5.2, 4), 3)]) == expected
    assert contacts([box(0, 0, 5, width), box(5, 0, 9, width)], []) == expected


def test_how_near_spaces_must_be_to_meet():
    def meet(apart, barriers):
        return bool(contacts([WEST, box(5 + apart, 0, 9, 4)], barriers))

    assert [meet(0.45, [FAR_WALL]), meet(0.55, [FAR_WALL])] == [True, False]
    assert [meet(0.04, []), meet(0.06, []), meet(0, None)] == [True, False, False]


def test_a_space_meets_only_the_nearest_and_a_wall_beyond_that_does_not_part_them():
    strip, beyond = box(5, 0, 5.3, 4), box(5.4, 0, 9, 4)
    for shapes in ([WEST, strip, beyond], [beyond, strip, WEST]):
        assert contacts(shapes, [(box(5.33, 0, 5.37, 4), 3)]) == [(*sorted((1, shapes.index(WEST))), 4, 0)]


def test_an_open_side_reaches_the_ceiling_and_is_to_be_checked():
    (join,) = joiner([WEST, EAST], [FAR_WALL]).contacts()
    assert (join.gap.kind, join.sides, [doubt.column for doubt in join.gap.doubts]) == ("open", (0, 1), ["width"])
    assert join.gap.top >= 30
    assert join.gap.line.bounds == (5, 0, 5, 4)
    assert "no door or wall" in join.gap.doubts[0].what.en
    assert [tuple(mark) for mark in join.marks] == [pytest.approx((4.4, 2)), pytest.approx((5.6, 2))]


def test_spaces_meet_along_the_shorter_of_their_facing_sides():
    slanted = Polygon([(5, 0), (9, 0), (9, 0.6), (5.45, 0.6)])
    for shapes in ([WEST, slanted], [slanted, WEST]):
        assert [width for *_, width, _ in contacts(shapes, [FAR_WALL])] == [0.6]


def joined(shapes, *ends, degrees=0, kind="door"):
    return joiner(shapes, degrees=degrees).join(gap(*ends, kind=kind, degrees=degrees))


@TURNS
@pytest.mark.parametrize("x", [4.9, 5, 5.1, 5.3])
def test_a_door_joins_the_spaces_on_its_two_sides_even_if_drawn_just_inside_one(degrees, x):
    for ends, sides in (((1, 2), (0, 1)), ((2, 1), (1, 0))):
        join = joined([WEST, EAST], *((x, y) for y in ends), degrees=degrees)
        assert (join.sides, join.gap.doubts) == (sides, ())


def test_a_door_in_the_middle_of_a_room_leads_nowhere():
    assert joined([WEST, EAST], (4.7, 1), (4.7, 2)).sides == (0, 0)


def test_a_door_reaches_through_a_thick_wall_to_the_nearest_space_and_the_smallest_of_those():
    assert joined([WEST, box(5.7, 0, 9, 4)], (5, 1), (5, 2)).sides == (0, 1)
    assert joined([WEST, box(5.9, 0, 9, 4)], (5, 1), (5, 2)).sides == (0, None)
    assert joined([WEST, box(5.4, 1, 6, 2), box(5.1, -9, 5.3, 9)], (5, 1), (5, 2)).sides == (0, 2)
    assert joined([WEST, EAST, box(5.22, 0, 7, 3)], (5, 1), (5, 2)).sides == (0, 2)
    join = joined([WEST, EAST], (5.1, 1), (5.1, 2))
    assert [tuple(mark) for mark in join.marks] == [pytest.approx((4.5, 1.5)), pytest.approx((5.7, 1.5))]


@pytest.mark.parametrize(("parting", "side"), [(1.4, 2), (1.6, 1)])
def test_a_door_that_faces_two_spaces_joins_the_one_that_has_most_of_it_and_is_doubted(parting, side):
    shapes = [WEST, box(5.2, 0, 9, parting), box(5.2, parting, 9, 4)]
    join = joined(shapes, (5.1, 0.5), (5.1, 2.5))
    assert "more than one space" in join.gap.doubts[0].what.en
    assert (join.sides, [doubt.column for doubt in join.gap.doubts]) == ((0, side), ["to", "width"])
    assert join.gap.width == pytest.approx(1.1)
    assert joined(shapes, (5.1, 0.5), (5.1, 2.5), kind="window").gap.doubts == ()


@TURNS
def test_only_a_door_that_is_clear_of_the_building_is_in_the_open(degrees):
    def beyond(shapes, x, ends):
        outlines = [Outline(source="", name="", shape=turned(shape, degrees), height=3) for shape in shapes]
        join = joined(shapes, *((x, y) for y in ends), degrees=degrees)
        assert set(join.sides) == {0, None}
        return Outdoors(Storey(name="", outlines=outlines, gaps=[])).beyond(join)

    round_a_court = [WEST, box(0, 4.4, 15, 8), box(0, -4, 15, -0.4), box(10, 0, 15, 4)]
    for ends in ((1, 2), (2, 1)):
        assert [beyond(round_a_court, x, ends) for x in (-0.1, 5.1)] == [Beyond.OPEN_AIR, Beyond.THE_BUILDING]
        assert beyond([WEST, box(6.3, 0, 9, 4)], 5, ends) is Beyond.THE_BUILDING
        assert beyond([WEST, box(7, 0, 9, 4)], 5, ends) is Beyond.OPEN_AIR


def test_a_door_as_wide_as_its_room_is_not_doubted():
    assert joined([WEST, EAST], (5.1, -0.1), (5.1, 4.1)).gap.doubts == ()


@pytest.mark.parametrize("ends", [(1, 2), (2, 1)])
def test_what_a_door_finds_on_its_far_side(ends):
    def sides(shapes, x):
        return set(joined(shapes, *((x, y) for y in ends)).sides)

    assert sides([WEST], 4.9) == sides([WEST, box(5.9, 0, 9, 4)], 5) == {0, None}
    assert sides([box(4, 0, 5, 4), EAST], 4.9) == {0, 1}
    assert sides([WEST, box(5.1, 0, 5.13, 4), EAST], 5) == {0, 2}
    assert sides([WEST], 20) == {None}


@TURNS
def test_what_stands_near_an_open_side_does_not_close_it(degrees):
    """Nor does a short edge that comes before it in the outline."""
    walls = [(box(4.8, 0, 4.9, 4), 3), (box(5.3, 0, 5.4, 4), 3)]
    chamfered = Polygon([(0, 0), (4.9, 0), (5, 0.1), (5, 4.1), (0, 4.1)]), box(5.2, -9, 9, 9)
    door = gap((4.5, 1), (4.5, 2), degrees=degrees)
    assert contacts(chamfered, walls, [door], degrees) == [(0, 1, 4, 0)]
    notched = Polygon([(9, 4.3), (5.4, 4.3), (5.2, 4.1), (5.2, 0.1), (9, 0.1)])
    assert contacts([chamfered[0], notched], [FAR_WALL], degrees=degrees) == [(0, 1, 4, 0)]


def test_a_wall_that_is_drawn_on_either_outline_parts_the_spaces():
    for x in (5, 5.2):
        assert contacts([WEST, EAST], [(LineString([(x, -1), (x, 5)]), 3)]) == []


def test_an_open_side_that_is_seen_from_one_space_only_is_kept():
    sawtooth = Polygon([(9, 0), (9, 4), *((5.1 + n % 2 / 10, 4 - n / 5) for n in range(21))])
    assert contacts([WEST, sawtooth], [FAR_WALL]) == [(0, 1, 4, 0)]


def test_a_space_does_not_meet_itself_or_one_that_is_only_diagonally_near():
    assert contacts([WEST.difference(box(2, 1, 2.2, 4))], [FAR_WALL]) == []
    assert contacts([WEST, Polygon([(7, 0), (9, 0), (9, 6), (4, 6), (7, 4.5)])], [FAR_WALL]) == []


@TURNS
def test_a_door_opens_on_the_nearer_of_two_spaces_though_it_is_the_larger(degrees):
    near, far = box(5.1, -9, 5.3, 9), box(5.4, 1, 6, 2)
    for shapes in ([WEST, near, far], [WEST, far, near]):
        assert joined(shapes, (5, 1), (5, 2), degrees=degrees).sides == (0, shapes.index(near))


def test_a_side_in_two_stretches_is_as_long_as_both():
    pointed = Polygon([(0, 0), (4.85, 0), (5.15, 0.6), (4.85, 1.2), (0, 1.2)])
    assert contacts([pointed, box(5.2, -2, 9, 3)], [FAR_WALL]) == [(0, 1, 1.2, 0)]


def at_levels(spaces, gaps=(), barriers=None):
    """Each space is a shape, with the level of its floor and its height."""
    outlines = [Outline(source="", name="", shape=shape, level=level, height=high) for shape, level, high in spaces]
    return Joiner(Storey(name="", outlines=outlines, gaps=list(gaps), barriers=barriers))


def opening(kind, bottom, top):
    return Gap(kind=kind, line=LineString([(5.1, 1), (5.1, 2)]), width=1, bottom=bottom, top=top)


@pytest.mark.parametrize(
    ("level", "height", "is_joined"),
    [(1.5, 3, True), (1.7, 3, False), (-2.9, 3, True), (-3.1, 3, False), (-1.9, 0.3, True), (-2.1, 0.3, False)],
)
def test_a_door_joins_only_a_space_at_its_own_height(level, height, is_joined):
    join = at_levels([(WEST, 0, 3), (EAST, level, height)]).join(opening("door", 0, 2.1))
    assert join.sides == (0, 1 if is_joined else None)


@pytest.mark.parametrize(
    ("kind", "sill", "side"), [("door", 1.9, 1), ("door", 2.1, 2), ("window", 2.4, 1), ("window", 2.6, 2)]
)
def test_an_opening_far_above_a_halls_floor_is_on_the_gallery_within_it(kind, sill, side):
    spaces = [(WEST, 2, 3), (EAST, 0, 8), (box(5.5, 0, 9, 4), 2, 3)]
    assert at_levels(spaces).join(opening(kind, sill, 4)).sides == (0, side)


def test_a_door_that_mostly_faces_nothing_still_joins_the_space_that_it_sees():
    assert joined([WEST, box(5.2, 0, 9, 1.3)], (5.1, 0.5), (5.1, 2.5)).sides == (0, 1)


def test_spaces_on_different_levels_do_not_meet():
    far_wall = [Barrier(*FAR_WALL)]
    assert [len(list(at_levels([(WEST, 0, 3), (EAST, level, 3)], (), far_wall).contacts())) for level in (0, 3)] == [
        1,
        0,
    ]


def test_a_window_overhead_does_not_close_the_side_under_it():
    (join,) = at_levels([(WEST, 0, 5), (EAST, 0, 5)], [opening("window", 3, 4)], [Barrier(*FAR_WALL)]).contacts()
    assert join.gap.width == pytest.approx(4)


def test_a_door_between_spaces_that_do_not_face_each_other_keeps_a_width_and_is_doubted():
    join = joined([box(0, 0, 5, 1.2), box(5.2, 1.8, 9, 4)], (5.1, 0.5), (5.1, 2.5))
    assert 0 < join.gap.width < 0.1
    assert "longer than the wall" in join.gap.doubts[-1].what.en
