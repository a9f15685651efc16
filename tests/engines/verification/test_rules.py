"""Section 7.4.2 of BRI Report No. 154, on a subject whose verdict at each α is known beforehand."""

import math
from dataclasses import dataclass, replace

import pytest
from scipy.stats import lognorm, norm

from riskevac_xl.core.errors import refuse
from riskevac_xl.core.text import Text
from riskevac_xl.engines.verification.acceptable import (
    DEFAULT_ALPHA,
    DEFAULT_C0_H,
    conditional_probability,
    design_alpha,
)
from riskevac_xl.engines.verification.allocation import is_affordable, needed_share
from riskevac_xl.engines.verification.case import Case, Criteria, Look, System
from riskevac_xl.engines.verification.critical import Trials, critical_alpha, geometric, slowest_alpha
from riskevac_xl.engines.verification.procedure import verify
from riskevac_xl.engines.verification.reliance import turning_c0_h, turning_mu
from riskevac_xl.engines.verification.remedies import Lever, first_passing, reliability_lever, remedies

ALPHA = lognorm(0.955, scale=math.exp(-4.32))


@dataclass(frozen=True)
class Known:
    """It is its own trial. It gives `verdict` in each of the `failing` spans of α, and `ratio` where it passes."""

    failing: tuple[tuple[float, float], ...] = ()
    verdict: str = "NG"
    ratio: float = 2.0
    thin: tuple[float, float] = (0, 0)

    def look(self, alpha, slack=1.0):
        """As a run that stops early does, it knows its ratio only up to `slack`."""
        if any(low < alpha < high for low, high in self.failing):
            return Look(self.verdict, -1, self.ratio)
        ratio = 1.02 if self.thin[0] < alpha < self.thin[1] else self.ratio
        return Look("OK", 1, ratio if ratio <= slack else math.inf)

    run = look


def above(alpha, verdict="NG"):
    return Known(((alpha, math.inf),), verdict)


def case_of(working, failed, allowed, reliability=0.9, **criteria):
    """Ra is 0.14, so the occupants set pa."""
    system = System("s", reliability, True, lambda subject, works: subject if works else failed)
    given = Criteria(c0_h=1, fires=DEFAULT_ALPHA, **criteria)
    return Case(subject=working, systems=(system,), risk_ratio=1, area=175, occupants=0.14 / allowed, criteria=given)


def verified(*given, **more):
    return verify(case_of(*given, **more), lambda known: known)


def affordable(case):
    return is_affordable(case, lambda known: known.failing[0][0] if known.failing else 0.2)


def test_the_acceptable_risk_of_the_office():
    office = replace(case_of(Known(), Known(), 1), risk_ratio=4, area=2000, occupants=250)
    for c0_h, times in ((DEFAULT_C0_H, 1), (3, 3)):
        case = replace(office, criteria=replace(office.criteria, c0_h=c0_h))
        assert (case.acceptable_risk, case.allowed) == pytest.approx((0.165650 * times, 6.62601e-4 * times), rel=1e-5)
    assert replace(office, occupants=0).allowed == math.inf


def test_design_fires():
    found = [design_alpha(conditional, DEFAULT_ALPHA) for conditional in (1.5, 1, 0.5, 0.1, 0.01, 1e-4, 0)]
    assert found == pytest.approx([0, 0, 0.0132999, 0.0452244, 0.122660, 0.2, 0.2], rel=1e-5)
    assert (conditional_probability(0.01, 0.1), conditional_probability(0, 0)) == pytest.approx((0.1, 1))


def test_the_share_that_a_scenario_needs():
    found = [needed_share(0.3, critical, DEFAULT_ALPHA) for critical in (0, 0.05, 0.199, 0.2)]
    assert found == pytest.approx([0.3, 0.3 * ALPHA.sf(0.05), 0.3 * ALPHA.sf(0.199), 0])


