"""The result sheet of a floor, and the cells that a run fills on it and on the list sheet."""

import math
from typing import Any

import numpy as np

from riskevac_xl.core.results import typed_or
from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.engine import Simulator, output_times
from riskevac_xl.formats.cells import names
from riskevac_xl.methods.building.calculation import BuildingRun, BuildingRuns
from riskevac_xl.methods.building.inputs import SPACES, STAIRS
from riskevac_xl.methods.building.method import RESULTS
from riskevac_xl.methods.building.model import CORRIDOR, FIRE_ROOM
from riskevac_xl.methods.building.wording import FACTORS, reason
from riskevac_xl.views.kind import Cells, automatic_cells
from riskevac_xl.views.layout import status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.charts import Line, hidden_block, stacked_bars
from riskevac_xl.views.layout.messages import draw_messages
from riskevac_xl.views.layout.outputs import WORDS, Column, Listing, paragraph, result, result_rows
from riskevac_xl.views.shared.smoke_views import (
    HEIGHT_CHART_ROWS,
    TIME_AXIS,
    chart_times,
    draw_smoke_charts,
    list_cells,
    other_model_cells,
    smoke_chart_cells,
)

from .models_panel import draw_models, model_cells

_OPENINGS = {
    "window": Text("<1-0> 窓", "<1-0> Window"),
    "room_door": Text("<1-2> 火災室 → 廊下", "<1-2> Fire room → corridor"),
    "corridor_vent": Text("<2-0> 廊下排煙窓", "<2-0> Corridor vent"),
    **{
        name: label
        for n in STAIRS
        for name, label in (
            (f"vestibule{n}_door", Text(f"<2-{n + 2}> 廊下 → 付室{n}", f"<2-{n + 2}> Corridor → vestibule {n}")),
            (f"vestibule{n}_vent", Text(f"<{n + 2}-0> 付室{n} 給排気口", f"<{n + 2}-0> Vestibule {n} vent")),
            (f"stair{n}_door", Text(f"→ 階段{n}", f"→ Stair {n}")),
        )
    },
}
ROOM_EGRESS = Line("room_egress", RESULTS["t_egress_room"], styles.RED, look="dot")
FLOOR_EGRESS = Line("floor_egress", RESULTS["t_egress_floor"], styles.BLUE, look="dot")
_ROOM_PRESSURES = Listing(
    "room_pressures",
    (Column(Text("室", "Room"), WORDS), Column("p (Pa)", styles.HUNDREDTHS), Column("Zs (m)", styles.HUNDREDTHS)),
    len(SPACES),
)
_OPENING_PRESSURES = Listing(
    "opening_pressures",
    (
        Column(Text("開口", "Opening"), WORDS, 2),
        Column(Text("床面 Δp (Pa)", "Floor Δp (Pa)"), styles.HUNDREDTHS),
        Column(Text("正味 (kg/s)", "Net (kg/s)"), styles.HUNDREDTHS),
    ),
    len(_OPENINGS),
)
_BAR_PARTS = (
    (Text("避難開始まで", "Until the start"), styles.LINE),
    (Text("歩行", "Walk"), styles.BLUE),
    (Text("滞留", "Queue"), styles.ORANGE),
    (RESULTS["corridor_t_limit"], "#37474F"),
)
_CHECKS = {
    Text("火災室", "Fire room"): ("fire_room_t10", "t_egress_room", "fire_room_t_limit", "fire_room_verdict"),
    Text("廊下 (階避難)", "Corridor (floor egress)"): (
        "corridor_t10",
        "t_egress_floor",
        "corridor_t_limit",
        "corridor_verdict",
    ),
}
_CHECK_HEADINGS = (
    Text("煙層 10% 降下 (s)", "Layer down 10 % (s)"),
    Text("避難完了 (s)", "Egress ends (s)"),
    Text("限界時間 (s)", "Layer at the limit (s)"),
    Text("判定", "Check"),
)


