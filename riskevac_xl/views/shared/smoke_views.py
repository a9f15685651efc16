"""Charts and the list sheet of a smoke run, which floors and free plans share."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from riskevac_xl.core.text import Text
from riskevac_xl.engines.smoke.engine import Simulator
from riskevac_xl.engines.smoke.results import FLOWS, Series
from riskevac_xl.engines.smoke.wording import MODELS
from riskevac_xl.formats.cells import names
from riskevac_xl.views.kind import Cells, Flexible
from riskevac_xl.views.layout import status, styles
from riskevac_xl.views.layout.canvas import Canvas, Page
from riskevac_xl.views.layout.charts import Axis, Line, line_chart
from riskevac_xl.views.layout.outputs import flexible, guard, style_columns

CHART_POINTS, HEIGHT_CHART_ROWS = 121, 17
TIME_AXIS = Axis(Text("時間 (s)", "Time (s)"))
LIMIT_LINE = Line("limit", Text("限界高さ", "Limit height"), "#000000", look="dash")
_HEAT = Line("q", "Q", styles.ORANGE, CHART_POINTS)
_ROOM_HEADINGS = ("Zs (m)", "Ts (°C)", "p (Pa)")
_OPENING_HEADINGS = (*(f"{flow} (kg/s)" for flow in FLOWS), "Δp0 (Pa)")
_COLUMN_WIDTH = 8.5
_COMPARED_ROOMS = 2
Array = np.ndarray[Any, Any]


def _room_lines(quantity: str, count: int) -> list[Line]:
    return [Line(f"{quantity}{n}", "", styles.SERIES_COLOURS[n], CHART_POINTS) for n in range(count)]


def _other_lines() -> list[Line]:
    return [Line(f"other_z{n}", "", styles.SERIES_COLOURS[n], CHART_POINTS, "dash") for n in range(_COMPARED_ROOMS)]


def other_model_cells(
    simulator: Simulator, t_end: float, times: Array, shown: Sequence[tuple[int, Text | str]]
) -> Cells:
    """The descent of the first rooms, by the model whose times are not shown."""
    heights = simulator.series(t_end, times).rooms["z"]
    cells: Cells = {}
    for slot, line in enumerate(_other_lines()):
        room, label = shown[slot] if slot < len(shown) else (None, "")
        points = () if room is None else zip(times, heights[:, room], strict=True)
        cells |= line.cells(points, label + (", " + MODELS[simulator.model]))
    return cells


def smoke_charts(rooms: int, marks: Sequence[Line]) -> list[tuple[Text, Axis, list[Line]]]:
    heights = [*_room_lines("z", rooms), *_other_lines(), LIMIT_LINE, *marks]
    return [
        (Text("煙層下端高さ", "Layer height"), Axis("Zs (m)", "0.0"), heights),
        (Text("煙層温度", "Layer temperature"), Axis("Ts (°C)"), _room_lines("temp", rooms)),
        (Text("発熱速度", "Heat release"), Axis("Q (kW)", "#,##0"), [_HEAT]),
    ]


def draw_smoke_charts(page: Page, row: int, rooms: int, marks: Sequence[Line] = ()) -> int:
    """Layer height across the page; under it, temperature and heat release. Returns the row after them."""
    half, below = page.columns // 2, row + HEIGHT_CHART_ROWS
    places = (row, 0, HEIGHT_CHART_ROWS, page.columns), (below, 0, 11, half), (below, half, 11, page.columns - half)
    for at, (title, axis, lines) in zip(places, smoke_charts(rooms, marks), strict=True):
        line_chart(page, at, title, TIME_AXIS, axis, lines)
    return below + 11


def chart_times(t_max: float, events: Sequence[float]) -> Array:
    """Charts show the time in which things happen: to half as long again as the last event."""
    last = max((time for time in events if time <= t_max), default=t_max)
    return np.linspace(0, min(t_max, 60 * np.ceil(max(1.5 * last, 1) / 60)), CHART_POINTS)


def smoke_chart_cells(series: Series, shown: Sequence[tuple[int, Text | str]], slots: int, limit: float) -> Cells:
    """`shown` has the number and label of each room to draw."""
    cells = _HEAT.cells(zip(series.times, series.q, strict=True)) | LIMIT_LINE.cells(
        [(0, limit), (series.times[-1], limit)]
    )
    for quantity in ("z", "temp"):
        for slot, line in enumerate(_room_lines(quantity, slots)):
            room, label = shown[slot] if slot < len(shown) else (None, "")
            points = () if room is None else zip(series.times, series.rooms[quantity][:, room], strict=True)
            cells |= line.cells(points, label)
    return cells


def draw_list(canvas: Canvas) -> None:
    page = Page(canvas, Text("4出力(リスト表示)", "4 List"), [_COLUMN_WIDTH] * 14)
    status.head(page, Text("時系列", "Time series"), 1)
    page.note(
        2,
        Text(
            "流量は開口の向きを正とします。maa 空気→空気、mas 空気→煙、msa 煙→空気、mss 煙→煙、Δp0 床面の圧力差。",
            "Flows are positive in the opening's direction. maa air to air, mas air into smoke, msa smoke into air, "
            "mss smoke to smoke; Δp0 at floor level.",
        ),
        1,
    )
    draw_series(canvas, page)


def draw_series(canvas: Canvas, page: Page) -> None:
    style_columns(page, 0, 1, styles.TENTHS)
    style_columns(page, 2, 2500, styles.HUNDREDTHS)
    page.sheet.set_row(3, None, canvas.format({"bold": True, "font_color": styles.NAVY}))
    guard(page, flexible(page, 3, 0, "series", 2), has_verdicts=False)
    page.sheet.freeze_panes(5, 1)
    status.leave_unprinted(page, 3, 0, 5)


def list_cells(
    series: Series, rooms: Sequence[tuple[int | None, Text | str]], openings: Sequence[tuple[int | None, Text | str]]
) -> Cells:
    """A room or opening whose number is None keeps its columns, empty."""
    titles: list[Any] = [None, None]
    headings: list[Any] = [Text("時間 (s)", "Time (s)"), "Q (kW)"]
    columns, absent = [series.times, series.q], np.full(len(series.times), np.nan)
    for listed, table, fields, labels in (
        (rooms, series.rooms, ("z", "temp", "pressure"), _ROOM_HEADINGS),
        (openings, series.openings, (*FLOWS, "dp_floor"), _OPENING_HEADINGS),
    ):
        for number, label in listed:
            titles += [label, *[None] * (len(fields) - 1)]
            headings += labels
            columns += [absent if number is None else table[field][:, number] for field in fields]
    return {names.output("series"): Flexible([titles, headings, *(np.column_stack(columns).round(4) + 0.0).tolist()])}
