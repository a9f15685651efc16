"""Each rule of Notifications 510 and 1441 on a small plan, worked by hand. The members of a "worst of" differ."""

import math
from dataclasses import replace

import pytest

from riskevac_xl.methods.floor.route_b import calculation, equations
from riskevac_xl.methods.floor.route_b import fixes as fixing
from riskevac_xl.methods.floor.route_b.calculation import verify_route_b
from riskevac_xl.methods.floor.route_b.checks import FloorChecks, room_check
from riskevac_xl.methods.floor.route_b.doorless import merged, separate
from riskevac_xl.methods.floor.route_b.exhaust import credits, exhaust
from riskevac_xl.methods.floor.route_b.model import (
    GROUND,
    Leg,
    RouteBOpening,
    RouteBPlan,
    RouteBRoom,
    RouteBStair,
    Switches,
    Vent,
    Zone,
)
from riskevac_xl.methods.floor.route_b.smoke import SmokePaths

ALPHA = 0.0125 + 0.0035


def room(area=100, height=3, **more):
    sizes = {"area": area, "start_area": area, "holds": area / 0.3, "people": 10, "fire_load": 160}
    heights = dict.fromkeys(("height", "low_height", "top_height"), height)
    return RouteBRoom(
        **{"name": "", "is_habitable": True, "burns": True, "finish": "non_combustible"} | sizes | heights | more
    )


def corridor(area=60, **more):
    return room(area, people=0, is_habitable=False, burns=False, **more)


def door(a, b, width=1.0, top=2.0, fire_class=0, **more):
    plain = {"name": "", "closes": False, "is_exit": True, "is_doorless": False, "load": None, "area": width * top}
    return RouteBOpening(a=a, b=b, width=width, top=top, fire_class=fire_class, **plain | more)


def plan(spaces, openings, walks=(), delay=3, **switches):
    """A walk is its room, where it starts, the opening at which it ends, and its minutes."""
    legs = tuple(Leg(*ends, ((minutes * 60, 60),)) for *ends, minutes in walks)
    return RouteBPlan(
        spaces=tuple(spaces), openings=tuple(openings), legs=legs, delay=delay, switches=Switches(**switches)
    )


def smoke_rate(area, height, limit):
    return 9 * (ALPHA * area) ** (1 / 3) * (height ** (5 / 3) + limit ** (5 / 3))


def test_the_equations_on_both_sides_of_their_limits():
    loads = [equations.growth_of_contents(load) for load in (170, 170.5)]
    assert loads == pytest.approx([0.0125, 2.6e-6 * 170.5 ** (5 / 3)])
    finishes = ("non_combustible", "quasi_non_combustible", "retardant", "wood")
    assert [room(finish=each).alpha - 0.0125 for each in finishes] == pytest.approx([0.0035, 0.014, 0.056, 0.35])
    assert [equations.flow_into_space(2, 1.5, 5, holds, 100) for holds in (100, 99, 10)] == pytest.approx(
        [90, 59.4, 24]
    )
    assert [equations.flow_into_stair(2, 1.5, area, 100) for area in (25, 24)] == pytest.approx([90, 57.6])
    widths = [equations.effective_width(2, 0.25, time) for time in (0.1, 0.28, 0.29, 0.9)]
    assert widths == pytest.approx([2, 2, 3 - 3.6 * 0.29, 0])
    queues = [equations.queue_time(*each) for each in ((30, 0.5), (0.5, 0), (0, 0))]
    assert queues == [60, math.inf, 0]
    assert equations.smoke_rate(0.08, 100, 3, 8, 3) == pytest.approx(9 * 2 * 64)
    fills = [equations.fill_time(10, *each) for each in ((3, 2, 7, 2), (3, 2, 2, 7), (2, 3, 7, 2))]
    assert fills == pytest.approx([2, 1000, 0])
    vents = [equations.natural_vent(2, 0.25, 4, 3, inlet) for inlet in (4, 0.01)]
    assert vents == pytest.approx([76 * 2 * 2 / 1.25, 19])
    assert [equations.fan_vent(27, height) for height in (0.5, 2)] == pytest.approx([3.9 * 0.5 * 9, 27])
    assert [equations.push_vent(rate, 0.2) for rate in (100, 200)] == pytest.approx([100, 110])


