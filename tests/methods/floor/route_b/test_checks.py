"""Plan 1's first three times are published (archguell.co.jp/hinan/shiyosekkei.html). The rest are derived by hand."""

import itertools
import math
import random

import openpyxl
import pytest

import riskevac_xl
from riskevac_xl import InputError
from riskevac_xl.apps.cli.main import main
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.reader import read_floor
from riskevac_xl.methods.floor.route_b.calculation import verify_route_b
from riskevac_xl.methods.floor.route_b.lists import route_b_lists
from riskevac_xl.methods.floor.route_b.reader import read_route_b
from tests.support.books import sheet_values
from tests.support.floors import OUT, inputs, opening, room
from tests.support.libreoffice import convert, needs_libreoffice

NC, QUASI, SHUT = "non_combustible", "quasi_non_combustible", "closing_door"
PLAN_1 = inputs(
    [room("O", 90.25, 2.5, finish=NC, walk=12.25), room("C", 300, 2.5, "corridor", finish=NC, walk=10)],
    [opening("O", "C", 0.8, name="o"), opening("C", OUT, 2)],
    verify_route_b="yes",
)
PLAN_2 = inputs(
    [
        room("O", 600, 3.4, finish=NC),
        room("M", 40, 3.0, "meeting", finish=NC),
        room("T", 150, 3.0, "classroom", finish=QUASI),
        room("K", 20, 2.6, "storage", finish=QUASI),
        room("C", 48, 2.6, "corridor", finish=NC),
        room("S1", 25, 3, "stair", width=1.2, exit_width=1.0),
        room("S2", 22, 3, "stair", width=1.2, exit_width=1.2),
    ],
    [
        opening("O", "C", 1.8, SHUT, 2.1, "o1", fire_class=2),
        opening("O", "C", 1.6, SHUT, 2.1, "o2", fire_class=2),
        opening("M", "O", 0.9, None, 2.0, "m"),
        opening("T", "C", 2.0, SHUT, 2.4, "t", fire_class=1),
        opening("K", "C", 0.8, SHUT, 2.0, "k", fire_class=2),
        opening("C", "S1", 1.2, SHUT, 2.1, "s1", fire_class=2),
        opening("C", "S2", 0.9, SHUT, 2.1, "s2", fire_class=2),
        opening("O", OUT, 20, "window", 3.0, "w", bottom=1),
    ],
    walks=[
        [*ends.split(), length]
        for ends, length in {
            **{"M p m": 9, "O p o1": 27, "O p o2": 26, "T p t": 16, "K p k": 6, "O m o1": 20, "O m o2": 32},
            **{"C o1 s1": 5, "C s2 o2": 10, "C t s1": 12, "C k s2": 4},
        }.items()
    ],
    verify_route_b="yes",
)
WINDOW = {"name": "v", "room": "O", "type": "natural", "area": 2, "bottom": 1.5, "top": 2.5}


def verified(given, with_fixes=False):
    v = FLOOR.check(FLOOR.merged({}, given))
    return verify_route_b(read_route_b(v, read_floor(v)), with_fixes)


def checks(given, kind="rooms"):
    return {check.room.name: check for check in getattr(verified(given).readings[0], kind)}


def rounded(*values):
    return [round(value, 3) for value in values]


def test_plan_1():
    check = checks(PLAN_1)["O"]
    escape, (fill,) = check.escape, check.smoke
    assert rounded(escape.start, escape.travel.time, escape.queue) == [0.317, 0.157, 0.177]
    assert rounded(escape.flows[0].width, escape.time, fill.rate, check.t_smoke) == [0.708, 0.651, 137.289, 0.460]
    assert check.verdict == "NG"
    vented = checks(PLAN_1 | {"vents": [WINDOW], "rooms.O.inlet_area": 1})["O"]
    assert rounded(vented.smoke[0].exhaust, vented.t_smoke) == [14.635, 0.515]


