"""A tunnel's risk, R = Σ Pi Ci, in people unable to escape a year. It does not count deaths."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..inputs.rules import is_among
from ..inputs.values import Values
from ..probability.curves import Floats, LogFit, exceedance_curve, fit_logarithm
from ..results import Result
from ..text import Text
from .bore import Bore
from .inputs import SIZES
from .tree import Tree, tree_of

RESULTS = {
    "risk_value": Text("リスク値 (避難不能者 人/年)", "Risk (people unable to escape a year)"),
    "fire_frequency": Text("火災の頻度 (件/年)", "Fires a year"),
    "risk_curve_area": Text("近似リスクカーブの面積", "Area under the fitted risk curve"),
    "case_affected_length": Text("図の火災: 避難不能となる延長 (m)", "Charted fire: affected length (m)"),
    "case_people": Text("図の火災: 避難不能者 (人)", "Charted fire: people unable to escape"),
}


def automatic_fire_rate(v: Values) -> float:
    return float(v["accident_rate"] * v["fire_per_accident"])


def fires_per_year(v: Values) -> float:
    vehicle_km = v["tunnel_length"] / 1000 * v["daily_traffic"] * 365
    return float(v.typed_or("fire_rate", automatic_fire_rate(v)) * 1e-8 * vehicle_km * v["correction_factor"])


@dataclass(frozen=True)
class SizeRisk:
    """One fire size. Branches with the same walk are one outcome; `people` is by outcome and fire position."""

    size: Values
    outcome_of_branch: np.ndarray[Any, np.dtype[np.intp]]
    frequency: Floats
    people: Floats


@dataclass(frozen=True)
class TunnelRun:
    values: Values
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
    def case_size(self) -> Values:
        v = self.values
        return next(size for size in v.rows(SIZES.name) if is_among(v["case_fire_size"], [size["name"]]))

    @property
    def case_position(self) -> float:
        return self.values.typed_or("case_fire_position", self.values["tunnel_length"] / 2)

    @property
    def results(self) -> dict[str, Result]:
        v, fit = self.values, self.fit
        case = Bore(v, only_fire=self.case_position)
        length = float(case.affected(self.case_size, [(v["case_start_time"], v["walking_speed"])])[0, 0])
        figures = (self.risk, fires_per_year(v), fit.area if fit else None, length, length * case.people_per_metre)
        return dict(zip(RESULTS, figures, strict=True))


def run_tunnel(v: Values, bore: Bore | None = None) -> TunnelRun:
    """`bore` may be passed again for as long as only the facilities change."""
    bore, tree = bore or Bore(v), tree_of(v)
    sizes = []
    for size in v.rows(SIZES.name):
        # Smoke that is held back is the same as people who start that much earlier.
        walks = list(zip((tree.starts(size) - tree.smoke_delay).tolist(), tree.speed.tolist(), strict=True))
        outcomes = {walk: index for index, walk in enumerate(dict.fromkeys(walks))}
        outcome = np.array([outcomes[walk] for walk in walks])
        frequency = fires_per_year(v) * size["share"] * np.bincount(outcome, tree.probability)
        sizes.append(SizeRisk(size, outcome, frequency, bore.affected(size, list(outcomes)) * bore.people_per_metre))
    return TunnelRun(v, bore, tree, tuple(sizes))
