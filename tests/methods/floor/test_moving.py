"""What limits the flow on a floor, and which way people take. Expected times are closed forms."""

import math

import pytest

from tests.support.floors import OUT, calculate, opening, room, spaces

SPEED = 1.3


def emptied(rooms, openings, **more):
    return {name: row["t_empty"] for name, row in spaces(calculate(rooms, openings, **more)).items()}


def crowd(people, walk=0, name="Hall", **more):
    return room(name, 400, 4, occupants=people, walk=walk, start_time=0, **more)


def corridor(name="C", area=48, **more):
    return room(name, area, 2.6, "corridor", **more)


def stair(name="S", area=8, **more):
    return room(name, area, 3.5, "stair", **more)


def test_a_stair_holds_four_people_a_square_metre_and_passes_1_3_a_metre_and_second():
    doors = [opening("Hall", "S", 3.6, leaves=4)]
    assert emptied([crowd(600, 20), stair(width=1.2)], doors)["Hall"] == pytest.approx((600 - 32) / 1.56, abs=1)
    assert emptied([crowd(600, 20), stair(area=30, width=2)], doors)["Hall"] == pytest.approx(480 / 2.6, abs=1)
    assert emptied([crowd(600, 20), stair()], doors)["Hall"] == pytest.approx(600 / 5.4, abs=1)


def test_each_stair_has_its_own_limit():
    rooms = [crowd(600), stair(width=1.2), stair("T", 20, width=2), stair("U", width=1)]
    doors = [opening("Hall", "S", 3), opening("T", "Hall", 3)]
    assert emptied(rooms, doors)["Hall"] == pytest.approx((600 - 32 - 80) / (1.56 + 2.6), abs=1.5)


def test_a_stairs_own_outer_door_can_hold_it_back():
    def hall(width):
        return emptied([crowd(600), stair(width=1.2)], [opening("Hall", "S", 3.6), opening("S", OUT, width)])["Hall"]

    assert [hall(0.8), hall(2)] == pytest.approx([568 / 1.2, 568 / 1.56], abs=1)


def test_a_burning_stair_is_no_wider_than_it_is():
    rooms = [crowd(200, can_burn="no"), stair(width=1.2, walk=0, can_burn="yes")]
    assert emptied(rooms, [opening("Hall", "S", 3)])["S"] == pytest.approx(200 / 1.56, abs=1.5)
    assert emptied(rooms, [opening("Hall", "S", 0.8)])["S"] == pytest.approx(200 / 1.2, abs=1.5)


@pytest.mark.parametrize(
    ("width", "doors", "people", "warns"),
    [(None, [1.1], 20, True), (None, [0.6, 0.6], 20, True), (None, [1.0], 20, False), (1.2, [1.8], 20, False),
     (None, [1.8], 900, False)],
)  # fmt: skip
def test_an_ok_warns_of_an_unlimited_stair_whose_doors_pass_more_than_a_usual_one(width, doors, people, warns):
    openings = [opening("Hall", "S", each, name=f"D{n}") for n, each in enumerate(doors)] + [opening("S", OUT, 2)]
    result = calculate([crowd(people), stair(width=width)], openings)
    assert result["verdict"] == ("NG" if people == 900 else "OK")
    assert ("a stair with no width is unlimited" in result["warnings"]) == warns


@pytest.mark.parametrize("use", ["corridor", "vestibule"])
@pytest.mark.parametrize(("width", "passes"), [(1.2, 1.2), (3, 1.8), (None, 1.8)])
@pytest.mark.parametrize("exit", [("C", OUT), (OUT, "C")])
def test_a_door_out_of_a_corridor_passes_no_more_than_the_corridor(use, width, passes, exit):
    rooms = [crowd(200), room("C", 60, 2.6, use, width=width, walk=20)]
    found = emptied(rooms, [opening("Hall", "C", 1.8), opening(*exit, 1.8)])
    assert found["C"] == pytest.approx(20 / SPEED + 200 / (1.5 * passes), abs=1)
    assert found["Hall"] == pytest.approx(200 / 2.7, abs=1)


def test_a_narrow_corridor_holds_back_the_wide_one_after_it():
    rooms = [crowd(200), corridor(width=1.2, walk=0), corridor("D", width=3, walk=0)]
    doors = [opening("Hall", "C", 1.8), opening("C", "D", 1.8), opening("D", OUT, 1.8)]
    assert emptied(rooms, doors)["D"] == pytest.approx(200 / 1.8, abs=1.5)


