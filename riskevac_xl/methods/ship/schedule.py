"""The simulation plan: a series of M + 1 simulations for each sequence, case and order."""

import itertools
from dataclasses import dataclass, replace
from typing import NamedTuple

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.probability.event_tree import branches

from .bounds import Weights, weights
from .model import JOINER, NOTHING, ControlOption, Event, Order, Ship, ShipCase, Simulation
from .timing import LEAST_ORDER, Normal, Timing, y_first_probability

Timings = dict[tuple[str, str | None], Timing]  # by an event's name, and which of the ordered pair is first


class Sequence(NamedTuple):
    """A path of the tree, known by the events that succeed on it."""

    successes: tuple[Event, ...]
    probability: float

    @property
    def label(self) -> str:
        return JOINER.join(event.name for event in self.successes) or NOTHING


@dataclass(frozen=True)
class EventSeries:
    """The M + 1 simulations of one sequence, case and order. `number` is the sequence's.

    `times` holds each timed event's boundary times from ignition. `first` names the earlier of the ordered pair.
    """

    number: int
    sequence: Sequence
    case: ShipCase
    first: str | None
    order_weight: float
    times: dict[str, tuple[float, ...]]
    weights: Weights

    @property
    def simulations(self) -> list[Simulation]:
        count = len(self.weights.upper) + 1
        return [Simulation(self.sequence.label, self.case.label, self.first, j, count) for j in range(1, count + 1)]


def _as_left_by(option: ControlOption | None, event: Event) -> Event:
    if option and event.name == option.event:
        return replace(event, probability=option.probability)
    return event


def sequences_of(ship: Ship, option: ControlOption | None = None) -> list[Sequence]:
    """The sequences that can happen, in the tree as it is or as a control option leaves it."""
    events = [_as_left_by(option, event) for event in ship.events]
    paths = branches([event.probability for event in events], [event.ends for event in events])
    return [
        Sequence(tuple(itertools.compress(events, path.outcomes)), path.probability)
        for path in paths
        if path.probability
    ]


def cases_of(ship: Ship) -> list[ShipCase]:
    """Each combination of the factors' levels that can happen."""
    return [case for case in map(ShipCase, itertools.product(*ship.factors)) if case.probability]


def _normals(ship: Ship, order: Order) -> tuple[Normal, Normal]:
    fitted = {event.name: ship.bands.fit(*event.span) for event in ship.timed if event.span}
    return fitted[order.x], fitted[order.y]


def automatic_order_weight(ship: Ship) -> float | None:
    """The chance that the door y shuts before the start x, from their spans."""
    return y_first_probability(*_normals(ship, ship.order)) if ship.order else None


def _computed_timings(ship: Ship) -> Timings:
    bands = ship.bands
    found: Timings = {}
    for event in ship.timed:
        found[event.name, None] = bands.normal(*event.span) if event.span else bands.detector(*ship.detector_room)
    if order := ship.order:
        x, y = _normals(ship, order)
        found[order.x, order.y], found[order.y, order.y] = bands.y_first(x, y)
        found[order.x, order.x], found[order.y, order.x] = bands.x_first(x, y)
    return found


def _timings(ship: Ship) -> Timings:
    """The timings, in which typed times replace computed ones and leave the probabilities alone."""
    typed = {(each.event, each.first, each.boundary): each.time for each in ship.typed_times}
    found = {}
    for (event, first), timing in _computed_timings(ship).items():
        times = tuple(typed.get((event, first, j), time) for j, time in enumerate(timing.times, 1))
        found[event, first] = timing._replace(times=times)
    return found


def happening_in(ship: Ship, sequence: Sequence) -> list[str]:
    """The timed events of a sequence."""
    timed = [event.name for event in sequence.successes if event.span or event.effect == "detection"]
    return timed + [start.name for start in ship.starts]


def orders_of(ship: Ship, happening: list[str]) -> list[tuple[str | None, float]]:
    """Which of the ordered pair is first, with its weight; one branch where they do not both happen."""
    order = ship.order
    if order is None or order.x not in happening or order.y not in happening:
        return [(None, 1.0)]
    y_first = typed_or(order.weight, automatic_order_weight(ship))
    both = ((order.y, y_first), (order.x, 1 - y_first))
    return [(first, weight) for first, weight in both if weight > LEAST_ORDER]


def _times_from_ignition(ship: Ship, timings: dict[str, Timing]) -> dict[str, tuple[float, ...]]:
    """Times count from detection, at its boundary of the same number; if it fails, from `undetected_time` (assumed)."""
    detection = ship.timed[0].name
    noticed = timings.get(detection) or ship.bands.constant(typed_or(ship.undetected_time, None))
    found = {}
    for name, timing in timings.items():
        if name == detection:
            found[name] = timing.times
        else:
            found[name] = tuple(sum(pair) for pair in zip(noticed.times, timing.times, strict=True))
    return found


class _Ordering(NamedTuple):
    """A sequence in one order of the pair. It is the same in every case."""

    first: str | None
    weight: float
    times: dict[str, tuple[float, ...]]
    weights: Weights


def _orderings(ship: Ship, sequence: Sequence, timings: Timings) -> list[_Ordering]:
    happening = happening_in(ship, sequence)
    found = []
    for first, weight in orders_of(ship, happening):
        own = {name: timings.get((name, first), timings[name, None]) for name in happening}
        band_weights = weights([timing.probabilities for timing in own.values()])
        found.append(_Ordering(first, weight, _times_from_ignition(ship, own), band_weights))
    return found


def schedule(ship: Ship) -> list[EventSeries]:
    """The plan: by sequence, then by case, then by order."""
    timings = _timings(ship)
    cases = cases_of(ship)
    found = []
    for number, sequence in enumerate(sequences_of(ship), 1):
        for case, ordering in itertools.product(cases, _orderings(ship, sequence, timings)):
            found.append(EventSeries(number, sequence, case, *ordering))
    return found
