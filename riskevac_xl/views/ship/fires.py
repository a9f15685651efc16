"""The heat release curve of each of a ship's sequences, where we calculate the deaths."""

import math
from typing import Any

import numpy as np

from riskevac_xl.core.text import Text, join
from riskevac_xl.engines.smoke.model import Fire
from riskevac_xl.methods.ship.calculation import ShipRun
from riskevac_xl.methods.ship.deaths import plans_of
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout import status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.charts import Axis, Line, line_chart
from riskevac_xl.views.layout.outputs import WORDS, Column, Listing
from riskevac_xl.views.shared.smoke_views import TIME_AXIS

_POINTS = 60
_LINES = [Line(f"fire{n}", "", colour, _POINTS + 6) for n, colour in enumerate(styles.SERIES_COLOURS)]
_FIRES = Listing(
    "fires",
    (
        Column("No."),
        Column(Text("成功する事象", "Events that succeed"), WORDS),
        Column(Text("火災室", "Fire room"), WORDS),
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
    line_chart(page, (2, 0, 15, page.columns), title, TIME_AXIS, Axis("Q (kW)", "#,##0"), _LINES)
    _FIRES.draw(page, 18)
    page.sheet.freeze_panes(2, 0)


def _curve(fire: Fire, end: float) -> list[tuple[float, float]]:
    jumps = [time + side for time in (fire.cap_time, fire.out_time) if 0 < time < end for side in (-1e-3, 0)]
    return [(time, fire.heat_release(time)) for time in sorted([*np.linspace(0, end, _POINTS).tolist(), *jumps])]


def fire_cells(run: ShipRun) -> Cells:
    if (deck := run.ship.deck) is None:
        empty = {name: rows for line in _LINES for name, rows in line.cells([]).items()}
        return empty | _FIRES.cells([[None, _TYPED, *[None] * 7]]) | _LINES[0].cells([(0, 0)], _TYPED)
    fires: dict[tuple[int, str, int], list[Fire]] = {}
    for series in run.plan:
        own = [plan.fire for plan in plans_of(deck, series)]
        fires.setdefault((series.number, series.sequence.label, own[0].room), []).extend(own)
    rows: list[list[Any]] = []
    numbers: dict[Fire, list[str]] = {}
    for (number, label, room), own in fires.items():
        last = max(own, key=lambda fire: (fire.out_time, fire.cap_time))
        numbers.setdefault(last, []).append(str(number))
        capped, earliest = last.cap_time if last.cap < math.inf else None, min(fire.out_time for fire in own)
        name, held = deck.layout.rooms[room].name, min(last.q_max, last.cap)
        rows.append([number, label, name, last.alpha, held, capped, earliest, last.out_time, last.peak])
    end = 1.25 * max(time for series in run.plan for times in series.times.values() for time in times) + 60
    cells = _FIRES.cells(rows)
    shown = list(numbers.items())
    for index, line in enumerate(_LINES):
        cells |= (
            line.cells(_curve(shown[index][0], end), join(shown[index][1])) if index < len(shown) else line.cells([])
        )
    return cells
