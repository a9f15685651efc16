"""What a kind of workbook must provide, and what its calculation hands back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ..cells import names
from ..errors import Notice, RiskEvacError
from ..inputs.form import Form
from ..inputs.values import Values
from ..results import Result
from ..text import Text

if TYPE_CHECKING:
    from .layout.canvas import Canvas

Cells = dict[str, Any]  # by defined name: a value, a list of rows, or a Flexible


def automatic_cells(automatic: Mapping[str, float | None]) -> Cells:
    return {names.automatic(name): value for name, value in automatic.items()}


class Flexible(NamedTuple):
    """Rows whose number of columns may differ from run to run."""

    rows: list[list[Any]]


@dataclass
class Report:
    """`cells` makes everything that the sheets show besides the results; studies never ask for it.

    `details` are lists for JSON. `tables` are input tables that the run has made again. A report with an `error`
    has no results, but its cells and tables are still written. `memory` is kept in the workbook for the next run.
    """

    results: dict[str, Result] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    cells: Callable[[], Cells] = dict
    details: dict[str, list[dict[str, Result]]] = field(default_factory=dict)
    tables: dict[str, list[list[Any]]] = field(default_factory=dict)
    error: RiskEvacError | None = None
    memory: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Kind:
    """`automatic` gives the automatic values that are known without a run. The first example is the default.

    The last of the `verdicts` is the overall one. `recall` makes the memory that a run of some inputs would have left.
    """

    key: str
    examples: Mapping[str, Form]
    results: Mapping[str, Text]
    draw: Callable[["Canvas"], None]
    calculate: Callable[[Values], Report]
    automatic: Callable[[Values], Mapping[str, float | None]]
    verdicts: tuple[str, ...] = ()
    recall: Callable[[Values], list[str]] | None = None

    @property
    def form(self) -> Form:
        return next(iter(self.examples.values()))
