"""Each command of the ribbon, declared once: its button, what Excel asks for first, and what it does."""

import functools
import re
import webbrowser
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ..batch.exports import write_cfast, write_report
from ..batch.finding import find_workbooks
from ..batch.many_files import failure_count, run_files
from ..batch.new_file import create_workbook
from ..batch.one_file import Job
from ..batch.outcome import Outcome
from ..batch.ownership import check_ours
from ..batch.parallel import Workers
from ..batch.table_writer import write_summary
from ..batch.upgrading import upgrade_file
from ..errors import WorkbookError
from ..excel.doctor import this_machine
from ..excel.session import run_live
from ..extras import needing
from ..files import check_replaceable
from ..inputs.parse import as_words, normalise
from ..progress import counted
from ..text import Language, Text, join
from .manual import write_manual
from .place import check_installation

SUMMARY = "riskevac-summary.xlsx"
_UNSAVED = Text(
    "先に、この PC のフォルダーへブックを保存してください。", "Save the workbook first, to a folder on this PC."
)
_WHICH_STAIR = Text(
    "階段も出口も見つかりません。階段の室の番号か名前を、コンマで区切って入力してください。",
    "No stair or exit was found. Type the numbers or names of the stairs, with commas between.",
)
_LONGEST_PROMPT = 255


class Request(NamedTuple):
    """`book` is the active `xlwings.Book`. `chosen` is the user's answer to what the command asks."""

    book: Any
    chosen: str
    language: Language


class Answer(NamedTuple):
    message: Text | None = None
    to_open: Path | None = None


@dataclass(frozen=True)
class Command:
    """`icon` is one of Office's own. `asks` is handled by RbAsk in RiskEvacAddin.bas."""

    key: str
    group: Text
    label: Text
    tip: Text
    icon: str
    asks: Literal["nothing", "workbook", "reason", "new_file", "file", "folder", "drawing"]
    run: Callable[[Request], Answer]


def _new(kind: str, request: Request) -> Answer:
    create_workbook(kind, path := Path(request.chosen), request.language)
    return Answer(to_open=path)


def _ask_for_stairs(request: Request, spaces: Sequence[str]) -> list[str]:
    """An InputBox shows at most 255 characters, so the spaces are numbered, and the likeliest come first."""
    prompt = _WHICH_STAIR(request.language)
    for number, name in enumerate(spaces, 1):
        line = f"\n{number}. {name[:30]}"
        if len(prompt + line) > _LONGEST_PROMPT:
            break
        prompt += line
    answer = as_words(request.book.app.api.InputBox(prompt, "riskevac") or "")
    numbered = {str(number): name for number, name in enumerate(spaces[: prompt.count("\n")], 1)}
    words = [word.strip() for word in re.split("[,、]", normalise(answer))]
    return (
        [answer]
        if answer in spaces and answer not in numbered
        else [numbered.get(word, word) for word in words if word]
    )


def _import(request: Request) -> Answer:
    """The workbook has the drawing's name, beside it. If it is there already, it is updated."""
    with needing("drawings"):
        from ..batch.importing import import_drawing
        from ..drawings.reading import Choices
        from ..drawings.storey import WhichStoreyError

        drawing, language, ask = Path(request.chosen), request.language, functools.partial(_ask_for_stairs, request)
        try:
            done = import_drawing(drawing, target := drawing.with_suffix(".xlsx"), language, Choices(), ask)
        except WhichStoreyError as error:
            if not (storey := request.book.app.api.InputBox(error.text(language)[:_LONGEST_PROMPT], "riskevac")):
                return Answer()
            plain = re.sub(r"[^\w.-]+", "_", name := as_words(storey))
            target = drawing.with_name(f"{drawing.stem}-{plain}.xlsx")
            done = import_drawing(drawing, target, language, Choices(storey=name), ask)
    return Answer(join((done.summary, *done.notes, *done.changes), "\n"), target)


def _run(request: Request) -> Answer:
    if error := run_live(request.book):
        raise error
    return Answer()


def _folder(request: Request) -> Answer:
    summary, outcomes = Path(request.chosen, SUMMARY), list[Outcome]()
    if not (found := find_workbooks([request.chosen], [summary])[0]):
        raise WorkbookError(Text("このフォルダーにブックはありません。", "This folder has no workbook."))
    check_ours(summary, "table")
    check_replaceable(summary)
    outcomes += counted(
        Text("ブック", "Workbook"),
        run_files([Job(item.path, was_found=True) for item in found], Workers(1)),
        len(found),
    )
    write_summary(summary, outcomes, request.language)
    return Answer(failure_count(sum(bool(outcome.error) for outcome in outcomes), len(outcomes)), summary)


def _sample(request: Request) -> Answer:
    """A workbook with no distributions is given a sheet for them."""
    from ..batch.distribution_table import COLUMNS, HOW_TO, LEGEND, NoDistributionsError
    from ..batch.sample import Sampling

    try:
        sampling = Sampling(_saved(request), None)
    except NoDistributionsError:
        sheets = request.book.api.Worksheets
        sheet = sheets.Add(After=sheets(sheets.Count))
        for column, heading in enumerate(COLUMNS, 1):
            sheet.Cells(1, column).Value = heading
        for row, line in enumerate((HOW_TO, *LEGEND), 1):
            sheet.Cells(row, len(COLUMNS) + 2).Value = line(request.language)
        added = Text(
            "分布のシートを追加しました。記入して保存し、もう一度押してください。",
            "A sheet was added for the distributions. Fill it in, save, and press again. ",
        )
        return Answer(added + HOW_TO)
    sampling.refuse_if_longer(minutes=15)
    summary = sampling.run(Workers(1))
    return Answer(join((summary.headline(), *summary.findings(), *summary.warnings()), "\n"), sampling.target)


