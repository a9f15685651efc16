"""Every worksheet function, by name."""

from typing import NamedTuple

from riskevac_xl.core.text import Text

from . import building, design_fires, floor, route_b, ship, tunnel

FUNCTIONS = {f.name: f for module in (design_fires, building, floor, route_b, ship, tunnel) for f in module.FUNCTIONS}


class _Why(NamedTuple):
    """RB_WHY takes a cell, not its value, so each caller answers it: VBA in Excel, and the headless calculator."""

    name: str
    summary: Text
    argument: Text


WHY = _Why(
    "RB_WHY",
    Text("RB_ 関数がエラーになった理由", "Why an RB_ function gave an error"),
    Text("エラーのセル", "The cell that shows the error"),
)
NO_REASON = Text("このセルに RB_ 関数のエラーはありません。", "No RB_ function has failed in this cell.")