def _draw_verdict(page: Page) -> int:
    status.headline(page, 4, 0, "verdict", 2, 3)
    paragraph(page, 4, 2, "reason", 6, 4, styles.LEAD)
    page.put(7, 0, RESULTS["margin"] + " (s)", styles.OUTPUT | {"bg_color": styles.PLAIN_TINT})
    result(page, 7, 1, "margin", styles.TENTHS)
    row = draw_messages(page, 8) + 1
    page.sheet.set_row(row, 28)
    for column, label in enumerate(_CHECK_HEADINGS, 2):
        page.put(row, column, label, styles.HEADING)
    paragraph(page, row, 0, "whose_times", 2, 1, styles.HEADING)
    page.put(row, 6, Text("総合判定", "Both checks"), styles.HEADING, 2)
    result(page, row + 1, 6, "verdict", styles.GENERAL, 2, 2)
    for at, (label, results) in enumerate(_CHECKS.items(), row + 1):
        page.put(at, 0, label, styles.OUTPUT | {"bg_color": styles.PLAIN_TINT}, 2)
        for column, name in enumerate(results, 2):
            result(page, at, column, name, styles.GENERAL if name.endswith("verdict") else styles.TENTHS)
    return row + 4


def _draw_times(page: Page, row: int) -> int:
    page.section(row, Text("階避難時間 (s)", "Floor egress times (s)"))
    end = result_rows(page, row + 1, 0, RESULTS, {f"t_egress_{key.lower()}": styles.TENTHS for key in FACTORS}, 3)
    result_rows(page, row + 1, 5, RESULTS, {"governing_factor": styles.GENERAL, "vestibule_backs_up": styles.TRUTH}, 2)
    unreached = Text(
        "#N/A: 計算時間内に到達しない、または該当しない。", "#N/A: not reached within the run, or does not apply."
    )
    page.put(row + 4, 5, unreached, styles.NOTE, 3, 2)
    title = Text(
        "避難時間 A〜E と廊下の限界時間 (s。▶ が決め手)", "Times A to E against the corridor's smoke (s; ▶ governs)"
    )
    data = hidden_block(page.canvas, "times", len(FACTORS) + 1, len(_BAR_PARTS) + 1)
    stacked_bars(page, (end, 0, 11, page.columns), title, TIME_AXIS, data, _BAR_PARTS)
    return end + 11


