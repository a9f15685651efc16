"""The log of internal errors, with their tracebacks."""

import contextlib
import os
import sys
import time
import traceback
from collections.abc import Iterator
from pathlib import Path

from .runtime import own_folder
from .version import VERSION

DEBUG = "RISKEVAC_DEBUG"  # an environment variable, so that worker processes have it too
_LARGEST_BYTES = 1_000_000
_MESSAGE = "| "  # starts each line of an exception's own words, which may quote a workbook


def folder() -> Path:
    return Path(os.environ.get("RISKEVAC_LOG_DIR") or own_folder())


def _paths() -> tuple[Path, Path]:
    """The older log, and the current one."""
    return folder() / "errors.old.log", folder() / "errors.log"


def _lines(error: traceback.TracebackException) -> Iterator[str]:
    """An exception's traceback, after those of the exceptions that led to it."""
    context = None if error.__suppress_context__ else error.__context__
    if earlier := error.__cause__ or context:
        yield from _lines(earlier)
        yield "It led to:"
    yield "Traceback (most recent call last):"
    yield from "".join(error.stack.format()).splitlines()
    yield from (_MESSAGE + line for line in "".join(error.format_exception_only()).splitlines())


def record(error: BaseException) -> Path | None:
    """Log an error, and return the log's path, or None if it cannot be written.

    It never raises, since it is called in place of a crash.
    """
    if os.environ.get(DEBUG) and sys.stderr:
        with contextlib.suppress(OSError, ValueError):
            traceback.print_exception(error)
    heading = f"=== {time.strftime('%Y-%m-%d %H:%M:%S')} riskevac-xl {VERSION} {type(error).__name__}"
    entry = "\n".join([heading, *_lines(traceback.TracebackException.from_exception(error)), "", ""])
    try:
        older, path = _paths()
        path.parent.mkdir(parents=True, exist_ok=True)
        with contextlib.suppress(OSError):  # there is none yet, or another process has it open
            if path.stat().st_size > _LARGEST_BYTES:
                path.replace(older)
        with path.open("a", encoding="utf-8", errors="backslashreplace") as stream:
            stream.write(entry)
    except OSError:
        return None
    return path


def tracebacks() -> list[str]:
    """The lines of the log that say when and where in the code, without the exceptions' messages."""
    lines: list[str] = []
    for path in _paths():
        with contextlib.suppress(OSError):
            lines += path.read_text("utf-8", errors="replace").splitlines()
    return [line for line in lines if line.startswith(("=== ", "Traceback ", "It led to:", "  "))]
