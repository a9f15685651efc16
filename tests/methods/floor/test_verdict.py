"""Every fire of a floor, against an independent calculation with people as a fluid, and against BRI 154's floor."""

import random

import pytest

import riskevac_xl
from riskevac_xl import InputError
from riskevac_xl.methods.floor.fire import RoomFire, installed
from riskevac_xl.methods.floor.form import FLOOR
from riskevac_xl.methods.floor.reader import read_floor
from riskevac_xl.methods.floor.tables import OPENINGS
from riskevac_xl.methods.floor.trial import FireTrials, ScenarioTrial
from riskevac_xl.methods.floor.ways.routes import Routes
from tests.support.floors import OUT, as_tables, calculate, opening, random_floor, room, spaces

CORRIDOR = [room("C", 60, 2.6, "corridor"), room("S", 20, 3, "stair")]
TO_STAIR = [opening("C", "S", 1.2)]


def run(inputs):
    return riskevac_xl.calculate("floor", inputs)


def test_the_example_building_as_tables():
    result = run(as_tables())
    found = spaces(result)
    assert [found[name]["t_empty"] for name in ("F", "C", "V1", "V2")] == pytest.approx([105, 260.6, 297, 297], abs=1.5)
    assert [found[name]["t_limit"] for name in ("F", "C", "V1")] == pytest.approx([179.4, 302.8, 327.6], abs=0.5)
    assert (result["verdict"], result["passes"], result["worst_fire_room"]) == ("OK", True, "F")
    assert result["margin"] == pytest.approx(327.6 - 297, abs=1.5)
    assert result.tables["fires"][0]["governing_space"] == "V1"


@pytest.mark.parametrize(
    ("total", "fire", "starts", "corridor", "vestibules"),
    [
        (2000, 500, (60, 130), 202.5, 238.9),
        (4000, 500, (60, 130), 278.2, 337.0),
        (4000, 1500, (100, 105), 272.7, 331.5),
        (1000, 200, (40, 90), 143.0, 164.6),
    ],
)
def test_typed_starts(total, fire, starts, corridor, vestibules):
    found = spaces(run(as_tables(total, fire, starts=starts)))
    assert [found["C"]["t_empty"], found["V2"]["t_empty"]] == pytest.approx([corridor, vestibules], abs=1.5)


@pytest.mark.parametrize("seed", range(25))
def test_it_never_passes_a_floor_that_bri_154s_method_fails(seed):
    rng = random.Random(seed)
    total = rng.choice([1000, 2000, 3000])
    exhaust = rng.choice([0, 100, 300])
    closes = rng.random() < 0.4
    fire = round(total * rng.uniform(0.1, 0.7))
    corridor = rng.choice([100, 200])
    same = {"alpha": 10 ** rng.uniform(-2.3, -0.7), "sprinkler": rng.choice(["yes", "no"]), "smoke_model": "both"}
    sizes = {"total_room_area": total, "fire_room_area": fire, "corridor_area": corridor, "exhaust_corridor": exhaust}
    building = riskevac_xl.calculate(
        "building", riskevac_xl.example_inputs("building") | same | sizes | {"room_door_closes": closes}
    )
    floor = run(as_tables(total, fire, corridor, exhaust, closes=closes) | same)
    assert building["verdict"] != "NG" or floor["verdict"] == "NG" or building["margin"] > -1
    if not closes:
        floor = run(as_tables(total, fire, corridor, exhaust) | same | {"smoke_model": "published"})
        assert spaces(floor)["F"]["t_limit"] == pytest.approx(building["fire_room_t_limit"], abs=0.5)


@pytest.mark.parametrize("seed", range(20))
def test_neither_the_order_of_rows_nor_a_longer_run_changes_a_verdict(seed):
    rng = random.Random(seed)
    inputs = random_floor(rng)
    first = run(inputs)
    shuffled = run(
        inputs | {table: rng.sample(inputs[table], len(inputs[table])) for table in ("rooms", "openings", "fans")}
    )
    assert shuffled.results == first.results
    assert shuffled.tables["fires"] == first.tables["fires"]
    assert spaces(shuffled) == spaces(first)
    verdicts = {row["fire_room"]: row["verdict"] for row in first.tables["fires"]}
    for t_max in (100, 21600):
        for row in run(inputs | {"t_max": t_max, "output_interval": 60}).tables["fires"]:
            is_too_short = t_max == 100 and row["verdict"] == "UNDETERMINED"
            assert is_too_short or row["verdict"] == verdicts[row["fire_room"]]
    floor = read_floor(FLOOR.check(inputs))
    routes = Routes(floor)
    for space in floor.burning:  # nor does a run that stops early
        look = ScenarioTrial(FireTrials(RoomFire(routes, space)), installed(floor)).look(floor.alpha)
        assert look.verdict == verdicts[floor.spaces[space].name]


