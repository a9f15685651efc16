"""Which runs a fire gets, and which of them decides. The smoke is scripted, and the people are real.

F empties in 20 s and A in 10 s. The corridor takes 10 s more.
"""

import math

import pytest

from riskevac_xl.engines.smoke.model import NEVER, OUTSIDE, Deadline, When
from riskevac_xl.methods.floor.calculation import run_fires
from riskevac_xl.methods.floor.fire import installed
from riskevac_xl.methods.floor.trial import FireTrials, ScenarioTrial, run_fire
from tests.support.floor_parts import ALL_WORK, corridor, fire_of, floor_of, number, script_smoke
from tests.support.floors import OUT, opening, room

ROOMS = [room("F", 100, occupants=30, walk=13), room("A", 50, occupants=15, walk=0, can_burn="no"), corridor(walk=13)]
DOORS = [opening("F", "C", 1), opening("A", "C", 1), opening("C", OUT, 3)]
NEIGHBOUR = room("N", 30, occupants=0, can_burn="no")
TO_NEIGHBOUR = opening("F", "N", is_exit="no")
CLOSER = {"openings.F>C.type": "closing_door"}
DROPS = {"F": 40, "C": 100}


def trials(rooms=(), doors=(), **more):
    return FireTrials(fire_of([*ROOMS, *rooms], [*DOORS, *doors], **more))


def fire_run(*parts, length=1800, **more):
    each = trials(*parts, **more)
    return run_fire(each, installed(each.fire.floor), 0.05, length)


def with_margin(margin, **more):
    """F starts at 40 s, and so is empty at 60 s."""
    return {"t10": DROPS, "t_limit": {"F": 60 + margin}, **more}


def test_the_smoke_model_is_given_the_fire_the_model_and_the_accuracy(monkeypatch):
    runs = script_smoke(monkeypatch, lambda _: with_margin(7))
    assert fire_run(smoke_model="expansion", sprinkler="yes", dt=0.25).margin == 7
    (tried,) = runs
    assert (tried.model, tried.alpha, tried.length, tried.slack) == ("expansion", 0.05, 1800, None)
    assert (tried.plan.fire.q_max, tried.accuracy) == (pytest.approx(150 * 2.8**1.5), (0.25, True))


def test_a_fire_can_be_run_again_once_its_runs_are_forgotten(monkeypatch):
    script_smoke(monkeypatch, lambda _: with_margin(7))
    run = fire_run()
    run.trials.forget()
    assert run.under("expansion").judgement.margin == 7


def test_the_plan_that_is_shown_is_that_of_the_run(monkeypatch):
    runs = script_smoke(monkeypatch, lambda tried: with_margin(3 if tried.has("N") else 7))
    run = fire_run([NEIGHBOUR], [TO_NEIGHBOUR, opening("N", OUT, kind="closing_door")])
    shown = run.trials.plan(run.deciding.setting, run.alpha)
    assert (shown.fire.alpha, shown.openings) == (0.05, runs[-1].plan.openings)


@pytest.mark.parametrize(("choice", "verdict"), [("quickest", "OK"), ("avoid_smoke", "NG")])
def test_people_who_avoid_smoke_take_the_long_way_and_are_judged_there(monkeypatch, choice, verdict):
    script_smoke(monkeypatch, lambda _: {"t10": {"F": 40, "C": 30}, "t_limit": {"D": 90}})
    doors = [opening("F", "D"), opening("D", OUT)]
    assert fire_run([corridor("D", walk=65)], doors, exit_choice=choice).verdict == verdict


