"""Checks of what commonly stops the button or the functions from working, each with its cure."""

import importlib.metadata
import locale
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from riskevac_xl.core.errors import expected
from riskevac_xl.core.files import download_mark
from riskevac_xl.core.runtime import our_command, python_command
from riskevac_xl.core.text import Text
from riskevac_xl.core.version import VERSION
from riskevac_xl.engines.kernels import compile_kernels
from riskevac_xl.formats.vba.macros import FUNCTIONS_MODULE, INTERPRETER, modules_of, read_settings
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.package import read_file
from riskevac_xl.methods.functions.registry import FUNCTIONS

LEVELS = {"ok": Text("正常", "ok"), "note": Text("注意", "note"), "problem": Text("問題", "PROBLEM")}


class Diagnosis(NamedTuple):
    """What one check found."""

    level: Literal["ok", "note", "problem"]
    text: Text

    @property
    def line(self) -> Text:
        return "[" + LEVELS[self.level] + "] " + self.text


@dataclass(frozen=True)
class Machine:
    """The facts that the checks rest on. `excel` is the program's path, if Excel is installed."""

    platform: str
    python: Path
    xlwings: str | None
    excel: str | None
    home: Path
    code_page: str = "utf-8"


def _windows_excel() -> str | None:
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            try:
                return winreg.QueryValue(hive, r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe")
            except OSError:
                continue
    packages = Path(os.environ.get("LOCALAPPDATA", ""), "Packages")
    return next((f"WindowsApps ({path.name})" for path in packages.glob("Microsoft.Office.Desktop*")), None)


def _mac_excel() -> str | None:
    path = Path("/Applications/Microsoft Excel.app")
    return str(path) if path.exists() else None


def this_machine() -> Machine:
    try:
        xlwings = importlib.metadata.version("xlwings")
    except importlib.metadata.PackageNotFoundError:
        xlwings = None
    excel = _windows_excel() if sys.platform == "win32" else _mac_excel()
    return Machine(sys.platform, Path(sys.executable), xlwings, excel, Path.home(), locale.getencoding())


def _windows(machine: Machine) -> Iterator[Diagnosis]:
    folders = (machine.python.parent, machine.python.parent.parent)  # the two that xlwings' VBA looks in
    for dll in (f"xlwings{bits}-{machine.xlwings}.dll" for bits in (64, 32)):
        if not any((folder / dll).exists() for folder in folders):
            cure = python_command(machine.python, f"pip install --force-reinstall --no-deps xlwings=={machine.xlwings}")
            text = Text(
                f"{dll} が Python の隣にありません。ウイルス対策ソフトが隔離していないか確かめ、"
                f"install.bat をもう一度ダブルクリックするか、次を実行してください: {cure}",
                f"{dll} is not beside Python. See whether a virus scanner has taken it. "
                f"Then double-click install.bat again, or run: {cure}",
            )
            yield Diagnosis("problem", text)
    if str(machine.python).encode(machine.code_page, "replace").decode(machine.code_page) != str(machine.python):
        text = Text(
            f"Python の場所 ({machine.python}) に、この PC のコードページ ({machine.code_page}) にない文字があり、"
            "Excel から起動できません。環境変数 RISKEVAC_HOME に C:\\Tools などを指定して入れ直してください。",
            f"Python's path ({machine.python}) has a character that this PC's code page ({machine.code_page}) lacks, "
            "so Excel cannot start it. Set the environment variable RISKEVAC_HOME to a folder such as C:\\Tools, "
            "and install again.",
        )
        yield Diagnosis("problem", text)
    if "WindowsApps" in (machine.excel or ""):
        text = Text(
            "Microsoft Store 版の Excel は Python を呼び出せないことがあります。"
            "office.com からデスクトップ版を入れるか、riskevac run を使ってください。",
            "Excel from the Microsoft Store may fail to call Python. "
            "Install the desktop version from office.com, or use riskevac run.",
        )
        yield Diagnosis("problem", text)
    if "WindowsApps" in str(machine.python):
        text = Text(
            "Microsoft Store 版の Python は Excel から起動できないことがあります。python.org 版を使ってください。",
            "Excel may fail to start Python from the Microsoft Store. Install riskevac-xl in a Python from python.org.",
        )
        yield Diagnosis("problem", text)


def _mac(machine: Machine) -> Iterator[Diagnosis]:
    text = Text(
        "Mac の Excel では RB_ 関数は使えません (RunSmoke は使えます)。RB_ の数式は riskevac run で計算してください。",
        "Excel for Mac cannot run the RB_ functions, though RunSmoke works. Calculate RB_ formulas with riskevac run.",
    )
    yield Diagnosis("note", text)
    scripts = machine.home / "Library" / "Application Scripts" / "com.microsoft.Excel"
    if machine.excel and not (scripts / f"xlwings-{machine.xlwings}.applescript").exists():
        cure = f'"{machine.python.with_name("xlwings")}" runpython install'
        yield Diagnosis(
            "problem", Text(f"RunSmoke には次の実行が必要です: {cure}", f"RunSmoke needs you to run: {cure}")
        )


def check_machine(machine: Machine) -> Iterator[Diagnosis]:
    versions = f"riskevac-xl {VERSION}, xlwings {machine.xlwings or '—'}, Python {machine.python}"
    yield Diagnosis("ok", Text(versions, versions))
    if machine.xlwings is None:
        cure = python_command(machine.python, "pip install xlwings")
        yield Diagnosis(
            "problem", Text(f"xlwings がありません。次を実行してください: {cure}", f"xlwings is missing. Run: {cure}")
        )
    if machine.excel:
        yield Diagnosis("ok", Text(f"Excel: {machine.excel}", f"Excel: {machine.excel}"))
    else:
        text = Text(
            "Excel が見つかりません。ボタンと RB_ 関数の代わりに riskevac run で計算できます。",
            "Excel was not found. riskevac run calculates workbooks and their RB_ formulas without it.",
        )
        yield Diagnosis("note", text)
    if machine.xlwings and machine.platform in ("win32", "darwin"):
        yield from (_windows if machine.platform == "win32" else _mac)(machine)


def check_engine(machine: Machine) -> Diagnosis:
    """In a new Python, as Excel would start one. It compiles the engine if that has not been done."""
    script = f"from {compile_kernels.__module__} import compile_kernels; compile_kernels()"
    done = subprocess.run(
        [machine.python, "-P", "-X", "utf8", "-c", script],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    if not done.returncode:
        return Diagnosis("ok", Text("計算エンジンは既知の答えを再現します。", "The engine gives the known answers."))
    said = done.stderr.decode("utf-8", "replace").strip()
    cause = said.splitlines()[-1] if said else f"exit code {done.returncode}"
    text = Text(f"計算エンジンが動きません ({cause})。", f"The engine does not run ({cause}).")
    if machine.platform == "win32" and re.search("llvmlite|DLL", said):
        cure = python_command(machine.python, "pip install --force-reinstall msvc-runtime")
        text += Text(
            "Visual C++ のランタイム (msvcp140.dll) がない可能性があります。"
            f"install.bat をもう一度ダブルクリックするか、次を実行してください: {cure}",
            f" The Visual C++ runtime (msvcp140.dll) may be missing. Double-click install.bat again, or run: {cure}",
        )
        return Diagnosis("problem", text)
    return Diagnosis("problem", text + Text("入れ直してください。", " Install again."))


def macro_faults(content: bytes, machine: Machine) -> Iterator[Text]:
    settings = {str(key).upper(): value for key, value in read_settings(WorkbookFile(content))}
    modules = modules_of(content)
    built_for = re.search(r'XLWINGS_VERSION As String = "([^"]+)"', modules.get("xlwings", ""))
    if not built_for or FUNCTIONS_MODULE not in modules:
        yield Text("riskevac のマクロがありません。", "It does not have riskevac's macros.")
        return
    if built_for[1] != machine.xlwings:
        yield Text(
            f"xlwings {built_for[1]} 用ですが、入っているのは {machine.xlwings} です。",
            f"It was built for xlwings {built_for[1]}, but {machine.xlwings} is installed.",
        )
    if any(f"Function {name}(" not in modules[FUNCTIONS_MODULE] for name in FUNCTIONS):
        yield Text("この版の RB_ 関数の一部がありません。", "It lacks some of this version's RB_ functions.")
    interpreter = str(settings.get(INTERPRETER.upper()) or "")
    if Path(interpreter) != machine.python:
        yield Text(
            f"この Python ではなく「{interpreter}」を使う設定です。",
            f'It points to "{interpreter}", not to this Python.',
        )


def check_workbook(path: Path, machine: Machine) -> Iterator[Diagnosis]:
    try:
        faults = list(macro_faults(read_file(path), machine))
    except Exception as error:  # one bad file must not stop the rest
        yield Diagnosis("problem", f"{path}: " + expected(error).text)
        return
    cure = Text("次を実行してください: ", " Run: ") + f'{our_command(machine.python)} link "{path}"'
    level: Literal["note", "problem"] = "note" if path.suffix.lower() == ".xlsx" else "problem"
    yield from (Diagnosis(level, f"{path}: " + fault + cure) for fault in faults)
    if not faults:
        yield Diagnosis("ok", f"{path}: " + Text("マクロはこの PC に合っています。", "its macros match this PC."))
    if download_mark(path).exists():
        text = Text(
            "ダウンロードしたファイルのマクロは Office が止めます。"
            "ファイルのプロパティで「許可する」を選んでください。",
            'Office blocks the macros of a downloaded file. Choose "Unblock" in the file\'s Properties.',
        )
        yield Diagnosis("problem", f"{path}: " + text)