@pytest.mark.parametrize(
    ("name", "expected", "verdict"),
    [
        ("O", [0.843, 0.372, 34.595, 38.919, 0, 1.285, 2.500, 2.611], "OK"),
        ("M", [0.211, 0.115, 90, 0.900, 0.062, 0.388, 0.695], "OK"),
        ("T", [0.408, 0.205, 31.135, 1.828, 1.845, 2.459, 1.024], "NG"),
    ],
)
def test_the_rooms_of_plan_2(name, expected, verdict):
    check = checks(PLAN_2)[name]
    e = check.escape
    assert (
        rounded(
            e.start, e.travel.time, *(f.coefficient for f in e.flows), e.flows[0].width, e.queue, e.time, check.t_smoke
        )
        == expected
    )
    assert check.verdict == verdict


def test_the_floor_of_plan_2_and_its_switches():
    fires = checks(PLAN_2, "fires")
    e = fires["O"].escape
    assert rounded(e.start, e.travel.time, *(f.coefficient for f in e.flows), e.queue, e.time) == [
        3.976,
        0.436,
        36.036,
        38.054,
        2.387,
        6.800,
    ]
    assert {name: (*rounded(*(step.time for step in c.smoke), c.t_smoke), c.verdict) for name, c in fires.items()} == {
        "O": (1.973, 26.891, 28.864, "OK"),
        "M": (0.548, 10.682, 26.891, 38.120, "OK"),
        "T": (1.800, 4.000, 5.800, "NG"),
        "K": (0.235, 120.000, 120.235, "OK"),
    }
    switched = checks(PLAN_2 | {"route_b_height": "next"}, "fires")
    assert rounded(switched["O"].t_smoke, switched["M"].t_smoke) == [31.416, 46.748]
    assert rounded(checks(PLAN_2 | {"openings.s1.load": 105, "openings.s2.load": 80}, "fires")["O"].escape.time) == [
        5.589
    ]


def test_a_fire_room_shuts_its_own_floor_exit():
    own = PLAN_1 | {
        "openings": [*PLAN_1["openings"], opening("O", OUT, 1.5, name="x")],
        "walks": [["O", "p", "o", 20], ["O", "p", "x", 2]],
    }
    fire = checks(own, "fires")["O"]
    assert (fire.escape.hindered.name, fire.escape.travel.time, len(fire.smoke)) == ("x", pytest.approx(30 / 78), 1)
    assert [flow.coefficient for flow in checks(own | {"rooms.C.area": 1})["O"].escape.flows] == [90, 90]
    assert len(checks(own | {"route_b_path": "next"}, "fires")["O"].smoke) == 2
    stranded = checks(own | {"walks": own["walks"][1:]}, "fires")["O"]
    assert (stranded.escape.time, stranded.verdict) == (math.inf, "NG")


def exhaust(vents, **more):
    return checks(PLAN_1 | {"vents": vents, "rooms.O.inlet_area": 1} | more)["O"].smoke[0].exhaust


def test_vents_and_zones_by_hand():
    fan = WINDOW | {"name": "f", "type": "fan", "bottom": 2.5, "rate": 200}
    assert exhaust([fan]) == pytest.approx(0.4 * 3.9 * 0.7 * 200 ** (2 / 3))
    assert exhaust([fan | {"type": "push", "area": 0.2}], **{"rooms.O.inlet_area": None}) == pytest.approx(0.4 * 110)
    assert exhaust([fan, WINDOW]) == exhaust([WINDOW], **{"rooms.O.inlet_area": 0}) == 0
    assert exhaust([WINDOW], **{"rooms.O.area": 1501}) == 0
    assert exhaust([WINDOW, WINDOW | {"name": "w"}]) == exhaust([WINDOW])
    pair = [WINDOW | {"name": name, "group": "a"} for name in "vw"]
    assert exhaust(pair) == pytest.approx(0.4 * 2 * max(19 * 1.4 * 0.7**0.5, 76 * 1.4 * (0.35 / (1 + 2.8**2)) ** 0.5))
    zones = [["a", "O", 45.125, 2.0], ["b", "O", 45.125, 2.0]]
    each = [WINDOW | {"name": zone, "zone": zone} for zone in "ab"]
    assert exhaust(each, zones=zones) == pytest.approx(14.635 / 0.4 * (0.4 + 0.3 * (0.5 / 0.7) ** 2), rel=1e-4)
    assert exhaust(each[:1], zones=zones) == 0
    assert exhaust(each, zones=[[*zone[:3], 2.3] for zone in zones]) == exhaust([WINDOW])


