"""Each step from a ship to its bounds, against SciPy's distributions and sums worked by hand."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from scipy.special import ndtr
from scipy.stats import norm

from riskevac_xl import InputError
from riskevac_xl.core.inputs.common import LONGEST_RUN
from riskevac_xl.engines.egress.queues import Party, QueueLeg, leaving_times
from riskevac_xl.engines.smoke.cautions import FanPressure, HotLayer, IncredibleTemperature, SmallTypedQMax
from riskevac_xl.engines.smoke.model import OUTSIDE, Opening, Room, When
from riskevac_xl.methods.shared.rooms.layout import Layout
from riskevac_xl.methods.ship import deaths
from riskevac_xl.methods.ship.bounds import cost_of_averting, envelope_bounds, falls, weights
from riskevac_xl.methods.ship.calculation import ShipRun, run_ship
from riskevac_xl.methods.ship.deaths import plans_of
from riskevac_xl.methods.ship.model import (
    ControlOption,
    Deck,
    Event,
    Group,
    Level,
    Order,
    Ship,
    ShipCase,
    Span,
    Timed,
    TypedTime,
)
from riskevac_xl.methods.ship.schedule import automatic_order_weight, schedule
from riskevac_xl.methods.ship.timing import TAIL_SIGMAS, Bands, Normal, y_first_probability
from tests.support.known_smoke import conditions, smoke

BANDS = Bands(3, (0.2, 0.5, 0.3), 2)
TAIL, CUTS = norm.cdf(-2), np.array([0, 0.2, 0.7, 1])


def quantiles(times, density):
    """The boundaries of `BANDS`, of a density that is tabulated finely."""
    cumulative = (np.cumsum(density) - density / 2) / density.sum()
    return np.maximum(np.interp(TAIL + CUTS * (1 - 2 * TAIL), cumulative, times), 0)


def test_a_time_is_a_normal_distribution_without_its_tails():
    assert pytest.approx({"half_percent": 2.575829, "three_sigma": 3}) == TAIL_SIGMAS
    whole = NormalDist(30, 10)
    tail = whole.cdf(10)
    cuts = [whole.inv_cdf(tail + share * (1 - 2 * tail)) for share in CUTS]
    assert BANDS.normal(10, 50) == (pytest.approx(cuts), BANDS.probabilities)
    equal = Bands(4, (), 2)
    edges = [10, 20, 30, 40, 50]
    assert equal.normal(10, 50) == (tuple(edges), pytest.approx(np.diff(list(map(whole.cdf, edges))) / (1 - 2 * tail)))
    assert (equal.normal(7, 7), BANDS.normal(7, 7)) == (((7,) * 5, (0.25,) * 4), ((7,) * 4, BANDS.probabilities))


@pytest.mark.parametrize(("length", "width"), [(12, 5), (2, 1)])
def test_the_detectors_time_is_that_of_a_fire_anywhere_in_the_room(length, width):
    nodes, shares = np.polynomial.legendre.leggauss(12)
    means = 5.72 * np.add.outer((nodes * length / 2) ** 2, (nodes * width / 2) ** 2).ravel() + 31.2
    times = np.linspace(-150, 450, 1201)
    density = np.exp(-(((times[:, None] - means) / 24.7) ** 2) / 2) @ np.outer(shares, shares).ravel()
    assert BANDS.detector(length, width).times == pytest.approx(quantiles(times, density), abs=0.12)


@pytest.mark.parametrize(
    ("x", "y"), [(Normal(40, 8), Normal(46, 6)), (Normal(90, 8), Normal(46, 6)), (Normal(1, 1), Normal(0.5, 0.6))]
)
def test_the_times_of_two_events_given_their_order(x, y):
    gap = norm(x.mean - y.mean, math.hypot(x.sigma, y.sigma))
    assert y_first_probability(x, y) == pytest.approx(gap.sf(0))
    times = np.linspace(-5, 3 * x.mean + 5, 6001)
    xs, ys = ((times - each.mean) / each.sigma for each in (x, y))
    expected = quantiles(times, np.exp(-(xs**2) / 2) * ndtr(-ys)), quantiles(times, np.exp(-(ys**2) / 2) * ndtr(xs))
    for timing, own in zip(BANDS.x_first(x, y), expected, strict=True):
        assert timing.times == pytest.approx(own, abs=0.002 * y.sigma)
    lowest = max(gap.cdf(0), TAIL)
    gaps = gap.ppf(lowest + CUTS * (1 - TAIL * gap.sf(0) - lowest))
    likeliest = (y.mean / y.sigma**2 + (x.mean - gaps) / x.sigma**2) / (1 / y.sigma**2 + 1 / x.sigma**2)
    later, earlier = BANDS.y_first(x, y)
    assert earlier.times == pytest.approx(np.maximum(likeliest, 0), abs=1e-3)
    assert later.times == pytest.approx(np.maximum(likeliest, 0) + gaps, abs=1e-3)


def test_the_order_of_times_that_are_certain():
    def times(timings):
        return [set(timing.times) for timing in timings]

    for early, late in ((Normal(5, 0), Normal(9, 0)), (Normal(5, 0.1), Normal(9, 0.1))):
        assert (times(BANDS.y_first(early, late)), times(BANDS.x_first(late, early))) == ([{9}, {9}], [{9}, {9}])
    early, late = Normal(5, 0), Normal(9, 0)
    assert (times(BANDS.y_first(late, early)), times(BANDS.x_first(early, late))) == ([{9}, {5}], [{5}, {9}])
    assert [y_first_probability(*pair) for pair in ((late, early), (early, late), (late, late))] == [1, 0, 0]
    assert Bands(2, (), 2).x_first(early, late) == (((5, 5, 5), (0.5, 0.5)), ((9, 9, 9), (0.5, 0.5)))
    shares = TAIL + CUTS * (1 - 2 * TAIL)
    assert BANDS.x_first(Normal(9, 2), late)[0].times == pytest.approx(9 + 2 * norm.ppf(shares / 2), abs=0.02)
    assert BANDS.x_first(late, Normal(9, 2))[1].times == pytest.approx(9 - 2 * norm.ppf(0.5 - shares / 2), abs=0.02)


def test_deaths_that_fall_are_flagged_and_enveloped():
    assert [falls(each) for each in ([0, 3, 3, 4], [0, 3, 2.5, 4])] == [False, True]
    assert envelope_bounds(weights([(0.2, 0.5, 0.3)]), [4, 1, 3, 2]) == pytest.approx((0.7 + 0.3 * 2, 4))
    assert cost_of_averting(5, 0, 25) is None


def event(name, probability, effect="", span=None, ends=False, door=None):
    return Event(name=name, span=span and Span(*span), probability=probability, ends=ends, effect=effect, door=door)


def level(name, probability=1.0, fire_room=None):
    return Level(name=name, probability=probability, fire_room=fire_room)


DETECTION, DOOR = event("seen", 1, "detection", (20, 60)), event("door", 0.9, "shuts_door", (30, 70), door=0)
SHIP = Ship(
    **{"fires_per_year": 0.01, "aboard": 9, "life": 20, "events": (DETECTION,), "bands": Bands(2, (0.5, 0.5), 2)},
    **{"starts": (Timed(name="go", span=Span(10, 50)),), "factors": ((level("day"),),), "detector_room": (12, 5)},
    **{"undetected_time": 300, "order": None, "typed_times": (), "typed_deaths": (), "options": (), "deck": None},
)


def near(*times):
    return pytest.approx(times, abs=1e-3)


def test_times_count_from_detection_or_from_when_an_undetected_fire_is_noticed():
    events = event("lucky", 0.2, ends=True), replace(DETECTION, probability=0.75), event("never", 0, span=(1, 2))
    factors = (level("day", 0.6), level("night", 0.4), level("no", 0)), (level("fore", 0.5),)
    plan = schedule(replace(SHIP, events=events, factors=factors))
    unseen = {"go": near(310, 330, 350)}
    assert [(s.number, s.sequence.label, s.sequence.probability, s.times) for s in plan[::2]] == [
        (1, "lucky", 0.2, unseen),
        (2, "seen", pytest.approx(0.6), {"seen": near(20, 40, 60), "go": near(30, 70, 110)}),
        (3, "(—)", pytest.approx(0.2), unseen),
    ]
    assert [(s.case.label, s.case.probability) for s in plan[:2]] == [("day + fore", 0.3), ("night + fore", 0.2)]
    assert plan[2].weights == (near(0.75, 0.25), near(0.25, 0.75))
    assert plan[2].simulations == [("seen", "day + fore", None, j, 3) for j in (1, 2, 3)]
    (by_detector,) = schedule(replace(SHIP, events=(replace(DETECTION, span=None),)))
    assert by_detector.times["seen"] == SHIP.bands.detector(12, 5).times


def test_each_order_has_its_own_weight_and_times():
    typed = (TypedTime(event="go", first="door", boundary=3, time=99, row=None),)
    ship = replace(SHIP, events=(DETECTION, DOOR), order=Order(x="go", y="door", weight=None), typed_times=typed)
    door_first, go_first, no_door = schedule(ship)
    chance, x, y = norm.sf(20 / 200**0.5), Normal(30, 10), Normal(50, 10)
    assert [(s.first, s.order_weight) for s in (door_first, go_first, no_door)] == [
        ("door", pytest.approx(chance)),
        ("go", pytest.approx(1 - chance)),
        (None, 1),
    ]
    for series, timings in ((door_first, ship.bands.y_first(x, y)), (go_first, ship.bands.x_first(x, y))):
        go, door = (np.add(timing.times, (20, 40, 60)) for timing in timings)
        last = 159 if series is door_first else go[2]
        assert (series.times["go"], series.times["door"]) == (near(*go[:2], last), near(*door))
    assert [s.first for s in schedule(replace(ship, order=replace(ship.order, weight=1)))] == ["door", None]
    assert [s.first for s in schedule(replace(ship, order=Order(x="door", y="go", weight=0)))] == ["door", None]
    assert automatic_order_weight(SHIP) is None


def test_the_bounds_their_curves_and_an_options_worth():
    def option(name, probability, factor):
        return ControlOption(name="", event=name, probability=probability, frequency_factor=factor, cost=50, benefit=10)

    options = option("door", 0.95, 1), option(None, 0, 0.75), option("door", 0.9, 1), option("door", 0.900001, 1)
    ship = replace(SHIP, events=(DETECTION, DOOR), options=options, fires_per_year=1e-6)
    run = ShipRun(ship, schedule(ship), None, [[1, 2, 4], [3, 8, 5]])
    shut, failed = np.array([7 / 8 + 2 / 8, 2 / 8 + 28 / 8]), np.array([9 / 4 + 8 / 4, 8 / 4 + 15 / 4])
    total = 1e-6 * (0.9 * shut + 0.1 * failed)
    assert run.total() == pytest.approx(total)
    assert run.total(envelope_bounds) == pytest.approx(1e-6 * (0.9 * shut + 0.1 * np.array([9 / 4 + 5 / 4, 8])))
    assert [np.diff(levels, prepend=0) @ curve for levels, curve in run.fn_curves()] == pytest.approx(total)
    for found, saved in zip(run.options, (5e-8 * (failed - shut), total / 4), strict=False):
        assert found.saved == pytest.approx(saved)
        assert (found.gcaf, found.ncaf) == (pytest.approx(2.5 / saved), pytest.approx(2 / saved))
    assert (run.options[2].saved, run.options[2].gcaf) == ((0, 0), (None, None))
    assert min(run.options[3].saved) > 0


LAYOUT = Layout(
    rooms=(Room("cabin", 20, 4), Room("passage", 40, 9)),
    openings=(Opening("door", 0, 1, 1, 0, 2, shuts=When(100)), Opening("exit", 1, OUTSIDE, 1, 0, 2)),
    fans=(),
    conditions=conditions("published", "expansion"),
    alpha=0.05,
    q_max=1000,
)
ROUTE = QueueLeg(0, 5, 0, 2), QueueLeg(1, 10, 1, 1)
DECK = Deck(layout=LAYOUT, fire_room=0, groups=(Group(case=None, people=4, start="go", legs=ROUTE),))


def plans(*events):
    return plans_of(DECK, schedule(replace(SHIP, events=(DETECTION, *events)))[0])


def test_each_event_acts_at_its_own_time_and_the_earlier_of_two_holds():
    """Detection is at 20, 40 and 60 s."""
    assert plans() == [LAYOUT.plan(0)] * 3
    assert [plan.openings[0].shuts.delay for plan in plans(DOOR)] == near(50, 90, 100)
    for effect, name in (("puts_out", "out_time"), ("caps", "cap_time")):
        found = plans(event("a", 1, effect, (10, 90)), event("b", 1, effect, (40, 40)))
        assert [getattr(plan.fire, name) for plan in found] == near(30, 80, 100)
        assert {plan.fire.cap for plan in found} == {1200 if effect == "caps" else math.inf}
        assert getattr(plans(event("untimed", 1, effect))[0].fire, name) == 0
    assert plans(event("idle", 1, "", (1, 2), door=0), event("no door", 1, "shuts_door", (1, 2))) == plans()


def test_a_case_chooses_its_fire_room_and_its_people():
    by_day, by_night = (Group(case=name, people=1, start="go", legs=ROUTE) for name in ("day", "night"))
    deck = replace(DECK, groups=(*DECK.groups, by_day, by_night))
    case = ShipCase((level("day"), level("aft", fire_room=1)))
    assert (deck.groups_in(case), deck.fire_room_in(case)) == ([*DECK.groups, by_day], 1)
    assert deck.fire_room_in(ShipCase(case.levels[:1])) == 0
    assert plans_of(deck, replace(schedule(SHIP)[0], case=case))[0].fire.room == 1


def test_people_queue_in_the_order_in_which_they_arrive():
    late, early = (
        Party(1, 0.25, (QueueLeg(0, 0.25, 0, 2), QueueLeg(1, 4, 1, 3))),
        Party(2, 0, (QueueLeg(0, 0, 0, 2), QueueLeg(1, 4, 1, 3))),
    )
    assert leaving_times([late, early]) == [{0: 6, 1: 15}, {0: 2, 1: 9}, {0: 4, 1: 12}]
    assert leaving_times([Party(1, 1, (QueueLeg(0, 2, 0, 1), QueueLeg(1, 5, 1, 1), QueueLeg(2, 9, 2, 1)))]) == [
        {0: 4, 1: 10, 2: 20}
    ]


@pytest.fixture
def on_deck(monkeypatch):
    """Runs the deck with each model's smoke given. The people leave the cabin 7, 9, 11 and 13 s after they start, at
    30, 70 or 110 s, and the passage 11 s later."""

    def run(published, expansion, deck=DECK):
        class Given:
            def __init__(self, plan, dt, model):
                assert (plan, dt) == (deck.layout.plan(0), 0.25)
                self.whole = {"published": published, "expansion": expansion}[model]

            def run(self, length):
                whole = self.whole(length) if callable(self.whole) else self.whole
                return replace(whole, t_limit=tuple(time if time <= length else math.inf for time in whole.t_limit))

        monkeypatch.setattr(deaths, "Simulator", Given)
        ship = replace(SHIP, deck=deck, bands=Bands(2, (), 2))
        return run_ship(ship, schedule(ship), None)

    return run


def test_whoever_is_in_any_room_when_it_fills_is_lost_and_the_worse_model_counts(on_deck):
    cabin_fills, passage_fills = smoke(t_limit=(79, math.inf)), smoke(t_limit=(math.inf, 53.5))
    late = smoke(t_limit=(math.inf, 133))
    assert on_deck(cabin_fills, late).deaths == on_deck(late, cabin_fills).deaths == [[0, 2, 4]]
    deck = replace(DECK, layout=replace(LAYOUT, conditions=conditions("expansion")))
    run = on_deck(passage_fills, late, deck)
    assert (run.deaths, run.unchosen) == ([[0, 0, 1]], (("published", [[1, 4, 4]]),))
    assert run.total().upper == pytest.approx(0.01 * 0.75)
    assert on_deck(passage_fills, passage_fills, replace(DECK, groups=())).deaths == [[0, 0, 0]]


def test_the_worst_figure_of_all_the_simulations_is_warned_of(on_deck):
    def published(length):
        is_middle = 60 < length < 100
        return smoke(peak_dp=150 if is_middle else 110, t_hot=(5, 5), peak_temp=(2000, 20))

    def expansion(length):
        is_middle = 60 < length < 100
        hot = (30 if is_middle else 35, 134)
        return smoke(peak_dp=900, t_hot=hot, peak_temp=(20, 1400) if is_middle else (1350, 1350))

    deck = replace(DECK, layout=replace(LAYOUT, conditions=conditions("expansion")))
    small = SmallTypedQMax(1000, 1200)
    expected = small, FanPressure(150), IncredibleTemperature(1400), HotLayer("cabin", 30)
    assert on_deck(published, expansion, deck).deck_cautions == expected
    two_ways = replace(
        deck, groups=(*DECK.groups, Group(case=None, people=1, start="go", legs=(QueueLeg(1, 1, 2, 1),)))
    )
    hot = smoke(t_hot=(122, 0.5))
    assert on_deck(hot, hot, two_ways).deck_cautions == (small, HotLayer("passage", 0.5), HotLayer("cabin", 122))
    lost_anyway = smoke(t_hot=(5, math.inf), t_limit=(6, math.inf))
    assert on_deck(lost_anyway, lost_anyway).deck_cautions == (small,)


def test_an_egress_longer_than_any_run_is_refused(on_deck):
    slow = Group(case=None, people=1, start="go", legs=(QueueLeg(0, LONGEST_RUN, 0, 1),))
    with pytest.raises(InputError, match="egress takes"):
        on_deck(smoke(), smoke(), replace(DECK, groups=(slow,)))