class TestTheWorstDecides:
    """There are two models and two spreads, each with its own margin."""

    CASES = (("published", False), ("published", True), ("expansion", False), ("expansion", True))

    def scripted(self, monkeypatch, margins):
        by_case = dict(zip(self.CASES, margins, strict=True))
        script_smoke(monkeypatch, lambda tried: with_margin(by_case[tried.model, tried.has("N")]))
        return trials([NEIGHBOUR], [TO_NEIGHBOUR], smoke_model="both")

    @pytest.mark.parametrize("place", range(4))
    @pytest.mark.parametrize(("least", "verdict"), [(3, "OK"), (-3, "NG")])
    def test_in_a_whole_run_and_in_a_look(self, monkeypatch, place, least, verdict):
        margins = [12, 18, 24]
        margins.insert(place, least)
        each = self.scripted(monkeypatch, margins)
        run = run_fire(each, ALL_WORK, 0.05, 1800)
        assert (run.verdict, run.margin, run.deciding.setting.model) == (verdict, least, self.CASES[place][0])
        assert sorted(found.margin for found in run.judgements) == sorted(margins)
        assert ScenarioTrial(each, ALL_WORK).look(0.05) == (verdict, least, (60 + least) / 60)

    def test_a_space_is_shown_from_the_worst_run_that_calculates_it(self, monkeypatch):
        run = run_fire(self.scripted(monkeypatch, [5, 9, 7, 8]), ALL_WORK, 0.05, 1800)
        assert [run.deciding.of(number(run.fire.floor, name)).margin for name in "FNA"] == [5, 9, 5]
        assert [run.under(model).judgement.margin for model in ("published", "expansion")] == [5, 7]

    @pytest.mark.parametrize("margins", [(9, -2, 4), (-2, 9, 4), (4, 9, -2)])
    def test_of_the_fires_of_a_floor(self, monkeypatch, margins):
        by_room = dict(zip("XYZ", margins, strict=True))
        limits = {name: 60 + margin for name, margin in by_room.items()}
        runs = script_smoke(monkeypatch, lambda _: {"t10": dict.fromkeys("XYZ", 40), "t_limit": limits})
        rooms = [ROOMS[0] | {"name": name} for name in "XYZ"]
        doors = [opening(name, OUT, 1) for name in "XYZ"]
        floor = floor_of(rooms, doors, alpha=0.02, t_max=2000)
        fires = run_fires(floor)
        assert (fires.verdict, fires.floor, [run.margin for run in fires.ranked]) == ("NG", floor, [-2, 4, 9])
        assert [fires.of(space).margin for space in range(3)] == list(margins)
        assert {(tried.alpha, tried.length) for tried in runs} == {(0.02, 2000), (0.02, 21600)}


def test_a_fire_can_be_run_by_another_model_or_with_its_windows_whole(monkeypatch):
    def script(tried):
        margin = tried.alpha * 100 + tried.length / 1800
        if tried.model == "expansion":
            margin += 1
        if tried.opening("W").break_time == math.inf:
            margin += 2
        return with_margin(margin)

    script_smoke(monkeypatch, script)
    run = fire_run([], [opening("F", OUT, 2, "window", name="W", bottom=1)])
    found = [run.under("published"), run.under("expansion"), run.under("published", False)]
    assert [each.judgement.margin for each in found] == [6, 7, 8]
    assert ScenarioTrial(run.trials, run.working).look(0.05).margin == 5 + 12


@pytest.mark.parametrize(("works", "empty"), [(True, 90), (False, 120)])
def test_the_alarm_starts_people_only_if_it_works(monkeypatch, works, empty):
    script_smoke(monkeypatch, lambda _: {"t10": DROPS, "t_limit": {"C": 200}})
    assert run_fire(trials(alarm_delay=30), ALL_WORK._replace(alarm=works), 0.05, 1800).margin == 200 - empty


