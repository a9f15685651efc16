"""The errors that users can cause and mend."""

from collections.abc import Iterable
from dataclasses import dataclass

from . import log
from .text import Text, join

_LONGEST_VALUE_SHOWN = 60


class RiskEvacError(Exception):
    """The base of every error that riskevac-xl raises on purpose."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text


class WorkbookError(RiskEvacError):
    """A file cannot be read, understood or written."""


@dataclass(frozen=True)
class Problem:
    """One bad input. `row` and `column` count from 0 within a table; `cell` is the sheet and address, if known."""

    name: str
    message: Text
    value: object = None
    row: int | None = None
    column: int | None = None
    cell: str | None = None
    rows: int = 1

    @property
    def text(self) -> Text:
        """The whole message: where, what was found and what is allowed."""
        where = Text(self.name, self.name)
        if self.cell:
            where = f"{self.cell} (" + where + ")"
        elif self.row is not None:
            last = self.row + self.rows
            span = Text(f"〜{last}", f" to {last}") if self.rows > 1 else Text("", "")
            where += Text(f" {self.row + 1}{span.ja} 行目", f", row {self.row + 1}{span.en}")
        if self.value is not None:
            where += f" = {_show(self.value)}"
        return where + ": " + self.message


Notice = Text | Problem  # a warning; one about an input is a Problem, so that it can be given its cell


def worded(caution: Notice) -> Text:
    """A warning's whole message."""
    return caution.text if isinstance(caution, Problem) else caution


def _show(value: object) -> str:
    """A value as a message quotes it."""
    shown = f"{value:.12g}" if isinstance(value, float) else str(value)
    if len(shown) > _LONGEST_VALUE_SHOWN:
        shown = shown[:_LONGEST_VALUE_SHOWN] + "…"
    return f'"{shown}"' if isinstance(value, str) else shown


class InputError(RiskEvacError, ValueError):
    """Bad inputs, all of them at once."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(join((problem.text for problem in self.problems), "\n"))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.problems,)


def refuse(name: str, message: Text, value: object = None) -> InputError:
    """The error for a single bad input."""
    return InputError([Problem(name, message, value)])


def expected(error: Exception) -> RiskEvacError:
    """Any failure as one of ours. A fault in our code is logged, and worded so that it can be shown like the rest."""
    if isinstance(error, RiskEvacError):
        return error
    detail = f"{type(error).__name__}: {error}"
    text = Text(f"riskevac-xl の内部エラーです ({detail})。", f"An internal error of riskevac-xl ({detail}).")
    if path := log.record(error):
        text += Text(f"詳細の記録: {path}", f" Its details are in {path}")
    return RiskEvacError(text)
