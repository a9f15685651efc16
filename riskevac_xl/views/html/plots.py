"""Line charts, laid out for the template to draw as SVG."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.views.kind import Cells
from riskevac_xl.views.layout.charts import Axis, Line

Points = Sequence[Sequence[float]]
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 48, 8, 36


class Curve(NamedTuple):
    """`look` is as a `Line`'s, or "area". One that `is_second` reads the axis on the right."""

    label: Text | str
    colour: str
    points: Points
    look: str = "solid"
    is_second: bool = False


class Scale(NamedTuple):
    label: Text | str
    ticks: list[float]
    is_log: bool
    start: float
    end: float

    def at(self, value: float) -> float:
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
    high = high if high - low > 1e-12 * max(abs(high), 1e-9) else low + (abs(low) or 1)
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(power * n for n in (1, 2, 5, 10) if (high - low) / (power * n) <= 6)
    return [n * step for n in range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)]


def _scale(axis: Axis, values: Iterable[float], start: float, end: float) -> Scale:
    covered = [*values, *(limit for limit in (axis.low, axis.high) if limit is not None)] or [0.0]
    if axis.is_log:
        powers = range(math.floor(math.log10(min(covered))), math.ceil(math.log10(max(covered))) + 1)
        return Scale(axis.label, [10.0**power for power in powers], True, start, end)
    return Scale(axis.label, ticks(min(covered), max(covered)), False, start, end)


@dataclass(frozen=True)
class Plot:
    title: Text | str
    width: int
    height: int
    x: Scale
    y: Scale
    second: Scale | None
    curves: Sequence[Curve]  # with their points in the drawing's own units


@dataclass(frozen=True)
class Plots:
    plots: Sequence[Plot]
    macro = "plots"


def plot(
    title: Text | str, x: Axis, y: Axis, curves: Iterable[Curve], *, second: Axis | None = None, is_small: bool = False
) -> Plot:
    (width, height), curves = (350, 190) if is_small else (720, 270), [curve for curve in curves if curve.points]
    across = _scale(x, (point[0] for c in curves for point in c.points), _LEFT, width - (_RIGHT if second else 18))
    left, right = (
        _scale(axis, (point[1] for c in curves if c.is_second == side for point in c.points), height - _BOTTOM, _TOP)
        for side, axis in ((False, y), (True, second or y))
    )
    placed = [
        c._replace(points=[(across.at(a), (right if c.is_second else left).at(b)) for a, b in c.points]) for c in curves
    ]
    return Plot(title, width, height, across, left, right if second else None, placed)


def curves_of(lines: Iterable[Line], cells: Cells) -> list[Curve]:
    """The series of one of the workbook's charts."""
    blocks = ((line, cells[names.output(f"chart_{line.key}")]) for line in lines)
    return [
        Curve(
            label, line.colour, [row for row in rows if all(v is not None and math.isfinite(v) for v in row)], line.look
        )
        for line, ((_, label), *rows) in blocks
    ]
