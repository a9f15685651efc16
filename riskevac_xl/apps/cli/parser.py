"""The command line's grammar."""

import argparse
from collections.abc import Callable
from pathlib import Path

from riskevac_xl.core.inputs.parse import normalise
from riskevac_xl.core.text import LANGUAGES, Text
from riskevac_xl.core.version import VERSION
from riskevac_xl.formats.drawings.dxf.convention import ROLES, UNITS
from riskevac_xl.jobs.sample.defaults import DEFAULT_RUNS, DEFAULT_SEED
from riskevac_xl.methods.registry import KIND_LABELS

_LAYER_ROLES = {word: role for role, words in ROLES.items() for word in words} | {"opening": "open"}


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.replace("＝", "=").partition("=")
    if not equals or not normalise(name):
        raise argparse.ArgumentTypeError(str(Text("名前=値 の形で指定します", "write it as NAME=VALUE")))
    return normalise(name), value


def _whole(least: int, most: int) -> Callable[[str], int]:
    def checked(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            span = Text(f"{least}〜{most:,} の整数で指定します", f"give a whole number, {least} to {most:,}")
            raise argparse.ArgumentTypeError(str(span))
        return int(text)

    return checked


def _tolerance(text: str) -> float:
    value = float(text)
    if not 0 <= value < 1:
        raise argparse.ArgumentTypeError(str(Text("0 以上 1 未満で指定します", "give 0 or more, and less than 1")))
    return value


def _layer(typed: str) -> tuple[str, str]:
    word, _, name = typed.replace("＝", "=").partition("=")
    role = _LAYER_ROLES.get(word.strip().lower().removesuffix("s"))
    if not role or not name.strip():
        form = Text(
            "ROLE=NAME の形で指定します。ROLE は room、door、window、open のどれかです",
            "write it as ROLE=NAME, where ROLE is room, door, window or open",
        )
        raise argparse.ArgumentTypeError(str(form))
    return role, name.strip()


def _height(text: str) -> float:
    value = float(text)
    if not 1.9 <= value <= 30:
        raise argparse.ArgumentTypeError(str(Text("1.9〜30 m で指定します", "give 1.9 to 30, in metres")))
    return value


def _encoding(text: str) -> str:
    try:
        "a".encode(text)
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(str(Text("この文字コードは不明です", "this encoding is not known"))) from None
    return text


def _suffixed(*suffixes: str) -> Callable[[str], Path]:
    def checked(text: str) -> Path:
        if Path(text).suffix.lower() not in suffixes:
            raise argparse.ArgumentTypeError(str(Text("拡張子は ", "the extension must be ") + " / ".join(suffixes)))
        return Path(text)

    return checked


def _help(ja: str, en: str) -> str:
    return str(Text(ja, en))


def build_parser() -> argparse.ArgumentParser:
    about = _help("Excel で使う火災避難リスクの計算", "Fire evacuation risk in Excel")
    parser = argparse.ArgumentParser("riskevac", description=about, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"riskevac-xl {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, ja: str, en: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=_help(ja, en), description=_help(ja, en), allow_abbrev=False)

    table = _suffixed(".xlsx", ".csv")
    demo = command("demo", "例題のブックを作って計算する", "make the example workbooks and run them")
    demo.add_argument("folder", nargs="?", type=Path, default=Path("riskevac-demo"), metavar="DIR")

    new = command("new", "例題の入った新しいブックを作る", "make a workbook with the worked example in it")
    new.add_argument("kind", choices=tuple(KIND_LABELS), type=str.lower)
    new.add_argument(
        "path",
        type=_suffixed(".xlsx", ".xlsm"),
        metavar="PATH",
        help=_help(".xlsx、またはマクロ付きの .xlsm", ".xlsx, or .xlsm with the macros"),
    )
    new.add_argument(
        "--example", metavar="NAME", help=_help("別の例題。船では deck", "another example: deck, for a ship")
    )

    run = command("run", "Excel なしでブックを再計算する", "recalculate workbooks without Excel")
    run.add_argument(
        "paths", nargs="+", metavar="PATH", help=_help("ファイル、フォルダー、パターン", "files, folders and patterns")
    )
    run.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help=_help("元のブックは変えず、ここへ書き出す", "write here, and leave the inputs alone"),
    )
    run.add_argument(
        "--set",
        type=_assignment,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=_help(
            "計算の前に入力を書き換える。値が空なら空欄にする", "write an input first; an empty value clears it"
        ),
    )
    run.add_argument(
        "--json",
        action="store_true",
        help=_help("ブックごとに 1 行の JSON を出力する", "print one line of JSON for each workbook"),
    )
    run.add_argument(
        "--summary",
        type=table,
        metavar="FILE",
        help=_help("ブックごとに 1 行の表 (.xlsx、.csv)", "a row for each workbook, as .xlsx or .csv"),
    )
    run.add_argument(
        "--check",
        action="store_true",
        help=_help("ブックに書き込まず、保存された結果と比べる", "change no workbook; compare with the stored results"),
    )
    run.add_argument(
        "--tolerance",
        type=_tolerance,
        metavar="X",
        help=_help("--check の相対許容差 (既定 0.001)", "relative tolerance of --check (default 0.001)"),
    )

    study = command("study", "ケースの表を 1 つのブックで計算する", "run a table of cases against one workbook")
    study.add_argument("workbook", type=Path, metavar="WORKBOOK")
    study.add_argument("table", type=Path, metavar="CASES")

    rank = command("rank", "トンネルの表をリスクの順に並べる", "rank a table of tunnels by risk")
    rank.add_argument("table", type=Path, metavar="TUNNELS")
    rank.add_argument(
        "--base",
        type=Path,
        metavar="WORKBOOK",
        help=_help("表にない入力を与えるトンネルのブック", "a tunnel workbook for the inputs that the table lacks"),
    )
    rank.add_argument(
        "--no-measures",
        action="store_true",
        help=_help("最良の対策を求めない (速い)", "skip each tunnel's best measure, for speed"),
    )

    sample = command(
        "sample",
        "入力の分布から、OK とならない確率を求める",
        "sample uncertain inputs, for the probability of not being OK",
    )
    sample.add_argument("workbook", type=Path, metavar="WORKBOOK")
    sample.add_argument(
        "table",
        nargs="?",
        type=Path,
        metavar="TABLE",
        help=_help("分布の表 (既定はブック内のシート)", "the distributions, if not on a sheet of the workbook"),
    )
    sample.add_argument(
        "--runs",
        type=_whole(1, 1_000_000),
        default=DEFAULT_RUNS,
        metavar="N",
        help=_help(f"試行の数 (既定 {DEFAULT_RUNS})", f"default {DEFAULT_RUNS}"),
    )
    sample.add_argument(
        "--seed",
        type=_whole(0, 2**63),
        default=DEFAULT_SEED,
        metavar="N",
        help=_help(f"乱数の種 (既定 {DEFAULT_SEED})", f"default {DEFAULT_SEED}"),
    )
    sample.add_argument(
        "--json",
        action="store_true",
        help=_help("結果を 1 行の JSON で出力する", "print the figures as one line of JSON"),
    )
    cfast = command("cfast", "CFAST の入力ファイルを書き出す", "write a CFAST input file")
    cfast.add_argument("workbook", type=Path, metavar="WORKBOOK")
    cfast.add_argument("--out", type=_suffixed(".in"), metavar="FILE")

    drawing = command(
        "import",
        "図面 (IFC、DXF) の 1 つの階を floor のブックにする",
        "turn one storey of an IFC or DXF drawing into a floor workbook",
    )
    drawing.add_argument("drawing", type=Path, metavar="DRAWING")
    drawing.add_argument(
        "path",
        type=_suffixed(".xlsx", ".xlsm"),
        metavar="PATH",
        help=_help("新しいブック、または更新するブック", "a new workbook, or one to update"),
    )
    drawing.add_argument("--storey", metavar="NAME", help=_help("IFC の階", "the storey of an IFC model"))
    drawing.add_argument(
        "--stair",
        action="append",
        default=[],
        metavar="NAME",
        help=_help("階段とする室の名前。繰り返し指定できます", "a space that is a stair; may be repeated"),
    )
    drawing.add_argument(
        "--layer",
        action="append",
        default=[],
        type=_layer,
        metavar="ROLE=NAME",
        help=_help(
            "DXF のレイヤ。ROLE は room、door、window、open。繰り返し指定できます",
            "a layer of a DXF, whose ROLE is room, door, window or open; may be repeated",
        ),
    )
    drawing.add_argument("--unit", choices=tuple(UNITS), type=str.lower, help=_help("DXF の単位", "the unit of a DXF"))
    drawing.add_argument(
        "--height",
        type=_height,
        metavar="M",
        help=_help("全室の天井高さ (m)", "the ceiling height of every space, in m"),
    )
    drawing.add_argument(
        "--json", action="store_true", help=_help("表を 1 行の JSON で出力する", "print the tables as one line of JSON")
    )
    report = command("report", "HTML の報告書を書き出す", "write a report as one HTML file")
    report.add_argument("workbook", type=Path, metavar="WORKBOOK")
    report.add_argument("--out", type=_suffixed(".html", ".htm"), metavar="FILE.html")
    report.add_argument(
        "--lang",
        choices=LANGUAGES,
        type=str.lower,
        help=_help("言語 (既定はブックの言語)", "its language, if not the workbook's"),
    )
    link = command(
        "link",
        "ブックにマクロを入れる、またはこの PC に合わせ直す",
        "add the macros to a workbook, or re-point them to this PC",
    )
    link.add_argument("workbooks", nargs="+", metavar="PATH")

    upgrade = command(
        "upgrade",
        "ブックを最新の形式にする (元のファイルは残す)",
        "bring workbooks to the current format, keeping a copy of each",
    )
    upgrade.add_argument("paths", nargs="+", metavar="PATH")
    addin = command("addin", "Excel のアドインを入れる、または削除する", "install or remove the Excel add-in")
    addin.add_argument("action", choices=("install", "remove"), type=str.lower)
    doctor = command("doctor", "Excel との連携を点検する", "check the link with Excel")
    doctor.add_argument("workbooks", nargs="*", type=Path, metavar="WORKBOOK")
    doctor.add_argument(
        "--self-test",
        action="store_true",
        help=_help("Excel を起動して関数とボタンを試す", "start Excel, and try every function and the button"),
    )

    for each in (study, rank, sample):
        each.add_argument(
            "--out",
            type=table,
            metavar="FILE",
            help=_help("結果の表 (.xlsx、.csv)", "the table of results, as .xlsx or .csv"),
        )
        each.add_argument(
            "--sheet", metavar="NAME", help=_help("表のあるシート", "the table's sheet, if there are several")
        )
        each.add_argument(
            "--encoding",
            type=_encoding,
            metavar="NAME",
            help=_help("CSV の文字コード。例: cp1252", "a CSV's encoding, such as cp1252"),
        )
    for each in (run, study, rank, sample):
        each.add_argument(
            "--scheduler",
            metavar="ADDRESS",
            help=_help("Dask のスケジューラーで計算する", "calculate on this Dask scheduler"),
        )
        each.add_argument(
            "--jobs", type=_whole(1, 61), metavar="N", help=_help("並列プロセスの数", "the number of worker processes")
        )
    for each in (demo, new, drawing):
        each.add_argument(
            "--lang", choices=LANGUAGES, type=str.lower, help=_help("シートの言語", "the sheets' language")
        )
    for each in (parser, *commands.choices.values()):
        each.add_argument(
            "--debug",
            action="store_true",
            default=argparse.SUPPRESS,
            help=_help("内部エラーのトレースバックを表示する", "show the traceback of an internal error"),
        )
    return parser