def _saved(request: Request) -> Path:
    """A file made from the workbook must be of what the user sees."""
    if not request.book.api.Saved or not (path := Path(request.book.api.FullName)).is_file():
        raise WorkbookError(_UNSAVED)
    return path


def _in_browser(page: Path) -> Answer:
    return Answer() if webbrowser.open(page.as_uri()) else Answer(Text(f"{page} を開いてください。", f"Open {page}"))


def _report(request: Request) -> Answer:
    return _in_browser(write_report(_saved(request))[0])


def _cfast(request: Request) -> Answer:
    target, notes = write_cfast(_saved(request))
    return Answer(join([Text(f"{target} に書き出しました。", f"It is written to {target}"), *notes], "\n"))


def _upgrade(request: Request) -> Answer:
    if not (done := upgrade_file(path := Path(request.chosen))):
        return Answer(Text("既に最新の形式です。", "It is current already."), path)
    kept = done.original.name
    return Answer(Text(f"更新しました。元のファイル: {kept}", f"It is upgraded. The original is {kept}"), path)


def _check(_: Request) -> Answer:
    return Answer(join((finding.line for finding in check_installation(this_machine())), "\n"))


def _manual(request: Request) -> Answer:
    return _in_browser(write_manual(request.language))


_NEW, _RUN, _TOOLS = Text("新規ブック", "New workbook"), Text("計算", "Calculate"), Text("ツール", "Tools")
_WITH_EXAMPLE = Text("例題の入ったブックを作ります。", "Makes a workbook with the worked example in it.")
_KINDS = {
    "building": Text("階避難", "Floor egress"),
    "risk": Text("リスク検証", "Risk verification"),
    "floor": Text("任意の階", "Any floor"),
    "plan": Text("自由平面", "Free plan"),
    "ship": Text("船舶", "Ship"),
    "tunnel": Text("トンネル", "Tunnel"),
}
_ALL = (
    *(
        Command(f"new_{kind}", _NEW, label, _WITH_EXAMPLE, "FileNew", "new_file", functools.partial(_new, kind))
        for kind, label in _KINDS.items()
    ),
    Command(
        "import_drawing",
        _NEW,
        Text("図面から", "From a drawing"),
        Text(
            "IFC または DXF の 1 つの階から、図面の隣にブックを作るか更新します。",
            "Makes or updates a workbook beside an IFC or DXF drawing.",
        ),
        "FileOpen",
        "drawing",
        _import,
    ),
    Command(
        "run_smoke",
        _RUN,
        Text("RunSmoke", "RunSmoke"),
        Text("開いているブックを計算します。", "Calculates the active workbook."),
        "MacroPlay",
        "workbook",
        _run,
    ),
    Command(
        "run_folder",
        _RUN,
        Text("フォルダーを再計算", "Recalculate a folder"),
        Text("閉じているブックをすべて計算し、一覧表を開きます。", "Calculates its closed workbooks, and lists them."),
        "RefreshAll",
        "folder",
        _folder,
    ),
    Command(
        "explain",
        _RUN,
        Text("このセルの説明", "Explain this cell"),
        Text("RB_ 関数がエラーになった理由を示します。", "Says why an RB_ function gave an error."),
        "ErrorChecking",
        "reason",
        lambda request: Answer(Text(request.chosen, request.chosen)),
    ),
    Command(
        "sample",
        _RUN,
        Text("ばらつきの評価", "Sample"),
        Text(
            "入力の分布から 1,000 回計算し、OK とならない確率を求めます。",
            "Runs 1,000 samples of uncertain inputs, for the probability of not being OK.",
        ),
        "ChartInsert",
        "workbook",
        _sample,
    ),
    Command(
        "report",
        _RUN,
        Text("報告書", "Report"),
        Text(
            "保存済みのブックの隣に HTML の報告書を作り、開きます。",
            "Writes an HTML report beside the saved workbook, and opens it.",
        ),
        "FilePrintPreview",
        "workbook",
        _report,
    ),
    Command(
        "cfast",
        _TOOLS,
        Text("CFAST へ書き出し", "Export to CFAST"),
        Text("保存済みのブックの隣に入力ファイルを作ります。", "Writes an input file beside the saved workbook."),
        "FileSaveAs",
        "workbook",
        _cfast,
    ),
    Command(
        "upgrade",
        _TOOLS,
        Text("ブックを更新", "Upgrade a workbook"),
        Text("閉じている古いブックを最新の形式にします。", "Brings a closed workbook to the current format."),
        "Refresh",
        "file",
        _upgrade,
    ),
    Command(
        "check",
        _TOOLS,
        Text("インストールの点検", "Check the installation"),
        Text("問題と、その対処を示します。", "Lists any problem, with its cure."),
        "Info",
        "nothing",
        _check,
    ),
    Command(
        "manual",
        _TOOLS,
        Text("マニュアル", "Manual"),
        Text("ブラウザーで開きます。", "Opens it in your browser."),
        "Help",
        "nothing",
        _manual,
    ),
)
COMMANDS = {command.key: command for command in _ALL}
