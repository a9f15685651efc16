"""The installed add-in's VBA on the model of Excel, through xlwings' real DLL and COM server. Run it under Wine."""

import ctypes
import importlib
import locale
import os
import sys
import tempfile
from decimal import Decimal
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pythoncom
import pywintypes
import win32api
import win32gui
import winerror
from pyopenvba.apps.excel import _model
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import VBAObject
from win32com.client import VARIANT
from win32com.server import policy, util
from win32com.server.exception import COMException

sys.path.append(str(Path.cwd()))  # for `tests`; the source is not there

import riskevac_xl
from riskevac_xl.formats.vba.links import addin_path
from riskevac_xl.methods.functions.registry import FUNCTIONS
from tests.support.excel_values import RANGE_TYPE, Dispatch, to_python, to_vba
from tests.support.functions import EXPECTED, last_cell
from tests.support.ribbon_model import WithAddin

FOLDER = Path(tempfile.mkdtemp())
_CALL, _PUT, _ENUMERATE = 3, 12, -4
_names = [""]


def _type_library() -> Any:
    """xlwings tells a range from any other object by its type's identifier."""
    made = pythoncom.CreateTypeLib2(3, path := str(FOLDER / "model.tlb"))
    made.SetGuid(pythoncom.CreateGuid())
    made.SetName("Model")
    for name, identifier in (("Other", pythoncom.CreateGuid()), ("Range", pywintypes.IID(RANGE_TYPE))):
        described = made.CreateTypeInfo(name, pythoncom.TKIND_DISPATCH)
        described.SetGuid(identifier)
        described.LayOut()
    made.SaveAllChanges()
    return pythoncom.LoadTypeLib(path)


TYPES = _type_library()


def to_com(value: Any) -> Any:
    if value is vba.MISSING:
        return VARIANT(pythoncom.VT_ERROR, winerror.DISP_E_PARAMNOTFOUND)
    return _wrapped(to_python(value))


def _wrapped(value: Any) -> Any:
    if isinstance(value, Dispatch):
        return util.wrap(value.target, usePolicy=ModelPolicy)
    return list(map(_wrapped, value)) if isinstance(value, tuple) else value


def from_com(value: Any) -> Any:
    if isinstance(value, pythoncom.TypeIIDs[pythoncom.IID_IDispatch]):
        return util.unwrap(value)
    return vba.VBACurrency(value) if isinstance(value, Decimal) else to_vba(value)


class ModelPolicy(policy.BasicWrapPolicy):
    """Serves an object of the model over COM."""

    def _GetTypeInfoCount_(self) -> int:
        return 1

    def _GetTypeInfo_(self, *_: int) -> tuple[int, Any]:
        return 0, TYPES.GetTypeInfo(int(isinstance(self._obj_, _model.Range)))

    def _getdispid_(self, name: str, _: int) -> int:
        if self._obj_.vba_member(name) is None:
            raise COMException(scode=winerror.DISP_E_UNKNOWNNAME)
        _names.extend({name} - set(_names))
        return _names.index(name)

    def _invokeex_(self, number: int, _: int, flags: int, given: tuple[Any, ...], *__: Any) -> Any:
        target, arguments = self._obj_, list(map(from_com, given))
        if number == _ENUMERATE:
            return util.NewEnum(list(map(_wrapped, Dispatch(target))))
        name = _names[max(number, 0)] or ("Value" if isinstance(target, _model.Range) and not given else "Item")
        member = target.vba_member(name)
        is_only_asked_for = flags == 2 and not given and member and (member.kind == "method" or name == "Range")
        if number < 0 or is_only_asked_for:
            raise COMException(scode=winerror.DISP_E_MEMBERNOTFOUND)
        return target.vba_set(name, arguments[-1]) if flags & _PUT else to_com(target.vba_get(name, arguments))


class RealPython(VBAObject):
    """In place of the Declare statement, which the model cannot run."""

    def __init__(self, command: str) -> None:
        library = ctypes.WinDLL(str(Path(sys.prefix, f"xlwings64-{version('xlwings')}.dll")))
        variant = (ctypes.c_void_p * 3)()
        if library.XLPyDLLActivateAuto(variant, command.encode("mbcs"), 1):
            raise SystemExit(ctypes.wstring_at(variant[1]))
        self._server = pythoncom.ObjectFromAddress(variant[1], pythoncom.IID_IDispatch)

    def vba_get(self, name: str, args: Any = (), named: Any = None) -> Any:
        if name == "Start":
            return self
        try:
            return from_com(self._server.Invoke(self._server.GetIDsOfNames(name), 0, _CALL, True, *map(to_com, args)))
        except pythoncom.com_error as error:
            raise vba.error(440, error.excepinfo[2] if error.excepinfo else error.strerror) from None


def check_the_pc() -> None:
    assert locale.getencoding() == "cp932"
    assert Path(riskevac_xl.__file__).is_relative_to(sys.prefix)
    assert not Path(sys.prefix, "Lib", "site-packages", "xlwings", "pro").exists()
    importlib.import_module("numba")  # which needs the C++ runtime
    runtime = Path(win32api.GetModuleFileName(win32api.GetModuleHandle("msvcp140.dll")))
    assert runtime.is_relative_to(sys.prefix), runtime


def check_long_work(excel: WithAddin) -> None:
    """In a process that the COM server starts, which starts workers of its own for the folder."""
    for number in range(16):
        riskevac_xl.new_workbook("tunnel", FOLDER / "束" / f"{number}.xlsx")
    excel.begin("run_folder", FOLDER / "束")
    assert excel.timers and excel.call("RB_HRR", 100, 0.05, 3000) == 500
    assert excel.idle() == ["16 件中 0 件がエラーです。"]
    excel.begin("check")
    assert "中止しました" in excel.press("stop")
    assert "既知の答えを再現します" in excel.press("check")
    print("a folder and the check in a process of their own, and Stop", flush=True)


def main() -> None:
    check_the_pc()
    os.chdir(FOLDER)  # Excel's current folder can be any
    (FOLDER / "random.py").write_text("raise SystemExit('a stray module was imported')", "ascii")
    excel = WithAddin(addin_path(), None)
    excel.window = win32gui.GetDesktopWindow()
    excel.python = RealPython(excel.call("XLPyCommand"))
    assert {name: last_cell(excel.call(name, *each.example)) for name, each in FUNCTIONS.items()} == EXPECTED
    (cell := excel.app.Workbooks.Add().Worksheets(1).Range("A1")).Value = -1
    (failed := cell.Worksheet.Range("A2")).Value = "#VALUE!"
    excel.call("RB_RISK", "事務所", cell, cell=failed)
    assert "floor_area" in excel.call("RB_WHY", failed)
    print(f"{len(FUNCTIONS)} functions, and the reason of an error", flush=True)

    excel.language = 1041
    assert not (said := excel.press("new_building", FOLDER / "三階 A.xlsx")), said
    named = excel.app.ActiveWorkbook.Names
    named("t_max").RefersToRange.Value, named("output_interval").RefersToRange.Value = 400, 40
    assert not (said := excel.press("run_smoke")), said
    assert named("verdict").RefersToRange.Value == "OK"
    print("a new workbook from the ribbon, and its verdict from RunSmoke", flush=True)
    check_long_work(excel)


if __name__ == "__main__":
    main()
    os._exit(0)  # the DLL ends the server with this process
