"""What may be changed on a floor that fails, and the search for the least that passes. The smoke is scripted."""

import math
from types import SimpleNamespace

import pytest

from riskevac_xl.engines.smoke.model import Fan, When
from riskevac_xl.methods.floor.calculation import run_fires
from riskevac_xl.methods.floor.cautions.caution import Caution, Concern
from riskevac_xl.methods.floor.fixes import offers as fixes
from riskevac_xl.methods.floor.fixes.levers import Change, levers, room_for_door
from riskevac_xl.methods.floor.fixes.search import Search, changed
from riskevac_xl.methods.floor.form import read_risk
from riskevac_xl.methods.floor.reader import read_floor
from riskevac_xl.methods.floor.risk import verify_floor
from riskevac_xl.methods.floor.ways.routes import Routes
from tests.support.floor_parts import corridor, floor_of, script_smoke, stair, values_of
from tests.support.floors import OUT, opening, room


class TestLevers:
    """The spaces A, B, C, D, S and T are numbers 0 to 5, and each opening is named by its number."""

    ROOMS = (room("A", 100), room("B", 4), corridor(width=1.63), corridor("D"), stair(width=2), stair("T"))
    SIDES = (
        ("A", "C", 0.9),
        ("A", OUT, 1),
        ("B", "A", 0.8),
        ("C", "S", 1.02),
        ("D", "T", 0.9),
        ("C", "D", 1.2),
        ("C", "A", 1.5, "closing_door"),
        ("A", "C", 0.5),
        ("A", "C", 1, "open"),
        ("B", "C", 0.7),
    )

    def floor(self, **more):
        return floor_of(self.ROOMS, [opening(*each, name=str(n)) for n, each in enumerate(self.SIDES)], **more)

    def levers(self, *stride, **more):
        return {each.key: each for each in levers(self.floor(**more), [0, 4], [0, 2], *stride)}

    def test_a_door_has_the_room_of_the_narrower_side(self):
        floor = self.floor()
        assert [room_for_door(floor, door) for door in floor.openings[:6]] == [1.63, 10, 2, 1.63, 1.2, 1.2]

    def test_a_stair_with_no_width_has_room_for_1_2_m(self):
        floor = floor_of([room("A", 100), stair()], [opening("A", "S")])
        assert room_for_door(floor, floor.openings[0]) == 1.2

    def test_each_has_its_places_and_its_range_and_starts_at_its_largest(self):
        found = self.levers()
        assert {key: (each.targets, each.values[0], each.value, len(each.values)) for key, each in found.items()} == {
            "closers": ((0, 2, 3, 7), 1, 1, 1),
            "alarm": ((0,), 300, 30, 55),
            "exit_doors": ((3, 4), 0.95, 1.6, 14),
            "room_doors": ((0, 1, 2, 6), 0.85, 3, 44),
            "corridor_exhaust": ((2, 3), 10, 1000, 100),
            "room_exhaust": ((0,), 10, 1000, 100),
            "sprinklers": ((0,), 1, 1, 1),
        }
        assert self.levers(5)["exit_doors"].values == (1.1, 1.35, 1.6)

    def test_what_the_floor_has_is_not_offered(self):
        assert self.levers(alarm_delay=40)["alarm"].values == (35, 30)
        assert not {"alarm", "sprinklers"} & set(self.levers(alarm_delay=30, sprinkler="yes"))
        assert "sprinklers" not in self.levers(q_max=900)
        assert [each.key for each in levers(floor_of(self.ROOMS[:1], [opening("A", OUT)]), [], [])] == [
            "alarm",
            "sprinklers",
        ]

    def changed(self, key, targets, value):
        return Change(key, targets, (0, value), 1).applied(self.floor(fans=[["old", "C", "supply", 5]]))

    @pytest.mark.parametrize("key", ["room_doors", "exit_doors"])
    def test_a_door_grows_only_as_far_as_it_has_room_and_never_shrinks(self, key):
        widths = [door.width for door in self.changed(key, (0, 4, 5, 6), 1.4).openings]
        assert widths == [1.4, 1, 0.8, 1.02, 1.2, 1.2, 1.5, 0.5, 1, 0.7]
        assert Change(key, (0, 5), (1.4,), 0).places(self.floor()) == {0: 1.4}

    @pytest.mark.parametrize("key", ["room_exhaust", "corridor_exhaust"])
    def test_an_exhaust_is_started_by_its_own_smoke(self, key):
        old, new = self.changed(key, (3,), 200).fans
        assert (old.name, new) == ("old", Fan("D", 3, 200, True, When(0, 3), 60))

    def test_and_takes_as_long_to_run_up_as_the_floors_fans(self):
        assert Change("room_exhaust", (0,), (200,), 0).applied(self.floor(fan_ramp_time=90)).fans[0].ramp == 90

    def test_closers_an_alarm_and_sprinklers(self):
        assert [door.type for door in self.changed("closers", (1,), 1).openings[:2]] == ["door", "closing_door"]
        assert self.changed("alarm", (0,), 45).alarm_delay == 45
        assert self.changed("sprinklers", (0,), 1).sprinkler is True


