"""The heat release curve of each of a ship's sequences, where we calculate the deaths."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.smoke.model import Fire
from riskevac_xl.methods.ship.calculation import ShipRun
from riskevac_xl.methods.ship.deaths import plans_of
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.charts import Line, LineChart
from riskevac_xl.views.layout.outputs import WORDS, Column, Listing
from riskevac_xl.views.shared import labels
from riskevac_xl.views.shared.smoke_views import HEAT_AXIS, TIME_AXIS

_POINTS = 60
_JUST_BEFORE = -1e-3  # s, so that a jump in a curve is drawn upright
_LINES = [Line(f"fire{n}", "", colour, _POINTS + 6) for n, colour in enumerate(styles.SERIES_COLOURS)]
_FIRES = Listing(
    "fires",
    (
        Column("No."),
        Column(Text("成功する事象", "Events that succeed"), WORDS),
        Column(labels.FIRE_ROOM, WORDS),
        Column("α (kW/s²)", "0.0000"),
        Column(Text("上限 (kW)", "Held to (kW)"), styles.WHOLE),
        Column(Text("抑制の開始 (s)", "Capped from (s)"), styles.WHOLE),
        Column(Text("消火、最早 (s)", "Out, earliest (s)"), styles.WHOLE),
        Column(Text("消火、最遅 (s)", "Out, latest (s)"), styles.WHOLE),
        Column(Text("最大値 (kW)", "Peak (kW)"), styles.WHOLE),
    ),
)
_TYPED = Text("人命損失数が手入力のため、火源は計算していません。", "Deaths are typed, so no fire is calculated.")


def draw_fires(canvas: Canvas) -> None:
    page = Page(canvas, Text("3出力(火源)", "3 Fires"), (5, 46, 16, *[11] * 6), landscape=True)
    status.head(page, Text("シーケンス別の発熱速度曲線", "The heat release curve of each sequence"))
    title = Text(
        f"各事象が最も遅い場合 (異なる曲線を {len(_LINES)} 本まで。凡例はシーケンスの No.)",
        f"With every event at its latest (up to {len(_LINES)} different curves, by sequence number)",
    )
    LineChart(title, TIME_AXIS, HEAT_AXIS, _LINES).draw(page, (2, 0, 15, page.columns))
    _FIRES.draw(page, 18)
    page.sheet.freeze_panes(2, 0)


def _curve(fire: Fire, end: float) -> list[tuple[float, float]]:
    """A fire's heat release at even steps, and on both sides of where it is capped and put out."""
    times = np.linspace(0, end, _POINTS).tolist()
    for jump in (fire.cap_time, fire.out_time):
        if 0 < jump < end:
            times += [jump + _JUST_BEFORE, jump]
    return [(time, fire.heat_release(time)) for time in sorted(times)]


def _curve_cells(run: ShipRun, sequences: dict[Fire, list[str]]) -> Cells:
    """The first few different curves, each labelled with the numbers of its `sequences`."""
    last_event = max(time for series in run.plan for times in series.times.values() for time in times)
    end = 1.25 * last_event + 60  # s, so that the chart shows what follows the last event
    fires = list(sequences)
    cells: Cells = {}
    for index, line in enumerate(_LINES):
        if index < len(fires):
            cells |= line.cells(_curve(fires[index], end), join(sequences[fires[index]]))
        else:
            cells |= line.cells([])
    return cells


def _typed_cells() -> Cells:
    """An empty chart and table, which say why they are empty."""
    cells: Cells = {}
    for line in _LINES:
        cells |= line.cells([])
    return cells | _FIRES.cells([[None, _TYPED, *[None] * 7]]) | _LINES[0].cells([(0, 0)], _TYPED)


def fire_cells(run: ShipRun) -> Cells:
    """A row for each sequence and fire room, with the fire that goes on longest; and the curves of those fires."""
    deck = run.ship.deck
    if deck is None:
        return _typed_cells()
    grouped: dict[tuple[int, str, int], list[Fire]] = defaultdict(list)
    for series in run.plan:
        fires = [plan.fire for plan in plans_of(deck, series)]
        grouped[series.number, series.sequence.label, fires[0].room] += fires
    rows: list[list[Any]] = []
    sequences: dict[Fire, list[str]] = defaultdict(list)
    for (number, label, room), fires in grouped.items():
        last = max(fires, key=lambda fire: (fire.out_time, fire.cap_time))
        sequences[last].append(str(number))
        name = deck.layout.rooms[room].name
        held_to = min(last.q_max, last.cap)
        capped_from = last.cap_time if last.cap < math.inf else None
        earliest_out = min(fire.out_time for fire in fires)
        rows.append([number, label, name, last.alpha, held_to, capped_from, earliest_out, last.out_time, last.peak])
    return _FIRES.cells(rows) | _curve_cells(run, sequences)
