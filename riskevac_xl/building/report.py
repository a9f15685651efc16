"""The building method by cell names: its results, warnings and automatic values."""

import math
from collections.abc import Callable
from dataclasses import asdict

from ..errors import Notice
from ..inputs.values import Values
from ..method import Method, Report
from ..results import PASSES, Result, finite, worst
from ..smoke.model import SmokeModel
from ..smoke.reader import automatic_conditions
from ..smoke.wording import MODELS
from ..text import Text
from .calculation import FloorRuns
from .cautions import fire_cautions, input_cautions, model_cautions
from .form import FLOOR
from .inputs import SPACES, STAIRS
from .model import CORRIDOR, FIRE_ROOM
from .reader import read_floor
from .routes import automatic_egress, routes_of
from .smoke_plan import automatic_q_max
from .wording import FACTORS, notice

Getter = Callable[[FloorRuns], Result]
RESULTS = {
    "verdict": Text("判定", "Verdict"),
    "margin": Text("余裕時間", "Margin"),
    "fire_room_verdict": Text("火災室の判定", "Fire-room check"),
    "corridor_verdict": Text("廊下の判定", "Corridor check"),
    "fire_room_t10": Text("火災室の煙層 10% 降下", "Fire room: layer down 10 %"),
    "fire_room_t_limit": Text("火災室の限界時間", "Fire room: layer at the limit"),
    "corridor_t10": Text("廊下の煙層 10% 降下", "Corridor: layer down 10 %"),
    "corridor_t_limit": Text("廊下の限界時間", "Corridor: layer at the limit"),
    "t_egress_room": Text("火災室の避難完了", "Fire-room egress ends"),
    "t_egress_floor": Text("階避難の完了", "Floor egress ends"),
    **{f"t_egress_{key.lower()}": f"{key}  " + label for key, label in FACTORS.items()},
    "governing_factor": Text("階避難を決める要因", "Governing factor"),
    "vestibule_backs_up": Text("付室から人があふれる", "Vestibules back up"),
    **{f"verdict_{key}": Text(f"{name.ja}の判定", f"Verdict of the {name.en}") for key, name in MODELS.items()},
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
    "corridor_verdict": lambda runs: worst(run.judgement.floor.verdict for run in runs.chosen),
    "fire_room_t10": lambda runs: finite(runs.shown.smoke.t10[FIRE_ROOM]),
    "fire_room_t_limit": lambda runs: finite(runs.shown.smoke.t_limit[FIRE_ROOM]),
    "corridor_t10": lambda runs: finite(runs.shown.smoke.t10[CORRIDOR]),
    "corridor_t_limit": lambda runs: finite(runs.shown.smoke.t_limit[CORRIDOR]),
    "t_egress_room": lambda runs: finite(runs.shown.judgement.room.egress),
    "t_egress_floor": lambda runs: finite(runs.shown.judgement.floor_egress),
    **{f"t_egress_{key.lower()}": _factor(key) for key in FACTORS},
    "governing_factor": lambda runs: runs.shown.judgement.governing,
    "vestibule_backs_up": lambda runs: routes_of(runs.floor).backs_up(),
    **{f"verdict_{model}": _verdict_of(model) for model in MODELS},
}


def results_of(runs: FloorRuns) -> dict[str, Result]:
    return {name: getter(runs) for name, getter in GETTERS.items()}


def warnings_of(runs: FloorRuns) -> list[Notice]:
    return list(map(notice, (*model_cautions(runs), *input_cautions(runs.floor), *fire_cautions(runs))))


def automatic_values(v: Values) -> dict[str, float | None]:
    floor, doors = read_floor(v), [f"{space}{n}_door" for space in ("vestibule", "stair") for n in STAIRS]
    return {
        **asdict(automatic_egress(floor)),
        **automatic_conditions(v),
        **{f"{door}_smoke_width": v.number_or_none(f"{door}_width") for door in doors},
        **{f"air_temp_{space}": v.number("air_temp") for space in SPACES},
        "q_max": automatic_q_max(floor),
    }


def _calculate(v: Values) -> Report[FloorRuns]:
    run = FloorRuns(read_floor(v))
    return Report(run, results_of(run) | {PASSES: run.verdict == "OK"}, warnings_of(run))


def _brief(v: Values) -> dict[str, Result]:
    runs = FloorRuns(read_floor(v))
    return {name: GETTERS[name](runs) for name in ("verdict", "margin")}


_BY_MODEL = tuple(f"verdict_{model}" for model in MODELS)
BUILDING = Method(
    key="building",
    examples={"office": FLOOR},
    results=RESULTS,
    calculate=_calculate,
    automatic=automatic_values,
    verdicts=(*_BY_MODEL, "fire_room_verdict", "corridor_verdict", "verdict"),
    later_results=_BY_MODEL,
    measure=lambda _: "margin",
    is_quick=lambda _: True,
    brief=_brief,
)
