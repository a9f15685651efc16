"""The public Python functions. Inputs and results go by the same names as the workbooks' cells."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .core.errors import Notice, WorkbookError, refuse, worded
from .core.inputs.rules import not_among
from .core.results import WARNING_RESULTS, Result
from .core.text import Language, system_language
from .methods.method import Method
from .methods.registry import METHODS, KindName


@dataclass(frozen=True, kw_only=True)
class Calculation:
    """What `calculate` and `run_workbook` return.

    `results` has the headline results; a time never reached is None. `tables` has lists such as "scenarios".
    """

    results: Mapping[str, Result]
    tables: Mapping[str, Sequence[Mapping[str, Result]]]
    warnings: tuple[str, ...]

    def __getitem__(self, name: str) -> Result:
        if name in WARNING_RESULTS:
            return "\n".join(self.warnings) if name == "warnings" else len(self.warnings)
        return self.results[name]


def _calculation(results: Mapping[str, Result], tables: Mapping[str, Any], warnings: Sequence[Notice]) -> Calculation:
    return Calculation(results=results, tables=tables, warnings=tuple(str(worded(w)) for w in warnings))


def _method(name: str) -> Method[Any]:
    if name not in METHODS:
        raise refuse("kind", not_among(list(METHODS)), name)
    return METHODS[name]


def example_inputs(kind: KindName, *, example: str | None = None) -> dict[str, Any]:
    """The inputs of a worked example, as a new dictionary to change and pass to `calculate`."""
    examples = _method(kind).examples
    if example not in (None, *examples):
        raise refuse("example", not_among(list(examples)), example)
    return dict(examples[example or next(iter(examples))].example())


def calculate(kind: KindName, inputs: Mapping[str, Any]) -> Calculation:
    """Calculate without a workbook. Raises InputError with every bad input; a missing one is never defaulted.

    >>> calculate("tunnel", example_inputs("tunnel") | {"case_start_time": 420})["case_affected_length"]
    120.0
    """
    chosen = _method(kind)
    findings = chosen.calculate(chosen.form.check(chosen.form.merged({}, inputs)))
    if findings.error:
        raise findings.error
    return _calculation(findings.results, findings.details, findings.warnings)


def new_workbook(
    kind: KindName, path: str | os.PathLike[str], *, language: Language | None = None, example: str | None = None
) -> None:
    """As `riskevac new`. Raises WorkbookError if the file exists."""
    from .jobs.new_file import create_workbook

    if language not in (None, "ja", "en"):
        raise refuse("language", not_among(["ja", "en"]), language)
    create_workbook(kind, Path(path), language or system_language(), example)


def run_workbook(
    path: str | os.PathLike[str], *, out: str | os.PathLike[str] | None = None, changes: Mapping[str, Any] | None = None
) -> Calculation:
    """As `riskevac run` on one file, in place or to the file `out`.

    Raises WorkbookError if it fails, after writing the failure to the workbook.
    """
    from .jobs.run.one_file import FileJob, run_file

    outcome = run_file(FileJob(Path(path), None if out is None else Path(out), changes or {}))
    if outcome.error:
        raise WorkbookError(outcome.error)
    return _calculation(outcome.results, outcome.details, outcome.warnings)


def _call(function: str, *arguments: float) -> float:
    from .methods.functions.registry import FUNCTIONS

    return float(FUNCTIONS[function].evaluate([[[argument]] for argument in arguments]))


def lognormal_parameters(*, mean: float, deviation: float) -> tuple[float, float]:
    """μ and σ of the lognormal distribution with this mean and standard deviation (BRI Report No. 154, annex D)."""
    return _call("RB_LOGNORM_MU", mean, deviation), _call("RB_LOGNORM_SIGMA", mean, deviation)


def alpha_parameters(*, mean: float, deviation: float, fire_load: float) -> tuple[float, float]:
    """μ and σ of ln α, from statistics of burnt area over time squared (m²/s²) and a fire load (kg/m²) (annex A).

    >>> [round(x, 2) for x in alpha_parameters(mean=9.7e-5, deviation=12.2e-5, fire_load=50)]
    [-4.16, 0.97]
    """
    spread_mu, sigma = lognormal_parameters(mean=mean, deviation=deviation)
    return _call("RB_ALPHA_MU", spread_mu, fire_load), sigma