def lever(key, targets=(0,), most=9):
    """A change with the values 0 to `most`, at its largest."""
    return Change(key, targets, tuple(range(most + 1)), most)


class TestSearch:
    """The search among three fires, with made-up rules for whether each passes."""

    def found(self, changes, surely, likely=None, pruned=0):
        def as_a_test(rule):
            return lambda tried, _, space: rule({each.key: each for each in tried}, space)

        floor = floor_of([room(name, 50) for name in "ABC"], [opening(name, OUT) for name in "ABC"])
        search = Search(floor, [0, 1, 2], as_a_test(likely or surely), as_a_test(surely), pruned)
        return [[(each.key, each.value, each.targets) for each in fix] for fix in search.fixes(changes)]

    @pytest.mark.parametrize("needs", [(2, 7, 4), (7, 2, 4), (2, 4, 7), (0, 0, 0)])
    def test_the_least_that_passes_every_fire(self, needs):
        found = self.found([lever("alarm")], lambda tried, space: tried["alarm"].value >= needs[space])
        assert found == [[("alarm", max(needs), (0,))]]

    def test_a_single_change_is_found_though_its_largest_fails(self):
        assert self.found([lever("alarm")], lambda tried, _: tried["alarm"].value <= 3) == [[("alarm", 0, (0,))]]

    def test_nothing_is_offered_that_is_only_likely_to_pass(self):
        def surely(tried, space):
            return space < 2 or tried["alarm"].value >= 6

        assert self.found([lever("alarm")], surely, lambda *_: True) == [[("alarm", 6, (0,))]]
        assert self.found([lever("alarm", most=5)], surely, lambda *_: True) == []

    @pytest.mark.parametrize(("pruned", "targets"), [(3, (1,)), (2, (0, 1, 2))])
    def test_places_that_are_not_needed_are_left_out(self, pruned, targets):
        found = self.found(
            [lever("closers", (0, 1, 2), 0)], lambda tried, _: 1 in tried["closers"].targets, None, pruned
        )
        assert found == [[("closers", 0, targets)]]

    def test_changes_are_combined_only_if_none_passes_alone_and_the_last_is_kept_smallest(self):
        def total_of(least):
            return lambda tried, _: sum(each.value for each in tried.values()) >= least

        changes = [lever("closers", most=4), lever("alarm"), lever("sprinklers")]
        assert self.found(changes, total_of(5)) == [[("alarm", 5, (0,))], [("sprinklers", 5, (0,))]]
        assert self.found(changes, total_of(11)) == [[("closers", 4, (0,)), ("alarm", 7, (0,))]]
        assert [[value for _, value, _ in fix] for fix in self.found(changes, total_of(20))] == [[4, 9, 7]]
        assert self.found(changes, total_of(23)) == []

    @pytest.mark.parametrize(
        ("keys", "needs", "flows"),
        [
            (["room_exhaust"], 7, [7]),
            (["room_exhaust"], 8, None),
            (["corridor_exhaust", "room_exhaust"], 8, None),
        ],
    )
    def test_no_fan_is_larger_than_the_openings_can_feed(self, monkeypatch, keys, needs, flows):
        script_smoke(monkeypatch, lambda tried: {"peak_dp": 14 * sum(fan.flow for fan in tried.plan.fans)})
        found = self.found(list(map(lever, keys)), lambda tried, _: sum(each.value for each in tried.values()) >= needs)
        assert [[value for _, value, _ in fix] for fix in found] == ([flows] if flows else [])


