"""A floor's verification of the risk, and its fixes, through whole calculations."""

import math
from collections import Counter

import pytest

import riskevac_xl
from riskevac_xl import InputError
from tests.support.believable import believable_floor
from tests.support.floors import OUT, as_tables, inputs, opening, room

ROOMS = [room("A", 300), room("B", 120), room("C", 50, 2.6, "corridor", width=2), room("S", 20, 3, "stair")]
DOORS = [
    opening("A", "C", 1.2),
    opening("B", "C"),
    opening("C", "S", 0.8),
    opening("A", OUT, 8, "window", 2.6, bottom=1),
]
RISK = {"verify_risk": "yes", "p_alarm": None, "p_door": None, "p_smoke_control": None, "p_sprinkler": None}


def run(given):
    return riskevac_xl.calculate("floor", given)


def applied(given, changes):
    """A fix, as a user would type it."""
    given = given | {"fans": list(given["fans"])}
    for change in changes:
        key, where, value = change["change"], change["where"], change["passes_at"]
        if key.endswith("exhaust"):
            given["fans"].append([f"new {where} {key}", where, "exhaust", value, where])
        elif key == "reliability":
            given |= {name: max(p, value) for name, p in given.items() if name.startswith("p_") and p}
        elif key == "sprinklers":
            given["sprinkler"] = "yes"
        elif key == "alarm":
            given["alarm_delay"] = value
        elif key == "closers":
            given[f"openings.{where}.type"] = "closing_door"
        else:
            given[f"openings.{where}.width"] = value
    return given


def fixes(result):
    """The rows of `remedies`, in a list for each fix."""
    numbers = dict.fromkeys(row["fix"] for row in result.tables["remedies"])
    return [[row for row in result.tables["remedies"] if row["fix"] == number] for number in numbers]


def test_the_reports_floor_has_its_published_risk_and_no_higher_a_critical_alpha():
    result = run(as_tables() | RISK | {"p_smoke_control": 0.9})
    assert (result["risk_acceptable"], result["p_cas_acceptable"]) == pytest.approx((0.165650, 6.62601e-4), rel=1e-5)
    works, fails = result.tables["scenarios"]
    assert (works["probability"], fails["smoke_control"]) == (0.9, False)
    assert 0.05 < works["alpha_critical"] < 0.102  # the vestibules are checked too
    assert 0 < fails["alpha_critical"] < 0.0217 * 1.02
    for share, verdict in ((0.99, "OK"), (1.02, "NG")):
        assert run(as_tables() | {"alpha": share * works["alpha_critical"]})["verdict"] == verdict
    tail = 0.5 * math.erfc((math.log(works["alpha_critical"]) + 4.32) / 0.955 / math.sqrt(2))
    assert works["share_needed"] == pytest.approx(0.9 * tail)
    assert (result["verdict"], result["risk_verdict"], result["passes"]) == ("OK", "NG", False)


def test_the_alarm_is_a_branch_or_a_warning():
    given = inputs(ROOMS, DOORS, alarm_delay=0, sprinkler="yes", **RISK)
    certain = run(given)
    fallible = run(given | {"p_alarm": 0.5})
    assert "p_alarm: this reliability is blank, so the system is assumed to work" in certain["warnings"]
    assert [(row["fire_room"], row["alarm"]) for row in certain.tables["scenarios"]].count(("A", True)) == 1
    assert sorted(row["alarm"] for row in fallible.tables["scenarios"]) == [False, False, True, True]
    assert fallible["p_cas_needed"] > certain["p_cas_needed"]


def test_supply_fans_fail_with_smoke_control_and_an_absent_system_gets_no_credit():
    given = inputs(ROOMS, DOORS, **RISK)
    without = run(given | {"p_sprinkler": 0.99})
    assert "no branch and gets no credit" in without["warnings"]
    supplied = run(given | {"fans": [["Fan", "C", "supply", 200]], "p_smoke_control": 0.9})
    critical = {row["fire_room"]: row["alpha_critical"] for row in without.tables["scenarios"]}
    failed = [row for row in supplied.tables["scenarios"] if not row["smoke_control"]]
    assert {row["fire_room"]: row["alpha_critical"] for row in failed} == critical


