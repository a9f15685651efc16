"""Ways of typing a floor that must not flatter it. Times are closed forms, or those of the same floor typed plainly."""

import pytest

from riskevac_xl.methods.floor.cautions.caution import Concern
from riskevac_xl.methods.floor.cautions.of_passes import passing_cautions
from tests.support.floor_parts import routes_of
from tests.support.floors import OUT, calculate, opening, room, spaces

FLOW = 1.5


def hall(people=600):
    return room("Hall", 400, 4, occupants=people, walk=0, start_time=0)


def stair(name="S", **more):
    return room(name, 8, 3.5, "stair", **{"width": 1.2} | more)


def empty_at(rooms, openings, **more):
    return spaces(calculate(rooms, openings, **more))["Hall"]["t_empty"]


def warns(result, words):
    return any(words in warning for warning in result.warnings)


def passing(rooms, openings, **more):
    result = calculate(rooms, openings, **{"alpha": 0.003} | more)
    assert result["verdict"] == "OK"
    return result


class TestAStairsWayOut:
    """A hall empties into a stair that is 1.2 m wide and holds 32, and whose way out may be narrower."""

    INTO = opening("Hall", "S", 3, leaves=3)

    def by(self, width, held=32):
        """When a hall of 600 is empty, if all but those `held` in the stairs must pass this width."""
        return pytest.approx((600 - held) / (FLOW * width), abs=1.5)

    def test_a_typed_final_exit_holds_it_back(self):
        assert empty_at([hall(), stair(exit_width=0.8)], [self.INTO]) == self.by(0.8)

    @pytest.mark.parametrize("widths", [(0.8, 2, 2), (2, 0.8, 2), (2, 2, 0.8)])
    def test_so_does_the_narrowest_door_on_the_way_through_a_porch(self, widths):
        rooms = [hall(), stair(), room("P", 6, use="vestibule"), room("Q", 6, use="lobby", can_burn="no")]
        doors = [opening(*ends, width) for ends, width in zip(("SP", "PQ", ("Q", OUT)), widths, strict=True)]
        store = opening("P", "K", 0.6)  # on nobody's way
        assert empty_at([*rooms, room("K", 4, use="storage")], [self.INTO, *doors, store]) == self.by(0.8)

    def test_and_the_width_of_a_passage(self):
        rooms = [hall(), stair(), room("P", 10, use="corridor", width=0.8)]
        assert empty_at(rooms, [self.INTO, opening("S", "P", 2), opening("P", OUT, 2)]) == self.by(0.8)

    def test_two_stairs_share_one_passage(self):
        rooms = [hall(), stair(), stair("T"), room("P", 10, use="vestibule")]
        doors = [self.INTO, opening("Hall", "T", 3), opening("S", "P", 1), opening("T", "P", 1), opening("P", OUT, 0.9)]
        assert empty_at(rooms, doors) == self.by(0.9, held=64)

    def test_a_way_back_through_the_floor_is_not_its_way_out(self):
        doors = [opening("Hall", "S", 0.9), opening("Hall", OUT, 0.6)]
        assert empty_at([hall(), stair()], doors) == pytest.approx(600 / (FLOW * 1.5), abs=3)

    @pytest.mark.parametrize("door", [{"is_exit": "no"}, {"width": 0.55}, {}])
    def test_an_ok_says_if_none_of_its_outer_doors_can_be_used(self, door):
        result = passing([hall(30), stair()], [self.INTO, opening("S", OUT) | door])
        assert warns(result, "lead out on another storey") == bool(door)

    @pytest.mark.parametrize(("final", "is_told"), [(0.8, True), (0.9, False)])
    def test_with_no_width_an_ok_says_if_its_way_out_is_narrower_than_its_doors(self, final, is_told):
        result = passing([hall(30), stair(width=None)], [opening("Hall", "S", 0.9), opening("S", OUT, final)])
        assert warns(result, "Type their widths") == is_told


