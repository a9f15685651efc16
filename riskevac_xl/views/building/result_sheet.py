"""The result sheet of the kind `building`, and the cells that a run fills on it and on the list sheet."""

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
from riskevac_xl.views.layout.outputs import NEVER, WORDS, Column, Listing, paragraph, result, result_rows
from riskevac_xl.views.shared import labels
from riskevac_xl.views.shared.input_page import draw_assumptions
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


def _opening_labels() -> dict[str, Text]:
    """Every opening that the kind can have, in the order of the list sheet."""
    found = {
        "window": Text("<1-0> 窓", "<1-0> Window"),
        "room_door": Text("<1-2> 火災室 → 廊下", "<1-2> Fire room → corridor"),
        "corridor_vent": Text("<2-0> 廊下排煙窓", "<2-0> Corridor vent"),
    }
    for n in STAIRS:
        space = n + 2
        found[f"vestibule{n}_door"] = Text(f"<2-{space}> 廊下 → 付室{n}", f"<2-{space}> Corridor → vestibule {n}")
        found[f"vestibule{n}_vent"] = Text(f"<{space}-0> 付室{n} 給排気口", f"<{space}-0> Vestibule {n} vent")
        found[f"stair{n}_door"] = Text(f"→ 階段{n}", f"→ Stair {n}")
    return found


_OPENINGS = _opening_labels()
_ROOM_EGRESS = Line("room_egress", RESULTS["t_egress_room"], styles.RED, look="dot")
_FLOOR_EGRESS = Line("floor_egress", RESULTS["t_egress_floor"], styles.BLUE, look="dot")
EGRESS_MARKS = (_ROOM_EGRESS, _FLOOR_EGRESS)
_PRESSURE_TIME = names.output("pressure_time")
_BAR_CHART_ROWS = 11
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
    labels.FIRE_ROOM: ("fire_room_t10", "t_egress_room", "fire_room_t_limit", "fire_room_verdict"),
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
    """The verdict, the messages and the two checks. Returns the row after them."""
    status.headline(page, 4, 0, "verdict", 2, 3)
    paragraph(page, 4, 2, "reason", 6, 4, styles.LEAD)
    page.put(7, 0, RESULTS["margin"] + " (s)", styles.OUTPUT_LABEL)
    result(page, 7, 1, "margin", styles.TENTHS)
    row = draw_messages(page, 8) + 1
    page.sheet.set_row(row, 28)
    for column, label in enumerate(_CHECK_HEADINGS, 2):
        page.put(row, column, label, styles.HEADING)
    paragraph(page, row, 0, "whose_times", 2, 1, styles.HEADING)
    page.put(row, 6, Text("総合判定", "Both checks"), styles.HEADING, 2)
    result(page, row + 1, 6, "verdict", styles.GENERAL, 2, 2)
    for at, (label, results) in enumerate(_CHECKS.items(), row + 1):
        page.put(at, 0, label, styles.OUTPUT_LABEL, 2)
        for column, name in enumerate(results, 2):
            result(page, at, column, name, styles.GENERAL if name.endswith("verdict") else styles.TENTHS)
    return row + 3


def _draw_times(page: Page, row: int) -> int:
    """The times A to E, as figures and as bars. Returns the row after them."""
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
    stacked_bars(page, (end, 0, _BAR_CHART_ROWS, page.columns), title, TIME_AXIS, data, _BAR_PARTS)
    return end + _BAR_CHART_ROWS


def _draw_pressures(page: Page, row: int) -> int:
    page.section(row, Text("圧力の分布", "Pressures"))
    result_rows(page, row + 1, 0, {_PRESSURE_TIME: Text("時刻 (s)", "At time (s)")}, {_PRESSURE_TIME: styles.TENTHS}, 2)
    _ROOM_PRESSURES.draw(page, row + 3, 0, heading_height=18)
    return _OPENING_PRESSURES.draw(page, row + 1, 4, heading_height=18)


