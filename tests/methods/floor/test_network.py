"""A floor's walks, joined rooms, network and routes, read against the rules of docs/floor.md."""

import math

import pytest

from riskevac_xl.engines.egress.network import SAFE, Door, EgressSpace, EgressStair
from riskevac_xl.engines.smoke.model import OUTSIDE
from riskevac_xl.methods.floor.model import is_passable
from riskevac_xl.methods.floor.ways.discharge import way_out_width
from riskevac_xl.methods.floor.ways.walks import joined_walks
from tests.support.floor_parts import corridor, floor_of, named, number, routes_of, stair
from tests.support.floors import OUT, opening, room


def network(rooms, doors, **more):
    return routes_of(rooms, doors, **more).shortest.network


def test_the_smallest_exit():
    assert [is_passable(kind, 0.6, 0.25, 1.75) for kind in ("door", "closing_door", "open")] == [True] * 3
    assert is_passable("door", 0.6, 0.3, 2)
    assert not is_passable("window", 2, 0, 2)


def test_the_outside_is_no_stair_and_no_corridor_whichever_space_is_listed_last():
    assert not floor_of([room("A", 9), stair()], [opening("A", "S")]).is_stair(OUTSIDE)
    doors = [opening("A", "C"), opening(OUT, "C", 2)]
    assert network([room("A", 9), corridor(width=1)], doors).doors[1] == Door(SAFE, 1, 2, 1)


def test_a_door_with_a_closer_is_a_door():
    assert floor_of([room("A", 9)], [opening("A", OUT, kind="closing_door")]).openings[0].is_door


def test_an_open_stair_joins_one_stair_to_the_floor_with_no_door():
    doors = [opening(*pair, kind="open") for pair in ("FS", "SF", "ST", "FC", ("S", OUT), (OUT, "T"))]
    doors += [opening("C", "S", kind="vent"), opening("C", "T"), opening("F", "T", kind="window")]
    floor = floor_of([room("F", 50), corridor(), stair(), stair("T")], doors)
    assert {each.name for each in floor.openings if floor.is_open_stair(each)} == {"F>S", "S>F", "C>S"}


class TestWalks:
    """The room A is space 0, and the corridor space 1. The openings a and b are 0 and 1, and nobody fits the hatch."""

    ROOMS = (room("A", 100), corridor(area=200, width=2))
    DOORS = (opening("A", "C", name="a"), opening("C", OUT, name="b"), opening("C", OUT, 0.5, name="hatch"))

    def walks(self, *rows):
        return routes_of(self.ROOMS, self.DOORS, walks=list(rows)).walks

    @pytest.mark.parametrize(
        ("rows", "length"),
        [
            ([("a", "b", 13), ("b", "a", 39), ("a", "b", 20)], 39),
            ([("a", "b", 39), ("b", "a", 13)], 39),
            ([("a", "b", 13), ("a", "b", 5, "up"), ("a", "b", 3, "down"), ("a", "b", 2, "seating")], 23),
            ([("a", "b", 5, "up"), ("a", "b", 4, "up")], 5),
            ([("a", "b", 5, "up"), ("b", "a", 4, "up")], 9),
            ([("a", "b", 5, "down"), ("b", "a", 4, "down")], 9),
        ],
    )
    def test_parts_of_different_kinds_add_up_and_of_two_alike_the_longer_holds(self, rows, length):
        assert self.walks(*(["C", *row] for row in rows)).between == {(1, 0, 1): length}

    def test_of_two_equal_walks_that_with_the_longer_square_length_holds(self):
        rows = [["C", "a", "b", 13, None, square] for square in (15, 18, 14)]
        ((walk,),) = joined_walks(floor_of(self.ROOMS, self.DOORS, walks=rows)).values()
        assert walk.square_length == 18

    def test_a_starting_point_is_one_however_it_is_spelt(self):
        found = self.walks(["A", "Desk", "a", 9], ["A", "desk", "a", 12], ["A", "Shelf", "a", 4])
        assert found.points[0] == {"Desk": {0: 12}, "Shelf": {0: 4}}

    def test_a_walk_to_a_hatch_is_none_and_the_others_stand(self):
        rows = [["C", "a", "hatch", 1], ["C", "b", "hatch", 1], ["C", "p", "hatch", 1], ["C", "q", "b", 7]]
        found = self.walks(*rows)
        assert (found.between, found.points[1]) == ({}, {"q": {1: 7}})

    def test_a_starting_point_lengthens_a_space_by_its_nearest_door(self):
        assert self.walks(["C", "p", "a", 150], ["C", "p", "b", 120]).longest(1) == 120

    @pytest.mark.parametrize(("apart", "is_dead_end"), [(5, True), (5.1, False)])
    def test_exits_within_5_m_are_at_one_end(self, apart, is_dead_end):
        doors = [*self.DOORS, opening(OUT, "C", name="c")]
        walks = routes_of(self.ROOMS, doors, walks=[["C", "c", "b", apart]]).walks
        assert walks.is_dead_end(1) == walks.are_at_one_end(1, 2, 1) == is_dead_end

    @pytest.mark.parametrize(("links", "is_dead_end"), [(["DE", "EG"], True), (["DG", "DE", "ES"], False)])
    def test_a_way_on_counts_as_an_exit_only_if_it_leads_out_without_coming_back(self, links, is_dead_end):
        rooms = [*self.ROOMS, *map(corridor, "DEG"), stair()]
        doors = [*self.DOORS, opening("C", "D"), *(opening(*pair) for pair in links)]
        assert routes_of(rooms, doors).walks.is_dead_end(1) == is_dead_end


