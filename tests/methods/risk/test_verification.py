import functools
import math
import random
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import lognorm

from riskevac_xl import InputError, calculate
from riskevac_xl.core.errors import worded
from riskevac_xl.engines.verification.acceptable import DEFAULT_ALPHA, design_alpha
from riskevac_xl.engines.verification.critical import Trials
from riskevac_xl.engines.verification.procedure import verify
from riskevac_xl.engines.verification.reliance import turning_c0_h, turning_mu
from riskevac_xl.engines.verification.remedies import remedies
from riskevac_xl.engines.verification.wording import reason
from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.risk.form import RISK, read_case
from riskevac_xl.methods.risk.protection import levers
from riskevac_xl.methods.risk.trial import BuildingTrial
from riskevac_xl.methods.risk.wording import verification_warnings
from tests.support.buildings import building, random_changes

ALPHA = lognorm(0.955, scale=math.exp(-4.32))
PUBLISHED = {"smoke_model": "published"}  # the check values are this model's
SHARES = {f"manual_share_{n}": 0 for n in range(1, 9)} | {"allocation": "manual"}
SWEEP = np.geomspace(1e-4, 0.2, 250)


def verified(**changes):
    return verify(read_case(RISK.check(RISK.example() | PUBLISHED | changes)), BuildingTrial)


def test_check_values():
    found = calculate("risk", RISK.example() | PUBLISHED)
    assert found.results["risk_acceptable"] == pytest.approx(0.165650, rel=1e-5)
    assert found.results["p_cas_acceptable"] == pytest.approx(6.62601e-4, rel=1e-5)
    assert [design_alpha(p, DEFAULT_ALPHA) for p in (0.5, 0.1, 0.01)] == pytest.approx(
        [0.0132999, 0.0452244, 0.122660], rel=1e-5
    )
    assert [design_alpha(p, DEFAULT_ALPHA) for p in (0, 1e-6, 1, 7)] == [0.2, 0.2, 0, 0]
    critical = {(s["sprinkler"], s["smoke_control"], s["door"]): s["alpha_critical"] for s in found.tables["scenarios"]}
    assert (critical[False, True, False], critical[False, False, False]) == pytest.approx((0.102, 0.0217), rel=0.02)
    assert next(iter(critical)) == (True, True, True)
    assert found["risk_verdict"] == "OK"


def test_the_margin_is_not_monotone_in_alpha():
    trial = BuildingTrial(building(sprinkler="yes", exhaust_corridor=0, **PUBLISHED))
    margins = [trial.look(alpha, math.inf).margin for alpha in (0.004, 0.008, 0.02, 0.05)]
    assert margins == pytest.approx([50, 43, 45, 48], abs=1)


@functools.cache
def first_failure(subject):
    """Its place in SWEEP, by whole runs. Scenarios that are alike are swept once."""
    passes = (BuildingRuns(replace(subject, alpha=alpha, t_max=21600)).verdict == "OK" for alpha in SWEEP)
    return next((i for i, ok in enumerate(passes) if not ok), None)


@pytest.mark.slow
def test_automatic_allocation_agrees_with_a_dense_sweep_of_whole_runs():
    verdicts = set()
    for seed in range(8):
        found = verified(
            **random_changes(random.Random(seed)), p_door=None, room_door_closes="no", c0_h=4, p_sprinkler=0.98
        )
        least = most = 0
        for row in found.rows:
            failure = first_failure(row.scenario.subject)
            if failure is None:
                assert (row.critical, row.needed) == (0.2, 0)
                continue
            good, bad = SWEEP[failure - 1] if failure else 0, SWEEP[failure]
            assert good * 0.999 <= row.critical < bad
            least, most = (
                least + row.scenario.probability * ALPHA.sf(bad),
                most + row.scenario.probability * ALPHA.sf(good * 0.999),
            )
        assert least <= found.needed <= most + 1e-15
        assert found.verdict == ("OK" if found.needed <= found.allowed else "NG")
        assert sum(row.share for row in found.rows) <= found.allowed * (1 + 1e-12)
        verdicts.add(found.verdict)
    assert verdicts == {"OK", "NG"}