def test_stairs_and_seating_have_their_own_speeds_and_a_hotel_starts_later():
    given = PLAN_1 | {
        "use": "hotel",
        "walks": [["O", "p", "o", 6], ["O", "p", "o", 3, "seating"], ["C", "C>outside", "o", 9, "down"]],
    }
    escape = checks(given, "fires")["O"].escape
    assert (escape.start, escape.travel.time) == pytest.approx((390.25**0.5 / 30 + 5, 6 / 60 + 3 / 30 + 9 / 27))


def test_a_habitable_room_counts_in_start_areas_whatever_is_typed():
    given = PLAN_1 | {"openings.o.type": SHUT, "openings.o.fire_class": 2}
    left_out = given | {"rooms.O.in_start_area": "no"}
    assert checks(left_out)["O"].escape.start == pytest.approx(math.sqrt(90.25) / 30)
    found = riskevac_xl.calculate("floor", left_out)
    assert (found["route_b_verdict"], found["passes"]) == ("NG", False)
    assert sum("in_start_area" in warning or "start area" in warning for warning in found.warnings) == 1
    assert checks(PLAN_2 | {"rooms.M.in_start_area": "no"})["O"].escape.area == 600 + 40


def test_only_a_room_that_is_not_habitable_can_be_left_out_of_a_start_area():
    store = PLAN_2 | {"rooms.M.use": "storage"}
    assert checks(store)["O"].escape.area == 600 + 40
    assert checks(store | {"rooms.M.in_start_area": "no"})["O"].escape.area == 600
    warnings = riskevac_xl.calculate("floor", store | {"rooms.M.in_start_area": "no"}).warnings
    assert not any("start area" in warning for warning in warnings)


def test_doorless_openings_are_read_both_ways():
    found = verified(PLAN_2 | {"openings.m.type": "open"})
    assert [check.room.name for check in found.readings[1].rooms] == ["M + O", "T"]
    assert found.readings[1].rooms[0].escape.travel.time == pytest.approx(29 / 78)
    assert len(verified(PLAN_2 | {"openings.m.type": "open", "route_b_doorless": "separate"}).readings) == 1


def looped(rng):
    count = 7
    rooms = [
        room(f"R{n}", rng.uniform(10, 200), rng.uniform(2.5, 3.2), finish=NC, walk=9, occupants=0, habitable="no")
        for n in range(count)
    ]
    pairs = {(n, rng.randrange(n)) for n in range(1, count)} | {
        tuple(sorted(rng.sample(range(count), 2), reverse=True)) for _ in range(6)
    }
    doors = [
        opening(
            f"R{a}",
            f"R{b}",
            rng.uniform(0.8, 3),
            rng.choice([None, SHUT]),
            rng.uniform(1.9, 2.4),
            fire_class=rng.randrange(3),
        )
        for a, b in sorted(pairs)
    ]
    rooms[0]["occupants"] = 1
    return inputs(rooms, [*doors, opening("R0", OUT)], verify_route_b="yes", route_b_height=rng.choice(["all", "next"]))


