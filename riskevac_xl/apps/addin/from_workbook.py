"""The commands that make a file from the active workbook: its samples, its report and its CFAST input."""

import contextlib
import copy
import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

from riskevac_xl.core.errors import RiskEvacError, WorkbookError
from riskevac_xl.core.text import Text, join
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Cell
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.jobs.base import base_of, open_ours, read_base
from riskevac_xl.jobs.exports import usual_report, write_cfast, write_report
from riskevac_xl.jobs.sample.defaults import page_beside, usual_target
from riskevac_xl.jobs.workers.parallel import Workers
from riskevac_xl.views.workbooks.reading import kind_of
from riskevac_xl.views.workbooks.writing import output_names

from . import on_disk
from .background import apart, ask
from .on_disk import Saved
from .steps import Answer, Request, Steps

_CHANGED = Text(
    "計算中にブックの入力が変わったため、結果を書き出しませんでした。保存して、もう一度押してください。",
    "The workbook's inputs changed meanwhile, so no result was written. Save it, and press again.",
)
_EARLIER = Text("次のファイルは以前の計算のままです: ", "These files are still those of an earlier run: ")
_SHEET_ADDED = Text(
    "分布のシートを追加しました。記入して保存し、もう一度押してください。",
    "A sheet was added for the distributions. Fill it in, save, and press again. ",
)


def _inputs(workbook: Path) -> str:
    return repr(read_base(workbook).raw)


def _all_but_results(book: FileBook) -> str:
    """Any cell can matter to a formula among the inputs, once a sample has changed what that formula reads."""
    results = (*output_names(book, kind_of(book)), *filter(names.is_kept, book.names()), "warnings", "warning_count")
    written = {cell for area in map(book.area, results) if area for cell in area.cells()}
    state = book.area(names.STATE)
    sheets = [sheet for sheet in book.sheets() if not state or sheet != state.sheet]
    cells: dict[Cell, Any] = {(sheet, *at): value for sheet in sheets for at, value in book.grid(sheet).items()}
    cells |= {cell: formula.text for cell, formula in book.formulas().items() if cell[0] in sheets}
    own = sorted((str(key), text) for key, text in book.structure.definitions().items() if not key[1].startswith("rx_"))
    return repr((own, sorted((cell, repr(each)) for cell, each in cells.items() if cell not in written)))


def _all_that_samples_read(workbook: Path) -> str:
    from riskevac_xl.formats.tables.distributions import own_sheet

    content, book = open_ours(workbook)
    base = base_of(workbook, content, FileBook(content))  # which writes to the book that it is given
    distributions = sorted(book.grid(own_sheet(workbook, book).sheet or "").items())
    return repr((base.raw, distributions, base.content and _all_but_results(book)))


def _check_unchanged(read: Callable[[Path], str], at_first: Path) -> None:
    """Raises an error if the open workbook no longer has the inputs of this copy of it."""
    now = Path(ask("a copy of the workbook"))
    with contextlib.suppress(RiskEvacError):  # the first was good, so a bad input is a change
        if read(now) == read(at_first):
            return
    raise WorkbookError(_CHANGED)


def _naming_old_files(error: RiskEvacError, earlier: dict[Path, int]) -> RiskEvacError | None:
    """The error, with the outputs that the failed work did not replace. `earlier` has the time that each had."""
    left = [path.name for path, time in earlier.items() if path.exists() and path.stat().st_mtime_ns == time]
    if not left:
        return None
    told = copy.copy(error)  # of the same class, by which `sample` knows one
    told.text = _EARLIER + join(left) + "\n" + error.text
    return told


def _from_saved(
    work: Callable[[Saved], Answer], request: Request, replaces: Callable[[Path], list[Path]], *, with_copy: bool
) -> Steps[Answer]:
    """Runs `work` apart, on the saved workbook. `replaces` gives the files that it writes over, from its place."""
    with on_disk.scratch() as folder:

        def fresh_copy(_question: str) -> str:
            return str(on_disk.copy_of(request.book, folder))

        saved = yield from on_disk.saved(request, folder, with_copy=with_copy)
        if not saved:
            return Answer()
        earlier = {path: path.stat().st_mtime_ns for path in replaces(saved.place) if path.exists()}
        try:
            return (yield from apart(functools.partial(work, saved), fresh_copy))
        except RiskEvacError as error:
            if told := _naming_old_files(error, earlier):
                raise told from error
            raise


def _sample_files(workbook: Path) -> list[Path]:
    return [usual_target(workbook), page_beside(usual_target(workbook))]


def _sample(saved: Saved) -> Answer:
    from riskevac_xl.jobs.sample.sampling import Sampling

    sampling = Sampling(saved.file, None, target=usual_target(saved.place))
    summary = sampling.run(Workers(), functools.partial(_check_unchanged, _all_that_samples_read, saved.copy))
    return Answer(join((summary.headline(), *summary.findings(), *summary.warnings()), "\n"), sampling.target)


def sample(request: Request) -> Steps[Answer]:
    """A workbook with no distributions is given a sheet for them."""
    from riskevac_xl.formats.tables.distributions import COLUMNS, HOW_TO, LEGEND, NoDistributionsError

    try:
        return (yield from _from_saved(_sample, request, _sample_files, with_copy=True))
    except NoDistributionsError:
        sheets = request.book.api.Worksheets
        sheet = sheets.Add(None, sheets(sheets.Count))  # by position, as a late-bound call may drop a named argument
        for column, heading in enumerate(COLUMNS, 1):
            sheet.Cells(1, column).Value = heading
        for row, line in enumerate((HOW_TO, *LEGEND), 1):
            sheet.Cells(row, len(COLUMNS) + 2).Value = line(request.language)
        return Answer(_SHEET_ADDED + HOW_TO)


def _report(saved: Saved) -> Answer:
    check = functools.partial(_check_unchanged, _inputs, saved.copy)
    return Answer(to_open=write_report(saved.file, usual_report(saved.place), before_writing=check)[0])


def report(request: Request) -> Steps[Answer]:
    return _from_saved(_report, request, lambda place: [usual_report(place)], with_copy=True)


def _cfast(saved: Saved) -> Answer:
    target, notes = write_cfast(saved.file, saved.place.with_suffix(".in"))
    return Answer(join([Text(f"{target} に書き出しました。", f"It is written to {target}"), *notes], "\n"))


def cfast(request: Request) -> Steps[Answer]:
    return _from_saved(_cfast, request, lambda _: [], with_copy=False)