DIP = {"sprinkler": "yes", "exhaust_corridor": 0, "t_start_other": None, "walk_other": 111.5}
ONE_SCENARIO = {"p_sprinkler": None, "p_smoke_control": None, "p_door": None, "room_door_closes": "no"}


def test_passing_at_the_design_fire_but_not_at_a_slower_one():
    manual = verified(**DIP, **ONE_SCENARIO, allocation="proportional")
    assert manual.verdict == "OK"
    assert 0.004 < manual.rows[0].critical < 0.02
    assert any("slower one" in worded(warning).en for warning in verification_warnings(manual))
    assert verified(**DIP, **ONE_SCENARIO).verdict == "NG"


def test_a_failure_that_the_scan_stepped_over_lowers_the_critical_alpha():
    trials, dipping = Trials(BuildingTrial, 1e-4, ratio=1e9), building(**DIP | PUBLISHED | {"walk_other": 110.5})
    assert trials.critical(dipping) == 0.2
    assert trials.failed_at(dipping, 0.01)
    assert trials.critical(dipping) < 0.01


def test_proportional_allocation_gives_every_scenario_the_same_fire():
    found = verified(allocation="proportional", c0_h=20)
    assert [row.alpha for row in found.rows] == pytest.approx([ALPHA.isf(found.allowed)] * 8)
    assert found.verdict == "NG"


def test_manual_allocation():
    assert verified(**SHARES | {"manual_share_6": 2e-4, "manual_share_8": 4e-4}).verdict == "OK"
    assert verified(**SHARES | {"manual_share_6": 4e-4, "manual_share_8": 2e-4}).verdict == "NG"
    with pytest.raises(InputError, match=r"manual_share_8.*more than"):
        verified(**SHARES | {"manual_share_6": 3e-4, "manual_share_8": 4e-4})
    with pytest.raises(InputError, match="manual_share_3"):
        verified(**SHARES | {"manual_share_3": None})


def test_a_blank_reliability_keeps_the_input_sheets_setting():
    scenarios = calculate("risk", RISK.example() | {"p_sprinkler": None, "p_door": 1}).tables["scenarios"]
    assert [s["sprinkler"] for s in scenarios] == [True] * 4
    assert [s["probability"] for s in scenarios] == pytest.approx([0.9, 0, 0.1, 0])


def test_a_space_that_needs_no_verification_is_told_so():
    found = verified(use="school", total_room_area=20, fire_room_area=20, occupants_fire_room=2)
    assert found.verdict == "OK"
    assert "needs no verification" in reason(found).en
    assert {row.alpha for row in found.rows} == {0}


def test_each_remedy_passes_and_one_step_less_does_not():
    failing = verified(exhaust_corridor=50)
    found = remedies(failing, levers(failing.case))
    assert len(found) == 8
    assert {remedy.value is None for remedy in found} == {True, False}
    for remedy in found:
        lever = remedy.lever
        assert (
            verify(
                lever.applied(failing.case, remedy.value - lever.step if remedy.value else lever.most), BuildingTrial
            ).verdict
            == "NG"
        )
        assert remedy.value is None or verify(lever.applied(failing.case, remedy.value), BuildingTrial).verdict == "OK"


def test_the_verdict_turns_where_we_say():
    failing = verified(exhaust_corridor=50)
    c0_h, mu = turning_c0_h(failing), turning_mu(failing)
    assert [verified(exhaust_corridor=50, c0_h=c0_h * k).verdict for k in (0.99, 1.01)] == ["NG", "OK"]
    assert [verified(exhaust_corridor=50, mu_ln_alpha=mu + k).verdict for k in (0.01, -0.01)] == ["NG", "OK"]


def test_a_remedy_is_the_least_even_where_the_coarser_scan_is_stricter(monkeypatch):
    failing = verified(exhaust_corridor=50)
    found, critical = remedies(failing, levers(failing.case)), Trials.critical
    # So strict a scan may pass nothing. The search then comes down from the top of the range, a full run at each step.
    nearer = [replace(r.lever, most=min((r.value or math.inf) + 8 * r.lever.step, r.lever.most)) for r in found]
    monkeypatch.setattr(Trials, "critical", lambda self, v: critical(self, v) * (1 if self is failing.trials else 0.9))
    assert [remedy.value for remedy in remedies(failing, nearer)] == [remedy.value for remedy in found]
