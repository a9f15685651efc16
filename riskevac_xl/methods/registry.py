"""The list of kinds. It loads none of them, so `--help` and the ribbon can read it at no cost."""

from typing import TYPE_CHECKING, Any, Literal

from riskevac_xl.core.lazy import Lazy
from riskevac_xl.core.text import Text

if TYPE_CHECKING:
    from .method import Method

KindName = Literal["building", "risk", "floor", "plan", "ship", "tunnel"]
KIND_LABELS: dict[KindName, Text] = {
    "building": Text("階避難", "Floor egress"),
    "risk": Text("リスク検証", "Risk verification"),
    "floor": Text("任意の階", "Any floor"),
    "plan": Text("自由平面", "Free plan"),
    "ship": Text("船舶", "Ship"),
    "tunnel": Text("トンネル", "Tunnel"),
}
METHODS: "Lazy[Method[Any]]" = Lazy(__package__, {kind: f".{kind}.method:METHOD" for kind in KIND_LABELS})