def by_listing_every_path(given, first):
    rooms, alpha = {row["name"]: row for row in given["rooms"]}, 2.6e-6 * 560 ** (5 / 3) + 0.0035
    doors = {frozenset((row["from"], row["to"])): row for row in given["openings"]}
    others = [name for name in rooms if name not in (first, "R0")]
    best = math.inf
    for path in ((first, *via, "R0") for n in range(6) for via in itertools.permutations(others, n)):
        if not all(walls := [doors.get(frozenset(pair)) for pair in itertools.pairwise(path)]):
            continue
        total, rate = 0, math.inf
        for name, wall in zip(path, [*walls, None], strict=True):
            own = [wall] if given["route_b_height"] == "next" else [d for pair, d in doors.items() if name in pair]
            h = max(d["top"] for d in own) / (1 + all(d["type"] and d["fire_class"] for d in own)) if wall else 1.8
            area, height = rooms[name]["area"], rooms[name]["height"]
            if name == first:
                source = 9 * (alpha * area) ** (1 / 3) * (height ** (5 / 3) + h ** (5 / 3))
            total += area * (height - h) / (source if name == first else rate)
            if wall:
                rate = min(rate, (0, 2, 0.2)[wall["fire_class"]] * wall["width"] * wall["top"] or source)
        best = min(best, total)
    return best


@pytest.mark.parametrize("seed", range(25))
def test_the_quickest_smoke_path_is_that_of_a_full_listing_in_any_order_of_rows(seed):
    given = looped(rng := random.Random(seed))
    for name, check in checks(given, "fires").items():
        assert name == "R0" or check.t_smoke == pytest.approx(by_listing_every_path(given, name))
    for plan in (given, PLAN_2):
        shuffled = plan | {table: rng.sample(plan[table], len(plan[table])) for table in ("rooms", "openings", "walks")}
        assert route_b_lists(verified(shuffled)) == route_b_lists(verified(plan))


def test_each_fix_is_the_least_that_passes():
    given = PLAN_1 | {"rooms.O.area": 120, "rooms.O.finish": "retardant", "rooms.O.height": 2.9, "rooms.O.walk": 7}
    fixes = dict(verified(given, True).readings[0].room_fixes[1])

    def typed(key, value):
        vent = {"vents": [WINDOW | {"area": value, "bottom": 2.1, "top": 2.9}], "rooms.O.inlet_area": value}
        cell = {"door_width": "openings.o.width", "height": "rooms.O.height", "finish": "rooms.O.finish"}.get(key)
        return checks(given | ({cell: value} if cell else vent))["O"].verdict

    assert typed("finish", fixes["finish"]) == "OK"
    for key, step in (("door_width", 0.05), ("height", 0.05), ("vent", 0.1)):
        assert [typed(key, fixes[key]), typed(key, fixes[key] - step)] == ["OK", "NG"], key


@pytest.mark.parametrize(
    ("changes", "where", "words"),
    [
        ({"use": "hospital", "occupant_density": 0.1}, ("use", None, None), "cannot be used"),
        ({"rooms.M.use": "clinic", "rooms.M.occupants": 3}, ("rooms", 1, 3), "cannot be used"),
        ({"rooms.T.finish": None}, ("rooms", 2, 9), "Route B needs it"),
        ({"rooms.S2.exit_width": None}, ("rooms", 6, 10), "Route B needs it"),
        ({"rooms.T.low_risk": "yes", "rooms.T.finish": "wood"}, ("rooms", 2, 12), "low-risk"),
        ({"walks": PLAN_2["walks"][1:]}, ("rooms", 1, 5), "starting point"),
        ({"walks": PLAN_2["walks"][:-2]}, ("rooms", 4, 5), "k, t"),
        ({"openings.t.from": "C", "openings.t.to": "T"}, ("rooms", 2, 0), "direction"),
        ({"openings.o2.from": "C", "openings.o2.to": "O"}, ("openings", 1, 2), "loop"),
        ({"openings.t.type": "open"}, ("openings", 3, 11), "no fire class"),
        ({"vents": [WINDOW | {"top": 3.6}]}, ("vents", 0, 5), "at most"),
        ({"zones": [["a", "O", 100, 2.5]]}, ("zones", 0, 2), "not its area"),
    ],
)
def test_what_is_missing_names_its_cell_but_only_if_route_b_is_asked_for(changes, where, words):
    with pytest.raises(InputError) as caught:
        verified(PLAN_2 | changes)
    assert any((p.name, p.row, p.column) == where and words in p.message.en for p in caught.value.problems), (
        caught.value
    )
    assert riskevac_xl.calculate("floor", PLAN_2 | changes | {"verify_route_b": None})["route_b_verdict"] is None