def vent(name="v", kind="fan", rate=8, **more):
    """So weak a fan takes out its whole rate."""
    plain = {"zone": "", "group": "", "area": 1, "bottom": 2.6, "top": 2.8}
    return Vent(name=name, type=kind, rate=rate, **plain | more)


def vented(*vents, **more):
    return room(**{"vents": vents, "inlet": 2, "top_height": 3.8} | more)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (room(), 0),
        (vented(vent()), 0.2 * 8),
        (vented(vent(), area=1500), 0.2 * 8),
        (vented(vent(), area=1500.5), 0),
        (vented(vent(), inlet=0), 0),
        (room(vents=(vent(),)), 0),
        (vented(vent(), vent("w", rate=5, top=3.8)), 0.3 * 5),
        (vented(vent(group="g"), vent("w", rate=5, group="g"), vent("x", rate=20)), 0.2 * 13),
        (vented(vent(group="g", zone="a"), vent("w", rate=5, group="g", zone="b")), 0.2 * 5),
        (vented(vent(kind="push", group="g"), vent("w", "push", 5, group="g")), 0.2 * 5),
        (vented(vent(), vent("w", rate=5, bottom=1, top=1.8)), 0.2 * 8),
        (vented(vent(bottom=1, top=1.8)), 0),
        (vented(vent(), vent("w", "natural")), 0),
        (vented(vent(kind="push", rate=900, bottom=2.8, area=0.5)), 0.2 * 275),
        (vented(vent(kind="push", rate=900, bottom=0.8)), 0.2 * 275),
        (vented(vent(kind="natural", bottom=0.8, area=3)), 0.2 * 76 * 1.5 * 0.5**0.5 / 1.25),
        (vented(vent(kind="natural", bottom=2.55), inlet=0.01), 0.2 * 19 * 0.5),
    ],
)
def test_what_a_rooms_vents_take_out(given, expected):
    assert exhaust(given, 1.8) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("changes", "area", "expected"),
    [
        ({}, 2000, (0.25 + 0.6 * 0.25 * 0.25) * 5),
        ({"highest_edge": 3.1}, 2000, 0.25 * 5),
        ({"highest_edge": 3.11}, 2000, 0),
        ({"highest_edge": 3.11}, 1500, 0.2 * 5),
        ({"lowest_edge": 1.79}, 2000, 0),
        ({"area": 1500.5}, 2000, 0),
        ({}, 1400, 0.25 * 5),
        ({"name": "unvented"}, 2000, 0),
    ],
)
def test_the_weakest_zone_counts_and_only_if_every_zone_is_a_proper_one(changes, area, expected):
    zone = Zone(name="b", area=1500, top=3.4, highest_edge=2.3, lowest_edge=1.8)
    zones = replace(zone, name="a", area=500), replace(zone, **changes)
    given = vented(vent(zone="a"), vent("w", rate=5, zone="b"), zones=zones, area=area)
    assert exhaust(given, 1.8) == pytest.approx(expected)


def test_the_working_of_each_zone_is_kept():
    zones = tuple(Zone(name=name, area=50, top=3.8, highest_edge=3, lowest_edge=2) for name in "ab")
    given = vent(zone="a")
    first, second = credits(vented(given, zones=zones), 1.8)
    assert first == ("a", ((given, 1, pytest.approx(0.2), 2.7, 8),), 8, 2.8, pytest.approx(0.2))
    assert second == ("b", (), 0, 0, 0)
    assert [credit.zone for credit in credits(vented(vent()), 1.8)] == [""]
    assert credits(room(), 1.8) == []


def as_one(*rooms):
    gaps = [door(n + 1, n, is_doorless=True) for n in range(len(rooms) - 1)]
    return merged(plan(rooms, [*gaps, door(0, GROUND)])).room(0)


