"""What passes between a command and Excel. A command is a generator, so that Excel is free whenever it has to wait."""

from collections.abc import Generator
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeVar

from riskevac_xl.core.text import Language, Text

Result = TypeVar("Result")


class Request(NamedTuple):
    """What a command is given.

    `book` is the active `xlwings.Book`, and `chosen` the user's answer to what the command asks first. `macros` is the
    name of the open file that has our VBA, and `excel` describes Excel's version.
    """

    book: Any
    chosen: str
    language: Language
    macros: str | None = None
    excel: str = ""


class Wait(NamedTuple):
    """Nothing can be done just now. The command is to be resumed shortly."""

    progress: Text


class Question(NamedTuple):
    """The command is resumed with the answer, which is empty if the user cancels."""

    kind: Literal["text", "folder"]
    prompt: str


class Answer(NamedTuple):
    """How a command ends: what Excel is to say, and to open."""

    message: Text | None = None
    to_open: Path | None = None


Steps = Generator[Wait | Question, str | None, Result]
