"""A stand-in for pywin32, under the real xlwings. Install it only in a process of its own."""

import ctypes
import sys
from unittest.mock import MagicMock

import xlwings


class COMException(Exception):
    def __init__(self, desc):
        self.description = desc


def install():
    """Make xlwings believe that it is on Windows. Returns its COM server object, and the messages shown in boxes."""
    names = (
        "pythoncom pywintypes win32api win32con win32gui win32process win32timezone win32event win32com win32com.client"
    )
    names += " win32com.server win32com.server.util win32com.server.policy"
    names += " win32com.server.dispatcher win32com.server.exception"
    modules = {name: MagicMock(name=name) for name in names.split()}
    for name, module in modules.items():
        if "." in name:
            setattr(modules[name.rpartition(".")[0]], name.rpartition(".")[2], module)
    sys.modules.update(modules)
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(modules["win32com.client"], name, type(name, (), {}))
    modules["win32com.client"].Dispatch = lambda thing, **_: thing
    modules["win32com.server.util"].unwrap.side_effect = ValueError
    modules["win32com.server.exception"].COMException = COMException
    modules["win32process"].GetWindowThreadProcessId = lambda _: (1, 1)
    modules["pywintypes"].configure_mock(
        TimeType=type("Time", (), {}), com_error=type("com_error", (Exception,), {}), IID=str
    )
    modules["pythoncom"].__file__ = ""
    boxes = []
    modules["win32api"].MessageBox = lambda _, text, *__: boxes.append(text) or 1
    real = ctypes.PyDLL
    ctypes.oledll = ctypes.windll = ctypes.PyDLL = MagicMock()
    from xlwings import _xlwindows, com_server, udfs

    ctypes.PyDLL = real
    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg = udfs.xlfunc, udfs.xlarg
    return com_server.XLPython(), boxes
