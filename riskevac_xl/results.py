"""Verdicts, and the type of a headline result."""

import math
from collections.abc import Iterable
from typing import Literal

from .text import Text

Verdict = Literal["OK", "NG", "UNDETERMINED"]
Result = float | str | bool | None
PASSES = "passes"
WARNING_RESULTS = {"warning_count": Text("警告の数", "Number of warnings"), "warnings": Text("警告", "Warnings")}


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    found = set(verdicts)
    return "NG" if "NG" in found else "UNDETERMINED" if "UNDETERMINED" in found else "OK"


def typed_or(typed: float | None, automatic: float | None) -> float:
    """A typed value wins over the automatic one. NaN if there is neither."""
    return typed if typed is not None else math.nan if automatic is None else automatic


def finite(value: float) -> float | None:
    """A time never reached, or not known, is None."""
    return float(value) if math.isfinite(value) else None
