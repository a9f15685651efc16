"""Every method, by the name that `calculate` and `riskevac new` take."""

from typing import Any

from .building.report import BUILDING
from .building.risk_report import VERIFIED_BUILDING
from .floor.report import EVERY_FIRE
from .method import Method
from .plan.report import FREE_PLAN
from .ship.report import SHIP_RISK
from .tunnel.report import TUNNEL_RISK

_ALL: tuple[Method[Any], ...] = (BUILDING, VERIFIED_BUILDING, EVERY_FIRE, FREE_PLAN, SHIP_RISK, TUNNEL_RISK)
METHODS = {method.key: method for method in _ALL}