class TestJoinedRooms:
    """Rooms in a row, joined with no door. X and Y are another pair, whose wide cut must not count for them."""

    def joined(self, sizes, width, top=2.8):
        """How many of these rooms in a row start with the first, are one room with it, and share its layer."""
        rooms = [room(f"R{n}", *size) for n, size in enumerate(sizes)]
        widths = width if isinstance(width, list) else [width] * (len(sizes) - 1)
        doors = [opening(f"R{n}", f"R{n + 1}", each, "open", top) for n, each in enumerate(widths)]
        far_rooms = [room(name, 2000, 4) for name in "XY"]
        far_doors = [opening("X", "Y", 45, "open", 4), opening("X", OUT)]
        found = routes_of(rooms + far_rooms, [opening("R0", OUT), *doors, *far_doors]).joined
        return [len(groups[0]) for groups in found]

    def test_a_cut_is_measured_by_the_smaller_and_the_lower_room(self):
        assert self.joined([(100, 2.8), (225, 2.8)], 7) == self.joined([(225, 2.8), (100, 2.8)], 7) == [2, 2, 2]
        assert self.joined([(100, 2.8), (225, 2.8)], 6.9) == self.joined([(225, 2.8), (100, 2.8)], 6.9) == [2, 1, 1]
        assert self.joined([(100, 3), (100, 4)], 10, 2.71) == self.joined([(100, 4), (100, 3)], 10, 2.71) == [2, 2, 1]
        assert self.joined([(100, 3), (100, 3)], 10, 2.69) == [2, 1, 1]

    def test_one_layer_needs_ceilings_within_5_cm(self):
        assert self.joined([(100, 2.8), (100, 2.84), (100, 2.82)], 10) == [3, 3, 3]
        assert self.joined([(100, 2.8), (100, 2.86), (100, 2.82)], 10) == [3, 3, 1]

    def test_its_length_goes_by_its_own_widest_cut(self):
        assert self.joined([(200, 2.8)] * 3, [10, 12]) == [3, 3, 3]
        assert self.joined([(200, 2.8)] * 3, [10, 11.9]) == [3, 3, 1]

    def test_a_hall_over_50_m_square_has_no_one_layer(self):
        assert self.joined([(1300, 2.8)] * 2, 60) == [2, 2, 1]

    def test_a_hatch_joins_nothing(self):
        doors = [opening("A", "B", 0.5, "open"), opening("A", OUT), opening("B", OUT)]
        found = routes_of([room("A", 9), room("B", 9)], doors)
        assert found.joined.start_together == [{0}, {1}]

    @pytest.mark.parametrize("sides", ["AC", "CA"])
    def test_a_corridor_is_no_part_of_a_room(self, sides):
        found = routes_of([room("A", 9), corridor()], [opening(*sides, 3, "open", 2.6), opening("C", OUT)]).joined
        assert found.start_together == [{0}, {1}]