def test_scenarios_are_checked_and_can_be_shown():
    given = inputs(ROOMS, DOORS, sprinkler="yes", **RISK | {"p_sprinkler": 0.9})
    with pytest.raises(InputError, match="the scenarios are 1 to 2"):
        run(given | {"show_scenario": 3})
    with pytest.raises(InputError, match="c0_h"):
        run(given | {"c0_h": None})
    assert run(given | {"show_scenario": 2}).tables["spaces"] != run(given).tables["spaces"]


def test_a_fire_room_takes_the_lesser_of_its_own_r_and_the_floors():
    """Table C.2: 0.5 for a restaurant, 4 for an office, 7 for a store and 10 for a school."""
    uses = {"Diner": "dining", "Desk": "office", "Class": "classroom", "Stock": "storage", "Shop": None}
    rooms = [room(name, 35, 3, use, occupants=4) for name, use in uses.items()]
    result = run(inputs(rooms, [opening(name, OUT) for name in uses], use="store", **RISK))
    found = {row["fire_room"]: row for row in result.tables["risk_fires"]}
    expected = {"Diner": 0.5, "Desk": 4, "Class": 7, "Stock": 7, "Shop": 7}
    assert {name: row["risk_ratio"] for name, row in found.items()} == expected
    for name, r in expected.items():
        assert found[name]["p_cas_acceptable"] == pytest.approx(0.14 * r * math.sqrt(175 / 175) / 20)


def test_the_worst_room_decides_the_risk_and_its_figures_are_the_floors():
    """The diner needs less than the shop, but is allowed a fourteenth as much."""
    rooms = [room("Diner", 100, 2.8, "dining", occupants=43), room("Shop", 100, occupants=45)]
    given = inputs(rooms, [opening("Diner", OUT), opening("Shop", OUT)], use="store", **RISK)
    needed = {row["fire_room"]: row["p_cas_needed"] for row in run(given).tables["risk_fires"]}
    assert 0 < needed["Diner"] < needed["Shop"]
    for share, verdict in ((0.8, "NG"), (1.1, "OK")):
        allowed = share * needed["Diner"]
        result = run(given | {"c0_h": allowed * 88 / (0.14 * 0.5 * math.sqrt(175 / 200))})
        verdicts = {row["fire_room"]: row["verdict"] for row in result.tables["risk_fires"]}
        assert verdicts == {"Diner": verdict, "Shop": "OK"}
        assert (result["risk_verdict"], result["overall_verdict"]) == (verdict, verdict)
        assert (result["p_cas_needed"], result["p_cas_acceptable"]) == pytest.approx((needed["Diner"], allowed))


def test_manual_shares_must_fit_the_strictest_room():
    rooms = [room("Diner", 100, 3, "dining", occupants=10), room("Shop", 75, 3, occupants=10)]
    given = inputs(rooms, [opening("Diner", OUT), opening("Shop", OUT)], use="store", allocation="manual", **RISK)
    assert run(given | {"manual_share_1": 0.99 * 0.14 * 0.5 / 20})["risk_verdict"] == "OK"
    with pytest.raises(InputError, match="manual_share"):
        run(given | {"manual_share_1": 1.01 * 0.14 * 0.5 / 20})


def critical_alphas(given, fire_room, system):
    rows = run(given).tables["scenarios"]
    return {row[system]: row["alpha_critical"] for row in rows if row["fire_room"] == fire_room}


@pytest.mark.parametrize(
    ("system", "openings"),
    [
        ("door", [opening("A", "C", 1.2, "closing_door")]),
        ("door", [opening("A", "C", 1.2, close_time=110)]),
        ("smoke_control", [DOORS[0], opening("C", OUT, 6, "vent", 2.6, bottom=2.1)]),
        ("smoke_control", [DOORS[0], opening("C", OUT, 6, "vent", 2.6, bottom=2.1, open_time=0)]),
    ],
)
def test_where_a_system_fails_the_floor_is_as_without_it(system, openings):
    rooms = [ROOMS[0], ROOMS[1] | {"can_burn": "no", "occupants": 40}, *ROOMS[2:]]
    given = inputs(rooms, DOORS, sprinkler="yes", **RISK)
    without = critical_alphas(given, "A", system)[False]
    found = critical_alphas(given | {"openings": [*openings, *DOORS[1:]], f"p_{system}": 0.9}, "A", system)
    assert found[False] == pytest.approx(without, rel=0.05)
    assert found[True] > 1.5 * without


