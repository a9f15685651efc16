"""The design fire (BRI Report No. 154, appendix 2)."""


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
