"""A tunnel's risk, R = Σ Pi Ci, in people unable to escape a year. It does not count deaths."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from riskevac_xl.core.results import typed_or
from riskevac_xl.engines.probability.curves import Floats, LogFit, exceedance_curve, fit_logarithm

from .bore import Bore
from .model import FireSize, Tunnel
from .tree import Tree, tree_of

_PER_VEHICLE_KM = 1e-8  # rates are for 10⁸ vehicle-km
_DAYS = 365


def automatic_fire_rate(tunnel: Tunnel) -> float:
    """The accident rate × fires per accident, for 10⁸ vehicle-km."""
    return float(tunnel.accident_rate * tunnel.fire_per_accident)


def fires_per_year(tunnel: Tunnel) -> float:
    """Fires per vehicle-km × length × daily traffic × 365 × corrections, of all sizes together."""
    rate = typed_or(tunnel.fire_rate, automatic_fire_rate(tunnel)) * _PER_VEHICLE_KM
    vehicle_km = tunnel.length / 1000 * tunnel.daily_traffic * _DAYS
    return float(rate * vehicle_km * tunnel.correction_factor)


@dataclass(frozen=True)
class SizeRisk:
    """One fire size. Branches with the same walk are one outcome; `people` is by outcome and fire position."""

    size: FireSize
    outcome_of_branch: np.ndarray[Any, np.dtype[np.intp]]
    frequency: Floats
    people: Floats


@dataclass(frozen=True)
class TunnelRun:
    """A tunnel's outcomes, and the risk and curves that follow from them."""

    tunnel: Tunnel
    bore: Bore
    tree: Tree
    sizes: tuple[SizeRisk, ...]

    @functools.cached_property
    def _outcomes(self) -> tuple[Floats, Floats]:
        """P of each outcome of every size, and its C at each fire position."""
        frequency = np.concatenate([size.frequency for size in self.sizes])
        people = np.concatenate([size.people for size in self.sizes])
        return frequency, people

    @property
    def along(self) -> Floats:
        """The risk if every fire were at one position, for each position."""
        frequency, people = self._outcomes
        return np.asarray((frequency[:, None] * people).sum(axis=0))

    @property
    def risk(self) -> float:
        """R = Σ P C over sizes, branches and fire positions."""
        return float((self.along * self.bore.shares).sum())

    @property
    def risk_curve(self) -> tuple[Floats, Floats]:
        """Each outcome's yearly frequency P, and its consequence C averaged over the fire positions."""
        frequency, people = self._outcomes
        return frequency, people @ self.bore.shares

    @property
    def fit(self) -> LogFit | None:
        """P = a ln C + b, fitted to the risk curve."""
        return fit_logarithm(*self.risk_curve)

    @property
    def exceedance(self) -> tuple[Floats, Floats]:
        """How often a year each C is reached or exceeded, from every fire position."""
        frequency, people = self._outcomes
        return exceedance_curve(np.outer(frequency, self.bore.shares), people.round(9))

    @property
    def charted_length(self) -> float:
        """The affected length of the one fire in the distance–time chart."""
        fire = self.tunnel.charted
        bore = Bore(self.tunnel, only_fire=fire.position)
        return float(bore.affected(fire.size, [(fire.start, self.tunnel.walking_speed)])[0, 0])


def _size_risk(tunnel: Tunnel, size: FireSize, bore: Bore, tree: Tree) -> SizeRisk:
    # Smoke that is held back is the same as people who start that much earlier.
    starts = tree.starts(size) - tree.smoke_delay
    walks = list(zip(starts.tolist(), tree.speed.tolist(), strict=True))
    outcomes = {walk: index for index, walk in enumerate(dict.fromkeys(walks))}
    outcome_of_branch = np.array([outcomes[walk] for walk in walks])
    probability = np.bincount(outcome_of_branch, tree.probability).astype(float)
    frequency = fires_per_year(tunnel) * size.share * probability
    people = bore.affected(size, list(outcomes)) * bore.people_per_metre
    return SizeRisk(size, outcome_of_branch, frequency, people)


def run_tunnel(tunnel: Tunnel, bore: Bore | None = None) -> TunnelRun:
    """The outcomes of every fire size. `bore` may be passed again for as long as only the facilities change."""
    bore = bore or Bore(tunnel)
    tree = tree_of(tunnel)
    return TunnelRun(tunnel, bore, tree, tuple(_size_risk(tunnel, size, bore, tree) for size in tunnel.sizes))
