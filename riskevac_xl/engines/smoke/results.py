"""What the smoke engine returns."""

from dataclasses import dataclass
from typing import Any

import numpy as np

FLOWS = ("maa", "mas", "msa", "mss12", "mss21")


@dataclass(frozen=True)
class Series:
    """Rows in time.

    `rooms[row, room]` has the fields z (m), temp (°C) and pressure (Pa). `openings[row, opening]` has the FLOWS and
    their sum `net` (kg/s, positive in the opening's own direction), and dp_floor (Pa). Any leaks come after the
    plan's own openings. Pressures are NaN where they are not results.
    """

    times: np.ndarray[Any, Any]
    q: np.ndarray[Any, Any]
    rooms: np.ndarray[Any, Any]
    openings: np.ndarray[Any, Any]


@dataclass(frozen=True)
class Smoke:
    """One run. Tuples are per room, but `break_times` is per opening. A time never reached is infinite."""

    t_end: float
    t10: tuple[float, ...]
    t_limit: tuple[float, ...]
    t_hot: tuple[float, ...]
    lowest: tuple[float, ...]
    peak_temp: tuple[float, ...]
    break_times: tuple[float, ...]
    peak_dp: float
    steps: int
    t_near: tuple[float, ...] = ()  # when each layer comes within NEAR_LIMIT of the limit height
