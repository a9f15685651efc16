"""The type of a headline result."""

import math

Result = float | str | bool | None


def finite(value: float) -> float | None:
    """A time never reached, or not known, is None."""
    return float(value) if math.isfinite(value) else None