def test_a_system_that_is_no_branch_stays_as_it_is_installed():
    def system(key, reliability, installed):
        return System(key, reliability, installed, lambda on, works: on + key if works else on)

    systems = (system("a", None, True), system("b", 0.9, False), system("c", None, False), system("d", 0, True))
    case = replace(case_of("", "", 1), systems=systems).with_reliability("b", 0.75)
    found = [(each.number, each.subject, each.probability) for each in case.scenarios()]
    assert found == [(1, "abd", 0), (2, "ab", 0.75), (3, "ad", 0), (4, "a", 0.25)]
    assert case.scenarios()[1].works == {"a": True, "b": True, "c": False, "d": False}


def test_the_scan_starts_below_all_but_one_fire_in_a_million():
    def slowest(mu):
        return slowest_alpha(DEFAULT_ALPHA._replace(mu=mu))

    assert [slowest(-2), slowest(-5), slowest(-9)] == pytest.approx([1e-4, math.exp(-5 + 0.955 * norm.ppf(1e-6)), 1e-5])
    assert geometric(2, 54, 3) == pytest.approx([2, 6, 18, 54])


def critical(known):
    return Trials(lambda each: each, 1e-4).critical(known)


@pytest.mark.parametrize("verdict", ["NG", "UNDETERMINED"])
def test_the_critical_alpha_is_just_below_the_first_fire_that_does_not_pass(verdict):
    for alpha in (0.000101, 0.0123, 0.199):
        assert alpha / 1.001 <= critical(above(alpha, verdict)) <= alpha
    assert critical(Known(((0, 0.000101),), verdict)) == 0
    assert critical(Known()) == 0.2


def test_the_scan_steps_over_no_failure_wider_than_a_fifth_nor_where_the_margin_is_thin_a_twentieth():
    for low in (0.0001 * 1.13**n for n in range(1, 61)):
        assert low / 1.001 <= critical(Known(((low, low * 1.201),))) <= low
        assert low / 1.001 <= critical(Known(((low, low * 1.048),), ratio=1.02)) <= low


@pytest.mark.parametrize(
    "known",
    [
        Known(((4.5, 5),), thin=(3.9, 4.1)),
        Known(((4.5, 5),), thin=(7.9, 8.1)),
        Known(((4.5, 5), (7.9, 99))),
        Known(((6.5, 7), (7.9, 99))),
        Known(((1.1, 1.3),), thin=(0.9, 1.01)),
    ],
)
def test_the_scan_is_finer_on_both_sides_of_a_thin_margin_and_below_a_failure(known):
    """The coarse scan tries 1, 2, 4, 8 and 15.9."""
    assert critical_alpha(known, 1, 15.9, 2) == pytest.approx(known.failing[0][0], rel=0.001)


def test_what_a_failure_or_a_write_off_does_to_a_critical_alpha():
    trials, known = Trials(lambda each: each, 1e-4), Known(((0.05, 0.0501), (0.1, 1)))
    assert not trials.failed_at(known, 0.15)
    assert trials.failed_at(known, 0.05005)
    assert 0.05 / 1.001 <= trials.critical(known) <= 0.05
    trials.write_off(known)
    assert trials.critical(known) == 0
    slow = Known(((0, 5e-5),))
    assert trials.failed_at(slow, 2e-5)
    assert trials.critical(slow) == 0


def test_trials_made_afresh_share_the_scans_but_not_what_was_lowered():
    prepared, known = [], Known(((0.05, 0.0501), (0.1, 1)))
    trials = Trials(lambda each: prepared.append(each) or each, 1e-4)
    scanned = trials.critical(known)
    assert trials.failed_at(known, 0.05005)
    fresh = trials.afresh()
    assert (fresh.critical(known), prepared) == (scanned, [known])
    fresh.write_off(known)
    assert trials.critical(known) == pytest.approx(0.05, rel=0.001)


@pytest.mark.parametrize("known", [Known(), above(0), above(0.01), Known(((0.01, 0.02),)), Known(((0.05, 0.0501),))])
def test_a_critical_alpha_is_surely_below_only_what_the_scan_finds_it_below(known):
    scanned = Trials(lambda each: each, 1e-4)
    found = scanned.critical(known)
    for alpha in (0, 5e-5, 1e-4, 0.005, 0.015, 0.051, 0.1, 0.2):
        assert scanned.is_surely_below(known, alpha) == (found < alpha)
        by_one_run = Trials(lambda each: each, 1e-4).is_surely_below(known, alpha)
        assert by_one_run == (found < alpha and alpha >= 1e-4 and known.look(alpha / 1.0001).verdict == "NG")


