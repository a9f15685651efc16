"""What an IFC model says of a door: whether people can leave by it, how much of it opens, and whether it shuts."""

import re
from typing import NamedTuple

import ifcopenshell.util.element

from .file import Entity, property_of, words_of

_NO_EXITS = ("REVOLVING", "ROLLINGUP", "ROLLING_UP", "LIFTING_", "TRAPDOOR", "GATE", "TURNSTILE", "BOOM_BARRIER")
_NO_EXIT_WORDS = re.compile(
    r"(?i)revolv|shutter|roll(er|ing|-?up)|overhead|sectional|garage.?door|turnstile|\bhatch|access.?panel"
    r"|(lift|elevator).?door|karussell|rolltor|sektionaltor|garagentor|aufzugs?t[üu]|シャッター|回転[扉ド]|点検口"
)
_BESIDE_A_FIXED_LEAF = 0.5  # of the width; assumed, where the model does not say


class DoorType(NamedTuple):
    """What kind of door it is. `opens` is the share of its width that opens."""

    is_usable: bool
    opens: float
    leaves: int
    has_closer: bool


def _panels(door: Entity, kind: Entity) -> list[Entity]:
    own = (
        relation.RelatingPropertyDefinition
        for relation in door.IsDefinedBy
        if relation.is_a("IfcRelDefinesByProperties")
    )
    sets = (*(getattr(kind, "HasPropertySets", None) or ()), *own)
    return [each for each in sets if hasattr(each, "is_a") and each.is_a("IfcDoorPanelProperties")]


def _share_that_opens(operations: str, panels: list[Entity]) -> float:
    """0 if every panel is fixed, what the fixed ones leave if their widths are stated, and else half or all."""
    fixed = [panel.PanelWidth for panel in panels if panel.PanelOperation == "FIXEDPANEL"]
    if fixed and len(fixed) == len(panels) and "FIXED_" not in operations:
        return 0.0
    if fixed and all(isinstance(width, float) and 0 < width < 1 for width in fixed):
        return max(1 - float(sum(fixed)), 0.0)
    return _BESIDE_A_FIXED_LEAF if fixed or "FIXED" in operations else 1.0


def door_type(door: Entity) -> DoorType:
    kind = ifcopenshell.util.element.get_type(door)
    sources = (door, kind)
    operations = " ".join(words_of(each, name) for each in sources for name in ("OperationType", "PredefinedType"))
    names = " ".join(
        words_of(each, name) for each in sources for name in ("Name", "ObjectType", "UserDefinedOperationType")
    )
    panels = _panels(door, kind)
    motions = " ".join((operations, *(words_of(panel, "PanelOperation") for panel in panels)))
    opens = _share_that_opens(operations, panels)
    is_no_exit = any(word in motions for word in _NO_EXITS) or _NO_EXIT_WORDS.search(names)
    is_usable = opens > 0 and not is_no_exit
    has_two_leaves = "DOUBLE_DOOR" in operations or "DOUBLE_PANEL" in operations
    leaves = 2 if has_two_leaves and opens == 1 else 1
    return DoorType(is_usable, opens or 1.0, leaves, has_closer=property_of(door, "SelfClosing") is True)