def test_fires_are_ranked_and_any_can_be_shown():
    example = riskevac_xl.example_inputs("floor")
    result = run(example | {"show_fire": "office  ne"})
    margins = [row["margin"] for row in result.tables["fires"]]
    assert (len(margins), margins, margins[0]) == (12, sorted(margins), result["margin"])
    assert result["shown_fire_room"] == "Office NE"
    assert result["worst_fire_room"] != "Office NE"
    assert spaces(result)["Office NE"]["t_start"] == spaces(result)["Office NE"]["t10"]


def test_who_starts_when():
    rooms = [room("F", 200), room("Inner", 20), room("Other", 100), room("Late", 50, start_time=500), *CORRIDOR]
    doors = [opening("F", "C"), opening("Inner", "F"), opening("Other", "C"), opening("Late", "C"), *TO_STAIR]
    found = spaces(calculate(rooms, doors, show_fire="F"))
    assert found["Inner"]["t_start"] == found["F"]["t10"]
    assert found["Other"]["t_start"] == found["C"]["t10"]
    assert found["F"]["t10"] < found["C"]["t10"]
    assert (found["Other"]["calculated"], found["Other"]["t10"]) == (False, None)
    found = spaces(calculate(rooms, doors, show_fire="F", alarm_delay=5))
    assert (found["Other"]["t_start"], found["Late"]["t_start"]) == (found["F"]["t10"] + 5, 500)


def test_a_closing_door_stays_open_until_the_inner_room_has_passed():
    def corridor_drops(start):
        rooms = [room("F", 300), room("Inner", 30, start_time=start), *CORRIDOR]
        doors = [opening("F", "C", 1.6, "closing_door"), opening("Inner", "F"), *TO_STAIR]
        return spaces(calculate(rooms, doors, show_fire="F"))["C"]["t10"]

    assert corridor_drops(400) < corridor_drops(None) - 10


def test_a_short_run_and_a_fire_room_that_never_starts_are_not_ok():
    rooms, doors = [room("F", 400), *CORRIDOR], [opening("F", "C", 1.6), *TO_STAIR]
    assert [calculate(rooms, doors, t_max=t_max)["verdict"] for t_max in (90, 1800)] == ["UNDETERMINED", "OK"]
    strong = {"fans": [["Fan", "F", "exhaust", 5000]], "sprinkler": "yes", "fan_ramp_time": 0}
    assert calculate(rooms, doors, **strong)["verdict"] == "UNDETERMINED"


def test_people_who_never_start_need_a_clear_way():
    rooms = [
        room("F", 200),
        room("Hall", 900, 6, can_burn="no", occupants=0),
        room("Inner", 20, can_burn="no"),
        *CORRIDOR,
    ]
    doors = [opening("F", "C", 1.6), opening("Hall", "C", top=1.6), opening("Inner", "Hall"), *TO_STAIR]
    doors[1] |= {"open_leaves": 0}
    trapped = calculate(rooms, doors, sprinkler="yes")
    assert (trapped["verdict"], trapped.tables["fires"][0]["governing_space"]) == ("NG", "Inner")
    assert trapped["margin"] < 0
    free = calculate(rooms, [*doors, opening("Inner", OUT)], sprinkler="yes")
    assert free["verdict"] == "OK"
    assert "never start" in free["warnings"]


def test_an_empty_store_fills_the_room_that_it_opens_into():
    rooms = [room("Store", 30, use="storage"), room("Office", 60, occupants=150, can_burn="no"), *CORRIDOR]
    for width in (0.9, 0.5):
        assert (
            calculate(rooms, [opening("Store", "Office", width), opening("Office", "C"), *TO_STAIR])["verdict"] == "NG"
        )


def test_smoke_follows_a_chain_of_rooms_with_no_doors():
    rooms = [room("F", 60), room("A", 20, occupants=0, can_burn="no"), room("B", 40, occupants=200, can_burn="no")]
    doors = [opening("F", "A", 5, "open", 2.8), opening("A", "B", 5, "open", 2.8), opening("F", OUT), opening("B", OUT)]
    assert calculate(rooms, doors, exit_choice="nearest")["verdict"] == "NG"


