"""RunSmoke, in such a way that Excel stays usable while a long calculation runs."""

import functools
from typing import Any

from riskevac_xl.apps.excel.session import check_open, run_live
from riskevac_xl.core.text import Text
from riskevac_xl.views.kind import AnyKind
from riskevac_xl.views.registry import KINDS
from riskevac_xl.views.workbooks.run import (
    Calculated,
    Inputs,
    InputsChangedError,
    LeftAloneError,
    calculate_here,
    calculated,
)

from .background import BackgroundJob
from .steps import Answer, Request, Steps

PATIENCE = 3.0  # s for which Excel waits, so that most runs need not read the workbook twice
_CHANGED = Text(
    "計算中に入力が変わったため、結果を書き込みませんでした。もう一度 RunSmoke を押してください。",
    "The inputs changed during the run, so its results were not written. Press RunSmoke again.",
)


class _NotYetError(LeftAloneError):
    """The calculation goes on in the background. `read` is what its inputs were."""

    def __init__(self, job: BackgroundJob[Calculated], read: str) -> None:
        super().__init__(Text("計算中です。", "It is still being calculated."))
        self.job, self.read = job, read


def _calculate(key: str, raw: dict[str, Any]) -> Calculated:
    done = calculated(KINDS[key], KINDS[key].form.check(raw))
    done.findings.run = None  # the cells hold all that is shown of it
    return done


def _as_read(kind: AnyKind, inputs: Inputs) -> str:
    """As text, where TRUE and 1 differ."""
    return repr((kind.key, inputs.raw))


def _begin(kind: AnyKind, inputs: Inputs) -> Calculated:
    if kind.is_quick(inputs.values):
        return calculate_here(kind, inputs)
    job = BackgroundJob(functools.partial(_calculate, kind.key, inputs.raw))
    if not job.wait(PATIENCE):
        raise _NotYetError(job, _as_read(kind, inputs))
    return job.result()


def _finish(begun: _NotYetError, kind: AnyKind, inputs: Inputs) -> Calculated:
    if _as_read(kind, inputs) != begun.read:
        raise InputsChangedError(_CHANGED)
    return begun.job.result()


def run_smoke(request: Request) -> Steps[Answer]:
    error = run_live(request.book, request.macros, _begin).error
    if isinstance(error, _NotYetError):
        yield from error.job.steps()
        check_open(request.book)
        error = run_live(request.book, request.macros, functools.partial(_finish, error)).error
    if error:
        raise error
    return Answer()
