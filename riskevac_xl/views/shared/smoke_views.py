"""Charts and the list sheet of a smoke run."""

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
from riskevac_xl.views.layout.charts import Axis, Line, LineChart
from riskevac_xl.views.layout.outputs import MOST_FLEXIBLE_COLUMNS, flexible, guard, style_columns

from . import labels

CHART_POINTS = 121
HEIGHT_CHART_ROWS, _SMALL_CHART_ROWS = 17, 11
TIME_AXIS = Axis(labels.TIME)
HEIGHT_AXIS = Axis("Zs (m)", "0.0")
HEAT_AXIS = Axis("Q (kW)", "#,##0")
LIMIT_LINE = Line("limit", Text("限界高さ", "Limit height"), styles.BLACK, look="dash")
_HEAT = Line("q", "Q", styles.ORANGE, CHART_POINTS)
_ROOM_HEADINGS = ("Zs (m)", "Ts (°C)", "p (Pa)")
_OPENING_HEADINGS = (*(f"{flow} (kg/s)" for flow in FLOWS), "Δp0 (Pa)")
_COLUMN_WIDTH = 8.5
_COMPARED_ROOMS = 2
Array = np.ndarray[Any, Any]
Shown = Sequence[tuple[int, Text | str]]  # the number and the label of each room to draw
Listed = Sequence[tuple[int | None, Text | str]]  # the same for a list, in which None keeps its columns, empty


def room_lines(quantity: str, count: int) -> list[Line]:
    """A line of each colour, for a run to give to the rooms that it draws."""
    return [Line(f"{quantity}{n}", "", styles.SERIES_COLOURS[n], CHART_POINTS) for n in range(count)]


def _other_lines() -> list[Line]:
    return [Line(f"other_z{n}", "", styles.SERIES_COLOURS[n], CHART_POINTS, "dash") for n in range(_COMPARED_ROOMS)]


def _room_cells(lines: Sequence[Line], shown: Shown, times: Array, by_room: Array) -> Cells:
    """A room on each line, as far as there are rooms. `by_room` has a row for each time."""
    cells: Cells = {}
    for slot, line in enumerate(lines):
        if slot < len(shown):
            room, label = shown[slot]
            cells |= line.cells(zip(times, by_room[:, room], strict=True), label)
        else:
            cells |= line.cells(())
    return cells


def other_model_cells(simulator: Simulator, t_end: float, times: Array, shown: Shown) -> Cells:
    """The descent of the first rooms, by the model whose times are not shown."""
    heights = simulator.series(t_end, times).rooms["z"]
    labelled = [(room, label + (", " + MODELS[simulator.model])) for room, label in shown]
    return _room_cells(_other_lines(), labelled, times, heights)


def smoke_charts(rooms: int, marks: Sequence[Line]) -> tuple[LineChart, LineChart, LineChart]:
    """The charts of layer height, which has the `marks` too, of temperature and of heat release."""
    heights = [*room_lines("z", rooms), *_other_lines(), LIMIT_LINE, *marks]
    return (
        LineChart(Text("煙層下端高さ", "Layer height"), TIME_AXIS, HEIGHT_AXIS, heights),
        LineChart(Text("煙層温度", "Layer temperature"), TIME_AXIS, Axis("Ts (°C)"), room_lines("temp", rooms)),
        LineChart(Text("発熱速度", "Heat release"), TIME_AXIS, HEAT_AXIS, [_HEAT]),
    )


def draw_smoke_charts(page: Page, row: int, rooms: int, marks: Sequence[Line] = ()) -> int:
    """Layer height across the page; under it, temperature and heat release. Returns the row after them."""
    height, temperature, heat = smoke_charts(rooms, marks)
    half = page.columns // 2
    below = row + HEIGHT_CHART_ROWS
    height.draw(page, (row, 0, HEIGHT_CHART_ROWS, page.columns))
    temperature.draw(page, (below, 0, _SMALL_CHART_ROWS, half))
    heat.draw(page, (below, half, _SMALL_CHART_ROWS, page.columns - half))
    return below + _SMALL_CHART_ROWS


def chart_times(t_max: float, events: Sequence[float]) -> Array:
    """The times that charts show: to half as long again as the last event, in whole minutes, within the run."""
    last = max((time for time in events if time <= t_max), default=t_max)
    minutes = np.ceil(max(1.5 * last, 1) / 60)
    return np.linspace(0, min(t_max, 60 * minutes), CHART_POINTS)


def smoke_chart_cells(series: Series, shown: Shown, slots: int, limit: float) -> Cells:
    """The points of the three charts, which have lines for `slots` rooms. `limit` is the limit height."""
    cells = _HEAT.cells(zip(series.times, series.q, strict=True))
    cells |= LIMIT_LINE.cells([(0, limit), (series.times[-1], limit)])
    for quantity in ("z", "temp"):
        cells |= _room_cells(room_lines(quantity, slots), shown, series.times, series.rooms[quantity])
    return cells


def draw_list(canvas: Canvas) -> None:
    page = Page(canvas, labels.LIST_SHEET, [_COLUMN_WIDTH] * 14)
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
    """The block of a time series, under two rows of headings."""
    style_columns(page, 0, 1, styles.TENTHS)
    style_columns(page, 2, MOST_FLEXIBLE_COLUMNS, styles.HUNDREDTHS)
    page.sheet.set_row(3, None, canvas.format({"bold": True, "font_color": styles.NAVY}))
    guard(page, flexible(page, 3, 0, "series", 2), has_verdicts=False)
    page.sheet.freeze_panes(5, 1)
    status.leave_unprinted(page, 3, 0, 5)


class SeriesBlock:
    """A time series being put together: time and heat release, and then groups of columns under a title each."""

    def __init__(self, times: Array, heat_release: Array) -> None:
        self._titles: list[Text | str | None] = [None, None]
        self._headings: list[Text | str] = [labels.TIME, "Q (kW)"]
        self._columns = [times, heat_release]

    def add(self, title: Text | str, headings: Sequence[Text | str], columns: Sequence[Array]) -> None:
        self._titles += [title, *[None] * (len(columns) - 1)]
        self._headings += headings
        self._columns += columns

    def rows(self) -> Flexible:
        values = np.column_stack(self._columns).round(4) + 0.0  # adding 0 turns -0.0 into 0.0
        return Flexible([self._titles, self._headings, *values.tolist()])


def list_cells(series: Series, rooms: Listed, openings: Listed) -> Cells:
    """The list sheet: the layer and the pressure of each room, and the flows of each opening."""
    absent = np.full(len(series.times), np.nan)

    def columns(table: Array, number: int | None, fields: Sequence[str]) -> list[Array]:
        return [absent if number is None else table[field][:, number] for field in fields]

    block = SeriesBlock(series.times, series.q)
    for number, label in rooms:
        block.add(label, _ROOM_HEADINGS, columns(series.rooms, number, ("z", "temp", "pressure")))
    for number, label in openings:
        block.add(label, _OPENING_HEADINGS, columns(series.openings, number, (*FLOWS, "dp_floor")))
    return {names.output("series"): block.rows()}
