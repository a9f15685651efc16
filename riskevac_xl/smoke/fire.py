"""The design fire (BRI Report No. 154, appendix 2)."""

from ..text import Text

NO_WINDOW = Text(
    "火災室に窓がないため、Qmax は開いている扉から求めました (仮定)。",
    "The fire room has no window, so Qmax comes from its open doors (assumed).",
)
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
