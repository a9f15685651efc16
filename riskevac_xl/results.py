"""The type of a headline result."""

import math

from .text import Text

WARNING_RESULTS = {"warning_count": Text("警告の数", "Number of warnings"), "warnings": Text("警告", "Warnings")}
Result = float | str | bool | None


def finite(value: float) -> float | None:
    """A time never reached, or not known, is None."""
    return float(value) if math.isfinite(value) else None
