"""The building method by cell names: its results, warnings and automatic values."""

import math
from collections.abc import Callable
from dataclasses import asdict

from riskevac_xl.core.errors import Notice
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.results import PASSES, Result, ResultLabel, finite, worst
from riskevac_xl.engines.smoke.model import SmokeModel
from riskevac_xl.engines.smoke.reader import automatic_conditions
from riskevac_xl.engines.smoke.wording import MODELS
from riskevac_xl.methods.method import Findings, InputRange, Method, ShownSmoke

from .calculation import BuildingRuns
from .cautions import fire_cautions, input_cautions, model_cautions
from .form import BUILDING
from .inputs import SPACES, STAIRS
from .model import CORRIDOR, FIRE_ROOM
from .reader import read_building
from .routes import automatic_egress, routes_of
from .smoke_plan import automatic_q_max
from .wording import FACTORS, notice

Getter = Callable[[BuildingRuns], Result]
RESULTS = {
    "verdict": ResultLabel("判定", "Verdict"),
    "margin": ResultLabel("余裕時間", "Margin", unit="s"),
    "fire_room_verdict": ResultLabel("火災室の判定", "Fire-room check"),
    "corridor_verdict": ResultLabel("廊下の判定", "Corridor check"),
    "fire_room_t10": ResultLabel("火災室の煙層 10% 降下", "Fire room: layer down 10 %", unit="s"),
    "fire_room_t_limit": ResultLabel("火災室の限界時間", "Fire room: layer at the limit", unit="s"),
    "corridor_t10": ResultLabel("廊下の煙層 10% 降下", "Corridor: layer down 10 %", unit="s"),
    "corridor_t_limit": ResultLabel("廊下の限界時間", "Corridor: layer at the limit", unit="s"),
    "t_egress_room": ResultLabel("火災室の避難完了", "Fire-room egress ends", unit="s"),
    "t_egress_floor": ResultLabel("階避難の完了", "Floor egress ends", unit="s"),
    **{
        f"t_egress_{key.lower()}": ResultLabel(f"{key}  {label.ja}", f"{key}  {label.en}", unit="s")
        for key, label in FACTORS.items()
    },
    "governing_factor": ResultLabel("階避難を決める要因", "Governing factor"),
    "vestibule_backs_up": ResultLabel("付室から人があふれる", "Vestibules back up"),
    **{
        f"verdict_{key}": ResultLabel(f"{name.ja}の判定", f"Verdict of the {name.en}", since=2)
        for key, name in MODELS.items()
    },
}


def _factor(key: str) -> Getter:
    return lambda runs: finite(runs.shown.judgement.times.get(key, math.nan))


def _verdict_of(model: SmokeModel) -> Getter:
    return lambda runs: runs.of(model).verdict


# Each makes only the runs that it needs. Every check is the worse of the chosen models'; times are of the one shown.
GETTERS: dict[str, Getter] = {
    "verdict": lambda runs: runs.verdict,
    "margin": lambda runs: finite(runs.deciding.judgement.margin),
    "fire_room_verdict": lambda runs: worst(run.judgement.room.verdict for run in runs.chosen),
    "corridor_verdict": lambda runs: worst(run.judgement.corridor.verdict for run in runs.chosen),
    "fire_room_t10": lambda runs: finite(runs.shown.smoke.t10[FIRE_ROOM]),
    "fire_room_t_limit": lambda runs: finite(runs.shown.smoke.t_limit[FIRE_ROOM]),
    "corridor_t10": lambda runs: finite(runs.shown.smoke.t10[CORRIDOR]),
    "corridor_t_limit": lambda runs: finite(runs.shown.smoke.t_limit[CORRIDOR]),
    "t_egress_room": lambda runs: finite(runs.shown.judgement.room.egress),
    "t_egress_floor": lambda runs: finite(runs.shown.judgement.floor_egress),
    **{f"t_egress_{key.lower()}": _factor(key) for key in FACTORS},
    "governing_factor": lambda runs: runs.shown.judgement.governing,
    "vestibule_backs_up": lambda runs: routes_of(runs.building).backs_up(),
    **{f"verdict_{model}": _verdict_of(model) for model in MODELS},
}


def results_of(runs: BuildingRuns) -> dict[str, Result]:
    return {name: getter(runs) for name, getter in GETTERS.items()}


def warnings_of(runs: BuildingRuns) -> list[Notice]:
    return list(map(notice, (*model_cautions(runs), *input_cautions(runs.building), *fire_cautions(runs))))


def automatic_values(v: Values) -> dict[str, float | None]:
    """What each input that may be left blank comes to when it is."""
    building = read_building(v)
    doors = [f"{space}{n}_door" for space in ("vestibule", "stair") for n in STAIRS]
    return {
        **asdict(automatic_egress(building)),
        **automatic_conditions(v),
        **{f"{door}_smoke_width": v.number_or_none(f"{door}_width") for door in doors},
        **{f"air_temp_{space}": v.number("air_temp") for space in SPACES},
        "q_max": automatic_q_max(building),
    }


def _calculate(v: Values) -> Findings[BuildingRuns]:
    run = BuildingRuns(read_building(v))
    return Findings(run, results_of(run) | {PASSES: run.verdict == "OK"}, warnings_of(run))


def _brief(v: Values) -> dict[str, Result]:
    runs = BuildingRuns(read_building(v))
    return {name: GETTERS[name](runs) for name in ("verdict", "margin")}


def shown_smoke(runs: BuildingRuns) -> ShownSmoke:
    return ShownSmoke(runs.shown.plan, runs.shown.smoke, runs.building.output_interval)


METHOD = Method(
    key="building",
    examples={"office": BUILDING},
    results=RESULTS,
    calculate=_calculate,
    automatic=automatic_values,
    verdicts=(*(f"verdict_{model}" for model in MODELS), "fire_room_verdict", "corridor_verdict", "verdict"),
    measure=lambda _: "margin",
    is_quick=lambda _: True,
    brief=_brief,
    headlines=("verdict", "margin"),
    shown_smoke=lambda v: shown_smoke(BuildingRuns(read_building(v))),
    input_range=InputRange("floor_inputs", BUILDING),
    cases_at_once=50,
)
