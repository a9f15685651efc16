"""The event tree of the facilities: each branch's start of evacuation, walking speed and delay of the smoke."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from riskevac_xl.engines.probability.curves import Floats
from riskevac_xl.engines.probability.event_tree import branches

from .model import FacilityKind, FireSize, Tunnel


@dataclass(frozen=True)
class Tree:
    """The branches, with one entry for each. `warned` is when a warned person would start; infinite if nobody is."""

    works: np.ndarray[Any, np.dtype[np.bool_]]
    probability: Floats
    warned: Floats
    speed: Floats
    smoke_delay: Floats

    def starts(self, size: FireSize) -> Floats:
        """min(standard, awareness + the warning's delay + response) + alighting (read)."""
        return np.asarray(np.minimum(self.warned, size.standard_start) + size.alighting_time)


def tree_of(tunnel: Tunnel) -> Tree:
    """Each facility works or fails. Of several working ones of one kind, only the best counts (assumed)."""
    facilities = tunnel.facilities
    paths = branches([facility.reliability for facility in facilities])
    works = np.array([path.outcomes for path in paths], bool).reshape(len(paths), len(facilities))

    def of_kind(kind: FacilityKind, otherwise: float) -> Floats:
        """By branch and facility: its figure if it is of this kind and works."""
        own = [facility.figure if facility.kind == kind else otherwise for facility in facilities]
        return np.where(works, own, otherwise).astype(float)

    def least(kind: FacilityKind) -> Floats:
        return np.asarray(of_kind(kind, np.inf).min(axis=1, initial=np.inf))

    def greatest(kind: FacilityKind, at_least: float) -> Floats:
        return np.asarray(of_kind(kind, 0).max(axis=1, initial=at_least))

    # Awareness is the earliest of the call devices, at spacing / walking speed, and the detectors (read).
    aware = np.minimum(least("call") / tunnel.walking_speed, least("detector"))
    return Tree(
        works=works,
        probability=np.array([path.probability for path in paths]),
        warned=aware + least("warning") + tunnel.response_time,
        speed=greatest("guidance", at_least=tunnel.walking_speed),
        smoke_delay=greatest("smoke_delay", at_least=0),
    )