def test_a_merged_room_has_the_worst_of_its_parts():
    hall = corridor(30, height=4, low_height=5, top_height=6, start_area=3, name="hall")
    shop = room(90, fire_load=960, finish="wood", people=45, name="shop")
    store = room(60, 2.5, people=2, finish="retardant", name="store")
    found = as_one(hall, shop, store)
    sizes = {"people": 47, "holds": 600, "start_area": 153, "low_height": 570 / 180, "top_height": 6}
    expected = room(180, 3, fire_load=960, finish="wood", name="hall + shop + store", **sizes)
    assert found == replace(expected, parts=(hall, shop, store))


def test_a_merged_room_has_the_least_exhaust_of_its_parts():
    strong, weak = vented(vent()), vented(vent(rate=5), area=1400)
    others = weak, room(), replace(weak, area=1401), vented(vent(kind="natural"))
    assert [exhaust(as_one(strong, other), 1.8) for other in others] == pytest.approx([0.2 * 5, 0, 0, 0])


def test_only_rooms_that_meet_with_no_door_are_merged():
    stair = RouteBStair(name="", area=20, holds=80, neck=1)
    gaps = [door(1, GROUND, is_doorless=True), door(1, 3, is_doorless=True), door(3, 2, is_doorless=True)]
    given = plan([room(), room(), room(), stair], [door(0, 1), door(2, 1), *gaps])
    assert merged(given) is None
    layout = merged(replace(given, openings=(door(0, 1), door(2, 1, is_doorless=True), *gaps[:2]))).layout
    assert (layout.rooms, layout.exits[1], layout.floor_exits) == ([0, 1], [2, 3], [2, 3])


def test_each_set_of_rooms_that_meet_with_no_door_is_merged_by_itself():
    openings = [door(1, 0, is_doorless=True), door(3, 2, is_doorless=True), door(2, 0), door(0, GROUND)]
    sized = merged(plan([room(area) for area in (10, 20, 40, 80)], openings))
    assert [sized.room(number).area for number in sized.layout.rooms] == [30, 120]


@pytest.mark.parametrize(("readings", "verdicts"), [("separate merged", "OK NG"), ("separate", "OK"), ("merged", "NG")])
def test_a_plan_that_fails_only_as_one_room_fails(readings, verdicts):
    """Merged with the wooden store, the office fills in 0.55 min, and its people need 0.82 min to reach the door."""
    spaces = [room(200, burns=False), corridor(40, finish="wood", fire_load=2000)]
    openings = [door(0, GROUND, 4), door(1, 0, is_doorless=True)]
    given = plan(spaces, openings, [(0, "p", 0, 0.3)], readings=tuple(readings.split()))
    found = verify_route_b(given, False)
    assert [(each.reading, each.verdict) for each in found.readings] == list(
        zip(readings.split(), verdicts.split(), strict=True)
    )
    assert found.verdict == verdicts.split()[-1]


def test_a_plan_that_fails_only_as_separate_rooms_fails():
    """The low booth fills in 0.02 min, and its ten people queue for 0.11 min."""
    spaces = [room(400, 6, burns=False), room(4, 1.9, burns=False)]
    given = plan(spaces, [door(0, GROUND, 4), door(1, 0, is_doorless=True)])
    found = verify_route_b(given, False)
    assert ([each.verdict for each in found.readings], found.verdict) == (["NG", "OK"], "NG")
    doored = plan(spaces, [door(0, GROUND, 4), door(1, 0)], readings=("merged",))
    assert [(each.reading, each.verdict) for each in verify_route_b(doored, False).readings] == [("separate", "NG")]


