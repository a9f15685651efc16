"""Where a smoke run has left the range in which the model can be believed, or rests on a rule of ours."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from .fire import QMax
from .results import Smoke

HIGHEST_FAN_PRESSURE = 100.0  # Pa; assumed
HIGHEST_CREDIBLE_TEMP = 1300.0  # °C; assumed


@dataclass(frozen=True)
class FanPressure:
    """The fans need more pressure than a real one would give at its rated flow."""

    pascals: float


@dataclass(frozen=True)
class IncredibleTemperature:
    """A layer is hotter than a real one can be, as the model has no oxygen limit."""

    celsius: float


@dataclass(frozen=True)
class RaisedQMax:
    """The windows' Qmax was less than one of its floors."""

    rules: QMax


@dataclass(frozen=True)
class SmallTypedQMax:
    """The typed Qmax is less than that of a sprinklered fire, both in kW."""

    typed: float
    sprinklered: float


@dataclass(frozen=True)
class HotLayer:
    """People are still under the layer of a room when it becomes hot."""

    room: str
    time: float


SmokeCaution = FanPressure | IncredibleTemperature | RaisedQMax | SmallTypedQMax | HotLayer


def range_cautions(published: Smoke, chosen: Iterable[Smoke]) -> Iterator[SmokeCaution]:
    """Where the runs have left the credible range. Only the published model's pressures are the fans' alone."""
    if published.peak_dp > HIGHEST_FAN_PRESSURE:
        yield FanPressure(published.peak_dp)
    hottest = max(max(smoke.peak_temp) for smoke in chosen)
    if hottest > HIGHEST_CREDIBLE_TEMP:
        yield IncredibleTemperature(hottest)


def q_max_cautions(automatic: QMax, typed: float | None) -> Iterator[SmokeCaution]:
    """Where Qmax rests on a rule of ours, or is typed too small, for a fire that sprinklers do not hold."""
    if typed is None and automatic.basis != "windows":
        yield RaisedQMax(automatic)
    if typed is not None and typed < automatic.sprinklered:
        yield SmallTypedQMax(typed, automatic.sprinklered)
