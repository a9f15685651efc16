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
from .model import ControlOption, Deck, Ship
from .schedule import EventSeries, sequences_of
from .typed import PlanTable, by_series

BoundsRule = Callable[[Weights, Sequence[float]], Bounds]
_ROUNDING = 1e-12  # a relative change of PLL that counts as none


@dataclass(frozen=True)
class Option:
    """What a risk control option is worth. Each pair is reckoned on the lower bound, then on the upper."""

    name: str
    saved: Bounds
    gcaf: tuple[float | None, ...]
    ncaf: tuple[float | None, ...]


@dataclass(frozen=True)
class ShipRun:
    """A ship's plan with the deaths N(j) of each series. `unchosen` has those of a smoke model that does not decide."""

    ship: Ship
    plan: list[EventSeries]
    table: PlanTable
    deaths: list[list[float]]
    deck_cautions: tuple[LayoutCaution, ...] = ()
    unchosen: tuple[tuple[SmokeModel, list[list[float]]], ...] = ()

    def _frequency(self, series: EventSeries) -> float:
        """How often a year this sequence happens, in this case and order."""
        return self.ship.fires_per_year * series.sequence.probability * series.case.probability * series.order_weight

    def by_sequence(self, method: BoundsRule = published_bounds) -> dict[int, Bounds]:
        """Each sequence's part of the PLL, by its number."""
        sums: dict[int, Floats] = {}
        for series, deaths in zip(self.plan, self.deaths, strict=True):
            per_fire = np.array(method(series.weights, deaths))
            sums[series.number] = sums.get(series.number, 0) + self._frequency(series) * per_fire
        return {number: Bounds(*total.tolist()) for number, total in sums.items()}

    def total(self, method: BoundsRule = published_bounds) -> Bounds:
        """The PLL."""
        return Bounds(*np.sum(list(self.by_sequence(method).values()), axis=0).tolist())

    def fn_curves(self) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
        """The yearly frequency of N or more deaths, for the lower bound and for the upper."""
        frequency = np.array([[self._frequency(series)] for series in self.plan])
        lower = frequency * np.array([series.weights.lower for series in self.plan])
        upper = frequency * np.array([series.weights.upper for series in self.plan])
        deaths = np.array(self.deaths)
        return exceedance_curve(lower, deaths[:, :-1]), exceedance_curve(upper, deaths[:, 1:])

    def _saved_by(self, option: ControlOption) -> Bounds:
        """ΔPLL: the PLL, less that of the same deaths weighted by the tree as the option leaves it."""
        parts = self.by_sequence()
        if_certain = {}  # by a sequence's label: the PLL if every fire took it
        for series in self.plan:
            if_certain[series.sequence.label] = np.array(parts[series.number]) / series.sequence.probability
        sequences = sequences_of(self.ship, option)
        before = np.array(self.total())
        after = option.frequency_factor * sum(each.probability * if_certain[each.label] for each in sequences)
        is_unchanged = np.isclose(before, after, rtol=_ROUNDING, atol=0)
        return Bounds(*np.where(is_unchanged, 0, before - after).tolist())

    def _option(self, option: ControlOption) -> Option:
        saved = self._saved_by(option)
        gcaf = tuple(cost_of_averting(option.cost, bound, self.ship.life) for bound in saved)
        ncaf = tuple(cost_of_averting(option.cost - option.benefit, bound, self.ship.life) for bound in saved)
        return Option(option.name, saved, gcaf, ncaf)

    @functools.cached_property
    def options(self) -> list[Option]:
        return list(map(self._option, self.ship.options))


def _with_calculated_deaths(ship: Ship, deck: Deck, plan: list[EventSeries], table: PlanTable) -> ShipRun:
    """Of two smoke models, each simulation takes the more deaths."""
    simulator = DeckSimulator(deck)
    conditions = deck.layout.conditions
    by_model = [simulator.deaths(series) for series in plan]
    deaths = [np.max([each[model] for model in conditions.models], axis=0).tolist() for each in by_model]
    unchosen = tuple((model, [each[model] for each in by_model]) for model in conditions.unchosen)
    return ShipRun(ship, plan, table, deaths, tuple(simulator.cautions), unchosen)


def _with_typed_deaths(ship: Ship, plan: list[EventSeries], table: PlanTable) -> ShipRun:
    assert not table.missing
    typed = [deaths for _, deaths in table.rows if deaths is not None]
    return ShipRun(ship, plan, table, by_series(typed, ship))


def run_ship(ship: Ship, plan: list[EventSeries], table: PlanTable) -> ShipRun:
    """The plan with its deaths. Where they are typed, the table must have them all."""
    if ship.deck:
        return _with_calculated_deaths(ship, ship.deck, plan, table)
    return _with_typed_deaths(ship, plan, table)
