"""Each command of the ribbon, declared once: its button, what Excel asks for first, and what it does."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from riskevac_xl.core.text import Text
from riskevac_xl.methods.registry import KIND_LABELS

from . import from_choice, from_workbook
from .background import apart
from .run_smoke import run_smoke
from .steps import Answer, Request, Steps


@dataclass(frozen=True)
class Command:
    """One button. `icon` is one of Office's own. `asks` is handled in RiskEvacAddin.bas."""

    key: str
    group: Text
    label: Text
    tip: Text
    icon: str
    asks: Literal["nothing", "workbook", "reason", "new_file", "file", "folder", "drawing"]
    run: Callable[[Request], Steps[Answer]] | None  # Stop begins nothing


def _at_once(work: Callable[[Request], Answer]) -> Callable[[Request], Steps[Answer]]:
    def steps(request: Request) -> Steps[Answer]:
        yield from ()
        return work(request)

    return steps


def _apart(work: Callable[[Request], Answer]) -> Callable[[Request], Steps[Answer]]:
    return lambda request: apart(functools.partial(work, request._replace(book=None)))


def _new(kind: str) -> Callable[[Request], Steps[Answer]]:
    return _at_once(functools.partial(from_choice.new, kind))


_NEW = Text("新規ブック", "New workbook")
_RUN = Text("計算", "Calculate")
_TOOLS = Text("ツール", "Tools")
_WITH_EXAMPLE = Text("例題の入ったブックを作ります。", "Makes a workbook with the worked example in it.")
_ALL = (
    *(
        Command(f"new_{kind}", _NEW, label, _WITH_EXAMPLE, "FileNew", "new_file", _new(kind))
        for kind, label in KIND_LABELS.items()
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
        _apart(from_choice.import_drawing),
    ),
    Command(
        "run_smoke",
        _RUN,
        Text("RunSmoke", "RunSmoke"),
        Text("開いているブックを計算します。", "Calculates the active workbook."),
        "MacroPlay",
        "workbook",
        run_smoke,
    ),
    Command(
        "run_folder",
        _RUN,
        Text("フォルダーを再計算", "Recalculate a folder"),
        Text("閉じているブックをすべて計算し、一覧表を開きます。", "Calculates its closed workbooks, and lists them."),
        "RefreshAll",
        "folder",
        _apart(from_choice.run_folder),
    ),
    Command(
        "explain",
        _RUN,
        Text("このセルの説明", "Explain this cell"),
        Text("RB_ 関数がエラーになった理由を示します。", "Says why an RB_ function gave an error."),
        "ErrorChecking",
        "reason",
        _at_once(lambda request: Answer(Text(request.chosen, request.chosen))),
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
        from_workbook.sample,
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
        from_workbook.report,
    ),
    Command(
        "stop",
        _RUN,
        Text("中止", "Stop"),
        Text("実行中の処理をすべて中止します。", "Stops all the work that is running."),
        "CancelRequest",
        "nothing",
        None,
    ),
    Command(
        "cfast",
        _TOOLS,
        Text("CFAST へ書き出し", "Export to CFAST"),
        Text("保存済みのブックの隣に入力ファイルを作ります。", "Writes an input file beside the saved workbook."),
        "FileSaveAs",
        "workbook",
        from_workbook.cfast,
    ),
    Command(
        "upgrade",
        _TOOLS,
        Text("ブックを更新", "Upgrade a workbook"),
        Text("閉じている古いブックを最新の形式にします。", "Brings a closed workbook to the current format."),
        "Refresh",
        "file",
        _apart(from_choice.upgrade),
    ),
    Command(
        "check",
        _TOOLS,
        Text("インストールの点検", "Check the installation"),
        Text(
            "問題とその対処を示し、問い合わせ用のファイルを作ります。",
            "Lists any problem with its cure, and writes a file to send for help.",
        ),
        "Info",
        "nothing",
        _apart(from_choice.check),
    ),
    Command(
        "manual",
        _TOOLS,
        Text("マニュアル", "Manual"),
        Text("ブラウザーで開きます。", "Opens it in your browser."),
        "Help",
        "nothing",
        _at_once(from_choice.manual),
    ),
)
COMMANDS = {command.key: command for command in _ALL}
