"""Putting the macros into a workbook: xlwings' own VBA, from the installed package, and ours."""

import importlib.metadata
import importlib.resources
import re
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from pyopenvba import ExcelFile, VBAModuleKind
from pyopenvba.exceptions import PyOpenVBAError

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.text import LANGUAGES, Language, Text, join
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.xlsx.code_names import give_code_names
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.package import Package

from .clashes import clashes
from .links import call_own_functions
from .wrappers import AUTOMATIC, functions_module, words

SETTINGS_SHEET = "xlwings.conf"
SUPPORT_MODULES = ("RiskEvac", "RiskEvacButtons", "RiskEvacCells")
FUNCTIONS_MODULE = "RiskEvacFunctions"
# With -P, Python does not import from Excel's current folder, where a stray random.py would win.
_THEIR_START = ' -B -c ""import sys, os;'
OUR_START = ' -P -B -c ""import sys, os;'
_WORDS = Area(SETTINGS_SHEET, 101, 1, 1000, 2)  # as RbWord reads them; xlwings stops at the blank row above
INTERPRETER = "Interpreter_Mac" if sys.platform == "darwin" else "Interpreter_Win"
_MACRO_WORKBOOK = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_SIGNED = Text(
    "VBA プロジェクトに電子署名があり、マクロを書き換えると無効になるため、変更しません。"
    "Excel で署名を外してから実行し、署名し直してください。",
    "The VBA project is digitally signed, and writing the macros would void the signature, so it was left alone. "
    "Remove the signature in Excel, run this again, and sign it again.",
)
_LOCKED = Text(
    "VBA プロジェクトにパスワードがあります。Excel で外してから実行してください。",
    "The VBA project has a password. Remove that in Excel, and run this again.",
)
_IN_THE_WAY = Text(
    "マクロの文言を書き込む 101 行目以降に内容があるため、変更しません。ほかの列へ移してください。",
    "the macros keep their words here, from row 101, so nothing was changed. Move this to another column.",
)
_CLASH = Text(
    "このブックのマクロの名前が、追加するマクロと重なるため、変更しません。名前を変えるか Private にしてください: ",
    "Names in this workbook's own macros would clash with ours, so it was left alone. "
    "Rename them, or make them Private: ",
)


def read_settings(book: WorkbookFile) -> list[list[object]]:
    """The rows of the settings sheet, down to the first blank, where xlwings stops too."""
    rows: list[list[object]] = []
    sheet = book.structure.title(SETTINGS_SHEET)
    while sheet and book.value((sheet, len(rows) + 1, 1)) is not None:
        rows += book.read(Area(sheet, len(rows) + 1, 1, 1, 2))
    return rows


def _defaults() -> dict[str, str | None]:
    """Every other key that xlwings reads as it starts Python. A missing one is taken from the user's own files."""
    blank = ("Interpreter", "License_Key", "OneDrive_Consumer_Win", "OneDrive_Commercial_Win", "SharePoint_Win")
    return dict.fromkeys(blank) | {
        "UDF Modules": "riskevac_udfs.functions",  # or it would look for a module named after the workbook
        "Use UDF Server": "True",
        "Debug UDFs": "False",
        "Show Console": "False",
        "Add_Workbook_To_PythonPath": "false",
        "PYTHONPATH": sys.prefix,  # a blank one means the current folder
    }


def _write_words(book: WorkbookFile, sheet: str, said: Mapping[str, Text]) -> None:
    area = _WORDS._replace(sheet=sheet)
    rows: list[list[str | None]] = [[f"{each}:{key}", text(each)] for key, text in said.items() for each in LANGUAGES]
    filled = book.filled_cells(area)
    if filled and book.value(area.corner) != rows[0][0]:
        raise WorkbookError(f"{Area(*min(filled))}: " + _IN_THE_WAY)
    old_rows = len({row for _, row, _ in filled})
    rows += [[None, None]] * (old_rows - len(rows))
    book.write(area._replace(rows=len(rows)), rows)


def _write_settings(book: WorkbookFile, sheet: str) -> None:
    """Those that say which Python to start replace the workbook's own. The rest are added only where missing."""
    keys = [str(key).upper() for key, _ in read_settings(book)]
    defaults = _defaults()
    if keys:
        del defaults["Add_Workbook_To_PythonPath"]
    ours = {INTERPRETER: sys.executable, "Conda Path": None, "Conda Env": None}
    missing = {key: value for key, value in defaults.items() if key.upper() not in keys}
    for key, value in (ours | missing).items():
        if key.upper() not in keys:
            keys.append(key.upper())
        book.write(Area(sheet, keys.index(key.upper()) + 1, 1, 1, 2), [[key, value]])


