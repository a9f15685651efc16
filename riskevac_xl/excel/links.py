"""A workbook's link to the add-in. Excel saves the add-in's whole path, which differs from PC to PC."""

import os
import re
from pathlib import Path
from urllib.parse import quote

from ..xlsx.package import Package, serialise

ADDIN_NAME = "riskevac.xlam"


def addin_path() -> Path | None:
    """None off Windows."""
    roaming = os.environ.get("APPDATA")
    return Path(roaming, "Microsoft", "Excel", "XLSTART", ADDIN_NAME) if roaming else None


def mend_links(package: Package) -> None:
    """Point them at this PC's add-in, if it has one. The formulas and their stored results do not change."""
    if (path := addin_path()) is None or not path.exists():
        return
    target = "file:///" + re.sub(r"[ %#]", lambda match: quote(match[0]), str(path))
    for part in (part for part in package.parts() if part.startswith("xl/externalLinks/_rels/")):
        links = package.xml(part)
        ours = (link for link in links if re.split(r"[\\/]", link.get("Target", ""))[-1].lower() == ADDIN_NAME)
        if stale := [link for link in ours if link.get("Target") != target]:
            for link in stale:
                link.set("Target", target)
            package.replace(part, serialise(links))
