"""The kind `floor` by cell names: its results, lists, warnings and automatic values."""

import functools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from riskevac_xl.core.errors import Notice
from riskevac_xl.core.inputs.parse import name_key
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.results import PASSES, Result, ResultLabel, Verdict, finite, worst
from riskevac_xl.engines.smoke.reader import automatic_conditions
from riskevac_xl.methods.method import Findings, InputRange, Method, ShownSmoke
from riskevac_xl.methods.shared.people import USUAL_FLOW_COEFFICIENT
from riskevac_xl.methods.shared.risk import RISK_RESULTS, scenario_result
from riskevac_xl.methods.shared.uses import USES

from .calculation import Fires, run_fires
from .cautions.caution import Caution, Concern
from .cautions.of_runs import floor_cautions
from .cautions.wording import notice
from .fire import RoomFire
from .fitting import unlikely_sizes
from .fixes.offers import Fix, fire_fixes, risk_fixes
from .form import FLOOR, read_risk
from .model import Floor
from .reader import automatic_speed, read_floor, space_numbers
from .risk import Risk, RiskInputs, VerifiedRoom, verify_floor
from .route_b.calculation import RouteB, verify_route_b
from .route_b.cautions import typed_value_warnings
from .route_b.lists import route_b_lists, route_b_warnings
from .route_b.reader import read_route_b
from .trial import FireRun, ModelRun, run_fire
from .wording import added_warnings, changed_places

Rows = list[dict[str, Result]]

RESULTS = {
    "verdict": ResultLabel("全室火災の判定", "Verdict, every fire"),
    "margin": ResultLabel("余裕時間", "Margin", unit="s"),
    "worst_fire_room": ResultLabel("最も不利な火災室", "Worst fire room"),
    "shown_fire_room": ResultLabel("詳しく示す火災室", "Fire shown"),
    **RISK_RESULTS,
    "p_cas_needed": ResultLabel("必要な死傷確率 (最大の火災室)", "Casualty probability needed, worst room"),
    "route_b_verdict": ResultLabel("ルート B の判定", "Route B verdict"),
    "overall_verdict": ResultLabel("総合判定", "Overall verdict"),
}


@dataclass(frozen=True)
class FloorResult:
    """All that was calculated of a floor. Its cautions and fixes take more runs, so they are found on demand."""

    fires: Fires
    given: RiskInputs | None
    risk: Risk | None
    shown: FireRun
    route_b: RouteB | None
    wants_fixes: bool

    @functools.cached_property
    def cautions(self) -> list[Caution]:
        return list(floor_cautions(self.fires, self.risk, self.given))

    @functools.cached_property
    def fixes(self) -> list[Fix] | None:
        """The changes with which a failing floor would pass. None if none are looked for."""
        if not self.wants_fixes or self.simulated == "OK":
            return None
        if self.risk and self.given:
            return risk_fixes(self.floor, self.risk, self.given, self.cautions)
        return fire_fixes(self.fires, self.cautions)

    @property
    def floor(self) -> Floor:
        return self.fires.floor

    @property
    def simulated(self) -> Verdict:
        """The risk's verdict if it is verified, since that chooses its own design fires; or else the typed α's."""
        return self.risk.verdict if self.risk else self.fires.verdict

    @property
    def overall(self) -> Verdict:
        """The worse of the simulation and Route B, if that is asked for. Neither can hide the other."""
        route_b = self.route_b.verdict if self.route_b else "OK"
        return worst((self.simulated, route_b))


def _shown_space(v: Values, worst_fire: RoomFire) -> int:
    typed = v.text("show_fire")
    return space_numbers(v)[name_key(typed)] if typed else worst_fire.space


def _shown(v: Values, fires: Fires, risk: Risk | None) -> FireRun:
    """The fire that is shown in detail. A scenario with nothing to verify is shown at the typed α."""
    scenario = v.number_or_none("show_scenario")
    if not (risk and scenario):
        return fires.of(_shown_space(v, fires.ranked[0].fire))
    space = _shown_space(v, risk.ranked[0].fire)
    row = risk.of(space).rows[int(scenario) - 1]
    return row.run or run_fire(fires.of(space).trials, row.scenario.subject, fires.floor.alpha, fires.floor.t_max)


def run_floor(v: Values, with_fixes: bool = True) -> FloorResult:
    """Every fire; then the risk and Route B, if they are asked for."""
    floor = read_floor(v)
    given = read_risk(v)
    fires = run_fires(floor)
    risk = verify_floor(fires.routes, given) if given else None
    wants_fixes = with_fixes and v["find_fixes"] is not False
    route_b = verify_route_b(read_route_b(v, floor), wants_fixes) if v["verify_route_b"] else None
    return FloorResult(fires, given, risk, _shown(v, fires, risk), route_b, wants_fixes)


def results_of(run: FloorResult) -> dict[str, Result]:
    worst_fire = run.fires.ranked[0]
    risk = run.risk
    return {
        "verdict": run.fires.verdict,
        "margin": finite(worst_fire.margin),
        "worst_fire_room": worst_fire.fire.name,
        "shown_fire_room": run.shown.fire.name,
        "risk_verdict": risk.verdict if risk else None,
        "risk_acceptable": risk.case.acceptable_risk if risk else None,
        "p_cas_acceptable": finite(risk.case.allowed) if risk else None,
        "p_cas_needed": risk.governing.needed if risk else None,
        "route_b_verdict": run.route_b.verdict if run.route_b else None,
        "overall_verdict": run.overall,
    }


def governing_name(run: FireRun) -> str | None:
    space = run.deciding.judgement.governing
    return None if space is None else run.fire.floor.spaces[space].name


