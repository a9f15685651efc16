"""What the smoke engine returns."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..text import Text, as_text
from .constants import HOT_LAYER

HIGHEST_FAN_PRESSURE = 100.0  # Pa; assumed
HIGHEST_CREDIBLE_TEMP = 1300.0  # °C; assumed
FLOWS = ("maa", "mas", "msa", "mss12", "mss21")


@dataclass(frozen=True)
class Series:
    """Rows in time.

    `rooms[row, room]` has the fields z (m), temp (°C) and pressure (Pa). `openings[row, opening]` has the FLOWS and
    their sum `net` (kg/s, positive in the opening's own direction), and dp_floor (Pa).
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

    def warnings(self) -> list[Text]:
        """Where the run left the range in which the model can be believed."""
        found = []
        if self.peak_dp > HIGHEST_FAN_PRESSURE:
            dp, most = f"{self.peak_dp:,.0f} Pa", f"{HIGHEST_FAN_PRESSURE:g} Pa"
            found.append(
                Text(
                    f"ファンに必要な圧力差が {dp} で、{most} (仮定値) を超えます。実機は定格風量を出せません。",
                    f"The fans need a pressure difference of {dp}, above {most} (assumed). "
                    "A real fan would not deliver its rated flow.",
                )
            )
        if max(self.peak_temp) > HIGHEST_CREDIBLE_TEMP:
            temp = f"{max(self.peak_temp):,.0f} °C"
            found.append(
                Text(
                    f"煙層温度が {temp} に達します。モデルに酸素量の制限がないためで、この温度は現実的ではありません。",
                    f"A layer reaches {temp}. The model has no oxygen limit, and such a temperature is not real.",
                )
            )
        return found


def hot_layer(space: Text | str, time: float) -> Text:
    space, when, hot = as_text(space), f"{time:.0f} s", f"{HOT_LAYER:g} °C"
    return Text(
        f"{space.ja}の煙層は、避難が終わる前の {when} に {hot} (仮定値) を超えます。判定は放射熱を考慮していません。",
        f"The layer in {space.en} passes {hot} (assumed) at {when}, while people are under it. "
        "The result does not allow for its radiant heat.",
    )