class TestExitsSideBySide:
    """A hall empties through a corridor that is 1.2 m wide and has two exits."""

    ROOMS = (hall(400), room("C", 30, use="corridor", width=1.2, walk=0))
    INTO = opening("Hall", "C", 4, leaves=4)

    @pytest.mark.parametrize(("apart", "width"), [(1, 1.2), (20, 2.4)])
    def test_they_share_the_corridor_wherever_they_lead(self, apart, width):
        doors = [self.INTO, opening("C", OUT, 1.2, name="One"), opening("C", "S", 1.2, name="Other")]
        found = spaces(calculate([*self.ROOMS, stair(width=3)], doors, walks=[["C", "One", "Other", apart]]))
        assert found["C"]["t_empty"] == pytest.approx(400 / (FLOW * width), abs=2)

    @pytest.mark.parametrize(("each", "apart", "is_told"), [(0.9, None, True), (0.9, 20, False), (0.6, None, False)])
    def test_an_ok_says_if_it_takes_outer_doors_to_be_apart(self, each, apart, is_told):
        doors = [self.INTO, opening("C", OUT, each, name="One"), opening("C", OUT, each, name="Other")]
        walks = [["C", "One", "Other", apart]] if apart else []
        result = passing([hall(20), self.ROOMS[1]], doors, walks=walks)
        assert warns(result, "different ends") == is_told


class TestSleepersJoinedToAnAwakeRoom:
    """A bedroom has no door to a pantry with `awake` people in it. The alarm sounds as the fire room starts."""

    def run(self, awake, burning="F", **more):
        rooms = [room("F", 40, occupants=2), room("Bed", 25, use="bedroom"), room("Pantry", 3, occupants=awake, **more)]
        rooms += [room("C", 200, 4, "corridor", width=4, walk=5), stair()]
        doors = [opening("F", "C", kind="closing_door"), opening("Bed", "C"), opening("C", "S")]
        doors.append(opening("Pantry", "Bed", 0.8, "open"))
        return passing(rooms, doors, alarm_delay=0, show_fire=burning, sprinkler="yes")

    @pytest.mark.parametrize(("awake", "response"), [(0, 120), (0.4, 120), (1, 0)])
    def test_only_a_whole_person_rouses_them_and_an_ok_says_so(self, awake, response):
        result = self.run(awake)
        found = spaces(result)
        assert found["Bed"]["t_start"] - found["F"]["t_start"] == pytest.approx(response)
        assert warns(result, "assumed to rouse") == (response == 0)

    def test_a_fire_in_the_joined_room_does(self):
        found = spaces(self.run(0.4, "Pantry"))
        assert found["Bed"]["t_start"] == found["Pantry"]["t10"]

    def test_and_so_does_a_typed_start(self):
        assert spaces(self.run(0.4, start_time=7))["Bed"]["t_start"] == 7


class TestACorridorInParts:
    """One corridor, 2 m wide, typed as equal parts. `joint` changes each cut, and `far` the last part."""

    def run(self, parts, length=36, joint=(), far=(), **more):
        """Two stairs, with the fire and a crowd at the first part."""
        rooms = [room(f"C{n}", 2 * length / parts, 2.7, "corridor", width=2, walk=0) for n in range(parts)]
        rooms[-1] |= dict(far)
        rooms += [room("F", 100), hall(300) | {"can_burn": "no", "start_time": 300}, stair(), stair("T")]
        doors = [opening("F", "C0"), opening("Hall", "C0", 4), opening("C0", "S"), opening(f"C{parts - 1}", "T")]
        doors += [opening(f"C{n}", f"C{n + 1}", 2, "open", 2.7) | dict(joint) for n in range(parts - 1)]
        return spaces(calculate(rooms, doors, sprinkler="yes", **more))

    @pytest.mark.parametrize("parts", [2, 4])
    def test_it_has_the_smoke_of_the_whole(self, parts):
        whole, cut = self.run(1)["C0"], self.run(parts)
        for part in ("C0", f"C{parts - 1}"):
            assert (cut[part]["t10"], cut[part]["t_limit"]) == pytest.approx((whole["t10"], whole["t_limit"]), abs=0.3)

    @pytest.mark.parametrize(
        "change",
        [{"length": 52}, {"joint": {"width": 1.7}}, {"joint": {"top": 2.3}}, {"far": {"height": 2.8}}],
        ids=["long", "narrowed", "under a beam", "stepped"],
    )
    def test_unless_it_is_long_or_something_parts_it(self, change):
        found = self.run(2, **change)
        assert found["C1"]["t10"] > found["C0"]["t10"] + 3

    def test_people_who_avoid_smoke_still_use_both_of_its_stairs(self):
        found = self.run(2, exit_choice="avoid_smoke")
        assert found["C0"]["t10"] < 300
        assert max(found[part]["t_empty"] for part in ("C0", "C1")) == pytest.approx(300 + 300 / 2.7, abs=3)