def test_a_room_counts_all_who_are_behind_it_and_the_longest_of_their_quickest_walks():
    spaces = [room(100), room(30, people=4), room(20, people=2, start_area=14), corridor(), room(people=7)]
    openings = [door(0, 3), door(0, 3, 2), door(1, 0), door(2, 1), door(3, GROUND), door(4, 0, is_exit=False)]
    walks = [(0, "p", 0, 0.5), (0, "p", 1, 0.1), (2, "p", 3, 0.05), (2, "q", 3, 0.02), (1, 3, 2, 0.07)]
    walks += [(0, 2, 0, 0.3), (0, 2, 1, 0.2), (4, "p", 5, 9)]
    escape = room_check(separate(plan(spaces, openings, walks)), 0).escape
    assert (escape.area, escape.people, escape.start, escape.travel.time) == pytest.approx((144, 16, 0.4, 0.32))
    assert [leg.exit for leg in escape.travel.legs] == [3, 2, 1]
    assert escape.queue == pytest.approx(16 / (90 * 1 + 90 * 2))
    assert room_check(separate(plan(spaces, openings)), 0).escape.travel == (0, ())


@pytest.mark.parametrize(("onward", "neck"), [((1.5, 1.2), 1.2), ((3, 4), 2)])
def test_the_flow_into_a_crowded_space_is_set_by_its_narrowest_way_on(onward, neck):
    spaces = [room(people=50), room(people=150), corridor(holds=10)]
    openings = [door(0, 2, 2), door(1, 2, 3), *(door(2, GROUND, width) for width in onward)]
    (flow,) = room_check(separate(plan(spaces, openings)), 0).escape.flows
    assert flow == (openings[0], pytest.approx(80 * neck / 5), 2, 10, 200, neck, 5, False)


@pytest.mark.parametrize(("stair_neck", "neck"), [(1.2, 1.2), (3, 2)])
def test_the_flow_into_a_small_stair(stair_neck, neck):
    spaces = [room(people=100), RouteBStair(name="", area=15, holds=60, neck=stair_neck), room(people=0)]
    sized = separate(plan(spaces, [door(0, 1, 2), door(2, 0)]))
    assert room_check(sized, 0).escape.flows[0].coefficient == pytest.approx(80 * neck / 2)
    (flow,) = FloorChecks(sized).check(2).escape.flows
    assert flow == (door(0, 1, 2), pytest.approx(320 * neck * 15 / 200), 2, 15, 100, neck, 0, False)


@pytest.mark.parametrize("order", [1, -1])
def test_of_equally_wide_exits_the_fire_is_at_the_one_that_is_missed_most(order):
    spaces = [room(900, people=100), *[RouteBStair(name="", area=area, holds=4 * area, neck=1) for area in (5, 50)]]
    openings = [door(0, 1, 2), door(0, 2, 2), door(0, 1, 0.8)][::order]
    sized = separate(plan(spaces, openings, [(0, "p", number, 0.5) for number in range(3)], delay=5))
    in_room, on_floor = room_check(sized, 0).escape, FloorChecks(sized).check(0).escape
    assert in_room.hindered == on_floor.hindered == door(0, 2, 2)
    narrowed = 2 - 7.2 * ALPHA**0.5 * 1.5 + 1
    assert in_room.queue == pytest.approx(100 / (90 * narrowed + 80 / 2.8 * 2 + 80 * 0.8 / 2.8 * 0.8))
    assert (on_floor.area, on_floor.time) == pytest.approx((900, 1 + 5 + 0.5 + 100 / (16 + 16 * 0.8)))


def test_people_with_no_way_out_fail_even_where_no_smoke_comes():
    sized = separate(plan([room(), room()], [door(1, GROUND)], [(0, "p", 9, 1)]))
    found = FloorChecks(sized).check(0)
    assert (found.t_smoke, found.escape.time, found.verdict) == (math.inf, math.inf, "NG")


def path(spaces, openings, **switches):
    return SmokePaths(separate(plan(spaces, openings, **switches))).path(0)


@pytest.mark.parametrize(
    ("classes", "rate"), [((2, 2), 0.2 * 5), ((2, 1), 2 * 5), ((1, 2), 2 * 5), ((2, 0), smoke_rate(100, 3, 2))]
)
def test_a_wall_is_as_good_as_its_worst_opening(classes, rate):
    wall = [door(0, 1, 1, fire_class=classes[0]), door(1, 0, 1.5, fire_class=classes[1], is_exit=False)]
    first, second = path([room(), corridor()], [*wall, door(1, GROUND)])
    assert (first.time, second.time) == pytest.approx((100 / smoke_rate(100, 3, 2), 60 * 1.2 / rate))
    assert second.wall == (min(classes), 5, pytest.approx(rate))


