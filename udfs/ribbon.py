"""What the add-in's ribbon runs."""

import xlwings

from riskevac_xl.addin.commands import COMMANDS, Request
from riskevac_xl.errors import expected
from riskevac_xl.excel.session import alert, status_bar
from riskevac_xl.progress import listening
from riskevac_xl.text import Language


def press(key: str, is_japanese: bool, chosen: str | None) -> str:
    """Returns the path of a workbook for Excel to open, or nothing."""
    language: Language = "ja" if is_japanese else "en"
    book, command = xlwings.Book.caller(), COMMANDS[key]
    app, title = book.app, command.label(language)

    progress = status_bar(app, language)

    try:
        progress(command.label + "…")
        with listening(progress):
            answer = command.run(Request(book, chosen or "", language))
    except Exception as error:
        alert(app, expected(error).text(language), title, is_error=True)
        return ""
    finally:
        app.status_bar = False
    if answer.message:
        alert(app, answer.message(language), title, is_error=False)
    return str(answer.to_open or "")


press.__annotations__ = {}  # xlwings would take them for converters
xlwings.func(press)
