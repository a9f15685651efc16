"""The commands that make a file from the active workbook: its samples, its report and its CFAST input."""

import functools
from collections.abc import Callable
from pathlib import Path

from ..batch.exports import write_cfast, write_report
from ..batch.parallel import Workers
from ..batch.study import open_ours, read_base
from ..errors import RiskEvacError, WorkbookError
from ..text import Text, join
from . import on_disk
from .background import apart, ask
from .on_disk import Saved
from .steps import Answer, Request, Steps

_CHANGED = Text(
    "計算中にブックの入力が変わったため、結果を書き出しませんでした。保存して、もう一度押してください。",
    "The workbook's inputs changed meanwhile, so no result was written. Save it, and press again.",
)
_SHEET_ADDED = Text(
    "分布のシートを追加しました。記入して保存し、もう一度押してください。",
    "A sheet was added for the distributions. Fill it in, save, and press again. ",
)


def _inputs(workbook: Path) -> str:
    return repr(read_base(workbook).raw)


def _inputs_and_distributions(workbook: Path) -> str:
    from ..batch.distribution_table import own_sheet

    _, book = open_ours(workbook)
    return _inputs(workbook) + repr(sorted(book.grid(own_sheet(workbook, book).sheet or "").items()))


def _guard(read: Callable[[Path], str], workbook: Path) -> Callable[[], None]:
    """What raises an error if the open workbook no longer has the inputs that this file has now."""

    def attempt(path: Path) -> str:
        try:
            return read(path)
        except RiskEvacError:  # bad inputs are the work's own to report
            return ""

    def check() -> None:
        if attempt(Path(ask("a copy of the workbook"))) != at_first:
            raise WorkbookError(_CHANGED)

    at_first = attempt(workbook)
    return check


def _from_saved(work: Callable[[Saved], Answer], request: Request) -> Steps[Answer]:
    with on_disk.scratch() as folder:
        if not (saved := (yield from on_disk.saved(request, folder))):
            return Answer()
        return (yield from apart(functools.partial(work, saved), lambda _: str(on_disk.copy_of(request.book, folder))))


def _sample(saved: Saved) -> Answer:
    from ..batch.sample import Sampling, usual_target

    check = _guard(_inputs_and_distributions, saved.file)
    sampling = Sampling(saved.file, None, target=usual_target(saved.place))
    summary = sampling.run(Workers(), check)
    return Answer(join((summary.headline(), *summary.findings(), *summary.warnings()), "\n"), sampling.target)


def sample(request: Request) -> Steps[Answer]:
    """A workbook with no distributions is given a sheet for them."""
    from ..batch.distribution_table import COLUMNS, HOW_TO, LEGEND, NoDistributionsError

    try:
        return (yield from _from_saved(_sample, request))
    except NoDistributionsError:
        sheets = request.book.api.Worksheets
        sheet = sheets.Add(None, sheets(sheets.Count))  # by position, as a late-bound call may drop a named argument
        for column, heading in enumerate(COLUMNS, 1):
            sheet.Cells(1, column).Value = heading
        for row, line in enumerate((HOW_TO, *LEGEND), 1):
            sheet.Cells(row, len(COLUMNS) + 2).Value = line(request.language)
        return Answer(_SHEET_ADDED + HOW_TO)


def _report(saved: Saved) -> Answer:
    target = saved.place.with_suffix(".html")
    return Answer(to_open=write_report(saved.file, target, before_writing=_guard(_inputs, saved.file))[0])


def report(request: Request) -> Steps[Answer]:
    return _from_saved(_report, request)


def _cfast(saved: Saved) -> Answer:
    target, notes = write_cfast(saved.file, saved.place.with_suffix(".in"))
    return Answer(join([Text(f"{target} に書き出しました。", f"It is written to {target}"), *notes], "\n"))


def cfast(request: Request) -> Steps[Answer]:
    return _from_saved(_cfast, request)