def test_a_burning_stair_or_corridor_is_not_safe():
    rooms = [room("F", 600, can_burn="no"), CORRIDOR[0], room("S", 20, 3, "stair", can_burn="yes")]
    doors = [opening("F", "C", 1.6), *TO_STAIR]
    assert calculate(rooms, doors).tables["fires"][0] | {"margin": 0, "q_max": 0} == {
        "fire_room": "S",
        "verdict": "NG",
        "margin": 0,
        "governing_space": "S",
        "smoke_model": "published",
        "q_max": 0,
    }
    assert spaces(calculate(rooms, [*doors, opening("C", OUT)]))["S"]["t_empty"] == 0


def test_a_small_window_does_not_make_the_fire_small():
    result = calculate(
        [room("F", 100)], [opening("F", OUT, 1.6, top=2.4), opening("F", OUT, 0.5, "window", 2, "W", bottom=1.5)]
    )
    assert result.tables["fires"][0]["q_max"] == pytest.approx(1500 * 1.6 * 2.4**1.5)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"rooms.F.occupants": 5}, "under 80 %"),
        ({"rooms.R.start_time": 0}, "a typed start holds"),
        ({"rooms.F.walk": 0.03}, "very short"),
        ({"walks": [["F", "mistyped door", "F>C", 2]], "rooms.F.walk": None}, "very short"),
        ({"walks": [["C", "mistyped door", "C>V1", 2]]}, "starting points"),
        ({"rooms.S1.area": 300}, "too large"),
        ({"openings.F>C.open_leaves": 0}, "no leaf is open"),
        ({"openings.F>C.close_time": 0}, "after its typed closing time"),
        ({"openings.C>V1.width": 0.55}, "too narrow"),
        ({"fans.Fan.room": "R"}, "run in no fire"),
        ({"limit_height": 1.2}, "below the published"),
        ({"q_max": 5}, "The unit is kW"),
        ({"fans.Fan.flow": 5000}, "would not deliver"),
        ({"alpha": 0.07}, "not chosen"),
        ({}, "cannot burn"),
    ],
)
def test_what_flatters_a_floor_is_warned_of(changes, words):
    assert words in run(as_tables() | changes)["warnings"]
    assert not changes or words not in run(as_tables())["warnings"]


@pytest.mark.parametrize(
    ("changes", "where", "words"),
    [
        ({"openings.R>C.to": "Korridor"}, ("openings", 2, 2), "nothing has this name"),
        ({"openings.R>C.width": 0.5}, ("rooms", 1, 0), "no way out"),
        ({"openings.R>C.type": "window"}, ("rooms", 1, 0), "no way out"),
        ({"openings.R>C.top": 2.7}, ("openings", 2, 4), "at most"),
        ({"openings.F>C.open_leaves": 4}, ("openings", 1, 8), "at most leaves"),
        ({"openings.F>C.open_time": 200}, ("openings", 1, OPENINGS.index("open_time")), "only a vent"),
        ({"openings.R>C.is_exit": "no"}, ("rooms", 1, 0), "is_exit"),
        ({"openings.F>C.break_temp": 200}, ("openings", 1, 9), "only a window"),
        ({"rooms.R.use": "hospital"}, ("rooms", 1, 4), "no standard density"),
        ({"rooms.S1.occupants": 9}, ("rooms", 4, 4), "counts as safe"),
        ({"limit_height": 2.4}, ("rooms", 3, 2), "more than limit_height"),
        ({"walks": [["F", "desk", "R>C", 9]]}, ("walks", 0, 2), "not one of this room's"),
        ({"fans.Fan.room": "S1"}, ("fans", 0, 1), "counts as the outside"),
        ({"rooms.F.can_burn": "no"}, ("rooms", None, None), "no room can burn"),
        ({"show_fire": "C"}, ("show_fire", None, None), "not one that can burn"),
        ({"rooms": [room(f"R{n}", 9) for n in range(501)]}, ("rooms", None, None), "1 to 500"),
    ],
)
def test_bad_tables_name_their_cell(changes, where, words):
    with pytest.raises(InputError) as caught:
        run(as_tables() | changes)
    problem = caught.value.problems[0]
    assert (problem.name, problem.row, problem.column) == where
    assert words in problem.message.en


def test_too_many_calculated_spaces_are_refused():
    rooms = [room(f"R{n}", 9) for n in range(120)]
    doors = [opening(f"R{n}", OUT) for n in range(120)] + [opening(f"R{n}", f"R{n + 1}", 2, "open") for n in range(119)]
    with pytest.raises(InputError, match="The limit is 100"):
        calculate(rooms, doors)