def test_a_neighbour_can_fill_where_the_closer_between_them_fails():
    rooms = [room("F", 60, occupants=2), room("N", 60, occupants=60, can_burn="no")]
    doors = [opening("F", OUT), opening("N", OUT, 0.7), opening("F", "N", 1.6, "closing_door", is_exit="no")]
    found = critical_alphas(inputs(rooms, doors, alarm_delay=60, **RISK | {"p_door": 0.9}), "F", "door")
    assert found[False] < 0.1 < found[True]


def test_each_fix_passes_every_fire_by_five_seconds_and_one_step_less_does_not():
    given = inputs(ROOMS, DOORS, alpha=0.02)
    result = run(given | {"find_fixes": "yes"})
    found = fixes(result)
    assert result["verdict"] == "NG"
    assert len(found) >= 3
    for fix in found:
        assert run(applied(given, fix))["margin"] >= 5
        step = {"alarm": -5, "exit_doors": 0.05, "room_doors": 0.05, "corridor_exhaust": 10, "room_exhaust": 10}
        if less := step.get(fix[0]["change"]):
            assert run(applied(given, [row | {"passes_at": row["passes_at"] - less} for row in fix]))["margin"] < 5


def test_a_door_grows_only_as_wide_as_its_stair():
    def widths(people, stairs):
        rooms = [room("Hall", 400, occupants=people), *(room(s, 20, 3, "stair", width=w) for s, w in stairs.items())]
        given = inputs(rooms, [opening("Hall", stair, 0.8) for stair in stairs], find_fixes="yes")
        alone = (fix for fix in fixes(run(given)) if {row["change"] for row in fix} == {"room_doors"})
        return {row["where"]: row["passes_at"] for fix in alone for row in fix}

    assert 1.2 < widths(200, {"S": 2.4})["Hall>S"] <= 2.4
    assert widths(200, {"S": None}) == {}
    found = widths(340, {"S": 2.4, "T": 1.0})
    assert found["Hall>T"] == 1.0
    assert found["Hall>S"] > 1.0


def test_fixes_of_believable_floors_can_be_built_and_tell_their_warnings():
    seen = Counter()
    for seed in (3, 9, 18):
        given = believable_floor(seed)
        result = run(given | {"find_fixes": "yes"})
        widths = {row["name"]: row.get("width") or math.inf for row in given["rooms"]}
        sides = {row["name"]: (row["from"], row["to"]) for row in given["openings"]}
        for fix in fixes(result):
            fixed = run(applied(given, fix))
            assert (fixed["verdict"], fixed["margin"] >= 5) == ("OK", True)
            for row in fix:
                seen[row["change"]] += 1
                if row["change"].endswith("doors"):
                    assert row["passes_at"] <= min(widths[side] for side in sides[row["where"]])
                if row["change"] == "alarm":
                    assert row["passes_at"] >= 30
                if row["change"].endswith("exhaust"):
                    assert "would not deliver" not in fixed["warnings"]
            for warning in fixed.warnings:
                cause = warning.rpartition(": ")[0].rpartition(": ")[2]
                if cause not in result["warnings"]:
                    seen["new warning"] += 1
                    assert cause in fix[0]["warnings"]
    assert {"alarm", "closers", "corridor_exhaust", "room_exhaust", "exit_doors", "new warning"} <= set(seen)


def test_changes_are_combined_where_none_passes_alone():
    given = inputs([*ROOMS[:1], room("B", 120, occupants=110), *ROOMS[2:]], DOORS, alpha=0.1)
    (fix,) = fixes(run(given | {"find_fixes": "yes"}))
    assert len({row["change"] for row in fix}) > 1
    assert run(applied(given, fix))["verdict"] == "OK"


def test_a_fix_of_the_risk_passes_the_whole_verification():
    given = inputs([ROOMS[0], *ROOMS[2:]], [DOORS[0], *DOORS[2:]], **RISK) | {"rooms.A.occupants": 110}
    given |= dict.fromkeys(("p_alarm", "p_door", "p_smoke_control", "p_sprinkler"), 0.9)
    result = run(given | {"find_fixes": "yes"})
    found = fixes(result)
    assert (result["risk_verdict"], bool(found)) == ("NG", True)
    for fix in found:
        fixed = run(applied(given, fix))
        assert fixed["risk_verdict"] == "OK"
        assert min(row["margin"] for row in fixed.tables["scenarios"] if row["margin"] is not None) >= 5