def draw_result(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(階避難)", "3 Result"), [13.5] * 8)
    status.head(page, Text("階避難の判定", "Floor egress: the verdict"))
    status.case_line(page, 2, "project_name", "floor_name", "case_name")
    result(page, 3, 0, names.output("fire"), WORDS, page.columns)
    charts = _draw_times(page, draw_models(page, _draw_verdict(page) - 1))
    row = draw_smoke_charts(page, charts, len(SPACES), (ROOM_EGRESS, FLOOR_EGRESS))
    page.section(row, Text("圧力の分布", "Pressures"))
    result_rows(
        page,
        row + 1,
        0,
        {names.output("pressure_time"): Text("時刻 (s)", "At time (s)")},
        {names.output("pressure_time"): styles.TENTHS},
        2,
    )
    _ROOM_PRESSURES.draw(page, row + 3, 0, 18)
    row = _OPENING_PRESSURES.draw(page, row + 1, 4, 18)
    page.section(row, Text("使用している仮定値", "Assumed values in use"))
    paragraph(page, row + 1, 0, "assumptions", page.columns, 4)
    page.finish(row + 5, [charts + HEIGHT_CHART_ROWS])


def _bar_cells(run: BuildingRun) -> Cells:
    """As the report's 付図 3.2. People who never start have no bar."""
    j, parts = run.judgement, run.routes.parts()
    known = {key: time for key, time in j.times.items() if time < math.inf}
    governing = max(known, key=lambda key: known[key]) if j.corridor.egress < math.inf else None
    rows: list[list[Any]] = []
    for key in FACTORS:
        label = f"{'▶ ' * (key == governing)}{key}  " + (f"{known[key]:.0f} s" if key in known else "—")
        lengths = [known[key] - sum(parts[key]), *parts[key]] if key in known else [None] * 3
        rows.append([label, *lengths, None])
    limit = f"{j.corridor.limit:.0f} s" if j.corridor.limit < math.inf else f"> {run.smoke.t_end:g} s"
    return {names.output("chart_times"): [*rows, [Text("煙  ", "Smoke  ") + limit, None, None, None, j.corridor.limit]]}


def _pressure_time(run: BuildingRun) -> float:
    return min(run.judgement.floor_egress, run.smoke.t_end)


def _automatic_times(run: BuildingRun) -> dict[str, float | None]:
    t10 = run.smoke.t10
    triggers = {"ignition": 0.0, "fire_room_smoke": t10[FIRE_ROOM], "corridor_smoke": t10[CORRIDOR]}
    breaks = [time for o, time in zip(run.plan.openings, run.smoke.break_times, strict=True) if o.break_temp]
    return {
        "t_start_fire_room": t10[FIRE_ROOM],
        "t_start_other": t10[CORRIDOR],
        "window_break_time": breaks[0] if breaks else None,
        "pressure_time": _pressure_time(run),
        **{f"{fan.name}_start_time": triggers[fan.trigger] for fan in run.building.fans if fan.flow},
    }


def _pressure_cells(run: BuildingRun, simulator: Simulator, typed: float | None) -> Cells:
    time = typed_or(typed, _pressure_time(run))
    at = simulator.series(run.smoke.t_end, np.array([time]))
    rooms = [
        [SPACES[r.name], float(x["pressure"]), float(x["z"])] for r, x in zip(run.plan.rooms, at.rooms[0], strict=True)
    ]
    openings = [
        [_OPENINGS[o.name], round(float(x["dp_floor"]), 4), round(float(x["net"]), 4)]
        for o, x in zip(run.plan.openings, at.openings[0], strict=True)
    ]
    return _ROOM_PRESSURES.cells(rooms) | _OPENING_PRESSURES.cells(openings) | {names.output("pressure_time"): time}


def result_cells(runs: BuildingRuns, pressure_time: float | None, scenario: Text | str = "") -> Cells:
    run, other = runs.shown, runs.of(runs.building.conditions.unshown)
    building, plan, smoke, judgement = run.building, run.plan, run.smoke, run.judgement
    simulator = Simulator(plan, building.conditions.dt, model=run.model)
    rooms = {room.name: number for number, room in enumerate(plan.rooms)}
    openings = {opening.name: number for number, opening in enumerate(plan.openings)}
    cells = list_cells(
        simulator.series(smoke.t_end, output_times(smoke.t_end, building.output_interval)),
        [(rooms.get(name), f"{number} " + label) for number, (name, label) in enumerate(SPACES.items(), 1)],
        [(openings.get(name), label) for name, label in _OPENINGS.items()],
    )
    egress = {ROOM_EGRESS: judgement.room.egress, FLOOR_EGRESS: judgement.floor_egress}
    times = chart_times(
        smoke.t_end, [*smoke.t_limit[: CORRIDOR + 1], *other.smoke.t_limit[: CORRIDOR + 1], *egress.values()]
    )
    shown = [(number, SPACES[name]) for name, number in rooms.items()]
    cells |= smoke_chart_cells(simulator.series(smoke.t_end, times), shown, len(SPACES), plan.limit_height)
    cells |= other_model_cells(Simulator(plan, building.conditions.dt, model=other.model), smoke.t_end, times, shown)
    ceiling = max(room.height for room in plan.rooms)
    for line, time in egress.items():
        cells |= line.cells([(time, 0), (time, ceiling)] if time < math.inf else [])
    fire = f"α = {plan.fire.alpha:.4g} kW/s²,  Qmax = {plan.fire.q_max:,.0f} kW"
    cells |= {
        names.output("reason"): reason(runs),
        names.output("fire"): scenario + Text("火源: ", "Fire: ") + fire,
    }
    return (
        cells
        | model_cells(runs)
        | _bar_cells(run)
        | _pressure_cells(run, simulator, pressure_time)
        | automatic_cells(_automatic_times(run))
    )
