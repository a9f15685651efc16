"""The errors that users can cause and mend."""

from collections.abc import Iterable
from dataclasses import dataclass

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

    @property
    def text(self) -> Text:
        """The whole message: where, what was found and what is allowed."""
        where = Text(self.name, self.name)
        if self.cell:
            where = f"{self.cell} (" + where + ")"
        elif self.row is not None:
            where += Text(f" {self.row + 1} 行目", f", row {self.row + 1}")
        if self.value is not None:
            where += f" = {_show(self.value)}"
        return where + ": " + self.message


def _show(value: object) -> str:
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
