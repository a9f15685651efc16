"""Route B's equations, each with no knowledge of a plan. They are published in Notification 1441 unless marked.

Lengths are in m, areas in m², times in minutes, and flows of smoke in m³/min.
"""

import math

# Growth of the fire, in kW/s².
LIGHT_FIRE_LOAD = 170  # MJ/m²
LIGHT_GROWTH = 0.0125  # αf up to that load
GROWTH_FACTOR = 2.6e-6
FINISHES = {"non_combustible": 0.0035, "quasi_non_combustible": 0.014, "retardant": 0.056, "wood": 0.35}  # αm

# Escape.
START_DIVISOR = 30
FREE_FLOW = 90.0  # N, in persons/min/m, where nothing beyond the exit holds people up
CROWDED_SPACE_FACTOR = 80
CROWDED_STAIR_FACTOR = 320
STAIR_AREA_PER_PERSON = 0.25  # m²
NARROWING_TIME_FACTOR = 0.14
NARROWING_WIDTH_FACTOR = 7.2

# Smoke.
LIMIT_HEIGHT = 1.8  # h in a room check, and beside a stair or floor exit
SMOKE_FACTOR = 9
LEAST_NET_RATE = 0.01  # m³/min
LEAKS = {1: 2.0, 2: 0.2}  # m³/min through each m² of a fire door, by its class

# Vents.
NATURAL_ALONE_FACTOR = 19
NATURAL_WITH_INLET_FACTOR = 76
FAN_FACTOR = 3.9
PUSH_FACTOR = 550
VENT_EFFICIENCY = 0.4
CURTAIN_EFFICIENCY = 0.6


def is_light_load(fire_load: float) -> bool:
    """q ≤ 170 MJ/m²."""
    return fire_load <= LIGHT_FIRE_LOAD


def growth_of_contents(fire_load: float) -> float:
    """αf = 0.0125 up to q = 170 MJ/m², and 2.6×10⁻⁶ q^(5/3) above, in kW/s².

    >>> round(growth_of_contents(560), 4)
    0.0989
    """
    if is_light_load(fire_load):
        return LIGHT_GROWTH
    return float(GROWTH_FACTOR * fire_load ** (5 / 3))


def growth(fire_load: float, finish: str) -> float:
    """α = αf + αm, in kW/s²."""
    return growth_of_contents(fire_load) + FINISHES[finish]


def start_time(area: float) -> float:
    """t_start of a room = √A / 30.

    >>> round(start_time(90.25), 3)
    0.317
    """
    return math.sqrt(area) / START_DIVISOR


def floor_start_time(area: float, delay: float) -> float:
    """t_start of a floor = √A / 30 + its delay, which is 3, or 5 where people sleep."""
    return start_time(area) + delay


def space_holds_its_load(holds: float, load: float) -> bool:
    """C ≥ P_load."""
    return holds >= load


def flow_into_space(width: float, neck: float, load_width: float, holds: float, load: float) -> float:
    """N of a room's exit = 90 if C ≥ P_load, and else max(80 B_neck C / (B P_load), 80 B_neck / B_load)."""
    if space_holds_its_load(holds, load):
        return FREE_FLOW
    by_what_it_holds = CROWDED_SPACE_FACTOR * neck * holds / (width * load)
    by_its_ways_in = CROWDED_SPACE_FACTOR * neck / load_width
    return max(by_what_it_holds, by_its_ways_in)


def stair_area_needed(load: float) -> float:
    """0.25 P_load."""
    return STAIR_AREA_PER_PERSON * load


def stair_holds_its_load(stair_area: float, load: float) -> bool:
    """A_st ≥ 0.25 P_load."""
    return stair_area >= stair_area_needed(load)


def flow_into_stair(width: float, neck: float, stair_area: float, load: float) -> float:
    """N of a floor exit = 90 if A_st ≥ 0.25 P_load, and else 320 B_neck A_st / (B P_load)."""
    if stair_holds_its_load(stair_area, load):
        return FREE_FLOW
    return CROWDED_STAIR_FACTOR * neck * stair_area / (width * load)


def narrowing_time(alpha: float) -> float:
    """0.14/√α: until then, a fire beside an exit leaves it its whole width."""
    return NARROWING_TIME_FACTOR / math.sqrt(alpha)


def effective_width(width: float, alpha: float, reached_at: float) -> float:
    """B_eff of the widest exit = B if t ≤ 0.14/√α, and else max(B − 7.2 √α t + 1, 0). t is t_start + t_travel."""
    if reached_at <= narrowing_time(alpha):
        return width
    return max(width - NARROWING_WIDTH_FACTOR * math.sqrt(alpha) * reached_at + 1, 0.0)


def queue_time(people: float, flow: float) -> float:
    """t_queue = P / Σ N B. Infinite if there are people and no flow (assumed)."""
    if flow > 0:
        return people / flow
    return math.inf if people else 0.0


def smoke_rate(alpha: float, area: float, height: float, low_height: float, limit: float) -> float:
    """V_s = 9 (α A)^(1/3) (H_low^(5/3) + (H_low − H + h)^(5/3))."""
    heights = low_height ** (5 / 3) + (low_height - height + limit) ** (5 / 3)
    return float(SMOKE_FACTOR * (alpha * area) ** (1 / 3) * heights)


def fill_time(area: float, height: float, limit: float, rate: float, exhaust: float) -> float:
    """A (H − h) / max(V_s − V_e, 0.01); 0 if the ceiling is no higher than h (assumed)."""
    return area * max(height - limit, 0.0) / max(rate - exhaust, LEAST_NET_RATE)


def rate_through_fire_doors(fire_class: int, area: float) -> float:
    """0.2 A_op for class 2, and 2 A_op for class 1."""
    return LEAKS[fire_class] * area


def rate_through_open_wall(rate: float, natural_exhaust: float) -> float:
    """max(V_s0 − V_e0, 0), for class 0."""
    return max(rate - natural_exhaust, 0.0)


def natural_vent(area: float, depth: float, centre_above_limit: float, group_area: float, inlet: float) -> float:
    """e = max(19 A_s √h_s, 76 A_s √(H_c − h) / √(1 + (ΣA_s / A_a)²))."""
    alone = NATURAL_ALONE_FACTOR * area * math.sqrt(depth)
    with_inlet = NATURAL_WITH_INLET_FACTOR * area * math.sqrt(centre_above_limit) / math.hypot(1, group_area / inlet)
    return max(alone, with_inlet)


def fan_vent(rate: float, centre_above_limit: float) -> float:
    """e = min(w, 3.9 (H_c − h) w^(2/3))."""
    return float(min(rate, FAN_FACTOR * centre_above_limit * rate ** (2 / 3)))


def push_vent(rate: float, area: float) -> float:
    """e = min(w, 550 A_s) (Notification 1437)."""
    return min(rate, PUSH_FACTOR * area)


def vent_efficiency(mean_top: float, top_height: float, limit: float) -> float:
    """k = 0.4 (H_st − h) / (H_top − h). The place of H_st in it is read."""
    return VENT_EFFICIENCY * (mean_top - limit) / (top_height - limit)


def curtain_efficiency(zone_area: float, area: float, mean_top: float, highest_edge: float, limit: float) -> float:
    """What curtains add to k: 0.6 (1 − A_sc/A) ((H_st − H_w) / (H_st − h))², and never less than 0."""
    rest_of_room = max(1 - zone_area / area, 0)
    return CURTAIN_EFFICIENCY * rest_of_room * ((mean_top - highest_edge) / (mean_top - limit)) ** 2
