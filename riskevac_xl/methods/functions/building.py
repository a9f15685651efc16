"""Worksheet functions for the kind `building`."""

import functools
from dataclasses import replace
from typing import Any

import numpy as np

from riskevac_xl.core.errors import InputError, refuse
from riskevac_xl.core.inputs.fields import Field
from riskevac_xl.core.inputs.rules import at_most
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.results import Result
from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.engine import Simulator, output_times
from riskevac_xl.engines.smoke.fire import heat_release, sprinkler_q_max, unsprinklered_q_max
from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.building.form import BUILDING, sizes_fit
from riskevac_xl.methods.building.method import GETTERS, RESULTS, warnings_of
from riskevac_xl.methods.building.reader import read_building
from riskevac_xl.methods.building.routes import routes_of
from riskevac_xl.methods.building.smoke_plan import build_plan

from .declaration import CHANGES, Function, inputs_of, one, result_name, with_warnings

CACHED_RESULTS, CACHED_SERIES = 1024, 16
_field = BUILDING.field
_SHEET_NAMES = {  # of the arguments of RB_EGRESS that the sheet calls otherwise
    "vestibule_area": "vestibule1_area",
    "vestibule_door_width": "vestibule1_door_width",
    "stair_door_width": "stair1_door_width",
    "room_door_width": "room_door_total_width",
}


@functools.lru_cache(CACHED_RESULTS)
def building_runs(v: Values) -> BuildingRuns:
    return BuildingRuns(read_building(v))


def _building_result(v: Values, name: str) -> Result | Text:
    runs = building_runs(v)
    if name in GETTERS:
        return GETTERS[name](runs)
    return with_warnings({}, warnings_of(runs))[name]


@functools.lru_cache(CACHED_SERIES)
def smoke_series(v: Values) -> list[list[Any]]:
    """The table of RB_SMOKE, by the first of the chosen smoke models."""
    building = read_building(v)
    plan = build_plan(building)
    simulator = Simulator(plan, building.conditions.dt, model=building.conditions.models[0])
    series = simulator.series(building.t_max, output_times(building.t_max, building.output_interval))
    headings = [f"{room.name}_{quantity}" for room in plan.rooms for quantity in ("z", "temp")]
    layers = np.dstack([series.rooms["z"], series.rooms["temp"]]).reshape(len(series.times), -1)
    return [["time", "q", *headings], *np.column_stack([series.times, series.q, layers]).tolist()]


def _q_max(
    ceiling_height: float,
    sprinkler: bool,
    width: float | None,
    height: float | None,
    door_width: float | None,
    door_height: float | None,
) -> float:
    """The peak heat release in kW. `width` and `height` are the window's."""
    if sprinkler:
        return sprinkler_q_max(ceiling_height)
    if width is None or height is None:
        message = Text(
            "スプリンクラー無しでは、窓の幅と高さが必要です。",
            "without sprinklers, give the window's width and height.",
        )
        raise refuse("width", message)
    if (door_width is None) != (door_height is None):
        raise refuse("door_width", Text("扉の幅と高さは対で指定します。", "give the doors' width and height together."))
    return unsprinklered_q_max(ceiling_height, [(width, height)], [(door_width or 0, door_height or 0)]).value


@functools.cache
def _example_building() -> Values:
    return BUILDING.check(BUILDING.example())


def _refuse_impossible_sizes(building: Values, arguments: list[str]) -> None:
    """Refuse the arguments that the sheet would. The other sizes are the example's, and egress does not use them."""
    argument_of = {_SHEET_NAMES.get(name, name): name for name in arguments}
    problems = sizes_fit(building.changed(window_width=0.0, vestibule1_vent_width=0.0))
    own = [replace(problem, name=argument_of[problem.name]) for problem in problems if problem.name in argument_of]
    if own:
        raise InputError(own)


def _egress_times(*arguments: float) -> dict[str, float]:
    """The egress times A to E in s, by the sheet's own rules.

    They are those of the example building with one stair and one vestibule, of the total sizes.
    """
    given = dict(zip((argument.name for argument in _EGRESS), arguments, strict=True))
    if given["fire_room_area"] > given["total_room_area"]:
        raise refuse("fire_room_area", at_most("total_room_area", given["total_room_area"]), given["fire_room_area"])
    if given["vestibule_area"] and not given["vestibule_door_width"]:
        raise refuse(
            "vestibule_door_width", Text("付室があれば 0 より大きくします。", "must be above 0 with a vestibule."), 0
        )
    typed = {_SHEET_NAMES.get(name, name): value for name, value in given.items()}
    building = _example_building().changed(stair2_door_width=0.0, **typed)
    _refuse_impossible_sizes(building, list(given))
    routes = routes_of(read_building(building))
    return routes.times(given["t_start_fire_room"], given["t_start_other"])


