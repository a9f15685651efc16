"""The building method by cell names: its results, warnings and automatic values."""

import math
from dataclasses import asdict

from ..errors import Notice
from ..inputs.values import Values
from ..method import Method, Report
from ..results import PASSES, Result, finite
from ..smoke.reader import automatic_conditions
from ..text import Text
from .calculation import FloorRun, run_floor
from .cautions import fire_cautions, input_cautions
from .form import FLOOR
from .inputs import SPACES, STAIRS
from .model import CORRIDOR, FIRE_ROOM
from .reader import read_floor
from .routes import automatic_egress
from .smoke_plan import automatic_q_max
from .wording import FACTORS, notice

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
}


def results_of(run: FloorRun) -> dict[str, Result]:
    j, smoke = run.judgement, run.smoke
    return {
        "verdict": j.verdict,
        "margin": finite(j.margin),
        "fire_room_verdict": j.room.verdict,
        "corridor_verdict": j.floor.verdict,
        "fire_room_t10": finite(smoke.t10[FIRE_ROOM]),
        "fire_room_t_limit": finite(smoke.t_limit[FIRE_ROOM]),
        "corridor_t10": finite(smoke.t10[CORRIDOR]),
        "corridor_t_limit": finite(smoke.t_limit[CORRIDOR]),
        "t_egress_room": finite(j.room.egress),
        "t_egress_floor": finite(j.floor_egress),
        **{f"t_egress_{key.lower()}": finite(j.times.get(key, math.nan)) for key in FACTORS},
        "governing_factor": j.governing,
        "vestibule_backs_up": run.routes.backs_up(),
    }


def warnings_of(run: FloorRun) -> list[Notice]:
    return list(map(notice, (*input_cautions(run.floor), *fire_cautions(run))))


def automatic_values(v: Values) -> dict[str, float | None]:
    floor, doors = read_floor(v), [f"{space}{n}_door" for space in ("vestibule", "stair") for n in STAIRS]
    return {
        **asdict(automatic_egress(floor)),
        **automatic_conditions(v),
        **{f"{door}_smoke_width": v.number_or_none(f"{door}_width") for door in doors},
        **{f"air_temp_{space}": v.number("air_temp") for space in SPACES},
        "q_max": automatic_q_max(floor),
    }


def _calculate(v: Values) -> Report[FloorRun]:
    run = run_floor(read_floor(v))
    return Report(run, results_of(run) | {PASSES: run.verdict == "OK"}, warnings_of(run))


BUILDING = Method(
    key="building",
    examples={"office": FLOOR},
    results=RESULTS,
    calculate=_calculate,
    automatic=automatic_values,
    verdicts=("fire_room_verdict", "corridor_verdict", "verdict"),
)
