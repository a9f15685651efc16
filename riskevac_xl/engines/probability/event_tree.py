"""Event trees of independent events that each work or fail."""

from collections.abc import Sequence
from typing import NamedTuple


class Branch(NamedTuple):
    """A path through a tree. An event after the one that ended the path has the outcome None."""

    outcomes: tuple[bool | None, ...]
    probability: float


def _has_ended(outcomes: tuple[bool | None, ...], ends: Sequence[bool]) -> bool:
    """Whether a path had ended before its last event, or that event worked and ends it."""
    if not outcomes or not ends:
        return False
    last = outcomes[-1]
    return last is None or (last and ends[len(outcomes) - 1])


def branches(probabilities: Sequence[float], ends: Sequence[bool] = ()) -> list[Branch]:
    """Every path, successes first. The success of an event marked in `ends` ends its path.

    >>> [(b.outcomes, b.probability) for b in branches([0.5, 0.75], ends=[True, False])]
    [((True, None), 0.5), ((False, True), 0.375), ((False, False), 0.125)]
    """
    paths = [Branch((), 1.0)]
    for works in probabilities:
        grown = []
        for outcomes, probability in paths:
            if _has_ended(outcomes, ends):
                grown.append(Branch((*outcomes, None), probability))
            else:
                grown.append(Branch((*outcomes, True), probability * works))
                grown.append(Branch((*outcomes, False), probability * (1 - works)))
        paths = grown
    return paths
