"""What a workbook's RunSmoke button runs."""

import xlwings

from riskevac_xl.excel.live import LiveBook
from riskevac_xl.excel.session import alert, run_live
from riskevac_xl.workbooks.reading import language_of


def run_smoke() -> None:
    """Calculate the workbook that called, of whichever kind."""
    caller = xlwings.Book.caller()
    if error := run_live(caller):
        alert(caller.app, error.text(language_of(LiveBook(caller))), "RunSmoke", is_error=True)