@pytest.mark.parametrize(
    ("second", "limit"),
    [
        (door(0, 1, top=2.4, fire_class=1, closes=True), 1.2),
        (door(0, 1, top=2.4, fire_class=1), 2.4),
        (door(0, 1, top=1.9, closes=True), 2),
        (door(0, 2, top=2.4, fire_class=1, closes=True, is_exit=False), 1.8),
        (door(2, 0, top=2.4, fire_class=1, closes=True, is_exit=False), 1.8),
        (door(0, GROUND, top=2.4, is_exit=False), 2.4),
    ],
)
def test_how_low_the_smoke_must_come_before_it_moves_on(second, limit):
    spaces = [room(), corridor(), RouteBStair(name="", area=20, holds=80, neck=1)]
    assert path(spaces, [door(0, 1, fire_class=2, closes=True), second, door(1, 2)])[0].limit == limit


def test_a_stair_counts_even_as_the_first_space():
    spaces = [RouteBStair(name="", area=20, holds=80, neck=1), room(), corridor()]
    sized = separate(plan(spaces, [door(1, 2), door(1, 0, is_exit=False), door(2, GROUND)]))
    assert SmokePaths(sized).path(1)[0].limit == 1.8


def test_only_natural_vents_lessen_the_smoke_that_goes_on_and_each_room_has_its_own():
    openings, source = [door(0, 1, top=1.8), door(1, GROUND)], smoke_rate(100, 3, 1.8)
    natural = vented(vent(kind="natural", bottom=2.55), inlet=0.01)
    with_push = replace(natural, vents=(*natural.vents, vent("p", "push", 99)))
    rates = [path([each, corridor()], openings)[1].rate for each in (natural, vented(vent()), with_push)]
    assert rates == pytest.approx([source - 1.9, source, source])
    assert path([room(), vented(vent())], openings)[1].time == pytest.approx(120 / (source - 1.6))
    assert path([vented(vent(kind="natural", area=90), inlet=90), corridor()], openings)[1].rate == 0


def test_smoke_takes_the_quickest_way_even_if_it_comes_later_to_a_room_on_it():
    """Through the fire door it is in the lobby first, but by the open way round it fills the corridor sooner."""
    spaces = [room(), corridor(5), corridor(20), corridor(), corridor(9)]
    openings = [door(0, 4), door(4, 1, fire_class=2), door(4, 2), door(2, 1), door(1, 3), door(3, GROUND)]
    found = path(spaces, openings)
    assert [step.room.area for step in found] == [100, 9, 20, 5, 60]
    assert sum(step.time for step in found) == pytest.approx((134 + 72) / smoke_rate(100, 3, 2))
    assert [step.wall.fire_class for step in found[1:]] == [0, 0, 0, 0]


def test_a_fire_room_with_a_floor_exit_is_its_own_path_unless_the_switch_says_otherwise():
    openings = [door(0, GROUND), door(0, 1, top=2.5), door(1, GROUND)]

    def limits(first, doors, **switches):
        return [step.limit for step in path([first, corridor()], doors, **switches)]

    assert limits(room(), openings) == [1.8]
    assert limits(room(), openings, continues_past_own_exit=True) == [1.8, 1.8]
    assert limits(room(is_habitable=False), openings, continues_past_own_exit=True) == [1.8]
    assert limits(room(), openings[:2], continues_past_own_exit=True) == [1.8]


def two_stores(delay, **switches):
    """A fire in the tall one shuts the near exit, so escape is slow. A fire in the other brings smoke sooner."""
    spaces = [room(340, 9, is_habitable=False), room(20, 3, is_habitable=False), corridor(40)]
    openings = [door(0, GROUND), door(0, 2, fire_class=2), door(1, 2), door(2, GROUND)]
    walks = [(0, "p", 0, 0.01), (0, "p", 1, 1), (2, 1, 3, 0.5)]
    return verify_route_b(plan(spaces, openings, walks, delay, **switches), False).readings[0]


