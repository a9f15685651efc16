"""Upgrading one workbook file, with a copy of the original beside it."""

from pathlib import Path
from typing import NamedTuple

from ..cells import names
from ..errors import WorkbookError
from ..files import check_replaceable, write_keeping_old
from ..stopping import stop_if_asked
from ..text import Text
from ..upgrade.workbook import upgraded
from ..workbooks.reading import value_of
from ..workbooks.run import run_book
from ..xlsx.headless import FileBook
from ..xlsx.package import read_file
from .one_file import calculate_formulas
from .outcome import Outcome


class Upgrade(NamedTuple):
    """`outcome` is of the run that follows. Inputs that were bad before are bad still."""

    original: Path
    outcome: Outcome


def upgrade_file(path: Path) -> Upgrade | None:
    """None if it is current. On any failure the file and its folder are as they were."""
    content = read_file(path)
    if (book := upgraded(content)) is None:
        return None
    check_replaceable(path)
    report = run_book(book, {})
    if report.error and not run_book(FileBook(content), {}).error:
        raise WorkbookError(
            Text("更新すると計算できなくなります:\n", "It would no longer run once upgraded:\n") + report.error.text
        )
    calculate_formulas(book, report)
    saved, version = book.to_bytes(), value_of(FileBook(content), names.FORMAT)
    outcome = Outcome.of(str(path), value_of(book, names.KIND), report)
    stop_if_asked()
    return Upgrade(write_keeping_old(path, saved, content, f"format{version:g}"), outcome)