def summary(found):
    """The value and the targets of each fix's first change, by its key."""
    return {fix.changes[0].key: (fix.changes[0].value, fix.changes[0].targets) for fix in found}


class TestFireFixes:
    """Each room starts at 10 s, and its layer is down at 40 s. B needs 1.6 m of door for 5 s to spare, and A 1.2 m."""

    ROOMS = (room("A", 100, occupants=44, walk=0), room("B", 100, occupants=59, walk=0), room("D", 9, occupants=1))

    def fixes(self, monkeypatch, present=(), pressure=lambda _: 0):
        def script(tried):
            flow = sum(fan.flow for fan in tried.plan.fans)
            gained_by_sprinklers = 12 if tried.plan.fire.q_max < 1000 else 0
            limits = dict.fromkeys("ABD", 40 + flow / 10 + gained_by_sprinklers)
            hot = dict.fromkeys("AB", 20) if flow else {}
            return {"t10": dict.fromkeys("ABD", 10), "t_limit": limits, "t_hot": hot, "peak_dp": pressure(tried)}

        self.runs = script_smoke(monkeypatch, script)
        floor = floor_of(self.ROOMS, [opening(name, OUT, 1) for name in "ABD"])
        return fixes.fire_fixes(run_fires(floor), present)

    def test_each_leaves_5_s_in_every_fire(self, monkeypatch):
        """B takes 39.3 s through its door as it is, so sprinklers leave it only 2.7 s."""
        assert summary(self.fixes(monkeypatch)) == {"room_doors": (1.6, (0, 1)), "room_exhaust": (150, (0, 1))}
        assert {(tried.alpha, tried.slack) for tried in self.runs} == {(0.05, None)}

    def test_a_room_that_passes_with_under_5_s_to_spare_is_late(self, monkeypatch):
        """A takes 29.3 s of its 30, and D under 4 s."""
        script_smoke(monkeypatch, lambda _: {"t10": dict.fromkeys("ABD", 10), "t_limit": dict.fromkeys("ABD", 40)})
        fires = run_fires(floor_of(self.ROOMS[::2], [opening(name, OUT, 1) for name in "AD"]))
        assert fixes._late_spaces(fires.ranked) == {0}

    def test_a_fan_that_is_overloaded_in_any_fire_is_none(self, monkeypatch):
        found = self.fixes(monkeypatch, pressure=lambda tried: 200 if tried.has("A") else 0)
        assert set(summary(found)) == {"room_doors"}

    @pytest.mark.parametrize(
        ("present", "added"),
        [
            ([], [("A", "B")]),
            ([Caution(Concern.HOT_LAYER, ("A",)), Caution(Concern.WINDOW, ("B",))], [("B",)]),
            ([Caution(Concern.HOT_LAYER, ("A", "B", "D"))], []),
        ],
    )
    def test_a_fix_tells_the_warnings_that_are_new_or_name_a_new_place(self, monkeypatch, present, added):
        _, fans = self.fixes(monkeypatch, present)
        assert [each.names for each in fans.cautions if each.kind == Concern.HOT_LAYER] == added

    def test_a_warning_with_no_names_is_told_if_it_is_new(self):
        old, new = (Caution(Concern.NEVER_FAILS, at=(name, None, None)) for name in ("p_door", "p_alarm"))
        assert fixes._added([old], [old, new]) == (new,)