class TestCorridorsInParts:
    """Corridors of 20 m² in a row, joined by cuts 2 m wide up to the ceiling, unless a test says otherwise."""

    def layer(self, parts, *cuts):
        """How many of these corridors in a row share the first one's layer. Y and Z are another, with a narrow cut."""
        rooms = [room("A", 9), *(corridor(f"C{n}", 20) | each for n, each in enumerate(parts))]
        doors = [opening(f"C{n}", f"C{n + 1}", 2, "open", 2.6) | each for n, each in enumerate(cuts)]
        doors += [opening("A", "C0"), opening("C0", OUT, 2, "open", 2.6), opening("Y", "Z", 1.1, "open", 2.6)]
        found = routes_of([*rooms, corridor("Y", 9), corridor("Z", 9)], [*doors, opening("Y", OUT)]).joined
        assert found.one_layer[-1] == {len(rooms), len(rooms) + 1}
        return len(found.one_layer[1])

    @pytest.mark.parametrize("cut", [{"type": "door"}, {"type": "vent"}, {"bottom": 1.5}])
    def test_only_a_way_with_no_door_joins_them(self, cut):
        assert [self.layer([{}, {}], each) for each in ({}, cut)] == [2, 1]

    def test_a_vestibule_is_no_part(self):
        assert self.layer([{}, {"use": "vestibule"}], {}) == 1

    def test_a_cut_has_nine_tenths_of_the_narrower_ones_width(self):
        assert [self.layer([{"width": 2}, {"width": 3}], {"width": width}) for width in (1.8, 1.79)] == [2, 1]

    def test_they_are_50_m_long_at_most_by_their_typed_widths(self):
        parts = [[{"area": 40, "width": 2}, {"area": area, "width": 4}] for area in (120, 121)]
        assert [self.layer(each, {}) for each in parts] == [2, 1]

    def test_or_else_by_their_own_narrowest_cut(self):
        assert [self.layer([{}, {}, {"area": area}], {"width": 3}, {}) for area in (60, 61)] == [3, 1]


class TestAStairsWayOut:
    """The stair is 3 m wide, and its door of 3 m opens on the porch P, beyond which is Q."""

    def width(self, *doors, **beyond):
        rooms = [corridor("P"), corridor("Q", **beyond), stair(width=3), stair("T", width=3), room("Z", 99)]
        routes = routes_of(rooms, [opening("Z", "S"), opening("P", "S", 3), opening("P", "Q", 3), *doors])
        return way_out_width(routes.floor, routes.walks, 2)

    def test_stairs_share_all_the_outer_doors_of_a_passage_by_the_widths_of_their_own(self):
        assert self.width(opening("Q", "T", 3), opening("P", OUT, 1.2), opening("Q", OUT, 1)) == pytest.approx(2.2 / 2)
        assert self.width(opening("Q", "T", 1), opening("Q", OUT, 1)) == pytest.approx(3 / 4)

    def test_a_passage_with_people_in_any_part_is_a_way_in(self):
        assert self.width(opening("Q", OUT, 1), occupants=2) == math.inf


def test_a_stair_with_no_width_holds_nobody_back():
    assert network([room("A", 99), stair()], [opening("A", "S")]).stairs == ()


def test_an_exit_shares_no_width_with_a_rooms_door_beside_it():
    doors = [opening("A", "C", 1.5), opening("C", OUT, 1.6)]
    found = network([room("A", 99), corridor(width=2)], doors, walks=[["C", "A>C", "C>outside", 1]]).doors
    assert (found[0].back_width, found[1].width) == (1.5, 1.6)


