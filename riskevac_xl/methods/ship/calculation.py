"""From a ship and its plan to bounds on its potential loss of life (PLL), in deaths per ship-year."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from riskevac_xl.engines.probability.curves import Floats, exceedance_curve
from riskevac_xl.engines.smoke.model import SmokeModel
from riskevac_xl.methods.shared.rooms.layout import LayoutCaution

from .bounds import Bounds, Weights, cost_of_averting, published_bounds
from .deaths import DeckSimulator
from .model import ControlOption, Ship
from .schedule import EventSeries, sequences_of
from .typed import PlanTable

Method = Callable[[Weights, Sequence[float]], Bounds]


@dataclass(frozen=True)
class Option:
    """A risk control option. Each pair is reckoned on the lower bound, then on the upper."""

    name: str
    saved: Bounds
    gcaf: tuple[float | None, ...]
    ncaf: tuple[float | None, ...]


@dataclass(frozen=True)
class ShipRun:
    """`unchosen` has the deaths of a smoke model that does not decide."""

    ship: Ship
    plan: list[EventSeries]
    table: PlanTable
    deaths: list[list[float]]
    deck_cautions: tuple[LayoutCaution, ...] = ()
    unchosen: tuple[tuple[SmokeModel, list[list[float]]], ...] = ()

    def _frequency(self, series: EventSeries) -> float:
        return self.ship.fires_per_year * series.sequence.probability * series.case.probability * series.order_weight

    def by_sequence(self, method: Method = published_bounds) -> dict[int, Bounds]:
        sums: dict[int, Floats] = {}
        for series, deaths in zip(self.plan, self.deaths, strict=True):
            sums[series.number] = sums.get(series.number, 0) + self._frequency(series) * np.array(
                method(series.weights, deaths)
            )
        return {number: Bounds(*total.tolist()) for number, total in sums.items()}

    def total(self, method: Method = published_bounds) -> Bounds:
        return Bounds(*np.sum(list(self.by_sequence(method).values()), axis=0).tolist())

    def fn_curves(self) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
        """The yearly frequency of N or more deaths, for the lower bound and for the upper."""
        frequency, deaths = np.array([[self._frequency(series)] for series in self.plan]), np.array(self.deaths)
        lower, upper = (frequency * np.array([series.weights[side] for series in self.plan]) for side in (0, 1))
        return exceedance_curve(lower, deaths[:, :-1]), exceedance_curve(upper, deaths[:, 1:])

    def _option(self, option: ControlOption) -> Option:
        """The same deaths, weighted by the tree as the option leaves it."""
        before = self.by_sequence()
        each = {s.sequence.label: np.array(before[s.number]) / s.sequence.probability for s in self.plan}
        after = option.frequency_factor * sum(s.probability * each[s.label] for s in sequences_of(self.ship, option))
        total = np.array(self.total())
        saved = Bounds(*np.where(np.isclose(total, after, rtol=1e-12, atol=0), 0, total - after).tolist())
        gross, net = (
            tuple(cost_of_averting(cost, bound, self.ship.life) for bound in saved)
            for cost in (option.cost, option.cost - option.benefit)
        )
        return Option(option.name, saved, gross, net)

    @functools.cached_property
    def options(self) -> list[Option]:
        return list(map(self._option, self.ship.options))


def run_ship(ship: Ship, plan: list[EventSeries], table: PlanTable) -> ShipRun:
    """Where deaths are typed, the table must have them all. Of two models, each simulation takes the more deaths."""
    if ship.deck:
        simulator = DeckSimulator(ship.deck)
        found, conditions = list(map(simulator.deaths, plan)), ship.deck.layout.conditions
        deaths = [np.max([each[model] for model in conditions.models], axis=0).tolist() for each in found]
        unchosen = tuple((model, [each[model] for each in found]) for model in conditions.unchosen)
        return ShipRun(ship, plan, table, deaths, tuple(simulator.cautions), unchosen)
    assert not table.missing
    typed = (deaths for _, deaths in table.rows if deaths is not None)
    return ShipRun(ship, plan, table, [[next(typed) for _ in series.simulations] for series in plan])
