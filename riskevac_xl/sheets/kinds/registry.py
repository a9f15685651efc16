"""Every kind of workbook, by the name that `riskevac new` takes."""

from .building import BUILDING
from .plan import FREE_PLAN
from .risk import RISK
from .ship import SHIP
from .tunnel import TUNNEL

KINDS = {kind.key: kind for kind in (BUILDING, RISK, FREE_PLAN, SHIP, TUNNEL)}
