"""The simulation plan: a series of M + 1 simulations for each sequence, case and order."""

import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

from ..inputs.parse import name_key
from ..inputs.values import Values
from ..probability.event_tree import branches
from .bounds import Weights, weights
from .inputs import BANDS, CASES, EVENTS, STARTS, TYPED_TIMES
from .timing import LEAST_ORDER, TAIL_SIGMAS, Bands, Timing, y_first_probability

JOINER, NOTHING = " + ", "(—)"
RowKey = tuple[frozenset[str], frozenset[str], str, int, int]


class Sequence(NamedTuple):
    """A path of the tree, known by the events that succeed on it."""

    successes: tuple[Values, ...]
    probability: float

    @property
    def label(self) -> str:
        return JOINER.join(event["name"] for event in self.successes) or NOTHING


class Case(NamedTuple):
    levels: tuple[Values, ...]

    @property
    def label(self) -> str:
        return JOINER.join(level["name"] for level in self.levels)

    @property
    def probability(self) -> float:
        return float(math.prod(level["probability"] for level in self.levels))


def row_key(
    sequence: str | None, case: str | None, first: str | None, boundary: float | None, of: float | None
) -> RowKey:
    """What ties typed deaths to a row of the plan. It does not depend on the order of any table's rows."""
    successes, levels = (
        frozenset(map(name_key, (label or "").replace("＋", "+").split("+"))) for label in (sequence, case)
    )
    return successes, levels, name_key(first or ""), int(boundary or 0), int(of or 0)


@dataclass(frozen=True)
class Series:
    """`times` holds each timed event's boundary times from ignition. `first` names the earlier of the ordered pair."""

    number: int
    sequence: Sequence
    case: Case
    first: str | None
    order_weight: float
    times: dict[str, tuple[float, ...]]
    weights: Weights

    @property
    def keys(self) -> list[tuple[str, str, str | None, int, int]]:
        count = len(self.weights.upper) + 1
        return [(self.sequence.label, self.case.label, self.first, j, count) for j in range(1, count + 1)]


def sequences_of(events: tuple[Values, ...]) -> list[Sequence]:
    paths = branches([event["probability"] for event in events], [event["ends"] for event in events])
    return [
        Sequence(tuple(itertools.compress(events, path.outcomes)), path.probability)
        for path in paths
        if path.probability
    ]


def factors_of(v: Values) -> list[tuple[Values, ...]]:
    rows = v.rows(CASES.name)
    names = dict.fromkeys(name_key(row["factor"] or "") for row in rows)
    return [tuple(row for row in rows if name_key(row["factor"] or "") == name) for name in names]


def cases_of(v: Values) -> list[Case]:
    return [case for case in map(Case, itertools.product(*factors_of(v))) if case.probability]


def bands_of(v: Values) -> Bands:
    listed = tuple(row["probability"] for row in v.rows(BANDS.name))
    count = int(v.typed_or("band_count", len(listed)))
    given = tuple(p / sum(listed) for p in listed) or (1 / count,) * count
    return Bands(count, given if v["band_method"] == "probability" else (), TAIL_SIGMAS[v["band_tails"]])


def timed_events(v: Values) -> list[Values]:
    """Detection first, then the tree's other timed events, then the starts of evacuation."""
    events = v.rows(EVENTS.name)
    detection = [event for event in events if event["effect"] == "detection"]
    others = [event for event in events if event["effect"] != "detection" and event["earliest"] is not None]
    return [*detection, *others, *v.rows(STARTS.name)]


def ordered_pair(v: Values) -> tuple[Values, Values] | None:
    """The events x and y."""
    if not v["order_door_event"]:
        return None
    by_name = {name_key(event["name"]): event for event in timed_events(v)}
    return by_name[name_key(v["order_evacuation_event"])], by_name[name_key(v["order_door_event"])]


def automatic_order_weight(v: Values) -> float | None:
    pair, bands = ordered_pair(v), bands_of(v)
    return y_first_probability(*(bands.fit(event["earliest"], event["latest"]) for event in pair)) if pair else None


def _timings(v: Values) -> dict[tuple[str, str | None], Timing]:
    """By an event's name and which of the ordered pair is first, with typed times in place of computed ones."""
    bands = bands_of(v)
    found: dict[tuple[str, str | None], Timing] = {
        (event["name"], None): bands.detector(v["detector_room_length"], v["detector_room_width"])
        if event["earliest"] is None
        else bands.normal(event["earliest"], event["latest"])
        for event in timed_events(v)
    }
    if pair := ordered_pair(v):
        x, y = (event["name"] for event in pair)
        normals = [bands.fit(event["earliest"], event["latest"]) for event in pair]
        found[x, y], found[y, y] = bands.y_first(*normals)
        found[x, x], found[y, x] = bands.x_first(*normals)
    typed = {
        (name_key(r["event"]), name_key(r["first"] or ""), r["boundary"]): r["time"] for r in v.rows(TYPED_TIMES.name)
    }
    return {
        (name, first): timing._replace(
            times=tuple(typed.get((name_key(name), name_key(first or ""), j), t) for j, t in enumerate(timing.times, 1))
        )
        for (name, first), timing in found.items()
    }


def orders_of(v: Values, happening: list[str]) -> list[tuple[str | None, float]]:
    """Which of the ordered pair is first, with its weight; one branch where they do not both happen."""
    pair = ordered_pair(v)
    if not pair or any(event["name"] not in happening for event in pair):
        return [(None, 1.0)]
    weight = v.typed_or("order_weight", automatic_order_weight(v) or 0.0)
    return [(event["name"], w) for event, w in ((pair[1], weight), (pair[0], 1 - weight)) if w > LEAST_ORDER]


def schedule(v: Values) -> list[Series]:
    timings, cases = _timings(v), cases_of(v)
    timed = [event["name"] for event in timed_events(v)]
    detection, starts = timed[0], [start["name"] for start in v.rows(STARTS.name)]
    found = []
    for number, sequence in enumerate(sequences_of(v.rows(EVENTS.name)), 1):
        happening = [event["name"] for event in sequence.successes if event["name"] in timed] + starts
        orders = []
        for first, weight in orders_of(v, happening):
            own = {name: timings.get((name, first), timings[name, None]) for name in happening}
            base = (own.get(detection) or bands_of(v).constant(v["undetected_time"])).times
            times = {
                name: base if name == detection else tuple(map(sum, zip(base, timing.times, strict=True)))
                for name, timing in own.items()
            }
            orders.append((first, weight, times, weights([timing.probabilities for timing in own.values()])))
        found += [Series(number, sequence, case, *order) for case in cases for order in orders]
    return found
