"""Working in a running Excel: its status bar, its settings and its message boxes."""

import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, NamedTuple

from riskevac_xl.core.errors import RiskEvacError, WorkbookError, expected
from riskevac_xl.core.progress import listening
from riskevac_xl.core.text import Language, Text, with_rest_counted
from riskevac_xl.views.workbooks.reading import language_of
from riskevac_xl.views.workbooks.run import Calculate, calculate_here, run_book

from .live import LiveBook

_MOST_LINES, _MOST_BYTES = 25, 1000  # of a message box
_CLOSED = Text(
    "途中でブックが閉じられたため、結果を書き込みませんでした。",
    "The workbook was closed meanwhile, so no result was written.",
)
_WHILE_RUNNING = {"screen_updating": False, "enable_events": False, "calculation": "manual"}


class Notices(logging.Handler):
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
    logger, handler = logging.getLogger("riskevac_xl"), Notices(show)
    with ExitStack() as undo:
        undo.callback(setattr, app, "status_bar", False)
        for setting, value in _WHILE_RUNNING.items():
            undo.callback(setattr, app, setting, getattr(app, setting))
            setattr(app, setting, value)
        logger.addHandler(handler)
        undo.callback(logger.removeHandler, handler)
        undo.callback(app.calculate)  # the banner and the verdict are formulas, and the user may be in manual mode
        yield


def for_a_box(text: str) -> str:
    """A message box cuts a long text without a word, and counts two bytes for a Japanese character."""
    lines = text.splitlines()
    shown: list[str] = []
    room = _MOST_BYTES - len("… (+99999)")
    for line in lines[:_MOST_LINES]:
        size = sum(1 if character.isascii() else 2 for character in line)
        if size > room:
            if not shown:
                shown.append(line[: room // 2 - 2] + "…")
            break
        shown.append(line)
        room -= size + 1
    return with_rest_counted(shown, len(lines))


def alert(app: Any, text: str, title: str, *, is_error: bool) -> None:
    app.alert(text, title=title, mode="critical" if is_error else "info")


def check_open(workbook: Any) -> None:
    try:
        workbook.api.Name  # noqa: B018
    except Exception as error:  # COM has several errors for an object that is gone
        raise WorkbookError(_CLOSED) from error


class LiveRun(NamedTuple):
    """What went wrong in a run, if anything, and the workbook's language, in which to say it."""

    error: RiskEvacError | None
    language: Language


def run_live(workbook: Any, macros: str | None = None, calculate: Calculate = calculate_here) -> LiveRun:
    """Calculate an `xlwings.Book` of any kind. `macros` is as for `LiveBook`."""
    app, book = workbook.app, LiveBook(workbook, macros)
    language = language_of(book)

    def show(text: Text) -> None:
        app.status_bar = f"riskevac: {text(language)}"

    try:
        with _quietly(app, show), listening(show):
            return LiveRun(run_book(book, {}, show, calculate).error, language)
    except Exception as caught:
        return LiveRun(expected(caught), language)
