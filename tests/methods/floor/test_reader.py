"""What a floor's blank cells stand for. Speeds and densities are those of Notification 1441 (2000)."""

import pytest

from tests.support.floor_parts import floor_of
from tests.support.floors import OUT, opening, room

DOORS = [opening("A", OUT)]


@pytest.mark.parametrize(
    "use",
    [
        *("sales", "furniture_sales", "mall", "exhibition", "museum", "fixed_seats", "stage"),
        *("clinic", "welfare", "dwelling", "bedroom"),
    ],
)
def test_a_slow_room_slows_an_office_floor_unless_it_is_empty(use):
    doors = [*DOORS, opening("B", OUT)]
    floors = [floor_of([room("A", 50), room("B", 50, use=use, occupants=people)], doors) for people in (5, 0)]
    assert [floor.speed for floor in floors] == [1.0, 1.3]


def test_a_typed_density_is_for_the_rooms_of_the_floors_own_use():
    rooms = [room("A", 100), room("B", 100, use="office"), room("D", 100, use="dining")]
    floor = floor_of(rooms, [opening(name, OUT) for name in "ABD"], occupant_density=0.3)
    assert [space.people for space in floor.spaces] == pytest.approx([30, 30, 70])


@pytest.mark.parametrize(
    ("length", "square", "drawn", "expected"),
    [(20, 12, 9, 20), (20, 25, 9, 25), (0.5, None, 9, 0.5), (20, 12, None, 12), (20, None, None, 20)],
)
def test_a_length_typed_over_a_drawn_one_is_the_least_square_length(length, square, drawn, expected):
    (walk,) = floor_of([room("A", 400)], DOORS, walks=[["A", "desk", "A>outside", length, None, square, drawn]]).walks
    assert walk.square_length == expected


def test_the_order_of_the_walks_is_not_that_of_their_rows():
    walks = [["A", point, "A>outside", 9] for point in ("shelf", "desk")]
    assert [walk.origin for walk in floor_of([room("A", 50)], DOORS, walks=walks).walks] == ["desk", "shelf"]


def test_a_window_breaks_at_300_degrees():
    doors = [*DOORS, opening("A", OUT, 2, "window", name="W", bottom=1)]
    assert floor_of([room("A", 50)], doors).openings[1].break_temp == 300


def test_people_take_the_quickest_way_unless_told_otherwise():
    assert floor_of([room("A", 50)], DOORS, exit_choice=None).exit_choice == "quickest"


def test_the_length_of_the_run_and_a_stairs_final_exit_are_read():
    rooms = [room("A", 50), room("S", 18, use="stair", width=1.2, exit_width=0.8)]
    floor = floor_of(rooms, [opening("A", "S")], t_max=900)
    assert (floor.t_max, [space.exit_width for space in floor.spaces]) == (900, [None, 0.8])
