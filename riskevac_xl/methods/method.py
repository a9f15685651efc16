"""What every kind's method provides, whoever calls it: a sheet, a table of cases or a program."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from riskevac_xl.core.errors import Notice, RiskEvacError
from riskevac_xl.core.inputs.form import Form
from riskevac_xl.core.inputs.values import Values
from riskevac_xl.core.results import Result, ResultLabel

if TYPE_CHECKING:
    from riskevac_xl.engines.smoke.model import Plan
    from riskevac_xl.engines.smoke.results import Smoke

Run = TypeVar("Run")


@dataclass
class Findings(Generic[Run]):
    """What one calculation found: the method's typed `run`, and what users see of it by name.

    `details` are lists for JSON. `tables` are input tables that the run has made again, and `memory` is kept for the
    next run. Findings with an `error` have no results, but may have all else.
    """

    run: Run
    results: dict[str, Result] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    details: dict[str, list[dict[str, Result]]] = field(default_factory=dict)
    tables: dict[str, list[list[Result]]] = field(default_factory=dict)
    error: RiskEvacError | None = None
    memory: list[str] = field(default_factory=list)


class ShownSmoke(NamedTuple):
    """The one smoke run that stands for a workbook, with the seconds between its rows."""

    plan: "Plan"
    smoke: "Smoke"
    interval: float


class InputRange(NamedTuple):
    """A named range of two columns, which has this form's inputs for a worksheet function to take."""

    name: str
    form: Form


@dataclass(frozen=True, kw_only=True)
class Method(Generic[Run]):
    """All that the commands, the ribbon and the exports know of one kind."""

    key: str
    """The kind's name, which is also its folder's."""
    examples: Mapping[str, Form]
    """The first is the default."""
    results: Mapping[str, ResultLabel]
    calculate: Callable[[Values], Findings[Run]]
    automatic: Callable[[Values], Mapping[str, float | None]]
    """The automatic values that are known without a run."""
    headlines: tuple[str, ...]
    """The results that a command prints."""
    measure: Callable[[Values], str]
    """Names the result that sampling studies."""
    verdicts: tuple[str, ...] = ()
    """The results that are verdicts. The last is the overall one."""
    brief: Callable[[Values], Mapping[str, Result]] | None = None
    """Gives the measure and the verdicts sooner than `calculate` does."""
    recall: Callable[[Values], list[str]] | None = None
    """Makes the memory that a run of these inputs would have left."""
    shown_smoke: Callable[[Values], ShownSmoke | None] = lambda _: None
    """What is exported to CFAST. None if no smoke is calculated."""
    input_range: InputRange | None = None
    is_quick: Callable[[Values], bool] = lambda _: False
    """Whether the calculation is sure to take well under a second."""
    cases_at_once: int = 1
    """How many cases take only a fraction of a second together."""

    @property
    def form(self) -> Form:
        return next(iter(self.examples.values()))

    @property
    def overall_verdict(self) -> str | None:
        return self.verdicts[-1] if self.verdicts else None
