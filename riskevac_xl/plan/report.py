"""The free plan by cell names."""

import math

from ..inputs.values import Values
from ..method import Method, Report
from ..results import Result, finite
from ..smoke.reader import automatic_conditions
from ..smoke.results import Smoke
from ..text import Text
from .calculation import PlanRun, run_plan
from .fitting import plan_misfits
from .form import PLAN
from .reader import read_plan
from .size_wording import size_warnings
from .wording import plan_notice

RESULTS = {
    "fire_room_t10": Text("火災室の煙層 10% 降下", "Fire room: layer down 10 %"),
    "fire_room_t_limit": Text("火災室の限界時間", "Fire room: layer at the limit"),
    "first_t_limit": Text("他の室の最初の限界時間", "Other rooms: first at the limit"),
    "first_t_limit_published": Text("同上、公表モデル", "The same, by the published model"),
    "first_t_limit_expansion": Text("同上、熱膨張モデル", "The same, by the expansion model"),
}


def _results(run: PlanRun) -> dict[str, Result]:
    fire, smoke = run.given.fire_room, run.smoke

    def first(each: Smoke) -> float | None:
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


def _calculate(v: Values) -> Report[PlanRun]:
    run = run_plan(read_plan(v))
    warnings = [*size_warnings(plan_misfits(v)), *map(plan_notice, run.cautions())]
    return Report(run, _results(run), warnings, {"rooms": room_results(run)})


def _automatic(v: Values) -> dict[str, float]:
    given = read_plan(v)
    return automatic_conditions(v) | {"q_max": given.layout.automatic_q_max(given.fire_room)}


FREE_PLAN = Method(
    key="plan",
    examples={"two_cores": PLAN},
    results=RESULTS,
    calculate=_calculate,
    automatic=_automatic,
    measure=lambda _: "first_t_limit",
    is_quick=lambda v: len(v.rows("rooms")) <= 20,
    later_results=("first_t_limit_published", "first_t_limit_expansion"),
)
