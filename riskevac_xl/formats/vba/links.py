"""A workbook's link to the add-in. Excel saves the add-in's whole path, which differs from PC to PC."""

import os
import re
from pathlib import Path
from urllib.parse import quote

from riskevac_xl.formats.xlsx.package import Element, Package, serialise

ADDIN_NAME = "riskevac.xlam"
# Types of relationship. A link that is relative to the startup folder is right on every PC as it is.
_IN_STARTUP_FOLDER = "http://schemas.microsoft.com/office/2006/relationships/xlExternalLinkPath/xlStartup"
_BY_WHOLE_PATH = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/externalLinkPath"
# Texts and quoted sheets are matched too, so that nothing inside them is taken for a prefix.
_PREFIX = re.compile(
    r"""(?P<prefix>(?:'(?:[^']|'')*'|\[[1-9]\d*\]|[\w.]+)!(?=RB_\w+\())|"(?:[^"]|"")*"|'(?:[^']|'')*'""", re.IGNORECASE
)


def addin_path() -> Path | None:
    """Where the add-in is installed. None off Windows."""
    roaming = os.environ.get("APPDATA")
    return Path(roaming, "Microsoft", "Excel", "XLSTART", ADDIN_NAME) if roaming else None


def _is_to_the_addin(link: Element) -> bool:
    return str(re.split(r"[\\/]", link.get("Target", ""))[-1]).lower() == ADDIN_NAME


def mend_links(package: Package) -> None:
    """Point the links at this PC's add-in, if it has one. The formulas and their stored results do not change."""
    path = addin_path()
    if path is None or not path.exists():
        return
    target = "file:///" + re.sub(r"[ %#]", lambda match: quote(match[0]), str(path))
    for part in package.parts():
        if not part.startswith("xl/externalLinks/_rels/"):
            continue
        links = package.xml(part)
        ours = filter(_is_to_the_addin, links)
        stale = [link for link in ours if link.get("Target") != target and link.get("Type") != _IN_STARTUP_FOLDER]
        for link in stale:
            link.attrib.update({"Target": target, "Type": _BY_WHOLE_PATH})
        if stale:
            package.replace(part, serialise(links))


def _without_prefixes(package: Package, part: str) -> None:
    if b"!RB_" not in package.read(part).upper():
        return
    root = package.xml(part)
    for element in root.iter("{*}f", "{*}definedName", "{*}calculatedColumnFormula"):
        if element.text:
            element.text = _PREFIX.sub(lambda match: "" if match["prefix"] else match[0], element.text)
    package.replace(part, serialise(root))


def _drop_unused_link(package: Package, workbook: str) -> None:
    """Links are known by their places in a list, so only the last can go without renumbering the rest."""
    root = package.xml(workbook)
    listed = list(root.iter("{*}externalReference"))
    if not listed:
        return
    identifier = next((value for key, value in listed[-1].items() if key.endswith("}id")), "")
    part = package.related(workbook, "externalLink").get(identifier, "")
    its_links = f"xl/externalLinks/_rels/{part.rpartition('/')[2]}.rels"
    if its_links not in package.parts() or not any(map(_is_to_the_addin, package.xml(its_links))):
        return
    mention = f"[{len(listed)}]".encode()
    if any(mention in package.read(each) for each in package.parts() if each.endswith((".xml", ".vml"))):
        return
    gone = listed[-1] if len(listed) > 1 else listed[-1].getparent()
    gone.getparent().remove(gone)
    package.replace(workbook, serialise(root))
    package.remove(workbook, part)


def call_own_functions(package: Package, workbook: str) -> None:
    """Excel saves `RB_PCAS(` as `[1]!RB_PCAS(` when the add-in calculates it. Without that, it is the book's own."""
    for part in package.parts():
        if part == workbook or re.fullmatch(r"xl/(worksheets|tables)/[^/]+\.xml", part):
            _without_prefixes(package, part)
    _drop_unused_link(package, workbook)
