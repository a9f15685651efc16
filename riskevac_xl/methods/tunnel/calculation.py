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


def automatic_fire_rate(tunnel: Tunnel) -> float:
    return float(tunnel.accident_rate * tunnel.fire_per_accident)


def fires_per_year(tunnel: Tunnel) -> float:
    vehicle_km = tunnel.length / 1000 * tunnel.daily_traffic * 365
    return float(typed_or(tunnel.fire_rate, automatic_fire_rate(tunnel)) * 1e-8 * vehicle_km * tunnel.correction_factor)


@dataclass(frozen=True)
class SizeRisk:
    """One fire size. Branches with the same walk are one outcome; `people` is by outcome and fire position."""

    size: FireSize
    outcome_of_branch: np.ndarray[Any, np.dtype[np.intp]]
    frequency: Floats
    people: Floats


@dataclass(frozen=True)
class TunnelRun:
    tunnel: Tunnel
    bore: Bore
    tree: Tree
    sizes: tuple[SizeRisk, ...]

    @functools.cached_property
    def _outcomes(self) -> tuple[Floats, Floats]:
        return np.concatenate([s.frequency for s in self.sizes]), np.concatenate([s.people for s in self.sizes])

    @property
    def along(self) -> Floats:
        """The risk if every fire were at one position, for each position."""
        frequency, people = self._outcomes
        return np.asarray((frequency[:, None] * people).sum(axis=0))

    @property
    def risk(self) -> float:
        return float((self.along * self.bore.shares).sum())

    @property
    def risk_curve(self) -> tuple[Floats, Floats]:
        """Each outcome's yearly frequency P, and its consequence C averaged over the fire positions."""
        frequency, people = self._outcomes
        return frequency, people @ self.bore.shares

    @property
    def fit(self) -> LogFit | None:
        return fit_logarithm(*self.risk_curve)

    @property
    def exceedance(self) -> tuple[Floats, Floats]:
        frequency, people = self._outcomes
        return exceedance_curve(np.outer(frequency, self.bore.shares), people.round(9))

    @property
    def charted_length(self) -> float:
        """The affected length of the one fire in the distance–time chart."""
        tunnel, fire = self.tunnel, self.tunnel.charted
        return float(
            Bore(tunnel, only_fire=fire.position).affected(fire.size, [(fire.start, tunnel.walking_speed)])[0, 0]
        )


def run_tunnel(tunnel: Tunnel, bore: Bore | None = None) -> TunnelRun:
    """`bore` may be passed again for as long as only the facilities change."""
    bore, tree = bore or Bore(tunnel), tree_of(tunnel)
    sizes = []
    for size in tunnel.sizes:
        # Smoke that is held back is the same as people who start that much earlier.
        walks = list(zip((tree.starts(size) - tree.smoke_delay).tolist(), tree.speed.tolist(), strict=True))
        outcomes = {walk: index for index, walk in enumerate(dict.fromkeys(walks))}
        outcome = np.array([outcomes[walk] for walk in walks])
        frequency = fires_per_year(tunnel) * size.share * np.bincount(outcome, tree.probability).astype(float)
        sizes.append(SizeRisk(size, outcome, frequency, bore.affected(size, list(outcomes)) * bore.people_per_metre))
    return TunnelRun(tunnel, bore, tree, tuple(sizes))
