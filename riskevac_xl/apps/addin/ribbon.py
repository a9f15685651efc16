"""The ribbon's XML, and its words."""

from lxml import etree

from riskevac_xl.core.text import Text
from riskevac_xl.formats.xlsx.package import serialise

from .commands import COMMANDS

NAMESPACE = "http://schemas.microsoft.com/office/2009/07/customui"
_GROUPS = {f"group{n}": group for n, group in enumerate(dict.fromkeys(c.group for c in COMMANDS.values()), 1)}
_WORDS = {
    "cure": Text(
        "Python を起動できません。Excel を閉じ、install.bat をもう一度ダブルクリックしてください。",
        "Python could not be started. Close Excel, and double-click install.bat again.",
    ),
    "no_workbook": Text(
        "先にブックを開いてください。保護ビューの場合は「編集を有効にする」を押します。",
        "Open a workbook first. In Protected View, press Enable Editing.",
    ),
    "no_cell": Text("先にセルを選んでください。", "Select a cell first."),
}


def ribbon_xml() -> bytes:
    def add(parent: etree._Element, tag: str, **attributes: str) -> etree._Element:
        return etree.SubElement(parent, f"{{{NAMESPACE}}}{tag}", attributes)

    root = etree.Element(f"{{{NAMESPACE}}}customUI", nsmap={None: NAMESPACE})
    tab = add(add(add(root, "ribbon"), "tabs"), "tab", id="riskevac", label="riskevac")
    groups = {label: add(tab, "group", id=key, getLabel="RbRibbonLabel") for key, label in _GROUPS.items()}
    callbacks = {"getLabel": "RbRibbonLabel", "getSupertip": "RbRibbonTip", "onAction": "RbRibbonPress"}
    for command in COMMANDS.values():
        add(groups[command.group], "button", id=command.key, imageMso=command.icon, size="large", **callbacks)
    return serialise(root)


def ribbon_words() -> dict[str, Text]:
    """By the keys that RiskEvacAddin.bas gives to RbWord."""
    found = _WORDS | {f"{key}.label": label for key, label in _GROUPS.items()}
    for key, command in COMMANDS.items():
        found |= {f"{key}.label": command.label, f"{key}.tip": command.tip}
        found[f"{key}.asks"] = Text(command.asks, command.asks)
    return found
