"""Native Excel charts. Each reads fixed blocks on a hidden sheet, so a run never has to touch a chart's ranges."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.views.kind import Cells

from . import styles
from .canvas import ROW_PIXELS, Canvas, Page

DATA_SHEET = "rx_charts"
Point = tuple[float | None, float | None]
GAP: Point = (None, None)


@dataclass(frozen=True)
class Line:
    """One series, of at most `points` points. Its name is written by each run, and is blank while it is empty."""

    key: str
    label: Text | str
    colour: str
    points: int = 2
    look: Literal["solid", "dash", "dot", "markers"] = "solid"

    def cells(self, points: Iterable[Sequence[Any]], label: Text | str | None = None) -> Cells:
        rows = [[_short(x), _short(y)] for x, y in points]
        assert len(rows) <= self.points, self.key
        return {names.output(f"chart_{self.key}"): [[None, (label or self.label) if rows else " "], *rows]}

    def series(self, canvas: Canvas) -> dict[str, Any]:
        area = hidden_block(canvas, self.key, self.points + 1, 2)
        look: dict[str, Any] = {"line": {"color": self.colour, "width": 1.75}, "marker": {"type": "none"}}
        if self.look == "markers":
            marker = {"type": "circle", "size": 6, "fill": {"color": self.colour}, "border": {"color": self.colour}}
            look = {"line": {"none": True}, "marker": marker}
        elif self.look != "solid":
            look["line"] |= {"width": 1.25, "dash_type": "dash" if self.look == "dash" else "square_dot"}
        x, y = (area.part(1, column, self.points).reference for column in (0, 1))
        return {"name": f"={area.part(0, 1).reference}", "categories": f"={x}", "values": f"={y}", **look}


def _short(value: Any) -> float | None:
    return None if value is None else float(f"{value:.6g}")


@dataclass(frozen=True)
class Axis:
    label: Text | str
    number_format: str = "General"
    low: float | None = 0
    high: float | None = None
    is_log: bool = False


def _axis(canvas: Canvas, axis: Axis) -> dict[str, Any]:
    font = {"name": canvas.font, "size": 8, "bold": False}
    return {
        "name": canvas.say(axis.label),
        "name_font": font,
        "num_font": font,
        "num_format": axis.number_format,
        "min": None if axis.is_log and not axis.low else axis.low,
        "max": axis.high,
        "log_base": 10 if axis.is_log else None,
        "label_position": "low",
        "crossing": "min",
        "line": {"color": styles.GREY},
        "major_gridlines": {"visible": True, "line": {"color": "#E4E7EB"}},
    }


def place(page: Page, chart: Any, title: Text, at: tuple[int, int, int, int], has_legend: bool = True) -> None:
    """Put a chart over the cells (row, column, rows, columns)."""
    row, column, rows, span = at
    font = {"name": page.canvas.font, "size": 10, "color": styles.NAVY}
    chart.set_title({"name": page.canvas.say(title), "name_font": font})
    chart.set_legend(
        {"position": "bottom", "font": {"name": page.canvas.font, "size": 8}} if has_legend else {"none": True}
    )
    chart.set_chartarea({"border": {"color": styles.LINE}})
    chart.set_size({"width": page.pixels(column, span) - 6, "height": rows * ROW_PIXELS - 6})
    chart.show_hidden_data()
    page.sheet.insert_chart(row, column, chart, {"x_offset": 2, "y_offset": 3, "description": page.canvas.say(title)})


def line_chart(page: Page, at: tuple[int, int, int, int], title: Text, x: Axis, y: Axis, lines: Sequence[Line]) -> None:
    chart = page.canvas.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    for line in lines:
        chart.add_series(line.series(page.canvas))
    chart.set_x_axis(_axis(page.canvas, x))
    chart.set_y_axis(_axis(page.canvas, y))
    place(page, chart, title, at, len(lines) > 1)


def bar_chart(
    page: Page,
    at: tuple[int, int, int, int],
    title: Text,
    y: Axis,
    labels: Area,
    bars: Sequence[tuple[Text, str, Area]],
) -> None:
    """Columns that read a table of results directly."""
    chart = page.canvas.workbook.add_chart({"type": "column"})
    for label, colour, values in bars:
        source = {"categories": f"={labels.reference}", "values": f"={values.reference}"}
        chart.add_series({"name": page.canvas.say(label), "fill": {"color": colour}, "gap": 80, **source})
    chart.set_x_axis({"num_font": {"name": page.canvas.font, "size": 8}})
    chart.set_y_axis(_axis(page.canvas, y) | {"crossing": None})
    place(page, chart, title, at)


def stacked_bars(
    page: Page, at: tuple[int, int, int, int], title: Text, x: Axis, data: Area, parts: Sequence[tuple[Text, str]]
) -> None:
    """A bar for each row of `data`, which holds its label and then the length of each part."""
    chart = page.canvas.workbook.add_chart({"type": "bar", "subtype": "stacked"})
    for column, (label, colour) in enumerate(parts, 1):
        labels, values = (f"={data.part(0, at, data.rows).reference}" for at in (0, column))
        look = {"name": page.canvas.say(label), "fill": {"color": colour}, "gap": 45}
        chart.add_series({"categories": labels, "values": values, **look})
    chart.set_y_axis({"num_font": {"name": page.canvas.font, "size": 8}, "reverse": True})
    chart.set_x_axis(_axis(page.canvas, x) | {"crossing": None, "label_position": "high", "name": None})
    place(page, chart, title, at)


def hidden_block(canvas: Canvas, name: str, rows: int, columns: int, *, is_kept: bool = False) -> Area:
    """Room for chart data on the hidden sheet, beside the last block."""
    column = canvas.hidden_blocks[-1][1].last_column + 1 if canvas.hidden_blocks else 1
    area = Area(canvas.title(DATA_SHEET), 1, column, rows, columns)
    canvas.hidden_blocks.append((names.kept(name) if is_kept else names.output(f"chart_{name}"), area))
    return area
