"""The free plan by cell names."""

import math

from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.results import Result, ResultLabel, finite
from riskevac_xl.engines.smoke.reader import automatic_conditions
from riskevac_xl.engines.smoke.results import Smoke
from riskevac_xl.methods.method import Findings, Method, ShownSmoke
from riskevac_xl.methods.shared.rooms.fitting import plan_misfits
from riskevac_xl.methods.shared.size_wording import size_warnings

from .calculation import PlanRun, run_plan
from .form import PLAN
from .reader import read_plan
from .wording import plan_notice

RESULTS = {
    "fire_room_t10": ResultLabel("火災室の煙層 10% 降下", "Fire room: layer down 10 %", unit="s"),
    "fire_room_t_limit": ResultLabel("火災室の限界時間", "Fire room: layer at the limit", unit="s"),
    "first_t_limit": ResultLabel("他の室の最初の限界時間", "Other rooms: first at the limit", unit="s"),
    "first_t_limit_published": ResultLabel("同上、公表モデル", "The same, by the published model", unit="s", since=2),
    "first_t_limit_expansion": ResultLabel("同上、熱膨張モデル", "The same, by the expansion model", unit="s", since=2),
}


def _results(run: PlanRun) -> dict[str, Result]:
    fire = run.given.fire_room
    smoke = run.smoke

    def first(each: Smoke) -> float | None:
        """When the first room other than the fire room reaches the limit."""
        return finite(min((time for room, time in enumerate(each.t_limit) if room != fire), default=math.inf))

    return {
        "fire_room_t10": finite(smoke.t10[fire]),
        "fire_room_t_limit": finite(smoke.t_limit[fire]),
        "first_t_limit": first(smoke),
        **{f"first_t_limit_{model}": first(each) for model, each in run.runs.items()},
    }


def room_results(run: PlanRun) -> list[dict[str, Result]]:
    smoke = run.smoke
    return [
        {
            "name": room.name,
            "t10": finite(smoke.t10[i]),
            "t_limit": finite(smoke.t_limit[i]),
            "lowest_layer": smoke.lowest[i],
            "peak_temp": smoke.peak_temp[i],
            **{f"t_limit_{model}": finite(each.t_limit[i]) for model, each in run.runs.items()},
        }
        for i, room in enumerate(run.given.layout.rooms)
    ]


def _calculate(v: Values) -> Findings[PlanRun]:
    run = run_plan(read_plan(v))
    warnings = [*size_warnings(plan_misfits(v)), *map(plan_notice, run.cautions())]
    return Findings(run, _results(run), warnings, {"rooms": room_results(run)})


def _automatic(v: Values) -> dict[str, float]:
    given = read_plan(v)
    return automatic_conditions(v) | {"q_max": given.layout.automatic_q_max(given.fire_room)}


def _shown_smoke(v: Values) -> ShownSmoke:
    given = read_plan(v)
    return ShownSmoke(given.plan, run_plan(given).smoke, given.output_interval)


METHOD = Method(
    key="plan",
    examples={"two_cores": PLAN},
    results=RESULTS,
    calculate=_calculate,
    automatic=_automatic,
    measure=lambda _: "first_t_limit",
    is_quick=lambda v: len(v.rows("rooms")) <= 20,
    headlines=("fire_room_t_limit", "first_t_limit"),
    shown_smoke=_shown_smoke,
    cases_at_once=20,
)