def _egress_table(*arguments: float) -> list[list[Any]]:
    times = _egress_times(*arguments)
    governing = max(times, key=lambda factor: times[factor])
    return [["factor", "time", "governs"], *([factor, time, factor == governing] for factor, time in times.items())]


_EGRESS = (
    one(_field("total_room_area")),
    one(_field("fire_room_area")),
    one(_field("corridor_area")),
    one(replace(_field("vestibule1_area"), label=Text("付室面積の合計", "Total vestibule area")), "vestibule_area"),
    one(replace(_field("vestibule_door_total_width"), or_zero=True), "vestibule_door_width"),
    one(_field("stair_door_total_width"), "stair_door_width"),
    one(_field("room_door_total_width"), "room_door_width"),
    one(_field("t_start_fire_room")),
    one(_field("t_start_other")),
    one(_field("occupant_density"), default=0.125),
    one(_field("walking_speed"), default=1.3),
    one(_field("corridor_width"), default=2.0),
    one(_field("flow_coefficient"), default=1.5),
)
_EGRESS_EXAMPLE = (2000, 500, 200, 30, 3, 1.7, 2.4, 60, 130)

FUNCTIONS = (
    Function(
        "RB_QMAX",
        Text(
            "設計火源の最大発熱速度 (kW)。扉による値とスプリンクラー作動時の値が下限 (仮定)",
            "Peak heat release of the design fire (kW); at least the doors', and a sprinklered fire's (assumed)",
        ),
        (
            one(_field("fire_room_height"), "ceiling_height"),
            one(_field("sprinkler")),
            one(replace(_field("window_width"), or_zero=False), "width", None),
            one(
                Field("height", Text("窓の高さ (上端 − 下端)", "Window height, top less bottom"), "m", 0.01, 30),
                default=None,
            ),
            one(
                Field("door_width", Text("開いている扉の幅の合計", "Width of all open doors"), "m", 0, 2000),
                default=None,
            ),
            one(Field("door_height", Text("扉の高さ", "Door height"), "m", 0.01, 30), default=None),
        ),
        _q_max,
        (2.8, "no", 25, 1.7),
    ),
    Function(
        "RB_HRR",
        Text("設計火源の発熱速度 min(α t², Qmax) (kW)", "Heat release of the design fire, min(α t², Qmax) (kW)"),
        (
            one(Field("time", Text("時刻", "Time"), "s", 0, 1e6)),
            one(replace(_field("alpha"), low=0)),
            one(_field("q_max")),
        ),
        heat_release,
        (120, 0.05, 3000),
    ),
    Function(
        "RB_EGRESS",
        Text("階避難時間 (s)。幅と付室面積は合計値", "Floor egress time (s). Widths and the vestibule area are totals"),
        _EGRESS,
        lambda *arguments: max(_egress_times(*arguments).values()),
        _EGRESS_EXAMPLE,
    ),
    Function(
        "RB_EGRESS_TABLE",
        Text("避難時間 A〜E と、決め手になる要因の表", "A table of the egress times A to E, and which governs"),
        _EGRESS,
        _egress_table,
        _EGRESS_EXAMPLE,
    ),
    Function(
        "RB_SMOKE",
        Text(
            "発熱速度と、各室の煙層高さ・温度の時系列",
            "A time series of heat release, and each room's layer height and temperature",
        ),
        (inputs_of(BUILDING), CHANGES),
        lambda inputs, changes: smoke_series(BUILDING.check(BUILDING.merged(inputs, changes))),
        ("example", [["t_max", 180], ["output_interval", 60]]),
    ),
    Function(
        "RB_FLOOR",
        Text("階の計算結果を 1 つ返します", "One result of a floor's calculation"),
        (inputs_of(BUILDING), result_name(RESULTS), CHANGES),
        lambda inputs, name, changes: _building_result(BUILDING.check(BUILDING.merged(inputs, changes)), name),
        ("example", "t_egress_floor", [["alpha", 0.05]]),
    ),
)
