"""The ribbon's XML, and the VBA that tells Excel its words."""

from collections.abc import Iterator, Mapping

from lxml import etree

from ..excel.vba import in_excels_language, literal
from ..text import Text
from ..xlsx.package import serialise
from .commands import COMMANDS

NAMESPACE = "http://schemas.microsoft.com/office/2009/07/customui"
_GROUPS = {f"group{n}": group for n, group in enumerate(dict.fromkeys(c.group for c in COMMANDS.values()), 1)}
_NO_WORKBOOK = Text("先にブックを開いてください。", "Open a workbook first.")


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


def _lookup(name: str, expressions: Mapping[str, str]) -> Iterator[str]:
    yield f"Public Function {name}(ByVal key As String) As String"
    yield "    Select Case key"
    for key, expression in expressions.items():
        yield f'    Case "{key}"\n        {name} = {expression}'
    yield "    End Select\nEnd Function\n"


def words_module() -> str:
    labels = _GROUPS | {key: command.label for key, command in COMMANDS.items()} | {"no_workbook": _NO_WORKBOOK}
    return "\n".join(
        [
            "' Written by riskevac-xl from its declarations; do not edit it.\nOption Explicit\nOption Private Module\n",
            *_lookup("RbLabel", {key: in_excels_language(label) for key, label in labels.items()}),
            *_lookup("RbTip", {key: in_excels_language(command.tip) for key, command in COMMANDS.items()}),
            *_lookup("RbAsks", {key: literal(command.asks) for key, command in COMMANDS.items()}),
        ]
    )