def test_each_space_has_its_people_its_room_and_its_walks():
    rooms = [room("A", 36), room("B", 81, walk=7), corridor(walk=11), room("V", 10, 2.6, "vestibule")]
    doors = [opening("A", "C", 0.5, name="0"), *(opening(*pair) for pair in ("AC", "BC", "CV", ("V", OUT)))]
    rows = [["A", "desk", "A>C", 4], ["B", "desk", "B>C", 5], ["C", "C>V", "B>C", 8]]
    found = network(rooms, doors, walks=rows)
    assert found.spaces == (
        EgressSpace(4.5, pytest.approx(120), 9, 0, ({0: 4},)),
        EgressSpace(10.125, pytest.approx(270), 7, 7, ({1: 5},)),
        EgressSpace(0, pytest.approx(200), 11, 11),
        EgressSpace(0, pytest.approx(50), 4, 4),
    )
    assert found.walks == {(2, 1, 2): 8}


def test_a_stairs_outer_doors_pass_people_together():
    doors = [opening("A", "S", 2), opening("S", OUT, 0.6), opening(OUT, "S", 0.7), opening("T", "A")]
    found = network([room("A", 99), stair(width=2), stair("T", 10, width=1)], doors)
    assert found.stairs == (EgressStair(80, pytest.approx(1.5 * 1.3)), EgressStair(40, 1.3))
    assert [door.stair for door in found.doors if 0 in door[:2]] == [0, 1]


def test_doors_side_by_side_share_a_corridors_width_by_their_own():
    rooms = [room("A", 99), corridor(width=1.8), corridor("D", width=1.5), stair(), stair("T")]
    doors = [opening("A", "C", 2, name="0"), opening("C", "T", 1, name="4"), opening("C", "D", 2, name="5")]
    doors += [opening("C", "S", width, name=name) for name, width in (("1", 0.8), ("2", 1.2), ("3", 1.6))]
    doors += [opening("C", "D", 1, name="6")]
    found = network(rooms, doors, walks=[["C", "1", "4", 1]]).doors
    assert [door.width for door in found] == pytest.approx([2, 1.8 * 0.8 / 4.6, 0.6, 0.8, 1, 1.8, 1])
    assert [door.back_width for door in found] == pytest.approx([1.8, 0.8, 1.2, 1.6, 1, 1.5, 1])


@pytest.mark.parametrize(("width", "passes"), [(None, 1.9), (1.2, 1.2 * 1.3 / 1.5), (3, 1.9)])
def test_the_way_down_a_burning_stair_is_no_wider_than_it_or_its_doors(width, passes):
    rooms = [room("A", 99), room("B", 99), stair(width=width, can_burn="yes")]
    found = routes_of(rooms, [opening("A", "S"), opening("B", "S", 1)]).escape(2).shortest.network
    assert found.doors == (Door(0, 2, 0.9, 0.9), Door(1, 2, 1, 1), Door(2, SAFE, pytest.approx(passes)))
    assert found.stairs == ()


def test_a_burning_stair_is_no_place_of_safety_whichever_side_of_its_door_it_is_typed_on():
    routes = routes_of([room("A", 99), stair(can_burn="yes")], [opening("S", "A")])
    assert routes.escape(1).shortest.network.doors == (Door(1, 0, 0.9, 0.9), Door(1, SAFE, 0.9))


def test_nobody_takes_a_burning_stair_who_has_another_way_however_long():
    rooms = [room("A", 99), corridor(), stair(walk=1, can_burn="yes")]
    escape = routes_of(rooms, [opening("A", "C"), opening("A", "S"), opening("C", OUT)]).escape(2)
    assert (escape.open_to, escape.doors, sorted(escape.flows.doors)) == ({1}, [0, 1, 2], [0, 2])


def test_nor_a_way_through_it_that_is_on_somebody_elses_only_way():
    rooms = [room("A", 99), room("B", 99), corridor(), stair(walk=1, can_burn="yes")]
    escape = routes_of(rooms, [opening(*pair) for pair in ("AC", "AS", "BS", ("C", OUT))]).escape(3)
    assert 1 not in escape.flows.doors


def test_a_burning_stair_is_joined_to_a_space_with_no_door():
    routes = routes_of([room("A", 99), stair(can_burn="yes")], [opening("A", "S", kind="open")])
    assert [routes.with_doorless([0], burning) for burning in (0, 1)] == [{0}, {0, 1}]


