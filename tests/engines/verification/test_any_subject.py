"""Verification of something that is no floor, with any number of systems, against a closed form."""

import math
from dataclasses import dataclass, replace

import pytest
from scipy.stats import lognorm

from riskevac_xl.engines.verification.acceptable import DEFAULT_ALPHA
from riskevac_xl.engines.verification.case import Case, Criteria, Look, System
from riskevac_xl.engines.verification.procedure import verify
from riskevac_xl.engines.verification.remedies import Lever, reliability_lever, remedies

ALPHA = lognorm(0.955, scale=math.exp(-4.32))


@dataclass(frozen=True)
class Shed:
    """It stands a fire up to `strength`, doubled by each system that works. It is its own trial."""

    strength: float
    working: int = 0

    def look(self, alpha, slack=1.0):
        ratio = self.strength * 2**self.working / alpha
        return Look("OK" if ratio >= 1 else "NG", ratio - 1, ratio)

    run = look


def case_of(strength, systems):
    def switch(shed, works):
        return replace(shed, working=shed.working + works)

    listed = tuple(System(f"s{n}", 0.8, True, switch) for n in range(systems))
    criteria = Criteria(c0_h=1, fires=DEFAULT_ALPHA)
    return Case(subject=Shed(strength), systems=listed, risk_ratio=1, area=175, occupants=14, criteria=criteria)


def needed(strength, systems):
    critical = [strength * 2**k for k in range(systems + 1)]
    chances = [math.comb(systems, k) * 0.8**k * 0.2 ** (systems - k) for k in range(systems + 1)]
    return sum(chance * ALPHA.sf(alpha) for chance, alpha in zip(chances, critical, strict=True) if alpha < 0.2)


@pytest.mark.parametrize("systems", range(6))
def test_the_needed_probability_is_the_binomial_sum(systems):
    found = verify(case_of(0.011, systems), lambda shed: shed)
    assert (len(found.rows), found.allowed) == (2**systems, pytest.approx(0.01))
    assert found.needed == pytest.approx(needed(0.011, systems), rel=0.005)
    assert found.verdict == ("OK" if needed(0.011, systems) <= 0.01 else "NG")


def test_remedies_work_on_any_lever():
    case = case_of(0.011, 2)
    stronger = Lever("strength", 0.011, 0.001, 0.2, lambda each, value: replace(each, subject=Shed(value)))
    found = remedies(verify(case, lambda shed: shed), [stronger, reliability_lever(case, "s0")])
    least = next(n / 1000 for n in range(11, 200) if needed(n / 1000, 2) <= 0.01)
    assert [remedy.value for remedy in found] == [least, None]
