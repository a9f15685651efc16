"""Risk curves from pairs of a frequency and a consequence."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


def exceedance_curve(frequencies: ArrayLike, consequences: ArrayLike) -> tuple[Floats, Floats]:
    """Each consequence above zero, rising, and the frequency of it or more: the FN curve.

    >>> [part.tolist() for part in exceedance_curve([0.5, 0.25, 0.125, 1], [3, 1, 3, 0])]
    [[1.0, 3.0], [0.875, 0.625]]
    """
    frequency = np.asarray(frequencies, float).ravel()
    consequence = np.asarray(consequences, float).ravel()
    counted = (consequence > 0) & (frequency > 0)
    levels, index = np.unique(consequence[counted], return_inverse=True)
    at_each_level = np.bincount(index, frequency[counted])
    at_or_above = np.cumsum(at_each_level[::-1])[::-1]
    return levels, at_or_above.astype(float)


def staircase(levels: Floats, frequencies: Floats, most: int) -> list[tuple[float, float]]:
    """At most `most` corners that draw an exceedance curve. Where it is thinned, the line lies above the curve."""
    count = len(levels)
    last = np.unique(np.linspace(0, count - 1, min(count, most // 2)).round().astype(int))
    corners = []
    for previous, index in zip([-1, *last], last, strict=False):
        height = float(frequencies[previous + 1])
        corners += [(float(levels[max(previous, 0)]), height), (float(levels[index]), height)]
    return corners


@dataclass(frozen=True)
class LogFit:
    """P = slope ln C + intercept, fitted between the consequences `low` and `high`."""

    slope: float
    intercept: float
    low: float
    high: float

    def __call__(self, consequence: float) -> float:
        return self.slope * math.log(consequence) + self.intercept

    @property
    def area(self) -> float:
        """The area under the curve, where it is above zero."""
        low, high = self.low, self.high
        if self(low) * self(high) < 0:
            zero = math.exp(-self.intercept / self.slope)
            low, high = (low, zero) if self.slope < 0 else (zero, high)
        return max(high * (self(high) - self.slope) - low * (self(low) - self.slope), 0.0)


def fit_logarithm(frequencies: Floats, consequences: Floats) -> LogFit | None:
    """Least squares through the points above zero; None without two different consequences."""
    counted = (consequences > 0) & (frequencies > 0)
    c = consequences[counted]
    if len(c) < 2 or c.max() <= c.min() * (1 + 1e-9):
        return None
    slope, intercept = np.polyfit(np.log(c), frequencies[counted], 1)
    return LogFit(float(slope), float(intercept), float(c.min()), float(c.max()))
