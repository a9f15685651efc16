"""The design fire (BRI Report No. 154, appendix 2)."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from riskevac_xl.core.text import Text

NO_OPENING = Text(
    "火災室に窓も開いた扉もないため自動計算できません。1〜1,000,000 kW で入力してください。",
    "the fire room has no window and no open door to derive it from. Type one, 1 to 1,000,000 kW.",
)


def heat_release(time: float, alpha: float, q_max: float) -> float:
    """Q = min(α t², Qmax), in kW.

    >>> heat_release(100, 0.05, 700)
    500.0
    """
    return min(alpha * time**2, q_max)


def sprinkler_q_max(ceiling_height: float) -> float:
    """Qmax = 150 H^1.5, in kW: Alpert's ceiling jet reaches 100 °C at 2.6 m from the fire.

    >>> sprinkler_q_max(4)
    1200.0
    """
    return float(150 * ceiling_height**1.5)


def ventilation_q_max(width: float, height: float) -> float:
    """Qmax = 1500 B H^1.5, in kW: the most that one opening's air can burn.

    >>> round(ventilation_q_max(25, 1.7))
    83120
    """
    return float(1500 * width * height**1.5)


class QMax(NamedTuple):
    """Qmax without sprinklers, as each rule gives it. The published rule is the windows'."""

    windows: float
    doors: float
    sprinklered: float

    @property
    def basis(self) -> Literal["windows", "doors", "sprinklered"]:
        """The rule that gives the largest. Of equals, it is the first."""
        if self.windows == max(self):
            return "windows"
        if self.doors == max(self):
            return "doors"
        return "sprinklered"

    @property
    def value(self) -> float:
        """Qmax: the largest, as a small window must not make the fire small (assumed). 0 with no opening at all."""
        return max(self) if self.windows or self.doors else 0.0


def unsprinklered_q_max(
    ceiling_height: float, windows: Iterable[tuple[float, float]], doors: Iterable[tuple[float, float]]
) -> QMax:
    """Qmax by each rule, from the width and height of each window, and of each open door.

    >>> round(unsprinklered_q_max(2.8, [(0.5, 0.5)], [(1.6, 2.4)]).value)
    8923
    """
    by_windows = sum(ventilation_q_max(width, height) for width, height in windows)
    by_doors = sum(ventilation_q_max(width, height) for width, height in doors)
    return QMax(by_windows, by_doors, sprinkler_q_max(ceiling_height))
