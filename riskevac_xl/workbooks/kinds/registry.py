"""Every kind of workbook, by the name that `riskevac new` takes."""

from .building import BUILDING
from .plan import FREE_PLAN
from .ship import SHIP
from .tunnel import TUNNEL
from .verified_floor import RISK

KINDS = {kind.key: kind for kind in (BUILDING, RISK, FREE_PLAN, SHIP, TUNNEL)}
