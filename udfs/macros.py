"""What RunSmoke runs on a Mac, and in a workbook with the macros of an earlier release. Excel waits for it."""

import xlwings

from riskevac_xl.apps.excel.session import alert, for_a_box, run_live


def run_smoke() -> None:
    """Calculate the workbook that called, of whichever kind."""
    caller = xlwings.Book.caller()
    error, language = run_live(caller)
    if error:
        alert(caller.app, for_a_box(error.text(language)), "RunSmoke", is_error=True)
