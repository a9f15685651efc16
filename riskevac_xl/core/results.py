"""Verdicts, and the type of a headline result."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from .text import Text

Verdict = Literal["OK", "NG", "UNDETERMINED"]
Result = float | str | bool | None
PASSES = "passes"
WARNING_RESULTS = {"warning_count": Text("警告の数", "Number of warnings"), "warnings": Text("警告", "Warnings")}


@dataclass(frozen=True)
class ResultLabel(Text):
    """A result's label. `unit` is given unless the words have it. `since` is the first format with a cell for it."""

    unit: str = ""
    since: int = 1

    @property
    def with_unit(self) -> Text:
        return self + f" ({self.unit})" if self.unit else self


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict of several checks together. Any NG gives NG, and only OKs give OK.

    No verdict at all, or anything that is not one, is UNDETERMINED.

    >>> worst(["OK", "NG", "UNDETERMINED"]), worst(["OK", "OK"]), worst([])
    ('NG', 'OK', 'UNDETERMINED')
    """
    found = set(verdicts)
    if "NG" in found:
        return "NG"
    return "OK" if found == {"OK"} else "UNDETERMINED"


def typed_or(typed: float | None, automatic: float | None) -> float:
    """The typed value if there is one, or else the automatic one. NaN if there is neither."""
    if typed is not None:
        return typed
    return math.nan if automatic is None else automatic


def finite(value: float) -> float | None:
    """A value as a result gives it: None for a time that is never reached, or not known."""
    return float(value) if math.isfinite(value) else None
