"""The cautions that a floor's runs show, and all of a floor's cautions in order.

See "Warnings" in docs/egress.md, and "When a worse design does better" in docs/floor.md.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from riskevac_xl.core.progress import in_threads
from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.cautions import HIGHEST_FAN_PRESSURE
from riskevac_xl.methods.floor.calculation import Fires
from riskevac_xl.methods.floor.risk import Risk, RiskInputs, VerifiedRoom
from riskevac_xl.methods.floor.trial import FireRun
from riskevac_xl.methods.floor.verdict import Judgement

from .caution import Caution, Concern
from .of_inputs import input_cautions, system_cautions
from .of_passes import passing_cautions

_LINGERING = 30.0  # s; a layer that is near the limit for longer has all but stopped falling. Assumed
THIN_MARGIN = 0.1  # of the time at which a layer reaches the limit; assumed
_CHECKING = Text("警告の確認: 火災", "Checking for warnings: fire")


def fans_are_overloaded(run: FireRun) -> bool:
    """Whether the fans of a fire need over 100 Pa. Only the published model's pressures are the fans' alone."""
    fans_run = run.working.smoke_control and any(spread.fans for spread in run.fire.all_spreads)
    if not fans_run:
        return False
    return any(found.smoke.peak_dp > HIGHEST_FAN_PRESSURE for found in run.under("published").judgements)


def _passes_though_some_never_start(run: FireRun) -> bool:
    return run.verdict == "OK" and any(found.unstarted for found in run.judgements)


def _lingers_near_the_limit(found: Judgement) -> bool:
    """Whether a layer over people stays within 0.1 m of the limit for over 30 s."""
    t_near = found.spread.by_space(found.smoke.t_near)
    for space, check in found.checks.items():
        is_over_people = t_near[space] < check.egress
        stays_near = check.limit > t_near[space] + _LINGERING
        if is_over_people and stays_near:
            return True
    return False


def _is_hot_over_people(found: Judgement) -> bool:
    """Whether a layer passes 200 °C before its space is empty."""
    t_hot = found.spread.by_space(found.smoke.t_hot)
    return bool((t_hot < found.cleared.spaces).any())


def _has_a_door_in_use_after_it_shuts(run: FireRun, found: Judgement) -> bool:
    """Whether somebody passes a door after its typed `close_time`."""
    if not run.working.door:
        return False
    # The way down a burning stair is the last of the doors that are cleared, and is no opening.
    for number, last_passed in zip(run.fire.escape.doors, found.cleared.doors, strict=False):
        close_time = run.fire.floor.openings[number].close_time
        if close_time is not None and close_time < last_passed:
            return True
    return False


def _has_a_raised_q_max(run: FireRun) -> bool:
    """Whether an automatic, unsprinklered Qmax comes from one of its lower bounds, and not from the windows."""
    is_automatic_and_unsprinklered = run.fire.floor.q_max is None and not run.working.sprinkler
    return is_automatic_and_unsprinklered and run.fire.q_max_rules.basis != "windows"


def _unchosen_model_gives_another_verdict(run: FireRun) -> bool:
    return any(run.under(model).judgement.verdict != run.verdict for model in run.fire.floor.conditions.unchosen)


def _is_not_ok_with_displaced_air(run: FireRun) -> bool:
    return run.under("displaced_air").judgement.verdict != "OK"


def _a_window_breaks(found: Judgement) -> bool:
    return any(time != math.inf for time in found.smoke.break_times)


def _needs_a_broken_window(run: FireRun) -> bool:
    """Whether a window breaks, and a chosen model gives NG if it never does."""
    if not any(_a_window_breaks(found) for found in run.judgements):
        return False
    models = run.fire.floor.conditions.models
    return any(run.under(model, windows_break=False).judgement.verdict == "NG" for model in models)


def _concerns_of_one_run(run: FireRun, floor_passes: bool) -> Iterator[Concern]:
    """What a run shows under any of its models, in any spread of its smoke."""
    if _passes_though_some_never_start(run):
        yield Concern.NEVER_START
    if floor_passes and any(_lingers_near_the_limit(found) for found in run.judgements):
        yield Concern.NEAR_LIMIT
    if any(_is_hot_over_people(found) for found in run.judgements):
        yield Concern.HOT_LAYER
    if any(_has_a_door_in_use_after_it_shuts(run, found) for found in run.judgements):
        yield Concern.SHUT_IN_USE
    if fans_are_overloaded(run):
        yield Concern.FAN_PRESSURE
    if _has_a_raised_q_max(run):
        yield Concern.RAISED_Q_MAX
    if _unchosen_model_gives_another_verdict(run):
        yield Concern.OTHER_MODEL
    if floor_passes and _is_not_ok_with_displaced_air(run):
        yield Concern.DISPLACED_AIR
    if floor_passes and _needs_a_broken_window(run):
        yield Concern.WINDOW


def _concerns_of_one_fire(runs: Sequence[FireRun], floor_passes: bool) -> set[Concern]:
    """What any run of a fire shows. The trials that its runs share are then forgotten, to free their memory."""
    concerns: set[Concern] = set()
    for run in runs:
        concerns.update(_concerns_of_one_run(run, floor_passes))
    if runs:
        runs[0].trials.forget()
    return concerns


def _fire_cautions(fires: Sequence[Sequence[FireRun]], floor_passes: bool) -> Iterator[Caution]:
    """Each kind once, with the fires that have it. A fire has a run for each of its scenarios."""
    concerns_of_each = in_threads(_CHECKING, functools.partial(_concerns_of_one_fire, floor_passes=floor_passes), fires)
    fires_with: dict[Concern, list[str]] = defaultdict(list)
    for runs, concerns in zip(fires, concerns_of_each, strict=True):
        for kind in concerns:
            fires_with[kind].append(runs[0].fire.name)
    for kind in Concern:
        if kind in fires_with:
            yield Caution(kind, tuple(sorted(fires_with[kind])))


def _has_a_thin_margin_beyond_the_fire_room(run: FireRun) -> bool:
    """Whether a margin beyond the fire room is under 10 % of the smoke's time.

    There the door that lets people out lets smoke out too, so that a narrower one can be the better.
    """
    for found in run.judgements:
        for space, check in found.checks.items():
            is_thin = check.limit - check.egress < THIN_MARGIN * check.limit
            if is_thin and space not in found.spread.fire_room:
                return True
    return False


def _typed_fire_cautions(fires: Fires) -> Iterator[Caution]:
    """The cautions of the fires at the typed α."""
    passes = fires.verdict == "OK"
    thin = [run.fire.name for run in fires.ranked if _has_a_thin_margin_beyond_the_fire_room(run)]
    if passes and thin:
        yield Caution(Concern.THIN_MARGIN, tuple(sorted(thin)))
    yield from _fire_cautions([[run] for run in fires.ranked], passes)


def design_runs(room: VerifiedRoom) -> list[FireRun]:
    """The run of each scenario of a fire room that has a design fire."""
    return [row.run for row in room.verification.rows if row.run]


def _passes_but_not_at_a_slower_fire(room: VerifiedRoom) -> bool:
    return room.verification.verdict == "OK" and any(row.slower_fire_fails for row in room.verification.rows)


def _risk_cautions(fires: Fires, risk: Risk, given: RiskInputs) -> Iterator[Caution]:
    """The cautions of a verification's design fires. Their margins are thin by design, so none is told."""
    passes = risk.verdict == "OK"
    yield from system_cautions(fires.floor, given)
    yield from _fire_cautions([design_runs(room) for room in risk.ranked], passes)
    if slower := [room.fire.name for room in risk.ranked if _passes_but_not_at_a_slower_fire(room)]:
        yield Caution(Concern.SLOWER_FAILS, tuple(slower))
    failing_at_the_typed_alpha = [run.fire.name for run in fires.ranked if run.verdict != "OK"]
    if passes and failing_at_the_typed_alpha:
        yield Caution(Concern.TYPED_FIRE_FAILS, tuple(failing_at_the_typed_alpha))


def floor_cautions(fires: Fires, risk: Risk | None = None, given: RiskInputs | None = None) -> Iterator[Caution]:
    """All of a floor's cautions. With a `risk`, that decides whether it passes, and the runs are its design fires."""
    verdict = risk.verdict if risk else fires.verdict
    room_fires = sorted((run.fire for run in fires.ranked), key=lambda fire: fire.space)
    yield from input_cautions(fires.routes, room_fires)
    if verdict == "OK":
        yield from passing_cautions(fires.routes)
    if risk and given:
        yield from _risk_cautions(fires, risk, given)
    else:
        yield from _typed_fire_cautions(fires)
