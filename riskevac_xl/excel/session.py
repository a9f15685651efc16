"""Working in a running Excel: its status bar, its settings and its message boxes."""

import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from ..errors import RiskEvacError, expected
from ..progress import listening
from ..text import Language, Text
from ..workbooks.reading import language_of
from ..workbooks.run import run_book
from .live import LiveBook

_MOST_LINES = 25  # a longer message box runs off the screen
_WHILE_RUNNING = {"screen_updating": False, "enable_events": False, "calculation": "manual"}


class _ToStatusBar(logging.Handler):
    """Shows the engine's own notices, such as that it is compiling."""

    def __init__(self, show: Callable[[Text], None]) -> None:
        super().__init__()
        self._show = show

    def emit(self, record: logging.LogRecord) -> None:
        text = record.args[0] if isinstance(record.args, tuple) and record.args else None
        self._show(text if isinstance(text, Text) else Text(record.getMessage(), record.getMessage()))


@contextmanager
def _quietly(app: Any, show: Callable[[Text], None]) -> Iterator[None]:
    """Each setting is put back whatever happens, even if putting back another one fails."""
    logger, handler = logging.getLogger("riskevac_xl"), _ToStatusBar(show)
    with ExitStack() as undo:
        undo.callback(setattr, app, "status_bar", False)
        for setting, value in _WHILE_RUNNING.items():
            undo.callback(setattr, app, setting, getattr(app, setting))
            setattr(app, setting, value)
        logger.addHandler(handler)
        undo.callback(logger.removeHandler, handler)
        undo.callback(app.calculate)  # the banner and the verdict are formulas, and the user may be in manual mode
        yield


def status_bar(app: Any, language: Language) -> Callable[[Text], None]:
    def show(text: Text) -> None:
        app.status_bar = f"riskevac: {text(language)}"

    return show


def alert(app: Any, text: str, title: str, *, is_error: bool) -> None:
    lines = text.splitlines()
    shown = lines[:_MOST_LINES] + [f"… (+{len(lines) - _MOST_LINES})"] * (len(lines) > _MOST_LINES)
    app.alert("\n".join(shown), title=title, mode="critical" if is_error else "info")


def run_live(workbook: Any) -> RiskEvacError | None:
    """Calculate an `xlwings.Book` of any kind, and return what went wrong."""
    app, book = workbook.app, LiveBook(workbook)
    language = language_of(book)

    show = status_bar(app, language)

    try:
        with _quietly(app, show), listening(show):
            return run_book(book, {}, show).error
    except Exception as caught:
        return expected(caught)