def fire_rows(fires: Fires) -> Rows:
    return [
        {
            "fire_room": run.fire.name,
            "verdict": run.verdict,
            "margin": finite(run.margin),
            "governing_space": governing_name(run),
            "smoke_model": run.deciding.setting.model,
            "q_max": run.fire.q_max(run.working.sprinkler),
        }
        for run in fires.ranked
    ]


def _space_row(fire: RoomFire, run: ModelRun, number: int) -> dict[str, Result]:
    space = fire.floor.spaces[number]
    found = run.of(number)
    has_a_start = space.people or number == fire.space
    return {
        "name": space.name,
        "t_start": finite(found.starts[number]) if has_a_start else None,
        "t10": finite(found.spread.by_space(found.smoke.t10)[number]),
        "t_limit": finite(found.spread.by_space(found.smoke.t_limit)[number]),
        "t_empty": finite(found.t_empty(number)),
        "occupants": space.people,
        "calculated": number in found.spread.calculated,
        "smoke_model": run.setting.model,
    }


def space_rows(fire: RoomFire, run: ModelRun) -> Rows:
    """Every space but the stairs, in the table's order."""
    floor = fire.floor
    listed = (n for n in range(len(floor.spaces)) if not floor.is_safe(n, fire.space))
    return [_space_row(fire, run, n) for n in sorted(listed, key=lambda n: floor.spaces[n].row)]


def _remedy_rows(run: FloorResult) -> Iterator[dict[str, Result]]:
    """A row for each place that a fix changes, or one for a change to the whole floor."""
    for number, fix in enumerate(run.fixes or (), 1):
        warnings = "\n".join(map(str, added_warnings(fix)))
        for change in fix.changes:
            places = changed_places(run.floor, change) or {"": change.value}
            for where, value in places.items():
                yield {
                    "fix": number,
                    "change": change.key,
                    "where": where or None,
                    "passes_at": float(value),
                    "warnings": warnings or None,
                }


def _risk_fire_row(room: VerifiedRoom) -> dict[str, Result]:
    return {
        "fire_room": room.fire.name,
        "verdict": room.verification.verdict,
        "p_cas_needed": room.verification.needed,
        "p_cas_acceptable": finite(room.verification.allowed),
        "risk_ratio": room.verification.case.risk_ratio,
    }


def _scenario_rows(rooms: Iterable[VerifiedRoom]) -> Iterator[dict[str, Result]]:
    for room in rooms:
        for row in room.verification.rows:
            margin = row.run.margin if row.run else None
            yield {"fire_room": room.fire.name, **scenario_result(row, margin)}


def details_of(run: FloorResult) -> dict[str, Rows]:
    """The lists that go with the results, by name."""
    rooms = run.risk.ranked if run.risk else ()
    return {
        **route_b_lists(run.route_b),
        "fires": fire_rows(run.fires),
        "spaces": space_rows(run.shown.fire, run.shown.deciding),
        "risk_fires": [_risk_fire_row(room) for room in rooms],
        "scenarios": list(_scenario_rows(rooms)),
        "remedies": list(_remedy_rows(run)),
    }


def _unreviewed(v: Values) -> list[Caution]:
    """One caution for all that an import left to be confirmed, which points at the first such row."""
    waiting = [row for row in v.rows("to_review") if not row.flag("confirmed")]
    if not waiting:
        return []
    names = tuple(dict.fromkeys(row.text("input") for row in waiting))
    return [Caution(Concern.UNREVIEWED, names, ("to_review", waiting[0].row, "confirmed"))]


def warnings_of(v: Values, run: FloorResult) -> list[Notice]:
    cautions = [*_unreviewed(v), *run.cautions]
    typed = typed_value_warnings(v, run.floor, run.route_b) if run.route_b else ()
    return [*map(notice, cautions), *unlikely_sizes(v), *route_b_warnings(run.route_b, run.simulated), *typed]


def _automatic(v: Values) -> dict[str, float | None]:
    usual = {"occupant_density": USES[v.text("use")].density, "flow_coefficient": USUAL_FLOW_COEFFICIENT}
    return {**automatic_conditions(v), **usual, "walking_speed": automatic_speed(v)}


def _calculate(v: Values) -> Findings[FloorResult]:
    run = run_floor(v)
    results = results_of(run) | {PASSES: run.overall == "OK"}
    return Findings(run, results, warnings_of(v, run), details_of(run))


def _shown_smoke(v: Values) -> ShownSmoke:
    """The fire shown, under the first smoke model. Only a scenario needs the risk verified."""
    inputs = v if v["show_scenario"] else v.changed(verify_risk=False)
    shown = run_floor(inputs, with_fixes=False).shown
    first = shown.runs[0]
    smoke = replace(first.judgement.smoke, t_end=shown.length)
    return ShownSmoke(shown.trials.plan(first.setting, shown.alpha), smoke, shown.fire.floor.output_interval)


METHOD = Method(
    key="floor",
    examples={"two_cores": FLOOR},
    results=RESULTS,
    calculate=_calculate,
    automatic=_automatic,
    verdicts=("verdict", "risk_verdict", "route_b_verdict", "overall_verdict"),
    measure=lambda v: "p_cas_needed" if v["verify_risk"] else "margin",
    brief=lambda v: results_of(run_floor(v, with_fixes=False)),
    headlines=("overall_verdict", "verdict", "margin", "worst_fire_room", "risk_verdict", "route_b_verdict"),
    shown_smoke=_shown_smoke,
    input_range=InputRange("floor_inputs", FLOOR),
)