NEEDS = 0.9 * ALPHA.sf(0.1), 0.1 * ALPHA.sf(0.02)
PAIR = above(0.1), above(0.02)


@pytest.mark.parametrize(("scale", "verdict"), [(0.99, "NG"), (1.01, "OK")])
def test_automatic_shares_are_the_needed_ones_scaled_to_the_total(scale, verdict):
    found = verified(*PAIR, sum(NEEDS) * scale)
    assert (found.verdict, affordable(found.case)) == (verdict, verdict == "OK")
    for row, need, probability in zip(found.rows, NEEDS, (0.9, 0.1), strict=True):
        conditional = need * scale / probability
        expected = need, need * scale, conditional, ALPHA.isf(conditional)
        assert (row.needed, row.share, row.conditional, row.alpha) == pytest.approx(expected, rel=0.003)
        assert (row.verdict, row.slower_fire_fails) == (verdict, False)


def test_no_share_is_more_than_its_scenario_and_none_is_needed_by_what_always_passes():
    assert [(row.share, row.alpha) for row in verified(Known(), above(0), 0.5).rows] == [
        (0, 0.2),
        (pytest.approx(0.1), 0),
    ]
    assert verified(Known(), above(0), 0.5).verdict == "OK"
    assert [(row.share, row.alpha) for row in verified(Known(), Known(), 0.5).rows] == [(0, 0.2), (0, 0.2)]


@pytest.mark.parametrize("allocation", ["auto", "proportional", "manual"])
@pytest.mark.parametrize(("allowed", "verdict"), [(0.99, "NG"), (1, "OK"), (1.5, "OK")])
def test_there_is_nothing_to_verify_only_if_everybody_may_be_lost(allocation, allowed, verdict):
    found = verified(above(-1), above(-1), allowed, allocation=allocation, manual_shares=(0.5, 0.01))
    assert (found.verdict, affordable(found.case)) == (verdict, verdict == "OK")


@pytest.mark.parametrize(("scale", "verdicts"), [(0.99, ["OK", "NG"]), (1.01, ["OK", "OK"])])
def test_with_proportional_shares_the_weakest_scenario_decides(scale, verdicts):
    for pair, expected in ((PAIR, verdicts), (PAIR[::-1], verdicts[::-1])):
        found = verified(*pair, ALPHA.sf(0.02) * scale, allocation="proportional")
        assert [row.alpha for row in found.rows] == pytest.approx([ALPHA.isf(ALPHA.sf(0.02) * scale)] * 2)
        assert [row.verdict for row in found.rows] == expected
        assert (found.verdict, affordable(found.case)) == (verdicts[1], scale > 1)


@pytest.mark.parametrize(("scales", "passes"), [((1.01, 1.01), True), ((0.99, 1.1), False), ((1.1, 0.99), False)])
def test_each_manual_share_must_be_enough(scales, passes):
    shares = tuple(need * scale for need, scale in zip(NEEDS, scales, strict=True))
    found = verified(*PAIR, sum(shares), allocation="manual", manual_shares=(*shares, 0.5))
    assert (found.verdict == "OK", affordable(found.case)) == (passes, passes)
    assert not affordable(case_of(*PAIR, sum(shares) * 0.999, allocation="manual", manual_shares=shares))


def test_a_design_fire_that_passes_above_a_failure_is_no_pass_or_is_flagged():
    window = Known(((0.01, 0.02),))
    found = verified(window, window, 0.01)
    assert ([row.verdict for row in found.rows], found.verdict) == (["OK", "OK"], "NG")
    fixed = verified(window, Known(), 0.01, allocation="proportional")
    assert (fixed.verdict, [row.slower_fire_fails for row in fixed.rows]) == ("OK", [True, False])
    assert verified(above(0.01, "UNDETERMINED"), Known(), 0.01).verdict == "UNDETERMINED"


