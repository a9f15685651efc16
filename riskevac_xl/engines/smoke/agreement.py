"""Where a verdict depends on which smoke model is believed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from riskevac_xl.core.results import Verdict

from .model import Conditions, SmokeModel


@dataclass(frozen=True)
class Disagreement:
    """A model that does not decide gives another verdict."""

    model: SmokeModel
    verdict: Verdict


def disagreements(
    conditions: Conditions, verdict: Verdict, under: Callable[[SmokeModel], Verdict]
) -> Iterator[Disagreement]:
    """The models that do not decide, and `under` which the verdict is another.

    Displaced air is not physics, so it can only cast doubt on an OK.
    """
    doubting: tuple[SmokeModel, ...] = ("displaced_air",) if verdict == "OK" else ()
    for model in (*conditions.unchosen, *doubting):
        other = under(model)
        if other != verdict:
            yield Disagreement(model, other)