class TestTheLengthOfARun:
    """A lasting run is six hours, or 21,600 s."""

    @pytest.mark.parametrize(
        ("length", "corridor_drops", "verdict", "lengths"),
        [
            (1799, 2000, "UNDETERMINED", [1799]),
            (1800, 2000, "OK", [1800, 21600]),
            (1800, 21590, "OK", [1800, 21600, 32400]),
            (1800, math.inf, "OK", [1800, 21600]),
            (21600, math.inf, "OK", [21600]),
        ],
    )
    def test_one_of_1800_s_is_extended_as_needed(self, monkeypatch, length, corridor_drops, verdict, lengths):
        runs = script_smoke(monkeypatch, lambda _: {"t10": {"F": 40, "C": corridor_drops}})
        assert (fire_run(length=length).verdict, [tried.length for tried in runs]) == (verdict, lengths)
        assert {(tried.alpha, tried.slack) for tried in runs} == {(0.05, None)}

    def test_people_who_always_start_too_late_to_be_seen_out_do_not_pass(self, monkeypatch):
        runs = script_smoke(monkeypatch, lambda tried: {"t10": {"F": 40, "C": tried.length - 1}})
        assert (fire_run().verdict, [tried.length for tried in runs]) == ("UNDETERMINED", [1800, 21600, 32400, 43200])

    def test_late_smoke_is_not_missed_where_people_never_start(self, monkeypatch):
        script_smoke(monkeypatch, lambda _: {"t10": {"F": 40}, "t_limit": {"C": 21000}, "stops": 100})
        assert fire_run().verdict == "NG"
        scenario = ScenarioTrial(trials(), ALL_WORK)
        assert [scenario.look(0.05).verdict for _ in range(2)] == ["NG", "NG"]

    def test_it_lasts_1800_s_after_a_slow_fire_stops_growing(self, monkeypatch):
        runs = script_smoke(monkeypatch, lambda _: {"t10": {"F": 40}})
        assert ScenarioTrial(trials(q_max=90000), ALL_WORK).look(1e-4).verdict == "OK"
        assert [tried.length for tried in runs] == [30000 + 1800]

    def test_a_fire_room_that_never_starts_stays_undetermined(self, monkeypatch):
        runs = script_smoke(monkeypatch, lambda _: {})
        assert (fire_run().verdict, [tried.length for tried in runs]) == ("UNDETERMINED", [1800, 21600])

    def test_but_one_that_starts_late_is_waited_for(self, monkeypatch):
        script_smoke(monkeypatch, lambda _: {"t10": {"F": 5000, "C": 5100}, "t_limit": {"F": 5010}})
        assert (fire_run().verdict, fire_run().margin) == ("NG", -10)

    def test_the_margin_of_a_longer_run_counts_to_the_length_that_was_asked_for(self, monkeypatch):
        script_smoke(monkeypatch, lambda _: {"t10": {"F": 40}})
        assert fire_run().margin == 1800 - 70

    def test_a_slow_design_fire_runs_until_it_is_as_large_as_a_medium_one(self, monkeypatch):
        runs = script_smoke(monkeypatch, lambda _: with_margin(7))
        run = ScenarioTrial(trials(), ALL_WORK).run(0.0125 / 4)
        assert (run.margin, run.alpha, run.working, runs[0].length) == (7, 0.0125 / 4, ALL_WORK, 3600)

    def test_a_look_may_stop_once_all_who_have_started_are_likely_to_be_out(self, monkeypatch):
        """Starting together they take 30 s. A quarter more is allowed, then 10 s, and the longest response."""
        runs = script_smoke(monkeypatch, lambda _: with_margin(30, stops=300))
        rooms = [room("B", 9, occupants=1, start_time=200), room("D", 9, occupants=1, response_time=8)]
        ScenarioTrial(trials(rooms, [opening("B", OUT), opening("D", OUT)]), ALL_WORK).look(0.05, 1.06)
        until = [When(200 + 55.5), When(55.5, 0), When(55.5, 1), NEVER]
        assert (runs[0].slack, runs[0].deadlines) == (1.06, [Deadline(OUTSIDE, each) for each in until])


class TestSharedRuns:
    """A sprinklered fire stops growing at 703 kW, which an α of 0.05 reaches after 118.6 s."""

    def looks(self, monkeypatch, stops, *tries):
        def script(tried):
            margin = (5 if tried.plan.fire.q_max < 1000 else -5) + 100 * tried.alpha
            return with_margin(margin, t10={"F": 40, "C": 50}, stops=stops)

        runs = script_smoke(monkeypatch, script)
        each = trials()
        looks = [ScenarioTrial(each, ALL_WORK._replace(sprinkler=works)).look(alpha) for works, alpha in tries]
        return [look.margin for look in looks], len(runs)

    def test_only_the_same_fire_is_not_run_again(self, monkeypatch):
        assert self.looks(monkeypatch, 110, (True, 0.05), (True, 0.05), (True, 0.04)) == ([10, 10, 9], 2)

    def test_sprinklers_are_ignored_only_in_a_run_that_ended_before_they_acted(self, monkeypatch):
        assert self.looks(monkeypatch, 118, (True, 0.05), (False, 0.05))[1] == 1
        assert self.looks(monkeypatch, 119, (True, 0.05), (False, 0.05)) == ([10, 0], 2)