def test_a_rooms_width_is_no_limit():
    assert emptied([crowd(270, width=2)], [opening("Hall", OUT, 3)])["Hall"] == pytest.approx(270 / 4.5, abs=0.5)


@pytest.mark.parametrize(
    ("beyond", "apart", "passes"),
    [("S", None, 1.2), ("V", None, 1.2), (OUT, 5, 1.2), (OUT, None, 1.8), ("S", 6, 1.8)],
)
def test_doors_side_by_side_share_the_corridors_width(beyond, apart, passes):
    rooms = [crowd(270), corridor(width=1.2, walk=0), stair(), room("V", 20, 2.6, "vestibule")]
    doors = [opening("Hall", "C", 3), opening("V", "S", 3), *(opening("C", beyond, name=name) for name in "ab")]
    walks = [["C", "a", "b", apart]] if apart else []
    assert emptied(rooms, doors, walks=walks)["C"] == pytest.approx(270 / (1.5 * passes), abs=1.5)


@pytest.mark.parametrize(("use", "each"), [("corridor", 0.3), ("vestibule", 0.2)])
def test_a_full_space_keeps_people_in_the_room(use, each):
    doors = [opening("Hall", "C", 3), opening("C", OUT, 1)]
    found = emptied([crowd(300), room("C", 12, 2.6, use, walk=0)], doors)
    assert found["Hall"] == pytest.approx((300 - 12 / each) / 1.5, abs=1)


def test_an_opening_that_is_no_exit_takes_nobody():
    doors = [opening("Hall", OUT, 1), opening("Hall", OUT, 3, name="terrace", is_exit="no")]
    result = calculate([crowd(150)], doors)
    assert spaces(result)["Hall"]["t_empty"] == pytest.approx(150 / 1.5, abs=0.5)
    assert "to be exits" not in result["warnings"]


@pytest.mark.parametrize(
    "hatch", [{"width": 0.59}, {"bottom": 0.31}, {"top": 1.49}, {"bottom": 0.3, "top": 1.79}, {"type": "vent"}]
)
def test_nobody_leaves_by_a_hatch(hatch):
    doors = [opening("Hall", OUT, 1), opening("Hall", OUT, 1, name="hatch") | hatch]
    assert emptied([crowd(150)], doors)["Hall"] == pytest.approx(150 / 1.5, abs=0.5)


def walked(rooms, doors, **more):
    """The metres that one person covers in each space but the first."""
    found = emptied([crowd(0.1), *rooms], doors, **more)
    return {name: (time * SPEED) for name, time in found.items() if time}


def test_automatic_walks_have_no_cap():
    hall = room("Hall", 2500, 4, occupants=1, start_time=0)
    assert emptied([hall], [opening("Hall", OUT)])["Hall"] == pytest.approx(1.5 * math.sqrt(2500) / SPEED, abs=0.5)
    doors = [opening("Hall", "V"), opening("V", OUT)]
    assert walked([room("V", 50, 2.6, "vestibule")], doors)["V"] == pytest.approx(50 / 2.5, abs=1)


@pytest.mark.parametrize(
    ("exits", "apart", "share"),
    [
        (["S"], None, 1),
        (["S", "S"], None, 1),
        (["S", "T"], 4, 1),
        (["S", "Side"], None, 1),
        (["S", "Shop"], None, 1),
        (["S", "T"], None, 0.75),
        (["S", "S"], 100, 0.75),
        ([OUT, OUT], None, 0.75),
        (["S", "On"], None, 0.75),
        (["S", "S", "T"], None, 0.75),
    ],
)
def test_a_corridor_with_exits_at_one_end_takes_its_whole_length(exits, apart, share):
    """A side corridor that leads nowhere is no exit, nor is a shop. One that leads on to a stair is."""
    rooms = [corridor(area=200, width=2), stair(), stair("T"), corridor("Side"), corridor("On")]
    rooms.append(room("Shop", 400, occupants=0, can_burn="no"))
    doors = [opening("Hall", "C"), opening("On", "T"), opening("Shop", OUT)]
    doors += [opening("C", beyond, name=f"e{n}") for n, beyond in enumerate(exits)]
    walks = [["C", "e0", "e1", apart]] if apart else []
    assert walked(rooms, doors, walks=walks)["C"] == pytest.approx(share * 100, abs=1.5)


def test_a_corridor_with_no_width_is_long_and_narrow():
    doors = [opening("Hall", "C"), opening("C", OUT)]
    assert walked([corridor(area=60)], doors)["C"] == pytest.approx(60 / 1.2, abs=1)


