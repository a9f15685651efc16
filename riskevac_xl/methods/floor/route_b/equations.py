"""The equations of Notification 1441, each with no knowledge of a plan."""

import math

LIMIT_HEIGHT = 1.8
FREE_FLOW = 90.0  # persons/min/m
FINISHES = {"non_combustible": 0.0035, "quasi_non_combustible": 0.014, "retardant": 0.056, "wood": 0.35}  # αm
LEAKS = {1: 2.0, 2: 0.2}  # m³/min through each m² of a fire door, by its class


def growth_of_contents(fire_load: float) -> float:
    """αf, in kW/s², from MJ/m².

    >>> round(growth_of_contents(560), 4)
    0.0989
    """
    return 0.0125 if fire_load <= 170 else float(2.6e-6 * fire_load ** (5 / 3))


def start_time(area: float) -> float:
    """t_start = √A / 30.

    >>> round(start_time(90.25), 3)
    0.317
    """
    return math.sqrt(area) / 30


def flow_into_space(width: float, neck: float, load_width: float, holds: float, load: float) -> float:
    """N = 90 if the space beyond holds all who use it, and else max(80 B_neck C / (B P_load), 80 B_neck / B_load)."""
    return FREE_FLOW if holds >= load else max(80 * neck * holds / (width * load), 80 * neck / load_width)


def flow_into_stair(width: float, neck: float, stair_area: float, load: float) -> float:
    """N = 90 if A_st ≥ 0.25 P_load, and else 320 B_neck A_st / (B P_load)."""
    return FREE_FLOW if stair_area >= 0.25 * load else 320 * neck * stair_area / (width * load)


def effective_width(width: float, alpha: float, reached_at: float) -> float:
    """B_eff of the widest exit, beside which the fire burns: B until t = 0.14/√α, then max(B − 7.2 √α t + 1, 0)."""
    root = math.sqrt(alpha)
    return width if reached_at <= 0.14 / root else max(width - 7.2 * root * reached_at + 1, 0.0)


def queue_time(people: float, flow: float) -> float:
    """t_queue = P / Σ N B. Infinite if there are people and no flow."""
    return people / flow if flow > 0 else math.inf if people else 0.0


def smoke_rate(alpha: float, area: float, height: float, low_height: float, limit: float) -> float:
    """V_s = 9 (α A)^(1/3) (H_low^(5/3) + (H_low − H + h)^(5/3)), in m³/min."""
    return float(9 * (alpha * area) ** (1 / 3) * (low_height ** (5 / 3) + (low_height - height + limit) ** (5 / 3)))


def fill_time(area: float, height: float, limit: float, rate: float, exhaust: float) -> float:
    """A (H − h) / max(V_s − V_e, 0.01); 0 if the ceiling is no higher than h (assumed)."""
    return area * max(height - limit, 0.0) / max(rate - exhaust, 0.01)


def natural_vent(area: float, depth: float, centre_above_limit: float, group_area: float, inlet: float) -> float:
    """e = max(19 A_s √h_s, 76 A_s √(H_c − h) / √(1 + (ΣA_s / A_a)²)), in m³/min."""
    return max(
        19 * area * math.sqrt(depth), 76 * area * math.sqrt(centre_above_limit) / math.hypot(1, group_area / inlet)
    )


def fan_vent(rate: float, centre_above_limit: float) -> float:
    """e = min(w, 3.9 (H_c − h) w^(2/3))."""
    return float(min(rate, 3.9 * centre_above_limit * rate ** (2 / 3)))


def push_vent(rate: float, area: float) -> float:
    """e = min(w, 550 A_s) (Notification 1437)."""
    return min(rate, 550 * area)