class TestClosers:
    """`When(20, 0)` is 20 s after the fire room's layer has dropped 10 %."""

    def shuts(self, monkeypatch, *parts, script=lambda _: with_margin(7), **more):
        """When the fire room's closer shuts in each run."""
        runs = script_smoke(monkeypatch, script)
        self.run = fire_run(*parts, **CLOSER | more)
        return [tried.opening("F>C").shuts for tried in runs]

    def test_one_shuts_when_the_room_is_empty(self, monkeypatch):
        assert self.shuts(monkeypatch) == [When(20, 0)]
        assert self.run.deciding.setting.shutting.fire_room == 20
        assert self.shuts(monkeypatch, response_time=6) == [When(26, 0)]
        assert self.shuts(monkeypatch, **{"rooms.F.start_time": 9}) == [When(29)]

    def test_an_empty_room_is_allowed_its_walk(self, monkeypatch):
        assert self.shuts(monkeypatch, **{"rooms.F.occupants": 0}) == [When(10, 0)]

    def test_it_waits_for_every_part_of_the_room(self, monkeypatch):
        doors = [opening("G", "F", 10, "open", 2.8, is_exit="no"), opening("G", OUT, 1)]
        assert self.shuts(monkeypatch, [room("G", 100, occupants=45, walk=0, can_burn="no")], doors) == [When(30, 0)]

    def with_a_queue(self, monkeypatch, *parts, **more):
        """The corridor holds 5 and lets out 1.5 a second, so the 45 of F and A are all in it within 28 s."""

        def script(tried):
            stands_open = tried.opening("F>C").shuts.delay == math.inf
            return {"t10": {"F": 40, "C": 40}, "t_limit": {"C": 60 if stands_open else 99}}

        narrow = {"rooms.C.area": 1.5, "rooms.C.walk": 0, "openings.C>outside.width": 1, "rooms.F.walk": 0}
        return self.shuts(monkeypatch, *parts, script=script, **narrow | more)

    def test_it_is_tried_again_until_it_waits_for_a_queue(self, monkeypatch):
        assert self.with_a_queue(monkeypatch) == [When(20, 0), When(28, 0)]
        assert self.run.verdict == "OK"

    def test_it_waits_for_the_last_half_second_of_a_queue_in_any_part_of_the_room(self, monkeypatch):
        """With 5 people in A, F is empty 20.5 s after its start. Its part G stays empty."""
        part = [room("G", 100, occupants=0, can_burn="no")], [opening("G", "F", 10, "open", 2.8)]
        assert self.with_a_queue(monkeypatch, *part, **{"rooms.A.occupants": 5})[-1] == When(22, 0)

    def test_one_that_still_shuts_too_soon_at_the_last_try_gets_no_credit(self, monkeypatch):
        monkeypatch.setattr("riskevac_xl.methods.floor.closers._MOST_TRIES", 1)
        self.with_a_queue(monkeypatch)
        assert (self.run.verdict, self.run.deciding.setting.shutting.fire_room) == ("NG", math.inf)

    def neighbours_shut(self, monkeypatch, drops, changes):
        runs = script_smoke(monkeypatch, lambda _: with_margin(7, t10=DROPS | drops))
        rooms = [room(name, 30, occupants=15, walk=0, can_burn="no") for name in "MN"]
        doors = [opening("F", name, is_exit="no") for name in "MN"]
        doors += [opening(name, OUT, 1, "closing_door") for name in "MN"]
        run = fire_run(rooms, doors, **changes)
        assert run.margin == 7
        return runs[-1].opening("N>outside").shuts, runs[-1].opening("F>C").shuts

    @pytest.mark.parametrize(("m", "n", "delay"), [(45, 71, 42), (71, 45, 42), (41, 42, 20)])
    def test_the_neighbours_shut_when_they_and_the_fire_room_are_all_empty(self, monkeypatch, m, n, delay):
        assert self.neighbours_shut(monkeypatch, {"M": m, "N": n}, CLOSER) == (When(delay, 0), When(20, 0))

    def test_and_never_if_one_of_them_never_starts(self, monkeypatch):
        assert self.neighbours_shut(monkeypatch, {"M": 45}, {})[0].delay == math.inf

    def test_nor_before_an_empty_fire_room_has_had_its_walk(self, monkeypatch):
        runs = script_smoke(monkeypatch, lambda _: {"t10": DROPS})
        doors = [TO_NEIGHBOUR, opening("N", "C", kind="closing_door", name="door")]
        fire_run([NEIGHBOUR], doors, **{"rooms.F.occupants": 0, "rooms.F.walk": 6})
        assert runs[-1].opening("door").shuts == When(6, 0)
