"""What every method provides, whoever calls it: a sheet, a table of cases or a program."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from .errors import Notice, RiskEvacError
from .inputs.form import Form
from .inputs.values import Values
from .results import Result
from .text import Text

Run = TypeVar("Run")


@dataclass
class Report(Generic[Run]):
    """A method's typed `run`, and what users see of it by name.

    `details` are lists for JSON. `tables` are input tables that the run has made again, and `memory` is kept for the
    next run. A report with an `error` has no results, but may have all else.
    """

    run: Run
    results: dict[str, Result] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    details: dict[str, list[dict[str, Result]]] = field(default_factory=dict)
    tables: dict[str, list[list[Result]]] = field(default_factory=dict)
    error: RiskEvacError | None = None
    memory: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Method(Generic[Run]):
    """`automatic` gives the automatic values that are known without a run. The first example is the default.

    The last of the `verdicts` is the overall one. `recall` makes the memory that a run of some inputs would have left.
    `measure` names the result that sampling studies. `brief` gives it and the verdicts sooner than `calculate` does.
    `is_quick` is whether the calculation is sure to take well under a second.
    """

    key: str
    examples: Mapping[str, Form]
    results: Mapping[str, Text]
    calculate: Callable[[Values], Report[Run]]
    automatic: Callable[[Values], Mapping[str, float | None]]
    verdicts: tuple[str, ...] = ()
    later_results: tuple[str, ...] = ()  # those for which a workbook of format 1 has no cell
    recall: Callable[[Values], list[str]] | None = None
    measure: Callable[[Values], str]
    brief: Callable[[Values], Mapping[str, Result]] | None = None
    is_quick: Callable[[Values], bool] = lambda _: False

    @property
    def form(self) -> Form:
        return next(iter(self.examples.values()))