def test_neither_verdict_hides_the_other():
    by_law = riskevac_xl.calculate("floor", PLAN_1)
    assert (by_law["verdict"], by_law["route_b_verdict"], by_law["passes"]) == ("OK", "NG", False)
    by_smoke = riskevac_xl.calculate(
        "floor",
        PLAN_1
        | {"rooms.O.height": 3.5, "openings.o.type": SHUT, "openings.o.fire_class": 2, "rooms.O.start_time": 900},
    )
    assert (by_smoke["verdict"], by_smoke["route_b_verdict"], by_smoke["passes"]) == ("NG", "OK", False)
    assert all(words in by_smoke["warnings"] for words in ("could not confirm", "needs both to pass"))


def test_the_sheet_and_the_report_show_the_working_the_switch_and_the_caveat(new):
    tables = {name: PLAN_2[name] for name in ("rooms", "openings", "walks", "fans", "verify_route_b")}
    riskevac_xl.run_workbook(path := new("floor", "ja"), changes=tables | {"route_b_height": "next"})
    assert main(["report", str(path)]) == 0
    for text in (
        " ".join(map(str, sheet_values(path, "7ルートB計算書").values())),
        path.with_suffix(".html").read_text("utf-8"),
    ):
        for words in (
            "1441",
            "510",
            "次の室への開口のみ",
            "出口通過時間",
            "80×0.9×160/(1.8×185)",
            "M: p → m",
            "46.748",
        ):
            assert words in text


@needs_libreoffice
def test_plain_formulas_in_libreoffice_give_the_same(tmp_path):
    formulas = {
        "A1": "=2.6E-6*400^(5/3)+0.014",
        "A2": "=600*0.125+40*0.125+150*0.7",
        "A3": "=SQRT(150)/30+16/78",
        "A4": "=IF(48/0.3>=A2,90,MAX(80*0.9*48/0.3/(2*A2),80*0.9/(1.8+1.6+2+0.8)))",
        "B1": "=A3+150*0.7/(A4*IF(A3<=0.14/SQRT(A1),2,MAX(2-7.2*SQRT(A1)*A3+1,0)))",
        "B2": "=150*(3-1.8)/(9*(A1*150)^(1/3)*(3^(5/3)+1.8^(5/3)))",
        "B3": "=SQRT(600+40+150+20+48)/30+3+MAX(9+20+5,MIN(27+5,26+10),16+12,6+4)/78+A2/(320*1*25/A2+320*0.9*22/A2)",
        "B4": "=150*(3-2.4/2)/(9*(A1*150)^(1/3)*(3^(5/3)+1.2^(5/3)))+48*(2.6-1.8)/(2*2*2.4)",
    }
    workbook = openpyxl.Workbook()
    for cell, formula in formulas.items():
        workbook.active[cell] = formula
    workbook.save(path := tmp_path / "plan.xlsx")
    (saved,) = convert([path], "xlsx", tmp_path / "out")
    result, theirs = riskevac_xl.calculate("floor", PLAN_2), sheet_values(saved, "Sheet")
    rows = [
        next(row for row in result.tables[name] if row["room"] == "T") for name in ("route_b_rooms", "route_b_fires")
    ]
    assert [row[key] for row in rows for key in ("t_escape", "t_smoke")] == pytest.approx(
        [theirs[f"B{n}"] for n in range(1, 5)], rel=1e-12
    )