@pytest.mark.parametrize(
    ("typed", "rows", "length"),
    [
        (None, [["C", "in", "out", 13]], 13),
        (70, [], 70),
        (None, [["C", "in", "out", 13], ["C", "out", "in", 39]], 39),
        (None, [["C", "in", "out", 39], ["C", "in", "out", 13]], 39),
        (None, [["C", "in", "out", 13], {"room": "C", "from": "in", "to": "out", "length": 13, "kind": "up"}], 26),
        (None, [["C", "far end", "out", 65]], 65),
        (None, [["C", "near", "out", 5], ["C", "far end", "out", 65]], 65),
        (None, [["C", "near", "out", 5]], 24),
    ],
)
def test_the_walk_of_those_who_pass_through(typed, rows, length):
    doors = [opening("Hall", "C", name="in"), opening("C", OUT, name="out")]
    assert walked([corridor(width=2, walk=typed)], doors, walks=rows)["C"] == pytest.approx(length, abs=1)


@pytest.mark.parametrize(
    ("typed", "points", "length"),
    [(None, [13], 13), (None, [13, 52], 52), (26, [13], 26), (26, [52], 52), (None, [], 30)],
)
def test_the_walk_of_a_rooms_own_people(typed, points, length):
    walks = [["Hall", f"desk {n}", "Hall>outside", each] for n, each in enumerate(points)]
    found = emptied([crowd(1, typed)], [opening("Hall", OUT)], walks=walks)
    assert found["Hall"] == pytest.approx(length / SPEED, abs=0.5)


def test_everybody_walks_as_the_slowest_use():
    rooms = [crowd(1, 26), room("Shop", 20, use="store", can_burn="no")]
    doors = [opening("Hall", OUT), opening("Shop", OUT)]
    assert emptied(rooms, doors)["Hall"] == pytest.approx(26 / 1.0)
    assert emptied(rooms, doors, walking_speed=0.5)["Hall"] == pytest.approx(26 / 0.5)
    assert emptied([rooms[0], rooms[1] | {"occupants": 0}], doors)["Hall"] == pytest.approx(26 / SPEED)


class TestSmokeDoor:
    """Two shops, each on a length of corridor with a stair. The fire's length is the shorter."""

    ROOMS = (
        room("Fire", 45, walk=9),
        room("Shop", 220, walk=20, can_burn="no"),
        room("Near", 28, 2.6, "corridor", width=2, walk=10),
        room("Far", 44, 2.6, "corridor", width=2, walk=16),
        stair("S", 18, width=1.2),
        stair("T", 18, width=1.2),
    )
    DOORS = (
        opening("Fire", "Near", 1.6),
        opening("Shop", "Far", 1.6),
        opening("Near", "S", 1.0, "closing_door"),
        opening("Far", "T", 1.0, "closing_door"),
        opening("Near", "Far", 1.6, "closing_door"),
    )

    def run(self, choice):
        fans = [[f"X{name}", name, "exhaust", 120, name] for name in ("Near", "Far")]
        return calculate(self.ROOMS, self.DOORS, fans=fans, use="store", sprinkler="yes", exit_choice=choice)

    def test_people_who_avoid_smoke_do_not_go_through_it(self):
        result = self.run("avoid_smoke")
        found = spaces(result)
        assert found["Near"]["t_empty"] < found["Shop"]["t_start"]
        assert result["verdict"] == "OK"

    @pytest.mark.parametrize("choice", ["quickest", None])
    def test_others_do(self, choice):
        result = self.run(choice)
        assert (result["verdict"], result.tables["fires"][0]["governing_space"]) == ("NG", "Near")


def test_nearest_ignores_queues():
    rooms = [crowd(300), corridor(walk=13)]
    doors = [opening("Hall", OUT, 1), opening("Hall", "C", 1), opening("C", OUT, 1)]
    assert emptied(rooms, doors, exit_choice="nearest")["Hall"] == pytest.approx(300 / 1.5, abs=0.5)
    assert emptied(rooms, doors)["Hall"] == pytest.approx((300 + 15) / 3, abs=1.5)


def test_nobody_cuts_through_a_room_that_is_on_no_shortest_way_even_if_it_is_typed_as_two():
    halves = [room(name, 50, occupants=1, walk=40, can_burn="no", start_time=0) for name in ("Front", "Back")]
    doors = [opening("Hall", "C", 3), opening("C", OUT, 1), opening("Front", "C"), opening("Front", OUT, 3)]
    found = emptied([crowd(300), corridor(walk=0), *halves], [*doors, opening("Back", "Front", 10, "open", 2.8)])
    assert found["C"] >= 300 / 1.5