class TestRiskFixes:
    """A's 30 people take 20 s. They have 4 / √α s, so that fires up to an α of 0.04 pass, and all do if sprinklered."""

    ROOMS = (room("A", 175, occupants=30, walk=0),)
    DOORS = (opening("A", OUT, 1),)

    def fixes(self, monkeypatch, key, allowed, **more):
        def script(tried):
            has = 99 if tried.plan.fire.q_max < 1000 else 4 / math.sqrt(tried.alpha)
            return {"t10": {"A": 1}, "t_limit": {"A": 1 + has}}

        script_smoke(monkeypatch, script)
        monkeypatch.setattr(fixes, "levers", lambda *given: (c for c in levers(*given) if c.key == key))
        v = values_of(self.ROOMS, self.DOORS, verify_risk="yes", **more).changed(c0_h=allowed * 30 / (0.14 * 4))
        floor = read_floor(v)
        given = read_risk(v)
        risk = verify_floor(Routes(floor), given)
        assert risk.verdict == "NG"
        return fixes.risk_fixes(floor, risk, given, [])

    @pytest.mark.parametrize(
        ("typed", "share", "expected"),
        [
            (None, 0.105, [[("sprinklers", 1)]]),
            (None, 0.055, [[("sprinklers", 1), ("reliability", 0.95)]]),
            (0.5, 0.105, [[("sprinklers", 1), ("reliability", 0.92)]]),
            (0.99, 0.011, [[("sprinklers", 1)]]),
        ],
    )
    def test_new_sprinklers_work_0_9_of_the_time_unless_that_is_typed(self, monkeypatch, typed, share, expected):
        """With 5 s to spare fires up to 0.0256 pass, and 0.246 of all fires are faster."""
        found = self.fixes(monkeypatch, "sprinklers", share * 0.246, p_sprinkler=typed)
        assert [[(each.key, each.value) for each in fix.changes] for fix in found] == expected

    def test_every_design_fire_passes_by_5_s(self, monkeypatch):
        """The design fire is 0.0625, which leaves 16 s. So the people have 11 s, and need 1.82 m of door."""
        allowed = 0.5 * math.erfc((math.log(0.0625) + 4.32) / 0.955 / math.sqrt(2))
        (fix,) = found = self.fixes(monkeypatch, "room_doors", allowed, allocation="manual", manual_share_1=0.01)
        assert summary(found) == {"room_doors": (2, (0,))}
        assert {each.kind for each in fix.cautions} == {Concern.SHORT_WALK, Concern.NOT_INSTALLED, Concern.RAISED_Q_MAX}


def test_80_over_the_fire_rooms_fixes_of_the_risk_are_offered_and_at_least_one():
    assert [fixes._most_offered(rooms) for rooms in (1, 30, 80, 81)] == [80, 2, 1, 1]


class TestWhatARiskFixMustPass:
    """The sure test of a fix of the risk, with a verification that is made up."""

    FANS = Change("room_exhaust", (0,), (10,), 0)
    ALARM = Change("alarm", (0,), (30,), 0)

    def surely(self, monkeypatch, verdict="OK", margins=(5, 9), changes=(ALARM,), overloaded=False, **more):
        runs = [None, *(SimpleNamespace(verdict="OK", margin=margin) for margin in margins)]
        verification = SimpleNamespace(verdict=verdict, rows=[SimpleNamespace(run=run) for run in runs])

        def verify_room(_routes, given, _space):
            self.given = given
            return SimpleNamespace(verification=verification)

        monkeypatch.setattr(fixes, "verify_room", verify_room)
        monkeypatch.setattr(fixes, "fans_are_overloaded", lambda _: overloaded)
        v = values_of([room("A", 50)], [opening("A", OUT)], verify_risk="yes", **more)
        floor = read_floor(v)
        return fixes._RiskTests(floor, read_risk(v)).surely(changes, Routes(changed(floor, changes)), 0)

    def test_the_verification_and_each_design_fire_by_5_s(self, monkeypatch):
        assert self.surely(monkeypatch)
        assert not self.surely(monkeypatch, "NG")
        assert not self.surely(monkeypatch, margins=(9, 4.9))

    def test_no_fan_is_overloaded_if_it_adds_any(self, monkeypatch):
        assert not self.surely(monkeypatch, changes=(self.ALARM, self.FANS), overloaded=True)
        assert self.surely(monkeypatch, overloaded=True)

    @pytest.mark.parametrize(("typed", "used"), [("proportional", "proportional"), ("manual", "auto")])
    def test_only_manual_shares_become_automatic(self, monkeypatch, typed, used):
        self.surely(monkeypatch, allocation=typed, manual_share_1=0.001)
        assert self.given.criteria.allocation == used

    def test_only_a_new_system_is_given_a_reliability(self, monkeypatch):
        blank = dict.fromkeys(("sprinkler", "smoke_control", "door", "alarm"))
        self.surely(monkeypatch, sprinkler="yes", **{f"p_{key}": None for key in blank})
        assert self.given.reliabilities == blank | {"alarm": 0.9}

    def test_a_reliability_is_raised_in_order_and_never_to_1(self):
        assert sorted((*fixes._RELIABILITIES, 1)) == [*fixes._RELIABILITIES, 1]
