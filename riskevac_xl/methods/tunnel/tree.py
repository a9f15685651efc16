"""The event tree of the facilities: each branch's start of evacuation, walking speed and delay of the smoke."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from riskevac_xl.engines.probability.curves import Floats
from riskevac_xl.engines.probability.event_tree import branches

from .model import FacilityKind, FireSize, Tunnel


@dataclass(frozen=True)
class Tree:
    """One entry per branch. `warned` is when a warned person would start; infinite where nobody is warned."""

    works: np.ndarray[Any, np.dtype[np.bool_]]
    probability: Floats
    warned: Floats
    speed: Floats
    smoke_delay: Floats

    def starts(self, size: FireSize) -> Floats:
        """min(standard, awareness + the warning's delay + response) + alighting (read)."""
        return np.asarray(np.minimum(self.warned, size.standard_start) + size.alighting_time)


def tree_of(tunnel: Tunnel) -> Tree:
    """Of several working facilities of one kind the best counts; their effects do not add (assumed)."""
    facilities = tunnel.facilities
    paths = branches([facility.reliability for facility in facilities])
    works = np.array([path.outcomes for path in paths], bool).reshape(len(paths), len(facilities))

    def of_kind(kind: FacilityKind, otherwise: float) -> Floats:
        own = [facility.figure if facility.kind == kind else otherwise for facility in facilities]
        return np.where(works, own, otherwise).astype(float)

    def least(kind: FacilityKind) -> Floats:
        return np.asarray(of_kind(kind, np.inf).min(axis=1, initial=np.inf))

    aware = np.minimum(least("call") / tunnel.walking_speed, least("detector"))
    return Tree(
        works,
        np.array([path.probability for path in paths]),
        aware + least("warning") + tunnel.response_time,
        of_kind("guidance", 0).max(axis=1, initial=tunnel.walking_speed),
        of_kind("smoke_delay", 0).max(axis=1, initial=0),
    )