def draw_result(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(階避難)", "3 Result"), [13.5] * 8)
    status.head(page, Text("階避難の判定", "Floor egress: the verdict"))
    status.case_line(page, 2, "project_name", "floor_name", "case_name")
    result(page, 3, 0, names.output("fire"), WORDS, page.columns)
    row = _draw_verdict(page)
    row = draw_models(page, row)
    row = _draw_times(page, row)
    second_page = row + HEIGHT_CHART_ROWS
    row = draw_smoke_charts(page, row, len(SPACES), EGRESS_MARKS)
    row = _draw_pressures(page, row)
    row = draw_assumptions(page, row, 4)
    page.finish(row, [second_page])


def _bar_cells(run: BuildingRun) -> Cells:
    """The bars of the times A to E and of the corridor's smoke, as in BRI 154's 付図 3.2.

    People who never start have no bar.
    """
    corridor = run.judgement.corridor
    parts = run.routes.parts()
    known = {key: time for key, time in run.judgement.times.items() if time < math.inf}
    governing = max(known, key=lambda key: known[key]) if corridor.egress < math.inf else None
    rows: list[list[Any]] = []
    for key in FACTORS:
        if key in known:
            mark = "▶ " if key == governing else ""
            start = known[key] - sum(parts[key])
            rows.append([f"{mark}{key}  {known[key]:.0f} s", start, *parts[key], None])
        else:
            rows.append([f"{key}  {NEVER}", None, None, None, None])
    limit = f"{corridor.limit:.0f} s" if corridor.limit < math.inf else f"> {run.smoke.t_end:g} s"
    rows.append([Text("煙  ", "Smoke  ") + limit, None, None, None, corridor.limit])
    return {names.output("chart_times"): rows}


def _pressure_time(run: BuildingRun) -> float:
    """The time of the pressures shown, if none is typed."""
    return min(run.judgement.floor_egress, run.smoke.t_end)


def _automatic_times(run: BuildingRun) -> dict[str, float | None]:
    """The automatic values that only a run can give."""
    t10 = run.smoke.t10
    triggers = {"ignition": 0.0, "fire_room_smoke": t10[FIRE_ROOM], "corridor_smoke": t10[CORRIDOR]}
    openings = zip(run.plan.openings, run.smoke.break_times, strict=True)
    breaks = [time for opening, time in openings if opening.break_temp]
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
        [SPACES[room.name], float(state["pressure"]), float(state["z"])]
        for room, state in zip(run.plan.rooms, at.rooms[0], strict=True)
    ]
    openings = [
        [_OPENINGS[opening.name], round(float(state["dp_floor"]), 4), round(float(state["net"]), 4)]
        for opening, state in zip(run.plan.openings, at.openings[0], strict=True)
    ]
    return _ROOM_PRESSURES.cells(rooms) | _OPENING_PRESSURES.cells(openings) | {_PRESSURE_TIME: time}


def _list_cells(run: BuildingRun, simulator: Simulator) -> Cells:
    """The list sheet, on which a space or an opening that is absent keeps its columns."""
    rooms = {room.name: number for number, room in enumerate(run.plan.rooms)}
    openings = {opening.name: number for number, opening in enumerate(run.plan.openings)}
    return list_cells(
        simulator.series(run.smoke.t_end, output_times(run.smoke.t_end, run.building.output_interval)),
        [(rooms.get(name), f"{number} " + label) for number, (name, label) in enumerate(SPACES.items(), 1)],
        [(openings.get(name), label) for name, label in _OPENINGS.items()],
    )


def _chart_cells(run: BuildingRun, simulator: Simulator, other: BuildingRun) -> Cells:
    """The smoke charts, with the `other` model's descent and an upright line at the end of each egress."""
    plan, t_end = run.plan, run.smoke.t_end
    egress = {_ROOM_EGRESS: run.judgement.room.egress, _FLOOR_EGRESS: run.judgement.floor_egress}
    limits = [each.smoke.t_limit[room] for each in (run, other) for room in (FIRE_ROOM, CORRIDOR)]
    times = chart_times(t_end, [*limits, *egress.values()])
    shown = [(number, SPACES[room.name]) for number, room in enumerate(plan.rooms)]
    cells = smoke_chart_cells(simulator.series(t_end, times), shown, len(SPACES), plan.limit_height)
    cells |= other_model_cells(Simulator(plan, run.building.conditions.dt, model=other.model), t_end, times, shown)
    ceiling = max(room.height for room in plan.rooms)
    for line, time in egress.items():
        cells |= line.cells([(time, 0), (time, ceiling)] if time < math.inf else [])
    return cells


def result_cells(runs: BuildingRuns, pressure_time: float | None, scenario: Text | str = "") -> Cells:
    """All that the result and list sheets show of one fire. `scenario` goes before the words that name the fire."""
    run = runs.shown
    other = runs.of(runs.building.conditions.unshown)
    simulator = Simulator(run.plan, run.building.conditions.dt, model=run.model)
    fire = f"α = {run.plan.fire.alpha:.4g} kW/s²,  Qmax = {run.plan.fire.q_max:,.0f} kW"
    return {
        **_list_cells(run, simulator),
        **_chart_cells(run, simulator, other),
        names.output("reason"): reason(runs),
        names.output("fire"): scenario + Text("火源: ", "Fire: ") + fire,
        **model_cells(runs),
        **_bar_cells(run),
        **_pressure_cells(run, simulator, pressure_time),
        **automatic_cells(_automatic_times(run)),
    }
