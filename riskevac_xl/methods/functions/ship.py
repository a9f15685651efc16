"""Worksheet functions for the bounds on a ship's risk."""

from dataclasses import replace
from typing import Any

from riskevac_xl.core.errors import refuse
from riskevac_xl.core.inputs.common import seconds
from riskevac_xl.core.inputs.fields import YES_NO, Field, choice
from riskevac_xl.core.inputs.rules import SUM_TOLERANCE, at_most
from riskevac_xl.core.text import Text
from riskevac_xl.methods.ship.bounds import (
    Bounds,
    Weights,
    cost_of_averting,
    envelope_bounds,
    published_bounds,
    weights,
)
from riskevac_xl.methods.ship.form import SHIP
from riskevac_xl.methods.ship.inputs import BANDS, DEATHS, MOST_BANDS, OPTIONS
from riskevac_xl.methods.ship.timing import TAIL_SIGMAS, Bands, Normal, Timing, y_first_probability

from .declaration import Function, many, one


def _summing_to_one(bands: list[float]) -> tuple[float, ...]:
    if abs(sum(bands) - 1) > SUM_TOLERANCE:
        raise refuse("bands", Text("合計を 1 にしてください。", "these must sum to 1."), sum(bands))
    return tuple(bands)


def _weights(bands: list[float], events: float) -> Weights:
    return weights([_summing_to_one(bands)] * int(events))


def _weight_table(bands: list[float], events: float) -> list[list[Any]]:
    found = _weights(bands, events)
    pairs = zip(found.lower.tolist(), found.upper.tolist(), strict=True)
    return [["band", "lower", "upper"], *([float(j), *pair] for j, pair in enumerate(pairs, 1))]


def _bounds(deaths: list[float], bands: list[float], events: float, envelope: bool) -> Bounds:
    if len(deaths) != len(bands) + 1:
        count = len(bands) + 1
        raise refuse(
            "deaths",
            Text(f"境界ごとに {count} 個の値が必要です。", f"{count} values are needed, one for each boundary."),
        )
    if envelope:
        return envelope_bounds(_weights(bands, events), deaths)
    return published_bounds(_weights(bands, events), deaths)


def _bands(bands: list[float], tails: str) -> Bands:
    return Bands(len(bands), _summing_to_one(bands), TAIL_SIGMAS[tails])


def _fit(earliest: float, latest: float, tails: str) -> Normal:
    """The normal distribution of a time. Raises InputError if the earliest is after the latest."""
    if earliest > latest:
        raise refuse("earliest", at_most("latest", latest), earliest)
    return _bands([1], tails).fit(earliest, latest)


def _door_first(
    evacuation_earliest: float, evacuation_latest: float, door_earliest: float, door_latest: float, tails: str
) -> float:
    """The probability that the door shuts before evacuation starts."""
    evacuation = _fit(evacuation_earliest, evacuation_latest, tails)
    door = _fit(door_earliest, door_latest, tails)
    return y_first_probability(evacuation, door)


def _time_table(timing: Timing) -> list[list[Any]]:
    return [["boundary", "time"], *([float(j), time] for j, time in enumerate(timing.times, 1))]


def _times(earliest: float, latest: float, bands: list[float], tails: str) -> list[list[Any]]:
    _fit(earliest, latest, tails)  # for its check
    return _time_table(_bands(bands, tails).normal(earliest, latest))


_BANDS = many(replace(BANDS.columns[0], name="bands", label=Text("時間帯の確率", "Band probabilities")), MOST_BANDS)
_EVENTS = one(Field("events", Text("時間を持つ事象の数", "Number of timed events"), "", 1, 50, kind="integer"))
_TAILS = one(SHIP.field("band_tails"), "tails", "half_percent")
_BOUND = (
    many(replace(DEATHS.columns[-1], label=Text("各境界の人命損失数", "Deaths at each boundary")), MOST_BANDS + 1),
    _BANDS,
    _EVENTS,
    one(choice("envelope", Text("包絡した上下限にする", "Use the envelope"), YES_NO), default=False),
)
_SPAN = (seconds("earliest", Text("最早時間", "Earliest time")), seconds("latest", Text("最遅時間", "Latest time")))
_COST, _BENEFIT = (one(field) for field in OPTIONS.columns[-2:])
_SAVED = one(Field("pll_saved", Text("PLL の減少 (人/年)", "PLL saved a year"), "", 1e-30, 1e6))
_LIFE = one(SHIP.field("ship_life"))
_THIRDS = [[0.3, 0.4, 0.3]]

FUNCTIONS = (
    Function(
        "RB_SHIP_WEIGHTS",
        Text("時間帯ごとの重み PL、PU の表", "A table of the weights PL and PU of each band"),
        (_BANDS, _EVENTS),
        _weight_table,
        (_THIRDS, 3),
    ),
    Function(
        "RB_SHIP_LOWER",
        Text("1 シーケンスの人命損失数の期待値の下限", "Lower bound on one sequence's expected deaths"),
        _BOUND,
        lambda *arguments: _bounds(*arguments).lower,
        ([[0, 3, 3, 1]], _THIRDS, 3),
    ),
    Function(
        "RB_SHIP_UPPER",
        Text("1 シーケンスの人命損失数の期待値の上限", "Upper bound on one sequence's expected deaths"),
        _BOUND,
        lambda *arguments: _bounds(*arguments).upper,
        ([[0, 3, 3, 1]], _THIRDS, 3),
    ),
    Function(
        "RB_SHIP_TIMES",
        Text("最早・最遅時間から境界時間の表 (s)", "A table of boundary times (s), from an earliest and a latest time"),
        (*map(one, _SPAN), _BANDS, _TAILS),
        _times,
        (167, 193, _THIRDS),
    ),
    Function(
        "RB_SHIP_DETECTOR",
        Text(
            "室の中央の感知器が作動する境界時間の表 (s)",
            "A table of boundary times (s) for a detector at a room's centre",
        ),
        (
            one(SHIP.field("detector_room_length"), "length"),
            one(SHIP.field("detector_room_width"), "width"),
            _BANDS,
            _TAILS,
        ),
        lambda length, width, bands, tails: _time_table(_bands(bands, tails).detector(length, width)),
        (6, 3.5, _THIRDS),
    ),
    Function(
        "RB_SHIP_ORDER",
        Text("扉の閉鎖が避難開始より先になる確率", "The probability that the door shuts before evacuation starts"),
        (*(one(field, f"{event}_{field.name}") for event in ("evacuation", "door") for field in _SPAN), _TAILS),
        _door_first,
        (167, 193, 177, 194),
    ),
    Function(
        "RB_SHIP_GCAF",
        Text("1 人を救うための総費用 GCAF", "Gross cost of averting a fatality"),
        (_COST, _SAVED, _LIFE),
        cost_of_averting,
        (50000, 0.001, 25),
    ),
    Function(
        "RB_SHIP_NCAF",
        Text("1 人を救うための純費用 NCAF", "Net cost of averting a fatality"),
        (_COST, _BENEFIT, _SAVED, _LIFE),
        lambda cost, benefit, saved, life: cost_of_averting(cost - benefit, saved, life),
        (50000, 20000, 0.001, 25),
    ),
)
