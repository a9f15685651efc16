"""The one file that a user sends when asking for help. It holds nothing of any workbook."""

import importlib.metadata
import locale
import platform
import re
import sys
import time
from collections.abc import Iterator, Sequence

from riskevac_xl.apps.excel.doctor import Diagnosis, Machine
from riskevac_xl.core import log
from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.files import write_atomically
from riskevac_xl.core.text import Text

_MOST_LINES_OF_LOG = 2000


def _lines(diagnoses: Sequence[Diagnosis], excel: str) -> Iterator[str]:
    yield f"riskevac-xl: a check of the installation, {time.strftime('%Y-%m-%d %H:%M')}"
    yield f"{platform.platform()}, {platform.machine()}, code page {locale.getencoding()}"
    yield f"Python {sys.version}"
    if excel:
        yield f"Excel {excel}"
    yield "\n[Findings]"
    yield from (diagnosis.line.en for diagnosis in diagnoses)
    yield "\n[Packages]"
    yield from sorted({f"{each.name} {each.version}" for each in importlib.metadata.distributions()}, key=str.lower)
    yield "\n[Internal errors, without their messages]"
    yield from log.tracebacks()[-_MOST_LINES_OF_LOG:] or ["None."]


def write_support_file(diagnoses: Sequence[Diagnosis], machine: Machine, excel: str = "") -> Text:
    """Returns where it is, in words. `diagnoses` must be about the installation, and not about a workbook."""
    text = "\n".join(_lines(diagnoses, excel)) + "\n"
    if len(machine.home.parts) > 1:  # its name is usually the user's
        text = re.sub(re.escape(str(machine.home)) + r"(?=[\\/\s\"]|$)", "~", text, flags=re.IGNORECASE)
    path = log.folder() / "riskevac-support.txt"
    try:
        write_atomically(path, text.encode("utf-8-sig", "backslashreplace"))
    except WorkbookError as error:  # the findings must still be shown
        return error.text
    return Text(
        f"問い合わせにはこのファイルを添えてください (ブックの内容は含みません): {path}",
        f"To ask for help, send this file, which holds nothing of any workbook: {path}",
    )
