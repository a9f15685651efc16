"""Every method, by the name that `calculate` and `riskevac new` take."""

from typing import Any

from .lazy import Lazy
from .method import Method

METHODS = Lazy[Method[Any]](
    __package__,
    {
        "building": ".building.report:BUILDING",
        "risk": ".building.risk_report:VERIFIED_BUILDING",
        "floor": ".floor.report:EVERY_FIRE",
        "plan": ".plan.report:FREE_PLAN",
        "ship": ".ship.report:SHIP_RISK",
        "tunnel": ".tunnel.report:TUNNEL_RISK",
    },
)
