"""One floor and one fire, from checked inputs to smoke, egress and a verdict."""

import math
from dataclasses import dataclass

from ..errors import Notice
from ..inputs.values import Values
from ..results import Result, finite
from ..smoke.engine import Simulator
from ..smoke.model import Plan
from ..smoke.results import Smoke
from ..text import Text
from .cautions import cautions, input_cautions
from .egress import FACTORS, Routes
from .routes import routes_of
from .smoke_plan import CORRIDOR, FIRE_ROOM, build_plan
from .verdict import Judgement, judge_run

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


@dataclass(frozen=True)
class FloorRun:
    values: Values
    plan: Plan
    routes: Routes
    smoke: Smoke
    judgement: Judgement

    @property
    def results(self) -> dict[str, Result]:
        j, smoke = self.judgement, self.smoke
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
            "vestibule_backs_up": self.routes.backs_up(),
        }

    @property
    def cautions(self) -> list[Notice]:
        """Those of this fire alone."""
        return cautions(self.values, self.routes, self.smoke, self.judgement)

    @property
    def warnings(self) -> list[Notice]:
        return [*input_cautions(self.values), *self.cautions]


def run_floor(v: Values) -> FloorRun:
    plan, routes = build_plan(v), routes_of(v)
    simulator = Simulator(plan, v["dt"])
    smoke = simulator.run(v["t_max"])
    return FloorRun(v, plan, routes, smoke, judge_run(v, routes, simulator, smoke))
