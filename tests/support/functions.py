"""What each worksheet function's example must give: check values and closed forms. Of a table, the last cell."""

import math

from pytest import approx
from scipy.stats import norm

EXPECTED = {
    "RB_PCAS": approx(6.62601e-4, rel=1e-5),
    "RB_RISK": approx(0.165650, rel=1e-5),
    "RB_ALPHA_D": approx(0.0452244, rel=1e-5),
    "RB_SCENARIOS": approx(0.1 * 0.2),
    "RB_LOGNORM_MU": approx(-9.72, abs=0.006),
    "RB_LOGNORM_SIGMA": approx(0.97, abs=0.006),
    "RB_ALPHA_MU": approx(-9.72 + math.log(70) + math.log(50) / 3),
    "RB_ALPHA_EXCEED": approx(norm.sf(math.log(0.1), -4.32, 0.955)),
    "RB_QMAX": approx(83120, abs=1),
    "RB_HRR": approx(720),
    "RB_EGRESS": approx(202.44, abs=0.005),
    "RB_EGRESS_TABLE": False,
    "RB_SMOKE": approx(20),  # no smoke has reached the vestibule by 180 s
    "RB_FLOOR": approx(260.6, abs=0.3),
    "RB_ANY_FLOOR": "OK",  # 25 people need 17 s
    "RB_ROUTE_B_ALPHA": approx(2.6e-6 * 560 ** (5 / 3) + 0.0035),
    "RB_ROUTE_B_START": approx(0.317, abs=5e-4),
    "RB_ROUTE_B_QUEUE": approx(0.177, abs=5e-4),
    "RB_ROUTE_B_SMOKE": approx(0.460, abs=5e-4),
    "RB_SHIP_WEIGHTS": approx(0.657),
    "RB_SHIP_LOWER": approx(0.316 * 3 + 0.027 * 3),
    "RB_SHIP_UPPER": approx(0.027 * 3 + 0.316 * 3 + 0.657),
    "RB_SHIP_TIMES": approx(193),
    "RB_SHIP_DETECTOR": approx(133, abs=1.5),
    "RB_SHIP_ORDER": approx(0.18, abs=0.005),
    "RB_SHIP_GCAF": approx(2e6),
    "RB_SHIP_NCAF": approx(1.2e6),
    "RB_TUNNEL_RISK": approx(0.013726, rel=1e-3),  # a snapshot; tests/tunnel checks the sum behind it
    "RB_TUNNEL_RESULT": approx(76.5),
    "RB_TUNNEL_AFFECTED": approx(510),
}


def last_cell(result):
    return result[-1][-1] if isinstance(result, list | tuple) else result
