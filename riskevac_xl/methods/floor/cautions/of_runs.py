"""The cautions that a floor's runs show, and all of a floor's cautions in order."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from riskevac_xl.core.progress import in_threads
from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.cautions import HIGHEST_FAN_PRESSURE
from riskevac_xl.methods.floor.calculation import Fires
from riskevac_xl.methods.floor.risk import Risk, RiskInputs
from riskevac_xl.methods.floor.trial import FireRun
from riskevac_xl.methods.floor.verdict import Judgement

from .of_inputs import Caution, Concern, input_cautions, system_cautions
from .of_passes import passing_cautions

_LINGERING = 30.0  # s; a layer that is near the limit for longer has all but stopped falling. Assumed
THIN_MARGIN = 0.1  # of the time at which a layer reaches the limit; assumed


def fans_are_overloaded(run: FireRun) -> bool:
    """Only the published model's pressures are the fans' alone."""
    if not (run.working.smoke_control and any(spread.fans for spread in run.fire.all_spreads)):
        return False
    return any(found.smoke.peak_dp > HIGHEST_FAN_PRESSURE for found in run.under("published").judgements)


def _is_hot_over_people(found: Judgement) -> bool:
    return bool((found.spread.by_space(found.smoke.t_hot) < found.cleared.spaces).any())


def _lingers_near_the_limit(found: Judgement) -> bool:
    near = found.spread.by_space(found.smoke.t_near)
    return any(
        near[space] < check.egress and check.limit > near[space] + _LINGERING for space, check in found.checks.items()
    )


def _passes_narrowly_beyond_the_fire_room(found: Judgement) -> bool:
    """There the door that lets people out lets smoke out too, so that a narrower one can be the better."""
    beyond = (check for space, check in found.checks.items() if space not in found.spread.fire_room)
    return any(check.limit - check.egress < THIN_MARGIN * check.limit for check in beyond)


def _shuts_in_use(run: FireRun, found: Judgement) -> bool:
    doors = (run.fire.floor.openings[number] for number in run.fire.escape.doors)
    passing = zip(doors, found.cleared.doors, strict=False)  # the way down a burning stair is no opening
    return run.working.door and any(door.close_time is not None and door.close_time < last for door, last in passing)


def _has_a_raised_q_max(run: FireRun) -> bool:
    is_automatic = run.fire.floor.q_max is None and not run.working.sprinkler
    return is_automatic and run.fire.q_max_rules.basis != "windows"


def _needs_a_broken_window(run: FireRun) -> bool:
    if all(time == math.inf for found in run.judgements for time in found.smoke.break_times):
        return False
    models = run.fire.floor.conditions.models
    return any(run.under(model, windows_break=False).judgement.verdict == "NG" for model in models)


def _of_one_fire(run: FireRun, floor_passes: bool) -> Iterator[Concern]:
    if run.verdict == "OK" and any(found.unstarted for found in run.judgements):
        yield Concern.NEVER_START
    if floor_passes and any(map(_lingers_near_the_limit, run.judgements)):
        yield Concern.NEAR_LIMIT
    if any(map(_is_hot_over_people, run.judgements)):
        yield Concern.HOT_LAYER
    if any(_shuts_in_use(run, found) for found in run.judgements):
        yield Concern.SHUT_IN_USE
    if fans_are_overloaded(run):
        yield Concern.FAN_PRESSURE
    if _has_a_raised_q_max(run):
        yield Concern.RAISED_Q_MAX
    if any(run.under(model).judgement.verdict != run.verdict for model in run.fire.floor.conditions.unchosen):
        yield Concern.OTHER_MODEL
    if floor_passes and run.under("displaced_air").judgement.verdict != "OK":
        yield Concern.DISPLACED_AIR
    if floor_passes and _needs_a_broken_window(run):
        yield Concern.WINDOW


def _fire_cautions(fires: Sequence[Sequence[FireRun]], floor_passes: bool) -> Iterator[Caution]:
    """Each kind once, with the fires that have it. A fire has a run for each of its scenarios."""

    def of(runs: Sequence[FireRun]) -> set[Concern]:
        kinds = {kind for run in runs for kind in _of_one_fire(run, floor_passes)}
        for run in runs[:1]:
            run.trials.forget()
        return kinds

    found, names = in_threads(Text("警告の確認: 火災", "Checking for warnings: fire"), of, fires), defaultdict(list)
    for runs, kinds in zip(fires, found, strict=True):
        for kind in kinds:
            names[kind].append(runs[0].fire.name)
    yield from (Caution(kind, tuple(sorted(names[kind]))) for kind in Concern if kind in names)


def _risk_cautions(fires: Fires, risk: Risk, given: RiskInputs) -> Iterator[Caution]:
    passes = risk.verdict == "OK"
    yield from system_cautions(fires.floor, given)
    yield from _fire_cautions([[row.run for row in room.verification.rows if row.run] for room in risk.ranked], passes)
    passing = (room for room in risk.ranked if room.verification.verdict == "OK")
    slower = [room.fire.name for room in passing if any(row.slower_fire_fails for row in room.verification.rows)]
    if slower:
        yield Caution(Concern.SLOWER_FAILS, tuple(slower))
    failing = [each.fire.name for each in fires.ranked if each.verdict != "OK"]
    if passes and failing:
        yield Caution(Concern.TYPED_FIRE_FAILS, tuple(failing))


def floor_cautions(fires: Fires, risk: Risk | None = None, given: RiskInputs | None = None) -> Iterator[Caution]:
    """With a `risk`, they are of its design fires, whose margins are thin by design."""
    passes = (risk or fires).verdict == "OK"
    yield from input_cautions(fires.routes, sorted((each.fire for each in fires.ranked), key=lambda fire: fire.space))
    if passes:
        yield from passing_cautions(fires.routes)
    if risk and given:
        yield from _risk_cautions(fires, risk, given)
        return
    thin = [run.fire.name for run in fires.ranked if any(map(_passes_narrowly_beyond_the_fire_room, run.judgements))]
    if passes and thin:
        yield Caution(Concern.THIN_MARGIN, tuple(sorted(thin)))
    yield from _fire_cautions([[each] for each in fires.ranked], passes)
