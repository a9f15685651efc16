"""The add-in's one file, in the user's XLSTART folder. Excel loads it from there, and no setting has to change."""

from collections.abc import Iterator
from pathlib import Path

from riskevac_xl.apps.excel.doctor import Diagnosis, Machine, check_engine, check_machine, macro_faults
from riskevac_xl.core.errors import WorkbookError, expected
from riskevac_xl.core.files import check_replaceable, write_atomically
from riskevac_xl.core.text import Text
from riskevac_xl.formats.vba.links import addin_path
from riskevac_xl.formats.vba.macros import FUNCTIONS_MODULE, modules_of
from riskevac_xl.formats.xlsx.package import read_file

_WINDOWS_ONLY = Text("アドインは Windows 版 Excel 用です。", "The add-in is for Excel on Windows.")


def _ours_or_absent() -> Path:
    path = addin_path()
    if path is None:
        raise WorkbookError(_WINDOWS_ONLY)
    if path.exists() and FUNCTIONS_MODULE not in modules_of(read_file(path)):
        raise WorkbookError(
            Text(f"{path} は別のアドインのため、変更しません。", f"{path} is another add-in, and was left alone.")
        )
    check_replaceable(path)
    return path


def install(content: bytes) -> Path:
    path = _ours_or_absent()
    write_atomically(path, content)
    return path


def remove() -> Path | None:
    """None if it was not installed."""
    path = _ours_or_absent()
    if not path.exists():
        return None
    path.unlink()
    return path


def check_addin(machine: Machine) -> Iterator[Diagnosis]:
    path = addin_path()
    if path is None:
        return
    cure = Text("install.bat をダブルクリックしてください。", " Double-click install.bat.")
    if not path.exists():
        yield Diagnosis("note", Text("アドインは入っていません。", "The add-in is not installed.") + cure)
        return
    try:
        faults = list(macro_faults(read_file(path), machine))
    except WorkbookError as error:
        faults = [expected(error).text]
    yield from (Diagnosis("problem", f"{path}: " + fault + cure) for fault in faults)
    if not faults:
        yield Diagnosis("ok", f"{path}: " + Text("アドインはこの PC に合っています。", "the add-in matches this PC."))


def check_installation(machine: Machine) -> list[Diagnosis]:
    return [*check_machine(machine), check_engine(machine), *check_addin(machine)]
