"""What RunSmoke runs on a Mac, and in a workbook with the macros of an earlier release. Excel waits for it."""

import xlwings

from riskevac_xl.apps.excel.live import LiveBook
from riskevac_xl.apps.excel.session import alert, for_a_box, run_live
from riskevac_xl.views.workbooks.reading import language_of


def run_smoke() -> None:
    """Calculate the workbook that called, of whichever kind."""
    caller = xlwings.Book.caller()
    if error := run_live(caller):
        alert(caller.app, for_a_box(error.text(language_of(LiveBook(caller)))), "RunSmoke", is_error=True)
