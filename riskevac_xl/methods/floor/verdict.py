"""Comparing egress with smoke in one fire. A run that is too short never gives OK."""

import math
from dataclasses import dataclass

import numpy as np

from riskevac_xl.core.results import Verdict, worst
from riskevac_xl.engines.egress.flow import Cleared
from riskevac_xl.engines.smoke.results import Smoke
from riskevac_xl.methods.shared.check import Check

from .spread import Spread
from .starting import Times

SEVERITY = {"NG": 0, "UNDETERMINED": 1, "OK": 2}


@dataclass(frozen=True)
class Judgement:
    """One run's verdict. `checks` are of the spaces that decide. `unstarted` are occupied, and never start."""

    spread: Spread
    smoke: Smoke
    starts: Times
    cleared: Cleared
    checks: dict[int, Check]
    unstarted: tuple[int, ...]
    verdict: Verdict

    @property
    def governing(self) -> int | None:
        """The space with the floor's verdict and the least margin. One whose margin is not known comes first."""
        alike = (space for space, check in self.checks.items() if check.verdict == self.verdict)
        return min(alike, key=lambda space: ranked(margin_of(self.checks[space])), default=None)

    @property
    def margin(self) -> float:
        return self.smoke.t_end if (space := self.governing) is None else margin_of(self.checks[space])

    @property
    def rank(self) -> tuple[int, float]:
        """The worst comes first."""
        return SEVERITY[self.verdict], ranked(self.margin)

    @property
    def ratio(self) -> float:
        return min((c.limit / c.egress for c in self.checks.values() if c.limit < math.inf), default=math.inf)

    def t_empty(self, space: int) -> float:
        """0 if nobody is ever in it, and infinite if its people never start."""
        return math.inf if space in self.unstarted else float(self.cleared.spaces[space])


def margin_of(check: Check) -> float:
    """People who never start are still there at the end of the run, so they are at least that late."""
    never_starts, fills = check.egress == math.inf, check.limit < math.inf
    return check.limit - check.t_end if never_starts and fills else check.margin


def ranked(margin: float) -> float:
    return -math.inf if math.isnan(margin) else round(margin, 6)


def _trapped_at(spread: Spread, smoke: Smoke, unstarted: tuple[int, ...]) -> dict[int, float]:
    """When smoke shuts the last way out of each of these spaces, if it ever does."""
    limits = spread.by_space(smoke.t_limit).tolist()
    filling = sorted((time, space) for space, time in enumerate(limits) if time < math.inf)
    filled = [space for _, space in filling]
    trapped: dict[int, float] = {}
    if spread.escape.cut_off(frozenset(filled)).intersection(unstarted):
        for count, (time, _) in enumerate(filling, 1):
            for space in sorted(spread.escape.cut_off(frozenset(filled[:count])).intersection(unstarted)):
                trapped.setdefault(space, time)
    return trapped


def _unstarted_checks(spread: Spread, smoke: Smoke, unstarted: tuple[int, ...], is_lasting: bool) -> dict[int, Check]:
    """People who never start fail when smoke shuts their last way out. Otherwise only a lasting run can pass them."""
    trapped, checks = _trapped_at(spread, smoke, unstarted), {}
    for space in unstarted:
        # A fire room whose layer never drops 10 % tells us nothing, as on the report's floor.
        cannot_tell = not is_lasting or space in spread.fire_room
        if space in trapped or cannot_tell:
            checks[space] = Check(math.inf, trapped.get(space, math.inf), smoke.t_end)
    return checks


def _check(empty: float, limit: float, t_end: float, asked: float) -> Check:
    """Where the layer never reaches the limit, the margin counts to the length of run that was `asked` for."""
    never_fills = limit == math.inf
    return Check(empty, limit, asked if never_fills and empty <= asked < t_end else t_end)


def judge(spread: Spread, smoke: Smoke, starts: Times, cleared: Cleared, is_lasting: bool, asked: float) -> Judgement:
    """Every calculated space that anybody uses must be empty before its layer reaches the limit height."""
    limits, empty = spread.by_space(smoke.t_limit).tolist(), cleared.spaces.tolist()
    checks = {s: _check(empty[s], limits[s], smoke.t_end, asked) for s in spread.calculated if empty[s]}
    unstarted = tuple(space for space in np.flatnonzero(starts == math.inf).tolist() if space in spread.escape.exits)
    if unstarted:
        for space, check in _unstarted_checks(spread, smoke, unstarted, is_lasting).items():
            has_failed_already = space in checks and checks[space].verdict == "NG"
            if check.verdict == "NG" or not has_failed_already:
                checks[space] = check
    nobody_meets_smoke = not checks
    verdict = "OK" if nobody_meets_smoke else worst(check.verdict for check in checks.values())
    return Judgement(spread, smoke, starts, cleared, checks, unstarted, verdict)