def test_each_fire_must_pass_and_the_stricter_reading_compares_them_across():
    t_smoke = 340 * 7.2 / smoke_rate(340, 9, 1.8), (20 + 48) / smoke_rate(20, 3, 2)
    escapes = 2 / 3 + 1.5 + 20 / 90, 2 / 3 + 0.01 + 20 / 180
    lenient = two_stores(0)
    assert [check.t_smoke for check in lenient.fires] == pytest.approx(t_smoke)
    assert [check.escape.time for check in lenient.fires] == pytest.approx(escapes)
    assert (lenient.fails_across_fires, lenient.verdict, two_stores(0, is_strict=True).verdict) == (True, "OK", "NG")
    assert two_stores(0.5).verdict == "NG"
    sealed = plan([room(), corridor()], [door(0, 1, fire_class=2), door(1, GROUND)], is_strict=True)
    assert verify_route_b(sealed).verdict == "OK"


@pytest.mark.parametrize("order", [1, -1])
def test_one_room_that_fails_is_enough_wherever_it_is_listed(order):
    spaces = [room(burns=False), room(people=900, burns=False)][::order]
    (found,) = verify_route_b(plan(spaces, [door(0, GROUND), door(1, GROUND)], is_strict=True)).readings
    assert ([check.verdict for check in found.rooms][::order], found.verdict) == (["OK", "NG"], "NG")
    assert [found.sized.room(number).people for number in found.room_fixes] == [900]


def test_a_floor_with_no_fire_room_has_nothing_to_compare():
    assert verify_route_b(plan([room(burns=False)], [door(0, GROUND)], is_strict=True)).verdict == "OK"


def test_fixes_are_sought_for_the_worst_failures_and_only_if_asked_for(monkeypatch):
    monkeypatch.setattr(calculation, "MOST_FIXED", 2)
    given = plan([room(people=people) for people in (300, 900, 600)], [door(n, GROUND) for n in range(3)])
    assert list(verify_route_b(given).readings[0].room_fixes) == [1, 2]
    assert verify_route_b(given, False).readings[0].fire_fixes == {}


@pytest.mark.parametrize(("widest", "fix"), [(math.inf, 2), (2, 2), (1.99, None)])
def test_no_exit_is_made_wider_than_the_corridor_that_it_joins(widest, fix):
    """It has just so many people that two exits of 1.98 m would pass."""
    people = (120 / smoke_rate(100, 3, 1.8) - 1 / 3) * 90 * 2 * 1.98
    given = plan([room(people=people)], [door(0, GROUND, widest=widest), door(0, GROUND)])
    assert dict(verify_route_b(given).readings[0].room_fixes[0])["door_width"] == fix


def test_a_floor_with_no_exit_has_none_to_widen():
    (found,) = verify_route_b(plan([room(is_habitable=False)], [])).readings
    assert (found.verdict, [fix.key for fix in found.fire_fixes[0]]) == ("NG", ["height", "vent"])


def test_a_fire_shuts_its_rooms_widest_floor_exit_though_another_door_is_wider():
    openings = [door(0, 1, 3), door(0, GROUND, 2), door(0, GROUND, 1.5), door(1, GROUND, 0.8, load=50)]
    sized = separate(plan([room(), corridor(), RouteBStair(name="", area=0.1, holds=0.4, neck=1)], openings))
    assert [flow.opening for flow in room_check(sized, 0).escape.flows] == openings[:3]
    escape = FloorChecks(sized).check(0).escape
    assert [(flow.opening, flow.coefficient) for flow in escape.flows] == [(each, 90) for each in openings[2:]]


def test_smoke_does_not_go_on_through_a_stair():
    spaces = [room(), RouteBStair(name="", area=20, holds=80, neck=1), corridor(), corridor()]
    openings = [door(0, 1, is_exit=False), door(2, 1), door(0, 3, is_exit=False), door(3, 1, is_exit=False)]
    assert path(spaces, openings) == ()
    assert path(spaces, [door(1, 0, is_exit=False), door(1, 2, is_exit=False), door(2, GROUND)]) == ()


