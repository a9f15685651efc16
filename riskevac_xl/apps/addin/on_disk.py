"""Where an open workbook is on this PC. For one in OneDrive or SharePoint, Excel gives a URL."""

import contextlib
import os
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from riskevac_xl.apps.excel.session import check_open
from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.text import Text

from .steps import Question, Request, Steps

_UNSAVED = Text("先にブックを保存してください。", "Save the workbook first.")
_WHICH_FOLDER = Text(
    "結果を保存する、この PC のフォルダーを選んでください", "Choose a folder on this PC for the results"
)
_NOT_HERE = Text(
    "はクラウド上にあり、この PC での場所が分かりません。この PC のフォルダーを選んでください。",
    "is in the cloud, and its place on this PC is not known. Choose a folder on this PC.",
)
# The variable that holds OneDrive's folder, and the URL of that folder.
_ONEDRIVES = {
    "OneDriveConsumer": re.compile(r"https://d\.docs\.live\.net/[^/]+(/.*)?", re.IGNORECASE),
    "OneDriveCommercial": re.compile(
        r"https://[^/]+-my\.sharepoint\.com/personal/[^/]+/Documents(/.*)?", re.IGNORECASE
    ),
}


class Saved(NamedTuple):
    """An open workbook, as files. `file` has what the user sees. Results are named after `place`, and go beside it.

    `copy` was made by Excel just now, so a later copy differs from it only by what the user has changed.
    """

    file: Path
    place: Path
    copy: Path


def _is_url(path: str) -> bool:
    return path.lower().startswith(("https://", "http://"))


def local_path(chosen: str) -> Path:
    """What a dialog returned. It may be a file that is yet to be made."""
    if not _is_url(chosen):
        return Path(chosen)
    for variable, url in _ONEDRIVES.items():
        root = os.environ.get(variable) or os.environ.get("OneDrive")  # noqa: SIM112
        match = url.fullmatch(chosen)
        if root and match:
            rest = (match[1] or "").strip("/")
            paths = [Path(root, rest), Path(root, unquote(rest))]
            if found := [path for path in paths if path.exists()] or [path for path in paths if path.parent.is_dir()]:
                return found[0]
    raise WorkbookError(f"{chosen} " + _NOT_HERE)


def copy_of(book: Any, folder: Path) -> Path:
    """Of the workbook as it stands, saved or not, under its own name."""
    check_open(book)
    path = Path(tempfile.mkdtemp(dir=folder), book.api.Name)
    book.api.SaveCopyAs(str(path))
    return path


@contextlib.contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="riskevac-", ignore_cleanup_errors=True) as name:
        yield Path(name)


def saved(request: Request, folder: Path, *, with_copy: bool) -> Steps[Saved | None]:
    """The active workbook as files, or None if the user cancels. Without `with_copy`, a local file is its own copy.

    The synchronised file of a workbook in the cloud can be behind, so it is not read.
    """
    book = request.book
    name = book.api.FullName
    if not _is_url(name):
        file = Path(name)
        if not book.api.Saved or not file.is_file():
            raise WorkbookError(_UNSAVED)
        return Saved(file, file, copy_of(book, folder) if with_copy else file)
    place = None
    with contextlib.suppress(Exception):  # xlwings fails in several ways when it cannot find the file
        place = Path(book.fullname)
    if not (place and place.is_file()):
        chosen = yield Question("folder", _WHICH_FOLDER(request.language))
        if not chosen:
            return None
        place = local_path(chosen) / book.api.Name
    copy = copy_of(book, folder)
    return Saved(copy, place, copy)