def with_settings(content: bytes, said: Mapping[str, Text]) -> bytes:
    """The workbook made ready for the macros, with their settings and words. The user's other settings stay."""
    book = WorkbookFile(content)
    if not book.structure.title(SETTINGS_SHEET):
        book.structure.add_sheet(SETTINGS_SHEET, is_hidden=True)
    sheet = book.structure.title(SETTINGS_SHEET) or ""
    _write_settings(book, sheet)
    _write_words(book, sheet, said)
    package = Package(book.to_bytes())
    part = book.structure.part
    package.set_content_type(part, _MACRO_WORKBOOK)
    call_own_functions(package, part)
    if not package.related(part, "vbaProject"):
        give_code_names(package, part)
    return package.to_bytes()


@contextmanager
def opened(content: bytes) -> Iterator[tuple[ExcelFile, Path]]:
    """A scratch copy of the workbook, open in pyOpenVBA, which works on files; and a path to save it to."""
    WorkbookFile(content)  # which refuses, in our words, what is no workbook
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsm")
        path.write_bytes(content)
        try:
            with ExcelFile(path) as file:
                yield file, Path(folder, "saved.xlsm")
        except PyOpenVBAError as error:
            raise WorkbookError(
                Text(f"VBA プロジェクトを扱えません ({error})。", f"The VBA project cannot be handled ({error}).")
            ) from error


def modules_of(content: bytes) -> dict[str, str]:
    with opened(content) as (file, _):
        return dict(file.vba_modules())


def user_modules(content: bytes) -> dict[str, str]:
    ours = {name.lower() for name in (*SUPPORT_MODULES, FUNCTIONS_MODULE, "xlwings", "Dictionary")}
    return {name: source for name, source in modules_of(content).items() if name.lower() not in ours}


def xlwings_modules() -> dict[str, str]:
    standalone = importlib.metadata.distribution("xlwings").locate_file("xlwings/quickstart_standalone.xlsm")
    with ExcelFile(str(standalone)) as source:
        return {name: source.get_module(name).replace(_THEIR_START, OUR_START) for name in ("xlwings", "Dictionary")}


def our_source(module: str) -> str:
    return importlib.resources.files("riskevac_udfs.vba").joinpath(f"{module}.bas").read_text("ascii")


def _our_modules(file: ExcelFile) -> dict[str, str]:
    """The modules to write. Refuses a project whose own macros they would break."""
    project = {module.name: module for module in file.vba_project().modules}
    own = [name for name in project if name.lower() in map(str.lower, (*SUPPORT_MODULES, FUNCTIONS_MODULE))]
    theirs = {
        name: module.source
        for name, module in project.items()
        if module.kind is VBAModuleKind.standard and name not in own and name.lower() != "xlwings"
    }
    taken = {name.lower() for name in AUTOMATIC if re.search(rf"(?i)\bSub\s+{name}\b", "\n".join(theirs.values()))}
    support = {name: our_source(name) for name in SUPPORT_MODULES}
    xlwings = xlwings_modules()
    ours = {"xlwings": xlwings["xlwings"], **support, FUNCTIONS_MODULE: functions_module(taken)}
    only_named_as_ours = [name for name in own if "riskevac-xl" not in project[name].source]
    if found := clashes(theirs, ours) + only_named_as_ours:
        raise WorkbookError(_CLASH + join(found))
    if not any(name.lower() == "dictionary" for name in project):  # a common class; the user may have their own
        ours["Dictionary"] = xlwings["Dictionary"]
    return {name: re.sub(r"\r?\n", "\r\n", source) for name, source in ours.items()}


def with_macros(content: bytes, language: Language) -> bytes:
    """The workbook as an .xlsm that runs on this Python. The user's own modules, and all cells, are kept."""
    said = {key: Text(text(language), text(language)) for key, text in words().items()}
    content = with_settings(content, said)
    with opened(content) as (file, saved):
        if not file.has_vba_project():
            file.add_vba_project()
        present = {name.lower(): source for name, source in file.vba_modules().items()}
        modules = {
            name: source
            for name, source in _our_modules(file).items()
            if not present.get(name.lower(), "").endswith(source)
        }
        if not modules:
            return content
        if file.vba_signature().present:
            raise WorkbookError(_SIGNED)
        protection = file.vba_project().protection
        if protection and protection.has_password:
            raise WorkbookError(_LOCKED)
        for name, source in modules.items():
            if name.lower() in present:
                file.set_module(name, source)
            else:
                kind = VBAModuleKind.other if name == "Dictionary" else VBAModuleKind.standard
                file.vba_project().add_module(name, source, kind=kind)
        file.save(saved)
        return saved.read_bytes()