@pytest.mark.parametrize("verdict", ["NG", "UNDETERMINED"])
def test_a_design_fire_that_fails_where_the_scan_saw_nothing_lowers_the_critical_alpha(verdict):
    narrow = Known(((0.05, 0.0501),), verdict)
    found = verified(narrow, narrow, ALPHA.sf(0.05005), allocation="proportional")
    assert (found.verdict, found.rows[0].critical) == (verdict, pytest.approx(0.05, rel=0.001))


def test_where_the_verdict_turns():
    found = verified(above(0.05), above(0.05), 0.01)
    assert turning_c0_h(found) == pytest.approx(ALPHA.sf(0.05) / 0.01, rel=0.003)
    assert turning_mu(found) == pytest.approx(math.log(0.05) - 0.955 * norm.isf(0.01), abs=0.002)
    never = verified(Known(), Known(), 0.01)
    assert (turning_c0_h(never), turning_mu(never)) == (None, None)


def test_the_first_number_that_passes():
    for least in range(1, 42):
        assert first_passing(0, 40, lambda n, least=least: n >= least) == (least if least <= 40 else None)


def test_a_remedy_is_the_least_reliability_that_passes_and_what_passes_needs_none():
    failed = verified(Known(), above(0), 0.0125)
    (remedy,) = remedies(failed, [reliability_lever(failed.case, "s")])
    assert (remedy.lever.key, remedy.lever.present, remedy.value) == ("p_s", 0.9, 0.988)
    assert remedy.confirmed.needed == pytest.approx(0.012)
    assert remedies(remedy.confirmed, [remedy.lever]) == []
    absent = reliability_lever(failed.case, "other")
    assert [(each.lever, each.value) for each in remedies(failed, [absent])] == [(absent, None)]
    hopeless = verified(Known(), above(0), 0.0005)
    assert [(each.lever, each.value) for each in remedies(hopeless, [remedy.lever])] == [(remedy.lever, None)]


def test_a_remedy_is_no_change_that_is_refused_or_that_only_a_coarse_scan_passes():
    def applied(case, size):
        if size == 2:
            raise refuse("size", Text("不可", "not allowed"))
        slips = {3: Known(((0.0105, 0.0127),)), 4: Known(((0.0128, 0.0154),)), 5: Known(((0.1999, 0.2001),))}
        return case_of(slips.get(size, Known()), Known(), 1e-4)

    (remedy,) = remedies(verified(above(0), Known(), 1e-4), [Lever("size", 1, 1, 9, applied)])
    assert remedy.value == 6


def remedy_among(subjects, **criteria):
    """Sizes that are not among them pass every fire."""

    def applied(_case, size):
        return case_of(subjects.get(size, Known()), Known(), ALPHA.sf(0.05005), **criteria)

    failed = verify(applied(None, 1), lambda known: known)
    return remedies(failed, [Lever("size", 1, 1, 9, applied)])[0].value


def test_a_remedy_must_pass_at_its_own_design_fire():
    assert remedy_among({1: above(0), 2: Known(((0.05, 0.0501),))}, allocation="proportional") == 3


def test_a_remedy_must_pass_slower_fires_than_its_design_fire_too():
    assert remedy_among({1: above(0), 2: Known(((0.01, 0.02),))}, allocation="proportional") == 3


def test_a_remedy_is_the_least_that_the_full_scan_passes():
    tried_only_coarsely = geometric(1e-4, 0.2, 17)[5]
    slips = Known(((tried_only_coarsely * 0.9999, tried_only_coarsely * 1.0001),))
    assert remedy_among({1: above(0), 2: above(0), 3: slips, 4: slips, 5: slips}) == 3
    assert remedy_among({1: above(0), 2: above(0), 3: slips, 4: slips}) == 3
    assert remedy_among({1: above(0), 2: slips}) == 2


def test_a_value_that_falls_far_short_is_not_scanned(monkeypatch):
    failed, looks, look = verified(Known(), above(0.001), 0.001), [], Known.look
    monkeypatch.setattr(Known, "look", lambda *given: looks.append(given) or look(*given))
    lever = Lever("size", 1, 1, 3, lambda _case, size: case_of(Known(), above(size / 1000), 0.001))
    assert remedies(failed, [lever])[0].value is None
    assert len(looks) == 3  # 2 and 3 by the coarser scan, and 3 by the full one
