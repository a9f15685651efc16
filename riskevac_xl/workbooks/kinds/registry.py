"""Every kind of workbook, by the name that `riskevac new` takes."""

from ...lazy import Lazy
from ..kind import AnyKind

KINDS = Lazy[AnyKind](
    __package__,
    {
        "building": ".building:KIND",
        "risk": ".verified_floor:KIND",
        "floor": ".any_floor.book:KIND",
        "plan": ".plan:KIND",
        "ship": ".ship:KIND",
        "tunnel": ".tunnel:KIND",
    },
)
