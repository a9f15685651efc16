"""Upgrading one workbook file, with a copy of the original beside it."""

from pathlib import Path
from typing import NamedTuple

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.files import check_replaceable, write_keeping_old
from riskevac_xl.core.stopping import stop_if_asked
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.formats.xlsx.package import read_file
from riskevac_xl.views.upgrade.workbook import upgraded
from riskevac_xl.views.workbooks.reading import value_of
from riskevac_xl.views.workbooks.run import run_book

from .outputs.outcome import Outcome
from .run.one_file import calculate_formulas


class Upgrade(NamedTuple):
    """Where the original was kept, and the outcome of the run that followed. Inputs that were bad are bad still."""

    original: Path
    outcome: Outcome


def upgrade_file(path: Path) -> Upgrade | None:
    """Upgrade a file, or return None if it is current. On any failure the file and its folder are as they were."""
    content = read_file(path)
    book = upgraded(content)
    if book is None:
        return None
    check_replaceable(path)
    findings = run_book(book, {})
    if findings.error and not run_book(FileBook(content), {}).error:
        raise WorkbookError(
            Text("更新すると計算できなくなります:\n", "It would no longer run once upgraded:\n") + findings.error.text
        )
    calculate_formulas(book, findings)
    saved = book.to_bytes()
    version = value_of(FileBook(content), names.FORMAT)
    outcome = Outcome.of(str(path), value_of(book, names.KIND), findings)
    stop_if_asked()
    return Upgrade(write_keeping_old(path, saved, content, f"format{version:g}"), outcome)
