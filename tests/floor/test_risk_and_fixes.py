import math

import pytest

import riskevac_xl
from riskevac_xl import InputError
from tests.support.any_floor import OUT, as_tables, inputs, opening, room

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
        where, value = change["where"], change["passes_at"]
        if change["change"].endswith("exhaust"):
            given["fans"].append([f"new {where}", where, "exhaust", value, where])
        elif change["change"] == "reliability":
            given |= {name: max(p, value) for name, p in given.items() if name.startswith("p_") and p}
        else:
            typed = {"sprinklers": {"sprinkler": "yes"}, "alarm": {"alarm_delay": value}}
            typed["closers"] = {f"openings.{where}.type": "closing_door"}
            given |= typed.get(change["change"], {f"openings.{where}.width": value})
    return given


def fixes(result):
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
    certain, fallible = run(given), run(given | {"p_alarm": 0.5})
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
    assert {
        r["fire_room"]: r["alpha_critical"] for r in supplied.tables["scenarios"] if not r["smoke_control"]
    } == critical


def test_scenarios_are_checked_and_can_be_shown():
    given = inputs(ROOMS, DOORS, sprinkler="yes", **RISK | {"p_sprinkler": 0.9})
    with pytest.raises(InputError, match="the scenarios are 1 to 2"):
        run(given | {"show_scenario": 3})
    with pytest.raises(InputError, match="c0_h"):
        run(given | {"c0_h": None})
    assert run(given | {"show_scenario": 2}).tables["spaces"] != run(given).tables["spaces"]


def test_each_fix_passes_every_fire_and_one_step_less_does_not():
    given = inputs(ROOMS, DOORS, alpha=0.03)
    found = fixes(result := run(given | {"find_fixes": "yes"}))
    assert result["verdict"] == "NG"
    assert len(found) >= 3
    for fix in found:
        assert run(applied(given, fix))["verdict"] == "OK"
        step = {"alarm": -5, "exit_doors": 0.05, "room_doors": 0.05, "corridor_exhaust": 10, "room_exhaust": 10}
        if less := step.get(fix[0]["change"]):
            assert run(applied(given, [row | {"passes_at": row["passes_at"] - less} for row in fix]))["verdict"] == "NG"


def test_changes_are_combined_where_none_passes_alone():
    given = inputs([*ROOMS[:1], room("B", 120, occupants=110), *ROOMS[2:]], DOORS, alpha=0.1)
    (fix,) = fixes(run(given | {"find_fixes": "yes"}))
    assert len({row["change"] for row in fix}) > 1
    assert run(applied(given, fix))["verdict"] == "OK"


def test_a_fix_of_the_risk_passes_the_whole_verification():
    given = inputs([ROOMS[0], *ROOMS[2:]], [DOORS[0], *DOORS[2:]], **RISK) | {"rooms.A.occupants": 110}
    given |= dict.fromkeys(("p_alarm", "p_door", "p_smoke_control", "p_sprinkler"), 0.9)
    found = fixes(result := run(given | {"find_fixes": "yes"}))
    assert (result["risk_verdict"], bool(found)) == ("NG", True)
    assert [run(applied(given, fix))["risk_verdict"] for fix in found] == ["OK"] * len(found)
