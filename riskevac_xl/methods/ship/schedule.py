"""The simulation plan: a series of M + 1 simulations for each sequence, case and order."""

import itertools
from dataclasses import dataclass, replace
from typing import NamedTuple

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.probability.event_tree import branches

from .bounds import Weights, weights
from .model import JOINER, NOTHING, ControlOption, Event, Order, Ship, ShipCase, Simulation
from .timing import LEAST_ORDER, Normal, Timing, y_first_probability


class Sequence(NamedTuple):
    """A path of the tree, known by the events that succeed on it."""

    successes: tuple[Event, ...]
    probability: float

    @property
    def label(self) -> str:
        return JOINER.join(event.name for event in self.successes) or NOTHING


@dataclass(frozen=True)
class EventSeries:
    """`times` holds each timed event's boundary times from ignition. `first` names the earlier of the ordered pair."""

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


def sequences_of(ship: Ship, option: ControlOption | None = None) -> list[Sequence]:
    """Those that can happen, in the tree as it is or as a control option leaves it."""
    events = [
        replace(e, probability=option.probability) if option and e.name == option.event else e for e in ship.events
    ]
    paths = branches([event.probability for event in events], [event.ends for event in events])
    return [
        Sequence(tuple(itertools.compress(events, path.outcomes)), path.probability)
        for path in paths
        if path.probability
    ]


def cases_of(ship: Ship) -> list[ShipCase]:
    return [case for case in map(ShipCase, itertools.product(*ship.factors)) if case.probability]


def _normals(ship: Ship, order: Order) -> tuple[Normal, Normal]:
    fitted = {event.name: ship.bands.fit(*event.span) for event in ship.timed if event.span}
    return fitted[order.x], fitted[order.y]


def automatic_order_weight(ship: Ship) -> float | None:
    return y_first_probability(*_normals(ship, ship.order)) if ship.order else None


def _timings(ship: Ship) -> dict[tuple[str, str | None], Timing]:
    """By an event's name and which of the ordered pair is first, with typed times in place of computed ones."""
    bands = ship.bands
    found: dict[tuple[str, str | None], Timing] = {
        (event.name, None): bands.normal(*event.span) if event.span else bands.detector(*ship.detector_room)
        for event in ship.timed
    }
    if order := ship.order:
        found[order.x, order.y], found[order.y, order.y] = bands.y_first(*_normals(ship, order))
        found[order.x, order.x], found[order.y, order.x] = bands.x_first(*_normals(ship, order))
    typed = {(each.event, each.first, each.boundary): each.time for each in ship.typed_times}
    return {
        key: timing._replace(times=tuple(typed.get((*key, j), t) for j, t in enumerate(timing.times, 1)))
        for key, timing in found.items()
    }


def happening_in(ship: Ship, sequence: Sequence) -> list[str]:
    """The timed events of a sequence."""
    timed = [event.name for event in sequence.successes if event.span or event.effect == "detection"]
    return timed + [start.name for start in ship.starts]


def orders_of(ship: Ship, happening: list[str]) -> list[tuple[str | None, float]]:
    """Which of the ordered pair is first, with its weight; one branch where they do not both happen."""
    if not (order := ship.order) or order.x not in happening or order.y not in happening:
        return [(None, 1.0)]
    weight = typed_or(order.weight, automatic_order_weight(ship))
    return [(name, w) for name, w in ((order.y, weight), (order.x, 1 - weight)) if w > LEAST_ORDER]


def schedule(ship: Ship) -> list[EventSeries]:
    timings, cases, detection = _timings(ship), cases_of(ship), ship.timed[0].name
    found = []
    for number, sequence in enumerate(sequences_of(ship), 1):
        happening, orders = happening_in(ship, sequence), []
        for first, weight in orders_of(ship, happening):
            own = {name: timings.get((name, first), timings[name, None]) for name in happening}
            base = (own.get(detection) or ship.bands.constant(typed_or(ship.undetected_time, None))).times
            times = {
                name: base if name == detection else tuple(map(sum, zip(base, timing.times, strict=True)))
                for name, timing in own.items()
            }
            orders.append((first, weight, times, weights([timing.probabilities for timing in own.values()])))
        found += [EventSeries(number, sequence, case, *order) for case in cases for order in orders]
    return found