class TestDoorsAsVents:
    """An open door to the outside or to a stair lets smoke off the floor."""

    def limit(self, outer=None, **store):
        """When the corridor fills from a fire in the store K, which may have an `outer` door."""
        rooms = [room("K", 15, use="storage", **store), hall(60), room("C", 60, use="corridor", walk=5), stair()]
        doors = [opening("K", "C"), opening("Hall", "C"), opening("C", "S")]
        if outer is not None:
            doors.append(opening("K", OUT) | outer)
        return spaces(calculate(rooms, doors, show_fire="K", sprinkler="yes"))["C"]["t_limit"]

    def test_an_outer_door_that_nobody_uses_is_shut(self):
        assert self.limit({}) == self.limit({"is_exit": "no"}) == pytest.approx(self.limit(), abs=1)
        assert self.limit({}, occupants=2) > self.limit() + 3

    def test_and_so_is_one_that_nobody_can_pass(self):
        assert self.limit({"width": 0.55}, occupants=2) == pytest.approx(self.limit(), abs=1)

    @pytest.mark.parametrize(("top", "is_told"), [(2.2, False), (2.7, True)])
    def test_an_ok_says_if_a_tall_door_lets_smoke_into_a_stair(self, top, is_told):
        result = passing([hall(30), stair()], [opening("Hall", "S", top=top), opening("S", OUT, top=3)])
        assert warns(result, "much smoke into the stair") == is_told


@pytest.mark.parametrize(("use", "speed"), [("store", 1.0), ("sales", 1.0), ("bedroom", 1.0), ("meeting", 1.3)])
def test_a_room_that_only_a_shop_or_a_hotel_has_walks_as_that_does(use, speed):
    crowd = hall(1) | {"use": use, "walk": 39}
    assert empty_at([crowd], [opening("Hall", OUT)]) == pytest.approx(39 / speed, abs=0.6)


@pytest.mark.parametrize(
    ("door", "first", "second", "more", "is_warned"),
    [
        ({}, {}, {}, {}, True),
        ({}, {"occupants": 0}, {"can_burn": "no"}, {}, True),
        ({}, {"can_burn": "no"}, {"occupants": 0}, {}, True),
        ({}, {"occupants": 0}, {"occupants": 0}, {}, False),
        ({}, {"can_burn": "no"}, {"can_burn": "no"}, {}, False),
        ({}, {}, {}, {"alarm_delay": 30}, False),
        ({"close_time": 0}, {}, {}, {}, False),
        ({"type": "window"}, {}, {}, {}, False),
    ],
)
def test_a_door_between_rooms_is_warned_of_where_its_smoke_could_be_the_only_alarm(
    door, first, second, more, is_warned
):
    rooms = [room("A", 50) | first, room("B", 50) | second, room("Inner", 9, can_burn="no"), room("Outer", 9)]
    doors = [opening("A", OUT), opening("B", OUT), opening("Inner", "Outer"), opening("Outer", OUT)]
    routes = routes_of(rooms, [*doors, opening("A", "B", name="Between") | door], **more)
    found = [caution for caution in passing_cautions(routes) if caution.kind is Concern.CONNECTING_DOOR]
    expected = [(("Between",), ("openings", "close_time"))] if is_warned else []
    assert [(each.names, each.at[::2]) for each in found] == expected


def test_a_locked_door_beside_a_way_out_is_warned_of_but_not_a_corridors_door():
    rooms = [room("Inner", 9), room("Outer", 9), room("Hall", 20, use="corridor", occupants=3), room("A", 50)]
    doors = [opening("Inner", "Outer"), opening("Outer", OUT), opening("Hall", OUT), opening("A", OUT)]
    locked = [opening("Outer", "A", name="Locked", is_exit="no"), opening("Hall", "A", is_exit="no")]
    found = passing_cautions(routes_of(rooms, doors + locked))
    assert [caution.names for caution in found if caution.kind is Concern.CONNECTING_DOOR] == [("Locked",)]
