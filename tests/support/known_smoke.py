"""Smoke runs whose times are given, for testing the rules that read them."""

import math

from riskevac_xl.engines.smoke.model import Conditions
from riskevac_xl.engines.smoke.results import Smoke


def smoke(t_end=1800, rooms=2, **given):
    """What is not given never happens."""
    never = dict.fromkeys(("t10", "t_limit", "t_hot"), (math.inf,) * rooms)
    calm = {"lowest": (2.5,) * rooms, "peak_temp": (20,) * rooms, "break_times": (), "peak_dp": 0, "steps": 1}
    return Smoke(t_end=t_end, **never | calm | given)


def conditions(*models):
    """Each figure differs from the engine's default, so that one which is dropped shows."""
    figures = {"air_temp": 22, "outside_temp": 5, "krc": 0.3, "hrr_per_area": 400, "fan_ramp": 30, "dt": 0.25}
    return Conditions(limit_height=1.9, models=models, leaky=True, **figures)
