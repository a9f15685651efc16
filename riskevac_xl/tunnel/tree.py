"""The event tree of the facilities: each branch's start of evacuation, walking speed and delay of the smoke."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..inputs.values import Values
from ..probability.curves import Floats
from ..probability.event_tree import branches
from .inputs import FACILITIES


@dataclass(frozen=True)
class Tree:
    """One entry per branch. `warned` is when a warned person would start; infinite where nobody is warned."""

    works: np.ndarray[Any, np.dtype[np.bool_]]
    probability: Floats
    warned: Floats
    speed: Floats
    smoke_delay: Floats

    def starts(self, size: Values) -> Floats:
        """min(standard, awareness + the warning's delay + response) + alighting (read)."""
        return np.asarray(np.minimum(self.warned, size["standard_start"]) + size["alighting_time"])


def tree_of(v: Values) -> Tree:
    """Of several working facilities of one kind the best counts; their effects do not add (assumed)."""
    facilities = v.rows(FACILITIES.name)
    paths = branches([facility["reliability"] for facility in facilities])
    works = np.array([path.outcomes for path in paths], bool).reshape(len(paths), len(facilities))

    def of_kind(kind: str, column: str, otherwise: float) -> Floats:
        own = [facility[column] if facility["kind"] == kind else otherwise for facility in facilities]
        return np.where(works, own, otherwise).astype(float)

    def least(kind: str, column: str) -> Floats:
        return np.asarray(of_kind(kind, column, np.inf).min(axis=1, initial=np.inf))

    aware = np.minimum(least("call", "spacing") / v["walking_speed"], least("detector", "delay"))
    return Tree(
        works,
        np.array([path.probability for path in paths]),
        aware + least("warning", "delay") + v["response_time"],
        of_kind("guidance", "speed", 0).max(axis=1, initial=v["walking_speed"]),
        of_kind("smoke_delay", "delay", 0).max(axis=1, initial=0),
    )