def test_the_least_change_of_each_kind_that_passes():
    """Its escape is 0.33 min + 48/(90 B), and it fills in 100 (H − 1.8)/V_s."""
    given = plan([room(people=48, height=2.5, finish="retardant"), corridor(900)], [door(0, 1), door(1, GROUND, 9)])
    fixes = dict(verify_route_b(given).readings[0].room_fixes[0])

    def passes(width=1.0, height=2.5, alpha=0.0685, vent_area=0.0):
        rate = 9 * (alpha * 100) ** (1 / 3) * (height ** (5 / 3) + 1.8 ** (5 / 3))
        taken = 0.4 * 76 * vent_area * (0.35 / 2) ** 0.5
        clear = width if 0.14 / alpha**0.5 >= 1 / 3 else width - 7.2 * alpha**0.5 / 3 + 1
        return 1 / 3 + 48 / (90 * clear) <= 100 * (height - 1.8) / max(rate - taken, 0.01)

    assert not passes()
    assert fixes == {
        "door_width": next(n / 20 for n in range(21, 121) if passes(width=n / 20)),
        "finish": "quasi_non_combustible" if passes(alpha=0.0265) else "non_combustible",
        "height": next(n / 20 for n in range(51, 161) if passes(height=n / 20)),
        "vent": next(n / 10 for n in range(1, 101) if passes(vent_area=n / 10)),
    }
    assert passes(alpha=ALPHA)
    assert verify_route_b(given, False).readings[0].room_fixes == {}


@pytest.mark.parametrize(("delay", "fix"), [(3, 2), (200, None)])
def test_fire_doors_are_offered_where_they_would_pass(delay, fix):
    """With them the corridor fills in 72/(0.2 × 2) = 180 min."""
    given = plan([room(), corridor()], [door(0, 1), door(1, GROUND)], delay=delay)
    fixes = dict(verify_route_b(given).readings[0].fire_fixes[0])
    assert (fixes["fire_doors"], fixes["door_width"]) == (fix, None)


def test_each_fix_is_checked_on_the_plan_as_it_would_be_built(monkeypatch):
    monkeypatch.setattr(fixing, "first_passing", lambda _failing, last, passes: last if passes(last) else None)
    zone = Zone(name="a", area=100, top=3.4, highest_edge=2.3, lowest_edge=2)
    burning = vented(vent(zone="a"), zones=(zone,), low_height=3.5, finish="wood")
    given = plan([corridor(), burning, room(9)], [door(1, 0, 0.75), door(0, GROUND, 2), door(2, 0)])
    sized, tried = separate(given), []
    failed = FloorChecks(sized).check(1)

    def again(changed):
        tried.append(changed.plan)
        return failed

    keys = [fix.key for fix in fixing.fixes(sized, failed, again, [1])]
    assert keys == ["door_width", "finish", "height", "vent", "fire_doors"]
    natural = vent("", "natural", 0, area=10, bottom=2.2, top=3)
    rooms = [
        replace(burning, finish="non_combustible"),
        replace(burning, height=8, low_height=8.5, top_height=8.8, zones=(replace(zone, top=8.4),)),
        replace(burning, vents=(natural,), zones=(), inlet=10),
    ]
    first, second, third = given.openings
    assert tried == [
        replace(given, openings=(first, door(0, GROUND, 6), third)),
        *(replace(given, spaces=(given.spaces[0], each, given.spaces[2])) for each in rooms),
        replace(given, openings=(door(1, 0, 0.75, fire_class=2, closes=True), second, third)),
    ]


def test_no_fire_door_is_offered_for_a_gap_and_only_wider_doors_for_a_merged_room():
    openings = [door(0, 1), door(0, 1, is_doorless=True), door(1, GROUND)]
    apart, joined = verify_route_b(plan([room(), corridor()], openings)).readings
    assert [fix.key for fix in apart.fire_fixes[0]] == ["door_width", "height", "vent"]
    assert [fix.key for fix in joined.fire_fixes[0]] == ["door_width"]
