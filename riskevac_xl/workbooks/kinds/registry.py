"""Every kind of workbook, by the name that `riskevac new` takes."""

from ..kind import AnyKind
from . import building, plan, ship, tunnel, verified_floor
from .any_floor import book

_ALL: tuple[AnyKind, ...] = (building.KIND, verified_floor.KIND, book.KIND, plan.KIND, ship.KIND, tunnel.KIND)
KINDS = {kind.key: kind for kind in _ALL}
