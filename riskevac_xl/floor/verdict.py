"""Comparing egress with smoke in one fire. A run that is too short never gives OK."""

import math
from dataclasses import dataclass

import numpy as np

from ..building.verdict import Check
from ..egress.flow import Cleared
from ..results import Verdict, worst
from ..smoke.results import Smoke
from .fire import RoomFire, Times


@dataclass(frozen=True)
class Judgement:
    """`checks` are of the spaces that decide, and `unstarted` are the occupied spaces that never start."""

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
    def ratio(self) -> float:
        return min((c.limit / c.egress for c in self.checks.values() if c.limit < math.inf), default=math.inf)

    def t_empty(self, space: int) -> float:
        """0 if nobody is ever in it, and infinite if its people never start."""
        return math.inf if space in self.unstarted else float(self.cleared.spaces[space])


def margin_of(check: Check) -> float:
    """People who never start are still there at the end of the run, so they are at least that late."""
    return check.limit - check.t_end if check.limit < check.egress == math.inf else check.margin


def ranked(margin: float) -> float:
    return -math.inf if math.isnan(margin) else round(margin, 6)


def _unstarted_checks(fire: RoomFire, smoke: Smoke, unstarted: tuple[int, ...], is_lasting: bool) -> dict[int, Check]:
    """People who never start fail when smoke shuts their last way out. Otherwise only a lasting run can pass them."""
    checks: dict[int, Check] = {}
    filling = sorted((time, space) for time, space in zip(smoke.t_limit, fire.rooms, strict=True) if time < math.inf)
    if fire.escape.cut_off(frozenset(space for _, space in filling)).intersection(unstarted):
        for count, (time, _) in enumerate(filling, 1):
            trapped = fire.escape.cut_off(frozenset(space for _, space in filling[:count])).intersection(unstarted)
            checks = dict.fromkeys(sorted(trapped), Check(math.inf, time, smoke.t_end)) | checks
    # A fire room whose layer never drops 10 % tells us nothing, as on the report's floor.
    unknown = (space for space in unstarted if not is_lasting or space == fire.space)
    return dict.fromkeys(unknown, Check(math.inf, math.inf, smoke.t_end)) | checks


def _check(empty: float, limit: float, t_end: float, asked: float) -> Check:
    return Check(empty, limit, asked if empty <= asked < t_end and limit == math.inf else t_end)


def judge(fire: RoomFire, smoke: Smoke, starts: Times, cleared: Cleared, is_lasting: bool, asked: float) -> Judgement:
    """Every calculated space must be empty before its layer reaches the limit height.

    If it never does, the margin counts to the length that was `asked` for, though the run may have been longer.
    """
    limits, empty = dict(zip(fire.rooms, smoke.t_limit, strict=True)), cleared.spaces.tolist()
    checks = {s: _check(empty[s], limits.get(s, math.inf), smoke.t_end, asked) for s in fire.calculated if empty[s]}
    unstarted = tuple(space for space in np.flatnonzero(starts == math.inf).tolist() if space in fire.escape.firsts)
    if unstarted:
        for space, check in _unstarted_checks(fire, smoke, unstarted, is_lasting).items():
            if check.verdict == "NG" or space not in checks or checks[space].verdict != "NG":
                checks[space] = check
    return Judgement(smoke, starts, cleared, checks, unstarted, worst(check.verdict for check in checks.values()))
