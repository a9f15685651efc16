"""Line charts, laid out for the template to draw as SVG."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from riskevac_xl.core.text import Text
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout.charts import Axis, Line, LineChart

Points = Sequence[Sequence[float]]
_SMALL, _LARGE = (350, 190), (720, 270)  # width and height, in pixels
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 18, 8, 36  # margins
_RIGHT_WITH_AXIS = 48
_MOST_STEPS = 6  # between the ticks of an axis
_SLACK = 1e-9  # of a step, so that rounding adds no tick


class Curve(NamedTuple):
    """One series of a plot. `look` is as a `Line`'s, or "area". One that `is_second` reads the axis on the right."""

    label: Text | str
    colour: str
    points: Points
    look: str = "solid"
    is_second: bool = False


class Scale(NamedTuple):
    """An axis as it is drawn: its first tick is at the pixel `start`, and its last at `end`."""

    label: Text | str
    ticks: list[float]
    is_log: bool
    start: float
    end: float

    def at(self, value: float) -> float:
        """The pixel of a value."""
        low, high, at = (math.log(x) if self.is_log else x for x in (self.ticks[0], self.ticks[-1], value))
        return round(self.start + (self.end - self.start) * (at - low) / (high - low), 1)

    @property
    def marks(self) -> list[tuple[float, str]]:
        return [(self.at(tick), f"{tick:,.6g}") for tick in self.ticks]


def ticks(low: float, high: float) -> list[float]:
    """Round numbers that cover a range.

    >>> ticks(0, 2.7)
    [0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0]
    """
    has_extent = high - low > 1e-12 * max(abs(high), 1e-9)
    if not has_extent:
        high = low + (abs(low) or 1)
    power = 10.0 ** math.floor(math.log10((high - low) / _MOST_STEPS))
    step = next(power * n for n in (1, 2, 5, 10) if (high - low) / (power * n) <= _MOST_STEPS)
    first = math.floor(low / step + _SLACK)
    last = math.ceil(high / step - _SLACK)
    return [n * step for n in range(first, last + 1)]


def _scale(axis: Axis, values: Iterable[float], start: float, end: float) -> Scale:
    """The scale that covers these values and the axis's own ends."""
    covered = [*values, *(limit for limit in (axis.low, axis.high) if limit is not None)] or [0.0]
    if axis.is_log:
        powers = range(math.floor(math.log10(min(covered))), math.ceil(math.log10(max(covered))) + 1)
        return Scale(axis.label, [10.0**power for power in powers], True, start, end)
    return Scale(axis.label, ticks(min(covered), max(covered)), False, start, end)


@dataclass(frozen=True)
class Plot:
    """One chart, ready to draw."""

    title: Text | str
    width: int
    height: int
    x: Scale
    y: Scale
    second: Scale | None
    curves: Sequence[Curve]  # with their points in the drawing's own units


@dataclass(frozen=True)
class Plots:
    """A block of charts, which flow across the page."""

    plots: Sequence[Plot]
    macro = "plots"


def plot(
    title: Text | str, x: Axis, y: Axis, curves: Iterable[Curve], *, second: Axis | None = None, is_small: bool = False
) -> Plot:
    """A chart of the curves that have any points. `second` is an axis on the right."""
    width, height = _SMALL if is_small else _LARGE
    drawn = [curve for curve in curves if curve.points]

    def upright(axis: Axis, is_second: bool) -> Scale:
        values = (point[1] for curve in drawn if curve.is_second == is_second for point in curve.points)
        return _scale(axis, values, height - _BOTTOM, _TOP)

    right_margin = _RIGHT_WITH_AXIS if second else _RIGHT
    across = _scale(x, (point[0] for curve in drawn for point in curve.points), _LEFT, width - right_margin)
    left = upright(y, is_second=False)
    right = upright(second or y, is_second=True)
    placed = []
    for curve in drawn:
        up = right if curve.is_second else left
        placed.append(curve._replace(points=[(across.at(a), up.at(b)) for a, b in curve.points]))
    return Plot(title, width, height, across, left, right if second else None, placed)


def _curve_of(line: Line, cells: Cells) -> Curve:
    (_, label), *rows = cells[line.block]
    points = [row for row in rows if all(value is not None and math.isfinite(value) for value in row)]
    return Curve(label, line.colour, points, line.look)


def plot_of(chart: LineChart, cells: Cells, *, is_small: bool = False) -> Plot:
    """One of the workbook's charts, from the cells that a run gives it."""
    curves = [_curve_of(line, cells) for line in chart.lines]
    return plot(chart.title, chart.x, chart.y, curves, is_small=is_small)
