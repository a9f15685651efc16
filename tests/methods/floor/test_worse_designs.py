"""A worse design never looks better, and one that is only typed otherwise looks the same.

benchmarks/worse_designs.py tries every change on a few hundred floors. Here each is tried on a share of a few dozen.
"""

import functools

import pytest

import riskevac_xl
from tests.support.believable import believable_floor
from tests.support.changes import NEUTRAL, WORSE, changed, outcomes

SEEDS = range(48)


@functools.cache
def margin(seed):
    return riskevac_xl.calculate("floor", believable_floor(seed))["margin"]


def applies(name, seed):
    return changed(believable_floor(seed), (WORSE | NEUTRAL)[name], seed) is not None


def test_the_floors_are_of_every_use_and_each_use_both_passes_and_fails():
    found = {(believable_floor(seed)["use"], margin(seed) >= 0) for seed in SEEDS}
    assert found == {(use, passes) for use in ("office", "hotel", "school", "store") for passes in (True, False)}


@pytest.mark.parametrize("name", WORSE)
def test_a_worse_design_passes_only_by_physics_that_is_warned_of(name):
    """On the failing floors that come nearest to passing, since those are the ones that could turn."""
    failing = sorted((seed for seed in SEEDS if margin(seed) < 0), key=margin, reverse=True)
    found = [outcome for seed in [s for s in failing if applies(name, s)][:4] for outcome in outcomes(seed, [name])]
    assert len(found) >= 3
    assert [outcome for outcome in found if outcome.is_a_flip and not outcome.warned] == []
    assert [outcome.after for outcome in found].count("NG") >= 2


@pytest.mark.parametrize("name", NEUTRAL)
def test_another_way_to_type_a_floor_keeps_its_verdict(name):
    """On the floors that pass or fail most narrowly, by more than rounding to steps could turn."""
    narrow = sorted((seed for seed in SEEDS if abs(margin(seed)) > 2), key=lambda seed: abs(margin(seed)))
    found = [outcome for seed in [s for s in narrow if applies(name, s)][:8] for outcome in outcomes(seed, [name])]
    assert {outcome.before for outcome in found} == {"OK", "NG"}
    assert [outcome.after for outcome in found] == [outcome.before for outcome in found]


def test_a_connecting_door_whose_smoke_starts_the_next_room_is_warned_of():
    (outcome,) = outcomes(163, ["a_connecting_door_with_no_closer"])
    assert (outcome.before, outcome.after, outcome.warned) == ("NG", "OK", {"CONNECTING_DOOR"})
