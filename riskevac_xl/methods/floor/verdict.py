"""The verdict of one run: egress against smoke, space by space. A run that is too short never gives OK.

Times are in seconds from ignition, and infinite if they are never reached.
"""

import math
from dataclasses import dataclass

import numpy as np

from riskevac_xl.core.results import Verdict, worst
from riskevac_xl.engines.egress.flow import Cleared
from riskevac_xl.engines.smoke.results import Smoke
from riskevac_xl.methods.shared.check import Check

from .spread import Spread
from .starting import Times

SEVERITY = {"NG": 0, "UNDETERMINED": 1, "OK": 2}  # the worst sorts first
_RANKED_DECIMALS = 6  # of a second, so that rounding errors do not decide between equal margins


@dataclass(frozen=True)
class Judgement:
    """One run's verdict, with the smoke and the egress that it rests on.

    `checks` are of the spaces that decide. `unstarted` are the occupied spaces whose people never start.
    """

    spread: Spread
    smoke: Smoke
    starts: Times
    cleared: Cleared
    checks: dict[int, Check]
    unstarted: tuple[int, ...]
    verdict: Verdict

    @property
    def governing(self) -> int | None:
        """The space with the run's verdict and the least margin. None if no space is checked."""
        alike = (space for space, check in self.checks.items() if check.verdict == self.verdict)
        return min(alike, key=lambda space: _rank_of(_margin_of(self.checks[space])), default=None)

    @property
    def margin(self) -> float:
        """The governing space's seconds to spare, or the whole run if no space is checked."""
        space = self.governing
        return self.smoke.t_end if space is None else _margin_of(self.checks[space])

    @property
    def rank(self) -> tuple[int, float]:
        """A key that sorts the worst run first."""
        return SEVERITY[self.verdict], _rank_of(self.margin)

    @property
    def ratio(self) -> float:
        """The least limit time / egress time of the spaces that fill. Infinite if none does."""
        filling = (check for check in self.checks.values() if check.limit < math.inf)
        return min((check.limit / check.egress for check in filling), default=math.inf)

    def t_empty(self, space: int) -> float:
        """When the last person leaves a space. 0 if nobody is ever in it, and infinite if its people never start."""
        return math.inf if space in self.unstarted else float(self.cleared.spaces[space])


def _margin_of(check: Check) -> float:
    """Seconds to spare. If people never start, it counts from when smoke shuts their last way to the end of the run."""
    never_starts = check.egress == math.inf
    last_way_shuts = check.limit < math.inf
    if never_starts and last_way_shuts:
        return check.limit - check.t_end
    return check.margin


def _rank_of(margin: float) -> float:
    """A key that sorts the least margin first, and one that is not known before any other."""
    return -math.inf if math.isnan(margin) else round(margin, _RANKED_DECIMALS)


def _margin_counts_to(t_empty: float, t_limit: float, t_end: float, t_max: float) -> float:
    """Where a layer never reaches the limit, the margin counts to `t_max`, though the run was extended to `t_end`.

    For a space that is still in use at `t_max`, it counts to `t_end`.
    """
    never_fills = t_limit == math.inf
    is_empty_by_t_max = t_empty <= t_max
    if never_fills and is_empty_by_t_max:
        return min(t_end, t_max)
    return t_end


def _checks_of_used_spaces(spread: Spread, smoke: Smoke, cleared: Cleared, t_max: float) -> dict[int, Check]:
    """Every calculated space that anybody uses must be empty before its layer reaches the limit height."""
    t_limit = spread.by_space(smoke.t_limit).tolist()
    t_empty = cleared.spaces.tolist()
    checks = {}
    for space in spread.calculated:
        is_used = t_empty[space] != 0
        if is_used:
            t_end = _margin_counts_to(t_empty[space], t_limit[space], smoke.t_end, t_max)
            checks[space] = Check(t_empty[space], t_limit[space], t_end)
    return checks


def _who_never_start(spread: Spread, starts: Times) -> tuple[int, ...]:
    occupied = spread.escape.exits
    with_no_start = np.flatnonzero(starts == math.inf).tolist()
    return tuple(space for space in with_no_start if space in occupied)


def _when_last_way_shuts(spread: Spread, smoke: Smoke, unstarted: tuple[int, ...]) -> dict[int, float]:
    """When smoke shuts the last way out of each of these spaces. One that keeps a way out is not listed."""
    t_limit = spread.by_space(smoke.t_limit).tolist()
    filling = sorted((time, space) for space, time in enumerate(t_limit) if time < math.inf)

    def trapped_by(filled: frozenset[int]) -> list[int]:
        return sorted(spread.escape.cut_off(filled).intersection(unstarted))

    shuts_at: dict[int, float] = {}
    if trapped_by(frozenset(space for _, space in filling)):
        filled_so_far: frozenset[int] = frozenset()
        for time, space in filling:
            filled_so_far |= {space}
            for trapped in trapped_by(filled_so_far):
                shuts_at.setdefault(trapped, time)
    return shuts_at


def _checks_of_unstarted_spaces(
    spread: Spread, smoke: Smoke, unstarted: tuple[int, ...], is_lasting: bool
) -> dict[int, Check]:
    """A room that never starts passes only if one of its ways out stays above the limit height for a lasting run.

    One that passes gets no check. The fire room never passes so, as on BRI 154's floor.
    """
    last_way_shuts = _when_last_way_shuts(spread, smoke, unstarted)
    checks = {}
    for space in unstarted:
        if space in last_way_shuts:
            checks[space] = Check(math.inf, last_way_shuts[space], smoke.t_end)  # NG
        elif space in spread.fire_room or not is_lasting:
            checks[space] = Check(math.inf, math.inf, smoke.t_end)  # UNDETERMINED
    return checks


def judge(spread: Spread, smoke: Smoke, starts: Times, cleared: Cleared, is_lasting: bool, t_max: float) -> Judgement:
    """A run passes if every check does.

    It `is_lasting` if no longer run could change its smoke. `t_max` is the length that was asked for.
    """
    checks = _checks_of_used_spaces(spread, smoke, cleared, t_max)
    unstarted = _who_never_start(spread, starts)
    if unstarted:
        for space, check in _checks_of_unstarted_spaces(spread, smoke, unstarted, is_lasting).items():
            fails_those_who_pass_through = space in checks and checks[space].verdict == "NG"
            if check.verdict == "NG" or not fails_those_who_pass_through:
                checks[space] = check
    nobody_meets_smoke = not checks
    verdict = "OK" if nobody_meets_smoke else worst(check.verdict for check in checks.values())
    return Judgement(spread, smoke, starts, cleared, checks, unstarted, verdict)
