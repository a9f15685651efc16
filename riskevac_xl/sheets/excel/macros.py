"""Putting the macros into a workbook: xlwings' own VBA, from the installed package, and ours."""

import importlib.metadata
import importlib.resources
import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pyopenvba import ExcelFile, VBAModuleKind
from pyopenvba.exceptions import PyOpenVBAError

from ...errors import WorkbookError
from ...text import Language, Text
from ..address import Area
from ..xlsx.file import WorkbookFile
from .vba import functions_module

SETTINGS_SHEET = "xlwings.conf"
SUPPORT_MODULE, FUNCTIONS_MODULE = "RiskEvac", "RiskEvacFunctions"
INTERPRETER = "Interpreter_Mac" if sys.platform == "darwin" else "Interpreter_Win"
_MACRO_WORKBOOK = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"


def read_settings(book: WorkbookFile) -> list[list[object]]:
    """The rows of the settings sheet, down to the first blank, where xlwings stops too."""
    rows: list[list[object]] = []
    while (sheet := book.structure.title(SETTINGS_SHEET)) and book.value((sheet, len(rows) + 1, 1)) is not None:
        rows += book.read(Area(sheet, len(rows) + 1, 1, 1, 2))
    return rows


def _with_settings(content: bytes) -> bytes:
    """Our settings replace those of the same name. The user's other ones stay where they are."""
    book = WorkbookFile(content)
    if not book.structure.title(SETTINGS_SHEET):
        book.structure.add_hidden_sheet(SETTINGS_SHEET)
    sheet, rows = book.structure.title(SETTINGS_SHEET) or "", read_settings(book)
    keys = [str(key).upper() for key, _ in rows]
    ours = {INTERPRETER: sys.executable, "Conda Path": None, "Conda Env": None}
    # Left alone, xlwings would look for a module named after the workbook, and add its folder to the import path.
    defaults = {
        "UDF Modules": "riskevac_udfs.functions",
        "Use UDF Server": "True",
        "Add_Workbook_To_PythonPath": "false",
    }
    if rows:
        del defaults["Add_Workbook_To_PythonPath"]
    for key, value in (ours | {key: value for key, value in defaults.items() if key.upper() not in keys}).items():
        if key.upper() not in keys:
            keys.append(key.upper())
        book.write(Area(sheet, keys.index(key.upper()) + 1, 1, 1, 2), [[key, value]])
    book.package.set_content_type(book.structure.part, _MACRO_WORKBOOK)
    return book.to_bytes()


@contextmanager
def _opened(content: bytes) -> Iterator[tuple[ExcelFile, Path]]:
    """pyOpenVBA works on files, so give it a scratch copy."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsm")
        path.write_bytes(content)
        try:
            with ExcelFile(path) as opened:
                yield opened, Path(folder, "saved.xlsm")
        except PyOpenVBAError as error:
            raise WorkbookError(
                Text(
                    f"VBA プロジェクトを扱えません。パスワードや署名があれば Excel で外してください ({error})。",
                    "The VBA project cannot be handled. "
                    f"If it has a password or a signature, remove that in Excel ({error}).",
                )
            ) from error


def modules_of(content: bytes) -> dict[str, str]:
    with _opened(content) as (opened, _):
        return dict(opened.vba_modules())


def _xlwings_modules() -> dict[str, str]:
    standalone = importlib.metadata.distribution("xlwings").locate_file("xlwings/quickstart_standalone.xlsm")
    with ExcelFile(str(standalone)) as source:
        return {name: source.get_module(name) for name in ("xlwings", "Dictionary")}


def with_macros(content: bytes, language: Language) -> bytes:
    """The workbook as an .xlsm that runs on this Python. The user's own modules, and all cells, are kept."""
    with _opened(_with_settings(content)) as (opened, saved):
        if not opened.has_vba_project():
            opened.add_vba_project()
        present = {name.lower(): source for name, source in opened.vba_modules().items()}
        theirs = "\n".join(source for name, source in present.items() if name != FUNCTIONS_MODULE.lower())
        support = importlib.resources.files("riskevac_udfs.vba").joinpath(f"{SUPPORT_MODULE}.bas").read_text("ascii")
        modules = _xlwings_modules() | {
            SUPPORT_MODULE: support,
            FUNCTIONS_MODULE: functions_module(
                language, with_auto_open=not re.search(r"(?i)\bSub\s+Auto_Open\b", theirs)
            ),
        }
        for name, source in modules.items():
            source = re.sub(r"\r?\n", "\r\n", source)
            if name.lower() not in present:
                kind = VBAModuleKind.other if name == "Dictionary" else VBAModuleKind.standard
                opened.vba_project().add_module(name, source, kind=kind)
            elif name != "Dictionary":  # a widely used class, of which the user may have their own version
                opened.set_module(name, source)
        opened.save(saved)
        return saved.read_bytes()