def test_the_network_knows_the_parts_of_a_room():
    doors = [opening("A", "B", 6, "open", 2.8), opening("A", "C"), opening("C", OUT)]
    assert network([room("A", 36), room("B", 36), corridor()], doors).parts == {0: {0, 1}, 1: {0, 1}}


class TestRoutes:
    """A's short way is through F, and its long way along C and D. B is a part of the room G, which opens on D."""

    ROOMS = (room("A", 50), room("B", 36), corridor(), corridor("D"), room("F", 20), room("G", 36))
    DOORS = (
        *(opening(*pair) for pair in ("AF", ("F", OUT), "AC", "CD", ("D", OUT), "GD")),
        opening("B", "G", 6, "open", 2.8),
    )

    def escape(self, burning, **more):
        routes = routes_of(self.ROOMS, self.DOORS, **more)
        return routes.floor, routes.escape(number(routes.floor, burning))

    def test_people_pass_through_the_fire_room_only_in_other_fires(self):
        floor, other = self.escape("A")
        _, own = self.escape("F")
        assert named(floor, other.open_to) == {*"CDF"}
        assert named(floor, own.open_to) == {*"CD"}
        assert own.doors == other.doors == list(range(7))

    def test_the_first_calculated_space_is_on_the_shortest_way(self):
        floor, escape = self.escape("F")
        assert named(floor, escape.first_among(0, {2, 3, 4})) == {"C"}
        assert named(floor, escape.first_among(0, {3, 4})) == {"D"}
        assert named(floor, escape.first_among(0, {4})) == set()

    @pytest.mark.parametrize(("filled", "cut_off"), [("", ""), ("C", ""), ("CF", "AF"), ("G", "BG")])
    def test_a_space_is_cut_off_once_every_way_from_it_is_filled(self, filled, cut_off):
        floor, escape = self.escape("A")
        assert named(floor, escape.cut_off(frozenset(number(floor, name) for name in filled))) == set(cut_off)

    def test_only_shortest_ways_count_and_each_of_equal_ones_is_followed(self):
        """From A they go by C, and then by D and G or by E and H. The ways by X and by Y are longer."""
        rooms = [room("A", 50), *(corridor(name, walk=99 if name in "XY" else 5) for name in "CDEGHXY")]
        links = ("AC", "CD", "CE", "DG", "EH", "AX", "CY", *((name, OUT) for name in "GHXY"))
        routes = routes_of(rooms, [opening(*pair) for pair in links])
        assert named(routes.floor, routes.usual.first_among(0, range(4, 8))) == {"G", "H"}

    @pytest.mark.parametrize("sides", ["AC", "CA"])
    def test_a_way_out_may_lead_through_a_door_from_either_side(self, sides):
        routes = routes_of([room("A", 50), corridor()], [opening(*sides), opening(OUT, "C")])
        assert [routes.usual.cut_off(frozenset(filled)) for filled in ((), (1,))] == [set(), {0}]

    def test_a_room_that_nobody_passes_through_is_no_way_out(self):
        rooms = [room("A", 50), room("B", 50, walk=40), corridor(walk=5)]
        routes = routes_of(rooms, [opening(*pair) for pair in ("AC", "AB", ("B", OUT), ("C", OUT))])
        assert routes.usual.cut_off(frozenset({2})) == {0}

    def test_those_who_may_choose_never_choose_a_corridor_that_burns(self):
        rooms = [room("A", 50), corridor(can_burn="yes", walk=1), corridor("D")]
        routes = routes_of(rooms, [opening(*pair) for pair in ("AC", "AD", ("C", OUT), ("D", OUT))])
        assert routes.escape(1).flows.doors.tolist() == [1, 3]
        assert sorted(routes.escape(0).flows.doors.tolist()) == [0, 1, 2, 3]

    def test_a_room_with_only_a_hatch_has_no_way_out(self):
        routes = routes_of([room("A", 50), room("B", 9, occupants=0)], [opening("A", OUT), opening("B", "A", 0.5)])
        assert [routes.has_way_out(0), routes.has_way_out(1)] == [True, False]
