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
Frame = tuple[int, int, int, int]  # the cells that a chart covers: row, column, rows, columns


@dataclass(frozen=True)
class Line:
    """One series, of at most `points` points. Its name is written by each run, and is blank while it is empty."""

    key: str
    label: Text | str
    colour: str
    points: int = 2
    look: Literal["solid", "dash", "dot", "markers"] = "solid"

    @property
    def block(self) -> str:
        """The name of the cells that hold its label and its points."""
        return names.output(f"chart_{self.key}")

    def cells(self, points: Iterable[Sequence[Any]], label: Text | str | None = None) -> Cells:
        rows = [[_short(x), _short(y)] for x, y in points]
        assert len(rows) <= self.points, self.key
        shown = (label or self.label) if rows else " "
        return {self.block: [[None, shown], *rows]}

    def _appearance(self) -> dict[str, Any]:
        if self.look == "markers":
            marker = {"type": "circle", "size": 6, "fill": {"color": self.colour}, "border": {"color": self.colour}}
            return {"line": {"none": True}, "marker": marker}
        line = {"color": self.colour, "width": 1.75}
        if self.look != "solid":
            line |= {"width": 1.25, "dash_type": "dash" if self.look == "dash" else "square_dot"}
        return {"line": line, "marker": {"type": "none"}}

    def series(self, canvas: Canvas) -> dict[str, Any]:
        """XlsxWriter's options for it. This also takes its room on the hidden sheet."""
        area = hidden_block(canvas, self.key, self.points + 1, 2)
        return {
            "name": f"={area.part(0, 1).reference}",
            "categories": f"={area.part(1, 0, self.points).reference}",
            "values": f"={area.part(1, 1, self.points).reference}",
            **self._appearance(),
        }


def _short(value: Any) -> float | None:
    return None if value is None else float(f"{value:.6g}")


@dataclass(frozen=True)
class Axis:
    """An axis of a chart. An end that is None follows the data."""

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


def chart_pixels(page: Page, at: Frame) -> tuple[int, int]:
    """The width and height of a chart that leaves a thin margin inside its cells."""
    _, column, rows, span = at
    return page.pixels(column, span) - 6, rows * ROW_PIXELS - 6


def place(page: Page, chart: Any, title: Text, at: Frame, has_legend: bool = True) -> None:
    """Put a chart over some cells."""
    row, column, _, _ = at
    width, height = chart_pixels(page, at)
    font = {"name": page.canvas.font, "size": 10, "color": styles.NAVY}
    chart.set_title({"name": page.canvas.say(title), "name_font": font})
    if has_legend:
        chart.set_legend({"position": "bottom", "font": {"name": page.canvas.font, "size": 8}})
    else:
        chart.set_legend({"none": True})
    chart.set_chartarea({"border": {"color": styles.LINE}})
    chart.set_size({"width": width, "height": height})
    chart.show_hidden_data()
    page.sheet.insert_chart(row, column, chart, {"x_offset": 2, "y_offset": 3, "description": page.canvas.say(title)})


@dataclass(frozen=True)
class LineChart:
    """A chart of lines, which a sheet and a report can both show."""

    title: Text
    x: Axis
    y: Axis
    lines: Sequence[Line]

    def draw(self, page: Page, at: Frame) -> None:
        chart = page.canvas.workbook.add_chart({"type": "scatter", "subtype": "straight"})
        for line in self.lines:
            chart.add_series(line.series(page.canvas))
        chart.set_x_axis(_axis(page.canvas, self.x))
        chart.set_y_axis(_axis(page.canvas, self.y))
        place(page, chart, self.title, at, has_legend=len(self.lines) > 1)


def bar_chart(
    page: Page,
    at: Frame,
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


def stacked_bars(page: Page, at: Frame, title: Text, x: Axis, data: Area, parts: Sequence[tuple[Text, str]]) -> None:
    """A bar for each row of `data`, which holds its label and then the length of each part."""
    chart = page.canvas.workbook.add_chart({"type": "bar", "subtype": "stacked"})
    labels = f"={data.part(0, 0, data.rows).reference}"
    for column, (label, colour) in enumerate(parts, 1):
        values = f"={data.part(0, column, data.rows).reference}"
        look = {"name": page.canvas.say(label), "fill": {"color": colour}, "gap": 45}
        chart.add_series({"categories": labels, "values": values, **look})
    chart.set_y_axis({"num_font": {"name": page.canvas.font, "size": 8}, "reverse": True})
    chart.set_x_axis(_axis(page.canvas, x) | {"crossing": None, "label_position": "high", "name": None})
    place(page, chart, title, at)


def hidden_block(canvas: Canvas, name: str, rows: int, columns: int, *, is_kept: bool = False) -> Area:
    """Room for chart data on the hidden sheet, beside the last block."""
    column = canvas.hidden_blocks[-1][1].last_column + 1 if canvas.hidden_blocks else 1
    area = Area(canvas.title(DATA_SHEET), 1, column, rows, columns)
    defined = names.kept(name) if is_kept else names.output(f"chart_{name}")
    canvas.hidden_blocks.append((defined, area))
    return area
