"""What the ribbon of release 0.2.0 runs. Excel waits until it is done."""

import webbrowser
from pathlib import Path

import xlwings

from riskevac_xl.apps.addin.steps import Request
from riskevac_xl.apps.addin.tasks import Tasks
from riskevac_xl.apps.excel.session import alert
from riskevac_xl.core.inputs.parse import as_words
from riskevac_xl.core.text import Language


def press(key: str, is_japanese: bool, chosen: str | None) -> str:
    """Returns the path of a workbook for Excel to open, or nothing."""
    language: Language = "ja" if is_japanese else "en"
    book, tasks = xlwings.Book.caller(), Tasks()
    try:
        reply = tasks.press(key, Request(book, chosen or "", language))
        while reply.task:
            book.app.status_bar = reply.status or reply.title
            if reply.action == "wait":
                reply = tasks.poll(reply.task, 1, language)
            else:
                reply = tasks.answer(reply.task, as_words(book.app.api.InputBox(reply.message, reply.title) or ""))
    finally:
        tasks.stop("")
        book.app.status_bar = False
    if reply.message:
        alert(book.app, reply.message, reply.title, is_error=reply.action == "failed")
    if reply.to_open.endswith(".html"):
        webbrowser.open(Path(reply.to_open).as_uri())
        return ""
    return reply.to_open


press.__annotations__ = {}  # xlwings would take them for converters
xlwings.func(press)
